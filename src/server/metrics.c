/* Counting requests, and the text of /metrics. */
#include "server/metrics.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "drainage/store.h"
#include "render/routes.h"
#include "server/state.h"

const char *const cache_result_names[CACHE_RESULT_COUNT] = {
    [CACHE_NONE] = "none", [CACHE_HIT] = "hit", [CACHE_MISS] = "miss"};

/* The last stands for any other too. */
static const int statuses[COUNTED_STATUSES] = {200, 204, 304, 400, 404, 405, 408, 412,
                                               413, 414, 431, 499, 501, 503, 505, 500};

void metrics_count(request_counters *counters, destination goal, int status, cache_result result,
                   size_t body_bytes, int64_t duration_ns) {
    int index = 0;
    while (index < COUNTED_STATUSES - 1 && statuses[index] != status)
        index++;
    if (goal.handler == HANDLER_API)
        counters->by_route[goal.route_index][index]++;
    else
        counters->by_handler[goal.handler][index]++;
    counters->body_bytes += body_bytes;
    histogram_observe(&counters->durations[result], duration_ns);
}

static void add_up(const server *owner, request_counters *total) {
    for (int i = 0; i < owner->loop_count; i++) {
        const request_counters *part = &owner->loops[i].counters;
        for (int status = 0; status < COUNTED_STATUSES; status++) {
            for (int row = 0; row < MAX_ROUTES; row++)
                total->by_route[row][status] += part->by_route[row][status];
            for (int row = 0; row < HANDLER_COUNT; row++)
                total->by_handler[row][status] += part->by_handler[row][status];
        }
        for (int result = 0; result < CACHE_RESULT_COUNT; result++)
            histogram_merge(&total->durations[result], &part->durations[result]);
        total->body_bytes += part->body_bytes;
        total->timeouts += part->timeouts;
    }
}

