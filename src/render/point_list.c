/* Reading the body of a POST. It takes a BOM, trailing commas and numbers in quotes. */
#include "render/point_list.h"

#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "field/globe.h"

static bool is_space(char c) {
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

/* JSON starts with a BOM or an ASCII character, so its zero bytes give the encoding away. */
point_encoding point_encoding_of(const char *body, size_t length) {
    const unsigned char *bytes = (const unsigned char *)body;
    if (length >= 2 && (bytes[0] == 0 || (bytes[0] == 0xfe && bytes[1] == 0xff)))
        return length >= 4 && bytes[1] == 0 ? (point_encoding){4, 3} : (point_encoding){2, 1};
    if (length >= 2 && (bytes[1] == 0 || (bytes[0] == 0xff && bytes[1] == 0xfe)))
        return (point_encoding){length >= 4 && bytes[2] == 0 && bytes[3] == 0 ? 4 : 2, 0};
    return (point_encoding){1, 0};
}

void point_encoding_narrow(point_encoding encoding, const char *wide, size_t count, char *out) {
    for (size_t i = 0; i < count; i++, wide += encoding.width) {
        uint32_t code = 0;
        for (size_t at = 0; at < encoding.width; at++)
            code |= (uint32_t)(unsigned char)wide[at ^ encoding.low] << 8 * at;
        out[i] = (char)(code < 0x80 ? code : code == 0xfeff ? ' ' : '?');
    }
}

/* c follows a quote, so in a valid object it starts a key or a number. */
static void count_key(point_census *census, char c) {
    const char letter = text_lower(c);
    if (letter == 'w' || (letter == 't' && census->axes < 3))
        census->axes = letter == 'w' ? 4 : 3;
    census->degree_keys += letter == 'l';
}

void point_census_add(point_census *census, const char *body, size_t end) {
    point_census now = *census;
    for (; now.offset < end; now.offset++) {
        const char c = body[now.offset];
        if (c == '[' || c == '{') {
            now.in_object = c == '{';
            now.axes = 1;
        } else if (c == ']' || c == '}') {
            now.axes -= now.axes > 0 && now.after_comma && !now.in_object;
            now.counts[now.axes < PARAM_MAX_COORDINATES ? now.axes : PARAM_MAX_COORDINATES]++;
            now.axes = 0;
            now.in_object = false;
        } else if (!now.in_object) {
            now.axes += c == ',' && now.axes > 0;
        } else if (body[now.offset - 1] == '"') {
            count_key(&now, c);
        }
        now.after_comma = c == ',' || (now.after_comma && is_space(c));
    }
    *census = now;
}

/* Skips spaces, then c if it is next. */
static bool take(point_list *list, char c) {
    while (is_space(*list->at))
        list->at++;
    if (*list->at != c || list->at == list->end)
        return false;
    list->at++;
    return true;
}

static nt_status refuse(const point_list *list, const char *expected, nt_error *error) {
    const char *quote = list->at == list->end ? "" : "'";
    return error_set(error, NT_BAD_VALUE,
                     "body: expected %s at byte %td, and found %s%.16s%s; the form is "
                     "{\"points\": [[x, y], [x, y, t], ..]}",
                     expected, list->at - list->start + 1, quote,
                     list->at == list->end ? "the end" : list->at, quote);
}

/* Skips a key in any letter case, with its quotes, if it is next. */
static bool take_key(point_list *list, const char *key) {
    take(list, ' ');
    const char *at = list->at;
    if (*at != '"')
        return false;
    for (at++; *key && text_lower(*at) == *key; at++)
        key++;
    if (*key || *at != '"')
        return false;
    list->at = at + 1;
    return true;
}

nt_status point_list_open(point_list *list, const char *body, size_t length, bool lonlat,
                          nt_error *error) {
    *list = (point_list){.start = body, .at = body, .end = body + length, .lonlat = lonlat};
    if (strncmp(body, "\xef\xbb\xbf", 3) == 0)
        list->at += 3;
    if (take(list, '['))
        return NT_OK;
    if (!take(list, '{'))
        return refuse(list, "'{' or '['", error);
    list->wrapped = true;
    if (!take_key(list, "points"))
        return refuse(list, "\"points\"", error);
    if (!take(list, ':'))
        return refuse(list, "':'", error);
    return take(list, '[') ? NT_OK : refuse(list, "the '[' of the points", error);
}

static nt_status read_end(point_list *list, nt_error *error) {
    if (list->wrapped) {
        take(list, ',');
        if (!take(list, '}'))
            return refuse(list, "'}' after the points", error);
    }
    take(list, ' ');
    return list->at == list->end ? NT_OK : refuse(list, "nothing more", error);
}

static nt_status read_number(point_list *list, position *out, nt_error *error) {
    const bool quoted = take(list, '"');
    const char *end = position_scan(list->at, out);
    if (!end || (quoted && *end != '"'))
        return refuse(list, "a number within ±2^49", error);
    list->at = end + quoted;
    return NT_OK;
}

static nt_status read_array(point_list *list, position *point, int *axes, nt_error *error) {
    for (;;) {
        if (read_number(list, &point[(*axes)++], error) != NT_OK)
            return NT_BAD_VALUE;
        const bool comma = take(list, ',');
        if (take(list, ']'))
            return NT_OK;
        if (!comma)
            return refuse(list, "',' or ']'", error);
        if (*axes == PARAM_MAX_COORDINATES)
            return refuse(list, "']' after at most 4 coordinates", error);
    }
}

/* The keys of a point, as bits. A key's axis is its bit's place, modulo 4. */
enum { KEY_X = 1, KEY_Y = 2, KEY_T = 4, KEY_W = 8, KEY_LON = 16, KEY_LAT = 32 };

static nt_status read_member(point_list *list, position *point, unsigned *seen, nt_error *error) {
    static const struct {
        const char *name;
        unsigned bit;
    } keys[] = {{"x", KEY_X},     {"y", KEY_Y},           {"lon", KEY_LON},
                {"lat", KEY_LAT}, {"t", KEY_T},           {"w", KEY_W},
                {"lng", KEY_LON}, {"longitude", KEY_LON}, {"latitude", KEY_LAT}};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (*seen & keys[i].bit || !take_key(list, keys[i].name))
            continue;
        *seen |= keys[i].bit;
        return take(list, ':') ? read_number(list, &point[__builtin_ctz(keys[i].bit) % 4], error)
                               : refuse(list, "':'", error);
    }
    return refuse(list, "\"x\", \"y\", \"t\", \"w\", \"lon\" or \"lat\", each at most once,",
                  error);
}

