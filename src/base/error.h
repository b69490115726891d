/* Filling in an nt_error. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "noisetile.h"

/* Records status and a message in error, which may be NULL, and returns status. Control characters
 * and invalid UTF-8 become '?', so a message that quotes a user is always one line of text. */
nt_status error_set(nt_error *error, nt_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Puts text in front of the message that error already holds. */
void error_prefix(nt_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline nt_status error_no_memory(nt_error *error) {
    error_set(error, NT_NO_MEMORY, "out of memory");
    return NT_NO_MEMORY;
}

#endif
