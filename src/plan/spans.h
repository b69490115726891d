/* Bounds on what each operation of a plan gives within one block of samples. */
#ifndef PLAN_SPANS_H
#define PLAN_SPANS_H

#include "program/program.h"

/* Every sample is from least to most. Both are 0 only if every sample is. */
typedef coordinate_range span;

/* It holds every float and every coordinate. */
#define SPAN_UNKNOWN ((span){-0x1p128, 0x1p128})

static inline bool span_is_zero(span s) {
    return s.least == 0 && s.most == 0;
}

/* spans has one for each operation, which is that of its first output. */
static inline span span_at(const span *spans, ref r) {
    return r % REF_PARTS ? SPAN_UNKNOWN : spans[r / REF_PARTS];
}

/* From those of the operations before it. */
span span_of(const program *p, const op *o, const span *spans);

/* Of a segment's t, before that is held to 0..1. */
span span_along_segment(const program *p, const op *o, span x);

#endif
