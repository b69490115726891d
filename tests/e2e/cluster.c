/* Three replicas behind config/nginx.conf, as scripts/cluster.sh starts them. */
#include <criterion/criterion.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "support/daemon_load.h"
#include "support/printed.h"

enum { REPLICAS = 3, TILES = 90 };

static test_daemon front;
static test_daemon replicas[REPLICAS];

static void start(void) {
    setenv("BINARY", noisetile_path(), 1);
    setenv("NOISETILE_WORKERS", "1", 1);
    buffer recipe = printed_block("docs/deployment.md", "## Try it on one machine", 0);
    printed_replace(&recipe, "sudo apt-get", ": sudo apt-get");
    printed_replace(&recipe, "scripts/", "exec scripts/");
    printed_replace(&recipe, "8080", "0");
    front = process_start(ARGUMENTS("sh", "-ec", recipe.data));
    buffer_free(&recipe);
    daemon_await(&front);
    buffer said = process_output(front.err);
    char *at = said.data;
    for (int i = 0; i < REPLICAS; i++) {
        replicas[i].pid = (pid_t)strtol(strstr(at, "process ") + strlen("process "), &at, 10);
        replicas[i].port = (int)strtol(strstr(at, "127.0.0.1:") + strlen("127.0.0.1:"), &at, 10);
        cr_assert(replicas[i].pid > 1 && replicas[i].port > 0, "%s", said.data);
    }
    buffer_free(&said);
}

static void stop(void) {
    daemon_stop(&front);
}

TestSuite(cluster, .init = start, .fini = stop);

/* Each tile comes round again and again, in two spellings. */
static void repeated_tile(int index, char *out, size_t size) {
    snprintf(out, size, "/v1/perlin/1/9/%d/3.png?size=64%s", index % TILES,
             index / TILES % 2 ? "&frequency=4.0" : "");
}

Test(cluster, each_tile_is_rendered_once_and_every_replica_has_a_share) {
    cr_assert_eq(load_flood(&(load_run){front.port, 8, 4 * TILES, .target = repeated_tile}), 0);
    double total = 0;
    for (int i = 0; i < REPLICAS; i++) {
        const double renders = daemon_metric(&replicas[i], "noisetile_renders_total");
        cr_expect_gt(renders, 0);
        cr_expect_leq(daemon_metric(&replicas[i], "noisetile_connections"), 64, "no keep-alive");
        total += renders;
    }
    cr_expect_eq(total, TILES);
}

Test(cluster, all_replicas_give_the_same_etag_and_bytes) {
    http_reply proxied = http_get(front.port, TILE);
    cr_assert_eq(proxied.status, 200);
    for (int i = 0; i < REPLICAS; i++) {
        http_reply direct = http_get(replicas[i].port, TILE);
        cr_expect_str_eq(http_header(&direct, "ETag"), http_header(&proxied, "ETag"));
        cr_expect(http_same_body(&direct, &proxied));
        http_reply_free(&direct);
    }
    http_reply_free(&proxied);
}

static void new_tile(int index, char *out, size_t size) {
    snprintf(out, size, "/v1/perlin/1/12/%d/3.png?octaves=6&size=128", index);
}

static void kill_replica(void *replica) {
    kill(((const test_daemon *)replica)->pid, SIGKILL);
}

Test(cluster, killing_a_replica_under_load_loses_no_request) {
    load_run run = {front.port, 12, 600, new_tile, kill_replica, .context = &replicas[1]};
    cr_expect_eq(load_flood(&run), 0);
    cr_expect_eq(http_connect(replicas[1].port), -1);
    kill_replica(&replicas[0]);
    kill_replica(&replicas[2]);
    WAIT_UNTIL(http_status(front.port, TILE) != 200) {}
    expect_problem(http_get(front.port, TILE), 503, "no replica");
}

