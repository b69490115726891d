/* The styles, against their definitions. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>
#include <zlib.h>

#include "style/style.h"
#include "support/image.h"
#include "world/world.h"

static ramp colors;

static style_options options_of(style_id style, int width) {
    const char *name = style_table[style].default_ramp;
    cr_assert_eq(ramp_parse(name ? name : "gray", &colors, NULL), NT_OK);
    return (style_options){.style = style,
                           .width = width,
                           .channels = style == STYLE_FLOW ? 2 : 1,
                           .range_low = style == STYLE_FLOW ? 0 : -1,
                           .range_high = 1,
                           .colors = &colors,
                           .height_scale = 4000,
                           .exaggeration = 1,
                           .azimuth = STYLE_DEFAULT_AZIMUTH,
                           .altitude = STYLE_DEFAULT_ALTITUDE,
                           .unit_m = EQUATOR_METRES,
                           .samples_per_unit = EQUATOR_METRES / 40};
}

static void paint(const style_options *options, const float *values, int first_row, int row_count,
                  uint8_t *pixels) {
    style_painter *painter = style_painter_create(options);
    cr_assert(painter);
    style_paint(painter, values, first_row, row_count, pixels);
    style_painter_free(painter);
}

/* The floats nearest to each step between two levels are where a careless quantiser goes wrong. */
static void check_rounding(style_id style, int top) {
    const int count = 3 * top + 3;
    float *values = calloc((size_t)count, sizeof *values);
    uint8_t *pixels = malloc(2 * (size_t)count);
    cr_assert(values && pixels);
    for (ptrdiff_t step = 0; step < top; step++) {
        float *near = values + 3 + 3 * step;
        near[0] = (float)((2.0 * (double)step + 1) / top - 1);
        near[1] = near[0] == 0 ? -1e-9F : nextafterf(near[0], -2);
        near[2] = nextafterf(near[0], 2);
    }
    values[0] = -1;
    values[1] = 1;
    const style_options options = options_of(style, count);
    FOR_EACH_LEVEL(level) {
        paint(&options, values, 0, 1, pixels);
        for (ptrdiff_t i = 0; i < count; i++)
            if ((top == 255 ? pixels[i] : pixels[2 * i] << 8 | pixels[2 * i + 1]) !=
                lround((values[i] + 1.0) / 2 * top))
                cr_assert_fail("%a on %s", values[i], simd_names[level]);
    }
    free(values);
    free(pixels);
}

Test(style, gray_and_gray16_round_exactly) {
    check_rounding(STYLE_GRAY, 255);
    check_rounding(STYLE_GRAY16, 65535);
}

Test(style, range_is_a_clamped_window_that_may_be_reversed) {
    const float values[] = {-1, 0, 0.1F, 0.25F, 0.5F, 1};
    uint8_t pixels[6];
    style_options options = options_of(STYLE_GRAY, 6);
    options.range_low = 0;
    options.range_high = 0.5;
    paint(&options, values, 0, 1, pixels);
    cr_assert_arr_eq(pixels, ((const uint8_t[]){0, 0, 51, 128, 255, 255}), 6);
    options.range_low = 0.5;
    options.range_high = 0;
    paint(&options, values, 0, 1, pixels);
    cr_assert_arr_eq(pixels, ((const uint8_t[]){255, 255, 204, 128, 0, 0}), 6);
}

Test(style, elevations_decode_to_half_a_step_and_clamp_at_the_ends) {
    enum { COUNT = 20000 };
    static float values[COUNT] = {-1, 1};
    static uint8_t pixels[COUNT][3];
    uint64_t state = 1;
    for (int i = 3; i < COUNT; i++)
        values[i] = image_random_value(&state);
    for (style_id style = STYLE_TERRAIN_RGB; style <= STYLE_TERRARIUM; style++) {
        const double step = style == STYLE_TERRARIUM ? 1.0 / 256 : 0.1;
        const double lowest = style == STYLE_TERRARIUM ? -32768 : -10000;
        style_options options = options_of(style, COUNT);
        options.height_scale = 10000;
        paint(&options, values, 0, 1, *pixels);
        for (int i = 0; i < COUNT; i++) {
            const double metres =
                step * (pixels[i][0] << 16 | pixels[i][1] << 8 | pixels[i][2]) + lowest;
            if (fabs(metres - values[i] * 10000.0) > step * 0.50001)
                cr_assert_fail("%s gives %f for %f", style_names[style], metres, values[i]);
        }
        options.height_scale = 1e9;
        paint(&options, values, 0, 1, *pixels);
        cr_assert_arr_eq(pixels, "\0\0\0\xff\xff\xff", 6);
    }
}

