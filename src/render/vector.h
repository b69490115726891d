/* The layers of a vector tile, each made from the same samples. */
#ifndef RENDER_VECTOR_H
#define RENDER_VECTOR_H

#include "render/isolines.h"
#include "render/renderer.h"

enum {
    /* Samples lie on the tile's edges and beyond, so neighbours find the same lines there. */
    VECTOR_STEPS = 256,
    VECTOR_BORDER = 3,
    VECTOR_SIDE = VECTOR_STEPS + 1 + 2 * VECTOR_BORDER,
    VECTOR_CELL = MVT_EXTENT / VECTOR_STEPS,
    VECTOR_TOLERANCE = 3, /* in tile units: under half a pixel of a 512 px tile */
    VECTOR_MOST_POINTS = 80000,
    VECTOR_SHEET_SIDE = VECTOR_SIDE + 2,
};

typedef struct {
    const field_plan *plan;
    field_grid grid;
    float *values; /* VECTOR_SIDE rows of heights; with two channels, the second is water */
    int channels;
    double height_scale;
    double interval; /* metres between contours */
    /* Room for VECTOR_SHEET_SIDE rows. */
    int32_t *bands;
    float *heights, *depths;
} vector_ground;

/* At a column and row from the tile's corner. */
static inline const float *vector_sample(const vector_ground *ground, int x, int y) {
    return ground->values +
           ((y + VECTOR_BORDER) * VECTOR_SIDE + x + VECTOR_BORDER) * ground->channels;
}

/* Each adds its features to a layer, and returns false when out of memory. */
bool vector_water(const vector_ground *ground, mvt_layer *layer);
bool vector_contours(const vector_ground *ground, mvt_layer *layer);
bool vector_rivers(const vector_ground *ground, mvt_layer *layer);
bool vector_peaks(const vector_ground *ground, mvt_layer *layer);

/* A number to three digits. */
double vector_round(double value);

#endif
