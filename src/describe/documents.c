/* The task of the routes that describe the service. Each takes less than one step. */
#include "describe/documents.h"

#include "render/task.h"
#include "world/nodes.h"

#define BYTE_NS 10.0

/* Writing the document is the only way to learn its size. */
static nt_status prepare(task *work, nt_error *error) {
    (void)error;
    const render_request *request = work->request;
    buffer *out = &work->body;
    switch (request->identity.route) {
    case ROUTE_TILEJSON:
        tilejson_write(request, out);
        break;
    case ROUTE_WMTS:
        wmts_write(request, out);
        break;
    case ROUTE_CATALOG:
        catalog_write(request->worlds, out);
        break;
    case ROUTE_WORLD:
        buffer_puts(out, request->world->text);
        break;
    case ROUTE_SCHEMA:
        node_write_schema(out);
        break;
    default:
        openapi_write(request->worlds, out);
    }
    if (out->length > 0 && out->data[out->length - 1] != '\n')
        buffer_puts(out, "\n");
    work->body_bytes = out->capacity;
    work->cost_ns = BYTE_NS * (double)out->length;
    return NT_OK;
}

static nt_status step(task *work, nt_error *error) {
    (void)error;
    work->done = true;
    return NT_OK;
}

const task_kind task_document = {0, prepare, NULL, step, NULL};
