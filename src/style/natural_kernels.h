/* The steps that paint a run of pixels in style=natural. All give the same bits on every CPU. */
#ifndef STYLE_NATURAL_KERNELS_H
#define STYLE_NATURAL_KERNELS_H

#include "field/scenery.h"
#include "style/raster.h"

/* Steps hand on their results for this many pixels, and work on whole vectors. */
enum { NATURAL_RUN = 128 };

typedef struct {
    /* Given. The ground has a sample more at each end, and the rows to the north and south. */
    const float *scenery[SCENERY_COUNT], *north, *south;
    const float *texture[TEXTURE_PLANES], *rivers[RIVER_PLANES];
    const uint32_t *tree_columns;
    const float *tree_parts;
    /* From measure. */
    float fall_east[NATURAL_RUN], fall_south[NATURAL_RUN]; /* rise over run */
    float steep[NATURAL_RUN];  /* the slope of what is finer than the pixels, at a guess */
    float hollow[NATURAL_RUN]; /* from -1 on a crest to 1 in a gully */
    float inland[NATURAL_RUN]; /* metres from the sea, if the slope were to hold */
    /* From cover. Colours are from 0 to 255. */
    float ground[3][NATURAL_RUN], canopy[3][NATURAL_RUN];
    float wooded[NATURAL_RUN];
} natural_run;

/* What is the same along a row. */
typedef struct {
    float height_scale;
    float east_slope, south_slope; /* turn the difference of opposite neighbours into a slope */
    float exaggeration, ruggedness;
    float pixel_m;
    float light[3];
    float unseen; /* as texture_unseen */
    /* Single trees and tufts of grass show by this much, from 0 to 1. */
    float crowns, tufts;
    float pixels_per_tree, tree_part;
    uint32_t tree_row;
    cell_dice tree_dice;
} natural_view;

typedef struct {
    /* Takes count samples apart, into planes that are stride apart. */
    void (*split)(const float *values, int count, int stride, float *planes);
    void (*measure)(const natural_view *view, natural_run *run, int count);
    void (*cover)(const natural_view *view, natural_run *run, int count);
    /* Puts the canopy on the ground. */
    void (*plant)(const natural_view *view, natural_run *run, int count);
    void (*light)(const natural_view *view, natural_run *run, int count);
    void (*flood)(const natural_view *view, natural_run *run, int count);
    /* Writes whole vectors of 0xrrggbb. */
    void (*pack)(const natural_run *run, int count, uint32_t *colors);
} natural_kernel_table;

SIMD_DECLARE(natural_kernel_table, natural_kernels);

#endif
