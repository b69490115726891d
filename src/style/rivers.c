/* Rivers that are narrower than a pixel, as lines. As on any map they are drawn wider than they
 * are. Each fades in as the zoom deepens, the largest first, and grows until its true width takes
 * over.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "drainage/grid.h"
#include "style/raster.h"

typedef struct {
    float faintest; /* the cells of rain that make the faintest line */
    float weight;   /* of the lines */
} river_pen;

/* A globe has few rivers that are large beside its pixels, and bold lines would look like cracks.
 */
static river_pen pen_of(const drainage_reader *reader) {
    const int finer = reader_level(reader) - pyramid_terrain(reader_pyramid(reader))->coarsest;
    const float depth = least((float)finer, 6);
    return (river_pen){20 + 6 * depth * depth, 0.4F + 0.1F * depth};
}

static river_stroke stroke_of(const river_segment *from, river_pen pen) {
    const double x = floor(from->x);
    const double y = floor(from->y);
    const float size =
        sqrtf(sqrtf(from->wet_area / (pen.faintest * from->cell_m * from->cell_m))) - 1;
    const float flowing = held((from->width_m - 0.5F) * 1.5F, 0, 1);
    const float width =
        most(least(0.55F * size, 1.3F) * flowing * pen.weight, from->width_m / from->cell_m);
    return (river_stroke){(int)x,
                          (int)y,
                          (float)(from->x - x - 0.5),
                          (float)(from->y - y - 0.5),
                          (float)(from->to_x - from->x),
                          (float)(from->to_y - from->y),
                          .half_width = held(width / 2, 0.35F, 0.75F),
                          .opacity = least(width * 1.45F, 1),
                          .lushness = least(size * 0.9F, 1)};
}

bool rivers_draw(const drainage_reader *reader, reader_span all_x, reader_span all_y,
                 const raster *out) {
    for (int n = 0; n < RIVER_PLANES; n++)
        memset(out->planes[n], 0, (size_t)out->stride * (size_t)out->at.height * sizeof(float));
    const position cell = POSITION_ONE >> out->level;
    const reader_span rows = {out->at.y * cell, (out->at.y + out->at.height - 1) * cell};
    const river_pen pen = pen_of(reader);
    river_lines lines;
    if (!lines_read_rows(reader, all_x, all_y, rows, pen.faintest, &lines))
        return false;
    const raster_kernel_table *kernels = SIMD_PICK(raster_kernels);
    const int west = (int)(lines.x / cell - out->at.x);
    for (int n = 0; n < lines.count; n++) {
        river_stroke line = stroke_of(&lines.segments[n], pen);
        line.column += west;
        if (line.column < out->at.width + LINES_REACH)
            kernels->stamp(out, &line);
    }
    free(lines.segments);
    return true;
}
