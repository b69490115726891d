/* Finding where the body of a request ends. It decodes and checks nothing. */
#ifndef SERVER_FRAMING_H
#define SERVER_FRAMING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    FRAMING_ENDED,
    FRAMING_DATA,      /* of the whole body, or of a chunk */
    FRAMING_DATA_END,  /* the line ending after a chunk */
    FRAMING_SIZE,      /* the digits of a chunk's size */
    FRAMING_SIZE_END,  /* the rest of their line */
    FRAMING_LAST_LINE, /* the start of a line after the last chunk, which is the last if empty */
    FRAMING_TRAILER,
} framing_state;

typedef struct {
    framing_state state;
    bool chunked;
    uint64_t left_bytes;
} framing;

/* body_bytes is 0 for a chunked body. */
framing framing_start(bool chunked, uint64_t body_bytes);

/* How many of these next bytes belong to the body. */
size_t framing_take(framing *body, const char *bytes, size_t length);

#endif
