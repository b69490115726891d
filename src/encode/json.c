/* A tile as a JSON object. */
#include <string.h>

#include "base/number_print.h"
#include "encode/extremes.h"
#include "encode/format.h"

enum { FRAME_BYTES = 384 };

typedef struct {
    size_t extremes_at; /* where "min" and "max" go, once they are known */
    extremes seen;
} json_state;

static format_needs json_needs(const encoder_options *options) {
    const size_t count = format_row_count(options) * format_row_numbers(options);
    const size_t members = options->members ? strlen(options->members) : 0;
    return (format_needs){.bound = members + FRAME_BYTES + count * NUMBERS_FLOAT_BYTES,
                          .state_bytes = sizeof(json_state),
                          .cost_ns = 12 * (double)count};
}

static void json_begin(encoder *file) {
    const encoder_options *options = &file->options;
    const char *members = options->members ? options->members : "";
    buffer_printf(file->out, "{%s%s\"width\":%d,\"height\":%d,", members, *members ? "," : "",
                  options->width, options->height);
    if (options->depth)
        buffer_printf(file->out, "\"depth\":%d,", options->depth);
    buffer_printf(file->out, "\"channels\":%d,", options->channels);
    *(json_state *)file->state = (json_state){file->out->length, EXTREMES_NONE};
    buffer_puts(file->out, "\"values\":[");
}

static void json_write(encoder *file, const void *rows, size_t row_count) {
    json_state *state = file->state;
    const size_t count = row_count * format_row_numbers(&file->options);
    state->seen = extremes_add_all(state->seen, rows, count);
    if (file->rows_done > 0)
        buffer_puts(file->out, ",");
    numbers_append_floats(file->out, rows, count, file->options.precision);
}

/* The extremes are written at the end and moved before the values, where a reader sees them. */
static void json_finish(encoder *file) {
    const json_state *state = file->state;
    buffer *out = file->out;
    buffer_puts(out, "]}\n");
    const size_t end = out->length;
    buffer_puts(out, "\"min\":");
    numbers_append_floats(out, &state->seen.low, 1, file->options.precision);
    buffer_puts(out, ",\"max\":");
    numbers_append_floats(out, &state->seen.high, 1, file->options.precision);
    buffer_puts(out, ",");
    if (out->failed)
        return;
    char text[FRAME_BYTES];
    const size_t length = out->length - end;
    char *place = out->data + state->extremes_at;
    memcpy(text, out->data + end, length);
    memmove(place + length, place, end - state->extremes_at);
    memcpy(place, text, length);
}

const file_format format_json = {
    .name = "json",
    .content_type = "application/json",
    .traits = FORMAT_TEXT | FORMAT_CHANNELS | FORMAT_VOLUMES | FORMAT_DECIMAL,
    .input = INPUT_FLOATS,
    .needs = json_needs,
    .begin = json_begin,
    .write = json_write,
    .finish = json_finish,
};
