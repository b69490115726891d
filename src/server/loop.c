/* An I/O thread.
 *
 * libmicrohttpd's own epoll loop stalls when exactly 128 events are ready, so this one sleeps in
 * poll and only ever asks the daemon to do what is ready. Nothing but this thread touches the
 * daemon or its clients: other threads push a client onto the mailbox and wake the loop. */
#include "server/loop.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "server/clock.h"
#include "server/deadlines.h"
#include "server/exchange.h"
#include "server/intake.h"

/* MHD_USE_NO_THREAD_SAFETY. Without it, libmicrohttpd 1.0 only queues the socket that
 * MHD_add_connection is given. It is a number because one binary must suit 0.9 too, whose header
 * lacks the name and whose library ignores the bit. */
enum { ONE_THREAD_ONLY = 1 << 19 };

static void post(loop *self, client *posted) {
    posted->next_in_mailbox = self->mailbox;
    while (!atomic_compare_exchange_weak(&self->mailbox, &posted->next_in_mailbox, posted)) {
    }
}

static void deliver(waiter *wait) {
    client *waiting = (client *)wait;
    post(waiting->loop, waiting);
}

void loop_wake(loop *self) {
    if (self->asleep && atomic_exchange(&self->asleep, false))
        eventfd_write(self->wake_event, 1);
}

void loop_adopt(loop *self, int socket, const socket_address *peer) {
    client *arrival = calloc(1, sizeof *arrival);
    if (!arrival) {
        close(socket);
        return;
    }
    *arrival = (client){.wait.deliver = deliver, .loop = self, .socket = socket, .peer = *peer};
    self->client_count++;
    post(self, arrival);
    loop_wake(self);
}

static void forget(loop *self, client *gone) {
    intake_close(gone);
    free(gone);
    self->client_count--;
}

static void on_connection(void *context, struct MHD_Connection *connection, void **socket_context,
                          enum MHD_ConnectionNotificationCode code) {
    loop *self = context;
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        client *arrival = *socket_context = self->arriving;
        self->arriving = NULL;
        arrival->connection = connection;
        LIST_INSERT_HEAD(&self->clients, arrival, link);
        client_enter_idle(arrival);
        return;
    }
    client *gone = *socket_context;
    exchange_record(gone);
    int unread_bytes = 0;
    ioctl(gone->socket, FIONREAD, &unread_bytes);
    if (!gone->cut_off && (gone->request.unread || unread_bytes > 0))
        listener_linger(self->server->listener, gone->socket);
    LIST_REMOVE(gone, link);
    forget(self, gone);
}

/* The daemon closes the socket if it cannot take it. */
static void admit(loop *self, client *arrival) {
    self->arriving = arrival;
    if (intake_open(arrival))
        MHD_add_connection(self->daemon, arrival->socket, &arrival->peer.any, sizeof arrival->peer);
    else
        close(arrival->socket);
    if (self->arriving)
        forget(self, self->arriving);
}

static void empty_mailbox(loop *self) {
    if (!self->mailbox)
        return;
    for (client *posted = atomic_exchange(&self->mailbox, NULL), *next; posted; posted = next) {
        next = posted->next_in_mailbox;
        if (posted->connection)
            client_resume(posted);
        else
            admit(self, posted);
    }
}

static void rest(loop *self, server_phase phase) {
    MHD_UNSIGNED_LONG_LONG daemon_ms = 0;
    int timeout_ms = deadlines_patience_ms(self);
    if (MHD_get_timeout(self->daemon, &daemon_ms) == MHD_YES && daemon_ms < (unsigned)timeout_ms)
        timeout_ms = (int)daemon_ms;
    if (timeout_ms == 0)
        return;
    struct pollfd events[] = {
        {MHD_get_daemon_info(self->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd, POLLIN, 0},
        {self->wake_event, POLLIN, 0}};
    /* Whoever posts after this store sees it and wakes us; an earlier post is seen here. */
    self->asleep = true;
    if (!self->mailbox && self->server->phase == phase)
        poll(events, 2, timeout_ms);
    self->asleep = false;
    if (events[1].revents)
        eventfd_read(self->wake_event, &(eventfd_t){0});
}

static void *run(void *argument) {
    loop *self = argument;
    pthread_setname_np(pthread_self(), "io");
    intake_attach(self);
    for (server_phase phase; (phase = self->server->phase) != SERVER_STOPPED;) {
        self->now_ns = clock_now_ns();
        empty_mailbox(self);
        deadlines_enforce(self);
        self->resumed = false;
        MHD_run(self->daemon);
        if (self->submitted)
            pool_wake(self->parts->pool);
        self->submitted = false;
        if (!self->resumed)
            rest(self, phase);
    }
    /* The daemon cannot be stopped while a connection is suspended. */
    deadlines_dismiss_waiting(self);
    empty_mailbox(self);
    MHD_run(self->daemon); /* resumes them and queues their answers */
    MHD_run(self->daemon); /* sends those */
    MHD_stop_daemon(self->daemon);
    self->daemon = NULL;
    return NULL;
}

bool loop_start(loop *self, server *owner) {
    const server_options *options = &owner->options;
    self->server = owner;
    self->parts = dispatch_parts_of(owner->dispatcher);
    self->wake_event = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    /* The daemon's own timeout counts inactivity. It ends a reader that has stalled outright. */
    const unsigned stall_seconds = (unsigned)options->timeout_ms / 1000 + 2;
    // clang-format off
    self->daemon = MHD_start_daemon(
        MHD_USE_EPOLL | MHD_USE_TURBO | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME |
            ONE_THREAD_ONLY,
        0, NULL, NULL, exchange_advance, NULL,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_end, NULL,
        MHD_OPTION_NOTIFY_CONNECTION, on_connection, self,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)options->max_connections + 1,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)INTAKE_CONNECTION_BYTES,
        MHD_OPTION_CONNECTION_TIMEOUT, stall_seconds,
        MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1,
        MHD_OPTION_END);
    // clang-format on
    self->running = self->wake_event >= 0 && self->daemon &&
                    pthread_create(&self->thread, NULL, run, self) == 0;
    return self->running;
}

void loop_join(loop *self) {
    loop_wake(self);
    if (self->running)
        pthread_join(self->thread, NULL);
}

void loop_free(loop *self) {
    if (self->daemon)
        MHD_stop_daemon(self->daemon);
    if (self->wake_event >= 0)
        close(self->wake_event);
    free(self->by_socket);
    render_worlds_release(self->worlds);
}
