/* Lakes. One starts as a stroke over two steps of a channel, which are brought to the level of
 * their outlet. Its shore is roughened on each finer level, and its level never changes. */
#include <math.h>
#include <string.h>

#include "drainage/waters.h"

enum {
    LAKE_REACH = 2, /* a new lake's patch, around the channel that it grows from */
    LAKE_BLOCK = 8, /* one lake may start in each square of this many cells, so none overlap */
};

/* Within this many cells of its shore, a lake's surface and the drainage under it agree to within
 * this. What differs further out is drowned, or it would be a thread of dry land. */
#define SHORE_CELLS 2.0F
#define LAKE_TOLERANCE_M 0.5F

/* The rows and columns of a grid that a patch covers. */
typedef struct {
    int x, y, end_x, end_y;
} span;

static span span_of(const cell_grid *cells, const patch *part) {
    if (!patch_meets(&cells->at, part))
        return (span){0};
    const patch both = patch_overlap(cells->at, *part);
    const int x = (int)(both.x - cells->at.x);
    const int y = (int)(both.y - cells->at.y);
    return (span){x, y, x + both.width, y + both.height};
}

#define EACH_CELL(cells, part)                                                                     \
    for (span s = span_of(cells, part); s.y < s.end_y; s.y++)                                      \
        for (int y = s.y, x = s.x, i = y * (cells)->stride + x; x < s.end_x; x++, i++)

static bool meets_lake(const window *in, const patch *part) {
    if (in->lake_count)
        EACH_CELL (&in->cells, part)
            if (in->lake_levels[i] > NO_FLOOR)
                return true;
    return false;
}

typedef struct {
    parent_planes *parent;
    const window *from;
    window *child;
    hoard *scratch;
} lake_maker;

static bool open_sheet(const lake_maker *m) {
    const cell_grid *cells = &m->parent->cells;
    float **sheet = &m->parent->sheets[SHEET_LAKE];
    if (*sheet || !(*sheet = hoard_plane(m->scratch, cells)))
        return *sheet;
    if (m->from->lake_count)
        grid_copy(&m->from->cells, m->from->sheets[SHEET_LAKE], cells, *sheet);
    else
        grid_fill_far(cells, *sheet);
    return true;
}

static void add_lake(window *child, const patch *above, float level) {
    const patch cells = patch_doubled(*above);
    if (patch_meets(&cells, &child->cells.at))
        child->lakes[child->lake_count++] = (lake){cells, level};
}

/* The channel that a cell of the parent has inherited. */
static channel inherited(const lake_maker *m, int x, int y) {
    const int i = grid_index(&m->from->cells, &m->parent->cells.at) + y * m->from->cells.stride + x;
    return channel_of(m->from->channels.course[i], m->from->channels.flow[i]);
}

static void flood_channel(const lake_maker *m, int x, int y, float level, float half_width_m) {
    const parent_planes *parent = m->parent;
    const int i = y * parent->cells.stride + x;
    parent->sheets[SHEET_HEIGHT][i] = level;
    if (parent->channels.bed)
        parent->channels.bed[i] = level;
    stroke line = channel_stroke(&parent->cells, &parent->channels, x, y);
    line.reach = LAKE_REACH;
    line.half_width_m = half_width_m;
    SIMD_PICK(plane_table)->stamp(&parent->cells, &line, parent->sheets[SHEET_LAKE]);
}

/* The way from the largest channel that flows into a cell. */
static int main_way(const lake_maker *m, int x, int y) {
    int found = WAY_NONE;
    float largest = 0;
    for (int k = 0; k < WAY_COUNT; k++) {
        const channel from = inherited(m, x - way_x(ways[k]), y - way_y(ways[k]));
        if (from.way == ways[k] && from.area > largest) {
            largest = from.area;
            found = from.way;
        }
    }
    return found;
}

static void make_lake(const lake_maker *m, int x, int y) {
    const parent_planes *parent = m->parent;
    const cell_grid *cells = &parent->cells;
    const patch around = patch_grown((patch){cells->at.x + x, cells->at.y + y, 1, 1}, LAKE_REACH);
    if (meets_lake(m->from, &around) || !open_sheet(m))
        return;
    const int i = y * cells->stride + x;
    const int way = (int)(parent->channels.course[i] & WAY_BITS);
    const int above = way == WAY_NONE ? WAY_NONE : main_way(m, x, y);
    const float level = parent->sheets[SHEET_HEIGHT][i + way_step(way, cells->stride)];
    const float half_width_m =
        cells->cell_m[y] * (0.6F + 0.2F * bits_signed(grid_bits(cells, x, y, 6), 0));
    flood_channel(m, x, y, level, half_width_m);
    flood_channel(m, x - way_x(above), y - way_y(above), level, half_width_m);
    add_lake(m->child, &around, level);
}

static bool suits_lake(const lake_maker *m, int x, int y, float chance) {
    const parent_planes *parent = m->parent;
    const int i = y * parent->cells.stride + x;
    if (chance >= parent->traits[TRAIT_LAKES][i])
        return false;
    const channel is = inherited(m, x, y);
    const int next = i + way_step(is.way, parent->cells.stride);
    const float outlet = parent->sheets[SHEET_HEIGHT][next];
    const float cell_m = parent->cells.cell_m[y];
    const int from = i - way_step(main_way(m, x, y), parent->cells.stride);
    const bool is_gentle = parent->sheets[SHEET_HEIGHT][from] - outlet < cell_m * 0.12F;
    const bool will_sink = parent->channels.bed && parent->channels.bed[i] < outlet;
    const bool is_vast = parent->cells.level <= parent->land->coarsest;
    return is.way != WAY_NONE && !is_vast && is_gentle && !will_sink &&
           outlet > parent->land->shelf_m / 32 && cell_m > parent->traits[TRAIT_ROUNDING][i] &&
           terrain_width_m(parent->land, is.wet_area) < cell_m / 4;
}

