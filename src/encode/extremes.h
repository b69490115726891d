/* The least and the greatest of some finite floats. */
#ifndef ENCODE_EXTREMES_H
#define ENCODE_EXTREMES_H

#include <math.h>
#include <stddef.h>

typedef struct {
    float low, high;
} extremes;

#define EXTREMES_NONE ((extremes){INFINITY, -INFINITY})

static inline extremes extremes_add(extremes seen, float value) {
    return (extremes){value < seen.low ? value : seen.low, value > seen.high ? value : seen.high};
}

/* Keeps several minima and maxima side by side, which compilers vectorise. Adding 0 at the end
 * makes the sign of a zero independent of the order. */
static inline extremes extremes_add_all(extremes seen, const float *values, size_t count) {
    enum { LANES = 32 };
    float lows[LANES];
    float highs[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        lows[lane] = seen.low;
        highs[lane] = seen.high;
    }
    for (; count >= LANES; count -= LANES, values += LANES)
        for (int lane = 0; lane < LANES; lane++) {
            lows[lane] = values[lane] < lows[lane] ? values[lane] : lows[lane];
            highs[lane] = values[lane] > highs[lane] ? values[lane] : highs[lane];
        }
    for (int lane = 0; lane < LANES; lane++) {
        seen.low = lows[lane] < seen.low ? lows[lane] : seen.low;
        seen.high = highs[lane] > seen.high ? highs[lane] : seen.high;
    }
    for (size_t i = 0; i < count; i++)
        seen = extremes_add(seen, values[i]);
    return (extremes){seen.low + 0.0F, seen.high + 0.0F};
}

#endif
