/* .webp: by libwebp, which needs the whole picture before it starts. */
#include <webp/encode.h>

#include "encode/format.h"

/* Of the library's levels of effort. Higher ones take twice the time to save a few percent. */
enum { LOSSY_METHOD = 2, LOSSLESS_LEVEL = 1, LIBRARY_BYTES = 4 << 20 };

static bool is_lossless(const encoder_options *options) {
    return options->quality == ENCODER_BEST_QUALITY;
}

static format_needs webp_needs(const encoder_options *options) {
    const size_t pixels = (size_t)(options->width + 16) * (size_t)(options->height + 16);
    /* Alpha is coded without loss. */
    const bool slow = is_lossless(options) || options->channels == 4;
    return (format_needs){
        .bound = 5 * pixels + 4096,
        .state_bytes = sizeof(WebPPicture),
        .other_bytes = LIBRARY_BYTES + pixels * (slow ? 48 : 16),
        .cost_ns = (slow ? 250 : 100) * (double)pixels,
    };
}

static int append_bytes(const uint8_t *bytes, size_t length, const WebPPicture *picture) {
    buffer *out = picture->custom_ptr;
    buffer_append(out, bytes, length);
    return !out->failed;
}

static void webp_begin(encoder *file) {
    WebPPicture *picture = file->state;
    *picture = (WebPPicture){0};
    file->out->failed = !WebPPictureInit(picture);
    picture->use_argb = true;
    picture->width = file->options.width;
    picture->height = file->options.height;
    picture->writer = append_bytes;
    picture->custom_ptr = file->out;
    file->out->failed |= !WebPPictureAlloc(picture);
}

static void webp_write(encoder *file, const void *rows, size_t row_count) {
    const WebPPicture *picture = file->state;
    const int channels = file->options.channels;
    const size_t next = channels > 1; /* gray is all three colours */
    const uint8_t *pixel = rows;
    for (size_t row = file->rows_done; row < file->rows_done + row_count; row++) {
        uint32_t *out = picture->argb + row * (size_t)picture->argb_stride;
        for (int x = 0; x < picture->width; x++, pixel += channels)
            out[x] = (channels == 4 ? pixel[3] : 255U) << 24 | (uint32_t)pixel[0] << 16 |
                     (uint32_t)pixel[next] << 8 | pixel[2 * next];
    }
}

static void webp_finish(encoder *file) {
    WebPConfig config;
    bool ready = WebPConfigPreset(&config, WEBP_PRESET_DEFAULT, (float)file->options.quality);
    config.method = LOSSY_METHOD;
    if (is_lossless(&file->options)) {
        ready = ready && WebPConfigLosslessPreset(&config, LOSSLESS_LEVEL);
        config.exact = true;
    }
    file->out->failed |= !ready || !WebPEncode(&config, file->state);
}

static void webp_release(encoder *file) {
    WebPPictureFree(file->state);
}

const file_format format_webp = {
    .name = "webp",
    .content_type = "image/webp",
    .traits = FORMAT_PICTURE | FORMAT_LOSSY,
    .input = INPUT_PICTURE,
    .needs = webp_needs,
    .begin = webp_begin,
    .write = webp_write,
    .finish = webp_finish,
    .release = webp_release,
    .max_side = WEBP_MAX_DIMENSION,
};
