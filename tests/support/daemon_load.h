/* Keeping a daemon busy, and what every test of its replies expects. */
#ifndef SUPPORT_DAEMON_LOAD_H
#define SUPPORT_DAEMON_LOAD_H

#include <stdatomic.h>

#include "support/daemon.h"
#include "support/http.h"

#define TILE "/v1/perlin/42/0/0/0.png?octaves=6"
#define MEGABYTE ((size_t)1024 * 1024)

/* Sanitizers have memory of their own, so bounds on resident memory hold only without them. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED true
#elif defined(__has_feature)
#define SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define SANITIZED false
#endif

/* With these flags, the one worker needs seconds for each slow tile. */
#define ONE_SLOW_WORKER "--workers", "1", "--simd", "portable"

/* Each sends a GET on a new connection, and returns the connection. */
int load_send(int port, const char *format, ...) __attribute__((format(printf, 2, 3)));
int load_send_slow(int port, int seed);

/* Whether a reply, or the end of the connection, is waiting to be read. */
bool load_answered(int connection);

/* Reads a reply, closes the connection and returns the status. */
int load_finish(int connection);

/* Expects a problem+json reply of this status whose detail holds phrase, and frees it. */
void expect_problem(http_reply reply, int status, const char *phrase);

/* Requests from several keep-alive clients at once. */
typedef struct load_run {
    int port;
    int clients; /* at most 16 */
    int count;
    void (*target)(int index, char *out, size_t size);
    void (*halfway)(void *context); /* may be NULL; runs while requests are in flight */
    void *context;
    atomic_int next, failures;
} load_run;

/* Returns how many did not get a whole 200. */
int load_flood(load_run *run);

#endif
