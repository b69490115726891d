/* The daemon's store of drainage stays within its setting, and changes no answer. */
#include <criterion/criterion.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/base64.h"
#include "support/daemon_load.h"

static test_daemon server;

static void stop(void) {
    daemon_stop(&server);
}

TestSuite(drainage, .fini = stop);

#define RIVERS                                                                                     \
    "{\"version\":1,\"nodes\":{\"hills\":{\"type\":\"perlin\",\"seed\":%d},"                       \
    "\"height\":{\"type\":\"drainage\",\"source\":\"hills\"}}}"

/* Every graph is a world of its own. */
static void mixed_target(int index, char *out, size_t size) {
    char text[256];
    buffer graph = {0};
    snprintf(text, sizeof text, RIVERS, index);
    base64_append(&graph, text);
    switch (index % 5) {
    case 0:
        snprintf(out, size, "/v1/custom/1/9/7/7.f32?size=32&graph=%s", graph.data);
        break;
    case 1:
        snprintf(out, size, "/v1/planet/%d/12/%d/1500.png?wrap=sphere&size=128", index % 3,
                 97 * index);
        break;
    case 2:
        snprintf(out, size, "/v1/realm/1/downstream.json?zoom=3&x=%d.5&y=0.5", index);
        break;
    default:
        snprintf(out, size, "/v1/realm/1/10/%d/%d.f32?size=65&align=edge", index / 8, index % 8);
    }
    buffer_free(&graph);
}

Test(drainage, memory_stays_within_the_documented_bound_under_load) {
    server = daemon_start(ARGUMENTS("--drainage-size", "8M", "--cache-size", "0", "--work-memory",
                                    "160M", "--workers", "4"));
    http_reply cold = http_get(server.port, "/v1/realm/1/10/1/1.f32?size=65&align=edge");
    cr_expect_eq(
        load_flood(&(load_run){server.port, 6, SANITIZED ? 20 : 400, .target = mixed_target}), 0);
    http_reply warm = http_get(server.port, "/v1/realm/1/10/1/1.f32?size=65&align=edge");
    cr_expect(cold.status == 200 && http_same_body(&cold, &warm));
    http_reply_free(&cold);
    http_reply_free(&warm);
    const size_t peak = daemon_memory_bytes(&server, "VmHWM");
    cr_expect(SANITIZED || peak < (8 + 160 + 4 * 8 + 10) * MEGABYTE, "%zu MB", peak / MEGABYTE);
    const double kept = daemon_metric(&server, "noisetile_drainage_bytes");
    cr_expect(kept > 0 && kept <= 8 * MEGABYTE, "%g", kept);
    cr_expect_eq(daemon_metric(&server, "noisetile_drainage_limit_bytes"), 8 * MEGABYTE);
    cr_expect(daemon_metric(&server, "noisetile_drainage_hits_total") > 0 &&
              daemon_metric(&server, "noisetile_drainage_misses_total") >
                  daemon_metric(&server, "noisetile_drainage_windows"));
}

Test(drainage, a_reloaded_world_gets_its_own_rivers_and_the_old_ones_go) {
    char text[256];
    mkdir(scratch_path("worlds"), 0700);
    server = daemon_start(ARGUMENTS("--drainage-size", "2M", "--worlds", scratch_path("worlds")));
    http_reply replies[5];
    for (int n = 0; n < 5; n++) {
        snprintf(text, sizeof text, RIVERS, n % 4);
        scratch_text("worlds/mine.json", text);
        kill(server.pid, SIGHUP);
        WAIT_UNTIL(daemon_metric(&server, "noisetile_reloads_total") == n + 1) {}
        replies[n] = http_get(server.port, n < 4 ? "/v1/mine/1/4/3/3.f32?size=32"
                                                 : "/v1/mine/1/4/3/3.f32?size=32&t=0");
        cr_expect(replies[n].status == 200 &&
                  (n == 0 || !http_same_body(&replies[n], &replies[n - 1])));
    }
    cr_expect(http_same_body(&replies[0], &replies[4]));
    WAIT_UNTIL(daemon_metric(&server, "noisetile_drainage_bytes") <= 2 * MEGABYTE) {}
    for (int n = 0; n < 5; n++)
        http_reply_free(&replies[n]);
}
