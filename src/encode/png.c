/* PNG files.
 *
 * A PNG holds its rows "filtered", then deflated. A filter guesses each byte from the pixels to the
 * left and above, and stores only the error, which in a smooth picture is a few small numbers that
 * compress well. The fast setting uses the Paeth filter, or Sub and a coder of its own for as long
 * as a piece is very smooth heights; compression=small tries all five filters.
 *
 * libpng writes what comes before and after the pixels. Rows are gathered into pieces of a fixed
 * size, and each piece is deflated straight into an IDAT chunk of its own, so memory does not grow
 * with the picture. */
#include <libdeflate.h>
#include <png.h>
#include <stdlib.h>

#include "base/text.h"
#include "encode/deflate.h"
#include "encode/format.h"
#include "encode/kernels.h"

enum {
    /* A fast piece holds a 256 px colour tile, within the L2 cache; a small one, 512 px. */
    FAST_PIECE_BYTES = 200 * 1024,
    SMALL_PIECE_BYTES = DEFLATE_MAX_PIECE_BYTES,
    CHUNK_FRAME_BYTES = 12,
    CONTAINER_BYTES = 64,
    SMOOTH_CHECK_ROWS = 32,
    SMOOTH_CHECK_PIXELS = 64,
};

typedef struct {
    size_t pixel_bytes, row_bytes;
    size_t piece_rows, piece_bytes; /* with each row's filter byte */
    size_t scratch_bytes;
} png_layout;

typedef struct {
    png_layout layout;
    const encode_kernel_table *kernels;
    size_t rows_held;
    bool smooth; /* the rows that are held are very smooth heights */
    uint32_t adler;
    void *scratch;
    uint8_t *filtered;
    /* The row before those to come. For small files, the rows that are held follow it. */
    uint8_t *above;
} png_state;

static bool may_be_smooth(const encoder_options *options) {
    const int pixel_bytes = options->channels * options->bits / 8;
    return !options->small && (pixel_bytes == 2 || pixel_bytes == 3) &&
           options->width >= SMOOTH_CHECK_PIXELS;
}

/* Whether some pixels spread over a row are numbers that mostly change, by steps that stay in their
 * last byte and hardly change themselves. */
static bool is_smooth(const uint8_t *row, size_t pixel_bytes, size_t width) {
    int rough = 0;
    int level = 0;
    for (size_t n = 0; n < SMOOTH_CHECK_PIXELS && rough <= SMOOTH_CHECK_PIXELS / 16; n++) {
        const uint8_t *bytes = row + n * (width - 2) / SMOOTH_CHECK_PIXELS * pixel_bytes;
        int heights[3] = {0};
        for (int i = 0; i < 3; i++)
            for (size_t k = 0; k < pixel_bytes; k++)
                heights[i] = heights[i] << 8 | *bytes++;
        const int step = heights[1] - heights[0];
        rough += abs(step) > INT8_MAX || abs(heights[2] - heights[1] - step) > 1;
        level += step == 0;
    }
    return rough <= SMOOTH_CHECK_PIXELS / 16 && level <= SMOOTH_CHECK_PIXELS * 7 / 8;
}

static png_layout layout_of(const encoder_options *options) {
    png_layout layout = {.pixel_bytes = (size_t)(options->channels * options->bits / 8)};
    layout.row_bytes = layout.pixel_bytes * (size_t)options->width;
    /* Pieces of equal height, so that the last is not a sliver with a code table of its own. */
    const size_t height = (size_t)options->height;
    const size_t most_rows =
        (options->small ? SMALL_PIECE_BYTES : FAST_PIECE_BYTES) / (layout.row_bytes + 1);
    const size_t piece_count = (height + most_rows - 1) / (most_rows ? most_rows : 1);
    layout.piece_rows = most_rows ? (height + piece_count - 1) / piece_count : 1;
    layout.piece_bytes = layout.piece_rows * (layout.row_bytes + 1);
    layout.scratch_bytes = may_be_smooth(options) ? deflate_smooth_scratch_bytes(layout.piece_bytes)
                                                  : deflate_fast_scratch_bytes(layout.piece_bytes);
    return layout;
}

