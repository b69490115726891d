/* Finding the route that a path names, and cutting the path into its pieces. */
#include "request/path.h"

#include <string.h>

#include "base/assert.h"
#include "base/error.h"
#include "base/text.h"

enum { LONGEST_PATH = 2048, SEED_PLACE = 2 };

typedef struct {
    char *at[PATH_MAX_SEGMENTS + 1];
    int count;
    const char *extension; /* cut from the last segment; or "" */
} segments;

static nt_status refuse_route(nt_error *error) {
    return error_set(error, NT_NOT_FOUND,
                     "no such route; a tile is /v1/{noise}/{seed}/{z}/{x}/{y}.{format}, as in "
                     "/v1/perlin/42/0/0/0.png. Under /v1/{noise}/{seed}/ there are also "
                     "image.png, style.json, tilejson.json, WMTSCapabilities.xml, "
                     "cesium/layer.json, sample, line.json, walk.json, "
                     "particles.json and chunk/{x}/{y}.{format}; /v1/catalog.json and "
                     "/openapi.json list everything");
}

/* Splitting comes before unescaping, so that an escaped slash stays inside a seed. Empty
 * segments are dropped, but for one in the seed's place: see find_shape. */
static nt_status split(char *path, segments *out, nt_error *error) {
    bool escaped = false;
    int count = 0;
    *out = (segments){.at = {path}, .extension = ""};
    if (*path != '/')
        return refuse_route(error);
    for (; *path; path++) {
        escaped |= *path == '%';
        if (*path != '/')
            continue;
        *path = '\0';
        if (!path[1] || (path[1] == '/' && count != SEED_PLACE))
            continue;
        if (count > PATH_MAX_SEGMENTS)
            return refuse_route(error);
        out->at[count++] = path + 1;
    }
    if (count == SEED_PLACE + 1 && !*out->at[SEED_PLACE])
        count--;
    if (count == 0)
        return refuse_route(error);
    for (int i = 0; escaped && i < count; i++) {
        if (text_unescape(out->at[i], false, error) != NT_OK) {
            error_prefix(error, "path: ");
            return NT_BAD_VALUE;
        }
    }
    out->count = count;
    char *dot = strrchr(out->at[count - 1], '.');
    if (dot && (dot[1] < '0' || dot[1] > '9')) { /* not that of @1.5x */
        *dot = '\0';
        out->extension = dot + 1;
    }
    return NT_OK;
}

/* Where a shape notes the place of the placeholder with this name. */
static int *place_for(const route *way, const char *name, path_shape *shape) {
    if (text_same(name, "noise") || text_same(name, "world"))
        return &shape->noise_place;
    if (text_same(name, "seed"))
        return &shape->seed_place;
    const int number = param_find(way->path_params, way->path_param_count, name);
    ASSERT(number >= 0 && number < PATH_MAX_NUMBERS);
    return &shape->number_places[number];
}

static void read_shape(const route *way, path_shape *shape) {
    ASSERT(strlen(way->path) < sizeof shape->text);
    segments parts;
    const nt_status status =
        split(memcpy(shape->text, way->path, strlen(way->path) + 1), &parts, NULL);
    ASSERT(status == NT_OK && parts.count <= PATH_MAX_SEGMENTS);
    shape->segment_count = parts.count;
    for (int i = 0; i < parts.count; i++) {
        char *text = parts.at[i];
        if (*text == '{') {
            text[strlen(text) - 1] = '\0';
            *place_for(way, text + 1, shape) = i;
        } else {
            shape->fixed[i] = text;
            shape->fixed_count++;
        }
    }
    ASSERT(route_has_field(way) == (shape->noise_place > 0 && shape->seed_place > 0));
}

void route_table_init(route_table *table, const route *const *routes, int count) {
    ASSERT(count <= MAX_ROUTES);
    table->routes = routes;
    table->count = count;
    for (int i = 0; i < count; i++) {
        const route *way = routes[i];
        ASSERT(!!way->renderer + !!way->choose_renderer + !!way->write_document == 1);
        path_shape *shape = &table->shapes[i];
        shape->route_index = i;
        read_shape(way, shape);
        const path_shape **list = table->by_length[shape->segment_count];
        int at = 0;
        while (list[at])
            at++;
        for (; at > 0 && list[at - 1]->fixed_count < shape->fixed_count; at--)
            list[at] = list[at - 1];
        list[at] = shape;
    }
}

