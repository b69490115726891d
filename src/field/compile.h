/* From a spec to the operations that give its channels. */
#ifndef FIELD_COMPILE_H
#define FIELD_COMPILE_H

#include "field/spec.h"
#include "plan/plan.h"

/* Builds the program of a plan that has just been started, and names its outputs. */
void compile_field(const field_spec *spec, sample_plan *plan);

#endif
