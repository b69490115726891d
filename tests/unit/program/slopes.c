/* Vector fields: gradients against central differences, and curl. */
#include "unit/field/probe.h"

enum { COUNT = 160 };

static double *some_points(int axes) {
    return dice_numbers(3, COUNT * (size_t)axes, 0.05, 0.95);
}

/* The central difference of every channel along an axis. */
static readings difference(probe p, const double *points, int axes, int axis, double step) {
    readings sides[2];
    for (int side = 0; side < 2; side++) {
        double moved[COUNT * 4] = {0};
        for (int i = 0; i < COUNT * axes; i++)
            moved[i] = points[i] + (i % axes != axis ? 0 : side ? step : -step);
        sides[side] = probe_points(p, moved, axes, COUNT);
    }
    for (size_t i = 0; i < sides[0].count; i++)
        sides[0].at[i] = (float)((sides[1].at[i] - sides[0].at[i]) / (2 * step));
    free(sides[1].at);
    return sides[0];
}

/* A difference that spans a crease is wrong, so up to creases points in a hundred may disagree. */
static void check_gradient(probe p, int axes, int dims, double step, int creases) {
    double *points = some_points(axes);
    p = probe_with(p, "dims=%d", dims);
    const readings slopes = probe_points(probe_with(p, "field=gradient"), points, axes, COUNT);
    cr_assert_eq(slopes.count, COUNT * (size_t)dims);
    double size = 0;
    for (size_t i = 0; i < slopes.count; i++)
        size += fabsf(slopes.at[i]) / (double)slopes.count;
    for (int a = 0; a < dims; a++) {
        const readings wanted = difference(p, points, axes, a, step);
        int wrong = 0;
        for (int i = 0; i < COUNT; i++)
            wrong += !(fabsf(slopes.at[i * dims + a] - wanted.at[i]) <=
                       0.01 * (size + fabsf(wanted.at[i])));
        cr_expect_leq(wrong * 100, creases * COUNT, PROBE_FORMAT " in %dD: %d wrong along axis %d",
                      PROBE_WORDS(p), axes, wrong, a);
        free(wanted.at);
    }
    free(slopes.at);
    free(points);
}

static int creases_of(const noise_variant *v) {
    const bool flat_cells = text_same(v->noise, "cellular") || strstr(v->params, "linear");
    return flat_cells || !v->continuous ? 4 : 0;
}

Test(slopes, the_gradient_of_every_type_is_its_central_difference) {
    for (const noise_variant *v = noise_variants; v < noise_variants + VARIANT_COUNT; v++) {
        const probe p = probe_of(v->noise, 1, "%s&frequency=5&octaves=2", v->params);
        for (int axes = 1; axes <= v->max_axes; axes++)
            check_gradient(p, axes, axes < 3 ? axes : 3, 0x1p-13, creases_of(v));
    }
}

Test(slopes, so_it_is_through_fractals_warps_wraps_and_loops) {
    static const struct {
        const char *params;
        int axes, creases;
    } cases[] = {
        {"fractal=billow&weighted=0.5", 2, 5},
        {"fractal=ridged", 3, 5},
        {"fractal=pingpong", 2, 8},
        {"fractal=eroded", 2, 2},
        {"fractal=eroded&warp=0.4", 3, 2},
        {"warp=0.6&warp_octaves=2", 2, 0},
        {"warp=0.6&loop=0.6", 3, 0},
        {"wrap=xy&lacunarity=1.7", 2, 0},
        {"wrap=sphere", 2, 0},
        {"wrap=sphere&warp=0.5&loop=2", 3, 0},
        {"wrap=sphere&fractal=eroded", 2, 2},
    };
    static const char *const types[] = {"perlin", "simplex", "value-cubic", "sine", "cellular"};
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        for (size_t t = 0; t < COUNT_OF(types); t++) {
            const bool cells = text_same(types[t], "cellular");
            /* The second derivative of a spline jumps at each lattice line. */
            const int jumps = strstr(cases[n].params, "eroded") && (cells || t == 2) ? 10 : 0;
            check_gradient(probe_of(types[t], 2, "frequency=3&octaves=3&%s", cases[n].params),
                           cases[n].axes, cases[n].axes, 0x1p-13,
                           cases[n].creases + (cells ? 5 : 0) + jumps);
        }
    }
}

