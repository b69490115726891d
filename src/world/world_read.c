/* Reading a world file: its header, knobs and layers. graph_read.c reads the nodes. */
#include "world/world.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "world/graph_build.h"
#include "world/world_file.h"

/* One key of an object, and where its value goes: at most one of text, number and flag. */
typedef struct {
    const char *key;
    const char **text;
    double *number;
    bool *flag;
} member;

static bool read_flag(const cJSON *item, bool *out) {
    const char *text = cJSON_IsString(item) ? item->valuestring : "";
    *out = cJSON_IsTrue(item) || text_same(text, "true");
    return *out || cJSON_IsFalse(item) || text_same(text, "false");
}

static nt_status read_member(const cJSON *item, const member *members, int count, nt_error *error) {
    for (const member *m = members; m < members + count; m++) {
        if (!text_same(m->key, item->string))
            continue;
        if (cJSON_IsNull(item))
            return NT_OK;
        if (m->text && !(*m->text = cJSON_GetStringValue(item)))
            return error_set(error, NT_BAD_VALUE, "it must be text in quotes");
        if (m->number && !world_number(item, m->number))
            return error_set(error, NT_BAD_VALUE, "it must be a number within ±1e15");
        if (m->flag && !read_flag(item, m->flag))
            return error_set(error, NT_BAD_VALUE, "it must be true or false");
        return NT_OK;
    }
    text_suggestion suggestion = {.typed = item->string};
    for (int i = 0; i < count; i++)
        text_suggest(&suggestion, members[i].key);
    return error_set(error, NT_BAD_VALUE, "there is no such key%s", text_guess(&suggestion, ""));
}

/* group is "knobs" or "layers", or NULL at the top. */
static nt_status read_members(const world *in, const char *group, const cJSON *object,
                              const member *members, int count, nt_error *error) {
    for (const cJSON *item = object->child; item; item = item->next)
        if (read_member(item, members, count, error) != NT_OK)
            return group ? world_fault(in, item, error, "%s.%s.%.40s", group, object->string,
                                       item->string)
                         : world_fault(in, item, error, "%.40s", item->string);
    return NT_OK;
}

/* Checks the size of "knobs" or "layers", which may be absent, and the names in it. */
static nt_status check_group(const world *in, const cJSON *group, int most, nt_error *error) {
    if (!group)
        return NT_OK;
    if (!cJSON_IsObject(group) || cJSON_GetArraySize(group) > most) {
        error_set(error, NT_BAD_VALUE, "it must be an object with at most %d names", most);
        return world_fault(in, group, error, "%s", group->string);
    }
    for (const cJSON *item = group->child; item; item = item->next)
        if (world_check_name(item->string, error) != NT_OK)
            return world_fault(in, item, error, "%s", group->string);
    return NT_OK;
}

/* The names that version 1 refuses for knobs. It never grows: a parameter that is added later gives
 * way to a knob of the same name. */
