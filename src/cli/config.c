/* Reading settings from a config file. */
#include <string.h>

#include "base/error.h"
#include "base/json.h"
#include "base/number.h"
#include "base/text.h"
#include "cli/files.h"
#include "cli/setting_values.h"

static nt_status refuse_key(const char *key, nt_error *error) {
    text_suggestion suggestion = {.typed = key};
    for (int i = 0; i < SETTING_COUNT; i++)
        text_suggest(&suggestion, setting_table[i].name);
    return error_set(error, NT_UNKNOWN_NAME, "unknown setting '%.40s'%s", key,
                     text_guess(&suggestion, "'"));
}

/* Appends a value as a flag would spell it. Returns false for one that has no such spelling. */
static bool spell(const char *path, const setting *row, const cJSON *item, buffer *out) {
    char number[NUMBER_TEXT_SIZE];
    if (cJSON_IsString(item)) {
        const char *text = item->valuestring;
        const char *slash = strrchr(path, '/');
        if (row->type == SETTING_PATH)
            text += strspn(text, " \t");
        if (row->type == SETTING_PATH && slash && *text && *text != '/')
            buffer_append(out, path, (size_t)(slash + 1 - path));
        buffer_puts(out, text);
    } else if (cJSON_IsNumber(item) && row->type != SETTING_PATH) {
        buffer_puts(out, number_format(item->valuedouble, number));
    } else if (cJSON_IsBool(item) && row->type != SETTING_PATH) {
        buffer_puts(out, cJSON_IsTrue(item) ? "true" : "false");
    } else {
        return false;
    }
    return true;
}

static nt_status read_value(const char *path, const setting *row, const cJSON *item, settings *all,
                            nt_error *error) {
    buffer text = {0};
    const bool spelled = spell(path, row, item, &text);
    if (!spelled)
        setting_append_allowed(row, &text);
    const nt_status status = text.failed ? error_no_memory(error)
                             : spelled   ? settings_set(all, row, text.data, FROM_FILE, error)
                                       : error_set(error, NT_BAD_VALUE, "it must be %s", text.data);
    if (status != NT_OK)
        error_prefix(error, "%s: ", row->name);
    buffer_free(&text);
    return status;
}

static nt_status read_members(const char *path, const json_document *document, settings *all,
                              nt_error *error) {
    const cJSON *seen[SETTING_COUNT] = {0};
    for (const cJSON *item = json_root(document)->child; item; item = item->next) {
        const setting *row = setting_find(item->string);
        nt_status status = NT_OK;
        if (!row)
            status = refuse_key(item->string, error);
        else if (row->offset == offsetof(settings, config))
            status = error_set(error, NT_BAD_VALUE, "a config file cannot name another");
        else if (seen[row - setting_table])
            status = error_set(error, NT_BAD_VALUE, "%s is given twice, first on line %d; keep one",
                               row->name, json_line(document, seen[row - setting_table]));
        else if (!cJSON_IsNull(item))
            status = read_value(path, row, item, all, error);
        if (status != NT_OK || !row) {
            error_prefix(error, "line %d: ", json_line(document, item));
            return status;
        }
        seen[row - setting_table] = item;
    }
    return NT_OK;
}

nt_status config_parse(const char *path, const char *bytes, size_t length, settings *all,
                       nt_error *error) {
    json_document *document = NULL;
    nt_status status = json_parse(bytes, length, &document, error);
    if (status == NT_OK && cJSON_IsObject(json_root(document)))
        status = read_members(path, document, all, error);
    else if (status == NT_OK)
        status = error_set(error, NT_BAD_VALUE,
                           "line %d: a config file holds one object, such as {\"workers\": 4}",
                           json_line(document, json_root(document)));
    if (status != NT_OK)
        error_prefix(error, "%s: ", path);
    json_free(document);
    return status;
}

nt_status config_load(const char *path, settings *all, nt_error *error) {
    buffer bytes = {0};
    nt_status status = file_read(path, &bytes, error);
    if (status == NT_OK)
        status = config_parse(path, bytes.data, bytes.length, all, error);
    buffer_free(&bytes);
    return status;
}
