/* What a subcommand declares, and what it is handed. Its flags and its help come from this. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/settings.h"
#include "request/worlds.h"

enum { CLI_OK = 0, CLI_FAILED = 1, CLI_BAD_USAGE = 2, CLI_MAX_OPTIONS = 8 };

/* A flag that belongs to one command and is not a setting. */
typedef struct {
    const char *name;       /* "output" gives --output FILE and --output=FILE */
    char letter;            /* 'o' gives -o FILE; 0 for none */
    const char *value_name; /* "FILE"; NULL for a switch */
    const char *help;
} cli_option;

typedef struct {
    const settings *settings; /* checked; simd is already in force */
    render_worlds *worlds;    /* the built-in ones and those of --worlds; borrowed */
    /* In the order of the command's options: NULL if absent, "" for a switch that was given. */
    const char *options[CLI_MAX_OPTIONS];
    char *const *operands;
    int operand_count;
} cli_call;

typedef struct {
    const char *name;
    const char *usage;   /* what follows the name: "TARGET -o FILE" */
    const char *summary; /* one short line */
    const char *details; /* more help, with examples, in lines of up to 80 columns; or NULL */
    cli_option options[CLI_MAX_OPTIONS];
    unsigned settings; /* the SETTINGS_* groups that it takes */
    int min_operands, max_operands;
    int (*run)(const cli_call *call); /* returns the exit status */
} cli_command;

/* Each is defined in the file of its name and listed in main.c. */
extern const cli_command cli_serve, cli_render, cli_export, cli_check;

/* Prints "noisetile: MESSAGE" as one line on stderr, and returns exit_status. */
int cli_fail(int exit_status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Reads the arguments that follow the command's name, then the environment and the config file,
 * and runs the command. Returns the exit status. */
int cli_run(const cli_command *command, int count, char **texts);

#endif
