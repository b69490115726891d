/* Reading the nodes of a world file, and checking that they form a graph without cycles. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "world/node_kinds.h"
#include "world/world_file.h"

static int find_node(const struct world_graph *graph, const char *name) {
    for (int i = 0; i < graph->node_count; i++)
        if (text_same(graph->nodes[i].name, name))
            return i;
    return -1;
}

nt_status graph_find(const world *in, const char *name, int *node, nt_error *error) {
    *node = find_node(in->graph, name);
    if (*node >= 0)
        return NT_OK;
    text_suggestion suggestion = {.typed = name};
    for (int i = 0; i < in->graph->node_count; i++)
        text_suggest(&suggestion, in->graph->nodes[i].name);
    return error_set(error, NT_BAD_VALUE, "there is no node '%.40s'%s", name,
                     text_guess(&suggestion, ""));
}

static nt_status read_curve(world_node *node, const cJSON *list, nt_error *error) {
    const int count = cJSON_IsArray(list) ? cJSON_GetArraySize(list) : 0;
    if (count < 2 || count > NODE_MAX_CURVE_POINTS)
        return error_set(error, NT_BAD_VALUE, "it must be a list of 2 to %d [x, y] pairs",
                         NODE_MAX_CURVE_POINTS);
    node->curve = calloc((size_t)count, sizeof *node->curve);
    if (!node->curve)
        return error_no_memory(error);
    for (const cJSON *pair = list->child; pair; pair = pair->next, node->curve_count++) {
        double *point = node->curve[node->curve_count];
        if (!cJSON_IsArray(pair) || cJSON_GetArraySize(pair) != 2 ||
            !world_number(pair->child, &point[0]) || !world_number(pair->child->next, &point[1]))
            return error_set(error, NT_BAD_VALUE,
                             "point %d must be a pair of numbers within ±1e15, [x, y]",
                             node->curve_count + 1);
        if (node->curve_count > 0 && point[0] - node->curve[node->curve_count - 1][0] < 1e-9)
            return error_set(error, NT_BAD_VALUE,
                             "the x of point %d must be greater than the one before",
                             node->curve_count + 1);
    }
    return NT_OK;
}

static bool is_keyword(const param *row, const char *text) {
    for (int i = 0; row->keywords && row->keywords[i]; i++)
        if (text_same(row->keywords[i], text))
            return true;
    return false;
}

static nt_status read_input(const world *in, node_input *input, const cJSON *item,
                            nt_error *error) {
    char digits[NUMBER_TEXT_SIZE];
    const char *text = cJSON_IsNumber(item) ? number_format(item->valuedouble, digits)
                                            : cJSON_GetStringValue(item);
    if (!text)
        return error_set(error, NT_BAD_VALUE, "it must be %s",
                         input->row.type == PARAM_KEYWORD
                             ? "a keyword in quotes"
                             : "a number, or the name of a node or knob");
    if (input->row.type != PARAM_KEYWORD && world_is_name(text) && !is_keyword(&input->row, text)) {
        input->knob = param_find(in->knobs, in->knob_count, text);
        return input->knob >= 0 ? NT_OK : graph_find(in, text, &input->node, error);
    }
    param_value value = {0};
    const nt_status status = param_parse(&input->row, text, &value, error);
    if (status != NT_OK && error) /* the caller's path names the input already */
        memmove(error->message, error->message + strlen(input->row.name) + 2,
                sizeof error->message - strlen(input->row.name) - 2);
    input->keyword = value.keyword;
    input->number = value.number;
    return status;
}

static nt_status read_kind(const cJSON *object, int *kind, nt_error *error) {
    const char *type = cJSON_GetStringValue(json_member(object, "type"));
    if (!type)
        return error_set(error, NT_BAD_VALUE,
                         "a node is an object with a \"type\", such as {\"type\": \"perlin\"}");
    text_suggestion suggestion = {.typed = type};
    for (*kind = 0; *kind < node_kind_count(); ++*kind)
        if (text_same(node_kind_name(*kind), type))
            return NT_OK;
    for (int other = 0; other < node_kind_count(); other++)
        text_suggest(&suggestion, node_kind_name(other));
    return error_set(error, NT_BAD_VALUE, "there is no type of node '%.40s'%s", type,
                     text_guess(&suggestion, ""));
}

static nt_status read_member(const world *in, world_node *node, const cJSON *item,
                             nt_error *error) {
    if (text_same(item->string, "type") || text_same(item->string, "description"))
        return NT_OK;
    text_suggestion suggestion = {.typed = item->string};
    for (int i = 0; i < node->input_count; i++) {
        node_input *input = &node->inputs[i];
        if (text_same(input->row.name, item->string)) {
            if (cJSON_IsNull(item))
                return NT_OK;
            input->given = true;
            input->keyword = -1;
            return input->row.scope & NODE_INPUT_CURVE ? read_curve(node, item, error)
                                                       : read_input(in, input, item, error);
        }
    }
    for (int i = 0; i < node->input_count; i++)
        text_suggest(&suggestion, node->inputs[i].row.name);
    text_suggest(&suggestion, "description");
    return error_set(error, NT_BAD_VALUE, "%s has no such input%s", node_kind_name(node->kind),
                     text_guess(&suggestion, ""));
}

