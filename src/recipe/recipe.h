/* From a noise type and its parameters to operations. */
#ifndef RECIPE_RECIPE_H
#define RECIPE_RECIPE_H

#include "noise/gradients.h"
#include "recipe/fractal.h"

/* Zero stands for each default, but for the fractal and jitter. */
typedef struct {
    noise_type type;
    fractal fractal;
    fade_curve fade;
    gradient_set gradients;
    double spin_degrees, angle_degrees;
    cell_metric metric;
    cell_output cell;
    ref jitter;
    ref warp; /* in cells of the first octave */
    double warp_frequency;
    int warp_octaves;
} recipe;

/* Simplex noise sums two box lattices; in 2D their cells are this much taller than wide, which is
 * the square root of 3 to a part in 700 and keeps the frequency a short number. */
#define SIMPLEX_STRETCH (64.0 / 37)

/* values is indexed by field_param; only the parameters of noise are read. */
recipe recipe_of_values(program *p, noise_type type, const param_value *values);

ref recipe_build(program *p, const recipe *r, const domain *in);

/* Moves a domain by up to amount domain units along each of its first three axes. */
void recipe_warp(program *p, const recipe *r, ref amount, domain *in);

/* The parts that recipe_build is made of, for nodes that read a lattice in their own way. */

/* Returns the factor that brings the basis to ±1, or a cellular distance to 0..2. */
double recipe_basis(const program *p, const recipe *r, const domain *in, cell_query query,
                    basis *out);

/* The lattice of one octave; half is 0, or 1 for the second lattice of simplex noise. */
octave recipe_octave(program *p, const recipe *r, const domain *in, int index, double frequency,
                     int half);

/* Cellular noise looks in a box that starts half a cell farther back for each cell of its span.
 * This makes up for that, so that all metrics and readings find the same points. */
void recipe_align(const basis *kind, octave *layer);

/* Reads one octave, with the first input_count inputs of its basis. */
ref recipe_read(program *p, const domain *in, const basis *kind, const octave *layer,
                const ref *inputs, int input_count);

#endif
