/* The form that every field is compiled to: a list of simple operations on blocks of samples, each
 * of which uses only results before it. Fractals, warps, nodes and derivatives are all built from
 * these, so the kernels know nothing of them.
 *
 * Building never stops on an error. The first one is kept, and later calls return REF_ZERO. */
#ifndef PROGRAM_PROGRAM_H
#define PROGRAM_PROGRAM_H

#include "drainage/reader.h"
#include "noise/arithmetic.h"
#include "noise/source.h"
#include "noisetile.h"

/* A result: REF_PARTS times the index of an operation, plus which of its outputs. The first two
 * operations of every program are the constants 0 and 1. */
typedef int32_t ref;

enum { REF_PARTS = 8, REF_NONE = -1, REF_ZERO = 0, REF_ONE = REF_PARTS };
enum { PROGRAM_MAX_OPS = 16384, OP_MAX_INPUTS = NOISE_MAX_AXES + NOISE_MAX_INPUTS };

/* What a result varies with inside a block. */
typedef enum { SHAPE_UNIFORM, SHAPE_COLUMNS, SHAPE_ROWS, SHAPE_FULL } shape;

typedef enum {
    /* These give floats. */
    OP_CONSTANT,
    OP_COEFFICIENTS, /* of a segment, for its operation alone */
    OP_MATH,
    OP_NOISE,    /* inputs: a coordinate for each of NOISE_MAX_AXES, then the basis's own */
    OP_FLOAT,    /* of a coordinate */
    OP_DRAINAGE, /* filled in before each block; its inputs say only where it is */
    /* This gives what it is given, for every sample. */
    OP_SPREAD,
    /* These give exact coordinates. */
    OP_INPUT, /* filled in before each block */
    OP_ORIGIN,
    OP_SHIFT,
    OP_SCALE,
    OP_SUM,
    OP_DIFFERENCE,
    OP_DISPLACE, /* a coordinate plus a float times number */
    OP_WHOLE,
    OP_FRACTION,
} op_kind;

/* One output of a pyramid, read at the samples or a few small steps east and south of them. */
typedef struct {
    drainage_reader *reader;
    int16_t output, east, south;
} drainage_tap;

enum { PROGRAM_MAX_READERS = 4, PROGRAM_MAX_TAPS = 64, TAP_MAX_STEPS = 2 };

typedef struct {
    op_kind kind;
    math_kind math;
    shape shape;
    bool coordinate; /* gives an exact coordinate, and not floats */
    bool slopes;     /* noise whose further outputs are its derivatives */
    int16_t origin;  /* what the program's origin was when this was added */
    ref in[OP_MAX_INPUTS];
    ref spread;    /* this result for every sample, once that has been asked for */
    ref sloped;    /* likewise, the same noise with slopes, or a segment's slope */
    double number; /* a constant, a factor, or the highest frequency of a noise */
    double bound;  /* no float that it gives is larger in size */
    union {
        position amount;
        const noise_source *noise;
        drainage_tap tap;
        float coefficients[SEGMENT_COEFFICIENTS];
    };
} op;

typedef struct {
    op *ops;
    int count, capacity;
    int derive_steps; /* the operations that program_derive has gone over */
    int origin;       /* the builder's label for what it is adding, such as a node; at first -1 */
    struct owned_source *sources;
    size_t source_bytes;
    drainage_reader *readers[PROGRAM_MAX_READERS];
    uint16_t taps[PROGRAM_MAX_TAPS]; /* the operations of kind OP_DRAINAGE */
    int reader_count, tap_count;
    nt_error error; /* its status is NT_OK until something fails */
} program;

void program_init(program *p);
void program_free(program *p);

static inline bool program_failed(const program *p) {
    return p->error.status != NT_OK;
}

