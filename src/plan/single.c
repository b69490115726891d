/* The short way to one point. */
#include "plan/single.h"

#include "noise/single.h"

static bool reads_inputs(const sample_plan *plan, const op *o) {
    for (int a = 0; a < plan->input_count; a++)
        if (o->in[a] != plan->inputs[a] &&
            o->in[a] != program_op(&plan->program, plan->inputs[a])->spread)
            return false;
    return o->noise->basis.axes == plan->input_count;
}

void plan_find_single(sample_plan *plan) {
    const ref output = plan->outputs[0];
    const op *o = program_op(&plan->program, output);
    if (plan->how.on_grid || plan->sphere || plan->loop || plan->channels != 1 ||
        o->kind != OP_NOISE || output % REF_PARTS != 0 || !reads_inputs(plan, o))
        return;
    plan->single = o->noise;
    plan->single_reach = source_single_reach(o->noise);
}

bool plan_run_single(const sample_plan *plan, const position *point, float *out) {
    const sampling *how = &plan->how;
    position at[NOISE_MAX_AXES] = {0, 0, how->t, how->w};
    for (int a = 0; a < how->axes; a++) {
        if (a < how->given_axes)
            at[a] = point[a];
        const int64_t whole = (int64_t)(at[a] >> 64);
        if (whole >= plan->single_reach || whole < -plan->single_reach)
            return false;
    }
    const float limit = plan_output_limit(plan);
    const float value = source_single(plan->single, at);
    *out = (value < -limit ? -limit : value > limit ? limit : value) + 0.0F;
    return true;
}
