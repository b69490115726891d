/* Carrying a flock of particles through a request's vector field. */
#ifndef RENDER_FLOW_H
#define RENDER_FLOW_H

#include "request/contents.h"

enum { FLOCK_SIZE = 256 };

/* The fastest that a particle goes, where the flow usually has a strength near 1. It bounds the
 * length of the lines that a picture draws. */
#define FLOW_MAX_STRENGTH 8.0

typedef struct {
    field_plan *plan;
    uint64_t seed;
    double strength_scale; /* from the field's values to a strength near 1 */
    double stride;         /* world units in one step at strength 1 */
    double step_ns;        /* for one particle */
} flow;

typedef struct {
    size_t count;
    double at[FLOCK_SIZE][2]; /* in world units */
} flock;

/* The caller frees out->plan. */
nt_status flow_create(const render_request *request, flow *out, nt_error *error);

/* Where a particle starts: at random in the unit square, by the seed and its index alone. */
void flow_start(const flow *field, size_t index, double out[2]);

/* Moves each particle by one step of the classical Runge-Kutta method. Fails only with
 * NT_NO_MEMORY. */
nt_status flow_step(const flow *field, flock *particles);

#endif
