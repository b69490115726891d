/* What a window shows at a place. */
#ifndef DRAINAGE_GROUND_H
#define DRAINAGE_GROUND_H

#include "drainage/outputs.h"
#include "drainage/window.h"

/* A window must be good for this many cells around the one that is read. */
enum { GROUND_REACH = 3 };

enum { GROUND_MAX_PLACES = 64 }; /* along each side of a block */

/* A cell of a window's grid, and how far east or south of its edge a place lies, from 0 to 1. */
typedef struct {
    int cell;
    float part;
} ground_axis;

typedef struct {
    int count;
    ground_axis at[GROUND_MAX_PLACES];
} ground_axes;

typedef struct {
    ground_axes columns, rows;
    bool close;
    int stride; /* of the outputs */
} ground_block;

/* The weights of the cells on either side of a place's own, along one axis. */
typedef struct {
    float before, after;
} ground_weights;

static inline ground_weights ground_weigh(float part, bool smooth) {
    return smooth ? (ground_weights){(1 - part) * (1 - part) / 2, part * part / 2}
                  : (ground_weights){most(0.5F - part, 0), most(part - 0.5F, 0)};
}

/* The value and the rise between three cells, for floats and vectors alike. They are written as
 * changes from the middle, so that what is level stays so to the bit. */
#define GROUND_ALONG(first, middle, last, by)                                                      \
    ((middle) + (((first) - (middle)) * (by).before + ((last) - (middle)) * (by).after))
#define GROUND_RISE(first, middle, last, part)                                                     \
    (((middle) - (first)) * (1 - (part)) + ((last) - (middle)) * (part))

/* Reads one place, into element n of the outputs. A close view, of places that are nearer together
 * than the cells, is smooth, and shows streams at their true width. */
void ground_read(const terrain_spec *land, const window *in, bool close, ground_axis column,
                 ground_axis row, const ground_planes *out, int n);

/* Gives the same for each place of a block, from element first, but sooner. */
void ground_read_block(const terrain_spec *land, const window *in, const ground_block *block,
                       const ground_planes *planes, int first);

/* How wide a channel is shown on a level with cells of this width; 0 if it is too small for that.
 */
float ground_river_width_m(const terrain_spec *land, float wet_area, float cell_m);

#endif
