/* Turning a parsed request into a body, in steps short enough for a pool to interleave. */
#ifndef RENDER_JOB_H
#define RENDER_JOB_H

#include "base/buffer.h"
#include "render/routes.h"

/* One thread at a time may use a job; it may be a different one for each step. */
typedef struct render_job render_job;

/* Compiles the field and estimates the work, which takes microseconds for a noise type and under a
 * millisecond for a world. Nothing large is allocated before the first step. Gives NT_OVER_LIMIT
 * past RENDER_MAX_WORK_MS, and may refuse what parsing could not see. The request must outlive the
 * job. */
nt_status render_job_create(const render_request *request, render_job **out, nt_error *error);

/* The estimated time of all steps on one core. It is the same on every machine. */
double render_job_cost_ns(const render_job *job);

/* A bound on what the job holds at any time, the body included. */
size_t render_job_memory_bytes(const render_job *job);

/* Works for about a millisecond, or a few for a costly world, and sets *done with the last step. An
 * ordinary 256 px tile of noise takes one. A step can fail for want of memory, or on the body of a
 * POST; the job can then only be freed. */
nt_status render_job_step(render_job *job, bool *done, nt_error *error);

/* Hands over the body of a job that is done, in a block little larger than its length. The caller
 * frees its data. */
buffer render_job_take_body(render_job *job);

/* At any point. job may be NULL. */
void render_job_free(render_job *job);

/* Runs a request to its end. On failure *body is left empty. */
nt_status render_to_end(const render_request *request, buffer *body, nt_error *error);

/* Parses and runs a request to its end. On failure *body is left empty. */
nt_status render_whole(const render_input *input, buffer *body, nt_error *error);

#endif
