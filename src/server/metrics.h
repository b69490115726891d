/* Counting requests, and the text of /metrics. Every label takes its values from a fixed list. */
#ifndef SERVER_METRICS_H
#define SERVER_METRICS_H

#include "request/path.h"
#include "server/histogram.h"
#include "server/server.h"

/* What answers a request: a route of the interface, or the daemon itself. */
typedef enum {
    HANDLER_UNKNOWN,
    HANDLER_API,
    HANDLER_HEALTH,
    HANDLER_METRICS,
    HANDLER_VIEWER,
    HANDLER_COUNT,
} request_handler;

typedef struct {
    request_handler handler;
    int route_index; /* for HANDLER_API */
} destination;

typedef enum { CACHE_NONE, CACHE_HIT, CACHE_MISS, CACHE_RESULT_COUNT } cache_result;
extern const char *const cache_result_names[CACHE_RESULT_COUNT];

/* What is recorded for a request whose client left first, as nginx does. It is never sent. */
enum { STATUS_UNANSWERED = 499, COUNTED_STATUSES = 16 };

/* Each I/O thread has its own. */
typedef struct {
    _Atomic uint64_t by_route[MAX_ROUTES][COUNTED_STATUSES];
    _Atomic uint64_t by_handler[HANDLER_COUNT][COUNTED_STATUSES]; /* all but HANDLER_API */
    _Atomic uint64_t body_bytes, timeouts;
    histogram durations[CACHE_RESULT_COUNT];
} request_counters;

void metrics_count(request_counters *counters, destination goal, int status, cache_result result,
                   size_t body_bytes, int64_t duration_ns);

void metrics_append(server *owner, buffer *out);

#endif
