/* Space has no tears: not at the axes, far away, where it wraps or loops, or on a globe. */
#include "unit/field/probe.h"
#include "world/world.h"

enum { LINES = 12 };

/* The mean difference between points a step before and after a plane across an axis, over that at
 * planes nearby. A tear makes it large, and a mirror small. Other coordinates are in 0.2..0.8. */
static double step_ratio(probe p, int axes, int axis, position plane, position step) {
    enum { PAIRS = LINES * 3 };
    position points[PAIRS * 2 * 4];
    uint64_t dice = 1;
    for (int i = 0; i < PAIRS * 2; i++) {
        const int side = i / (2 * LINES) - 1;
        for (int a = 0; a < axes; a++)
            points[i * axes + a] = i < 2 * LINES && i % 2 == 0
                                       ? position_from_double(dice_between(&dice, 0.2, 0.8))
                                       : points[(i % (2 * LINES) & ~1) * axes + a];
        points[i * axes + axis] = plane + (side * 2 + (i % 2 ? 1 : -1)) * step;
    }
    const readings values = probe_positions(p, points, axes, PAIRS * 2);
    double sums[2] = {0};
    for (int pair = 0; pair < PAIRS; pair++)
        sums[pair / LINES == 1] += fabsf(values.at[2 * pair + 1] - values.at[2 * pair]);
    free(values.at);
    return (sums[1] + 1e-6) / (sums[0] / 2 + 1e-6);
}

static void check_smooth(probe p, int axes, int axis, position plane, int step_bits) {
    const double ratio = step_ratio(p, axes, axis, plane, POSITION_ONE >> step_bits);
    /* These are mirrored by nature: classic is zero on its lattice, where a ridge folds it. */
    const bool symmetric =
        text_same(p.noise, "sine") || (text_same(p.noise, "classic") && strstr(p.params, "ridged"));
    cr_expect((ratio > 0.5 || symmetric) && ratio < 2,
              PROBE_FORMAT ": steps across axis %d are %g of the usual", PROBE_WORDS(p), axis,
              ratio);
}

#define EACH_VARIANT(v)                                                                            \
    const noise_variant *v = noise_variants;                                                       \
    (v) < noise_variants + VARIANT_COUNT;                                                          \
    (v)++

Test(seams, a_step_across_an_axis_or_a_carry_is_like_any_other) {
    static const double planes[] = {0, 0x1p29, -0x1p29, 0x1p30, -0x1p30, 0x1p48, -0x1p48};
    for (EACH_VARIANT(v))
        for (int axis = 0; v->continuous && axis < v->max_axes; axis++)
            for (size_t n = 0; n < COUNT_OF(planes); n++)
                check_smooth(probe_of(v->noise, 1, "%s", v->params), axis < 2 ? 2 : axis + 1, axis,
                             position_from_double(planes[n]), 12);
}

/* The root mean square of the second differences along rows, which any coarse step raises. */
static double roughness(probe p, int zoom, int64_t x, int64_t y) {
    enum { SIZE = 128 };
    const readings tile = probe_tile(p, zoom, x, y, SIZE);
    for (int i = 0; i < SIZE * SIZE; i++)
        tile.at[i] = i % SIZE < SIZE - 2 ? tile.at[i] - 2 * tile.at[i + 1] + tile.at[i + 2] : 0;
    return readings_summary(tile).deviation;
}

Test(seams, far_tiles_are_as_smooth_and_varied_as_the_first) {
    static const struct {
        int zoom;
        int64_t x, y;
    } places[] = {{0, (1LL << 48) - 1, -(1LL << 48)}, {30, (1 << 30) - 1, 0}, {30, 1LL << 48, -1}};
    for (EACH_VARIANT(v)) {
        for (size_t n = 0; !strstr(v->params, "angle") && n < 2 * COUNT_OF(places); n++) {
            const probe p = probe_of(v->noise, 2, "%s&warp=%d", v->params, v->continuous && n % 2);
            const probe near = probe_with(p, "frequency=12");
            const int zoom = places[n / 2].zoom;
            const probe far = probe_with(p, "frequency=%.0f", ldexp(12, zoom));
            const double rough =
                roughness(far, zoom, places[n / 2].x, places[n / 2].y) / roughness(near, 0, 0, 0);
            const double varied =
                readings_summary(probe_tile(far, zoom, places[n / 2].x, places[n / 2].y, 32))
                    .deviation /
                readings_summary(probe_tile(near, 0, 0, 0, 32)).deviation;
            cr_expect(fabs(log(rough)) < 0.4 && fabs(log(varied)) < 0.4,
                      PROBE_FORMAT ": %g as rough, %g as varied", PROBE_WORDS(far), rough, varied);
        }
    }
}