/* Keeps the first error, and returns REF_ZERO. */
ref program_fail(program *p, nt_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Valid until the next operation is added. */
const op *program_op(const program *p, ref r);
int op_outputs(const op *o);

/* Whether an operation is a constant or coefficients, and what its vector then holds. */
static inline bool op_is_fixed(const op *o) {
    return o->kind == OP_CONSTANT || o->kind == OP_COEFFICIENTS;
}

void op_fill_lanes(const op *o, float lanes[NOISE_LANES]);

/* Whether an operation is noise that its grid kernel can read. */
bool op_on_grid(const program *p, const op *o);

/* What the builders below are made of: an operation with up to two inputs, adding it to the list,
 * and a result repeated for every sample if it is not so already. */
op op_of(op_kind kind, shape varies, ref a, ref b);
ref program_append(program *p, const op *o);
ref program_spread(program *p, ref r);

/* Floats. Constant operands are folded, and so are sums with 0 and products with 0 and 1. */
ref number(program *p, double value);
bool is_number(const program *p, ref r, double *value); /* or leaves value alone */
ref math(program *p, math_kind kind, ref a, ref b, ref c, ref d);
ref add(program *p, ref a, ref b);
ref subtract(program *p, ref a, ref b);
ref multiply(program *p, ref a, ref b);
ref multiply_add(program *p, ref a, ref b, ref c);
ref affine(program *p, ref a, double factor, double offset);
ref clamp(program *p, ref a, double low, double high);
ref select_less(program *p, ref a, ref b, ref then, ref otherwise);
ref mix(program *p, ref a, ref b, ref share_of_b);
ref dot_product(program *p, const ref a[3], const ref b[3]);
ref smooth_step(program *p, ref t); /* 3t^2 - 2t^3 of t held to 0..1 */

/* A cubic that is level beyond its ends: t runs from 0 at from to 1 at to. */
typedef struct {
    double from, to;
    double terms[4]; /* in rising powers of t */
} segment;

/* sum + the segment at x. */
ref add_segment(program *p, ref sum, ref x, segment cubic);
/* The same from coefficients, for MATH_SEGMENT or MATH_SEGMENT_SLOPE. */
ref add_cubic(program *p, math_kind kind, ref sum, ref x,
              const double coefficients[SEGMENT_COEFFICIENTS]);

static inline ref unary(program *p, math_kind kind, ref a) {
    return math(p, kind, a, REF_NONE, REF_NONE, REF_NONE);
}

static inline ref binary(program *p, math_kind kind, ref a, ref b) {
    return math(p, kind, a, b, REF_NONE, REF_NONE);
}

/* Coordinates. */
ref coordinate_input(program *p, shape varies);
ref coordinate_zero(program *p);
ref coordinate_shift(program *p, ref at, position amount);
ref coordinate_scale(program *p, ref at, double factor); /* not negative */
ref coordinate_add_scaled(program *p, ref at, ref other, double factor);
ref coordinate_displace(program *p, ref at, ref amount, double factor);
ref coordinate_whole(program *p, ref at);
ref coordinate_fraction(program *p, ref at);
ref coordinate_float(program *p, ref at);

/* A source for the caller to fill in, which the program owns. NULL on failure. */
noise_source *program_source(program *p, const basis *kind, int octave_count);

/* in is laid out as for OP_NOISE, with REF_NONE for what is absent. Output n is the result + n. */
ref program_noise(program *p, const noise_source *noise, const ref in[OP_MAX_INPUTS], bool slopes);

/* The same noise as an earlier result, whose outputs from 1 are its slopes. */
ref program_with_slopes(program *p, ref noise);

/* The program's reader of a pyramid. It takes over the reference, and gives NULL on failure. */
drainage_reader *program_reader(program *p, pyramid *of, double spacing);

/* at holds the program's own inputs: x and y, and REF_NONE or a sphere's third. */
ref program_drainage(program *p, drainage_tap tap, const ref at[3]);

/* The length of a tap's steps, in world units. */
position drainage_tap_step(const drainage_tap *tap);

/* The rate of change of a drainage operation, given those of its inputs. */
ref program_drainage_rate(program *p, const op *o, const ref *rates);

/* The derivative of value as each of count coordinates changes at its rate, and no others do. */
ref program_derive(program *p, ref value, int count, const ref *coordinates, const ref *rates);

#endif
