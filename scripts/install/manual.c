/* Copies the manual page's template from stdin to stdout, and fills in the commands and settings
 * from the tables that the program itself uses. */
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "cli/command.h"
#include "cli/help.h"
#include "cli/setting_values.h"

static const cli_command *const commands[] = {&cli_serve, &cli_render, &cli_export, &cli_check};

/* Writes text so that roff prints it as it is. */
static void put_text(const char *text, size_t length) {
    fputs("\\&", stdout);
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '-')
            fputs("\\-", stdout);
        else if (text[i] == '\'')
            fputs("\\(aq", stdout);
        else if (text[i] == '\\')
            fputs("\\e", stdout);
        else
            putchar(text[i]);
    }
}

/* format has roff in it, and a '%' for each of the texts. */
static void put(const char *format, const char *const *texts) {
    for (; *format; format++) {
        if (*format != '%') {
            putchar(*format);
            continue;
        }
        put_text(*texts, strlen(*texts));
        texts++;
    }
}

#define PUT(format, ...) put(format, (const char *const[]){__VA_ARGS__})

/* An indented line is an example. */
static void put_details(const char *text) {
    for (bool blank_before = true; text && *text; text += *text == '\n') {
        const size_t length = strcspn(text, "\n");
        if (length > 0) {
            fputs(blank_before ? ".PP\n" : "", stdout);
            fputs(*text == ' ' ? ".nf\n" : "", stdout);
            put_text(text, length);
            fputs(*text == ' ' ? "\n.fi\n" : "\n", stdout);
        }
        blank_before = length == 0;
        text += length;
    }
}

static void put_command(const cli_command *command) {
    PUT(".SS %\n%\n", command->name, command->summary);
    put_details(command->details);
    for (int i = 0; i < CLI_MAX_OPTIONS && command->options[i].name; i++) {
        const cli_option *option = &command->options[i];
        fputs(".TP\n", stdout);
        if (option->letter)
            printf("\\fB\\-%c\\fR, ", option->letter);
        PUT("\\fB\\-\\-%\\fR \\fI%\\fR\n%\n", option->name,
            option->value_name ? option->value_name : "", option->help);
    }
}

static bool put_setting(const setting *row) {
    char flag[FLAG_NAME_SIZE];
    buffer value = {0};
    setting_append_value_name(row, &value);
    if (value.failed)
        return false;
    PUT(".TP\n\\fB\\-\\-%\\fR \\fI%\\fR\n%\n", help_flag_name(row, flag), value.data, row->help);
    if (row->fallback)
        PUT("The default is \\fB%\\fR.\n", row->fallback);
    const char *separator = ".br\nFor ";
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (commands[i]->settings & row->group) {
            printf("%s%s", separator, commands[i]->name);
            separator = ", ";
        }
    }
    puts(".");
    buffer_free(&value);
    return true;
}

int main(void) {
    bool ok = true;
    char line[1024];
    while (fgets(line, sizeof line, stdin)) {
        if (strcmp(line, "@SYNOPSIS@\n") == 0) {
            for (size_t i = 0; i < COUNT_OF(commands); i++)
                PUT("\\fBnoisetile %\\fR %\n", commands[i]->name, commands[i]->usage);
        } else if (strcmp(line, "@COMMANDS@\n") == 0) {
            for (size_t i = 0; i < COUNT_OF(commands); i++)
                put_command(commands[i]);
        } else if (strcmp(line, "@SETTINGS@\n") == 0) {
            for (int i = 0; i < SETTING_COUNT; i++)
                ok &= put_setting(&setting_table[i]);
        } else {
            fputs(line, stdout);
        }
    }
    return ok && fflush(stdout) == 0 ? 0 : 1;
}
