/* The lines between the bands of a square of samples, by marching squares. Each has the higher band
 * on its right. A point never lies on a sample, so no two lines of one level touch. */
#ifndef RENDER_ISOLINES_H
#define RENDER_ISOLINES_H

#include "encode/mvt.h"

typedef struct {
    int side;
    int first, cell; /* in tile units: where sample 0 lies on each axis, and the spacing */
    int32_t *bands;  /* level L runs between the bands below L and the rest */
    float *heights;  /* and where these reach L, unless there are depths */
    /* Or NULL. Band 1 is water of these depths, which ends where heights rise to its surface. */
    float *depths;
} isoline_sheet;

typedef struct {
    int level;
    bool closed; /* then its first point is not repeated */
    int first, count;
    int before; /* for a ring: the line that was last crossed upwards west of its start, or -1 */
} isoline;

/* Start from {0}. */
typedef struct {
    mvt_point *points;
    isoline *lines;
    int count, point_count;
} isolines;

/* The number of points that the lines have. */
int64_t isolines_count(const isoline_sheet *sheet);

/* The memory that tracing takes. */
size_t isolines_bytes(int side, size_t point_count);

/* point_count is from isolines_count. Returns false when out of memory. Free out either way. */
bool isolines_trace(const isoline_sheet *sheet, int point_count, isolines *out);
void isolines_free(isolines *traced);

/* Drops the points of a line that stray less than tolerance from it, and returns how many are left.
 * Where it crosses the edge of the tile it stays as it is, and so meets its other part. */
int polyline_simplify(mvt_point *points, int count, int tolerance);

#endif
