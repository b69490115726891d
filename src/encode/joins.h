/* Joining the Huffman codes of a register's worth of bytes into words, with AVX2 or AVX-512. */
#ifndef ENCODE_JOINS_H
#define ENCODE_JOINS_H

#include <immintrin.h>

#include "encode/kernels.h"

#if defined(__AVX512BW__)
typedef __m512i vector;
#define V(name) _mm512_##name
#else
typedef __m256i vector;
#define V(name) _mm256_##name
#endif

enum { VECTOR_BYTES = sizeof(vector), WORDS = VECTOR_BYTES / 8 };

/* Strings of bits, and their lengths. */
typedef struct {
    vector bits, counts;
} joined;

/* The codes of a register's worth of bytes, 16 bits each. */
typedef struct {
    vector low, high;
} looked_up;

INLINE vector load(const void *bytes) {
    vector loaded;
    memcpy(&loaded, bytes, sizeof loaded);
    return loaded;
}

/* Joins the two halves of each word, whose lengths are in the halves of counts. */
INLINE vector join_halves(vector bits, vector counts) {
    const vector half = V(srli_epi64)(V(set1_epi32)(-1), 32);
    return (bits & half) | V(sllv_epi64)(V(srli_epi64)(bits, 32), counts & half);
}

INLINE vector join_quarters(vector bits, vector counts) {
    const vector quarter = V(set1_epi32)(0xffff);
    const vector halves =
        (bits & quarter) | V(sllv_epi32)(V(srli_epi32)(bits, 16), counts & quarter);
    return join_halves(halves, V(madd_epi16)(counts, V(set1_epi16)(1)));
}

INLINE joined join_fours(vector codes) {
    const vector lengths = V(srli_epi16)(codes, HUFFMAN_MAX_LENGTH);
    return (joined){join_quarters(codes & V(set1_epi16)((1 << HUFFMAN_MAX_LENGTH) - 1), lengths),
                    V(sad_epu8)(lengths, V(set1_epi8)(0))};
}

#if defined(__AVX512BW__)

INLINE vector table_of(const uint8_t entries[16]) {
    return _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)entries));
}

INLINE vector join_bytes(vector bits, vector counts) {
    const vector byte = _mm512_set1_epi16(255);
    return (bits & byte) | _mm512_sllv_epi16(_mm512_srli_epi16(bits, 8), counts & byte);
}

INLINE vector every_other(vector low, vector high, int first) {
    const vector even = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
    return _mm512_permutex2var_epi64(low, even + first, high);
}

INLINE bool words_fit(vector counts) {
    return !_mm512_cmpgt_epu64_mask(counts, _mm512_set1_epi64(BITS_MAX_PUT));
}

#else

INLINE vector table_of(const uint8_t entries[16]) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)entries));
}

/* There is no 16-bit shift, so this multiplies by a power of two. */
INLINE vector join_bytes(vector bits, vector counts) {
    static const uint8_t halved_powers[16] = {0, 1, 2, 4, 8, 16, 32, 64, 128};
    const vector byte = _mm256_set1_epi16(255);
    const vector power = _mm256_shuffle_epi8(table_of(halved_powers), counts & byte);
    return (bits & byte) |
           _mm256_mullo_epi16(_mm256_srli_epi16(bits, 8), _mm256_add_epi16(power, power));
}

/* Within each half of a register. */
INLINE vector every_other(vector low, vector high, int first) {
    return first ? _mm256_unpackhi_epi64(low, high) : _mm256_unpacklo_epi64(low, high);
}

INLINE bool words_fit(vector counts) {
    return !_mm256_movemask_epi8(_mm256_cmpgt_epi64(counts, _mm256_set1_epi64x(BITS_MAX_PUT)));
}

#endif

/* A byte that is not narrow, or whose code is not short, gets a length of 255, so its word will not
 * fit. Bytes outside the mask inside get no code. */
INLINE joined join_short(vector bits_table, vector lengths_table, vector bytes, vector inside) {
    /* An index with its top bit set looks up 0. */
    const vector index =
        V(adds_epu8)(V(add_epi8)(bytes, V(set1_epi8)(NARROW_REACH)), V(set1_epi8)(0x70));
    const vector lengths = ~V(shuffle_epi8)(lengths_table, index) & inside;
    const vector pairs = join_bytes(V(shuffle_epi8)(bits_table, index) & inside, lengths);
    return (joined){join_quarters(pairs, V(maddubs_epi16)(lengths, V(set1_epi8)(1))),
                    V(sad_epu8)(lengths, V(set1_epi8)(0))};
}

INLINE joined join_eights(joined low, joined high) {
    const vector first = every_other(low.counts, high.counts, 0);
    return (joined){every_other(low.bits, high.bits, 0) |
                        V(sllv_epi64)(every_other(low.bits, high.bits, 1), first),
                    first + every_other(low.counts, high.counts, 1)};
}

#endif
