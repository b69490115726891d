/* The chunk_sample route: the sample route, in the metres and with the detail of chunks. */
#include "base/error.h"
#include "render/route_sample.h"
#include "request/chunks.h"

static nt_status finish(render_request *request, nt_error *error) {
    const nt_status status = request_finish_chunks(request, error);
    if (status != NT_OK || request->kind.post)
        return status;
    if (!option_changed(request, OPTION_EAST))
        return error_set(error, NT_BAD_VALUE,
                         "x is missing; give a point in metres from the origin, as in x=12&y=-40");
    position point[2];
    request_chunk_point(request, point);
    return chunk_point_check(&request->spec, point, error);
}

#define POINTS_SCHEMA                                                                              \
    "{\"type\":\"array\",\"maxItems\":1000000,\"items\":{\"oneOf\":[{\"type\":\"array\","          \
    "\"minItems\":1,\"maxItems\":2,\"items\":" SCHEMA_DOUBLE "},{\"type\":\"object\","             \
    "\"properties\":{\"x\":" SCHEMA_DOUBLE ",\"y\":" SCHEMA_DOUBLE "}}]}}"

static const route_post many_points = {
    .operation = "chunkSampleMany",
    .in_body = OPTIONS(OPTION_EAST, OPTION_SOUTH),
    .request_schema = "{\"oneOf\":[" SCHEMA_OBJECT("points", POINTS_SCHEMA) "," POINTS_SCHEMA "]}",
    .response_schema = SCHEMA_OBJECT("values", SCHEMA_LIST(VALUE_SCHEMA)),
};

const route route_chunk_sample = {
    .name = "chunk_sample",
    .path = "/v1/{noise}/{seed}/chunk/sample",
    .help = "The height in metres at one point, or by POST at many, as the chunks have it.",
    .source = READS_POINTS,
    .formats = FORMATS(&format_json),
    .options = OPTIONS(OPTION_EAST, OPTION_SOUTH, CHUNK_OPTIONS, OPTION_CHUNK_UNITS, OPTION_LAYERS,
                       OPTION_PRECISION),
    .unused_field_params = {CHUNK_UNUSED_PARAMS},
    .tiny = true,
    .in_metres = true,
    .post = &many_points,
    .finish = finish,
    .choose_renderer = sample_choose_renderer,
    .cheaper = "send fewer points, or nearer ones",
    .json_schema = SCHEMA_OBJECT("value", VALUE_SCHEMA),
};
