/* The chunk route: a square of the field in metres, as numbers, a picture or a mesh. */
#include <stdio.h>

#include "base/error.h"
#include "render/renderer.h"
#include "request/chunks.h"

enum { MESH_MAX_SIZE = 513 };

/* What black and white, or 0 and 65535, stand for. */
static void state_range(render_request *request) {
    const bool in_metres = field_spec_layer_is_height(&request->spec, request->spec.layer);
    double ends[2];
    char text[2][NUMBER_TEXT_SIZE];
    option_pair(request, OPTION_RANGE, ends);
    for (int i = 0; i < 2; i++)
        number_format_rounded(ends[i] * (in_metres ? option_height_scale(request) : 1), 12,
                              text[i]);
    snprintf(request->identity.range, sizeof request->identity.range, "%s,%s", text[0], text[1]);
}

static nt_status check_mesh(const render_request *request, nt_error *error) {
    if (option_number(request, OPTION_CHUNK_SIZE) > MESH_MAX_SIZE)
        return error_set(error, NT_OVER_LIMIT, "size: the limit for the mesh of a chunk is %d",
                         MESH_MAX_SIZE);
    if (request->spec.layer > 0)
        return error_set(error, NT_BAD_VALUE,
                         "layer does not apply to the mesh of a chunk, which is of the height");
    return request_refuse_border(request, "the mesh of a chunk", error);
}

static nt_status finish(render_request *request, nt_error *error) {
    const nt_status status = request_finish_chunks(request, error);
    if (status != NT_OK)
        return status;
    if (request->style == STYLE_LATTICE)
        return error_set(error, NT_BAD_VALUE, "style=lattice does not apply to chunks; use a tile");
    if (request->kind.format->input == INPUT_MESH)
        return check_mesh(request, error);
    if (format_has(request->kind.format, FORMAT_RANGED) &&
        (request->style == STYLE_GRAY16 || request->style == STYLE_GRAY))
        state_range(request);
    return NT_OK;
}

static const renderer *choose_renderer(const render_request *request) {
    return request->kind.format->input == INPUT_MESH ? &chunk_mesh_renderer : &grid_renderer;
}

const route route_chunk = {
    .name = "chunk",
    .path = "/v1/{noise}/{seed}/chunk/{x}/{y}.{format}",
    .help = "A square of ground in metres, whose edges are those of its neighbours.",
    .source = READS_GRID,
    .formats = FORMATS(&format_png, &format_jpg, &format_webp, &format_json, &format_f32,
                       &format_npy, &format_r16, &format_glb),
    .path_params = chunk_params,
    .path_param_count = 2,
    .options =
        OPTIONS(CHUNK_OPTIONS, OPTION_CHUNK_UNITS, OPTION_LAYERS, OPTION_STYLE, OPTION_RANGE,
                OPTION_RAMP, OPTION_COLOR_STEPS, OPTION_EXAGGERATION, OPTION_AZIMUTH,
                OPTION_ALTITUDE, OPTION_COMPRESSION, OPTION_QUALITY, OPTION_PRECISION, OPTION_FLIP),
    .unused_field_params = {CHUNK_UNUSED_PARAMS},
    .in_metres = true,
    .set_defaults = request_default_chunks,
    .finish = finish,
    .choose_renderer = choose_renderer,
    .cheaper = "lower size, span or lod",
    .json_schema = SCHEMA_OBJECT("values", SCHEMA_NUMBERS),
};
