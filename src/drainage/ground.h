/* What a window shows at a place. */
#ifndef DRAINAGE_GROUND_H
#define DRAINAGE_GROUND_H

#include "drainage/outputs.h"
#include "drainage/window.h"

/* A window must be good for this many cells around the one that is read. */
enum { GROUND_REACH = 3 };

enum { GROUND_MAX_PLACES = 64 }; /* in one call */

/* A cell of a window's grid, and how far east or south of its edge a place lies, from 0 to 1. */
typedef struct {
    int cell;
    float part;
} ground_axis;

/* Reads count places along one row, into the outputs from first. A close view, of places that are
 * nearer together than the cells, is smooth, and shows streams at their true width. */
void ground_read(const terrain_spec *land, const window *in, bool close, const ground_axis *columns,
                 int count, ground_axis row, const ground_planes *out, int first);

/* How wide a channel is shown on a level with cells of this width; 0 if it is too small for that.
 */
float ground_river_width_m(const terrain_spec *land, float wet_area, float cell_m);

#endif
