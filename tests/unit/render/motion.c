/* Walkers and particles move as documented. */
#include <math.h>
#include <string.h>

#include "unit/render/fetch.h"

static number_list walk(const char *query) {
    return fetch_numbers(spell("/v1/perlin/11/walk.json?%s", query), "points");
}

static double correlation(const number_list points) {
    double sums[5] = {0};
    const double count = (double)points.count / 2;
    for (size_t i = 0; i < points.count; i += 2) {
        const double x = points.at[i];
        const double y = points.at[i + 1];
        const double terms[] = {x, y, x * x, y * y, x * y};
        for (int k = 0; k < 5; k++)
            sums[k] += terms[k] / count;
    }
    return (sums[4] - sums[0] * sums[1]) /
           sqrt((sums[2] - sums[0] * sums[0]) * (sums[3] - sums[1] * sums[1]));
}

Test(render_walk, location_stays_in_the_area_with_independent_axes) {
    const number_list points = walk("steps=5000&rate=0.37&area=10,2");
    cr_assert_eq(points.count, 2 * 5001);
    double most[2] = {0};
    for (size_t i = 0; i < points.count; i++) {
        cr_assert(points.at[i] >= 0 && points.at[i] <= (i % 2 ? 2 : 10));
        most[i % 2] = fmax(most[i % 2], points.at[i]);
    }
    cr_expect(most[0] > 7.5 && most[1] > 1.5);
    cr_expect_lt(fabs(correlation(points)), 0.08);
}

Test(render_walk, direction_adds_the_noise_that_location_shows) {
    const number_list shown = walk("steps=1200&area=2,2");
    const number_list points = walk("steps=1200&mode=direction&speed=3");
    cr_expect(points.at[0] == 320 && points.at[1] == 180);
    for (size_t i = 2; i < points.count; i++)
        cr_assert_float_eq(points.at[i] - points.at[i - 2], 3 * (shown.at[i - 2] - 1), 1e-9);
}

Test(render_walk, step_turns_smoothly_with_a_varying_stride_of_at_most_speed) {
    const number_list points = walk("steps=3000&mode=step&speed=5");
    double shortest = 5;
    double longest = 0;
    for (size_t i = 4; i < points.count; i += 2) {
        const double *p = points.at + i;
        const double stride = hypot(p[0] - p[-2], p[1] - p[-1]);
        const double along = (p[0] - p[-2]) * (p[-2] - p[-4]) + (p[1] - p[-1]) * (p[-1] - p[-3]);
        cr_assert_gt(along / stride / hypot(p[-2] - p[-4], p[-1] - p[-3]), 0.97);
        shortest = fmin(shortest, stride);
        longest = fmax(longest, stride);
    }
    cr_expect(shortest < 2 && longest > 3 && longest <= 5);
}

Test(render_walk, every_noise_walks_in_every_format) {
    const cJSON *noise = NULL;
    cJSON_ArrayForEach(noise, member(fetch_json("/v1/catalog.json"), "noises")) {
        const char *path = spell("/v1/%s/3/walk", member(noise, "name")->valuestring);
        const number_list points = fetch_numbers(spell("%s.json?steps=300", path), "points");
        cr_expect(points.at[2] != points.at[460], "%s", path);
        cr_expect(strstr(fetch(spell("%s.svg?steps=9", path)).data, "</svg>"));
        cr_expect(strstr(fetch(spell("%s.csv?steps=1&precision=1", path)).data,
                         spell("x,y\n%.1f,%.1f\n", points.at[0], points.at[1])),
                  "%s", path);
    }
}

/* The variance of the particles in the bins of a grid over its mean: 1 when they lie at random. */
static double clumping(const char *field) {
    enum { COUNT = 1500, STEPS = 50, BINS = 12 };
    const number_list paths = fetch_numbers(
        spell("/v1/perlin/5/particles.json?wrap=xy&speed=0.08&count=%d&steps=%d&field=%s", COUNT,
              STEPS, field),
        "paths");
    cr_assert_eq(paths.count, COUNT * (STEPS + 1) * 2);
    int bins[BINS * BINS] = {0};
    for (int i = 0; i < COUNT; i++) {
        const double *end = paths.at + (i * (STEPS + 1) + STEPS) * 2;
        bins[(int)((end[0] - floor(end[0])) * BINS) * BINS +
             (int)((end[1] - floor(end[1])) * BINS)]++;
    }
    const double mean = (double)COUNT / (BINS * BINS);
    double variance = 0;
    for (int i = 0; i < BINS * BINS; i++)
        variance += (bins[i] - mean) * (bins[i] - mean) / (BINS * BINS);
    return variance / mean;
}

Test(render_particles, curl_keeps_them_spread_and_vector_gathers_them) {
    cr_expect_lt(clumping("curl"), 1.4);
    cr_expect_gt(clumping("vector"), 8);
}

Test(render_particles, with_curl_they_keep_to_a_contour_of_the_noise) {
    const cJSON *path = NULL;
    double farthest = 0;
    cJSON_ArrayForEach(path, member(fetch_json("/v1/perlin/5/particles.json?count=20"), "paths")) {
        const double *at = numbers_in(path).at;
        double levels[2];
        for (int end = 0; end < 2; end++)
            levels[end] = fetch_numbers(spell("/v1/perlin/5/sample?x=%.9g&y=%.9g", at[200 * end],
                                              at[200 * end + 1]),
                                        "value")
                              .at[0];
        cr_expect_float_eq(levels[0], levels[1], 1e-4);
        farthest = fmax(farthest, hypot(at[200] - at[0], at[201] - at[1]));
    }
    cr_expect_gt(farthest, 0.2);
}

Test(render_particles, more_particles_and_steps_leave_the_first_paths_alone) {
    const cJSON *few =
        member(fetch_json("/v1/simplex/5/particles.json?count=300&steps=3"), "paths");
    const cJSON *many =
        member(fetch_json("/v1/simplex/5/particles.json?count=600&steps=9"), "paths");
    for (int i = 0; i < 300; i += 23)
        cr_expect_arr_eq(numbers_in(cJSON_GetArrayItem(few, i)).at,
                         numbers_in(cJSON_GetArrayItem(many, i)).at, 8 * sizeof(double));
}

Test(render_particles, a_picture_of_curl_is_as_full_at_its_edges_as_in_its_middle) {
    enum { SIZE = 32 };
    static const char *const wraps[] = {"none", "x", "xy"};
    for (size_t w = 0; w < COUNT_OF(wraps); w++) {
        const decoded_png picture = fetch_image(spell(
            "/v1/perlin/5/particles.png?size=%d&steps=30&speed=0.05&ramp=0:000000,1:ffffff&wrap=%s",
            SIZE, wraps[w]));
        double sums[2] = {0};
        for (int i = 0; i < SIZE * SIZE; i++)
            sums[(i + 1) % SIZE < 2 || (i / SIZE + 1) % SIZE < 2] += picture.pixels[3 * i];
        const double ratio = sums[1] / (4 * SIZE - 4) / (sums[0] / ((SIZE - 2) * (SIZE - 2)));
        cr_expect(ratio > 0.85 && ratio < 1.15, "wrap=%s: %g", wraps[w], ratio);
    }
}
