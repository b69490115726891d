/* How a server is to run. Every value is checked, and every text outlives the server. */
#ifndef SERVER_OPTIONS_H
#define SERVER_OPTIONS_H

#include <stddef.h>

typedef enum { ACCESS_LOG_OFF, ACCESS_LOG_TEXT, ACCESS_LOG_JSON } access_log_format;

typedef struct {
    const char *listen;
    const char *public_url; /* with no '/' at its end; or NULL */
    const char *cors_origin;
    int access_log; /* an access_log_format */
    int workers;
    int io_threads;
    int queue_size;
    int max_connections;
    size_t cache_bytes;
    size_t work_bytes;
    size_t max_url_bytes;
    size_t max_body_bytes;
    int timeout_ms;
    int shutdown_timeout_ms;
} server_options;

#endif
