/* Pieces of deflate from the packaged coders. libdeflate is the faster and the tighter, but can
 * only end a stream, so zlib makes the pieces before the last. */
#include <libdeflate.h>
#define ZLIB_CONST
#include <zlib.h>

#include "encode/deflate.h"

static const struct {
    int libdeflate_level, zlib_level;
    size_t scratch_bytes;
} efforts[] = {
    [DEFLATE_QUICK] = {3, 2, 1 << 20},
    [DEFLATE_THOROUGH] = {10, 6, 10 << 20},
};

size_t deflate_search_scratch_bytes(deflate_effort effort) {
    return efforts[effort].scratch_bytes;
}

/* Both return the length, or 0 when out of memory. */
static size_t last_piece(int level, const uint8_t *bytes, size_t length, char *room) {
    struct libdeflate_compressor *coder = libdeflate_alloc_compressor(level);
    if (!coder)
        return 0;
    const size_t written =
        libdeflate_deflate_compress(coder, bytes, length, room, deflate_room(length));
    libdeflate_free_compressor(coder);
    return written;
}

static size_t open_piece(int level, const uint8_t *bytes, size_t length, char *room) {
    z_stream stream = {.next_in = bytes,
                       .avail_in = (uInt)length,
                       .next_out = (Bytef *)room,
                       .avail_out = (uInt)deflate_room(length)};
    if (deflateInit2(&stream, level, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) != Z_OK)
        return 0;
    const size_t written = deflate(&stream, Z_SYNC_FLUSH) == Z_OK ? stream.total_out : 0;
    deflateEnd(&stream);
    return written;
}

void deflate_search(buffer *out, const uint8_t *bytes, size_t length, bool last,
                    deflate_effort effort) {
    char *room = buffer_reserve(out, deflate_room(length));
    if (!room)
        return;
    const size_t written = last ? last_piece(efforts[effort].libdeflate_level, bytes, length, room)
                                : open_piece(efforts[effort].zlib_level, bytes, length, room);
    out->length += written;
    out->failed = written == 0;
}
