/* Reading JSON as people save it, into cJSON trees that remember their lines. */
#include "base/json.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/json_text.h"
#include "base/lock.h"
#include "base/number.h"
#include "base/text.h"

struct json_document {
    cJSON *root;
    buffer lines; /* an int for each item, parents first */
};

/* Every cJSON parse writes one global error record. */
static lock cjson_lock = LOCK_INIT;

static int compare_keys(const void *a, const void *b) {
    const char *left = (*(const cJSON *const *)a)->string;
    const char *right = (*(const cJSON *const *)b)->string;
    for (; *left && text_lower(*left) == text_lower(*right); left++)
        right++;
    return text_lower(*left) - text_lower(*right);
}

static nt_status check_object(const json_document *document, const cJSON *object, nt_error *error) {
    const size_t count = (size_t)cJSON_GetArraySize(object);
    if (count < 2)
        return NT_OK;
    const cJSON **members = calloc(count, sizeof(const cJSON *));
    if (!members)
        return error_no_memory(error);
    members[0] = object->child;
    for (size_t i = 1; i < count; i++)
        members[i] = members[i - 1]->next;
    qsort(members, count, sizeof(const cJSON *), compare_keys);
    nt_status status = NT_OK;
    for (size_t i = 1; i < count && status == NT_OK; i++) {
        if (compare_keys(&members[i - 1], &members[i]) != 0)
            continue;
        const int one = json_line(document, members[i - 1]);
        const int other = json_line(document, members[i]);
        status =
            error_set(error, NT_BAD_VALUE,
                      "line %d: the key '%.40s' is given twice, first on line %d; keep one",
                      one > other ? one : other, members[i]->string, one > other ? other : one);
    }
    free(members);
    return status;
}

static nt_status check_keys(const json_document *document, const cJSON *item, nt_error *error) {
    nt_status status = cJSON_IsObject(item) ? check_object(document, item, error) : NT_OK;
    for (const cJSON *child = item->child; child && status == NT_OK; child = child->next)
        status = check_keys(document, child, error);
    return status;
}

nt_status json_parse(const char *bytes, size_t length, json_document **out, nt_error *error) {
    *out = NULL;
    json_document *document = calloc(1, sizeof *document);
    if (!document)
        return error_no_memory(error);
    buffer utf8 = {0};
    buffer strict = {0};
    nt_status status = json_text_decode(bytes, length, &utf8, error);
    if (status == NT_OK)
        status = json_text_clean(utf8.data, &strict, &document->lines, error);
    buffer_free(&utf8);
    if (status == NT_OK) {
        lock_take(&cjson_lock);
        document->root = cJSON_ParseWithLength(strict.data, strict.length);
        lock_release(&cjson_lock);
        /* The text is known to be good, so only an allocation can have failed. */
        status =
            document->root ? check_keys(document, document->root, error) : error_no_memory(error);
    }
    buffer_free(&strict);
    if (status == NT_OK)
        *out = document;
    else
        json_free(document);
    return status;
}

const cJSON *json_root(const json_document *document) {
    return document->root;
}

/* Adds to *index the items that come before wanted. */
static bool count_up_to(const cJSON *item, const cJSON *wanted, size_t *index) {
    if (item == wanted)
        return true;
    ++*index;
    for (const cJSON *child = item->child; child; child = child->next)
        if (count_up_to(child, wanted, index))
            return true;
    return false;
}

int json_line(const json_document *document, const cJSON *item) {
    size_t index = 0;
    int line = 1;
    if (count_up_to(document->root, item, &index))
        memcpy(&line, document->lines.data + index * sizeof line, sizeof line);
    return line;
}

void json_free(json_document *document) {
    if (!document)
        return;
    cJSON_Delete(document->root);
    buffer_free(&document->lines);
    free(document);
}

const cJSON *json_member(const cJSON *object, const char *key) {
    for (const cJSON *item = cJSON_IsObject(object) ? object->child : NULL; item; item = item->next)
        if (text_same(item->string, key))
            return item;
    return NULL;
}

bool json_number(const cJSON *item, double *out) {
    if (cJSON_IsNumber(item)) {
        *out = item->valuedouble;
        return true;
    }
    return cJSON_IsString(item) && number_parse(item->valuestring, out);
}
