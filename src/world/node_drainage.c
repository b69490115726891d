/* The drainage nodes.
 *
 * Their inputs are not part of the program that reads them. They are compiled into plans of their
 * own, one for each of the coarse levels of a pyramid, which runs them for the windows that it
 * makes. The store keeps the pyramid, so later requests compile none of that. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "drainage/grid.h"
#include "plan/machine.h"
#include "plan/run.h"
#include "world/node_kinds.h"

enum { INPUT_LEVELS = 3, LEAST_LEVELS = 6 };

/* Metres; it keeps every sum in the pyramid finite. */
#define HIGHEST_SOURCE 1e6

static const char *const input_names[TRAIT_INPUT_COUNT] = {
    [TRAIT_SOURCE] = "source",   [TRAIT_RELIEF] = "relief",     [TRAIT_BASIN] = "basin",
    [TRAIT_PLATEAU] = "plateau", [TRAIT_ROUNDING] = "rounding", [TRAIT_FOLDS] = "folds",
    [TRAIT_GRAIN] = "grain",     [TRAIT_ICE] = "ice",           [TRAIT_LAKES] = "lakes",
    [TRAIT_RAIN] = "rain",       [TRAIT_WARMTH] = "warmth",     [TRAIT_WIND] = "wind"};

typedef struct {
    int channel; /* of the plans, or -1 for a constant */
    float constant, factor, low, high;
} trait_input;

typedef struct {
    const world *source;
    int coarsest, plan_count;
    bool wraps;
    trait_input inputs[TRAIT_INPUT_COUNT];
    sample_plan plans[INPUT_LEVELS];
} input_plans;

static void free_inputs(void *context) {
    input_plans *all = context;
    while (all->plan_count > 0)
        plan_free(&all->plans[--all->plan_count]);
    world_release(all->source);
    free(all);
}

static float scaled(const trait_input *input, float value) {
    return held(value * input->factor, input->low, input->high);
}

/* Scales the first columns of each row, and repeats them through the rest. */
static void finish_input(const trait_input *given, bool is_read, const patch *cells, int columns,
                         float *row) {
    const trait_input input = *given;
    for (int y = 0; y < cells->height; y++, row += cells->width) {
        for (int x = 0; x < columns; x++)
            row[x] = scaled(&input, is_read ? row[x] : input.constant);
        for (int x = columns; x < cells->width; x++)
            row[x] = row[x - columns];
    }
}

static bool read_inputs(void *context, int level, const patch *cells,
                        float *const out[TRAIT_INPUT_COUNT]) {
    const input_plans *all = context;
    const sample_plan *plan = &all->plans[level - all->coarsest];
    const int side = 1 << level;
    const sample_window window = {.x = (int64_t)(cells->x >> level),
                                  .y = (int64_t)(cells->y >> level),
                                  .steps = side,
                                  .centred = true,
                                  .first_column = (int)(cells->x & (side - 1)),
                                  .columns =
                                      all->wraps && side < cells->width ? side : cells->width,
                                  .first_row = (int)(cells->y & (side - 1)),
                                  .rows = cells->height};
    float *planes[TRAIT_INPUT_COUNT] = {out[0]};
    for (int n = 0; n < TRAIT_INPUT_COUNT; n++)
        if (all->inputs[n].channel >= 0)
            planes[all->inputs[n].channel] = out[n];
    if (plan_run_planes(plan, &window, planes, (size_t)cells->width) != NT_OK)
        return false;
    for (int n = 0; n < TRAIT_INPUT_COUNT; n++) {
        const trait_input *input = &all->inputs[n];
        finish_input(input, input->channel >= 0 && input->channel < plan->channels, cells,
                     window.columns, out[n]);
    }
    return true;
}

/* Lists the nodes that the inputs name, and returns how many of them the finer levels read. */
static int describe_inputs(const node_call *call, input_plans *all, int *nodes, int *count) {
    int finer = 0;
    for (int n = 0; n < TRAIT_INPUT_COUNT; n++) {
        const node_input *input = node_input_named(call, input_names[n]);
        const bool is_source = n == TRAIT_SOURCE;
        all->inputs[n] =
            (trait_input){input->node < 0 ? -1 : *count, (float)node_plain_number(call, input),
                          is_source ? (float)call->instance->world->height_scale : 1,
                          (float)(is_source ? -HIGHEST_SOURCE : input->row.min),
                          (float)(is_source ? HIGHEST_SOURCE : input->row.max)};
        if (input->node >= 0)
            nodes[(*count)++] = input->node;
        finer = n < TRAIT_RAIN ? *count : finer;
    }
    return finer;
}

/* Fills in the terrain's context. The inputs see none of the request but its seed, knobs and wrap.
 */
