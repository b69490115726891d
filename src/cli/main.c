/* The program's entry: it picks the command. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "cli/command.h"
#include "cli/help.h"
#include "cli/host.h"

static const cli_command *const commands[] = {&cli_serve, &cli_render, &cli_export, &cli_check};

static int dispatch(int count, char **arguments) {
    const char *first = count > 0 ? arguments[0] : "help";
    const bool help =
        text_same(first, "help") || text_same(first, "--help") || text_same(first, "-h");
    if (text_same(first, "--version") || text_same(first, "version") || strcmp(first, "-V") == 0) {
        help_version();
        return CLI_OK;
    }
    if (help && count <= 1) {
        help_program(commands, COUNT_OF(commands));
        return count > 0 ? CLI_OK : CLI_BAD_USAGE;
    }
    text_suggestion suggestion = {.typed = arguments[help]};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        text_suggest(&suggestion, commands[i]->name);
        if (!text_same(suggestion.typed, commands[i]->name))
            continue;
        if (!help)
            return cli_run(commands[i], count - 1, arguments + 1);
        help_command(commands[i]);
        return CLI_OK;
    }
    if (suggestion.typed[0] == '-')
        return cli_fail(CLI_BAD_USAGE, "the command comes first, as in 'noisetile serve %.40s'",
                        suggestion.typed);
    const char *guess = text_guess(&suggestion, "'");
    return cli_fail(CLI_BAD_USAGE, "unknown command '%.40s'%s", suggestion.typed,
                    *guess ? guess : "; see noisetile --help");
}

int main(int argc, char **argv) {
    host_tune_allocator();
    const int exit_status = dispatch(argc - 1, argv + 1);
    if (exit_status == CLI_OK && fflush(stdout) != 0)
        return cli_fail(CLI_FAILED, "cannot write to stdout: %s", strerror(errno));
    return exit_status;
}
