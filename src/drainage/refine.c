/* Making a window from one on the level above.
 *
 * The parent's cells that gather enough water become channels, and all its channels are handed
 * down. The ground between them is doubled and raised, and then cut in a few sweeps: each passes
 * the rain one cell downhill, and lowers every cell to the slope that its water can keep up. So
 * valley floors stay put while ridges and gullies grow between them.
 *
 * Last, a flood spreads out from the channels, and gives each cell its cut height or, if that is
 * a hollow, a height just above the neighbour that it was reached from. So every cell has a way
 * down. No cell is more than five from a channel, since water runs through at most two cells
 * of a level before it makes one. */
#include <math.h>
#include <string.h>

#include "drainage/promote.h"
#include "drainage/traits.h"
#include "drainage/waters.h"

enum { FOLLOWS = 2, SWEEPS = 3, FLOODS = 2 * FOLLOWS + 1, LATE_FLOODS = 2 };

/* The last levels only make gullies, which are short and need a sweep less. */
enum { GULLY_LEVELS = 3 };

/* The true reach of the passes. Of the parent: routing, following and leaving. Of the window
 * itself: entering, which spoils a parent's width, lifting, sweeping, blurring, and the floods that
 * wait for those. */
enum { LIFTED = 3 };
_Static_assert(PARENT_MARGIN == 1 + FOLLOWS + 1, "the parent's margin");
_Static_assert(REFINE_MARGIN == LIFTED + SWEEPS + 1 + LATE_FLOODS &&
                   REFINE_MARGIN >= LIFTED + FLOODS,
               "the window's margin");

/* A window's grid is whole cells of its parent, and those are whole cells of the level above. */
static patch cells_above(patch good) {
    return patch_halved(patch_grown(good, REFINE_MARGIN));
}

patch window_parent_patch(patch good) {
    return patch_doubled(patch_halved(patch_grown(cells_above(good), PARENT_MARGIN)));
}

void window_copy(const window *from, const cell_grid *to, float *const *sheets,
                 const channel_planes *channels) {
    for (int n = 0; n < SHEET_RIVER; n++)
        grid_copy(&from->cells, from->sheets[n], to, sheets[n]);
    grid_copy(&from->cells, from->channels.course, to, channels->course);
    grid_copy(&from->cells, from->channels.flow, to, channels->flow);
    if (channels->bed)
        grid_copy(&from->cells, from->channels.bed, to, channels->bed);
}

/* Everything that is done on the parent's cells. */
static bool prepare(parent_planes *parent, const window *from, window *child, hoard *scratch) {
    const cell_grid *cells = &parent->cells;
    const terrain_spec *land = parent->land;
    const int settling = terrain_levels_to_settle(land, cells->level);
    grid_share(&parent->cells, &from->cells);
    hoard_planes(scratch, cells, parent->sheets, SHEET_RIVER);
    hoard_planes(scratch, cells, parent->shape, SHAPE_PLANE_COUNT);
    parent->channels = hoard_channels(scratch, cells, settling > 0);
    parent->debt = settling > 1 ? hoard_plane(scratch, cells) : NULL;
    hoard *for_traits = child->cells.level > land->last_input ? &child->memory : scratch;
    if (scratch->failed || !traits_inherit(land, from, cells, parent->traits, for_traits, scratch))
        return false;
    window_copy(from, cells, parent->sheets, &parent->channels);
    if (settling > 0)
        SIMD_PICK(runoff_table)->sink(parent, 1 / (float)settling);
    if (!parent->debt)
        parent->channels.bed = NULL;
    if (!lakes_hand_down(parent, from, child, scratch))
        return false;
    SIMD_PICK(geology_table)->shape(parent, parent->debt ? 2 : PARENT_MARGIN - 1);
    followed_water found;
    if (!follow_water(parent, 1, FOLLOWS, scratch, &found))
        return false;
    SIMD_PICK(runoff_table)
        ->promote(parent, found.way, &found.water, found.earlier_count, NULL, 1 + FOLLOWS);
    return lakes_start(parent, from, child, scratch);
}

/* On the levels that read the inputs, the source has detail that the parent lacked. */
static bool take_traits(const parent_planes *parent, const level_planes *level, hoard *scratch) {
    window *child = level->made;
    const cell_grid *cells = &child->cells;
    if (cells->level > parent->land->last_input) {
        child->trait_cells =
            (cell_grid){parent->cells.level, parent->cells.at, .stride = parent->cells.stride};
        memcpy(child->traits, parent->traits, sizeof child->traits);
        return true;
    }
    if (!traits_read(parent->land, child))
        return false;
    const plane_kernels *kernels = SIMD_PICK(plane_table);
    for (int n = TRAIT_RAIN; n < TRAIT_WIND; n++)
        kernels->doubled(&parent->cells, parent->traits[n], cells, child->traits[n]);
    float *before = level->top;
    kernels->doubled(&parent->cells, parent->traits[TRAIT_SOURCE], cells, before);
    for (size_t i = 0, length = grid_length(cells); i < length; i++) {
        const float detail = child->traits[TRAIT_SOURCE][i] - before[i];
        level->smooth[i] += detail;
        level->floor[i] += detail;
    }
    return traits_strike(child, scratch);
}

