/* A hint or a key belongs to the request that caused it, whatever the cache holds. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "support/daemon_load.h"

#define HINTED "/v1/perlin/42/0/0/0.r16?size=8&range=0,40"
#define PLAIN "/v1/perlin/42/0/0/0.r16?size=8&range=0m,160000m"

static test_daemon server;

static void start(void) {
    server = daemon_start(NULL);
}

static void stop(void) {
    daemon_stop(&server);
}

TestSuite(hints, .init = start, .fini = stop);

/* Frees reply. */
static void expect_reply(http_reply reply, int status, const char *cache, bool hinted) {
    cr_expect_eq(reply.status, status);
    cr_expect_str_eq(http_header(&reply, "X-Cache"), cache);
    cr_expect_eq(*http_header(&reply, "Noisetile-Hint") != '\0', hinted);
    http_reply_free(&reply);
}

Test(hints, requests_that_share_an_entry_do_not_share_a_hint) {
    expect_reply(http_get(server.port, HINTED), 200, "MISS", true);
    for (int round = 0; round < 2; round++) {
        expect_reply(http_get(server.port, HINTED), 200, "HIT", true);
        expect_reply(http_get(server.port, PLAIN), 200, "HIT", false);
    }
    expect_reply(http_request(server.port, "GET", HINTED, "If-None-Match: *\r\n"), 304, "HIT",
                 true);
    expect_reply(http_request(server.port, "GET", HINTED "&t=1", "If-None-Match: *\r\n"), 304,
                 "MISS", true);
    expect_reply(http_post(server.port, "/v1/perlin/1/sample?wrap=sphere", "[[7.6,45.9]]"), 200,
                 "MISS", true);
}

Test(hints, a_seed_cannot_write_a_header) {
    http_reply reply = http_get(server.port, "/v1/perlin/%0D%0A42%0D%0A/sample?x=1");
    cr_expect_str_eq(http_header(&reply, "Noisetile-Hint"),
                     "The seed was hashed as text; for the number, write it as 42.");
    cr_expect(strstr(http_header(&reply, "Access-Control-Expose-Headers"), "Noisetile-Hint"));
    http_reply_free(&reply);
}

Test(hints, a_key_reaches_only_the_client_that_sent_it) {
    static const char *const keys[] = {"key=first", "", "key=second", "key=first"};
    for (int i = 0; i < 4; i++) {
        char target[96];
        snprintf(target, sizeof target, "/v1/perlin/1/tilejson.json?%s", keys[i]);
        http_reply reply = http_get(server.port, target);
        cr_expect_eq(strstr(reply.body.data, "first") != NULL, i % 3 == 0);
        cr_expect_eq(strstr(reply.body.data, "second") != NULL, i == 2);
        expect_reply(reply, 200, i == 3 ? "HIT" : "MISS", false);
    }
}

Test(hints, a_quantised_chunk_has_its_range_from_the_cache_too) {
    for (int round = 0; round < 3; round++) {
        http_reply reply =
            http_get(server.port, "/v1/realm/1/chunk/0/0.r16?size=3&range=-50m,600m");
        cr_expect_str_eq(http_header(&reply, "Noisetile-Range"), "-50,600");
        cr_expect(strstr(http_header(&reply, "Access-Control-Expose-Headers"), "Noisetile-Range"));
        expect_reply(reply, 200, round ? "HIT" : "MISS", false);
    }
}
