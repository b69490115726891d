/* Running the real binary, which NOISETILE_TEST_BINARY names. A fault fails the current test. */
#ifndef SUPPORT_DAEMON_H
#define SUPPORT_DAEMON_H

#include <stdbool.h>
#include <sys/types.h>

#include "base/buffer.h"

#define ARGUMENTS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* How long any wait in a test may last. Only a failing test waits this long. */
enum { TEST_PATIENCE_MS = 60000 };

/* Runs the statement that follows until the condition holds; fails the test if it never does. */
#define WAIT_UNTIL(condition)                                                                      \
    for (long since_ms = test_now_ms(); !(condition); test_pause(since_ms, #condition))

long test_now_ms(void);
void test_pause(long since_ms, const char *condition);

/* A child process. It is killed if the test's own process ends first. */
typedef struct {
    pid_t pid;
    int port;     /* of a daemon, on 127.0.0.1 */
    int out, err; /* files that collect its stdout and stderr */
} test_daemon;

/* Starts any program, looked up in PATH. */
test_daemon process_start(const char *const *command);

/* What it has written to its out or err so far. The caller frees it. */
buffer process_output(int file);
bool process_wrote(int file, const char *text);

typedef struct {
    int status; /* the exit status, or 128 plus a signal */
    buffer out, err;
} process_result;

process_result process_wait(test_daemon *process);
void process_result_free(process_result *result);

/* Starts noisetile with these arguments, or runs it to its end. */
const char *noisetile_path(void);
test_daemon noisetile_start(const char *const *arguments);
process_result noisetile_run(const char *const *arguments);

/* Starts `noisetile serve` on a free port and waits until it listens. flags may be NULL. */
test_daemon daemon_start(const char *const *flags);

/* Waits for the line that a starting daemon prints, and fills in its port. */
void daemon_await(test_daemon *server);

/* Sends SIGTERM and expects exit status 0, which a sanitizer's report would change. */
void daemon_stop(test_daemon *server);

/* One series of /metrics, named with its labels if it has any. */
double daemon_metric(const test_daemon *server, const char *series);

/* A field of /proc/PID/status in bytes, such as "VmRSS"; and the number of open descriptors. */
size_t daemon_memory_bytes(const test_daemon *server, const char *field);
int daemon_descriptors(const test_daemon *server);

/* The path of name in a folder that is removed when the test ends. Lasts as long as the test. */
const char *scratch_path(const char *name);

/* Writes a file there, and returns its path. */
const char *scratch_write(const char *name, const void *bytes, size_t length);
const char *scratch_text(const char *name, const char *text);

#endif
