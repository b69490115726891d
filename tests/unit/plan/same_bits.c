/* The one rule: a position has the same bits on every instruction set, in any tile and as a point.
 * Tiles run on the grid kernels and points on the scattered ones. */
#include <pthread.h>

#include "base/simd.h"
#include "field/field.h"
#include "unit/field/probe.h"

typedef struct {
    int zoom;
    int64_t x, y;
    int size, border, depth; /* a depth of 0 is no volume */
    bool edge;
} view;

/* start + halves / 2 spacings, rounded down. */
static position along(const view *v, position start, int halves) {
    const int steps = v->edge && v->size > 1 ? v->size - 1 : v->size;
    const position parts = (position)2 * steps << v->zoom;
    const position scaled = halves * POSITION_ONE;
    return start + scaled / parts - (scaled % parts < 0);
}

/* The samples of a view, read as points. A volume starts at t = 0.25. */
static readings read_as_points(probe p, const view *v) {
    const int side = v->size + 2 * v->border;
    const int axes = v->depth ? 3 : 2;
    const int count = side * side * (v->depth ? v->depth : 1);
    const position tile = POSITION_ONE >> v->zoom;
    position *points = malloc((size_t)count * 3 * sizeof *points);
    for (int i = 0; i < count; i++) {
        position *point = points + i * axes;
        point[0] = along(v, v->x * tile, 2 * (i % side - v->border) + !v->edge);
        point[1] = along(v, v->y * tile, 2 * (i / side % side - v->border) + !v->edge);
        if (v->depth)
            point[2] = along(v, POSITION_ONE / 4, 2 * (i / side / side));
    }
    const readings out = probe_positions(p, points, axes, (size_t)count);
    free(points);
    return out;
}

static void check_view(probe p, const view *v) {
    probe tile = probe_with(p, "border=%d&align=%s", v->border, v->edge ? "edge" : "center");
    if (v->depth)
        tile = probe_with(tile, "depth=%d", v->depth);
    simd_cap(SIMD_LEVEL_COUNT - 1);
    const readings wanted = probe_tile(tile, v->zoom, v->x, v->y, v->size);
    for (simd_level level = 0; level < SIMD_LEVEL_COUNT; level++) {
        if (!simd_supported(level))
            continue;
        simd_cap(level);
        cr_assert_str_eq(nt_simd_name(), simd_names[level]);
        for (int as_points = 0; as_points < 2; as_points++) {
            const readings got =
                as_points ? read_as_points(p, v) : probe_tile(tile, v->zoom, v->x, v->y, v->size);
            cr_assert(got.count == wanted.count &&
                          memcmp(got.at, wanted.at, got.count * sizeof(float)) == 0,
                      PROBE_FORMAT " at %d/%lld/%lld, size %d, differs as %s on %s",
                      PROBE_WORDS(tile), v->zoom, (long long)v->x, (long long)v->y, v->size,
                      as_points ? "points" : "a tile", simd_names[level]);
            free(got.at);
        }
    }
    readings_summary(wanted);
}

/* Sizes fall on both sides of a vector, a group of vectors and a block. */
static view random_view(uint64_t *dice, bool sphere, int largest) {
    static const int sizes[] = {1, 2, 3, 5, 7, 15, 16, 17, 31, 33, 48, 63, 64, 65, 81};
    static const int zooms[] = {0, 0, 0, 1, 2, 5, 17, 30};
    static const int64_t tiles[] = {0,         -1,          1, -77, 1 << 30, (1LL << 31) / 3,
                                    1LL << 48, -(1LL << 48)};
    view v = {.zoom = DICE_PICK(dice, zooms)};
    v.x = DICE_PICK(dice, tiles);
    v.y = DICE_PICK(dice, tiles);
    if (sphere)
        v.y &= (1 << v.zoom) - 1;
    do
        v.size = DICE_PICK(dice, sizes);
    while (v.size > largest);
    v.border = dice_roll(dice) % 3 ? 0 : 2;
    v.edge = dice_roll(dice) % 2;
    return v;
}

static int affordable_size(const noise_variant *variant, int axes, int largest) {
    const bool wide = text_same(variant->noise, "cellular") || strstr(variant->noise, "cubic");
    return wide && axes > 2 ? largest / (axes == 3 ? 2 : 5) : largest;
}

