/* PNG files, decoded by libpng. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

#include "support/image.h"
#include "support/png.h"

static size_t row_bytes_of(const encoder_options *options) {
    return (size_t)(options->width * options->channels * options->bits / 8);
}

static void check_pixels(const encoder_options *options, const buffer *file, const void *pixels) {
    decoded_png image = png_decode(file->data, file->length);
    cr_assert(image.width == options->width && image.height == options->height);
    cr_assert(image.channels == options->channels && image.bits == options->bits);
    cr_assert(!memcmp(image.pixels, pixels, row_bytes_of(options) * (size_t)options->height),
              "%d by %d", options->width, options->height);
    free(image.pixels);
}

static void check_random_picture(uint64_t seed, int width, int height, bool small) {
    const encoder_options options = {.format = &format_png,
                                     .width = width,
                                     .height = height,
                                     .channels = seed % 3 == 0 ? 3 : 1,
                                     .bits = seed % 3 == 1 ? 16 : 8,
                                     .small = small};
    const size_t row_bytes = row_bytes_of(&options);
    uint64_t state = seed;
    guarded pixels = guarded_create(row_bytes * (size_t)height, seed % 2);
    image_fill_bytes(&state, pixels.data, row_bytes * (size_t)height);
    buffer whole = image_encode(&options, pixels.data, row_bytes, height);
    check_pixels(&options, &whole, pixels.data);
    FOR_EACH_LEVEL(level) {
        buffer banded =
            image_encode(&options, pixels.data, row_bytes, 1 + image_random_below(&state, 70));
        cr_assert(banded.length == whole.length && !memcmp(banded.data, whole.data, whole.length),
                  "case %lu differs on %s", seed, simd_names[level]);
        buffer_free(&banded);
    }
    buffer_free(&whole);
    guarded_free(&pixels);
}

Test(png, any_picture_comes_back_whatever_the_bands_and_level) {
    for (int width = 1; width <= 140; width++)
        check_random_picture((uint64_t)width, width, 1 + width * 7 % 23, false);
}

Test(png, pictures_of_many_pieces_come_back) {
    for (uint64_t seed = 0; seed < 6; seed++)
        check_random_picture(seed, 600 + (int)seed, 450, false);
    check_random_picture(9, 16385, 11, false);
    check_random_picture(10, 1, 16385, false);
}

Test(png, small_pictures_come_back) {
    for (int width = 1; width <= 100; width += 7)
        check_random_picture((uint64_t)width, width, 1 + width % 31, true);
}

static uint8_t *draw_hills(int width, int height) {
    uint8_t *pixels = malloc((size_t)width * (size_t)height);
    cr_assert(pixels);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            pixels[y * width + x] = (uint8_t)(128 + 100 * sin(x / 60.0) * cos(y / 47.0));
    return pixels;
}

Test(png, small_is_smaller_than_fast_in_one_piece_or_several) {
    for (int size = 256; size < 1200; size += 800) {
        uint8_t *pixels = draw_hills(size, size);
        encoder_options options = {&format_png, size, size, 1, .bits = 8};
        buffer fast = image_encode(&options, pixels, (size_t)size, 64);
        options.small = true;
        buffer small = image_encode(&options, pixels, (size_t)size, 64);
        check_pixels(&options, &small, pixels);
        cr_assert_lt(small.length, fast.length);
        cr_assert_lt(fast.length, (size_t)(size * size / 4));
        buffer_free(&fast);
        buffer_free(&small);
        free(pixels);
    }
}

/* Smooth heights, spread over the bytes of a pixel, but for the rough rows from first up to end. */
static void draw_heights(const encoder_options *options, int first, int end, uint8_t *out) {
    uint64_t state = 1;
    for (int y = 0; y < options->height; y++) {
        for (int x = 0; x < options->width; x++) {
            int height = (int)(30000 + 900 * sin(x / 160.0 + 1) * cos(y / 147.0));
            height += y >= first && y < end ? image_random_below(&state, 9999) : 0;
            for (int bit = options->channels * options->bits - 8; bit >= 0; bit -= 8)
                *out++ = (uint8_t)(height >> bit);
        }
    }
}

static size_t check_heights(int width, int height, int channels, int first_rough, int end_rough) {
    const encoder_options options = {&format_png, width, height, channels,
                                     .bits = channels == 3 ? 8 : 16};
    const size_t row_bytes = row_bytes_of(&options);
    guarded pixels = guarded_create(row_bytes * (size_t)height, false);
    draw_heights(&options, first_rough, end_rough, pixels.data);
    buffer whole = image_encode(&options, pixels.data, row_bytes, height);
    check_pixels(&options, &whole, pixels.data);
    FOR_EACH_LEVEL(level) {
        buffer banded = image_encode(&options, pixels.data, row_bytes, 7 + 9 * (int)level);
        cr_assert(banded.length == whole.length && !memcmp(banded.data, whole.data, whole.length),
                  "%d by %d differs on %s", width, height, simd_names[level]);
        buffer_free(&banded);
    }
    const size_t length = whole.length;
    buffer_free(&whole);
    guarded_free(&pixels);
    return length;
}

Test(png, smooth_heights_come_back_wherever_they_turn_rough) {
    static const int rough[][2] = {{0, 0}, {0, 1}, {1, 32}, {32, 33}, {40, 999}, {130, 200}};
    for (int channels = 1; channels <= 3; channels += 2) {
        for (size_t n = 0; n < sizeof rough / sizeof *rough; n++) {
            check_heights(64 + (int)n, 1 + (int)n, channels, rough[n][0], rough[n][1]);
            check_heights(700, 300, channels, rough[n][0], rough[n][1]);
        }
    }
}

/* Literals alone take a bit for each byte, and more for the last of a pixel. */
Test(png, smooth_heights_take_under_a_bit_for_each_byte) {
    cr_assert_lt(check_heights(256, 256, 3, 0, 0), 256 * 256 * 3 / 8);
}

Test(png, a_flat_tile_is_tiny) {
    static uint8_t pixels[256][256][3];
    memset(pixels, 77, sizeof pixels);
    buffer file = image_encode(&(encoder_options){&format_png, 256, 256, 3, .bits = 8}, pixels,
                               sizeof *pixels, 64);
    cr_assert_lt(file.length, 700);
    buffer_free(&file);
}

Test(png, working_memory_does_not_grow_with_the_area) {
    const encoder_options largest = {&format_png, 16385, 16385, 3, .bits = 8};
    cr_assert_lt(encoder_scratch_bytes(&largest), 600000);
}
