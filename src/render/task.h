/* The part of a job that differs by route. */
#ifndef RENDER_TASK_H
#define RENDER_TASK_H

#include "render/job.h"
#include "request/checked.h"

/* A job's step repeats its task's step until this much estimated work is done. */
#define TASK_STEP_NS 1e6

/* The cost of printing one number, as field_plan_cost_ns counts. */
#define TASK_FLOAT_NS 25.0
#define TASK_DOUBLE_NS 60.0

/* A call to the field costs as much as this many samples more than it gives. */
enum { TASK_CALL_POINTS = 32 };

/* Room for the members around the numbers of a body. */
enum { TASK_FRAME_BYTES = 512 };

typedef struct {
    const render_request *request;
    void *state; /* state_bytes of zeros at first */
    buffer body; /* a failed allocation in it is noticed after each step */

    /* prepare sets these. */
    double cost_ns;
    size_t body_bytes;    /* a bound */
    size_t scratch_bytes; /* a bound on all else */

    /* step sets these. */
    double spent_ns; /* it adds its estimated work */
    bool done;
} task;

typedef struct {
    size_t state_bytes;
    /* Compiles and estimates, and allocates nothing large. */
    nt_status (*prepare)(task *work, nt_error *error);
    /* Runs once before the first step, and may be NULL. Returns false when out of memory. */
    bool (*start)(task *work);
    /* Does about TASK_STEP_NS of work. NT_NO_MEMORY needs no message. */
    nt_status (*step)(task *work, nt_error *error);
    /* Frees what the state holds, at any stage. May be NULL. */
    void (*release)(void *state);
} task_kind;

extern const task_kind task_tile, task_sample, task_points, task_line, task_walk, task_paths,
    task_trails, task_lattice, task_document;

/* NT_OVER_LIMIT if cost_ns is more than the request may take. */
nt_status task_check_cost(const render_request *request, double cost_ns, nt_error *error);

/* How many items of this cost fit in a step: from 1 to limit. */
size_t task_batch(double item_ns, size_t limit);

/* Appends the members "noise" and "seed", and for a tile "z", "x" and "y". */
void task_append_subject(const render_request *request, buffer *out);

/* Appends "perlin, seed 42", for a title. */
void task_append_title(const render_request *request, buffer *out);

#endif
