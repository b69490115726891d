/* Adding float arithmetic to a program: folding constants, and bounding every result.
 *
 * Every float operation carries a bound on the size of its result, worked out from the bounds of
 * its operands. Where a bound would pass ARITHMETIC_LIMIT, a clamp is added. The limit's square is
 * still a float, so no operation can overflow, and no program gives infinity or NaN. */
#include <math.h>

#include "base/assert.h"
#include "program/program.h"

/* Plain arithmetic keeps double precision, for frequencies; the rest is left to the kernels. */
static double fold(const program *p, const op *o, const double *x) {
    const math_kind kind = o->math;
    if (kind == MATH_ADD || kind == MATH_SUBTRACT)
        return kind == MATH_ADD ? x[0] + x[1] : x[0] - x[1];
    if (kind == MATH_MULTIPLY || kind == MATH_MULTIPLY_ADD)
        return x[0] * x[1] + x[2];
    if (kind == MATH_DIVIDE)
        return x[1] == 0 ? 0 : x[0] / x[1];
    float lanes[MATH_MAX_OPERANDS][NOISE_LANES];
    operand in[MATH_MAX_OPERANDS];
    for (int n = 0; n < MATH_MAX_OPERANDS; n++) {
        op_fill_lanes(program_op(p, o->in[n] == REF_NONE ? REF_ZERO : o->in[n]), lanes[n]);
        in[n] = (operand){lanes[n], 0};
    }
    float out[NOISE_LANES];
    SIMD_PICK(arithmetic_table)->math[kind](in, NOISE_LANES, out);
    return out[0];
}

static double bound_of(math_kind kind, const double *bound) {
    switch (kind) {
    case MATH_ADD:
    case MATH_SUBTRACT:
        return bound[0] + bound[1];
    case MATH_MULTIPLY:
    case MATH_MULTIPLY_ADD:
        return bound[0] * bound[1] + bound[2];
    case MATH_DIVIDE:
    case MATH_EXP2:
        return ARITHMETIC_LIMIT;
    case MATH_CLAMP:
        return fmax(bound[1], bound[2]);
    case MATH_SEGMENT:
    case MATH_SEGMENT_SLOPE:
        return bound[1] + bound[2];
    case MATH_SELECT:
        return fmax(bound[2], bound[3]);
    case MATH_SQRT:
        return sqrt(bound[0]);
    case MATH_FLOOR:
        return ceil(bound[0]);
    case MATH_SINE:
        return 1;
    case MATH_LOG2:
        return 100;
    case MATH_MIN:
    case MATH_MAX:
    case MATH_ABS:
        return fmax(bound[0], bound[1]);
    case MATH_COUNT:
        break;
    }
    UNREACHABLE();
}

ref math(program *p, math_kind kind, ref a, ref b, ref c, ref d) {
    op o = op_of(OP_MATH, SHAPE_UNIFORM, a, b);
    o.math = kind;
    o.in[2] = c;
    o.in[3] = d;
    double values[MATH_MAX_OPERANDS] = {0};
    double bounds[MATH_MAX_OPERANDS] = {0};
    bool constant = true;
    for (int n = 0; n < MATH_MAX_OPERANDS && o.in[n] != REF_NONE; n++) {
        const op *from = program_op(p, o.in[n]);
        /* What varies by column or row alone is spread before it becomes a float. */
        ASSERT(!from->coordinate && (from->shape == SHAPE_UNIFORM || from->shape == SHAPE_FULL));
        constant &= op_is_fixed(from);
        values[n] = from->number;
        const bool slope = from->slopes && o.in[n] % REF_PARTS > 0;
        bounds[n] = slope ? from->bound * from->number : from->bound;
        if (from->shape == SHAPE_FULL)
            o.shape = SHAPE_FULL;
    }
    if (constant)
        return number(p, fold(p, &o, values));
    if (kind == MATH_DIVIDE && (a == REF_ZERO || b == REF_ZERO))
        return REF_ZERO;
    if (kind == MATH_SELECT && is_number(p, a, &values[0]) && is_number(p, b, &values[1]))
        return values[0] < values[1] ? c : d;
    o.bound = bound_of(kind, bounds);
    const ref result = program_append(p, &o);
    /* Clamping what might pass the limit is what rules out infinity and NaN in every graph. */
    return o.bound > ARITHMETIC_LIMIT ? clamp(p, result, -ARITHMETIC_LIMIT, ARITHMETIC_LIMIT)
                                      : result;
}

ref add(program *p, ref a, ref b) {
    return a == REF_ZERO ? b : b == REF_ZERO ? a : binary(p, MATH_ADD, a, b);
}

ref subtract(program *p, ref a, ref b) {
    return b == REF_ZERO ? a : a == b ? REF_ZERO : binary(p, MATH_SUBTRACT, a, b);
}

ref multiply(program *p, ref a, ref b) {
    if (a == REF_ZERO || b == REF_ZERO)
        return REF_ZERO;
    return a == REF_ONE ? b : b == REF_ONE ? a : binary(p, MATH_MULTIPLY, a, b);
}

static bool is_zero_or_one(ref r) {
    return r == REF_ZERO || r == REF_ONE;
}

ref multiply_add(program *p, ref a, ref b, ref c) {
    if (is_zero_or_one(a) || is_zero_or_one(b) || c == REF_ZERO)
        return add(p, multiply(p, a, b), c);
    return math(p, MATH_MULTIPLY_ADD, a, b, c, REF_NONE);
}

ref affine(program *p, ref a, double factor, double offset) {
    const ref times = number(p, factor);
    return multiply_add(p, a, times, number(p, offset));
}

ref clamp(program *p, ref a, double low, double high) {
    const ref floor = number(p, low);
    return math(p, MATH_CLAMP, a, floor, number(p, high), REF_NONE);
}

ref select_less(program *p, ref a, ref b, ref then, ref otherwise) {
    return then == otherwise ? then : math(p, MATH_SELECT, a, b, then, otherwise);
}

ref mix(program *p, ref a, ref b, ref share_of_b) {
    return multiply_add(p, subtract(p, b, a), share_of_b, a);
}

ref dot_product(program *p, const ref a[3], const ref b[3]) {
    return multiply_add(p, a[2], b[2], multiply_add(p, a[1], b[1], multiply(p, a[0], b[0])));
}

ref add_cubic(program *p, math_kind kind, ref sum, ref x,
              const double coefficients[SEGMENT_COEFFICIENTS]) {
    op o = op_of(OP_COEFFICIENTS, SHAPE_UNIFORM, REF_NONE, REF_NONE);
    for (int n = 0; n < SEGMENT_COEFFICIENTS; n++) {
        o.coefficients[n] = (float)fmax(-ARITHMETIC_LIMIT, fmin(coefficients[n], ARITHMETIC_LIMIT));
        o.bound += n >= SEGMENT_TERMS ? fabs((double)o.coefficients[n]) : 0;
    }
    return math(p, kind, x, sum, program_append(p, &o), REF_NONE);
}

ref add_segment(program *p, ref sum, ref x, segment cubic) {
    const double scale = cubic.to == cubic.from ? 0 : 1 / (cubic.to - cubic.from);
    const double *terms = cubic.terms;
    return add_cubic(
        p, MATH_SEGMENT, sum, x,
        (double[]){scale, -cubic.from * scale, terms[0], terms[1], terms[2], terms[3]});
}

ref smooth_step(program *p, ref t) {
    return add_segment(p, REF_ZERO, t, (segment){0, 1, {0, 0, 3, -2}});
}
