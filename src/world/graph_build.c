/* Compiling a world: each node is built once for each domain that it is read in. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "field/plan.h"
#include "world/graph.h"
#include "world/node_kinds.h"
#include "world/world_file.h"

enum { MAX_VISITS = 8192 };
/* Quantiles are worked out while compiling, before the work of a request can be weighed. */
#define QUANTILE_BUDGET_NS 5e6
#define QUANTILE_SET_UP_NS 1e5

/* Shared by a build and those that its quantile nodes start. */
struct quantiles {
    int visits;
    double spent_ns;
    float found[WORLD_MAX_NODES];
    bool known[WORLD_MAX_NODES];
};

struct graph_builder {
    const field_spec *spec;
    const reading *how;
    struct quantiles *shared;
};

static ref build_node(const node_call *outer, int index) {
    program *p = outer->p;
    if (program_failed(p) || outer->built[index] != REF_NONE)
        return program_failed(p) ? REF_ZERO : outer->built[index];
    node_call call = *outer;
    call.node = &outer->builder->spec->world->graph->nodes[index];
    if (++outer->builder->shared->visits > MAX_VISITS)
        program_fail(p, NT_OVER_LIMIT,
                     "the graph is too costly: with its fractals and domain nodes written out, it "
                     "has more than %d nodes",
                     MAX_VISITS);
    const ref result = node_kind_builder(call.node->kind)(&call);
    if (program_failed(p) && strncmp(p->error.message, "line ", 5) != 0)
        error_prefix(&p->error, "line %d: nodes.%s: ", call.node->line, call.node->name);
    return outer->built[index] = result;
}

static ref build_in_domain(const node_call *outer, int index, const domain *in) {
    const int count = outer->builder->spec->world->graph->node_count;
    /* Scales multiply from node to node, and must stay finite; no frequency can use more. */
    for (int a = 0; outer->in && a < in->axes; a++)
        if (in->scale[a] > 0x1p72 || (in->scale[a] < 0x1p-72 && outer->in->scale[a] > 0))
            return program_fail(
                outer->p, NT_OVER_LIMIT,
                "the scales down to here multiply to more than 2^72 or less than 2^-72");
    node_call call = *outer;
    call.in = in;
    call.built = malloc((size_t)count * sizeof *call.built);
    if (!call.built)
        return program_fail(call.p, NT_NO_MEMORY, "out of memory");
    for (int i = 0; i < count; i++)
        call.built[i] = REF_NONE;
    const ref result = build_node(&call, index);
    free(call.built);
    return result;
}

ref graph_build(program *p, const field_spec *spec, const reading *how, const domain *in) {
    struct quantiles own = {0};
    struct graph_builder builder = {spec, how, how->quantiles ? how->quantiles : &own};
    const node_call call = {.p = p, .builder = &builder};
    return build_in_domain(&call,
                           how->quantiles ? how->node : spec->world->layers[spec->layer].node, in);
}

const node_input *node_input_named(const node_call *call, const char *name) {
    for (int i = 0; i < call->node->input_count; i++)
        if (strcmp(call->node->inputs[i].row.name, name) == 0)
            return &call->node->inputs[i];
    return NULL;
}

static double plain_number(const node_call *call, const node_input *input) {
    return input->knob >= 0 ? call->builder->spec->knobs[input->knob] : input->number;
}

ref node_value_in(const node_call *call, const char *name, const domain *other) {
    const node_input *input = node_input_named(call, name);
    const param *row = &input->row;
    if (input->node < 0)
        return number(call->p, fmax(row->min, fmin(plain_number(call, input), row->max)));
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
    const node_input *input = node_input_named(call, name);
    double value = plain_number(call, input);
    if (input->node >= 0 && !is_number(call->p, build_node(call, input->node), &value))
        program_fail(call->p, NT_BAD_VALUE,
                     "line %d: nodes.%s.%s: it must be the same everywhere (a number, a knob, or "
                     "arithmetic on those), and the node that it names varies with position",
                     call->node->line, call->node->name, name);
    value = fmax(input->row.min, fmin(value, input->row.max));
    return input->row.type == PARAM_INTEGER ? floor(value + 0.5) : value;
}

/* Hoare's selection: the value that sorting would put at rank. */
static float value_of_rank(float *values, int count, int rank) {
    for (int low = 0, high = count - 1; low < high;) {
        const float pivot = values[rank];
        int i = low;
        int j = high;
        while (i <= j) {
            while (values[i] < pivot)
                i++;
            while (pivot < values[j])
                j--;
            if (i <= j) {
                const float kept = values[i];
                values[i++] = values[j];
                values[j--] = kept;
            }
        }
        low = j < rank ? i : low;
        high = rank < i ? j : high;
    }
    return values[rank];
}

static float measure(const node_call *call, const field_plan *plan, double share, int size) {
    struct quantiles *shared = call->builder->shared;
    const int count = size * size;
    shared->spent_ns += QUANTILE_SET_UP_NS + field_plan_cost_ns(plan) * count;
    if (shared->spent_ns > QUANTILE_BUDGET_NS)
        program_fail(call->p, NT_OVER_LIMIT,
                     "the graph is too costly: its quantiles take more than %g ms; lower their "
                     "size, or give them simpler sources",
                     QUANTILE_BUDGET_NS / 1e6);
    if (program_failed(call->p) || call->builder->how->trial)
        return 1;
    float *values = malloc((size_t)count * sizeof *values);
    float result = 0;
    if (values && field_plan_rows(plan, 0, 0, size, values) == NT_OK)
        result = value_of_rank(values, count, (int)floor(share * (count - 1) + 0.5));
    else
        program_fail(call->p, NT_NO_MEMORY, "out of memory");
    free(values);
    return result;
}

double node_quantile(const node_call *call, const char *name, double share, int size) {
    const struct graph_builder *builder = call->builder;
    const node_input *input = node_input_named(call, name);
    const ptrdiff_t self = call->node - builder->spec->world->graph->nodes;
    if (input->node < 0 || program_failed(call->p))
        return plain_number(call, input);
    if (!builder->shared->known[self]) {
        const field_grid grid = {.size = size, .depth = 1};
        const reading how = {.on_grid = true,
                             .axes = builder->how->axes,
                             .spacing = field_grid_spacing(&grid),
                             .node = input->node,
                             .quantiles = builder->shared,
                             .trial = builder->how->trial};
        field_plan *plan = NULL;
        if (plan_create(builder->spec, &how, &grid, &plan, &call->p->error) == NT_OK)
            builder->shared->found[self] = measure(call, plan, share, size);
        builder->shared->known[self] = true;
        field_plan_free(plan);
    }
    return builder->shared->found[self];
}
