/* Line charts and paths as SVG documents. They use attributes only, and no style sheet or script,
 * so they show the same under any Content-Security-Policy. */
#include "encode/svg.h"

#include <math.h>
#include <stdio.h>

#include "base/escape.h"
#include "base/number_print.h"
#include "base/text.h"
#include "encode/extremes.h"
#include "encode/format.h"

enum { CHART_WIDTH = 800, CHART_HEIGHT = 400, PATH_SIZE = 640, FRAME_BYTES = 8192, MAX_TICKS = 12 };

static const char *const line_colors[] = {"#1f63c6", "#d9620f", "#1d8f5a"};

/* Maps low..high to the pixels from..to. */
typedef struct {
    double low, high, from, to;
} axis;

static axis axis_of(double low, double high, double from, double to) {
    const double pad = low == high ? fmax(1, fabs(low) / 1024) : 0;
    return (axis){low - pad, high + pad, from, to};
}

static double place(const axis *scale, double value) {
    return scale->from +
           (value - scale->low) / (scale->high - scale->low) * (scale->to - scale->from);
}

static void put_text(buffer *out, double x, double y, const char *attributes, const char *text) {
    if (!text)
        return;
    buffer_printf(out, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    escape_xml(out, text);
    buffer_puts(out, "</text>\n");
}

static void open_document(buffer *out, int width, int height, const char *title) {
    buffer_printf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                  "viewBox=\"0 0 %d %d\" role=\"img\" font-family=\"system-ui, sans-serif\" "
                  "font-size=\"12\" fill=\"#4a5263\">\n",
                  width, height, width, height);
    if (title) {
        buffer_puts(out, "<title>");
        escape_xml(out, title);
        buffer_puts(out, "</title>\n");
    }
    buffer_printf(out, "<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n", width, height);
    put_text(out, width / 2.0, 24, "text-anchor=\"middle\" font-size=\"15\" fill=\"#181e2c\"",
             title);
}

/* 1, 2 or 5 times a power of ten, giving at most count intervals. */
static double tick_step(double span, int count) {
    double power = 1;
    while (power * count > span && power > 1e-300)
        power /= 10;
    while (power * 10 * count < span)
        power *= 10;
    return power * (power * count >= span       ? 1
                    : power * 2 * count >= span ? 2
                    : power * 5 * count >= span ? 5
                                                : 10);
}

/* Grid lines and labels along one axis, reaching across the other. */
static void put_ticks(buffer *out, const axis *along, const axis *across, bool horizontal) {
    const double low = fmin(along->low, along->high);
    const double high = fmax(along->low, along->high);
    const bool long_labels = fmax(fabs(low), fabs(high)) > 1e6 * (high - low);
    const double step = tick_step(high - low, long_labels ? 4 : 9);
    const double first = ceil(low / step - 1e-9);
    const double near = fmin(across->from, across->to);
    const double far = fmax(across->from, across->to);
    for (int i = 0; i < MAX_TICKS && (first + i) * step <= high + step * 1e-9; i++) {
        const double value = (first + i) * step + 0.0;
        const double at = place(along, value);
        char label[32];
        snprintf(label, sizeof label, "%.15g", value);
        buffer_printf(out, "<path d=\"M%.1f %.1f%c%.1f\" stroke=\"%s\"/>\n", horizontal ? at : near,
                      horizontal ? near : at, horizontal ? 'V' : 'H', far,
                      value == 0 ? "#a9b0bd" : "#e7eaef");
        if (horizontal)
            put_text(out, at, far + 18, "text-anchor=\"middle\"", label);
        else
            put_text(out, near - 8, at + 4, "text-anchor=\"end\"", label);
    }
}

static void put_axes(buffer *out, const axis *x, const axis *y) {
    put_ticks(out, x, y, true);
    put_ticks(out, y, x, false);
    buffer_printf(out, "<path d=\"M%.0f %.0fV%.0fH%.0f\" fill=\"none\" stroke=\"#4a5263\"/>\n",
                  x->from, fmin(y->from, y->to), fmax(y->from, y->to), x->to);
}