static bool is_reserved(const char *name) {
    static const char *const names[] = {"t",     "w",     "dims",   "wrap",  "loop", "field",
                                        "layer", "align", "border", "depth", "zoom"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (text_same(names[i], name))
            return true;
    return false;
}

/* A knob is its default alone, or an object. */
static nt_status read_knob(world *into, const cJSON *item, nt_error *error) {
    param *knob = &into->knobs[into->knob_count++];
    *knob =
        (param){item->string,    PARAM_NUMBER, .min = -WORLD_MAX_NUMBER, .max = WORLD_MAX_NUMBER,
                .fallback = NAN, .help = ""};
    const member members[] = {{"default", .number = &knob->fallback},
                              {"min", .number = &knob->min},
                              {"max", .number = &knob->max},
                              {"help", .text = &knob->help}};
    if (cJSON_IsObject(item) &&
        read_members(into, "knobs", item, members, COUNT_OF(members), error) != NT_OK)
        return NT_BAD_VALUE;
    if (!cJSON_IsObject(item) && !world_number(item, &knob->fallback))
        knob->fallback = NAN;
    if (is_reserved(knob->name))
        error_set(error, NT_BAD_VALUE, "a parameter of every world has this name; choose another");
    else if (!(knob->min <= knob->fallback && knob->fallback <= knob->max))
        error_set(error, NT_BAD_VALUE,
                  "a knob needs a number as its \"default\", from its \"min\" to its \"max\"");
    else
        return NT_OK;
    return world_fault(into, item, error, "knobs.%s", knob->name);
}

/* A layer is the name of its node alone, or an object. */
static nt_status read_layer(world *into, const cJSON *item, nt_error *error) {
    const bool height = text_same(item->string, "height");
    if (!height && into->layer_count == WORLD_MAX_LAYERS) {
        error_set(error, NT_BAD_VALUE, "there may be %d layers, with height", WORLD_MAX_LAYERS);
        return world_fault(into, item, error, "layers");
    }
    world_layer *layer = &into->layers[height ? 0 : into->layer_count++];
    if (!height)
        *layer = (world_layer){.name = item->string, .help = ""};
    const char *node = cJSON_IsString(item) ? item->valuestring : item->string;
    const member members[] = {{"node", .text = &node},
                              {"help", .text = &layer->help},
                              {"style", .text = &layer->style},
                              {"ramp", .text = &layer->ramp}};
    if (cJSON_IsObject(item) &&
        read_members(into, "layers", item, members, COUNT_OF(members), error) != NT_OK)
        return NT_BAD_VALUE;
    if (!cJSON_IsObject(item) && !cJSON_IsString(item))
        error_set(error, NT_BAD_VALUE,
                  "a layer is the name of a node, or an object with a \"node\"");
    else if (graph_find(into, node, &layer->node, error) == NT_OK)
        return NT_OK;
    return world_fault(into, item, error, "layers.%s", item->string);
}

static nt_status read_header(world *into, const cJSON *root, nt_error *error) {
    if (!cJSON_IsObject(root))
        return error_set(error, NT_BAD_VALUE,
                         "line 1: a world is a JSON object with \"version\" and \"nodes\"");
    double version = 0;
    const cJSON *stated = json_member(root, "version");
    if (!stated || !json_number(stated, &version) || version != WORLD_FORMAT_VERSION) {
        error_set(error, NT_BAD_VALUE, "it must be %d, the format that this noisetile reads",
                  WORLD_FORMAT_VERSION);
        return world_fault(into, stated, error, "version");
    }
    world_layer *height = into->layers;
    const member members[] = {
        {.key = "version"},
        {.key = "$schema"},
        {.key = "knobs"},
        {.key = "layers"},
        {.key = "nodes"},
        {"description", .text = &into->description},
        {"height_scale", .number = &into->height_scale},
        {"unit", .number = &into->unit_m},
        {"earthlike", .flag = &into->earthlike},
        {"style", .text = &height->style},
        {"ramp", .text = &height->ramp},
    };
    if (read_members(into, NULL, root, members, COUNT_OF(members), error) != NT_OK)
        return NT_BAD_VALUE;
    const cJSON *unit = json_member(root, "unit");
    into->states_unit = unit && !cJSON_IsNull(unit);
    if (!(into->unit_m >= 1 && into->unit_m <= 1e9)) {
        error_set(error, NT_BAD_VALUE, "it must be from 1 to 1e9 metres");
        return world_fault(into, unit, error, "unit");
    }
    if (into->height_scale >= 1e-6 && into->height_scale <= 1e9)
        return NT_OK;
    error_set(error, NT_BAD_VALUE, "it must be from 1e-6 to 1e9 metres");
    return world_fault(into, json_member(root, "height_scale"), error, "height_scale");
}

/* Takes stray spaces off both ends of every text. The parser has bounded the depth. */
static void trim_texts(const cJSON *item) {
    for (const cJSON *child = item->child; child; child = child->next)
        trim_texts(child);
    if (!cJSON_IsString(item))
        return;
    const char *start = item->valuestring + strspn(item->valuestring, " \t");
    size_t length = strlen(start);
    while (length > 0 && (start[length - 1] == ' ' || start[length - 1] == '\t'))
        length--;
    memmove(item->valuestring, start, length);
    item->valuestring[length] = '\0';
}

/* A key whose value is null is as good as absent. */
static const cJSON *group_of(const cJSON *root, const char *key) {
    const cJSON *group = json_member(root, key);
    return cJSON_IsNull(group) ? NULL : group;
}

static nt_status read_world(world *into, nt_error *error) {
    const cJSON *root = json_root(into->graph->document);
    trim_texts(root);
    nt_status status = read_header(into, root, error);
    if (status != NT_OK)
        return status;
    const cJSON *knobs = group_of(root, "knobs");
    status = check_group(into, knobs, WORLD_MAX_KNOBS, error);
    for (const cJSON *item = knobs ? knobs->child : NULL; item && status == NT_OK;
         item = item->next)
        status = read_knob(into, item, error);
    if (status == NT_OK)
        status = graph_read(into, json_member(root, "nodes"), error);
    const cJSON *layers = group_of(root, "layers");
    if (status == NT_OK)
        status = check_group(into, layers, WORLD_MAX_LAYERS, error);
    for (const cJSON *item = layers ? layers->child : NULL; item && status == NT_OK;
         item = item->next)
        status = read_layer(into, item, error);
    if (status == NT_OK && into->layers[0].node < 0 &&
        graph_find(into, "height", &into->layers[0].node, NULL) != NT_OK) {
        error_set(error, NT_BAD_VALUE,
                  "name a node \"height\", or say which node is the height: \"layers\": "
                  "{\"height\": \"%s\"}",
                  into->graph->nodes[0].name);
        return world_fault(into, layers, error, "layers.height");
    }
    return status;
}

static nt_status try_layer(const world *in, int layer, nt_error *error) {
    world_instance instance = {.world = in, .how = {.axes = 2, .given_axes = 2}, .trial = true};
    for (int k = 0; k < in->knob_count; k++)
        instance.knobs[k] = in->knobs[k].fallback;
    sample_plan plan;
    plan_init(&plan, &instance.how);
    const domain base = domain_of_plan(&plan, instance.seed);
    plan.outputs[plan.channels++] = graph_build_layer(&plan.program, &instance, layer, &base);
    const nt_status status = plan_finish(&plan, error);
    plan_free(&plan);
    return status;
}

/* Compiles each layer, which finds inputs that may not vary and graphs that cost too much. */
static nt_status try_layers(const world *in, nt_error *error) {
    nt_status status = NT_OK;
    for (int layer = 0; layer < in->layer_count && status == NT_OK; layer++)
        status = try_layer(in, layer, error);
    return status;
}

typedef struct {
    world head;
    struct world_graph graph;
    char name[];
} world_allocation;

nt_status world_parse(const char *name, const char *bytes, size_t length, const world **out,
                      nt_error *error) {
    nt_error unwanted;
    error = error ? error : &unwanted;
    *out = NULL;
    if (length > WORLD_MAX_BYTES)
        return error_set(error, NT_OVER_LIMIT, "a world may have %d bytes, and this has %zu",
                         WORLD_MAX_BYTES, length);
    const size_t name_size = strlen(name) + 1;
    world_allocation *all = calloc(1, sizeof *all + name_size);
    if (!all)
        return error_no_memory(error);
    memcpy(all->name, name, name_size);
    atomic_init(&all->graph.references, 1);
    world *made = &all->head;
    *made = (world){.name = all->name,
                    .description = "",
                    .height_scale = DEFAULT_HEIGHT_SCALE,
                    .unit_m = EQUATOR_METRES,
                    .layer_count = 1,
                    .layers = {{.name = "height", .help = "", .node = -1}},
                    .graph = &all->graph};
    nt_status status = json_parse(bytes, length, &all->graph.document, error);
    if (status == NT_OK)
        status = read_world(made, error);
    if (status == NT_OK)
        status = try_layers(made, error);
    store_forget(made); /* the pyramids of the trials */
    if (status == NT_OK && !(made->text = world_text(json_root(all->graph.document))))
        status = error_no_memory(error);
    if (status == NT_OK)
        *out = made;
    else
        world_release(made);
    return status;
}
