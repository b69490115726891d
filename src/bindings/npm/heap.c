/* Where malloc gets its memory. wasi-libc's own sbrk grows the module by just what is asked for,
 * and once that is large V8 answers each growth with a whole garbage collection. */
#if defined(__wasm__)
#include <stdbool.h>
#include <stdint.h>
#include <unistd.h>

enum { PAGE_BYTES = 65536, LARGE_PAGES = 256 };

static bool grow(size_t pages) {
    return __builtin_wasm_memory_grow(0, pages) != SIZE_MAX;
}

/* malloc asks for whole pages, and gives none back. */
void *sbrk(intptr_t bytes) {
    static size_t used_pages;
    const size_t pages = __builtin_wasm_memory_size(0);
    if (used_pages == 0)
        used_pages = pages;
    const size_t start = used_pages;
    const size_t end = start + (size_t)bytes / PAGE_BYTES;
    const size_t spare = pages < LARGE_PAGES ? 0 : pages / 2;
    if (end > pages && !grow(end - pages + spare) && !grow(end - pages))
        return (void *)-1;
    used_pages = end;
    return (void *)(start * PAGE_BYTES);
}
#endif
