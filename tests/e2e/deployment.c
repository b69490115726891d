/* The nginx recipes of docs/deployment.md, as printed, and the systemd unit's reload. Only ports
 * and the system's folders change, to free ones and scratch ones. */
#include <criterion/criterion.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/daemon_load.h"
#include "support/printed.h"

#define PAGE "docs/deployment.md"

/* Stands in for the system: nginx stays in the foreground, and reads our /etc/nginx by default. */
static const char prelude[] =
    "cd \"$0\"; PATH=$PATH:/usr/sbin; sudo() { \"$@\"; }\n"
    "serve() { exec setpriv --pdeathsig TERM nginx -g 'daemon off;' \"$@\"; }\n"
    "nginx() { case $1 in -t) command nginx -t -p \"$0\" -c system.conf;; *) serve \"$@\";; esac; "
    "}\n"
    "systemctl() { [ \"$*\" = 'reload nginx' ] && serve -p \"$0\" -c system.conf; }\n";

/* Another site, with settings and names that ours might clash with. Takes a port and locations. */
#define SYSTEM_CONFIG                                                                              \
    "pid system.pid; error_log stderr; events {}\n"                                                \
    "http { client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;\n"       \
    "  scgi_temp_path scgi; uwsgi_temp_path uwsgi; access_log access.log; server_tokens on;\n"     \
    "  proxy_intercept_errors on; map $uri $client { default theirs; }\n"                          \
    "  limit_req_zone $client zone=requests:1m rate=1r/s;\n"                                       \
    "  include etc/nginx/conf.d/*.conf;\n"                                                         \
    "  server { listen 127.0.0.1:%d; location ~ [.]png$ { return 200 $client; } %s } }\n"

static test_daemon replica, front;
static buffer config; /* config/nginx.conf, after the edits that the page asks for */
static int own_port, site_port;

