/* Deadlines for clients, and noticing those that have left.
 *
 * libmicrohttpd does neither: its timeout restarts with every byte, and it does not look at a
 * suspended connection. */
#include "server/deadlines.h"

#include <poll.h>
#include <sys/ioctl.h>

#include "base/assert.h"
#include "server/clock.h"

enum {
    SWEEP_MS = 100,
    PROBE_MS = 20,
    PROBE_BATCH = 256,
    DRAIN_GRACE_MS = 100, /* for a request that was on its way when the server began to stop */
};

/* The daemon then finds the socket closed, and cleans up. */
static void cut_off(client *late) {
    late->cut_off = true;
    if (late->state == CLIENT_HEADERS || late->state == CLIENT_BODY)
        late->request.status = MHD_HTTP_REQUEST_TIMEOUT;
    /* A reset frees what the kernel holds for a reader that is too slow. */
    if (late->state == CLIENT_SENDING)
        setsockopt(late->socket, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0},
                   sizeof(struct linger));
    shutdown(late->socket, SHUT_RDWR);
}

static void sweep(loop *self) {
    const bool draining = self->server->phase != SERVER_RUNNING;
    const int64_t grace_ns = self->now_ns + DRAIN_GRACE_MS * NS_PER_MS;
    for (client *each = LIST_FIRST(&self->clients); each; each = LIST_NEXT(each, link)) {
        if (each->cut_off || each->state == CLIENT_WAITING || each->state == CLIENT_READY)
            continue;
        if (self->now_ns >= each->deadline_ns) {
            self->counters.timeouts += !draining && each->state != CLIENT_IDLE;
            cut_off(each);
        } else if (draining && each->state == CLIENT_IDLE && each->deadline_ns > grace_ns) {
            each->deadline_ns = grace_ns;
        }
    }
}

static bool is_reading(client_state state) {
    switch (state) {
    case CLIENT_IDLE:
    case CLIENT_HEADERS:
    case CLIENT_BODY:
        return true;
    case CLIENT_WAITING:
    case CLIENT_READY:
    case CLIENT_SENDING:
        return false;
    }
    UNREACHABLE();
}

/* The daemon misses the end of a client's input when it arrives together with the last bytes. */
static void close_ended(loop *self) {
    for (client *next = LIST_FIRST(&self->clients); next;) {
        client *batch[PROBE_BATCH];
        struct pollfd sockets[PROBE_BATCH];
        nfds_t count = 0;
        for (; next && count < PROBE_BATCH; next = LIST_NEXT(next, link)) {
            batch[count] = next;
            sockets[count] = (struct pollfd){next->socket, POLLRDHUP, 0};
            count += !next->cut_off && !next->input.pending && is_reading(next->state);
        }
        if (count == 0 || poll(sockets, count, 0) <= 0)
            continue;
        for (nfds_t i = 0; i < count; i++) {
            int unread_bytes = 0;
            if (sockets[i].revents && ioctl(sockets[i].fd, FIONREAD, &unread_bytes) == 0 &&
                unread_bytes == 0) {
                batch[i]->cut_off = true;
                shutdown(sockets[i].fd, SHUT_RDWR);
            }
        }
    }
}

/* A client that has closed its socket looks like one that has only finished sending, until it is
 * sent something: then the first answers with a reset. Every HTTP/1.1 client must accept an interim
 * response; an HTTP/1.0 one cannot be asked, and is taken to have left. */
static bool has_left(client *waiting, short events) {
    static const char interim[] = "HTTP/1.1 100 Continue\r\n\r\n";
    if (events & (POLLHUP | POLLERR) || waiting->head.http_1_0)
        return true;
    if (waiting->request.probed)
        return false;
    waiting->request.probed = true;
    if (send(waiting->socket, interim, sizeof interim - 1, MSG_NOSIGNAL) != sizeof interim - 1)
        return true;
    return poll(&(struct pollfd){waiting->socket, 0, 0}, 1, 0) > 0;
}

static void probe(loop *self) {
    const int64_t old_ns = self->now_ns - PROBE_MS * NS_PER_MS;
    for (client *next = LIST_FIRST(&self->waiting); next;) {
        client *batch[PROBE_BATCH];
        struct pollfd sockets[PROBE_BATCH];
        nfds_t count = 0;
        for (; next && count < PROBE_BATCH; next = LIST_NEXT(next, waiting_link)) {
            batch[count] = next;
            sockets[count] = (struct pollfd){next->socket, POLLRDHUP, 0};
            count += next->request.began_ns <= old_ns;
        }
        if (count == 0 || poll(sockets, count, 0) <= 0)
            continue;
        for (nfds_t i = 0; i < count; i++) {
            if (sockets[i].revents && has_left(batch[i], sockets[i].revents) &&
                dispatch_leave(self->server->dispatcher, &batch[i]->wait)) {
                batch[i]->cut_off = true;
                client_resume(batch[i]);
            }
        }
    }
}

void deadlines_enforce(loop *self) {
    if (self->now_ns >= self->next_sweep_ns) {
        sweep(self);
        close_ended(self);
        self->next_sweep_ns = self->now_ns + SWEEP_MS * NS_PER_MS;
    }
    if (self->now_ns >= self->next_probe_ns) {
        probe(self);
        self->next_probe_ns = self->now_ns + PROBE_MS * NS_PER_MS;
    }
}

int deadlines_patience_ms(const loop *self) {
    if (LIST_EMPTY(&self->clients))
        return -1;
    return LIST_EMPTY(&self->waiting) ? SWEEP_MS : PROBE_MS;
}

void deadlines_dismiss_waiting(loop *self) {
    for (client *each = LIST_FIRST(&self->waiting), *next; each; each = next) {
        next = LIST_NEXT(each, waiting_link);
        if (dispatch_leave(self->server->dispatcher, &each->wait)) {
            PROBLEM_SET(&each->wait.fault, 503, "the server is shutting down; try again shortly");
            client_resume(each);
        }
    }
}
