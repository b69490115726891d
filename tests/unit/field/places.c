/* Places are what their names say, for any seed. */
#include "field/places.h"
#include "drainage/store.h"
#include "support/daemon_load.h"
#include "unit/drainage/land.h"

enum { SEEDS = SANITIZED ? 2 : 8 };

static bool find(probe p, const char *name, double out[3]) {
    nt_field *field = probe_open(p);
    const nt_status status = nt_field_place(field, name, out, NULL);
    nt_field_destroy(field);
    cr_assert(status == NT_OK || status == NT_NOT_FOUND);
    return status == NT_OK;
}

static double layer_at(probe p, const char *layer, const double *place) {
    return probe_at(probe_with(p, "layer=%s", layer), place[0], place[1]);
}

/* A square of side × side points, step world units apart, from x, y. */
static readings square_of(probe p, double x, double y, double step, int side) {
    double *points = malloc(2 * sizeof(double) * (size_t)side * (size_t)side);
    for (int i = 0; i < side * side; i++) {
        const int row = i / side;
        points[2 * i] = x + step * (i % side);
        points[2 * i + 1] = y + step * row;
    }
    const readings values = probe_points(p, points, 2, (size_t)side * (size_t)side);
    free(points);
    return values;
}

static void check_spawn(probe p) {
    const world *source = world_built_in(p.noise);
    nt_field *open = probe_open(p); /* so that the store keeps its windows */
    double at[3];
    cr_assert(find(p, "spawn", at), PROBE_FORMAT, PROBE_WORDS(p));
    cr_expect_eq((float)at[2], (float)(probe_at(p, at[0], at[1]) * source->height_scale));
    const double metre = 1 / source->unit_m;
    const probe water = probe_with(p, "layer=water");
    cr_expect_eq(readings_summary(square_of(water, at[0], at[1], metre, 65)).greatest, 0,
                 PROBE_FORMAT, PROBE_WORDS(p));
    const readings ground = square_of(p, at[0], at[1], metre, 65);
    for (int i = 0; i < 64 * 65; i++) {
        const double rise = hypotf(i % 65 < 64 ? ground.at[i + 1] - ground.at[i] : 0,
                                   ground.at[i + 65] - ground.at[i]);
        REQUIRE(rise * source->height_scale < 0.7, PROBE_FORMAT, PROBE_WORDS(p));
    }
    free(ground.at);
    const readings near =
        square_of(water, at[0] - 400 * metre, at[1] - 400 * metre, 8 * metre, 101);
    cr_expect_gt(readings_summary(near).greatest, 0, PROBE_FORMAT, PROBE_WORDS(p));
    const double celsius = 30 * layer_at(p, "temperature", at);
    cr_expect(celsius > 3 && celsius < 21, PROBE_FORMAT ": %g", PROBE_WORDS(p), celsius);
    nt_field_destroy(open);
}

Test(places, a_spawn_is_dry_walkable_temperate_and_near_water) {
    static const char *const wraps[] = {"none", "sphere", "xy", "x"};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        check_spawn(probe_of("planet", seed, "wrap=%s", wraps[seed % 4]));
        check_spawn(probe_of("realm", seed, "wrap=%s", wraps[seed % 2 * 2]));
    }
}

/* The samples of a layer within 4 km of a place of realm, 64 m apart. */
static readings around(probe p, const char *layer, const double *at) {
    enum { REACH = 62, SIDE = 2 * REACH + 1 };
    readings all = probe_tile(probe_with(p, "layer=%s&border=%d", layer, REACH), 10,
                              (int64_t)floor(at[0] * 1024), (int64_t)floor(at[1] * 1024), 1);
    all.count = 0;
    for (int y = -REACH; y <= REACH; y++)
        for (int x = -REACH; x <= REACH; x++)
            if (x * x + y * y < (REACH - 1) * (REACH - 1))
                all.at[all.count++] = all.at[(y + REACH) * SIDE + x + REACH];
    return all;
}

Test(places, realm_has_water_relief_and_four_biomes_within_4_km_of_its_spawn) {
    int poor = 0;
    for (uint64_t seed = 100; seed < (SANITIZED ? 103 : 140); seed++) {
        const probe p = probe_of("realm", seed, "%s", "");
        nt_field *open = probe_open(p);
        double at[3];
        cr_assert(find(p, "spawn", at));
        const summary ground = readings_summary(around(p, "height", at));
        const double relief =
            (ground.greatest - fmax(ground.least, 0)) * world_built_in("realm")->height_scale;
        const readings biomes = around(p, "biome", at);
        unsigned seen = 0;
        for (size_t i = 0; i < biomes.count; i++)
            seen |= 1U << (int)((biomes.at[i] + 1) * 6);
        free(biomes.at);
        nt_field_destroy(open);
        /* All water counts as one biome. */
        poor += !(seen & 3) || relief < 200 || __builtin_popcount(seen >> 2) < 3;
    }
    cr_expect_eq(poor, 0);
}

