/* A connection and the request that it is serving. It belongs to one I/O thread. */
#ifndef SERVER_CLIENT_H
#define SERVER_CLIENT_H

#include <microhttpd.h>

#include "server/state.h"

typedef enum {
    CLIENT_IDLE,    /* no request line yet */
    CLIENT_HEADERS, /* the target is known */
    CLIENT_BODY,    /* so are the headers */
    CLIENT_MISSED,  /* it needs a worker, which the next call asks for */
    CLIENT_WAITING, /* suspended, until a worker has parsed or rendered it */
    CLIENT_READY,   /* the wait is over */
    CLIENT_SENDING,
} client_state;

/* The headers that describe a body. The texts but etag are static; all but the first two may be
 * absent. */
typedef struct {
    const char *content_type;
    const char *cache_control;
    const char *security_policy;
    char etag[RENDER_ETAG_SIZE + 32];
    bool gzip, varies;
} representation;

/* One request. It is zeroed for the next. */
typedef struct {
    int64_t began_ns;
    char method[16];
    bool http_1_0;
    bool probed; /* its client has shut its side, and been sent an interim response */
    bool unread; /* it was refused before its body was read */
    buffer upload;
    representation form;
    destination goal;
    const route *route; /* for HANDLER_API */
    cache_result cache;
    int status; /* 0 until there is an answer */
    size_t body_bytes;
} exchange;

typedef struct client {
    waiter wait; /* its entry is the body being sent, and its fault any refusal */
    struct loop *loop;
    struct MHD_Connection *connection;
    int socket;
    socket_address peer;
    client_state state;
    int64_t deadline_ns;
    bool cut_off;
    buffer target; /* as sent */
    exchange request;
    struct client *next_in_mailbox;
    LIST_ENTRY(client) link;
    LIST_ENTRY(client) waiting_link;
} client;

/* The path and query, without the scheme and host that a request to a proxy has. */
const char *client_target(const client *self);

/* The value of the first header of this name, or NULL. */
const char *client_header(const client *self, const char *name);

/* The value of Allow. */
const char *client_allowed_methods(const client *self);

/* The time that a body adds to a deadline: what the slowest tolerated client needs for it. */
int64_t client_transfer_ns(size_t bytes);

/* Each enters its state and starts its deadline. */
void client_enter_idle(client *self);
void client_enter_sending(client *self);

/* On the loop's thread: parks a client that waits for a worker, and lets it go on. */
void client_suspend(client *waiting);
void client_resume(client *waiting);

#endif
