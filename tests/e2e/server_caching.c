/* The cache and the pool as clients meet them: keys, coalescing, order and overload. */
#include <criterion/criterion.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/text.h"
#include "support/daemon_load.h"

static test_daemon server;

static void stop(void) {
    daemon_stop(&server);
}

TestSuite(caching, .fini = stop);

static double metric(const char *series) {
    return daemon_metric(&server, series);
}

Test(caching, spellings_of_one_request_share_an_entry) {
    static const char *const spellings[] = {
        "/v1/perlin/42/0/0/0.png?octaves=6&frequency=4.0",
        "/V1/Perlin/42/0/0/0.PNG?FADE=Quintic&Octaves=6",
        "/v1/perlin/42/0/0/0.png?size=256&octaves=%36&_=123&access_token=abc",
        "/v1/perlin/42/0/0/0@2x.png?octaves=6&size=128",
    };
    server = daemon_start(NULL);
    http_reply first = http_get(server.port, TILE);
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        http_reply again = http_get(server.port, spellings[i]);
        cr_expect_str_eq(http_header(&again, "X-Cache"), "HIT", "%s", spellings[i]);
        cr_expect_str_eq(http_header(&again, "ETag"), http_header(&first, "ETag"));
        http_reply_free(&again);
    }
    cr_expect_eq(metric("noisetile_cache_entries"), 1);
    http_reply_free(&first);
}

Test(caching, each_changed_parameter_gives_on_a_warm_cache_what_it_gives_with_none) {
    static const char *const changes[] = {"v=1",
                                          "frequency=5",
                                          "lacunarity=3",
                                          "gain=0.4",
                                          "weighted=0.5",
                                          "fractal=ridged",
                                          "fade=cubic",
                                          "gradients=8",
                                          "warp=1",
                                          "warp=1&warp_frequency=2",
                                          "warp=1&warp_octaves=2",
                                          "spin=30",
                                          "wrap=x",
                                          "wrap=xy",
                                          "wrap=sphere",
                                          "t=0.5",
                                          "t=0.5&w=0.5",
                                          "t=0.5&loop=1",
                                          "align=edge",
                                          "border=1",
                                          "range=0,1",
                                          "compression=small",
                                          "style=gray16",
                                          "style=color",
                                          "style=color&ramp=fire",
                                          "style=color&steps=3",
                                          "style=terrarium",
                                          "style=terrarium&height_scale=10",
                                          "style=hillshade",
                                          "style=hillshade&azimuth=10",
                                          "style=hillshade&altitude=10",
                                          "style=hillshade&exaggeration=3",
                                          "style=flow&field=curl",
                                          "style=flow&field=vector"};
    server = daemon_start(NULL);
    test_daemon uncached = daemon_start(ARGUMENTS("--cache-size", "0"));
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        char target[128];
        snprintf(target, sizeof target, TILE "&size=32&%s", changes[i]);
        http_reply warm = http_get(server.port, target);
        http_reply cold = http_get(uncached.port, target);
        cr_expect(warm.status == 200 && http_same_body(&warm, &cold), "%s", target);
        cr_expect_str_eq(http_header(&warm, "X-Cache"), "MISS", "%s", target);
        http_reply_free(&warm);
        http_reply_free(&cold);
    }
    cr_expect_eq(daemon_metric(&uncached, "noisetile_cache_bytes"), 0);
    daemon_stop(&uncached);
}

Test(caching, requests_at_once_get_the_bytes_that_they_get_one_at_a_time) {
    enum { COUNT = 24 };
    static const char *const noises[] = {"perlin", "simplex", "cellular", "value"};
    server = daemon_start(ARGUMENTS("--workers", "4", "--io-threads", "3", "--cache-size", "0"));
    int connections[COUNT];
    http_reply together[COUNT];
    char targets[COUNT][96];
    for (int i = 0; i < COUNT; i++) {
        snprintf(targets[i], sizeof targets[i], "/v1/%s/%d/0/0/0.f32?octaves=%d&size=%d",
                 noises[i % 4], i, 1 + i % 5, 100 + 10 * i);
        connections[i] = load_send(server.port, "%s", targets[i]);
    }
    for (int i = 0; i < COUNT; i++)
        together[i] = http_receive(connections[i]);
    for (int i = 0; i < COUNT; i++) {
        http_reply alone = http_get(server.port, targets[i]);
        cr_expect(alone.status == 200 && http_same_body(&alone, &together[i]), "%s", targets[i]);
        http_reply_free(&alone);
        http_reply_free(&together[i]);
        close(connections[i]);
    }
}

/* Tiles of one cost are rendered in order, so a few hundred hold the next back for seconds. */
#define QUEUED_TILE "/v1/simplex/%d/0/0/0.png?size=512&octaves=16&t=0&w=0"
enum { BLOCKERS = 300 };
static int blockers[BLOCKERS];

