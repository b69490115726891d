/* Keeping users' text as text inside documents. */
#include "base/escape.h"

#include <string.h>

#include "base/text.h"

static const char replacement[] = "\xef\xbf\xbd";

/* Appends something in a character's place and returns true, or leaves it as it is. */
typedef bool special_writer(buffer *out, const char *character);

static void escape(buffer *out, const char *text, special_writer *special) {
    for (size_t left = strlen(text); left > 0;) {
        size_t length = text_utf8_length(text, left);
        if (length == 0) {
            buffer_puts(out, replacement);
            length = 1;
        } else if (!special(out, text)) {
            buffer_append(out, text, length);
        }
        text += length;
        left -= length;
    }
}

static bool json_required(buffer *out, const char *character) {
    const unsigned char c = (unsigned char)*character;
    if (c == '"' || c == '\\')
        buffer_printf(out, "\\%c", c);
    else if (c < ' ')
        buffer_printf(out, "\\u%04x", c);
    else
        return false;
    return true;
}

static bool json_required_or_delete(buffer *out, const char *character) {
    if (*character != 0x7f)
        return json_required(out, character);
    buffer_puts(out, "\\u007f");
    return true;
}

static void quote(buffer *out, const char *text, special_writer *special) {
    buffer_puts(out, "\"");
    escape(out, text, special);
    buffer_puts(out, "\"");
}

void escape_json(buffer *out, const char *text) {
    quote(out, text, json_required_or_delete);
}

void escape_json_minimal(buffer *out, const char *text) {
    quote(out, text, json_required);
}

static bool xml_special(buffer *out, const char *character) {
    static const char plain[] = "&<>\"'\t\n\r";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;",  "&quot;",
                                           "&#39;", "&#9;", "&#10;", "&#13;"};
    const char *found = strchr(plain, *character);
    if (found)
        buffer_puts(out, entities[found - plain]);
    else if ((unsigned char)*character < ' ' || strncmp(character, "\xef\xbf\xbe", 3) == 0 ||
             strncmp(character, "\xef\xbf\xbf", 3) == 0)
        buffer_puts(out, replacement);
    else
        return false;
    return true;
}

void escape_xml(buffer *out, const char *text) {
    buffer_append(out, "", 0);
    escape(out, text, xml_special);
}
