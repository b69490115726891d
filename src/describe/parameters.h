/* The parameters of a query as one list, for the documents that describe them: first those of the
 * field, then the options. */
#ifndef DESCRIBE_PARAMETERS_H
#define DESCRIBE_PARAMETERS_H

#include "request/contents.h"

enum { PARAMETER_COUNT = FIELD_PARAM_COUNT + OPTION_COUNT };

typedef struct {
    const param *row;
    const option_info *option; /* NULL for a parameter of the field */
    int id;                    /* a field_param or an option_id */
} parameter;

parameter parameter_at(int index);

bool parameter_applies(const parameter *entry, const request_kind *kind);

/* In any of its formats. */
bool parameter_applies_to_route(const parameter *entry, const route *way, bool post);

/* Writes the member "default" of a row whose table gives one, and returns whether it did. */
bool parameter_write_default(const param *row, buffer *out);

#endif
