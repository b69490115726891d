/* Reading JSON as people save it, into cJSON trees that remember their lines. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include <cjson/cJSON.h>
#include <stdbool.h>

#include "noisetile.h"

typedef struct json_document json_document;

/* Takes UTF-8, UTF-16 or UTF-32 with or without a BOM, any line ending, comments and trailing
 * commas. Refuses invalid text, anything after the value, infinite numbers, and a key that an
 * object has twice in any letter case. A message starts with "line N: ". Thread-safe. */
nt_status json_parse(const char *bytes, size_t length, json_document **out, nt_error *error);

const cJSON *json_root(const json_document *document);

/* The line, from 1, on which an item of this document (or its key) starts. */
int json_line(const json_document *document, const cJSON *item);

/* document may be NULL. */
void json_free(json_document *document);

/* Reads a number, or a string that holds one. */
bool json_number(const cJSON *item, double *out);

/* The member with this key in any letter case, or NULL. cJSON's own search follows the locale. */
const cJSON *json_member(const cJSON *object, const char *key);

#endif
