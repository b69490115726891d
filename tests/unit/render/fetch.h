/* Rendering targets inside the test's own process. A fault fails the current test. What these
 * return lasts until the process ends, so that tests need not free it. */
#ifndef UNIT_RENDER_FETCH_H
#define UNIT_RENDER_FETCH_H

#include <criterion/criterion.h>

#include "base/json.h"
#include "base/text.h"
#include "render/job.h"
#include "support/png.h"

const char *spell(const char *format, ...) __attribute__((format(printf, 1, 2)));

const render_request *parse_input(render_input input);
const render_identity *identity_of(const char *target);
bool same_key(const render_identity *a, const render_identity *b);

buffer fetch_input(render_input input);
buffer fetch(const char *target);
bool same_bytes(buffer a, buffer b);

render_input post_input(const char *target, const char *body);

const cJSON *parse_json(buffer body);
const cJSON *fetch_json(const char *target);
const cJSON *member(const cJSON *object, const char *name);

typedef struct {
    double *at;
    size_t count;
} number_list;

/* Every number under item, in order. */
number_list numbers_in(const cJSON *item);
number_list fetch_numbers(const char *target, const char *name);

decoded_png fetch_image(const char *target);

/* Expects this HTTP status, and a message that holds words. */
void expect_input_refused(render_input input, int status, const char *words);
void expect_refused(const char *target, int status, const char *words);

/* "graph=" and a world in base64url. */
const char *graph_query(const char *json);

/* A small world with the knob "lift" and the layer "wet". */
extern const char small_world[];

#endif
