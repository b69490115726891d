/* Every kind of node against its formula. */
#include "world/nodes.h"
#include "field/spec.h"
#include "unit/field/probe.h"

enum { COUNT = 200 };

/* The node under test is "n". Its value is read at 1/16, to keep it within ±1. */
static readings read_node(const char *node, const char *params, const double *points, int axes) {
    char graph[900];
    snprintf(graph, sizeof graph,
             "'n': {'type': %s}, 'height': {'type': 'multiply', 'a': 'n', 'b': 0.0625},"
             "'x': {'type': 'gradient', 'x': 1}, 'y': {'type': 'gradient', 'y': 1},"
             "'plane': {'type': 'gradient', 'x': 1, 'y': 2, 't': -1.5, 'w': 0.5},"
             "'noise': {'type': 'perlin'}, 'two': {'type': 'constant', 'value': 2}",
             node);
    const readings out = probe_points(probe_of(graph, 5, "%s", params), points, axes, COUNT);
    for (int i = 0; i < COUNT; i++)
        out.at[i] *= 16;
    return out;
}

static double held(double v, double low, double high) {
    return fmin(fmax(v, low), high);
}

static double eased(double t) {
    t = held(t, 0, 1);
    return 3 * t * t - 2 * t * t * t;
}

static double bulge(double gap, double reach) {
    return pow(fmax(reach - fabs(gap), 0) / reach, 3) * reach / 6;
}

static double plane(double x, double y, double t, double w) {
    return x + 2 * y - 1.5 * t + 0.5 * w;
}

static double turned(double x, double y, double t, double w) {
    double at[3] = {x, y, t};
    static const struct {
        int from, to;
        double degrees;
    } turns[] = {{0, 1, 130}, {1, 2, 20}, {0, 2, -50}};
    for (int n = 0; n < 3; n++) {
        const double angle = turns[n].degrees * M_PI / 180;
        const double a = at[turns[n].from];
        at[turns[n].from] = a * cos(angle) - at[turns[n].to] * sin(angle);
        at[turns[n].to] = a * sin(angle) + at[turns[n].to] * cos(angle);
    }
    return plane(at[0], at[1], at[2], w);
}

