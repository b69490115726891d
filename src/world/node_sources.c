/* The nodes that make values from positions. */
#include <math.h>

#include "base/assert.h"
#include "base/exact.h"
#include "noise/sphere.h"
#include "world/node_kinds.h"

static ref value_or(const node_call *call, const char *name, ref fallback) {
    return node_input_named(call, name) ? node_value(call, name) : fallback;
}

recipe node_recipe(const node_call *call, noise_type type) {
    param_value values[FIELD_PARAM_COUNT];
    for (int p = 0; p < FIELD_PARAM_COUNT; p++) {
        if (!field_param_is_of_noise(p))
            continue;
        const node_input *input = node_input_named(call, field_params[p].name);
        values[p] = param_default(&field_params[p]);
        if (input)
            values[p].keyword = input->keyword;
        if (input && input->row.scope & NODE_INPUT_UNIFORM && input->keyword < 0)
            values[p].number = node_number(call, input->row.name);
    }
    const node_input *warp_frequency = node_input_named(call, "warp_frequency");
    if (!warp_frequency || !warp_frequency->given)
        values[FIELD_WARP_FREQUENCY].number = values[FIELD_FREQUENCY].number;
    recipe r = recipe_of_values(call->p, type, values);
    r.fractal.gain = value_or(call, "gain", r.fractal.gain);
    r.fractal.weighted = value_or(call, "weighted", r.fractal.weighted);
    r.jitter = value_or(call, "jitter", r.jitter);
    r.warp = value_or(call, "warp", r.warp);
    /* Detail too fine for the spacing vanishes whole, and with it all that only it needs. */
    r.fractal.fewest = 0;
    if (r.fractal.automatic)
        r.fractal.octaves = (int)node_number(call, "max_octaves");
    return r;
}

domain node_seeded_domain(const node_call *call) {
    domain seeded = *call->in;
    const int64_t salt = (int64_t)node_number(call, "seed");
    if (salt != 0)
        seeded.seed = seed_derive(seeded.seed, (uint64_t)salt);
    return seeded;
}

ref build_noise(const node_call *call) {
    const recipe r = node_recipe(call, (noise_type)call->node->kind);
    const domain seeded = node_seeded_domain(call);
    return multiply(call->p, recipe_build(call->p, &r, &seeded), node_value(call, "amplitude"));
}

static ref build_source_octave(void *context, int index, double frequency) {
    const node_call *call = context;
    domain finer = *call->in;
    domain_magnify(&finer, frequency);
    if (index > 0)
        finer.seed = seed_derive(finer.seed, SALT_OCTAVE + (uint64_t)index);
    return node_value_in(call, "source", &finer);
}

ref build_fractal(const node_call *call) {
    const recipe r = node_recipe(call, TYPE_PERLIN);
    node_call context = *call;
    return fractal_build(call->p, &r.fractal, call->in, build_source_octave, &context);
}

ref build_constant(const node_call *call) {
    return node_value(call, "value");
}

/* The fraction of at[axis] * factor, as a float. */
static ref phase_along(const node_call *call, int axis, double factor) {
    program *p = call->p;
    return coordinate_float(
        p, coordinate_fraction(p, coordinate_scale(p, call->in->at[axis], factor)));
}

ref build_checkerboard(const node_call *call) {
    const double pairs = node_number(call, "frequency") / 2;
    const ref half = number(call->p, 0.5);
    ref sign = REF_ONE;
    for (int a = 0; a < call->in->axes; a++) {
        const ref phase = phase_along(call, a, domain_cells(call->in, a, pairs));
        sign = select_less(call->p, phase, half, sign, subtract(call->p, REF_ZERO, sign));
    }
    return sign;
}

ref build_gradient(const node_call *call) {
    program *p = call->p;
    const domain *in = call->in;
    ref sum = REF_ZERO;
    for (int n = 0; n < NOISE_MAX_AXES; n++) {
        const int a = domain_axis(in, n);
        const ref factor = node_value(call, domain_axis_names[n]);
        if (a >= in->axes || factor == REF_ZERO)
            continue;
        if (in->periodic[a])
            return program_fail(p, NT_BAD_VALUE, "a gradient along %s cannot repeat; leave out %s",
                                domain_axis_names[n], n < 2 ? "wrap" : "loop");
        sum = multiply_add(p, affine(p, coordinate_float(p, in->at[a]), in->scale[a], 0), factor,
                           sum);
    }
    return sum;
}

/* The distance node's point, in the units of at. */
static void locate_point(const node_call *call, double *point) {
    const domain *in = call->in;
    double given[NOISE_MAX_AXES];
    for (int n = 0; n < NOISE_MAX_AXES; n++) {
        const int a = domain_axis(in, n);
        given[n] = node_number(call, domain_axis_names[n]);
        if (a < in->axes && in->scale[a] > 0)
            point[a] = fmax(-POSITION_LIMIT, fmin(given[n] / in->scale[a], POSITION_LIMIT));
    }
    if (in->space_axes == 3) {
        const parallel circle = parallel_at(position_from_double(given[1]));
        point[0] = circle.radius * exact_cos_turns(given[0]);
        point[1] = circle.south;
        point[2] = circle.radius * exact_sin_turns(given[0]);
    }
}

/* Takes the distance along one more axis into a total. */
static ref add_axis(program *p, cell_metric metric, ref total, ref distance) {
    switch (metric) {
    case METRIC_EUCLIDEAN:
    case METRIC_EUCLIDEAN2:
        return multiply_add(p, distance, distance, total);
    case METRIC_MANHATTAN:
        return add(p, total, distance);
    case METRIC_CHEBYSHEV:
        return binary(p, MATH_MAX, total, distance);
    case METRIC_HYBRID:
        return add(p, multiply_add(p, distance, distance, total), distance);
    }
    UNREACHABLE();
}

ref build_distance(const node_call *call) {
    program *p = call->p;
    const domain *in = call->in;
    const cell_metric metric = (cell_metric)node_keyword(call, "metric");
    double point[NOISE_MAX_AXES] = {0};
    locate_point(call, point);
    ref total = REF_ZERO;
    for (int a = 0; a < in->axes; a++) {
        const position half = in->periodic[a] ? POSITION_ONE / 2 : 0;
        ref offset = coordinate_shift(p, in->at[a], half - position_from_double(point[a]));
        if (in->periodic[a])
            offset = coordinate_shift(p, coordinate_fraction(p, offset), -half);
        const ref d = unary(p, MATH_ABS, affine(p, coordinate_float(p, offset), in->scale[a], 0));
        total = add_axis(p, metric, total, d);
    }
    return metric == METRIC_EUCLIDEAN ? unary(p, MATH_SQRT, total) : total;
}

ref build_latitude(const node_call *call) {
    program *p = call->p;
    if (call->in->space_axes == 3)
        return unary(p, MATH_ABS, domain_normal(p, call->in, 1));
    return unary(p, MATH_ABS, unary(p, MATH_SINE, affine(p, phase_along(call, 1, 1), 0.5, 0.25)));
}

ref build_slope(const node_call *call) {
    ref slope[3];
    domain_ground_slope(call->p, call->in, node_value(call, "source"), slope);
    return unary(call->p, MATH_SQRT, dot_product(call->p, slope, slope));
}
