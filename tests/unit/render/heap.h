/* Measuring what a piece of code really takes from the heap, its libraries included. */
#ifndef UNIT_RENDER_HEAP_H
#define UNIT_RENDER_HEAP_H

#include <stddef.h>

/* Counts this thread's allocations from now on. */
void heap_start_counting(void);

/* The most that it has held at once since then. Always 0 under a sanitizer, which has an allocator
 * of its own. */
size_t heap_peak_bytes(void);

#endif
