/* Every route through the daemon, beside `noisetile render`. tests/unit/render checks the content.
 */
#include <criterion/criterion.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/base64.h"
#include "base/text.h"
#include "support/daemon.h"
#include "support/http.h"

#define PUBLIC_URL "https://maps.example/noise"
#define TILE "/v1/perlin/42/0/0/0.f32?size=64"

Test(routes, each_has_its_type_and_the_bytes_that_render_writes) {
    static const char *const cases[][2] = {
        {"/v1/perlin/42/0/0/0.png?octaves=6", "image/png"},
        {"/v1/terrain/a%2Fb+c/3/-1/2@2x.png?size=32", "image/png"},
        {"/v1/simplex/42/0/0/0.json?size=8&frequency=1e+1", "application/json"},
        {"/v1/value/42/0/0/0.f32?size=8&depth=2", "application/octet-stream"},
        {"/v1/cellular/42/0/0/0.npy?size=8", "application/octet-stream"},
        {"/v1/islands/42/0/0/0.r16?size=9&flip=y", "application/octet-stream"},
        {"/v1/perlin/42/0/0/0.glb?size=9", "model/gltf-binary"},
        {"/v1/terrain/42/tilejson.json?style=terrarium", "application/json"},
        {"/v1/terrain/42/WMTSCapabilities.xml?SERVICE=WMTS", "application/xml"},
        {"/v1/perlin/42/sample?x=3&y=7", "application/json"},
        {"/v1/perlin/42/line.csv", "text/csv; charset=utf-8"},
        {"/v1/perlin/42/walk.svg?mode=step", "image/svg+xml"},
        {"/v1/perlin/42/particles.json?count=5", "application/json"},
        {"/v1/perlin/42/particles.png?count=50&size=32", "image/png"},
        {"/v1/perlin/42/lattice/0/0/0.json", "application/json"},
        {"/v1/catalog.json", "application/json"},
        {"/v1/worlds/terrain.json", "application/json"},
        {"/v1/world.schema.json", "application/json"},
        {"/openapi.json", "application/json"},
    };
    test_daemon server = daemon_start(ARGUMENTS("--public-url", PUBLIC_URL));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        http_reply reply = http_get(server.port, cases[i][0]);
        process_result file =
            noisetile_run(ARGUMENTS("render", cases[i][0], "--public-url", PUBLIC_URL, "-o", "-"));
        cr_assert(reply.status == 200 && file.status == 0, "%s: %s", cases[i][0], file.err.data);
        cr_expect_str_eq(http_header(&reply, "Content-Type"), cases[i][1]);
        cr_expect(reply.body.length == file.out.length &&
                      memcmp(reply.body.data, file.out.data, file.out.length) == 0,
                  "%s", cases[i][0]);
        process_result_free(&file);
        http_reply_free(&reply);
    }
    daemon_stop(&server);
}

Test(routes, behind_a_proxy_tilejson_advertises_the_tile_of_a_direct_request) {
    test_daemon server = daemon_start(ARGUMENTS("--public-url", PUBLIC_URL "/"));
    http_reply map = http_get(server.port, "/v1/perlin/7/tilejson.json?octaves=3&style=terrarium");
    static const char start[] = "\"" PUBLIC_URL "/v1/perlin/7/{z}/{x}/{y}";
    const char *rest = strstr(map.body.data, start);
    cr_assert_not_null(rest, "%s", map.body.data);
    rest += strlen(start);
    char target[256];
    snprintf(target, sizeof target, "/v1/perlin/7/2/1/3%.*s", (int)strcspn(rest, "\""), rest);
    http_reply direct = http_get(server.port, "/v1/perlin/7/2/1/3.png?octaves=3&style=terrarium");
    http_reply proxied = http_get(server.port, target);
    cr_expect(direct.status == 200 && http_same_body(&direct, &proxied));
    cr_expect_str_eq(http_header(&proxied, "X-Cache"), "HIT");
    http_reply_free(&map);
    http_reply_free(&direct);
    http_reply_free(&proxied);
    daemon_stop(&server);
}