static nt_status read_object(point_list *list, position *point, int *axes, nt_error *error) {
    unsigned seen = 0;
    for (bool more = true; more;) {
        if (read_member(list, point, &seen, error) != NT_OK)
            return NT_BAD_VALUE;
        const bool comma = take(list, ',');
        more = !take(list, '}');
        if (more && !comma)
            return refuse(list, "',' or '}'", error);
    }
    const unsigned place = seen & ~(unsigned)(KEY_T | KEY_W);
    list->named_degrees = place == (KEY_LON | KEY_LAT);
    if (!list->named_degrees && (place | KEY_Y) != (KEY_X | KEY_Y))
        return error_set(error, NT_BAD_VALUE, "body: a point has x and y, or lon and lat");
    if ((seen & (KEY_T | KEY_W)) == KEY_W)
        return error_set(error, NT_BAD_VALUE, "body: a point with w needs t too");
    *axes = seen & KEY_W ? 4 : seen & KEY_T ? 3 : 2;
    return NT_OK;
}

static nt_status read_point(point_list *list, position *point, int *axes, nt_error *error) {
    point[1] = 0;
    list->named_degrees = false;
    const nt_status status = take(list, '[')   ? read_array(list, point, axes, error)
                             : take(list, '{') ? read_object(list, point, axes, error)
                                               : refuse(list, "the '[' or '{' of a point", error);
    if (status == NT_OK && (list->lonlat || list->named_degrees) && !globe_convert(point))
        return error_set(error, NT_BAD_VALUE,
                         "body: a longitude is from -%d to %d, and a latitude from -%d to %d",
                         GLOBE_MAX_LON, GLOBE_MAX_LON, GLOBE_MAX_LAT, GLOBE_MAX_LAT);
    return status;
}

nt_status point_list_next(point_list *list, position point[PARAM_MAX_COORDINATES], int *axes,
                          nt_error *error) {
    *axes = 0;
    const bool separated = list->count == 0 || take(list, ',');
    if (take(list, ']'))
        return read_end(list, error);
    if (!separated)
        return refuse(list, "',' or ']'", error);
    const nt_status status = read_point(list, point, axes, error);
    if (status != NT_OK)
        error_prefix(error, "points[%zu]: ", list->count);
    list->count++;
    return status;
}
