/* What the built-in worlds promise, for any seed. Heights are in metres. */
#include "unit/field/probe.h"
#include "world/world.h"

enum { SIZE = 256, SEEDS = 8 };

static const char *const wraps[] = {"none", "x", "sphere"};

static readings heights(probe p, int zoom, int64_t x, int64_t y, int size) {
    const readings tile = probe_tile(p, zoom, x, y, size);
    nt_field *field = probe_open(p);
    const float scale = (float)nt_field_height_scale(field);
    nt_field_destroy(field);
    for (size_t i = 0; i < tile.count; i++)
        tile.at[i] *= scale;
    return tile;
}

static double share_above(readings values, double level) {
    size_t count = 0;
    for (size_t i = 0; i < values.count; i++)
        count += values.at[i] > level;
    return (double)count / (double)values.count;
}

/* The first sample from start on that lies from low to high. */
static int find_between(readings tile, int start, double low, double high) {
    for (size_t n = 0; n < tile.count; n++) {
        const size_t i = ((size_t)start + n) % tile.count;
        if (tile.at[i] >= low && tile.at[i] <= high)
            return (int)i;
    }
    cr_assert_fail("no height lies from %g to %g", low, high);
    return 0;
}

/* A pixel of low land whose neighbours are so too. */
static int find_lowland(readings map, int start) {
    for (int n = 0; n < SIZE * SIZE; n++) {
        bool low = true;
        for (int k = 0; k < 9; k++) {
            const float height =
                map.at[(start + n + (k / 3 - 1) * SIZE + k % 3 - 1) % (SIZE * SIZE)];
            low &= height > 0 && height < 400;
        }
        if (low)
            return (start + n) % (SIZE * SIZE);
    }
    cr_assert_fail("there are no lowlands");
    return 0;
}

static int find_highest(readings tile) {
    size_t best = 0;
    for (size_t i = 0; i < tile.count; i++)
        best = tile.at[i] > tile.at[best] ? i : best;
    return (int)best;
}

/* In the zoom 12 tile at the middle of a pixel of zoom 0. */
static double relief_under(probe p, int pixel) {
    const summary all =
        readings_summary(heights(p, 12, pixel % SIZE * 16 + 8, pixel / SIZE * 16 + 8, SIZE / 4));
    return all.greatest - all.least;
}

static void check_planet(probe p) {
    const readings map = heights(p, 0, 0, 0, SIZE);
    const double land = share_above(map, 0);
    cr_expect(land >= 0.2 && land <= 0.55, PROBE_FORMAT ": %g is land", PROBE_WORDS(p), land);
    const double rugged = relief_under(p, find_highest(map));
    cr_expect_gt(rugged, 800, PROBE_FORMAT ": mountains have %g m", PROBE_WORDS(p), rugged);
    int gentle = 0; /* a pixel is 157 km wide, and now and then hides a range */
    for (int n = 1; n <= 3; n++)
        gentle += relief_under(p, find_lowland(map, n * SIZE * SIZE / 4)) < 200;
    cr_expect_geq(gentle, 2, PROBE_FORMAT ": its lowlands are rugged", PROBE_WORDS(p));
    const summary all = readings_summary(map);
    cr_expect(all.greatest >= 3000 && all.greatest <= 9000 && all.least >= -10000 &&
                  all.least <= -3000,
              PROBE_FORMAT " runs from %g to %g m", PROBE_WORDS(p), all.least, all.greatest);
}

Test(terrain, every_seed_gives_a_planet_like_the_earth) {
    uint64_t dice = 1;
    for (uint64_t n = 0; n < SEEDS; n++)
        for (size_t w = 0; w < COUNT_OF(wraps); w++)
            check_planet(
                probe_of("terrain", n % 2 ? dice_roll(&dice) : n * 21, "wrap=%s", wraps[w]));
}

Test(terrain, each_zoom_to_16_adds_detail_and_keeps_the_shape) {
    enum { COUNT = 200 };
    for (size_t w = 0; w < COUNT_OF(wraps); w++) {
        const probe p = probe_of("terrain", 42, "wrap=%s", wraps[w]);
        const readings map = heights(p, 0, 0, 0, SIZE);
        double *points = dice_numbers(w, COUNT * 2, 0, 1.0 / SIZE);
        for (int i = 0; i < COUNT; i++) {
            const int pixel = find_between(map, i * (SIZE * SIZE / COUNT), 100, 9000);
            const int row = pixel / SIZE;
            points[2 * i] += (double)(pixel % SIZE) / SIZE;
            points[2 * i + 1] += (double)row / SIZE;
        }
        for (int zoom = 1; zoom <= 16; zoom++) {
            const readings added = probe_points(probe_with(p, "zoom=%d", zoom), points, 2, COUNT);
            const readings before =
                probe_points(probe_with(p, "zoom=%d", zoom - 1), points, 2, COUNT);
            for (int i = 0; i < COUNT; i++)
                added.at[i] = (added.at[i] - before.at[i]) * 10000;
            free(before.at);
            /* Detail shows in shading if it tilts the ground of a pixel by a ten-thousandth. */
            const double pixel_m = ldexp(40075016.686 / SIZE, -zoom);
            const summary change = readings_summary(added);
            cr_expect(change.deviation > pixel_m * 1e-4 && change.deviation < fmin(pixel_m, 400),
                      PROBE_FORMAT ": zoom %d adds %g m", PROBE_WORDS(p), zoom, change.deviation);
        }
        free(points);
        free(map.at);
    }
}

