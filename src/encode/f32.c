/* .f32: bare little-endian floats. */
#include "encode/format.h"

static format_needs f32_needs(const encoder_options *options) {
    return format_plain_needs(options, 0, sizeof(float));
}

static void f32_write(encoder *file, const void *rows, size_t row_count) {
    buffer_append(file->out, rows, row_count * format_row_numbers(&file->options) * sizeof(float));
}

const file_format format_f32 = {
    .name = "f32",
    .content_type = "application/octet-stream",
    .traits = FORMAT_CHANNELS | FORMAT_VOLUMES,
    .input = INPUT_FLOATS,
    .needs = f32_needs,
    .write = f32_write,
};
