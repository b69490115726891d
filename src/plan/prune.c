/* Leaving out the steps that can make no difference within a block.
 *
 * Worlds are full of curves that level off, masks that reach zero, and choices. Seen from close by,
 * most of them are settled for a whole block: it lies far out at sea, say, where the curve that
 * raises mountains is flat. The spans of the results show that. An operand that cannot matter is
 * replaced by a constant with the same effect, and what only it needed is not run. No bit of an
 * output changes: at most the sign of a zero does, which nothing can tell. */
#include "plan/prune.h"

#include <limits.h>
#include <string.h>

/* Pruning takes about this long for each step and each noise, and may be a fortieth of the work. */
#define STEP_NS 30.0
#define NOISE_NS 150.0
#define WORK_PER_PRUNING 40.0

/* Noise has a narrow span only in a block that is no more than this share of a cell. */
#define NARROW_CELLS (1.0 / 32)

static bool can_settle(const op *o) {
    return o->kind == OP_MATH &&
           (o->math == MATH_SEGMENT || o->math == MATH_SELECT || o->math == MATH_MIN ||
            o->math == MATH_MAX || o->math == MATH_CLAMP);
}

int prune_threshold(const sample_plan *plan) {
    if (!plan->how.on_grid)
        return INT_MAX;
    double pruning_ns = 0;
    bool narrow = false;
    bool settles = false;
    for (int n = 0; n < plan->step_count; n++) {
        const op *o = &plan->program.ops[plan->steps[n].op];
        const bool is_noise = o->kind == OP_NOISE;
        pruning_ns += is_noise ? NOISE_NS : STEP_NS;
        narrow |=
            is_noise &&
            o->noise->octaves[0].frequency[0] * plan->how.spacing * GRID_MAX_SIDE <= NARROW_CELLS;
        settles |= can_settle(o);
    }
    const double samples = WORK_PER_PRUNING * pruning_ns / plan->cost_ns;
    return narrow && settles && samples <= GRID_MAX_SIDE * GRID_MAX_SIDE ? (int)samples : INT_MAX;
}

size_t prune_bytes(const sample_plan *plan) {
    if (plan->prune_samples == INT_MAX)
        return 0;
    return (size_t)plan->program.count * (sizeof(span) + sizeof(bool)) +
           (size_t)plan->step_count * sizeof(plan_step);
}

static const span LOWEST = {-ARITHMETIC_LIMIT, -ARITHMETIC_LIMIT};
static const span HIGHEST = {ARITHMETIC_LIMIT, ARITHMETIC_LIMIT};

static bool below(span a, span b) {
    return a.most < b.least;
}

/* -1 before a segment, 1 after it, and 0 if x may be on it. */
static int side_of_segment(const program *p, const op *o, span x) {
    const span t = span_along_segment(p, o, x);
    return t.most < 0 ? -1 : t.least >= 1;
}

static stand_in segment_stand_in(const program *p, const op *o, span x) {
    const int side = side_of_segment(p, o, x);
    if (side == 0)
        return STAND_IN_NONE;
    if (side == side_of_segment(p, o, LOWEST))
        return STAND_IN_LOWEST;
    return side == side_of_segment(p, o, HIGHEST) ? STAND_IN_HIGHEST : STAND_IN_NONE;
}

/* For an operand of a minimum, or with the order turned, of a maximum. */
static stand_in loser_stand_in(span own, span other, bool of_maximum) {
    if (of_maximum)
        return below(own, other) && below(LOWEST, other) ? STAND_IN_LOWEST : STAND_IN_NONE;
    return below(other, own) && below(other, HIGHEST) ? STAND_IN_HIGHEST : STAND_IN_NONE;
}

