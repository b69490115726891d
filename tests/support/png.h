/* Decoding PNG files with libpng, which checks every checksum. A fault fails the current test. */
#ifndef SUPPORT_PNG_H
#define SUPPORT_PNG_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    int width, height, channels, bits;
    size_t row_bytes;
    uint8_t *pixels; /* packed rows, as in the file; the caller frees them */
} decoded_png;

/* Also fails for a file with any chunk but IHDR, IDAT and IEND, or with bytes after its end. */
decoded_png png_decode(const void *bytes, size_t length);

/* One channel of one pixel, of 8 or 16 bits. */
unsigned png_sample(const decoded_png *image, int x, int y, int channel);

#endif
