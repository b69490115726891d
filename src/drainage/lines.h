/* The rivers of a rectangle as lines, on the level that a reader reads. */
#ifndef DRAINAGE_LINES_H
#define DRAINAGE_LINES_H

#include "drainage/reader.h"

/* Lines reach this many cells beyond the rectangle. */
enum { LINES_REACH = 3 };

/* From the place where a river passes through one cell to that in the next cell downstream. */
typedef struct {
    /* In cells from the origin of its list. They are exact, and so the same from any rectangle. */
    double x, y, to_x, to_y;
    float area, wet_area; /* the catchment in square metres, and the same weighted by rain */
    float width_m;
    float cell_m; /* the width of a cell on the ground here */
    float metres; /* of the water's surface: at or below 0 in the sea */
    bool in_lake;
    /* lines_link sets these, to -1 where there is none. */
    int next; /* the segment that it flows into */
    int main; /* the largest of those that flow into it */
} river_segment;

typedef struct {
    position x, y; /* the origin, in world units: the corner of the rectangle's first cell */
    int level;     /* a world unit has 2^level cells */
    int count;
    river_segment *segments; /* from malloc */
} river_lines;

/* Lists the segments that have the rain of at least least_cells cells, and lie within LINES_REACH
 * cells of the rectangle. The spans of a grid's samples give the windows that the grid itself
 * reads. Returns false when out of memory. */
bool lines_read(const drainage_reader *reader, reader_span x, reader_span y, float least_cells,
                river_lines *out);

/* The same for some rows of a grid, which costs no more than their share. */
bool lines_read_rows(const drainage_reader *reader, reader_span x, reader_span all_y, reader_span y,
                     float least_cells, river_lines *out);

/* Joins the segments, and sorts them by rows of cells and from west to east in each. */
void lines_link(river_lines *lines);

#endif
