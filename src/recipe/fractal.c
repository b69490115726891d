/* Shaping and summing octaves.
 *
 * A fractal adds copies of one noise, called octaves. Each is finer than the one before by the
 * lacunarity, and weaker by the gain. The amplitudes are scaled so that all octaves together sum to
 * 1, counting those that are left out as too fine for the spacing; so zooming in adds detail and
 * changes nothing else. Each octave may first be folded (billow, ridged, pingpong) or damped where
 * those before it are steep (eroded). */
#include "recipe/fractal.h"

#include <math.h>

#include "base/assert.h"

/* No finer octave could be told apart: a position has 64 fraction bits, and a cell needs some. */
#define FINEST_FREQUENCY 0x1p48

int fractal_frequencies(const fractal *settings, const domain *in,
                        double frequencies[FIELD_MAX_OCTAVES]) {
    ASSERT(settings->octaves <= FIELD_MAX_OCTAVES);
    double frequency = settings->frequency;
    int count = 0;
    for (; count < settings->octaves; count++) {
        /* An octave is resolved when each of its cells holds two samples. */
        const bool resolved =
            frequency * in->spacing <= 0.5 && frequency * in->scale[0] <= FINEST_FREQUENCY;
        if (settings->automatic && count >= settings->fewest && !resolved)
            break;
        frequencies[count] = frequency;
        frequency *= settings->lacunarity;
    }
    return count;
}

static double first_amplitude(double gain, int octaves) {
    double total = 0;
    for (int k = 0; k < octaves; k++)
        total = total * gain + 1;
    return 1 / total;
}

bool fractal_amplitudes(const program *p, const fractal *settings,
                        double amplitudes[FIELD_MAX_OCTAVES]) {
    double gain = 0;
    if (settings->kind != FRACTAL_FBM || settings->weighted != REF_ZERO ||
        !is_number(p, settings->gain, &gain))
        return false;
    double amplitude = first_amplitude(gain, settings->octaves);
    for (int k = 0; k < settings->octaves; k++) {
        amplitudes[k] = amplitude < 0x1p-60 ? 0 : amplitude; /* denormal floats are slow */
        amplitude *= gain;
    }
    return true;
}

ref fractal_first_amplitude(program *p, const fractal *settings) {
    double gain = 0;
    if (is_number(p, settings->gain, &gain))
        return number(p, first_amplitude(gain, settings->octaves));
    ref total = REF_ZERO;
    for (int k = 0; k < settings->octaves; k++)
        total = multiply_add(p, total, settings->gain, REF_ONE);
    return clamp(p, binary(p, MATH_DIVIDE, REF_ONE, total), 0, 1);
}

ref fractal_fold(program *p, ref value) {
    const ref nearest_even = unary(p, MATH_FLOOR, affine(p, value, 0.5, 0.5));
    return unary(p, MATH_ABS, multiply_add(p, nearest_even, number(p, -2), value));
}

/* Adds this octave's slope, per cell, to those before it, and damps it by their steepness. */
static ref damp_by_slope(program *p, const domain *in, ref value, double frequency, ref *slopes) {
    ref steepness = REF_ONE;
    for (int a = 0; a < in->space_axes; a++) {
        slopes[a] =
            multiply_add(p, domain_slope(p, in, value, a), number(p, 0.5 / frequency), slopes[a]);
        steepness = multiply_add(p, slopes[a], slopes[a], steepness);
    }
    return clamp(p, binary(p, MATH_DIVIDE, value, steepness), -1, 1);
}

static ref shape_octave(program *p, fractal_kind kind, ref value) {
    switch (kind) {
    case FRACTAL_BILLOW:
        return affine(p, unary(p, MATH_ABS, value), 2, -1);
    case FRACTAL_RIDGED:
        return affine(p, unary(p, MATH_ABS, value), -2, 1);
    case FRACTAL_PINGPONG:
        return affine(p, fractal_fold(p, affine(p, value, 2, 2)), 2, -1);
    case FRACTAL_FBM:
    case FRACTAL_ERODED:
        return value;
    }
    UNREACHABLE();
}

ref fractal_build(program *p, const fractal *settings, const domain *in, octave_builder *build,
                  void *context) {
    double frequencies[FIELD_MAX_OCTAVES];
    const int count = fractal_frequencies(settings, in, frequencies);
    const ref half_weighted = affine(p, settings->weighted, 0.5, 0);
    ref amplitude = fractal_first_amplitude(p, settings);
    ref slopes[NOISE_MAX_AXES] = {REF_ZERO};
    ref sum = REF_ZERO;
    for (int k = 0; k < count && !program_failed(p); k++) {
        ref value = shape_octave(p, settings->kind, build(context, k, frequencies[k]));
        if (settings->kind == FRACTAL_ERODED)
            value = damp_by_slope(p, in, value, frequencies[k], slopes);
        sum = multiply_add(p, value, amplitude, sum);
        /* The next amplitude keeps all of its share after a 1, and 1 - weighted of it after -1. */
        const ref kept =
            multiply_add(p, clamp(p, affine(p, value, 1, -1), -2, 0), half_weighted, REF_ONE);
        amplitude = multiply(p, multiply(p, amplitude, settings->gain), kept);
    }
    return sum;
}
