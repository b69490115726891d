/* Filling in a plan's drainage operations, which read the map's own coordinates. */
#ifndef PLAN_TAPS_H
#define PLAN_TAPS_H

#include "plan/machine.h"

/* Both are called before the machine runs, and return false when out of memory. */
bool taps_read_block(const machine *m, const reader_block *block);
bool taps_read_points(const machine *m, const position *x, const position *y, int count);

#endif
