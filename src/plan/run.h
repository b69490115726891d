/* Running a finished plan. Channels are interleaved in the output, and so are the coordinates of
 * points. Each call fails with NT_NO_MEMORY if it cannot have its working memory. */
#ifndef PLAN_RUN_H
#define PLAN_RUN_H

#include "plan/plan.h"

/* For a plan on a grid. Fastest in multiples of 64 rows and columns. */
nt_status plan_run_window(const sample_plan *plan, const sample_window *window, float *out);

/* The same into a plane for each channel, with rows that are stride apart. */
nt_status plan_run_planes(const sample_plan *plan, const sample_window *window,
                          float *const *planes, size_t stride);

/* For a plan of points. */
nt_status plan_run_points(const sample_plan *plan, const position *points, size_t count,
                          float *out);

/* The same; NT_BAD_VALUE if a coordinate is NaN or out of range. */
nt_status plan_run_doubles(const sample_plan *plan, const double *points, size_t count, float *out);

#endif
