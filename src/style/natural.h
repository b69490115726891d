/* The world as from the air: cover by climate, rock, snow, beaches, rivers, lakes and sea, lit. It
 * is painted from the channels of field/scenery.h. */
#ifndef STYLE_NATURAL_H
#define STYLE_NATURAL_H

#include "field/scenery.h"
#include "style/style.h"

typedef struct natural_painter natural_painter;

/* As the functions of style.h. light is the unit vector to the sun: east, south, up. */
natural_painter *natural_create(const style_options *options, const float light[3]);
void natural_free(natural_painter *painter);
size_t natural_bytes(const style_options *options);
bool natural_paint(natural_painter *painter, const float *values, int first_row, int row_count,
                   uint8_t *pixels);

/* The unlit colours of the ground at some samples, as 0xrrggbb; under water, those of its bed.
 * Slopes are rise over run. They are the means of what a picture shows, without its texture. */
void natural_ground_colors(const float *scenery, const float *slopes, int count,
                           double height_scale, uint32_t *colors);

#endif
