/* Building deflate's Huffman codes (RFC 1951, section 3.2), and describing them to a decoder. */
#ifndef ENCODE_HUFFMAN_H
#define ENCODE_HUFFMAN_H

#include <stdbool.h>

#include "encode/bits.h"

enum {
    HUFFMAN_END_OF_BLOCK = 256,
    HUFFMAN_SYMBOLS = 286,
    /* Three less than deflate allows, so that a code and its length fit in 16 bits, and four codes
     * in one bits_put. */
    HUFFMAN_MAX_LENGTH = 12,
    HUFFMAN_MAX_HEADER_BYTES = 320,
    HUFFMAN_DISTANCES = 30,
    MIN_MATCH = 3,
    MAX_MATCH = 258,
    MAX_DISTANCE = 32768,
};

/* The bits, ready to write, with their count in the top four; 0 for an unused symbol. */
typedef uint16_t huffman_code;

static inline unsigned huffman_bits(huffman_code code) {
    return code & ((1U << HUFFMAN_MAX_LENGTH) - 1);
}

static inline unsigned huffman_length(huffman_code code) {
    return code >> HUFFMAN_MAX_LENGTH;
}

/* Gives a complete code of at most max_length bits to the symbols whose weight is not 0. There are
 * at least two of them, and a weight is below 2^23. */
void huffman_build(const uint32_t *weights, int count, int max_length, huffman_code *codes);

static inline void huffman_put(bit_writer *out, huffman_code code) {
    bits_put(out, huffman_bits(code), huffman_length(code));
}

/* Which bit is the highest of a number below 2^24. A float tells sooner than AMD's CPUs do. */
static inline unsigned top_bit(unsigned number) {
    const float converted = (float)(int)number;
    uint32_t bits = 0;
    memcpy(&bits, &converted, sizeof bits);
    return (bits >> 23) - 127;
}

/* The first match of a run: as long as can be, but leaving none shorter than deflate's 3. */
typedef struct {
    unsigned length, symbol, extra, extra_count;
} match_code;

static inline match_code first_match(unsigned run) {
    if (run == MAX_MATCH || run >= MAX_MATCH + 3)
        return (match_code){MAX_MATCH, HUFFMAN_SYMBOLS - 1, 0, 0};
    const unsigned above = (run > MAX_MATCH ? run - 3 : run) - 3;
    const unsigned extra_count = top_bit(above | 4) - 2;
    return (match_code){above + 3,
                        HUFFMAN_END_OF_BLOCK + 1 + 4 * extra_count + (above >> extra_count),
                        above & ((1U << extra_count) - 1), extra_count};
}

/* Starts a dynamic block with these codes: for literals and lengths, and for the first distances.
 */
void huffman_begin_block(bit_writer *out, bool last, const huffman_code codes[HUFFMAN_SYMBOLS],
                         const huffman_code *distances, int distance_count);

/* Ends it on a byte boundary: with an empty stored block, unless it is the last. */
void huffman_end_block(bit_writer *out, bool last, const huffman_code codes[HUFFMAN_SYMBOLS]);

#endif