/* The pixel, as 0xrrggbb or gray, of a plane that rises so many metres a sample. */
static uint32_t shade_plane(const style_options *options, float value, double east, double south) {
    float values[3][3];
    for (int y = 0; y < 3; y++)
        for (int x = 0; x < 3; x++)
            values[y][x] =
                value + (float)(((x - 1) * east + (y - 1) * south) / options->height_scale);
    uint8_t pixel[3] = {0};
    paint(options, *values, 0, 1, pixel);
    return style_table[options->style].channels == 1
               ? pixel[0]
               : (uint32_t)pixel[0] << 16 | (uint32_t)pixel[1] << 8 | pixel[2];
}

Test(style, hillshade_is_the_cosine_to_the_sun_on_true_slopes) {
    style_options options = options_of(STYLE_HILLSHADE, 1);
    cr_assert_eq(shade_plane(&options, 0, 0, 0), 180);
    cr_assert_eq(shade_plane(&options, 0, 40 * M_SQRT1_2, 40 * M_SQRT1_2), 255);
    cr_assert_eq(shade_plane(&options, 0, -40, -40), 0);
    options.azimuth = 90;
    options.altitude = 30;
    options.exaggeration = 2;
    cr_assert_eq(shade_plane(&options, 0, -20, 0), lround(255 * cos(15 * M_PI / 180)));
}

Test(style, a_normal_map_has_red_to_the_east_and_green_to_the_north) {
    const style_options options = options_of(STYLE_NORMAL, 1);
    cr_assert_eq(shade_plane(&options, 0, 0, 0), 0x8080ff);
    cr_assert_eq(shade_plane(&options, 0, -40, 0), 0xda80da);
    cr_assert_eq(shade_plane(&options, 0, 0, 40), 0x80dada);
}

Test(style, on_a_sphere_the_ground_is_half_as_wide_at_sixty_degrees) {
    style_options options = options_of(STYLE_NORMAL, 1);
    options.sphere = true;
    options.top_row = (0.5 - asinh(sqrt(3)) / (2 * M_PI)) * options.samples_per_unit;
    cr_assert_eq(shade_plane(&options, 0, -20, 0), 0xda80da);
}

static int green_of(uint32_t rgb) {
    return (int)(rgb >> 8 & 255);
}

Test(style, relief_keeps_level_ground_and_shades_water_less_than_land) {
    style_options options = options_of(STYLE_COLOR, 1);
    ramp_parse("terrain", &colors, NULL);
    uint8_t tint[3];
    paint(&options, &(float){0.03F}, 0, 1, tint);
    options.style = STYLE_RELIEF;
    const uint32_t level = shade_plane(&options, 0.03F, 0, 0);
    cr_assert_eq(level, (uint32_t)(tint[0] << 16 | tint[1] << 8 | tint[2]));
    cr_assert_gt(green_of(shade_plane(&options, 0.03F, 10, 10)), green_of(level));
    const int land = green_of(level) - green_of(shade_plane(&options, 0.03F, -10, -10));
    const int sea = green_of(shade_plane(&options, -0.03F, 0, 0)) -
                    green_of(shade_plane(&options, -0.03F, -10, -10));
    cr_assert(sea > 0 && land > 2 * sea, "land %d, sea %d", land, sea);
}

Test(style, flow_shows_direction_as_hue_and_strength_as_lightness) {
    const float vectors[] = {0.7F, 0, -0.35F, 0.6F, -0.35F, -0.6F, 0.2F, 0, 0, 0, 3e38F, -3e38F};
    uint8_t pixels[6][3];
    const style_options options = options_of(STYLE_FLOW, 6);
    paint(&options, vectors, 0, 1, *pixels);
    for (int i = 0; i < 3; i++)
        cr_assert(pixels[i][i] > 2 * pixels[i][(i + 1) % 3] &&
                  pixels[i][i] > 2 * pixels[i][(i + 2) % 3]);
    cr_assert(pixels[3][0] > 0 && pixels[3][0] < pixels[0][0]);
    cr_assert_arr_eq(pixels[4], "\0\0\0", 3);
}

Test(style, default_exaggeration_falls_with_zoom_and_follows_the_fractal) {
    cr_assert_gt(style_default_exaggeration(NULL, 10000, EQUATOR_METRES, 256), 20);
    cr_assert_eq(style_default_exaggeration(NULL, 10000, EQUATOR_METRES, 256 << 16), 1);
    const double gentle =
        style_default_exaggeration(&(style_fractal){1, 2, 0.5, 6}, 4000, EQUATOR_METRES, 1024);
    const double steep =
        style_default_exaggeration(&(style_fractal){4, 2, 0.5, 6}, 4000, EQUATOR_METRES, 1024);
    cr_assert_float_eq(gentle / steep, 4, 1e-9);
}

