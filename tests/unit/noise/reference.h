/* Each noise as its definition gives it, in plain double precision and with no thought of speed. */
#ifndef TESTS_NOISE_REFERENCE_H
#define TESTS_NOISE_REFERENCE_H

#include "recipe/recipe.h"

typedef struct {
    noise_type type;
    int axes;
    uint64_t seed;
    int octave;
    double frequency;
    bool wraps; /* along x and y */
    fade_curve fade;
    gradient_set gradients;
    double spin_degrees;
    cell_metric metric;
    cell_output cell;
    double jitter;
} reference;

/* One octave of perlin, simplex, supersimplex, value, value-cubic, cellular or white. */
double reference_octave(const reference *noise, const position *at);

/* Perlin's improved noise over a permutation. */
double reference_classic(const uint32_t permutation[256], double x, double y, double z);

#endif