Test(slopes, so_it_is_through_every_kind_of_node) {
    static const char *const nodes[] = {
        "'subtract', 'a': 'a', 'b': 'b'",
        "'multiply-add', 'a': 'a', 'b': 'b', 'c': 'a'",
        "'divide', 'a': 'a', 'b': 'positive'",
        "'modulus', 'a': 'a', 'b': 'positive'",
        "'min', 'a': 'a', 'b': 'b'",
        "'smooth-max', 'a': 'a', 'b': 'b', 'smoothness': 'positive'",
        "'power', 'source': 'positive', 'exponent': 'b'",
        "'fade', 'a': 'a', 'b': 0.1, 'control': 'b', 'ease': 'smooth'",
        "'select', 'a': 'a', 'b': 0.1, 'control': 'b', 'falloff': 0.2",
        "'sqrt', 'source': 'positive'",
        "'clamp', 'source': 'a', 'min': 'b', 'max': 0.2",
        "'curve', 'source': 'a', 'points': [[-0.3, 0.5], [0, 0], [0.4, 0.9]]",
        "'terrace', 'source': 'a', 'smoothness': 0.7",
        "'pingpong', 'source': 'a', 'strength': 5",
        "'scale', 'source': 'a', 'factor': 0.7, 'y': 3, 't': 2",
        "'offset', 'source': 'a', 'x': 'b', 't': 'b'",
        "'rotate', 'source': 'a', 'angle': 130, 'pitch': 20, 'yaw': -50",
        "'warp', 'source': 'a', 'mode': 'progressive', 'octaves': 2",
        "'scroll', 'source': 'a', 'x': 0.5, 'y': -2",
        "'set-time', 'source': 'a', 't': 'b'",
        "'fractal', 'source': 'a', 'octaves': 2, 'gain': 'positive'",
        "'cellular', 'jitter': 'positive'",
        "'distance', 'x': 0.4, 'y': 0.5, 't': 0.5",
        "'gradient', 'x': 'a', 'y': 0.3",
        "'latitude'",
        "'slope', 'source': 'gentle'",
        "'erosion', 'source': 'a', 'octaves': 2, 'frequency': 6, 'rounding': 1",
    };
    for (size_t n = 0; n < 2 * COUNT_OF(nodes); n++) {
        char graph[500];
        snprintf(graph, sizeof graph,
                 "'height': {'type': %s}, 'a': {'type': 'perlin', 'amplitude': 0.5},"
                 "'b': {'type': 'simplex', 'amplitude': 0.3, 'frequency': 2},"
                 "'positive': {'type': 'add', 'a': 'b', 'b': 0.6},"
                 "'gentle': {'type': 'multiply', 'a': 'a', 'b': 0.1}",
                 nodes[n / 2]);
        check_gradient(probe_of(graph, 3, "wrap=%s", n % 2 ? "sphere" : "none"), 3, 3, 0x1p-13, 6);
    }
}

Test(slopes, so_it_is_for_the_built_in_worlds) {
    static const char *const names[] = {"terrain", "islands", "clouds", "marble",
                                        "wood",    "fire",    "caves"};
    for (size_t n = 0; n < 2 * COUNT_OF(names); n++)
        check_gradient(probe_of(names[n / 2], 4, "zoom=0&wrap=%s", n % 2 ? "sphere" : "none"), 2, 2,
                       n < 4 ? 0x1p-17 : 0x1p-14, 10); /* the first two have finer creases */
}

Test(slopes, curl_in_2d_is_the_gradient_turned) {
    const probe p = probe_of("simplex", 5, "octaves=3&t=0.2");
    const readings gradient = probe_tile(probe_with(p, "field=gradient"), 0, 0, 0, 9);
    const readings curl = probe_tile(probe_with(p, "field=curl"), 0, 0, 0, 9);
    cr_assert_eq(curl.count, 9 * 9 * 2);
    for (size_t i = 0; i < curl.count; i += 2)
        cr_assert(curl.at[i] == gradient.at[i + 1] && curl.at[i + 1] == -gradient.at[i]);
    cr_assert_gt(readings_summary(gradient).greatest, 4, "a gradient is not held to ±1");
    cr_assert_gt(readings_gap(curl, probe_tile(probe_of("simplex", 5, "octaves=3&t=0.3&field=curl"),
                                               0, 0, 0, 9)),
                 1);
}

/* The mean size of the divergence, over that of its terms. */
static double divergence(probe p, int dims) {
    double *points = some_points(3);
    double sums[COUNT] = {0};
    double terms = 0;
    for (int a = 0; a < dims; a++) {
        const readings change = difference(probe_with(p, "dims=%d", dims), points, 3, a, 0x1p-13);
        for (int i = 0; i < COUNT; i++) {
            sums[i] += change.at[i * dims + a];
            terms += fabsf(change.at[i * dims + a]);
        }
        free(change.at);
    }
    free(points);
    double total = 0;
    for (int i = 0; i < COUNT; i++)
        total += fabs(sums[i]);
    return total / terms;
}

Test(slopes, curl_has_no_divergence_and_vector_has) {
    static const char *const types[] = {"perlin", "simplex", "supersimplex", "value", "classic"};
    static const char *const settings[] = {"octaves=3", "octaves=2&warp=0.5&wrap=xy&loop=1"};
    for (size_t n = 0; n < COUNT_OF(types) * 4; n++) {
        const probe p = probe_of(types[n / 4], 6, "%s", settings[n / 2 % 2]);
        const int dims = 2 + (int)(n % 2);
        cr_expect_lt(divergence(probe_with(p, "field=curl"), dims), 0.002, PROBE_FORMAT " in %dD",
                     PROBE_WORDS(p), dims);
        cr_expect_gt(divergence(probe_with(p, "field=vector"), dims), 0.4);
    }
}

Test(slopes, the_components_of_vector_are_unrelated_and_the_first_is_the_value) {
    enum { SIZE = 50, AREA = SIZE * SIZE };
    const probe p = probe_of("perlin", 7, "dims=3&frequency=111");
    const readings vectors = probe_tile(probe_with(p, "field=vector"), 0, 0, 0, SIZE);
    for (int c = 0; c < 3; c++) {
        readings parts[3];
        for (int n = 0; n < 3; n++) {
            parts[n] = (readings){malloc(AREA * sizeof(float)), AREA};
            for (int i = 0; i < AREA; i++)
                parts[n].at[i] = vectors.at[i * 3 + (c + n % 2) % 3];
        }
        cr_assert_lt(fabs(readings_correlation(parts[0], parts[1])), 0.1);
        cr_assert_eq(readings_same(parts[2], probe_tile(p, 0, 0, 0, SIZE)), c == 0);
    }
    free(vectors.at);
}
