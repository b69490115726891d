/* The JSON Schema of world files. */
#include "request/contents.h"
#include "world/nodes.h"

static void write_schema(const render_request *request, buffer *out) {
    (void)request;
    node_write_schema(out);
}

const route route_schema = {
    .name = "schema",
    .path = "/v1/world.schema.json",
    .help = "The JSON Schema of world files.",
    .source = READS_NOTHING,
    .formats = FORMATS(&format_json),
    .write_document = write_schema,
};
