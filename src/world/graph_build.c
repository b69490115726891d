/* Compiling the nodes of a world into operations.
 *
 * A node's builder asks for the values of its inputs, which builds the nodes that they name, so the
 * graph is written out depth first and only what a layer needs is built. Each domain remembers the
 * nodes that were built in it, so a node that is used twice is built once. A node that reads its
 * source somewhere else, as warp does, opens a new domain, where the source is a different function
 * and is built again. Nested fractals multiply that work, so the visits are counted. */
#include "world/graph_build.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "base/error.h"
#include "world/world_file.h"

enum { MAX_VISITS = 8192 };

_Static_assert(WORLD_MAX_NODES <= INT16_MAX, "an operation holds the index of its node");

static ref build_node(const node_call *outer, int index) {
    program *p = outer->p;
    if (program_failed(p) || outer->built[index] != REF_NONE)
        return program_failed(p) ? REF_ZERO : outer->built[index];
    node_call call = *outer;
    call.outer = outer->node ? outer : outer->effort->reader;
    call.node = &outer->instance->world->graph->nodes[index];
    if (++outer->effort->visits > MAX_VISITS)
        program_fail(p, NT_OVER_LIMIT,
                     "the graph is too costly: with its fractals and domain nodes written out, it "
                     "has more than %d nodes",
                     MAX_VISITS);
    const int outer_origin = p->origin;
    p->origin = index;
    const ref result = call.node->build(&call);
    p->origin = outer_origin;
    ASSERT(!program_op(p, result)->coordinate);
    if (program_failed(p) && strncmp(p->error.message, "line ", 5) != 0)
        error_prefix(&p->error, "line %d: nodes.%s: ", call.node->line, call.node->name);
    return outer->built[index] = result;
}

/* A list of what is built in a new domain, from malloc; or NULL. */
static ref *nothing_built(program *p, const world *source) {
    const int count = source->graph->node_count;
    ref *built = malloc((size_t)count * sizeof *built);
    if (!built)
        program_fail(p, NT_NO_MEMORY, "out of memory");
    for (int i = 0; built && i < count; i++)
        built[i] = REF_NONE;
    return built;
}

/* Builds count nodes in one new domain. */
static void build_nodes(node_call call, const domain *in, const int *nodes, int count, ref *out) {
    call.in = in;
    call.built = nothing_built(call.p, call.instance->world);
    for (int n = 0; n < count; n++) {
        ASSERT(nodes[n] >= 0 && nodes[n] < call.instance->world->graph->node_count);
        out[n] = call.built ? build_node(&call, nodes[n]) : REF_ZERO;
    }
    free(call.built);
}

static ref build_in_domain(const node_call *outer, int index, const domain *in) {
    /* Scales multiply from node to node, and must stay finite; no frequency can use more. */
    for (int a = 0; a < in->axes; a++)
        if (in->scale[a] > 0x1p72 || (in->scale[a] < 0x1p-72 && outer->in->scale[a] > 0))
            return program_fail(
                outer->p, NT_OVER_LIMIT,
                "the scales down to here multiply to more than 2^72 or less than 2^-72");
    ref result = REF_ZERO;
    build_nodes(*outer, in, &index, 1, &result);
    return result;
}

void graph_build_layers(program *p, world_instance *instance, const int *layers, int count,
                        const domain *in, ref *out) {
    int nodes[WORLD_MAX_LAYERS] = {0};
    ASSERT(count <= WORLD_MAX_LAYERS);
    for (int n = 0; n < count; n++) {
        ASSERT(layers[n] >= 0 && layers[n] < instance->world->layer_count);
        nodes[n] = instance->world->layers[layers[n]].node;
    }
    graph_effort effort = {0};
    build_nodes((node_call){.p = p, .instance = instance, .effort = &effort}, in, nodes, count,
                out);
    for (int n = 0; n < count; n++)
        out[n] = clamp(p, out[n], -1, 1);
}

ref graph_build_layer(program *p, world_instance *instance, int layer, const domain *in) {
    ref value = REF_ZERO;
    graph_build_layers(p, instance, &layer, 1, in, &value);
    return value;
}

nt_status graph_plan(world_instance *instance, graph_effort *effort, const int *nodes, int count,
                     double spacing, sample_plan *out, nt_error *error) {
    ASSERT(count <= PLAN_MAX_CHANNELS);
    const sampling *field = &instance->how;
    plan_init(out, &(sampling){.wrap = field->wrap,
                               .ignores_y = field->ignores_y,
                               .loop = field->loop,
                               .axes = field->axes,
                               .on_grid = true,
                               .spacing = spacing});
    const domain base = domain_of_plan(out, instance->seed);
    out->channels = count > 0 ? count : 1;
    build_nodes((node_call){.p = &out->program, .instance = instance, .effort = effort}, &base,
                nodes, count, out->outputs);
    return plan_finish(out, error);
}

const node_input *node_input_named(const node_call *call, const char *name) {
    for (int i = 0; i < call->node->input_count; i++)
        if (strcmp(call->node->inputs[i].row.name, name) == 0)
            return &call->node->inputs[i];
    return NULL;
}

static const node_input *known_input(const node_call *call, const char *name) {
    const node_input *input = node_input_named(call, name);
    ASSERT(input);
    return input;
}

int node_keyword(const node_call *call, const char *name) {
    const node_input *input = known_input(call, name);
    ASSERT(input->keyword >= 0);
    return input->keyword;
}

double node_plain_number(const node_call *call, const node_input *input) {
    return input->knob >= 0 ? call->instance->knobs[input->knob] : input->number;
}

ref node_value_in(const node_call *call, const char *name, const domain *other) {
    const node_input *input = known_input(call, name);
    const param *row = &input->row;
    if (input->node < 0)
        return number(call->p, fmax(row->min, fmin(node_plain_number(call, input), row->max)));
    const ref value = other == call->in ? build_node(call, input->node)
                                        : build_in_domain(call, input->node, other);
    double constant = 0;
    if (is_number(call->p, value, &constant))
        return constant < row->min   ? number(call->p, row->min)
               : constant > row->max ? number(call->p, row->max)
                                     : value;
    return row->min > -WORLD_MAX_NUMBER ? clamp(call->p, value, row->min, row->max) : value;
}

ref node_value(const node_call *call, const char *name) {
    return node_value_in(call, name, call->in);
}

double node_number(const node_call *call, const char *name) {
    const node_input *input = known_input(call, name);
    double value = node_plain_number(call, input);
    if (input->node >= 0 && !is_number(call->p, build_node(call, input->node), &value))
        program_fail(call->p, NT_BAD_VALUE,
                     "line %d: nodes.%s.%s: it must be the same everywhere (a number, a knob, or "
                     "arithmetic on those), and the node that it names varies with position",
                     call->node->line, call->node->name, name);
    value = fmax(input->row.min, fmin(value, input->row.max));
    return input->row.type == PARAM_INTEGER ? floor(value + 0.5) : value;
}
