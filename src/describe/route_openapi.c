/* /openapi.json, from the tables of routes and parameters. */
#include <stdio.h>
#include <string.h>

#include "base/assert.h"
#include "describe/parameters.h"
#include "encode/json_writer.h"

enum { KEY_SIZE = 64 };

static const char problem_response[] =
    "{\"description\":\"400: a bad value, or over a limit. 404: no such route, noise or format. "
    "412: If-Match names another tag. 413: the body is too large. 503: overloaded; see "
    "Retry-After.\","
    "\"content\":{\"application/problem+json\":{\"schema\":" SCHEMA_OBJECT(
        "detail", "{\"type\":\"string\"}") "}}}";

static const char knobs_parameter[] =
    "{\"name\":\"knobs\",\"in\":\"query\",\"style\":\"form\",\"explode\":true,"
    "\"description\":\"A world's knobs, each under its own name; the catalog lists them.\","
    "\"schema\":{\"type\":\"object\",\"additionalProperties\":{\"type\":\"number\"}}}";

static const char value_or_metres[] =
    "{\"oneOf\":[" SCHEMA_DOUBLE ",{\"type\":\"string\",\"pattern\":\"^[-+.0-9eE]+m$\"}]}";

static const char hint_header[] =
    "{\"description\":\"What was probably meant, if the request looks like a mistake.\","
    "\"schema\":{\"type\":\"string\"}}";

static const char range_header[] =
    ",\"" RENDER_RANGE_HEADER
    "\":{\"description\":\"Of a gray picture or .r16: the metres that its "
    "lowest and highest numbers stand for.\",\"schema\":{\"type\":\"string\"}}";

static void write_number_schema(buffer *out, const param *row) {
    const bool wide = row->max > INT32_MAX;
    writer_text(out, "type", row->type == PARAM_INTEGER ? "integer" : "number");
    writer_text(out, "format", row->type != PARAM_INTEGER ? "double" : wide ? "int64" : "int32");
    writer_number(out, "minimum", row->min);
    writer_number(out, "maximum", row->max);
}

static void write_keyword_schema(buffer *out, const char *const *keywords) {
    writer_text(out, "type", "string");
    writer_texts(out, "enum", keywords);
}

static void write_schema(buffer *out, const param *row) {
    writer_open(out, "schema", '{');
    if (row->type == PARAM_KEYWORD) {
        write_keyword_schema(out, row->keywords);
    } else if (row->type == PARAM_POINT && row->keywords) {
        writer_text(out, "type", "string");
    } else if (row->type == PARAM_TEXT) {
        writer_text(out, "type", "string");
        writer_number(out, "maxLength", row->max);
    } else if (row->type == PARAM_POINT && row->max == 1) {
        writer_text(out, "type", "number");
        writer_text(out, "format", "double");
    } else if (row->type == PARAM_POINT) {
        writer_text(out, "type", "array");
        writer_raw(out, "items",
                   row == &option_table[OPTION_RANGE].row ? value_or_metres : SCHEMA_DOUBLE);
        writer_number(out, "minItems", row->min);
        writer_number(out, "maxItems", row->max);
    } else if (row->keywords) {
        writer_raw(out, "oneOf", "[{");
        write_number_schema(out, row);
        buffer_puts(out, "},{");
        write_keyword_schema(out, row->keywords);
        buffer_puts(out, "}]");
    } else {
        write_number_schema(out, row);
    }
    parameter_write_default(row, out);
    buffer_puts(out, "}");
}

static void write_parameter(buffer *out, const char *key, const param *row, const char *place,
                            bool required) {
    buffer description = {0};
    buffer_puts(&description, row->help);
    if (row->fallback_note && !required)
        buffer_printf(&description, " Default: %s.", row->fallback_note);
    writer_open(out, key, '{');
    writer_text(out, "name", row->name);
    writer_text(out, "in", place);
    writer_take(out, "description", &description);
    if (required)
        writer_bool(out, "required", true);
    if (row->type == PARAM_POINT && row->max > 1 && !row->keywords)
        writer_bool(out, "explode", false);
    write_schema(out, row);
    buffer_puts(out, "}");
}

static void write_reference(buffer *out, const char *key) {
    writer_key(out, NULL);
    buffer_printf(out, "{\"$ref\":\"#/components/parameters/%s\"}", key);
}