/* From the end, where paths differ. */
static bool fits(const path_shape *shape, const segments *parts) {
    for (int i = parts->count - 1; i >= 0; i--)
        if (shape->fixed[i] && !text_same(shape->fixed[i], parts->at[i]))
            return false;
    return true;
}

static const path_shape *match(const route_table *table, const segments *parts) {
    if (parts->count > PATH_MAX_SEGMENTS)
        return NULL;
    const path_shape *const *shape = table->by_length[parts->count];
    while (*shape && !fits(*shape, parts))
        shape++;
    return *shape;
}

/* A seed that was left out must be refused, and not let the next segment stand in for it. */
static const path_shape *find_shape(const route_table *table, segments *parts) {
    const path_shape *shape = match(table, parts);
    if (shape || parts->count <= SEED_PLACE || *parts->at[SEED_PLACE])
        return shape;
    char **seed = &parts->at[SEED_PLACE];
    memmove(seed, seed + 1, (size_t)(--parts->count - SEED_PLACE) * sizeof *seed);
    return match(table, parts);
}

static nt_status refuse_format(const route *way, const char *extension, nt_error *error) {
    buffer allowed = {0};
    for (int i = 0; i < format_count; i++)
        if (route_has_format(way, formats[i]))
            buffer_printf(&allowed, "%s.%s", allowed.length ? ", " : "", formats[i]->name);
    error_set(error, NT_NOT_FOUND, "format: '%.20s' is not one of the %s route; end the path in %s",
              extension, way->name, allowed.failed ? "one that is" : allowed.data);
    buffer_free(&allowed);
    return NT_NOT_FOUND;
}

/* With no extension, a route gives its first format. Returns an index, or -1. */
static int find_format(const route *way, const char *extension) {
    if (!*extension && way->formats)
        extension = way->formats[0]->name;
    const file_format *named = format_find(extension);
    for (int i = 0; i < format_count; i++)
        if ((!*extension || formats[i] == named) && route_has_format(way, formats[i]))
            return i;
    return -1;
}

/* Cuts "@2x" off the end of a segment. */
static nt_status read_scale(char *segment, double *scale, nt_error *error) {
    char *at = strchr(segment, '@');
    if (!at)
        return NT_OK;
    const char *end = number_scan(at + 1, scale);
    if (!end || !text_same(end, "x") || *scale < 1 || *scale > PATH_MAX_SCALE)
        return error_set(error, NT_BAD_VALUE, "'%.20s' is not allowed; a scale is from @1x to @%dx",
                         at, PATH_MAX_SCALE);
    *at = '\0';
    return NT_OK;
}

nt_status path_read(const route_table *table, char *path, path_pieces *out, nt_error *error) {
    segments parts;
    *out = (path_pieces){.scale = 1};
    const nt_status status = split(path, &parts, error);
    if (status != NT_OK)
        return status;
    const path_shape *shape = find_shape(table, &parts);
    if (!shape)
        return refuse_route(error);
    const route *way = table->routes[shape->route_index];
    out->route_index = shape->route_index;
    out->noise = shape->noise_place ? parts.at[shape->noise_place] : NULL;
    out->seed = shape->seed_place ? parts.at[shape->seed_place] : NULL;
    for (int i = 0; i < way->path_param_count; i++)
        out->numbers[i] = parts.at[shape->number_places[i]];
    if (way->path_params == tile_params &&
        read_scale(parts.at[parts.count - 1], &out->scale, error) != NT_OK)
        return NT_BAD_VALUE;
    out->format_index = find_format(way, parts.extension);
    return out->format_index < 0 ? refuse_format(way, parts.extension, error) : NT_OK;
}

int path_find_route(const route_table *table, const char *target) {
    char path[LONGEST_PATH];
    const size_t length = strcspn(target, "?");
    if (length >= sizeof path)
        return -1;
    memcpy(path, target, length);
    path[length] = '\0';
    segments parts;
    const path_shape *shape = split(path, &parts, NULL) == NT_OK ? find_shape(table, &parts) : NULL;
    return shape ? shape->route_index : -1;
}
