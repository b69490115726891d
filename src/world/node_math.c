/* The nodes that make values from other values. */
#include <math.h>

#include "base/text.h"
#include "world/node_kinds.h"

typedef struct {
    ref a, b;
} operands;

static operands operands_of(const node_call *call) {
    const ref a = node_value(call, "a");
    return (operands){a, node_value(call, "b")};
}

ref build_add(const node_call *call) {
    const operands in = operands_of(call);
    return add(call->p, in.a, in.b);
}

ref build_subtract(const node_call *call) {
    const operands in = operands_of(call);
    return subtract(call->p, in.a, in.b);
}

ref build_multiply(const node_call *call) {
    const operands in = operands_of(call);
    return multiply(call->p, in.a, in.b);
}

ref build_multiply_add(const node_call *call) {
    const operands in = operands_of(call);
    return multiply_add(call->p, in.a, in.b, node_value(call, "c"));
}

static ref build_binary(const node_call *call, math_kind kind) {
    const operands in = operands_of(call);
    return binary(call->p, kind, in.a, in.b);
}

ref build_divide(const node_call *call) {
    return build_binary(call, MATH_DIVIDE);
}

ref build_min(const node_call *call) {
    return build_binary(call, MATH_MIN);
}

ref build_max(const node_call *call) {
    return build_binary(call, MATH_MAX);
}

ref build_modulus(const node_call *call) {
    program *p = call->p;
    const operands in = operands_of(call);
    return subtract(p, in.a,
                    multiply(p, in.b, unary(p, MATH_FLOOR, binary(p, MATH_DIVIDE, in.a, in.b))));
}

/* A division by a constant becomes a multiplication, which is several times faster. */
static ref over(program *p, ref a, ref b) {
    double constant = 0;
    return is_number(p, b, &constant) ? multiply(p, a, binary(p, MATH_DIVIDE, REF_ONE, b))
                                      : binary(p, MATH_DIVIDE, a, b);
}

/* sum + weight times what rounds the corner of |gap| over a reach: a cubic, so that shading shows
 * no edge either. */
static ref add_rounding(program *p, ref sum, ref gap, ref reach, double weight) {
    double constant = 0;
    if (is_number(p, reach, &constant))
        return constant == 0
                   ? sum
                   : add_segment(p, sum, gap,
                                 (segment){constant, 0, {0, 0, 0, weight * constant / 3}});
    const ref near = binary(p, MATH_DIVIDE, subtract(p, reach, gap), reach);
    return multiply_add(p, add_segment(p, REF_ZERO, near, (segment){0, 1, {0, 0, 0, weight / 3}}),
                        reach, sum);
}

static ref build_smooth(const node_call *call, math_kind kind) {
    program *p = call->p;
    const operands in = operands_of(call);
    const ref gap = unary(p, MATH_ABS, subtract(p, in.a, in.b));
    return add_rounding(p, binary(p, kind, in.a, in.b), gap, node_value(call, "smoothness"),
                        kind == MATH_MIN ? -0.5 : 0.5);
}

ref build_smooth_min(const node_call *call) {
    return build_smooth(call, MATH_MIN);
}

ref build_smooth_max(const node_call *call) {
    return build_smooth(call, MATH_MAX);
}

ref build_abs(const node_call *call) {
    const ref size = unary(call->p, MATH_ABS, node_value(call, "source"));
    return add_rounding(call->p, size, size, node_value(call, "smoothness"), 1);
}

static ref with_sign_of(program *p, ref source, ref size) {
    return select_less(p, source, REF_ZERO, subtract(p, REF_ZERO, size), size);
}

ref build_sqrt(const node_call *call) {
    const ref source = node_value(call, "source");
    return with_sign_of(call->p, source,
                        unary(call->p, MATH_SQRT, unary(call->p, MATH_ABS, source)));
}

ref build_power(const node_call *call) {
    program *p = call->p;
    const ref source = node_value(call, "source");
    const ref exponent = node_value(call, "exponent");
    double constant = 0;
    const bool whole = is_number(p, exponent, &constant) && constant == floor(constant);
    if (whole && constant >= 0 && constant <= 16) {
        ref product = REF_ONE;
        for (int n = 0; n < (int)constant; n++)
            product = multiply(p, product, source);
        return product;
    }
    const ref size = unary(p, MATH_ABS, source);
    ref power = unary(p, MATH_EXP2, multiply(p, unary(p, MATH_LOG2, size), exponent));
    power = select_less(p, REF_ZERO, size, power, REF_ZERO);
    return whole && fmod(constant, 2) == 0 ? power : with_sign_of(p, source, power);
}

/* 0 at low and 1 at high. */
static ref progress(program *p, ref value, ref low, ref high) {
    return over(p, subtract(p, value, low), subtract(p, high, low));
}

