/* Where the samples of a plan lie. */
#ifndef PLAN_SAMPLING_H
#define PLAN_SAMPLING_H

#include "base/number.h"

typedef enum { WRAP_NONE, WRAP_X, WRAP_XY, WRAP_SPHERE } field_wrap;

/* All that a program must know of its samples when it is built. */
typedef struct {
    field_wrap wrap;
    bool ignores_y;
    double loop;    /* the period along t, or 0 */
    int axes;       /* 2..4 of x, y, t, w */
    position t, w;  /* for samples that do not give their own */
    bool on_grid;   /* or else scattered points */
    int given_axes; /* for points: how many coordinates each has */
    double spacing; /* world units between samples; 0 for points that want all detail */
} sampling;

/* Tiles of any width, from any corner. Without one, zoom 0 has tiles of one unit from 0,0. */
typedef struct {
    position width;     /* of a tile at zoom 0, up to 2^20 world units; 0 for no frame */
    position origin[3]; /* the corner of tile 0/0, and what is added to t */
    /* Or NULL. The y of each row, in place of even steps. Rows run south, and those just beyond the
     * grid are asked for too. */
    position (*row_at)(const void *context, int row);
    const void *context;
} sample_frame;

/* A rectangle of samples on a grid. Indexes count from the north-west corner of tile zoom/x/y, and
 * may lie outside it. Cell (x, y) of a grid of 2^L cells is zoom = L with steps = 1. */
typedef struct {
    int zoom;
    int64_t x, y;
    int steps;    /* spacings across one tile */
    bool centred; /* samples lie half a spacing in from the corner */
    int first_column, columns;
    int first_row, rows;
    int first_grid_row, grid_rows; /* of the grid that the rows are a band of; or 0 */
    int slice;                     /* spacings along t from the sampling's t */
    sample_frame frame;
} sample_window;

#endif
