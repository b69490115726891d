/* The tile route: a square of the field, in any format that can encode a grid. */
#include "render/renderer.h"

const route route_tile = {
    .name = "tile",
    .path = "/v1/{noise}/{seed}/{z}/{x}/{y}.{format}",
    .help = "A tile. @2x after y doubles its size over the same area.",
    .source = READS_GRID,
    .path_params = tile_params,
    .path_param_count = TILE_PARAM_COUNT,
    .options = OPTIONS(GRID_OPTIONS),
    .finish = request_finish_tile,
    .renderer = &grid_renderer,
    .cheaper = "lower size, depth or octaves",
    .json_schema = SCHEMA_OBJECT("values", SCHEMA_NUMBERS),
    .doubled_operation = "tileDoubled",
};
