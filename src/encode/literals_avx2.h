/* Writing literals with AVX2; part of literals.simd.c. From a byte to the stream is too long a
 * chain for a CPU to overlap with the next, so words gather in a list, which a loop of its own
 * writes out. */
#ifndef ENCODE_LITERALS_AVX2_H
#define ENCODE_LITERALS_AVX2_H

#include "encode/joins.h"

enum {
    PAIR_BYTES = 2 * VECTOR_BYTES,
    BATCH_VECTORS = 16,
    LIST_WORDS = 256,
    /* What one call may add to a list that is not yet full. */
    LIST_SLACK = BATCH_VECTORS * 2 * WORDS,
};

typedef struct {
    uint64_t bits[LIST_WORDS + LIST_SLACK], counts[LIST_WORDS + LIST_SLACK];
    bit_writer out;
} word_list;

static void write_list(word_list *list, size_t count) {
    bit_writer writer = list->out;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        bits_put(&writer, list->bits[i], list->counts[i]);
    list->out = writer;
}

/* The count is apart from the list, so that it stays in a register. */
typedef struct {
    word_list *list;
    size_t count;
} sink;

INLINE void sink_flush(sink *to) {
    write_list(to->list, to->count);
    to->count = 0;
}

INLINE void make_room(sink *to) {
    if (to->count >= LIST_WORDS)
        sink_flush(to);
}

INLINE void sink_code(sink *to, uint64_t bits, uint64_t count) {
    make_room(to);
    to->list->bits[to->count] = bits;
    to->list->counts[to->count++] = count;
}

INLINE void store_words(word_list *list, size_t at, joined words) {
    memcpy(list->bits + at, &words.bits, sizeof words.bits);
    memcpy(list->counts + at, &words.counts, sizeof words.counts);
}

/* A shuffle picks from a row of 16, and gives 0 for a negative index. The index falls by 16 for
 * each row, so a byte gathers the steps of its own row and those before it, which add up to its
 * code. */
INLINE void add_steps(const uint8_t (*steps)[2][16], vector index, vector halves[2]) {
#pragma GCC unroll 8
    for (int row = 0; row < 8; row++) {
        halves[0] ^= _mm256_shuffle_epi8(table_of(steps[row][0]), index);
        halves[1] ^= _mm256_shuffle_epi8(table_of(steps[row][1]), index);
        index = _mm256_subs_epi8(index, _mm256_set1_epi8(16));
        __asm__("" : "+x"(halves[0]), "+x"(halves[1])); /* or all shuffles come first, and spill */
    }
}

/* In each half of the register, low has the first eight bytes and high the next. */
INLINE looked_up look_up(const literal_codes *table, const uint8_t *bytes) {
    const vector index = _mm256_add_epi8(load(bytes), _mm256_set1_epi8(STEPS_REACH));
    vector halves[2] = {{0}, {0}};
    add_steps(table->steps, index, halves);
    if (_mm256_movemask_epi8(index))
        add_steps(table->steps + 8, index ^ _mm256_set1_epi8(INT8_MIN), halves);
    return (looked_up){_mm256_unpacklo_epi8(halves[0], halves[1]),
                       _mm256_unpackhi_epi8(halves[0], halves[1])};
}

/* Up to BATCH_VECTORS registers of any bytes. Returns the new count of the list. */
static size_t list_any(word_list *list, size_t count, const literal_codes *table,
                       const uint8_t *bytes, size_t vectors) {
    looked_up codes[BATCH_VECTORS];
    for (size_t v = 0; v < vectors; v++)
        codes[v] = look_up(table, bytes + v * VECTOR_BYTES);
    for (size_t v = 0; v < vectors; v++, count += WORDS) {
        const joined low = join_fours(codes[v].low);
        const joined high = join_fours(codes[v].high);
        const joined eights = join_eights(low, high);
        if (__builtin_expect(words_fit(eights.counts), 1)) {
            store_words(list, count, eights);
            continue;
        }
        store_words(list, count,
                    (joined){_mm256_permute2x128_si256(low.bits, high.bits, 0x20),
                             _mm256_permute2x128_si256(low.counts, high.counts, 0x20)});
        count += WORDS;
        store_words(list, count,
                    (joined){_mm256_permute2x128_si256(low.bits, high.bits, 0x31),
                             _mm256_permute2x128_si256(low.counts, high.counts, 0x31)});
    }
    return count;
}

/* The first length of PAIR_BYTES that can be read, or false if they are not all short. */
INLINE bool try_short(sink *to, const literal_codes *table, const uint8_t *bytes, size_t length) {
    const vector places = _mm256_setr_epi64x(0x0706050403020100, 0x0f0e0d0c0b0a0908,
                                             0x1716151413121110, 0x1f1e1d1c1b1a1918);
    vector counts = {0};
#pragma GCC unroll 2
    for (size_t v = 0; v < 2; v++) {
        const vector inside = _mm256_cmpgt_epi8(
            _mm256_set1_epi8((char)length), places | _mm256_set1_epi8((char)(v * VECTOR_BYTES)));
        const joined eights =
            join_short(table_of(table->short_bits), table_of(table->short_lengths),
                       load(bytes + v * VECTOR_BYTES), inside);
        store_words(to->list, to->count + v * WORDS, eights);
        counts = _mm256_max_epu32(counts, eights.counts);
    }
    if (__builtin_expect(!words_fit(counts), 0))
        return false;
    to->count += (length + 7) / 8;
    return true;
}

INLINE void sink_any(sink *to, const literal_codes *table, const uint8_t *bytes, size_t length) {
    while (length >= VECTOR_BYTES) {
        const size_t vectors =
            length / VECTOR_BYTES < BATCH_VECTORS ? length / VECTOR_BYTES : BATCH_VECTORS;
        make_room(to);
        to->count = list_any(to->list, to->count, table, bytes, vectors);
        bytes += vectors * VECTOR_BYTES;
        length -= vectors * VECTOR_BYTES;
    }
    if (length == 0)
        return;
    sink_flush(to);
    put_literals(&to->list->out, table, bytes, length);
}

/* It may read on, up to readable bytes in all. */
INLINE void sink_literals(sink *to, const literal_codes *table, const uint8_t *bytes, size_t length,
                          size_t readable) {
    if (!table->mostly_short) {
        sink_any(to, table, bytes, length);
        return;
    }
    for (; length > PAIR_BYTES; bytes += PAIR_BYTES, length -= PAIR_BYTES, readable -= PAIR_BYTES) {
        make_room(to);
        if (!try_short(to, table, bytes, PAIR_BYTES))
            to->count = list_any(to->list, to->count, table, bytes, 2);
    }
    make_room(to);
    if (readable < PAIR_BYTES || !try_short(to, table, bytes, length))
        sink_any(to, table, bytes, length);
}

#endif
