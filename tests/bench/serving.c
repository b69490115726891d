/* The daemon as a server: hits beside nginx, latency when idle and when busy, and memory. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

#include "bench/bench.h"
#include "bench/process.h"

enum { ROUNDS = 3, CONNECTIONS = 64 };

/* About what the default cache holds of 256 px tiles. These are smaller, to be quick to make. */
enum { USUAL_ENTRIES = 20000 };
#define TINY_TILES "/v1/perlin/42/0/%d/0.png?size=16"
#define LARGE_TILES "/v1/simplex/42/0/%d/0.png?size=4097&octaves=6"

/* Alternates between two loads, and gives each the outcome of its round of median speed. */
static void alternate(bench_load loads[2], bench_outcome medians[2]) {
    bench_outcome outcomes[2][ROUNDS];
    double speeds[2][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        for (int side = 0; side < 2; side++) {
            outcomes[side][round] = bench_run_load(&loads[side]);
            speeds[side][round] = outcomes[side][round].per_second;
        }
    }
    for (int side = 0; side < 2; side++) {
        const double median = bench_quantile(speeds[side], ROUNDS, 0.5);
        medians[side] = outcomes[side][0];
        for (int round = 1; round < ROUNDS; round++)
            if (outcomes[side][round].per_second == median)
                medians[side] = outcomes[side][round];
    }
}

static void print_cpu(const char *work, const char *beside, const bench_outcome sides[2]) {
    bench_print(&(bench_row){work, beside, BENCH_SECONDS, sides[0].cpu_seconds,
                             sides[1].cpu_seconds, .as_cost = true});
}

static void print_latency(const char *work, bench_outcome ours, const char *beside,
                          bench_outcome theirs) {
    char name[128];
    snprintf(name, sizeof name, "%s, p50", work);
    bench_print(&(bench_row){name, beside, BENCH_SECONDS, ours.p50_seconds, theirs.p50_seconds,
                             .as_cost = true});
    snprintf(name, sizeof name, "%s, p99", work);
    bench_print(&(bench_row){name, beside, BENCH_SECONDS, ours.p99_seconds, theirs.p99_seconds,
                             .as_cost = true});
}

static void hits_beside_nginx(int connections, bench_outcome sides[2]) {
    bench_server daemon = bench_start_daemon("256M");
    buffer tile = bench_fetch(&daemon, BENCH_TILE("0"));
    bench_server nginx = bench_start_nginx(&tile);
    bench_load loads[2] = {{&daemon, BENCH_TILE("0"), .connections = connections},
                           {&nginx, "/tile.png", .connections = connections}};
    alternate(loads, sides);
    if (bench_renders(&daemon) != 1)
        bench_fail("some requests were not hits");
    bench_stop(&nginx);
    bench_stop(&daemon);
    buffer_free(&tile);
}

static void many_connections(const char *work) {
    bench_server daemon = bench_start_daemon("256M");
    bench_load loads[2] = {{&daemon, BENCH_TILE("0"), .connections = 10 * CONNECTIONS},
                           {&daemon, BENCH_TILE("0"), .connections = CONNECTIONS}};
    bench_outcome sides[2];
    alternate(loads, sides);
    bench_print(&(bench_row){work, "64 connections", BENCH_SECONDS, sides[0].cpu_seconds,
                             sides[1].cpu_seconds, true, .must = 1.2, .aim = 1});
    bench_stop(&daemon);
}

static void many_entries(const char *work) {
    bench_server daemons[2];
    bench_load loads[2];
    double renders[2];
    for (int side = 0; side < 2; side++) {
        daemons[side] = bench_start_daemon("2G");
        loads[side] = (bench_load){&daemons[side], TINY_TILES, .connections = CONNECTIONS,
                                   .cycle = side == 0 ? 10 * USUAL_ENTRIES : USUAL_ENTRIES};
        for (int second = 0;
             (renders[side] = bench_renders(&daemons[side])) < (double)loads[side].cycle;
             second++) {
            if (second == 60)
                bench_fail("the cache does not fill");
            bench_run_load(&loads[side]);
        }
    }
    bench_outcome sides[2];
    alternate(loads, sides);
    for (int side = 0; side < 2; side++) {
        if (bench_renders(&daemons[side]) != renders[side])
            bench_fail("some requests were not hits");
        bench_stop(&daemons[side]);
    }
    print_cpu(work, "20,000 entries", sides);
}

