/* The part of vector.h that is particular to AVX-512, with its mask registers. */
#ifndef NOISE_VECTOR_AVX512_H
#define NOISE_VECTOR_AVX512_H

#include <immintrin.h>

typedef __mmask16 vm;

INLINE vm vm_less(vf a, vf b) {
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
}

INLINE vm vm_below(vu a, vu b) {
    return _mm512_cmplt_epu32_mask((__m512i)a, (__m512i)b);
}

INLINE vm vm_equal(vu a, vu b) {
    return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b);
}

INLINE unsigned vm_bits(vm mask) {
    return mask;
}

INLINE vu vu_select(vm mask, vu yes, vu no) {
    return (vu)_mm512_mask_blend_epi32(mask, (__m512i)no, (__m512i)yes);
}

INLINE vu vu_add_if(vm mask, vu a, vu b) {
    return (vu)_mm512_mask_add_epi32((__m512i)a, mask, (__m512i)a, (__m512i)b);
}

INLINE vf vf_min(vf a, vf b) {
    return _mm512_min_ps(a, b);
}

INLINE vf vf_max(vf a, vf b) {
    return _mm512_max_ps(a, b);
}

INLINE vu vu_max_halves(vu a, vu b) {
    return (vu)_mm512_max_epi16((__m512i)a, (__m512i)b);
}

INLINE vf vf_sqrt(vf v) {
    return _mm512_sqrt_ps(v);
}

INLINE vf vf_floor(vf v) {
    return _mm512_floor_ps(v);
}

INLINE vu vu_multiply_high(vu a, uint32_t b) {
    const __m512i factor = (__m512i)vu_splat(b);
    const __m512i even = _mm512_mul_epu32((__m512i)a, factor);
    const __m512i odd = _mm512_mul_epu32(_mm512_srli_epi64((__m512i)a, 32), factor);
    return (vu)_mm512_mask_shuffle_epi32(odd, 0x5555, even, _MM_PERM_DDBB);
}

INLINE vu vu_funnel(vu low, vu high, unsigned shift) {
    return (vu)_mm512_srlv_epi32((__m512i)low, (__m512i)vu_splat(shift)) |
           (vu)_mm512_sllv_epi32((__m512i)high, (__m512i)vu_splat(32 - shift));
}

/* VBMI2 has it as one instruction, but the first CPUs with AVX-512 lack that. */
INLINE bool has_quick_funnel(void) {
    return __builtin_cpu_supports("avx512vbmi2");
}

INLINE vu vu_quick_funnel(vu low, vu high, unsigned shift) {
    __asm__ volatile("vpshrdvd %2, %1, %0" : "+v"(low) : "v"(high), "vm"(vu_splat(shift)));
    return low;
}

INLINE vu vu_gather(const uint32_t *table, vu index) {
    return (vu)_mm512_i32gather_epi32((__m512i)index, table, 4);
}

INLINE vf vf_lookup(const float *table, vu index) {
    return _mm512_permutex2var_ps(vf_load(table), (__m512i)index, vf_load(table + 16));
}

#endif
