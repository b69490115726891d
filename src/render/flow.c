/* Carrying a flock of particles through a request's vector field.
 *
 * Moving straight along the velocity would spiral out of every eddy. The Runge-Kutta method reads
 * the velocity four times in a step, at the start, twice at a guess of the middle and at a guess of
 * the end, and moves by a weighted mean. A whole flock takes each reading together, since the field
 * is far cheaper for many points at once. */
#include "render/flow.h"

#include <math.h>

#include "drainage/reader.h"
#include "request/hash.h"

enum { STAGES = 4 };

/* Converting and combining, for one particle in one stage. */
#define STAGE_NS 15.0

/* Drainage of this many cells a side is made once for all particles. */
#define SHARED_CELLS 768.0

/* For one step of one particle. Where they spread too far to share, each reading is a new place. */
static double drainage_ns(const render_request *request, const flow *field) {
    const drainage_reader *reader = field_plan_drainage(field->plan);
    if (!reader)
        return 0;
    const double steps = fmax(option_number(request, OPTION_PARTICLE_STEPS), 1);
    const double side = 1 + 2 * fabs(field->stride) * steps;
    if (ldexp(side, reader_level(reader)) > SHARED_CELLS)
        return field_plan_path_ns(field->plan, STAGES, INFINITY);
    return reader_grid_cost(reader, side, side).ns / steps /
           option_number(request, OPTION_PARTICLE_COUNT);
}

nt_status flow_create(const render_request *request, flow *out, nt_error *error) {
    const double frequency = request_frequency(request);
    *out = (flow){
        .seed = request->spec.seed,
        .strength_scale = request_output(request) == OUTPUT_VECTOR ? 1 : 1 / frequency,
        .stride = option_number(request, OPTION_PARTICLE_SPEED) / frequency,
    };
    const nt_status status = field_plan_points(&request->spec, 2, &out->plan, error);
    if (status == NT_OK)
        out->step_ns =
            STAGES * (field_plan_cost_ns(out->plan) + STAGE_NS) + drainage_ns(request, out);
    return status;
}

void flow_start(const flow *field, size_t index, double out[2]) {
    const uint64_t bits = hash_number(index, field->seed);
    out[0] = (double)(bits >> 40) * 0x1p-24;
    out[1] = (double)(bits & 0xffffff) * 0x1p-24;
}

/* The move that a whole step would make at this velocity. */
static void displacement(const flow *field, const float *velocity, double out[2]) {
    const double x = velocity[0] * field->strength_scale;
    const double y = velocity[1] * field->strength_scale;
    const double squared = x * x + y * y;
    const double scale = squared > FLOW_MAX_STRENGTH * FLOW_MAX_STRENGTH
                             ? field->stride * FLOW_MAX_STRENGTH / sqrt(squared)
                             : field->stride;
    out[0] = x * scale;
    out[1] = y * scale;
}

nt_status flow_step(const flow *field, flock *particles) {
    static const double reach[STAGES] = {0.5, 0.5, 1, 0};
    static const double weight[STAGES] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    const size_t count = particles->count;
    position probes[FLOCK_SIZE][2];
    float velocities[FLOCK_SIZE][2];
    double moves[FLOCK_SIZE][2];
    for (size_t i = 0; i < count; i++) {
        for (int axis = 0; axis < 2; axis++) {
            probes[i][axis] = position_from_double(particles->at[i][axis]);
            moves[i][axis] = 0;
        }
    }
    for (int stage = 0; stage < STAGES; stage++) {
        if (field_plan_sample(field->plan, probes[0], count, velocities[0]) != NT_OK)
            return NT_NO_MEMORY;
        for (size_t i = 0; i < count; i++) {
            double move[2];
            displacement(field, velocities[i], move);
            for (int axis = 0; axis < 2; axis++) {
                moves[i][axis] += weight[stage] * move[axis];
                if (stage == STAGES - 1)
                    particles->at[i][axis] += moves[i][axis];
                else
                    probes[i][axis] =
                        position_from_double(particles->at[i][axis] + reach[stage] * move[axis]);
            }
        }
    }
    return NT_OK;
}
