/* Reading the target, the zooms and the bounding box of an export. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "cli/export.h"
#include "field/field.h"
#include "render/routes.h"

static nt_status bad_target(const char *target, bool chunks, nt_error *error) {
    if (chunks)
        return error_set(error, NT_BAD_VALUE,
                         "'%.200s' does not name a set of chunks; give /v1/NOISE/SEED?QUERY, or "
                         "/v1/NOISE/SEED/chunk/{x}/{y}.FORMAT?QUERY",
                         target);
    if (strcasestr(target, "/chunk/"))
        return error_set(error, NT_BAD_VALUE,
                         "chunks need --chunks in place of --zoom, such as --chunks -4,-4,3,3");
    return error_set(error, NT_BAD_VALUE,
                     "'%.200s' does not name a set of tiles; give /v1/NOISE/SEED?QUERY, or "
                     "/v1/NOISE/SEED/{z}/{x}/{y}.FORMAT?QUERY",
                     target);
}

/* Escapes what a URL cannot hold, since the metadata quotes the target. */
static void append_escaped(buffer *out, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        const unsigned char c = (unsigned char)text[i];
        buffer_printf(out, c <= ' ' || c > '~' ? "%%%02X" : "%c", c);
    }
}

/* Replaces each from, in any letter case, by a text that is no longer. Returns whether it did. */
static bool replace_all(char *text, const char *from, const char *to) {
    bool found = false;
    for (char *at = text; (at = strcasestr(at, from)); found = true) {
        memmove(at + strlen(to), at + strlen(from), strlen(at + strlen(from)) + 1);
        for (size_t i = 0; to[i]; i++)
            at[i] = to[i];
    }
    return found;
}

/* What follows {z}/{x}/{y} in a path whose end, after the seed, is rest; or NULL. */
static const char *suffix_of(char *rest, export_pattern *out) {
    const char *placeholders = out->chunks ? "/chunk/{x}/{y}" : "/{z}/{x}/{y}";
    replace_all(rest, "%7B", "{");
    replace_all(rest, "%7D", "}");
    /* Map libraries put @2x there on a dense screen. */
    replace_all(rest, "{r}", "");
    replace_all(rest, "{ratio}", "");
    out->from_south = !out->chunks && replace_all(rest, "{-y}", "{y}");
    if (*rest && rest[strlen(rest) - 1] == '/')
        rest[strlen(rest) - 1] = '\0';
    if (!*rest || text_same(rest, "/tilejson.json") || text_same(rest, "/tilejson"))
        return "";
    if (strncasecmp(rest, placeholders, strlen(placeholders)) != 0)
        return NULL;
    rest += strlen(placeholders);
    return strchr(out->chunks ? "./" : "@.%", *rest) ? rest : NULL;
}

/* Cuts format=NAME out of a query, and gives that format, or else usual. A knob of that name stays,
 * as its value is a number. */
static const file_format *take_format(char *query, const file_format *usual) {
    static const char key[] = "format=";
    for (char *pair = query; *pair; pair = strchrnul(pair + 1, '&')) {
        if (strncasecmp(pair + 1, key, strlen(key)) != 0)
            continue;
        const char *value = pair + 1 + strlen(key);
        const char *end = strchrnul(value, '&');
        char name[16];
        snprintf(name, sizeof name, "%.*s", (int)(end - value), value);
        const file_format *format = format_find(name);
        if (!format)
            continue;
        memmove(pair + (*end != '\0'), end + (*end != '\0'), strlen(end) + (*end == '\0'));
        return format;
    }
    return usual;
}

static bool split_path(char *path, char *query, export_pattern *out) {
    replace_all(path, "//", "/");
    char *version = strncasecmp(path, "v1/", 3) == 0 ? path : strcasestr(path, "/v1/");
    if (!version)
        return false;
    version += *version == '/';
    char *noise_end = strchrnul(version + 3, '/');
    if (!*noise_end || !noise_end[1])
        return false;
    char *seed_end = strchrnul(noise_end + 1, '/');
    buffer_printf(&out->head, "/%.*s/", (int)(seed_end - version), version);
    const char *suffix = suffix_of(seed_end, out);
    if (!suffix)
        return false;
    const char *dot = strrchr(suffix, '.');
    const bool bare = !dot || (dot[1] >= '0' && dot[1] <= '9');
    buffer_puts(&out->tail, suffix);
    if (bare)
        buffer_printf(&out->tail, ".%s",
                      take_format(query, out->chunks ? &format_glb : &format_png)->name);
    buffer_puts(&out->tail, query);
    return true;
}

nt_status export_pattern_parse(const char *target, export_pattern *out, nt_error *error) {
    const char *mark = strchrnul(target, '?');
    buffer path = {0};
    buffer query = {0};
    buffer_puts(&query, "");
    append_escaped(&query, mark, strlen(mark));
    buffer_puts(&path, "");
    append_escaped(&path, target, (size_t)(mark - target));
    nt_status status = path.failed || query.failed || split_path(path.data, query.data, out)
                           ? NT_OK
                           : bad_target(target, out->chunks, error);
    if (path.failed || query.failed || out->head.failed || out->tail.failed)
        status = error_no_memory(error);
    buffer_free(&path);
    buffer_free(&query);
    return status;
}

