/* The kernels and fractals against the reference, near the origin and far from it. */
#include "unit/field/probe.h"
#include "unit/noise/reference.h"

enum { COUNT = 96 };
#define TOLERANCE 5e-6 /* a place in a cell has 24 bits, and no slope is over 20 */

/* Near the origin, where a cell index passes 2^31 or 2^32 at a frequency of 5.3, and at the far
 * end. */
static void fill_points(position *points, int axes) {
    static const double centres[] = {
        0, 0x1p31 / 5.3, -0x1p31 / 5.3, 0x1p32 / 5.3, -0x1p32 / 5.3, 0x1p48, -0x1p48, 1e9};
    uint64_t dice = 7;
    for (int i = 0; i < COUNT * axes; i++) {
        points[i] = position_from_double(i < COUNT ? 0 : DICE_PICK(&dice, centres));
        points[i] += (position)dice_roll(&dice) * 2 - POSITION_ONE;
    }
}

static const char *keyword(field_param row, int index) {
    return field_params[row].keywords[index];
}

static probe probe_for(const reference *noise) {
    return probe_of(noise_types[noise->type].name, noise->seed,
                    "frequency=%g&wrap=%s&fade=%s&gradients=%s&spin=%g&metric=%s&cell=%s&jitter=%g",
                    noise->frequency, noise->wraps ? "xy" : "none",
                    keyword(FIELD_FADE, noise->fade), keyword(FIELD_GRADIENTS, noise->gradients),
                    noise->spin_degrees, keyword(FIELD_METRIC, noise->metric),
                    keyword(FIELD_CELL, noise->cell), noise->jitter);
}

static void check(reference noise, int count) {
    position points[COUNT * NOISE_MAX_AXES];
    fill_points(points, noise.axes);
    noise.jitter = noise.jitter ? noise.jitter : 1;
    for (int wraps = 0; wraps < 2; wraps++) {
        noise.wraps = wraps;
        noise.frequency = wraps ? 3 : 5.3;
        noise.seed = 0xfedcba9876543210U + (uint64_t)(noise.axes * 2 + wraps);
        const probe p = probe_for(&noise);
        const position *last = points + (COUNT - count) * noise.axes;
        const readings got = probe_positions(p, last, noise.axes, (size_t)count);
        for (int i = 0; i < count; i++) {
            const double wanted = reference_octave(&noise, last + i * noise.axes);
            cr_assert_float_eq(got.at[i], wanted, TOLERANCE, PROBE_FORMAT " in %dD: %.8f, not %.8f",
                               PROBE_WORDS(p), noise.axes, got.at[i], wanted);
        }
        free(got.at);
    }
}

Test(definitions, perlin_and_value_with_each_fade_and_set_of_gradients) {
    for (int axes = 2; axes <= 4; axes++) {
        for (fade_curve fade = FADE_QUINTIC; fade <= FADE_LINEAR; fade++) {
            check((reference){TYPE_VALUE, axes, .fade = fade}, COUNT);
            for (gradient_set set = 0; set <= (axes > 2 ? GRADIENTS_DIAGONAL : GRADIENTS_EIGHT);
                 set++)
                check((reference){TYPE_PERLIN, axes, .fade = fade, .gradients = set}, COUNT);
        }
    }
}

Test(definitions, simplex_supersimplex_cubic_and_white) {
    static const noise_type types[] = {TYPE_SIMPLEX, TYPE_SUPERSIMPLEX, TYPE_VALUE_CUBIC,
                                       TYPE_WHITE};
    for (int n = 0; n < 4 * 3; n++)
        check((reference){.type = types[n / 3], .axes = 2 + n % 3}, COUNT);
}

Test(definitions, spin_turns_every_gradient) {
    for (noise_type type = TYPE_PERLIN; type <= TYPE_SUPERSIMPLEX; type++)
        check((reference){type, 2, .spin_degrees = -1234.5}, COUNT);
}

Test(definitions, cellular_finds_what_an_unbounded_search_finds) {
    for (int axes = 2; axes <= 4; axes++)
        for (cell_metric metric = 0; metric <= METRIC_HYBRID; metric++)
            for (cell_output cell = 0; cell <= CELL_VALUE; cell++)
                check((reference){TYPE_CELLULAR, axes, .metric = metric, .cell = cell,
                                  .jitter = cell == CELL_SUM ? 0.3 : 1},
                      axes == 4 ? COUNT / 8 : COUNT);
}

static double shaped(fractal_kind kind, double v) {
    const double by_kind[] = {v, 2 * fabs(v) - 1, 1 - 2 * fabs(v), 1 - 4 * fabs(fabs(v) - 0.5), v};
    return by_kind[kind];
}

/* Four octaves at a lacunarity of 1.9 and a gain of 0.6. */
static double fractal_at(reference noise, fractal_kind kind, double weighted, const position *at) {
    const position step = POSITION_ONE >> 24;
    double amplitude = 1 / (1 + 0.6 + 0.36 + 0.216);
    double slope[2] = {0};
    double sum = 0;
    for (int k = 0; k < 4; k++) {
        noise.octave = k;
        double value = shaped(kind, reference_octave(&noise, at));
        for (int a = 0; kind == FRACTAL_ERODED && a < 2; a++) {
            const position ahead[2] = {at[0] + (a ? 0 : step), at[1] + (a ? step : 0)};
            slope[a] += (reference_octave(&noise, ahead) - value) * 0x1p24 / noise.frequency / 2;
        }
        value /= 1 + slope[0] * slope[0] + slope[1] * slope[1];
        sum += amplitude * value;
        amplitude *= 0.6 * (1 - weighted * (1 - value) / 2);
        noise.frequency *= 1.9;
    }
    return sum;
}

