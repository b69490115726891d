/* Arithmetic on runs of exact coordinates. A coordinate is a position (base/number.h) split into
 * four 32-bit limbs, least significant first, and each limb has an array of its own. Results wrap
 * at 2^64 world units. */
#ifndef NOISE_WIDE_H
#define NOISE_WIDE_H

#include "base/number.h"
#include "base/simd.h"

enum {
    /* The lanes of the widest level. Every count given to a kernel is a multiple of it. */
    NOISE_LANES = 16,
    WIDE_LIMBS = 4,
    /* A coordinate times a 53-bit mantissa, and one more limb that is all sign. */
    PRODUCT_LIMBS = 7,
    NEAR_LIMBS = 3,
};

typedef struct {
    uint32_t *limb[WIDE_LIMBS];
} wide;

/* A double that is not negative, as mantissa * 2^exponent with the mantissa odd or zero. */
typedef struct {
    uint64_t mantissa;
    int exponent;
} wide_factor;

wide_factor wide_factor_of(double value);

static inline void wide_set(const wide *out, int index, position value) {
    for (int limb = 0; limb < WIDE_LIMBS; limb++)
        out->limb[limb][index] = (uint32_t)((uint128)value >> (32 * limb));
}

static inline int noise_round_up(int count) {
    return (count + NOISE_LANES - 1) / NOISE_LANES * NOISE_LANES;
}

typedef struct {
    /* The exact product of in and mantissa. */
    void (*multiply)(const wide *in, uint64_t mantissa, int count,
                     uint32_t *const product[PRODUCT_LIMBS]);
    /* The same where it is within ±2^31: NEAR_LIMBS, and one more that is all sign. */
    void (*multiply_near)(const wide *in, uint32_t mantissa, int count,
                          uint32_t *const product[PRODUCT_LIMBS]);
    /* in * factor, rounded down. */
    void (*scale)(const wide *in, wide_factor factor, int count, const wide *out);
    void (*add)(const wide *a, const wide *b, bool subtract, int count, const wide *out);
    void (*shift)(const wide *in, position amount, int count, const wide *out);
    /* in + amount * scale, with that product held to ±2^30. out may share arrays with either. */
    void (*displace)(const wide *in, const float *amount, float scale, int count, const wide *out);
    void (*to_float)(const wide *in, int count, float *out);
    /* Reads every stride-th double; count may be any number. False if one is NaN or out of range.
     */
    bool (*from_doubles)(const double *in, int stride, int count, const wide *out);
    /* factor * in[i], each within ±1/2, to 52 bits; count may be any number. */
    void (*from_products)(const double *in, double factor, int count, const wide *out);
    /* Fill a width by height array, of limbs or floats, from one word for each column or row. */
    void (*spread_columns)(const uint32_t *in, int width, int height, uint32_t *out);
    void (*spread_rows)(const uint32_t *in, int width, int height, uint32_t *out);
} wide_kernels;

SIMD_DECLARE(wide_kernels, wide_table);

#endif