static format_needs png_needs(const encoder_options *options) {
    const png_layout layout = layout_of(options);
    const size_t height = (size_t)options->height;
    const size_t piece_count = (height + layout.piece_rows - 1) / layout.piece_rows;
    const size_t room = deflate_room(layout.piece_bytes);
    const size_t kept_rows = 1 + (options->small ? layout.piece_rows : 0);
    const double bytes = (double)(height * layout.row_bytes);
    return (format_needs){
        .bound =
            CONTAINER_BYTES + CHUNK_FRAME_BYTES + room +
            (piece_count - !options->small) *
                (CHUNK_FRAME_BYTES + deflate_bound(layout.piece_bytes)) +
            (may_be_smooth(options) ? piece_count * (CHUNK_FRAME_BYTES + deflate_bound(0)) : 0),
        .state_bytes = sizeof(png_state) + layout.scratch_bytes + layout.piece_bytes +
                       kept_rows * layout.row_bytes,
        .other_bytes = options->small ? deflate_search_scratch_bytes(DEFLATE_THOROUGH) : 4096,
        .cost_ns = options->small ? 150 * bytes + 250 * (double)layout.piece_bytes : 0.9 * bytes,
    };
}

static void take_from_libpng(png_structp png, png_bytep bytes, size_t length) {
    buffer_append(png_get_io_ptr(png), bytes, length);
}

/* No gAMA, cHRM, iCCP or sRGB chunk is written, so no reader adjusts the values. */
static bool run_libpng(png_structp png, png_infop info, const encoder *file, bool end) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_write_fn(png, file->out, take_from_libpng, NULL);
    if (end) {
        png_write_chunk(png, (png_const_bytep) "IEND", NULL, 0);
        return true;
    }
    const encoder_options *options = &file->options;
    png_set_IHDR(png, info, (png_uint_32)options->width, (png_uint_32)options->height,
                 options->bits,
                 options->channels == 4   ? PNG_COLOR_TYPE_RGBA
                 : options->channels == 3 ? PNG_COLOR_TYPE_RGB
                                          : PNG_COLOR_TYPE_GRAY,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    return true;
}

static void put_container(const encoder *file, bool end) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    if (!info || !run_libpng(png, info, file, end))
        file->out->failed = true;
    png_destroy_write_struct(&png, &info);
}

static void png_begin(encoder *file) {
    png_state *state = file->state;
    *state = (png_state){.layout = layout_of(&file->options),
                         .kernels = SIMD_PICK(encode_kernels),
                         .adler = 1,
                         .scratch = state + 1};
    state->filtered = (uint8_t *)state->scratch + state->layout.scratch_bytes;
    state->above = state->filtered + state->layout.piece_bytes;
    memset(state->above, 0, state->layout.row_bytes);
    put_container(file, false);
}

/* Filters rows into the piece, from its row first. */
static void filter_rows(const png_state *state, row_filter filter, const uint8_t *rows,
                        size_t first, size_t count) {
    const png_layout *layout = &state->layout;
    const uint8_t *above = state->above;
    uint8_t *out = state->filtered + first * (layout->row_bytes + 1);
    for (size_t i = 0; i < count; i++, above = rows, rows += layout->row_bytes) {
        *out++ = (uint8_t)filter;
        state->kernels->filter(filter, rows, above, layout->row_bytes, layout->pixel_bytes, out);
        out += layout->row_bytes;
    }
}

/* Tries each filter on the rows that are held, with the quick coders, and gives the best to the
 * thorough one. Whichever is shortest is kept, so the result is never longer than a fast piece. */
static void deflate_small(const png_state *state, buffer *out, size_t length, bool last) {
    const uint8_t *rows = state->above + state->layout.row_bytes;
    const size_t start = out->length;
    size_t shortest = SIZE_MAX;
    row_filter best = FILTER_NONE;
    static const row_filter filters[] = {FILTER_NONE, FILTER_SUB, FILTER_UP, FILTER_AVERAGE,
                                         FILTER_PAETH};
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        const row_filter filter = filters[i];
        filter_rows(state, filter, rows, 0, state->rows_held);
        for (int search = 0; search < 2; search++) {
            if (search)
                deflate_search(out, state->filtered, length, true, DEFLATE_QUICK);
            else
                deflate_fast(out, state->filtered, length, true, state->scratch);
            if (out->length - start < shortest) {
                shortest = out->length - start;
                best = filter;
            }
            out->length = start;
        }
    }
    filter_rows(state, best, rows, 0, state->rows_held);
    deflate_fast(out, state->filtered, length, last, state->scratch);
    const size_t fast_end = out->length;
    deflate_search(out, state->filtered, length, last, DEFLATE_THOROUGH);
    const size_t thorough_length = out->length - fast_end;
    out->length = fast_end;
    if (!out->failed && thorough_length < fast_end - start) {
        memmove(out->data + start, out->data + fast_end, thorough_length);
        out->length = start + thorough_length;
    }
}