/* Options can share a name, so each is filed under the first route that takes it. */
static const char *query_key(const route_table *table, const parameter *entry, char key[KEY_SIZE]) {
    const char *owner = entry->option ? NULL : "field";
    for (int i = 0; !owner && i < table->count; i++)
        if (route_takes_option(table->routes[i], entry->id))
            owner = table->routes[i]->name;
    ASSERT(owner);
    snprintf(key, KEY_SIZE, "%s.%s", owner, entry->row->name);
    return key;
}

/* The numbers of a tile's path go by their bare names, and any others under their route. */
static const char *path_key(const route *way, int index, char key[KEY_SIZE]) {
    if (way->path_params == tile_params)
        return tile_params[index].name;
    snprintf(key, KEY_SIZE, "%s.path.%s", way->name, way->path_params[index].name);
    return key;
}

static void write_name_parameter(buffer *out, const render_worlds *worlds, bool any_noise) {
    writer_open(out, any_noise ? "noise" : "world", '{');
    writer_text(out, "name", any_noise ? "noise" : "world");
    buffer_puts(out, ",\"in\":\"path\",\"required\":true,\"schema\":{\"type\":\"string\"");
    writer_open(out, "enum", '[');
    for (int type = 0; any_noise && type < TYPE_COUNT; type++)
        if (!render_worlds_hide(worlds, noise_types[type].name))
            writer_text(out, NULL, noise_types[type].name);
    for (int i = 0; i < render_worlds_count(worlds); i++)
        writer_text(out, NULL, render_worlds_name(worlds, i));
    if (any_noise)
        writer_text(out, NULL, RENDER_CUSTOM_NAME);
    buffer_puts(out, "]}}");
}

static void write_components(buffer *out, const render_request *request) {
    static const param seed = {"seed", PARAM_TEXT, .max = 128,
                               .help = "A decimal integer of 64 bits, or other text, hashed."};
    const route_table *table = request->routes;
    char key[KEY_SIZE];
    writer_open(out, "components", '{');
    writer_open(out, "parameters", '{');
    write_name_parameter(out, request->worlds, true);
    write_name_parameter(out, request->worlds, false);
    write_parameter(out, "seed", &seed, "path", true);
    for (int i = 0; i < TILE_PARAM_COUNT; i++)
        write_parameter(out, tile_params[i].name, &tile_params[i], "path", true);
    for (int i = 0; i < table->count; i++) {
        const route *way = table->routes[i];
        for (int n = 0; way->path_params != tile_params && n < way->path_param_count; n++)
            write_parameter(out, path_key(way, n, key), &way->path_params[n], "path", true);
    }
    writer_raw(out, "knobs", knobs_parameter);
    for (int i = 0; i < PARAMETER_COUNT; i++) {
        const parameter entry = parameter_at(i);
        write_parameter(out, query_key(table, &entry, key), entry.row, "query", false);
    }
    buffer_printf(out, "},\"headers\":{\"hint\":%s},\"responses\":{\"problem\":%s}}", hint_header,
                  problem_response);
}

static void write_format_parameter(buffer *out, const route *way) {
    writer_raw(out, NULL, "{\"name\":\"format\",\"in\":\"path\",\"required\":true,\"schema\":{");
    writer_text(out, "type", "string");
    writer_open(out, "enum", '[');
    for (int i = 0; i < format_count; i++)
        if (route_has_format(way, formats[i]))
            writer_text(out, NULL, formats[i]->name);
    buffer_puts(out, "]}}");
}

static void write_parameters(buffer *out, const route_table *table, const route *way, bool post) {
    char key[KEY_SIZE];
    writer_open(out, "parameters", '[');
    if (route_has_field(way)) {
        write_reference(out, "noise");
        write_reference(out, "seed");
    } else if (strstr(way->path, "{world}")) {
        write_reference(out, "world");
    }
    for (int i = 0; i < way->path_param_count; i++)
        write_reference(out, path_key(way, i, key));
    if (strstr(way->path, "{format}"))
        write_format_parameter(out, way);
    for (int i = 0; i < PARAMETER_COUNT; i++) {
        const parameter entry = parameter_at(i);
        if (parameter_applies_to_route(&entry, way, post))
            write_reference(out, query_key(table, &entry, key));
    }
    /* A route that takes a graph takes any world, and so its knobs. */
    if (route_takes_option(way, OPTION_GRAPH))
        write_reference(out, "knobs");
    buffer_puts(out, "]");
}

