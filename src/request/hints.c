/* The mistakes that earn a hint. Each test is strict, since a hint that is often wrong gets
 * ignored.
 */
#include "request/hints.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "field/globe.h"

void hint_add_fixed(render_request *request, const char *text) {
    if (request->hint.length > 0)
        buffer_puts(&request->hint, " ");
    buffer_puts(&request->hint, text);
}

void hint_add(render_request *request, const char *format, ...) {
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *c = text; *c; c++)
        if (*c < ' ' || *c > '~')
            *c = '?';
    hint_add_fixed(request, text);
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* What a program prints for a variable that it never set. */
static bool is_placeholder(const char *seed) {
    static const char *const words[] = {"undefined", "null",    "None",  "NaN",
                                        "{seed}",    "${seed}", "$seed", "[object Object]"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (*seed == *words[i] && strcmp(seed, words[i]) == 0)
            return true;
    return false;
}

/* Copies a number without the spaces, quotes, separators and suffix that languages add. */
static void strip_number(const char *seed, char *out, size_t size) {
    size_t length = 0;
    for (; *seed && length + 1 < size; seed++)
        if (!strchr(" \t\r\n\"'_,+", *seed))
            out[length++] = *seed;
    while (length > 0 && strchr("nlLuU", out[length - 1]))
        length--;
    out[length] = '\0';
}

/* Whether the text spells a whole number that could be a seed. */
static bool read_whole(const char *text, uint64_t *size) {
    double value = 0;
    const bool hex = text[0] == '0' && text_lower(text[1]) == 'x';
    const char *digits = hex ? text + 2 : text;
    const size_t count = strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789");
    if (count > 0 && !digits[count] && count <= (hex ? 16U : 19U))
        *size = strtoull(digits, NULL, hex ? 16 : 10);
    else if (number_parse(text, &value) && value == floor(value) && value >= 0 && value <= 0x1p53)
        *size = (uint64_t)value;
    else
        return false;
    return true;
}

static void hint_seed(render_request *request, const char *seed) {
    const char *digits = seed + (*seed == '-');
    const char *end = digits;
    while (is_digit(*end))
        end++;
    if (!*end && end - digits < 19)
        return;
    if (!*end) {
        /* A seed that was taken as a number prints as its own digits. */
        char taken[24];
        snprintf(taken, sizeof taken, "%" PRIu64,
                 digits > seed ? 0 - request->spec.seed : request->spec.seed);
        if (strcmp(taken, digits + strspn(digits, "0")) != 0 && request->spec.seed != 0)
            hint_add_fixed(request, "The seed does not fit in 64 bits, so it was hashed as text.");
    } else if (is_placeholder(seed)) {
        hint_add(request, "The seed '%s' was hashed as text; it looks like an unset variable.",
                 seed);
    } else if (strpbrk(seed, "0123456789")) {
        char text[136];
        uint64_t size = 0;
        strip_number(seed, text, sizeof text);
        if (read_whole(text + (*text == '-'), &size))
            hint_add(request,
                     "The seed was hashed as text; for the number, write it as %s%" PRIu64 ".",
                     *text == '-' ? "-" : "", size);
    }
}

/* Whole seconds or milliseconds since 1970, from 2001 to 2286. */
static void hint_timestamp(render_request *request) {
    const position t = request->spec.values[FIELD_T].coordinates[0];
    const int64_t whole = (int64_t)(t >> 64);
    const int64_t seconds = whole >= 1000000000000 ? whole / 1000 : whole;
    if ((uint64_t)t == 0 && seconds >= 1000000000 && seconds < 10000000000)
        hint_add_fixed(request,
                       "t is the third axis of the noise, so a timestamp there gives other "
                       "values; to get past a cache, use v= instead.");
}

/* Other layers, flows and worlds with a small height_scale may well have large values. */
static void hint_range(render_request *request) {
    double ends[2];
    option_pair(request, OPTION_RANGE, ends);
    if (request->range_in_metres || fmax(fabs(ends[0]), fabs(ends[1])) < 20 ||
        request_output(request) != OUTPUT_VALUE || request->spec.layer > 0 ||
        field_spec_height_scale(&request->spec) < 100)
        return;
    char texts[2][NUMBER_TEXT_SIZE];
    hint_add(request,
             "range is a window on the values, which lie from about -1 to 1; for metres, write "
             "range=%sm,%sm.",
             number_format(ends[0], texts[0]), number_format(ends[1], texts[1]));
}

/* FastNoiseLite and Godot count frequency for each pixel, with 0.01 as the default. */
static void hint_frequency(render_request *request) {
    const param_value *values = request->spec.values;
    const double frequency = values[FIELD_FREQUENCY].number;
    if (frequency > 0.05 || values[FIELD_OCTAVES].keyword >= 0 || request->grid.size == 0)
        return;
    double finest = frequency;
    for (int octave = 1; octave < values[FIELD_OCTAVES].number; octave++)
        finest *= values[FIELD_LACUNARITY].number;
    char text[NUMBER_TEXT_SIZE];
    if (finest < 1)
        hint_add(request,
                 "frequency counts cells across tile 0/0/0, so this is nearly flat; for that many "
                 "cells in each pixel, write frequency=%s.",
                 number_format_rounded(ldexp(frequency * request->grid.size, request->grid.zoom),
                                       12, text));
}

/* Other libraries start with 3 to 6 octaves. */
static void hint_one_octave(render_request *request) {
    const param_value *values = request->spec.values;
    const field_param idle = values[FIELD_GAIN].given         ? FIELD_GAIN
                             : values[FIELD_LACUNARITY].given ? FIELD_LACUNARITY
                                                              : FIELD_WEIGHTED;
    if (values[idle].given && !values[FIELD_WARP_OCTAVES].given)
        hint_add(request, "%s does nothing with one octave, the default; add octaves=5.",
                 field_params[idle].name);
}

/* On a globe, y beyond -0.5 or 1.5 is within half a degree of a pole. */
bool hint_degrees(render_request *request, const position point[2], const char *remedy) {
    if (request->in_degrees || request_wrap(request) != WRAP_SPHERE)
        return false;
    const double x = fabs(position_to_double(point[0]));
    const double y = fabs(position_to_double(point[1]) - 0.5);
    if ((x <= 8 && y <= 1) || x > GLOBE_MAX_LON || y > GLOBE_MAX_LON)
        return false;
    hint_add(request, "x and y are world units, and the globe spans 0 to 1; for degrees, %s.",
             remedy);
    return true;
}

static void hint_positions(render_request *request) {
    position point[PARAM_MAX_COORDINATES];
    if (request_position(request, point))
        hint_degrees(request, point, "use lon= and lat=");
    const option_id ends[] = {OPTION_FROM, OPTION_TO};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        if (option_changed(request, ends[i]) && option_point(request, ends[i], point) &&
            hint_degrees(request, point, "add coordinates=lonlat"))
            return;
}

void hints_find(render_request *request, const char *seed) {
    const param_value *values = request->spec.values;
    hint_seed(request, seed);
    if (values[FIELD_T].given)
        hint_timestamp(request);
    if (option_changed(request, OPTION_RANGE))
        hint_range(request);
    if (values[FIELD_FREQUENCY].given)
        hint_frequency(request);
    if (!values[FIELD_OCTAVES].given)
        hint_one_octave(request);
    if (request->kind.route->source == READS_POINTS)
        hint_positions(request);
}
