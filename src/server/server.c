/* Starting and stopping the daemon's parts, and accepting its connections. */
#include "server/server.h"

#include <stdlib.h>

#include "server/clock.h"
#include "server/loop.h"
#include "server/reply.h"

/* So that a flood of connections cannot keep a signal waiting. */
enum { ACCEPT_BATCH = 256 };

const char *server_url(const server *self) {
    return listener_url(self->listener);
}

static void wake_loops_with_mail(void *context) {
    const server *self = context;
    for (int i = 0; i < self->loop_count; i++)
        if (self->loops[i].mailbox)
            loop_wake(&self->loops[i]);
}

static void server_free(server *self) {
    self->phase = SERVER_STOPPED;
    for (int i = 0; i < self->loop_count; i++)
        loop_join(&self->loops[i]);
    dispatch_destroy(self->dispatcher);
    for (int i = 0; i < self->loop_count; i++)
        loop_free(&self->loops[i]);
    free(self->loops);
    access_log_close(self->log);
    if (self->out_of_memory)
        MHD_destroy_response(self->out_of_memory);
    listener_close(self->listener);
    render_worlds_release(self->worlds);
    pthread_mutex_destroy(&self->worlds_lock);
    free(self);
}

static bool start_threads(server *self) {
    const server_options *options = &self->options;
    self->out_of_memory = reply_prepare_out_of_memory(options);
    self->loops = calloc((size_t)options->io_threads, sizeof *self->loops);
    self->dispatcher = dispatch_create(options, wake_loops_with_mail, self);
    if (!self->out_of_memory || !self->loops || !self->dispatcher)
        return false;
    if (options->access_log != ACCESS_LOG_OFF &&
        !(self->log = access_log_open((access_log_format)options->access_log)))
        return false;
    while (self->loop_count < options->io_threads)
        if (!loop_start(&self->loops[self->loop_count++], self))
            return false;
    return true;
}

nt_status server_start(const server_options *options, render_worlds *worlds, server **out,
                       nt_error *error) {
    server *self = calloc(1, sizeof *self);
    if (!self)
        return error_no_memory(error);
    self->options = *options;
    self->worlds = render_worlds_retain(worlds);
    pthread_mutex_init(&self->worlds_lock, NULL);
    nt_status status = listener_open(options->listen, &self->listener, error);
    if (status == NT_OK && !start_threads(self))
        status = error_set(error, NT_NO_MEMORY,
                           "cannot start %d workers and %d I/O threads: the system allows too few "
                           "threads or open files, or too little memory",
                           options->workers, options->io_threads);
    if (status == NT_OK)
        *out = self;
    else
        server_free(self);
    return status;
}

static bool has_room(const server *self) {
    return server_connections(self) < self->options.max_connections;
}

/* Gives each waiting connection to the loop that has the fewest. */
static void accept_waiting(server *self, int most) {
    for (int accepted = 0; accepted < most && has_room(self); accepted++) {
        socket_address peer = {0};
        const int socket = listener_accept(self->listener, &peer);
        if (socket < 0)
            return;
        loop *emptiest = self->loops;
        for (int i = 1; i < self->loop_count; i++)
            if (self->loops[i].client_count < emptiest->client_count)
                emptiest = &self->loops[i];
        loop_adopt(emptiest, socket, &peer);
    }
}

void server_run(server *self, int interrupt) {
    while (!listener_wait(self->listener, has_room(self), interrupt))
        accept_waiting(self, ACCEPT_BATCH);
}

void server_reload(server *self, render_worlds *worlds) {
    if (!worlds) {
        self->failed_reloads++;
        return;
    }
    pthread_mutex_lock(&self->worlds_lock);
    render_worlds *old = self->worlds;
    self->worlds = render_worlds_retain(worlds);
    self->reloads++;
    pthread_mutex_unlock(&self->worlds_lock);
    render_worlds_release(old);
}

int server_stop(server *self, int interrupt) {
    /* To its client, a connection that the kernel has taken is already in our hands. */
    accept_waiting(self, SOMAXCONN);
    listener_stop(self->listener);
    self->phase = SERVER_DRAINING;
    const int64_t deadline_ns = clock_now_ns() + self->options.shutdown_timeout_ms * NS_PER_MS;
    while (server_connections(self) > 0 && clock_now_ns() < deadline_ns)
        if (listener_wait(self->listener, false, interrupt))
            break;
    const int left = server_connections(self);
    server_free(self);
    return left;
}
