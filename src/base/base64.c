/* The base64url of graph=. */
#include "base/base64.h"

#include <string.h>

#include "base/error.h"

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

void base64_append(buffer *out, const char *text) {
    unsigned bits = 0;
    int count = 0;
    for (; *text; text++) {
        bits = bits << 8 | (unsigned char)*text;
        for (count += 8; count >= 6; count -= 6)
            buffer_append(out, &alphabet[bits >> (count - 6) & 63], 1);
    }
    if (count > 0)
        buffer_append(out, &alphabet[bits << (6 - count) & 63], 1);
}

static int digit_of(char c) {
    if (c >= 'A' && c <= 'Z')
        return c - 'A';
    if (c >= 'a' && c <= 'z')
        return c - 'a' + 26;
    if (c >= '0' && c <= '9')
        return c - '0' + 52;
    if (c == '-' || c == '+' || c == ' ')
        return 62;
    return c == '_' || c == '/' ? 63 : -1;
}

nt_status base64_decode(const char *text, buffer *out, nt_error *error) {
    char *end = buffer_reserve(out, strlen(text));
    if (!end)
        return error_no_memory(error);
    unsigned bits = 0;
    int count = 0;
    for (const char *at = text; *at; at++) {
        const int digit = digit_of(*at);
        if (*at == '=' && at[strspn(at, "=\r\n")] == '\0')
            break;
        if (*at == '\r' || *at == '\n')
            continue;
        if (digit < 0)
            return error_set(error, NT_BAD_VALUE,
                             "'%c' at byte %td is not base64url, which has letters, digits, '-' "
                             "and '_'",
                             *at, at - text + 1);
        bits = bits << 6 | (unsigned)digit;
        count += 6;
        if (count >= 8) {
            count -= 8;
            *end++ = (char)(bits >> count & 0xff);
        }
    }
    *end = '\0';
    out->length = (size_t)(end - out->data);
    return NT_OK;
}
