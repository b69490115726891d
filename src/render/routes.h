/* The list of routes. Each is a descriptor (see request/route.h) in a file named after it: in this
 * folder if it renders a field, and in src/describe if it is a document. */
#ifndef RENDER_ROUTES_H
#define RENDER_ROUTES_H

#include "request/path.h"

/* Lists and messages show the routes in this order. */
// clang-format off
#define ROUTE_LIST(X) \
    X(route_tile) \
    X(route_image) \
    X(route_tilejson) \
    X(route_style) \
    X(route_wmts) \
    X(route_cesium) \
    X(route_terrain) \
    X(route_sample) \
    X(route_line) \
    X(route_walk) \
    X(route_particles) \
    X(route_lattice) \
    X(route_places) \
    X(route_downstream) \
    X(route_chunk) \
    X(route_voxels) \
    X(route_scatter) \
    X(route_chunk_sample) \
    X(route_catalog) \
    X(route_world) \
    X(route_schema) \
    X(route_openapi)
// clang-format on

#define ROUTE_DECLARE(name) extern const route name;
ROUTE_LIST(ROUTE_DECLARE)

const route_table *render_routes(void);

static inline nt_status render_request_parse(const render_input *input, render_request **out,
                                             nt_error *error) {
    return request_parse(render_routes(), input, out, error);
}

#endif
