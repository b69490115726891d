/* WMTS capabilities, which GIS programs read. */
#include "base/escape.h"
#include "describe/map.h"

/* Of zoom 0 at 256 pixels, with the 0.28 mm pixel that WMTS assumes. */
#define SCALE_DENOMINATOR 559082264.0287178

/* Appends before, the escaped text and after, and frees text. */
static void take_xml(buffer *out, const char *before, buffer *text, const char *after) {
    buffer_puts(out, before);
    escape_xml(out, text->length > 0 ? text->data : "");
    buffer_puts(out, after);
    out->failed |= text->failed;
    buffer_free(text);
}

static void write_layer(const render_request *request, buffer *out) {
    const render_tileset tiles = render_request_tileset(request);
    buffer text = {0};
    request_append_title(request, &text);
    take_xml(out, "    <Layer>\n      <ows:Title>", &text, "</ows:Title>\n");
    buffer_puts(&text, tiles.description ? tiles.description : "");
    take_xml(out, "      <ows:Abstract>", &text, "</ows:Abstract>\n");
    buffer_puts(out, "      <ows:WGS84BoundingBox>\n"
                     "        <ows:LowerCorner>-180 -" MERCATOR_LATITUDE "</ows:LowerCorner>\n"
                     "        <ows:UpperCorner>180 " MERCATOR_LATITUDE "</ows:UpperCorner>\n"
                     "      </ows:WGS84BoundingBox>\n");
    buffer_puts(&text, tiles.noise);
    take_xml(out, "      <ows:Identifier>", &text, "</ows:Identifier>\n");
    buffer_puts(out,
                "      <Style isDefault=\"true\"><ows:Identifier>default</ows:Identifier></Style>\n"
                "      <Format>image/png</Format>\n"
                "      <TileMatrixSetLink><TileMatrixSet>WebMercator</TileMatrixSet>"
                "</TileMatrixSetLink>\n");
    text = map_tile_url(request, "{TileMatrix}/{TileCol}/{TileRow}");
    take_xml(out, "      <ResourceURL format=\"image/png\" resourceType=\"tile\" template=\"",
             &text, "\"/>\n    </Layer>\n");
}

static void write_matrices(const render_request *request, buffer *out) {
    const int size = request->grid.size;
    buffer_puts(out, "    <TileMatrixSet>\n"
                     "      <ows:Identifier>WebMercator</ows:Identifier>\n"
                     "      <ows:SupportedCRS>urn:ogc:def:crs:EPSG::3857</ows:SupportedCRS>\n");
    for (int zoom = 0; zoom <= option_maxzoom(request); zoom++) {
        char scale[NUMBER_TEXT_SIZE];
        number_format(SCALE_DENOMINATOR * 256 / size / (1 << zoom), scale);
        buffer_printf(out,
                      "      <TileMatrix>\n"
                      "        <ows:Identifier>%d</ows:Identifier>\n"
                      "        <ScaleDenominator>%s</ScaleDenominator>\n"
                      "        <TopLeftCorner>-" MERCATOR_HALF_WIDTH " " MERCATOR_HALF_WIDTH
                      "</TopLeftCorner>\n"
                      "        <TileWidth>%d</TileWidth><TileHeight>%d</TileHeight>\n"
                      "        <MatrixWidth>%d</MatrixWidth><MatrixHeight>%d</MatrixHeight>\n"
                      "      </TileMatrix>\n",
                      zoom, scale, size, size, 1 << zoom, 1 << zoom);
    }
    buffer_puts(out, "    </TileMatrixSet>\n");
}

static void write_capabilities(const render_request *request, buffer *out) {
    buffer_puts(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                     "<Capabilities xmlns=\"http://www.opengis.net/wmts/1.0\"\n"
                     "    xmlns:ows=\"http://www.opengis.net/ows/1.1\"\n"
                     "    xmlns:xlink=\"http://www.w3.org/1999/xlink\" version=\"1.0.0\">\n"
                     "  <ows:ServiceIdentification>\n"
                     "    <ows:Title>noisetile</ows:Title>\n"
                     "    <ows:ServiceType>OGC WMTS</ows:ServiceType>\n"
                     "    <ows:ServiceTypeVersion>1.0.0</ows:ServiceTypeVersion>\n"
                     "  </ows:ServiceIdentification>\n"
                     "  <Contents>\n");
    write_layer(request, out);
    write_matrices(request, out);
    buffer url = {0};
    map_append_root(request, &url);
    buffer_puts(&url, "WMTSCapabilities.xml");
    request_append_tile_query(request, &url);
    buffer_printf(&url, "&maxzoom=%d", option_maxzoom(request));
    take_xml(out, "  </Contents>\n  <ServiceMetadataURL xlink:href=\"", &url,
             "\"/>\n</Capabilities>\n");
}

const route route_wmts = {
    .name = "wmts",
    .path = "/v1/{noise}/{seed}/WMTSCapabilities.xml",
    .help = "WMTS 1.0.0 capabilities for the PNG tiles with this query.",
    MAP_ROUTE,
    .options = OPTIONS(MAP_OPTIONS),
    .formats = FORMATS(&format_xml),
    .write_document = write_capabilities,
};
