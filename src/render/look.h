/* How a tile request is painted, in the terms of src/style. */
#ifndef RENDER_LOOK_H
#define RENDER_LOOK_H

#include "render/checked.h"

/* Everything but colors and lattice. */
style_options look_options(const render_request *request);

/* A bound on the memory that look_lattice takes. */
size_t look_lattice_bytes(const render_request *request);

/* Reads the lattice in pixels. The caller frees *points, which is NULL if the cells are too small
 * to draw. */
nt_status look_lattice(const render_request *request, style_lattice *out,
                       style_lattice_point **points, nt_error *error);

#endif
