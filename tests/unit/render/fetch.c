/* Rendering targets inside the test's own process. */
#include "unit/render/fetch.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base64.h"

const char small_world[] =
    "{\"version\":1,\"description\":\"<b>\",\"style\":\"hillshade\",\"knobs\":{\"lift\":0.125},"
    "\"layers\":{\"wet\":{\"node\":\"base\",\"ramp\":\"fire\"}},\"nodes\":{"
    "\"base\":{\"type\":\"perlin\"},\"height\":{\"type\":\"add\",\"a\":\"base\",\"b\":\"lift\"}}}";

/* Holds a block until the process ends; a leak checker sees it as reachable. */
static void *keep(void *block) {
    static buffer kept;
    cr_assert_not_null(block);
    buffer_append(&kept, &block, sizeof block);
    return block;
}

const char *spell(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return keep(length < 0 ? NULL : text);
}

const render_request *parse_input(render_input input) {
    render_request *request = NULL;
    nt_error error;
    cr_assert_eq(render_request_parse(&input, &request, &error), NT_OK, "%.200s: %s", input.target,
                 error.message);
    return keep(request);
}

const render_identity *identity_of(const char *target) {
    return render_request_identity(parse_input((render_input){.target = target}));
}

bool same_key(const render_identity *a, const render_identity *b) {
    char tags[2][RENDER_ETAG_SIZE];
    render_etag(a, tags[0]);
    render_etag(b, tags[1]);
    const bool same = a->key_length == b->key_length && memcmp(a->key, b->key, a->key_length) == 0;
    cr_assert_eq(strcmp(tags[0], tags[1]) == 0, same);
    return same;
}

buffer fetch_input(render_input input) {
    buffer body;
    nt_error error;
    cr_assert_eq(render_whole(&input, &body, &error), NT_OK, "%.200s: %s", input.target,
                 error.message);
    keep(body.data);
    return body;
}

buffer fetch(const char *target) {
    return fetch_input((render_input){.target = target});
}

bool same_bytes(buffer a, buffer b) {
    return a.length == b.length && memcmp(a.data, b.data, a.length) == 0;
}

render_input post_input(const char *target, const char *body) {
    return (render_input){
        .target = target, .post = true, .body = body, .body_length = strlen(body)};
}

const cJSON *parse_json(buffer body) {
    return keep(cJSON_ParseWithLengthOpts(body.data, body.length + 1, NULL, true));
}

const cJSON *fetch_json(const char *target) {
    return parse_json(fetch(target));
}

const cJSON *member(const cJSON *object, const char *name) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, name);
    cr_assert_not_null(item, "no member %s", name);
    return item;
}

static void gather(const cJSON *item, buffer *out) {
    if (cJSON_IsNumber(item))
        buffer_append(out, &item->valuedouble, sizeof(double));
    for (const cJSON *child = item->child; child; child = child->next)
        gather(child, out);
}

number_list numbers_in(const cJSON *item) {
    buffer found = {0};
    buffer_reserve(&found, 0);
    gather(item, &found);
    return (number_list){keep(found.data), found.length / sizeof(double)};
}

number_list fetch_numbers(const char *target, const char *name) {
    return numbers_in(member(fetch_json(target), name));
}

decoded_png fetch_image(const char *target) {
    const buffer body = fetch(target);
    const decoded_png image = png_decode(body.data, body.length);
    keep(image.pixels);
    return image;
}

void expect_input_refused(render_input input, int status, const char *words) {
    buffer body;
    nt_error error = {0};
    const int got = render_http_status(render_whole(&input, &body, &error));
    cr_expect(got == status && strstr(error.message, words), "%.200s gave %d, '%s'", input.target,
              got, error.message);
    buffer_free(&body);
}

void expect_refused(const char *target, int status, const char *words) {
    expect_input_refused((render_input){.target = target}, status, words);
}

const char *graph_query(const char *json) {
    buffer query = {0};
    buffer_puts(&query, "graph=");
    base64_append(&query, json);
    return keep(query.data);
}
