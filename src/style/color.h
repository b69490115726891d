/* Arithmetic on colours, in a form that vectorises. */
#ifndef STYLE_COLOR_H
#define STYLE_COLOR_H

#include <stdint.h>

/* Channels run from 0 to 255. */
typedef struct {
    float r, g, b;
} color;

/* NaN gives low. */
static inline float color_clamp(float value, float low, float high) {
    value = value > low ? value : low;
    return value < high ? value : high;
}

static inline color color_unpack(uint32_t rgb) {
    const int32_t bits = (int32_t)rgb;
    return (color){(float)(bits >> 16), (float)(bits >> 8 & 255), (float)(bits & 255)};
}

static inline uint32_t color_pack(color c) {
    return (uint32_t)((int32_t)(c.r + 0.5F) << 16 | (int32_t)(c.g + 0.5F) << 8 |
                      (int32_t)(c.b + 0.5F));
}

/* Returns the end of the four bytes. */
static inline uint8_t *color_write_rgba(uint32_t rgb, uint8_t alpha, uint8_t *out) {
    out[0] = (uint8_t)(rgb >> 16);
    out[1] = (uint8_t)(rgb >> 8);
    out[2] = (uint8_t)rgb;
    out[3] = alpha;
    return out + 4;
}

static inline color color_mix(color from, color to, float t) {
    return (color){from.r + (to.r - from.r) * t, from.g + (to.g - from.g) * t,
                   from.b + (to.b - from.b) * t};
}

/* The hue of a direction: red to the east, green a third of a turn clockwise, then blue. A vector
 * shorter than 1 gives a greyer colour. Projecting on three axes needs no arctangent, and has none
 * of the bright spokes of an HSV wheel. */
static inline color color_of_heading(float east, float south) {
    const float across = 0.8660254F * south;
    return (color){140 + 114 * east, 140 + 114 * (across - 0.5F * east),
                   140 - 114 * (across + 0.5F * east)};
}

#endif
