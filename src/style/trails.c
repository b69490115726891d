/* Pictures of particle paths. A line is laid down as close samples, each shared among the four
 * pixels around it, so a pixel holds the length of path near it and joints leave no mark. */
#include "style/trails.h"

#include <math.h>
#include <stdlib.h>

#include "style/color.h"

#define SAMPLES_PER_PIXEL 1.5

struct trails {
    trails_mode mode;
    int size;
    double total_length;
    ramp_palette palette;
    /* For each pixel, and a margin of one all round: length, then for headings east and south. */
    float sums[];
};

static size_t channels_of(trails_mode mode) {
    return mode == TRAILS_HEADING ? 3 : 1;
}

size_t trails_bytes(trails_mode mode, int size) {
    const size_t side = (size_t)size + 2;
    return sizeof(trails) + side * side * channels_of(mode) * sizeof(float);
}

trails *trails_create(trails_mode mode, int size, const ramp *colors) {
    trails *canvas = calloc(1, trails_bytes(mode, size));
    if (!canvas)
        return NULL;
    canvas->mode = mode;
    canvas->size = size;
    if (mode == TRAILS_DENSITY)
        ramp_fill_palette(colors, 0, &canvas->palette);
    return canvas;
}

void trails_free(trails *canvas) {
    free(canvas);
}

/* Narrows first..last to where start + t * delta is within 0..limit. */
static void clip(double start, double delta, double limit, double *first, double *last) {
    if (delta == 0) {
        *last = start < 0 || start > limit ? -1 : *last;
        return;
    }
    const double enter = ((delta > 0 ? 0 : limit) - start) / delta;
    const double leave = ((delta > 0 ? limit : 0) - start) / delta;
    *first = enter > *first ? enter : *first;
    *last = leave < *last ? leave : *last;
}

/* x and y count from the centre of the margin's first pixel. */
static void deposit(trails *canvas, double x, double y, const float amounts[3]) {
    if (!(x >= 0 && y >= 0 && x < canvas->size + 1 && y < canvas->size + 1))
        return;
    const size_t channels = channels_of(canvas->mode);
    const size_t stride = ((size_t)canvas->size + 2) * channels;
    const float east = (float)(x - (int)x);
    const float south = (float)(y - (int)y);
    float *sum = canvas->sums + (size_t)(int)y * stride + (size_t)(int)x * channels;
    for (size_t c = 0; c < channels; c++, sum++) {
        sum[0] += amounts[c] * (1 - south) * (1 - east);
        sum[channels] += amounts[c] * (1 - south) * east;
        sum[stride] += amounts[c] * south * (1 - east);
        sum[stride + channels] += amounts[c] * south * east;
    }
    canvas->total_length += amounts[0];
}

void trails_add(trails *canvas, double from_x, double from_y, double to_x, double to_y) {
    const double east = to_x - from_x;
    const double south = to_y - from_y;
    double first = 0;
    double last = 1;
    clip(from_x + 0.5, east, canvas->size + 1, &first, &last);
    clip(from_y + 0.5, south, canvas->size + 1, &first, &last);
    const double whole = sqrt(east * east + south * south);
    const double length = whole * (last - first);
    if (!(length > 0 && length < 2.0 * (canvas->size + 1)))
        return;
    const int count = (int)(length * SAMPLES_PER_PIXEL) + 1;
    const double step = (last - first) / count;
    const float amounts[3] = {(float)(whole * step), (float)(east * step), (float)(south * step)};
    for (int i = 0; i < count; i++) {
        const double t = first + (i + 0.5) * step;
        deposit(canvas, from_x + 0.5 + t * east, from_y + 0.5 + t * south, amounts);
    }
}

static uint32_t trail_color(const trails *canvas, const float *sum, float u) {
    if (canvas->mode == TRAILS_DENSITY)
        return canvas->palette.rgb[(int)(u * (RAMP_SHADES - 1))];
    const float unit = 1 / (sum[0] + 1e-20F);
    const color hue =
        color_of_heading(color_clamp(sum[1] * unit, -1, 1), color_clamp(sum[2] * unit, -1, 1));
    return color_pack(color_mix((color){12, 14, 22}, hue, u * (2 - u)));
}

void trails_paint(const trails *canvas, int first_row, int row_count, uint8_t *pixels) {
    const size_t channels = channels_of(canvas->mode);
    const size_t size = (size_t)canvas->size;
    /* A lone line stays visible, and a crowded picture does not burn out. */
    const float half_lit = (float)(0.6 + 1.2 * canvas->total_length / (double)(size * size));
    for (size_t y = (size_t)first_row; y < (size_t)first_row + (size_t)row_count; y++)
        for (size_t x = 0; x < size; x++) {
            const float *sum = canvas->sums + ((y + 1) * (size + 2) + x + 1) * channels;
            const float u = sum[0] / (sum[0] + half_lit);
            const uint32_t rgb = trail_color(canvas, sum, u);
            *pixels++ = (uint8_t)(rgb >> 16);
            *pixels++ = (uint8_t)(rgb >> 8);
            *pixels++ = (uint8_t)rgb;
            if (canvas->palette.has_alpha)
                *pixels++ = canvas->palette.alpha[(int)(u * (RAMP_SHADES - 1))];
        }
}
