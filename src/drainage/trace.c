/* Water takes the steepest way down until it meets a channel, and then keeps to the channels. */
#include "drainage/trace.h"

#include <math.h>

#include "drainage/pyramid.h"

enum {
    PAGE = 32,
    /* A channel of this many cells is in the window above too. */
    INHERITED_CELLS = 256,
};

/* The index of the drop's cell, in a window that holds its neighbours too. */
static int locate(trace *drop) {
    const terrain_spec *land = pyramid_terrain(drop->of);
    const position period = (position)1 << drop->level;
    const patch cell = {land->wraps_x ? drop->column & (period - 1) : drop->column,
                        land->wraps_y ? drop->row & (period - 1) : drop->row, 1, 1};
    const patch around = patch_grown(cell, 1);
    if (!drop->in || drop->in->cells.level != drop->level ||
        !patch_holds(&drop->in->good, &around)) {
        const patch page =
            patch_grown((patch){cell.x & -PAGE, cell.y & -PAGE, PAGE, PAGE}, PAGE / 4);
        window_release(drop->in);
        drop->in = pyramid_window(drop->of, drop->level, page, page);
    }
    if (drop->in)
        return grid_index(&drop->in->cells, &cell);
    drop->state = TRACE_NO_MEMORY;
    return -1;
}

static int way_on(const window *in, int index) {
    if (in->channels.flow[index])
        return (int)(in->channels.course[index] & WAY_BITS);
    const float *height = in->sheets[SHEET_HEIGHT] + index;
    int way = WAY_NONE;
    float steepest = 0;
    for (int k = 0; k < WAY_COUNT; k++) {
        const float slope =
            (*height - height[way_step(ways[k], in->cells.stride)]) * (k & 1 ? 0.70710678F : 1);
        way = slope > steepest ? ways[k] : way;
        steepest = most(steepest, slope);
    }
    return way;
}

static position place_in(const trace *drop, position cell, float offset) {
    return (cell * 2 * COURSE_UNIT + (int)((offset + 0.5F) * 2 * COURSE_UNIT)) *
           (POSITION_ONE / 2 / COURSE_UNIT >> drop->level);
}

static channel arrive(trace *drop, int index) {
    const window *in = drop->in;
    const channel is = channel_of(in->channels.course[index], in->channels.flow[index]);
    drop->metres = least(drop->metres, most(in->sheets[SHEET_HEIGHT][index], 0));
    drop->area = is.area;
    drop->width_m = terrain_width_m(pyramid_terrain(drop->of), is.wet_area);
    if (in->sheets[SHEET_HEIGHT][index] <= 0)
        drop->state = TRACE_IN_SEA;
    else if (way_on(in, index) == WAY_NONE)
        drop->state = TRACE_IN_LAKE;
    return is;
}

void trace_start(trace *drop, const drainage_reader *reader, position x, position y) {
    const int level = reader_level(reader);
    *drop = (trace){x,
                    y,
                    INFINITY,
                    .of = reader_pyramid(reader),
                    .level = level,
                    .column = x >> (64 - level),
                    .row = y >> (64 - level)};
    const int index = locate(drop);
    if (index >= 0)
        arrive(drop, index);
}

void trace_step(trace *drop) {
    const terrain_spec *land = pyramid_terrain(drop->of);
    int index = locate(drop);
    if (index < 0)
        return;
    const float cell_m = drop->in->cells.cell_m[index / drop->in->cells.stride];
    const double unit_m = ldexp(cell_m, drop->level);
    const int way = way_on(drop->in, index);
    drop->column += way_x(way);
    drop->row += way_y(way);
    if (++drop->steps >= TRACE_LEVEL_STEPS && drop->level > land->coarsest &&
        drop->area > INHERITED_CELLS * cell_m * cell_m) {
        drop->level--;
        drop->column >>= 1;
        drop->row >>= 1;
        drop->steps = TRACE_LEVEL_STEPS / 2;
    }
    index = locate(drop);
    if (index < 0)
        return;
    const channel is = arrive(drop, index);
    const position x = place_in(drop, drop->column, is.x);
    const position y = place_in(drop, drop->row, is.y);
    const double east = position_to_double(x - drop->x);
    const double south = position_to_double(y - drop->y);
    drop->length_m += sqrt(east * east + south * south) * unit_m;
    drop->x = x;
    drop->y = y;
}

void trace_end(trace *drop) {
    window_release(drop->in);
    drop->in = NULL;
}

reader_cost trace_step_cost(const drainage_reader *reader) {
    const terrain_spec *land = pyramid_terrain(reader_pyramid(reader));
    const int side = PAGE + PAGE / 2;
    return (reader_cost){4 * pyramid_step_ns(land, reader_level(reader), side, side) / PAGE,
                         pyramid_scratch_bytes(land, side, side)};
}
