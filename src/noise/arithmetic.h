/* Arithmetic on runs of floats. Finite operands within ±ARITHMETIC_LIMIT give finite results. */
#ifndef NOISE_ARITHMETIC_H
#define NOISE_ARITHMETIC_H

#include <stddef.h>

#include "base/simd.h"

/* Its square is still a float. */
#define ARITHMETIC_LIMIT 0x1p60F

/* Operands are called a, b, c, d. */
typedef enum {
    MATH_ADD,
    MATH_SUBTRACT,
    MATH_MULTIPLY,
    MATH_MULTIPLY_ADD, /* a * b + c, rounded twice */
    MATH_DIVIDE,       /* 0 if b is 0; held to the limit */
    MATH_MIN,
    MATH_MAX,
    MATH_CLAMP,  /* min(max(a, b), c) */
    MATH_SELECT, /* a < b ? c : d */
    /* b plus a cubic in t = a * scale + offset held to 0..1, whose coefficients are the lanes of c.
     */
    MATH_SEGMENT,
    MATH_SEGMENT_SLOPE, /* the same, but the cubic is 0 wherever t is below 0 or reaches 1 */
    MATH_ABS,
    MATH_SQRT, /* 0 below 0 */
    MATH_FLOOR,
    MATH_SINE, /* of a turns, within ±2^22 */
    MATH_EXP2, /* with a held to -100..60 */
    MATH_LOG2, /* with a held to at least 2^-100 */
    MATH_COUNT,
} math_kind;

enum { MATH_MAX_OPERANDS = 4 };

/* The coefficients of a segment: the terms follow in rising powers of t. */
enum { SEGMENT_SCALE, SEGMENT_OFFSET, SEGMENT_TERMS, SEGMENT_COEFFICIENTS = SEGMENT_TERMS + 4 };

/* Element i is data[i & mask]; a constant is NOISE_LANES equal floats with a mask of 0. */
typedef struct {
    const float *data;
    size_t mask;
} operand;

typedef struct {
    /* count is a multiple of NOISE_LANES. out may be one of the operands. Operands that a kind does
     * not use are not read. */
    void (*math[MATH_COUNT])(const operand *in, size_t count, float *out);
    /* Copies rows of a block to the caller, held to ±limit and with -0 made 0. Their floats are
     * channels apart in out. width may be any number. */
    void (*emit)(operand in, size_t in_stride, int width, int height, float limit, float *out,
                 size_t out_stride, int channels);
} arithmetic_kernels;

SIMD_DECLARE(arithmetic_kernels, arithmetic_table);

#endif
