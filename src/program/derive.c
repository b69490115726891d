/* Differentiating a program by the chain rule, into more operations of the same program.
 *
 * The caller says how fast some coordinates change. A walk back from the value marks the results
 * that it depends on. A walk forward then gives each of those its rate of change, as new operations
 * on the rates of its inputs: the rate of a * b is a' * b + a * b', and so on. This is forward-mode
 * automatic differentiation. A rate of zero folds away, so what does not depend on the coordinates
 * costs nothing. Noise kernels give their own slopes; where they cannot, a central difference
 * stands in. The rates are ordinary operations, so they can be differentiated in turn. */
#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "base/exact.h"
#include "program/program.h"

#define LN2 0.6931471805599453
/* Half the step of a central difference, in cells: it balances truncation against rounding. */
#define HALF_STEP 0x1p-8

/* Each derivative goes over the whole program, even if it adds nothing. This bounds the time that
 * compiling takes, at several times what the costliest noise type needs. */
enum { MAX_DERIVE_STEPS = 8 << 20 };

typedef struct {
    ref rate[NOISE_MAX_OUTPUTS];
    unsigned needed; /* a bit for each output */
    bool given;
} derivative;

/* The slope of a segment's cubic. The derivatives along all axes share it, so it is kept. */
static ref segment_slope(program *p, const op *o, ref result) {
    if (o->sloped != REF_NONE)
        return o->sloped;
    const float *coefficients = program_op(p, o->in[2])->coefficients;
    double derived[SEGMENT_COEFFICIENTS] = {coefficients[SEGMENT_SCALE],
                                            coefficients[SEGMENT_OFFSET]};
    for (int power = 1; power < 4; power++)
        derived[SEGMENT_TERMS + power - 1] =
            (double)coefficients[SEGMENT_TERMS + power] * coefficients[SEGMENT_SCALE] * power;
    const ref slope = add_cubic(p, MATH_SEGMENT_SLOPE, REF_ZERO, o->in[0], derived);
    return p->ops[result / REF_PARTS].sloped = slope;
}

static ref derive_math(program *p, const op *o, ref result, const ref *d) {
    const ref a = o->in[0];
    const ref b = o->in[1];
    switch (o->math) {
    case MATH_ADD:
        return add(p, d[0], d[1]);
    case MATH_SUBTRACT:
        return subtract(p, d[0], d[1]);
    case MATH_MULTIPLY:
    case MATH_MULTIPLY_ADD:
        return multiply_add(p, d[0], b, multiply_add(p, a, d[1], d[2]));
    case MATH_DIVIDE:
        return binary(p, MATH_DIVIDE, subtract(p, d[0], multiply(p, result, d[1])), b);
    case MATH_MIN:
        return select_less(p, a, b, d[0], d[1]);
    case MATH_MAX:
        return select_less(p, b, a, d[0], d[1]);
    case MATH_CLAMP:
        return select_less(p, result, o->in[2], select_less(p, b, a, d[0], d[1]), d[2]);
    case MATH_SELECT:
        return select_less(p, a, b, d[2], d[3]);
    case MATH_SEGMENT:
    case MATH_SEGMENT_SLOPE:
        return multiply_add(p, segment_slope(p, o, result), d[0], d[1]);
    case MATH_ABS:
        return select_less(p, a, REF_ZERO, subtract(p, REF_ZERO, d[0]), d[0]);
    case MATH_SQRT:
        return binary(p, MATH_DIVIDE, d[0], add(p, result, result));
    case MATH_SINE:
        return multiply(p, unary(p, MATH_SINE, affine(p, a, 1, 0.25)),
                        affine(p, d[0], EXACT_TAU, 0));
    case MATH_EXP2:
        return multiply(p, result, affine(p, d[0], LN2, 0));
    case MATH_LOG2:
        return binary(p, MATH_DIVIDE, d[0], affine(p, a, LN2, 0));
    case MATH_FLOOR:
        return REF_ZERO;
    case MATH_COUNT:
        break;
    }
    UNREACHABLE();
}

/* Adds to rates what kernels have no formula for: second derivatives, gullies, and the effect of a
 * jitter that varies. Each octave is read a little ahead and a little behind. */
