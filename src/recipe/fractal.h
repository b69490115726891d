/* Shaping and summing octaves. */
#ifndef RECIPE_FRACTAL_H
#define RECIPE_FRACTAL_H

#include "recipe/domain.h"
#include "recipe/params.h"

typedef struct {
    fractal_kind kind;
    double frequency, lacunarity;
    ref gain, weighted;
    int octaves; /* all of them; amplitudes are scaled so that these sum to 1 */
    /* Leave out the octaves that the spacing cannot resolve, down to this many. */
    bool automatic;
    int fewest;
} fractal;

/* Fills in the frequency of each octave to be read, and returns how many there are. */
int fractal_frequencies(const fractal *settings, const domain *in,
                        double frequencies[FIELD_MAX_OCTAVES]);

/* Whether the result is just each octave times a number; if so, fills in the numbers. */
bool fractal_amplitudes(const program *p, const fractal *settings,
                        double amplitudes[FIELD_MAX_OCTAVES]);

/* The amplitude of the first octave. */
ref fractal_first_amplitude(program *p, const fractal *settings);

typedef ref octave_builder(void *context, int index, double frequency);

/* Within ±1 if every octave is. */
ref fractal_build(program *p, const fractal *settings, const domain *in, octave_builder *build,
                  void *context);

/* Folds value back and forth between 0 and 1: 0 at even whole numbers, 1 at odd ones. */
ref fractal_fold(program *p, ref value);

#endif
