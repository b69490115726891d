/* /openapi.json, from the tables of routes and parameters. */
#include <stdio.h>
#include <string.h>

#include "describe/documents.h"
#include "describe/writer.h"

#define NUMBERS "{\"type\":\"array\",\"items\":{\"type\":\"number\"}}"
#define LIST_OF(items) "{\"type\":\"array\",\"items\":" items "}"
#define READING "{\"oneOf\":[{\"type\":\"number\"}," NUMBERS "]}"
#define OBJECT_WITH(name, schema)                                                                  \
    "{\"type\":\"object\",\"required\":[\"" name "\"],\"properties\":{\"" name "\":" schema "}}"

static const char *const json_schemas[ROUTE_UNKNOWN] = {
    [ROUTE_TILE] = OBJECT_WITH("values", NUMBERS),
    [ROUTE_TILEJSON] = OBJECT_WITH("tiles", LIST_OF("{\"type\":\"string\"}")),
    [ROUTE_SAMPLE] = OBJECT_WITH("value", READING),
    [ROUTE_LINE] = OBJECT_WITH("values", NUMBERS),
    [ROUTE_WALK] = OBJECT_WITH("points", LIST_OF(NUMBERS)),
    [ROUTE_PARTICLES] = OBJECT_WITH("paths", LIST_OF(LIST_OF(NUMBERS))),
    [ROUTE_LATTICE] = OBJECT_WITH("points", LIST_OF("{\"type\":\"object\"}")),
};

static const char problem_response[] =
    "{\"description\":\"400: a bad value, or over a limit. 404: no such route, noise or format. "
    "413: the body is too large. 503: overloaded; see Retry-After.\","
    "\"content\":{\"application/problem+json\":{\"schema\":" OBJECT_WITH(
        "detail", "{\"type\":\"string\"}") "}}}";

static const char knobs_parameter[] =
    "{\"name\":\"knobs\",\"in\":\"query\",\"style\":\"form\",\"explode\":true,"
    "\"description\":\"A world's knobs, each under its own name; the catalog lists them.\","
    "\"schema\":{\"type\":\"object\",\"additionalProperties\":{\"type\":\"number\"}}}";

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
    } else if (row->type == PARAM_TEXT) {
        writer_text(out, "type", "string");
        writer_number(out, "maxLength", row->max);
    } else if (row->type == PARAM_POINT && row->max == 1) {
        writer_text(out, "type", "number");
        writer_text(out, "format", "double");
    } else if (row->type == PARAM_POINT) {
        writer_text(out, "type", "array");
        writer_raw(out, "items", "{\"type\":\"number\",\"format\":\"double\"}");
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
    catalog_write_default(row, out);
    buffer_puts(out, "}");
}

static void write_parameter(buffer *out, const char *key, const param *row, const char *place) {
    const bool required = strcmp(place, "path") == 0 || row == &render_options[OPTION_X];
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
    if (row->type == PARAM_POINT && row->max > 1)
        writer_bool(out, "explode", false);
    write_schema(out, row);
    buffer_puts(out, "}");
}

/* Visits the query parameters that have any of these USE_ bits on a route, and either defines them
 * or refers to them. Options can share a name, so each is filed under its first route. */
static void write_query(buffer *out, render_route route, unsigned wanted, bool define) {
    for (int i = 0; i < FIELD_PARAM_COUNT + OPTION_COUNT; i++) {
        const bool of_field = i < FIELD_PARAM_COUNT;
        const param *row = of_field ? &field_params[i] : &render_options[i - FIELD_PARAM_COUNT];
        const unsigned use = of_field ? option_field_param_use(i) : row->scope;
        if (!define && !option_applies_to_route(row, use & wanted, route))
            continue;
        int first = 0;
        while (first < ROUTE_UNKNOWN && !(use & option_route_use(first)))
            first++;
        char key[64];
        snprintf(key, sizeof key, "%s.%s", of_field ? "field" : render_route_name(first),
                 row->name);
        if (define) {
            write_parameter(out, key, row, "query");
        } else {
            writer_key(out, NULL);
            buffer_printf(out, "{\"$ref\":\"#/components/parameters/%s\"}", key);
        }
    }
}

static void write_name_parameter(buffer *out, const render_worlds *worlds, bool any_noise) {
    writer_open(out, any_noise ? "noise" : "world", '{');
    writer_text(out, "name", any_noise ? "noise" : "world");
    buffer_puts(out, ",\"in\":\"path\",\"required\":true,\"schema\":{\"type\":\"string\"");
    writer_open(out, "enum", '[');
    for (int type = 0; any_noise && type < TYPE_COUNT; type++)
        writer_text(out, NULL, noise_types[type].name);
    for (int i = 0; i < render_worlds_count(worlds); i++)
        writer_text(out, NULL, render_worlds_name(worlds, i));
    if (any_noise)
        writer_text(out, NULL, RENDER_CUSTOM_NAME);
    buffer_puts(out, "]}}");
}

static void write_components(buffer *out, const render_worlds *worlds) {
    static const param seed = {"seed", PARAM_TEXT, .max = 128,
                               .help = "A decimal integer of 64 bits, or other text, hashed."};
    writer_open(out, "components", '{');
    writer_open(out, "parameters", '{');
    write_name_parameter(out, worlds, true);
    write_name_parameter(out, worlds, false);
    write_parameter(out, "seed", &seed, "path");
    for (size_t i = 0; i < COUNT_OF(tile_params); i++)
        write_parameter(out, tile_params[i].name, &tile_params[i], "path");
    writer_raw(out, "knobs", knobs_parameter);
    write_query(out, ROUTE_UNKNOWN, 0, true);
    buffer_printf(out, "},\"responses\":{\"problem\":%s}}", problem_response);
}

