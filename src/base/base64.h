/* The base64url of graph=. */
#ifndef BASE_BASE64_H
#define BASE_BASE64_H

#include "base/buffer.h"
#include "noisetile.h"

/* Appends text in base64url, without padding. */
void base64_append(buffer *out, const char *text);

/* Appends the bytes that text stands for. Also takes what the base64 tool prints: '+' (or the space
 * that a query makes of it), '/', padding and line breaks. */
nt_status base64_decode(const char *text, buffer *out, nt_error *error);

#endif
