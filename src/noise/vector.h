/* The thin vector layer under the kernels: vf, vu and vi hold LANES floats, unsigned and signed
 * integers, and take C's operators. Every function gives the same bits at every level. */
#ifndef NOISE_VECTOR_H
#define NOISE_VECTOR_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(SIMD_IS_avx512)
#define LANES 16
#elif defined(SIMD_IS_avx2)
#define LANES 8
#else
#define LANES 4
#endif

typedef float vf __attribute__((vector_size(4 * LANES)));
typedef uint32_t vu __attribute__((vector_size(4 * LANES)));
typedef int32_t vi __attribute__((vector_size(4 * LANES)));

/* Kernels are templates: INLINE functions whose constant arguments choose a variant, with
 * UNROLLED for loops of constant length. Sanitizers make that too slow to compile, and gain nothing
 * by it. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define VECTOR_SANITIZED
#endif
#endif
#if defined(__OPTIMIZE__) && !defined(VECTOR_SANITIZED) && !defined(__SANITIZE_ADDRESS__) &&       \
    !defined(__SANITIZE_THREAD__)
#define INLINE static inline __attribute__((always_inline))
#if defined(__clang__)
#pragma clang diagnostic ignored "-Wpass-failed"
/* A plain "unroll" would unroll by a guess before inlining makes the length known, and no more. */
#define UNROLLED _Pragma("clang loop unroll(full)") for
#else
#define UNROLLED _Pragma("GCC unroll 16") for
#endif
#else
#define INLINE static inline
#define UNROLLED for
#endif

INLINE vf vf_load(const float *from) {
    vf v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE vu vu_load(const uint32_t *from) {
    vu v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void vf_store(float *to, vf v) {
    memcpy(to, &v, sizeof v);
}

INLINE void vu_store(uint32_t *to, vu v) {
    memcpy(to, &v, sizeof v);
}

INLINE void vf_add_to(float *to, vf v) {
    vf_store(to, vf_load(to) + v);
}

INLINE vf vf_splat(float x) {
    return x - (vf){0};
}

INLINE vu vu_splat(uint32_t x) {
    return x + (vu){0};
}

/* Both read the integers as signed. The second rounds toward zero and needs |v| < 2^31. */
INLINE vf vf_from_int(vu v) {
    return __builtin_convertvector((vi)v, vf);
}

INLINE vu vu_from_float(vf v) {
    return (vu) __builtin_convertvector(v, vi);
}

INLINE vu vu_sign(vu v) {
    return (vu)((vi)v >> 31);
}

INLINE vf vf_abs(vf v) {
    return (vf)((vu)v & 0x7fffffffU);
}

/* Flips the sign of v where the top bit of bits is set. */
INLINE vf vf_flip(vf v, vu bits) {
    return (vf)((vu)v ^ (bits & 0x80000000U));
}

/* Each of these headers defines:
 *   vm                      a mask, from vm_less, vm_below (unsigned) and vm_equal; takes & and |
 *   vm_bits                 one bit for each lane
 *   vu_select(m, a, b)      m ? a : b
 *   vu_add_if(m, a, b)      m ? a + b : a
 *   vf_min, vf_max          a < b ? a : b, and a > b ? a : b
 *   vu_max_halves           the larger of each signed 16-bit half
 *   vf_sqrt, vf_floor
 *   vu_multiply_high        the top half of the 64-bit product
 *   vu_funnel(lo, hi, n)    bits n to n + 31 of hi:lo, for n in 0..31
 *   vu_quick_funnel         the same, only where has_quick_funnel()
 *   vu_gather(table, i)     table[i]
 *   vf_lookup(table, i)     table[i] for i in 0..31, where table[i + 16] is -table[i] */
#if defined(SIMD_IS_avx512)
#include "noise/vector_avx512.h"
#else
#include "noise/vector_narrow.h"
#endif

INLINE vf vf_select(vm mask, vf yes, vf no) {
    return (vf)vu_select(mask, (vu)yes, (vu)no);
}

INLINE vf vf_clamp(vf v, float low, float high) {
    return vf_min(vf_max(v, vf_splat(low)), vf_splat(high));
}

#endif