static nt_status read_node(const world *in, world_node *node, const cJSON *object,
                           nt_error *error) {
    if (read_kind(object, &node->kind, error) != NT_OK)
        return world_fault(in, object, error, "nodes.%s", node->name);
    node->build = node_kind_builder(node->kind);
    param rows[NODE_MAX_INPUTS];
    const int count = node_kind_inputs(node->kind, rows);
    node->inputs = calloc((size_t)count + 1, sizeof *node->inputs);
    if (!node->inputs)
        return error_no_memory(error);
    node->input_count = count;
    for (int i = 0; i < count; i++) {
        const param_value fallback = param_default(&rows[i]);
        node->inputs[i] = (node_input){rows[i], -1, -1, fallback.keyword, fallback.number, false};
    }
    for (const cJSON *item = object->child; item; item = item->next)
        if (read_member(in, node, item, error) != NT_OK)
            return world_fault(in, item, error, "nodes.%s.%.40s", node->name, item->string);
    for (int i = 0; i < count; i++) {
        if (rows[i].scope & NODE_INPUT_REQUIRED && !node->inputs[i].given) {
            error_set(error, NT_BAD_VALUE, "%s needs this input", node_kind_name(node->kind));
            return world_fault(in, object, error, "nodes.%s.%s", node->name, rows[i].name);
        }
    }
    return NT_OK;
}

/* A depth-first walk from a node down through its inputs. A node that is already on the path closes
 * a cycle. Each node is gone through once, and after that its height says how deep it reaches. */
typedef struct {
    const struct world_graph *graph;
    int heights[WORLD_MAX_NODES]; /* the longest chain from each node, once known */
    int path[WORLD_MAX_DEPTH + 1];
} walk;

static nt_status refuse_path(const walk *w, int from, int to, const char *input, nt_error *error) {
    buffer path = {0};
    for (int i = from; i <= to; i++)
        buffer_printf(&path, "%s%s", i > from ? " -> " : "", w->graph->nodes[w->path[i]].name);
    const world_node *last = &w->graph->nodes[w->path[to - 1]];
    const char *names = path.failed ? "" : path.data;
    if (w->path[from] == w->path[to])
        error_set(error, NT_BAD_VALUE, "the nodes form a cycle: %s", names);
    else
        error_set(error, NT_BAD_VALUE, "the graph is more than %d nodes deep: %s", WORLD_MAX_DEPTH,
                  names);
    error_prefix(error, "line %d: nodes.%s.%s: ", last->line, last->name, input);
    buffer_free(&path);
    return NT_BAD_VALUE;
}

static nt_status descend(walk *w, int depth, nt_error *error) {
    const int index = w->path[depth];
    const world_node *node = &w->graph->nodes[index];
    int height = 1;
    for (int i = 0; i < node->input_count; i++) {
        const int next = w->path[depth + 1] = node->inputs[i].node;
        if (next < 0)
            continue;
        for (int above = 0; above <= depth; above++)
            if (w->path[above] == next)
                return refuse_path(w, above, depth + 1, node->inputs[i].row.name, error);
        if (depth + 1 + (w->heights[next] ? w->heights[next] : 1) > WORLD_MAX_DEPTH)
            return refuse_path(w, 0, depth + 1, node->inputs[i].row.name, error);
        if (!w->heights[next] && descend(w, depth + 1, error) != NT_OK)
            return NT_BAD_VALUE;
        if (height <= w->heights[next])
            height = w->heights[next] + 1;
    }
    w->heights[index] = height;
    return NT_OK;
}

static nt_status read_names(const world *into, const cJSON *nodes, nt_error *error) {
    struct world_graph *graph = into->graph;
    for (const cJSON *item = nodes->child; item; item = item->next) {
        if (world_check_name(item->string, error) != NT_OK)
            return world_fault(into, item, error, "nodes");
        if (param_find(into->knobs, into->knob_count, item->string) >= 0) {
            error_set(error, NT_BAD_VALUE, "a knob has the same name; rename one of them");
            return world_fault(into, item, error, "nodes.%s", item->string);
        }
        graph->nodes[graph->node_count++] =
            (world_node){.name = item->string, .line = json_line(graph->document, item)};
    }
    return NT_OK;
}

nt_status graph_read(world *into, const cJSON *nodes, nt_error *error) {
    struct world_graph *graph = into->graph;
    const int count = cJSON_IsObject(nodes) ? cJSON_GetArraySize(nodes) : 0;
    if (count < 1 || count > WORLD_MAX_NODES) {
        error_set(error, count ? NT_OVER_LIMIT : NT_BAD_VALUE,
                  "it must be an object of 1 to %d named nodes", WORLD_MAX_NODES);
        return world_fault(into, nodes, error, "nodes");
    }
    graph->nodes = calloc((size_t)count, sizeof *graph->nodes);
    if (!graph->nodes)
        return error_no_memory(error);
    nt_status status = read_names(into, nodes, error);
    world_node *node = graph->nodes;
    for (const cJSON *item = nodes->child; item && status == NT_OK; item = item->next)
        status = read_node(into, node++, item, error);
    walk w = {.graph = graph};
    for (int i = 0; i < count && status == NT_OK; i++) {
        w.path[0] = i;
        status = w.heights[i] ? NT_OK : descend(&w, 0, error);
    }
    return status;
}
