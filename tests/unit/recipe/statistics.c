/* What makes noise good, for each type and dimension: range, mean, independence, continuity and
 * lack of direction. Bounds on chance are about five standard errors. */
#include <complex.h>

#include "unit/field/probe.h"

/* Calls check for each variant in each of its dimensions. */
static void each_variant(void (*check)(const noise_variant *, int axes)) {
    for (const noise_variant *v = noise_variants; v < noise_variants + VARIANT_COUNT; v++)
        for (int axes = 1; axes <= v->max_axes; axes++)
            if (axes > 1 || !strstr(v->params, "angle")) /* those waves run along y */
                check(v, axes);
}

/* Points so far apart that their values are independent. */
static readings scatter(probe p, int axes, size_t count) {
    double *points = dice_numbers(11, count * (size_t)axes, -500, 500);
    const readings out = probe_points(p, points, axes, count);
    free(points);
    return out;
}

static size_t count_at_ends(readings values) {
    size_t count = 0;
    for (size_t i = 0; i < values.count; i++)
        count += fabsf(values.at[i]) >= 1;
    return count;
}

static void check_span(probe p, int axes, size_t count) {
    const readings values = scatter(p, axes, count);
    const size_t clamped = count_at_ends(values);
    const summary all = readings_summary(values);
    const double share = axes < 4 ? 0.6 : 0.5; /* in 4D the extremes are rarer */
    cr_expect(all.least >= -1 && all.greatest <= 1 && all.greatest - all.least >= 2 * share,
              PROBE_FORMAT " spans %g to %g", PROBE_WORDS(p), all.least, all.greatest);
    cr_expect_leq(clamped, 2 + count / 2000, PROBE_FORMAT " has %zu of %zu values at an end",
                  PROBE_WORDS(p), clamped, count);
}

static void check_range(const noise_variant *v, int axes) {
    if (!text_same(v->noise, "cellular") && axes > 1)
        check_span(variant_probe(v, axes, 1), axes, 20000);
}

Test(statistics, one_octave_spans_most_of_the_range_with_no_plateau) {
    each_variant(check_range);
}

Test(statistics, so_does_every_metric_and_output_of_cellular_noise) {
    static const char *const metrics[] = {"euclidean", "euclidean2", "manhattan", "chebyshev",
                                          "hybrid"};
    static const char *const cells[] = {"f1",      "f2",    "difference", "sum",
                                        "product", "ratio", "value"};
    for (int axes = 2; axes <= 3; axes++)
        for (size_t m = 0; m < COUNT_OF(metrics); m++)
            for (size_t c = 0; c < COUNT_OF(cells); c++)
                check_span(probe_of("cellular", 1, "metric=%s&cell=%s", metrics[m], cells[c]), axes,
                           8000);
}

/* The last step holds values to ±1. A world reads the same noise before that step, at half size. */
Test(statistics, fractals_stay_in_range_without_being_held_to_it) {
    static const char *const types[] = {"perlin",      "simplex",  "supersimplex", "value",
                                        "value-cubic", "cellular", "white",        "sine"};
    static const char *const fractals[] = {"fbm", "billow", "ridged", "pingpong", "eroded"};
    for (size_t n = 0; n < COUNT_OF(types) * COUNT_OF(fractals); n++) {
        char nodes[200];
        snprintf(nodes, sizeof nodes,
                 "{'version': 1, 'knobs': {'n': 1}, 'nodes': {'height': {'type': '%s', 'fractal': "
                 "'%s', 'gain': 1, 'octaves': 'n', 'amplitude': 0.5}}}",
                 types[n / 5], fractals[n % 5]);
        for (uint64_t seed = 0; seed < 100; seed++) {
            const probe p = probe_of(nodes, seed, "n=%d", seed % 2 ? 1 : 3);
            const summary all = readings_summary(scatter(p, 1 + (int)(seed / 2 % 4), 32));
            cr_assert(all.least >= -0.500001 && all.greatest <= 0.500001, PROBE_FORMAT ": %g to %g",
                      PROBE_WORDS(p), all.least * 2, all.greatest * 2);
        }
    }
}

static void check_mean(const noise_variant *v, int axes) {
    enum { COUNT = 10000 };
    if (text_same(v->noise, "cellular") && v->continuous)
        return; /* distances are not centred */
    const probe p = variant_probe(v, axes, 2);
    const summary all = readings_summary(scatter(p, axes, COUNT));
    cr_expect(fabs(all.mean) < all.deviation * 5 / sqrt(COUNT) && all.deviation > 0.14,
              PROBE_FORMAT " has mean %g and deviation %g", PROBE_WORDS(p), all.mean,
              all.deviation);
}

Test(statistics, the_mean_is_zero) {
    each_variant(check_mean);
}

enum { SIDE = 40 };

/* Samples are 3.1 cells apart, so that they share no lattice point. One row will do in 1D. */
static readings sparse(probe p, int axes, int64_t x, int64_t y) {
    if (axes > 1)
        return probe_tile(probe_with(p, "frequency=%g", SIDE * 3.1), 0, x, y, SIDE);
    return scatter(p, 1, SIDE * SIDE);
}

