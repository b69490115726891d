/* Looking up the gradients of all the corners of a vector of cells.
 *
 * AVX2 picks from only eight floats at once, so each component of a gradient takes two picks, a
 * blend and a sign. It picks from sixteen bytes, though, and thirty-two times over. So the indexes
 * of four corners are packed into bytes, each of a float's four bytes is picked for all of them,
 * and the floats are put together again. */
#ifndef NOISE_LOOKUP_H
#define NOISE_LOOKUP_H

#include "noise/corner.h"

/* Corner c lies on the far side along axis a if bit a of c is set. */
INLINE vu hash_of_corner(const place *at, int axes, int c) {
    vu keys = at[0].key[c & 1];
    UNROLLED (int a = 1; a < axes; a++)
        keys ^= at[a].key[c >> a & 1];
    return corner_hash(keys);
}

#if defined(SIMD_IS_avx2)

typedef struct {
    __m256i parts[NOISE_MAX_AXES][4]; /* byte n of the first 16 entries, in both halves */
} gradient_table;

INLINE void gradient_table_fill(gradient_table *table, const basis *noise, int axes) {
    const __m256i by_byte = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
    const __m256i paired = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
    UNROLLED (int a = 0; a < axes; a++) {
        __m256i *parts = table->parts[a];
        const __m256i first = _mm256_permutevar8x32_epi32(
            _mm256_shuffle_epi8((__m256i)vf_load(noise->gradients[a]), by_byte), paired);
        const __m256i second = _mm256_permutevar8x32_epi32(
            _mm256_shuffle_epi8((__m256i)vf_load(noise->gradients[a] + 8), by_byte), paired);
        const __m256i even = _mm256_unpacklo_epi64(first, second);
        const __m256i odd = _mm256_unpackhi_epi64(first, second);
        parts[0] = _mm256_permute4x64_epi64(even, 0x44);
        parts[1] = _mm256_permute4x64_epi64(odd, 0x44);
        parts[2] = _mm256_permute4x64_epi64(even, 0xee);
        parts[3] = _mm256_permute4x64_epi64(odd, 0xee);
    }
}

INLINE void look_up_four(const gradient_table *table, const place *at, int axes, int first,
                         vf *out) {
    __m256i indexes[4];
    UNROLLED (int c = 0; c < 4; c++)
        indexes[c] = (__m256i)(hash_of_corner(at, axes, first + c) >> 27);
    const __m256i index = _mm256_packus_epi16(_mm256_packus_epi32(indexes[0], indexes[1]),
                                              _mm256_packus_epi32(indexes[2], indexes[3]));
    const __m256i sign = (__m256i)((vu)index << 3 & 0x80808080U);
    UNROLLED (int a = 0; a < axes; a++) {
        __m256i bytes[4];
        UNROLLED (int n = 0; n < 4; n++)
            bytes[n] = _mm256_shuffle_epi8(table->parts[a][n], index);
        bytes[3] ^= sign;
        const __m256i low[2] = {_mm256_unpacklo_epi8(bytes[0], bytes[1]),
                                _mm256_unpackhi_epi8(bytes[0], bytes[1])};
        const __m256i high[2] = {_mm256_unpacklo_epi8(bytes[2], bytes[3]),
                                 _mm256_unpackhi_epi8(bytes[2], bytes[3])};
        UNROLLED (int n = 0; n < 2; n++) {
            out[(first + 2 * n) * axes + a] = (vf)_mm256_unpacklo_epi16(low[n], high[n]);
            out[(first + 2 * n + 1) * axes + a] = (vf)_mm256_unpackhi_epi16(low[n], high[n]);
        }
    }
}

/* Writes the components of each corner's gradient in turn. */
INLINE void look_up_corners(const gradient_table *table, const place *at, int axes, vf *out) {
    UNROLLED (int first = 0; first < 1 << axes; first += 4)
        look_up_four(table, at, axes, first, out);
}

#else

typedef struct {
    float gradients[NOISE_MAX_AXES][GRADIENT_COUNT];
} gradient_table;

/* A copy, which the compiler may keep in registers. */
INLINE void gradient_table_fill(gradient_table *table, const basis *noise, int axes) {
    memcpy(table->gradients, noise->gradients, (size_t)axes * sizeof *table->gradients);
}

INLINE void look_up_corners(const gradient_table *table, const place *at, int axes, vf *out) {
    UNROLLED (int c = 0; c < 1 << axes; c++) {
        const vu index = hash_of_corner(at, axes, c) >> 27;
        UNROLLED (int a = 0; a < axes; a++)
            out[c * axes + a] = vf_lookup(table->gradients[a], index);
    }
}

#endif

/* Where a kernel gets the gradients of its corners: it hashes their keys, or they have been looked
 * up for it, or they have been for each cell of a box, and each sample picks its cell's lane. */
typedef enum { GRADIENTS_BY_HASH, GRADIENTS_KNOWN, GRADIENTS_IN_LANES } gradient_supply;

typedef struct {
    gradient_supply from;
    const vf *components;
    vu lane;
} corner_gradients;

/* The most cells of a box. AVX2 picks quickly only within each half of a vector. */
enum { BOX_CELLS = LANES == 16 ? 16 : LANES == 8 ? 4 : 1 };

INLINE vf known_component(corner_gradients given, int index) {
    const vf component = given.components[index];
#if defined(SIMD_IS_avx512)
    if (given.from == GRADIENTS_IN_LANES)
        return _mm512_permutexvar_ps((__m512i)given.lane, component);
#elif defined(SIMD_IS_avx2)
    if (given.from == GRADIENTS_IN_LANES)
        return _mm256_permutevar_ps(component, (__m256i)given.lane);
#endif
    return component;
}

#endif
