/* Fuzzes the JSON reader and the config file. A fault must name its line, and a value that is taken
 * must read back from its own description. */
#include <stdlib.h>
#include <string.h>

#include "cli/files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_round_trip(settings *all, const setting *row) {
    buffer first = {0};
    buffer second = {0};
    settings_describe(all, row, &first);
    if (settings_set(all, row, first.data, FROM_FLAG, NULL) != NT_OK)
        abort();
    settings_describe(all, row, &second);
    if (strcmp(first.data, second.data) != 0)
        abort();
    buffer_free(&first);
    buffer_free(&second);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char start[] = "etc/n.json: line ";
    settings all = {0};
    nt_error error;
    if (config_parse("etc/n.json", (const char *)data, size, &all, &error) != NT_OK &&
        strncmp(error.message, start, strlen(start)) != 0)
        abort();
    for (int i = 0; i < SETTING_COUNT; i++)
        if (all.sources[i] == FROM_FILE)
            check_round_trip(&all, &setting_table[i]);
    settings_free(&all);
    return 0;
}
