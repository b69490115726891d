/* Reading the body of a POST. It takes a BOM, trailing commas and numbers in quotes. */
#include "render/point_list.h"

#include <string.h>

#include "base/error.h"
#include "base/text.h"

static bool is_space(char c) {
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

void point_census_add(point_census *census, const char *body, size_t end) {
    point_census now = *census;
    for (; now.offset < end; now.offset++) {
        const char c = body[now.offset];
        if (c == '[') {
            now.axes = 1;
        } else if (c == ',') {
            now.axes += now.axes > 0;
        } else if (c == ']') {
            now.axes -= now.axes > 0 && now.after_comma;
            now.counts[now.axes < PARAM_MAX_COORDINATES ? now.axes : PARAM_MAX_COORDINATES]++;
            now.axes = 0;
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
                     "{\"points\": [[x, y], [x, y, t], ..]} in UTF-8",
                     expected, list->at - list->start + 1, quote,
                     list->at == list->end ? "the end" : list->at, quote);
}

nt_status point_list_open(point_list *list, const char *body, size_t length, nt_error *error) {
    *list = (point_list){.start = body, .at = body, .end = body + length};
    if (strncmp(body, "\xef\xbb\xbf", 3) == 0)
        list->at += 3;
    if (!take(list, '{'))
        return refuse(list, "'{'", error);
    if (!take(list, '"'))
        return refuse(list, "\"points\"", error);
    const char *key = "points\"";
    for (size_t i = 0; key[i]; i++) {
        if (text_lower(list->at[i]) != key[i]) {
            list->at--;
            return refuse(list, "\"points\"", error);
        }
    }
    list->at += strlen(key);
    if (!take(list, ':'))
        return refuse(list, "':'", error);
    return take(list, '[') ? NT_OK : refuse(list, "the '[' of the points", error);
}

static nt_status read_end(point_list *list, nt_error *error) {
    take(list, ',');
    if (!take(list, '}'))
        return refuse(list, "'}' after the points", error);
    take(list, ' ');
    return list->at == list->end ? NT_OK : refuse(list, "nothing more", error);
}

static nt_status read_coordinates(point_list *list, position *point, int *axes, nt_error *error) {
    if (!take(list, '['))
        return refuse(list, "the '[' of a point", error);
    for (;;) {
        const bool quoted = take(list, '"');
        const char *end = position_scan(list->at, &point[(*axes)++]);
        if (!end || (quoted && *end != '"'))
            return refuse(list, "a number within ±2^49", error);
        list->at = end + quoted;
        const bool comma = take(list, ',');
        if (take(list, ']'))
            return NT_OK;
        if (!comma)
            return refuse(list, "',' or ']'", error);
        if (*axes == PARAM_MAX_COORDINATES)
            return refuse(list, "']' after at most 4 coordinates", error);
    }
}

nt_status point_list_next(point_list *list, position point[PARAM_MAX_COORDINATES], int *axes,
                          nt_error *error) {
    *axes = 0;
    const bool separated = list->count == 0 || take(list, ',');
    if (take(list, ']'))
        return read_end(list, error);
    if (!separated)
        return refuse(list, "',' or ']'", error);
    const nt_status status = read_coordinates(list, point, axes, error);
    if (status != NT_OK)
        error_prefix(error, "points[%zu]: ", list->count);
    list->count++;
    return status;
}
