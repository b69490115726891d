/* The short way to one point of a plan that is nothing but one source of noise. */
#ifndef PLAN_SINGLE_H
#define PLAN_SINGLE_H

#include "plan/plan.h"

/* Sets single and single_reach, for a plan whose outputs are named. */
void plan_find_single(sample_plan *plan);

/* False, with nothing written, if the plan or the point needs a machine. */
bool plan_run_single(const sample_plan *plan, const position *point, float *out);

#endif
