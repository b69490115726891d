/* TileJSON, which MapLibre and most web maps read. */
#include "describe/map.h"
#include "encode/json_writer.h"

static void write_tilejson(const render_request *request, buffer *out) {
    const render_tileset tiles = render_request_tileset(request);
    buffer title = {0};
    buffer url = map_tile_url(request, "{z}/{x}/{y}");
    request_append_title(request, &title);
    writer_open(out, NULL, '{');
    writer_text(out, "tilejson", "3.0.0");
    writer_take(out, "name", &title);
    writer_text(out, "description", tiles.description ? tiles.description : "");
    writer_open(out, "tiles", '[');
    writer_take(out, NULL, &url);
    buffer_puts(out, "]");
    writer_text(out, "scheme", tiles.from_south ? "tms" : "xyz");
    writer_text(out, "format", tiles.vector_layers ? "pbf" : request->kind.tiles->name);
    writer_number(out, "minzoom", 0);
    writer_number(out, "maxzoom", option_maxzoom(request));
    writer_raw(out, "bounds", "[-180,-" MERCATOR_LATITUDE ",180," MERCATOR_LATITUDE "]");
    if (!tiles.vector_layers)
        writer_number(out, "tileSize", tiles.size);
    if (tiles.encoding)
        writer_text(out, "encoding", tiles.encoding);
    writer_raw(out, "vector_layers", tiles.vector_layers ? tiles.vector_layers : "[]");
    buffer_puts(out, "}");
}

const route route_tilejson = {
    .name = "tilejson",
    .path = "/v1/{noise}/{seed}/tilejson.json",
    .help = "TileJSON 3.0.0 for the tiles with this query.",
    MAP_ROUTE,
    .options = OPTIONS(MAP_OPTIONS, OPTION_SCHEME, OPTION_FORMAT),
    .formats = FORMATS(&format_json),
    .write_document = write_tilejson,
    .json_schema = SCHEMA_OBJECT("tiles", SCHEMA_LIST("{\"type\":\"string\"}")),
};
