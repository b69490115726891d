/* Flood plains, and rivers that are wider than a cell. */
#include "drainage/waters.h"

_Static_assert(STROKE_REACH + 3 <= REFINE_MARGIN, "stamps stay within the margin");

static void stamp_channel(const level_planes *level, int x, int y, float plain) {
    window *in = level->made;
    const cell_grid *cells = &in->cells;
    const float cell_m = cells->cell_m[y];
    const float river =
        terrain_width_m(level->parent->land,
                        channel_of(0, in->channels.flow[y * cells->stride + x]).wet_area) /
        2;
    stroke line = channel_stroke(cells, &in->channels, x, y);
    if (river > 0.7F * cell_m && river < 1.6F * cell_m) {
        line.half_width_m = river;
        SIMD_PICK(plane_table)->stamp(cells, &line, in->sheets[SHEET_RIVER]);
    }
    if (plain < 6 * cell_m) {
        line.half_width_m = least(plain, 1.7F * cell_m);
        line.reach -= plain < 0.7F * cell_m;
        SIMD_PICK(plane_table)->stamp(cells, &line, in->sheets[SHEET_PLAIN]);
    }
}

void rivers_stamp(const level_planes *level) {
    const cell_grid *cells = &level->made->cells;
    const int margin = REFINE_MARGIN - STROKE_REACH;
    for (int y = margin; y < cells->at.height - margin; y++) {
        for (int first = 0; first < cells->stride; first += PLAIN_RUN) {
            float widths[PLAIN_RUN];
            for (uint64_t found = SIMD_PICK(geology_table)->plains(level, first, y, widths); found;
                 found &= found - 1) {
                const int x = first + __builtin_ctzll(found);
                if (x >= margin && x < cells->at.width - margin)
                    stamp_channel(level, x, y, widths[x - first]);
            }
        }
    }
}
