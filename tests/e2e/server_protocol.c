/* The daemon's HTTP: methods, keep-alive, CORS, conditions, errors and limits. */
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

TestSuite(protocol, .fini = stop);

static void expect_header(http_reply reply, int status, const char *name, const char *value) {
    cr_expect_eq(reply.status, status, "%d: %.200s", reply.status, reply.body.data);
    cr_expect_str_eq(http_header(&reply, name), value, "%s is '%s'", name,
                     http_header(&reply, name));
    http_reply_free(&reply);
}

static http_reply get_if_none_match(const char *target, const char *before, const char *etag) {
    char header[256];
    snprintf(header, sizeof header, "If-None-Match: %s%s\r\n", before, etag);
    return http_request(server.port, "GET", target, header);
}

Test(protocol, a_tile_is_an_immutable_png_and_then_a_hit) {
    server = daemon_start(NULL);
    http_reply cold = http_get(server.port, TILE);
    http_reply warm = http_get(server.port, TILE);
    cr_assert_eq(cold.status, 200);
    cr_expect_arr_eq(cold.body.data, "\x89PNG", 4);
    cr_expect(http_same_body(&cold, &warm));
    cr_expect_str_eq(http_header(&cold, "X-Cache"), "MISS");
    cr_expect_str_eq(http_header(&warm, "X-Cache"), "HIT");
    cr_expect_str_eq(http_header(&cold, "ETag"), http_header(&warm, "ETag"));
    expect_header(cold, 200, "Content-Type", "image/png");
    expect_header(warm, 200, "Cache-Control", "public, max-age=31536000, immutable");
    cr_expect_eq(daemon_metric(&server, "noisetile_renders_total"), 1);
}

Test(protocol, one_connection_carries_misses_hits_heads_and_errors_sent_all_at_once) {
    static const struct {
        const char *method, *target;
        int status;
    } steps[] = {{"GET", TILE, 200},    {"HEAD", TILE, 200},     {"GET", TILE "&gain=x", 400},
                 {"GET", "/nope", 404}, {"DELETE", TILE, 405},   {"OPTIONS", TILE, 204},
                 {"HEAD", "/no", 404},  {"GET", "/health", 200}, {"HEAD", TILE "&size=9", 200},
                 {"GET", TILE, 200}};
    server = daemon_start(NULL);
    const int connection = http_connect(server.port);
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        cr_assert(http_send(connection, steps[i].method, steps[i].target, NULL));
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        expect_header(strcmp(steps[i].method, "HEAD") == 0 ? http_receive_head(connection)
                                                           : http_receive(connection),
                      steps[i].status, "Access-Control-Allow-Origin", "*");
    close(connection);
}

Test(protocol, head_states_the_length_of_the_body) {
    server = daemon_start(NULL);
    http_reply head = http_request(server.port, "HEAD", TILE, NULL);
    http_reply whole = http_get(server.port, TILE);
    cr_expect_eq(strtoul(http_header(&head, "Content-Length"), NULL, 10), whole.body.length);
    expect_header(head, 200, "ETag", http_header(&whole, "ETag"));
    http_reply_free(&whole);
}

Test(protocol, other_methods_get_405_with_allow) {
    server = daemon_start(NULL);
    expect_header(http_post(server.port, TILE, "{}"), 405, "Allow", "GET, HEAD, OPTIONS");
    expect_header(http_request(server.port, "PUT", "/v1/perlin/1/sample", NULL), 405, "Allow",
                  "GET, HEAD, POST, OPTIONS");
    expect_problem(http_request(server.port, "PATCH", "/health", NULL), 405, "PATCH");
}

Test(protocol, a_preflight_allows_a_json_post_from_the_chosen_origin) {
    server = daemon_start(ARGUMENTS("--cors-origin", "https://Maps.example/"));
    http_reply reply = http_request(server.port, "OPTIONS", "/v1/perlin/1/sample",
                                    "Access-Control-Request-Method: POST\r\n");
    cr_expect(strstr(http_header(&reply, "Access-Control-Allow-Methods"), "POST"));
    cr_expect(strstr(http_header(&reply, "Access-Control-Allow-Headers"), "Content-Type"));
    expect_header(reply, 204, "Access-Control-Allow-Origin", "https://maps.example");
}

