/* Each platform's aligned allocation. */
#include "base/aligned.h"

#include <stdint.h>
#include <stdlib.h>

#if defined(_WIN32)
#include <malloc.h>
#define ALLOCATE(bytes) _aligned_malloc(bytes, ALIGNED_BYTES)
#define FREE(memory) _aligned_free(memory)
#else
#define ALLOCATE(bytes) aligned_alloc(ALIGNED_BYTES, bytes)
#define FREE(memory) free(memory)
#endif

void *aligned_new(size_t bytes) {
    if (bytes > SIZE_MAX / 2)
        return NULL;
    /* aligned_alloc wants a multiple of the boundary, and may answer NULL to 0. */
    const size_t units = bytes ? (bytes + ALIGNED_BYTES - 1) / ALIGNED_BYTES : 1;
    return ALLOCATE(units * ALIGNED_BYTES);
}

void aligned_free(void *memory) {
    FREE(memory);
}