/* nginx cannot pick a port. One that is bound and not listening is ours, and yet free to nginx. */
static int reserve_port(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const int holder = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    cr_assert_eq(bind(holder, (struct sockaddr *)&address, sizeof address), 0);
    setsockopt(holder, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    getsockname(holder, (struct sockaddr *)&address, &(socklen_t){sizeof address});
    return ntohs(address.sin_port);
}

static void set_port(const char *address, int port) {
    char text[32];
    snprintf(text, sizeof text, "127.0.0.1:%d ", port);
    printed_replace(&config, address, text);
}

static void prepare(const char *public_url) {
    static const char *const folders[] = {"config", "etc", "etc/nginx", "etc/nginx/conf.d", NULL};
    replica = daemon_start(ARGUMENTS("--workers", "1", "--public-url", public_url));
    config = printed_file("config/nginx.conf");
    set_port("127.0.0.1:8080", own_port = reserve_port());
    set_port("127.0.0.1:8081 ", replica.port);
    set_port("127.0.0.1:8082 ", replica.port);
    set_port("127.0.0.1:8083 ", replica.port);
    site_port = reserve_port();
    /* When root starts nginx, its workers run as another user. */
    cr_assert_eq(chmod(scratch_path(""), 0755), 0);
    for (const char *const *folder = folders; *folder; folder++)
        cr_assert_eq(mkdir(scratch_path(*folder), 0755), 0);
}

static void run_recipe(const char *heading, const char *system_folder, int port) {
    scratch_text("config/nginx.conf", config.data);
    buffer recipe = printed_block(PAGE, heading, 0);
    printed_replace(&recipe, system_folder, scratch_path(system_folder + 1));
    buffer script = {0};
    buffer_printf(&script, "%s%s", prelude, recipe.data);
    front = process_start(ARGUMENTS("sh", "-ec", script.data, scratch_path("")));
    int status = 0;
    WAIT_UNTIL((status = http_status(port, "/metrics")) != 0 ||
               process_wrote(front.err, "[emerg]")) {}
    buffer said = process_output(front.err);
    cr_assert(status != 0 && !strstr(said.data, "[warn]"), "%s", said.data);
    buffer_free(&said);
    buffer_free(&script);
    buffer_free(&recipe);
}

static void run_alone(void) {
    run_recipe("### An nginx of its own", "/var/lib", own_port);
}

static void run_beside_site(const char *its_locations) {
    buffer text = {0};
    buffer_printf(&text, SYSTEM_CONFIG, site_port, its_locations);
    scratch_text("system.conf", text.data);
    buffer_free(&text);
    run_recipe("### Beside other sites", "/etc/nginx", site_port);
}

/* Puts a block of the page into the config, in place of some text and before some more. */
static void paste(const char *heading, int index, const char *from, const char *after) {
    buffer block = printed_block(PAGE, heading, index);
    buffer_puts(&block, after);
    printed_replace(&config, from, block.data);
    buffer_free(&block);
}

static void stop(void) {
    daemon_stop(&front);
    daemon_stop(&replica);
    buffer_free(&config);
}

TestSuite(deployment, .fini = stop);

static const char *under(const char *prefix, const char *target) {
    static char text[256];
    snprintf(text, sizeof text, "%s%s", prefix, target);
    return text;
}

static void expect_body(http_reply reply, const char *phrase) {
    cr_expect(strstr(reply.body.data, phrase), "no %s in %d: %.300s", phrase, reply.status,
              reply.body.data);
    http_reply_free(&reply);
}

static void expect_like_the_replica(int port, const char *prefix) {
    static const char escaped[] = "/v1/perlin/a%2Fb%20%3F%25/0/0/0.png?size=8&gain=5e%2D1";
    http_reply direct = http_get(replica.port, escaped);
    const int connection = http_connect(port);
    for (int i = 0; i < 3; i++) {
        http_send(connection, "GET", under(prefix, escaped), NULL);
        http_reply proxied = http_receive(connection);
        cr_expect(proxied.status == 200 && http_same_body(&direct, &proxied), "%s",
                  proxied.body.data);
        http_reply_free(&proxied);
    }
    close(connection);
    http_reply_free(&direct);
    usleep(100000); /* so that a connection that is not kept has gone */
    cr_expect_geq(daemon_metric(&replica, "noisetile_connections"), 2, "no keep-alive");
    expect_body(http_get(port, under(prefix, "/")), "<title>");
    expect_problem(http_get(port, under(prefix, "/metrics")), 404, "not public");
    expect_problem(http_get(port, under(prefix, "//METRICS/")), 404, "not public");
    expect_problem(http_get(port, under(prefix, "/nope")), 404, "no such route");
    expect_problem(http_request(port, "POST", under(prefix, "/v1/perlin/1/sample"),
                                "Content-Length: 200000000\r\n"),
                   413, "proxy");
}

Test(deployment, an_nginx_of_its_own_serves_from_a_folder_of_its_own) {
    prepare("https://tiles.example.com");
    run_alone();
    expect_like_the_replica(own_port, "");
    cr_expect_eq(access(scratch_path("var/lib/noisetile-nginx/noisetile-body"), F_OK), 0);
    cr_expect_eq(access(scratch_path("var/lib/nginx"), F_OK), -1);
}

Test(deployment, beside_another_site_it_leaves_that_ones_log_and_settings_alone) {
    prepare("https://tiles.example.com");
    run_beside_site("");
    expect_like_the_replica(own_port, "");
    http_reply theirs = http_get(site_port, "/theirs.png");
    cr_expect(strstr(http_header(&theirs, "Server"), "nginx/"));
    expect_body(theirs, "theirs");
    buffer log = {0};
    WAIT_UNTIL(log.data && strstr(log.data, "/theirs.png")) {
        buffer_free(&log);
        log = printed_file(scratch_path("access.log"));
    }
    cr_expect_null(strstr(log.data, "/v1/"));
    buffer_free(&log);
}

static void prepare_under_a_path(void) {
    prepare("https://example.com/noise");
    paste("### Under a path", 0, "location / {\n            set $noisetile_prefix \"\";\n", "");
}

Test(deployment, under_a_path_it_is_like_the_plain_one) {
    prepare_under_a_path();
    run_alone();
    expect_like_the_replica(own_port, "/noise");
    expect_body(http_get(own_port, "/noise/v1/perlin/1/tilejson.json"),
                "\"https://example.com/noise/v1/perlin/1/");
    cr_expect_eq(http_status(own_port, "/noise"), 301);
    cr_expect_eq(http_status(own_port, "/metrics"), 404);
    cr_expect_eq(http_status(own_port, "/noise/../metrics"), 404);
    cr_expect_eq(http_status(own_port, "/%6eoise/metrics"), 404);
}

Test(deployment, the_path_can_move_into_another_site) {
    prepare_under_a_path();
    buffer locations = {0};
    buffer_puts(&locations, strstr(config.data, "location ^~ /noise/"));
    printed_replace(&locations, "\n    }\n}\n", "\n");
    printed_replace(&config, strstr(config.data, "    server {"), "}\n");
    run_beside_site(locations.data);
    expect_like_the_replica(site_port, "/noise");
    expect_body(http_get(site_port, "/theirs.png"), "theirs");
    buffer_free(&locations);
}

static double replica_answers(void) {
    return daemon_metric(&replica, "noisetile_cache_hits_total") +
           daemon_metric(&replica, "noisetile_cache_misses_total");
}

Test(deployment, a_cache_in_nginx_keeps_each_spelling_and_host_apart) {
    static const char *const asked[][2] = {
        {TILE "&key=a", "Host: a\r\n"},
        {TILE "&key=b", "Host: a\r\n"},
        {TILE "&key=b", "Host: b\r\n"},
        {"/v1/perlin/%342/0/0/0.png?octaves=6&key=b", "Host: b\r\n"}};
    prepare("https://tiles.example.com");
    paste("### A cache in nginx", 0, "    server {", "    server {");
    paste("### A cache in nginx", 1, "proxy_pass ", "proxy_pass ");
    printed_replace(&config, "/var/cache/", scratch_path(""));
    run_alone();
    const int connection = http_connect(own_port);
    for (int i = 0; i < 3 * 4; i++) {
        http_send(connection, "GET", asked[i % 4][0], asked[i % 4][1]);
        expect_body(http_receive(connection), "PNG");
    }
    close(connection);
    WAIT_UNTIL(replica_answers() >= 4) {}
    cr_expect_eq(replica_answers(), 4);
}

Test(deployment, the_unit_waits_for_the_network_and_reloads_with_no_program_but_the_shell) {
    replica = daemon_start(NULL);
    config = printed_file("scripts/install/noisetile.service.in");
    cr_expect(strstr(config.data, "\nWants=network-online.target\nAfter=network-online.target\n"));
    char command[128] = "";
    char pid[32];
    cr_assert_eq(sscanf(strstr(config.data, "\nExecReload="), "\nExecReload=%127[^\n]", command),
                 1);
    cr_expect(strstr(command, "/bin/sh ") == command);
    snprintf(pid, sizeof pid, "MAINPID=%d", (int)replica.pid);
    test_daemon shell =
        process_start(ARGUMENTS("env", "PATH=/none", pid, "/bin/sh", "-c", command));
    process_result result = process_wait(&shell);
    cr_expect_eq(result.status, 0, "%s", result.err.data);
    WAIT_UNTIL(daemon_metric(&replica, "noisetile_reloads_total") == 1) {}
    process_result_free(&result);
}
