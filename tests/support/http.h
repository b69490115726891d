/* A small HTTP/1.1 client for 127.0.0.1, which sends exactly the bytes that a test chooses. */
#ifndef SUPPORT_HTTP_H
#define SUPPORT_HTTP_H

#include "base/buffer.h"

typedef struct {
    int status;  /* 0 if the connection ended before a whole reply */
    buffer head; /* the status line and headers, with a NUL in place of each CR */
    buffer body; /* followed by a NUL */
} http_reply;

/* One request on a connection of its own. headers is NULL, or lines that each end in "\r\n". */
http_reply http_get(int port, const char *target);
http_reply http_request(int port, const char *method, const char *target, const char *headers);
http_reply http_post(int port, const char *target, const char *body);

/* The status of a GET, for when nothing else matters. */
int http_status(int port, const char *target);

/* The value of a header, or "" if there is none. It lives as long as the reply. */
const char *http_header(const http_reply *reply, const char *name);

bool http_same_body(const http_reply *a, const http_reply *b);
void http_reply_free(http_reply *reply);

/* The steps of a request, for keep-alive, many at once, and clients that misbehave. http_connect
 * returns -1 if nothing listens; close the socket with close. */
int http_connect(int port);
bool http_write(int connection, const char *text);
bool http_send(int connection, const char *method, const char *target, const char *headers);
http_reply http_receive(int connection);
http_reply http_receive_head(int connection); /* the reply to a HEAD, which has no body */

#endif
