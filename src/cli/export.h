/* The parts of `noisetile export`: reading its arguments, making the tiles, showing progress. */
#ifndef CLI_EXPORT_H
#define CLI_EXPORT_H

#include <stdatomic.h>

#include "archive/archive.h"
#include "request/request.h"

/* A tile's target is head, z/x/y, then tail: "/v1/terrain/42/" and ".png?style=terrarium". */
typedef struct {
    buffer head, tail;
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

/* zoom is "N" or "MIN-MAX"; bbox is "W,S,E,N", or NULL for the whole world. */
nt_status export_area_parse(const char *zoom, const char *bbox, archive_area *out, nt_error *error);

typedef struct {
    uint64_t total, done, bytes;
    int64_t started_ns, drawn_ns;
    bool on_terminal; /* otherwise no bar is drawn */
} export_progress;

/* Each writes to stderr: the count of tiles, the bar now and then, and the summary. */
export_progress export_progress_start(const archive_area *area, const char *path);
void export_progress_draw(export_progress *progress);
void export_progress_end(const export_progress *progress, bool succeeded);

typedef struct {
    const export_pattern *pattern;
    const archive_area *area;
    render_worlds *worlds;
    int workers;
    const atomic_int *stop; /* once it is not 0, the export fails promptly */
} export_plan;

/* Renders every tile on the workers and adds each to output, in order. */
nt_status export_tiles(const export_plan *plan, archive *output, export_progress *progress,
                       nt_error *error);

#endif
