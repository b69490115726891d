/* Running the daemon: signals, reloading worlds, metrics and the access log. */
#include <criterion/criterion.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/json.h"
#include "base/text.h"
#include "support/daemon_load.h"

static test_daemon server;

static void stop(void) {
    daemon_stop(&server);
}

TestSuite(operations, .fini = stop);

static bool refuses_connections(int port) {
    const int connection = http_connect(port);
    if (connection >= 0)
        close(connection);
    return connection < 0;
}

Test(operations, sigterm_finishes_the_requests_in_hand_and_exits_0) {
    server = daemon_start(
        ARGUMENTS("--workers", "1", "--shutdown-timeout", "5min", "--timeout", "5min"));
    const int idle = http_connect(server.port);
    const int reader = load_send(server.port, "/v1/value/1/0/0/0.f32?size=1448");
    const int poster = http_connect(server.port);
    http_send(poster, "POST", "/v1/perlin/1/sample", "Content-Length: 18\r\n");
    http_write(poster, "{\"points\":");
    WAIT_UNTIL(load_answered(reader)) {}
    const int waiting = load_send(server.port, "/v1/simplex/1/0/0/0.png?size=1024&octaves=16");
    kill(server.pid, SIGTERM);
    WAIT_UNTIL(refuses_connections(server.port)) {}
    cr_expect_eq(load_finish(idle), 0);
    http_write(poster, "[[1,2]]}");
    http_reply answer = http_receive(poster);
    cr_expect_eq(answer.status, 200);
    cr_expect_str_eq(http_header(&answer, "Connection"), "close");
    cr_expect_eq(load_finish(waiting), 200);
    cr_expect_eq(load_finish(reader), 200);
    process_result result = process_wait(&server);
    cr_expect(result.status == 0 && !strstr(result.err.data, "unfinished"), "%s", result.err.data);
    process_result_free(&result);
    http_reply_free(&answer);
    close(poster);
}

static void expect_unfinished_work_to_end(const char *shutdown_timeout, bool second_signal) {
    server = daemon_start(ARGUMENTS(ONE_SLOW_WORKER, "--shutdown-timeout", shutdown_timeout));
    int slow[20];
    for (int i = 0; i < 20; i++)
        slow[i] = load_send_slow(server.port, i);
    WAIT_UNTIL(daemon_metric(&server, "noisetile_queue_length") >= 18) {}
    kill(server.pid, SIGINT);
    WAIT_UNTIL(refuses_connections(server.port)) {}
    if (second_signal)
        kill(server.pid, SIGINT);
    expect_problem(http_receive(slow[19]), 503, "shutting down");
    process_result result = process_wait(&server);
    cr_expect(result.status == 0 && strstr(result.err.data, "unfinished"), "%s", result.err.data);
    process_result_free(&result);
    for (int i = 0; i < 20; i++)
        close(slow[i]);
}

Test(operations, work_past_the_shutdown_timeout_or_a_second_signal_gets_503) {
    expect_unfinished_work_to_end("100ms", false);
    expect_unfinished_work_to_end("5min", true);
}

static void write_world(const char *name, const char *frequency) {
    char text[256];
    snprintf(
        text, sizeof text,
        "{\"version\": 1,\n\"nodes\": {\"height\": {\"type\": \"perlin\", \"frequency\": %s}}}",
        frequency);
    scratch_text(name, text);
}

Test(operations, sighup_reloads_worlds_and_a_broken_file_leaves_the_old_ones) {
    static const char hills[] = "/v1/hills/1/0/0/0.f32?size=8";
    mkdir(scratch_path("worlds"), 0755);
    write_world("worlds/hills.json", "2");
    scratch_text("worlds/._hills.json", "what macOS leaves");
    scratch_text("worlds/notes.txt", "not a world");
    server = daemon_start(ARGUMENTS("--worlds", scratch_path("worlds"), "--io-threads", "2"));
    http_reply first = http_get(server.port, hills);
    cr_expect_str_eq(http_header(&first, "Cache-Control"), "public, max-age=60");

    write_world("worlds/hills.json", "3");
    write_world("worlds/Dunes.JSON", "oops");
    kill(server.pid, SIGHUP);
    WAIT_UNTIL(process_wrote(server.err, "Dunes.JSON: line 2: ")) {}
    cr_expect_eq(daemon_metric(&server, "noisetile_reload_failures_total"), 1);
    http_reply kept = http_get(server.port, hills);
    cr_expect(kept.status == 200 && http_same_body(&first, &kept));

    write_world("worlds/Dunes.JSON", "5");
    kill(server.pid, SIGHUP);
    WAIT_UNTIL(process_wrote(server.err, "reloaded the worlds: 2 of your own")) {}
    http_reply changed = http_get(server.port, hills);
    cr_expect(changed.status == 200 && !http_same_body(&first, &changed));
    cr_expect_str_neq(http_header(&first, "ETag"), http_header(&changed, "ETag"));
    cr_expect_eq(http_status(server.port, "/v1/dunes/1/0/0/0.png"), 200);
    http_reply_free(&first);
    http_reply_free(&kept);
    http_reply_free(&changed);
}

