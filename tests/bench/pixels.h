/* The step that a user of the peers writes between noise and PNG, vectorised so as to be fair. */
#ifndef BENCH_PIXELS_H
#define BENCH_PIXELS_H

#include <stdint.h>

#include "base/simd.h"

/* Each takes a tile of six-octave sums, which lie within ±2. */
typedef struct {
    void (*gray)(const float *restrict values, uint8_t *restrict out);
    void (*terrain_rgb)(const float *restrict values, uint8_t *restrict out);
} pixel_kernels;

SIMD_DECLARE(pixel_kernels, peer_pixels);

#endif