Test(places, the_others_are_what_they_are_called) {
    int found[FIELD_PLACE_COUNT] = {0};
    for (uint64_t seed = 0; seed < SEEDS / 2; seed++) {
        const probe p = probe_of("planet", seed, "wrap=%s", seed % 2 ? "none" : "sphere");
        nt_field *open = probe_open(p);
        for (int n = 1; n < FIELD_PLACE_COUNT; n++) {
            const char *name = field_place_names[n];
            double at[3];
            if (!find(p, name, at))
                continue;
            found[n]++;
            const double depth = 10000 * layer_at(p, "water", at);
            const bool wet = strstr("lake mouth fjord", name);
            cr_expect_eq(depth > 0, wet, "%s of " PROBE_FORMAT, name, PROBE_WORDS(p));
            cr_expect(!text_same(name, "summit") || at[2] > 2000);
            cr_expect(!text_same(name, "lake") || at[2] + depth > 0);
            cr_expect(!text_same(name, "fjord") || fabs(at[2] + depth) < 0.01);
            cr_expect(!text_same(name, "desert") || layer_at(p, "moisture", at) < -0.25);
        }
        nt_field_destroy(open);
    }
    for (int n = 1; n <= 3; n++)
        cr_expect_eq(found[n], SEEDS / 2, "%s", field_place_names[n]);
}

Test(places, depend_on_the_land_and_not_on_how_it_is_read_or_what_is_remembered) {
    double first[3];
    double again[3];
    cr_assert(find(probe_of("realm", 5, "%s", ""), "spawn", first));
    const uint64_t looked_for = store_read_figures().misses + store_read_figures().hits;
    cr_assert(
        find(probe_of("realm", 5, "layer=biome&zoom=3&field=gradient&border=2"), "SPAWN", again));
    cr_expect_arr_eq(first, again, sizeof first);
    cr_expect_eq(store_read_figures().misses + store_read_figures().hits, looked_for);
    /* t changes nothing in this world, but is part of what is remembered. */
    store_set_capacity(0);
    cr_assert(find(probe_of("realm", 5, "t=1"), "spawn", again));
    cr_expect_arr_eq(first, again, sizeof first);
    cr_assert(find(probe_of("realm", 5, "sea_level=30"), "spawn", again));
    cr_expect_arr_neq(first, again, sizeof first);
}

Test(places, any_field_has_those_that_it_can) {
    double at[3];
    const probe perlin = probe_of("perlin", 1, "octaves=4&wrap=sphere");
    cr_expect(find(perlin, "spawn", at) && find(perlin, "coast", at) && !find(perlin, "lake", at));
    cr_assert(find(perlin, "summit", at));
    cr_expect_geq(at[2], 4000 * readings_summary(probe_tile(perlin, 1, 0, 0, 8)).mean);
    cr_expect(
        !find(probe_of("'height': {'type': 'add', 'a': -0.5, 'b': 0}", 1, "%s", ""), "spawn", at));
    static const char *const units[] = {"1", "100", "3000", "1e9"};
    for (size_t i = 0; i < 2 * COUNT_OF(units); i++) {
        char text[200];
        snprintf(text, sizeof text,
                 "{'version': 1, 'unit': %s, 'height_scale': 1e-3, 'nodes': {'height': {'type': "
                 "'add', 'a': 0.5, 'b': 0}}}",
                 units[i / 2]);
        const probe level = probe_of(text, 1, "wrap=%s", i % 2 ? "sphere" : "none");
        cr_expect(find(level, "summit", at) && !find(level, "coast", at), "%s", text);
        cr_expect(find(level, "spawn", at) || i / 2 < 2, "%s", text);
    }
    nt_error error;
    nt_field *field = probe_open(perlin);
    cr_expect(nt_field_place(field, "spwan", at, &error) == NT_BAD_VALUE &&
              strstr(error.message, "spawn"));
    cr_expect_eq(nt_field_place(field, NULL, at, NULL), NT_BAD_VALUE);
    nt_field_destroy(field);
}
