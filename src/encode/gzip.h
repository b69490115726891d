/* Compressing a finished text body. */
#ifndef ENCODE_GZIP_H
#define ENCODE_GZIP_H

#include "base/buffer.h"
#include "noisetile.h"

/* The most bytes that gzip_append adds to out, or asks it to make room for. */
size_t gzip_bound(size_t length);

/* The memory that it uses besides, and its time for each byte, as field_plan_cost_ns counts. */
enum { GZIP_SCRATCH_BYTES = 512 * 1024 };
#define GZIP_COST_NS 6.0

/* Appends bytes as a gzip file, the same on every CPU. Fails only with NT_NO_MEMORY. */
nt_status gzip_append(buffer *out, const void *bytes, size_t length);

#endif