/* Distances to points keep a trace of the grid that the points stray from. */
static double chance(const noise_variant *v) {
    return 5.0 / SIDE + (text_same(v->noise, "cellular") && v->continuous ? 0.4 : 0);
}

static void check_seeds(const noise_variant *v, int axes) {
    static const uint64_t steps[] = {1, 256, 1 << 16, 1ULL << 32, 1ULL << 63};
    if (text_same(v->noise, "sine") || (axes == 4 && *v->params) || (!v->hashed && axes == 1))
        return;
    for (size_t s = 0; s < COUNT_OF(steps); s++) {
        if (text_same(v->noise, "noisejs") && steps[s] < 1 << 16)
            continue; /* these are the package's own */
        const probe p = variant_probe(v, axes, 42 + steps[s]);
        const double r = readings_correlation(sparse(variant_probe(v, axes, 42), axes, 0, 0),
                                              sparse(p, axes, 0, 0));
        cr_expect_lt(fabs(r), chance(v), PROBE_FORMAT " follows seed 42 by %g", PROBE_WORDS(p), r);
    }
}

Test(statistics, seeds_give_unrelated_fields) {
    each_variant(check_seeds);
}

/* A shifted copy would hold the same lattice values. Those of white noise have 24 bits or more. */
Test(statistics, seeds_do_not_give_shifted_copies) {
    static const uint64_t steps[] = {1, 256, 1 << 16, 1ULL << 32, 1ULL << 63};
    const readings base = probe_tile(probe_of("white", 42, "frequency=16"), 0, 0, 0, 16);
    for (size_t s = 0; s < COUNT_OF(steps); s++) {
        const readings other =
            probe_tile(probe_of("white", 42 + steps[s], "frequency=16&border=32"), 0, 0, 0, 16);
        int shared = 0;
        for (size_t i = 0; i < base.count; i++)
            for (size_t j = 0; j < other.count; j++)
                shared += base.at[i] == other.at[j];
        cr_expect_lt(shared, 4);
        free(other.at);
    }
    free(base.at);
}

/* At a lacunarity of 1 two octaves are a and b, and their mean is (a + b) / 2. */
static void check_octaves(const noise_variant *v, int axes) {
    if (!v->hashed)
        return;
    const probe p = variant_probe(v, axes, 3);
    const readings first = sparse(p, axes, 0, 0);
    const readings second = sparse(probe_with(p, "octaves=2&lacunarity=1&gain=1"), axes, 0, 0);
    for (size_t i = 0; i < first.count; i++)
        second.at[i] = 2 * second.at[i] - first.at[i];
    const double r = readings_correlation(first, second);
    cr_expect_lt(fabs(r), chance(v), PROBE_FORMAT ": octaves agree by %g", PROBE_WORDS(p), r);
}

Test(statistics, octaves_are_unrelated) {
    each_variant(check_octaves);
}

static void check_repeats(const noise_variant *v, int axes) {
    static const double shifts[] = {256, 289, 0x1p16, 0x1p32};
    enum { COUNT = 600 };
    if (!v->hashed || *v->params)
        return;
    const probe p = probe_with(variant_probe(v, axes, 4), "frequency=1");
    double *points = dice_numbers(5, COUNT * 4, -2000, 2000);
    for (int n = 0; n < 4 * axes; n++) {
        double moved[COUNT * 4];
        for (int i = 0; i < COUNT * axes; i++)
            moved[i] = points[i] + (i % axes == n / 4 ? shifts[n % 4] : 0);
        const double r = readings_correlation(probe_points(p, points, axes, COUNT),
                                              probe_points(p, moved, axes, COUNT));
        cr_expect_lt(fabs(r), 5 / sqrt(COUNT) + chance(v) - 5.0 / SIDE,
                     PROBE_FORMAT " repeats by %g after %g cells of axis %d", PROBE_WORDS(p), r,
                     shifts[n % 4], n / 4);
    }
    free(points);
}

Test(statistics, patterns_do_not_repeat_along_any_axis) {
    each_variant(check_repeats);
}

/* The largest difference between neighbours on a slanting line through the origin. */
static double largest_step(probe p, int axes, int count) {
    static const double direction[] = {7.3, -5.9, 6.7, 4.1};
    double *points = malloc((size_t)(count * axes) * sizeof *points);
    for (int i = 0; i < count * axes; i++) {
        const int index = i / axes;
        points[i] = direction[i % axes] * ((double)index / count - 0.5);
    }
    const readings line = probe_points(probe_with(p, "frequency=1"), points, axes, (size_t)count);
    double largest = 0;
    for (int i = 1; i < count; i++)
        largest = fmax(largest, fabsf(line.at[i] - line.at[i - 1]));
    free(points);
    free(line.at);
    return largest;
}

