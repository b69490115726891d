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

#if defined(__AVX2__) && !defined(__AVX512F__)
/* As level_of. A level that is too low to convert comes out negative all the same. */
static inline __m128i four_levels(quantizer scale, const float *values) {
    const __m256d level =
        (_mm256_cvtps_pd(_mm_loadu_ps(values)) - scale.origin) * scale.scale + scale.offset;
    return _mm_max_epi32(_mm256_cvttpd_epi32(_mm256_min_pd(_mm256_set1_pd(scale.top), level)),
                         _mm_setzero_si128());
}
#endif

static void paint_levels(const quantizer *scale, const float *restrict values, int count,
                         uint32_t *restrict levels) {
    const quantizer copy = *scale;
    int i = 0;
#if defined(__AVX2__) && !defined(__AVX512F__)
#pragma GCC unroll 4
    for (; i + 4 <= count; i += 4)
        _mm_storeu_si128((__m128i *)(levels + i), four_levels(copy, values + i));
#endif
    for (; i < count; i++)
        levels[i] = (uint32_t)level_of(copy, values[i]);
}

/* gcc makes branches of a clamp between constants, and then blends of those. Between bounds that it
 * cannot see, a clamp is two instructions. */
static inline float unseen(float value) {
    const volatile float copy = value;
    return copy;
}

#if defined(__AVX2__)
enum { PLAIN_LEVELS = 4096 };

/* The usual range of a smooth ramp, in single precision, where a power of two scales exactly. The
 * tiny term moves the values that are lost when 1 is added to them in double precision. */
static void plain_levels(const float *restrict values, int count, uint32_t *restrict levels) {
    const float low = unseen(-1);
    const float high = unseen(1 - 1.0F / PLAIN_LEVELS);
    for (int i = 0; i < count; i++) {
        const float from_middle =
            (color_clamp(values[i], low, high) + 0x1p-54F) * (PLAIN_LEVELS / 2.0F);
        levels[i] = (uint32_t)((int32_t)floorf(from_middle) + PLAIN_LEVELS / 2);
    }
}
#endif

