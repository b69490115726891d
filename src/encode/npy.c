/* .npy: floats as a NumPy array, of shape ([depth,] height, width[, channels]). */
#include "encode/format.h"

/* NumPy wants the data to start at a multiple of 64. */
enum { NPY_HEADER_BYTES = 128 };

static format_needs npy_needs(const encoder_options *options) {
    return format_plain_needs(options, NPY_HEADER_BYTES, sizeof(float));
}

static void npy_begin(encoder *file) {
    const encoder_options *options = &file->options;
    buffer *out = file->out;
    buffer_append(out, "\x93NUMPY\1\0", 8);
    buffer_append(out, &(uint16_t){NPY_HEADER_BYTES - 10}, 2);
    buffer_puts(out, "{'descr': '<f4', 'fortran_order': False, 'shape': (");
    if (options->depth)
        buffer_printf(out, "%d, ", options->depth);
    buffer_printf(out, "%d, %d", options->height, options->width);
    if (options->channels > 1)
        buffer_printf(out, ", %d", options->channels);
    buffer_printf(out, "%-*s\n", (int)(file->start + NPY_HEADER_BYTES - 1 - out->length), "), }");
}

static void npy_write(encoder *file, const void *rows, size_t row_count) {
    format_f32.write(file, rows, row_count);
}

const file_format format_npy = {
    .name = "npy",
    .content_type = "application/octet-stream",
    .traits = FORMAT_CHANNELS | FORMAT_VOLUMES,
    .input = INPUT_FLOATS,
    .needs = npy_needs,
    .begin = npy_begin,
    .write = npy_write,
};
