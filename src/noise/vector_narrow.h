/* The part of vector.h for levels whose masks are vectors: AVX2, NEON, and the portable level,
 * which is SSE2 on x86-64, SIMD128 in WebAssembly and plain C elsewhere. */
#ifndef NOISE_VECTOR_NARROW_H
#define NOISE_VECTOR_NARROW_H

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(SIMD_IS_neon)
#include <arm_neon.h>
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>
#endif

typedef vu vm;

INLINE vm vm_less(vf a, vf b) {
    return (vm)(a < b);
}

INLINE vm vm_below(vu a, vu b) {
    return (vm)(a < b);
}

INLINE vm vm_equal(vu a, vu b) {
    return (vm)(a == b);
}

INLINE unsigned vm_bits(vm mask) {
#if defined(SIMD_IS_avx2)
    return (unsigned)_mm256_movemask_ps((vf)mask);
#elif defined(__x86_64__)
    return (unsigned)_mm_movemask_ps((vf)mask);
#elif defined(__wasm_simd128__)
    return wasm_i32x4_bitmask((v128_t)mask);
#else
    const vu bits = mask & (vu){1, 2, 4, 8};
    return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}

INLINE vu vu_select(vm mask, vu yes, vu no) {
#if defined(SIMD_IS_avx2)
    return (vu)_mm256_blendv_ps((vf)no, (vf)yes, (vf)mask);
#elif defined(__wasm_simd128__)
    return (vu)wasm_v128_bitselect((v128_t)yes, (v128_t)no, (v128_t)mask);
#else
    return (yes & mask) | (no & ~mask);
#endif
}

INLINE vu vu_add_if(vm mask, vu a, vu b) {
    return a + (b & mask);
}

/* NEON's own minimum and maximum order -0 and +0, which x86 does not. */
INLINE vf vf_min(vf a, vf b) {
#if defined(SIMD_IS_avx2)
    return _mm256_min_ps(a, b);
#elif defined(__x86_64__)
    return _mm_min_ps(a, b);
#elif defined(__wasm_simd128__)
    return (vf)wasm_f32x4_pmin((v128_t)b, (v128_t)a);
#else
    return (vf)vu_select(vm_less(a, b), (vu)a, (vu)b);
#endif
}

INLINE vf vf_max(vf a, vf b) {
#if defined(SIMD_IS_avx2)
    return _mm256_max_ps(a, b);
#elif defined(__x86_64__)
    return _mm_max_ps(a, b);
#elif defined(__wasm_simd128__)
    return (vf)wasm_f32x4_pmax((v128_t)b, (v128_t)a);
#else
    return (vf)vu_select(vm_less(b, a), (vu)a, (vu)b);
#endif
}

INLINE vu vu_max_halves(vu a, vu b) {
#if defined(SIMD_IS_avx2)
    return (vu)_mm256_max_epi16((__m256i)a, (__m256i)b);
#elif defined(__x86_64__)
    return (vu)_mm_max_epi16((__m128i)a, (__m128i)b);
#else
    typedef int16_t halves __attribute__((vector_size(sizeof a)));
    return vu_select((vm)((halves)a > (halves)b), a, b);
#endif
}

INLINE vf vf_sqrt(vf v) {
#if defined(SIMD_IS_avx2)
    return _mm256_sqrt_ps(v);
#elif defined(__x86_64__)
    return _mm_sqrt_ps(v);
#elif defined(SIMD_IS_neon)
    return (vf)vsqrtq_f32((float32x4_t)v);
#elif defined(__wasm_simd128__)
    return (vf)wasm_f32x4_sqrt((v128_t)v);
#else
    for (int i = 0; i < LANES; i++)
        v[i] = __builtin_sqrtf(v[i]);
    return v;
#endif
}

INLINE vf vf_floor(vf v) {
#if defined(SIMD_IS_avx2)
    return _mm256_floor_ps(v);
#elif defined(SIMD_IS_neon)
    return (vf)vrndmq_f32((float32x4_t)v);
#elif defined(__wasm_simd128__)
    return (vf)wasm_f32x4_floor((v128_t)v);
#else
    const vf nearest = vf_flip(vf_abs(v) + 0x1p23F - 0x1p23F, (vu)v);
    const vf floor = nearest - (vf)((vu)vf_splat(1) & vm_less(v, nearest));
    return (vf)vu_select(vm_less(vf_abs(v), vf_splat(0x1p23F)), (vu)floor, (vu)v);
#endif
}

INLINE vu vu_multiply_high(vu a, uint32_t b) {
#if defined(SIMD_IS_avx2)
    const __m256i factor = (__m256i)vu_splat(b);
    const __m256i even = _mm256_mul_epu32((__m256i)a, factor);
    const __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64((__m256i)a, 32), factor);
    return (vu)_mm256_blend_epi32(_mm256_srli_epi64(even, 32), odd, 0xaa);
#elif defined(__wasm_simd128__)
    const v128_t factor = (v128_t)vu_splat(b);
    return __builtin_shufflevector((vu)wasm_u64x2_extmul_low_u32x4((v128_t)a, factor),
                                   (vu)wasm_u64x2_extmul_high_u32x4((v128_t)a, factor), 1, 3, 5, 7);
#else
    for (int i = 0; i < LANES; i++)
        a[i] = (uint32_t)((uint64_t)a[i] * b >> 32);
    return a;
#endif
}

INLINE vu vu_funnel(vu low, vu high, unsigned shift) {
#if defined(SIMD_IS_avx2)
    return (vu)_mm256_srlv_epi32((__m256i)low, (__m256i)vu_splat(shift)) |
           (vu)_mm256_sllv_epi32((__m256i)high, (__m256i)vu_splat(32 - shift));
#else
    return low >> shift | high << 1 << (31 - shift);
#endif
}

INLINE bool has_quick_funnel(void) {
    return false;
}

INLINE vu vu_quick_funnel(vu low, vu high, unsigned shift) {
    return vu_funnel(low, high, shift);
}

INLINE vu vu_gather(const uint32_t *table, vu index) {
#if defined(SIMD_IS_avx2)
    return (vu)_mm256_i32gather_epi32((const int *)table, (__m256i)index, 4);
#else
    return (vu){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
#endif
}

INLINE vf vf_lookup(const float *table, vu index) {
#if defined(SIMD_IS_avx2)
    const vf first = _mm256_permutevar8x32_ps(vf_load(table), (__m256i)index);
    const vf second = _mm256_permutevar8x32_ps(vf_load(table + 8), (__m256i)index);
    return vf_flip(_mm256_blendv_ps(first, second, (vf)(index << 28)), index << 27);
#elif defined(SIMD_IS_neon)
    const vu bytes = (index & 15) * 0x04040404U + 0x03020100U;
    const uint8x16_t found = vqtbl4q_u8(vld1q_u8_x4((const uint8_t *)table), (uint8x16_t)bytes);
    return vf_flip((vf)found, index << 27);
#elif defined(__wasm_simd128__)
    /* As integers, which load straight into their lanes. Four swizzles are no faster. */
    v128_t found = wasm_v128_load32_zero(table + index[0]);
    found = wasm_v128_load32_lane(table + index[1], found, 1);
    found = wasm_v128_load32_lane(table + index[2], found, 2);
    return (vf)wasm_v128_load32_lane(table + index[3], found, 3);
#else
    return (vf){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
#endif
}

#endif
