/* The inner loops of PNG and deflate. */
#include "encode/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))

/* Filters. The compiler turns a loop over one chunk into a few vector instructions. */

INLINE uint8_t distance(uint8_t a, uint8_t b) {
    const uint8_t high = a > b ? a : b;
    const uint8_t low = a < b ? a : b;
    return (uint8_t)(high - low);
}

/* In 8 bits. When left and above lie on one side of the corner, the corner cannot be nearest to
 * left + above - corner; otherwise its distance is the difference of theirs. */
INLINE uint8_t paeth(uint8_t left, uint8_t above, uint8_t corner) {
    const uint8_t to_left = distance(above, corner);
    const uint8_t to_above = distance(left, corner);
    const uint8_t apart = distance(to_left, to_above);
    const uint8_t to_corner = distance(left, above) == apart ? 255 : apart;
    const uint8_t nearer = to_left <= to_above ? left : above;
    const uint8_t to_nearer = to_left <= to_above ? to_left : to_above;
    return to_nearer <= to_corner ? nearer : corner;
}

INLINE uint8_t predict(row_filter filter, uint8_t left, uint8_t above, uint8_t corner) {
    switch (filter) {
    case FILTER_SUB:
        return left;
    case FILTER_UP:
        return above;
    case FILTER_AVERAGE:
        return (uint8_t)((left + above) / 2);
    case FILTER_PAETH:
        return paeth(left, above, corner);
    default:
        return 0;
    }
}

INLINE void filter_span(row_filter filter, const uint8_t *restrict row,
                        const uint8_t *restrict above, size_t count, size_t pixel_bytes,
                        uint8_t *restrict out) {
    const uint8_t *left = row - pixel_bytes;
    const uint8_t *corner = above - pixel_bytes;
    for (size_t i = 0; i < count; i++)
        out[i] = (uint8_t)(row[i] - predict(filter, left[i], above[i], corner[i]));
}

INLINE void filter_row_with(row_filter filter, const uint8_t *row, const uint8_t *above,
                            size_t length, size_t pixel_bytes, uint8_t *out) {
    size_t i = 0;
    for (; i < pixel_bytes; i++)
        out[i] = (uint8_t)(row[i] - predict(filter, 0, above[i], 0));
    if (length < i + CHUNK_BYTES) {
        filter_span(filter, row + i, above + i, length - i, pixel_bytes, out + i);
        return;
    }
    for (; i < length; i += CHUNK_BYTES) {
        const size_t at = i < length - CHUNK_BYTES ? i : length - CHUNK_BYTES;
        filter_span(filter, row + at, above + at, CHUNK_BYTES, pixel_bytes, out + at);
    }
}

static void filter_row(row_filter filter, const uint8_t *row, const uint8_t *above, size_t length,
                       size_t pixel_bytes, uint8_t *out) {
    if (filter == FILTER_PAETH)
        filter_row_with(FILTER_PAETH, row, above, length, pixel_bytes, out);
    else if (filter == FILTER_UP)
        filter_row_with(FILTER_UP, row, above, length, pixel_bytes, out);
    else if (filter == FILTER_SUB)
        filter_row_with(FILTER_SUB, row, above, length, pixel_bytes, out);
    else if (filter == FILTER_AVERAGE)
        filter_row_with(FILTER_AVERAGE, row, above, length, pixel_bytes, out);
    else
        memcpy(out, row, length);
}

/* Finding runs. */

/* Reads from chunk[-1]. */
INLINE uint64_t repeats_in(const uint8_t *chunk) {
#if defined(__AVX512BW__)
    return _mm512_cmpeq_epi8_mask(_mm512_loadu_si512(chunk), _mm512_loadu_si512(chunk - 1));
#elif defined(__AVX2__)
    uint64_t mask = 0;
    for (int i = 0; i < CHUNK_BYTES; i += 32) {
        const __m256i same = _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)(chunk + i)),
                                               _mm256_loadu_si256((const void *)(chunk + i - 1)));
        mask |= (uint64_t)(uint32_t)_mm256_movemask_epi8(same) << i;
    }
    return mask;
#else
    uint8_t same[CHUNK_BYTES];
    for (int i = 0; i < CHUNK_BYTES; i++)
        same[i] = chunk[i] == chunk[i - 1];
    uint64_t mask = 0;
    for (int i = 0; i < CHUNK_BYTES; i += 8) {
        uint64_t eight = 0;
        memcpy(&eight, same + i, sizeof eight);
        mask |= eight * 0x0102040810204080 >> 56 << i; /* gathers the low bit of each byte */
    }
    return mask;
#endif
}

#if defined(__AVX2__)
INLINE __m256i raise_narrow(const uint8_t *bytes) {
    return _mm256_add_epi8(_mm256_loadu_si256((const void *)bytes), _mm256_set1_epi8(NARROW_REACH));
}
#endif

