/* What each file format gives to the encoder that drives it. */
#ifndef ENCODE_FORMAT_H
#define ENCODE_FORMAT_H

#include "encode/encoder.h"

struct encoder {
    encoder_options options;
    buffer *out;
    size_t start;     /* of the file in out */
    size_t rows_done; /* over all slices, before the current write */
    void *state;      /* the format's own: state_bytes, not cleared */
};

typedef struct {
    size_t bound;       /* as encoder_bound */
    size_t state_bytes; /* allocated with the encoder */
    size_t other_bytes; /* allocated by libraries on its behalf */
    double cost_ns;
} format_needs;

/* begin, write and finish mark out when an allocation fails, and are not called after that. */
typedef struct {
    format_needs (*needs)(const encoder_options *options);
    void (*begin)(encoder *file); /* or NULL */
    void (*write)(encoder *file, const void *rows, size_t row_count);
    void (*finish)(encoder *file); /* or NULL */
    uint64_t max_bytes;            /* or 0 */
} format_writer;

extern const format_writer format_png, format_r16, format_json, format_f32, format_npy, format_glb;

static inline size_t format_row_count(const encoder_options *options) {
    return (size_t)options->height * (size_t)(options->depth ? options->depth : 1);
}

static inline size_t format_row_numbers(const encoder_options *options) {
    return (size_t)options->width * (size_t)options->channels;
}

#endif