#define XY "'a': 'x', 'b': 'y'"
#define FORMULAS(X)                                                                                \
    X("'constant', 'value': -2.5", -2.5)                                                           \
    X("'gradient', 'x': 'y', 't': 3, 'w': -1", x *y + 3 * t - w)                                   \
    X("'checkerboard', 'frequency': 3",                                                            \
      fmod(floor(3 * x) + floor(3 * y) + floor(3 * t) + floor(3 * w), 2) ? -1 : 1)                 \
    X("'distance', 'x': 1, 'w': -0.5", hypot(hypot(x - 1, y), hypot(t, w + 0.5)))                  \
    X("'distance', 'metric': 'euclidean2'", x *x + y * y + t * t + w * w)                          \
    X("'distance', 'metric': 'manhattan', 'y': 1", fabs(x) + fabs(y - 1) + fabs(t) + fabs(w))      \
    X("'distance', 'metric': 'chebyshev'", fmax(fmax(fabs(x), fabs(y)), fmax(fabs(t), fabs(w))))   \
    X("'distance', 'metric': 'hybrid'",                                                            \
      x *x + y * y + t * t + w * w + fabs(x) + fabs(y) + fabs(t) + fabs(w))                        \
    X("'latitude'", fabs(cos(M_PI *y)))                                                            \
    X("'slope', 'source': 'plane'", sqrt(5))                                                       \
    X("'quantile', 'source': 'x', 'share': 0.3, 'size': 4", 0.375)                                 \
    X("'quantile', 'source': 'plane', 'share': 1, 'size': 8", 3 * 15 / 16.0)                       \
    X("'fractal', 'source': 'x', 'octaves': 3, 'frequency': 0.5, 'lacunarity': 3",                 \
      (0.5 * x + 0.5 * 1.5 * x + 0.25 * 4.5 * x) / 1.75)                                           \
    X("'fractal', 'source': 'x', 'fractal': 'ridged'", 1 - 2 * fabs(x))                            \
    X("'add', " XY, x + y)                                                                         \
    X("'subtract', " XY, x - y)                                                                    \
    X("'multiply', " XY, x *y)                                                                     \
    X("'multiply-add', " XY ", 'c': 'two'", x *y + 2)                                              \
    X("'divide', " XY, held(x / y, -16, 16))                                                       \
    X("'divide', 'a': 'x', 'b': 0", 0)                                                             \
    X("'modulus', " XY, x - y * floor(x / y))                                                      \
    X("'modulus', 'a': 'x', 'b': 0", x)                                                            \
    X("'min', " XY, fmin(x, y))                                                                    \
    X("'max', " XY, fmax(x, y))                                                                    \
    X("'smooth-min', " XY ", 'smoothness': 0.8", fmin(x, y) - bulge(x - y, 0.8))                   \
    X("'smooth-max', " XY ", 'smoothness': 'two'", fmax(x, y) + bulge(x - y, 2))                   \
    X("'smooth-max', " XY ", 'smoothness': 0", fmax(x, y))                                         \
    X("'power', 'source': 'x'", x *x)                                                              \
    X("'power', 'source': 'x', 'exponent': 0", 1)                                                  \
    X("'power', 'source': 'x', 'exponent': 3", x *x *x)                                            \
    X("'power', 'source': 'x', 'exponent': -2", fmin(1 / (x * x), 16))                             \
    X("'power', 'source': 'x', 'exponent': 'y'", copysign(fmin(pow(fabs(x), y), 16), x))           \
    X("'fade', 'a': 1, 'b': 'y', 'control': 'x'", 1 + (y - 1) * held((x + 1) / 2, 0, 1))           \
    X("'fade', 'a': 0, 'b': 3, 'control': 'x', 'low': 1, 'high': 0, 'ease': 'smooth'",             \
      3 * eased(1 - x))                                                                            \
    X("'select', 'a': 3, 'b': 'y', 'control': 'x', 'threshold': 0.2", x < 0.2 ? 3 : y)             \
    X("'select', 'a': 0, 'b': 'y', 'control': 'x', 'falloff': 0.5", y *eased(x + 0.5))             \
    X("'select', 'a': 0, 'b': 1, 'control': 'x', 'falloff': 'y'",                                  \
      y > 0 ? eased(x / y / 2 + 0.5) : x >= 0)                                                     \
    X("'abs', 'source': 'x'", fabs(x))                                                             \
    X("'abs', 'source': 'x', 'smoothness': 0.6", fabs(x) + 2 * bulge(x, 0.6))                      \
    X("'sqrt', 'source': 'x'", copysign(sqrt(fabs(x)), x))                                         \
    X("'clamp', 'source': 'x'", held(x, -1, 1))                                                    \
    X("'clamp', 'source': 'x', 'min': 'y', 'max': 0.5", held(x, y, 0.5))                           \
    X("'remap', 'source': 'x'", (x + 1) / 2)                                                       \
    X("'remap', 'source': 'x', 'from_min': 0, 'to_min': 5, 'to_max': 'y', 'ease': 'clamp'",        \
      5 + (y - 5) * held(x, 0, 1))                                                                 \
    X("'remap', 'source': 'x', 'from_max': 0, 'ease': 'smooth'", eased(x + 1))                     \
    X("'curve', 'source': 'x', 'points': [[-1, 0], [0, 2], [0.5, -1]]",                            \
      2 * eased(x + 1) - 3 * eased(2 * x))                                                         \
    X("'terrace', 'source': 'x'", floor(4 * x) / 4)                                                \
    X("'terrace', 'source': 'x', 'steps': 1, 'smoothness': 0.5",                                   \
      floor(x) + eased(2 * (x - floor(x)) - 1))                                                    \
    X("'pingpong', 'source': 'x', 'strength': 3", asin(sin(3 * x * M_PI / 2)) * 2 / M_PI)          \
    X("'scale', 'source': 'plane', 'factor': 0.5, 'x': 3, 'w': 5", plane(3 * x, y, t, 5 * w) / 2)  \
    X("'offset', 'source': 'plane', 'x': 'y', 'y': -1, 't': 'x', 'w': 2",                          \
      plane(x + y, y - 1, t + x, w + 2))                                                           \
    X("'rotate', 'source': 'plane', 'angle': 130, 'pitch': 20, 'yaw': -50", turned(x, y, t, w))    \
    X("'scroll', 'source': 'plane', 'x': 0.5, 'y': -1", plane(x - 0.5 * t, y + t, t, w))           \
    X("'set-time', 'source': 'plane', 't': 'x'", plane(x, y, x, w))                                \
    X("'drop-time', 'source': 'plane'", plane(x, y, 0, 0))

#define NODE_TEXT(node, formula) node,
#define NODE_VALUE(node, formula) (formula),
/* NOLINTNEXTLINE(bugprone-suspicious-missing-comma): XY joins the text before it */
static const char *const formula_nodes[] = {FORMULAS(NODE_TEXT)};

static double formula_at(size_t n, double x, double y, double t, double w) {
    return (const double[]){FORMULAS(NODE_VALUE)}[n];
}

