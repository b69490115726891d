/* Deflate (RFC 1951) in independent pieces. Each ends on a byte boundary, so pieces made in any way
 * join into one stream, whose last piece says that it is. */
#ifndef ENCODE_DEFLATE_H
#define ENCODE_DEFLATE_H

#include <stdint.h>

#include "base/buffer.h"

enum { DEFLATE_MAX_PIECE_BYTES = 1 << 20 };

/* The most that a piece adds to out. */
static inline size_t deflate_bound(size_t length) {
    return length + length / 1000 + 32;
}

/* The room that is asked of out while it is made. */
static inline size_t deflate_room(size_t length) {
    return length + length / 2 + 512;
}

/* Our own coder: Huffman codes and runs of one byte, which is nearly all that there is to find in
 * filtered noise or in digits. length is not 0, and scratch comes from malloc. A failed allocation
 * marks out. */
size_t deflate_fast_scratch_bytes(size_t length);
void deflate_fast(buffer *out, const uint8_t *bytes, size_t length, bool last, void *scratch);

/* Our coder for very smooth heights in pixels of 2 or 3 bytes, which also finds repeated strings.
 * The terms are the same. */
size_t deflate_smooth_scratch_bytes(size_t length);
void deflate_smooth(buffer *out, const uint8_t *bytes, size_t length, size_t pixel_bytes, bool last,
                    void *scratch);

/* The packaged coders, which also search for repeated strings. */
typedef enum { DEFLATE_QUICK, DEFLATE_THOROUGH } deflate_effort;
size_t deflate_search_scratch_bytes(deflate_effort effort);
void deflate_search(buffer *out, const uint8_t *bytes, size_t length, bool last,
                    deflate_effort effort);

#endif