static const char *const wraps[] = {"none", "x", "xy", "sphere"};

Test(same_bits, every_kernel_agrees_in_every_dimension_and_wrap) {
    uint64_t dice = 1;
    for (const noise_variant *v = noise_variants; v < noise_variants + VARIANT_COUNT; v++) {
        for (int axes = 1; axes <= v->max_axes; axes++) {
            for (int wrap = WRAP_NONE; wrap <= WRAP_SPHERE; wrap++) {
                const bool sphere = wrap == WRAP_SPHERE;
                if (sphere && (axes == 1 || axes == v->max_axes))
                    continue;
                const probe p =
                    probe_with(variant_probe(v, axes, dice_roll(&dice)),
                               "frequency=3&octaves=2&lacunarity=9.3&wrap=%s", wraps[wrap]);
                view where = random_view(&dice, sphere, affordable_size(v, axes + sphere, 48));
                if (wrap == WRAP_NONE) /* one whole block, and a little more */
                    where = (view){.x = -1, .size = affordable_size(v, axes, 67)};
                check_view(p, &where);
            }
        }
    }
}

Test(same_bits, fractals_warps_loops_volumes_and_vector_fields_agree) {
    static const char *const fractals[] = {"fbm", "billow", "ridged", "pingpong", "eroded"};
    static const char *const fields[] = {"value", "value", "gradient", "curl", "vector"};
    static const char *const warps[] = {"", "", "warp=0.7", "warp=-3&warp_octaves=2"};
    static const char *const scales[] = {"frequency=1", "frequency=37&lacunarity=1.9",
                                         "frequency=4294967297&gain=1", "frequency=6&weighted=0.6"};
    uint64_t dice = 2;
    for (int n = 0; n < 20 * VARIANT_COUNT; n++) {
        const noise_variant *v = &noise_variants[n % VARIANT_COUNT];
        const int wrap = (int)(dice_roll(&dice) % (v->max_axes > 2 ? 4 : 3));
        const bool sphere = wrap == WRAP_SPHERE;
        const int axes = 2 + (int)(dice_roll(&dice) % (unsigned)(v->max_axes - 1 - sphere));
        probe p = probe_of(v->noise, dice_roll(&dice), "%s&octaves=2&wrap=%s&fractal=%s", v->params,
                           wraps[wrap], fractals[n / VARIANT_COUNT % 5]);
        p = probe_with(p, "field=%s", DICE_PICK(&dice, fields));
        p = probe_with(p, "%s", DICE_PICK(&dice, warps));
        p = probe_with(p, "%s", DICE_PICK(&dice, scales));
        view where =
            random_view(&dice, sphere, affordable_size(v, axes + sphere, axes > 2 ? 7 : 17));
        if (axes > 2) {
            static const char *const times[] = {"", "loop=0.3", "dims=3", "dims=3&loop=5"};
            p = probe_with(p, "t=0.25&%s%s", DICE_PICK(&dice, times), axes > 3 ? "&w=-9.1" : "");
            where.depth = (int)(dice_roll(&dice) % 3);
            where.border = 0;
        }
        check_view(p, &where);
    }
}

Test(same_bits, fractional_and_extreme_frequencies_agree) {
    static const double frequencies[] = {0x1p-20, 1e-5, 0.1, 1.0 / 3, 123456.789, 0x1p40 - 0.25};
    uint64_t dice = 3;
    for (const noise_variant *v = noise_variants; v < noise_variants + VARIANT_COUNT; v++) {
        for (size_t f = 0; f < COUNT_OF(frequencies); f++) {
            const view where = random_view(&dice, false, 17);
            check_view(probe_with(variant_probe(v, 2, f), "frequency=%.17g", frequencies[f]),
                       &where);
        }
    }
}