/* Formats can share a content type, which is then listed once. */
static bool is_first_of_its_type(const route *way, int index) {
    for (int i = 0; i < index; i++)
        if (route_has_format(way, formats[i]) &&
            strcmp(formats[i]->content_type, formats[index]->content_type) == 0)
            return false;
    return true;
}

static void write_responses(buffer *out, const route *way, const char *json_schema) {
    buffer_puts(out, ",\"responses\":{\"200\":{\"description\":\"OK\"");
    if (route_has_field(way))
        buffer_printf(out,
                      ",\"headers\":{\"" RENDER_HINT_HEADER
                      "\":{\"$ref\":\"#/components/headers/hint\"}%s}",
                      way->in_metres && route_takes_option(way, OPTION_RANGE) ? range_header : "");
    writer_open(out, "content", '{');
    for (int i = 0; i < format_count; i++) {
        const file_format *format = formats[i];
        if (!route_has_format(way, format) || !is_first_of_its_type(way, i))
            continue;
        const char *schema = format_has(format, FORMAT_TEXT)
                                 ? "{\"type\":\"string\"}"
                                 : "{\"type\":\"string\",\"format\":\"binary\"}";
        if (format == &format_json)
            schema = json_schema ? json_schema : "{\"type\":\"object\"}";
        writer_open(out, format->content_type, '{');
        writer_raw(out, "schema", schema);
        buffer_puts(out, "}");
    }
    buffer_puts(out, "}},\"default\":{\"$ref\":\"#/components/responses/problem\"}}");
}

static void write_operation(buffer *out, const route_table *table, const route *way, const char *id,
                            const route_post *post) {
    writer_open(out, post ? "post" : "get", '{');
    writer_text(out, "operationId", id);
    writer_text(out, "summary", way->help);
    write_parameters(out, table, way, post != NULL);
    if (post)
        buffer_printf(out,
                      ",\"requestBody\":{\"required\":true,\"content\":{\"application/json\":{"
                      "\"schema\":%s}}}",
                      post->request_schema);
    write_responses(out, way, post ? post->response_schema : way->json_schema);
    buffer_puts(out, "}");
}

static void write_doubled_path(buffer *out, const route_table *table, const route *way) {
    const char *extension = strrchr(way->path, '.');
    buffer_printf(out, ",\"%.*s@2x%s\":{", (int)(extension - way->path), way->path, extension);
    write_operation(out, table, way, way->doubled_operation, NULL);
    buffer_puts(out, "}");
}

static void write_paths(buffer *out, const route_table *table) {
    static const char *const daemon_routes[][3] = {{"/health", "health", "Liveness."},
                                                   {"/metrics", "metrics", "Prometheus text."},
                                                   {"/", "viewer", "The viewer."}};
    writer_open(out, "paths", '{');
    for (int i = 0; i < table->count; i++) {
        const route *way = table->routes[i];
        writer_open(out, way->path, '{');
        write_operation(out, table, way, way->name, NULL);
        if (way->post)
            write_operation(out, table, way, way->post->operation, way->post);
        buffer_puts(out, "}");
    }
    for (int i = 0; i < table->count; i++)
        if (table->routes[i]->doubled_operation)
            write_doubled_path(out, table, table->routes[i]);
    for (size_t i = 0; i < COUNT_OF(daemon_routes); i++)
        buffer_printf(out,
                      ",\"%s\":{\"get\":{\"operationId\":\"%s\",\"summary\":\"%s\","
                      "\"responses\":{\"200\":{\"description\":\"OK\"}}}}",
                      daemon_routes[i][0], daemon_routes[i][1], daemon_routes[i][2]);
    buffer_puts(out, "}");
}

static void write_openapi(const render_request *request, buffer *out) {
    buffer_puts(out, "{\"openapi\":\"3.0.3\",\"info\":{\"title\":\"noisetile\",\"version\":"
                     "\"" NT_VERSION "\",\"description\":\"Endless, deterministic noise and "
                     "terrain as tiles.\"},\"servers\":[{\"url\":\".\"}]");
    write_paths(out, request->routes);
    write_components(out, request);
    buffer_puts(out, "}");
}

const route route_openapi = {
    .name = "openapi",
    .path = "/openapi.json",
    .help = "This interface in OpenAPI 3.0.",
    .source = READS_WORLDS,
    .formats = FORMATS(&format_json),
    .write_document = write_openapi,
};
