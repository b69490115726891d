/* Keeping a daemon busy. */
#include "support/daemon_load.h"

#include <criterion/criterion.h>
#include <poll.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/json.h"

enum { TARGET_SIZE = 256, MAX_CLIENTS = 16 };

int load_send(int port, const char *format, ...) {
    char target[TARGET_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(target, sizeof target, format, values);
    va_end(values);
    const int connection = http_connect(port);
    cr_assert(http_send(connection, "GET", target, NULL));
    return connection;
}

int load_send_slow(int port, int seed) {
    return load_send(port, "/v1/simplex/%d/0/0/0.png?size=4097&octaves=6&t=0&w=0", seed);
}

bool load_answered(int connection) {
    return poll(&(struct pollfd){connection, POLLIN, 0}, 1, 0) > 0;
}

int load_finish(int connection) {
    http_reply reply = http_receive(connection);
    const int status = reply.status;
    http_reply_free(&reply);
    close(connection);
    return status;
}

void expect_problem(http_reply reply, int status, const char *phrase) {
    cr_assert_eq(reply.status, status, "%d and not %d: %.300s", reply.status, status,
                 reply.body.data);
    cr_expect_str_eq(http_header(&reply, "Content-Type"), "application/problem+json");
    cr_expect_str_eq(http_header(&reply, "Cache-Control"), "no-store");
    cr_expect_str_eq(http_header(&reply, "Access-Control-Allow-Origin"), "*");
    cr_expect_str_eq(http_header(&reply, "Retry-After"), status == 503 || status == 429 ? "1" : "");
    cr_expect_str_empty(http_header(&reply, "ETag"));
    cJSON *problem = cJSON_ParseWithLength(reply.body.data, reply.body.length);
    const char *detail = cJSON_GetStringValue(cJSON_GetObjectItem(problem, "detail"));
    cr_expect(detail && strstr(detail, phrase), "no '%s' in %s", phrase, reply.body.data);
    cr_expect_eq(cJSON_GetNumberValue(cJSON_GetObjectItem(problem, "status")), status);
    cr_expect(cJSON_IsString(cJSON_GetObjectItem(problem, "title")));
    cJSON_Delete(problem);
    http_reply_free(&reply);
}

static void *run_client(void *argument) {
    load_run *run = argument;
    const int connection = http_connect(run->port);
    for (int index; (index = run->next++) < run->count;) {
        char target[TARGET_SIZE];
        run->target(index, target, sizeof target);
        http_send(connection, "GET", target, NULL);
        if (run->halfway && index == run->count / 2)
            run->halfway(run->context);
        http_reply reply = http_receive(connection);
        run->failures += reply.status != 200;
        http_reply_free(&reply);
    }
    close(connection);
    return NULL;
}

int load_flood(load_run *run) {
    pthread_t threads[MAX_CLIENTS] = {0};
    const int clients = run->clients;
    cr_assert_leq(clients, MAX_CLIENTS);
    for (int i = 0; i < clients; i++)
        cr_assert_eq(pthread_create(&threads[i], NULL, run_client, run), 0);
    for (int i = 0; i < clients; i++)
        pthread_join(threads[i], NULL);
    return run->failures;
}