static bool split_channels(const parent_planes *parent, const level_planes *level, hoard *scratch) {
    const cell_grid *cells = &parent->cells;
    const crossings crossed = {hoard_plane(scratch, cells), hoard_plane(scratch, cells),
                               hoard_plane(scratch, cells), hoard_plane(scratch, cells),
                               hoard_plane(scratch, cells), hoard_plane(scratch, cells),
                               hoard_plane(scratch, cells), hoard_plane(scratch, cells)};
    if (scratch->failed)
        return false;
    SIMD_PICK(split_table)->leave(parent, level, &crossed);
    SIMD_PICK(split_table)->enter(parent, &crossed, level);
    return true;
}

/* Returns the plane of heights, which is one of those in turns. */
static float *cut(const level_planes *level, const sweep_planes turns[2]) {
    sweep_planes from = {level->top, NULL, NULL};
    const int sweeps =
        SWEEPS - (level->made->cells.level > level->parent->land->finest - GULLY_LEVELS);
    for (int n = 0; n < sweeps; n++) {
        const sweep_planes to =
            n + 1 < sweeps ? turns[n & 1] : (sweep_planes){turns[n & 1].height, NULL, NULL};
        SIMD_PICK(carving_table)->sweep(level, &from, LIFTED + 1 + n, &to);
        from = to;
    }
    float *soft = turns[sweeps & 1].height;
    SIMD_PICK(carving_table)->soften(level, from.height, LIFTED + 1 + SWEEPS, soft);
    return soft;
}

static bool shape_ground(const level_planes *level, hoard *scratch) {
    const carving_kernels *kernels = SIMD_PICK(carving_table);
    const cell_grid *cells = &level->made->cells;
    /* Lifting is the last to read the brims and the smooth ground, and their planes are used again.
     */
    float *const floods[2] = {level->smooth, level->made->sheets[SHEET_HEIGHT]};
    const sweep_planes turns[2] = {
        {level->brim, hoard_plane(scratch, cells), hoard_plane(scratch, cells)},
        {hoard_plane(scratch, cells), floods[1], hoard_plane(scratch, cells)}};
    _Static_assert(FLOODS & 1, "the last flood writes the sheet");
    if (scratch->failed)
        return false;
    kernels->lift(level, LIFTED, floods[0]);
    lakes_level(level);
    const float *target = cut(level, turns);
    for (int n = 0; n < FLOODS; n++)
        kernels->flood(cells, floods[n & 1], n < FLOODS - LATE_FLOODS ? level->top : target,
                       n + 1 == FLOODS, REFINE_MARGIN - FLOODS + 1 + n, floods[(n + 1) & 1]);
    return true;
}

static level_planes open_level(const parent_planes *parent, window *child, hoard *scratch) {
    const cell_grid *cells = &child->cells;
    const patch above = patch_halved(cells->at);
    const float finer = (float)((uint64_t)1 << (cells->level - parent->land->coarsest));
    level_planes level = {child, parent, grid_index(&parent->cells, &above),
                          .sea_floor_roughness = 0.012F / sqrtf(1 + finer / 8) / (1 + finer / 256),
                          .still = child->lake_count ? hoard_plane(scratch, cells) : NULL};
    float **const planes[] = {&level.smooth, &level.floor,     &level.fall,
                              &level.axes,   &level.diagonals, &level.fixed,
                              &level.brim,   &level.bank,      &level.top};
    for (size_t n = 0; n < sizeof planes / sizeof *planes; n++)
        *planes[n] = hoard_plane(scratch, cells);
    return level;
}

static bool refine(const terrain_spec *land, const window *from, window *child, hoard *scratch) {
    const plane_kernels *kernels = SIMD_PICK(plane_table);
    const cell_grid *cells = &child->cells;
    parent_planes parent = {land,
                            .cells = grid_of(from->cells.level, window_parent_patch(child->good))};
    grid_open(&child->cells, land, &child->memory);
    if (!prepare(&parent, from, child, scratch))
        return false;
    hoard_planes(&child->memory, cells, child->sheets, SHEET_RIVER);
    child->sheets[SHEET_LAKE] = child->lake_count ? hoard_plane(&child->memory, cells) : NULL;
    child->lake_levels = child->lake_count ? hoard_plane(&child->memory, cells) : NULL;
    child->channels = hoard_channels(&child->memory, cells, parent.debt);
    child->wettest = cells->level == land->finest ? hoard_plane(&child->memory, cells) : NULL;
    level_planes level = open_level(&parent, child, scratch);
    if (child->memory.failed || scratch->failed || !rivers_hand_down(&parent.cells, from, child))
        return false;
    for (int n = SHEET_PLAIN; n < SHEET_COUNT; n++)
        if (parent.sheets[n] && child->sheets[n])
            kernels->doubled_sheet(&parent.cells, parent.sheets[n], cells, child->sheets[n]);
    kernels->doubled(&parent.cells, parent.shape[SHAPE_SMOOTH], cells, level.smooth);
    kernels->doubled(&parent.cells, parent.shape[SHAPE_FLOOR], cells, level.floor);
    lakes_mark(&level);
    if (!take_traits(&parent, &level, scratch) || !split_channels(&parent, &level, scratch) ||
        !shape_ground(&level, scratch))
        return false;
    lakes_trim(child);
    if (child->wettest)
        kernels->wettest(cells, child->channels.flow, level.top, child->wettest);
    return rivers_stamp(&level);
}

bool window_refine(const terrain_spec *land, const window *parent, patch good, window *out) {
    *out = (window){.good = good,
                    .cells = grid_of(parent->cells.level + 1, patch_doubled(cells_above(good)))};
    hoard scratch = hoard_of_scratch();
    const bool made = refine(land, parent, out, &scratch);
    hoard_free(&scratch);
    return made;
}
