/* Reading a command's arguments, then the environment and the config file, and running it. */
#include "cli/command.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/simd.h"
#include "base/text.h"
#include "cli/files.h"
#include "cli/help.h"

typedef struct {
    const cli_command *command;
    char **next, **end;
    settings *settings;
    cli_call *call;
} arguments;

int cli_fail(int exit_status, const char *format, ...) {
    char text[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    nt_error line;
    error_set(&line, NT_OK, "%s", text);
    fprintf(stderr, "noisetile: %s\n", line.message);
    return exit_status;
}

static nt_status refuse_flag(const cli_command *command, const char *flag, nt_error *error) {
    char names[SETTING_COUNT][FLAG_NAME_SIZE];
    text_suggestion suggestion = {.typed = flag + strspn(flag, "-")};
    if (setting_find(suggestion.typed) && flag[1] == '-')
        return error_set(error, NT_UNKNOWN_NAME, "%s does not apply to '%s'", flag, command->name);
    text_suggest(&suggestion, "help");
    for (int i = 0; i < CLI_MAX_OPTIONS && command->options[i].name; i++)
        text_suggest(&suggestion, command->options[i].name);
    for (int i = 0; i < SETTING_COUNT; i++)
        if (setting_table[i].group & command->settings)
            text_suggest(&suggestion, help_flag_name(&setting_table[i], names[i]));
    const bool address =
        command->settings & SETTINGS_SERVER &&
        (text_same(suggestion.typed, "port") || text_same(suggestion.typed, "host"));
    if (!address && !*text_guess(&suggestion, ""))
        return error_set(error, NT_UNKNOWN_NAME, "unknown flag '%s'; see noisetile %s --help", flag,
                         command->name);
    return error_set(error, NT_UNKNOWN_NAME, "unknown flag '%s'; did you mean --%s?", flag,
                     address ? "listen" : suggestion.nearest);
}

static int find_option(const cli_command *command, const char *flag) {
    for (int i = 0; i < CLI_MAX_OPTIONS && command->options[i].name; i++)
        if (flag[1] == '-' ? text_same(flag + 2, command->options[i].name)
                           : flag[1] == command->options[i].letter && !flag[2])
            return i;
    return -1;
}

static nt_status read_flag(arguments *in, const char *argument, nt_error *error) {
    char flag[FLAG_NAME_SIZE];
    const int length = (int)strcspn(argument, "=");
    snprintf(flag, sizeof flag, "%.*s", length, argument);
    const char *value = argument[length] ? argument + length + 1 : NULL;
    const int option = find_option(in->command, flag);
    const setting *row = option < 0 && flag[1] == '-' ? setting_find(flag) : NULL;
    if (option < 0 && !(row && row->group & in->command->settings))
        return refuse_flag(in->command, flag, error);
    if (!row && !in->command->options[option].value_name) {
        in->call->options[option] = "";
        return value ? error_set(error, NT_BAD_VALUE, "%s takes no value", flag) : NT_OK;
    }
    if (!value && (in->next == in->end || strncmp(*in->next, "--", 2) == 0))
        return error_set(error, NT_BAD_VALUE, "%s needs a value", flag);
    value = value ? value : *in->next++;
    if (!row) {
        in->call->options[option] = value;
        return NT_OK;
    }
    const nt_status status = settings_set(in->settings, row, value, FROM_FLAG, error);
    if (status != NT_OK)
        error_prefix(error, "%s: ", flag);
    return status;
}

/* Moves the operands to the front of the arguments. */
static nt_status read_arguments(arguments *in, nt_error *error) {
    const cli_command *command = in->command;
    char **operands = in->next;
    int count = 0;
    for (bool flags = true; in->next < in->end;) {
        char *argument = *in->next++;
        if (flags && strcmp(argument, "--") == 0)
            flags = false;
        else if (!flags || argument[0] != '-' || !argument[1])
            operands[count++] = argument;
        else if (read_flag(in, argument, error) != NT_OK)
            return error->status;
    }
    in->call->operands = operands;
    in->call->operand_count = count;
    if (count > command->max_operands)
        return error_set(error, NT_BAD_VALUE, "'%.60s' is not expected; usage: noisetile %s %s",
                         operands[command->max_operands], command->name, command->usage);
    if (count < command->min_operands)
        return error_set(error, NT_BAD_VALUE, "an argument is missing; usage: noisetile %s %s",
                         command->name, command->usage);
    return NT_OK;
}

/* Others set NOISETILE_* variables too, as Kubernetes does for a service of this name, so only a
 * name within two typing slips of a setting is worth a word. */
static void warn_of_slip(const char *variable, const char *name) {
    enum { TWO_EDITS = 6 };
    text_suggestion suggestion = {.typed = name};
    for (int i = 0; i < SETTING_COUNT; i++)
        text_suggest(&suggestion, setting_table[i].name);
    if (suggestion.distance <= TWO_EDITS)
        cli_fail(CLI_OK, "warning: %s is ignored; did you mean the setting %s?", variable,
                 suggestion.nearest);
}

static nt_status read_environment(const cli_command *command, settings *all, nt_error *error) {
    static const char prefix[] = "NOISETILE_";
    for (char **entry = environ; command->settings && *entry; entry++) {
        const char *equals = strchr(*entry, '=');
        if (strncmp(*entry, prefix, strlen(prefix)) != 0 || !equals || !equals[1])
            continue;
        char variable[sizeof prefix + FLAG_NAME_SIZE];
        snprintf(variable, sizeof variable, "%.*s", (int)(equals - *entry), *entry);
        const setting *row = setting_find(variable + strlen(prefix));
        if (!row) {
            warn_of_slip(variable, variable + strlen(prefix));
        } else if (row->group & command->settings &&
                   settings_set(all, row, equals + 1, FROM_ENVIRONMENT, error) != NT_OK) {
            error_prefix(error, "%s: ", variable);
            return error->status;
        }
    }
    return NT_OK;
}

static void cap_instruction_set(const settings *all) {
    simd_level cap = SIMD_LEVEL_COUNT - 1;
    for (simd_level level = 0; level < SIMD_LEVEL_COUNT; level++)
        if (strcmp(setting_simd_keywords[all->simd], simd_names[level]) == 0)
            cap = level;
    simd_cap(cap);
}

static bool asks_for_help(int count, char *const *texts) {
    for (int i = 0; i < count && strcmp(texts[i], "--") != 0; i++)
        if (strcmp(texts[i], "--help") == 0 || strcmp(texts[i], "-h") == 0)
            return true;
    return false;
}

int cli_run(const cli_command *command, int count, char **texts) {
    if (asks_for_help(count, texts)) {
        help_command(command);
        return CLI_OK;
    }
    settings all;
    nt_error error;
    cli_call call = {.settings = &all};
    arguments in = {command, texts, texts + count, &all, &call};
    int exit_status = CLI_OK;
    if (settings_init(&all, &error) != NT_OK || read_arguments(&in, &error) != NT_OK ||
        read_environment(command, &all, &error) != NT_OK) {
        exit_status = cli_fail(CLI_BAD_USAGE, "%s", error.message);
    } else if ((all.config && config_load(all.config, &all, &error) != NT_OK) ||
               worlds_load(all.worlds, &call.worlds, &error) != NT_OK) {
        exit_status = cli_fail(CLI_FAILED, "%s", error.message);
    } else {
        cap_instruction_set(&all);
        nt_set_drainage_bytes(all.drainage_bytes, NULL);
        exit_status = command->run(&call);
    }
    render_worlds_release(call.worlds);
    settings_free(&all);
    return exit_status;
}