Test(routes, post_gives_the_value_that_get_does_and_a_bad_body_a_400) {
    test_daemon server = daemon_start(NULL);
    http_reply one = http_get(server.port, "/v1/terrain/7/sample?x=0.25&y=0.5");
    http_reply many = http_post(server.port, "/v1/terrain/7/sample", "{\"points\":[[0.25,0.5]]}");
    http_reply bad = http_post(server.port, "/v1/terrain/7/sample", "{\"points\":[[0.25,a]]}");
    cr_assert(one.status == 200 && many.status == 200);
    const char *value = one.body.data + strlen("{\"value\":");
    char expected[64];
    snprintf(expected, sizeof expected, "{\"values\":[%.*s]}\n", (int)strcspn(value, "}"), value);
    cr_expect_str_eq(many.body.data, expected);
    cr_expect(bad.status == 400 && strstr(bad.body.data, "points[0]"));
    http_reply_free(&one);
    http_reply_free(&many);
    http_reply_free(&bad);
    daemon_stop(&server);
}

Test(routes, custom_takes_terrain_in_a_url_of_nearly_64_kb) {
    test_daemon server = daemon_start(NULL);
    http_reply file = http_get(server.port, "/v1/worlds/terrain.json");
    cr_assert_lt(file.body.length, 24000);
    buffer_printf(&file.body, "%*s", (int)(48000 - file.body.length), "");
    buffer target = {0};
    buffer_puts(&target, "/v1/custom/7/4/3/5.png?size=32&graph=");
    base64_append(&target, file.body.data);
    http_reply custom = http_get(server.port, target.data);
    http_reply named = http_get(server.port, "/v1/terrain/7/4/3/5.png?size=32");
    cr_expect(custom.status == 200 && http_same_body(&custom, &named));
    http_reply_free(&file);
    http_reply_free(&custom);
    http_reply_free(&named);
    buffer_free(&target);
    daemon_stop(&server);
}

static void expect_exit(process_result result, int status, const char *said) {
    cr_expect(result.status == status && strstr(result.err.data, said), "%d: %s", result.status,
              result.err.data);
    process_result_free(&result);
}

static void expect_only_file(const char *path, size_t length) {
    struct stat found;
    glob_t all;
    cr_assert_eq(stat(path, &found), 0);
    cr_expect_eq((size_t)found.st_size, length);
    cr_assert_eq(glob(scratch_path("*.partial*"), 0, NULL, &all), GLOB_NOMATCH);
    globfree(&all);
}

Test(render_command, replaces_a_file_through_its_link_and_takes_a_whole_url) {
    const char *path = scratch_text("tile.f32", "old");
    const char *url = PUBLIC_URL TILE;
    const char *link = scratch_path("link");
    cr_assert_eq(symlink(path, link), 0);
    expect_exit(noisetile_run(ARGUMENTS("render", url, "-o", link)), 0, "");
    expect_only_file(path, sizeof(float) * 64 * 64);
}

Test(render_command, passes_the_daemons_size_limit) {
    const char *path = scratch_path("large.r16");
    expect_exit(noisetile_run(ARGUMENTS("render", "/v1/sine/1/0/0/0.r16?size=4098", "-o", path)), 0,
                "");
    expect_only_file(path, sizeof(uint16_t) * 4098 * 4098);
}

Test(render_command, a_failure_says_why_and_leaves_the_old_file_alone) {
    const char *path = scratch_text("tile.f32", "old");
    expect_exit(noisetile_run(ARGUMENTS("render", "/v1/perlin/1/0/0/0.f32?octavs=2", "-o", path)),
                2, "'octaves'");
    expect_exit(noisetile_run(ARGUMENTS("render", TILE)), 2, "-o FILE");
    expect_exit(noisetile_run(ARGUMENTS("render", TILE, "-o", scratch_path("no/such.f32"))), 1,
                "No such file");
    expect_exit(noisetile_run(ARGUMENTS("render", TILE, "-o", "/dev/full")), 1, "No space");
    test_daemon limited = process_start(ARGUMENTS("sh", "-c", "ulimit -f 4 && exec \"$@\"", "sh",
                                                  noisetile_path(), "render", TILE, "-o", path));
    expect_exit(process_wait(&limited), 1, "File too large");
    expect_only_file(path, 3);
}