Test(cluster, long_urls_posts_and_the_host_pass_and_metrics_do_not) {
    buffer text = {0};
    buffer_printf(&text, TILE "&v=%065000d", 0);
    cr_expect_eq(http_status(front.port, text.data), 200);
    text.length = 0;
    buffer_printf(&text, "{\"points\": [[1, 2]]}%2000000s", "");
    http_reply posted = http_post(front.port, "/v1/perlin/1/sample", text.data);
    cr_expect_eq(posted.status, 200);
    http_reply map =
        http_request(front.port, "GET", "/v1/perlin/1/tilejson.json", "Host: maps.example:81\r\n");
    cr_expect(strstr(map.body.data, "\"http://maps.example:81/v1/perlin/1/"), "%s", map.body.data);
    static const char *const metrics[] = {"/Metrics", "//metrics", "/metrics//?a",
                                          "http://a/metrics"};
    for (size_t i = 0; i < COUNT_OF(metrics); i++)
        expect_problem(http_get(front.port, metrics[i]), 404, "not public");
    http_reply_free(&posted);
    http_reply_free(&map);
    buffer_free(&text);
}

Test(cluster, the_printed_curl_shows_a_miss_and_then_a_hit) {
    char port[16];
    snprintf(port, sizeof port, "%d", front.port);
    buffer recipe = printed_block("docs/deployment.md", "## Try it on one machine", 1);
    printed_replace(&recipe, "8080", port);
    for (int i = 0; i < 2; i++) {
        test_daemon curl = process_start(ARGUMENTS("sh", "-ec", recipe.data));
        process_result result = process_wait(&curl);
        cr_expect_str_eq(result.out.data, i == 0 ? "X-Cache: MISS\r\n" : "X-Cache: HIT\r\n");
        process_result_free(&result);
    }
    buffer_free(&recipe);
}

static http_reply ask_raw(const char *request) {
    const int connection = http_connect(front.port);
    http_write(connection, request);
    const http_reply reply = http_receive(connection);
    close(connection);
    return reply;
}

Test(cluster, a_client_with_no_host_gets_the_address_that_it_came_to) {
    char expected[64];
    snprintf(expected, sizeof expected, "\"http://127.0.0.1:%d/v1/perlin/1/", front.port);
    http_reply map = ask_raw("GET /v1/perlin/1/tilejson.json HTTP/1.0\r\n\r\n");
    cr_expect(strstr(map.body.data, expected), "%d: %s", map.status, map.body.data);
    cr_expect(strstr(http_header(&map, "Access-Control-Expose-Headers"), "Noisetile-Hint"));
    http_reply_free(&map);
}

Test(cluster, the_refusals_of_nginx_are_like_those_of_the_daemon) {
    static const char sample[] = "/v1/perlin/1/sample";
    buffer text = {0};
    buffer_printf(&text, TILE "&v=%080000d", 0);
    expect_problem(http_get(front.port, text.data), 414, "proxy");
    text.length = 0;
    buffer_printf(&text, "Cookie: a=%080000d\r\n", 0);
    expect_problem(http_request(front.port, "GET", TILE, text.data), 431, "proxy");
    expect_problem(http_request(front.port, "POST", sample, "Content-Length: 200000000\r\n"), 413,
                   "proxy");
    expect_problem(http_request(front.port, "POST", sample, "Transfer-Encoding: gzip, chunked\r\n"),
                   501, "chunked");
    expect_problem(http_request(front.port, "GET", TILE, "Host: a\r\nHost: b\r\n"), 400,
                   "malformed");
    expect_problem(http_request(front.port, "TRACE", TILE, NULL), 405, "GET");
    expect_problem(http_get(front.port, "/%zz"), 400, "malformed");
    expect_problem(http_get(front.port, TILE "&gain=x"), 400, "gain");
    buffer_free(&text);
}

Test(cluster, a_flood_from_one_address_gets_429_and_others_are_served) {
    /* 127.0.0.1 is exempt, so the flood comes from the next loopback address. */
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK + 1)}};
    const int connection = socket(AF_INET, SOCK_STREAM, 0);
    cr_assert_eq(bind(connection, (struct sockaddr *)&address, sizeof address), 0);
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    address.sin_port = htons((uint16_t)front.port);
    cr_assert_eq(connect(connection, (struct sockaddr *)&address, sizeof address), 0);
    int served = 0;
    http_reply reply = {0};
    do {
        http_reply_free(&reply);
        http_send(connection, "GET", "/health", NULL);
        reply = http_receive(connection);
    } while (reply.status == 200 && ++served < 30000);
    cr_expect_geq(served, 1000);
    expect_problem(reply, 429, "slow down");
    cr_expect_eq(http_status(front.port, "/health"), 200);
    close(connection);
}
