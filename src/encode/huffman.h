/* Building deflate's Huffman codes (RFC 1951, section 3.2), and describing them to a decoder. */
#ifndef ENCODE_HUFFMAN_H
#define ENCODE_HUFFMAN_H

#include "encode/bits.h"

enum {
    HUFFMAN_END_OF_BLOCK = 256,
    HUFFMAN_SYMBOLS = 286,
    /* Three less than deflate allows, so that a code and its length fit in 16 bits, and four codes
     * in one bits_put. */
    HUFFMAN_MAX_LENGTH = 12,
    HUFFMAN_MAX_HEADER_BYTES = 320,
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

/* Writes what follows the type of a dynamic block: these codes for literals and lengths, and a
 * distance code in which a 0 bit means a distance of 1. */
void huffman_put_header(bit_writer *out, const huffman_code codes[HUFFMAN_SYMBOLS]);

#endif
