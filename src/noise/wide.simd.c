/* Arithmetic on runs of exact coordinates.
 *
 * A coordinate has 128 bits and a vector lane has 32, so this is long addition and long
 * multiplication with 32-bit digits, called limbs, done for a vector of samples at once. A carry is
 * a mask, found by seeing whether a sum came out below an operand. Negative numbers are in two's
 * complement. A factor is a whole mantissa times a power of two, so scaling is an exact product and
 * a shift. */
#include "noise/wide.h"

#include <math.h>

#include "noise/vector.h"

INLINE void load(const wide *in, int i, vu limbs[WIDE_LIMBS]) {
    UNROLLED (int k = 0; k < WIDE_LIMBS; k++)
        limbs[k] = vu_load(in->limb[k] + i);
}

/* out = a + b, and one more where carry is set. */
INLINE void store_sum(const vu *a, const vu *b, vm carry, const wide *out, int i) {
    UNROLLED (int k = 0; k < WIDE_LIMBS; k++) {
        const vu partial = a[k] + b[k];
        const vu sum = vu_add_if(carry, partial, vu_splat(1));
        carry = vm_below(partial, a[k]) | (carry & vm_equal(partial, vu_splat(~0U)));
        vu_store(out->limb[k] + i, sum);
    }
}

/* product = in * factor, over length limbs, plus what it holds if adding. Limbs past the fourth
 * are the sign. */
INLINE void multiply_add(const vu *in, uint32_t factor, int length, bool adding, vu *product) {
    const vu one = vu_splat(1);
    const vu sign = vu_sign(in[WIDE_LIMBS - 1]);
    vu carry = {0};
    UNROLLED (int k = 0; k < length; k++) {
        const vu low = (k < WIDE_LIMBS ? in[k] * factor : sign & (0 - factor)) + carry;
        const vu high = vu_multiply_high(k < WIDE_LIMBS ? in[k] : sign, factor);
        carry = k > 0 ? vu_add_if(vm_below(low, carry), high, one) : high;
        product[k] = adding ? low + product[k] : low;
        if (adding)
            carry = vu_add_if(vm_below(product[k], low), carry, one);
    }
}

INLINE void multiply_vector(const wide *in, int i, uint64_t mantissa, vu product[PRODUCT_LIMBS]) {
    vu limbs[WIDE_LIMBS];
    load(in, i, limbs);
    UNROLLED (int k = 0; k < PRODUCT_LIMBS; k++)
        product[k] = (vu){0};
    if (mantissa >> 32) {
        multiply_add(limbs, (uint32_t)mantissa, 6, false, product);
        multiply_add(limbs, (uint32_t)(mantissa >> 32), 5, true, product + 1);
    } else {
        multiply_add(limbs, (uint32_t)mantissa, 5, false, product);
        product[5] = vu_sign(product[4]);
    }
    product[6] = vu_sign(product[5]);
}

static void multiply(const wide *in, uint64_t mantissa, int count,
                     uint32_t *const out[PRODUCT_LIMBS]) {
    const wide from = *in;
    uint32_t *to[PRODUCT_LIMBS];
    memcpy(to, out, sizeof to);
    for (int i = 0; i < count; i += LANES) {
        vu product[PRODUCT_LIMBS];
        multiply_vector(&from, i, mantissa, product);
        UNROLLED (int k = 0; k < PRODUCT_LIMBS; k++)
            vu_store(to[k] + i, product[k]);
    }
}

/* Near the origin the product has no more than three limbs and a sign, so no carry is needed past
 * those. */
