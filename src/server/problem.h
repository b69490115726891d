/* Why a request is refused, and the RFC 9457 document that says so. */
#ifndef SERVER_PROBLEM_H
#define SERVER_PROBLEM_H

#include "base/buffer.h"
#include "base/error.h"

typedef struct {
    int status; /* of HTTP; 0 while nothing is wrong */
    nt_error cause;
} problem;

#define PROBLEM_SET(fault, http_status, ...)                                                       \
    ((fault)->status = (http_status), (void)error_set(&(fault)->cause, NT_BAD_VALUE, __VA_ARGS__))

void problem_append_json(const problem *fault, buffer *out);

#endif