Test(protocol, an_etag_outlives_a_restart_and_a_304_costs_no_render) {
    server = daemon_start(NULL);
    http_reply first = http_get(server.port, TILE);
    const char *etag = http_header(&first, "ETag");
    expect_header(get_if_none_match(TILE, "", etag), 304, "Content-Length",
                  http_header(&first, "Content-Length"));
    daemon_stop(&server);
    server = daemon_start(ARGUMENTS("--simd", "portable"));
    expect_header(get_if_none_match(TILE, "", etag), 304, "Content-Length", "");
    expect_header(get_if_none_match(TILE, "W/", etag), 304, "ETag", etag);
    expect_header(get_if_none_match(TILE, "\"a,b\" , ", etag), 304, "Access-Control-Allow-Origin",
                  "*");
    expect_header(get_if_none_match(TILE, "\"a\"\r\nif-none-match: ", etag), 304, "Cache-Control",
                  http_header(&first, "Cache-Control"));
    expect_header(get_if_none_match(TILE, "", "*"), 304, "Transfer-Encoding", "");
    cr_expect_eq(daemon_metric(&server, "noisetile_renders_total"), 0);
    expect_header(get_if_none_match(TILE "&gain=0.4", "", etag), 200, "X-Cache", "MISS");
    expect_problem(
        get_if_none_match("/v1/cellular/1/0/0/0.png?size=4097&octaves=32&t=0&w=0", "", "*"), 400,
        "limit");
    http_reply_free(&first);
}

static http_reply get_if_match(const char *target, const char *before, const char *etag) {
    char header[256];
    snprintf(header, sizeof header, "If-Match: %s%s\r\n", before, etag);
    return http_request(server.port, "GET", target, header);
}

Test(protocol, if_match_needs_the_strong_tag_on_every_route_and_costs_no_render) {
    static const char *const targets[] = {TILE, "/", "/v1/catalog.json", "/health", "/metrics"};
    server = daemon_start(NULL);
    expect_problem(get_if_match(TILE, "", "\"other\""), 412, "If-Match");
    cr_expect_eq(daemon_metric(&server, "noisetile_renders_total"), 0);
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        http_reply first = get_if_match(targets[i], "", "*");
        const char *etag = http_header(&first, "ETag");
        cr_expect_eq(first.status, 200);
        expect_problem(get_if_match(targets[i], "", "\"other\""), 412, etag);
        expect_problem(get_if_match(targets[i], "W/", etag), 412, etag);
        expect_problem(get_if_match(targets[i], "\"a\"\r\nIf-None-Match: ", "*"), 412, etag);
        if (*etag)
            expect_header(get_if_match(targets[i], "\"a\"\r\nIf-Match: ", etag), 200, "ETag", etag);
        expect_header(get_if_match(targets[i], "*\r\nIf-None-Match: ", "*"), 304, "ETag", etag);
        http_reply_free(&first);
    }
    expect_problem(
        get_if_match("/v1/cellular/1/0/0/0.png?size=4097&octaves=32&t=0&w=0", "", "\"a\""), 400,
        "limit");
    expect_problem(get_if_match("/nope", "", "\"a\""), 404, "no such route");
    expect_problem(http_request(server.port, "POST", "/v1/perlin/1/sample", "If-Match: \"a\"\r\n"),
                   412, "absent");
    expect_problem(http_request(server.port, "POST", "/v1/perlin/1/sample", "If-None-Match: *\r\n"),
                   412, "absent");
    cr_expect_eq(daemon_metric(&server, "noisetile_requests_total{route=\"tile\",status=\"412\"}"),
                 4);
}

