/* Driving the writer of a file format. */
#include "encode/encoder.h"

#include <stdlib.h>

#include "base/error.h"
#include "encode/format.h"

static const format_writer *const writers[ENCODER_FORMAT_COUNT] = {
    [ENCODER_PNG] = &format_png, [ENCODER_R16] = &format_r16, [ENCODER_JSON] = &format_json,
    [ENCODER_F32] = &format_f32, [ENCODER_NPY] = &format_npy, [ENCODER_GLB] = &format_glb,
};

size_t encoder_bound(const encoder_options *options) {
    return writers[options->format]->needs(options).bound;
}

size_t encoder_scratch_bytes(const encoder_options *options) {
    const format_needs needs = writers[options->format]->needs(options);
    return sizeof(encoder) + needs.state_bytes + needs.other_bytes;
}

double encoder_cost_ns(const encoder_options *options) {
    return writers[options->format]->needs(options).cost_ns;
}

nt_status encoder_create(const encoder_options *options, buffer *out, encoder **created,
                         nt_error *error) {
    const format_writer *writer = writers[options->format];
    const format_needs needs = writer->needs(options);
    *created = NULL;
    if (writer->max_bytes && needs.bound > writer->max_bytes)
        return error_set(error, NT_OVER_LIMIT,
                         "size %d needs %zu MB, and this format holds at most %zu MB",
                         options->width, needs.bound >> 20, (size_t)(writer->max_bytes >> 20));
    encoder *file = malloc(sizeof *file + needs.state_bytes);
    if (!file)
        return error_no_memory(error);
    *file = (encoder){.options = *options, .out = out, .start = out->length, .state = file + 1};
    /* All the room at once: the file never moves, and pages that it does not reach cost nothing. */
    if (buffer_reserve(out, needs.bound) && writer->begin)
        writer->begin(file);
    if (out->failed) {
        free(file);
        return error_no_memory(error);
    }
    *created = file;
    return NT_OK;
}

nt_status encoder_write(encoder *file, const void *rows, int row_count) {
    if (!file->out->failed && row_count > 0) {
        writers[file->options.format]->write(file, rows, (size_t)row_count);
        file->rows_done += (size_t)row_count;
    }
    return file->out->failed ? NT_NO_MEMORY : NT_OK;
}

nt_status encoder_finish(encoder *file) {
    const format_writer *writer = writers[file->options.format];
    if (!file->out->failed && writer->finish)
        writer->finish(file);
    buffer_append(file->out, "", 0);
    return file->out->failed ? NT_NO_MEMORY : NT_OK;
}

void encoder_free(encoder *file) {
    free(file);
}
