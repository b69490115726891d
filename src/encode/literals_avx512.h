/* Writing literals with AVX-512, eight words at once; part of literals.simd.c. */
#ifndef ENCODE_LITERALS_AVX512_H
#define ENCODE_LITERALS_AVX512_H

#include "encode/joins.h"

/* Moving words through memory is faster than the extraction from registers that compilers prefer.
 */
INLINE void spill(vector words, uint64_t out[WORDS]) {
    memcpy(out, &words, sizeof words);
    __asm__("" : "+m"(*(uint64_t(*)[WORDS])out));
}

INLINE void put_words(bit_writer *out, joined words) {
    _Alignas(vector) uint64_t bits[WORDS];
    _Alignas(vector) uint64_t counts[WORDS];
    spill(words.bits, bits);
    spill(words.counts, counts);
#pragma GCC unroll 8
    for (int i = 0; i < WORDS; i++)
        bits_put(out, bits[i], counts[i]);
}

INLINE vector look_up_64(const huffman_code *codes, vector index) {
    return _mm512_permutex2var_epi16(load(codes), index, load(codes + 32));
}

INLINE vector look_up_256(const huffman_code *codes, __m256i bytes) {
    const vector index = _mm512_cvtepu8_epi16(bytes);
    const __mmask32 bit_6 = _mm512_test_epi16_mask(index, _mm512_set1_epi16(64));
    return _mm512_mask_blend_epi16(
        _mm256_movepi8_mask(bytes),
        _mm512_mask_blend_epi16(bit_6, look_up_64(codes, index), look_up_64(codes + 64, index)),
        _mm512_mask_blend_epi16(bit_6, look_up_64(codes + 128, index),
                                look_up_64(codes + 192, index)));
}

INLINE looked_up look_up(const literal_codes *table, const uint8_t *bytes) {
    const huffman_code *codes = table->codes;
    return (looked_up){look_up_256(codes, _mm256_loadu_si256((const void *)bytes)),
                       look_up_256(codes, _mm256_loadu_si256((const void *)(bytes + 32)))};
}

/* A bit writer for words of at least 8 bits. With the sums of their lengths, each word can be moved
 * to its place in a byte, and given the end of the one before, without waiting for it. */
typedef struct {
    uint8_t *start;
    vector position; /* in bits from start, in every lane */
    vector leftover; /* in the last lane, the bits of the byte at position */
    /* The last words and their places in bytes. Storing them a turn late hides their latency. */
    vector held, places;
} word_writer;

INLINE word_writer words_begin(bit_writer out) {
    const vector pending = _mm512_set1_epi64((int64_t)out.pending);
    return (word_writer){out.next, _mm512_set1_epi64((int64_t)out.pending_count), pending, pending,
                         _mm512_setzero_si512()};
}

INLINE void store_held(const word_writer *out) {
    _Alignas(vector) uint64_t bits[WORDS];
    _Alignas(vector) uint64_t places[WORDS];
    spill(out->held, bits);
    spill(out->places, places);
#pragma GCC unroll 8
    for (int i = 0; i < WORDS; i++)
        memcpy(out->start + places[i], &bits[i], sizeof *bits);
}

INLINE void words_put(word_writer *out, joined words) {
    const vector zero = _mm512_setzero_si512();
    vector ends = words.counts + _mm512_alignr_epi64(words.counts, zero, 7);
    ends += _mm512_alignr_epi64(ends, zero, 6);
    ends += _mm512_alignr_epi64(ends, zero, 4);
    const vector starts = ends - words.counts + out->position;
    const vector shifted = _mm512_sllv_epi64(words.bits, starts & 7);
    const vector leftover = _mm512_srlv_epi64(shifted, ((starts & 7) + words.counts) & 56);
    store_held(out);
    out->held = shifted | _mm512_alignr_epi64(leftover, out->leftover, 7);
    out->places = _mm512_srli_epi64(starts, 3);
    out->position += _mm512_permutexvar_epi64(_mm512_set1_epi64(7), ends);
    out->leftover = leftover;
}

INLINE bit_writer words_end(word_writer out) {
    store_held(&out);
    const uint64_t position = (uint64_t)out.position[0];
    return (bit_writer){out.start + position / 8, (uint64_t)out.leftover[7], position % 8};
}

INLINE void put_any(word_writer *out, looked_up codes) {
    const joined low = join_fours(codes.low);
    const joined high = join_fours(codes.high);
    const joined eights = join_eights(low, high);
    if (__builtin_expect(words_fit(eights.counts), 1)) {
        words_put(out, eights);
        return;
    }
    bit_writer plain = words_end(*out);
    put_words(&plain, low);
    put_words(&plain, high);
    *out = words_begin(plain);
}

/* Fewer bytes than a register holds. */
INLINE void put_rest(bit_writer *out, const literal_codes *table, const uint8_t *bytes,
                     size_t length) {
    const uint64_t inside = (1ULL << length) - 1;
    const vector some = _mm512_maskz_loadu_epi8(inside, bytes);
    bit_writer writer = *out;
    const joined eights = join_short(table_of(table->short_bits), table_of(table->short_lengths),
                                     some, _mm512_movm_epi8(inside));
    if (table->mostly_short && words_fit(eights.counts)) {
        put_words(&writer, eights);
    } else {
        const looked_up codes = look_up(table, (const uint8_t *)&some);
        put_words(&writer, join_fours(_mm512_maskz_mov_epi16((__mmask32)inside, codes.low)));
        if (length > 32)
            put_words(&writer,
                      join_fours(_mm512_maskz_mov_epi16((__mmask32)(inside >> 32), codes.high)));
    }
    *out = writer;
}

static void put_literals(bit_writer *out, const literal_codes *table, const uint8_t *bytes,
                         size_t length) {
    if (length >= VECTOR_BYTES) {
        const vector bits_table = table_of(table->short_bits);
        const vector lengths_table = table_of(table->short_lengths);
        const bool mostly_short = table->mostly_short;
        word_writer writer = words_begin(*out);
        for (; length >= VECTOR_BYTES; length -= VECTOR_BYTES, bytes += VECTOR_BYTES) {
            if (mostly_short) {
                const joined eights =
                    join_short(bits_table, lengths_table, load(bytes), V(set1_epi8)(-1));
                if (__builtin_expect(words_fit(eights.counts), 1)) {
                    words_put(&writer, eights);
                    continue;
                }
            }
            put_any(&writer, look_up(table, bytes));
        }
        *out = words_end(writer);
    }
    put_rest(out, table, bytes, length);
}

#endif
