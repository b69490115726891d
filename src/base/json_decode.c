/* Turning UTF-8, UTF-16 or UTF-32, with any line ending, into plain UTF-8. */
#include <stdint.h>
#include <string.h>

#include "base/error.h"
#include "base/json_text.h"
#include "base/text.h"

enum { BYTE_ORDER_MARK = 0xfeff, DOS_END_OF_FILE = 0x1a };

typedef struct {
    const unsigned char *at, *end;
    size_t unit_bytes;
    bool big_endian;
} reader;

/* JSON starts with a BOM or an ASCII character, so its zero bytes give the encoding away. */
static reader reader_for(const unsigned char *bytes, size_t length) {
    reader in = {bytes, bytes + length, 1, false};
    if (length < 2)
        return in;
    const bool little_mark = bytes[0] == 0xff && bytes[1] == 0xfe;
    in.big_endian = bytes[0] == 0 || (bytes[0] == 0xfe && bytes[1] == 0xff);
    if (in.big_endian)
        in.unit_bytes = length >= 4 && bytes[1] == 0 ? 4 : 2;
    else if (little_mark || bytes[1] == 0)
        in.unit_bytes = length >= 4 && bytes[2] == 0 && bytes[3] == 0 ? 4 : 2;
    return in;
}

static bool read_unit(reader *in, uint32_t *unit) {
    if ((size_t)(in->end - in->at) < in->unit_bytes)
        return false;
    *unit = 0;
    for (size_t i = 0; i < in->unit_bytes; i++)
        *unit = *unit << 8 | in->at[in->big_endian ? i : in->unit_bytes - 1 - i];
    in->at += in->unit_bytes;
    return true;
}

static bool read_character(reader *in, uint32_t *code) {
    if (in->unit_bytes == 1) {
        const size_t length = text_utf8_length((const char *)in->at, (size_t)(in->end - in->at));
        *code = length > 1 ? in->at[0] & (0x7fU >> length) : in->at[0];
        for (size_t i = 1; i < length; i++)
            *code = *code << 6 | (in->at[i] & 0x3fU);
        in->at += length;
        return length > 0;
    }
    if (!read_unit(in, code))
        return false;
    uint32_t low = 0;
    if (in->unit_bytes == 2 && *code >> 10 == 0x36 && read_unit(in, &low) && low >> 10 == 0x37)
        *code = 0x10000 + ((*code & 0x3ff) << 10 | (low & 0x3ff));
    return *code <= 0x10ffff && *code >> 11 != 0x1b;
}

static size_t write_character(uint32_t code, char *out) {
    static const unsigned char leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    const size_t length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)(leads[length] | code);
    return length;
}

nt_status json_text_decode(const char *bytes, size_t length, buffer *utf8, nt_error *error) {
    char *const start = buffer_reserve(utf8, length + length / 2);
    if (!start)
        return error_no_memory(error);
    char *out = start;
    reader in = reader_for((const unsigned char *)(length ? bytes : ""), length);
    int line = 1;
    for (uint32_t code = 0, previous = 0; in.at < in.end; previous = code) {
        if (!read_character(&in, &code) || code == 0)
            return error_set(error, NT_BAD_VALUE,
                             "line %d: this is not valid UTF-%zu text; save the file as UTF-8",
                             line, 8 * in.unit_bytes);
        if ((code == BYTE_ORDER_MARK && out == start) || (code == '\n' && previous == '\r') ||
            (code == DOS_END_OF_FILE && in.at == in.end))
            continue;
        line += code == '\r' || code == '\n';
        out += write_character(code == '\r' ? '\n' : code, out);
    }
    *out = '\0';
    utf8->length += (size_t)(out - start);
    return NT_OK;
}
