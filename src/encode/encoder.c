/* Driving the writer of a file format. */
#include "encode/encoder.h"

#include <stdlib.h>

#include "base/assert.h"
#include "base/error.h"
#include "encode/format.h"

size_t encoder_bound(const encoder_options *options) {
    return options->format->needs(options).bound;
}

size_t encoder_scratch_bytes(const encoder_options *options) {
    const format_needs needs = options->format->needs(options);
    return sizeof(encoder) + needs.state_bytes + needs.other_bytes;
}

double encoder_cost_ns(const encoder_options *options) {
    return options->format->needs(options).cost_ns;
}

nt_status encoder_create(const encoder_options *options, buffer *out, encoder **created,
                         nt_error *error) {
    const file_format *format = options->format;
    ASSERT(format->input != INPUT_NONE && options->width > 0 && options->height > 0);
    const format_needs needs = format->needs(options);
    *created = NULL;
    if (format->max_bytes && needs.bound > format->max_bytes)
        return error_set(error, NT_OVER_LIMIT,
                         "size %d needs %zu MB, and this format holds at most %zu MB",
                         options->width, needs.bound >> 20, (size_t)(format->max_bytes >> 20));
    if (format->max_side &&
        (options->width > format->max_side || options->height > format->max_side))
        return error_set(error, NT_OVER_LIMIT, "size: .%s holds at most %d pixels a side",
                         format->name, format->max_side);
    /* All the room at once: the file never moves, and pages that it does not reach cost nothing. */
    encoder *file =
        !buffer_reserve(out, needs.bound) ? NULL : malloc(sizeof *file + needs.state_bytes);
    if (!file)
        return error_no_memory(error);
    *file = (encoder){.options = *options, .out = out, .start = out->length, .state = file + 1};
    if (format->begin)
        format->begin(file);
    if (out->failed) {
        encoder_free(file);
        return error_no_memory(error);
    }
    *created = file;
    return NT_OK;
}

nt_status encoder_write(encoder *file, const void *rows, int row_count) {
    ASSERT(row_count >= 0 &&
           file->rows_done + (size_t)row_count <= format_row_count(&file->options));
    if (!file->out->failed && row_count > 0) {
        file->options.format->write(file, rows, (size_t)row_count);
        file->rows_done += (size_t)row_count;
    }
    return file->out->failed ? NT_NO_MEMORY : NT_OK;
}

nt_status encoder_finish(encoder *file) {
    const file_format *format = file->options.format;
    ASSERT(file->out->failed || file->rows_done == format_row_count(&file->options));
    if (!file->out->failed && format->finish)
        format->finish(file);
    ASSERT(file->out->failed || file->out->length - file->start <= encoder_bound(&file->options));
    buffer_append(file->out, "", 0);
    return file->out->failed ? NT_NO_MEMORY : NT_OK;
}

void encoder_free(encoder *file) {
    if (file && file->options.format->release)
        file->options.format->release(file);
    free(file);
}
