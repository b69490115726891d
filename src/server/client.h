/* A connection and the request that it is serving. It belongs to one I/O thread. */
#ifndef SERVER_CLIENT_H
#define SERVER_CLIENT_H

#include <microhttpd.h>

#include "server/framing.h"
#include "server/head.h"
#include "server/state.h"

typedef enum {
    CLIENT_IDLE,    /* no request line yet */
    CLIENT_HEADERS, /* the target is known */
    CLIENT_BODY,    /* so are the headers */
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
    char range[RENDER_RANGE_SIZE];
    bool gzip, varies;
} representation;

/* One request. It is zeroed for the next. */
typedef struct {
    int64_t began_ns;
    bool probed; /* its client has shut its side, and been sent an interim response */
    bool unread; /* it was refused before all of it was read */
    buffer upload;
    representation form;
    char *hint; /* from malloc, or NULL */
    destination goal;
    const route *route; /* for HANDLER_API */
    cache_result cache;
    int status; /* 0 until there is an answer */
    size_t body_bytes;
} exchange;

typedef enum {
    INTAKE_HEAD,
    INTAKE_BODY,  /* libmicrohttpd has been given the head */
    INTAKE_WHOLE, /* and has handed back the whole request */
} intake_stage;

/* How far a client's input has been read; see intake.c. */
typedef struct {
    intake_stage stage;
    bool tapped;  /* libmicrohttpd has read through it */
    bool pending; /* there may be input that no event will announce */
    buffer held;  /* read from the socket; the first used bytes have been dealt with */
    size_t used;
    size_t searched; /* the bytes after those that are known to have no LF */
    size_t head_bytes;
    framing body;
} intake;

typedef struct client {
    waiter wait; /* its entry is the body being sent, and its fault any refusal */
    struct loop *loop;
    struct MHD_Connection *connection;
    int socket;
    socket_address peer;
    client_state state;
    int64_t deadline_ns;
    bool cut_off;
    intake input;
    request_head head;
    exchange request;
    struct client *next_in_mailbox;
    LIST_ENTRY(client) link;
    LIST_ENTRY(client) waiting_link;
} client;

/* The path and query, still escaped. */
const char *client_target(const client *self);

bool client_method_is(const client *self, const char *method);

/* The value of Allow. */
const char *client_allowed_methods(const client *self);

/* The time that a body adds to a deadline: what the slowest tolerated client needs for it. */
int64_t client_transfer_ns(size_t bytes);

/* Starts a request, within the deadline that the idle client had. */
void client_enter_headers(client *self);

/* Each enters its state and starts its deadline. */
void client_enter_idle(client *self);
void client_enter_sending(client *self);

/* On the loop's thread: parks a client that waits for a worker, and lets it go on. */
void client_suspend(client *waiting);
void client_resume(client *waiting);

#endif
