/* Reading colour ramps, and blending them into tables.
 *
 * A ramp is a list of stops, each a colour at a position from 0 to 1 or at a height. Between two
 * stops, red, green, blue and alpha each change in a straight line. That is worked out once, into a
 * palette of evenly spaced shades, so painting a pixel is one look-up. */
#include "style/ramp.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"

enum { QUOTED_BYTES = 40 };

#define MAX_METRES 1e9
#define LEAST_WINDOW_METRES 1e-6

static const char *skip_spaces(const char *text) {
    while (*text == ' ' || *text == '\t')
        text++;
    return text;
}

/* Reads CSS's rrggbb, rrggbbaa, rgb or rgba, with or without a '#'. Returns the end, or NULL. */
static const char *scan_color(const char *text, ramp_stop *stop) {
    text += *text == '#';
    int count = 0;
    uint32_t value = 0;
    for (int digit = 0; count < 8 && (digit = text_hex_digit(text[count])) >= 0; count++)
        value = value << 4 | (uint32_t)digit;
    if (count <= 4)
        value =
            ((value & 0xf000) << 12 | (value & 0xf00) << 8 | (value & 0xf0) << 4 | (value & 15)) *
            0x11;
    const bool alpha = count == 4 || count == 8;
    stop->rgb = alpha ? value >> 8 : value;
    stop->clear = alpha ? (uint8_t)~value : 0;
    return alpha || count == 3 || count == 6 ? text + count : NULL;
}

/* Reads "pos:rrggbb" and the comma after it, if any. Returns the end, or NULL. */
static const char *scan_stop(const char *text, ramp_stop *stop, bool *metres) {
    text = number_scan(text, &stop->at);
    if (!text)
        return NULL;
    text = skip_spaces(text);
    *metres = text_lower(*text) == 'm';
    if (*(text = skip_spaces(text + *metres)) != ':')
        return NULL;
    text = scan_color(skip_spaces(text + 1), stop);
    if (!text || (*(text = skip_spaces(text)) != ',' && *text != '\0'))
        return NULL;
    return *text ? skip_spaces(text + 1) : text;
}

static const char *position_fault(const ramp *colors, const ramp_stop *stop, bool metres) {
    if (colors->in_metres && !metres && stop->at != 0)
        return "must be in metres as the others are, such as 500m:ff8800";
    if (colors->in_metres && fabs(stop->at) > MAX_METRES)
        return "must be within ±1e9 metres";
    if (!colors->in_metres && (stop->at < 0 || stop->at > 1))
        return "must have a position from 0 to 1, or in metres, such as 500m:ff8800";
    if (stop > colors->stops && stop->at < stop[-1].at)
        return "is out of order: positions must not fall";
    return NULL;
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
        bool metres = false;
        const char *next = scan_stop(text, stop, &metres);
        const char *fault = next ? position_fault(out, stop, metres)
                                 : "must be pos:rrggbb or pos:rrggbbaa, such as 0.5:ff8800";
        if (fault)
            return refuse_stop(text, out->count, fault, error);
        out->has_alpha |= stop->clear != 0;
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

/* No colour has an m in it, and no name a colon. */
bool ramp_is_in_metres(const char *text) {
    return strchr(text, ':') && (strchr(text, 'm') || strchr(text, 'M'));
}

nt_status ramp_parse(const char *text, ramp *out, nt_error *error) {
    memset(out, 0, offsetof(ramp, stops));
    if (strlen(text) > RAMP_MAX_TEXT_BYTES)
        return error_set(error, NT_BAD_VALUE, "ramp is longer than %d bytes", RAMP_MAX_TEXT_BYTES);
    if (!strpbrk(text, ":,"))
        return parse_name(text, out, error);
    out->in_metres = ramp_is_in_metres(text);
    return parse_stops(text, out, error);
}

void ramp_append_key(const ramp *colors, buffer *key) {
    if (colors->name) {
        buffer_puts(key, colors->name);
        return;
    }
    const char head[] = {':', colors->in_metres ? 'm' : '-', (char)colors->count};
    buffer_append(key, head, sizeof head);
    for (int i = 0; i < colors->count; i++) {
        uint64_t words[2] = {0, (uint64_t)colors->stops[i].rgb << 8 | colors->stops[i].clear};
        memcpy(words, &colors->stops[i].at, sizeof *words);
        char bytes[12];
        for (size_t at = 0; at < sizeof bytes; at++)
            bytes[at] = (char)(words[at / 8] >> at % 8 * 8);
        buffer_append(key, bytes, sizeof bytes);
    }
}

void ramp_append_stops(const ramp *colors, buffer *out) {
    for (int i = 0; i < colors->count; i++) {
        const ramp_stop *stop = &colors->stops[i];
        char text[NUMBER_TEXT_SIZE];
        buffer_printf(out, "%s%s%s:%06x", i > 0 ? "," : "", number_format(stop->at, text),
                      colors->in_metres ? "m" : "", (unsigned)stop->rgb);
        if (stop->clear)
            buffer_printf(out, "%02x", 255U - stop->clear);
    }
}

/* Stops at one height are an edge there, so the window is put around them. */
void ramp_window(const ramp *colors, double out[2]) {
    out[0] = colors->in_metres ? colors->stops[0].at : 0;
    out[1] = colors->in_metres ? colors->stops[colors->count - 1].at : 1;
    if (out[1] - out[0] < LEAST_WINDOW_METRES) {
        out[1] = out[0] + 1;
        out[0] -= 1;
    }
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

/* The stops run from 0 to 1. */
static void fill_entries(const ramp *colors, int steps, int count, uint32_t *rgb) {
    const palette_spacing spacing =
        steps > 1 ? (palette_spacing){0, steps - 1} : (palette_spacing){0.5, count};
    int entry = 0;
    for (const int end = first_entry(spacing, colors->stops[0].at, count); entry < end;)
        rgb[entry++] = colors->stops[0].rgb;
    for (int i = 1; i < colors->count; i++) {
        const int end = first_entry(spacing, colors->stops[i].at, count);
        if (end > entry)
            blend_entries(&colors->stops[i - 1], &colors->stops[i], spacing, entry, end, rgb);
        entry = end;
    }
    while (entry < count)
        rgb[entry++] = colors->stops[colors->count - 1].rgb;
}

/* Blends the alphas as if they were blues. It overwrites the palette's colours. */
static void fill_alphas(ramp colors, int steps, ramp_palette *out) {
    for (int i = 0; i < colors.count; i++)
        colors.stops[i].rgb = 255U - colors.stops[i].clear;
    fill_entries(&colors, steps, out->count, out->rgb);
    for (int i = 0; i < out->count; i++)
        out->alpha[i] = (uint8_t)out->rgb[i];
}

void ramp_fill_palette(const ramp *colors, int steps, ramp_palette *out) {
    ramp unit = *colors;
    double window[2];
    ramp_window(colors, window);
    for (int i = 0; i < unit.count; i++)
        unit.stops[i].at = (unit.stops[i].at - window[0]) / (window[1] - window[0]);
    out->count = steps ? steps : RAMP_SHADES;
    out->has_alpha = colors->has_alpha;
    if (out->has_alpha)
        fill_alphas(unit, steps, out);
    fill_entries(&unit, steps, out->count, out->rgb);
}
