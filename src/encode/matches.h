/* Finding and writing the matches of very smooth heights, compiled for each instruction set. All
 * give the same bytes. */
#ifndef ENCODE_MATCHES_H
#define ENCODE_MATCHES_H

#include "encode/kernels.h"

enum {
    STRETCHES = 3,
    MATCH_HASH_BITS = 11,
    /* A search gives up where it needs more than one token for this many bytes. */
    BYTES_PER_TOKEN = 4,
};

/* The kinds of token: a literal, a literal and the zeros that fill up a pixel, or a match. Add the
 * byte to the first two, and the length to the last. */
enum {
    TOKEN_BYTE = 0,
    TOKEN_PIXEL = 256,
    TOKEN_MATCH = 512,
    TOKEN_KINDS = TOKEN_MATCH + MAX_MATCH + 1
};

/* distance is 0 unless it is a match. */
typedef struct {
    uint16_t kind, distance;
} token;

/* Some of the input as tokens, and then from stop up to end as literals. */
typedef struct {
    size_t stop, end;
    token *tokens;
    size_t count;
} stretch;

typedef struct {
    stretch parts[STRETCHES];
    /* For each hash, the low bits of the last place that had it. */
    uint16_t places[STRETCHES][1 << MATCH_HASH_BITS];
    token tokens[]; /* one for every BYTES_PER_TOKEN */
} match_search;

/* Deflate has a symbol for the top two bits of one less than a distance, and sends the others as
 * they are. A token that is no match gets HUFFMAN_DISTANCES + 1. */
static inline unsigned distance_symbol(token of) {
    const unsigned above = (uint16_t)(of.distance - 1);
    const unsigned extra_count = top_bit(above | 2) - 1;
    return 2 * extra_count + (above >> extra_count);
}

enum { DISTANCE_SYMBOLS = HUFFMAN_DISTANCES + 2 };

typedef struct {
    huffman_code literals[HUFFMAN_SYMBOLS], distances[HUFFMAN_DISTANCES];
    /* All the bits of a kind. */
    uint64_t bits[TOKEN_KINDS];
    uint8_t counts[TOKEN_KINDS];
    /* For a symbol: its code and extra bits are distance * factor + term. */
    struct {
        uint32_t factor, term, count;
    } ends[DISTANCE_SYMBOLS];
} token_codes;

typedef struct {
    /* Fills in the parts, which follow the first byte. A pixel has 2 or 3 bytes. */
    void (*find)(const uint8_t *bytes, size_t length, size_t pixel_bytes, match_search *search);
    void (*put)(bit_writer *out, const token_codes *codes, const stretch *part);
} match_kernel_table;

SIMD_DECLARE(match_kernel_table, match_kernels);

#endif
