/* Drawing a noise's lattice over a picture. */
#ifndef STYLE_OVERLAY_H
#define STYLE_OVERLAY_H

#include "style/style.h"

/* Draws on row_count rows of 8-bit RGB, of which the first is row first_row of the picture. */
void overlay_lattice(const style_lattice *lattice, int width, int first_row, int row_count,
                     uint8_t *pixels);

#endif
