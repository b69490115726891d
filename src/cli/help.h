/* The text of --help, from the commands and the table of settings. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

enum { FLAG_NAME_SIZE = 40 };

/* A setting's name with '-' for '_'. Returns out. */
const char *help_flag_name(const setting *row, char out[FLAG_NAME_SIZE]);

/* Each prints to stdout. */
void help_program(const cli_command *const *commands, size_t count);
void help_command(const cli_command *command);
void help_version(void);

#endif
