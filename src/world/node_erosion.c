/* The erosion node.
 *
 * It takes the slope of its source by differentiating it, and hands that to the first octave of the
 * gully kernel (noise/gullies.simd.c). Each octave gives a height, and the slope and the strength
 * of cutting for the next. The heights are summed as in any fractal, and added to the source. */
#include "world/node_kinds.h"

/* How much more a coarse slope counts than the next finer one; it keeps rills running downhill. */
#define MEMORY 1.3

/* 0 on level ground, and rising without a crease to 1 where steepness passes onset. */
static ref first_cutting(program *p, const ref *slope, ref onset, ref rounding) {
    const ref steepness = unary(p, MATH_SQRT, dot_product(p, slope, slope));
    const ref share = clamp(p, binary(p, MATH_DIVIDE, steepness, affine(p, onset, 1, 1e-9)), 0, 8);
    const ref blunt = binary(p, MATH_DIVIDE, multiply(p, share, share), add(p, share, rounding));
    return add_segment(p, REF_ZERO, blunt, (segment){0, 1, {0, 2, -1, 0}});
}

static void describe_ground(const node_call *call, const fractal *octaves, ref source, ref depth,
                            ref *ground) {
    program *p = call->p;
    ref slope[3];
    domain_ground_slope(p, call->in, source, slope);
    const ref gully_slope = affine(p, unary(p, MATH_ABS, depth), octaves->frequency, 1e-9);
    const ref unit = clamp(p, binary(p, MATH_DIVIDE, REF_ONE, gully_slope), 0, 1e9);
    const bool sphere = call->in->space_axes == 3;
    for (int a = 0; a < 3; a++) {
        slope[a] = multiply(p, slope[a], unit);
        ground[GULLY_SLOPE + a] = a < call->in->space_axes ? slope[a] : REF_NONE;
        ground[GULLY_NORMAL + a] = sphere ? domain_normal(p, call->in, a) : REF_NONE;
    }
    ground[GULLY_HEIGHT] = clamp(p, node_value(call, "crest"), -1, 1);
    ground[GULLY_ROUNDING] = node_value(call, "rounding");
    ground[GULLY_BRANCHING] = node_value(call, "branching");
    ground[GULLY_CUTTING] =
        first_cutting(p, slope, node_value(call, "onset"), ground[GULLY_ROUNDING]);
    ground[GULLY_RESCALE] =
        binary(p, MATH_DIVIDE, number(p, MEMORY / octaves->lacunarity), octaves->gain);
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
    ref ground[GULLY_INPUTS];
    describe_ground(call, &r.fractal, source, depth, ground);
    const basis gullies = {.kind = BASIS_GULLIES, .axes = in.axes, .span = {2, 2, 2, 2}};
    ref amplitude = REF_ONE;
    ref sum = REF_ZERO;
    for (int k = 0; k < count; k++) {
        const octave layer = recipe_octave(p, &r, &in, k, frequencies[k], 0);
        const ref cut = recipe_read(p, &in, &gullies, &layer, ground, GULLY_INPUTS);
        if (program_failed(p))
            return REF_ZERO;
        for (int n = 0; n < GULLY_SLOPE + in.space_axes; n++)
            ground[n] = cut + n;
        sum = multiply_add(p, ground[GULLY_HEIGHT], amplitude, sum);
        amplitude = multiply(p, amplitude, r.fractal.gain);
    }
    return multiply_add(p, sum, depth, source);
}
