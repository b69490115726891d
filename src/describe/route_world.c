/* The file of a world, as compact and strict JSON. */
#include "request/contents.h"

static void write_world(const render_request *request, buffer *out) {
    buffer_puts(out, request->world->text);
}

const route route_world = {
    .name = "world",
    .path = "/v1/worlds/{world}.json",
    .help = "The file of a world.",
    .source = READS_WORLDS,
    .formats = FORMATS(&format_json),
    .write_document = write_world,
};
