/* The first half of json_parse: from the bytes that someone saved to strict JSON for cJSON. */
#ifndef BASE_JSON_TEXT_H
#define BASE_JSON_TEXT_H

#include "base/buffer.h"
#include "noisetile.h"

enum { JSON_MAX_DEPTH = 200 };

/* Appends bytes to utf8 as valid UTF-8 with no BOM and no NUL, and with '\n' ending each line. */
nt_status json_text_decode(const char *bytes, size_t length, buffer *utf8, nt_error *error);

/* Checks decoded text and appends it to strict without comments or trailing commas. lines gets an
 * int for each value, parents first: the line of the value, or of its key. */
nt_status json_text_clean(const char *text, buffer *strict, buffer *lines, nt_error *error);

#endif
