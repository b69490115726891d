/* Keeping users' text as text inside documents. */
#include "base/escape.h"

#include <string.h>

#include "base/text.h"

static const char replacement[] = "\xef\xbf\xbd";

/* Appends text a character at a time. special may append something in a character's place. */
static void escape(buffer *out, const char *text,
                   bool (*special)(buffer *out, const char *character)) {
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

static bool json_special(buffer *out, const char *character) {
    const unsigned char c = (unsigned char)*character;
    if (c == '"' || c == '\\')
        buffer_printf(out, "\\%c", c);
    else if (c < ' ' || c == 0x7f)
        buffer_printf(out, "\\u%04x", c);
    else
        return false;
    return true;
}

void escape_json(buffer *out, const char *text) {
    buffer_puts(out, "\"");
    escape(out, text, json_special);
    buffer_puts(out, "\"");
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
