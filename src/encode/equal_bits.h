/* Comparing two chunks of bytes, for kernels. */
#ifndef ENCODE_EQUAL_BITS_H
#define ENCODE_EQUAL_BITS_H

#include "encode/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

/* Bit i is set if byte i is the same in both. */
INLINE uint64_t equal_bits(const uint8_t *chunk, const uint8_t *other) {
#if defined(__AVX512BW__)
    return _mm512_cmpeq_epi8_mask(_mm512_loadu_si512(chunk), _mm512_loadu_si512(other));
#elif defined(__AVX2__)
    uint64_t mask = 0;
    for (int i = 0; i < CHUNK_BYTES; i += 32) {
        const __m256i same = _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)(chunk + i)),
                                               _mm256_loadu_si256((const void *)(other + i)));
        mask |= (uint64_t)(uint32_t)_mm256_movemask_epi8(same) << i;
    }
    return mask;
#else
    uint8_t same[CHUNK_BYTES];
    for (int i = 0; i < CHUNK_BYTES; i++)
        same[i] = chunk[i] == other[i];
    uint64_t mask = 0;
    for (int i = 0; i < CHUNK_BYTES; i += 8) {
        uint64_t eight = 0;
        memcpy(&eight, same + i, sizeof eight);
        mask |= eight * 0x0102040810204080 >> 56 << i; /* gathers the low bit of each byte */
    }
    return mask;
#endif
}

#endif
