/* The routes and formats, and the reading of a path. */
#include "request/route.h"

#include <string.h>

#include "base/error.h"
#include "base/text.h"

enum { MAX_SEGMENTS = 7, LONGEST_PATH = 2048 };

const format_info render_formats[FORMAT_COUNT] = {
    [FORMAT_PNG] = {"png", "image/png", false},
    [FORMAT_JSON] = {"json", "application/json", true},
    [FORMAT_F32] = {"f32", "application/octet-stream", false},
    [FORMAT_NPY] = {"npy", "application/octet-stream", false},
    [FORMAT_R16] = {"r16", "application/octet-stream", false},
    [FORMAT_GLB] = {"glb", "model/gltf-binary", false},
    [FORMAT_CSV] = {"csv", "text/csv; charset=utf-8", true},
    [FORMAT_SVG] = {"svg", "image/svg+xml", true},
    [FORMAT_XML] = {"xml", "application/xml", true},
};

#define HAS(format) (1U << FORMAT_##format)

const route_info render_routes[ROUTE_UNKNOWN] = {
    [ROUTE_TILE] = {"tile", "/v1/{noise}/{seed}/{z}/{x}/{y}.{format}",
                    HAS(PNG) | HAS(JSON) | HAS(F32) | HAS(NPY) | HAS(R16) | HAS(GLB),
                    "A tile. @2x after y doubles its size over the same area."},
    [ROUTE_TILEJSON] = {"tilejson", "/v1/{noise}/{seed}/tilejson.json", HAS(JSON),
                        "TileJSON 3.0.0 for the PNG tiles with this query."},
    [ROUTE_WMTS] = {"wmts", "/v1/{noise}/{seed}/WMTSCapabilities.xml", HAS(XML),
                    "WMTS 1.0.0 capabilities for the PNG tiles with this query."},
    [ROUTE_SAMPLE] = {"sample", "/v1/{noise}/{seed}/sample", HAS(JSON),
                      "The value at one point, or by POST at many."},
    [ROUTE_LINE] = {"line", "/v1/{noise}/{seed}/line.{format}", HAS(JSON) | HAS(CSV) | HAS(SVG),
                    "1D noise, or the profile between two points."},
    [ROUTE_WALK] = {"walk", "/v1/{noise}/{seed}/walk.{format}", HAS(JSON) | HAS(CSV) | HAS(SVG),
                    "The path of a walker steered by 1D noise."},
    [ROUTE_PARTICLES] = {"particles", "/v1/{noise}/{seed}/particles.{format}", HAS(PNG) | HAS(JSON),
                         "Particles carried by the flow."},
    [ROUTE_LATTICE] = {"lattice", "/v1/{noise}/{seed}/lattice/{z}/{x}/{y}.json", HAS(JSON),
                       "The points and gradients of the first octave's lattice in a tile."},
    [ROUTE_CATALOG] = {"catalog", "/v1/catalog.json", HAS(JSON),
                       "Every noise, world, node, parameter, style and ramp."},
    [ROUTE_WORLD] = {"world", "/v1/worlds/{world}.json", HAS(JSON), "The file of a world."},
    [ROUTE_SCHEMA] = {"schema", "/v1/world.schema.json", HAS(JSON),
                      "The JSON Schema of world files."},
    [ROUTE_OPENAPI] = {"openapi", "/openapi.json", HAS(JSON), "This interface in OpenAPI 3.0."},
};

const char *render_route_name(render_route route) {
    return route < ROUTE_UNKNOWN ? render_routes[route].name : "unknown";
}

static render_route route_named(const char *stem, render_route first, render_route last) {
    for (render_route route = first; route <= last; route++)
        if (text_same(stem, render_routes[route].name))
            return route;
    return ROUTE_UNKNOWN;
}

