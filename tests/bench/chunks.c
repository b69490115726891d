/* A game's use of realm: walking outwards from the spawn, and filling a view from nothing. Bodies
 * are rendered and encoded in this process, on one core. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "bench/bench.h"
#include "render/job.h"

enum { TEXT_SIZE = 256, STRIDE = 8, VIEW_METRES = 2000, SPAN = 64, TOP_LOD = 4, VIEWS = 5 };

static void render(const char *target) {
    buffer body = {0};
    nt_error error;
    if (render_whole(&(render_input){.target = target}, &body, &error) != NT_OK)
        bench_fail("%s: %s", target, error.message);
    buffer_free(&body);
}

typedef struct {
    const char *head, *tail; /* around x/y */
    long long x, y, turn;
} walker;

/* Eastwards along a front of STRIDE chunks, so that none is made twice. */
static void walk(void *context) {
    walker *of = context;
    for (int n = 0; n < STRIDE; n++) {
        char target[TEXT_SIZE];
        snprintf(target, sizeof target, "%s/%lld/%lld%s", of->head, of->x + of->turn,
                 of->y + n - STRIDE / 2, of->tail);
        render(target);
    }
    of->turn++;
}

/* The tiles of zoom 19 have samples 1.19 m apart. */
static walker terrain_walker(void) {
    nt_field *field = nt_field_create("terrain", NULL, 42, NULL);
    double spawn[3];
    if (!field || nt_field_place(field, "spawn", spawn, NULL) != NT_OK)
        bench_fail("cannot find land in terrain");
    nt_field_destroy(field);
    return (walker){"/v1/terrain/42/19", ".f32?size=65&align=edge", (long long)ldexp(spawn[0], 19),
                    (long long)ldexp(spawn[1], 19), 0};
}

static void compare_walk(const char *work, const char *tail, double must) {
    static long long start; /* each row has ground of its own */
    if (!bench_wanted(work))
        return;
    walker sides[2] = {{"/v1/realm/42/chunk", tail, 0, start, 0}, terrain_walker()};
    start += 4 * (long long)STRIDE;
    double seconds[2];
    bench_time((bench_side[]){{walk, &sides[0]}, {walk, &sides[1]}}, 2, seconds);
    bench_print(&(bench_row){work, "a `terrain` tile of 65 samples at 1.2 m", BENCH_SECONDS,
                             seconds[0] / STRIDE, seconds[1] / STRIDE, true, must, 0});
}

/* A chunk is split while the player, at the origin, is within two of its widths. */
static int fill(int seed, const char *format, int lod, int x, int y) {
    const int width = SPAN << lod;
    const double distance = width * hypot(x < 0 ? x + 1 : x, y < 0 ? y + 1 : y);
    if (distance >= VIEW_METRES)
        return 0;
    int count = 0;
    for (int n = 0; lod > 0 && distance < 2 * width && n < 4; n++)
        count += fill(seed, format, lod - 1, 2 * x + n % 2, 2 * y + n / 2);
    if (count)
        return count;
    char target[TEXT_SIZE];
    snprintf(target, sizeof target, "/v1/realm/%d/chunk/%d/%d.%s?lod=%d", seed, x, y, format, lod);
    render(target);
    return 1;
}

/* Each view has a new seed, so it includes the search for the spawn. */
static void time_view(const char *format) {
    static int seed = 7000;
    char work[TEXT_SIZE];
    snprintf(work, sizeof work, "a view of 2 km all round, from nothing, as `%s`", format);
    if (!bench_wanted(work))
        return;
    double seconds[VIEWS];
    int count = 0;
    for (int view = 0; view < VIEWS; view++, seed++) {
        const double start = bench_now_seconds();
        count = 0;
        for (int n = 0; n < 16; n++)
            count += fill(seed, format, TOP_LOD, n % 4 - 2, n / 4 - 2);
        seconds[view] = bench_now_seconds() - start;
    }
    char counted[2 * TEXT_SIZE];
    snprintf(counted, sizeof counted, "%s: %d chunks", work, count);
    bench_print(
        &(bench_row){counted, .unit = BENCH_SECONDS, .ours = bench_quantile(seconds, VIEWS, 0.5)});
}

void bench_chunks(void) {
    bench_table("Chunks of `realm`, rendered and encoded");
    compare_walk("walking outwards, the next chunk", ".f32", 0.25);
    compare_walk("the same as a mesh", ".glb", 0);
    compare_walk("its scattered points", "/scatter.json", 0);
    compare_walk("the cube of 65³ voxels below sea level", "/-1.u8", 0);
    time_view("f32");
    time_view("glb");
}
