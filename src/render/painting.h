/* How a tile request is painted, in the terms of src/style. */
#ifndef RENDER_PAINTING_H
#define RENDER_PAINTING_H

#include "request/contents.h"

/* The field whose values a request's style or format takes. */
field_spec painting_spec(const render_request *request);

/* Everything but colors, lattice and the land's reader. */
style_options painting_options(const render_request *request);

/* That of the tile, or of one like it at a deeper zoom. It compiles nothing. */
double painting_default_exaggeration(const render_request *request, int zooms_deeper);

/* Adds bounds on the memory and time that painting_lattice takes, or gives NT_OVER_LIMIT. */
nt_status painting_lattice_estimate(const render_request *request, size_t *bytes, double *cost_ns,
                                    nt_error *error);

/* Reads the lattice in pixels. The caller frees *points, which is NULL if the cells are too small
 * to draw. */
nt_status painting_lattice(const render_request *request, style_lattice *out,
                           style_lattice_point **points, nt_error *error);

#endif
