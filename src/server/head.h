/* The head of a request, read line by line and checked by RFC 9112. It knows nothing of sockets. */
#ifndef SERVER_HEAD_H
#define SERVER_HEAD_H

#include <stdint.h>

#include "server/problem.h"

/* The headers that the daemon reads. Any other is checked and dropped. */
typedef enum {
    HEADER_HOST,
    HEADER_ACCEPT_ENCODING,
    HEADER_CONNECTION,
    HEADER_IF_NONE_MATCH,
    HEADER_IF_MATCH,
    HEADER_CONTENT_LENGTH,
    HEADER_TRANSFER_ENCODING,
    HEADER_EXPECT,
    HEADER_COUNT,
} header_id;

/* Start from {0}. */
typedef struct {
    char method[16]; /* cut to fit; "" until the request line has been read */
    bool http_1_0;
    bool absolute, https; /* the target had a scheme and a host; that scheme */
    bool chunked;
    uint64_t body_bytes; /* as stated, up to INT64_MAX */
    unsigned present;    /* a bit for each header_id */
    buffer target;       /* the path and query, still escaped */
    buffer values[HEADER_COUNT];
} request_head;

/* Takes the next line, less its LF, and may change it and the byte after it. Returns true when the
 * head is over: because it is whole, or with the fault set. */
bool head_read_line(request_head *head, char *line, size_t length, problem *fault);

/* The lines of a header joined by commas, or NULL. An absolute target's host stands for Host. */
static inline const char *head_value(const request_head *head, header_id id) {
    return head->present & 1U << id ? head->values[id].data : NULL;
}

/* Makes it ready for the next request. Small buffers are kept. */
void head_clear(request_head *head);
void head_free(request_head *head);

#endif
