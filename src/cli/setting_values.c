/* Reading and writing the value of a setting, by its type. */
#include "cli/setting_values.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/number.h"
#include "base/text.h"
#include "cli/host.h"
#include "server/headers.h"
#include "server/listener.h"

typedef struct {
    const char *names; /* each between spaces; the first is the one that is written */
    double factor;
} unit;

/* As for any memory, each unit is 1024 of the one before, with or without an "i". */
static const unit byte_units[] = {
    {" T TB Ti TiB ", 0x1p40}, {" G GB Gi GiB ", 0x1p30}, {" M MB Mi MiB ", 0x1p20},
    {" K KB Ki KiB ", 0x1p10}, {"  B byte bytes ", 1},    {NULL, 0},
};

static const unit time_units[] = {
    {" h hour hours ", 3600000},
    {" min m minute minutes ", 60000},
    {" s  sec second seconds ", 1000},
    {" ms millisecond milliseconds ", 1},
    {NULL, 0},
};

static const unit no_units[] = {{"  ", 1}, {NULL, 0}};

static const unit *units_of(const setting *row) {
    if (row->type == SETTING_BYTES)
        return byte_units;
    return row->type == SETTING_SECONDS ? time_units : no_units;
}

/* Spaces include the non-breaking kind that comes with text pasted from a page. */
static char *skip_spaces(char *text) {
    for (;; text += 2) {
        text += strspn(text, " \t\r\n");
        if (strncmp(text, "\xc2\xa0", 2) != 0)
            return text;
    }
}

static char *trim(char *text) {
    text = skip_spaces(text);
    char *end = text;
    for (char *at = text; *at; at = skip_spaces(at))
        end = ++at;
    *end = '\0';
    return text;
}

static double factor_of(const unit *units, const char *name) {
    const size_t length = strlen(name);
    for (; units->names && !strchr(name, ' '); units++)
        for (const char *at = units->names; at[1]; at = strchr(at + 1, ' '))
            if (strncasecmp(at + 1, name, length) == 0 && at[1 + length] == ' ')
                return units->factor;
    return NAN;
}

static bool parse_quantity(const setting *row, char *text, void *field) {
    double value = 0;
    if (row->type == SETTING_THREADS && text_same(text, "auto")) {
        value = fmin(ceil((double)host_cores() / row->cores_per_thread), row->max);
    } else {
        const char *end = number_scan(text, &value);
        if (!end)
            return false;
        const double factor = factor_of(units_of(row), skip_spaces(text + (end - text)));
        value = factor > 1 ? round(value * factor) : value * factor;
    }
    if (!(value >= row->min && value <= row->max) || value != floor(value))
        return false;
    if (row->type == SETTING_BYTES)
        *(size_t *)field = (size_t)fmin(value, (double)(SIZE_MAX / 4));
    else
        *(int *)field = (int)value;
    return true;
}

/* Takes the slashes off its end. An origin has no path. */
static bool tidy_url(char *text, bool origin) {
    for (size_t length = strlen(text); length > 0 && text[length - 1] == '/';)
        text[--length] = '\0';
    if (strncasecmp(text, "http://", 7) != 0 && strncasecmp(text, "https://", 8) != 0)
        return false;
    char *host = strchr(text, '/') + 2;
    char *path = host + strcspn(host, "/");
    for (char *at = text; at < path; at++)
        *at = text_lower(*at);
    for (const char *at = path; *at; at++)
        if (origin || *at <= ' ' || *at >= 0x7f || strchr("\"<>\\^`{|}?#", *at))
            return false;
    const char separator = *path;
    *path = '\0';
    const bool good = header_is_host(host);
    *path = separator;
    return good && strlen(text) <= SETTING_MAX_URL_BYTES;
}

