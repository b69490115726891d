/* What a client has sent, and the states that it moves through. */
#include "server/client.h"

#include <string.h>

#include "base/assert.h"
#include "request/route.h"
#include "server/clock.h"

enum { SLOWEST_BYTES_PER_S = 32 * 1024 };

const char *client_target(const client *self) {
    return self->head.target.length ? self->head.target.data : "";
}

bool client_method_is(const client *self, const char *method) {
    return strcmp(self->head.method, method) == 0;
}

const char *client_allowed_methods(const client *self) {
    const route *way = self->request.route;
    return way && way->post ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD, OPTIONS";
}

int64_t client_transfer_ns(size_t bytes) {
    return (int64_t)bytes * (NS_PER_S / SLOWEST_BYTES_PER_S);
}

void client_enter_headers(client *self) {
    self->state = CLIENT_HEADERS;
    self->request = (exchange){.began_ns = clock_now_ns()};
}

static void enter(client *self, client_state state, size_t bytes) {
    self->state = state;
    self->deadline_ns = self->loop->now_ns + self->loop->server->options.timeout_ms * NS_PER_MS +
                        client_transfer_ns(bytes);
}

void client_enter_idle(client *self) {
    enter(self, CLIENT_IDLE, 0);
}

void client_enter_sending(client *self) {
    enter(self, CLIENT_SENDING, self->request.body_bytes);
}

void client_suspend(client *waiting) {
    ASSERT(waiting->state == CLIENT_BODY || waiting->state == CLIENT_READY);
    waiting->state = CLIENT_WAITING;
    waiting->loop->submitted = true;
    LIST_INSERT_HEAD(&waiting->loop->waiting, waiting, waiting_link);
    MHD_suspend_connection(waiting->connection);
}

void client_resume(client *waiting) {
    ASSERT(waiting->state == CLIENT_WAITING);
    waiting->state = CLIENT_READY;
    LIST_REMOVE(waiting, waiting_link);
    MHD_resume_connection(waiting->connection);
}
