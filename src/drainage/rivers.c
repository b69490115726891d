/* Flood plains, and rivers that are wider than a cell. */
#include "drainage/waters.h"

_Static_assert(STROKE_REACH + 3 <= REFINE_MARGIN, "stamps stay within the margin");

static bool holds_river(const cell_grid *above, const window *from) {
    int near = 0;
    for (int y = 0; from->sheets[SHEET_RIVER] && !near && y < above->at.height; y++) {
        const float *row = from->sheets[SHEET_RIVER] + grid_index(&from->cells, &above->at) +
                           (ptrdiff_t)y * from->cells.stride;
        for (int x = 0; x < above->at.width; x++)
            near |= row[x] > -SHEET_FAR_CELLS * above->cell_m[y];
    }
    return near;
}

bool rivers_hand_down(const cell_grid *above, const window *from, window *child) {
    if (!holds_river(above, from))
        return true;
    float *sheet = child->sheets[SHEET_RIVER] = hoard_plane(&child->memory, &child->cells);
    if (sheet)
        SIMD_PICK(plane_table)
            ->doubled_sheet(&from->cells, from->sheets[SHEET_RIVER], &child->cells, sheet);
    return sheet;
}

static bool open_sheet(window *in) {
    float **sheet = &in->sheets[SHEET_RIVER];
    if (!*sheet && (*sheet = hoard_plane(&in->memory, &in->cells)))
        grid_fill_far(&in->cells, *sheet);
    return *sheet;
}

static void stamp_channel(const level_planes *level, int x, int y, float plain) {
    window *in = level->made;
    const cell_grid *cells = &in->cells;
    const float cell_m = cells->cell_m[y];
    const float river =
        terrain_width_m(level->parent->land,
                        channel_of(0, in->channels.flow[y * cells->stride + x]).wet_area) /
        2;
    stroke line = channel_stroke(cells, &in->channels, x, y);
    if (river > 0.7F * cell_m && river < 1.6F * cell_m && open_sheet(in)) {
        line.half_width_m = river;
        SIMD_PICK(plane_table)->stamp(cells, &line, in->sheets[SHEET_RIVER]);
    }
    if (plain < 3.4F * cell_m) {
        line.half_width_m = least(plain, 1.7F * cell_m);
        SIMD_PICK(plane_table)->stamp(cells, &line, in->sheets[SHEET_PLAIN]);
    }
}

bool rivers_stamp(const level_planes *level) {
    const geology_kernels *kernels = SIMD_PICK(geology_table);
    const cell_grid *cells = &level->made->cells;
    const int margin = REFINE_MARGIN - STROKE_REACH;
    const int end = cells->at.width - margin;
    for (int y = margin; y < cells->at.height - margin; y++) {
        for (int first = margin; first < end; first += PLAIN_RUN) {
            const int count = end - first < PLAIN_RUN ? end - first : PLAIN_RUN;
            float widths[PLAIN_RUN];
            for (uint64_t found = kernels->plains(level, first, count, y, widths) &
                                  UINT64_MAX >> (PLAIN_RUN - count);
                 found; found &= found - 1)
                stamp_channel(level, first + __builtin_ctzll(found), y,
                              widths[__builtin_ctzll(found)]);
        }
    }
    return !level->made->memory.failed;
}
