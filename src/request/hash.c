/* The one place that compiles xxHash. */
#include "request/hash.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

void hash_128(const void *bytes, size_t length, uint64_t out[2]) {
    const XXH128_hash_t hash = XXH3_128bits(bytes, length);
    out[0] = hash.high64;
    out[1] = hash.low64;
}

uint64_t hash_text(const char *text, uint64_t seed) {
    return XXH3_64bits_withSeed(text, strlen(text), seed);
}

uint64_t hash_number(uint64_t number, uint64_t seed) {
    char bytes[8];
    hash_write_bits(bytes, number);
    return XXH3_64bits_withSeed(bytes, sizeof bytes, seed);
}
