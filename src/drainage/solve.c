/* Making a window of the coarsest level, from the inputs alone.
 *
 * A flood spreads inland from the deep sea, and fills each hollow of the source to the level at
 * which it spills. It starts from the source raised by a set depth, so hollows that are deeper stay
 * closed and will hold lakes. So do those further inland than the flood runs: it fades out there.
 * Rain is then passed downhill. Both take a set number of steps, which is what lets a patch of an
 * endless plane be solved alone. */
#include <string.h>

#include "drainage/promote.h"
#include "drainage/traits.h"

enum { FLOODS = 26, FADING = 8, GATHERS = 30, BLOWS = 20, FOLLOWS = 8 };

_Static_assert(SOLVE_MARGIN == FLOODS + 2 + GATHERS, "the true reach of the passes");

/* Hollows are filled by at most this many times the depth of the shelf. */
#define DEEPEST_FILL 8.0F

typedef struct {
    const cell_grid *cells;
    float *planes[2];
    int now;
} turns;

static float *next_turn(turns *t) {
    return t->planes[t->now ^= 1];
}

static void make_rain(const terrain_spec *land, window *in, turns *damp) {
    const cell_grid *cells = &in->cells;
    const size_t length = grid_length(cells);
    for (size_t i = 0; i < length; i++)
        damp->planes[0][i] = damp->planes[1][i] = in->traits[TRAIT_SOURCE][i] < 0 ? 1 : 0.2F;
    for (int n = 1; n <= BLOWS; n++) {
        const float *before = damp->planes[damp->now];
        SIMD_PICK(geology_table)
            ->blow(cells, in->traits, 14.0F * land->shelf_m, before, n, next_turn(damp));
    }
    for (size_t i = 0; i < length; i++)
        in->traits[TRAIT_RAIN][i] *= 0.18F + 1.25F * damp->planes[damp->now][i];
}

static const float *spill(turns *levels, const float *target, const float *fall) {
    for (int n = 1; n <= FLOODS; n++) {
        const float *before = levels->planes[levels->now];
        SIMD_PICK(carving_table)->fill(levels->cells, before, target, fall, n, next_turn(levels));
    }
    return levels->planes[levels->now];
}

/* The same flood over level ground, with a fall of 1, gives the distance from the deep sea. */
static const float *measure_inland(const terrain_spec *land, const window *in, turns *distance,
                                   float *zeros, float *ones) {
    for (size_t i = 0, length = grid_length(&in->cells); i < length; i++) {
        distance->planes[0][i] = distance->planes[1][i] =
            in->traits[TRAIT_SOURCE][i] < -land->shelf_m ? 0 : FLOODS;
        zeros[i] = 0;
        ones[i] = 1;
    }
    return spill(distance, zeros, ones);
}

static void flood_land(const terrain_spec *land, window *in, turns both[2], float *fall) {
    const size_t length = grid_length(&in->cells);
    const float *source = in->traits[TRAIT_SOURCE];
    float *height = in->sheets[SHEET_HEIGHT];
    const float *inland = measure_inland(land, in, &both[1], height, fall);
    SIMD_PICK(plane_table)->white(&in->cells, 8, 1, &fall);
    for (size_t i = 0; i < length; i++) {
        both[0].planes[0][i] = both[0].planes[1][i] =
            source[i] + (source[i] < -land->shelf_m ? 0 : DEEPEST_FILL * land->shelf_m);
        fall[i] = (1.05F + fall[i]) * (1.05F + fall[i]) * land->shelf_m * 0.04F;
    }
    const float *flooded = spill(&both[0], source, fall);
    for (size_t i = 0; i < length; i++)
        height[i] = source[i] + (flooded[i] - source[i]) *
                                    held((FLOODS - 1 - inland[i]) * (1.0F / FADING), 0, 1);
}

static bool find_rivers(const parent_planes *level, turns sums[2], hoard *scratch) {
    const runoff_kernels *kernels = SIMD_PICK(runoff_table);
    followed_water found;
    if (!follow_water(level, FLOODS + 1, FOLLOWS, scratch, &found))
        return false;
    const float *areas[2];
    for (int n = 0; n < 2; n++)
        areas[n] = memset(next_turn(&sums[n]), 0, grid_length(&level->cells) * sizeof(float));
    for (int n = 1; n <= GATHERS; n++) {
        float *const more[2] = {next_turn(&sums[0]), next_turn(&sums[1])};
        kernels->gather(level, found.way, areas, FLOODS + 1 + n, more);
        memcpy(areas, more, sizeof areas);
    }
    kernels->promote(level, found.way, &found.water, found.earlier_count, areas, SOLVE_MARGIN);
    return true;
}

static void clear_waters(window *in) {
    grid_fill_far(&in->cells, in->sheets[SHEET_PLAIN]);
    for (size_t i = 0, length = grid_length(&in->cells); i < length; i++) {
        in->channels.course[i] = WAY_NONE;
        in->channels.flow[i] = 0;
        in->channels.bed[i] = 0;
    }
}

static bool solve(const terrain_spec *land, window *out) {
    hoard *scratch = &out->memory;
    const cell_grid *cells = &out->cells;
    grid_open(&out->cells, land, &out->memory);
    hoard_planes(&out->memory, cells, out->sheets, SHEET_RIVER);
    out->channels = hoard_channels(&out->memory, cells, true);
    parent_planes level = {land, *cells, .channels = out->channels,
                           .debt = hoard_plane(scratch, cells)};
    turns sums[2] = {{.cells = cells}, {.cells = cells}};
    hoard_planes(scratch, cells, sums[0].planes, 2);
    hoard_planes(scratch, cells, sums[1].planes, 2);
    float *spare = hoard_plane(scratch, cells);
    if (scratch->failed || !traits_read(land, out))
        return false;
    make_rain(land, out, &sums[0]);
    flood_land(land, out, sums, spare);
    clear_waters(out);
    memcpy(level.sheets, out->sheets, sizeof level.sheets);
    memcpy(level.traits, out->traits, sizeof level.traits);
    if (!traits_strike(out, scratch))
        return false;
    /* Of the shape, only the debt is wanted. */
    for (int n = 0; n < SHAPE_PLANE_COUNT; n++)
        level.shape[n] = spare;
    SIMD_PICK(geology_table)->shape(&level, FLOODS + 1);
    return find_rivers(&level, sums, scratch);
}

/* The margins are most of the work, and are not kept. */
static bool crop(const terrain_spec *land, const window *from, window *out) {
    const cell_grid *cells = &out->cells;
    grid_open(&out->cells, land, &out->memory);
    out->trait_cells = *cells;
    hoard_planes(&out->memory, cells, out->sheets, SHEET_RIVER);
    hoard_planes(&out->memory, cells, out->traits, TRAIT_COUNT);
    out->channels = hoard_channels(&out->memory, cells, true);
    if (out->memory.failed)
        return false;
    window_copy(from, cells, out->sheets, &out->channels);
    for (int n = 0; n < TRAIT_COUNT; n++)
        grid_copy(&from->cells, from->traits[n], cells, out->traits[n]);
    return true;
}

bool window_solve(const terrain_spec *land, patch good, window *out) {
    window whole = {.cells = grid_of(land->coarsest, patch_grown(good, SOLVE_MARGIN)),
                    .memory = hoard_of_scratch()};
    *out = (window){.good = good, .cells = grid_of(land->coarsest, good)};
    const bool made = solve(land, &whole) && crop(land, &whole, out);
    hoard_free(&whole.memory);
    return made;
}
