/* Calling libpng and fpnge. */
#include "bench/peer_png.h"

#include <png.h>

#include "bench/bench.h"

/* The layout of fpnge's options. Its level 2 is the Paeth predictor and a Huffman sample of 1. */
typedef struct {
    char predictor, huffman_sample, colour_space, channel_order;
    int chunk_count;
    const void *chunks;
} fpnge_options;

static size_t (*fpnge_encode)(size_t channel_bytes, size_t channels, const void *pixels,
                              size_t width, size_t stride, size_t height, void *out,
                              const fpnge_options *options);

static size_t row_bytes(const peer_png *image) {
    return (size_t)image->width * image->channels * image->channel_bytes;
}

bool peer_png_has_fpnge(void) {
    static bool tried;
    void *library = tried ? NULL : bench_open_peer("libfpnge.so");
    tried = true;
    if (library)
        bench_find(library, "FPNGEEncode", &fpnge_encode);
    return fpnge_encode != NULL;
}

void peer_png_fpnge(void *image) {
    static const fpnge_options level_2 = {.predictor = 4, .huffman_sample = 1};
    peer_png *job = image;
    job->png.length = 0;
    char *out = buffer_reserve(&job->png, 1024 + (2 * row_bytes(job) + 1) * job->height);
    if (!out)
        bench_fail("out of memory");
    job->png.length = fpnge_encode(job->channel_bytes, job->channels, job->pixels, job->width,
                                   row_bytes(job), job->height, out, &level_2);
}

static void append(png_structp writer, png_bytep bytes, size_t length) {
    buffer_append(png_get_io_ptr(writer), bytes, length);
}

static void flush(png_structp writer) {
    (void)writer;
}

static void fail(png_structp writer, const char *message) {
    (void)writer;
    bench_fail("libpng: %s", message);
}

void peer_png_libpng(void *image) {
    peer_png *job = image;
    job->png.length = 0;
    png_structp writer = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, fail, NULL);
    png_infop info = png_create_info_struct(writer);
    if (!info)
        bench_fail("out of memory");
    png_set_write_fn(writer, &job->png, append, flush);
    png_set_IHDR(writer, info, job->width, job->height, 8 * job->channel_bytes,
                 job->channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(writer, info);
    for (int row = 0; row < job->height; row++)
        png_write_row(writer, (png_const_bytep)job->pixels + row * row_bytes(job));
    png_write_end(writer, NULL);
    png_destroy_write_struct(&writer, &info);
}