enum { SIDE = 150, CORNERS = 9 };

/* A window on one endless picture: rough hills from integer arithmetic, with a lattice. */
static guarded paint_window(style_id style, int left, int top, int size, int band_rows) {
    style_options options = options_of(style, size);
    options.sphere = true;
    options.samples_per_unit = 1024;
    options.top_row = top + 0.5;
    options.height_scale = 3e5;
    style_lattice_point points[CORNERS * CORNERS];
    for (int i = 0; i < CORNERS * CORNERS; i++) {
        const int row = i / CORNERS;
        points[i] = (style_lattice_point){(i % CORNERS + row % 2 * 0.5) * 27.3 - 40 - left,
                                          row * 23.7 - 30 - top,
                                          {(float)(i % 5 - 2), (float)(i % 3 - 1)},
                                          0};
    }
    options.lattice = (style_lattice){true, true, 27.3, CORNERS, CORNERS, points};

    const int border = style_table[style].border;
    const int row_numbers = (size + 2 * border) * options.channels;
    guarded input =
        guarded_create(sizeof(float) * (size_t)(row_numbers * (size + 2 * border)), top > 0);
    float *values = input.data;
    for (int i = 0; i < row_numbers * (size + 2 * border); i++) {
        const int x = (left - border) * options.channels + i % row_numbers;
        const int y = top - border + i / row_numbers;
        values[i] = (float)(abs((x * 3 + y * y / 40) % 400 - 200) - 100) / 110 +
                    image_random_value(&(uint64_t){(uint64_t)(x * 1000 + y)}) / 64;
    }
    const size_t row_bytes = style_row_bytes(style, size);
    guarded pixels = guarded_create(row_bytes * (size_t)size, false);
    for (int row = 0; row < size; row += band_rows)
        paint(&options, values + (ptrdiff_t)row * row_numbers, row,
              size - row < band_rows ? size - row : band_rows,
              (uint8_t *)pixels.data + (size_t)row * row_bytes);
    guarded_free(&input);
    return pixels;
}

Test(style, any_window_in_any_bands_on_any_level_matches_the_whole) {
    for (style_id style = 0; style < STYLE_NATURAL; style++) {
        guarded whole = paint_window(style, 0, 0, SIDE, SIDE);
        uint64_t state = style;
        for (int round = 0; round < 6; round++)
            FOR_EACH_LEVEL(level) {
                const int size = 1 + image_random_below(&state, SIDE);
                const int left = image_random_below(&state, SIDE - size + 1);
                const int top = image_random_below(&state, SIDE - size + 1);
                guarded part =
                    paint_window(style, left, top, size, 1 + image_random_below(&state, 64));
                const size_t row_bytes = style_row_bytes(style, size);
                for (int y = 0; y < size; y++)
                    if (memcmp((uint8_t *)part.data + (size_t)y * row_bytes,
                               (uint8_t *)whole.data +
                                   style_row_bytes(style, (top + y) * SIDE + left),
                               row_bytes) != 0)
                        cr_assert_fail("%s on %s", style_names[style], simd_names[level]);
                guarded_free(&part);
            }
        guarded_free(&whole);
    }
}

/* The pixels of a /v1/ URL never change. */
Test(style, pixels_and_ramps_are_pinned) {
    static const uint32_t pinned[STYLE_NATURAL] = {0xe88f7532, 0x9d935e03, 0x450844fe, 0x0eab09b9,
                                                   0x989126c0, 0x1a9b938d, 0xecc8bcd5, 0x99e1035d,
                                                   0xcb2b3bac, 0xdf2a2535};
    for (style_id style = 0; style < STYLE_NATURAL; style++)
        FOR_EACH_LEVEL(level) {
            guarded whole = paint_window(style, 0, 0, SIDE, SIDE);
            const uLong crc = crc32(0, whole.data, (uInt)style_row_bytes(style, SIDE * SIDE));
            cr_expect_eq(crc, pinned[style], "%s on %s: 0x%08lx", style_names[style],
                         simd_names[level], crc);
            guarded_free(&whole);
        }
    enum { RELEASED_RAMPS = 14 };
    uLong crc = 0;
    for (int i = 0; i < RELEASED_RAMPS; i++) {
        static ramp_palette palette;
        ramp_parse(ramp_table[i].name, &colors, NULL);
        ramp_fill_palette(&colors, 0, &palette);
        crc = crc32(crc, (const Bytef *)palette.rgb, sizeof palette.rgb);
    }
    cr_expect_eq(crc, 0xdc3b95d7, "ramps: 0x%08lx", crc);
}
