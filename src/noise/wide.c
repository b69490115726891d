/* Splitting a double for exact multiplication. */
#include "noise/wide.h"

#include <string.h>

wide_factor wide_factor_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const int biased = (int)(bits >> 52 & 0x7ff);
    if (biased == 0)
        return (wide_factor){0, 0};
    const uint64_t mantissa = (bits & ((1ULL << 52) - 1)) | 1ULL << 52;
    const int zeros = __builtin_ctzll(mantissa);
    return (wide_factor){mantissa >> zeros, biased - 1075 + zeros};
}