static void append_big_endian(buffer *out, uint32_t value) {
    value = __builtin_bswap32(value);
    buffer_append(out, &value, sizeof value);
}

/* The chunk is framed here, because png_write_chunk would copy it and use a slower CRC. */
static void put_piece(encoder *file, bool first, bool last) {
    png_state *state = file->state;
    buffer *out = file->out;
    const size_t length = state->rows_held * (state->layout.row_bytes + 1);
    const size_t chunk = out->length;
    buffer_append(out, "\0\0\0\0IDAT\x78\x01", first ? 10 : 8); /* with zlib's header */
    if (file->options.small)
        deflate_small(state, out, length, last);
    else if (state->smooth)
        deflate_smooth(out, state->filtered, length, state->layout.pixel_bytes, last,
                       state->scratch);
    else
        deflate_fast(out, state->filtered, length, last, state->scratch);
    state->adler = libdeflate_adler32(state->adler, state->filtered, length);
    state->rows_held = 0;
    if (last)
        append_big_endian(out, state->adler);
    if (out->failed)
        return;
    const size_t data_length = out->length - chunk - 8;
    png_save_uint_32((png_bytep)out->data + chunk, (png_uint_32)data_length);
    append_big_endian(out, libdeflate_crc32(0, out->data + chunk + 4, data_length + 4));
}

/* Judges the row that comes next, if its turn has come, and returns how many may follow it into the
 * piece. Smooth rows end their piece at the first that is not; the rest then takes its place. */
static size_t judge_row(encoder *file, const uint8_t *row, size_t index) {
    png_state *state = file->state;
    const png_layout *layout = &state->layout;
    const size_t within = index % layout->piece_rows;
    if (within == 0 || (state->smooth && within % SMOOTH_CHECK_ROWS == 0)) {
        const bool smooth = may_be_smooth(&file->options) &&
                            is_smooth(row, layout->pixel_bytes, (size_t)file->options.width);
        if (within > 0 && !smooth)
            put_piece(file, index == state->rows_held, false);
        state->smooth = smooth;
    }
    const size_t vacant = layout->piece_rows - within;
    const size_t unjudged = SMOOTH_CHECK_ROWS - within % SMOOTH_CHECK_ROWS;
    return state->smooth && unjudged < vacant ? unjudged : vacant;
}

static void png_take_rows(encoder *file, const void *pixels, size_t row_count) {
    png_state *state = file->state;
    const png_layout *layout = &state->layout;
    const uint8_t *rows = pixels;
    for (size_t done = 0; done < row_count && !file->out->failed;) {
        const size_t most = judge_row(file, rows, file->rows_done + done);
        const size_t count = row_count - done < most ? row_count - done : most;
        if (file->options.small)
            memcpy(state->above + (1 + state->rows_held) * layout->row_bytes, rows,
                   count * layout->row_bytes);
        else
            filter_rows(state, state->smooth ? FILTER_SUB : FILTER_PAETH, rows, state->rows_held,
                        count);
        state->rows_held += count;
        rows += count * layout->row_bytes;
        done += count;
        const size_t total = file->rows_done + done;
        const bool last = total == (size_t)file->options.height;
        if (last || total % layout->piece_rows == 0)
            put_piece(file, total == state->rows_held, last);
        if (!file->options.small || state->rows_held == 0)
            memcpy(state->above, rows - layout->row_bytes, layout->row_bytes);
    }
}

static void png_finish(encoder *file) {
    put_container(file, true);
}

const file_format format_png = {
    .name = "png",
    .content_type = "image/png",
    .traits = FORMAT_CHANNELS | FORMAT_STYLED | FORMAT_RANGED | FORMAT_HEIGHTS | FORMAT_COMPRESSED,
    .input = INPUT_PICTURE,
    .needs = png_needs,
    .begin = png_begin,
    .write = png_take_rows,
    .finish = png_finish,
};
