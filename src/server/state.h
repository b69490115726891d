/* The state of a running server: what all of its threads share, and what each I/O thread has. */
#ifndef SERVER_STATE_H
#define SERVER_STATE_H

#include <pthread.h>

#include "server/access_log.h"
#include "server/dispatch.h"
#include "server/listener.h"
#include "server/metrics.h"
#include "server/server.h"

typedef enum { SERVER_RUNNING, SERVER_DRAINING, SERVER_STOPPED } server_phase;

struct server {
    /* These do not change while the loops run. */
    server_options options;
    listener *listener;
    dispatcher *dispatcher;
    access_log *log;                    /* or NULL */
    struct MHD_Response *out_of_memory; /* made in advance */
    struct loop *loops;
    int loop_count;

    _Atomic server_phase phase;
    pthread_mutex_t worlds_lock;
    render_worlds *worlds;
    _Atomic uint64_t reloads, failed_reloads;
};

typedef struct loop {
    /* Any thread may use these. */
    server *server;
    _Atomic(struct client *)
        mailbox; /* new clients, and those whose wait is over; the latest first */
    atomic_bool asleep;
    atomic_int client_count;
    int wake_event;
    request_counters counters;

    /* The rest is the thread's own. */
    pthread_t thread;
    bool running;
    struct MHD_Daemon *daemon;
    dispatch_parts *parts;
    render_worlds *worlds;
    uint64_t reloads_seen;
    LIST_HEAD(, client) clients, waiting;
    struct client *arriving;   /* the one that is being added to the daemon */
    struct client **by_socket; /* each client, at the number of its socket */
    int socket_count;
    bool resumed;   /* a connection has been resumed since the daemon's turn began */
    bool submitted; /* the pool has not been woken for the latest renders */
    int64_t now_ns; /* as of this turn of the loop */
    int64_t next_sweep_ns, next_probe_ns;
} loop;

int server_connections(const server *self);

/* The server's current worlds, borrowed until the next call. */
render_worlds *loop_worlds(loop *self);

#endif
