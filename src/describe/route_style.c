/* A whole MapLibre style: the picture, the terrain and the vector tiles. It names no glyphs and no
 * sprite, so a page that uses it asks no other host for anything. */
#include <math.h>

#include "base/error.h"
#include "describe/map.h"
#include "encode/json_writer.h"
#include "field/globe.h"
#include "field/places.h"

/* On a world the size of the Earth. */
enum { GROUND_MAXZOOM = 16, CONTOURS_MINZOOM = 10, PEAKS_MINZOOM = 7 };

/* Apostrophes stand for quotes, # for the zoom from which a layer shows, and $ for the stops
 * of a river's width. */
#define SHAPES "'source':'shapes','source-layer':"
#define LABEL_PAINT                                                                                \
    "'text-halo-color':'rgba(24,26,30,0.85)','text-halo-width':1.3,'text-halo-blur':0.3"
#define LABEL_FONT "'text-font':['sans-serif']"
#define METRES "['concat',['number-format',['get','ele'],{}],' m']"
#define ASHORE "['>',['get','ele'],0]"

static const char sky[] =
    "{'sky-color':'rgb(96,156,224)','horizon-color':'rgb(214,230,244)',"
    "'fog-color':'rgb(200,218,236)','sky-horizon-blend':0.7,'horizon-fog-blend':0.7,"
    "'fog-ground-blend':0.75,"
    "'atmosphere-blend':['interpolate',['linear'],['zoom'],0,0.45,4,0.35,6,0]}";

static const char picture_layers[] =
    "{'id':'background','type':'background','paint':{'background-color':'rgb(12,34,72)'}},"
    "{'id':'picture','type':'raster','source':'picture'}";

static const char contour_layers[] =
    "{'id':'contours','type':'line'," SHAPES "'contours','minzoom':#,'filter':" ASHORE ","
    "'layout':{'line-join':'round'},"
    "'paint':{'line-color':'rgb(222,184,132)',"
    "'line-opacity':['case',['==',['get','index'],1],0.5,0.2],"
    "'line-width':['case',['==',['get','index'],1],1,0.6]}},"
    "{'id':'contour-labels','type':'symbol'," SHAPES "'contours','minzoom':#,"
    "'filter':['all'," ASHORE ",['==',['get','index'],1]],"
    "'layout':{'symbol-placement':'line','symbol-spacing':420,'text-padding':24,"
    "'text-field':" METRES ",'text-size':10," LABEL_FONT "},"
    "'paint':{'text-color':'rgb(255,244,218)'," LABEL_PAINT "}}";

static const char river_layer[] = "{'id':'rivers','type':'line'," SHAPES "'rivers','minzoom':#,"
                                  "'filter':['==',['get','lake'],0],'layout':{'line-join':'round'},"
                                  "'paint':{'line-color':'rgb(104,166,208)',"
                                  "'line-width':['interpolate',['linear'],['zoom']$],"
                                  "'line-opacity':0.75}}";

static const char peak_layer[] =
    "{'id':'peaks','type':'symbol'," SHAPES "'peaks','minzoom':#,'filter':['<=',['get','rank'],2],"
    "'layout':{'text-field':['concat','\\u25b2\\n'," METRES "],'text-size':12,"
    "'text-anchor':'top','text-offset':[0,-0.6],'text-padding':20,"
    "'symbol-sort-key':['-',['get','ele']]," LABEL_FONT "},"
    "'paint':{'text-color':'white'," LABEL_PAINT "}}";

static bool is_earthlike(const render_request *request) {
    return request->world && request->world->earthlike;
}

/* A map takes a world unit for the equator, so it magnifies a world whose unit is shorter. */
static double magnification(const render_request *request) {
    return MERCATOR_METRES / field_spec_unit_m(&request->spec);
}

/* The zoom at which the ground is as near as it is on the Earth at earth_zoom. */
static int zoom_like(const render_request *request, int earth_zoom) {
    const int zoom = earth_zoom - ilogb(magnification(request) * 1.4);
    return zoom < 0 ? 0 : zoom > 22 ? 22 : zoom;
}

/* A line's width follows its catchment, counted in the pixels of this zoom. */
static void append_width(const render_request *request, int zoom, buffer *out) {
    const double pixel_km = ldexp(field_spec_unit_m(&request->spec) / 512e3, -zoom);
    buffer_printf(out, ",%d,[\"max\",0,[\"*\",0.16,[\"-\",[\"log2\",[\"get\",\"area_km2\"]],%d]]]",
                  zoom, ilogb(pixel_km * pixel_km) + 8);
}

