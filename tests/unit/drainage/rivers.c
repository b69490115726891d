/* Where the water of planet and realm goes. */
#include "drainage/trace.h"
#include "drainage/waters.h"
#include "support/daemon_load.h"
#include "unit/drainage/land.h"

typedef struct {
    int drops, in_sea;
    double longest_m;
} journeys;

static void follow_drop(const test_land *land, position x, position y, journeys *all) {
    trace drop;
    trace_start(&drop, land->reader, x, y);
    float widest = 0;
    for (int steps = 0; drop.state == TRACE_RUNS; steps++) {
        trace_step(&drop);
        widest = most(widest, drop.width_m);
        REQUIRE(steps < 100000, "the water goes round in a circle");
        REQUIRE(drop.width_m >= widest * 0.5F || drop.state == TRACE_IN_SEA,
                "a river narrows from %g m to %g m", widest, drop.width_m);
    }
    if (drop.state == TRACE_IN_LAKE) {
        const position period = ((position)1 << drop.level) - 1;
        const patch cell = {land->land->wraps_x ? drop.column & period : drop.column, drop.row, 1,
                            1};
        cr_assert(drop.in->lake_count &&
                      drop.in->lake_levels[grid_index(&drop.in->cells, &cell)] > NO_FLOOR,
                  "water ends on dry land");
    }
    all->drops++;
    all->in_sea += drop.state == TRACE_IN_SEA;
    all->longest_m = fmax(all->longest_m, drop.length_m);
    trace_end(&drop);
}

static journeys follow_drops(const char *name, const char *params, int seeds, int drops) {
    journeys all = {0};
    uint64_t dice = 3;
    for (int seed = 0; seed < seeds; seed++) {
        test_land land = land_open(probe_of(name, (uint64_t)seed, "%s", params));
        for (int n = 0; n < drops; n++) {
            /* Flat worlds are tried around the axes, and a globe on both sides of ±180°. */
            position x = -POSITION_ONE / 2;
            position y = land.land->sphere ? 0 : -POSITION_ONE / 2;
            land_find(&land, &dice, &x, &y);
            follow_drop(&land, x, y, &all);
        }
        land_close(&land);
    }
    return all;
}

Test(rivers, of_planet_reach_the_sea_from_afar) {
    static const char *const spaces[] = {"zoom=4&wrap=sphere", "zoom=4"};
    for (size_t n = 0; n < COUNT_OF(spaces); n++) {
        const journeys all = follow_drops("planet", spaces[n], SANITIZED ? 2 : 4, 25);
        cr_expect_geq(all.in_sea, all.drops * 0.85, "%s: %d of %d", spaces[n], all.in_sea,
                      all.drops);
        cr_expect_gt(all.longest_m, 2500e3, "%s: %g m", spaces[n], all.longest_m);
    }
}

Test(rivers, run_all_the_way_in_close_views) {
    const journeys planet = follow_drops("planet", "zoom=9&wrap=sphere", SANITIZED ? 1 : 2, 3);
    cr_expect_geq(planet.in_sea, planet.drops / 2);
    const journeys realm = follow_drops("realm", "", 3, 8);
    cr_expect_geq(realm.in_sea, realm.drops * 0.8, "%d of %d", realm.in_sea, realm.drops);
}

enum { SIDE = 128 };

static readings read_layer(probe p, const char *layer, int zoom, position x, position y, int size) {
    return probe_tile(probe_with(p, "layer=%s", layer), zoom, (int64_t)(x >> (64 - zoom)),
                      (int64_t)(y >> (64 - zoom)), size);
}

typedef void tile_check(probe p, int zoom, position x, position y, int counts[2]);

/* Returns the share of what was checked that was as it should be. */
static double check_tiles(tile_check *check, int places) {
    int counts[2] = {0};
    uint64_t dice = 9;
    for (int n = 0; n < places; n++) {
        const probe p = probe_of(n % 3 ? "planet" : "realm", (uint64_t)n / 3, "wrap=%s",
                                 n % 3 == 1 ? "sphere" : "none");
        test_land land = land_open(p);
        position x = 0;
        position y = 0;
        land_find(&land, &dice, &x, &y);
        for (int zoom = 2 + n % 2; zoom + 8 <= land.land->finest; zoom += 2)
            check(p, zoom, x, y, counts);
        land_close(&land);
    }
    cr_assert_gt(counts[0], 500);
    return (double)counts[1] / counts[0];
}

static bool any_near(const float *finer, int x, int y, float low, float high) {
    for (int row = 2 * y - 4; row < 2 * y + 6; row++)
        for (int column = 2 * x - 4; column < 2 * x + 6; column++)
            if (finer[row * 2 * SIDE + column] > low && finer[row * 2 * SIDE + column] <= high)
                return true;
    return false;
}

/* A pixel of coast must still have land and sea within two pixels on the next zoom, and one of a
 * large river the same river. */
