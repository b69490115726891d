/* Gzip files (RFC 1952). The digits of noise hold no repeats worth a search, so they go to our own
 * coder; other text goes to the packaged ones. */
#include "encode/gzip.h"

#include <libdeflate.h>
#include <stdlib.h>

#include "encode/deflate.h"

enum { PIECE_BYTES = 256 * 1024, PROBE_BYTES = 4096, HEADER_BYTES = 10, TRAILER_BYTES = 8 };

struct gzip_stream {
    buffer *out;
    uint32_t crc, length; /* the trailer */
    uint64_t scratch[];
};

size_t gzip_bound(size_t length) {
    const size_t piece = length < PIECE_BYTES ? length : PIECE_BYTES;
    return HEADER_BYTES + TRAILER_BYTES + length + length / 256 + (deflate_room(piece) - piece);
}

/* A short body is searched whole, and a long one is probed. */
double gzip_usual_cost_ns(double length) {
    const double searched = length < 4 * PROBE_BYTES ? length : 4 * PROBE_BYTES;
    return 10000 + 8 * searched + length;
}

gzip_stream *gzip_create(buffer *out) {
    /* Deflate, no name, no time, an unknown system. */
    buffer_append(out, "\x1f\x8b\x08\0\0\0\0\0\0\xff", HEADER_BYTES);
    gzip_stream *stream = malloc(sizeof *stream + deflate_fast_scratch_bytes(PIECE_BYTES));
    if (stream)
        *stream = (gzip_stream){.out = out};
    return stream;
}

/* Tries both coders on a little of the piece. A search takes thirty times as long, so it must save
 * a quarter. */
static bool search_pays(gzip_stream *stream, const uint8_t *bytes, size_t length) {
    if (length < 4 * PROBE_BYTES)
        return true;
    buffer *out = stream->out;
    const size_t start = out->length;
    deflate_fast(out, bytes + length / 2, PROBE_BYTES, true, stream->scratch);
    const size_t fast = out->length - start;
    out->length = start;
    deflate_search(out, bytes + length / 2, PROBE_BYTES, true, DEFLATE_QUICK);
    const size_t searched = out->length - start;
    out->length = start;
    return searched * 4 < fast * 3;
}

nt_status gzip_write(gzip_stream *stream, const void *bytes, size_t length, bool last) {
    buffer *out = stream->out;
    const uint8_t *next = length ? bytes : "";
    stream->crc = libdeflate_crc32(stream->crc, next, length);
    stream->length += (uint32_t)length;
    do {
        const size_t count = length < PIECE_BYTES ? length : PIECE_BYTES;
        length -= count;
        if (search_pays(stream, next, count))
            deflate_search(out, next, count, last && length == 0, DEFLATE_QUICK);
        else
            deflate_fast(out, next, count, last && length == 0, stream->scratch);
        next += count;
    } while (length > 0);
    const uint32_t trailer[] = {stream->crc, stream->length};
    buffer_append(out, trailer, last ? TRAILER_BYTES : 0);
    return out->failed ? NT_NO_MEMORY : NT_OK;
}

void gzip_free(gzip_stream *stream) {
    free(stream);
}

nt_status gzip_append(buffer *out, const void *bytes, size_t length) {
    gzip_stream *stream = gzip_create(out);
    const nt_status status = stream ? gzip_write(stream, bytes, length, true) : NT_NO_MEMORY;
    gzip_free(stream);
    return status;
}
