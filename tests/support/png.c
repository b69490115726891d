/* Decoding PNG files with libpng. */
#include "support/png.h"

#include <criterion/criterion.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void fail(png_structp png, png_const_charp message) {
    (void)png;
    cr_assert_fail("libpng: %s", message);
}

static void check_chunks(const uint8_t *bytes, size_t length) {
    size_t at = 8;
    for (; at + 12 <= length; at += 12 + (size_t)png_get_uint_32(bytes + at)) {
        const char *type = (const char *)bytes + at + 4;
        if (memcmp(type, "IHDR", 4) != 0 && memcmp(type, "IDAT", 4) != 0)
            cr_assert(memcmp(type, "IEND", 4) == 0, "the PNG has a %.4s chunk", type);
    }
    cr_assert_eq(at, length, "the PNG does not end with its last chunk");
}

decoded_png png_decode(const void *bytes, size_t length) {
    FILE *file = fmemopen((void *)bytes, length, "rb");
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, fail, fail);
    png_infop info = png_create_info_struct(png);
    cr_assert(file && info);
    png_init_io(png, file);
    png_read_info(png, info);
    decoded_png image = {.width = (int)png_get_image_width(png, info),
                         .height = (int)png_get_image_height(png, info),
                         .channels = png_get_channels(png, info),
                         .bits = png_get_bit_depth(png, info),
                         .row_bytes = png_get_rowbytes(png, info)};
    image.pixels = malloc(image.row_bytes * (size_t)image.height);
    cr_assert(image.pixels);
    for (size_t y = 0; y < (size_t)image.height; y++)
        png_read_row(png, image.pixels + y * image.row_bytes, NULL);
    png_read_end(png, NULL);
    png_destroy_read_struct(&png, &info, NULL);
    fclose(file);
    check_chunks(bytes, length);
    return image;
}

unsigned png_sample(const decoded_png *image, int x, int y, int channel) {
    const uint8_t *at = image->pixels + (size_t)y * image->row_bytes +
                        (size_t)(x * image->channels + channel) * (size_t)(image->bits / 8);
    return image->bits == 8 ? at[0] : (unsigned)at[0] << 8 | at[1];
}
