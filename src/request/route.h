/* The routes and formats, and the reading of a path. */
#ifndef REQUEST_ROUTE_H
#define REQUEST_ROUTE_H

#include "request/request.h"

typedef enum {
    FORMAT_PNG,
    FORMAT_JSON,
    FORMAT_F32,
    FORMAT_NPY,
    FORMAT_R16,
    FORMAT_GLB,
    FORMAT_CSV,
    FORMAT_SVG,
    FORMAT_XML,
    FORMAT_COUNT,
} render_format;

typedef struct {
    const char *name;
    const char *content_type;
    bool text; /* and so worth gzip */
} format_info;

extern const format_info render_formats[FORMAT_COUNT];

typedef struct {
    const char *name;
    const char *path; /* a template; it ends in {format} if there is a choice */
    unsigned formats; /* bit 1 << format for each */
    const char *help;
} route_info;

extern const route_info render_routes[ROUTE_UNKNOWN];

/* Whether the path holds a noise and a seed. */
static inline bool route_has_field(render_route route) {
    return route < ROUTE_CATALOG;
}

/* Whether the query is that of a PNG tile, whose URL the route advertises. */
static inline bool route_is_map(render_route route) {
    return route == ROUTE_TILEJSON || route == ROUTE_WMTS;
}

/* The pieces of a path, unescaped. Those that the route lacks are NULL. */
typedef struct {
    render_route route;
    render_format format;
    const char *noise; /* or the name of a world */
    const char *seed;
    const char *tile[3]; /* z, x, y */
    bool doubled;        /* by @2x */
} route_path;

/* Cuts path up in place. out->route is set even when the format is refused. */
nt_status route_read(char *path, route_path *out, nt_error *error);

#endif
