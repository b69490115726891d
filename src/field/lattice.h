/* The lattice behind the first octave of a noise, for drawing and for teaching. */
#ifndef FIELD_LATTICE_H
#define FIELD_LATTICE_H

#include "field/field.h"

typedef struct {
    double x, y;       /* from the tile's north-west corner, in tile widths */
    float gradient[2]; /* as the noise uses it, before scaling; zero for value noise */
    float value;       /* for value noise; otherwise zero */
} lattice_point;

typedef struct {
    bool triangular;       /* rows are shifted by half a cell in turn, as in simplex noise */
    bool has_gradients;    /* or else values */
    double cell_width;     /* in tile widths */
    double row_height;     /* in tile widths */
    double scale;          /* what the blend of the corners is multiplied by */
    int columns, rows;     /* of points; they reach a cell beyond the tile and its border */
    lattice_point *points; /* row by row; the caller frees it */
} field_lattice;

/* Cheap. NT_BAD_VALUE for a field that has no flat 2D lattice: a world, a sphere, a warp, a third
 * axis, and the cellular, white and sine types. */
nt_status field_lattice_check(const field_spec *spec, nt_error *error);

/* NT_OVER_LIMIT if the tile holds more than max_points. */
nt_status field_lattice_read(const field_spec *spec, const field_grid *grid, int max_points,
                             field_lattice *out, nt_error *error);

#endif
