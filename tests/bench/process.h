/* The servers that the benchmark measures, and wrk, which loads them. All are on loopback. Servers
 * run on the measured core, and wrk on the other. */
#ifndef BENCH_PROCESS_H
#define BENCH_PROCESS_H

#include <sys/types.h>

#include "base/buffer.h"

typedef struct {
    pid_t pid;
    int port;
    char folder[64]; /* nginx's temporary files, or "" */
} bench_server;

/* The daemon, with one worker and one I/O thread. */
bench_server bench_start_daemon(const char *cache_size);

/* The same from another build of the program. */
bench_server bench_start_program(const char *binary, const char *cache_size);

/* One nginx process that serves these bytes, from a file, for /tile.png. */
bench_server bench_start_nginx(const buffer *body);

void bench_stop(bench_server *server);

/* The body of a GET, which must succeed. */
buffer bench_fetch(const bench_server *server, const char *target);

double bench_renders(const bench_server *daemon);

/* A line of /proc/PID/status, such as "VmRSS". */
double bench_memory_bytes(const bench_server *server, const char *field);

typedef struct {
    const bench_server *server;
    const char *target; /* a "%d" in it is replaced by first, first + 1, ... */
    long first;
    long cycle; /* how many numbers to go round; 0 for no repeats */
    int connections;
} bench_load;

typedef struct {
    double requests, per_second;
    double cpu_seconds; /* the server's, user and system, for each request */
    double p50_seconds, p99_seconds;
} bench_outcome;

/* Runs wrk for one second, fails on any error, and moves first past the numbers that it used. */
bench_outcome bench_run_load(bench_load *load);

#endif
