/* The daemon. The caller's thread accepts connections and hands them to I/O threads, which serve
 * hits themselves and leave every render to the pool. */
#ifndef SERVER_SERVER_H
#define SERVER_SERVER_H

#include "request/worlds.h"
#include "server/options.h"

typedef struct server server;

/* Binds the address and starts the threads, which inherit the caller's blocked signals. Takes a
 * reference of its own to worlds. */
nt_status server_start(const server_options *options, render_worlds *worlds, server **out,
                       nt_error *error);

/* "http://HOST:PORT" */
const char *server_url(const server *self);

/* Accepts connections until the descriptor interrupt is readable. */
void server_run(server *self, int interrupt);

/* New requests see these worlds; those in hand keep the ones they began with. NULL stands for a
 * reload that failed, which is only counted. */
void server_reload(server *self, render_worlds *worlds);

/* Finishes the requests in hand and frees the server. Returns how many connections were cut off,
 * because the shutdown timeout passed or interrupt became readable. */
int server_stop(server *self, int interrupt);

#endif