static void write_parameters(buffer *out, render_route route, bool post) {
    static const char *const shared[] = {"{noise}", "{world}", "{seed}", "{z}", "{x}", "{y}"};
    const route_info *info = &render_routes[route];
    writer_open(out, "parameters", '[');
    for (size_t i = 0; i < COUNT_OF(shared); i++) {
        if (strstr(info->path, shared[i])) {
            writer_key(out, NULL);
            buffer_printf(out, "{\"$ref\":\"#/components/parameters/%.*s\"}",
                          (int)strlen(shared[i]) - 2, shared[i] + 1);
        }
    }
    if (strstr(info->path, "{format}")) {
        const char *names[FORMAT_COUNT + 1] = {0};
        for (int format = 0, count = 0; format < FORMAT_COUNT; format++)
            if (info->formats >> format & 1)
                names[count++] = render_formats[format].name;
        writer_raw(out, NULL,
                   "{\"name\":\"format\",\"in\":\"path\",\"required\":true,\"schema\":{");
        write_keyword_schema(out, names);
        buffer_puts(out, "}}");
    }
    write_query(out, route, post ? USE_SAMPLE_POST : ~(unsigned)USE_SAMPLE_POST, false);
    if (route_has_field(route) && route != ROUTE_LATTICE)
        writer_raw(out, NULL, "{\"$ref\":\"#/components/parameters/knobs\"}");
    buffer_puts(out, "]");
}

static void write_responses(buffer *out, render_route route, const char *json_schema) {
    buffer_puts(out, ",\"responses\":{\"200\":{\"description\":\"OK\",\"content\":{");
    const char *previous = "";
    for (int format = 0; format < FORMAT_COUNT; format++) {
        const format_info *info = &render_formats[format];
        if (!(render_routes[route].formats >> format & 1) || !strcmp(info->content_type, previous))
            continue;
        previous = info->content_type;
        const char *schema =
            info->text ? "{\"type\":\"string\"}" : "{\"type\":\"string\",\"format\":\"binary\"}";
        if (format == FORMAT_JSON)
            schema = json_schema ? json_schema : "{\"type\":\"object\"}";
        writer_open(out, info->content_type, '{');
        writer_raw(out, "schema", schema);
        buffer_puts(out, "}");
    }
    buffer_puts(out, "}},\"default\":{\"$ref\":\"#/components/responses/problem\"}}");
}

static void write_operation(buffer *out, render_route route, const char *id, bool post) {
    writer_open(out, post ? "post" : "get", '{');
    writer_text(out, "operationId", id);
    writer_text(out, "summary", render_routes[route].help);
    write_parameters(out, route, post);
    if (post)
        buffer_printf(out,
                      ",\"requestBody\":{\"required\":true,\"content\":{\"application/json\":{"
                      "\"schema\":" OBJECT_WITH(
                          "points", "{\"type\":\"array\",\"maxItems\":%d,\"items\":{\"type\":"
                                    "\"array\",\"minItems\":1,\"maxItems\":4,\"items\":{\"type\":"
                                    "\"number\",\"format\":\"double\"}}}") "}}}",
                      RENDER_MAX_POINTS);
    write_responses(out, route,
                    post ? OBJECT_WITH("values", LIST_OF(READING)) : json_schemas[route]);
    buffer_puts(out, "}");
}

static void write_paths(buffer *out) {
    static const char *const daemon_routes[][3] = {{"/health", "health", "Liveness."},
                                                   {"/metrics", "metrics", "Prometheus text."},
                                                   {"/", "viewer", "The viewer."}};
    writer_open(out, "paths", '{');
    for (int route = 0; route < ROUTE_UNKNOWN; route++) {
        writer_open(out, render_routes[route].path, '{');
        write_operation(out, route, render_route_name(route), false);
        if (route == ROUTE_SAMPLE)
            write_operation(out, route, "sampleMany", true);
        buffer_puts(out, "}");
    }
    writer_open(out, "/v1/{noise}/{seed}/{z}/{x}/{y}@2x.{format}", '{');
    write_operation(out, ROUTE_TILE, "tileDoubled", false);
    buffer_puts(out, "}");
    for (size_t i = 0; i < COUNT_OF(daemon_routes); i++)
        buffer_printf(out,
                      ",\"%s\":{\"get\":{\"operationId\":\"%s\",\"summary\":\"%s\","
                      "\"responses\":{\"200\":{\"description\":\"OK\"}}}}",
                      daemon_routes[i][0], daemon_routes[i][1], daemon_routes[i][2]);
    buffer_puts(out, "}");
}

void openapi_write(const render_worlds *worlds, buffer *out) {
    buffer_puts(out, "{\"openapi\":\"3.0.3\",\"info\":{\"title\":\"noisetile\",\"version\":"
                     "\"" NT_VERSION "\",\"description\":\"Endless, deterministic noise and "
                     "terrain as tiles.\"},\"servers\":[{\"url\":\".\"}]");
    write_paths(out);
    write_components(out, worlds);
    buffer_puts(out, "}");
}
