/* What the routes of chunks share. Each has in_metres set. */
#ifndef REQUEST_CHUNKS_H
#define REQUEST_CHUNKS_H

#include "request/contents.h"

#define CHUNK_OPTIONS                                                                              \
    OPTION_SPAN, OPTION_CHUNK_SIZE, OPTION_LOD, OPTION_ORIGIN, OPTION_ORIGIN_LON,                  \
        OPTION_ORIGIN_LAT, OPTION_HEIGHT_SCALE, OPTION_GRAPH

/* For unused_field_params. */
#define CHUNK_UNUSED_PARAMS                                                                        \
    [FIELD_FIELD] = true, [FIELD_ALIGN] = true, [FIELD_DEPTH] = true, [FIELD_ZOOM] = true

/* The numbers in the path of a chunk. A cube has the third. */
enum { CHUNK_X, CHUNK_Y, CHUNK_LEVEL };
extern const param chunk_params[CHUNK_LEVEL + 1];

chunk_layout request_chunk_layout(const render_request *request);

/* x and y, in metres. */
void request_chunk_point(const render_request *request, position out[2]);

/* A route's set_defaults, and the first part of its finish. */
void request_default_chunks(render_request *request);
nt_status request_finish_chunks(render_request *request, nt_error *error);

/* For the finish of a route, or a format, that has no use for a border. */
nt_status request_refuse_border(const render_request *request, const char *what, nt_error *error);

/* Makes a shallow copy, from malloc, with its frame and grid filled in. That may take a search for
 * the origin, so it is for a worker. */
nt_status request_place_chunks(const render_request *request, render_request **out,
                               nt_error *error);

#endif