Test(seams, neighbours_share_their_edge_and_borders_overlap) {
    enum { SIZE = 10, SIDE = SIZE + 2 };
    const probe p = probe_of("simplex", 3, "octaves=4&lacunarity=1.9&align=edge&border=1");
    const readings west = probe_tile(p, 0, (1LL << 48) - 1, -(1LL << 48), SIZE);
    const readings east = probe_tile(p, 0, 1LL << 48, -(1LL << 48), SIZE);
    for (int row = 0; row < SIDE; row++)
        cr_assert_arr_eq(west.at + row * SIDE + SIDE - 3, east.at + row * SIDE, 3 * sizeof(float));
    free(west.at);
    free(east.at);
}

static const char *const mixtures[] = {
    "octaves=3&lacunarity=1.9",
    "octaves=3&fractal=billow&warp=0.8",
    "octaves=2&fractal=ridged&frequency=1&weighted=0.5",
    "octaves=2&fractal=pingpong&frequency=7&warp=0.3&warp_frequency=3&warp_octaves=2",
    "octaves=2&fractal=eroded&lacunarity=2.7",
};

/* Damping by slope jumps wherever the slope does, and so does what has a step of its own. */
static bool stays_continuous(const noise_variant *v, const char *mixture) {
    return v->continuous && !(strstr(mixture, "eroded") &&
                              (text_same(v->noise, "cellular") || strstr(v->params, "linear")));
}

static void check_repeats(probe p, int64_t x, int64_t y) {
    cr_expect(readings_same(probe_tile(p, 2, -1, 1, 7), probe_tile(p, 2, -1 + 4 * x, 1 + 4 * y, 7)),
              PROBE_FORMAT " does not repeat", PROBE_WORDS(p));
}

static void check_wraps(probe p, bool continuous, int step_bits) {
    const probe x = probe_with(p, "wrap=x");
    const probe xy = probe_with(p, "wrap=xy");
    check_repeats(x, 1, 0);
    check_repeats(xy, -(1 << 30), 3);
    if (continuous) {
        check_smooth(x, 2, 0, POSITION_ONE, step_bits);
        check_smooth(xy, 2, 0, 0, step_bits);
        check_smooth(xy, 2, 1, -POSITION_ONE, step_bits);
    }
}

static void check_sphere(probe p, bool continuous, int step_bits) {
    p = probe_with(p, "wrap=sphere");
    check_repeats(p, 5, 0);
    if (continuous)
        check_smooth(p, 2, 0, 0, step_bits);
}

static void check_loop(probe p, bool continuous, int step_bits) {
    p = probe_with(p, "loop=1.75");
    cr_expect(readings_same(probe_tile(probe_with(p, "t=0.125"), 1, 0, 1, 7),
                            probe_tile(probe_with(p, "t=-6.875"), 1, 0, 1, 7)),
              PROBE_FORMAT " does not loop", PROBE_WORDS(p));
    if (continuous)
        check_smooth(p, 3, 2, POSITION_ONE * 7 / 4, step_bits);
}

Test(seams, every_type_wraps_and_loops_with_fractals_and_warps) {
    for (EACH_VARIANT(v)) {
        for (size_t m = 0; m < COUNT_OF(mixtures); m++) {
            const probe p = probe_of(v->noise, 4 + m, "%s&%s", v->params, mixtures[m]);
            const bool continuous = stays_continuous(v, mixtures[m]);
            check_wraps(p, continuous, 14);
            if (v->max_axes < 3)
                continue;
            check_sphere(p, continuous, 14);
            check_loop(p, continuous, 14);
            check_wraps(probe_with(p, "t=0.3"), continuous, 14);
        }
    }
}