/* The last of the segments has lost its extension. */
static render_route match_shape(char **segments, int count) {
    const char *stem = segments[count - 1];
    if (count == 1)
        return route_named(stem, ROUTE_OPENAPI, ROUTE_OPENAPI);
    if (!text_same(segments[0], "v1"))
        return ROUTE_UNKNOWN;
    switch (count) {
    case 2:
        if (text_same(stem, "world.schema"))
            return ROUTE_SCHEMA;
        return route_named(stem, ROUTE_CATALOG, ROUTE_CATALOG);
    case 3:
        return text_same(segments[1], "worlds") ? ROUTE_WORLD : ROUTE_UNKNOWN;
    case 4:
        if (text_same(stem, "WMTSCapabilities"))
            return ROUTE_WMTS;
        if (text_same(stem, "tilejson"))
            return ROUTE_TILEJSON;
        return route_named(stem, ROUTE_SAMPLE, ROUTE_PARTICLES);
    case 6:
        return ROUTE_TILE;
    case 7:
        return route_named(segments[3], ROUTE_LATTICE, ROUTE_LATTICE);
    default:
        return ROUTE_UNKNOWN;
    }
}

static nt_status read_format(const char *extension, route_path *out, nt_error *error) {
    const route_info *route = &render_routes[out->route];
    if (out->route == ROUTE_SAMPLE && !*extension)
        extension = "json";
    for (out->format = 0; out->format < FORMAT_COUNT; out->format++)
        if (route->formats >> out->format & 1 &&
            text_same(extension, render_formats[out->format].name))
            return NT_OK;
    buffer allowed = {0};
    for (int i = 0; i < FORMAT_COUNT; i++)
        if (route->formats >> i & 1)
            buffer_printf(&allowed, "%s.%s", allowed.length ? ", " : "", render_formats[i].name);
    error_set(error, NT_NOT_FOUND, "format: '%.20s' is not one of the %s route; end the path in %s",
              extension, route->name, allowed.failed ? "one that is" : allowed.data);
    buffer_free(&allowed);
    return NT_NOT_FOUND;
}

static nt_status refuse_route(nt_error *error) {
    return error_set(error, NT_NOT_FOUND,
                     "no such route; a tile is /v1/{noise}/{seed}/{z}/{x}/{y}.{format}, as in "
                     "/v1/perlin/42/0/0/0.png. Under /v1/{noise}/{seed}/ there are also "
                     "tilejson.json, WMTSCapabilities.xml, sample, line.json, walk.json and "
                     "particles.json; /v1/catalog.json and /openapi.json list everything");
}

/* Splitting comes first, so that an escaped slash stays inside a seed. */
static nt_status split(char *path, char **segments, int *count, nt_error *error) {
    bool escaped = false;
    if (*path != '/')
        return refuse_route(error);
    for (; *path; path++) {
        escaped |= *path == '%';
        if (*path != '/')
            continue;
        if (*count == MAX_SEGMENTS)
            return refuse_route(error);
        *path = '\0';
        segments[(*count)++] = path + 1;
    }
    for (int i = 0; escaped && i < *count; i++) {
        if (text_unescape(segments[i], false, error) != NT_OK) {
            error_prefix(error, "path: ");
            return NT_BAD_VALUE;
        }
    }
    return NT_OK;
}

nt_status route_read(char *path, route_path *out, nt_error *error) {
    char *segments[MAX_SEGMENTS] = {path};
    int count = 0;
    *out = (route_path){.route = ROUTE_UNKNOWN};
    const nt_status status = split(path, segments, &count, error);
    if (status != NT_OK || count == 0)
        return status;
    char *last = segments[count - 1];
    char *dot = strrchr(last, '.');
    if (dot)
        *dot = '\0';
    out->route = match_shape(segments, count);
    if (out->route == ROUTE_UNKNOWN)
        return refuse_route(error);
    if (out->route == ROUTE_WORLD)
        out->noise = last;
    if (route_has_field(out->route)) {
        out->noise = segments[1];
        out->seed = segments[2];
    }
    if (out->route == ROUTE_TILE || out->route == ROUTE_LATTICE) {
        for (int i = 0; i < 3; i++)
            out->tile[i] = segments[count - 3 + i];
        char *at = strchr(last, '@');
        out->doubled = at && text_same(at, "@2x");
        if (out->doubled)
            *at = '\0';
    }
    return read_format(dot ? dot + 1 : "", out, error);
}

render_route render_route_of(const char *target) {
    char path[LONGEST_PATH];
    const size_t length = strcspn(target, "?");
    if (length >= sizeof path)
        return ROUTE_UNKNOWN;
    memcpy(path, target, length);
    path[length] = '\0';
    route_path pieces;
    route_read(path, &pieces, NULL);
    return pieces.route;
}
