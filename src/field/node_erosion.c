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
    ref along[3], across[3]; /* unit vectors on the ground: with the next stripes, and over them */
    ref height;              /* of the last octave, within ±1 */
    ref cutting;             /* 0 on level ground, 1 on open slopes */
} ground;

static ref inverse_root(program *p, ref value) {
    return binary(p, MATH_DIVIDE, REF_ONE, unary(p, MATH_SQRT, value));
}

/* 1 - (1 - t)^2 for t in 0..1: it leaves 0 at a slope, and reaches 1 without a crease. */
static ref ease_out(program *p, ref t) {
    return multiply(p, t, affine(p, t, -1, 2));
}

/* Like ease_out, for any t from 0, but level at 0 as well: the more so, the larger rounding is. */
static ref ease_in_out(program *p, ref t, ref rounding) {
    return ease_out(p, clamp(p, binary(p, MATH_DIVIDE, multiply(p, t, t), add(p, t, rounding)), 0, 1));
}

/* full is the slope at which gullies are fully cut. */
static ground ground_of(program *p, const domain *in, ref source, ref full, ref rounding) {
    ground g = {0};
    domain_ground_slope(p, in, source, g.along);
    const ref steepness = unary(p, MATH_SQRT, dot_product(p, g.along, g.along));
    const ref unit = binary(p, MATH_DIVIDE, REF_ONE, steepness);
    ref normal[3] = {REF_ZERO, REF_ZERO, REF_ONE};
    for (int a = 0; a < in->space_axes; a++) {
        g.along[a] = clamp(p, multiply(p, g.along[a], unit), -1, 1);
        if (in->space_axes == 3)
            normal[a] = domain_normal(p, in, a);
    }
    for (int a = 0; a < in->space_axes; a++) {
        const int b = (a + 1) % 3;
        const int c = (a + 2) % 3;
        g.across[a] = subtract(p, multiply(p, normal[b], g.along[c]), multiply(p, normal[c], g.along[b]));
    }
    g.cutting = ease_in_out(p, binary(p, MATH_DIVIDE, steepness, affine(p, full, 1, 1e-9)), rounding);
    return g;
}

/* Turns the direction of the stripes by the angle whose tangent is given. */
static void turn(program *p, ground *g, ref tangent) {
    const ref cosine = inverse_root(p, multiply_add(p, tangent, tangent, REF_ONE));
    const ref sine = multiply(p, tangent, cosine);
    const ref minus_sine = subtract(p, REF_ZERO, sine);
    for (int a = 0; a < 3; a++) {
        const ref along = g->along[a];
        g->along[a] = multiply_add(p, g->across[a], minus_sine, multiply(p, along, cosine));
        g->across[a] = multiply_add(p, along, sine, multiply(p, g->across[a], cosine));
    }
}

static void cut(program *p, const domain *in, const octave *layer, ref rounding, ref branching, ground *g) {
    const basis waves = {.kind = BASIS_WAVES, .axes = in->axes, .span = {2, 2, 2, 2}};
    ref rates[NOISE_MAX_INPUTS];
    for (int a = 0; a < 3; a++)
        rates[a] = a < in->space_axes ? affine(p, g->across[a], STRIPES, 0) : REF_NONE;
    const ref wave = recipe_read(p, in, &waves, layer, rates);
    if (program_failed(p))
        return;
    /* Waves that cancel are raised part of the way back to full height. */
    const ref boost = inverse_root(p, multiply_add(p, wave, wave, multiply_add(p, wave + 1, wave + 1, number(p, T("EPS",0.15)))));
    const ref sine = multiply(p, wave + 1, boost);
    g->height = mix(p, g->height, affine(p, multiply(p, wave, boost), T("GW",0.6), 0), g->cutting);

    /* The side of a gully is taken as straight, so its tilt is full almost at once. */
    const ref side = unary(p, MATH_ABS, sine);
    const ref tilt = binary(p, MATH_DIVIDE, sine, affine(p, side, 1, T("SOFT",0.15)));
    ref open = ease_out(p, g->cutting);
    turn(p, g, multiply(p, multiply(p, tilt, branching), open));
    /* Finer octaves come closer to a crest than coarser ones, and at last cross it. */
    open = mix(p, open, REF_ONE, affine(p, g->height, T("RH",0.05), T("R0",0.08)));
    g->cutting = multiply(p, open, ease_in_out(p, affine(p, side, T("ON",2), 0), rounding));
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
    const ref gully_slope = affine(p, unary(p, MATH_ABS, depth), frequencies[0], 0);
    ground g = ground_of(p, &in, source, multiply(p, gully_slope, node_value(call, "onset")), rounding);
    g.height = clamp(p, node_value(call, "crest"), -1, 1);
    ref amplitude = REF_ONE;
    ref sum = REF_ZERO;
    for (int k = 0; k < count; k++) {
        const octave layer = recipe_octave(p, &r, &in, k, frequencies[k], 0);
        cut(p, &in, &layer, rounding, branching, &g);
        sum = multiply_add(p, g.height, amplitude, sum);
        if (k >= hold)
            amplitude = multiply(p, amplitude, r.fractal.gain);
    }
    return multiply_add(p, sum, depth, source);
}