Test(terrain, its_knobs_move_the_sea_and_the_mountains) {
    const probe p = probe_of("terrain", 7, "wrap=x");
    const summary usual = readings_summary(heights(p, 0, 0, 0, 64));
    const summary flooded = readings_summary(heights(probe_with(p, "sea_level=500"), 0, 0, 0, 64));
    cr_assert_float_eq(flooded.mean, usual.mean - 500, 0.1);
    cr_assert_lt(readings_summary(heights(probe_with(p, "mountains=0"), 0, 0, 0, 64)).greatest,
                 usual.greatest * 0.75);
    cr_assert_gt(readings_summary(heights(probe_with(p, "mountains=2"), 0, 0, 0, 64)).mean,
                 usual.mean);
}

Test(terrain, the_poles_are_cold_and_biomes_follow_the_coast) {
    enum { SIDE = 128, CLASSES = 12 };
    const probe p = probe_of("terrain", 42, "wrap=sphere");
    const probe warmth = probe_with(p, "layer=temperature");
    cr_assert_gt(readings_summary(probe_tile(warmth, 2, 1, 2, 16)).mean,
                 readings_summary(probe_tile(warmth, 2, 1, 0, 16)).mean + 0.5);
    const readings ground = probe_tile(p, 0, 0, 0, SIDE);
    const readings biomes = probe_tile(probe_with(p, "layer=biome"), 0, 0, 0, SIDE);
    unsigned seen = 0;
    for (size_t i = 0; i < biomes.count; i++) {
        const double class = (biomes.at[i] + 1) * CLASSES / 2 - 0.5;
        cr_assert_float_eq(class, round(class), 1e-4);
        cr_assert_eq(class < 1.5, ground.at[i] < 0);
        seen |= 1U << (int)round(class);
    }
    cr_assert_eq(seen, (1U << CLASSES) - 1);
    free(ground.at);
    free(biomes.at);
}

Test(built_in, islands_are_scattered_in_a_sea) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        const readings map =
            heights(probe_of("islands", seed, "wrap=%s", wraps[seed % 3]), 0, 0, 0, 64);
        const double land = share_above(map, 0);
        cr_expect(land > 0.05 && land < 0.35, "seed %d: %g is land", (int)seed, land);
        free(map.at);
    }
}

static double likeness_over_time(const char *name, double t) {
    return readings_correlation(probe_tile(probe_of(name, 3, "t=0"), 0, 0, 0, 64),
                                probe_tile(probe_of(name, 3, "t=%g", t), 0, 0, 0, 64));
}

Test(built_in, fire_moves_smoothly_with_t_and_rises) {
    cr_assert_gt(likeness_over_time("fire", 0.001), 0.99);
    cr_assert_lt(likeness_over_time("fire", 1), 0.3);
    double likeness[2];
    for (int down = 0; down < 2; down++) /* t moves by the height of a tile */
        likeness[down] = readings_correlation(
            probe_tile(probe_of("fire", 3, "t=0&border=60"), 5, 0, 0, 4),
            probe_tile(probe_of("fire", 3, "t=0.03125&border=60"), 5, 0, down ? 1 : -1, 4));
    cr_assert_gt(likeness[0], likeness[1] + 0.2, "%g up, %g down", likeness[0], likeness[1]);
}

Test(built_in, caves_are_open_space_in_rock_that_changes_with_depth) {
    cr_assert_gt(likeness_over_time("caves", 0.002), 0.98);
    cr_assert_lt(likeness_over_time("caves", 2), 0.4);
    for (uint64_t seed = 0; seed < 5; seed++) {
        const readings chunk =
            probe_tile(probe_of("caves", seed, "depth=24&border=12"), 0, -3, 7, 12);
        const double rock = share_above(chunk, 0);
        cr_expect(rock > 0.5 && rock < 0.95, "seed %d: %g is rock", (int)seed, rock);
        free(chunk.at);
    }
}

Test(built_in, each_is_varied_far_away_and_answers_to_its_seed_and_knobs) {
    static const char *const names[] = {"terrain", "islands", "clouds", "marble",
                                        "wood",    "fire",    "caves"};
    cr_assert_eq(world_built_in_count(), COUNT_OF(names) + 2); /* planet and realm have their own */
    for (size_t w = 0; w < COUNT_OF(names); w++) {
        const world *source = world_built_in(names[w]);
        cr_assert(source && *source->description && source->layers[0].style, "%s", names[w]);
        const probe p = probe_of(names[w], 1, "dims=2");
        const summary near = readings_summary(probe_tile(p, 0, 0, 0, 48));
        const summary far = readings_summary(probe_tile(p, 0, 1LL << 48, -(1LL << 48), 48));
        cr_expect(near.deviation > 0.1 && fabs(log(far.deviation / near.deviation)) < 0.5,
                  "%s deviates by %g, and far away by %g", names[w], near.deviation, far.deviation);
        cr_expect_gt(readings_gap(probe_tile(p, 0, 0, 0, 16),
                                  probe_tile(probe_of(names[w], 2, "dims=2"), 0, 0, 0, 16)),
                     0.3, "%s", names[w]);
        for (const param *knob = source->knobs; knob < source->knobs + source->knob_count; knob++)
            cr_expect_gt(
                readings_gap(
                    probe_tile(probe_with(p, "%s=%g", knob->name, knob->min), 0, 0, 0, 16),
                    probe_tile(probe_with(p, "%s=%g", knob->name, knob->max), 0, 0, 0, 16)),
                0.1, "%s: %s", names[w], knob->name);
    }
}
