/* Building the list of operations. */
#include "field/program.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"

enum { FIRST_CAPACITY = 16, PROGRAM_MAX_OCTAVES = 16384 };

/* A source follows each of these in memory. */
struct owned_source {
    _Alignas(noise_source) struct owned_source *next;
    size_t octaves_so_far;
};

static op op_of(op_kind kind, shape varies, ref a, ref b) {
    op o = {.kind = kind,
            .shape = varies,
            .exact = kind >= OP_INPUT,
            .in = {a, b},
            .spread = REF_NONE,
            .sloped = REF_NONE};
    for (int n = 2; n < OP_MAX_INPUTS; n++)
        o.in[n] = REF_NONE;
    return o;
}

static ref refuse_size(program *p) {
    return program_fail(p, NT_OVER_LIMIT,
                        "the field is too costly: it takes more than %d operations or octaves",
                        PROGRAM_MAX_OPS);
}

static ref append(program *p, const op *o) {
    if (program_failed(p))
        return REF_ZERO;
    if (p->count == PROGRAM_MAX_OPS)
        return refuse_size(p);
    if (p->count == p->capacity) {
        const int capacity = p->capacity ? p->capacity * 4 : FIRST_CAPACITY;
        op *ops = realloc(p->ops, (size_t)capacity * sizeof *ops);
        if (!ops)
            return program_fail(p, NT_NO_MEMORY, "out of memory");
        p->ops = ops;
        p->capacity = capacity;
    }
    p->ops[p->count] = *o;
    return p->count++ * REF_PARTS;
}

static ref append_number(program *p, double value) {
    op o = op_of(OP_CONSTANT, SHAPE_UNIFORM, REF_NONE, REF_NONE);
    o.number = fmax(-ARITHMETIC_LIMIT, fmin(value, ARITHMETIC_LIMIT));
    o.bound = fabs(o.number);
    return append(p, &o);
}

void program_init(program *p) {
    p->ops = NULL;
    p->count = p->capacity = p->derive_steps = 0;
    p->sources = NULL;
    p->source_bytes = 0;
    p->error.status = NT_OK;
    append_number(p, 0);
    append_number(p, 1);
}

void program_free(program *p) {
    free(p->ops);
    while (p->sources) {
        struct owned_source *next = p->sources->next;
        free(p->sources);
        p->sources = next;
    }
}

ref program_fail(program *p, nt_status status, const char *format, ...) {
    if (program_failed(p))
        return REF_ZERO;
    char message[sizeof p->error.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    error_set(&p->error, status, "%s", message);
    return REF_ZERO;
}

const op *program_op(const program *p, ref r) {
    static const op zero = {.kind = OP_CONSTANT};
    return program_failed(p) ? &zero : &p->ops[r / REF_PARTS];
}

int op_outputs(const op *o) {
    return o->exact ? WIDE_LIMBS : o->kind == OP_NOISE ? source_outputs(o->noise, o->slopes) : 1;
}

void op_fill_lanes(const op *o, float lanes[NOISE_LANES]) {
    for (int lane = 0; lane < NOISE_LANES; lane++)
        lanes[lane] =
            o->kind == OP_FIGURES && lane < SEGMENT_FIGURES ? o->figures[lane] : (float)o->number;
}

bool op_on_grid(const program *p, const op *o) {
    return o->kind == OP_NOISE && program_op(p, o->in[0])->shape == SHAPE_COLUMNS;
}

ref number(program *p, double value) {
    return value == 0 ? REF_ZERO : value == 1 ? REF_ONE : append_number(p, value);
}

bool is_number(const program *p, ref r, double *value) {
    const op *o = program_op(p, r);
    if (o->kind == OP_CONSTANT)
        *value = o->number;
    return o->kind == OP_CONSTANT;
}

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
    default:
        return fmax(bound[0], bound[1]);
    }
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
    const ref result = append(p, &o);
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

