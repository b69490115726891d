/* Making channels of the cells that gather enough water. */
#ifndef DRAINAGE_PROMOTE_H
#define DRAINAGE_PROMOTE_H

#include "drainage/kernels.h"

/* Where the water of each cell goes, and what is known of it after some passes. */
typedef struct {
    uint32_t *way;
    runoff water;
    const float *earlier_count; /* of the pass before, which has spoilt one cell less */
} followed_water;

/* Routes the cells from skip on, and follows their water for a number of passes, each of which
 * spoils one more cell. Returns false when out of memory. */
bool follow_water(const parent_planes *parent, int skip, int passes, hoard *scratch,
                  followed_water *out);

#endif
