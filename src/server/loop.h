/* An I/O thread: one libmicrohttpd daemon, driven by an event loop of our own. */
#ifndef SERVER_LOOP_H
#define SERVER_LOOP_H

#include "server/client.h"
#include "server/state.h"

typedef struct loop {
    /* Any thread may use these. */
    server *server;
    _Atomic(client *) mailbox; /* new clients, and those whose wait is over; the latest first */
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
    client *arriving; /* the one that is being added to the daemon */
    bool submitted;   /* the pool has not been woken for the latest renders */
    int64_t now_ns;   /* as of this turn of the loop */
    int64_t next_sweep_ns, next_probe_ns;
} loop;

/* self starts out zeroed. Call loop_join and loop_free whatever the result. */
bool loop_start(loop *self, server *owner);

/* Once the server has stopped. */
void loop_join(loop *self);

/* Once the pool has gone too. */
void loop_free(loop *self);

/* From any thread: hands over a new connection; and makes a sleeping loop look at its mailbox and
 * at the server's phase. */
void loop_adopt(loop *self, int socket, const socket_address *peer);
void loop_wake(loop *self);

/* On the loop's thread: parks a client that waits for a render, and lets it go on. */
void loop_suspend(client *waiting);
void loop_resume(client *waiting);

/* The server's current worlds, borrowed until the next call. */
render_worlds *loop_worlds(loop *self);

#endif
