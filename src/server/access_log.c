/* Formatting the access log, and writing it from a thread of its own. */
#include "server/access_log.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/buffer.h"

enum {
    MAX_PENDING_BYTES = 1024 * 1024,
    METHOD_SIZE = 24,
    TARGET_SIZE = 2048,
    LINE_SIZE = TARGET_SIZE + 512,
    GATHER_US = 5000, /* lines that come within this time share a wake-up */
    STALL_MS = 200,
};

struct access_log {
    access_log_format format;
    pthread_t thread;
    pthread_mutex_t lock; /* guards pending */
    pthread_cond_t written;
    buffer pending;
    atomic_bool closing;
    _Atomic uint64_t dropped;
};

/* Percent-encodes whatever could end a field, a line or a JSON string, and cuts what is too long.
 */
static const char *escape(const char *text, char *out, size_t size) {
    size_t length = 0;
    for (; *text && length + sizeof "%00..." <= size; text++) {
        const unsigned char c = (unsigned char)*text;
        if (c > ' ' && c < 0x7f && c != '"' && c != '\\')
            out[length++] = *text;
        else
            length += (size_t)snprintf(out + length, size - length, "%%%02X", c);
    }
    snprintf(out + length, size - length, "%s", *text ? "..." : "");
    return out;
}

static size_t format_line(access_log_format format, const access_record *record, char *line) {
    struct timespec now;
    struct tm utc;
    char date[32];
    char peer[INET6_ADDRSTRLEN];
    char method[METHOD_SIZE];
    char target[TARGET_SIZE];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(date, sizeof date, "%FT%T", gmtime_r(&now.tv_sec, &utc));
    socket_address_text(record->peer, peer);
    return (size_t)snprintf(
        line, LINE_SIZE,
        format == ACCESS_LOG_JSON
            ? "{\"time\":\"%s.%03ldZ\",\"client\":\"%s\",\"method\":\"%s\",\"target\":\"%s\","
              "\"status\":%d,\"bytes\":%zu,\"cache\":\"%s\",\"duration_ms\":%.3f}\n"
            : "%s.%03ldZ %s %s %s %d %zu %s %.3fms\n",
        date, now.tv_nsec / 1000000, peer, escape(record->method, method, sizeof method),
        escape(record->target, target, sizeof target), record->status, record->body_bytes,
        record->cache, (double)record->duration_ns / 1e6);
}

void access_log_write(access_log *log, const access_record *record) {
    char line[LINE_SIZE];
    const size_t length = format_line(log->format, record, line);
    pthread_mutex_lock(&log->lock);
    const size_t before = log->pending.length;
    if (before < MAX_PENDING_BYTES)
        buffer_append(&log->pending, line, length);
    log->dropped += log->pending.length == before;
    log->pending.failed = false;
    pthread_mutex_unlock(&log->lock);
    if (before == 0)
        pthread_cond_signal(&log->written);
}

/* A write of whole lines within PIPE_BUF neither blocks after poll nor mixes with another's. */
static void write_lines(access_log *log, const char *text, size_t left) {
    while (left > 0) {
        if (poll(&(struct pollfd){STDOUT_FILENO, POLLOUT, 0}, 1, STALL_MS) <= 0) {
            if (log->closing)
                break;
            continue;
        }
        const char *last = memrchr(text, '\n', left < PIPE_BUF ? left : PIPE_BUF);
        const ssize_t sent = write(STDOUT_FILENO, text, (size_t)(last + 1 - text));
        if (sent < 0 && errno != EAGAIN && errno != EINTR)
            break;
        text += sent > 0 ? sent : 0;
        left -= sent > 0 ? (size_t)sent : 0;
    }
    for (size_t i = 0; i < left; i++)
        log->dropped += text[i] == '\n';
}

static void *run(void *argument) {
    access_log *log = argument;
    buffer lines = {0};
    for (bool last = false; !last; usleep(GATHER_US)) {
        pthread_mutex_lock(&log->lock);
        while (log->pending.length == 0 && !log->closing)
            pthread_cond_wait(&log->written, &log->lock);
        const buffer spare = {.data = lines.data, .capacity = lines.capacity};
        lines = log->pending;
        log->pending = spare;
        last = log->closing;
        pthread_mutex_unlock(&log->lock);
        write_lines(log, lines.data, lines.length);
    }
    buffer_free(&lines);
    return NULL;
}

access_log *access_log_open(access_log_format format) {
    access_log *log = calloc(1, sizeof *log);
    if (!log)
        return NULL;
    log->format = format;
    pthread_mutex_init(&log->lock, NULL);
    pthread_cond_init(&log->written, NULL);
    if (pthread_create(&log->thread, NULL, run, log) == 0)
        return log;
    free(log);
    return NULL;
}

void access_log_close(access_log *log) {
    if (!log)
        return;
    pthread_mutex_lock(&log->lock);
    log->closing = true;
    pthread_cond_signal(&log->written);
    pthread_mutex_unlock(&log->lock);
    pthread_join(log->thread, NULL);
    buffer_free(&log->pending);
    free(log);
}

uint64_t access_log_dropped(const access_log *log) {
    return log ? log->dropped : 0;
}
