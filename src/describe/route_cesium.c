/* The layer.json that tells Cesium where the terrain tiles are. */
#include "describe/map.h"
#include "encode/json_writer.h"
#include "request/hints.h"

static void write_layer(const render_request *request, buffer *out) {
    const int maxzoom = option_maxzoom(request);
    buffer title = {0};
    buffer url = map_ground_url(request, "cesium/{z}/{x}/{y}.terrain", "", true);
    request_append_title(request, &title);
    writer_open(out, NULL, '{');
    writer_text(out, "tilejson", "2.1.0");
    writer_take(out, "name", &title);
    writer_text(out, "format", "quantized-mesh-1.0");
    writer_text(out, "version", "1.0.0");
    writer_text(out, "scheme", "tms");
    writer_text(out, "projection", "EPSG:4326");
    writer_raw(out, "bounds", "[-180,-90,180,90]");
    writer_open(out, "tiles", '[');
    writer_take(out, NULL, &url);
    buffer_puts(out, "]");
    writer_raw(out, "extensions", "[\"octvertexnormals\"]");
    writer_number(out, "minzoom", 0);
    writer_number(out, "maxzoom", maxzoom);
    writer_open(out, "available", '[');
    for (int zoom = 0; zoom <= maxzoom; zoom++) {
        writer_key(out, NULL);
        buffer_printf(out, "[{\"startX\":0,\"startY\":0,\"endX\":%u,\"endY\":%u}]",
                      (2U << zoom) - 1, (1U << zoom) - 1);
    }
    buffer_puts(out, "]}");
}

static nt_status finish(render_request *request, nt_error *error) {
    (void)error;
    if (request_wrap(request) != WRAP_SPHERE)
        hint_add_fixed(request, "Cesium draws a globe, on which a flat world has a seam and is "
                                "pinched at the poles; add wrap=sphere.");
    return NT_OK;
}

const route route_cesium = {
    .name = "cesium",
    .path = "/v1/{noise}/{seed}/cesium/layer.json",
    .help =
        "Terrain for Cesium, whose CesiumTerrainProvider.fromUrl takes the folder of this file.",
    .source = READS_POINTS,
    .unused_field_params = {[FIELD_ZOOM] = true},
    .tile_format = &format_terrain,
    .links = true,
    .finish = finish,
    .options = OPTIONS(OPTION_HEIGHT_SCALE, OPTION_MAXZOOM, OPTION_GRAPH),
    .formats = FORMATS(&format_json),
    .write_document = write_layer,
    .json_schema = SCHEMA_OBJECT("tiles", SCHEMA_LIST("{\"type\":\"string\"}")),
};
