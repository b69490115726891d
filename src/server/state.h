/* What the threads of one server share. */
#ifndef SERVER_STATE_H
#define SERVER_STATE_H

#include <pthread.h>

#include "server/access_log.h"
#include "server/dispatch.h"
#include "server/listener.h"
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

int server_connections(const server *self);

#endif
