/* The syntax of requests, by RFC 9112: the same answers on every libmicrohttpd. */
#include <criterion/criterion.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "support/daemon_load.h"

#define GET "GET /health HTTP/1.1\r\n"
#define POST "POST /v1/perlin/1/sample HTTP/1.1\r\nHost: a\r\n"
#define POINTS "{\"points\":[[1,2]]}"
#define CHUNKS "12\r\n" POINTS "\r\n0\r\n\r\n"

static test_daemon server;

static void stop(void) {
    daemon_stop(&server);
}

TestSuite(syntax, .fini = stop);

static int send_raw(const char *text) {
    const int connection = http_connect(server.port);
    cr_assert(http_write(connection, text));
    return connection;
}

static void expect_next(int connection, int status, const char *phrase) {
    http_reply reply = http_receive(connection);
    cr_expect_eq(reply.status, status, "%d and not %d: %s", reply.status, status, reply.body.data);
    cr_expect(strstr(reply.body.data, phrase), "no '%s' in %s", phrase, reply.body.data);
    http_reply_free(&reply);
}

static void expect_end(int connection) {
    cr_expect_eq(read(connection, &(char){0}, 1), 0, "the connection goes on, or was reset");
    close(connection);
}

Test(syntax, a_faulty_head_gets_a_problem_and_nothing_after_it_is_served) {
    static const struct {
        const char *request;
        int status;
        const char *phrase;
    } cases[] = {
        {"\x16\x03\x01\x02\r\n\r\n", 400, "request line"},
        {"GET\r\n\r\n", 400, "request line"},
        {"GET /health\r\n\r\n", 400, "request line"},
        {"GET /health http/1.1\r\n\r\n", 400, "request line"},
        {"GET / HTTP/9.9\r\n\r\n", 505, "HTTP/9.9"},
        {GET "no colon\r\n\r\n", 400, "no colon"},
        {GET "Content-Length : 5\r\n\r\n", 400, "NAME: VALUE"},
        {GET "A: b\r\n folded\r\n\r\n", 400, "NAME: VALUE"},
        {GET "A: b\rContent-Length: 5\r\n\r\n", 400, "CR"},
        {GET "Host: a\r\nhost: a\r\n\r\n", 400, "twice"},
        {GET "Host: a, b\r\n\r\n", 400, "Host"},
        {GET "Host: x\"><b>\r\n\r\n", 400, "x\"><b>"},
        {"GET http://a/health HTTP/1.1\r\nHost: a/b\r\n\r\n", 400, "Host"},
        {"GET http://user@a/health HTTP/1.1\r\nHost: a\r\n\r\n", 400, "user@a"},
        {"GET http:///health HTTP/1.1\r\nHost: a\r\n\r\n", 400, "host"},
        {GET "Content-Length: 0\r\nContent-Length: 5\r\n\r\n", 400, "Content-Length"},
        {POST "Content-Length: 18, 19\r\n\r\n" POINTS, 400, "Content-Length"},
        {POST "Content-Length: -1\r\n\r\n", 400, "Content-Length"},
        {POST "Content-Length:\r\n\r\n", 400, "Content-Length"},
        {POST "Content-Length: 99999999999999999999999\r\n\r\n", 413, "max_body"},
        {POST "Content-Length: 4\r\nTransfer-Encoding: chunked\r\n\r\n" CHUNKS, 400, "both"},
        {POST "Transfer-Encoding: gzip, chunked\r\n\r\n" CHUNKS, 501, "gzip"},
        {POST "Transfer-Encoding: br\r\nTransfer-Encoding: chunked\r\n\r\n" CHUNKS, 501, "br"},
        {POST "Transfer-Encoding: chunked, gzip\r\n\r\n" CHUNKS, 400, "at its end"},
        {POST "Transfer-Encoding: chunked, chunked\r\n\r\n" CHUNKS, 400, "once"},
        {POST "Transfer-Encoding: identity\r\n\r\n", 400, "chunked"},
        {"POST /v1/perlin/1/sample HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n", 400, "1.0"},
    };
    server = daemon_start(NULL);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[256];
        snprintf(text, sizeof text, "%s" GET "\r\n", cases[i].request);
        const int connection = send_raw(text);
        expect_problem(http_receive(connection), cases[i].status, cases[i].phrase);
        expect_end(connection);
    }
    WAIT_UNTIL(daemon_metric(&server, "noisetile_connections") == 1) {}
}

