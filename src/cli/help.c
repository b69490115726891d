/* The text of --help and --version. */
#include "cli/help.h"

#include <stdio.h>
#include <string.h>

#include "base/simd.h"
#include "cli/setting_values.h"

enum { HELP_COLUMN = 27, LINE_COLUMNS = 80 };

const char *help_flag_name(const setting *row, char out[FLAG_NAME_SIZE]) {
    snprintf(out, FLAG_NAME_SIZE, "%s", row->name);
    for (char *at = out; (at = strchr(at, '_'));)
        *at = '-';
    return out;
}

/* Prints a flag and its wrapped help, and frees both. */
static void print_row(buffer *flag, buffer *help) {
    int column = printf("  %s", flag->failed ? "" : flag->data);
    if (column > HELP_COLUMN - 2)
        column = printf("\n") - 1;
    for (const char *word = help->failed ? "" : help->data; *word; word += strspn(word, " ")) {
        const int length = (int)strcspn(word, " ");
        if (column > HELP_COLUMN && column + 1 + length > LINE_COLUMNS)
            column = printf("\n") - 1;
        column +=
            printf("%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "", length, word);
        word += length;
    }
    printf("\n");
    buffer_free(flag);
    buffer_free(help);
}

static void print_option(const cli_option *option) {
    buffer flag = {0};
    buffer help = {0};
    if (option->letter)
        buffer_printf(&flag, "-%c, ", option->letter);
    buffer_printf(&flag, "--%s%s%s", option->name, option->value_name ? " " : "",
                  option->value_name ? option->value_name : "");
    buffer_puts(&help, option->help);
    print_row(&flag, &help);
}

static void print_settings(unsigned groups) {
    for (const setting *row = setting_table; row < setting_table + SETTING_COUNT; row++) {
        if (!(row->group & groups))
            continue;
        char name[FLAG_NAME_SIZE];
        buffer flag = {0};
        buffer help = {0};
        buffer_printf(&flag, "--%s ", help_flag_name(row, name));
        setting_append_value_name(row, &flag);
        buffer_puts(&help, row->help);
        if (row->fallback)
            buffer_printf(&help, " [%s]", row->fallback);
        print_row(&flag, &help);
    }
    printf("\nA setting is a flag (--public-url), a variable (NOISETILE_PUBLIC_URL) or a key\n"
           "of the config file (\"public_url\"), in that order of precedence. Defaults are in\n"
           "brackets.\n");
}

void help_program(const cli_command *const *commands, size_t count) {
    printf("noisetile serves endless, deterministic noise and terrain as tiles.\n\n"
           "Usage: noisetile COMMAND [ARGUMENTS]\n\nCommands:\n");
    for (size_t i = 0; i < count; i++)
        printf("  %-8s %s\n", commands[i]->name, commands[i]->summary);
    printf("\nTo begin, start the server and open http://127.0.0.1:8080/, or fetch a tile:\n"
           "  noisetile serve\n"
           "  curl -o tile.png 'localhost:8080/v1/perlin/42/0/0/0.png?octaves=6'\n\n"
           "'noisetile COMMAND --help' explains a command, and 'noisetile --version' gives\n"
           "the version.\n\nSettings:\n");
    print_settings(~0U);
}

void help_command(const cli_command *command) {
    printf("%s\n\nUsage: noisetile %s %s\n", command->summary, command->name, command->usage);
    if (command->details) {
        const size_t length = strlen(command->details);
        printf("\n%s%s", command->details, command->details[length - 1] == '\n' ? "" : "\n");
    }
    printf("\nOptions:\n");
    for (int i = 0; i < CLI_MAX_OPTIONS && command->options[i].name; i++)
        print_option(&command->options[i]);
    print_option(&(cli_option){"help", 'h', NULL, "Print this text."});
    if (command->settings) {
        printf("\nSettings:\n");
        print_settings(command->settings);
    }
}

void help_version(void) {
    printf("noisetile %s\ninstruction set: %s (this CPU has", NT_VERSION, nt_simd_name());
    for (int level = SIMD_LEVEL_COUNT - 1; level >= 0; level--)
        if (simd_supported((simd_level)level))
            printf(" %s%s", simd_names[level], level > 0 ? "," : ")\n");
    printf("built-in worlds:");
    for (int i = 0; i < world_built_in_count(); i++)
        printf("%s %s", i > 0 ? "," : "", world_built_in_name(i));
    printf("\nworld file format: %d\n", WORLD_FORMAT_VERSION);
}
