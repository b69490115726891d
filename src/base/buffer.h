/* A growing run of bytes. A failed allocation is remembered, so writers check once, at the end. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

/* Start from {0}. After any append, data is followed by a NUL that length does not count. */
typedef struct {
    char *data; /* from malloc; a caller may take it over */
    size_t length;
    size_t capacity;
    bool failed;
} buffer;

/* Makes room for extra more bytes and a NUL, and returns where they go, or NULL. The caller adds
 * what it wrote to length. */
char *buffer_reserve(buffer *out, size_t extra);
void buffer_append(buffer *out, const void *bytes, size_t length);
void buffer_puts(buffer *out, const char *text);
void buffer_printf(buffer *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
void buffer_free(buffer *out);

#endif
