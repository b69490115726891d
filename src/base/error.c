/* Filling in an nt_error. */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

static void make_printable(char *text) {
    size_t left = strlen(text);
    while (left > 0) {
        size_t length = text_utf8_length(text, left);
        if (length == 0 || (unsigned char)*text < ' ' || *text == 0x7f) {
            *text = '?';
            length = 1;
        }
        text += length;
        left -= length;
    }
}

nt_status error_set(nt_error *error, nt_status status, const char *format, ...) {
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
        make_printable(error->message);
        error->status = status;
    }
    return status;
}

void error_prefix(nt_error *error, const char *format, ...) {
    if (!error)
        return;
    char prefix[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(prefix, sizeof prefix, format, arguments);
    va_end(arguments);
    const nt_error inner = *error;
    error_set(error, inner.status, "%s%s", prefix, inner.message);
}

const char *nt_status_name(nt_status status) {
    static const char *const names[] = {"NT_OK",        "NT_BAD_VALUE",  "NT_UNKNOWN_NAME",
                                        "NT_NOT_FOUND", "NT_OVER_LIMIT", "NT_NO_MEMORY",
                                        "NT_IO_ERROR"};
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown status";
}
