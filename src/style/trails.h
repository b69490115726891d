/* Pictures of particle paths, drawn with antialiased lines. */
#ifndef STYLE_TRAILS_H
#define STYLE_TRAILS_H

#include "style/ramp.h"

typedef enum {
    TRAILS_DENSITY, /* how much path crosses each pixel, against the mean, through a ramp */
    TRAILS_HEADING, /* the direction of travel as hue, on a dark ground */
} trails_mode;

#define TRAILS_DEFAULT_RAMP "fire"

typedef struct trails trails;

/* A square canvas of size pixels a side, which holds trails_bytes. colors is copied, and may be
 * NULL for TRAILS_HEADING. Returns NULL when out of memory. */
trails *trails_create(trails_mode mode, int size, const ramp *colors);
void trails_free(trails *canvas);
size_t trails_bytes(trails_mode mode, int size);

/* Draws one step of a particle, in pixels from the north-west corner. What lies outside the canvas
 * is cut off. It takes about 10 ns for each pixel of length. */
void trails_add(trails *canvas, double from_x, double from_y, double to_x, double to_y);

/* After the last step: writes row_count rows of 8-bit RGB, or RGBA if the ramp has alpha. */
void trails_paint(const trails *canvas, int first_row, int row_count, uint8_t *pixels);

#endif
