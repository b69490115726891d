/* A Prometheus histogram of durations, which any thread may add to. */
#ifndef SERVER_HISTOGRAM_H
#define SERVER_HISTOGRAM_H

#include <stdatomic.h>
#include <stdint.h>

#include "base/buffer.h"

enum { HISTOGRAM_BUCKETS = 17 };

typedef struct {
    _Atomic uint64_t counts[HISTOGRAM_BUCKETS];
    _Atomic uint64_t sum_ns;
} histogram;

void histogram_observe(histogram *durations, int64_t ns);
void histogram_merge(histogram *total, const histogram *part);

/* label is "" or one pair, such as cache="hit". */
void histogram_append(const histogram *durations, const char *name, const char *label, buffer *out);

#endif