static void compare_zooms(probe p, int zoom, position x, position y, int counts[2]) {
    const readings heights[2] = {read_layer(p, "height", zoom, x, y, SIDE),
                                 read_layer(p, "height", zoom, x, y, 2 * SIDE)};
    const readings flows[2] = {read_layer(p, "flow", zoom, x, y, SIDE),
                               read_layer(p, "flow", zoom, x, y, 2 * SIDE)};
    float least_flow = 1;
    for (int i = 0; i < SIDE * SIDE; i++)
        least_flow = least(least_flow, flows[0].at[i]);
    for (int row = 2; row < SIDE - 2; row++) {
        for (int column = 2, i = row * SIDE + column; column < SIDE - 2; column++, i++) {
            const bool is_coast =
                heights[0].at[i] > 0 && least(heights[0].at[i + 1], heights[0].at[i + SIDE]) <= 0;
            const bool is_river = flows[0].at[i] > least_flow + 0.4F;
            counts[0] += is_coast + is_river;
            counts[1] +=
                (is_coast && any_near(heights[1].at, column, row, 0, 1) &&
                 any_near(heights[1].at, column, row, -1, 0)) +
                (is_river && any_near(flows[1].at, column, row, flows[0].at[i] - 0.05F, 1));
        }
    }
    for (int n = 0; n < 2; n++) {
        free(heights[n].at);
        free(flows[n].at);
    }
}

Test(rivers, and_coasts_stay_put_from_zoom_to_zoom) {
    cr_expect_gt(check_tiles(compare_zooms, 9), 0.97);
}

/* No dry ground beside a river is lower than where the river goes next. */
static void check_banks(probe p, int zoom, position x, position y, int counts[2]) {
    const readings height = read_layer(p, "height", zoom, x, y, SIDE);
    const readings water = read_layer(p, "water", zoom, x, y, SIDE);
    for (int row = 1; row < SIDE - 1; row++) {
        for (int column = 1, i = row * SIDE + column; column < SIDE - 1; column++, i++) {
            float lowest[2] = {1, height.at[i] + water.at[i]};
            for (int k = 0; k < WAY_COUNT; k++) {
                const int beside = i + way_step(ways[k], SIDE);
                const bool is_wet = water.at[beside] > 0;
                if (is_wet || k % 2 == 0)
                    lowest[is_wet] = least(lowest[is_wet], height.at[beside] + water.at[beside]);
            }
            const bool is_inland_water = water.at[i] > 0 && height.at[i] > 0;
            counts[0] += is_inland_water;
            counts[1] += is_inland_water && lowest[0] >= lowest[1];
        }
    }
    free(height.at);
    free(water.at);
}

Test(rivers, lie_in_their_valleys) {
    cr_expect_gt(check_tiles(check_banks, 9), 0.97);
}

/* From the middle of each lake to its shore, at full detail. */
Test(rivers, feed_lakes_that_are_level) {
    int points = 0;
    for (uint64_t seed = 0; seed < 4; seed++) {
        const probe p = probe_of(seed % 2 ? "planet" : "realm", seed, "dims=2");
        test_land land = land_open(p);
        uint64_t dice = seed;
        position x = 0;
        position y = 0;
        land_find(&land, &dice, &x, &y);
        const int level = land.land->finest - 2;
        const patch cells = {x >> (64 - level) & -512, y >> (64 - level) & -512, 512, 512};
        window in = land_window(land.land, level, cells);
        const readings height = read_layer(p, "height", level - 9, x, y, 512);
        const readings water = read_layer(p, "water", level - 9, x, y, 512);
        const double scale = world_built_in(p.noise)->height_scale;
        for (int n = 0; in.lake_count && n < 512 * 512; n++) {
            const int i = grid_index(&in.cells, &cells) + n / 512 * in.cells.stride + n % 512;
            if (in.sheets[SHEET_LAKE][i] <= 0)
                continue;
            const double below = in.lake_levels[i] - (height.at[n] + water.at[n]) * scale;
            REQUIRE(water.at[n] > 0 && fabs(below - 0.2) < 0.002,
                    "%g m of water, %g m below the brim", water.at[n] * scale, below);
            points++;
        }
        free(height.at);
        free(water.at);
        hoard_free(&in.memory);
        land_close(&land);
    }
    cr_expect_gt(points, 500);
}

/* Counts the pixels that have deep water on both sides, and those of them that are dry. */
static void check_threads(const readings *water, int counts[2]) {
    const float deep = 0.001F; /* 10 m */
    for (int row = 1; row < SIDE - 1; row++) {
        for (int column = 1, i = row * SIDE + column; column < SIDE - 1; column++, i++) {
            const bool is_between = least(water->at[i - 1], water->at[i + 1]) > deep ||
                                    least(water->at[i - SIDE], water->at[i + SIDE]) > deep;
            counts[0] += is_between;
            counts[1] += is_between && water->at[i] == 0;
        }
    }
}

Test(rivers, leave_no_dry_trenches_through_lakes) {
    int counts[2] = {0};
    for (uint64_t seed = 0; seed < (SANITIZED ? 2 : 12); seed++) {
        const probe p = probe_of("planet", seed, "dims=2");
        test_land land = land_open(p);
        window in = land_window(land.land, 11, (patch){0, 512, 512, 256});
        for (int n = 0; n < in.lake_count && n < 8; n++) {
            const patch at = in.lakes[n].at;
            const readings water = read_layer(p, "water", 8, (at.x + at.width / 2) << (64 - 11),
                                              (at.y + at.height / 2) << (64 - 11), SIDE);
            check_threads(&water, counts);
            free(water.at);
        }
        hoard_free(&in.memory);
        land_close(&land);
    }
    cr_assert_gt(counts[0], 1000);
    cr_expect_lt(counts[1], counts[0] * 0.0015, "%d of %d", counts[1], counts[0]);
}