static void add_differences(program *p, const op *o, const ref *d, unsigned outputs, ref *rates) {
    for (int k = 0; k < o->noise->octave_count; k++) {
        noise_source *single = program_source(p, &o->noise->basis, 1);
        if (!single)
            return;
        single->octaves[0] = o->noise->octaves[k];
        const double half_step = HALF_STEP / single->octaves[0].frequency[0];
        ref sides[2];
        for (int side = 0; side < 2; side++) {
            const double step = side ? half_step : -half_step;
            ref in[OP_MAX_INPUTS];
            for (int n = 0; n < OP_MAX_INPUTS; n++) {
                if (o->in[n] == REF_NONE)
                    in[n] = REF_NONE;
                else if (n < NOISE_MAX_AXES)
                    in[n] = coordinate_displace(p, o->in[n], d[n], step);
                else
                    in[n] = multiply_add(p, d[n], number(p, step), o->in[n]);
            }
            sides[side] = program_noise(p, single, in, o->slopes && outputs > 1);
        }
        for (int n = 0; n < NOISE_MAX_OUTPUTS; n++)
            if (outputs >> n & 1)
                rates[n] = multiply_add(p, subtract(p, sides[1] + n, sides[0] + n),
                                        number(p, 0.5 / half_step), rates[n]);
    }
}

static void derive_noise(program *p, const op *o, ref result, const ref *d, derivative *out) {
    const basis *kind = &o->noise->basis;
    if (kind->kind == BASIS_WHITE ||
        (kind->kind == BASIS_CELLULAR && !query_is_distance(kind->query)))
        return;
    unsigned by_difference = out->needed;
    if ((out->needed & 1) && kind->kind != BASIS_GULLIES && d[NOISE_MAX_AXES] == REF_ZERO) {
        const ref sloped = program_with_slopes(p, result);
        for (int a = 0; a < kind->axes; a++)
            out->rate[0] = multiply_add(p, sloped + 1 + a, d[a], out->rate[0]);
        by_difference &= ~1U;
    }
    if (by_difference)
        add_differences(p, o, d, by_difference, out->rate);
}

/* d has the rate of each input. */
static ref derive_result(program *p, const op *o, ref result, const ref *d, derivative *out) {
    switch (o->kind) {
    case OP_NOISE:
        derive_noise(p, o, result, d, out);
        return out->rate[0];
    case OP_MATH:
        return derive_math(p, o, result, d);
    case OP_DRAINAGE:
        return program_drainage_rate(p, o, d);
    case OP_SCALE:
        return affine(p, d[0], o->number, 0);
    case OP_DISPLACE:
        return multiply_add(p, d[1], number(p, o->number), d[0]);
    case OP_SUM:
        return add(p, d[0], d[1]);
    case OP_DIFFERENCE:
        return subtract(p, d[0], d[1]);
    case OP_FLOAT:
    case OP_SPREAD:
    case OP_SHIFT:
    case OP_FRACTION:
        return d[0];
    case OP_CONSTANT:
    case OP_COEFFICIENTS:
    case OP_INPUT:
    case OP_ORIGIN:
    case OP_WHOLE:
        return REF_ZERO;
    }
    UNREACHABLE();
}

static void derive_op(program *p, int index, derivative *all) {
    const op o = p->ops[index];
    ref d[OP_MAX_INPUTS];
    bool changes = false;
    for (int n = 0; n < OP_MAX_INPUTS; n++) {
        d[n] = o.in[n] == REF_NONE ? REF_ZERO : all[o.in[n] / REF_PARTS].rate[o.in[n] % REF_PARTS];
        changes |= d[n] != REF_ZERO;
    }
    if (changes)
        all[index].rate[0] = derive_result(p, &o, index * REF_PARTS, d, &all[index]);
}

ref program_derive(program *p, ref value, int count, const ref *coordinates, const ref *rates) {
    if (program_failed(p) || program_op(p, value)->kind == OP_CONSTANT)
        return REF_ZERO;
    p->derive_steps += p->count;
    if (p->derive_steps > MAX_DERIVE_STEPS)
        return program_fail(p, NT_OVER_LIMIT, "the field is too costly: it takes too many slopes");
    derivative *all = calloc((size_t)p->count, sizeof *all); /* every rate starts as REF_ZERO */
    if (!all)
        return program_fail(p, NT_NO_MEMORY, "out of memory");
    for (int n = 0; n < count; n++)
        all[coordinates[n] / REF_PARTS] = (derivative){.rate = {rates[n]}, .given = true};
    const int last = value / REF_PARTS;
    all[last].needed = 1U << value % REF_PARTS;
    for (int i = last; i >= 0; i--) {
        for (int n = 0; all[i].needed && !all[i].given && n < OP_MAX_INPUTS; n++) {
            const ref in = p->ops[i].in[n];
            if (in != REF_NONE)
                all[in / REF_PARTS].needed |= 1U << in % REF_PARTS;
        }
    }
    for (int i = 0; i <= last && !program_failed(p); i++)
        if (all[i].needed && !all[i].given)
            derive_op(p, i, all);
    const ref result = all[last].rate[value % REF_PARTS];
    free(all);
    return result;
}