Test(operations, metrics_count_requests_under_labels_that_clients_cannot_choose) {
    static const struct {
        const char *series;
        double value;
    } expected[] = {
        {"noisetile_requests_total{route=\"tile\",status=\"200\"}", 3},
        {"noisetile_requests_total{route=\"tile\",status=\"404\"}", 1},
        {"noisetile_requests_total{route=\"unknown\",status=\"404\"}", 1},
        {"noisetile_cache_hits_total", 2},
        {"noisetile_cache_misses_total", 1},
        {"noisetile_request_duration_seconds_bucket{cache=\"hit\",le=\"+Inf\"}", 2},
        {"noisetile_request_duration_seconds_count{cache=\"miss\"}", 1},
        {"noisetile_render_duration_seconds_count", 1},
        {"noisetile_cache_limit_bytes", 8 * MEGABYTE},
        {"noisetile_build_info{version=\"" NT_VERSION "\",simd=\"portable\"}", 1},
    };
    server = daemon_start(ARGUMENTS("--io-threads", "2", "--cache-size=8 MB", "--simd=portable"));
    for (int i = 0; i < 3; i++)
        http_status(server.port, TILE);
    http_status(server.port, "/v1/chosen/1/0/0/0.png");
    http_status(server.port, "/chosen");
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        WAIT_UNTIL(daemon_metric(&server, expected[i].series) == expected[i].value) {}
    cr_expect_gt(daemon_metric(&server, "noisetile_cache_bytes"), 1000);
    http_reply text = http_get(server.port, "/metrics");
    cr_expect_null(strstr(text.body.data, "chosen"));
    cr_expect(strstr(text.body.data, "# TYPE noisetile_renders_total counter\n"));
    cr_expect(strstr(text.body.data, "# TYPE noisetile_cache_bytes gauge\n"));
    http_reply_free(&text);
}

Test(operations, the_access_log_is_text_or_json_and_a_target_cannot_break_a_line) {
    static const char target[] = "/v1/perlin/\"\\\x1b\xff/0/0/0.f32?size=2";
    static const char logged[] = "/v1/perlin/%22%5C%1B%FF/0/0/0.f32?size=2";
    server = daemon_start(ARGUMENTS("--access-log", "text"));
    http_status(server.port, "/v1/perlin/1/0/0/0.f32?size=2");
    http_status(server.port, target);
    WAIT_UNTIL(
        process_wrote(server.out, "Z 127.0.0.1 GET /v1/perlin/1/0/0/0.f32?size=2 200 16 miss ")) {}
    WAIT_UNTIL(process_wrote(server.out, logged)) {}
    daemon_stop(&server);

    server = daemon_start(ARGUMENTS("--access-log", "json"));
    const int status = http_status(server.port, target);
    kill(server.pid, SIGTERM);
    process_result result = process_wait(&server);
    json_document *line = NULL;
    cr_assert_eq(json_parse(result.out.data, result.out.length, &line, NULL), NT_OK);
    cr_expect_str_eq(cJSON_GetObjectItem(json_root(line), "target")->valuestring, logged);
    cr_expect_eq(cJSON_GetObjectItem(json_root(line), "status")->valueint, status);
    json_free(line);
    process_result_free(&result);
}

static void padded_health(int index, char *out, size_t size) {
    snprintf(out, size, "/health?%0240d", index);
}

Test(operations, a_log_that_nobody_reads_costs_lines_and_not_requests) {
    const char *fifo = scratch_path("log");
    cr_assert_eq(mkfifo(fifo, 0600), 0);
    server = process_start(ARGUMENTS("sh", "-c",
                                     "exec \"$0\" serve --listen 0 --access-log json 1<>\"$1\"",
                                     noisetile_path(), fifo));
    daemon_await(&server);
    cr_expect_eq(load_flood(&(load_run){server.port, 4, 6500, .target = padded_health}), 0);
    cr_expect_gt(daemon_metric(&server, "noisetile_access_log_dropped_total"), 0);
}
