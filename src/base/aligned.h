/* Memory for vectors. Windows has no aligned_alloc, and its own kind cannot be given to free. */
#ifndef BASE_ALIGNED_H
#define BASE_ALIGNED_H

#include <stddef.h>

enum { ALIGNED_BYTES = 64 };

/* Any number of bytes, not cleared, on a boundary of ALIGNED_BYTES. NULL only on failure. */
void *aligned_new(size_t bytes);

/* memory may be NULL. */
void aligned_free(void *memory);

#endif
