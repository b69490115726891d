/* The seed that a text stands for. */
#include <string.h>

#include "base/error.h"
#include "recipe/domain.h"

enum { MAX_SEED_BYTES = 128 };

/* False for anything but a decimal integer from -2^63 to 2^64 - 1. */
static bool parse_integer(const char *text, uint64_t *seed) {
    const bool negative = *text == '-';
    uint64_t size = 0;
    text += negative;
    if (!*text)
        return false;
    for (; *text; text++)
        if (*text < '0' || *text > '9' || __builtin_mul_overflow(size, 10, &size) ||
            __builtin_add_overflow(size, (uint64_t)(*text - '0'), &size))
            return false;
    *seed = negative ? 0 - size : size;
    return !negative || size <= 1ULL << 63;
}

nt_status nt_seed_parse(const char *text, uint64_t *seed, nt_error *error) {
    const size_t length = text ? strlen(text) : 0;
    if (length == 0 || length > MAX_SEED_BYTES)
        return error_set(
            error, NT_BAD_VALUE,
            "seed: it has %zu bytes; it must be a whole number, or text of 1 to %d bytes", length,
            MAX_SEED_BYTES);
    if (parse_integer(text, seed))
        return NT_OK;
    *seed = length;
    for (size_t i = 0; i < length; i++)
        *seed = seed_derive(*seed, (unsigned char)text[i]);
    return NT_OK;
}
