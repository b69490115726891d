/* The renderer of the routes that describe the service. Each takes less than one step. */
#include "render/renderer.h"

#define BYTE_NS 10.0

/* Writing the document is the only way to learn its size. */
static nt_status prepare(rendering *work, nt_error *error) {
    (void)error;
    buffer *out = &work->body;
    work->request->kind.route->write_document(work->request, out);
    if (out->length > 0 && out->data[out->length - 1] != '\n')
        buffer_puts(out, "\n");
    work->body_bytes = out->capacity;
    work->cost_ns = BYTE_NS * (double)out->length;
    return NT_OK;
}

static nt_status step(rendering *work, nt_error *error) {
    (void)error;
    work->done = true;
    return NT_OK;
}

const renderer document_renderer = {.prepare = prepare, .step = step};