static void hit_rows(void) {
    static const char *const works[] = {"hits per second", "CPU per hit, 640 connections",
                                        "CPU per hit, 200,000 small entries"};
    bench_table("Cache hits");
    if (bench_wanted(works[0])) {
        bench_outcome sides[2];
        hits_beside_nginx(CONNECTIONS, sides);
        bench_print(&(bench_row){works[0], "nginx", BENCH_PER_SECOND, sides[0].per_second,
                                 sides[1].per_second, .must = 0.9, .aim = 1.1});
        print_cpu("CPU per hit", "nginx", sides);
    }
    if (bench_wanted(works[1]))
        many_connections(works[1]);
    if (bench_wanted(works[2]))
        many_entries(works[2]);
}

/* A client that keeps the only worker rendering 4097 px tiles. */
typedef struct {
    const bench_server *daemon;
    atomic_int next;
    atomic_bool stop;
} hog;

static void *run_hog(void *context) {
    hog *load = context;
    bench_pin(BENCH_CORE_OTHER);
    while (!load->stop) {
        char target[128];
        snprintf(target, sizeof target, LARGE_TILES, load->next++);
        buffer body = bench_fetch(load->daemon, target);
        buffer_free(&body);
    }
    return NULL;
}

static void latency_when_busy(void) {
    bench_server daemon = bench_start_daemon("256M");
    bench_load cold = {&daemon, BENCH_TILE("%d"), .connections = 1};
    bench_load cached = {&daemon, BENCH_TILE("1"), .connections = 1};
    const bench_outcome idle_cold = bench_run_load(&cold);
    const bench_outcome idle_cached = bench_run_load(&cached);

    hog load = {.daemon = &daemon};
    pthread_t hogs[2]; /* so that one is rendered while the other is sent */
    for (int i = 0; i < 2; i++)
        if (pthread_create(&hogs[i], NULL, run_hog, &load) != 0)
            bench_fail("cannot start a thread");
    const bench_outcome busy_cached = bench_run_load(&cached);
    const bench_outcome busy_cold = bench_run_load(&cold);
    load.stop = true;
    for (int i = 0; i < 2; i++)
        pthread_join(hogs[i], NULL);
    const double start = bench_now_seconds();
    buffer large = bench_fetch(&daemon, "/v1/simplex/7/0/0/0.png?size=4097&octaves=6");
    const double large_seconds = bench_now_seconds() - start;
    buffer_free(&large);
    bench_stop(&daemon);

    print_latency("cold tile", idle_cold, NULL, (bench_outcome){0});
    print_latency("hit, every worker busy", busy_cached, "an idle daemon", idle_cached);
    print_latency("cold tile behind 4097 px ones", busy_cold, "an idle daemon", idle_cold);
    bench_print(&(bench_row){.work = "one of those 4097 px tiles", .ours = large_seconds});
}

static void latency_rows(void) {
    bench_table("Latency on one connection");
    if (bench_wanted("hit")) {
        bench_outcome sides[2];
        hits_beside_nginx(1, sides);
        print_latency("hit", sides[0], "nginx", sides[1]);
    }
    if (bench_wanted("cold tile, every worker busy"))
        latency_when_busy();
}

/* How far a fresh daemon's peak rises, less the body, once its code and its world are loaded. */
static double working_bytes(int size) {
    bench_server daemon = bench_start_daemon("256M");
    buffer body = bench_fetch(&daemon, "/v1/terrain/42/12/0/1500.png?size=8");
    buffer_free(&body);
    const double before = bench_memory_bytes(&daemon, "VmHWM");
    char target[128];
    snprintf(target, sizeof target, BENCH_TILE("0") "&style=relief&size=%d", size);
    body = bench_fetch(&daemon, target);
    const double bytes = bench_memory_bytes(&daemon, "VmHWM") - before - (double)body.length;
    buffer_free(&body);
    bench_stop(&daemon);
    return bytes;
}

static void memory_rows(void) {
    static const char *const works[] = {"resident when idle",
                                        "beyond the body, for a 4097 px `relief` tile"};
    bench_table("Memory");
    if (bench_wanted(works[0])) {
        bench_server daemon = bench_start_daemon("256M");
        bench_print(&(bench_row){works[0], "the target", BENCH_BYTES,
                                 bench_memory_bytes(&daemon, "VmRSS"), 20e6, true, .must = 1});
        bench_stop(&daemon);
    }
    if (bench_wanted(works[1]))
        bench_print(&(bench_row){works[1], "1024 px, a sixteenth of the area", BENCH_BYTES,
                                 working_bytes(4097), working_bytes(1024), .as_cost = true});
}

void bench_serving(void) {
    hit_rows();
    latency_rows();
    memory_rows();
}
