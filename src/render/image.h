/* What the grid renderer needs of an image, whose rows may be unevenly spaced. */
#ifndef RENDER_IMAGE_H
#define RENDER_IMAGE_H

#include "render/renderer.h"

encoder_place image_place(const render_request *request);

/* As style_paint, for a style that shades as if pixels were square. room holds three rows of
 * values.
 */
bool image_paint_sloped(const field_grid *grid, style_painter *painter, const float *values,
                        int first_row, int row_count, float *room, uint8_t *pixels,
                        size_t row_bytes);

#endif
