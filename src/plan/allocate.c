/* Giving each result of a plan its memory.
 *
 * A walk from the last operation to the first marks those that an output needs, and notes the last
 * reader of each. A walk forward then hands out planes, as a compiler hands out registers: a
 * chunk's plane is free again once its last reader has run, and the one freed last is taken first,
 * since it is still in the cache. Lines and blocks are read by every chunk, so their planes are
 * never shared. Last, the live operations are listed as steps: those that run once for a block,
 * then those that run for each chunk. */
#include "plan/allocate.h"

#include <limits.h>
#include <stdlib.h>

#include "base/aligned.h"
#include "base/assert.h"
#include "base/error.h"

enum { MAX_PLANES = 1024 };

_Static_assert(PROGRAM_MAX_OPS <= UINT16_MAX, "steps and planes hold 16-bit indexes");

/* Whether an operation is filled in before each block, and is not a step. */
static bool is_fed(const op *o) {
    return o->kind == OP_INPUT || o->kind == OP_DRAINAGE;
}

static bool is_input(const sample_plan *plan, ref r) {
    return r != REF_NONE && plan->program.ops[r / REF_PARTS].kind == OP_INPUT;
}

/* Returns how many constants are needed. */
static int mark_live(sample_plan *plan) {
    placement *placed = plan->placements;
    for (int c = 0; c < plan->channels; c++)
        placed[plan->outputs[c] / REF_PARTS] = (placement){.live = true, .last_use = INT_MAX};
    for (int a = 0; a < plan->input_count; a++)
        placed[plan->inputs[a] / REF_PARTS] = (placement){.live = true, .last_use = INT_MAX};
    int constants = 0;
    for (int i = plan->program.count - 1; i >= 0; i--) {
        const op *o = &plan->program.ops[i];
        constants += placed[i].live && op_is_fixed(o);
        for (int n = 0; placed[i].live && n < OP_MAX_INPUTS; n++) {
            plan->reads_inputs |= !is_fed(o) && is_input(plan, o->in[n]);
            if (o->in[n] != REF_NONE && !placed[o->in[n] / REF_PARTS].live)
                placed[o->in[n] / REF_PARTS] = (placement){.live = true, .last_use = i};
        }
    }
    return constants;
}

static storage storage_of(const program *p, const op *o) {
    if (o->shape != SHAPE_FULL)
        return op_is_fixed(o) ? STORE_CONSTANT : STORE_LINE;
    return is_fed(o) || op_on_grid(p, o) ? STORE_BLOCK : STORE_CHUNK;
}

/* The planes of a chunk whose results are no longer needed. The latest is the first reused. */
typedef struct {
    int count;
    uint16_t index[MAX_PLANES + NOISE_MAX_OUTPUTS];
} free_planes;

static void release_inputs(sample_plan *plan, int index, free_planes *unused) {
    const op *ops = plan->program.ops;
    for (int n = 0; n < OP_MAX_INPUTS; n++) {
        const ref in = ops[index].in[n];
        if (in == REF_NONE)
            continue;
        placement *placed = &plan->placements[in / REF_PARTS];
        if (placed->last_use != index || placed->planes[0].store != STORE_CHUNK)
            continue;
        placed->last_use = -1;
        ASSERT(unused->count + op_outputs(&ops[in / REF_PARTS]) <= plan->plane_counts[STORE_CHUNK]);
        for (int part = 0; part < op_outputs(&ops[in / REF_PARTS]); part++)
            unused->index[unused->count++] = placed->planes[part].index;
    }
}

static bool assign_planes(sample_plan *plan) {
    const program *p = &plan->program;
    free_planes unused;
    unused.count = 0;
    for (int i = 0; i < p->count; i++) {
        const op *o = &p->ops[i];
        placement *placed = &plan->placements[i];
        if (!placed->live)
            continue;
        if (o->kind == OP_MATH || o->kind == OP_DISPLACE) /* they can work in place */
            release_inputs(plan, i, &unused);
        const storage store = storage_of(p, o);
        for (int part = 0; part < op_outputs(o); part++) {
            const bool reuse = store == STORE_CHUNK && unused.count > 0;
            const int index = reuse ? unused.index[--unused.count] : plan->plane_counts[store]++;
            placed->planes[part] = (plane){(uint16_t)store, (uint16_t)index};
        }
        if (store == STORE_CONSTANT)
            op_fill_lanes(o, plan->constants[placed->planes[0].index]);
        if (store != STORE_CONSTANT && plan->plane_counts[store] > MAX_PLANES)
            return false;
        release_inputs(plan, i, &unused);
    }
    return true;
}

static void add_steps(sample_plan *plan, bool for_chunks) {
    for (int i = 0; i < plan->program.count; i++) {
        const op *o = &plan->program.ops[i];
        const placement *placed = &plan->placements[i];
        if (!placed->live || op_is_fixed(o) || is_fed(o) ||
            (placed->planes[0].store == STORE_CHUNK) != for_chunks)
            continue;
        plan_step *next = &plan->steps[plan->step_count++];
        *next = (plan_step){.op = (uint16_t)i,
                            .math = (uint16_t)(o->kind == OP_MATH ? o->math : MATH_COUNT),
                            .out = placed->planes[0]};
        for (int n = 0; n < MATH_MAX_OPERANDS && o->in[n] != REF_NONE; n++) {
            next->in[n] = plan->placements[o->in[n] / REF_PARTS].planes[o->in[n] % REF_PARTS];
            ASSERT(for_chunks || next->in[n].store != STORE_CHUNK); /* no chunk has run yet */
        }
    }
}

static void fill_stand_ins(sample_plan *plan) {
    for (int lane = 0; lane < NOISE_LANES; lane++) {
        plan->constants[STAND_IN_ZERO - 1][lane] = 0;
        plan->constants[STAND_IN_LOWEST - 1][lane] = -ARITHMETIC_LIMIT;
        plan->constants[STAND_IN_HIGHEST - 1][lane] = ARITHMETIC_LIMIT;
    }
    plan->plane_counts[STORE_CONSTANT] = STAND_INS;
}

nt_status plan_allocate(sample_plan *plan, nt_error *error) {
    const program *p = &plan->program;
    plan->placements = calloc((size_t)p->count, sizeof *plan->placements);
    plan->steps = malloc((size_t)p->count * sizeof *plan->steps);
    if (!plan->placements || !plan->steps)
        return error_no_memory(error);
    plan->constants = aligned_new(((size_t)mark_live(plan) + STAND_INS) * sizeof *plan->constants);
    if (!plan->constants)
        return error_no_memory(error);
    fill_stand_ins(plan);
    if (!assign_planes(plan))
        return error_set(error, NT_OVER_LIMIT,
                         "the field is too costly: it holds more than %d results at once",
                         MAX_PLANES);
    add_steps(plan, false);
    plan->block_steps = plan->step_count;
    add_steps(plan, true);
    /* A block's planes should fit in the second-level cache. */
    const int planes = plan->plane_counts[STORE_BLOCK];
    plan->block_rows = planes <= 16 ? GRID_MAX_SIDE : planes <= 64 ? 32 : 16;
    return NT_OK;
}
