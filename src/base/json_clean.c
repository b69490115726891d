/* Rewriting JSON as people type it into strict JSON, with a line and a cause for each fault. cJSON
 * takes neither comments nor trailing commas, and does not say why it refuses a text. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/json_text.h"
#include "base/number.h"
#include "base/text.h"

typedef struct {
    const char *at;
    int line;
    buffer *strict;
    buffer *lines;
    nt_error *error;
} cleaner;

static bool starts_with(const char *text, const char *prefix) {
    return text[0] == prefix[0] && strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool refuse(const cleaner *in, const char *cause) {
    error_set(in->error, NT_BAD_VALUE, "line %d: %s", in->line, cause);
    return false;
}

static bool expected(const cleaner *in, const char *what) {
    const size_t word = strcspn(in->at, " \t\n,:]}");
    if (!*in->at)
        error_set(in->error, NT_BAD_VALUE, "line %d: expected %s, but the text ends", in->line,
                  what);
    else if (starts_with(in->at, "“") || starts_with(in->at, "”") || *in->at == '\'')
        refuse(in, "JSON text goes in straight double quotes (\")");
    else
        error_set(in->error, NT_BAD_VALUE, "line %d: expected %s, but found '%.*s'", in->line, what,
                  word == 0 ? 1 : (int)(word < 30 ? word : 30), in->at);
    return false;
}

static void advance_to(cleaner *in, const char *end) {
    for (; in->at < end; in->at++)
        in->line += *in->at == '\n';
}

/* Skips white space, including the kinds that come with text pasted from a page, and comments. */
static bool skip_blank(cleaner *in) {
    for (;;) {
        if (*in->at == ' ' || *in->at == '\t' || *in->at == '\n') {
            advance_to(in, in->at + 1);
        } else if (starts_with(in->at, "\xc2\xa0")) {
            in->at += 2;
        } else if (starts_with(in->at, "\xe2\x80\x8b") || starts_with(in->at, "\xef\xbb\xbf")) {
            in->at += 3;
        } else if (*in->at == '#' || starts_with(in->at, "//")) {
            in->at += strcspn(in->at, "\n");
        } else if (starts_with(in->at, "/*")) {
            const char *end = strstr(in->at + 2, "*/");
            if (!end)
                return refuse(in, "this comment has no closing */");
            advance_to(in, end + 2);
        } else {
            return true;
        }
    }
}

static void copy(cleaner *in, size_t length) {
    buffer_append(in->strict, in->at, length);
    in->at += length;
}

/* The value of the \uXXXX at text, or 0. */
static long escaped_unit(const char *text) {
    char digits[5] = {0};
    if (!starts_with(text, "\\u") || strspn(text + 2, "0123456789abcdefABCDEF") < 4)
        return 0;
    memcpy(digits, text + 2, 4);
    return strtol(digits, NULL, 16);
}

/* The length of the escape at text, or 0 if it is not a character. */
static size_t escape_length(const char *text) {
    if (text[1] && strchr("\"\\/bfnrt", text[1]))
        return 2;
    const long unit = escaped_unit(text);
    if (unit >> 10 == 0x36)
        return escaped_unit(text + 6) >> 10 == 0x37 ? 12 : 0;
    return unit == 0 || unit >> 10 == 0x37 ? 0 : 6;
}

static bool clean_string(cleaner *in) {
    const char *end = in->at + 1;
    while (*end != '"') {
        if (*end == '\0' || *end == '\n')
            return refuse(in, "this text has no closing quote");
        const size_t length = *end == '\\' ? escape_length(end) : 1;
        if (length == 0)
            return refuse(in, "this text has a bad escape; a backslash is written \\\\");
        end += length;
    }
    copy(in, (size_t)(end + 1 - in->at));
    return true;
}

/* Writes 1.25e3 as 125e1, since cJSON cannot read a decimal point in every locale. */
static void write_without_point(buffer *out, const char *number) {
    const size_t whole = strcspn(number, ".");
    buffer_append(out, number, whole);
    if (!number[whole])
        return;
    const char *fraction = number + whole + 1;
    const size_t places = strspn(fraction, "0123456789");
    const long long exponent = fraction[places] ? strtoll(fraction + places + 1, NULL, 10) : 0;
    buffer_append(out, fraction, places);
    buffer_printf(out, "e%lld", (exponent < INT_MIN ? INT_MIN : exponent) - (long long)places);
}

static bool clean_scalar(cleaner *in) {
    static const char *const words[] = {"true", "false", "null"};
    const size_t length = strcspn(in->at, " \t\n,]}/#\xc2\xe2");
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (length == strlen(words[i]) && starts_with(in->at, words[i])) {
            copy(in, length);
            return true;
        }
    }
    double value = 0;
    if (length == 0 || strspn(in->at, "0123456789+-.eE") < length)
        return expected(in, "a value (text goes in double quotes)");
    if (number_scan(in->at, &value) != in->at + length)
        return expected(in, "a finite number");
    char text[NUMBER_TEXT_SIZE] = {0};
    if (length < NUMBER_TEXT_SIZE && *in->at != '+' && *in->at != '.')
        memcpy(text, in->at, length);
    else
        number_format(value, text);
    write_without_point(in->strict, text);
    in->at += length;
    return true;
}

static bool clean_key(cleaner *in) {
    if (*in->at != '"')
        return expected(in, "a key in double quotes");
    if (!clean_string(in) || !skip_blank(in))
        return false;
    if (*in->at != ':')
        return expected(in, "':' after the key");
    copy(in, 1);
    return skip_blank(in);
}

static bool clean_item(cleaner *in, bool keyed, int depth);

static bool clean_container(cleaner *in, int depth) {
    const bool object = *in->at == '{';
    const char close = object ? '}' : ']';
    if (depth == JSON_MAX_DEPTH) {
        error_set(in->error, NT_BAD_VALUE, "line %d: nested more than %d deep", in->line, depth);
        return false;
    }
    copy(in, 1);
    for (bool first = true; skip_blank(in); first = false) {
        if (*in->at == close) {
            copy(in, 1);
            return true;
        }
        if (!first)
            buffer_puts(in->strict, ",");
        if (!clean_item(in, object, depth + 1) || !skip_blank(in))
            return false;
        if (*in->at == ',')
            in->at++;
        else if (*in->at != close)
            return expected(in, object ? "',' or '}'" : "',' or ']'");
    }
    return false;
}

static bool clean_item(cleaner *in, bool keyed, int depth) {
    buffer_append(in->lines, &in->line, sizeof in->line);
    if (keyed && !clean_key(in))
        return false;
    if (*in->at == '{' || *in->at == '[')
        return clean_container(in, depth);
    return *in->at == '"' ? clean_string(in) : clean_scalar(in);
}

nt_status json_text_clean(const char *text, buffer *strict, buffer *lines, nt_error *error) {
    cleaner in = {text, 1, strict, lines, error};
    if (!skip_blank(&in) || !clean_item(&in, false, 0) || !skip_blank(&in))
        return NT_BAD_VALUE;
    if (*in.at) {
        expected(&in, "nothing after the value");
        return NT_BAD_VALUE;
    }
    return strict->failed || lines->failed ? error_no_memory(error) : NT_OK;
}
