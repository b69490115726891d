/* The list of operations itself, its constants and its noise. */
#include "program/program.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/aligned.h"
#include "base/assert.h"
#include "base/error.h"

enum { FIRST_CAPACITY = 16, PROGRAM_MAX_OCTAVES = 16384 };

/* A source follows each of these in memory. */
struct owned_source {
    _Alignas(noise_source) struct owned_source *next;
    size_t octaves_so_far;
};

_Static_assert((int)NOISE_MAX_OUTPUTS <= REF_PARTS && (int)WIDE_LIMBS <= NOISE_MAX_OUTPUTS,
               "a ref can name every output, and every output has a plane");

static bool gives_coordinate(op_kind kind) {
    switch (kind) {
    case OP_CONSTANT:
    case OP_COEFFICIENTS:
    case OP_MATH:
    case OP_NOISE:
    case OP_FLOAT:
    case OP_DRAINAGE:
    case OP_SPREAD: /* unless program_spread is given one */
        return false;
    case OP_INPUT:
    case OP_ORIGIN:
    case OP_SHIFT:
    case OP_SCALE:
    case OP_SUM:
    case OP_DIFFERENCE:
    case OP_DISPLACE:
    case OP_WHOLE:
    case OP_FRACTION:
        return true;
    }
    UNREACHABLE();
}

op op_of(op_kind kind, shape varies, ref a, ref b) {
    op o = {.kind = kind,
            .shape = varies,
            .coordinate = gives_coordinate(kind),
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

/* Whether r names an output of an operation that is already in the list. */
static inline bool is_result(const program *p, ref r) {
    return r >= 0 && r / REF_PARTS < p->count && r % REF_PARTS < op_outputs(&p->ops[r / REF_PARTS]);
}

ref program_append(program *p, const op *o) {
    if (program_failed(p))
        return REF_ZERO;
    for (int n = 0; n < OP_MAX_INPUTS; n++)
        ASSERT_HOT(o->in[n] == REF_NONE || is_result(p, o->in[n]));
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
    p->ops[p->count].origin = (int16_t)p->origin;
    return p->count++ * REF_PARTS;
}

static ref append_number(program *p, double value) {
    op o = op_of(OP_CONSTANT, SHAPE_UNIFORM, REF_NONE, REF_NONE);
    o.number = fmax(-ARITHMETIC_LIMIT, fmin(value, ARITHMETIC_LIMIT));
    o.bound = fabs(o.number);
    return program_append(p, &o);
}

void program_init(program *p) {
    p->ops = NULL;
    p->count = p->capacity = p->derive_steps = p->reader_count = p->tap_count = 0;
    p->origin = -1;
    p->sources = NULL;
    p->source_bytes = 0;
    p->error.status = NT_OK;
    append_number(p, 0);
    append_number(p, 1);
}

void program_free(program *p) {
    free(p->ops);
    while (p->reader_count > 0)
        reader_free(p->readers[--p->reader_count]);
    while (p->sources) {
        struct owned_source *next = p->sources->next;
        aligned_free(p->sources);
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
    if (program_failed(p))
        return &zero;
    ASSERT(r >= 0 && r / REF_PARTS < p->count);
    return &p->ops[r / REF_PARTS];
}

int op_outputs(const op *o) {
    switch (o->kind) {
    case OP_NOISE:
        return source_outputs(o->noise, o->slopes);
    case OP_CONSTANT:
    case OP_COEFFICIENTS:
    case OP_MATH:
    case OP_FLOAT:
    case OP_DRAINAGE:
    case OP_SPREAD:
    case OP_INPUT:
    case OP_ORIGIN:
    case OP_SHIFT:
    case OP_SCALE:
    case OP_SUM:
    case OP_DIFFERENCE:
    case OP_DISPLACE:
    case OP_WHOLE:
    case OP_FRACTION:
        return o->coordinate ? WIDE_LIMBS : 1;
    }
    UNREACHABLE();
}

void op_fill_lanes(const op *o, float lanes[NOISE_LANES]) {
    for (int lane = 0; lane < NOISE_LANES; lane++)
        lanes[lane] = o->kind == OP_COEFFICIENTS && lane < SEGMENT_COEFFICIENTS
                          ? o->coefficients[lane]
                          : (float)o->number;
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

ref program_spread(program *p, ref r) {
    const op *from = program_op(p, r);
    if (from->shape == SHAPE_FULL || program_failed(p))
        return r;
    if (from->spread == REF_NONE) {
        op o = op_of(OP_SPREAD, SHAPE_FULL, r, REF_NONE);
        o.coordinate = from->coordinate;
        o.bound = from->bound;
        const ref result = program_append(p, &o);
        p->ops[r / REF_PARTS].spread = result;
    }
    return p->ops[r / REF_PARTS].spread;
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
    struct owned_source *owned = aligned_new(bytes);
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
    for (int a = 0; a < noise->basis.axes; a++)
        ASSERT(program_op(p, in[a])->coordinate);
    bool on_grid = !slopes && source_has_grid(noise);
    for (int n = 0; n < OP_MAX_INPUTS; n++) {
        const shape wanted = n == 0 ? SHAPE_COLUMNS : n == 1 ? SHAPE_ROWS : SHAPE_UNIFORM;
        if (in[n] != REF_NONE && (n >= NOISE_MAX_AXES || program_op(p, in[n])->shape != wanted))
            on_grid = false;
    }
    op o = op_of(OP_NOISE, SHAPE_FULL, REF_NONE, REF_NONE);
    for (int n = 0; n < OP_MAX_INPUTS; n++)
        o.in[n] = on_grid || in[n] == REF_NONE ? in[n] : program_spread(p, in[n]);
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
    return program_append(p, &o);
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