/* Sets what may stand in for each operand that cannot matter. */
static void find_stand_ins(const program *p, const op *o, const span *in, stand_in *out) {
    const math_kind kind = o->math;
    if (kind == MATH_MULTIPLY || kind == MATH_MULTIPLY_ADD) {
        if (span_is_zero(in[0]) || span_is_zero(in[1]))
            out[0] = out[1] = STAND_IN_ZERO;
    } else if (kind == MATH_SEGMENT || kind == MATH_SEGMENT_SLOPE) {
        out[0] = segment_stand_in(p, o, in[0]);
    } else if (kind == MATH_MIN || kind == MATH_MAX) {
        out[0] = loser_stand_in(in[0], in[1], kind == MATH_MAX);
        out[1] = loser_stand_in(in[1], in[0], kind == MATH_MAX);
    } else if (kind == MATH_CLAMP) {
        out[0] = below(in[0], in[1]) ? loser_stand_in(in[0], in[1], true)
                                     : loser_stand_in(in[0], in[2], false);
    } else if (kind == MATH_SELECT && (below(in[0], in[1]) || in[0].least >= in[1].most)) {
        const bool less = below(in[0], in[1]);
        out[0] = less ? STAND_IN_LOWEST : STAND_IN_HIGHEST;
        out[1] = out[less ? 3 : 2] = STAND_IN_ZERO;
    }
}

/* Marks what a step needs, and returns it with its stand-ins. */
static plan_step keep_step(const program *p, plan_step step, const span *spans, bool *needed) {
    const op *o = &p->ops[step.op];
    stand_in stand_ins[OP_MAX_INPUTS] = {STAND_IN_NONE};
    if (o->kind == OP_MATH) {
        span in[MATH_MAX_OPERANDS] = {{0}};
        for (int n = 0; n < MATH_MAX_OPERANDS && o->in[n] != REF_NONE; n++)
            in[n] = span_at(spans, o->in[n]);
        find_stand_ins(p, o, in, stand_ins);
    }
    for (int n = 0; n < (o->kind == OP_MATH ? MATH_MAX_OPERANDS : OP_MAX_INPUTS); n++) {
        if (n < MATH_MAX_OPERANDS && stand_ins[n] != STAND_IN_NONE)
            step.in[n] = (plane){STORE_CONSTANT, (uint16_t)(stand_ins[n] - 1)};
        else if (o->in[n] != REF_NONE)
            needed[o->in[n] / REF_PARTS] = true;
    }
    return step;
}

void prune_start(const sample_plan *plan, void *memory) {
    const program *p = &plan->program;
    span *spans = memory;
    for (int i = 0; i < p->count; i++) {
        const double number = (float)p->ops[i].number;
        spans[i] = p->ops[i].kind == OP_CONSTANT ? (span){number, number} : SPAN_UNKNOWN;
    }
}

static void find_spans(const sample_plan *plan, const span *inputs, span *spans) {
    const program *p = &plan->program;
    for (int a = 0; a < plan->input_count; a++)
        spans[plan->inputs[a] / REF_PARTS] = inputs[a];
    for (int n = 0; n < plan->step_count; n++)
        spans[plan->steps[n].op] = span_of(p, &p->ops[plan->steps[n].op], spans);
}

step_list prune_steps(const sample_plan *plan, const span *inputs, void *memory) {
    span *spans = memory;
    plan_step *end = (plan_step *)(spans + plan->program.count) + plan->step_count;
    bool *needed = (bool *)end;
    find_spans(plan, inputs, spans);
    memset(needed, 0, (size_t)plan->program.count * sizeof *needed);
    for (int c = 0; c < plan->channels; c++)
        needed[plan->outputs[c] / REF_PARTS] = true;
    plan_step *first = end;
    plan_step *middle = end;
    for (int n = plan->step_count; n-- > 0;) {
        if (needed[plan->steps[n].op])
            *--first = keep_step(&plan->program, plan->steps[n], spans, needed);
        middle = n >= plan->block_steps ? first : middle;
    }
    return (step_list){first, middle, end};
}
