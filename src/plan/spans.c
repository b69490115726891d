/* Interval arithmetic on a program.
 *
 * A span is carried through each operation in double precision, and widened by more than the kernel
 * can round. Noise is read once, in the middle of the spans of its coordinates, and cannot differ
 * from that by more than its steepest slope allows. Whatever has no rule here is unknown. */
#include "plan/spans.h"

#include <math.h>

#include "base/assert.h"
#include "noise/single.h"

static double lesser(double a, double b) {
    return a < b ? a : b;
}

static double greater(double a, double b) {
    return a > b ? a : b;
}

static double size_of(span s) {
    return greater(-s.least, s.most);
}

static span widened(span s, double by) {
    return (span){greater(s.least - by, SPAN_UNKNOWN.least),
                  lesser(s.most + by, SPAN_UNKNOWN.most)};
}

/* Allows for rounding to a float, which may be a denormal one. */
static span rounded(span s) {
    return span_is_zero(s) ? s : widened(s, size_of(s) * 0x1p-22 + 0x1p-120);
}

static span point(double value) {
    return (span){value, value};
}

static span sum(span a, span b) {
    return rounded((span){a.least + b.least, a.most + b.most});
}

static span product(span a, span b) {
    const double ends[] = {a.least * b.least, a.least * b.most, a.most * b.least, a.most * b.most};
    return rounded((span){lesser(lesser(ends[0], ends[1]), lesser(ends[2], ends[3])),
                          greater(greater(ends[0], ends[1]), greater(ends[2], ends[3]))});
}

static span lesser_span(span a, span b) {
    return (span){lesser(a.least, b.least), lesser(a.most, b.most)};
}

static span greater_span(span a, span b) {
    return (span){greater(a.least, b.least), greater(a.most, b.most)};
}

static span either(span a, span b) {
    return (span){lesser(a.least, b.least), greater(a.most, b.most)};
}

span span_along_segment(const program *p, const op *o, span x) {
    const float *coefficients = p->ops[o->in[2] / REF_PARTS].coefficients;
    return sum(product(x, point(coefficients[SEGMENT_SCALE])), point(coefficients[SEGMENT_OFFSET]));
}

/* From an end of the curve to the control point of its Bézier form, which is step along t. */
static span span_of_handle(const float *terms, double t, double step) {
    const double value = ((terms[3] * t + terms[2]) * t + terms[1]) * t + terms[0];
    const double slope = (3.0 * terms[3] * t + 2.0 * terms[2]) * t + terms[1];
    return either(point(value), point(value + slope * step));
}

/* A cubic lies within its four control points. t is within 0..1. */
static span hull_of_cubic(const float *terms, span t) {
    const double third = (t.most - t.least) / 3;
    const double size =
        (double)fabsf(terms[0]) + fabsf(terms[1]) + fabsf(terms[2]) + fabsf(terms[3]);
    return widened(
        either(span_of_handle(terms, t.least, third), span_of_handle(terms, t.most, -third)),
        size * 0x1p-20 + 0x1p-120);
}

static span span_of_cubic(const program *p, const op *o, span x) {
    const span unheld = span_along_segment(p, o, x);
    const bool cut_off = o->math == MATH_SEGMENT_SLOPE;
    if (cut_off && (unheld.most < 0 || unheld.least >= 1))
        return point(0);
    const span t = lesser_span(greater_span(unheld, point(0)), point(1));
    const span cubic = hull_of_cubic(p->ops[o->in[2] / REF_PARTS].coefficients + SEGMENT_TERMS, t);
    return cut_off ? either(cubic, point(0)) : cubic;
}

