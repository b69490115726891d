/* The inner loops of the styles, written so that the compiler vectorises them.
 *
 * Styles of value turn each sample into a whole number, its level, which is a gray, the three bytes
 * of an elevation, or an index into a table of colours.
 *
 * Styles of slope treat the values as ground. The difference between a sample's western and eastern
 * neighbours, and between its northern and southern ones, gives the ground's tilt, and so the unit
 * vector that stands upright on it: its normal. A normal map stores that vector. Hillshade is the
 * cosine of its angle to the sun, as for any matt surface. Relief shades a ramp's colour by the
 * same rule, with softer lights added. */
#include "style/kernels.h"

#include <math.h>

#include "style/color.h"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

static inline int32_t level_of(quantizer scale, float value) {
    double level = (value - scale.origin) * scale.scale + scale.offset;
    level = level > 0 ? level : 0;
    return (int32_t)(level < scale.top ? level : scale.top);
}

static void paint_levels(const quantizer *scale, const float *restrict values, int count,
                         uint32_t *restrict levels) {
    const quantizer copy = *scale;
    for (int i = 0; i < count; i++)
        levels[i] = (uint32_t)level_of(copy, values[i]);
}

#if defined(__AVX2__)
enum { GRAY_GROUP = 32 };

/* The usual range, in single precision. Rounding cannot carry a level past a whole number, only
 * onto one, so the pixels are exact unless that happened, as it does once in 100,000 times. */
static inline bool try_plain_gray(const float *values, uint8_t *pixels) {
    __m256i levels[4];
    __m256 whole = _mm256_setzero_ps();
    for (ptrdiff_t i = 0; i < 4; i++) {
        const __m256 level = _mm256_loadu_ps(values + 8 * i) * 127.5F + 128;
        levels[i] = _mm256_cvttps_epi32(level);
        whole =
            _mm256_or_ps(whole, _mm256_cmp_ps(_mm256_cvtepi32_ps(levels[i]), level, _CMP_EQ_OQ));
    }
    const __m256i bytes = _mm256_packus_epi16(_mm256_packs_epi32(levels[0], levels[1]),
                                              _mm256_packs_epi32(levels[2], levels[3]));
    _mm256_storeu_si256((__m256i *)pixels, _mm256_permutevar8x32_epi32(
                                               bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)));
    return !_mm256_movemask_ps(whole);
}
#endif

static inline void gray_exactly(quantizer scale, const float *restrict values, int count,
                                uint8_t *restrict pixels) {
    for (int i = 0; i < count; i++)
        pixels[i] = (uint8_t)level_of(scale, values[i]);
}

static void paint_gray(const quantizer *scale, const float *values, int count, uint8_t *pixels) {
    int i = 0;
#if defined(__AVX2__)
    if (scale->origin == -1 && scale->scale == 127.5)
        for (; i + GRAY_GROUP <= count; i += GRAY_GROUP)
            if (__builtin_expect(!try_plain_gray(values + i, pixels + i), 0))
                gray_exactly(*scale, values + i, GRAY_GROUP, pixels + i);
#endif
    gray_exactly(*scale, values + i, count - i, pixels + i);
}

static void paint_gray16(const quantizer *scale, const float *restrict values, int count,
                         uint8_t *restrict pixels) {
    const quantizer copy = *scale;
    for (ptrdiff_t i = 0; i < count; i++) {
        const int32_t level = level_of(copy, values[i]);
        pixels[2 * i] = (uint8_t)(level >> 8);
        pixels[2 * i + 1] = (uint8_t)level;
    }
}

static void pack_rgb(const uint32_t *restrict colors, int count, uint8_t *restrict pixels) {
    ptrdiff_t i = 0;
#if defined(__AVX2__)
    const __m256i bytes = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, -1, -1, -1, -1));
    const __m256i words = _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 3, 7);
    /* Each store writes 8 bytes too many, which the next 3 pixels replace. */
    for (; i + 11 <= count; i += 8) {
        const __m256i eight = _mm256_loadu_si256((const __m256i *)(colors + i));
        _mm256_storeu_si256((__m256i *)(pixels + 3 * i),
                            _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(eight, bytes), words));
    }
#endif
    for (; i < count; i++) {
        pixels[3 * i] = (uint8_t)(colors[i] >> 16);
        pixels[3 * i + 1] = (uint8_t)(colors[i] >> 8);
        pixels[3 * i + 2] = (uint8_t)colors[i];
    }
}

typedef struct {
    float east, south, up;
} direction;

/* How far the ground falls across a sample, towards the east and the south. */
static inline direction fall_at(const surface *ground, ptrdiff_t i) {
    const float *here = ground->values + i;
    return (direction){here[-1] - here[1], here[-ground->stride] - here[ground->stride], 0};
}

static inline direction normal_of(direction fall, float slope) {
    const float east = fall.east * slope;
    const float south = fall.south * slope;
    const float up = 1 / sqrtf(1 + (east * east + south * south));
    return (direction){east * up, south * up, up};
}