static void introduce(buffer *out, const char *name, const char *type, const char *help) {
    buffer_printf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

/* By convention the name of a counter, and of nothing else, ends in _total. */
static void single(buffer *out, const char *name, double value, const char *help) {
    introduce(out, name, strstr(name, "_total") ? "counter" : "gauge", help);
    buffer_printf(out, "%s %.16g\n", name, value);
}

static uint64_t count_of(const histogram *durations) {
    uint64_t count = 0;
    for (int i = 0; i < HISTOGRAM_BUCKETS; i++)
        count += durations->counts[i];
    return count;
}

static const char requests[] = "noisetile_requests_total";

static void append_counts(buffer *out, const char *name, const _Atomic uint64_t *counts,
                          bool zeros_too) {
    for (int i = 0; i < COUNTED_STATUSES; i++)
        if (counts[i] > 0 || zeros_too)
            buffer_printf(out, "%s{route=\"%s\",status=\"%d\"} %" PRIu64 "\n", requests, name,
                          statuses[i], (uint64_t)counts[i]);
}

static void append_requests(const server *owner, buffer *out) {
    static const char *const handlers[HANDLER_COUNT] = {[HANDLER_UNKNOWN] = "unknown",
                                                        [HANDLER_HEALTH] = "health",
                                                        [HANDLER_METRICS] = "metrics",
                                                        [HANDLER_VIEWER] = "viewer"};
    static const char durations[] = "noisetile_request_duration_seconds";
    request_counters total = {0};
    add_up(owner, &total);
    introduce(out, requests, "counter",
              "Requests, by route and status; 499 is a client that left.");
    const route_table *api = render_routes();
    for (int i = 0; i < api->count; i++)
        append_counts(out, api->routes[i]->name, total.by_route[i], api->routes[i] == &route_tile);
    for (int i = 0; i < HANDLER_COUNT; i++)
        if (i != HANDLER_API)
            append_counts(out, handlers[i], total.by_handler[i], false);
    introduce(out, durations, "histogram", "Time from the request line to the last byte sent.");
    for (int result = 0; result < CACHE_RESULT_COUNT; result++) {
        char label[32];
        snprintf(label, sizeof label, "cache=\"%s\"", cache_result_names[result]);
        histogram_append(&total.durations[result], durations, label, out);
    }
    single(out, "noisetile_response_bytes_total", (double)total.body_bytes,
           "Bytes of response bodies.");
    single(out, "noisetile_timeouts_total", (double)total.timeouts,
           "Clients cut off in the middle of a request or a response.");
    single(out, "noisetile_cache_hits_total", (double)count_of(&total.durations[CACHE_HIT]),
           "Requests answered with X-Cache: HIT.");
    single(out, "noisetile_cache_misses_total", (double)count_of(&total.durations[CACHE_MISS]),
           "Requests for a body that was not in the cache.");
}

static void append_cache(const server *owner, const dispatch_parts *parts, buffer *out) {
    const cache_totals totals = cache_measure(parts->cache);
    single(out, "noisetile_cache_bytes", (double)totals.bytes, "Bytes in the cache.");
    single(out, "noisetile_cache_limit_bytes", (double)owner->options.cache_bytes,
           "The setting cache_size.");
    single(out, "noisetile_cache_entries", (double)totals.entries, "Bodies in the cache.");
    single(out, "noisetile_cache_evictions_total", (double)totals.evictions,
           "Bodies dropped to make room.");
}

static void append_drainage(buffer *out) {
    const store_figures kept = store_read_figures();
    single(out, "noisetile_drainage_bytes", (double)kept.bytes, "Bytes of drainage that are kept.");
    single(out, "noisetile_drainage_limit_bytes", (double)kept.capacity,
           "The setting drainage_size.");
    single(out, "noisetile_drainage_windows", (double)kept.windows,
           "Windows of drainage that are kept.");
    single(out, "noisetile_drainage_hits_total", (double)kept.hits,
           "Windows that were found among them.");
    single(out, "noisetile_drainage_misses_total", (double)kept.misses,
           "Windows that had to be made.");
}

static void append_renders(const server *owner, const dispatch_parts *parts, buffer *out) {
    static const char durations[] = "noisetile_render_duration_seconds";
    const pool_load load = pool_measure(parts->pool);
    single(out, "noisetile_renders_total", (double)parts->renders, "Renders finished.");
    single(out, "noisetile_renders_abandoned_total", (double)parts->abandoned,
           "Renders dropped because all of their clients had left.");
    single(out, "noisetile_coalesced_total", (double)parts->coalesced,
           "Requests that joined a render begun for another.");
    introduce(out, durations, "histogram", "Time that a worker spent on each render.");
    histogram_append(&parts->render_time, durations, "", out);
    single(out, "noisetile_queue_length", load.waiting, "Renders waiting for a worker.");
    single(out, "noisetile_workers", owner->options.workers, "The setting workers.");
    single(out, "noisetile_workers_busy", load.busy, "Workers that are rendering.");
    single(out, "noisetile_work_memory_bytes", (double)parts->memory->used_bytes,
           "Bytes set aside for bodies outside the cache.");
    single(out, "noisetile_work_memory_limit_bytes", (double)parts->memory->limit_bytes,
           "The setting work_memory.");
}

static double resident_bytes(void) {
    char text[128] = {0};
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    const char *second = read(file, text, sizeof text - 1) > 0 ? strchr(text, ' ') : NULL;
    close(file);
    return second ? (double)(strtol(second, NULL, 10) * sysconf(_SC_PAGESIZE)) : 0;
}

static void append_process(const server *owner, buffer *out) {
    struct timespec cpu;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &cpu);
    single(out, "noisetile_connections", server_connections(owner), "Open connections.");
    single(out, "noisetile_reloads_total", (double)owner->reloads, "Reloads of the worlds.");
    single(out, "noisetile_reload_failures_total", (double)owner->failed_reloads,
           "Reloads that left the old worlds serving.");
    single(out, "noisetile_access_log_dropped_total", (double)access_log_dropped(owner->log),
           "Lines of the access log that stdout did not take.");
    introduce(out, "noisetile_build_info", "gauge", "The version and the instruction set in use.");
    buffer_printf(out, "noisetile_build_info{version=\"%s\",simd=\"%s\"} 1\n", NT_VERSION,
                  nt_simd_name());
    single(out, "process_cpu_seconds_total", (double)cpu.tv_sec + (double)cpu.tv_nsec / 1e9,
           "User and system CPU time.");
    single(out, "process_resident_memory_bytes", resident_bytes(), "Resident memory.");
}

void metrics_append(server *owner, buffer *out) {
    const dispatch_parts *parts = dispatch_parts_of(owner->dispatcher);
    append_requests(owner, out);
    append_cache(owner, parts, out);
    append_drainage(out);
    append_renders(owner, parts, out);
    append_process(owner, out);
}
