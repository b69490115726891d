/* The tile route: a square of the field, in any format that can encode a grid. */
#include "render/painting.h"
#include "render/renderer.h"
#include "request/hints.h"

#define MESH_HINT                                                                                  \
    "The default exaggeration changes with the zoom, so meshes of two zooms will not meet; give "  \
    "them all exaggeration="

/* Meshes whose default exaggeration follows the zoom do not meet those of the next. */
static void hint_mesh(render_request *request) {
    const double here = painting_default_exaggeration(request, 0);
    const double deeper = painting_default_exaggeration(request, 1);
    if (here <= 1.01 * deeper && deeper <= 1.01 * here)
        return;
    char text[NUMBER_TEXT_SIZE];
    if (request->world && request->world->earthlike)
        hint_add_fixed(request, MESH_HINT "1.");
    else
        hint_add(request, MESH_HINT "%s.", number_format_rounded(here, 6, text));
}

static nt_status finish(render_request *request, nt_error *error) {
    const nt_status status = request_finish_tile(request, error);
    if (request->kind.format->input == INPUT_MESH && status == NT_OK &&
        !option_changed(request, OPTION_EXAGGERATION))
        hint_mesh(request);
    return status;
}

static const renderer *choose_renderer(const render_request *request) {
    return request->kind.format == &format_mvt ? &vector_renderer : &grid_renderer;
}

const route route_tile = {
    .name = "tile",
    .path = "/v1/{noise}/{seed}/{z}/{x}/{y}.{format}",
    .help = "A tile. @2x after y doubles its size over the same area, and so on from @1x to @8x.",
    .source = READS_GRID,
    .formats = FORMATS(&format_png, &format_jpg, &format_webp, &format_json, &format_f32,
                       &format_npy, &format_r16, &format_tif, &format_glb, &format_mvt),
    .path_params = tile_params,
    .path_param_count = TILE_PARAM_COUNT,
    .options = OPTIONS(GRID_OPTIONS, OPTION_SCHEME, OPTION_LAYERS),
    .finish = finish,
    .choose_renderer = choose_renderer,
    .cheaper = "lower size, depth or octaves",
    .json_schema = SCHEMA_OBJECT("values", SCHEMA_NUMBERS),
    .doubled_operation = "tileDoubled",
};