Test(definitions, each_fractal_shapes_and_weighs_its_octaves) {
    static const noise_type types[] = {TYPE_PERLIN, TYPE_SIMPLEX, TYPE_VALUE_CUBIC, TYPE_CELLULAR};
    position points[COUNT * 2];
    fill_points(points, 2);
    for (int n = 0; n < 4 * 5 * 2; n++) {
        const reference noise = {types[n / 10], 2, .seed = 9, .frequency = 5.3, .jitter = 1};
        const fractal_kind kind = (fractal_kind)(n / 2 % 5);
        const double weighted = n % 2 * 0.7;
        const probe p = probe_with(probe_for(&noise),
                                   "octaves=4&lacunarity=1.9&gain=0.6&fractal=%s&weighted=%g",
                                   keyword(FIELD_FRACTAL, kind), weighted);
        const readings got = probe_positions(p, points, 2, COUNT);
        for (int i = 0; i < COUNT; i++)
            cr_assert_float_eq(got.at[i], fractal_at(noise, kind, weighted, points + 2 * i), 2e-5,
                               PROBE_FORMAT, PROBE_WORDS(p));
        free(got.at);
    }
}

Test(definitions, warp_moves_a_point_by_perlin_noise_in_cells) {
    position points[COUNT * 2];
    fill_points(points, 2);
    const readings got = probe_positions(
        probe_of("value", 3, "frequency=5&warp=1.5&warp_frequency=2"), points, 2, COUNT);
    for (int i = 0; i < COUNT; i++) {
        position moved[2];
        for (int a = 0; a < 2; a++) {
            const reference warp = {TYPE_PERLIN, 2, seed_derive(3, SALT_WARP + a), .frequency = 2};
            moved[a] = points[2 * i + a] +
                       position_from_double(reference_octave(&warp, points + 2 * i) * 1.5 / 5);
        }
        const reference noise = {TYPE_VALUE, 2, 3, .frequency = 5};
        cr_assert_float_eq(got.at[i], reference_octave(&noise, moved), 2 * TOLERANCE);
    }
    free(got.at);
}

Test(definitions, auto_takes_the_octaves_with_two_samples_to_a_cell_at_fixed_amplitudes) {
    for (int zoom = 0; zoom <= 20; zoom += 5) {
        const readings got = probe_tile(probe_of("perlin", 4, "octaves=auto"), zoom, 0, 0, 32);
        const position first = POSITION_ONE >> (zoom + 6);
        double sum = 0;
        for (int k = 0; k < 3 + zoom; k++) {
            const reference noise = {TYPE_PERLIN, 2, 4, k, .frequency = 4 << k};
            sum += ldexp(reference_octave(&noise, (const position[]){first, first}), -1 - k);
        }
        cr_assert_float_eq(got.at[0], sum, 3e-7, "zoom %d: %.9f, not %.9f", zoom, got.at[0], sum);
        free(got.at);
    }
}

Test(definitions, sine_is_a_plane_wave) {
    double *points = dice_numbers(1, COUNT * 2, -50, 50);
    for (int degrees = 0; degrees < 360; degrees += 50) {
        const readings got =
            probe_points(probe_of("sine", 1, "frequency=2.7&angle=%d", degrees), points, 2, COUNT);
        const double angle = degrees * M_PI / 180;
        for (int i = 0; i < COUNT; i++) {
            const double along = points[2 * i] * cos(angle) + points[2 * i + 1] * sin(angle);
            cr_assert_float_eq(got.at[i], sin(2 * M_PI * 2.7 * along), 2e-6);
        }
        free(got.at);
    }
    free(points);
    cr_assert_float_eq(probe_at(probe_of("sine", 1, "frequency=1"), 0x1p48 + 0.125, 0), M_SQRT1_2,
                       1e-6);
}

Test(definitions, classic_gives_the_value_of_perlins_own_program) {
    cr_assert_float_eq(probe_at(probe_of("classic", 0, "frequency=1&t=7"), 3.14, 42),
                       0.13691995878400012, 2e-7);
}

Test(definitions, classic_is_improved_noise_with_period_256_for_any_seed) {
    static const uint64_t seeds[] = {0, 1, 5489, UINT64_MAX};
    double *points = dice_numbers(2, COUNT * 3, -700, 700);
    for (int n = 0; n < 4 * 2; n++) {
        const int axes = 2 + n % 2;
        basis table = {.kind = BASIS_CLASSIC};
        gradients_permute(&table, seeds[n / 2]);
        const readings got =
            probe_points(probe_of("classic", seeds[n / 2], "frequency=1"), points, axes, COUNT);
        for (int i = 0; i < COUNT; i++) {
            const double *at = points + i * axes;
            const double wanted =
                reference_classic(table.permutation, at[0], at[1], axes > 2 ? at[2] : 0);
            cr_assert_float_eq(got.at[i], fmax(-1, fmin(wanted, 1)), TOLERANCE);
        }
        free(got.at);
    }
    free(points);
}
