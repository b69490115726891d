/* The life of an archive: choosing its kind, its temporary name, its metadata and the last rename.
 */
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "archive/archive_writer.h"
#include "base/error.h"
#include "base/text.h"
#include "encode/gzip.h"

/* Room for what is appended to the destination's path: ".partial-PID-N" and a tile's z/x/y. */
enum { PATH_HEADROOM = 96 };

nt_status archive_io_error(const archive *output, nt_error *error) {
    return error_set(error, NT_IO_ERROR, "cannot write %.300s: %s", output->path, strerror(errno));
}

bool archive_write_at(int fd, uint64_t offset, const void *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        const ssize_t written =
            pwrite(fd, (const char *)bytes + done, length - done, (off_t)(offset + done));
        if (written < 0 && errno != EINTR)
            return false;
        done += written < 0 ? 0 : (size_t)written;
    }
    return true;
}

void archive_bounds(const archive_area *area, double bounds[4], double center[2]) {
    const bool crosses = area->west > area->east;
    bounds[0] = crosses ? -180 : area->west;
    bounds[1] = area->south;
    bounds[2] = crosses ? 180 : area->east;
    bounds[3] = area->north;
    center[0] = (area->west + area->east) / 2;
    if (crosses)
        center[0] += center[0] > 0 ? -180 : 180;
    center[1] = (area->south + area->north) / 2;
}

static bool add_text(cJSON *object, const char *key, const char *text) {
    return !text || cJSON_AddStringToObject(object, key, text);
}

static bool add_numbers(cJSON *object, const char *key, const double *numbers, int count) {
    cJSON *list = cJSON_CreateDoubleArray(numbers, count);
    return list && cJSON_AddItemToObjectCS(object, key, list);
}

/* The keys that MBTiles and TileJSON share, and those that MapLibre reads. */
static nt_status describe(archive *output, nt_error *error) {
    const archive_info *info = &output->info;
    double bounds[4];
    double center[3] = {[2] = info->area.min_zoom};
    archive_bounds(&info->area, bounds, center);
    cJSON *object = output->metadata = cJSON_CreateObject();
    const bool tms = info->from_south && output->writer == &archive_folder;
    const bool ok =
        object && add_text(object, "name", info->name) &&
        add_text(object, "description", info->description) &&
        add_text(object, "format", output->format ? output->format->name : info->format) &&
        (!info->vector_layers ||
         cJSON_AddRawToObject(object, "vector_layers", info->vector_layers)) &&
        add_text(object, "type", "baselayer") &&
        add_text(object, "generator", "noisetile " NT_VERSION) &&
        add_text(object, "source", info->source) && add_text(object, "encoding", info->encoding) &&
        add_text(object, "scheme", tms ? "tms" : NULL) &&
        (!info->tile_size || cJSON_AddNumberToObject(object, "tileSize", info->tile_size)) &&
        cJSON_AddNumberToObject(object, "minzoom", info->area.min_zoom) &&
        cJSON_AddNumberToObject(object, "maxzoom", info->area.max_zoom) &&
        add_numbers(object, "bounds", bounds, 4) && add_numbers(object, "center", center, 3);
    return ok ? NT_OK : error_no_memory(error);
}

static nt_status choose_format(archive *output, const char *kind, nt_error *error) {
    static const archive_format known[] = {{"mvt", "pbf", 1, true},
                                           {"png", "png", 2, false},
                                           {"jpg", "jpg", 3, false},
                                           {"webp", "webp", 4, false}};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strcmp(output->info.format, known[i].extension) == 0)
            output->format = &known[i];
    if (output->format)
        return NT_OK;
    return error_set(error, NT_BAD_VALUE,
                     "%s holds png, jpg, webp or mvt tiles only; %s tiles need a folder", kind,
                     output->info.format);
}

static nt_status choose_writer(archive *output, const char *path, nt_error *error) {
    size_t length = strlen(path);
    if (length == 0 || length >= PATH_MAX - PATH_HEADROOM)
        return error_set(error, NT_BAD_VALUE, "the output's path is empty or too long");
    const bool slash = path[length - 1] == '/';
    while (length > 1 && path[length - 1] == '/')
        length--;
    memcpy(output->path, path, length);
    struct stat found;
    output->inside = stat(output->path, &found) == 0 && S_ISDIR(found.st_mode);

    const char *extension = slash ? NULL : strrchr(path, '.');
    if (output->info.chunk_metadata && !slash && !output->inside)
        return error_set(error, NT_BAD_VALUE, "%.300s: chunks need a folder; end the output in /",
                         path);
    if (output->info.chunk_metadata)
        extension = NULL;
    if (extension && text_same(extension, ".pmtiles"))
        output->writer = &archive_pmtiles;
    else if (extension && text_same(extension, ".mbtiles"))
        output->writer = &archive_mbtiles;
    else if (slash || output->inside)
        output->writer = &archive_folder;
    else
        return error_set(error, NT_BAD_VALUE,
                         "%.300s: the output must end in .pmtiles, .mbtiles, or / for a folder",
                         path);
    return output->writer == &archive_folder ? NT_OK : choose_format(output, extension, error);
}

