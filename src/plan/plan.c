/* Starting and finishing a plan, and estimating its cost. */
#include "plan/plan.h"

#include <limits.h>
#include <stdlib.h>

#include "base/aligned.h"
#include "base/assert.h"
#include "base/error.h"
#include "plan/allocate.h"
#include "plan/prune.h"
#include "plan/single.h"

/* On a sphere a row is a circle of latitude, so only the axis through the poles follows rows. */
static shape input_shape(const sample_plan *plan, int input) {
    const sampling *how = &plan->how;
    const bool spatial = input < 2 + plan->sphere;
    if (!how->on_grid)
        return spatial || input - plan->sphere < how->given_axes ? SHAPE_FULL : SHAPE_UNIFORM;
    if (!spatial)
        return SHAPE_UNIFORM;
    return input == 1 ? SHAPE_ROWS : plan->sphere ? SHAPE_FULL : SHAPE_COLUMNS;
}

void plan_init(sample_plan *plan, const sampling *how) {
    *plan = (sample_plan){
        .how = *how, .sphere = how->wrap == WRAP_SPHERE, .loop = position_from_double(how->loop)};
    plan->input_count = how->axes + plan->sphere;
    ASSERT(how->axes >= 2 && plan->input_count <= NOISE_MAX_AXES);
    ASSERT(how->on_grid || (how->given_axes >= 1 && how->given_axes <= how->axes));
    program_init(&plan->program);
    for (int input = 0; input < plan->input_count; input++)
        plan->inputs[input] = coordinate_input(&plan->program, input_shape(plan, input));
}

static double math_cost_ns(math_kind kind) {
    switch (kind) {
    case MATH_ADD:
    case MATH_SUBTRACT:
    case MATH_MULTIPLY:
    case MATH_MULTIPLY_ADD:
    case MATH_MIN:
    case MATH_MAX:
    case MATH_CLAMP:
    case MATH_SELECT:
    case MATH_SEGMENT:
    case MATH_SEGMENT_SLOPE:
    case MATH_ABS:
        return 0.1;
    case MATH_DIVIDE:
    case MATH_SQRT:
    case MATH_FLOOR:
    case MATH_SINE:
    case MATH_EXP2:
    case MATH_LOG2:
        return 0.4;
    case MATH_COUNT:
        break;
    }
    UNREACHABLE();
}

double plan_op_cost_ns(const sample_plan *plan, int index) {
    const op *o = &plan->program.ops[index];
    if (!plan->placements[index].live || o->shape != SHAPE_FULL)
        return 0;
    switch (o->kind) {
    case OP_CONSTANT:
    case OP_COEFFICIENTS:
    case OP_INPUT:
    case OP_ORIGIN:
        return 0;
    case OP_NOISE:
        return source_cost_ns(o->noise, o->slopes, op_on_grid(&plan->program, o),
                              plan->how.on_grid ? plan->how.spacing : 0);
    case OP_MATH:
        return math_cost_ns(o->math);
    case OP_DRAINAGE: /* reading it; making its windows is counted apart */
        return reader_is_close(o->tap.reader) || !plan->how.on_grid ? 30 : 4;
    case OP_SCALE:
        return 2;
    case OP_SPREAD:
        return 0.25;
    case OP_FLOAT:
    case OP_SHIFT:
    case OP_SUM:
    case OP_DIFFERENCE:
    case OP_DISPLACE:
    case OP_WHOLE:
    case OP_FRACTION:
        return 0.6;
    }
    UNREACHABLE();
}

static double estimate_cost_ns(const sample_plan *plan) {
    const double emit_ns = plan->channels > 1 ? 0.3 : 0.15;
    const double input_ns = !plan->how.on_grid ? 1 : plan->sphere ? 0.3 : 0.05;
    const double trigonometry_ns = plan->sphere && !plan->how.on_grid ? 80 : 0;
    const double loop_ns = plan->loop && plan->how.given_axes > 2 ? 40 : 0;
    double total =
        emit_ns * plan->channels + input_ns * plan->input_count + trigonometry_ns + loop_ns;
    for (int i = 0; i < plan->program.count; i++)
        total += plan_op_cost_ns(plan, i);
    return total;
}

nt_status plan_finish(sample_plan *plan, nt_error *error) {
    const program *p = &plan->program;
    if (program_failed(p))
        return error_set(error, p->error.status, "%s", p->error.message);
    ASSERT(plan->channels >= 1 && plan->channels <= PLAN_MAX_CHANNELS);
    for (int c = 0; c < plan->channels; c++)
        ASSERT(!program_op(p, plan->outputs[c])->coordinate);
    plan_find_single(plan);
    const nt_status status = plan_allocate(plan, error);
    if (status != NT_OK)
        return status;
    plan->cost_ns = estimate_cost_ns(plan);
    plan->prune_samples = plan->reads_inputs ? prune_threshold(plan) : INT_MAX;
    return NT_OK;
}

void plan_free(sample_plan *plan) {
    program_free(&plan->program);
    free(plan->placements);
    aligned_free(plan->constants);
    free(plan->steps);
}
