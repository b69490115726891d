/* Reading colour ramps, and blending them into tables.
 *
 * A ramp is a list of stops, each a colour at a position from 0 to 1. Between two stops, red, green
 * and blue each change in a straight line. That is worked out once, into a palette of evenly spaced
 * shades, so painting a pixel is one look-up. */
#include "style/ramp.h"

#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"

enum { QUOTED_BYTES = 40 };

static const char *skip_spaces(const char *text) {
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

/* Reads rrggbb or CSS's rgb, with or without a '#'. Returns the end, or NULL. */
static const char *scan_color(const char *text, uint32_t *rgb) {
    text += *text == '#';
    int count = 0;
    uint32_t value = 0;
    for (; count < 6 && text_hex_digit(text[count]) >= 0; count++)
        value = value << 4 | (uint32_t)text_hex_digit(text[count]);
    if (count == 3)
        value = (value >> 8 << 16 | (value >> 4 & 15) << 8 | (value & 15)) * 0x11;
    *rgb = value;
    return count == 3 || count == 6 ? text + count : NULL;
}

/* Reads "pos:rrggbb" and the comma after it, if any. Returns the end, or NULL. */
static const char *scan_stop(const char *text, ramp_stop *stop) {
    text = number_scan(text, &stop->at);
    if (!text || *(text = skip_spaces(text)) != ':')
        return NULL;
    text = scan_color(skip_spaces(text + 1), &stop->rgb);
    if (!text || (*(text = skip_spaces(text)) != ',' && *text != '\0'))
        return NULL;
    return *text ? skip_spaces(text + 1) : text;
}

static nt_status refuse_stop(const char *text, int index, const char *fault, nt_error *error) {
    const size_t length = strcspn(text, ",");
    return error_set(error, NT_BAD_VALUE, "ramp stop %d, \"%.*s\", %s", index + 1,
                     length < QUOTED_BYTES ? (int)length : QUOTED_BYTES, text, fault);
}

static nt_status parse_stops(const char *text, ramp *out, nt_error *error) {
    for (text = skip_spaces(text); *text; out->count++) {
        if (out->count == RAMP_MAX_STOPS)
            return error_set(error, NT_BAD_VALUE, "ramp has more than %d stops", RAMP_MAX_STOPS);
        ramp_stop *stop = &out->stops[out->count];
        const char *next = scan_stop(text, stop);
        if (!next)
            return refuse_stop(text, out->count, "must be pos:rrggbb, such as 0.5:ff8800", error);
        if (stop->at < 0 || stop->at > 1)
            return refuse_stop(text, out->count, "must have a position from 0 to 1", error);
        if (out->count > 0 && stop->at < stop[-1].at)
            return refuse_stop(text, out->count, "is out of order: positions must not fall", error);
        text = next;
    }
    if (out->count < 2)
        return error_set(error, NT_BAD_VALUE,
                         "ramp needs at least 2 stops, such as 0:000000,1:ffffff");
    return NT_OK;
}

static nt_status parse_name(const char *text, ramp *out, nt_error *error) {
    for (int i = 0; i < ramp_count; i++) {
        const ramp_info *row = &ramp_table[i];
        if (text_same(text, row->name)) {
            out->name = row->name;
            out->has_sea = row->has_sea;
            out->has_rock = row->has_rock;
            return parse_stops(row->stops, out, error);
        }
    }
    buffer names = {0};
    for (int i = 0; i < ramp_count; i++)
        buffer_printf(&names, "%s, ", ramp_table[i].name);
    error_set(error, NT_BAD_VALUE, "ramp \"%.*s\" is unknown: use %sor a list of pos:rrggbb",
              QUOTED_BYTES, text, names.failed ? "a name " : names.data);
    buffer_free(&names);
    return NT_BAD_VALUE;
}

nt_status ramp_parse(const char *text, ramp *out, nt_error *error) {
    *out = (ramp){0};
    if (strlen(text) > RAMP_MAX_TEXT_BYTES)
        return error_set(error, NT_BAD_VALUE, "ramp is longer than %d bytes", RAMP_MAX_TEXT_BYTES);
    return strpbrk(text, ":,") ? parse_stops(text, out, error) : parse_name(text, out, error);
}

void ramp_append_key(const ramp *colors, buffer *key) {
    if (colors->name) {
        buffer_puts(key, colors->name);
        return;
    }
    for (int i = 0; i < colors->count; i++)
        buffer_printf(key, "%a:%06x,", colors->stops[i].at, (unsigned)colors->stops[i].rgb);
}

/* Entry i of a palette shows the ramp at (i + shift) / scale. */
typedef struct {
    double shift, scale;
} palette_spacing;

/* The first entry at or beyond a position. */
static int first_entry(palette_spacing spacing, double at, int count) {
    const double exact = at * spacing.scale - spacing.shift;
    const int entry = (int)exact + ((int)exact < exact);
    return entry < count ? entry : count;
}

static void blend_entries(const ramp_stop *from, const ramp_stop *to, palette_spacing spacing,
                          int first, int end, uint32_t *rgb) {
    const double length = (to->at - from->at) * spacing.scale;
    const double start = (first + spacing.shift - from->at * spacing.scale) / length;
    const float t_first = start > 0 ? (float)(start < 1 ? start : 1) : 0;
    const float t_step = end - first > 1 ? (float)(1 / length) : 0;
    float base[3];
    float rise[3];
    for (int c = 0; c < 3; c++) {
        const int low = (int)(from->rgb >> 8 * c & 255);
        base[c] = (float)low + 0.5F;
        rise[c] = (float)((int)(to->rgb >> 8 * c & 255) - low);
    }
    for (int i = 0; i < end - first; i++) {
        const float t = t_first + (float)i * t_step;
        rgb[first + i] =
            (uint32_t)((int)(base[0] + t * rise[0]) | (int)(base[1] + t * rise[1]) << 8 |
                       (int)(base[2] + t * rise[2]) << 16);
    }
}

void ramp_fill_palette(const ramp *colors, int steps, ramp_palette *out) {
    out->count = steps ? steps : RAMP_SHADES;
    const palette_spacing spacing =
        steps > 1 ? (palette_spacing){0, steps - 1} : (palette_spacing){0.5, out->count};
    int entry = 0;
    for (const int end = first_entry(spacing, colors->stops[0].at, out->count); entry < end;)
        out->rgb[entry++] = colors->stops[0].rgb;
    for (int i = 1; i < colors->count; i++) {
        const int end = first_entry(spacing, colors->stops[i].at, out->count);
        if (end > entry)
            blend_entries(&colors->stops[i - 1], &colors->stops[i], spacing, entry, end, out->rgb);
        entry = end;
    }
    while (entry < out->count)
        out->rgb[entry++] = colors->stops[colors->count - 1].rgb;
}