Test(seams, what_wraps_along_x_alone_does_not_repeat_along_y) {
    const probe p = probe_of("perlin", 1, "wrap=x");
    cr_assert_gt(readings_gap(probe_tile(p, 0, 0, 0, 16), probe_tile(p, 0, 0, 1, 16)), 0.3);
    const probe loop = probe_of("perlin", 1, "loop=2");
    cr_assert_gt(readings_gap(probe_tile(loop, 0, 0, 0, 16),
                              probe_tile(probe_with(loop, "t=1"), 0, 0, 0, 16)),
                 0.3);
}

Test(seams, every_world_wraps_and_loops) {
    static const char *const times[] = {"", "&t=0.6", "&loop=3&t=1"};
    for (int w = 0; w < world_built_in_count(); w++) {
        const world *source = world_built_in(world_built_in_name(w));
        if (strstr(source->text, "\"drainage\"")) /* tests/unit/drainage has these */
            continue;
        for (int layer = 0; layer < source->layer_count; layer++) {
            const char *name = source->layers[layer].name;
            const bool continuous = !text_same(name, "biome");
            const probe p = probe_of(source->name, 6, "layer=%s&zoom=4", name);
            for (size_t t = 0; t < (layer ? 1 : COUNT_OF(times)); t++) {
                check_wraps(probe_with(p, "%s", times[t]), continuous, 18);
                check_sphere(probe_with(p, "%s", times[t]), continuous, 18);
            }
            check_loop(p, continuous, 18);
            check_loop(probe_with(p, "wrap=%s", layer % 2 ? "xy" : "sphere"), continuous, 18);
        }
    }
}

Test(seams, a_sphere_is_as_smooth_as_a_plane_at_zoom_20) {
    static const char *const types[] = {"perlin", "simplex", "supersimplex", "value-cubic"};
    for (size_t n = 0; n < COUNT_OF(types); n++) {
        const probe p = probe_of(types[n], 7, "frequency=%d&warp=0.2", 12 << 20);
        const double ratio = roughness(probe_with(p, "wrap=sphere"), 20, 345678, 1 << 19) /
                             roughness(probe_with(p, "t=0.1"), 20, 345678, 1 << 19);
        cr_expect(ratio > 0.6 && ratio < 1.6, "%s: %g", types[n], ratio);
    }
}

/* Mercator keeps angles, and magnifies the ground by cosh(2 pi (y - 1/2)). */
Test(seams, a_sphere_has_features_of_one_size_and_shape_up_to_the_poles) {
    enum { COUNT = 2000 };
    const probe p = probe_of("simplex", 8, "frequency=4000&wrap=sphere&field=gradient");
    double usual = 0;
    for (int n = 0; n < 5; n++) {
        const double y = 0.5 - n * 0.125;
        double *points = dice_numbers(n, COUNT * 2, 0, 1);
        for (int i = 0; i < COUNT; i++)
            points[2 * i + 1] = y + points[2 * i + 1] / 200;
        const readings slopes = probe_points(p, points, 2, COUNT);
        for (int a = 0; a < 2; a++) {
            double squares = 0;
            for (int i = 0; i < COUNT; i++)
                squares +=
                    pow(slopes.at[2 * i + a] * cosh(2 * M_PI * (points[2 * i + 1] - 0.5)), 2);
            usual = usual ? usual : squares;
            cr_expect_float_eq(sqrt(squares / usual), 1, 0.12, "y = %g, axis %d", y, a);
        }
        free(points);
        free(slopes.at);
    }
}

Test(seams, one_dimension_ignores_y_and_keeps_its_range) {
    for (EACH_VARIANT(v)) {
        const probe p = probe_with(variant_probe(v, 1, 9), "octaves=2&warp=0.5");
        cr_expect(readings_same(probe_tile(p, 0, 2, 0, 9), probe_tile(p, 0, 2, -12345, 9)),
                  PROBE_FORMAT, PROBE_WORDS(p));
    }
    const summary line =
        readings_summary(probe_tile(probe_of("perlin", 9, "dims=1&frequency=301.7"), 0, 0, 0, 400));
    cr_assert_gt(line.greatest - line.least, 1.4);
}
