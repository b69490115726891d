/* The inner loops of the styles, compiled for each instruction set. All give the same bytes. */
#ifndef STYLE_KERNELS_H
#define STYLE_KERNELS_H

#include <stddef.h>
#include <stdint.h>

#include "base/simd.h"

/* A value v has the level (v - origin) * scale + offset, rounded down and clamped to 0..top. In
 * double precision this is exact for the usual range, where float would misplace values that lie
 * next to a step. */
typedef struct {
    double origin, scale, offset, top;
} quantizer;

/* A run of samples that has neighbours on all four sides. */
typedef struct {
    const float *values;
    ptrdiff_t stride;
    float slope;      /* turns the difference of two opposite neighbours into the slope shown */
    float true_slope; /* the same without exaggeration */
    float light[3];   /* the unit vector to the sun: east, south, up */
    float compass[2]; /* the same, on the horizon */
    int sea_level;    /* levels below this are water */
    float rock;       /* 1 if steep land is bared, or 0 */
    /* The value at the coast, the colours on its two sides, and 0.5 to blend them there, or 0. */
    float coast;
    uint32_t wet, dry;
    float coast_blend;
} surface;

/* Colours are 0xrrggbb until pack_rgb makes three bytes of each. */
typedef struct {
    void (*levels)(const quantizer *scale, const float *values, int count, uint32_t *levels);
    /* The levels, and the colours that they have in a palette. */
    void (*look_up)(const quantizer *scale, const uint32_t *palette, const float *values, int count,
                    uint32_t *levels, uint32_t *colors);
    void (*gray)(const quantizer *scale, const float *values, int count, uint8_t *pixels);
    void (*gray16)(const quantizer *scale, const float *values, int count, uint8_t *pixels);
    void (*pack_rgb)(const uint32_t *colors, int count, uint8_t *pixels);
    void (*hillshade)(const surface *ground, int count, uint8_t *pixels);
    void (*normal)(const surface *ground, int count, uint32_t *colors);
    /* Shades colors in place. */
    void (*relief)(const surface *ground, const uint32_t *levels, int count, uint32_t *colors);
    /* Strengths from low to low + 1 / scale run from dark to light. */
    void (*flow)(const float *vectors, int channels, float low, float scale, int count,
                 uint32_t *colors);
} style_kernel_table;

SIMD_DECLARE(style_kernel_table, style_kernels);

#endif
