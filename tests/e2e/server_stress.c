/* The daemon under stress: many connections, slow clients, and bounds on memory. */
#include <criterion/criterion.h>
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/text.h"
#include "support/daemon_load.h"

static test_daemon server;

static void stop(void) {
    daemon_stop(&server);
}

TestSuite(stress, .fini = stop);

#define LARGE_TILE "/v1/value/%d/0/0/0.f32?size=1448" /* 8 MB */

static double metric(const char *series) {
    return daemon_metric(&server, series);
}

static bool closed_by_peer(int connection) {
    return poll(&(struct pollfd){connection, POLLRDHUP, 0}, 1, 0) > 0;
}

/* The requests are written while the daemon is stopped, so that it meets them all in one turn. */
static void ask_all_at_once(const int *connections, int count) {
    kill(server.pid, SIGSTOP);
    cr_assert_eq(waitpid(server.pid, NULL, WUNTRACED), server.pid);
    for (int i = 0; i < count; i++)
        cr_assert(http_send(connections[i], "GET", TILE "&size=16", NULL));
    kill(server.pid, SIGCONT);
    for (int i = 0; i < count; i++) {
        http_reply reply = http_receive(connections[i]);
        cr_assert_eq(reply.status, 200, "request %d of %d", i, count);
        http_reply_free(&reply);
    }
}

Test(stress, holds_2000_connections_and_answers_exactly_128_or_256_at_one_instant) {
    enum { COUNT = 2000 };
    static int connections[COUNT];
    struct rlimit files;
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = 1024; /* the usual soft limit, which the daemon must raise for itself */
    setrlimit(RLIMIT_NOFILE, &files);
    server = daemon_start(ARGUMENTS("--io-threads", "1", "--timeout", "5min"));
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    for (int i = 0; i < COUNT; i++)
        cr_assert_geq(connections[i] = http_connect(server.port), 0);
    WAIT_UNTIL(metric("noisetile_connections") == COUNT + 1) {}
    ask_all_at_once(connections, 128);
    ask_all_at_once(connections, 256);
    ask_all_at_once(connections, COUNT);
    for (int i = 0; i < COUNT; i++)
        close(connections[i]);
}

Test(stress, a_close_that_arrives_with_the_last_bytes_is_noticed) {
    static const char *const texts[] = {"GET /health HTTP/1.1\r\nHost: a\r\n\r\n", "GET /hea",
                                        "GET /health HTTP/1.1\r\nHo"};
    server = daemon_start(ARGUMENTS("--timeout", "5min"));
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const int connection = http_connect(server.port);
        WAIT_UNTIL(metric("noisetile_connections") == 2) {}
        kill(server.pid, SIGSTOP);
        cr_assert_eq(waitpid(server.pid, NULL, WUNTRACED), server.pid);
        http_write(connection, texts[i]);
        shutdown(connection, SHUT_WR);
        kill(server.pid, SIGCONT);
        WAIT_UNTIL(closed_by_peer(connection)) {}
        cr_expect_eq(load_finish(connection), i == 0 ? 200 : 0);
    }
}

Test(stress, a_connection_past_the_limit_waits_its_turn) {
    server = daemon_start(ARGUMENTS("--max-connections", "1"));
    const int first = http_connect(server.port);
    const int second = load_send(server.port, "/health");
    http_send(first, "GET", "/metrics", NULL);
    http_reply metrics = http_receive(first);
    cr_expect(strstr(metrics.body.data, "\nnoisetile_connections 1\n"));
    cr_expect_not(load_answered(second));
    close(first);
    cr_expect_eq(load_finish(second), 200);
    http_reply_free(&metrics);
}

Test(stress, idle_trickling_and_stalled_clients_are_cut_off) {
    server = daemon_start(ARGUMENTS("--timeout", "500ms", "--cache-size", "0"));
    const int descriptors = daemon_descriptors(&server);
    const int reader = load_send(server.port, LARGE_TILE, 1);
    const int idle = http_connect(server.port);
    static const char *const starts[] = {
        "GET /", "GET /health HTTP/1.1\r\nX: ",
        "POST /v1/perlin/1/sample HTTP/1.1\r\nHost: a\r\nContent-Length: 9000000\r\n\r\n"};
    int tricklers[COUNT_OF(starts)];
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        http_write(tricklers[i] = http_connect(server.port), starts[i]);
    size_t cut_off = 0;
    WAIT_UNTIL(cut_off == COUNT_OF(starts)) {
        cut_off = 0;
        for (size_t i = 0; i < COUNT_OF(starts); i++)
            cut_off += closed_by_peer(tricklers[i]) || !http_write(tricklers[i], "a");
    }
    WAIT_UNTIL(closed_by_peer(idle)) {}
    WAIT_UNTIL(daemon_descriptors(&server) == descriptors) {}
    cr_expect_eq(load_finish(reader), 0, "the stalled reader got all of its body");
    cr_expect_eq(metric("noisetile_timeouts_total"), 2);
    cr_expect_eq(metric("noisetile_work_memory_bytes"), 0);
}