/* From a to b as control goes from low to high. With constant ends it is one operation. */
static ref blend(program *p, ref control, ref low, ref high, ref a, ref b, easing ease) {
    segment cubic = {0, 1, {0}};
    double first = 0;
    double last = 1;
    const bool fixed_values = is_number(p, a, &first) && is_number(p, b, &last);
    if (!fixed_values) {
        first = 0;
        last = 1;
    }
    if (!is_number(p, low, &cubic.from) || !is_number(p, high, &cubic.to)) {
        control = progress(p, control, low, high);
        cubic = (segment){0, 1, {0}};
    }
    const double rise = last - first;
    const double scale = cubic.to == cubic.from ? 0 : rise / (cubic.to - cubic.from);
    cubic.terms[0] = first;
    cubic.terms[1] = ease == EASE_SMOOTH ? 0 : rise;
    cubic.terms[2] = ease == EASE_SMOOTH ? 3 * rise : 0;
    cubic.terms[3] = ease == EASE_SMOOTH ? -2 * rise : 0;
    const ref value = ease == EASE_NONE ? affine(p, control, scale, first - cubic.from * scale)
                                        : add_segment(p, REF_ZERO, control, cubic);
    return fixed_values ? value : mix(p, a, b, value);
}

ref build_fade(const node_call *call) {
    const operands in = operands_of(call);
    const ref control = node_value(call, "control");
    const ref low = node_value(call, "low");
    const ref high = node_value(call, "high");
    const bool smooth = node_keyword(call, "ease") == FADING_SMOOTH;
    return blend(call->p, control, low, high, in.a, in.b, smooth ? EASE_SMOOTH : EASE_CLAMP);
}

ref build_select(const node_call *call) {
    program *p = call->p;
    const operands in = operands_of(call);
    const ref control = node_value(call, "control");
    const ref threshold = node_value(call, "threshold");
    const ref falloff = node_value(call, "falloff");
    const ref hard = select_less(p, control, threshold, in.a, in.b);
    if (falloff == REF_ZERO)
        return hard;
    const ref share = affine(p, over(p, subtract(p, control, threshold), falloff), 0.5, 0.5);
    return select_less(p, REF_ZERO, falloff, mix(p, in.a, in.b, smooth_step(p, share)), hard);
}

ref build_clamp(const node_call *call) {
    const ref source = node_value(call, "source");
    const ref low = node_value(call, "min");
    return math(call->p, MATH_CLAMP, source, low, node_value(call, "max"), REF_NONE);
}

ref build_remap(const node_call *call) {
    static const char *const names[] = {"source", "from_min", "from_max", "to_min", "to_max"};
    ref in[COUNT_OF(names)];
    for (size_t n = 0; n < COUNT_OF(names); n++)
        in[n] = node_value(call, names[n]);
    return blend(call->p, in[0], in[1], in[2], in[3], in[4], (easing)node_keyword(call, "ease"));
}

/* The harmonic mean of the slopes on either side, which keeps the spline monotonic between points
 * (Fritsch and Butland). It is level at the ends, and so has no crease there. */
static double tangent_at(const world_node *node, int i) {
    if (i == 0 || i == node->curve_count - 1)
        return 0;
    double(*at)[2] = node->curve + i;
    const double before = (at[0][1] - at[-1][1]) / (at[0][0] - at[-1][0]);
    const double after = (at[1][1] - at[0][1]) / (at[1][0] - at[0][0]);
    return before * after > 0 ? 2 * before * after / (before + after) : 0;
}

/* The sum of the rises of all segments, each as far as the source has gone along it. */
ref build_curve(const node_call *call) {
    program *p = call->p;
    const world_node *node = call->node;
    const ref source = node_value(call, "source");
    ref sum = number(p, node->curve[0][1]);
    for (int i = 0; i + 1 < node->curve_count; i++) {
        const double run = node->curve[i + 1][0] - node->curve[i][0];
        const double rise = node->curve[i + 1][1] - node->curve[i][1];
        const double start = tangent_at(node, i) * run;
        const double end = tangent_at(node, i + 1) * run;
        sum =
            add_segment(p, sum, source,
                        (segment){node->curve[i][0],
                                  node->curve[i + 1][0],
                                  {0, start, 3 * rise - 2 * start - end, start + end - 2 * rise}});
    }
    return sum;
}

ref build_terrace(const node_call *call) {
    program *p = call->p;
    const ref source = node_value(call, "source");
    const ref steps = node_value(call, "steps");
    const ref smoothness = node_value(call, "smoothness");
    const ref scaled = multiply(p, source, steps);
    const ref step = unary(p, MATH_FLOOR, scaled);
    /* Each step is level at first, and climbs to the next over its last part. */
    const ref climbed = smooth_step(
        p, progress(p, subtract(p, scaled, step), subtract(p, REF_ONE, smoothness), REF_ONE));
    return over(p, add(p, step, climbed), steps);
}

ref build_pingpong(const node_call *call) {
    program *p = call->p;
    const ref source = node_value(call, "source");
    const ref scaled = multiply(p, source, node_value(call, "strength"));
    return affine(p, fractal_fold(p, affine(p, scaled, 0.5, 0.5)), 2, -1);
}
