/* Erosion that needs no simulation, and so no neighbouring tiles.
 *
 * Each octave lays stripes that run down the slope: ridges and gullies in turn. Their sides tilt
 * the slope that the next octave follows, so finer gullies branch off coarser ones. Where the
 * ground is level, on the source or along a ridge or valley floor already cut, a slope has no
 * direction; there the stripes fade into the value that the octave before had, which sharpens
 * ridges and keeps valley floors unbroken. The stripes follow work by Clay John and Felix Westin,
 * and the fading an idea of Rune Skovbo Johansen. */
#include "field/node_kinds.h"

#include <stdlib.h>
static double T(const char *n, double d) {
    const char *v = getenv(n);
    return v ? atof(v) : d;
}
/* Stripes to a cell. With more they grow long and regular; with fewer they are blobs. */
#define STRIPES T("STRIPES", 0.8)

typedef struct {
    ref slope[3]; /* what the next octave follows */
    ref height;   /* of the last octave, within ±1 */
    ref cutting;  /* 0 on level ground, 1 on open slopes */
} ground;

/* The unit vector along the ground at right angles to a slope. */
static void across(program *p, const domain *in, const ref *normal, const ref *slope, ref *out) {
    const ref unit =
        binary(p, MATH_DIVIDE, REF_ONE, unary(p, MATH_SQRT, dot_product(p, slope, slope)));
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3;
        const int c = (a + 2) % 3;
        const ref cross =
            subtract(p, multiply(p, normal[b], slope[c]), multiply(p, normal[c], slope[b]));
        out[a] = a < in->space_axes ? multiply(p, cross, unit) : REF_ZERO;
    }
}

/* 1 - (1 - t)^2 of t held to 0..1: it leaves 0 at a slope, and reaches 1 without a crease. */
static ref ease_out(program *p, ref t) {
    t = clamp(p, t, 0, 1);
    return multiply(p, t, affine(p, t, -1, 2));
}

/* Like ease_out, but level at 0 as well, over the first rounding of the way. */
static ref ease_in_out(program *p, ref t, ref rounding) {
    const ref blunt = binary(p, MATH_DIVIDE, multiply(p, t, t), add(p, t, rounding));
    return ease_out(p, blunt);
}

ref build_erosion(const node_call *call) {
    program *p = call->p;
    const ref source = node_value(call, "source");
    const recipe r = node_recipe(call, TYPE_PERLIN);
    const domain in = node_seeded_domain(call);
    double frequencies[FIELD_MAX_OCTAVES];
    const int count = fractal_frequencies(&r.fractal, &in, frequencies);
    const ref depth = node_value(call, "depth");
    if (count == 0 || depth == REF_ZERO)
        return source;
    const ref rounding = node_value(call, "rounding");
    const ref branching = node_value(call, "branching");
    const int hold = (int)node_number(call, "hold");
    ref normal[3] = {REF_ZERO, REF_ZERO, REF_ONE};
    for (int a = 0; in.space_axes == 3 && a < 3; a++)
        normal[a] = domain_normal(p, &in, a);

    ground g = {.height = clamp(p, node_value(call, "crest"), -1, 1)};
    domain_ground_slope(p, &in, source, g.slope);
    const ref steepness = unary(p, MATH_SQRT, dot_product(p, g.slope, g.slope));
    const ref onset = multiply(p, affine(p, unary(p, MATH_ABS, depth), frequencies[0], 0),
                               node_value(call, "onset"));
    g.cutting =
        ease_in_out(p, binary(p, MATH_DIVIDE, steepness, affine(p, onset, 1, 1e-9)), rounding);

    const basis waves = {.kind = BASIS_WAVES, .axes = in.axes, .span = {2, 2, 2, 2}};
    ref amplitude = REF_ONE;
    ref sum = REF_ZERO;
    for (int k = 0; k < count; k++) {
        ref side[3];
        across(p, &in, normal, g.slope, side);
        ref rates[NOISE_MAX_INPUTS];
        for (int a = 0; a < 3; a++)
            rates[a] = a < in.space_axes ? affine(p, side[a], STRIPES, 0) : REF_NONE;
        const octave layer = recipe_octave(p, &r, &in, k, frequencies[k], 0);
        const ref wave = recipe_read(p, &in, &waves, &layer, rates);
        if (program_failed(p))
            break;
        /* Waves that cancel are raised part of the way back to full height. */
        const ref power = multiply_add(
            p, wave, wave, multiply_add(p, wave + 1, wave + 1, number(p, T("EPS", 0.15))));
        const ref boost = binary(p, MATH_DIVIDE, REF_ONE, unary(p, MATH_SQRT, power));
        const ref cosine = multiply(p, wave, boost);
        const ref sine = multiply(p, wave + 1, boost);
        g.height = mix(p, g.height, affine(p, cosine, T("GW", 0.6), 0), g.cutting);
        sum = multiply_add(p, g.height, amplitude, sum);

        /* The side of a gully is taken as straight, so its tilt is full almost at once. */
        const ref size = unary(p, MATH_ABS, sine);
        const ref tilt = binary(p, MATH_DIVIDE, sine, affine(p, size, 1, T("SOFT", 0.1)));
        const ref strength =
            multiply(p, multiply(p, depth, branching),
                     affine(p, amplitude, -frequencies[k] * STRIPES * T("TILT", 3), 0));
        const ref push = multiply(p, multiply(p, tilt, strength),
                                  ease_out(p, affine(p, g.cutting, T("PM", 4), 0)));
        for (int a = 0; a < in.space_axes; a++)
            g.slope[a] = multiply_add(p, side[a], push, g.slope[a]);
        const ref loose = mix(p, g.cutting, ease_out(p, g.cutting), number(p, T("LOOSE", 1)));
        g.cutting = multiply(p, loose, ease_in_out(p, affine(p, size, T("ON", 1.5), 0), rounding));
        if (k >= hold)
            amplitude = multiply(p, amplitude, r.fractal.gain);
    }
    return multiply_add(p, sum, depth, source);
}
