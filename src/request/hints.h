/* A request that is valid but almost surely a mistake keeps its answer, and gains a hint. A hint
 * follows from one request as it was spelled, so it is no part of the key and is never cached. */
#ifndef REQUEST_HINTS_H
#define REQUEST_HINTS_H

#include "request/contents.h"

/* Adds a sentence, with its full stop. It goes into a header, so anything but printable ASCII
 * becomes '?'. A route's finish may call it. */
void hint_add(render_request *request, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The same, quicker, for a constant in printable ASCII. */
void hint_add_fixed(render_request *request, const char *text);

/* Adds the hints that any route can earn. It runs for every cache hit. */
void hints_find(render_request *request, const char *seed);

/* Adds one if x and y look like degrees. Returns whether it did. */
bool hint_degrees(render_request *request, const position point[2], const char *remedy);

#endif