static bool is_inside(const cell_grid *cells, int x, int y) {
    const int margin = LAKE_REACH + 1;
    return x >= margin && y >= margin && x < cells->at.width - margin &&
           y < cells->at.height - margin;
}

/* Each block has one cell that may start a lake. In a block that starts before the grid, it is too
 * near the edge. */
static void scatter_lakes(const lake_maker *m) {
    const cell_grid *cells = &m->parent->cells;
    const int spread = LAKE_BLOCK - 2 * LAKE_REACH;
    for (int top = (int)(-cells->at.y & (LAKE_BLOCK - 1)); top < cells->at.height;
         top += LAKE_BLOCK) {
        for (int left = (int)(-cells->at.x & (LAKE_BLOCK - 1)); left < cells->at.width;
             left += LAKE_BLOCK) {
            const uint32_t bits = grid_bits(cells, left, top, 5);
            const int x = left + (int)(bits % spread);
            const int y = top + (int)(bits / spread % spread);
            if (is_inside(cells, x, y) && suits_lake(m, x, y, (float)(bits >> 16) * 0x1p-16F))
                make_lake(m, x, y);
        }
    }
}

/* Water can end on land only where the inputs put a hollow. */
static bool has_hollows(const parent_planes *parent) {
    return parent->cells.level <= parent->land->last_input + 1;
}

static void fill_hollows(const lake_maker *m) {
    const parent_planes *parent = m->parent;
    EACH_CELL (&parent->cells, &parent->cells.at)
        if ((parent->channels.course[i] & WAY_BITS) == WAY_NONE && parent->channels.flow[i] &&
            parent->sheets[SHEET_HEIGHT][i] > 0 && is_inside(&parent->cells, x, y) &&
            inherited(m, x, y).area > 0)
            make_lake(m, x, y);
}

static void roughen_shore(const parent_planes *parent, const lake *still) {
    const cell_grid *cells = &parent->cells;
    float *sheet = parent->sheets[SHEET_LAKE];
    EACH_CELL (cells, &still->at) {
        const float cell_m = cells->cell_m[y];
        const float rough = least(cell_m / parent->traits[TRAIT_ROUNDING][i], 1) * 0.8F;
        sheet[i] += bits_signed(grid_bits(cells, x, y, 7), 0) * cell_m * rough;
        parent->sheets[SHEET_PLAIN][i] =
            most(parent->sheets[SHEET_PLAIN][i], sheet[i] - cell_m * 0.5F);
    }
}

bool lakes_hand_down(parent_planes *parent, const window *from, window *child, hoard *scratch) {
    const lake_maker m = {parent, from, child, scratch};
    const size_t room = (size_t)from->lake_count +
                        grid_length(&parent->cells) / (LAKE_BLOCK * LAKE_BLOCK / 4) +
                        (has_hollows(parent) ? grid_length(&parent->cells) : 0);
    child->lakes = hoard_take(scratch, room * sizeof *child->lakes);
    if (!child->lakes || (from->lake_count && !open_sheet(&m)))
        return false;
    for (int n = 0; n < from->lake_count; n++) {
        roughen_shore(parent, &from->lakes[n]);
        add_lake(child, &from->lakes[n].at, from->lakes[n].level);
    }
    return true;
}

bool lakes_start(parent_planes *parent, const window *from, window *child, hoard *scratch) {
    const lake_maker m = {parent, from, child, scratch};
    if (has_hollows(parent))
        fill_hollows(&m);
    scatter_lakes(&m);
    const size_t bytes = (size_t)child->lake_count * sizeof *child->lakes;
    lake *kept = hoard_take(&child->memory, bytes);
    child->lakes = kept ? memcpy(kept, child->lakes, bytes) : NULL;
    return kept && !scratch->failed;
}

void lakes_mark(const level_planes *level) {
    const window *in = level->made;
    for (size_t i = 0, length = in->lake_count ? grid_length(&in->cells) : 0; i < length; i++)
        level->still[i] = in->lake_levels[i] = NO_FLOOR;
    for (int n = 0; n < in->lake_count; n++) {
        const float brim = in->lakes[n].level;
        EACH_CELL (&in->cells, &in->lakes[n].at) {
            in->lake_levels[i] = brim;
            level->still[i] = in->sheets[SHEET_LAKE][i] > -in->cells.cell_m[y] ? brim : NO_FLOOR;
        }
    }
}

void lakes_level(const level_planes *level) {
    const window *in = level->made;
    for (int n = 0; n < in->lake_count; n++) {
        EACH_CELL (&in->cells, &in->lakes[n].at) {
            if (level->still[i] == NO_FLOOR || in->channels.flow[i])
                continue;
            const float bank = level->bank[i] = most(level->bank[i], level->still[i]);
            level->top[i] = in->sheets[SHEET_LAKE][i] > 0 ? bank : most(level->top[i], bank);
            level->floor[i] = most(level->floor[i], bank);
        }
    }
}

void lakes_trim(window *in) {
    float *sheet = in->sheets[SHEET_LAKE];
    for (int n = 0; n < in->lake_count; n++) {
        const patch part = patch_meets(&in->good, &in->lakes[n].at)
                               ? patch_overlap(in->good, in->lakes[n].at)
                               : (patch){0};
        EACH_CELL (&in->cells, &part)
            if (sheet[i] < SHORE_CELLS * in->cells.cell_m[y] &&
                fabsf(in->sheets[SHEET_HEIGHT][i] - in->lake_levels[i]) > LAKE_TOLERANCE_M)
                sheet[i] = least(sheet[i], -0.3F * in->cells.cell_m[y]);
    }
}
