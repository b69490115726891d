/* How a grid is cut into pages, each of which is one window. Whatever cuts a rectangle in the same
 * way shares the grid's windows. */
#ifndef DRAINAGE_PAGING_H
#define DRAINAGE_PAGING_H

#include <math.h>

#include "drainage/reader.h"

enum {
    GRID_PAGE = 288,
    /* Very wide grids hold a whole row of pages at once, so theirs are lower. */
    WIDE_GRID = 4 * GRID_PAGE,
    LOW_PAGE = 96,
};

/* The side of the fewest equal pages, none over largest, that cover some cells. */
static inline int page_size(double cells, int largest) {
    return (int)ceil(cells / ceil(cells / largest));
}

/* The most rows in a page of a grid with this many columns. */
static inline int page_most_rows(double columns) {
    return columns > WIDE_GRID ? LOW_PAGE : GRID_PAGE;
}

/* The whole turns around a world that wraps, which are left out so that windows can be shared. */
static inline position turns_at(bool wraps, position at) {
    return wraps ? at & -POSITION_ONE : 0;
}

static inline position turns_of(bool wraps, reader_span all) {
    return turns_at(wraps, all.first + (all.last - all.first) / 2);
}

#endif
