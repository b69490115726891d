/* A value of a world with drainage depends on its position and spacing, and on nothing else. */
#include <pthread.h>

#include "base/simd.h"
#include "support/daemon_load.h"
#include "unit/drainage/land.h"

typedef struct {
    probe p;
    int zoom;
    int64_t x, y;
} tile;

enum { CASES = SANITIZED ? 4 : 12 };

/* A tile with land in it, of either world, with any wrap, and at any zoom down to 0.25 m. */
static tile some_tile(int n) {
    static const char *const wraps[] = {"none", "sphere", "xy", "x"};
    uint64_t dice = (uint64_t)n;
    const bool small = n % 3 == 2;
    const probe p = probe_of(small ? "realm" : "planet", dice_roll(&dice), "wrap=%s", wraps[n % 4]);
    test_land land = land_open(p);
    position x = -POSITION_ONE;
    position y = 0;
    land_find(&land, &dice, &x, &y);
    land_close(&land);
    const int zoom = (3 + 7 * n) % (small ? 11 : 20);
    return (tile){p, zoom, (int64_t)(x >> (64 - zoom)), (int64_t)(y >> (64 - zoom))};
}

#define TILE_FORMAT PROBE_FORMAT " at %d/%lld/%lld"
#define TILE_WORDS(t) PROBE_WORDS((t).p), (t).zoom, (long long)(t).x, (long long)(t).y

static readings read_tile(tile t, int size) {
    return probe_tile(t.p, t.zoom, t.x, t.y, size);
}

static tile with(tile t, const char *params) {
    t.p = probe_with(t.p, "%s", params);
    return t;
}

static tile moved(tile t, int east, int south) {
    const bool off = strstr(t.p.params, "sphere") && (t.y + south < 0 || (t.y + south) >> t.zoom);
    return (tile){t.p, t.zoom, t.x + east, t.y + (off ? 0 : south)};
}

static void empty_the_store(void) {
    store_set_capacity(0);
    store_set_capacity(STORE_DEFAULT_BYTES);
}

/* Whether a square of part, from one corner, is in whole from another. */
static bool holds(readings whole, int x, int y, readings part, int part_x, int part_y, int side) {
    const int stride = (int)sqrt((double)whole.count);
    const int part_stride = (int)sqrt((double)part.count);
    bool same = true;
    for (int row = 0; row < side; row++)
        same &= memcmp((const void *)(whole.at + (y + row) * stride + x),
                       (const void *)(part.at + (part_y + row) * part_stride + part_x),
                       (size_t)side * sizeof(float)) == 0;
    free(part.at);
    return same;
}

/* An open field keeps its pyramid, and so its windows, from one read to the next. */
static void check_history(tile t, int size) {
    empty_the_store();
    const readings cold = read_tile(t, size);
    nt_field *open = probe_open(t.p);
    for (int n = 0; n < 3; n++)
        free(read_tile(moved(t, n - 1, n % 2 * 2 - 1), size).at);
    cr_expect(holds(cold, 0, 0, read_tile(t, size), 0, 0, size), "beside others: " TILE_FORMAT,
              TILE_WORDS(t));
    cr_expect(holds(cold, 0, 0, read_tile(t, size), 0, 0, size), "again: " TILE_FORMAT,
              TILE_WORDS(t));
    store_set_capacity(0);
    for (simd_level level = 0; level < SIMD_LEVEL_COUNT; level++) {
        simd_cap(level);
        cr_expect(!simd_supported(level) || holds(cold, 0, 0, read_tile(t, size), 0, 0, size),
                  "%s, with no store: " TILE_FORMAT, simd_names[level], TILE_WORDS(t));
    }
    nt_field_destroy(open);
    cr_expect_eq(store_read_figures().bytes, 0);
    free(cold.at);
}

Test(one_rule, a_tile_is_the_same_cold_warm_or_with_no_store_on_each_instruction_set) {
    for (int n = 0; n < CASES; n++)
        check_history(with(some_tile(n), n % 5 == 1   ? "layer=flow"
                                         : n % 5 == 3 ? "layer=moisture"
                                                      : ""),
                      64);
}

static void check_children(tile t, int size) {
    empty_the_store();
    const readings parent = read_tile(t, 2 * size);
    for (int n = 0; n < 4; n++) {
        const tile child = {t.p, t.zoom + 1, 2 * t.x + n % 2, 2 * t.y + n / 2};
        cr_expect(holds(parent, n % 2 * size, n / 2 * size, read_tile(child, size), 0, 0, size),
                  TILE_FORMAT, TILE_WORDS(child));
    }
    free(parent.at);
}

