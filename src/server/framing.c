/* Finding where the body of a request ends. */
#include "server/framing.h"

#include "base/assert.h"
#include "base/text.h"

framing framing_start(bool chunked, uint64_t body_bytes) {
    const framing_state plain = body_bytes > 0 ? FRAMING_DATA : FRAMING_ENDED;
    return (framing){chunked ? FRAMING_SIZE : plain, chunked, body_bytes};
}

static framing_state after_size_byte(framing *body, char byte) {
    const int digit = body->state == FRAMING_SIZE ? text_hex_digit(byte) : -1;
    if (digit >= 0) {
        body->left_bytes =
            body->left_bytes >> 60 ? UINT64_MAX : body->left_bytes << 4 | (unsigned)digit;
        return FRAMING_SIZE;
    }
    if (byte != '\n')
        return FRAMING_SIZE_END;
    return body->left_bytes > 0 ? FRAMING_DATA : FRAMING_LAST_LINE;
}

static framing_state after_byte(framing *body, char byte) {
    switch (body->state) {
    case FRAMING_DATA_END:
        return byte == '\n' ? FRAMING_SIZE : FRAMING_DATA_END;
    case FRAMING_SIZE:
    case FRAMING_SIZE_END:
        return after_size_byte(body, byte);
    case FRAMING_LAST_LINE:
        if (byte == '\n')
            return FRAMING_ENDED;
        return byte == '\r' ? FRAMING_LAST_LINE : FRAMING_TRAILER;
    case FRAMING_TRAILER:
        return byte == '\n' ? FRAMING_LAST_LINE : FRAMING_TRAILER;
    case FRAMING_ENDED:
    case FRAMING_DATA:
        break;
    }
    UNREACHABLE();
}

size_t framing_take(framing *body, const char *bytes, size_t length) {
    size_t taken = 0;
    while (taken < length && body->state != FRAMING_ENDED) {
        if (body->state != FRAMING_DATA) {
            body->state = after_byte(body, bytes[taken++]);
            continue;
        }
        const size_t run = body->left_bytes < length - taken ? body->left_bytes : length - taken;
        taken += run;
        body->left_bytes -= run;
        if (body->left_bytes == 0)
            body->state = body->chunked ? FRAMING_DATA_END : FRAMING_ENDED;
    }
    return taken;
}
