/* A connection and the request that it is serving. It belongs to one I/O thread. */
#ifndef SERVER_CLIENT_H
#define SERVER_CLIENT_H

#include <microhttpd.h>

#include "server/dispatch.h"
#include "server/listener.h"
#include "server/metrics.h"

typedef enum {
    CLIENT_IDLE,    /* no request line yet */
    CLIENT_HEADERS, /* the target is known */
    CLIENT_BODY,    /* so are the headers */
    CLIENT_MISSED,  /* it needs a render, which the next call asks for */
    CLIENT_WAITING, /* suspended, for a render */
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
    render_request *missed; /* in CLIENT_MISSED */
    representation form;
    int route; /* a render_route or a metrics_route */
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

/* The callbacks of libmicrohttpd for the start, the progress and the end of a request. */
void *client_begin(void *unused, const char *target, struct MHD_Connection *connection);
enum MHD_Result client_advance(void *unused, struct MHD_Connection *connection, const char *url,
                               const char *method, const char *version, const char *upload,
                               size_t *upload_bytes, void **context);
void client_end(void *unused, struct MHD_Connection *connection, void **context,
                enum MHD_RequestTerminationCode reason);

#endif
