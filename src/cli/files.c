/* Reading whole files, and the folder of worlds. */
#include "cli/files.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/error.h"
#include "base/text.h"

/* The largest world, saved as UTF-32. */
enum { MAX_FILE_BYTES = 4 * WORLD_MAX_BYTES };

static const char extension[] = ".json";

nt_status file_read(const char *path, buffer *out, nt_error *error) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return error_set(error, NT_IO_ERROR, "%s: %s", path, strerror(errno));
    char block[4096];
    buffer_puts(out, "");
    while (!feof(file) && !ferror(file) && !out->failed && out->length <= MAX_FILE_BYTES)
        buffer_append(out, block, fread(block, 1, sizeof block, file));
    const int fault = ferror(file) ? errno : 0;
    fclose(file);
    if (fault)
        return error_set(error, NT_IO_ERROR, "%s: %s", path, strerror(fault));
    if (out->length > MAX_FILE_BYTES)
        return error_set(error, NT_OVER_LIMIT, "%s: the file is larger than the limit of %d bytes",
                         path, MAX_FILE_BYTES);
    return out->failed ? error_no_memory(error) : NT_OK;
}

/* The length of name without the extension, if it has that. */
static size_t stem_length(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot && text_same(dot, extension) ? (size_t)(dot - name) : strlen(name);
}

nt_status world_file_parse(const char *path, const buffer *bytes, const world **out,
                           nt_error *error) {
    const char *slash = strrchr(path, '/');
    const char *file_name = slash ? slash + 1 : path;
    char name[NAME_MAX + 1];
    snprintf(name, sizeof name, "%.*s", (int)stem_length(file_name), file_name);
    const nt_status status = world_parse(name, bytes->data, bytes->length, out, error);
    if (status != NT_OK)
        error_prefix(error, "%s: ", path);
    return status;
}

static nt_status add_world(render_worlds *set, const char *path, nt_error *error) {
    struct stat kind;
    if (stat(path, &kind) == 0 && !S_ISREG(kind.st_mode))
        return error_set(error, NT_IO_ERROR, "%s: this is not an ordinary file", path);
    buffer bytes = {0};
    const world *parsed = NULL;
    nt_status status = file_read(path, &bytes, error);
    if (status == NT_OK)
        status = world_file_parse(path, &bytes, &parsed, error);
    if (status == NT_OK) {
        if ((status = render_worlds_add(set, parsed, error)) != NT_OK)
            error_prefix(error, "%s: ", path);
        world_release(parsed);
    }
    buffer_free(&bytes);
    return status;
}

/* Editors and macOS leave hidden files, such as ._hills.json, beside the real ones. */
static int is_world_file(const struct dirent *entry) {
    return entry->d_name[0] != '.' && entry->d_name[stem_length(entry->d_name)] != '\0';
}

static nt_status add_folder(render_worlds *set, const char *folder, nt_error *error) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_world_file, alphasort);
    if (count < 0)
        return error_set(error, NT_IO_ERROR, "%s: cannot read this folder of worlds: %s", folder,
                         strerror(errno));
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    nt_status status = NT_OK;
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX + NAME_MAX + 1];
        snprintf(path, sizeof path, "%s%s%s", folder, slash, entries[i]->d_name);
        if (status == NT_OK)
            status = add_world(set, path, error);
        free(entries[i]);
    }
    free(entries);
    return status;
}

nt_status worlds_load(const char *folder, render_worlds **out, nt_error *error) {
    *out = render_worlds_create();
    if (!*out)
        return error_no_memory(error);
    const nt_status status = folder ? add_folder(*out, folder, error) : NT_OK;
    if (status != NT_OK) {
        render_worlds_release(*out);
        *out = NULL;
    }
    return status;
}