static void append_template(const render_request *request, const char *text, int minzoom,
                            buffer *out) {
    for (; *text; text++) {
        if (*text == '#') {
            buffer_printf(out, "%d", is_earthlike(request) ? zoom_like(request, minzoom) : 0);
        } else if (*text == '$') {
            for (int zoom = 0; zoom <= zoom_like(request, GROUND_MAXZOOM); zoom += 4)
                append_width(request, zoom, out);
        } else {
            buffer_append(out, *text == '\'' ? "\"" : text, 1);
        }
    }
}

static void open_source(buffer *out, const char *name, const char *type, buffer *url, int maxzoom) {
    writer_open(out, name, '{');
    writer_text(out, "type", type);
    writer_open(out, "tiles", '[');
    writer_take(out, NULL, url);
    buffer_puts(out, "]");
    writer_number(out, "maxzoom", maxzoom);
}

static void write_sources(const render_request *request, buffer *out) {
    const int maxzoom = option_maxzoom(request);
    const int ground_maxzoom = (int)fmin(maxzoom, zoom_like(request, GROUND_MAXZOOM));
    writer_open(out, "sources", '{');
    buffer url = map_tile_url(request, "{z}/{x}/{y}");
    open_source(out, "picture", "raster", &url, maxzoom);
    buffer_puts(out, ",\"tileSize\":256}");
    url = map_ground_url(request, "{z}/{x}/{y}.png", "&style=terrarium", false);
    open_source(out, "heights", "raster-dem", &url, ground_maxzoom);
    buffer_puts(out, ",\"tileSize\":256,\"encoding\":\"terrarium\"}");
    url = map_ground_url(request, "{z}/{x}/{y}.mvt", "", false);
    open_source(out, "shapes", "vector", &url, ground_maxzoom);
    buffer_puts(out, "}}");
}

static void write_layers(const render_request *request, buffer *out) {
    const struct {
        const char *text;
        int minzoom;
    } layers[] = {{picture_layers, 0},
                  {contour_layers, CONTOURS_MINZOOM},
                  {river_layer, 3},
                  {peak_layer, PEAKS_MINZOOM}};
    writer_open(out, "layers", '[');
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        writer_key(out, NULL);
        append_template(request, layers[i].text, layers[i].minzoom, out);
    }
    buffer_puts(out, "]");
}

/* The map opens over land. Only in our own worlds is the search known to be short. */
static void write_center(const render_request *request, buffer *out) {
    field_place spawn;
    double degrees[2] = {0, 0};
    if (is_earthlike(request) && request->world->built_in) {
        const nt_status status = field_place_find(&request->spec, "spawn", &spawn, NULL);
        out->failed |= status == NT_NO_MEMORY;
        if (status == NT_OK)
            globe_degrees(spawn.at, degrees);
    }
    const bool on_map = fabs(degrees[0]) <= 180 && fabs(degrees[1]) <= 85;
    writer_open(out, "center", '[');
    for (int axis = 0; axis < 2; axis++)
        writer_number(out, NULL, on_map ? round(degrees[axis] * 1e5) / 1e5 : 0);
    buffer_puts(out, "]");
}

static void write_style(const render_request *request, buffer *out) {
    const bool globe = request_wrap(request) == WRAP_SPHERE;
    buffer title = {0};
    request_append_title(request, &title);
    writer_open(out, NULL, '{');
    writer_number(out, "version", 8);
    writer_take(out, "name", &title);
    write_center(request, out);
    writer_number(out, "zoom", 1.5);
    writer_raw(out, "projection", globe ? "{\"type\":\"globe\"}" : "{\"type\":\"mercator\"}");
    writer_key(out, "sky");
    append_template(request, sky, 0, out);
    write_sources(request, out);
    writer_open(out, "terrain", '{');
    writer_text(out, "source", "heights");
    writer_number(out, "exaggeration", round(magnification(request) * 1000) / 1000);
    buffer_puts(out, "}");
    write_layers(request, out);
    buffer_puts(out, "}");
}

static nt_status finish(render_request *request, nt_error *error) {
    if (format_has(request->kind.tiles, FORMAT_STYLED))
        return request_finish_tile(request, error);
    return error_set(error, NT_BAD_VALUE,
                     "format: it names the style's picture, so it must be png, jpg or webp");
}

const route route_style = {
    .name = "style",
    .path = "/v1/{noise}/{seed}/style.json",
    .help = "A MapLibre style: the picture with this query, 3D terrain, rivers and contours.",
    .source = READS_GRID,
    .unused_field_params = {[FIELD_BORDER] = true},
    .tile_format = &format_jpg,
    .links = true,
    .finish = finish,
    .options = OPTIONS(MAP_OPTIONS, OPTION_FORMAT),
    .formats = FORMATS(&format_json),
    .write_document = write_style,
    .json_schema = SCHEMA_OBJECT("layers", SCHEMA_LIST("{\"type\":\"object\"}")),
};
