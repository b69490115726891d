/* Writing small JSON documents straight into a buffer. Unlike cJSON, it prints numbers exactly and
 * cannot lose a member to a failed allocation unnoticed. Each call adds the comma that it needs.
 * key is NULL inside a list. Close an object or a list by appending its bracket. */
#ifndef ENCODE_JSON_WRITER_H
#define ENCODE_JSON_WRITER_H

#include "base/buffer.h"

/* The caller appends the value. */
void writer_key(buffer *out, const char *key);

void writer_open(buffer *out, const char *key, char bracket);
void writer_text(buffer *out, const char *key, const char *text); /* NULL gives null */
void writer_number(buffer *out, const char *key, double value);
void writer_bool(buffer *out, const char *key, bool value);
void writer_raw(buffer *out, const char *key, const char *json);

/* texts ends with NULL. */
void writer_texts(buffer *out, const char *key, const char *const *texts);

/* Writes the contents of text as a string, and frees it. */
void writer_take(buffer *out, const char *key, buffer *text);

#endif
