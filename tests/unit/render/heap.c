/* These definitions take the place of the C library's in the whole test program, and pass each call
 * on to glibc's allocator. */
#include "unit/render/heap.h"

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>

#include "support/daemon_load.h"

static _Thread_local ptrdiff_t held_bytes, peak_bytes;

void heap_start_counting(void) {
    held_bytes = peak_bytes = 0;
}

size_t heap_peak_bytes(void) {
    return (size_t)peak_bytes;
}

#if !SANITIZED
void *glibc_malloc(size_t size) __asm__("__libc_malloc");
void *glibc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *glibc_realloc(void *block, size_t size) __asm__("__libc_realloc");
void *glibc_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");
void glibc_free(void *block) __asm__("__libc_free");

static void *counted(void *block) {
    held_bytes += (ptrdiff_t)malloc_usable_size(block);
    peak_bytes = held_bytes > peak_bytes ? held_bytes : peak_bytes;
    return block;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved names
#pragma GCC visibility push(default)
void *malloc(size_t size) {
    return counted(glibc_malloc(size));
}

void *calloc(size_t count, size_t size) {
    return counted(glibc_calloc(count, size));
}

void *realloc(void *block, size_t size) {
    const size_t before = malloc_usable_size(block);
    void *moved = glibc_realloc(block, size);
    held_bytes -= moved || size == 0 ? (ptrdiff_t)before : 0;
    return counted(moved);
}

void *aligned_alloc(size_t alignment, size_t size) {
    return counted(glibc_memalign(alignment, size));
}

int posix_memalign(void **out, size_t alignment, size_t size) {
    *out = aligned_alloc(alignment, size);
    return *out ? 0 : ENOMEM;
}

void free(void *block) {
    held_bytes -= (ptrdiff_t)malloc_usable_size(block);
    glibc_free(block);
}
#pragma GCC visibility pop
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
#endif
