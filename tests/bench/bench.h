/* The benchmark harness: it times sides in alternating rounds on one pinned core, and prints
 * Markdown tables of their ratios beside the targets. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/* The groups of tables, in the order that they are printed. */
void bench_noise(void);
void bench_encoders(void);
void bench_rendering(void);
void bench_drainage(void);
void bench_estimates(void);
void bench_chunks(void);
void bench_maps(void);
void bench_natural(void);
void bench_cold(void);
void bench_serving(void);

/* The usual tile: 256 px of six-octave Perlin. x is a string, such as "0" or "%d". */
#define BENCH_TILE(x) "/v1/perlin/42/0/" x "/0.png?frequency=1&octaves=6"

/* Zoom 12 tiles from a grid over the whole map, so that sea, plain and mountain all count. */
enum { BENCH_PLACES = 16 };

static inline int bench_place_x(int place) {
    return 400 + place % 4 * 1024;
}

static inline int bench_place_y(int place) {
    return 1000 + place / 4 * 700;
}

/* Names the group that the next tables belong to, for the filter. */
void bench_group(const char *name);

/* Starts a table. Its title is printed with its first row, so a table that the filter empties
 * prints nothing. */
void bench_table(const char *title);

/* Whether "group: title: work" matches the filter, which is a regular expression in any letter
 * case. Ask before setting a row up. */
bool bench_wanted(const char *work);

/* One side of a comparison: run does one unit of the work. */
typedef struct {
    void (*run)(void *context);
    void *context;
} bench_side;

enum { BENCH_MAX_SIDES = 4 };

/* Warms the sides up, runs them in alternating rounds of about 8 ms each, and writes the median
 * seconds per unit of each. A side whose run is NULL, such as a missing peer, gets 0. */
void bench_time(const bench_side *sides, int count, double *seconds);

typedef enum { BENCH_SECONDS, BENCH_BYTES, BENCH_PER_SECOND, BENCH_COUNT } bench_unit;

typedef struct {
    const char *work;
    const char *beside; /* the peer's name, or NULL for a figure that stands alone */
    bench_unit unit;
    double ours, theirs; /* theirs is 0 when the peer was skipped */
    /* The result is how many times better we are, and must and aim are floors. With as_cost it is
     * ours / theirs, and they are ceilings. 0 means no target. */
    bool as_cost;
    double must, aim;
} bench_row;

void bench_print(const bench_row *row);

/* Times two sides, fills in row's ours and theirs, and prints it. */
void bench_compare(bench_row row, bench_side ours, bench_side theirs);

/* Finds a file in the folder that PEERS names, or says that its rows are skipped. */
bool bench_peer_path(const char *file, char path[PATH_MAX]);

/* Opens such a file as a shared library, or returns NULL. */
void *bench_open_peer(const char *file);

/* Stores the address of a function of library in *function, a function pointer, or fails. */
void bench_find(void *library, const char *name, void *function);

/* Moves the calling thread, and whatever it starts later, to the measured core, to another one
 * (the same if there is only one), or to both. */
typedef enum { BENCH_CORE_MEASURED = 1, BENCH_CORE_OTHER = 2, BENCH_CORE_BOTH = 3 } bench_cores;
void bench_pin(bench_cores cores);
bool bench_has_two_cores(void);

/* Sets the filter, notes the cores, and pins. */
void bench_start(const char *filter);

double bench_now_seconds(void);
double bench_cpu_seconds(void); /* of the calling thread */

/* Sorts values and returns the one that fraction of them lie below. */
double bench_quantile(double *values, size_t count, double fraction);

/* Zeroed and aligned to 64 bytes, for free. It never returns NULL. */
void *bench_allocate(size_t bytes);

_Noreturn void bench_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
