/* Leaving out the steps that can make no difference within a block. */
#ifndef PLAN_PRUNE_H
#define PLAN_PRUNE_H

#include "plan/plan.h"
#include "plan/spans.h"

/* Steps for a block from first, and then for each chunk from middle up to end. */
typedef struct {
    const plan_step *first, *middle, *end;
} step_list;

/* The fewest samples of a block for which pruning is likely to pay, or INT_MAX. The plan is
 * allocated, and has its cost. */
int prune_threshold(const sample_plan *plan);

/* The working memory that prune_steps needs, and the list that it returns lives in. */
size_t prune_bytes(const sample_plan *plan);

/* Fills in what holds for every block. */
void prune_start(const sample_plan *plan, void *memory);

/* inputs has the span of each of the plan's. The memory starts with that of each operation. */
step_list prune_steps(const sample_plan *plan, const span *inputs, void *memory);

#endif
