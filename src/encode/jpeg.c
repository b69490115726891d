/* .jpg: baseline JPEG, by libjpeg-turbo. */
#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include "encode/format.h"

enum {
    /* From this quality up, colour keeps its full resolution. */
    FULL_COLOR_QUALITY = 90,
    /* Codes made for the picture save a tenth, but hold all of it in memory until the end. */
    MOST_OPTIMIZED_PIXELS = 1024 * 1024,
    BLOCK_SIDE = 16,
    LIBRARY_BYTES = 128 * 1024,
};

typedef struct {
    struct jpeg_compress_struct coder;
    struct jpeg_error_mgr errors;
    struct jpeg_destination_mgr destination;
    jmp_buf escape;
    size_t room;
} jpeg_state;

static bool is_optimized(const encoder_options *options) {
    return (size_t)options->width * (size_t)options->height <= MOST_OPTIMIZED_PIXELS;
}

static format_needs jpeg_needs(const encoder_options *options) {
    const size_t row = (size_t)(options->width + BLOCK_SIDE) * (size_t)options->channels;
    const size_t samples = row * (size_t)(options->height + BLOCK_SIDE);
    return (format_needs){
        .bound = 2 * samples + 2048, /* as the library's own tjBufSize */
        .state_bytes = sizeof(jpeg_state),
        .other_bytes =
            LIBRARY_BYTES + row * 4 * BLOCK_SIDE + (is_optimized(options) ? 2 * samples : 0),
        .cost_ns = (options->quality < FULL_COLOR_QUALITY ? 4 : 9) * (double)samples,
    };
}

/* The options are valid, so the library can only have run out of memory. */
static void give_up(j_common_ptr coder) {
    longjmp(((jpeg_state *)coder->client_data)->escape, 1);
}

static boolean overflow(j_compress_ptr coder) {
    give_up((j_common_ptr)coder);
    return FALSE;
}

static void do_nothing(j_compress_ptr coder) {
    (void)coder;
}

static void start_coder(jpeg_state *state, const encoder_options *options) {
    struct jpeg_compress_struct *coder = &state->coder;
    jpeg_create_compress(coder);
    coder->dest = &state->destination;
    coder->image_width = (JDIMENSION)options->width;
    coder->image_height = (JDIMENSION)options->height;
    coder->input_components = options->channels;
    coder->in_color_space = options->channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(coder);
    jpeg_set_quality(coder, options->quality, TRUE);
    coder->optimize_coding = is_optimized(options);
    if (options->quality >= FULL_COLOR_QUALITY)
        coder->comp_info[0].h_samp_factor = coder->comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(coder, TRUE);
}

static void jpeg_begin(encoder *file) {
    jpeg_state *state = file->state;
    state->room = jpeg_needs(&file->options).bound;
    state->coder =
        (struct jpeg_compress_struct){.err = jpeg_std_error(&state->errors), .client_data = state};
    state->errors.error_exit = give_up;
    state->destination = (struct jpeg_destination_mgr){
        (JOCTET *)file->out->data + file->start, state->room, do_nothing, overflow, do_nothing};
    if (setjmp(state->escape) == 0)
        start_coder(state, &file->options);
    else
        file->out->failed = true;
}

static void write_rows(encoder *file, const uint8_t *rows, size_t row_count) {
    for (size_t row = 0; row < row_count; row++) {
        JSAMPROW pixels = (JSAMPROW)rows + row * format_row_numbers(&file->options);
        jpeg_write_scanlines(&((jpeg_state *)file->state)->coder, &pixels, 1);
    }
}

static void jpeg_write(encoder *file, const void *rows, size_t row_count) {
    if (setjmp(((jpeg_state *)file->state)->escape) == 0)
        write_rows(file, rows, row_count);
    else
        file->out->failed = true;
}

static void jpeg_finish(encoder *file) {
    jpeg_state *state = file->state;
    if (setjmp(state->escape) != 0) {
        file->out->failed = true;
        return;
    }
    jpeg_finish_compress(&state->coder);
    file->out->length += state->room - state->destination.free_in_buffer;
}

static void jpeg_release(encoder *file) {
    jpeg_destroy_compress(&((jpeg_state *)file->state)->coder);
}

const file_format format_jpg = {
    .name = "jpg",
    .alias = "jpeg",
    .content_type = "image/jpeg",
    .traits = FORMAT_PICTURE | FORMAT_LOSSY,
    .input = INPUT_PICTURE,
    .needs = jpeg_needs,
    .begin = jpeg_begin,
    .write = jpeg_write,
    .finish = jpeg_finish,
    .release = jpeg_release,
};