Test(syntax, malformed_chunks_end_their_own_connection_only) {
    static const char *const bodies[] = {"1\r\n{\r\nzz\r\n", "\r\n\r\n", "1\r\n{}}\r\n0\r\n\r\n",
                                         "fffffffffffffffff\r\n"};
    server = daemon_start(ARGUMENTS("--timeout", "2s"));
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        const int connection = send_raw(POST "Transfer-Encoding: chunked\r\n\r\n");
        http_write(connection, bodies[i]);
        const int status = load_finish(connection);
        cr_expect(status == 0 || status >= 400, "case %zu gave %d", i, status);
    }
    WAIT_UNTIL(daemon_metric(&server, "noisetile_connections") == 1) {}
    cr_expect_eq(daemon_metric(&server, "noisetile_work_memory_bytes"), 0);
}

static const char *const sound_requests[] = {
    "\r\n" GET "Host: a\r\n\r\n",
    GET "\r\n",
    "GET //health/?a=/ HTTP/1.1\r\n\r\n",
    "GET  /health  HTTP/1.1 \nHost:a \n\n",
    "GET /v1/perlin/two words/sample?x=1&y=2 HTTP/1.1\r\n\r\n",
    "GET /health HTTP/1.0\r\nConnection: Keep-Alive\r\n\r\n",
    GET "Content-Length: 5\r\n\r\nGET /",
    POST "Content-Length: 18\r\nContent-Length: 18\r\n\r\n" POINTS,
    POST "Transfer-Encoding: Chunked\r\n\r\n" CHUNKS,
    POST "Transfer-Encoding: chunked\r\n\r\n5\r\n\r\n\r\n \r\n12\r\n" POINTS
         "\r\n0\r\nA: b\r\n\r\n",
    "GET " TILE " HTTP/1.1\r\n\r\n",
};

Test(syntax, sound_requests_are_served_when_hundreds_come_at_once_and_the_client_shuts_its_side) {
    enum { COUNT = 30 * COUNT_OF(sound_requests) };
    server = daemon_start(NULL);
    buffer all = {0};
    for (size_t i = 0; i < COUNT; i++)
        buffer_puts(&all, sound_requests[i % COUNT_OF(sound_requests)]);
    const int connection = send_raw(all.data);
    shutdown(connection, SHUT_WR);
    for (size_t i = 0; i < COUNT; i++)
        expect_next(connection, 200, "");
    expect_end(connection);
    buffer_free(&all);
}

Test(syntax, sound_requests_are_served_when_they_come_a_byte_at_a_time) {
    server = daemon_start(NULL);
    const int connection = http_connect(server.port);
    setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    for (size_t i = 0; i < COUNT_OF(sound_requests); i++) {
        for (const char *at = sound_requests[i]; *at; at++, usleep(200))
            cr_assert(http_write(connection, (char[]){*at, '\0'}));
        expect_next(connection, 200, "");
    }
    http_write(connection, GET "Connection: TE, close\r\n\r\n");
    expect_next(connection, 200, "ok");
    expect_end(connection);
}

Test(syntax, a_request_of_any_length_leaves_the_next_one_whole) {
    server = daemon_start(NULL);
    const int connection = http_connect(server.port);
    for (int padding = 1900; padding < 3200; padding++) {
        char text[8192];
        snprintf(text, sizeof text,
                 GET "A: %*d\r\n\r\n" GET "Content-Length: %d\r\n\r\n%*d" GET "\r\n", padding, 0,
                 padding, padding, 0);
        http_write(connection, text);
        for (int i = 0; i < 3; i++) {
            http_reply reply = http_receive(connection);
            cr_assert_eq(reply.status, 200, "request %d with %d bytes", i, padding);
            http_reply_free(&reply);
        }
    }
    close(connection);
}

