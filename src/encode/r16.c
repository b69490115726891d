/* .r16: bare little-endian 16-bit heights, as game engines import them. */
#include <string.h>

#include "encode/format.h"

static format_needs r16_needs(const encoder_options *options) {
    return format_plain_needs(options, 0, sizeof(uint16_t));
}

static void swap_bytes(const uint8_t *restrict from, size_t count, char *restrict to) {
    for (size_t i = 0; i < count; i++) {
        uint16_t sample = 0;
        memcpy(&sample, from + 2 * i, 2);
        sample = (uint16_t)(sample << 8 | sample >> 8);
        memcpy(to + 2 * i, &sample, 2);
    }
}

static void r16_write(encoder *file, const void *rows, size_t row_count) {
    const size_t count = format_row_numbers(&file->options);
    const size_t height = (size_t)file->options.height;
    for (size_t i = 0; i < row_count; i++) {
        const size_t row = file->rows_done + i;
        const size_t place = file->options.flip ? row + height - 1 - 2 * (row % height) : row;
        swap_bytes((const uint8_t *)rows + i * count * 2, count,
                   file->out->data + file->start + place * count * 2);
    }
}

static void r16_finish(encoder *file) {
    file->out->length += r16_needs(&file->options).bound;
}

const file_format format_r16 = {
    .name = "r16",
    .content_type = "application/octet-stream",
    .traits = FORMAT_VOLUMES | FORMAT_RANGED | FORMAT_FLIPS,
    .input = INPUT_GRAY16,
    .needs = r16_needs,
    .write = r16_write,
    .finish = r16_finish,
};