static void multiply_near(const wide *in, uint32_t mantissa, int count,
                          uint32_t *const out[PRODUCT_LIMBS]) {
    const wide from = *in;
    const wide to = {{out[0], out[1], out[2], out[3]}};
    for (int i = 0; i < count; i += LANES) {
        vu limbs[WIDE_LIMBS];
        vu product[PRODUCT_LIMBS];
        load(&from, i, limbs);
        multiply_add(limbs, mantissa, NEAR_LIMBS, false, product);
        UNROLLED (int k = 0; k < NEAR_LIMBS; k++)
            vu_store(to.limb[k] + i, product[k]);
        vu_store(to.limb[NEAR_LIMBS] + i, vu_sign(product[NEAR_LIMBS - 1]));
    }
}

static vu limb_at(const vu *product, int index) {
    return index < 0 ? (vu){0} : product[index < PRODUCT_LIMBS ? index : PRODUCT_LIMBS - 1];
}

static void scale(const wide *in, wide_factor factor, int count, const wide *out) {
    const unsigned shift = (unsigned)-factor.exponent % 32;
    const int first = (-factor.exponent - (int)shift) / 32;
    for (int i = 0; i < count; i += LANES) {
        vu product[PRODUCT_LIMBS];
        multiply_vector(in, i, factor.mantissa, product);
        for (int k = 0; k < WIDE_LIMBS; k++)
            vu_store(out->limb[k] + i, vu_funnel(limb_at(product, first + k),
                                                 limb_at(product, first + k + 1), shift));
    }
}

static void add(const wide *a, const wide *b, bool subtract, int count, const wide *out) {
    const uint32_t invert = subtract ? ~0U : 0;
    for (int i = 0; i < count; i += LANES) {
        vu left[WIDE_LIMBS];
        vu right[WIDE_LIMBS];
        load(a, i, left);
        load(b, i, right);
        UNROLLED (int k = 0; k < WIDE_LIMBS; k++)
            right[k] ^= invert;
        store_sum(left, right, vm_below((vu){0}, vu_splat(invert)), out, i);
    }
}

static void shift(const wide *in, position amount, int count, const wide *out) {
    vu right[WIDE_LIMBS];
    for (int k = 0; k < WIDE_LIMBS; k++)
        right[k] = vu_splat((uint32_t)((uint128)amount >> (32 * k)));
    for (int i = 0; i < count; i += LANES) {
        vu left[WIDE_LIMBS];
        load(in, i, left);
        store_sum(left, right, (vm){0}, out, i);
    }
}

static void displace(const wide *in, const float *amount, float factor, int count,
                     const wide *out) {
    const wide from = *in;
    const wide to = *out;
    for (int i = 0; i < count; i += LANES) {
        const vf step = vf_load(amount + i) * factor;
        /* Peels off the whole part and twice 31 bits of fraction; every step is exact. */
        vf rest = vf_min(vf_abs(step), vf_splat(0x1p30F));
        const vu whole = vu_from_float(rest);
        rest = (rest - vf_from_int(whole)) * 0x1p31F;
        const vu high = vu_from_float(rest);
        const vu low = vu_from_float((rest - vf_from_int(high)) * 0x1p31F);
        const vu sign = vu_sign((vu)step);
        const vu right[WIDE_LIMBS] = {low << 2 ^ sign, (high << 1 | low >> 30) ^ sign, whole ^ sign,
                                      sign};
        vu left[WIDE_LIMBS];
        load(&from, i, left);
        store_sum(left, right, vm_below((vu){0}, sign), &to, i);
    }
}

static void to_float(const wide *in, int count, float *out) {
    for (int i = 0; i < count; i += LANES) {
        vu limbs[WIDE_LIMBS];
        load(in, i, limbs);
        /* The magnitude is summed, so that small negative numbers keep their precision. */
        const vu sign = vu_sign(limbs[WIDE_LIMBS - 1]);
        vf sum = {0};
        float unit = 0x1p-64F;
        UNROLLED (int k = 0; k < WIDE_LIMBS; k++) {
            const vu limb = limbs[k] ^ sign;
            sum += (vf_from_int(limb >> 16) * 0x1p16F + vf_from_int(limb & 0xffff)) * unit;
            unit *= 0x1p32F;
        }
        vf_store(out + i, vf_flip(sum, sign));
    }
}