static void check_continuity(const noise_variant *v, int axes) {
    if (!v->continuous)
        return;
    const probe p = variant_probe(v, axes, 5);
    const double ratio = largest_step(p, axes, 10000) / largest_step(p, axes, 1000);
    cr_expect(ratio > 0.09 && ratio < 0.125, PROBE_FORMAT ": %g", PROBE_WORDS(p), ratio);
}

Test(statistics, a_tenth_of_the_step_gives_a_tenth_of_the_largest_difference) {
    each_variant(check_continuity);
}

/* Over many seeds, the deviation of the value at one point. */
static double deviation_at(probe p, double x, double y) {
    enum { SEEDS = 400 };
    const readings values = {malloc(SEEDS * sizeof(float)), SEEDS};
    for (p.seed = 0; p.seed < SEEDS; p.seed++)
        values.at[p.seed] = probe_at(p, x, y);
    return readings_summary(values).deviation;
}

static void check_whole_numbers(const noise_variant *v, int axes) {
    if (!v->hashed || *v->params)
        return;
    static const char *const settings[] = {"dims=1", "", "t=0", "t=0&w=0"};
    for (int octaves = 1; octaves <= 5; octaves += 4) {
        const probe p =
            probe_of(v->noise, 6, "frequency=1&gain=1&octaves=%d&%s", octaves, settings[axes - 1]);
        const double usual = deviation_at(p, 123.456, -78.91);
        const double ratio = deviation_at(p, octaves > 1 ? 0 : 3, octaves > 1 ? 0 : 7) / usual;
        cr_expect(ratio > 0.78 && ratio < 1.28, PROBE_FORMAT ": %g", PROBE_WORDS(p), ratio);
    }
}

Test(statistics, the_origin_and_whole_numbers_vary_like_anywhere_else) {
    each_variant(check_whole_numbers);
}

Test(statistics, one_cell_per_pixel_is_not_flat) {
    for (const noise_variant *v = noise_variants; v < noise_variants + VARIANT_COUNT; v++) {
        for (uint64_t seed = 0; v->hashed && seed < 10; seed++) {
            const probe p = probe_with(variant_probe(v, 2, seed), "frequency=16&align=edge");
            cr_expect_gt(readings_summary(probe_tile(p, 0, 0, 0, 17)).deviation, 0.03, PROBE_FORMAT,
                         PROBE_WORDS(p));
        }
    }
}

enum { SPECTRUM_SIDE = 64, SECTORS = 12 };

/* The Fourier transform of each row under a Hann window, stored as a column. */
static void transform_rows(const float complex *in, float complex *out) {
    enum { N = SPECTRUM_SIDE };
    float complex turns[N];
    for (int i = 0; i < N; i++)
        turns[i] = cexpf(-2 * (float)M_PI * I * (float)i / N);
    for (int row = 0; row < N; row++) {
        for (int k = 0; k < N; k++) {
            float complex sum = 0;
            for (int i = 0; i < N; i++)
                sum += in[row * N + i] * (1 - crealf(turns[i])) * turns[i * k % N];
            out[k * N + row] = sum;
        }
    }
}

/* The mean power in the strongest sector of directions, over that in the weakest. */
static double direction_bias(probe p) {
    enum { N = SPECTRUM_SIDE };
    static float complex plane[2][N * N];
    double power[SECTORS] = {0};
    int counts[SECTORS] = {0};
    for (p.seed = 0; p.seed < 40; p.seed++) {
        const readings tile = probe_tile(probe_with(p, "frequency=16"), 0, 0, 0, N);
        for (int i = 0; i < N * N; i++)
            plane[0][i] = tile.at[i];
        free(tile.at);
        transform_rows(plane[0], plane[1]);
        transform_rows(plane[1], plane[0]);
        for (int i = 0; i < N * N; i++) {
            const int u = (i + N / 2) % N - N / 2;
            const int v = (i / N + N / 2) % N - N / 2;
            const int sector = (int)((atan2(v, u) / M_PI + 1) * SECTORS + 0.5) % SECTORS;
            if (u * u + v * v >= 8 * 8 && u * u + v * v < 28 * 28) {
                power[sector] += crealf(plane[0][i] * conjf(plane[0][i]));
                counts[sector]++;
            }
        }
    }
    double least = INFINITY;
    double greatest = 0;
    for (int s = 0; s < SECTORS; s++) {
        least = fmin(least, power[s] / counts[s]);
        greatest = fmax(greatest, power[s] / counts[s]);
    }
    return greatest / least;
}

Test(statistics, the_spectrum_of_simplex_noise_has_no_preferred_direction) {
    static const char *const settings[] = {"", "t=0.3", "t=0.3&w=0.6"};
    for (size_t n = 0; n < 2 * COUNT_OF(settings); n++) {
        const probe p = probe_of(n % 2 ? "supersimplex" : "simplex", 0, "%s", settings[n / 2]);
        const double bias = direction_bias(p);
        cr_expect_lt(bias, 1.35, PROBE_FORMAT ": %g", PROBE_WORDS(p), bias);
    }
    cr_expect_gt(direction_bias(probe_of("perlin", 0, "dims=2")), 1.55, "the measure is blind");
}
