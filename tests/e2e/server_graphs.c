/* A graph in a URL is compiled by a worker, never by a thread that serves hits. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/base64.h"
#include "support/daemon_load.h"

static test_daemon server;

static void stop(void) {
    daemon_stop(&server);
}

TestSuite(graphs_served, .fini = stop);

#define SMALL_TILE "0/0/0.png?size=8"

/* A world whose height is level / 100 everywhere; past 100 it is no world. Lasts until the next. */
static const char *custom(const char *route, int level) {
    static char target[512];
    char json[128];
    snprintf(json, sizeof json,
             "{\"version\":1,\"nodes\":{\"height\":{\"type\":\"%s\",\"a\":%de-2,\"b\":0}}}",
             level > 100 ? "nothing" : "add", level);
    buffer graph = {0};
    base64_append(&graph, json);
    snprintf(target, sizeof target, "/v1/custom/1/%s&graph=%s", route, graph.data);
    buffer_free(&graph);
    return target;
}

static int status_of(http_reply reply) {
    const int status = reply.status;
    http_reply_free(&reply);
    return status;
}

/* With no room in the pool, only what an I/O thread does by itself can be answered. Had it compiled
 * the bad graph it would know to say 400, and for the condition 304. */
Test(graphs_served, nothing_is_compiled_without_a_worker_and_hits_need_none) {
    server = daemon_start(ARGUMENTS(ONE_SLOW_WORKER, "--queue-size", "1"));
    cr_assert_eq(http_status(server.port, custom(SMALL_TILE, 1)), 200);
    WAIT_UNTIL(daemon_metric(&server, "noisetile_workers_busy") == 0) {}
    int slow[2];
    for (int i = 0; i < 2; i++) {
        slow[i] = load_send_slow(server.port, i);
        WAIT_UNTIL(daemon_metric(&server, "noisetile_workers_busy") == 1 &&
                   daemon_metric(&server, "noisetile_queue_length") == i) {}
    }
    static const char any[] = "If-None-Match: *\r\n";
    expect_problem(http_get(server.port, custom(SMALL_TILE, 101)), 503, "queue_size");
    expect_problem(http_request(server.port, "GET", custom("1/0/0.png?", 1), any), 503, "queue");
    cr_expect_eq(http_status(server.port, custom(SMALL_TILE, 1)), 200);
    close(slow[0]);
    close(slow[1]);
    WAIT_UNTIL(daemon_metric(&server, "noisetile_workers_busy") == 0 &&
               daemon_metric(&server, "noisetile_queue_length") == 0) {}
    expect_problem(http_get(server.port, custom(SMALL_TILE, 101)), 400, "graph: ");
    cr_expect_eq(status_of(http_request(server.port, "GET", custom("1/0/0.png?", 2), any)), 304);
}

Test(graphs_served, a_body_stays_a_hit_after_its_graph_is_forgotten) {
    server = daemon_start(NULL);
    http_reply first = http_get(server.port, custom(SMALL_TILE, 0));
    for (int level = 1; level < 20; level++)
        cr_assert_eq(http_status(server.port, custom(SMALL_TILE, level)), 200);
    http_reply again = http_get(server.port, custom(SMALL_TILE, 0));
    cr_expect_str_eq(http_header(&first, "X-Cache"), "MISS");
    cr_expect_str_eq(http_header(&again, "X-Cache"), "HIT");
    cr_expect(http_same_body(&first, &again));
    http_reply_free(&first);
    http_reply_free(&again);
}

Test(graphs_served, a_post_keeps_its_body_over_both_trips_to_a_worker) {
    server = daemon_start(NULL);
    http_reply reply = http_post(server.port, custom("sample?", 25), "{\"points\":[[0,0],[1,2]]}");
    cr_expect_str_eq(reply.body.data, "{\"values\":[0.25,0.25]}\n");
    http_reply_free(&reply);
    WAIT_UNTIL(daemon_metric(&server, "noisetile_work_memory_bytes") == 0) {}
}

Test(graphs_served, clients_may_finish_sending_or_leave_while_a_graph_waits) {
    server = daemon_start(ARGUMENTS("--workers", "1"));
    for (int level = 0; level < 40; level += 2) {
        close(load_send(server.port, "%s", custom(SMALL_TILE, level)));
        const int patient = load_send(server.port, "%s", custom(SMALL_TILE, level + 1));
        shutdown(patient, SHUT_WR);
        cr_assert_eq(load_finish(patient), 200);
    }
    WAIT_UNTIL(daemon_metric(&server, "noisetile_connections") == 1) {}
}
