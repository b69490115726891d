/* Giving each result of a plan its memory. */
#ifndef PLAN_ALLOCATE_H
#define PLAN_ALLOCATE_H

#include "plan/plan.h"

/* Fills in the placements, constants and steps of a plan whose program is whole. */
nt_status plan_allocate(sample_plan *plan, nt_error *error);

#endif
