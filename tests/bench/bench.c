/* Timing, pinning and printing for the benchmark. */
#include "bench/bench.h"

#include <dlfcn.h>
#include <regex.h>
#include <sched.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { ROUNDS = 15, FEWEST_ROUNDS = 5, CELL_SIZE = 32 };
static const double ROUND_SECONDS = 0.008;
static const double PATIENCE_SECONDS = 1.5;

static regex_t wanted;
static const char *group_name = "";
static char table_title[128];
static bool table_started;
static int measured_core = -1, other_core = -1;

void bench_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("bench: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void *bench_allocate(size_t bytes) {
    void *memory = aligned_alloc(64, (bytes / 64 + 1) * 64);
    if (!memory)
        bench_fail("out of memory");
    return memset(memory, 0, bytes);
}

void bench_pin(bench_cores cores) {
    cpu_set_t set;
    CPU_ZERO(&set);
    if (cores & BENCH_CORE_MEASURED)
        CPU_SET(measured_core, &set);
    if (cores & BENCH_CORE_OTHER)
        CPU_SET(other_core, &set);
    if (sched_setaffinity(0, sizeof set, &set) != 0)
        bench_fail("cannot pin to a core");
}

bool bench_has_two_cores(void) {
    return measured_core != other_core;
}

void bench_start(const char *filter) {
    if (regcomp(&wanted, filter, REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0)
        bench_fail("'%s' is not a regular expression", filter);
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        bench_fail("cannot list the cores");
    /* The last two: the first core takes most interrupts, and neighbours are rarely siblings. */
    for (int core = 0; core < CPU_SETSIZE; core++) {
        if (CPU_ISSET(core, &allowed)) {
            other_core = measured_core < 0 ? core : measured_core;
            measured_core = core;
        }
    }
    bench_pin(BENCH_CORE_MEASURED);
}

void bench_group(const char *name) {
    group_name = name;
}

void bench_table(const char *title) {
    snprintf(table_title, sizeof table_title, "%s", title);
    table_started = false;
}

bool bench_wanted(const char *work) {
    char name[512];
    snprintf(name, sizeof name, "%s: %s: %s", group_name, table_title, work);
    return regexec(&wanted, name, 0, NULL, 0) == 0;
}

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double bench_now_seconds(void) {
    return seconds_on(CLOCK_MONOTONIC);
}

double bench_cpu_seconds(void) {
    return seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double bench_quantile(double *values, size_t count, double fraction) {
    qsort(values, count, sizeof *values, compare_doubles);
    return values[(size_t)(fraction * (double)(count - 1) + 0.5)];
}

static double time_round(const bench_side *side) {
    if (!side->run)
        return 0;
    const double start = bench_now_seconds();
    for (long units = 1;; units++) {
        side->run(side->context);
        const double elapsed = bench_now_seconds() - start;
        if (elapsed >= ROUND_SECONDS)
            return elapsed / (double)units;
    }
}

void bench_time(const bench_side *sides, int count, double *seconds) {
    if (count > BENCH_MAX_SIDES)
        bench_fail("too many sides");
    double times[BENCH_MAX_SIDES][ROUNDS];
    for (int side = 0; side < count; side++)
        time_round(&sides[side]);
    const double deadline = bench_now_seconds() + PATIENCE_SECONDS;
    int rounds = 0;
    for (; rounds < ROUNDS && (rounds < FEWEST_ROUNDS || bench_now_seconds() < deadline); rounds++)
        for (int side = 0; side < count; side++)
            times[side][rounds] = time_round(&sides[side]);
    for (int side = 0; side < count; side++)
        seconds[side] = bench_quantile(times[side], (size_t)rounds, 0.5);
}

/* Three significant digits, with the prefix that suits. */
static const char *format_amount(bench_unit unit, double amount, char out[CELL_SIZE]) {
    static const char *const names[][4] = {
        [BENCH_SECONDS] = {" ns", " µs", " ms", " s"},
        [BENCH_BYTES] = {" B", " kB", " MB", " GB"},
        [BENCH_PER_SECOND] = {"/s", "k/s", "M/s", "G/s"},
        [BENCH_COUNT] = {"", "k", "M", "G"},
    };
    amount *= unit == BENCH_SECONDS ? 1e9 : 1;
    int step = 0;
    for (; amount >= 999.5 && step < 3; step++)
        amount /= 1000;
    snprintf(out, CELL_SIZE, "%.*f%s", (amount < 99.95) + (amount < 9.995), amount,
             names[unit][step]);
    return out;
}

static const char *format_target(const bench_row *row, double target, double result,
                                 char out[CELL_SIZE]) {
    if (target == 0)
        return "";
    const bool met = row->as_cost ? result <= target : result >= target;
    const char *verdict = met ? " met" : " **missed**";
    snprintf(out, CELL_SIZE, "%s%g×%s", row->as_cost ? "≤ " : "", target, result ? verdict : "");
    return out;
}

void bench_print(const bench_row *row) {
    if (!table_started)
        printf(
            "\n### %s\n\n| Work | noisetile | Beside | Theirs | Result | Must reach | Aim for |\n"
            "|---|--:|---|--:|--:|---|---|\n",
            table_title);
    table_started = true;
    char cells[5][CELL_SIZE] = {""};
    double result = 0;
    if (row->theirs > 0) {
        const bool ours_on_top =
            row->as_cost || row->unit == BENCH_PER_SECOND || row->unit == BENCH_COUNT;
        result = ours_on_top ? row->ours / row->theirs : row->theirs / row->ours;
        format_amount(row->unit, row->theirs, cells[1]);
        snprintf(cells[2], CELL_SIZE, "%.*f×%s", result < 10 ? 2 : 1, result,
                 row->as_cost ? " as much" : "");
    }
    printf("| %s | %s | %s | %s | %s | %s | %s |\n", row->work,
           format_amount(row->unit, row->ours, cells[0]), row->beside ? row->beside : "",
           row->beside && row->theirs == 0 ? "skipped" : cells[1], cells[2],
           format_target(row, row->must, result, cells[3]),
           format_target(row, row->aim, result, cells[4]));
    fflush(stdout);
}

void bench_compare(bench_row row, bench_side ours, bench_side theirs) {
    double seconds[2];
    bench_time((bench_side[]){ours, theirs}, 2, seconds);
    row.ours = seconds[0];
    row.theirs = seconds[1];
    bench_print(&row);
}

bool bench_peer_path(const char *file, char path[PATH_MAX]) {
    const char *folder = getenv("PEERS");
    if (!folder || !*folder) {
        fprintf(stderr, "bench: skipping %s; set PEERS to a folder that holds it\n", file);
        return false;
    }
    snprintf(path, PATH_MAX, "%s/%s", folder, file);
    if (access(path, R_OK) == 0)
        return true;
    fprintf(stderr, "bench: skipping %s, which is not in %s\n", file, folder);
    return false;
}

void *bench_open_peer(const char *file) {
    char path[PATH_MAX];
    if (!bench_peer_path(file, path))
        return NULL;
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        fprintf(stderr, "bench: skipping %s\n", dlerror());
    return library;
}

void bench_find(void *library, const char *name, void *function) {
    void *address = dlsym(library, name);
    if (!address)
        bench_fail("%s", dlerror());
    memcpy(function, &address, sizeof address);
}