Test(one_rule, a_parent_of_twice_the_size_is_its_four_children) {
    for (int n = 0; n < CASES; n++)
        check_children(with(some_tile(n), n % 2 ? "layer=water" : ""),
                       n < CASES / 4 ? 256 : 37 + 10 * n);
}

Test(one_rule, so_is_a_tile_of_many_pages, .disabled = SANITIZED) {
    check_children(some_tile(1), 700);
}

Test(one_rule, a_sample_with_zoom_is_the_pixel_in_every_layer) {
    enum { POINTS = 50 };
    for (int n = 0; n < CASES / 2; n++) {
        const tile base = some_tile(n);
        const world *source = world_built_in(base.p.noise);
        nt_field *open = probe_open(base.p);
        for (int layer = n % 2; layer < source->layer_count; layer += SANITIZED ? 4 : 1) {
            tile t = base;
            t.p = probe_with(t.p, "layer=%s", source->layers[layer].name);
            const readings pixels = read_tile(t, 256);
            position points[POINTS][2];
            for (int i = 0; i < POINTS; i++) {
                points[i][0] =
                    ((position)t.x * 512 + i * 1313 % 256 * 2 + 1) * (POSITION_ONE >> (t.zoom + 9));
                points[i][1] =
                    ((position)t.y * 512 + i * 1313 / 256 * 2 + 1) * (POSITION_ONE >> (t.zoom + 9));
            }
            const readings values =
                probe_positions(probe_with(t.p, "zoom=%d", t.zoom), points[0], 2, POINTS);
            for (int i = 0; i < POINTS; i++)
                REQUIRE(values.at[i] == pixels.at[i * 1313], "point %d of " TILE_FORMAT, i,
                        TILE_WORDS(t));
            free(values.at);
            free(pixels.at);
        }
        nt_field_destroy(open);
    }
}

/* A border is the neighbours' own samples; with align=edge, their edges are shared too. */
static void check_seams(tile t, bool edge) {
    enum { SIZE = 33, BORDER = 9 };
    t = with(t, edge ? "align=edge" : "");
    const readings wide = read_tile(with(t, "border=9"), SIZE);
    empty_the_store();
    const int step = SIZE - edge;
    cr_expect(holds(wide, BORDER, BORDER, read_tile(t, SIZE), 0, 0, SIZE), TILE_FORMAT,
              TILE_WORDS(t));
    cr_expect(holds(wide, BORDER + step, BORDER, read_tile(moved(t, 1, 0), SIZE), 0, 0, BORDER),
              "east of " TILE_FORMAT, TILE_WORDS(t));
    cr_expect(moved(t, -1, -1).y == t.y || holds(wide, 0, 0, read_tile(moved(t, -1, -1), SIZE),
                                                 step - BORDER, step - BORDER, BORDER),
              "north-west of " TILE_FORMAT, TILE_WORDS(t));
    free(wide.at);
}

Test(one_rule, there_is_no_seam_between_tiles) {
    for (int n = 0; n < CASES; n++)
        check_seams(some_tile(n), n % 2);
}

/* With the sea drained, the places that matter are land for any seed. */
static probe dry(int n, const char *wrap) {
    return probe_of(n % 2 ? "realm" : "planet", (uint64_t)n, "sea_level=%d&wrap=%s",
                    n % 2 ? -100 : -4000, wrap);
}

Test(one_rule, nor_at_the_axes_or_where_a_world_wraps) {
    for (int n = 0; n < CASES / 2; n++) {
        const int zoom = 4 + 3 * n;
        const int64_t count = (int64_t)1 << zoom;
        check_seams((tile){dry(n, "none"), zoom, 0, 0}, n % 2);
        const tile corner = {dry(n, "xy"), zoom, 0, 0};
        const tile date_line = {dry(n, "sphere"), zoom, count - 1, count / 3};
        check_seams(corner, n % 2);
        check_seams(date_line, n % 2);
        cr_expect(readings_same(read_tile(moved(corner, -1, -1), 32),
                                read_tile((tile){corner.p, zoom, count - 1, 5 * count - 1}, 32)));
        cr_expect(readings_same(read_tile(moved(date_line, 1, 0), 32),
                                read_tile((tile){date_line.p, zoom, 0, date_line.y}, 32)));
    }
}