INLINE bool is_wide(const uint8_t *chunk) {
#if defined(__AVX2__)
    return !_mm256_testz_si256(_mm256_or_si256(raise_narrow(chunk), raise_narrow(chunk + 32)),
                               _mm256_set1_epi8(-2 * NARROW_REACH));
#else
    uint8_t all = 0;
    for (int i = 0; i < CHUNK_BYTES; i++)
        all |= (uint8_t)(chunk[i] + NARROW_REACH);
    return all >= 2 * NARROW_REACH;
#endif
}

static size_t survey(const uint8_t *bytes, size_t length, uint64_t *repeats, wide_chunks *wide) {
    size_t total = 0;
    size_t wide_count = 0;
    for (size_t at = 0; at < length; at += CHUNK_BYTES) {
        const uint8_t *chunk = bytes + at;
        uint64_t inside = UINT64_MAX;
        uint8_t padded[1 + CHUNK_BYTES];
        if (__builtin_expect(at == 0 || length - at < CHUNK_BYTES, 0)) {
            const size_t count = length - at < CHUNK_BYTES ? length - at : CHUNK_BYTES;
            memset(padded, 0, sizeof padded);
            padded[0] = at ? chunk[-1] : (uint8_t)~chunk[0];
            chunk = memcpy(padded + 1, chunk, count);
            inside >>= CHUNK_BYTES - count;
        }
        const uint64_t mask = repeats_in(chunk) & inside;
        *repeats++ = mask;
        total += (size_t)__builtin_popcountll(mask);
        if (wide_count <= MAX_WIDE_CHUNKS && is_wide(chunk))
            wide->chunks[wide_count++] = (uint32_t)(at / CHUNK_BYTES);
    }
    wide->count = wide_count;
    return total;
}

static size_t find_runs(uint64_t *repeats, size_t word_count, unsigned min_length, byte_run *runs) {
    /* Leave a bit set only if it starts min_length set bits. */
    repeats[word_count] = 0;
    for (unsigned shift = 1; shift < min_length; shift *= 2)
        for (size_t i = 0; i < word_count; i++)
            repeats[i] &= repeats[i] >> shift | repeats[i + 1] << (64 - shift);
    size_t count = 0;
    size_t ended = 0;
    uint64_t carry = 0;
    for (size_t i = 0; i <= word_count; i++) {
        const uint64_t word = repeats[i];
        const uint64_t before = word << 1 | carry;
        carry = word >> 63;
        if (word == before)
            continue;
        const uint32_t base = (uint32_t)i * 64;
        for (uint64_t starts = word & ~before; starts; starts &= starts - 1)
            runs[count++].start = base + (uint32_t)__builtin_ctzll(starts);
        for (uint64_t ends = before & ~word; ends; ends &= ends - 1)
            runs[ended++].end = base + (uint32_t)__builtin_ctzll(ends) + min_length - 1;
    }
    return count;
}

/* Writing literals. The vector forms look up a chunk's codes at once, and join neighbours in a tree
 * until eight of them make one word, which leaves little for the serial bit writer. */

#if defined(__AVX2__)
INLINE void put_words(bit_writer *out, const uint64_t *bits, const uint64_t *counts, int count) {
    /* Loading from memory is faster than the extraction from registers that compilers prefer. */
    __asm__("" : "+r"(bits), "+r"(counts) : : "memory");
#pragma GCC unroll 8
    for (int i = 0; i < count; i++)
        bits_put(out, bits[i], counts[i]);
}
#endif

#if defined(__AVX512BW__)

typedef struct {
    __m512i bits, counts;
} joined;

/* 32 codes to 8 words of four. */
INLINE joined join_fours(__m512i codes) {
    const __m512i nibble = _mm512_set1_epi32(15);
    const __m512i code_mask = _mm512_set1_epi32((1 << HUFFMAN_MAX_LENGTH) - 1);
    const __m512i half = _mm512_set1_epi64(UINT32_MAX);
    const __m512i lengths = _mm512_srli_epi16(codes, HUFFMAN_MAX_LENGTH);
    const __m512i pairs =
        _mm512_or_si512(_mm512_and_si512(codes, code_mask),
                        _mm512_sllv_epi32(_mm512_and_si512(_mm512_srli_epi32(codes, 16), code_mask),
                                          _mm512_and_si512(lengths, nibble)));
    const __m512i first = _mm512_and_si512(_mm512_madd_epi16(lengths, _mm512_set1_epi16(1)), half);
    return (joined){_mm512_or_si512(_mm512_and_si512(pairs, half),
                                    _mm512_sllv_epi64(_mm512_srli_epi64(pairs, 32), first)),
                    _mm512_sad_epu8(lengths, _mm512_setzero_si512())};
}

INLINE void put_joined(bit_writer *out, joined words, int count) {
    _Alignas(64) uint64_t bits[8];
    _Alignas(64) uint64_t counts[8];
    _mm512_store_si512(bits, words.bits);
    _mm512_store_si512(counts, words.counts);
    put_words(out, bits, counts, count);
}

