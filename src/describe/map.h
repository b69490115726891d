/* What the documents that describe a set of tiles to a map client share. Each presents tile 0/0/0
 * as the Web Mercator square. */
#ifndef DESCRIBE_MAP_H
#define DESCRIBE_MAP_H

#include "request/contents.h"

#define MERCATOR_LATITUDE "85.0511287798066"
#define MERCATOR_HALF_WIDTH "20037508.3427892"

/* With MAP_OPTIONS among its options, this part of a descriptor makes a route take the query of the
 * tiles that it advertises. */
#define MAP_OPTIONS GRID_OPTIONS, OPTION_MAXZOOM
#define MAP_ROUTE                                                                                  \
    .source = READS_GRID, .unused_field_params = {[FIELD_BORDER] = true},                          \
    .tile_format = &format_png, .links = true, .finish = request_finish_tile

/* Appends "BASE/v1/NOISE/SEED/". */
void map_append_root(const render_request *request, buffer *out);

/* The URL of the tiles, with index in place of z/x/y. The caller frees it. */
buffer map_tile_url(const render_request *request, const char *index);

/* The URL of tiles of heights or shapes, whose path after the root is given: see
 * request_append_ground_query. The caller frees it. */
buffer map_ground_url(const render_request *request, const char *path, const char *own,
                      bool same_layer);

#endif
