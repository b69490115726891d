/* `noisetile render`: the body of any GET route as a file, with no server. */
#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/command.h"
#include "render/job.h"

enum { FLAG_OUTPUT };

static bool write_and_close(FILE *file, const buffer *body, bool sync) {
    const bool written = fwrite(body->data, 1, body->length, file) == body->length &&
                         fflush(file) == 0 && (!sync || fsync(fileno(file)) == 0);
    const int cause = errno;
    const bool closed = fclose(file) == 0;
    if (!written)
        errno = cause;
    return written && closed;
}

/* Writes beside path and renames, holding signals back until no partial file is left. existing is
 * the file to replace, or NULL. */
static bool replace_file(const char *path, const struct stat *existing, const buffer *body) {
    char partial[PATH_MAX + 32];
    snprintf(partial, sizeof partial, "%s.partial-%d", path, (int)getpid());
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    FILE *file = fopen(partial, "wbx");
    if (file && existing)
        fchmod(fileno(file), existing->st_mode & 0777);
    const bool ok = file && write_and_close(file, body, true) && rename(partial, path) == 0;
    const int cause = errno;
    if (file && !ok)
        unlink(partial);
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return ok;
}

/* A device or a pipe is written to, and a symbolic link is followed, not replaced. */
static bool write_output(const char *path, const buffer *body) {
    signal(SIGXFSZ, SIG_IGN);
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return write_and_close(stdout, body, false);
    struct stat found;
    if (stat(path, &found) != 0)
        return errno == ENOENT && replace_file(path, NULL, body);
    char resolved[PATH_MAX];
    if (S_ISREG(found.st_mode) && realpath(path, resolved))
        return replace_file(resolved, &found, body);
    FILE *file = fopen(path, "wb");
    return file && write_and_close(file, body, false);
}

/* So that a mistyped folder is reported before a long render and not after it. */
static bool folder_exists(const char *path) {
    const char *slash = strrchr(path, '/');
    char *folder = slash ? strndup(path, (size_t)(slash - path) + 1) : NULL;
    const bool exists = !folder || access(folder, F_OK) == 0;
    free(folder);
    return exists;
}

/* A URL copied from a browser or a curl command is cut down to its route. */
static const char *route_of(const char *target) {
    if (strncmp(target, "http://", 7) != 0 && strncmp(target, "https://", 8) != 0)
        return target;
    const char *path = strchr(strstr(target, "//") + 2, '/');
    const char *api = path ? strstr(path, "/v1/") : NULL;
    return api ? api : path ? path : target;
}

/* Whether a file's ending promises another format than this. One that says nothing, such as .out,
 * does not. */
static bool belies(const char *ending, const char *format) {
    static const char *const aliases[][2] = {{"raw", "r16"},     {"raw", "f32"},  {"r32", "f32"},
                                             {"jpeg", "jpg"},    {"tiff", "tif"}, {"pbf", "mvt"},
                                             {"geojson", "json"}};
    static const char *const foreign[] = {"jpg",  "tif",  "webp", "gif",     "bmp",    "tga", "exr",
                                          "hdr",  "avif", "pdf",  "obj",     "stl",    "ply", "fbx",
                                          "gltf", "npz",  "asc",  "mbtiles", "pmtiles"};
    bool known = false;
    for (size_t i = 0; i < COUNT_OF(aliases); i++) {
        if (text_same(ending, aliases[i][0]) && text_same(format, aliases[i][1]))
            return false;
        known |= text_same(ending, aliases[i][0]);
    }
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        known |= text_same(ending, foreign[i]);
    for (int i = 0; i < format_count; i++)
        known |= text_same(ending, formats[i]->name);
    return known && !text_same(ending, format);
}

static void advise(const render_request *request, const char *path) {
    const char *hint = render_request_identity(request)->hint;
    const char *format = render_request_format(request);
    const char *dot = strrchr(path, '.');
    if (hint)
        cli_fail(CLI_OK, "hint: %s", hint);
    if (*render_request_identity(request)->range)
        cli_fail(CLI_OK, RENDER_RANGE_HEADER ": %s", render_request_identity(request)->range);
    if (dot && belies(dot + 1, format))
        cli_fail(CLI_OK,
                 "warning: %s will hold .%s data, as the ending of the target picks the format",
                 path, format);
}

static int run(const cli_call *call) {
    const char *path = call->options[FLAG_OUTPUT];
    if (!path || !*path)
        return cli_fail(CLI_BAD_USAGE, "render needs -o FILE, or -o - for standard output");
    if (!folder_exists(path))
        return cli_fail(CLI_FAILED, "cannot write %s: %s", path, strerror(errno));
    const render_input input = {.target = route_of(call->operands[0]),
                                .worlds = call->worlds,
                                .base_url = call->settings->server.public_url,
                                .offline = true};
    buffer body;
    nt_error error;
    render_request *request = NULL;
    nt_status status = render_request_parse(&input, &request, &error);
    if (status == NT_OK) {
        advise(request, path);
        status = render_to_end(request, &body, &error);
    }
    render_request_free(request);
    if (status != NT_OK)
        return cli_fail(status == NT_NO_MEMORY ? CLI_FAILED : CLI_BAD_USAGE, "%s", error.message);
    const int exit_status = write_output(path, &body) ? CLI_OK
                                                      : cli_fail(CLI_FAILED, "cannot write %s: %s",
                                                                 path, strerror(errno));
    buffer_free(&body);
    return exit_status;
}

const cli_command cli_render = {
    .name = "render",
    .usage = "TARGET -o FILE",
    .summary = "Write the body of any GET route to a file, with no server.",
    .details = "TARGET is a path and query, as the daemon takes them. There is no limit on work,\n"
               "and size may be up to 16385. FILE is replaced only once the new one is whole.\n"
               "\n"
               "  noisetile render '/v1/perlin/42/0/0/0.png?octaves=6' -o tile.png\n"
               "  noisetile render '/v1/terrain/42/6/20/25.r16?size=8129&align=edge' -o land.r16\n"
               "  noisetile render '/v1/simplex/7/sample?x=0.5&y=2' -o -\n",
    .options = {[FLAG_OUTPUT] = {"output", 'o', "FILE", "Where to write; - is standard output."}},
    .settings = SETTINGS_RENDER,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
