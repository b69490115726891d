/* The worlds with drainage, beside flat terrain. No tile is made twice, so the store helps only as
 * it would in a daemon. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/number_print.h"
#include "base/text.h"
#include "bench/bench.h"
#include "render/job.h"
#include "world/world.h"

enum { TEXT_SIZE = 256, MAP_SIDE = 256, TILES = 8, CHUNKS = 16, POINTS = 10000, SEED = 42 };

typedef struct {
    const char *world, *wrap, *query;
    int zoom;
    nt_field *field;
    float *map; /* tile 0/0/0 */
    uint64_t dice;
    int64_t x, y, turn;
    double *points;
} subject;

static double roll(subject *of) {
    of->dice = of->dice * 6364136223846793005U + 1442695040888963407U;
    return (double)(of->dice >> 11) * 0x1p-53;
}

static void render(const char *target) {
    buffer body = {0};
    nt_error error;
    if (render_whole(&(render_input){.target = target}, &body, &error) != NT_OK)
        bench_fail("%s: %s", target, error.message);
    buffer_free(&body);
}

/* Anywhere above 50 m, short of the poles. */
static void find_land(subject *of, double at[2]) {
    do {
        at[0] = roll(of);
        at[1] = 0.2 + 0.6 * roll(of);
    } while (of->map[(int)(at[1] * MAP_SIDE) * MAP_SIDE + (int)(at[0] * MAP_SIDE)] *
                 nt_field_height_scale(of->field) <
             50);
}

static void render_tile(const subject *of, uint64_t seed, int64_t x, int64_t y) {
    char target[TEXT_SIZE];
    snprintf(target, sizeof target, "/v1/%s/%llu/%d/%lld/%lld.%s&wrap=%s", of->world,
             (unsigned long long)seed, of->zoom, (long long)x, (long long)y, of->query, of->wrap);
    render(target);
}

static void land_tiles(void *context) {
    subject *of = context;
    for (int n = 0; n < TILES; n++) {
        double at[2];
        find_land(of, at);
        render_tile(of, SEED, (int64_t)(at[0] * (1 << of->zoom)),
                    (int64_t)(at[1] * (1 << of->zoom)));
    }
}

static void first_tiles(void *context) {
    subject *of = context;
    for (int n = 0; n < TILES; n++)
        render_tile(of, 1000 + (uint64_t)of->turn++, (int64_t)(0.3 * (1 << of->zoom)),
                    (int64_t)(0.4 * (1 << of->zoom)));
}

