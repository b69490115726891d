/* What each kind of archive implements, and what the kinds share. */
#ifndef ARCHIVE_ARCHIVE_WRITER_H
#define ARCHIVE_ARCHIVE_WRITER_H

#include <cjson/cJSON.h>
#include <limits.h>

#include "archive/archive.h"

/* A format that PMTiles and MBTiles can hold. */
typedef struct {
    const char *extension;
    const char *name; /* in the metadata */
    int pmtiles_type;
    bool gzipped;
} archive_format;

struct archive {
    const struct archive_writer *writer;
    archive_info info;
    const archive_format *format; /* NULL in a folder */
    bool force;
    char path[PATH_MAX];    /* the destination, with no '/' at its end */
    char partial[PATH_MAX]; /* the temporary file or folder, or "" when there is none */
    bool inside;            /* the destination is a folder that exists, and partial lies in it */
    int fd;                 /* open on partial */
    cJSON *metadata; /* an object of strings, numbers and lists of numbers, and vector_layers */
    void *state;     /* the writer's own */
};

typedef struct archive_writer {
    nt_status (*start)(archive *output, nt_error *error);
    nt_status (*add)(archive *output, archive_tile tile, const buffer *body, nt_error *error);
    nt_status (*finish)(archive *output, nt_error *error); /* may be NULL */
    void (*release)(archive *output);                      /* called if there is state to free */
} archive_writer;

extern const archive_writer archive_pmtiles, archive_mbtiles, archive_folder;

/* The area as west, south, east, north, and its middle as longitude, latitude. Readers want west
 * below east, so an area across the antimeridian is given every longitude. */
void archive_bounds(const archive_area *area, double bounds[4], double center[2]);

/* Reports errno as a failure to write the destination. */
nt_status archive_io_error(const archive *output, nt_error *error);

/* Returns false with errno set. */
bool archive_write_at(int fd, uint64_t offset, const void *bytes, size_t length);

/* Refuses an existing folder that holds anything, or with force, one whose zoom folders hold
 * anything but tiles. */
nt_status archive_folder_check(const archive *output, nt_error *error);

/* Swaps the tiles of an existing folder for the new ones, and leaves the old ones in partial. */
nt_status archive_folder_swap(const archive *output, nt_error *error);

#endif
