/* The default exaggeration and flow strength. They depend on the spacing of the samples, and never
 * on what a tile holds, so that neighbours agree. */
#include <math.h>

#include "style/style.h"

/* The slope that shading should show on average: about 22 degrees. */
#define PLEASING_SLOPE 0.4

/* One float32 step in a value near 0.5 may tilt the ground by this much before grain shows, on
 * smooth ground and on ground that has fine detail of its own. */
#define SMOOTH_GRAIN_SLOPE 0.001
#define ROUGH_GRAIN_SLOPE 0.004
#define VALUE_STEP 0x1p-25

const style_fractal style_plain_world = {
    .frequency = 16, .lacunarity = 2, .gain = 0.5, .octaves = 6};

/* The root mean square of the gradient, per world unit. One octave's is close to its amplitude
 * times its frequency. Octaves finer than finest count as if they were that fine. */
static double typical_gradient(const style_fractal *fractal, double finest) {
    double amplitude = 1;
    double frequency = fractal->frequency;
    double amplitudes = 0;
    double squares = 0;
    for (int octave = 0; octave < fractal->octaves || octave == 0; octave++) {
        const double gradient = amplitude * (frequency < finest ? frequency : finest);
        squares += gradient * gradient;
        amplitudes += fabs(amplitude);
        amplitude *= fractal->gain;
        frequency *= fractal->lacunarity;
    }
    return sqrt(squares) / amplitudes;
}

static double finest_frequency(const style_fractal *fractal) {
    double frequency = fractal->frequency;
    for (int octave = 1; octave < fractal->octaves; octave++)
        frequency *= fractal->lacunarity;
    return frequency;
}

double style_default_exaggeration(const style_fractal *fractal, double height_scale, double unit_m,
                                  double samples_per_unit) {
    const double spacing_metres = unit_m / samples_per_unit;
    /* The Earth's slopes, measured between points that far apart, fall with the square root,
     * and faster once a whole mountain fits between them. */
    if (!fractal || height_scale == 0)
        return fmax(1, 0.5 + sqrt(spacing_metres / 100) + spacing_metres / 4000);
    const double slope =
        typical_gradient(fractal, samples_per_unit / 2) * fabs(height_scale) / unit_m;
    const double grain = VALUE_STEP * fabs(height_scale) / (2 * spacing_metres);
    const bool rough = finest_frequency(fractal) > samples_per_unit / 8;
    return fmin(PLEASING_SLOPE / slope, (rough ? ROUGH_GRAIN_SLOPE : SMOOTH_GRAIN_SLOPE) / grain);
}

double style_flow_strength(const style_fractal *fractal, double samples_per_unit) {
    /* A world is taken to be as steep as one whose default shading looks right. */
    if (!fractal)
        return 4 * sqrt(samples_per_unit);
    return 2 * typical_gradient(fractal, samples_per_unit);
}