void export_pattern_free(export_pattern *pattern) {
    buffer_free(&pattern->head);
    buffer_free(&pattern->tail);
}

void export_pattern_describe(const export_pattern *pattern, const render_request *request,
                             buffer *out) {
    const char *query = strchrnul(pattern->tail.data, '?');
    buffer_printf(out, "%s%s/{x}/{%sy}%.*s", pattern->head.data, pattern->chunks ? "chunk" : "{z}",
                  pattern->flips ? "-" : "", (int)(query - pattern->tail.data), pattern->tail.data);
    for (const char *separator = "?"; *query;) {
        const char *pair = query + 1;
        query = strchrnul(pair, '&');
        char name[2 * WORLD_MAX_NAME];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(pair, "=&"), pair);
        if (pair == query ||
            (text_unescape(name, true, NULL) == NT_OK && render_request_ignores(request, name)))
            continue;
        buffer_printf(out, "%s%.*s", separator, (int)(query - pair), pair);
        separator = "&";
    }
}

nt_status export_pattern_request(const export_pattern *pattern, render_worlds *worlds,
                                 archive_tile tile, render_request **out, nt_error *error) {
    buffer target = {0};
    if (pattern->flips)
        tile.y = (1U << tile.zoom) - 1 - tile.y;
    buffer_printf(&target, "%s%d/%u/%u%s", pattern->head.data, tile.zoom, tile.x, tile.y,
                  pattern->tail.data);
    const render_input input = {.target = target.data, .worlds = worlds, .offline = true};
    const nt_status status =
        target.failed ? error_no_memory(error) : render_request_parse(&input, out, error);
    buffer_free(&target);
    return status;
}

int export_scan_list(const char *text, char separator, double *numbers, int most) {
    for (int count = 1; count <= most; count++, text++) {
        text = number_scan(text + strspn(text, " "), &numbers[count - 1]);
        if (!text)
            return 0;
        text += strspn(text, " ");
        if (*text != separator)
            return *text ? 0 : count;
    }
    return 0;
}

static nt_status parse_zoom(const char *text, archive_area *out, nt_error *error) {
    double zooms[2] = {0};
    const int count = export_scan_list(text, '-', zooms, 2);
    const double min = zooms[0];
    const double max = zooms[count == 2];
    if (count == 0 || min < 0 || min > max || max > FIELD_MAX_ZOOM || min != floor(min) ||
        max != floor(max))
        return error_set(error, NT_BAD_VALUE,
                         "--zoom: '%.40s' is not allowed; it must be a zoom from 0 to %d, or the "
                         "lowest and the highest, such as 0-6",
                         text, FIELD_MAX_ZOOM);
    out->min_zoom = (int)min;
    out->max_zoom = (int)max;
    return NT_OK;
}

static nt_status parse_bbox(const char *text, archive_area *out, nt_error *error) {
    double box[4] = {0};
    const char *fault = NULL;
    if (export_scan_list(text, ',', box, 4) != 4)
        fault = "it must be four numbers: west,south,east,north in degrees";
    else if (fabs(box[0]) > 180 || fabs(box[2]) > 180)
        fault = "west and east must be from -180 to 180";
    else if (fabs(box[1]) > 90 || fabs(box[3]) > 90)
        fault = "south and north must be from -90 to 90";
    else if (box[1] >= box[3])
        fault = "south must be less than north; the order is west,south,east,north";
    else if (box[0] == box[2] || box[0] - box[2] == 360)
        fault = "west and east must differ";
    else if (box[1] >= ARCHIVE_MAX_LATITUDE || box[3] <= -ARCHIVE_MAX_LATITUDE)
        fault = "Web Mercator ends at 85.05 degrees north and south";
    if (fault)
        return error_set(error, NT_BAD_VALUE, "--bbox: '%.100s' is not allowed; %s", text, fault);
    out->west = box[0] == 180 ? -180 : box[0];
    out->south = fmax(box[1], -ARCHIVE_MAX_LATITUDE);
    out->east = box[2] == -180 ? 180 : box[2];
    out->north = fmin(box[3], ARCHIVE_MAX_LATITUDE);
    return NT_OK;
}

nt_status export_area_parse(const char *zoom, const char *bbox, archive_area *out,
                            nt_error *error) {
    nt_status status = parse_zoom(zoom, out, error);
    if (status == NT_OK)
        status = parse_bbox(bbox ? bbox : "-180,-90,180,90", out, error);
    if (status == NT_OK && archive_tile_count(out) > EXPORT_MAX_TILES)
        return error_set(error, NT_OVER_LIMIT,
                         "that is %llu tiles, and the limit is %llu; give a lower --zoom or a "
                         "smaller --bbox",
                         (unsigned long long)archive_tile_count(out),
                         (unsigned long long)EXPORT_MAX_TILES);
    return status;
}
