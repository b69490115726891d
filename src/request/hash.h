/* Hashes that are the same in every process and on every CPU: XXH3, whose output is frozen. */
#ifndef REQUEST_HASH_H
#define REQUEST_HASH_H

#include <stddef.h>
#include <stdint.h>

void hash_128(const void *bytes, size_t length, uint64_t out[2]);
uint64_t hash_text(const char *text, uint64_t seed);
uint64_t hash_number(uint64_t number, uint64_t seed);

/* Writes eight bytes, the lowest first, and returns their end. */
static inline char *hash_write_bits(char *out, uint64_t bits) {
    for (int i = 0; i < 8; i++)
        out[i] = (char)(bits >> 8 * i & 0xff);
    return out + 8;
}

#endif
