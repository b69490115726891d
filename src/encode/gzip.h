/* Compressing a text body, a part at a time. */
#ifndef ENCODE_GZIP_H
#define ENCODE_GZIP_H

#include "base/buffer.h"
#include "noisetile.h"

/* The most bytes that length bytes add to out, or ask it to make room for, if every part but the
 * last has at least 64 kB. */
size_t gzip_bound(size_t length);

/* The memory that a stream uses besides. */
enum { GZIP_SCRATCH_BYTES = 1400 * 1024 };

/* Its time, as field_plan_cost_ns counts, for each byte of numbers that repeat enough to be
 * searched; and for length bytes as a rule. */
#define GZIP_SEARCH_NS 6.0
double gzip_usual_cost_ns(double length);

typedef struct gzip_stream gzip_stream;

/* Starts a gzip file at the end of out. Returns NULL when out of memory. */
gzip_stream *gzip_create(buffer *out);

/* The same parts give the same bytes on every CPU. Fails only with NT_NO_MEMORY. */
nt_status gzip_write(gzip_stream *stream, const void *bytes, size_t length, bool last);

/* stream may be NULL. */
void gzip_free(gzip_stream *stream);

/* A whole file in one call. */
nt_status gzip_append(buffer *out, const void *bytes, size_t length);

#endif