Test(syntax, a_client_that_expects_100_gets_it_before_its_body) {
    static const char interim[] = "HTTP/1.1 100 Continue\r\n\r\n";
    server = daemon_start(NULL);
    const int connection = send_raw(POST "Expect: 100-Continue\r\nContent-Length: 18\r\n\r\n");
    char got[sizeof interim] = "";
    recv(connection, got, sizeof got - 1, MSG_WAITALL);
    cr_expect_str_eq(got, interim);
    http_write(connection, POINTS);
    cr_expect_eq(load_finish(connection), 200);
}

Test(syntax, an_absolute_target_gives_the_scheme_the_host_and_the_path) {
    server = daemon_start(NULL);
    const int connection = http_connect(server.port);
    http_send(connection, "GET", "HTTP://one.example:81/v1/perlin/1/tilejson.json", "Host: b\r\n");
    expect_next(connection, 200, "\"http://one.example:81/v1/perlin/1/");
    http_write(connection, "GET https://[::1]/v1/perlin/1/tilejson.json HTTP/1.1\r\n\r\n");
    expect_next(connection, 200, "\"https://[::1]/v1/perlin/1/");
    http_send(connection, "GET", "/v1/perlin/1/tilejson.json", "Host: b\r\n");
    expect_next(connection, 200, "\"http://b/v1/perlin/1/");
    http_send(connection, "GET", "http://h?x=/health", NULL);
    expect_next(connection, 200, "<title>");
    http_send(connection, "GET", "x?y=http://h/health", NULL);
    expect_next(connection, 404, "no such route");
    close(connection);
}

Test(syntax, cookies_and_small_headers_count_for_their_bytes_alone) {
    static const char *const pieces[] = {"a=1; ", "1\r\nA:", "1\r\nCookie: b="};
    server = daemon_start(ARGUMENTS("--max-url", "8K"));
    buffer target = {0};
    buffer_printf(&target, TILE "&v=%0*d", 8192 - (int)strlen(TILE "&v="), 0);
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        for (size_t bytes = 8000; bytes < 9000; bytes += 500) {
            buffer lines = {0};
            for (buffer_puts(&lines, "Cookie: "); lines.length < bytes;)
                buffer_puts(&lines, pieces[i]);
            buffer_puts(&lines, "\r\n");
            http_reply reply = http_request(server.port, "GET", target.data, lines.data);
            if (bytes > 8192) {
                expect_problem(reply, 431, "16384 bytes");
            } else {
                cr_expect_eq(reply.status, 200);
                http_reply_free(&reply);
            }
            buffer_free(&lines);
        }
    }
    buffer_free(&target);
}

/* libmicrohttpd clears the whole buffer of a connection for each request, so its size is a cost. */
Test(syntax, a_connection_keeps_no_room_for_the_longest_url) {
    enum { COUNT = 500, MOST_BYTES = 20 * 1024 };
    int connections[COUNT];
    server = daemon_start(ARGUMENTS("--timeout", "5min"));
    buffer longest = {0};
    buffer_printf(&longest, "/health?%060000d", 0);
    cr_expect_eq(http_status(server.port, longest.data), 200);
    const size_t before = daemon_memory_bytes(&server, "VmRSS");
    for (int i = 0; i < COUNT; i++) {
        http_send(connections[i] = http_connect(server.port), "GET", longest.data, NULL);
        expect_next(connections[i], 200, "ok");
    }
    const size_t after = daemon_memory_bytes(&server, "VmRSS");
    cr_expect(SANITIZED || after < before + (size_t)COUNT * MOST_BYTES, "from %zu to %zu", before,
              after);
    for (int i = 0; i < COUNT; i++)
        close(connections[i]);
    buffer_free(&longest);
}