Test(same_bits, every_layer_of_every_world_agrees) {
    static const view views[] = {{.zoom = 5, .x = 9, .y = 12, .size = 8},
                                 {.zoom = 15, .x = -20001, .y = 9000, .size = 5, .edge = true}};
    static const int point_zooms[] = {0, 9}; /* whose 256 px tiles have the same spacing */
    for (int w = 0; w < world_built_in_count(); w++) {
        const world *source = world_built_in(world_built_in_name(w));
        cr_assert(source, "%s does not load", world_built_in_name(w));
        for (int n = 0; n < source->layer_count * 4; n++) {
            const probe p =
                probe_of(source->name, 5, "layer=%s&wrap=%s&zoom=%d%s", source->layers[n / 4].name,
                         wraps[n % 4], point_zooms[n % 2], n % 4 / 2 ? "&t=0.4" : "");
            check_view(p, &views[n % 2]);
        }
    }
}

Test(same_bits, auto_octaves_of_a_point_are_those_of_a_256_px_tile_at_its_zoom) {
    const view where = {.zoom = 10, .x = 5, .y = 700, .size = 32};
    check_view(probe_of("perlin", 1, "octaves=auto&zoom=7"), &where);
    check_view(probe_of("simplex", 1, "octaves=auto&zoom=7&fractal=ridged&wrap=sphere"), &where);
}

Test(same_bits, a_parent_is_its_four_children) {
    enum { SIZE = 24 };
    for (const noise_variant *v = noise_variants; v < noise_variants + VARIANT_COUNT; v++) {
        const probe p = probe_with(variant_probe(v, 2, 8), "octaves=auto&lacunarity=2.1");
        const readings parent = probe_tile(p, 3, -1, 5, 2 * SIZE);
        for (int n = 0; n < 4; n++) {
            const readings child = probe_tile(p, 4, -2 + n % 2, 10 + n / 2, SIZE);
            for (int row = 0; row < SIZE; row++)
                cr_assert_arr_eq(child.at + row * SIZE,
                                 parent.at + (n / 2 * SIZE + row) * 2 * SIZE + n % 2 * SIZE,
                                 SIZE * sizeof(float), PROBE_FORMAT, PROBE_WORDS(p));
            free(child.at);
        }
        free(parent.at);
    }
}

Test(same_bits, a_slice_of_a_volume_is_the_tile_at_its_time) {
    const readings volume = probe_tile(probe_of("simplex", 2, "t=-1&depth=5"), 1, 3, 4, 8);
    for (int k = 0; k < 5; k++) {
        const readings slice =
            probe_tile(probe_of("simplex", 2, "t=%g", -1 + k / 16.0), 1, 3, 4, 8);
        cr_assert_arr_eq(slice.at, volume.at + k * 64, 64 * sizeof(float));
        free(slice.at);
    }
    free(volume.at);
}

Test(same_bits, doubles_and_exact_coordinates_name_the_same_points) {
    enum { COUNT = 700 };
    static const char *const settings[] = {"", "wrap=sphere", "loop=0.7", "wrap=xy"};
    double *points = dice_numbers(4, COUNT * 4, -3, 3);
    static position exact[COUNT * 4];
    for (int i = 0; i < COUNT * 4; i++)
        exact[i] = position_from_double(points[i] = ldexp(points[i], i % 7 ? 0 : i % 110 - 63));
    for (size_t s = 0; s < COUNT_OF(settings); s++) {
        const probe p = probe_of("perlin", 3, "%s", settings[s]);
        for (int axes = 1; axes <= (s == 1 ? 3 : 4); axes++)
            cr_assert(readings_same(probe_points(p, points, axes, COUNT),
                                    probe_positions(p, exact, axes, COUNT)));
    }
    free(points);
}

Test(same_bits, bands_of_any_height_make_the_same_tile) {
    enum { SIZE = 75 };
    const probe p = probe_of("perlin", 6, "wrap=sphere&field=curl");
    field_spec spec;
    probe_spec(p, &spec);
    const field_grid grid = field_grid_of(&spec, 1, 1, 0, SIZE);
    field_plan *plan = NULL;
    cr_assert_eq(field_plan_grid(&spec, &grid, &plan, NULL), NT_OK);
    const readings banded = {calloc(SIZE * SIZE * 2, sizeof(float)), SIZE * SIZE * 2};
    static const int starts[] = {0, 1, 4, 37, SIZE};
    for (int n = 0; n < 4; n++)
        cr_assert_eq(field_plan_rows(plan, 0, starts[n], starts[n + 1] - starts[n],
                                     banded.at + starts[n] * SIZE * 2),
                     NT_OK);
    field_plan_free(plan);
    cr_assert(readings_same(banded, probe_tile(p, 1, 1, 0, SIZE)));
}

