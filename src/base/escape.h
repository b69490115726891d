/* Keeping users' text as text inside documents. Invalid UTF-8 becomes U+FFFD. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include "base/buffer.h"

/* Appends a JSON string, with its quotes. */
void escape_json(buffer *out, const char *text);

/* The same, but DEL stays as it is. The text of a world is spelled so, and goes into URLs. */
void escape_json_minimal(buffer *out, const char *text);

/* Appends text that is safe in an XML element or in an attribute with either kind of quotes.
 * Characters that XML forbids become U+FFFD. */
void escape_xml(buffer *out, const char *text);

#endif
