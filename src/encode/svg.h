/* Line charts and paths as SVG documents. A failed allocation marks the buffer. */
#ifndef ENCODE_SVG_H
#define ENCODE_SVG_H

#include "base/buffer.h"

typedef struct {
    const char *title, *x_label, *y_label; /* any text, or NULL */
    const float *values;                   /* count samples of 1..3 interleaved channels */
    size_t count;
    int channels;
    double x_first, x_last; /* of the first and the last sample */
    double y_low, y_high;   /* the axis covers these, and any value beyond them */
} svg_chart;

void svg_append_chart(buffer *out, const svg_chart *chart);

typedef struct {
    const char *title;    /* any text, or NULL */
    const double *points; /* count pairs of x and y; y grows downwards */
    size_t count;
    /* The picture covers this area, which may be left empty, and any point beyond it. */
    double left, top, right, bottom;
} svg_path;

void svg_append_path(buffer *out, const svg_path *path);

/* The most bytes of a document that draws this many numbers or pairs, with this much text. */
size_t svg_bound(size_t point_count, size_t text_bytes);

#endif
