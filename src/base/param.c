/* Parsing, comparing and describing parameters by their table rows. */
#include "base/param.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "base/error.h"
#include "base/text.h"

int param_find(const param *table, int count, const char *name) {
    for (int i = 0; i < count; i++)
        if (param_has_name(&table[i], name))
            return i;
    return -1;
}

static bool parse_point(const param *row, const char *text, param_value *value) {
    ASSERT(row->max <= PARAM_MAX_COORDINATES);
    for (;; text++) {
        if (value->count == (int)row->max)
            return false;
        text = position_scan(text + strspn(text, " "), &value->coordinates[value->count++]);
        if (!text)
            return false;
        text += strspn(text, " ");
        if (*text != ',')
            return *text == '\0' && value->count >= (int)row->min;
    }
}

static bool parse_value(const param *row, const char *text, param_value *value) {
    for (int i = 0; row->keywords && row->keywords[i]; i++) {
        if (text_same(row->keywords[i], text)) {
            value->keyword = i;
            return true;
        }
    }
    switch (row->type) {
    case PARAM_INTEGER:
    case PARAM_NUMBER:
        return number_parse(text, &value->number) && value->number >= row->min &&
               value->number <= row->max &&
               (row->type == PARAM_NUMBER || value->number == floor(value->number));
    case PARAM_POINT:
        return parse_point(row, text, value);
    case PARAM_TEXT:
        value->text = text;
        return *text && strlen(text) <= (size_t)row->max;
    case PARAM_KEYWORD:
        return false;
    }
    UNREACHABLE();
}

nt_status param_parse(const param *row, const char *text, param_value *value, nt_error *error) {
    param_value parsed = {.given = true, .keyword = -1};
    if (!parse_value(row, text, &parsed)) {
        buffer allowed = {0};
        param_describe(row, &allowed);
        error_set(error, NT_BAD_VALUE, "%s: '%.40s%s' is not allowed; it must be %s", row->name,
                  text, strlen(text) > 40 ? "..." : "", allowed.failed ? "in range" : allowed.data);
        buffer_free(&allowed);
        return NT_BAD_VALUE;
    }
    if (value->given && !param_equal(row, value, &parsed))
        return error_set(error, NT_BAD_VALUE, "%s is given twice with different values; give one",
                         row->name);
    *value = parsed;
    return NT_OK;
}

bool param_equal(const param *row, const param_value *a, const param_value *b) {
    if (a->keyword >= 0 || b->keyword >= 0)
        return a->keyword == b->keyword;
    if (row->type == PARAM_TEXT)
        return a->text && b->text ? strcmp(a->text, b->text) == 0 : a->text == b->text;
    if (row->type == PARAM_POINT)
        return a->count == b->count &&
               memcmp(a->coordinates, b->coordinates, (size_t)a->count * sizeof(position)) == 0;
    return a->number == b->number;
}

bool param_is_default(const param *row, const param_value *value) {
    if (!value->given || row->fallback_note)
        return !value->given;
    const param_value fallback = param_default(row);
    return param_equal(row, value, &fallback);
}

static void append_bits(buffer *key, uint64_t bits) {
    char digits[16];
    for (int i = 0; i < 16; i++)
        digits[i] = "0123456789abcdef"[bits >> (60 - 4 * i) & 15];
    buffer_append(key, digits, sizeof digits);
}

void param_append_key(const param *row, const param_value *value, buffer *key) {
    buffer_puts(key, "&");
    buffer_puts(key, row->name);
    buffer_puts(key, "=");
    if (value->keyword >= 0) {
        buffer_puts(key, row->keywords[value->keyword]);
    } else if (row->type == PARAM_TEXT) {
        const char *text = value->text ? value->text : "";
        append_bits(key, strlen(text));
        buffer_puts(key, text);
    } else if (row->type == PARAM_POINT) {
        for (int i = 0; i < value->count; i++) {
            append_bits(key, (uint64_t)(value->coordinates[i] >> 64));
            append_bits(key, (uint64_t)value->coordinates[i]);
        }
    } else {
        uint64_t bits = 0;
        memcpy(&bits, &value->number, sizeof bits);
        append_bits(key, bits);
    }
}

void param_describe(const param *row, buffer *out) {
    char min[NUMBER_TEXT_SIZE];
    char max[NUMBER_TEXT_SIZE];
    number_format(row->min, min);
    number_format(row->max, max);
    if (row->type == PARAM_KEYWORD)
        buffer_puts(out, "one of ");
    else if (row->type == PARAM_TEXT)
        buffer_printf(out, "text of 1 to %s bytes", max);
    else if (row->type != PARAM_POINT)
        buffer_printf(out, "a %snumber from %s to %s", row->type == PARAM_INTEGER ? "whole " : "",
                      min, max);
    else if (row->max == 1)
        buffer_puts(out, "a number within ±2^49");
    else if (row->min == row->max)
        buffer_printf(out, "%s numbers within ±2^49, separated by commas", max);
    else
        buffer_printf(out, "%s to %s numbers within ±2^49, separated by commas", min, max);
    for (int i = 0; row->keywords && row->keywords[i]; i++) {
        const char *first = row->type == PARAM_KEYWORD ? "" : ", or ";
        buffer_printf(out, "%s%s", i > 0 ? ", " : first, row->keywords[i]);
    }
}
