/* The quantile node, which is worked out while compiling.
 *
 * Its source is compiled into a plan of its own and run on a small grid over tile 0/0/0. The sample
 * of the wanted rank then enters the program as a constant. */
#include <math.h>
#include <stdlib.h>

#include "plan/run.h"
#include "world/node_kinds.h"

/* This work is done before that of a request can be weighed, so it has a limit of its own. */
#define BUDGET_NS 5e6
#define SET_UP_NS 1e5

/* The value that sorting would put at rank, by Hoare's selection: split the values around a pivot
 * as quicksort does, and go on with only the side that holds the rank. */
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

static float sample_quantile(const node_call *call, const sample_plan *plan, double share,
                             int size) {
    const int count = size * size;
    call->effort->quantile_ns += SET_UP_NS + plan->cost_ns * count;
    if (call->effort->quantile_ns > BUDGET_NS)
        program_fail(call->p, NT_OVER_LIMIT,
                     "the graph is too costly: its quantiles take more than %d ms; lower their "
                     "size, or give them simpler sources",
                     (int)(BUDGET_NS / 1e6));
    if (program_failed(call->p) || call->instance->trial)
        return 1;
    const sample_window tile = {.steps = size, .centred = true, .columns = size, .rows = size};
    float *values = malloc((size_t)count * sizeof *values);
    float result = 0;
    if (values && plan_run_window(plan, &tile, values) == NT_OK)
        result = value_of_rank(values, count, (int)floor(share * (count - 1) + 0.5));
    else
        program_fail(call->p, NT_NO_MEMORY, "out of memory");
    free(values);
    return result;
}

ref build_quantile(const node_call *call) {
    const double share = node_number(call, "share");
    const int size = (int)node_number(call, "size");
    const node_input *source = node_input_named(call, "source");
    if (source->node < 0 || program_failed(call->p))
        return number(call->p, node_plain_number(call, source));
    world_instance *instance = call->instance;
    const ptrdiff_t self = call->node - instance->world->graph->nodes;
    if (!instance->quantiles.known[self]) {
        sample_plan plan;
        const node_call *outer_reader = call->effort->reader;
        call->effort->reader = call;
        if (graph_plan(instance, call->effort, &source->node, 1, 1.0 / size, &plan,
                       &call->p->error) == NT_OK)
            instance->quantiles.values[self] = sample_quantile(call, &plan, share, size);
        call->effort->reader = outer_reader;
        instance->quantiles.known[self] = !program_failed(call->p);
        plan_free(&plan);
    }
    return number(call->p, instance->quantiles.values[self]);
}