static inline float sunlight(const surface *ground, direction normal) {
    return normal.east * ground->light[0] + normal.south * ground->light[1] +
           normal.up * ground->light[2];
}

static void paint_hillshade(const surface *ground, int count, uint8_t *restrict pixels) {
    const surface copy = *ground;
    for (int i = 0; i < count; i++) {
        const float light = sunlight(&copy, normal_of(fall_at(&copy, i), copy.slope));
        pixels[i] = (uint8_t)(int32_t)(color_clamp(light, 0, 1) * 255 + 0.5F);
    }
}

static void paint_normal(const surface *ground, int count, uint32_t *restrict colors) {
    const surface copy = *ground;
    for (int i = 0; i < count; i++) {
        const direction normal = normal_of(fall_at(&copy, i), copy.slope);
        colors[i] =
            color_pack((color){127.5F + 127.5F * normal.east, 127.5F - 127.5F * normal.south,
                               127.5F + 127.5F * normal.up});
    }
}

/* Level ground keeps the ramp's own colour. A slope is lit by the sun, by a weaker light from each
 * side, so that ridges which point at the sun still show, and by the sky, of which steep ground
 * sees less. Shade is blue like the sky, and full light is warm. */
static inline color shade_relief(const surface *ground, direction normal, color tint) {
    const float sun = sunlight(ground, normal) - ground->light[2];
    const float side = normal.east * ground->compass[1] - normal.south * ground->compass[0];
    const float light = sun + 0.25F * (1 - normal.up) - 0.22F * side * side;
    const float dark = color_clamp(-light, 0, 1.4F);
    const float shadow = dark * (1.4F - 0.5F * dark);
    const color shaded = {tint.r * (1 - 0.72F * shadow), tint.g * (1 - 0.65F * shadow),
                          tint.b * (1 - 0.47F * shadow)};
    return color_mix(shaded, (color){255, 250, 228}, color_clamp(light, 0, 1) * 0.9F);
}

/* How much of a pixel lies across the coast from its centre. */
static inline float share_beyond_coast(const surface *ground, float value, float drop) {
    const float rise = 0.5F * drop;
    const float reach = ground->coast_blend * rise - fabsf(value - ground->coast);
    return color_clamp(reach / (rise + 1e-30F), 0, 1);
}

static void paint_relief(const surface *ground, const uint32_t *restrict levels, int count,
                         uint32_t *restrict colors) {
    const surface copy = *ground;
    for (int i = 0; i < count; i++) {
        const bool at_sea = (int32_t)levels[i] < copy.sea_level;
        const float land = at_sea ? 0.0F : 1.0F;
        const direction fall = fall_at(&copy, i);
        const float drop = sqrtf(fall.east * fall.east + fall.south * fall.south);
        /* Rock begins to show at 31 degrees, and is barest from 55. */
        const float rock =
            color_clamp((drop * copy.true_slope - 0.6F) * 1.2F, 0, 1) * (0.85F * copy.rock * land);
        color tint = color_mix(color_unpack(colors[i]), (color){152, 139, 128}, rock);
        tint = color_mix(tint, color_unpack(at_sea ? copy.dry : copy.wet),
                         share_beyond_coast(&copy, copy.values[i], drop));
        /* As a cartographer would, bring out plains and hold back cliffs, so one picture has both.
         */
        const float emphasis = 0.65F + 0.36F / (0.1F + drop * copy.slope);
        const direction normal = normal_of(fall, copy.slope * emphasis * (0.25F + 0.75F * land));
        colors[i] = color_pack(shade_relief(&copy, normal, tint));
    }
}

static inline uint32_t flow_color(float east, float south, float up, float low, float scale) {
    /* In double, because the gradient of a fine octave can overflow a float when squared. */
    const float strength =
        (float)sqrt((double)east * east + (double)south * south + (double)up * up);
    const float unit = 1 / (strength + 1e-30F);
    const float u = color_clamp((strength - low) * scale, 0, 1);
    const color hue =
        color_mix((color){0, 0, 0}, color_of_heading(east * unit, south * unit), u * (2 - u));
    return color_pack(color_mix(hue, (color){255, 255, 255}, 0.3F * u * u * u));
}

static void paint_flow(const float *restrict vectors, int channels, float low, float scale,
                       int count, uint32_t *restrict colors) {
    if (channels == 2)
        for (ptrdiff_t i = 0; i < count; i++)
            colors[i] = flow_color(vectors[2 * i], vectors[2 * i + 1], 0, low, scale);
    else
        for (ptrdiff_t i = 0; i < count; i++)
            colors[i] =
                flow_color(vectors[3 * i], vectors[3 * i + 1], vectors[3 * i + 2], low, scale);
}

const style_kernel_table SIMD_NAME(style_kernels) = {
    .levels = paint_levels,
    .gray = paint_gray,
    .gray16 = paint_gray16,
    .pack_rgb = pack_rgb,
    .hillshade = paint_hillshade,
    .normal = paint_normal,
    .relief = paint_relief,
    .flow = paint_flow,
};
