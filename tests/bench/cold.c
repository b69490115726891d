/* Whole cold requests: the daemon beside peers that only make and encode the tile, and beside its
 * own first release. */
#include <stdio.h>
#include <stdlib.h>

#include "bench/peer_noise.h"
#include "bench/peer_png.h"
#include "bench/pixels.h"
#include "bench/process.h"

enum { ROUNDS = 3, CONNECTIONS = 32 };

typedef struct {
    float values[TILE_SAMPLES];
    uint8_t pixels[3 * TILE_SAMPLES + 64];
    peer_noise noise;
    bench_side make_noise;
    peer_png image;
    void (*encode)(void *image);
} peer_chain;

typedef enum { CHAIN_NONE, CHAIN_FASTEST, CHAIN_USUAL } chain_kind;

typedef struct {
    const char *work, *target;
    chain_kind chain;
    int channels;
    double must, aim;
} cold_row;

static void run_chain(void *context) {
    peer_chain *chain = context;
    const pixel_kernels *kernels = SIMD_PICK(peer_pixels);
    chain->make_noise.run(chain->make_noise.context);
    (chain->image.channels == 1 ? kernels->gray : kernels->terrain_rgb)(chain->values,
                                                                        chain->pixels);
    chain->encode(&chain->image);
}

static bench_side prepare_chain(peer_chain *chain, const cold_row *row) {
    chain->noise = (peer_noise){.work = {SHAPE_TILE, 1, 6, 0}, .out = chain->values};
    chain->image = (peer_png){chain->pixels, TILE_SIZE, TILE_SIZE, row->channels, 1, {0}};
    chain->encode = row->chain == CHAIN_USUAL ? peer_png_libpng : peer_png_fpnge;
    if (row->chain == CHAIN_USUAL)
        chain->make_noise = peer_noise_stb(&chain->noise);
    else if (row->chain == CHAIN_FASTEST && peer_png_has_fpnge())
        chain->make_noise = peer_noise_fastnoise(&chain->noise, "Perlin", false);
    return (bench_side){chain->make_noise.run ? run_chain : NULL, chain};
}

static void compare(const cold_row *row) {
    static const char *const names[] = {NULL, "FastNoise2 + fpnge level 2, no HTTP",
                                        "stb_perlin + libpng defaults, no HTTP"};
    peer_chain *chain = bench_allocate(sizeof *chain);
    const bench_side peer = prepare_chain(chain, row);
    /* A small cache, filled first, so that the rounds pay for eviction as a busy daemon does. */
    bench_server daemon = bench_start_daemon("32M");
    bench_load load = {.server = &daemon, .target = row->target, .connections = CONNECTIONS};
    double requests = bench_run_load(&load).requests;
    double ours[ROUNDS];
    double theirs[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        const bench_outcome outcome = bench_run_load(&load);
        requests += outcome.requests;
        ours[round] = outcome.cpu_seconds;
        bench_time(&peer, 1, &theirs[round]);
    }
    if (bench_renders(&daemon) < requests)
        bench_fail("some requests for %s were not cold", row->target);
    bench_stop(&daemon);
    bench_print(&(bench_row){.work = row->work,
                             .beside = names[row->chain],
                             .ours = bench_quantile(ours, ROUNDS, 0.5),
                             .theirs = bench_quantile(theirs, ROUNDS, 0.5),
                             .must = row->must,
                             .aim = row->aim});
    peer_noise_free(&chain->noise);
    buffer_free(&chain->image.png);
    free(chain);
}

typedef struct {
    bench_server daemon;
    const char *query;
    int size, turn;
} tour;

/* A step east each time keeps the tiles cold. */
static void fetch_places(void *context) {
    tour *visit = context;
    for (int place = 0; place < BENCH_PLACES; place++) {
        char target[128];
        snprintf(target, sizeof target, "/v1/terrain/42/12/%d/%d.png?size=%d%s",
                 bench_place_x(place) + visit->turn, bench_place_y(place), visit->size,
                 visit->query);
        buffer body = bench_fetch(&visit->daemon, target);
        buffer_free(&body);
    }
    visit->turn++;
}

static void compare_with_release(bench_row row, int size, const char *query) {
    char path[PATH_MAX];
    if (!bench_wanted(row.work))
        return;
    const bool found = bench_peer_path("noisetile-1.0.0", path);
    tour now = {bench_start_daemon("32M"), query, size, 0};
    tour then = {found ? bench_start_program(path, "32M") : (bench_server){0}, query, size, 0};
    double seconds[2];
    bench_time((bench_side[]){{fetch_places, &now}, {found ? fetch_places : NULL, &then}}, 2,
               seconds);
    bench_stop(&now.daemon);
    if (found)
        bench_stop(&then.daemon);
    row.beside = "noisetile 1.0.0";
    row.ours = seconds[0] / BENCH_PLACES;
    row.theirs = seconds[1] / BENCH_PLACES;
    bench_print(&row);
}

void bench_cold(void) {
    static const cold_row rows[] = {
        {"Perlin `gray`", BENCH_TILE("%d"), CHAIN_FASTEST, 1, 2, 4},
        {"Perlin `terrain-rgb`", BENCH_TILE("%d") "&style=terrain-rgb", CHAIN_FASTEST, 3, 1.5, 2.5},
        {"Perlin `gray`", BENCH_TILE("%d"), CHAIN_USUAL, 1, 15, 0},
        {"`terrain`, zoom 12", "/v1/terrain/42/12/%d/1500.png", CHAIN_NONE, 3, 0, 0},
    };
    bench_table("Whole cold PNG requests, in daemon CPU time");
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        if (bench_wanted(rows[i].work))
            compare(&rows[i]);
    bench_table("Cold tiles at zoom 12, beside the first release");
    compare_with_release((bench_row){"`terrain?wrap=sphere`", .must = 1.5, .aim = 2.5}, TILE_SIZE,
                         "&wrap=sphere");
    compare_with_release((bench_row){.work = "`terrain`"}, TILE_SIZE, "");
    compare_with_release((bench_row){.work = "`terrain?size=16`"}, PATCH_SIZE, "");
}