static void look_up(const quantizer *scale, const uint32_t *restrict palette,
                    const float *restrict values, int count, uint32_t *restrict levels,
                    uint32_t *restrict colors) {
#if defined(__AVX2__)
    if (scale->origin == -1 && scale->scale == PLAIN_LEVELS / 2.0 && scale->offset == 0 &&
        scale->top == PLAIN_LEVELS - 1)
        plain_levels(values, count, levels);
    else
#endif
        paint_levels(scale, values, count, levels);
#pragma GCC unroll 8
    for (int i = 0; i < count; i++)
        colors[i] = palette[levels[i]];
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

/* Level ground keeps the ramp's own colour, and has a light of 0. A slope is lit by the sun, by a
 * weaker light from each side, so that ridges which point at the sun still show, and by the sky, of
 * which steep ground sees less. */
static inline float relief_light(const surface *ground, direction normal) {
    const float sun = sunlight(ground, normal) - ground->light[2];
    const float side = normal.east * ground->compass[1] - normal.south * ground->compass[0];
    return sun + 0.25F * (1 - normal.up) - 0.22F * side * side;
}

/* Shade is blue like the sky, and full light is warm. */
static inline color shade_relief(float shadow, float glare, color tint) {
    const color shaded = {tint.r * (1 - 0.72F * shadow), tint.g * (1 - 0.65F * shadow),
                          tint.b * (1 - 0.47F * shadow)};
    return color_mix(shaded, (color){255, 250, 228}, glare);
}

/* One long chain of roots and divisions would leave a CPU idle, so relief is painted in short loops
 * that hand on their results for this many pixels. */
enum { RELIEF_RUN = 128 };

typedef struct {
    float drop[RELIEF_RUN], steepness[RELIEF_RUN], rock[RELIEF_RUN];
    float east[RELIEF_RUN], south[RELIEF_RUN], up[RELIEF_RUN];
    float shadow[RELIEF_RUN], glare[RELIEF_RUN];
    float r[RELIEF_RUN], g[RELIEF_RUN], b[RELIEF_RUN];
} relief_run;

static inline void light_relief(const surface *ground, const uint32_t *restrict levels, int count,
                                relief_run *restrict run) {
    const float zero = unseen(0);
    const float one = unseen(1);
    const float darkest = unseen(1.4F);
    const float calm = unseen(0.25F);
    const float barest = 0.85F * ground->rock;
    for (int i = 0; i < count; i++) {
        const direction fall = fall_at(ground, i);
        run->drop[i] = sqrtf(fall.east * fall.east + fall.south * fall.south);
    }
    for (int i = 0; i < count; i++) {
        const bool at_sea = (int32_t)levels[i] < ground->sea_level;
        const float drop = run->drop[i];
        /* Rock begins to show at 31 degrees, and is barest from 55. */
        const float bare = at_sea ? zero : barest;
        run->rock[i] = color_clamp((drop * ground->true_slope - 0.6F) * 1.2F, zero, one) * bare;
        /* As a cartographer would, bring out plains and hold back cliffs, so one picture has both.
         */
        const float emphasis = 0.65F + 0.36F / (0.1F + drop * ground->slope);
        run->steepness[i] = ground->slope * emphasis * (at_sea ? calm : one);
    }
    for (int i = 0; i < count; i++) {
        const direction fall = fall_at(ground, i);
        const float east = run->east[i] = fall.east * run->steepness[i];
        const float south = run->south[i] = fall.south * run->steepness[i];
        run->up[i] = 1 / sqrtf(1 + (east * east + south * south));
    }
    for (int i = 0; i < count; i++) {
        const float up = run->up[i];
        const float light =
            relief_light(ground, (direction){run->east[i] * up, run->south[i] * up, up});
        const float dark = color_clamp(-light, zero, darkest);
        run->shadow[i] = dark * (1.4F - 0.5F * dark);
        run->glare[i] = color_clamp(light, zero, one) * 0.9F;
    }
}

static inline color tint_at(const relief_run *run, int i) {
    return (color){run->r[i], run->g[i], run->b[i]};
}

static inline void set_tint(relief_run *run, int i, color tint) {
    run->r[i] = tint.r;
    run->g[i] = tint.g;
    run->b[i] = tint.b;
}

/* How far a pixel reaches across the coast, in values; less than 0 if it does not. */
static inline float reach_beyond_coast(const surface *ground, const relief_run *run, int i) {
    return ground->coast_blend * (0.5F * run->drop[i]) - fabsf(ground->values[i] - ground->coast);
}

static inline void tint_relief(const surface *ground, const uint32_t *restrict levels,
                               const uint32_t *restrict colors, int count,
                               relief_run *restrict run) {
    int coastal = 0;
    for (int i = 0; i < count; i++) {
        set_tint(run, i, color_mix(color_unpack(colors[i]), (color){152, 139, 128}, run->rock[i]));
        coastal |= reach_beyond_coast(ground, run, i) > 0;
    }
    for (int i = 0; coastal && i < count; i++) {
        const bool at_sea = (int32_t)levels[i] < ground->sea_level;
        const float share =
            color_clamp(reach_beyond_coast(ground, run, i) / (0.5F * run->drop[i] + 1e-30F), 0, 1);
        set_tint(
            run, i,
            color_mix(tint_at(run, i), color_unpack(at_sea ? ground->dry : ground->wet), share));
    }
}

static void paint_relief(const surface *ground, const uint32_t *restrict levels, int count,
                         uint32_t *restrict colors) {
    surface part = *ground;
    relief_run run;
    for (int first = 0; first < count; first += RELIEF_RUN) {
        const int used = count - first < RELIEF_RUN ? count - first : RELIEF_RUN;
        part.values = ground->values + first;
        light_relief(&part, levels + first, used, &run);
        tint_relief(&part, levels + first, colors + first, used, &run);
        for (int i = 0; i < used; i++)
            colors[first + i] =
                color_pack(shade_relief(run.shadow[i], run.glare[i], tint_at(&run, i)));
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
    .look_up = look_up,
    .gray = paint_gray,
    .gray16 = paint_gray16,
    .pack_rgb = pack_rgb,
    .hillshade = paint_hillshade,
    .normal = paint_normal,
    .relief = paint_relief,
    .flow = paint_flow,
};