static nt_status already_exists(const archive *output, nt_error *error) {
    return error_set(error, NT_BAD_VALUE, "%.300s already exists; give --force to replace it",
                     output->path);
}

static nt_status check_destination(const archive *output, nt_error *error) {
    const bool folder = output->writer == &archive_folder;
    struct stat found;
    if (lstat(output->path, &found) != 0)
        return errno == ENOENT ? NT_OK : archive_io_error(output, error);
    if (folder != output->inside)
        return error_set(error, NT_BAD_VALUE, "%.300s exists and is %s folder", output->path,
                         folder ? "not a" : "a");
    if (folder)
        return archive_folder_check(output, error);
    return output->force ? NT_OK : already_exists(output, error);
}

/* An existing folder may be a mount point, so only a name inside it is sure to be on its disk. */
static nt_status create_partial(archive *output, nt_error *error) {
    const bool folder = output->writer == &archive_folder;
    for (int attempt = 0;; attempt++) {
        snprintf(output->partial, sizeof output->partial, "%.*s%cpartial-%d-%d",
                 PATH_MAX - PATH_HEADROOM, output->path, output->inside ? '/' : '.', (int)getpid(),
                 attempt);
        if (!folder)
            output->fd = open(output->partial, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (folder ? mkdir(output->partial, 0777) == 0 : output->fd >= 0)
            break;
        if (errno != EEXIST) {
            output->partial[0] = '\0';
            return archive_io_error(output, error);
        }
    }
    if (folder)
        output->fd = open(output->partial, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return output->fd >= 0 ? NT_OK : archive_io_error(output, error);
}

nt_status archive_open(const char *path, const archive_info *info, bool force, archive **out,
                       nt_error *error) {
    archive *output = calloc(1, sizeof *output);
    *out = NULL;
    if (!output)
        return error_no_memory(error);
    output->info = *info;
    output->force = force;
    output->fd = -1;
    nt_status status = choose_writer(output, path, error);
    if (status == NT_OK)
        status = check_destination(output, error);
    if (status == NT_OK)
        status = describe(output, error);
    if (status == NT_OK)
        status = create_partial(output, error);
    if (status == NT_OK)
        status = output->writer->start(output, error);
    if (status == NT_OK)
        *out = output;
    else
        archive_close(output);
    return status;
}

nt_status archive_add(archive *output, archive_tile tile, const buffer *body, nt_error *error) {
    if (!output->format || !output->format->gzipped)
        return output->writer->add(output, tile, body, error);
    buffer packed = {0};
    const nt_status status = gzip_append(&packed, body->data, body->length) == NT_OK
                                 ? output->writer->add(output, tile, &packed, error)
                                 : error_no_memory(error);
    buffer_free(&packed);
    return status;
}

/* Something may have taken the name while the tiles were being made. */
static bool rename_unless_taken(const char *from, const char *to) {
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return true;
    if (errno != EINVAL && errno != ENOSYS)
        return false;
    /* This file system cannot check and rename in one step. */
    if (access(to, F_OK) != 0)
        return rename(from, to) == 0;
    errno = EEXIST;
    return false;
}

nt_status archive_finish(archive *output, nt_error *error) {
    const nt_status status = output->writer->finish ? output->writer->finish(output, error) : NT_OK;
    if (status != NT_OK)
        return status;
    if ((output->writer == &archive_folder ? syncfs(output->fd) : fsync(output->fd)) != 0)
        return archive_io_error(output, error);
    if (output->inside)
        return archive_folder_swap(output, error);
    if (output->force ? rename(output->partial, output->path) != 0
                      : !rename_unless_taken(output->partial, output->path))
        return errno == EEXIST ? already_exists(output, error) : archive_io_error(output, error);
    output->partial[0] = '\0';
    return NT_OK;
}

static int remove_entry(const char *path, const struct stat *found, int type, struct FTW *place) {
    (void)found, (void)type, (void)place;
    remove(path);
    return 0;
}

void archive_close(archive *output) {
    if (!output)
        return;
    if (output->state)
        output->writer->release(output);
    if (output->fd >= 0)
        close(output->fd);
    if (output->partial[0])
        nftw(output->partial, remove_entry, 8, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    cJSON_Delete(output->metadata);
    free(output);
}