Test(nodes, each_gives_its_formula) {
    double *points = dice_numbers(1, COUNT * 4, -1.4, 1.4);
    for (size_t n = 0; n < COUNT_OF(formula_nodes); n++) {
        const readings got = read_node(formula_nodes[n], "", points, 4);
        for (int i = 0; i < COUNT; i++) {
            const double *at = points + 4 * i;
            const double wanted = formula_at(n, at[0], at[1], at[2], at[3]);
            cr_assert_float_eq(got.at[i], wanted, 2e-5 * (1 + fabs(wanted)), "%s: %g, not %g",
                               formula_nodes[n], got.at[i], wanted);
        }
        free(got.at);
    }
    free(points);
}

Test(nodes, no_kind_is_left_untested) {
    const char *const tested_below = "'erosion' 'warp' 'cellular-lookup' 'seed-offset' "
                                     "'drainage' 'drainage-output'"; /* in their own folder */
    for (int kind = TYPE_COUNT; kind < node_kind_count(); kind++) {
        char name[40];
        snprintf(name, sizeof name, "'%s'", node_kind_name(kind));
        bool found = strstr(tested_below, name);
        for (size_t n = 0; n < COUNT_OF(formula_nodes); n++)
            found |= strncmp(formula_nodes[n], name, strlen(name)) == 0;
        cr_expect(found, "%s has no test", name);
    }
}

static readings read_flat(const char *node, const char *params) {
    double *points = dice_numbers(2, COUNT * 2, -1.4, 1.4);
    const readings out = read_node(node, params, points, 2);
    free(points);
    return out;
}

Test(nodes, a_noise_node_is_the_noise_of_that_name) {
    double *points = dice_numbers(2, COUNT * 2, -1.4, 1.4);
    for (int kind = 0; kind < TYPE_COUNT; kind++) {
        char node[200];
        snprintf(node, sizeof node,
                 "'%s', 'octaves': 'two', 'fractal': 'billow', 'warp': 0.4, 'gain': 0.25",
                 node_kind_name(kind));
        const probe p =
            probe_of(node_kind_name(kind), 5, "octaves=2&fractal=billow&warp=0.4&gain=0.25");
        cr_expect(readings_same(read_flat(node, ""), probe_points(p, points, 2, COUNT)), "%s",
                  node);
    }
    free(points);
}

Test(nodes, an_input_that_varies_acts_as_its_value_there) {
    static const char *const inputs[] = {"gain", "weighted", "jitter", "warp", "amplitude"};
    for (size_t n = 0; n < COUNT_OF(inputs); n++) {
        char graph[200];
        const char *const form = "'height': {'type': 'cellular', 'octaves': 3, '%s': %s},"
                                 "'x': {'type': 'gradient', 'x': 1}";
        snprintf(graph, sizeof graph, form, inputs[n], "'x'");
        const float varying = probe_at(probe_of(graph, 1, "dims=2"), 0.375, 2.2);
        snprintf(graph, sizeof graph, form, inputs[n], "0.375");
        cr_expect_float_eq(varying, probe_at(probe_of(graph, 1, "dims=2"), 0.375, 2.2), 2e-6, "%s",
                           inputs[n]);
    }
}

Test(nodes, a_seed_gives_an_unrelated_pattern_however_it_is_given) {
    cr_assert(readings_same(read_flat("'seed-offset', 'source': 'noise', 'seed': 7", ""),
                            read_flat("'perlin', 'seed': 7", "")));
    cr_assert(readings_same(read_flat("'seed-offset', 'source': 'noise'", ""),
                            read_flat("'perlin'", "")));
    cr_assert_lt(
        fabs(readings_correlation(read_flat("'perlin', 'seed': 7", ""), read_flat("'perlin'", ""))),
        0.35);
}

Test(nodes, warp_moves_by_noise_of_at_most_its_amount_and_keeps_the_seed_of_its_source) {
    cr_assert_lt(readings_gap(read_flat("'warp', 'source': 'noise', 'amount': 0.125", ""),
                              read_flat("'perlin', 'warp': 0.5", "")),
                 1e-6);
    static const char *const noises[] = {"perlin", "simplex", "supersimplex", "value",
                                         "value-cubic"};
    for (size_t n = 0; n < 2 * COUNT_OF(noises); n++) {
        char node[200];
        snprintf(node, sizeof node,
                 "'warp', 'source': 'y', 'noise': '%s', 'octaves': 3, 'seed': 3, 'mode': '%s'",
                 noises[n / 2], n % 2 ? "progressive" : "independent");

        const double most = readings_gap(read_flat(node, ""), read_flat("'gradient', 'y': 1", ""));
        cr_expect(most > 0.03 && most <= 0.1, "%s moves by %g", node, most);
    }
    cr_assert_lt(readings_gap(read_flat("'warp', 'source': 'noise', 'amount': 1e-6, 'seed': 3", ""),
                              read_flat("'perlin'", "")),
                 1e-4);
}

