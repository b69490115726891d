/* planet beside the Earth: between 60° S and 60° N, in ETOPO5, 26% is land; its median height is
 * 430 m; 25% of it is under 200 m and 7% over 2,000 m; 7% of the sea is under 200 m deep; and the
 * median depth is 4,200 m. */
#include "unit/drainage/land.h"

enum { SIDE = 512, SEEDS = 4 };

static double cosine_of_row(int row) {
    return 1 / cosh(((row + 0.5) / SIDE - 0.5) * 2 * M_PI);
}

static readings read_globe(uint64_t seed, const char *params) {
    return probe_tile(probe_of("planet", seed, "wrap=sphere&%s", params), 0, 0, 0, SIDE);
}

/* The share of the ground between two latitudes, by their cosines, where a map is over a value. */
static double share_over(readings map, double value, double least_cosine, double most_cosine) {
    double areas[2] = {0};
    for (int row = 0; row < SIDE; row++) {
        const double cosine = cosine_of_row(row);
        for (int column = 0; cosine >= least_cosine && cosine <= most_cosine && column < SIDE;
             column++)
            areas[map.at[row * SIDE + column] > value] += cosine * cosine;
    }
    return areas[1] / (areas[0] + areas[1]);
}

Test(planet, has_the_heights_of_the_earth_within_a_third) {
    static const double metres[] = {-5600, -2800, -200, 0, 200, 287, 573, 2000};
    double over[COUNT_OF(metres)] = {0};
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        const readings map = read_globe(seed, "layer=height");
        for (size_t n = 0; n < COUNT_OF(metres); n++)
            over[n] += share_over(map, metres[n] / 10000, 0.5, 1) / SEEDS;
        cr_expect_float_eq(share_over(map, 0, 0.5, 1), 0.26, 0.06, "seed %d", (int)seed);
        free(map.at);
    }
    const double land = over[3];
    const double half_of_sea = land + (1 - land) / 2;
    cr_expect(over[0] > half_of_sea && over[1] < half_of_sea, "the median depth");
    cr_expect(over[5] > land / 2 && over[6] < land / 2, "the median height");
    cr_expect_float_eq((over[2] - land) / (1 - land), 0.07, 0.025, "shelf %g",
                       (over[2] - land) / (1 - land));
    cr_expect_float_eq(1 - over[4] / land, 0.25, 0.085, "low %g", 1 - over[4] / land);
    cr_expect_float_eq(over[7] / land, 0.07, 0.025, "high %g", over[7] / land);
}

Test(planet, has_a_climate_that_follows_latitude_and_the_sea) {
    double dry[2] = {0};
    double wet_coasts[2][2] = {{0}};
    for (uint64_t seed = 1; seed <= 2; seed++) {
        const readings warmth = read_globe(seed, "layer=temperature");
        const readings moisture = read_globe(seed, "layer=moisture");
        const readings height = read_globe(seed, "layer=height");
        cr_expect_gt(share_over(warmth, 0.5, 0.94, 1), 0.9);
        cr_expect_lt(share_over(warmth, 0.1, 0, 0.3), 0.1);
        dry[0] += 1 - share_over(moisture, -0.1, 0.98, 1);
        dry[1] += 1 - share_over(moisture, -0.1, 0.87, 0.93);
        for (int i = 0; i < SIDE * SIDE; i++) {
            wet_coasts[height.at[i] > 0.1][0] +=
                moisture.at[i] * (fabsf(height.at[i]) > 0 && cosine_of_row(i / SIDE) > 0.95);
            wet_coasts[height.at[i] > 0.1][1] += cosine_of_row(i / SIDE) > 0.95;
        }
        free(warmth.at);
        free(moisture.at);
        free(height.at);
    }
    cr_expect_gt(dry[1], dry[0] * 3 + 0.2, "deserts lie near 25°: %g and %g", dry[1], dry[0]);
    cr_expect_gt(wet_coasts[0][0] / wet_coasts[0][1], wet_coasts[1][0] / wet_coasts[1][1] + 0.1,
                 "highlands are drier");
}

static double share_of(const char *name, const char *params, double value) {
    const readings map = probe_tile(probe_of(name, 3, "%s", params), 1, 0, 0, SIDE);
    const double share = share_over(map, value, 0, 1);
    free(map.at);
    return share;
}

Test(planet, and_realm_answer_to_their_knobs) {
    static const char *const names[] = {"planet", "realm"};
    for (size_t n = 0; n < COUNT_OF(names); n++) {
        const char *name = names[n];
        cr_expect_lt(share_of(name, "sea_level=150", 0), share_of(name, "sea_level=-150", 0) - 0.05,
                     "%s", name);
        cr_expect_gt(share_of(name, "mountains=2", 0.15),
                     share_of(name, "mountains=0", 0.15) * 3 + 0.01, "%s", name);
        cr_expect_eq(share_of(name, "rain=0&layer=moisture", -0.5), 0, "%s", name);
        cr_expect_gt(share_of(name, "rain=2&layer=water", 0),
                     share_of(name, "rain=0&layer=water", 0), "%s", name);
    }
}
