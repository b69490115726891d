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

#include "encode/equal_bits.h"

/* Filters. The compiler turns a loop over one chunk into a few vector instructions. */

/* The sum left + above - corner needs more than 8 bits, so it is never formed. It is the corner's
 * mirror image between the two others. So a corner in the third of that span next to one of them,
 * or beyond it, makes the other the nearest, and a corner in the middle third is the nearest
 * itself. */
INLINE uint8_t paeth(uint8_t left, uint8_t above, uint8_t corner) {
    const uint8_t low = left < above ? left : above;
    const uint8_t high = left > above ? left : above;
    const uint8_t raised = corner > low ? corner : low;
    const uint8_t held = raised < high ? raised : high;
    const uint8_t from_low = (uint8_t)(held - low);
    const uint8_t from_high = (uint8_t)(high - held);
    const uint8_t unless_low = from_low <= (uint8_t)(from_high >> 1) ? high : held;
    return from_high <= (uint8_t)(from_low >> 1) ? low : unless_low;
}

#if defined(__AVX2__) && !defined(__AVX512BW__)
/* The same with subtraction that stops at 0, which compilers do not find. */
INLINE void paeth_32(const uint8_t *row, const uint8_t *above_row, size_t pixel_bytes,
                     uint8_t *out) {
    const __m256i left = _mm256_loadu_si256((const void *)(row - pixel_bytes));
    const __m256i above = _mm256_loadu_si256((const void *)above_row);
    const __m256i corner = _mm256_loadu_si256((const void *)(above_row - pixel_bytes));
    const __m256i low = _mm256_min_epu8(left, above);
    const __m256i high = _mm256_max_epu8(left, above);
    const __m256i from_low = _mm256_subs_epu8(corner, low);
    const __m256i from_high = _mm256_subs_epu8(high, corner);
    const __m256i by_high = _mm256_cmpeq_epi8(
        from_high, _mm256_min_epu8(from_high, _mm256_subs_epu8(from_low, from_high)));
    const __m256i by_low = _mm256_cmpeq_epi8(
        from_low, _mm256_min_epu8(from_low, _mm256_subs_epu8(from_high, from_low)));
    const __m256i guess =
        _mm256_blendv_epi8(_mm256_blendv_epi8(corner, high, by_low), low, by_high);
    _mm256_storeu_si256((void *)out, _mm256_sub_epi8(_mm256_loadu_si256((const void *)row), guess));
}
#endif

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

INLINE void filter_chunk(row_filter filter, const uint8_t *row, const uint8_t *above,
                         size_t pixel_bytes, uint8_t *out) {
#if defined(__AVX2__) && !defined(__AVX512BW__)
    if (filter == FILTER_PAETH) {
        paeth_32(row, above, pixel_bytes, out);
        paeth_32(row + 32, above + 32, pixel_bytes, out + 32);
        return;
    }
#endif
    filter_span(filter, row, above, CHUNK_BYTES, pixel_bytes, out);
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
    const size_t last = length - CHUNK_BYTES;
    for (; i < last; i += CHUNK_BYTES)
        filter_chunk(filter, row + i, above + i, pixel_bytes, out + i);
    filter_chunk(filter, row + last, above + last, pixel_bytes, out + last);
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
        const uint64_t mask = equal_bits(chunk, chunk - 1) & inside;
        *repeats++ = mask;
        total += (size_t)__builtin_popcountll(mask);
        if (wide_count <= MAX_WIDE_CHUNKS && is_wide(chunk))
            wide->chunks[wide_count++] = (uint32_t)(at / CHUNK_BYTES);
    }
    wide->count = wide_count;
    return total;
}

/* Lists the set bits of a word. It may write up to 2 * SPARE_RUNS places too many, which spares a
 * branch for each. */
INLINE uint32_t *list_bits(uint64_t word, uint32_t base, uint32_t *out) {
    uint32_t *const end = out + __builtin_popcountll(word);
    do {
        for (int n = 0; n < 2 * SPARE_RUNS; n++, word &= word - 1)
            *out++ = base + (uint32_t)__builtin_ctzll(word | 1ULL << 63);
    } while (word);
    return end;
}

static size_t find_runs(uint64_t *repeats, size_t word_count, unsigned min_length, byte_run *runs) {
    /* Leave a bit set only if it starts min_length set bits. */
    repeats[word_count] = 0;
    for (unsigned shift = 1; shift < min_length; shift *= 2)
        for (size_t i = 0; i < word_count; i++)
            repeats[i] &= repeats[i] >> shift | repeats[i + 1] << (64 - shift);
    /* Where the bits change, runs start and end in turn. */
    uint32_t *const edges = (uint32_t *)runs;
    uint32_t *next = edges;
    uint64_t carry = 0;
    for (size_t i = 0; i <= word_count; i++) {
        const uint64_t word = repeats[i];
        const uint64_t changes = word ^ (word << 1 | carry);
        carry = word >> 63;
        if (changes)
            next = list_bits(changes, (uint32_t)i * 64, next);
    }
    const size_t count = (size_t)(next - edges) / 2;
    for (size_t i = 0; i < count; i++)
        runs[i].end += min_length - 1;
    return count;
}

const encode_kernel_table SIMD_NAME(encode_kernels) = {
    .filter = filter_row,
    .survey = survey,
    .find_runs = find_runs,
};