Test(one_rule, it_holds_out_to_the_last_tile) {
    for (int n = 0; n < CASES / 4; n++) {
        const tile far = {dry(n, "none"), 6 * n, TILE_INDEX_LIMIT - 1, 1 - TILE_INDEX_LIMIT};
        check_history(far, 48);
        check_seams(far, n % 2);
        check_children((tile){far.p, far.zoom, far.x / 2, far.y / 2}, 32);
        cr_expect_gt(readings_summary(read_tile(far, 32)).deviation, 0);
    }
}

Test(one_rule, time_changes_nothing_and_dims_1_is_the_x_axis) {
    for (int n = 0; n < CASES / 2; n++) {
        tile t = some_tile(n);
        t.p = probe_with(t.p, "layer=%s", world_built_in(t.p.noise)->layers[n].name);
        cr_expect(readings_same(read_tile(t, 24), read_tile(with(t, "t=7.5"), 24)), TILE_FORMAT,
                  TILE_WORDS(t));
    }
    const tile line = {probe_with(dry(1, "none"), "dims=1"), 5, 3, 0};
    const readings rows = read_tile(line, 32);
    cr_expect_arr_eq(rows.at, rows.at + 31 * 32, 32 * sizeof(float));
    cr_expect(readings_same(rows, read_tile(moved(line, 0, 1000), 32)));
}

Test(one_rule, the_gradient_follows_the_differences) {
    enum { SIZE = 64 };
    for (int n = 0; n < CASES / 2; n++) {
        const tile t = some_tile(4 * n);
        const readings ground = read_tile(with(t, "border=1"), SIZE);
        const readings gradient = read_tile(with(t, "field=gradient"), SIZE);
        double product = 0;
        double squares[2] = {0};
        for (int i = 0; i < 2 * SIZE * SIZE; i++) {
            const float *at = ground.at + (i / 2 / SIZE + 1) * (SIZE + 2) + i / 2 % SIZE + 1;
            const int step = i % 2 ? SIZE + 2 : 1;
            const double difference = ldexp(at[step] - at[-step], t.zoom) * SIZE / 2;
            product += difference * gradient.at[i];
            squares[0] += difference * difference;
            squares[1] += (double)gradient.at[i] * gradient.at[i];
        }
        cr_expect(product >= 0.8 * squares[0] && product >= 0.3 * squares[1],
                  TILE_FORMAT ": %g of %g and %g", TILE_WORDS(t), product, squares[0], squares[1]);
        free(ground.at);
        free(gradient.at);
    }
}

enum { THREADS = 3, SHARED_TILES = 5, SHARED_SIZE = 48 };

typedef struct {
    nt_field *field;
    tile first;
    int start;
    float values[SHARED_TILES][SHARED_SIZE * SHARED_SIZE];
    double spawn[3];
} reading_thread;

static void *read_in_turn(void *context) {
    reading_thread *own = context;
    for (int turn = 0; turn < SHARED_TILES; turn++) {
        const int n = (own->start + turn) % SHARED_TILES;
        nt_field_tile(own->field, own->first.zoom, own->first.x + n, own->first.y, SHARED_SIZE,
                      own->values[n]);
        nt_set_drainage_bytes((size_t)n << 20, NULL);
    }
    nt_set_drainage_bytes(STORE_DEFAULT_BYTES, NULL);
    nt_field_place(own->field, "spawn", own->spawn, NULL);
    return NULL;
}

Test(one_rule, threads_share_a_field_and_a_store_that_keeps_changing) {
    const tile first = some_tile(2);
    nt_field *fields[2] = {probe_open(first.p), probe_open(first.p)};
    static reading_thread all[THREADS];
    pthread_t threads[THREADS];
    for (int n = 0; n < THREADS; n++) {
        all[n] = (reading_thread){fields[n % 2], first, .start = n};
        cr_assert_eq(pthread_create(&threads[n], NULL, read_in_turn, &all[n]), 0);
    }
    for (int n = 0; n < THREADS; n++)
        pthread_join(threads[n], NULL);
    for (int n = 0; n < SHARED_TILES; n++) {
        const readings alone = read_tile(moved(first, n, 0), SHARED_SIZE);
        for (int thread = 0; thread < THREADS; thread++)
            cr_expect_arr_eq(all[thread].values[n], alone.at, sizeof all->values[n]);
        free(alone.at);
    }
    cr_expect(all[0].spawn[2] > 0 && all[0].spawn[0] == all[THREADS - 1].spawn[0]);
    nt_field_destroy(fields[0]);
    nt_field_destroy(fields[1]);
}
