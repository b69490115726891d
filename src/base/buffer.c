/* A growing run of bytes. */
#include "base/buffer.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__linux__)
#include <sys/mman.h>
#endif

enum { FIRST_CAPACITY = 256, PAGE_BYTES = 4096, HUGE_BYTES = 4 * 1024 * 1024 };

/* Faulting in a large body one small page at a time can cost more than computing it. */
static void prefer_huge_pages(char *data, size_t capacity) {
#if defined(MADV_HUGEPAGE)
    const size_t before = (uintptr_t)data % PAGE_BYTES;
    if (capacity >= HUGE_BYTES)
        madvise(data - before, capacity + before, MADV_HUGEPAGE);
#else
    (void)data;
    (void)capacity;
#endif
}

char *buffer_reserve(buffer *out, size_t extra) {
    if (out->failed || extra > SIZE_MAX / 4) {
        out->failed = true;
        return NULL;
    }
    const size_t needed = out->length + extra + 1;
    if (!out->data || needed > out->capacity) {
        size_t capacity = out->capacity ? out->capacity + out->capacity / 2 : FIRST_CAPACITY;
        if (capacity < needed)
            capacity = needed;
        char *data = realloc(out->data, capacity);
        if (!data) {
            out->failed = true;
            return NULL;
        }
        prefer_huge_pages(data, capacity);
        out->data = data;
        out->capacity = capacity;
    }
    return out->data + out->length;
}

void buffer_append(buffer *out, const void *bytes, size_t length) {
    char *end = buffer_reserve(out, length);
    if (!end)
        return;
    if (length > 0)
        memcpy(end, bytes, length);
    end[length] = '\0';
    out->length += length;
}

void buffer_puts(buffer *out, const char *text) {
    buffer_append(out, text, strlen(text));
}

void buffer_printf(buffer *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = buffer_reserve(out, length < 0 ? SIZE_MAX : (size_t)length);
    if (!end)
        return;
    va_start(arguments, format);
    vsnprintf(end, (size_t)length + 1, format, arguments);
    va_end(arguments);
    out->length += (size_t)length;
}

void buffer_free(buffer *out) {
    free(out->data);
    *out = (buffer){0};
}
