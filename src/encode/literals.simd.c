/* Writing the Huffman codes of many bytes, and of the runs between them.
 *
 * Codes differ in length, so each one's place depends on all before it, and writing them one by one
 * is a chain of shifts that cannot overlap. The vector forms look up a register's worth of codes at
 * once, and join neighbours in a tree: the second of each pair is shifted by the length of the
 * first, then pairs make fours, and fours make eights where those fit in a word. Only the few words
 * that are left go through the chain. */
#include "encode/kernels.h"

#if defined(__AVX512BW__)
#include "encode/literals_avx512.h"
#else
static void put_literals(bit_writer *out, const literal_codes *table, const uint8_t *bytes,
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
        huffman_put(&writer, codes[*bytes]);
    *out = writer;
}
#endif

#if defined(__AVX2__) && !defined(__AVX512BW__)
#include "encode/literals_avx2.h"
#else
/* Where codes go: here, straight into the stream. */
typedef struct {
    bit_writer out;
} word_list;

typedef struct {
    word_list *list;
} sink;

INLINE void sink_code(sink *to, uint64_t bits, uint64_t count) {
    bits_put(&to->list->out, bits, count);
}

INLINE void sink_literals(sink *to, const literal_codes *table, const uint8_t *bytes, size_t length,
                          size_t readable) {
    (void)readable;
    put_literals(&to->list->out, table, bytes, length);
}

INLINE void sink_flush(sink *to) {
    (void)to;
}
#endif

static void put_symbols(bit_writer *out, const literal_codes *table, const uint8_t *bytes,
                        const byte_run *runs, size_t run_count) {
    const size_t length = runs[run_count].end;
    word_list list;
    list.out = *out;
    sink to = {.list = &list};
    size_t at = 0;
    for (const byte_run *run = runs; run <= runs + run_count; run++) {
        sink_literals(&to, table, bytes + at, run->start - at, length - at);
        for (at = run->start; at < run->end;) {
            const match_code next = first_match((unsigned)(run->end - at));
            const huffman_code code = table->codes[next.symbol];
            /* The extra 0 bit at the end is the code for a distance of 1. */
            sink_code(&to, huffman_bits(code) | next.extra << huffman_length(code),
                      huffman_length(code) + next.extra_count + 1);
            at += next.length;
        }
    }
    sink_flush(&to);
    *out = list.out;
}

const literal_kernel_table SIMD_NAME(literal_kernels) = {put_symbols};