static bool parse_keyword(const setting *row, const char *text, int *field) {
    const bool has_off = text_same(row->keywords[0], "off");
    for (int i = 0; row->keywords[i]; i++) {
        if (text_same(row->keywords[i], text)) {
            *field = i;
            return true;
        }
    }
    /* A setting that can be off also takes the words of a switch. */
    const bool on = text_same(text, "true") || text_same(text, "on");
    if (!has_off || (!on && !text_same(text, "false")))
        return false;
    *field = on;
    return true;
}

bool setting_parse(const setting *row, char *text, void *field) {
    text = trim(text);
    bool good = false;
    switch (row->type) {
    case SETTING_PATH:
        good = true;
        break;
    case SETTING_ADDRESS:
        text += strncasecmp(text, "http://", 7) == 0 ? 7 : 0;
        good = listen_address_parse(text, &(listen_address){0});
        break;
    case SETTING_URL:
        good = !*text || tidy_url(text, false);
        break;
    case SETTING_ORIGIN:
        good = strcmp(text, "*") == 0 || tidy_url(text, true);
        break;
    case SETTING_KEYWORD:
        return parse_keyword(row, text, field);
    case SETTING_INTEGER:
    case SETTING_THREADS:
    case SETTING_BYTES:
    case SETTING_SECONDS:
        return parse_quantity(row, text, field);
    }
    if (good)
        *(const char **)field = *text ? text : NULL;
    return good;
}

/* In the largest unit that leaves a whole number. */
static void append_quantity(const setting *row, double value, buffer *out) {
    const unit *chosen = units_of(row);
    while (chosen[1].names && (value == 0 || fmod(value, chosen->factor) != 0))
        chosen++;
    buffer_printf(out, "%.0f%.*s", value / chosen->factor,
                  value == 0 ? 0 : (int)strcspn(chosen->names + 1, " "), chosen->names + 1);
}

void setting_append_value(const setting *row, const void *field, buffer *out) {
    if (row->type == SETTING_KEYWORD)
        buffer_puts(out, row->keywords[*(const int *)field]);
    else if (row->type == SETTING_BYTES)
        append_quantity(row, (double)*(const size_t *)field, out);
    else if (row->max > 0)
        append_quantity(row, *(const int *)field, out);
    else
        buffer_puts(out, *(const char *const *)field ? *(const char *const *)field : "");
}

static const struct {
    const char *value_name, *allowed, *after_range;
} words[] = {
    [SETTING_PATH] = {"PATH", "a path", ""},
    [SETTING_ADDRESS] = {"HOST:PORT", "HOST:PORT, such as 127.0.0.1:8080 or [::1]:8080", ""},
    [SETTING_URL] = {"URL", "an http or https URL with no query, such as https://example.com/tiles",
                     ""},
    [SETTING_ORIGIN] = {"ORIGIN", "* or one origin with no path, such as https://example.com", ""},
    [SETTING_KEYWORD] = {"", "one of ", ""},
    [SETTING_INTEGER] = {"N", "a whole number", ""},
    [SETTING_THREADS] = {"N", "a whole number", ", or auto"},
    [SETTING_BYTES] = {"SIZE", "a size", ", written like 64K, 8 MB or 1.5GiB"},
    [SETTING_SECONDS] = {"TIME", "a time", ", written like 500ms, 30s or 2min"},
};

static void append_keywords(const setting *row, const char *separator, buffer *out) {
    for (int i = 0; row->keywords && row->keywords[i]; i++)
        buffer_printf(out, "%s%s", i > 0 ? separator : "", row->keywords[i]);
}

void setting_append_allowed(const setting *row, buffer *out) {
    buffer_puts(out, words[row->type].allowed);
    append_keywords(row, ", ", out);
    if (row->max > 0) {
        buffer_puts(out, " from ");
        append_quantity(row, row->min, out);
        buffer_puts(out, " to ");
        append_quantity(row, row->max, out);
    }
    buffer_puts(out, words[row->type].after_range);
}

void setting_append_value_name(const setting *row, buffer *out) {
    buffer_puts(out, row->value_name ? row->value_name : words[row->type].value_name);
    append_keywords(row, "|", out);
}