static void start_with_a_long_queue(void) {
    server = daemon_start(ARGUMENTS("--workers", "1", "--io-threads", "2"));
    for (int i = 0; i < BLOCKERS; i++)
        blockers[i] = load_send(server.port, QUEUED_TILE, 1 + i);
    WAIT_UNTIL(metric("noisetile_queue_length") + metric("noisetile_renders_total") >=
               BLOCKERS - 1) {}
}

static void clear_the_queue(void) {
    for (int i = 0; i < BLOCKERS; i++)
        close(blockers[i]);
}

Test(caching, a_stampede_costs_one_render_even_when_its_first_client_leaves) {
    enum { COUNT = 32 };
    start_with_a_long_queue();
    int connections[COUNT];
    for (int i = 0; i < COUNT; i++)
        connections[i] = load_send(server.port, QUEUED_TILE, 0);
    WAIT_UNTIL(metric("noisetile_coalesced_total") == COUNT - 1) {}
    close(connections[0]);
    WAIT_UNTIL(metric("noisetile_requests_total{route=\"tile\",status=\"499\"}") == 1) {}
    clear_the_queue();
    for (int i = 1; i < COUNT; i++)
        cr_expect_eq(load_finish(connections[i]), 200);
    /* A blocker that is abandoned in its last step is counted both ways, which happens to a few.
     * Without coalescing there would be COUNT - 1 more. */
    const double renders = metric("noisetile_renders_total");
    cr_expect_leq(renders + metric("noisetile_renders_abandoned_total"), BLOCKERS + COUNT / 2.0);
}

Test(caching, abandoned_requests_are_dropped_and_leak_nothing) {
    enum { COUNT = 100 };
    server = daemon_start(ARGUMENTS(ONE_SLOW_WORKER));
    const int descriptors = daemon_descriptors(&server);
    int connections[COUNT];
    for (int i = 0; i < COUNT; i++)
        connections[i] = load_send_slow(server.port, i);
    WAIT_UNTIL(metric("noisetile_queue_length") >= COUNT - 5) {}
    for (int i = 0; i < COUNT; i++)
        close(connections[i]);
    cr_expect_eq(http_status(server.port, TILE), 200);
    WAIT_UNTIL(metric("noisetile_queue_length") + metric("noisetile_workers_busy") == 0) {}
    cr_expect_geq(metric("noisetile_renders_abandoned_total"), COUNT - 10);
    WAIT_UNTIL(daemon_descriptors(&server) == descriptors) {}
    WAIT_UNTIL(metric("noisetile_work_memory_bytes") == 0) {}
}

Test(caching, a_client_that_has_only_finished_sending_gets_its_tile) {
    start_with_a_long_queue();
    const int connection = load_send(server.port, QUEUED_TILE, 0);
    shutdown(connection, SHUT_WR);
    WAIT_UNTIL(load_answered(connection)) {}
    clear_the_queue();
    cr_expect_eq(load_finish(connection), 200);
}

Test(caching, a_client_that_has_finished_sending_is_answered_beside_an_idle_one) {
    server = daemon_start(ARGUMENTS("--io-threads", "1"));
    const int idle = load_send(server.port, "/health");
    WAIT_UNTIL(load_answered(idle)) {}
    for (int seed = 0; seed < 10; seed++) {
        const int connection = load_send(server.port, QUEUED_TILE, seed);
        shutdown(connection, SHUT_WR);
        cr_expect_eq(load_finish(connection), 200);
    }
    close(idle);
}

Test(caching, a_small_tile_overtakes_a_large_one_on_one_worker) {
    server = daemon_start(ARGUMENTS(ONE_SLOW_WORKER));
    const int large = load_send_slow(server.port, 1);
    WAIT_UNTIL(metric("noisetile_workers_busy") == 1) {}
    cr_expect_eq(http_status(server.port, TILE), 200);
    cr_expect_not(load_answered(large));
    close(large);
}

Test(caching, a_full_queue_gives_503_at_once_while_hits_and_health_answer) {
    server = daemon_start(ARGUMENTS(ONE_SLOW_WORKER, "--queue-size", "2"));
    cr_assert_eq(http_status(server.port, TILE), 200);
    WAIT_UNTIL(metric("noisetile_workers_busy") == 0) {}
    int slow[3];
    for (int i = 0; i < 3; i++) {
        slow[i] = load_send_slow(server.port, i);
        WAIT_UNTIL(metric("noisetile_workers_busy") == 1 && metric("noisetile_queue_length") == i) {
        }
    }
    expect_problem(http_get(server.port, TILE "&size=8"), 503, "queue_size is 2");
    cr_expect_eq(http_status(server.port, TILE), 200);
    cr_expect_eq(http_status(server.port, "/health"), 200);
    cr_expect_not(load_answered(slow[0]));
    for (int i = 0; i < 3; i++)
        close(slow[i]);
    WAIT_UNTIL(http_status(server.port, TILE "&size=8") == 200) {}
}