Test(protocol, a_tag_is_weak_just_where_a_library_makes_the_bytes) {
    static const struct {
        const char *target, *encoding;
        bool weak;
    } cases[] = {{TILE, "gzip", false},
                 {TILE "&compression=small", "identity", true},
                 {"/v1/perlin/1/0/0/0.json?size=32", "identity", false},
                 {"/v1/perlin/1/0/0/0.json?size=32", "gzip", true},
                 {"/v1/catalog.json", "gzip", true}};
    server = daemon_start(NULL);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char lines[256];
        const int length =
            snprintf(lines, sizeof lines, "Accept-Encoding: %s\r\n", cases[i].encoding);
        http_reply miss = http_request(server.port, "GET", cases[i].target, lines);
        const char *etag = http_header(&miss, "ETag");
        cr_expect_eq(*etag, cases[i].weak ? 'W' : '"', "%s has %s", cases[i].target, etag);
        snprintf(lines + length, 128, "If-None-Match: %s\r\n", strchr(etag, '"'));
        expect_header(http_request(server.port, "GET", cases[i].target, lines), 304, "ETag", etag);
        snprintf(lines + length, 128, "If-Match: %s\r\n", etag);
        expect_header(http_request(server.port, "GET", cases[i].target, lines),
                      cases[i].weak ? 412 : 200, "ETag", cases[i].weak ? "" : etag);
        http_reply_free(&miss);
    }
}

Test(protocol, gzip_is_a_body_of_its_own_and_only_for_those_who_accept_it) {
    static const char target[] = "/v1/perlin/1/0/0/0.json?size=32";
    server = daemon_start(NULL);
    http_reply packed = http_request(server.port, "GET", target, "Accept-Encoding: br, GZIP\r\n");
    http_reply plain = http_request(server.port, "GET", target, "Accept-Encoding: gzip;q=0\r\n");
    cr_expect_str_neq(http_header(&packed, "ETag"), http_header(&plain, "ETag"));
    cr_expect_arr_eq(packed.body.data, "\x1f\x8b", 2);
    cr_expect_str_eq(http_header(&plain, "Vary"), "Accept-Encoding");
    expect_header(packed, 200, "Content-Encoding", "gzip");
    expect_header(plain, 200, "Content-Encoding", "");
    expect_header(http_request(server.port, "GET", target,
                               "Accept-Encoding: *\r\nAccept-Encoding: gzip;q=0\r\n"),
                  200, "Content-Encoding", "");
    expect_header(http_request(server.port, "GET", target,
                               "Accept-Encoding: br\r\nAccept-Encoding: gzip\r\n"),
                  200, "Content-Encoding", "gzip");
}

Test(protocol, what_a_user_typed_stays_text_in_a_problem) {
    server = daemon_start(NULL);
    expect_problem(http_get(server.port, TILE "&gain=%22%5C%0D%0AX:%FF"), 400, "gain: '\"\\??X:?'");
    expect_problem(http_get(server.port, TILE "&gain=1%002"), 400, "%00");
    expect_problem(http_get(server.port, "/v1/perlin/1/0/0/0.gif"), 404, "gif");
    expect_problem(http_get(server.port, "/assets/../../etc/passwd"), 404, "no such route");
}

Test(protocol, urls_are_served_up_to_the_limit_and_thousands_of_arguments_get_an_answer) {
    server = daemon_start(NULL);
    buffer target = {0};
    buffer_puts(&target, TILE);
    while (target.length < 60000)
        buffer_puts(&target, "&v=1");
    expect_problem(http_get(server.port, target.data), 400, "too many parameters");
    target.length = strlen(TILE "&v=");
    while (target.length < 65536)
        buffer_puts(&target, "1");
    cr_expect_eq(http_status(server.port, target.data), 200);
    buffer_puts(&target, "1");
    expect_problem(http_get(server.port, target.data), 414, "65536 (max_url)");
    while (target.length < MEGABYTE)
        buffer_puts(&target, "11111111");
    expect_problem(http_get(server.port, target.data), 414, "65536 (max_url)");
    buffer_free(&target);
}

