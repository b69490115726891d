/* What the readers of the parts of a world file share. */
#include "world/world_file.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "world/graph.h"

nt_status world_fault(const world *in, const cJSON *item, nt_error *error, const char *path_format,
                      ...) {
    char path[3 * WORLD_MAX_NAME];
    va_list arguments;
    va_start(arguments, path_format);
    vsnprintf(path, sizeof path, path_format, arguments);
    va_end(arguments);
    const json_document *document = in->graph->document;
    error_prefix(error, "line %d: %s: ", json_line(document, item ? item : json_root(document)),
                 path);
    return error->status == NT_OK ? NT_BAD_VALUE : error->status;
}

/* The parser has bounded the depth. */
static const cJSON *find_holder(const cJSON *item, const char *text) {
    const cJSON *found = item->string == text || item->valuestring == text ? item : NULL;
    for (const cJSON *child = item->child; child && !found; child = child->next)
        found = find_holder(child, text);
    return found;
}

int world_line_of(const world *in, const char *text) {
    const cJSON *root = json_root(in->graph->document);
    const cJSON *holder = find_holder(root, text);
    return json_line(in->graph->document, holder ? holder : root);
}

bool world_number(const cJSON *item, double *out) {
    return json_number(item, out) && fabs(*out) <= WORLD_MAX_NUMBER;
}

bool world_is_name(const char *text) {
    return (text_lower(*text) >= 'a' && text_lower(*text) <= 'z') || *text == '_';
}

nt_status world_check_name(const char *text, nt_error *error) {
    bool allowed =
        world_is_name(text) && strlen(text) <= WORLD_MAX_NAME && !text_same(text, "auto");
    for (const char *c = text; *c; c++)
        allowed &= world_is_name(c) || (*c >= '0' && *c <= '9') || *c == '-';
    return allowed
               ? NT_OK
               : error_set(error, NT_BAD_VALUE,
                           "'%.40s' cannot be a name: a name starts with a letter, has up to %d "
                           "letters, digits, _ and -, and is not 'auto'",
                           text, WORLD_MAX_NAME);
}
