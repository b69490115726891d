/* The small documents that describe the service, each appended whole to an empty buffer. */
#ifndef DESCRIBE_DOCUMENTS_H
#define DESCRIBE_DOCUMENTS_H

#include "request/checked.h"

void catalog_write(const render_worlds *worlds, buffer *out);
void openapi_write(const render_worlds *worlds, buffer *out);
void tilejson_write(const render_request *request, buffer *out);
void wmts_write(const render_request *request, buffer *out);

/* Writes the member "default" of a row whose table gives one, and returns whether it did. */
bool catalog_write_default(const param *row, buffer *out);

#endif
