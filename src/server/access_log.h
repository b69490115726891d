/* One line for each request, on stdout. A thread of its own writes them, so a stalled reader of the
 * log costs lines and not requests. */
#ifndef SERVER_ACCESS_LOG_H
#define SERVER_ACCESS_LOG_H

#include <stdint.h>

#include "server/listener.h"
#include "server/options.h"

typedef struct {
    const socket_address *peer;
    const char *method, *target; /* as sent */
    int status;
    size_t body_bytes;
    const char *cache; /* "hit", "miss" or "none" */
    int64_t duration_ns;
} access_record;

typedef struct access_log access_log;

/* NULL if memory or a thread cannot be had. */
access_log *access_log_open(access_log_format format);

/* Writes what is left, unless stdout has stalled. Takes NULL. */
void access_log_close(access_log *log);

void access_log_write(access_log *log, const access_record *record);
uint64_t access_log_dropped(const access_log *log);

#endif
