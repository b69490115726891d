/* The syntax of a query: its pairs and their escapes. */
#include <string.h>

#include "base/error.h"
#include "base/text.h"

nt_status text_unescape(char *text, bool plus_is_space, nt_error *error) {
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (*in != '%') {
            *out++ = (char)(plus_is_space && *in == '+' ? ' ' : *in);
            continue;
        }
        const int high = text_hex_digit(in[1]);
        const int low = high < 0 ? -1 : text_hex_digit(in[2]);
        if (low < 0 || high + low == 0)
            return error_set(error, NT_BAD_VALUE,
                             "'%.3s' is not allowed: an escape is %%01 to %%FF, and %%25 is a "
                             "percent sign",
                             in);
        *out++ = (char)(high * 16 + low);
        in += 2;
    }
    *out = '\0';
    return NT_OK;
}

nt_status text_next_pair(char **cursor, char **name, char **value, nt_error *error) {
    char *start = *cursor;
    while (*start == '&')
        start++;
    *name = *start ? start : NULL;
    char *end = start + strcspn(start, "&");
    *cursor = *end ? end + 1 : end;
    *end = '\0';
    char *equals = strchr(start, '=');
    *value = equals ? equals + 1 : end;
    if (equals)
        *equals = '\0';
    nt_status status = text_unescape(start, true, error);
    if (status == NT_OK && (status = text_unescape(*value, true, error)) != NT_OK)
        error_prefix(error, "%.40s: ", start);
    return status;
}