Test(stress, slow_readers_cannot_pass_the_memory_bound_or_starve_small_tiles) {
    enum { COUNT = 24 };
    server = daemon_start(ARGUMENTS("--cache-size", "20M", "--work-memory", "32M", "--workers", "2",
                                    "--timeout", "5min"));
    int readers[COUNT];
    for (int i = 0; i < COUNT; i++)
        readers[i] = load_send(server.port, LARGE_TILE, i);
    for (int i = 0; i < COUNT; i++)
        WAIT_UNTIL(load_answered(readers[i])) {}
    cr_expect_eq(http_status(server.port, TILE), 200);
    cr_expect(SANITIZED || daemon_memory_bytes(&server, "VmHWM") < (20 + 32 + 16) * MEGABYTE);
    int served = 0;
    for (int i = 0; i < COUNT; i++) {
        http_reply reply = http_receive(readers[i]);
        served += reply.status == 200;
        if (reply.status == 200)
            http_reply_free(&reply);
        else
            expect_problem(reply, 503, "work_memory");
        close(readers[i]);
    }
    cr_expect(served >= 3 && served <= (20 + 32) / 8, "%d were served", served);
    WAIT_UNTIL(metric("noisetile_work_memory_bytes") == 0) {}
    expect_problem(http_get(server.port, "/v1/value/1/0/0/0.f32?size=4097"), 400, "work_memory");
}

static void large_tile(int index, char *out, size_t size) {
    snprintf(out, size, LARGE_TILE, index);
}

Test(stress, large_requests_take_turns_in_a_small_memory_bound) {
    server = daemon_start(ARGUMENTS("--cache-size", "0", "--work-memory", "16M", "--workers", "4"));
    cr_expect_eq(load_flood(&(load_run){server.port, 4, SANITIZED ? 4 : 12, .target = large_tile}),
                 0);
    cr_expect(SANITIZED || daemon_memory_bytes(&server, "VmHWM") < (16 + 16) * MEGABYTE);
}

static void mixed_tile(int index, char *out, size_t size) {
    static const char *const forms[] = {
        "png?style=gray", "png?style=terrain-rgb", "f32?v=1",       "png?style=gray16",
        "r16?v=1",        "png?style=color",       "png?style=gray"};
    snprintf(out, size, "/v1/perlin/1/9/%d/0.%s&size=%d", index,
             index % 50 == 0 ? "json?v=1" : forms[index % COUNT_OF(forms)],
             16 + index * 7919 % 685);
}

Test(stress, memory_starts_under_20_mb_and_levels_off_under_80) {
    server = daemon_start(ARGUMENTS("--cache-size", "16M", "--workers", "4"));
    cr_expect(SANITIZED || daemon_memory_bytes(&server, "VmRSS") < 20 * MEGABYTE);
    load_run run = {server.port, 8, SANITIZED ? 40 : 5000, .target = mixed_tile};
    cr_expect_eq(load_flood(&run), 0);
    const size_t peak = daemon_memory_bytes(&server, "VmHWM");
    cr_expect(SANITIZED || peak < 80 * MEGABYTE, "%zu MB", peak / MEGABYTE);
    cr_expect_leq(metric("noisetile_cache_bytes"), 16 * MEGABYTE);
    cr_expect(SANITIZED || metric("noisetile_cache_evictions_total") > 1000);
}

Test(stress, under_a_cap_on_memory_a_failed_allocation_fails_one_request_and_limits_refuse) {
    setenv("ASAN_OPTIONS", "allocator_may_return_null=1", 1);
    setenv("TSAN_OPTIONS", "allocator_may_return_null=1:halt_on_error=1", 1);
    server = daemon_start(ARGUMENTS("--workers", "1"));
    cr_assert_eq(http_status(server.port, TILE), 200);
    struct rlimit space = {daemon_memory_bytes(&server, "VmSize") + 40 * MEGABYTE, RLIM_INFINITY};
    cr_assert_eq(prlimit(server.pid, RLIMIT_AS, &space, NULL), 0);
    expect_problem(http_get(server.port, "/v1/value/1/0/0/0.f32?size=4097"), 503, "out of memory");
    expect_problem(http_get(server.port, TILE "&size=4098"), 400, "4097");
    expect_problem(http_get(server.port, "/v1/perlin/1/0/0/0.f32?size=4097&depth=4097"), 400, "");
    expect_problem(http_get(server.port, "/v1/cellular/1/0/0/0.png?size=4097&octaves=32&t=0&w=0"),
                   400, "limit");
    expect_problem(http_get(server.port, "/v1/perlin/1/line.json?from=0,0&to=1,1&count=1e9"), 400,
                   "count");
    cr_expect_eq(http_status(server.port, TILE "&gain=0.4"), 200);
    space.rlim_cur = RLIM_INFINITY;
    cr_assert_eq(prlimit(server.pid, RLIMIT_AS, &space, NULL), 0);
    WAIT_UNTIL(metric("noisetile_work_memory_bytes") == 0) {}
}
