/* Writing a pyramid of tiles as PMTiles v3, MBTiles or a z/x/y folder. The tiles go to a temporary
 * name beside the destination, which changes only when archive_finish succeeds. */
#ifndef ARCHIVE_ARCHIVE_H
#define ARCHIVE_ARCHIVE_H

#include "archive/archive_order.h"
#include "base/buffer.h"
#include "noisetile.h"

/* The texts must outlive the archive. */
typedef struct {
    archive_area area;
    const char *format; /* the tiles' file extension; only a folder takes any */
    const char *name;
    const char *description;   /* may be NULL */
    const char *source;        /* the URL template that gives the same tiles */
    const char *encoding;      /* "mapbox" or "terrarium" for elevation; otherwise NULL */
    const char *vector_layers; /* in JSON, for vector tiles; otherwise NULL */
    int tile_size;             /* pixels a side, or 0 */
    bool from_south; /* a folder's rows count from there; the other kinds have their own way */
    /* For a folder of chunks: all of metadata.json, in place of what the members above give. */
    const char *chunk_metadata;
} archive_info;

/* One thread at a time may use it. */
typedef struct archive archive;

/* The kind follows from path: NAME.pmtiles, NAME.mbtiles, or a folder that exists or ends in '/'.
 * Without force it refuses a file that exists and a folder that holds anything. */
nt_status archive_open(const char *path, const archive_info *info, bool force, archive **out,
                       nt_error *error);

/* Tiles must come in the order that archive_next gives. After a failure, only close. */
nt_status archive_add(archive *output, archive_tile tile, const buffer *body, nt_error *error);

/* For a folder of chunks, in any order. The file is lod/x/y. */
nt_status archive_add_chunk(archive *output, int lod, int64_t x, int64_t y, const buffer *body,
                            nt_error *error);

/* Completes the archive, flushes it to disk and gives it its name. */
nt_status archive_finish(archive *output, nt_error *error);

/* Removes whatever is unfinished. output may be NULL. */
void archive_close(archive *output);

#endif
