/* Writing the Huffman codes of many bytes.
 *
 * Codes differ in length, so each one's place depends on all before it, and writing them one by one
 * is a chain of shifts that cannot overlap. The vector forms look up a register's worth of codes at
 * once, and join neighbours in a tree: the second of each pair is shifted by the length of the
 * first, then pairs make fours, and fours make eights where those fit in a word. Only the few words
 * that are left go through the chain. */
#include "encode/kernels.h"

#define INLINE static inline __attribute__((always_inline))

#if !defined(__AVX512BW__)
static void put_one_by_one(bit_writer *out, const literal_codes *table, const uint8_t *bytes,
                           size_t length) {
    const huffman_code *codes = table->codes;
    bit_writer writer = *out;
    for (; length >= 4; length -= 4, bytes += 4) {
        uint64_t bits = 0;
        unsigned count = 0;
        for (int i = 0; i < 4; i++) {
            bits |= (uint64_t)huffman_bits(codes[bytes[i]]) << count;
            count += huffman_length(codes[bytes[i]]);
        }
        bits_put(&writer, bits, count);
    }
    for (; length > 0; length--, bytes++)
        bits_put(&writer, huffman_bits(codes[*bytes]), huffman_length(codes[*bytes]));
    *out = writer;
}
#endif

#if defined(__AVX2__)
#include <immintrin.h>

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

INLINE looked_up look_up(const huffman_code *codes, const uint8_t *bytes) {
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

INLINE vector every_other(vector low, vector high, int first) {
    return _mm256_permute4x64_epi64(
        first ? _mm256_unpackhi_epi64(low, high) : _mm256_unpacklo_epi64(low, high), 0xd8);
}

INLINE bool words_fit(vector counts) {
    return !_mm256_movemask_epi8(_mm256_cmpgt_epi64(counts, _mm256_set1_epi64x(BITS_MAX_PUT)));
}

INLINE __m128i look_up_8(const int16_t *codes, const uint8_t *bytes) {
    return _mm_setr_epi16(codes[bytes[0]], codes[bytes[1]], codes[bytes[2]], codes[bytes[3]],
                          codes[bytes[4]], codes[bytes[5]], codes[bytes[6]], codes[bytes[7]]);
}

INLINE looked_up look_up(const huffman_code *codes, const uint8_t *bytes) {
    const int16_t *table = (const int16_t *)codes;
    return (looked_up){
        _mm256_setr_m128i(look_up_8(table, bytes), look_up_8(table, bytes + 8)),
        _mm256_setr_m128i(look_up_8(table, bytes + 16), look_up_8(table, bytes + 24))};
}

/* With only four words to a register, the plain bit writer is as fast as any. */
typedef bit_writer word_writer;

INLINE word_writer words_begin(bit_writer out) {
    return out;
}

INLINE void words_put(word_writer *out, joined words) {
    put_words(out, words);
}

INLINE bit_writer words_end(word_writer out) {
    return out;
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
#if defined(__AVX512BW__)
    const uint64_t inside = (1ULL << length) - 1;
    const vector some = _mm512_maskz_loadu_epi8(inside, bytes);
    bit_writer writer = *out;
    const joined eights = join_short(table_of(table->short_bits), table_of(table->short_lengths),
                                     some, _mm512_movm_epi8(inside));
    if (table->mostly_short && words_fit(eights.counts)) {
        put_words(&writer, eights);
    } else {
        const looked_up codes = look_up(table->codes, (const uint8_t *)&some);
        put_words(&writer, join_fours(_mm512_maskz_mov_epi16((__mmask32)inside, codes.low)));
        if (length > 32)
            put_words(&writer,
                      join_fours(_mm512_maskz_mov_epi16((__mmask32)(inside >> 32), codes.high)));
    }
    *out = writer;
#else
    put_one_by_one(out, table, bytes, length);
#endif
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
            put_any(&writer, look_up(table->codes, bytes));
        }
        *out = words_end(writer);
    }
    put_rest(out, table, bytes, length);
}

const literal_kernel_table SIMD_NAME(literal_kernels) = {put_literals};
#else
const literal_kernel_table SIMD_NAME(literal_kernels) = {put_one_by_one};
#endif