static void open_line(buffer *out, const char *color, double width) {
    buffer_printf(out,
                  "<polyline fill=\"none\" stroke=\"%s\" stroke-width=\"%.1f\" "
                  "stroke-linejoin=\"round\" stroke-linecap=\"round\" points=\"",
                  color, width);
}

static void put_point(buffer *out, double x, double y, bool last) {
    numbers_append_doubles(out, (const double[]){x, y}, 2, 2);
    buffer_puts(out, last ? "" : " ");
}

void svg_append_chart(buffer *out, const svg_chart *chart) {
    const size_t channels = (size_t)chart->channels;
    const extremes seen = extremes_add_all(EXTREMES_NONE, chart->values, chart->count * channels);
    const axis x = axis_of(chart->x_first, chart->x_last, 72, CHART_WIDTH - 28);
    const axis y = axis_of(fmin(chart->y_low, seen.low), fmax(chart->y_high, seen.high),
                           CHART_HEIGHT - 52, 40);
    /* Samples span the plot even where x_first and x_last are too far out to tell apart. */
    const axis samples = axis_of(0, (double)chart->count - 1, x.from, x.to);
    open_document(out, CHART_WIDTH, CHART_HEIGHT, chart->title);
    put_axes(out, &x, &y);
    put_text(out, (x.from + x.to) / 2, CHART_HEIGHT - 12, "text-anchor=\"middle\"", chart->x_label);
    put_text(out, -(y.from + y.to) / 2, 18, "text-anchor=\"middle\" transform=\"rotate(-90)\"",
             chart->y_label);
    for (size_t channel = 0; channel < channels && channel < COUNT_OF(line_colors); channel++) {
        open_line(out, line_colors[channel], 1.8);
        for (size_t i = 0; i < chart->count; i++)
            put_point(out, place(&samples, (double)i),
                      place(&y, chart->values[i * channels + channel]), i + 1 == chart->count);
        buffer_puts(out, "\"/>\n");
    }
    buffer_puts(out, "</svg>\n");
}

static void put_marker(buffer *out, double x, double y, const char *fill) {
    buffer_printf(out, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"5\" fill=\"%s\" stroke=\"#fff\"/>\n", x,
                  y, fill);
}

void svg_append_path(buffer *out, const svg_path *path) {
    const bool has_area = path->right > path->left || path->count == 0;
    const double *points = path->points;
    double low[2] = {has_area ? path->left : points[0], has_area ? path->top : points[1]};
    double high[2] = {has_area ? path->right : points[0], has_area ? path->bottom : points[1]};
    for (size_t i = 0; i < 2 * path->count; i++) {
        low[i % 2] = fmin(low[i % 2], points[i]);
        high[i % 2] = fmax(high[i % 2], points[i]);
    }
    /* A square, so that both axes have one scale. */
    const double half = 0.52 * fmax(high[0] - low[0], high[1] - low[1]);
    const double middle[2] = {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2};
    const axis x = axis_of(middle[0] - half, middle[0] + half, 64, PATH_SIZE - 20);
    const axis y = axis_of(middle[1] - half, middle[1] + half, 44, PATH_SIZE - 40);
    open_document(out, PATH_SIZE, PATH_SIZE, path->title);
    put_axes(out, &x, &y);
    open_line(out, line_colors[0], 1.4);
    for (size_t i = 0; i < path->count; i++)
        put_point(out, place(&x, points[2 * i]), place(&y, points[2 * i + 1]),
                  i + 1 == path->count);
    buffer_puts(out, "\"/>\n");
    if (path->count > 0) {
        const double *end = points + 2 * (path->count - 1);
        put_marker(out, place(&x, points[0]), place(&y, points[1]), line_colors[2]);
        put_marker(out, place(&x, end[0]), place(&y, end[1]), line_colors[1]);
    }
    buffer_puts(out, "</svg>\n");
}

size_t svg_bound(size_t point_count, size_t text_bytes) {
    /* The title appears twice, and "&quot;" is the longest that a byte becomes. */
    return FRAME_BYTES + point_count * sizeof "999.99,999.99" + text_bytes * 2 * 6;
}

const file_format format_svg = {
    .name = "svg",
    .content_type = "image/svg+xml",
    .traits = FORMAT_TEXT | FORMAT_CHANNELS,
};
