/* Flood plains, and rivers that are wider than a cell. */
#include "drainage/waters.h"

enum { STAMP_REACH = 3 };

_Static_assert(STAMP_REACH + 3 <= REFINE_MARGIN, "stamps stay within the margin");

/* Smaller channels have no flood plain yet. */
#define PLAIN_CELLS 200.0F

stroke channel_stroke(const cell_grid *cells, const channel_planes *channels, int x, int y) {
    const int i = y * cells->stride + x;
    const channel from = channel_of(channels->course[i], 0);
    const channel to = channel_of(channels->course[i + way_step(from.way, cells->stride)], 0);
    return (stroke){x,
                    y,
                    STAMP_REACH,
                    from.x,
                    from.y,
                    (float)way_x(from.way) + to.x - from.x,
                    (float)way_y(from.way) + to.y - from.y,
                    0};
}

/* base^exponent to about 5%, from the bits of the float, which are close to its logarithm. */
static float rough_power_of(float base, float exponent) {
    const union {
        float value;
        int32_t bits;
    } number = {base};
    return float_of_bits(
        (uint32_t)((int32_t)((float)(number.bits - 0x3f800000) * exponent) + 0x3f800000));
}

/* Plains are wide where the land is gentle or ice has passed, and narrow where the river is steep.
 */
static float plain_half_width_m(float *const *traits, int cell, float area, float slope) {
    const float rounding = traits[TRAIT_ROUNDING][cell];
    const float gentle =
        rough_power_of(rounding / (traits[TRAIT_RELIEF][cell] + rounding / 10), 0.6F);
    return rough_power_of(area, 0.4F) * (gentle * 0.16F + traits[TRAIT_ICE][cell] * 0.3F) /
           (1 + slope * 30.0F);
}

static void stamp_channel(const parent_planes *parent, const level_planes *level, int x, int y) {
    window *in = level->made;
    const cell_grid *cells = &in->cells;
    const int i = y * cells->stride + x;
    const channel is = channel_of(in->channels.course[i], in->channels.flow[i]);
    const float cell_m = cells->cell_m[y];
    const float slope =
        (level->fixed[i] - level->fixed[i + way_step(is.way, cells->stride)]) / cell_m;
    const int above =
        grid_index(&parent->cells, &(patch){(cells->at.x + x) >> 1, (cells->at.y + y) >> 1, 1, 1});
    const float river = terrain_width_m(parent->land, is.wet_area) / 2;
    const float plain =
        most(river * 1.5F, plain_half_width_m(parent->traits, above, is.area, slope));
    if (plain < 0.2F * cell_m || is.way == WAY_NONE)
        return;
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

void rivers_stamp(const parent_planes *parent, const level_planes *level) {
    const cell_grid *cells = &level->made->cells;
    const int margin = REFINE_MARGIN - STAMP_REACH;
    for (int y = margin; y < cells->at.height - margin; y++) {
        const float least_area = PLAIN_CELLS * cells->cell_m[y] * cells->cell_m[y];
        const uint32_t *flow = level->made->channels.flow + y * cells->stride;
        for (int x = margin, end = cells->at.width - margin; x < end; x++)
            if (float_of_bits(flow[x]) > least_area)
                stamp_channel(parent, level, x, y);
    }
}
