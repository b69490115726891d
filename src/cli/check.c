/* The check command: it reads config and world files as the daemon would, and says what it found.
 */
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/error.h"
#include "base/json.h"
#include "base/text.h"
#include "cli/check_program.h"
#include "cli/command.h"
#include "cli/files.h"
#include "request/hiding.h"

enum { FLAG_PROGRAM, FLAG_LAYER, FLAG_ZOOM, FLAG_WRAP };

static void print_hidden(const world *source, const char *indent) {
    buffer lines = {0};
    hiding_describe(source, indent, &lines);
    fputs(lines.data ? lines.data : "", stdout);
    buffer_free(&lines);
}

static void print_own_worlds(const render_worlds *set, const char *label) {
    const int count = render_worlds_count(set);
    for (int i = count - render_worlds_own_count(set); i < count; i++) {
        printf("  %s%s\n", label, render_worlds_name(set, i));
        print_hidden(render_worlds_at(set, i), "    ");
    }
}

static nt_status check_folder(const char *path, nt_error *error) {
    render_worlds *set = NULL;
    const nt_status status = worlds_load(path, &set, error);
    if (status != NT_OK)
        return status;
    printf("%s: ok, a folder of worlds\n", path);
    print_own_worlds(set, "");
    render_worlds_release(set);
    return NT_OK;
}

static nt_status check_config(const char *path, const buffer *bytes, nt_error *error) {
    settings all;
    nt_status status = settings_init(&all, error);
    if (status == NT_OK)
        status = config_parse(path, bytes->data, bytes->length, &all, error);
    render_worlds *set = NULL;
    if (status == NT_OK && (status = worlds_load(all.worlds, &set, error)) != NT_OK)
        error_prefix(error, "%s: worlds: ", path);
    if (status == NT_OK)
        printf("%s: ok, a config file\n", path);
    for (int i = 0; i < SETTING_COUNT && status == NT_OK; i++) {
        buffer value = {0};
        settings_describe(&all, &setting_table[i], &value);
        if (all.sources[i] == FROM_FILE && !value.failed)
            printf("  %s = %s\n", setting_table[i].name, value.data);
        buffer_free(&value);
    }
    if (status == NT_OK)
        print_own_worlds(set, "world ");
    render_worlds_release(set);
    settings_free(&all);
    return status;
}

static void describe_world(const char *path, const world *parsed) {
    printf("%s: ok, a world\n  layers:", path);
    for (int i = 0; i < parsed->layer_count; i++)
        printf(" %s", parsed->layers[i].name);
    printf("\n  knobs:%s", parsed->knob_count > 0 ? "" : " none");
    for (int i = 0; i < parsed->knob_count; i++)
        printf(" %s=%g", parsed->knobs[i].name, parsed->knobs[i].fallback);
    printf("\n  height_scale: %g m\n", parsed->height_scale);
    print_hidden(parsed, "  ");
    /* A good world may still have a name that is taken, as a copy of a built-in one does. */
    render_worlds *set = render_worlds_create();
    nt_error error;
    if (set && render_worlds_add(set, parsed, &error) != NT_OK)
        printf("  rename it for --worlds: %s\n", error.message);
    render_worlds_release(set);
}

/* choice is NULL unless the program is to be printed. */
static nt_status check_world(const char *path, const buffer *bytes, const program_choice *choice,
                             nt_error *error) {
    const world *parsed = NULL;
    nt_status status = world_file_parse(path, bytes, &parsed, error);
    if (status != NT_OK)
        return status;
    if ((status = render_world_check(parsed, error)) == NT_OK)
        describe_world(path, parsed);
    if (status == NT_OK && choice)
        status = check_print_program(parsed, *choice, error);
    if (status != NT_OK)
        error_prefix(error, "%s: ", path);
    world_release(parsed);
    return status;
}

/* Of a file that is not JSON it cannot be told, and the answer is expected. */
static bool is_world(const buffer *bytes, bool expected) {
    static const char *const keys[] = {"nodes", "version", "layers", "knobs", "height_scale"};
    json_document *document = NULL;
    if (json_parse(bytes->data, bytes->length, &document, NULL) != NT_OK)
        return expected;
    bool found = false;
    if (cJSON_IsObject(json_root(document)))
        for (size_t i = 0; i < COUNT_OF(keys); i++)
            found |= json_member(json_root(document), keys[i]) != NULL;
    json_free(document);
    return found;
}

static nt_status refuse_program(const char *path, nt_error *error) {
    return error_set(error, NT_BAD_VALUE, "%s: --program needs a world file", path);
}

static nt_status check_path(const char *path, const program_choice *choice, nt_error *error) {
    struct stat kind;
    if (stat(path, &kind) == 0 && S_ISDIR(kind.st_mode))
        return choice ? refuse_program(path, error) : check_folder(path, error);
    buffer bytes = {0};
    nt_status status = file_read(path, &bytes, error);
    if (status == NT_OK && is_world(&bytes, choice != NULL))
        status = check_world(path, &bytes, choice, error);
    else if (status == NT_OK)
        status = choice ? refuse_program(path, error) : check_config(path, &bytes, error);
    buffer_free(&bytes);
    return status;
}

static int check(const cli_call *call) {
    const program_choice choice = {call->options[FLAG_LAYER], call->options[FLAG_ZOOM],
                                   call->options[FLAG_WRAP]};
    const bool printing = call->options[FLAG_PROGRAM] || choice.layer || choice.zoom || choice.wrap;
    int exit_status = CLI_OK;
    for (int i = 0; i < call->operand_count; i++) {
        nt_error error;
        if (check_path(call->operands[i], printing ? &choice : NULL, &error) != NT_OK) {
            fflush(stdout);
            exit_status = cli_fail(CLI_FAILED, "%s", error.message);
        }
    }
    return exit_status;
}

const cli_command cli_check = {
    .name = "check",
    .usage = "FILE...",
    .summary = "Validate config files, world files, or folders of worlds.",
    .details = "It prints what each file was understood to mean, or the line and the cause of\n"
               "its first fault. The exit status is 1 if any file has one.\n\n"
               "With --program it prints the operations that a 256 px tile of a world compiles\n"
               "to, and each node's share of the estimated cost. The other flags imply it.\n\n"
               "Examples:\n"
               "  noisetile check noisetile.json worlds/hills.json\n"
               "  noisetile check worlds/hills.json --program --zoom 10 --wrap sphere",
    .options =
        {
            [FLAG_PROGRAM] = {"program", 0, NULL,
                              "Print a world's program and the cost of each node."},
            [FLAG_LAYER] = {"layer", 0, "NAME",
                            "The layer whose program to print; height by default."},
            [FLAG_ZOOM] = {"zoom", 0, "Z", "The zoom of the tile; 0 by default."},
            [FLAG_WRAP] = {"wrap", 0, "HOW", "none (the default), x, xy or sphere."},
        },
    .min_operands = 1,
    .max_operands = INT_MAX,
    .run = check,
};
