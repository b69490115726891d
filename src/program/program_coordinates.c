/* Adding operations on exact coordinates to a program. */
#include <math.h>

#include "base/assert.h"
#include "program/program.h"

ref coordinate_input(program *p, shape varies) {
    const op o = op_of(OP_INPUT, varies, REF_NONE, REF_NONE);
    return program_append(p, &o);
}

ref coordinate_zero(program *p) {
    const op o = op_of(OP_ORIGIN, SHAPE_UNIFORM, REF_NONE, REF_NONE);
    return program_append(p, &o);
}

static ref append_like(program *p, op_kind kind, ref at, ref other, double factor,
                       position amount) {
    ASSERT(program_failed(p) || program_op(p, at)->coordinate);
    op o = op_of(kind, program_op(p, at)->shape, at, other);
    o.number = factor;
    o.amount = amount;
    return program_append(p, &o);
}

ref coordinate_shift(program *p, ref at, position amount) {
    return amount == 0 ? at : append_like(p, OP_SHIFT, at, REF_NONE, 0, amount);
}

ref coordinate_scale(program *p, ref at, double factor) {
    ASSERT(factor >= 0);
    return factor == 1 ? at : append_like(p, OP_SCALE, at, REF_NONE, factor, 0);
}

ref coordinate_add_scaled(program *p, ref at, ref other, double factor) {
    if (factor == 0)
        return at;
    other = coordinate_scale(p, other, fabs(factor));
    if (program_op(p, at)->shape != program_op(p, other)->shape) {
        at = program_spread(p, at);
        other = program_spread(p, other);
    }
    return append_like(p, factor < 0 ? OP_DIFFERENCE : OP_SUM, at, other, 0, 0);
}

ref coordinate_displace(program *p, ref at, ref amount, double factor) {
    double constant = 0;
    if (is_number(p, amount, &constant) || factor == 0)
        return coordinate_shift(
            p, at,
            position_from_double(fmax(-POSITION_LIMIT, fmin(constant * factor, POSITION_LIMIT))));
    if (program_op(p, at)->shape != program_op(p, amount)->shape) {
        at = program_spread(p, at);
        amount = program_spread(p, amount);
    }
    return append_like(p, OP_DISPLACE, at, amount,
                       fmax(-ARITHMETIC_LIMIT, fmin(factor, ARITHMETIC_LIMIT)), 0);
}

ref coordinate_whole(program *p, ref at) {
    return append_like(p, OP_WHOLE, at, REF_NONE, 0, 0);
}

ref coordinate_fraction(program *p, ref at) {
    return append_like(p, OP_FRACTION, at, REF_NONE, 0, 0);
}

ref coordinate_float(program *p, ref at) {
    const op *from = program_op(p, at);
    op o = op_of(OP_FLOAT, from->shape, at, REF_NONE);
    o.bound = from->kind == OP_FRACTION ? 1 : 0x1p63;
    ref result = program_append(p, &o);
    if (o.shape != SHAPE_UNIFORM)
        result = program_spread(p, result);
    return o.bound > 1 ? clamp(p, result, -ARITHMETIC_LIMIT, ARITHMETIC_LIMIT) : result;
}
