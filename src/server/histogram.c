/* A Prometheus histogram of durations. */
#include "server/histogram.h"

#include <inttypes.h>

/* The last bucket has no bound. */
static const int64_t bounds_us[HISTOGRAM_BUCKETS - 1] = {
    50,    100,   250,    500,    1000,   2500,    5000,    10000,
    25000, 50000, 100000, 250000, 500000, 1000000, 2500000, 10000000};

void histogram_observe(histogram *durations, int64_t ns) {
    int bucket = 0;
    while (bucket < HISTOGRAM_BUCKETS - 1 && ns > bounds_us[bucket] * 1000)
        bucket++;
    durations->counts[bucket]++;
    durations->sum_ns += (uint64_t)ns;
}

void histogram_merge(histogram *total, const histogram *part) {
    for (int i = 0; i < HISTOGRAM_BUCKETS; i++)
        total->counts[i] += part->counts[i];
    total->sum_ns += part->sum_ns;
}

void histogram_append(const histogram *durations, const char *name, const char *label,
                      buffer *out) {
    uint64_t count = 0;
    for (int i = 0; i < HISTOGRAM_BUCKETS; i++) {
        count += durations->counts[i];
        buffer_printf(out, "%s_bucket{%s%sle=\"", name, label, *label ? "," : "");
        if (i < HISTOGRAM_BUCKETS - 1)
            buffer_printf(out, "%g", (double)bounds_us[i] / 1e6);
        else
            buffer_puts(out, "+Inf");
        buffer_printf(out, "\"} %" PRIu64 "\n", count);
    }
    const char *open = *label ? "{" : "";
    const char *close = *label ? "}" : "";
    buffer_printf(out, "%s_sum%s%s%s %.9f\n", name, open, label, close,
                  (double)durations->sum_ns / 1e9);
    buffer_printf(out, "%s_count%s%s%s %" PRIu64 "\n", name, open, label, close, count);
}