/* A whole number from 0 to 2^32 - 1. */
INLINE uint32_t limb_of(double value) {
    return (uint32_t)(int32_t)(value - 0x1p31) ^ 0x80000000U;
}

/* The next two are plain loops over doubles, written for the compiler to vectorise. Here every
 * step is exact: a limb is the difference between two roundings down. */
INLINE bool convert_doubles(const double *restrict in, int stride, int count,
                            uint32_t *restrict limb0, uint32_t *restrict limb1,
                            uint32_t *restrict limb2, uint32_t *restrict limb3) {
    int64_t out_of_range = 0;
    for (long i = 0; i < count; i++) {
        const bool allowed = fabs(in[i * stride]) <= POSITION_LIMIT;
        const double x = allowed ? in[i * stride] : 0;
        out_of_range |= !allowed;
        const double whole = floor(x);
        const double top = floor(whole * 0x1p-32);
        const double to_32_bits = floor(x * 0x1p32);
        limb0[i] = limb_of(floor(x * 0x1p64) - to_32_bits * 0x1p32);
        limb1[i] = limb_of(to_32_bits - whole * 0x1p32);
        limb2[i] = limb_of(whole - top * 0x1p32);
        limb3[i] = (uint32_t)(int32_t)top;
    }
    return !out_of_range;
}

#if defined(SIMD_IS_avx512)
INLINE vu halves(__m512i first, __m512i second, uint32_t which) {
    const vu even = {0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30};
    return (vu)_mm512_permutex2var_epi32(first, (__m512i)(even + which), second);
}

/* Pairs near the origin are the commonest points, and AVX-512 can round down as it converts: this
 * takes a third of the instructions of convert_doubles. count is a multiple of LANES. False, with
 * nothing of use written, unless all are within ±2^30. */
static bool convert_near_pairs(const double *in, int count, wide out) {
    enum { DOWN = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC };
    const __m512i firsts = _mm512_setr_epi64(0, 2, 4, 6, 9, 11, 13, 15);
    __mmask8 near = 0xff;
    for (int i = 0; i < count; i += LANES) {
        __m512i upper[2];
        __m512i lowest[2];
        UNROLLED (int n = 0; n < 2; n++) {
            const double *from = in + 2 * i + n * LANES;
            __builtin_prefetch(from + 2 * count); /* the next run; a hint that cannot fault */
            __builtin_prefetch(from + 2 * count + 8);
            const __m512d scaled =
                _mm512_permutex2var_pd(_mm512_loadu_pd(from), firsts, _mm512_loadu_pd(from + 7)) *
                0x1p32;
            near = _mm512_mask_cmp_pd_mask(near, _mm512_abs_pd(scaled), _mm512_set1_pd(0x1p62),
                                           _CMP_LE_OQ);
            upper[n] = _mm512_cvt_roundpd_epi64(scaled, DOWN);
            lowest[n] = _mm512_cvttpd_epi64(_mm512_reduce_pd(scaled, DOWN) * 0x1p32);
        }
        const vu whole = halves(upper[0], upper[1], 1);
        vu_store(out.limb[0] + i, halves(lowest[0], lowest[1], 0));
        vu_store(out.limb[1] + i, halves(upper[0], upper[1], 0));
        vu_store(out.limb[2] + i, whole);
        vu_store(out.limb[3] + i, vu_sign(whole));
    }
    return near == 0xff;
}
#elif defined(SIMD_IS_avx2)
/* Adding 1.5 * 2^52 to a whole number leaves it in the low bits of the sum. count is a multiple of
 * LANES. False, with nothing of use written, unless all are within ±2^19. */