enum { THREAD_SIZE = 20, THQUERY_VALUES = THREAD_SIZE * THREAD_SIZE + 4 };

typedef struct {
    const nt_field *shared;
    pthread_barrier_t *start;
    float values[2][THQUERY_VALUES];
} thread_work;

/* The first use of a built-in world, and of points with each number of axes, sets something up. */
static void *read_fields(void *argument) {
    thread_work *work = argument;
    if (work->start)
        pthread_barrier_wait(work->start);
    nt_field *own = nt_field_create("marble", NULL, 9, NULL);
    for (int n = 0; n < 2; n++) {
        const nt_field *field = n ? own : work->shared;
        for (int axes = 1; axes <= 4; axes++)
            nt_field_sample(field, (const double[]){0.1, 0.2, 0.3, 0.4}, axes, 1,
                            &work->values[n][axes - 1]);
        nt_field_tile(field, 2, 1, 3, THREAD_SIZE, work->values[n] + 4);
    }
    nt_field_destroy(own);
    return NULL;
}

Test(same_bits, threads_do_not_disturb_each_other) {
    enum { THREADS = 8 };
    nt_field *fields[2] = {probe_open(probe_of("simplex", 1, "octaves=3&warp=1")),
                           probe_open(probe_of("cellular", 2, "cell=sum"))};
    pthread_barrier_t start;
    pthread_barrier_init(&start, NULL, THREADS);
    static thread_work work[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        work[i] = (thread_work){.shared = fields[i % 2], .start = &start};
        cr_assert_eq(pthread_create(&threads[i], NULL, read_fields, &work[i]), 0);
    }
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    for (int i = 0; i < THREADS; i++) {
        thread_work alone = {.shared = fields[i % 2]};
        read_fields(&alone);
        for (int n = 0; n < 2; n++)
            cr_assert(alone.values[n][3] != 0 && alone.values[n][THQUERY_VALUES - 1] != 0);
        cr_assert_arr_eq(alone.values, work[i].values, sizeof alone.values);
    }
    nt_field_destroy(fields[0]);
    nt_field_destroy(fields[1]);
}

/* A point alone has its octaves in the lanes, and a run has its points there. */
Test(same_bits, a_point_alone_agrees_with_a_run) {
    static const char *const scales[] = {"frequency=1&octaves=6", "frequency=0.01&octaves=19",
                                         "frequency=37&lacunarity=1.9&octaves=9", "t=0.3&w=-2"};
    static const double sizes[] = {1e-9, 1, 300, 0x1p25, 0x1p28, 0x1p48};
    enum { COUNT = 24 };
    uint64_t dice = 5;
    for (int n = 0; n < (int)COUNT_OF(scales) * VARIANT_COUNT; n++) {
        const noise_variant *v = &noise_variants[n % VARIANT_COUNT];
        const char *scale = scales[n / VARIANT_COUNT];
        if (v->max_axes < 4 && strstr(scale, "w="))
            continue;
        const probe p = probe_of(v->noise, dice_roll(&dice), "%s&%s", v->params, scale);
        const int axes = 1 + (int)(dice_roll(&dice) % (unsigned)v->max_axes);
        position points[COUNT * 4];
        for (int i = 0; i < COUNT * axes; i++)
            points[i] = position_from_double(((int)(dice_roll(&dice) % 2001) - 1000) / 1000.0 *
                                             sizes[i / axes % COUNT_OF(sizes)]);
        const readings wanted = probe_positions(p, points, axes, COUNT);
        for (int i = 0; i < COUNT; i++) {
            simd_cap((simd_level)(i / COUNT_OF(sizes)));
            const readings got = probe_positions(p, points + i * axes, axes, 1);
            cr_assert_arr_eq(got.at, wanted.at + i, sizeof(float),
                             PROBE_FORMAT " differs at point %d on %s", PROBE_WORDS(p), i,
                             nt_simd_name());
            free(got.at);
        }
        free(wanted.at);
    }
}
