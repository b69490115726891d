/* Writing JSON about worlds: the text of one, and the schema of all. */
#include <string.h>

#include "base/escape.h"
#include "base/text.h"
#include "world/nodes.h"
#include "world/world_file.h"

static void write_string(buffer *out, const char *text, bool lower) {
    const size_t start = out->length;
    escape_json_minimal(out, text);
    for (size_t i = start; lower && i < out->length; i++)
        out->data[i] = text_lower(out->data[i]);
}

static void write_number(buffer *out, double value) {
    char digits[NUMBER_TEXT_SIZE];
    buffer_puts(out, number_format(value, digits));
}

static bool is_prose(const cJSON *item) {
    static const char *const keys[] = {"description", "help", "$schema"};
    for (size_t i = 0; item->string && i < COUNT_OF(keys); i++)
        if (text_same(item->string, keys[i]))
            return true;
    return false;
}

/* cJSON's own printer rounds numbers. Its parser bounds the depth. */
static void write_item(buffer *out, const cJSON *item) {
    double value = 0;
    if (cJSON_IsObject(item) || cJSON_IsArray(item)) {
        const bool object = cJSON_IsObject(item);
        buffer_puts(out, object ? "{" : "[");
        const char *separator = "";
        for (const cJSON *child = item->child; child; child = child->next) {
            if (cJSON_IsNull(child))
                continue;
            buffer_puts(out, separator);
            separator = ",";
            if (object) {
                write_string(out, child->string, true);
                buffer_puts(out, ":");
            }
            write_item(out, child);
        }
        buffer_puts(out, object ? "}" : "]");
    } else if (cJSON_IsBool(item)) {
        buffer_puts(out, cJSON_IsTrue(item) ? "true" : "false");
    } else if (!is_prose(item) && json_number(item, &value)) {
        write_number(out, value);
    } else {
        write_string(out, cJSON_IsString(item) ? item->valuestring : "", !is_prose(item));
    }
}

char *world_text(const cJSON *root) {
    buffer out = {0};
    write_item(&out, root);
    if (out.failed)
        buffer_free(&out);
    return out.data;
}

/* The schema is written with ' for ", which no text in it contains. */
static void write_schema_text(buffer *out, const char *text) {
    for (; *text; text++)
        buffer_append(out, *text == '\'' ? "\"" : text, 1);
}

static void write_keywords(buffer *out, const param *row) {
    write_schema_text(out, "'enum':[");
    for (int i = 0; row->keywords[i]; i++) {
        double value = 0;
        buffer_puts(out, i ? "," : "");
        write_string(out, row->keywords[i], false);
        if (number_parse(row->keywords[i], &value))
            buffer_printf(out, ",%s", row->keywords[i]);
    }
    buffer_puts(out, "]");
}

static void write_input_schema(buffer *out, const param *row) {
    buffer_printf(out, ",\"%s\":{\"description\":", row->name);
    write_string(out, row->help, false);
    if (!(row->scope & NODE_INPUT_REQUIRED) && !row->fallback_note) {
        write_schema_text(out, ",'default':");
        if (param_default(row).keyword >= 0)
            write_string(out, row->keywords[0], false);
        else
            write_number(out, row->fallback);
    }
    buffer_puts(out, ",");
    if (row->scope & NODE_INPUT_CURVE) {
        buffer_printf(out, "\"maxItems\":%d,", NODE_MAX_CURVE_POINTS);
        write_schema_text(out, "'type':'array','minItems':2,'items':{'type':'array','minItems':2,'"
                               "maxItems':2,'items':{'type':'number'}}");
    } else if (row->type == PARAM_KEYWORD) {
        write_keywords(out, row);
    } else {
        write_schema_text(out, "'anyOf':[{'$ref':'#/$defs/name'},{'type':");
        write_schema_text(out, row->type == PARAM_INTEGER ? "'integer','minimum':"
                                                          : "'number','minimum':");
        write_number(out, row->min);
        write_schema_text(out, ",'maximum':");
        write_number(out, row->max);
        buffer_puts(out, "}]");
    }
    buffer_puts(out, "}");
}

static void write_node_schema(buffer *out, int kind) {
    param rows[NODE_MAX_INPUTS];
    const int count = node_kind_inputs(kind, rows);
    write_schema_text(out, "{'type':'object','additionalProperties':false,'description':");
    write_string(out, node_kind_help(kind), false);
    write_schema_text(out, ",'required':['type'");
    for (int i = 0; i < count; i++)
        if (rows[i].scope & NODE_INPUT_REQUIRED)
            buffer_printf(out, ",\"%s\"", rows[i].name);
    write_schema_text(out, "],'properties':{'description':{'type':'string'},'type':{'const':");
    buffer_printf(out, "\"%s\"}", node_kind_name(kind));
    for (int i = 0; i < count; i++)
        write_input_schema(out, &rows[i]);
    buffer_puts(out, "}}");
}

static void write_group_start(buffer *out, const char *name, int most) {
    buffer_printf(out, ",\"%s\":{\"maxProperties\":%d,", name, most);
    write_schema_text(out, "'type':'object','propertyNames':{'$ref':'#/$defs/"
                           "name'},'additionalProperties':{'anyOf':[");
}

void node_write_schema(buffer *out) {
    write_schema_text(
        out, "{'$schema':'https://json-schema.org/draft/2020-12/schema','title':'noisetile world',"
             "'type':'object','required':['version','nodes'],'additionalProperties':false,"
             "'$defs':{'name':{'type':'string','pattern':'^[A-Za-z_][A-Za-z0-9_-]*$',");
    buffer_printf(out, "\"maxLength\":%d}},\"properties\":{\"version\":{\"const\":%d},",
                  WORLD_MAX_NAME, WORLD_FORMAT_VERSION);
    write_schema_text(out, "'$schema':{'type':'string'},'description':{'type':'string'},"
                           "'earthlike':{'type':'boolean'},"
                           "'height_scale':{'type':'number','minimum':1e-6,'maximum':1e9},"
                           "'unit':{'type':'number','minimum':1,'maximum':1e9},"
                           "'style':{'type':'string'},'ramp':{'type':'string'}");
    write_group_start(out, "knobs", WORLD_MAX_KNOBS);
    write_schema_text(
        out,
        "{'type':'number'},{'type':'object','required':['default'],'additionalProperties':false,"
        "'properties':{'default':{'type':'number'},'min':{'type':'number'},"
        "'max':{'type':'number'},'help':{'type':'string'}}}]}}");
    write_group_start(out, "layers", WORLD_MAX_LAYERS);
    write_schema_text(out, "{'$ref':'#/$defs/name'},{'type':'object','additionalProperties':false,"
                           "'properties':{'node':{'$ref':'#/$defs/name'},'help':{'type':'string'},"
                           "'style':{'type':'string'},'ramp':{'type':'string'}}}]}}");
    write_group_start(out, "nodes", WORLD_MAX_NODES);
    for (int kind = 0; kind < node_kind_count(); kind++) {
        buffer_puts(out, kind ? "," : "");
        write_node_schema(out, kind);
    }
    buffer_puts(out, "]}}}}");
}
