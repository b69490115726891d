/* Erosion that needs no simulation, and so no neighbouring tiles.
 *
 * Each octave lays stripes that run down the slope: ridges and gullies in turn. Their sides tilt
 * the slope that the next octave follows, so finer gullies branch off coarser ones. Where the
 * ground is level, on the source or along a ridge or valley floor already cut, a slope has no
 * direction; there the stripes fade into the value that the octave before had, which sharpens
 * ridges and keeps valley floors unbroken. The stripes follow work by Clay John and Felix Westin,
 * and the fading an idea of Rune Skovbo Johansen. */
#include "field/node_kinds.h"

/* These were chosen by eye, and the values of every world that erodes rest on them. */
#define STRIPES 0.85     /* to a cell: more are long and regular, fewer are blobs */
#define LEVEL 0.05       /* the squared slope below which stripes widen */
#define CANCELLED 0.2    /* the squared height below which waves are no longer raised back */
#define GULLY_SHARE 0.62 /* of the height that a crest has */
#define SIDE_ONSET 0.06  /* how soon after a crest the side of a gully has its full tilt */
#define SIDE_TILT 5      /* in depths per cell */
#define REOPENING 1.2    /* how much nearer to a crest each octave cuts, beyond its smaller size */
#define MEMORY 1.3 /* how much more coarse slopes count than fine ones, so rills run downhill */

typedef struct {
    ref normal[3];
    ref slope[3]; /* of the source and the octaves so far, in depths per cell of the next octave */
    ref height;   /* of the last octave, within ±1 */
    ref cutting;  /* 0 on level ground and on crests, 1 on open slopes */
    ref rounding, branching;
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
    return ease_out(p,
                    clamp(p, binary(p, MATH_DIVIDE, multiply(p, t, t), add(p, t, rounding)), 0, 1));
}

static void cut(program *p, const domain *in, const octave *layer, ground *g) {
    /* Stripes widen where the ground levels out, so that they do not spin around a summit. */
    const ref steepness2 = dot_product(p, g->slope, g->slope);
    const ref stripes = binary(p, MATH_DIVIDE, number(p, STRIPES),
                               unary(p, MATH_SQRT, affine(p, steepness2, 1, LEVEL)));
    ref rates[NOISE_MAX_INPUTS] = {REF_NONE, REF_NONE, REF_NONE};
    for (int a = 0; a < in->space_axes; a++) {
        const int b = (a + 1) % 3;
        const int c = (a + 2) % 3;
        const ref across = subtract(p, multiply(p, g->normal[b], g->slope[c]),
                                    multiply(p, g->normal[c], g->slope[b]));
        rates[a] = multiply(p, across, stripes);
    }
    const basis waves = {.kind = BASIS_WAVES, .axes = in->axes, .span = {2, 2, 2, 2}};
    const ref wave = recipe_read(p, in, &waves, layer, rates);
    if (program_failed(p))
        return;
    const ref boost = inverse_root(
        p, multiply_add(p, wave, wave, multiply_add(p, wave + 1, wave + 1, number(p, CANCELLED))));
    const ref sine = multiply(p, wave + 1, boost);
    g->height = mix(p, g->height, affine(p, multiply(p, wave, boost), GULLY_SHARE, 0), g->cutting);

    const ref side = unary(p, MATH_ABS, sine);
    const ref tilt = binary(p, MATH_DIVIDE, sine, affine(p, side, 1, SIDE_ONSET));
    const ref open = ease_out(p, clamp(p, affine(p, g->cutting, REOPENING, 0), 0, 1));
    const ref push = multiply(p, multiply(p, tilt, open), affine(p, g->branching, -SIDE_TILT, 0));
    for (int a = 0; a < in->space_axes; a++)
        g->slope[a] = multiply_add(p, rates[a], push, g->slope[a]);
    g->cutting = multiply(p, open, ease_in_out(p, side, g->rounding));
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
    ground g = {.normal = {REF_ZERO, REF_ZERO, REF_ONE}};
    g.rounding = node_value(call, "rounding");
    g.branching = node_value(call, "branching");
    g.height = clamp(p, node_value(call, "crest"), -1, 1);
    domain_ground_slope(p, &in, source, g.slope);
    const ref unit =
        binary(p, MATH_DIVIDE, REF_ONE, affine(p, unary(p, MATH_ABS, depth), frequencies[0], 1e-9));
    for (int a = 0; a < in.space_axes; a++) {
        g.slope[a] = multiply(p, g.slope[a], unit);
        if (in.space_axes == 3)
            g.normal[a] = domain_normal(p, &in, a);
    }
    const ref steepness = unary(p, MATH_SQRT, dot_product(p, g.slope, g.slope));
    g.cutting = ease_in_out(
        p, binary(p, MATH_DIVIDE, steepness, affine(p, node_value(call, "onset"), 1, 1e-9)),
        g.rounding);
    const ref rescale =
        binary(p, MATH_DIVIDE, number(p, MEMORY / r.fractal.lacunarity), r.fractal.gain);
    ref amplitude = REF_ONE;
    ref sum = REF_ZERO;
    for (int k = 0; k < count; k++) {
        const octave layer = recipe_octave(p, &r, &in, k, frequencies[k], 0);
        cut(p, &in, &layer, &g);
        sum = multiply_add(p, g.height, amplitude, sum);
        amplitude = multiply(p, amplitude, r.fractal.gain);
        for (int a = 0; a < in.space_axes; a++)
            g.slope[a] = multiply(p, g.slope[a], rescale);
    }
    return multiply_add(p, sum, depth, source);
}
