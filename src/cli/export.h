/* The parts of `noisetile export`: reading its arguments, making the tiles, showing progress. */
#ifndef CLI_EXPORT_H
#define CLI_EXPORT_H

#include <stdatomic.h>

#include "archive/archive.h"
#include "request/request.h"

/* A tile's target is head, z/x/y, then tail: "/v1/terrain/42/" and ".png?style=terrarium". */
typedef struct {
    buffer head, tail;
    bool chunks;     /* chunk/x/y stands in place of z/x/y; set it before parsing */
    bool from_south; /* it has {-y} */
    bool flips;      /* it has scheme=tms, as the request for its first tile shows */
} export_pattern;

/* Takes /v1/NOISE/SEED, or a TileJSON or {z}/{x}/{y} address, with any host before it and any query
 * after it. Start from {0}, and free it whatever the result. */
nt_status export_pattern_parse(const char *target, export_pattern *out, nt_error *error);
void export_pattern_free(export_pattern *pattern);

/* Appends the template that gives the same tiles, less the keys and cache busters that request, one
 * of its tiles, ignores. */
void export_pattern_describe(const export_pattern *pattern, const render_request *request,
                             buffer *out);

/* The request for one tile, whose row counts from the north. */
nt_status export_pattern_request(const export_pattern *pattern, render_worlds *worlds,
                                 archive_tile tile, render_request **out, nt_error *error);

/* Reads numbers with the separator, and perhaps spaces, between them. Returns how many, or 0. */
int export_scan_list(const char *text, char separator, double *numbers, int most);

/* More would take years, so it is a slip of the hand. */
#define EXPORT_MAX_TILES (UINT64_C(1) << 32)

/* zoom is "N" or "MIN-MAX"; bbox is "W,S,E,N", or NULL for the whole world. */
nt_status export_area_parse(const char *zoom, const char *bbox, archive_area *out, nt_error *error);

/* A rectangle of chunks at the first level of detail, and those that cover it at the others. */
typedef struct {
    int64_t first[2], last[2];
    int min_lod, max_lod;
    bool adds_lod; /* or else the target has the only one */
} export_chunks;

typedef struct {
    int lod;
    int64_t at[2];
} export_chunk;

/* rectangle is "X0,Y0,X1,Y1"; lods is "N" or "MIN-MAX", or NULL. */
nt_status export_chunks_parse(const char *rectangle, const char *lods, export_chunks *out,
                              nt_error *error);

/* Checks the corners of every level, fills in the target's own lod, and appends the text of
 * metadata.json. The caller frees *first, the request for a chunk, whatever the result. */
nt_status export_chunks_survey(export_chunks *chunks, const export_pattern *pattern,
                               render_worlds *worlds, render_request **first, buffer *metadata,
                               nt_error *error);

uint64_t export_chunks_count(const export_chunks *chunks);

/* False past the last. */
bool export_chunk_at(const export_chunks *chunks, uint64_t index, export_chunk *out);

nt_status export_chunk_request(const export_chunks *chunks, const export_pattern *pattern,
                               render_worlds *worlds, export_chunk chunk, render_request **out,
                               nt_error *error);

typedef struct {
    const char *noun; /* "tile" or "chunk" */
    uint64_t total, done, bytes;
    int64_t started_ns, drawn_ns;
    bool on_terminal; /* otherwise no bar is drawn */
} export_progress;

/* Each writes to stderr: the count of tiles, the bar now and then, and the summary. */
export_progress export_progress_start(uint64_t total, const char *noun, const char *path);
void export_progress_draw(export_progress *progress);
void export_progress_end(const export_progress *progress, bool succeeded);

typedef struct {
    const export_pattern *pattern;
    const archive_area *area;
    const export_chunks *chunks; /* in place of the area; or NULL */
    render_worlds *worlds;
    int workers;
    const atomic_int *stop; /* once it is not 0, the export fails promptly */
} export_plan;

/* Renders every tile on the workers and adds each to output, in order. */
nt_status export_tiles(const export_plan *plan, archive *output, export_progress *progress,
                       nt_error *error);

#endif