Test(protocol, a_body_may_come_whole_or_in_chunks_up_to_the_limit) {
    static const char sample[] = "/v1/perlin/1/sample";
    server = daemon_start(ARGUMENTS("--max-body", "32"));
    http_reply whole = http_post(server.port, sample, "{\"points\": [[0.5, 0.25]]}       ");
    const int connection = http_connect(server.port);
    for (int extra = 0; extra < 2; extra++) {
        http_send(connection, "POST", sample, "Transfer-Encoding: chunked\r\n");
        http_write(connection, "a\r\n{\"points\":\r\n16\r\n[[0.5, 0.25]]}        \r\n");
        http_write(connection, extra ? "1\r\n \r\n0\r\n\r\n" : "0\r\n\r\n");
    }
    http_reply chunked = http_receive(connection);
    cr_expect(http_same_body(&whole, &chunked));
    expect_header(whole, 200, "Cache-Control", "no-store");
    expect_header(chunked, 200, "ETag", "");
    expect_problem(http_receive(connection), 413, "32 bytes (max_body)");
    close(connection);
    expect_problem(http_post(server.port, sample, ""), 400, "points");
    WAIT_UNTIL(daemon_metric(&server, "noisetile_work_memory_bytes") == 0) {}
}

Test(protocol, a_large_body_is_refused_before_it_is_sent_and_while_it_is) {
    server = daemon_start(ARGUMENTS("--max-body", "1M"));
    expect_problem(http_request(server.port, "POST", "/v1/perlin/1/sample",
                                "Content-Length: 100000000000\r\n"),
                   413, "max_body");
    const int connection = http_connect(server.port);
    buffer body = {0};
    buffer_printf(&body, "%8000000s", "");
    http_send(connection, "POST", "/v1/perlin/1/sample", "Content-Length: 8000000\r\n");
    cr_expect(http_write(connection, body.data), "the connection was reset");
    expect_problem(http_receive(connection), 413, "max_body");
    close(connection);
    buffer_free(&body);
}

static void expect_tiles_under(const char *host_header, const char *prefix) {
    http_reply reply =
        http_request(server.port, "GET", "/v1/perlin/42/tilejson.json?octaves=6", host_header);
    char expected[128];
    snprintf(expected, sizeof expected, "\"%s/v1/perlin/42/{z}/{x}/{y}.png?", prefix);
    cr_expect(strstr(reply.body.data, expected), "no %s in %s", expected, reply.body.data);
    expect_header(reply, 200, "Cache-Control", "public, max-age=60");
}

Test(protocol, tilejson_follows_a_sound_host_header_unless_there_is_a_public_url) {
    server = daemon_start(NULL);
    char own[64];
    snprintf(own, sizeof own, "http://127.0.0.1:%d", server.port);
    expect_tiles_under("Host: one.example\r\n", "http://one.example");
    expect_tiles_under("Host: [::1]:81\r\n", "http://[::1]:81");
    expect_tiles_under("Host: x'&amp;\r\n", own);
    expect_tiles_under("Host:\r\n", own);
    daemon_stop(&server);
    server = daemon_start(ARGUMENTS("--public-url", "https://example.com/noise/"));
    expect_tiles_under("Host: one.example\r\n", "https://example.com/noise");
}

Test(protocol, the_viewer_is_served_under_its_policy_and_revalidates) {
    server = daemon_start(NULL);
    http_reply page = http_get(server.port, "/?seed=1");
    cr_expect(strstr(http_header(&page, "Content-Type"), "text/html"));
    cr_expect(strstr(http_header(&page, "Content-Security-Policy"), "default-src"));
    expect_header(get_if_none_match("/", "", http_header(&page, "ETag")), 304, "ETag",
                  http_header(&page, "ETag"));
    expect_header(page, 200, "X-Content-Type-Options", "nosniff");
}