/* In a spiral, so that each is beside the last. */
static void chunks(void *context) {
    subject *of = context;
    static const int steps[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    for (int n = 0; n < CHUNKS; n++, of->turn++) {
        int leg = 0;
        for (int64_t left = of->turn; left > leg / 2; leg++)
            left -= leg / 2 + 1;
        render_tile(of, SEED, of->x += steps[leg % 4][0], of->y += steps[leg % 4][1]);
    }
}

static void near_points(void *context) {
    subject *of = context;
    const double side = 1000 / world_built_in(of->world)->unit_m;
    double at[2];
    find_land(of, at);
    for (int n = 0; n < 2 * POINTS; n++)
        of->points[n] = at[n % 2] + side * roll(of);
    buffer body = {0};
    for (int n = 0; n < POINTS; n++) {
        buffer_puts(&body, n ? "," : "[");
        numbers_append_double_rows(&body, of->points + 2 * n, 1, 2, NUMBERS_JSON, NUMBERS_EXACT);
    }
    buffer_puts(&body, "]");
    char target[TEXT_SIZE];
    snprintf(target, sizeof target, "/v1/%s/%d/sample", of->world, SEED);
    buffer answer = {0};
    nt_error error;
    const render_input input = {
        .target = target, .post = true, .body = body.data, .body_length = body.length};
    if (render_whole(&input, &answer, &error) != NT_OK)
        bench_fail("%s: %s", target, error.message);
    buffer_free(&answer);
    buffer_free(&body);
}

static void open_subject(subject *of) {
    char params[TEXT_SIZE];
    snprintf(params, sizeof params, "wrap=%s", of->wrap);
    of->field = nt_field_create(of->world, params, SEED, NULL);
    of->map = bench_allocate(sizeof(float) * MAP_SIDE * MAP_SIDE);
    of->points = bench_allocate(sizeof(double) * 2 * POINTS);
    double valley[3];
    if (nt_field_tile(of->field, 0, 0, 0, MAP_SIDE, of->map) != NT_OK ||
        nt_field_place(of->field, "valley", valley, NULL) != NT_OK)
        bench_fail("cannot find land in %s", of->world);
    of->x = (int64_t)(valley[0] * (1 << of->zoom));
    of->y = (int64_t)(valley[1] * (1 << of->zoom));
}

typedef struct {
    const char *work;
    void (*run)(void *context);
    int count;
    subject ours;
    int terrain_zoom;
    double must, aim;
} drainage_row;

static void compare(const drainage_row *row) {
    const bool is_chunk = row->run == chunks;
    subject sides[2] = {row->ours, {"terrain", "none", row->ours.query, .zoom = row->terrain_zoom}};
    for (int side = 0; side < 2; side++)
        open_subject(&sides[side]);
    double seconds[2];
    bench_time((bench_side[]){{row->run, &sides[0]}, {is_chunk ? chunks : land_tiles, &sides[1]}},
               2, seconds);
    bench_print(&(bench_row){row->work,
                             is_chunk ? "`terrain`'s chunk" : "a land tile of flat `terrain`",
                             BENCH_SECONDS, seconds[0] / row->count,
                             seconds[1] / (is_chunk ? CHUNKS : TILES), true, row->must, row->aim});
    for (int side = 0; side < 2; side++) {
        nt_field_destroy(sides[side].field);
        free(sides[side].map);
        free(sides[side].points);
    }
}

#define PICTURE "png?size=256"
#define HEIGHTS "png?style=terrarium"
#define CHUNK "f32?size=65&align=edge"

void bench_drainage(void) {
    static const drainage_row rows[] = {
        {"`planet`, land at zoom 12",
         land_tiles,
         TILES,
         {"planet", "none", PICTURE, .zoom = 12},
         12,
         0.5,
         0.25},
        {"`planet?wrap=sphere`, the same",
         land_tiles,
         TILES,
         {"planet", "sphere", PICTURE, .zoom = 12},
         12,
         0.5,
         0.25},
        {"`planet?style=terrarium`",
         land_tiles,
         TILES,
         {"planet", "none", HEIGHTS, .zoom = 12},
         12,
         0.5,
         0.25},
        {"`planet?style=terrarium&wrap=sphere`",
         land_tiles,
         TILES,
         {"planet", "sphere", HEIGHTS, .zoom = 12},
         12,
         0.5,
         0.25},
        {"`realm`, land at zoom 6",
         land_tiles,
         TILES,
         {"realm", "none", PICTURE, .zoom = 6},
         12,
         0,
         0},
        {"`planet`, a new seed's first tile at zoom 12",
         first_tiles,
         TILES,
         {"planet", "none", PICTURE, .zoom = 12},
         12,
         3,
         0},
        {"`planet?wrap=sphere`, a new seed's first tile at zoom 0",
         first_tiles,
         TILES,
         {"planet", "sphere", PICTURE, .zoom = 0},
         12,
         3,
         0},
        {"`planet`, the next 65-sample chunk at zoom 12",
         chunks,
         CHUNKS,
         {"planet", "none", CHUNK, .zoom = 12},
         12,
         0.25,
         0},
        {"`planet`, the next chunk at 1.2 m",
         chunks,
         CHUNKS,
         {"planet", "none", CHUNK, .zoom = 19},
         19,
         0.25,
         0},
        {"`realm`, the next chunk at 1 m",
         chunks,
         CHUNKS,
         {"realm", "none", CHUNK, .zoom = 10},
         19,
         0.25,
         0},
        {"`planet`, a POST of 10,000 points within 1 km",
         near_points,
         1,
         {"planet", "none", PICTURE, .zoom = 12},
         12,
         0,
         0},
        {"`realm`, the same points",
         near_points,
         1,
         {"realm", "none", PICTURE, .zoom = 12},
         12,
         0,
         0},
    };
    bench_table("Worlds with rivers, rendered and encoded");
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (bench_wanted(rows[i].work))
            compare(&rows[i]);
}
