/* Writing small JSON documents straight into a buffer. */
#include "encode/json_writer.h"

#include <string.h>

#include "base/escape.h"
#include "base/number_print.h"

void writer_key(buffer *out, const char *key) {
    if (out->length > 0 && !strchr("{[", out->data[out->length - 1]))
        buffer_puts(out, ",");
    if (key) {
        escape_json(out, key);
        buffer_puts(out, ":");
    }
}

void writer_open(buffer *out, const char *key, char bracket) {
    writer_key(out, key);
    buffer_append(out, &bracket, 1);
}

void writer_text(buffer *out, const char *key, const char *text) {
    writer_key(out, key);
    if (text)
        escape_json(out, text);
    else
        buffer_puts(out, "null");
}

void writer_number(buffer *out, const char *key, double value) {
    writer_key(out, key);
    numbers_append_doubles(out, &value, 1, NUMBERS_EXACT);
}

void writer_bool(buffer *out, const char *key, bool value) {
    writer_raw(out, key, value ? "true" : "false");
}

void writer_raw(buffer *out, const char *key, const char *json) {
    writer_key(out, key);
    buffer_puts(out, json);
}

void writer_texts(buffer *out, const char *key, const char *const *texts) {
    writer_open(out, key, '[');
    for (; *texts; texts++)
        writer_text(out, NULL, *texts);
    buffer_puts(out, "]");
}

void writer_take(buffer *out, const char *key, buffer *text) {
    writer_text(out, key, text->length > 0 ? text->data : "");
    out->failed |= text->failed;
    buffer_free(text);
}