static span span_of_math(const program *p, const op *o, const span *in) {
    switch (o->math) {
    case MATH_ADD:
        return sum(in[0], in[1]);
    case MATH_SUBTRACT:
        return sum(in[0], (span){-in[1].most, -in[1].least});
    case MATH_MULTIPLY:
        return product(in[0], in[1]);
    case MATH_MULTIPLY_ADD:
        return sum(product(in[0], in[1]), in[2]);
    case MATH_MIN:
        return lesser_span(in[0], in[1]);
    case MATH_MAX:
        return greater_span(in[0], in[1]);
    case MATH_CLAMP:
        return lesser_span(greater_span(in[0], in[1]), in[2]);
    case MATH_SELECT:
        return in[0].most < in[1].least    ? in[2]
               : in[0].least >= in[1].most ? in[3]
                                           : either(in[2], in[3]);
    case MATH_SEGMENT:
    case MATH_SEGMENT_SLOPE:
        return sum(in[1], span_of_cubic(p, o, in[0]));
    case MATH_ABS:
        return (span){greater(0, greater(in[0].least, -in[0].most)), size_of(in[0])};
    case MATH_SQRT:
        return rounded((span){sqrt(greater(in[0].least, 0)), sqrt(greater(in[0].most, 0))});
    case MATH_DIVIDE:
    case MATH_FLOOR:
    case MATH_SINE:
    case MATH_EXP2:
    case MATH_LOG2:
        return SPAN_UNKNOWN;
    case MATH_COUNT:
        break;
    }
    UNREACHABLE();
}

/* A little over the steepest slope in any direction, per cell, that any corners and any fade can
 * give, found by numerical search. */
static double steepest(const basis *noise) {
    static const double by_axes[NOISE_MAX_AXES + 1] = {[2] = 2.5, 2.9, 3.5};
    return noise->kind == BASIS_VALUE ? 4.1 : by_axes[noise->axes];
}

/* One octave is within ±1, and its fractions and sums are rounded by less than this. */
#define OCTAVE_ROUNDING 0x1p-14

static span span_of_noise(const noise_source *noise, const span *at) {
    const int axes = noise->basis.axes;
    if (noise->basis.kind != BASIS_GRADIENT && noise->basis.kind != BASIS_VALUE)
        return SPAN_UNKNOWN;
    const double reach = (double)source_single_reach(noise);
    position middle[NOISE_MAX_AXES] = {0};
    double radius[NOISE_MAX_AXES] = {0};
    for (int a = 0; a < axes; a++) {
        if (size_of(at[a]) >= reach)
            return SPAN_UNKNOWN;
        middle[a] = position_from_double((at[a].least + at[a].most) / 2);
        radius[a] = (at[a].most - at[a].least) / 2 + size_of(at[a]) * 0x1p-50 + 0x1p-60;
    }
    double change = 0x1p-120;
    double size = 0x1p-120;
    for (int k = 0; k < noise->octave_count; k++) {
        const octave *layer = &noise->octaves[k];
        double squares = 0;
        for (int a = 0; a < axes; a++)
            squares += (layer->frequency[a] * radius[a]) * (layer->frequency[a] * radius[a]);
        change += fabsf(layer->amplitude) *
                  (lesser(steepest(&noise->basis) * sqrt(squares), 2) + OCTAVE_ROUNDING);
        size += fabsf(layer->amplitude) * (1 + OCTAVE_ROUNDING);
    }
    const span near = widened(point(source_single(noise, middle)), change);
    return lesser_span(greater_span(near, point(-size)), point(size));
}

/* Far out, a step is held back and a coordinate may wrap. */
static span moved(span from, span by) {
    const bool near = size_of(from) < 0x1p29 && size_of(by) < 0x1p29;
    return near ? widened(sum(from, by), 0x1p-60) : SPAN_UNKNOWN;
}

span span_of(const program *p, const op *o, const span *spans) {
    span in[MATH_MAX_OPERANDS] = {{0}};
    _Static_assert((int)NOISE_MAX_AXES <= MATH_MAX_OPERANDS, "noise has its coordinates here");
    for (int n = 0; n < MATH_MAX_OPERANDS && o->in[n] != REF_NONE; n++)
        in[n] = span_at(spans, o->in[n]);
    if (o->kind == OP_MATH)
        return span_of_math(p, o, in);
    if (o->kind == OP_NOISE)
        return span_of_noise(o->noise, in);
    if (o->kind == OP_SPREAD)
        return in[0];
    if (o->kind == OP_FLOAT)
        return widened(in[0], size_of(in[0]) * 0x1p-20 + 0x1p-60);
    if (o->kind == OP_SHIFT)
        return moved(in[0], rounded(point(position_to_double(o->amount))));
    if (o->kind == OP_DISPLACE)
        return moved(in[0], product(in[1], point((float)o->number)));
    return SPAN_UNKNOWN;
}
