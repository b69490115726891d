/* The plain binary formats: f32, npy and r16. */
#include <string.h>

#include "encode/format.h"

/* NumPy wants the data to start at a multiple of 64. */
enum { NPY_HEADER_BYTES = 128 };

static format_needs needs_of(const encoder_options *options, size_t header, size_t number_bytes) {
    const size_t bytes = format_row_count(options) * format_row_numbers(options) * number_bytes;
    return (format_needs){.bound = header + bytes, .cost_ns = 0.3 * (double)bytes};
}

static format_needs f32_needs(const encoder_options *options) {
    return needs_of(options, 0, sizeof(float));
}

static void f32_write(encoder *file, const void *rows, size_t row_count) {
    buffer_append(file->out, rows, row_count * format_row_numbers(&file->options) * sizeof(float));
}

const format_writer format_f32 = {.needs = f32_needs, .write = f32_write};

static format_needs npy_needs(const encoder_options *options) {
    return needs_of(options, NPY_HEADER_BYTES, sizeof(float));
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

const format_writer format_npy = {.needs = npy_needs, .begin = npy_begin, .write = f32_write};

static format_needs r16_needs(const encoder_options *options) {
    return needs_of(options, 0, sizeof(uint16_t));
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

const format_writer format_r16 = {.needs = r16_needs, .write = r16_write, .finish = r16_finish};