static bool compile_inputs(const node_call *call, terrain_spec *land) {
    input_plans *all = malloc(sizeof *all);
    if (!all)
        return program_fail(call->p, NT_NO_MEMORY, "out of memory");
    const world_instance *outer = call->instance;
    world_instance instance = {outer->world, .seed = call->in->seed,
                               .how = {.wrap = outer->how.wrap, .axes = 2}, .trial = outer->trial};
    memcpy(instance.knobs, outer->knobs, sizeof instance.knobs);
    *all = (input_plans){
        .source = world_retain(outer->world), .coarsest = land->coarsest, .wraps = land->wraps_x};
    int nodes[TRAIT_INPUT_COUNT];
    int count = 0;
    const int finer = describe_inputs(call, all, nodes, &count);
    land->context = all;
    land->context_bytes = sizeof *all + world_bytes(outer->world);
    for (graph_effort effort = {.reader = call};
         all->plan_count < INPUT_LEVELS && !program_failed(call->p); effort.visits = 0) {
        const int level = land->coarsest + all->plan_count;
        sample_plan *plan = &all->plans[all->plan_count++];
        if (graph_plan(&instance, &effort, nodes, level == land->coarsest ? count : finer,
                       ldexp(1, -level), plan, &call->p->error) != NT_OK)
            break;
        land->input_ns = fmax(land->input_ns, plan->cost_ns);
        land->context_bytes += machine_bytes(plan);
    }
    if (program_failed(call->p))
        free_inputs(all);
    return !program_failed(call->p);
}

/* The level whose count of cells to the unit is nearest to this, in ratio. */
static int level_near(double cells) {
    int exponent = 0;
    frexp(cells * 1.4142135623730951, &exponent);
    return exponent - 1;
}

static terrain_spec terrain_of(const node_call *call) {
    const field_wrap wrap = call->instance->how.wrap;
    const double unit_m = call->instance->world->unit_m;
    const int coarsest = level_near(node_number(call, "frequency"));
    const int finest = level_near(unit_m / node_number(call, "finest"));
    return (terrain_spec){.seed = node_seeded_domain(call).seed,
                          .unit_m = unit_m,
                          .wraps_x = wrap != WRAP_NONE,
                          .wraps_y = wrap == WRAP_XY,
                          .sphere = wrap == WRAP_SPHERE,
                          .coarsest = coarsest,
                          .last_input = coarsest + INPUT_LEVELS - 1,
                          .finest =
                              (int)fmin(fmax(finest, coarsest + LEAST_LEVELS), TERRAIN_MAX_LEVEL),
                          .shelf_m = (float)node_number(call, "shelf"),
                          .width_factor = (float)(node_number(call, "river_width") / 1000),
                          .read = read_inputs,
                          .free_context = free_inputs};
}

static pyramid *pyramid_of(const node_call *call) {
    const world_instance *instance = call->instance;
    struct {
        uint64_t seed, node, wrap, trial;
        double knobs[WORLD_MAX_KNOBS];
    } identity = {call->in->seed,
                  (uint64_t)(call->node - instance->world->graph->nodes),
                  instance->how.wrap,
                  instance->trial,
                  {0}};
    memcpy(identity.knobs, instance->knobs, (size_t)instance->world->knob_count * sizeof(double));
    const pyramid_key key = {instance->world, &identity, sizeof identity};
    terrain_spec land = terrain_of(call);
    pyramid *known = program_failed(call->p) ? NULL : store_find_pyramid(&key);
    if (known || program_failed(call->p) || !compile_inputs(call, &land))
        return known;
    known = store_add_pyramid(&key, &land);
    if (!known)
        program_fail(call->p, NT_NO_MEMORY, "out of memory");
    return known;
}

static bool is_plain_domain(const node_call *call) {
    const domain *in = call->in;
    for (int a = 0; a < in->space_axes; a++)
        if (program_op(call->p, in->at[a])->kind != OP_INPUT ||
            (a > 0 && in->at[a] <= in->at[a - 1]) ||
            (in->scale[a] != 1 && !(a == 1 && call->instance->how.ignores_y)))
            return false;
    return true;
}

static void write_path(const node_call *call, buffer *out) {
    if (call->outer)
        write_path(call->outer, out);
    buffer_printf(out, "%s%s", call->outer ? " -> " : "", call->node->name);
}

static ref refuse(const node_call *call, const char *how) {
    buffer path = {0};
    write_path(call, &path);
    program_fail(call->p, NT_BAD_VALUE, "drainage cannot be %s: %s", how,
                 path.failed ? "" : path.data);
    buffer_free(&path);
    return REF_ZERO;
}

static ref build_output(const node_call *call, ground_output output) {
    program *p = call->p;
    const domain *in = call->in;
    if (call->effort->reader)
        return refuse(call, "read by a quantile or by other drainage");
    if (!is_plain_domain(call))
        return refuse(call, "moved, scaled or warped; do that to its source");
    pyramid *of = pyramid_of(call);
    drainage_reader *reader = of ? program_reader(p, of, in->spacing) : NULL;
    if (!reader)
        return REF_ZERO;
    const ref at[3] = {in->at[0], in->at[1], in->space_axes == 3 ? in->at[2] : REF_NONE};
    const ref value = program_drainage(p, (drainage_tap){reader, (int16_t)output, 0, 0}, at);
    const bool is_height = output == GROUND_HEIGHT || output == GROUND_WATER;
    return is_height ? affine(p, value, 1 / call->instance->world->height_scale, 0) : value;
}

ref build_drainage(const node_call *call) {
    return build_output(call, GROUND_HEIGHT);
}

ref build_drainage_output(const node_call *call) {
    const node_input *source = node_input_named(call, "source");
    node_call inner = *call;
    inner.outer = call;
    inner.node = source->node < 0 ? NULL : &call->instance->world->graph->nodes[source->node];
    if (!inner.node || inner.node->build != build_drainage)
        return program_fail(call->p, NT_BAD_VALUE, "its source must be a drainage node");
    return build_output(&inner, (ground_output)node_keyword(call, "output"));
}
