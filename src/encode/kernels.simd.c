/* Filtering PNG rows, and finding runs in them.
 *
 * A filter stores each byte less a guess at it, made from the same channel of three neighbours: the
 * pixels to the left, above, and at the corner between those. Sub guesses left, Up above, and
 * Average their mean. Paeth takes whichever of the three is nearest to left + above - corner, the
 * value that a flat slope would have. No guess depends on an earlier result, so whole vectors of
 * bytes are done at once.
 *
 * Runs are found in a bitmap with one bit for each byte, set if it equals the byte before. A run of
 * bytes is a run of ones there, and one word of the bitmap covers 64 bytes. */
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

/* The sum left + above - corner needs more than 8 bits, so it is never formed. Left is
 * |above - corner| from it, and above is |left - corner|. If those two lie on one side of the
 * corner, the corner cannot be the nearest; otherwise its distance is the difference of theirs. */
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
    case FILTER_NONE:
        break;
    }
    return 0;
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

const encode_kernel_table SIMD_NAME(encode_kernels) = {
    .filter = filter_row,
    .survey = survey,
    .find_runs = find_runs,
};
