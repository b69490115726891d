/* Writing deflate's stream of bits, least significant first. */
#ifndef ENCODE_BITS_H
#define ENCODE_BITS_H

#include <stdint.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the encoders store whole words");

enum { BITS_MAX_PUT = 56 };

/* Every put stores 8 bytes at next, so the output needs that much slack. */
typedef struct {
    uint8_t *next;
    uint64_t pending;
    uint64_t pending_count; /* below 8 */
} bit_writer;

static inline void bits_put(bit_writer *out, uint64_t bits, uint64_t count) {
    out->pending |= bits << out->pending_count;
    count += out->pending_count;
    memcpy(out->next, &out->pending, sizeof out->pending);
    out->next += count >> 3;
    out->pending >>= count & 56;
    out->pending_count = count & 7;
}

static inline void bits_align(bit_writer *out) {
    bits_put(out, 0, -out->pending_count & 7);
}

#endif
