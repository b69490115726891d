/* The set of worlds that requests may name, and its memory of recent custom graphs. */
#include "request/worlds.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/base64.h"
#include "base/error.h"
#include "request/contents.h"
#include "request/hash.h"
#include "request/hiding.h"
#include "world/world_file.h"

enum { REMEMBERED_GRAPHS = 8 };

typedef struct {
    char *encoded;
    const world *parsed;
} remembered_graph;

struct render_worlds {
    atomic_int references;
    int count;
    const world **own; /* by name, so that replicas list them alike */
    uint64_t digest;
    bool hides; /* some of our names */

    pthread_mutex_t lock; /* guards what follows, and is never held while parsing */
    remembered_graph graphs[REMEMBERED_GRAPHS];
    int oldest;
};

render_worlds *render_worlds_create(void) {
    render_worlds *set = calloc(1, sizeof *set);
    if (set) {
        atomic_init(&set->references, 1);
        pthread_mutex_init(&set->lock, NULL);
    }
    return set;
}

render_worlds *render_worlds_retain(render_worlds *set) {
    if (set)
        atomic_fetch_add(&set->references, 1);
    return set;
}

static void forget_graph(remembered_graph graph) {
    free(graph.encoded);
    world_release(graph.parsed);
}

void render_worlds_release(render_worlds *set) {
    if (!set || atomic_fetch_sub(&set->references, 1) > 1)
        return;
    for (int i = 0; i < set->count; i++)
        world_release(set->own[i]);
    for (int i = 0; i < REMEMBERED_GRAPHS; i++)
        forget_graph(set->graphs[i]);
    pthread_mutex_destroy(&set->lock);
    free(set->own);
    free(set);
}

static nt_status check_style(const char *text, nt_error *error) {
    const param *row = &option_table[OPTION_STYLE].row;
    param_value style = param_default(row);
    if (param_parse(row, text, &style, error) != NT_OK)
        return NT_BAD_VALUE;
    if (style_table[style.keyword].uses & (STYLE_USES_VECTORS | STYLE_USES_LATTICE))
        return error_set(error, NT_BAD_VALUE,
                         "style: %s cannot draw a layer; use another, such as color or relief",
                         style_names[style.keyword]);
    return NT_OK;
}

nt_status render_world_check(const world *source, nt_error *error) {
    for (int i = 0; i < source->layer_count; i++) {
        const world_layer *layer = &source->layers[i];
        ramp colors;
        const char *bad = layer->style && check_style(layer->style, error) != NT_OK ? layer->style
                          : layer->ramp && ramp_parse(layer->ramp, &colors, error) != NT_OK
                              ? layer->ramp
                              : NULL;
        if (bad) {
            error_prefix(error, "line %d: layer %s: ", world_line_of(source, bad), layer->name);
            return NT_BAD_VALUE;
        }
    }
    for (int i = 0; i < source->knob_count; i++) {
        const char *name = source->knobs[i].name;
        if (hiding_refuses_knob(name))
            return error_set(
                error, NT_BAD_VALUE,
                "line %d: knobs.%s: URLs already use this name for a parameter; choose another",
                world_line_of(source, name), name);
    }
    return NT_OK;
}

static const world *find_own(const render_worlds *set, const char *name) {
    for (int i = 0; set && i < set->count; i++)
        if (text_same(set->own[i]->name, name))
            return set->own[i];
    return NULL;
}

static nt_status check_name(const render_worlds *set, const char *name, nt_error *error) {
    const size_t length =
        strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");
    if (length == 0 || name[length] || length > RENDER_MAX_WORLD_NAME_BYTES)
        return error_set(error, NT_BAD_VALUE,
                         "'%.80s' cannot name a world; use 1 to %d letters, digits, '-' and '_'",
                         name, RENDER_MAX_WORLD_NAME_BYTES);
    if (hiding_refuses_world(name) || find_own(set, name))
        return error_set(error, NT_BAD_VALUE,
                         "the name '%s' is taken by a noise type or another world; choose another",
                         name);
    return NT_OK;
}

