/* What the files of the public functions share. */
#ifndef FIELD_LIBRARY_H
#define FIELD_LIBRARY_H

#include "base/error.h"
#include "field/spec.h"

const field_spec *library_spec(const nt_field *field);

bool library_is_chunk_param(const char *name);

static inline nt_status refuse_null(const char *name, nt_error *error) {
    error_set(error, NT_BAD_VALUE, "%s is NULL", name);
    return NT_BAD_VALUE;
}

#endif
