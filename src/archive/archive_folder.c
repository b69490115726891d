/* Tiles as z/x/y files, or chunks as lod/x/y, with a metadata.json beside them. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "archive/archive_writer.h"
#include "base/error.h"

/* An export owns these entries of its folder: one for each zoom, then the metadata. */
enum { ZOOM_COUNT = 31, OWNED_COUNT = ZOOM_COUNT + 1, NAME_SIZE = 64 };
static const char METADATA[] = "metadata.json";

static const char *owned_name(int index, const char *prefix, char out[NAME_SIZE]) {
    if (index < ZOOM_COUNT)
        snprintf(out, NAME_SIZE, "%s%d", prefix, index);
    else
        snprintf(out, NAME_SIZE, "%s%s", prefix, METADATA);
    return out;
}

static bool write_file(const archive *output, const char *name, const void *bytes, size_t length) {
    const int fd = openat(output->fd, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0)
        return false;
    const bool written = archive_write_at(fd, 0, bytes, length);
    return close(fd) == 0 && written;
}

static bool make_folders(const archive *output, char *name) {
    for (char *slash = name; (slash = strchr(slash, '/')); *slash++ = '/') {
        *slash = '\0';
        if (mkdirat(output->fd, name, 0777) != 0 && errno != EEXIST)
            return false;
    }
    return true;
}

static nt_status start(archive *output, nt_error *error) {
    const char *given = output->info.chunk_metadata;
    if (given)
        return write_file(output, METADATA, given, strlen(given)) ? NT_OK
                                                                  : archive_io_error(output, error);
    char *text = cJSON_Print(output->metadata);
    if (!text)
        return error_no_memory(error);
    const bool written = write_file(output, METADATA, text, strlen(text));
    const nt_status status = written ? NT_OK : archive_io_error(output, error);
    cJSON_free(text);
    return status;
}

nt_status archive_add_chunk(archive *output, int lod, int64_t x, int64_t y, const buffer *body,
                            nt_error *error) {
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%d/%" PRId64 "/%" PRId64 ".%s", lod, x, y, output->info.format);
    const bool written = write_file(output, name, body->data, body->length) ||
                         (errno == ENOENT && make_folders(output, name) &&
                          write_file(output, name, body->data, body->length));
    return written ? NT_OK : archive_io_error(output, error);
}

static nt_status add(archive *output, archive_tile tile, const buffer *body, nt_error *error) {
    const uint32_t row = output->info.from_south ? (1U << tile.zoom) - 1 - tile.y : tile.y;
    return archive_add_chunk(output, tile.zoom, tile.x, row, body, error);
}

const archive_writer archive_folder = {.start = start, .add = add};

/* Stops a walk from a zoom's folder at anything but folders of numbers that hold NUMBER.FORMAT. */
static int find_stranger(const char *path, const struct stat *found, int type, struct FTW *place) {
    (void)found;
    const char *name = path + place->base + (path[place->base] == '-' && path[place->base + 1]);
    const size_t digits = strspn(name, "0123456789");
    if (place->level < 2)
        return type != FTW_D || name[digits] != '\0';
    return type != FTW_F || digits == 0 || name[digits] != '.';
}

static nt_status check_empty(const archive *output, nt_error *error) {
    DIR *folder = opendir(output->path);
    if (!folder)
        return archive_io_error(output, error);
    bool empty = true;
    for (const struct dirent *entry; empty && (entry = readdir(folder));)
        empty = strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0;
    closedir(folder);
    if (empty)
        return NT_OK;
    return error_set(error, NT_BAD_VALUE,
                     "%.300s already exists and is not empty; give --force to replace its tiles",
                     output->path);
}

nt_status archive_folder_check(const archive *output, nt_error *error) {
    if (!output->force)
        return check_empty(output, error);
    for (int index = 0; index < OWNED_COUNT; index++) {
        char name[NAME_SIZE];
        char path[PATH_MAX + NAME_SIZE];
        snprintf(path, sizeof path, "%s%s", output->path, owned_name(index, "/", name));
        struct stat found;
        if (lstat(path, &found) != 0)
            continue;
        if (index < ZOOM_COUNT ? nftw(path, find_stranger, 4, FTW_PHYS) != 0
                               : S_ISDIR(found.st_mode))
            return error_set(error, NT_BAD_VALUE,
                             "%.300s holds more than tiles, so it is not replaced; move it away",
                             path);
    }
    return NT_OK;
}

static bool move(int from, const char *from_name, int to, const char *to_name) {
    return renameat(from, from_name, to, to_name) == 0 || errno == ENOENT;
}

/* Puts back what was swapped before the entry that failed, and that entry's old contents. */
static void undo_swap(const archive *output, int folder, int failed) {
    for (int index = 0; index <= failed; index++) {
        char name[NAME_SIZE];
        char old_name[NAME_SIZE];
        owned_name(index, "", name);
        if (index < failed)
            move(folder, name, output->fd, name);
        move(output->fd, owned_name(index, "old-", old_name), folder, name);
    }
}

nt_status archive_folder_swap(const archive *output, nt_error *error) {
    const int folder = open(output->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return archive_io_error(output, error);
    nt_status status = NT_OK;
    for (int index = 0; index < OWNED_COUNT && status == NT_OK; index++) {
        char name[NAME_SIZE];
        char old_name[NAME_SIZE];
        owned_name(index, "", name);
        if ((output->force &&
             !move(folder, name, output->fd, owned_name(index, "old-", old_name))) ||
            !move(output->fd, name, folder, name)) {
            status = archive_io_error(output, error);
            undo_swap(output, folder, index);
        }
    }
    close(folder);
    return status;
}