nt_status render_worlds_add(render_worlds *set, const world *source, nt_error *error) {
    nt_status status = check_name(set, source->name, error);
    if (status == NT_OK)
        status = render_world_check(source, error);
    if (status != NT_OK)
        return status;
    const world **own = realloc(set->own, (size_t)(set->count + 1) * sizeof(const world *));
    if (!own)
        return error_no_memory(error);
    set->own = own;
    int at = set->count++;
    for (; at > 0 && strcmp(own[at - 1]->name, source->name) > 0; at--)
        own[at] = own[at - 1];
    own[at] = world_retain(source);
    set->hides |= hiding_by_world(source->name) != NULL;
    set->digest += hash_text(source->text, hash_text(source->name, 0));
    return NT_OK;
}

bool render_worlds_hide(const render_worlds *set, const char *name) {
    return set && set->hides && find_own(set, name);
}

int render_worlds_own_count(const render_worlds *set) {
    return set ? set->count : 0;
}

int render_worlds_count(const render_worlds *set) {
    int count = render_worlds_own_count(set);
    for (int i = 0; i < world_built_in_count(); i++)
        count += !render_worlds_hide(set, world_built_in_name(i));
    return count;
}

const char *render_worlds_name(const render_worlds *set, int index) {
    for (int i = 0; i < world_built_in_count(); i++)
        if (!render_worlds_hide(set, world_built_in_name(i)) && index-- == 0)
            return world_built_in_name(i);
    return set->own[index]->name;
}

const world *render_worlds_at(const render_worlds *set, int index) {
    return render_worlds_find(set, render_worlds_name(set, index));
}

const world *render_worlds_find(const render_worlds *set, const char *name) {
    const world *own = find_own(set, name);
    return own ? own : world_built_in(name);
}

uint64_t render_worlds_digest(const render_worlds *set) {
    return set ? set->digest : 0;
}

const world *render_worlds_recall(render_worlds *set, const char *encoded) {
    if (!set)
        return NULL;
    const world *found = NULL;
    pthread_mutex_lock(&set->lock);
    for (int i = 0; !found && i < REMEMBERED_GRAPHS; i++)
        if (set->graphs[i].encoded && strcmp(set->graphs[i].encoded, encoded) == 0)
            found = world_retain(set->graphs[i].parsed);
    pthread_mutex_unlock(&set->lock);
    return found;
}

static void remember(render_worlds *set, const char *encoded, const world *parsed) {
    char *copy = strdup(encoded);
    if (!copy)
        return;
    pthread_mutex_lock(&set->lock);
    const remembered_graph replaced = set->graphs[set->oldest];
    set->graphs[set->oldest] = (remembered_graph){copy, world_retain(parsed)};
    set->oldest = (set->oldest + 1) % REMEMBERED_GRAPHS;
    pthread_mutex_unlock(&set->lock);
    forget_graph(replaced);
}

nt_status render_worlds_custom(render_worlds *set, const char *encoded, const world **out,
                               nt_error *error) {
    *out = render_worlds_recall(set, encoded);
    if (*out)
        return NT_OK;
    buffer file = {0};
    const world *parsed = NULL;
    nt_status status = base64_decode(encoded, &file, error);
    if (status == NT_OK)
        status = world_parse(RENDER_CUSTOM_NAME, file.data, file.length, &parsed, error);
    buffer_free(&file);
    if (status == NT_OK && (status = render_world_check(parsed, error)) != NT_OK)
        world_release(parsed);
    if (status != NT_OK) {
        error_prefix(error, "graph: ");
        return status == NT_NOT_FOUND ? NT_BAD_VALUE : status;
    }
    if (set)
        remember(set, encoded, parsed);
    *out = parsed;
    return NT_OK;
}

bool render_world_is_custom(const world *source) {
    return strcmp(source->name, RENDER_CUSTOM_NAME) == 0;
}