/* Joins neighbours among the 16 words of a and b. False if that makes one too long. */
INLINE bool join_words(joined a, joined b, joined *out) {
    const __m512i even = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
    const __m512i odd = _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15);
    const __m512i first = _mm512_permutex2var_epi64(a.counts, even, b.counts);
    out->counts = _mm512_add_epi64(first, _mm512_permutex2var_epi64(a.counts, odd, b.counts));
    out->bits =
        _mm512_or_si512(_mm512_permutex2var_epi64(a.bits, even, b.bits),
                        _mm512_sllv_epi64(_mm512_permutex2var_epi64(a.bits, odd, b.bits), first));
    return !_mm512_cmpgt_epu64_mask(out->counts, _mm512_set1_epi64(BITS_MAX_PUT));
}

INLINE __m512i look_up_64(const huffman_code *codes, __m512i index) {
    return _mm512_permutex2var_epi16(_mm512_loadu_si512(codes), index,
                                     _mm512_loadu_si512(codes + 32));
}

INLINE __m512i look_up(const huffman_code *codes, __m512i index, __mmask32 bit_6, __mmask32 bit_7) {
    return _mm512_mask_blend_epi16(
        bit_7,
        _mm512_mask_blend_epi16(bit_6, look_up_64(codes, index), look_up_64(codes + 64, index)),
        _mm512_mask_blend_epi16(bit_6, look_up_64(codes + 128, index),
                                look_up_64(codes + 192, index)));
}

/* near holds the codes of -16..15, by their low five bits. */
INLINE void put_chunk(bit_writer *out, const huffman_code *codes, __m512i near, __m512i bytes,
                      uint64_t inside) {
    __m512i low = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(bytes));
    __m512i high = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64(bytes, 1));
    if (_mm512_test_epi8_mask(_mm512_add_epi8(bytes, _mm512_set1_epi8(16)),
                              _mm512_set1_epi8(-32))) {
        const __m512i bit_6 = _mm512_set1_epi16(64);
        const __m512i bit_7 = _mm512_set1_epi16(128);
        low = look_up(codes, low, _mm512_test_epi16_mask(low, bit_6),
                      _mm512_test_epi16_mask(low, bit_7));
        high = look_up(codes, high, _mm512_test_epi16_mask(high, bit_6),
                       _mm512_test_epi16_mask(high, bit_7));
    } else {
        low = _mm512_permutexvar_epi16(low, near);
        high = _mm512_permutexvar_epi16(high, near);
    }
    if (inside != UINT64_MAX) {
        low = _mm512_maskz_mov_epi16((__mmask32)inside, low);
        high = _mm512_maskz_mov_epi16((__mmask32)(inside >> 32), high);
    }
    const joined first = join_fours(low);
    const joined second = join_fours(high);
    joined eights;
    if (join_words(first, second, &eights)) {
        put_joined(out, eights, 8);
    } else {
        put_joined(out, first, 8);
        put_joined(out, second, 8);
    }
}

static void put_literals(bit_writer *out, const huffman_code *codes, const uint8_t *bytes,
                         size_t length) {
    const __m512i near = _mm512_mask_blend_epi16(0xffff0000, _mm512_loadu_si512(codes),
                                                 _mm512_loadu_si512(codes + 256 - 32));
    bit_writer writer = *out;
    for (; length >= CHUNK_BYTES; length -= CHUNK_BYTES, bytes += CHUNK_BYTES)
        put_chunk(&writer, codes, near, _mm512_loadu_si512(bytes), UINT64_MAX);
    const uint64_t inside = (1ULL << length) - 1;
    put_chunk(&writer, codes, near, _mm512_maskz_loadu_epi8(inside, bytes), inside);
    *out = writer;
}

#else

INLINE void put_one_by_one(bit_writer *out, const huffman_code *codes, const uint8_t *bytes,
                           size_t length) {
    for (; length >= 4; length -= 4, bytes += 4) {
        uint64_t bits = 0;
        unsigned count = 0;
        for (int i = 0; i < 4; i++) {
            bits |= (uint64_t)huffman_bits(codes[bytes[i]]) << count;
            count += huffman_length(codes[bytes[i]]);
        }
        bits_put(out, bits, count);
    }
    for (; length > 0; length--, bytes++)
        bits_put(out, huffman_bits(codes[*bytes]), huffman_length(codes[*bytes]));
}

static void put_literals(bit_writer *out, const huffman_code *codes, const uint8_t *bytes,
                         size_t length) {
    bit_writer writer = *out;
    put_one_by_one(&writer, codes, bytes, length);
    *out = writer;
}

#endif

const encode_kernel_table SIMD_NAME(encode_kernels) = {
    .filter = filter_row,
    .survey = survey,
    .find_runs = find_runs,
    .put_literals = put_literals,
};