static bool convert_near(const double *in, ptrdiff_t stride, int count, wide out) {
    enum { EVEN = 0x88, ODD = 0xdd, HIGH_WORD_OF_ZERO = 0x43380000, REACH = 1 << 19 };
    vu sizes = {0};
    for (int i = 0; i < count; i += LANES) {
        vf upper[2];
        vf lowest[2];
        UNROLLED (int n = 0; n < 2; n++) {
            const double *from = in + (i + 2 * n) * stride;
            const __m256d x = {from[0], from[stride], from[4 * stride], from[5 * stride]};
            const __m256d to_32_bits = _mm256_floor_pd(x * 0x1p32);
            upper[n] = (vf)(to_32_bits + 0x1.8p52);
            lowest[n] = (vf)(_mm256_floor_pd(x * 0x1p64) - to_32_bits * 0x1p32 + 0x1.8p52);
        }
        const vu whole = (vu)_mm256_shuffle_ps(upper[0], upper[1], ODD) - HIGH_WORD_OF_ZERO;
        sizes |= whole + REACH;
        vu_store(out.limb[0] + i, (vu)_mm256_shuffle_ps(lowest[0], lowest[1], EVEN));
        vu_store(out.limb[1] + i, (vu)_mm256_shuffle_ps(upper[0], upper[1], EVEN));
        vu_store(out.limb[2] + i, whole);
        vu_store(out.limb[3] + i, vu_sign(whole));
    }
    return !vm_bits(vm_below(vu_splat(2 * REACH - 1), sizes));
}
#endif

static bool from_doubles(const double *in, int stride, int count, const wide *out) {
    uint32_t *const *limb = out->limb;
#if defined(SIMD_IS_avx512)
    if (stride == 2 && count % LANES == 0 && convert_near_pairs(in, count, *out))
        return true;
#elif defined(SIMD_IS_avx2)
    if (count > 0 && count % LANES == 0 && fabs(in[0]) < 0x1p19 &&
        convert_near(in, stride, count, *out))
        return true;
#endif
    if (stride == 2)
        return convert_doubles(in, 2, count, limb[0], limb[1], limb[2], limb[3]);
    if (stride == 3)
        return convert_doubles(in, 3, count, limb[0], limb[1], limb[2], limb[3]);
    return convert_doubles(in, stride, count, limb[0], limb[1], limb[2], limb[3]);
}

INLINE void convert_products(const double *restrict in, double factor, int count,
                             uint32_t *restrict limb0, uint32_t *restrict limb1,
                             uint32_t *restrict limb2, uint32_t *restrict limb3) {
    for (int i = 0; i < count; i++) {
        /* In [1, 2) the mantissa of a double is a fixed-point fraction. */
        const double biased = in[i] * factor + 1.5;
        uint64_t bits = 0;
        memcpy(&bits, &biased, sizeof bits);
        const uint32_t high = (uint32_t)(bits >> 20) ^ 0x80000000U;
        limb0[i] = (uint32_t)bits << 12;
        limb1[i] = high;
        limb2[i] = limb3[i] = 0 - (high >> 31);
    }
}

static void from_products(const double *in, double factor, int count, const wide *out) {
    convert_products(in, factor, count, out->limb[0], out->limb[1], out->limb[2], out->limb[3]);
}

static void spread_columns(const uint32_t *in, int width, int height, uint32_t *out) {
    for (int i = 0; i < width; i += LANES) {
        const vu column = vu_load(in + i);
        for (int row = 0; row < height; row++)
            vu_store(out + row * width + i, column);
    }
}

static void spread_rows(const uint32_t *in, int width, int height, uint32_t *out) {
    for (int row = 0; row < height; row++, out += width) {
        uint32_t word = 0;
        memcpy(&word, in + row, sizeof word);
        for (int i = 0; i < width; i += LANES)
            vu_store(out + i, vu_splat(word));
    }
}

const wide_kernels SIMD_NAME(wide_table) = {
    multiply,     multiply_near, scale,          add,         shift, displace, to_float,
    from_doubles, from_products, spread_columns, spread_rows,
};