/* Looking up x and y gives the nearest point, which is at f1 and has the value of the same cell. */
Test(nodes, cellular_lookup_reads_its_source_at_the_nearest_point) {
    static const char *const metrics[] = {"euclidean", "manhattan"};
    double *points = dice_numbers(2, COUNT * 2, -1.4, 1.4);
    for (int m = 0; m < 2; m++) {
        double nearest[COUNT * 2];
        for (int a = 0; a < 2; a++) {
            char node[200];
            snprintf(node, sizeof node,
                     "'cellular-lookup', 'source': '%c', 'frequency': 3, 'metric': '%s'", "xy"[a],
                     metrics[m]);
            const readings along = read_flat(node, "");
            for (int i = 0; i < COUNT; i++)
                nearest[2 * i + a] = along.at[i];
            free(along.at);
        }
        const probe cells = probe_of("cellular", 5, "frequency=3&metric=%s", metrics[m]);
        cr_assert_lt(readings_summary(probe_points(cells, nearest, 2, COUNT)).greatest, -0.999);
        const probe values = probe_with(cells, "cell=value");
        cr_assert(readings_same(probe_points(values, nearest, 2, COUNT),
                                probe_points(values, points, 2, COUNT)));
    }
    free(points);
}

Test(nodes, a_curve_passes_through_its_points_and_never_overshoots) {
    const probe p =
        probe_of("'x': {'type': 'gradient', 'x': 1}, 'height': {'type': 'curve', 'source': 'x',"
                 "'points': [[0, -0.9], [0.1, 0.5], [0.5, 0.55], [0.6, 0.55], [1, 0.9]]}",
                 0, "align=edge&border=10");
    const readings row = probe_tile(p, 0, 0, 0, 101);
    for (int i = 1; i < 121; i++)
        cr_assert_geq(row.at[i], row.at[i - 1] - 1e-6);
    static const double stops[][2] = {{0, -0.9},  {10, -0.9}, {20, 0.5},
                                      {60, 0.55}, {65, 0.55}, {120, 0.9}};
    for (size_t n = 0; n < COUNT_OF(stops); n++)
        cr_assert_float_eq(row.at[(int)stops[n][0]], stops[n][1], 1e-6);
    free(row.at);
}

Test(nodes, erosion_cuts_down_the_slope_within_its_depth_and_leaves_level_ground) {
    for (int a = 0; a < 2; a++) {
        char graph[300];
        snprintf(graph, sizeof graph,
                 "'ramp': {'type': 'gradient', '%c': 5}, 'height': {'type': 'subtract', 'a': "
                 "'cut', 'b': 'ramp'},"
                 "'cut': {'type': 'erosion', 'source': 'ramp', 'frequency': 16, 'depth': 0.02}",
                 "xy"[a]);
        const readings slopes = probe_tile(probe_of(graph, 1, "field=gradient"), 0, 0, 0, 50);
        double squares[2] = {0};
        for (size_t i = 0; i < slopes.count; i++)
            squares[i % 2] += slopes.at[i] * slopes.at[i];
        free(slopes.at);
        cr_assert_gt(squares[1 - a], 3 * squares[a], "gullies are steep across the slope");
        const summary cut = readings_summary(probe_tile(probe_of(graph, 1, "dims=2"), 0, 0, 0, 50));
        cr_assert(cut.least > -0.02 && cut.greatest < 0.02 && cut.deviation > 0.004);
    }
    const summary level = readings_summary(read_flat("'erosion', 'source': 0.5, 'octaves': 4", ""));
    cr_assert(level.least == 0.5 && level.greatest == 0.5);
}

Test(nodes, on_a_sphere_latitude_and_distance_are_those_of_the_globe) {
    double *points = dice_numbers(3, COUNT * 2, 0, 1);
    const readings latitudes = read_node("'latitude'", "wrap=sphere", points, 2);
    const readings chords = read_node("'distance', 'x': 0.25, 'y': 0.5", "wrap=sphere", points, 2);
    const readings copies = read_node("'distance', 'x': 0.25", "wrap=xy", points, 2);
    for (int i = 0; i < COUNT; i++) {
        const double x = points[2 * i];
        const double y = points[2 * i + 1];
        const double latitude = atan(sinh(M_PI * (1 - 2 * y)));
        cr_assert_float_eq(latitudes.at[i], fabs(sin(latitude)), 1e-6);
        const double arc = acos(cos(latitude) * cos(2 * M_PI * (x - 0.25)));
        cr_assert_float_eq(chords.at[i], sin(arc / 2) / M_PI, 1e-6);
        cr_assert_float_eq(copies.at[i], hypot(remainder(x - 0.25, 1), remainder(y, 1)), 1e-6);
    }
    free(latitudes.at);
    free(chords.at);
    free(copies.at);
    free(points);
}
