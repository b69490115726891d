/* Operations as text, for people. */
#include "program/listing.h"

#include "base/assert.h"

enum { DIGITS = 6 };

static const char *math_name(math_kind kind) {
    switch (kind) {
    case MATH_ADD:
        return "add";
    case MATH_SUBTRACT:
        return "subtract";
    case MATH_MULTIPLY:
        return "multiply";
    case MATH_MULTIPLY_ADD:
        return "multiply-add";
    case MATH_DIVIDE:
        return "divide";
    case MATH_MIN:
        return "min";
    case MATH_MAX:
        return "max";
    case MATH_CLAMP:
        return "clamp";
    case MATH_SELECT:
        return "select";
    case MATH_SEGMENT:
        return "segment";
    case MATH_SEGMENT_SLOPE:
        return "segment-slope";
    case MATH_ABS:
        return "abs";
    case MATH_SQRT:
        return "sqrt";
    case MATH_FLOOR:
        return "floor";
    case MATH_SINE:
        return "sine";
    case MATH_EXP2:
        return "exp2";
    case MATH_LOG2:
        return "log2";
    case MATH_COUNT:
        break;
    }
    UNREACHABLE();
}

static const char *basis_name(basis_kind kind) {
    switch (kind) {
    case BASIS_GRADIENT:
        return "gradient";
    case BASIS_SIX:
        return "six";
    case BASIS_CLASSIC:
        return "classic";
    case BASIS_NOISEJS:
        return "noisejs";
    case BASIS_VALUE:
        return "value";
    case BASIS_CUBIC:
        return "cubic";
    case BASIS_WHITE:
        return "white";
    case BASIS_RADIAL:
        return "radial";
    case BASIS_CELLULAR:
        return "cellular";
    case BASIS_GULLIES:
        return "gullies";
    }
    UNREACHABLE();
}

static const char *op_name(const op *o) {
    switch (o->kind) {
    case OP_CONSTANT:
        return "constant";
    case OP_COEFFICIENTS:
        return "coefficients";
    case OP_MATH:
        return math_name(o->math);
    case OP_NOISE:
        return "noise";
    case OP_FLOAT:
        return "float";
    case OP_DRAINAGE:
        return "drainage";
    case OP_SPREAD:
        return "spread";
    case OP_INPUT:
        return "input";
    case OP_ORIGIN:
        return "origin";
    case OP_SHIFT:
        return "shift";
    case OP_SCALE:
        return "scale";
    case OP_SUM:
        return "sum";
    case OP_DIFFERENCE:
        return "difference";
    case OP_DISPLACE:
        return "displace";
    case OP_WHOLE:
        return "whole";
    case OP_FRACTION:
        return "fraction";
    }
    UNREACHABLE();
}

static void write_number(const char *before, double value, buffer *out) {
    char text[NUMBER_TEXT_SIZE];
    buffer_printf(out, "%s%s", before, number_format_rounded(value, DIGITS, text));
}

static void write_operand(const program *p, ref r, buffer *out) {
    const op *from = program_op(p, r);
    if (from->kind == OP_CONSTANT) {
        write_number(" ", from->number, out);
    } else if (from->kind == OP_COEFFICIENTS) {
        for (int n = 0; n < SEGMENT_COEFFICIENTS; n++)
            write_number(n ? " " : " [", from->coefficients[n], out);
        buffer_puts(out, "]");
    } else {
        buffer_printf(out, " r%d", r / REF_PARTS);
        if (r % REF_PARTS)
            buffer_printf(out, ".%d", r % REF_PARTS);
    }
}

void listing_write_op(const program *p, int index, buffer *out) {
    const op *o = program_op(p, index * REF_PARTS);
    buffer_puts(out, op_name(o));
    for (int n = 0; n < OP_MAX_INPUTS; n++)
        if (o->in[n] != REF_NONE)
            write_operand(p, o->in[n], out);
    if (o->kind == OP_SCALE || o->kind == OP_DISPLACE)
        write_number(" times ", o->number, out);
    if (o->kind == OP_SHIFT)
        write_number(" ", position_to_double(o->amount), out);
    if (o->kind == OP_DRAINAGE)
        buffer_printf(out, " (%s%s)", ground_output_names[o->tap.output],
                      o->tap.east || o->tap.south ? ", a step aside" : "");
    if (o->kind == OP_NOISE)
        buffer_printf(out, " (%s, %d lattice%s, %s%s)", basis_name(o->noise->basis.kind),
                      o->noise->octave_count, o->noise->octave_count == 1 ? "" : "s",
                      op_on_grid(p, o) ? "grid" : "points", o->slopes ? ", with slopes" : "");
}