ref multiply_add(program *p, ref a, ref b, ref c) {
    if (a <= REF_ONE || b <= REF_ONE || c == REF_ZERO)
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

ref add_figures(program *p, math_kind kind, ref sum, ref x, const double figures[SEGMENT_FIGURES]) {
    op o = op_of(OP_FIGURES, SHAPE_UNIFORM, REF_NONE, REF_NONE);
    for (int n = 0; n < SEGMENT_FIGURES; n++) {
        o.figures[n] = (float)fmax(-ARITHMETIC_LIMIT, fmin(figures[n], ARITHMETIC_LIMIT));
        o.bound += n >= SEGMENT_TERMS ? fabs((double)o.figures[n]) : 0;
    }
    return math(p, kind, x, sum, append(p, &o), REF_NONE);
}

ref add_segment(program *p, ref sum, ref x, segment cubic) {
    const double scale = cubic.to == cubic.from ? 0 : 1 / (cubic.to - cubic.from);
    const double *terms = cubic.terms;
    return add_figures(
        p, MATH_SEGMENT, sum, x,
        (double[]){scale, -cubic.from * scale, terms[0], terms[1], terms[2], terms[3]});
}

ref smooth_step(program *p, ref t) {
    return add_segment(p, REF_ZERO, t, (segment){0, 1, {0, 0, 3, -2}});
}

static ref spread(program *p, ref r) {
    const op *from = program_op(p, r);
    if (from->shape == SHAPE_FULL || program_failed(p))
        return r;
    if (from->spread == REF_NONE) {
        op o = op_of(OP_SPREAD, SHAPE_FULL, r, REF_NONE);
        o.exact = from->exact;
        o.bound = from->bound;
        const ref result = append(p, &o);
        p->ops[r / REF_PARTS].spread = result;
    }
    return p->ops[r / REF_PARTS].spread;
}

ref coordinate_input(program *p, shape varies) {
    const op o = op_of(OP_INPUT, varies, REF_NONE, REF_NONE);
    return append(p, &o);
}

ref coordinate_zero(program *p) {
    const op o = op_of(OP_ORIGIN, SHAPE_UNIFORM, REF_NONE, REF_NONE);
    return append(p, &o);
}

static ref append_like(program *p, op_kind kind, ref at, ref other, double factor,
                       position amount) {
    op o = op_of(kind, program_op(p, at)->shape, at, other);
    o.number = factor;
    o.amount = amount;
    return append(p, &o);
}

ref coordinate_shift(program *p, ref at, position amount) {
    return amount == 0 ? at : append_like(p, OP_SHIFT, at, REF_NONE, 0, amount);
}

ref coordinate_scale(program *p, ref at, double factor) {
    return factor == 1 ? at : append_like(p, OP_SCALE, at, REF_NONE, factor, 0);
}

ref coordinate_add_scaled(program *p, ref at, ref other, double factor) {
    if (factor == 0)
        return at;
    other = coordinate_scale(p, other, fabs(factor));
    if (program_op(p, at)->shape != program_op(p, other)->shape) {
        at = spread(p, at);
        other = spread(p, other);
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
        at = spread(p, at);
        amount = spread(p, amount);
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
    ref result = append(p, &o);
    if (o.shape != SHAPE_UNIFORM)
        result = spread(p, result);
    return o.bound > 1 ? clamp(p, result, -ARITHMETIC_LIMIT, ARITHMETIC_LIMIT) : result;
}

noise_source *program_source(program *p, const basis *kind, int octave_count) {
    const size_t octaves = (size_t)octave_count + (p->sources ? p->sources->octaves_so_far : 0);
    if (octaves > PROGRAM_MAX_OCTAVES)
        refuse_size(p);
    if (program_failed(p))
        return NULL;
    const size_t align = _Alignof(struct owned_source);
    const size_t bytes =
        sizeof(struct owned_source) + sizeof(noise_source) + (size_t)octave_count * sizeof(octave);
    struct owned_source *owned = aligned_alloc(align, (bytes + align - 1) / align * align);
    if (!owned) {
        program_fail(p, NT_NO_MEMORY, "out of memory");
        return NULL;
    }
    *owned = (struct owned_source){p->sources, octaves};
    p->sources = owned;
    p->source_bytes += bytes + 2 * align;
    noise_source *noise = (noise_source *)(owned + 1);
    noise->basis = *kind;
    noise->octave_count = octave_count;
    return noise;
}

ref program_noise(program *p, const noise_source *noise, const ref in[OP_MAX_INPUTS], bool slopes) {
    if (program_failed(p))
        return REF_ZERO;
    bool on_grid = !slopes && source_has_grid(noise);
    for (int n = 0; n < OP_MAX_INPUTS; n++) {
        const shape wanted = n == 0 ? SHAPE_COLUMNS : n == 1 ? SHAPE_ROWS : SHAPE_UNIFORM;
        if (in[n] != REF_NONE && (n >= NOISE_MAX_AXES || program_op(p, in[n])->shape != wanted))
            on_grid = false;
    }
    op o = op_of(OP_NOISE, SHAPE_FULL, REF_NONE, REF_NONE);
    for (int n = 0; n < OP_MAX_INPUTS; n++)
        o.in[n] = on_grid || in[n] == REF_NONE ? in[n] : spread(p, in[n]);
    o.noise = noise;
    o.slopes = slopes;
    /* No basis gives more than 8, or changes faster than by 8 in a cell. */
    for (int k = 0; k < noise->octave_count; k++) {
        const octave *layer = &noise->octaves[k];
        o.bound +=
            noise->basis.kind == BASIS_GULLIES ? GULLY_LIMIT : 8 * fabs((double)layer->amplitude);
        for (int a = 0; a < noise->basis.axes; a++)
            o.number = fmax(o.number, layer->frequency[a]);
    }
    return append(p, &o);
}

ref program_with_slopes(program *p, ref noise) {
    const op o = *program_op(p, noise);
    if (program_failed(p) || o.slopes || o.sloped != REF_NONE)
        return o.slopes ? noise : o.sloped;
    if (!op_on_grid(p, &o)) {
        p->ops[noise / REF_PARTS].slopes = true;
        return noise;
    }
    const ref sloped = program_noise(p, o.noise, o.in, true);
    return p->ops[noise / REF_PARTS].sloped = sloped;
}
