/* A renderer is the part of a job that differs by route: it estimates a body, then writes it a
 * little at a time. A rendering is one run of it. */
#ifndef RENDER_RENDERER_H
#define RENDER_RENDERER_H

#include "request/contents.h"

/* A job's step repeats its renderer's step until this much estimated work is done. */
#define RENDER_STEP_NS 1e6

/* The cost of printing one number, as field_plan_cost_ns counts. */
#define PRINT_FLOAT_NS 25.0
#define PRINT_DOUBLE_NS 60.0

/* The cost of turning one point into degrees, or back. */
#define RENDER_DEGREES_NS 150.0

/* A call to the field costs as much as this many samples more than it gives. */
enum { RENDER_CALL_POINTS = 32 };

/* Room for the members around the numbers of a body. */
enum { RENDER_FRAME_BYTES = 512 };

typedef struct {
    const render_request *request;
    void *state; /* state_bytes of zeros at first */
    buffer body; /* a failed allocation in it is noticed after each step */

    /* prepare sets these. */
    double cost_ns;
    /* More work, which the limit does not count: a request that was once served always is, so what
     * the limit counts may only ever fall. */
    double uncounted_ns;
    size_t body_bytes;    /* a bound */
    size_t scratch_bytes; /* a bound on all else */

    /* step sets these. */
    double spent_ns; /* it adds its estimated work */
    bool done;
} rendering;

struct renderer {
    size_t state_bytes;
    /* Compiles and estimates, and allocates nothing large. */
    nt_status (*prepare)(rendering *work, nt_error *error);
    /* Runs once before the first step, and may be NULL. Returns false when out of memory. */
    bool (*start)(rendering *work);
    /* Does about RENDER_STEP_NS of work. NT_NO_MEMORY needs no message. */
    nt_status (*step)(rendering *work, nt_error *error);
    /* Frees what the state holds, at any stage. May be NULL. */
    void (*release)(void *state);
    /* Its estimate is only a bound, so it calls renderer_check_cost itself when it knows more. */
    bool checks_own_cost;
};

/* The renderers that are not in the file of a route. */
extern const renderer grid_renderer; /* request->grid, in any format that can encode one */
extern const renderer vector_renderer;
extern const renderer document_renderer, chunk_mesh_renderer;
extern const renderer particle_paths_renderer, particle_picture_renderer;

/* NT_OVER_LIMIT if cost_ns is more than the request may take. */
nt_status renderer_check_cost(const render_request *request, double cost_ns, nt_error *error);

/* field_plan_scratch_bytes without what drainage takes, for a job that counts that once. */
size_t renderer_plan_bytes(const field_plan *plan);

/* How many items of this cost fit in a step: from 1 to limit. */
size_t renderer_batch(double item_ns, size_t limit);

/* How many rows of a grid to read at once. */
int renderer_band_rows(double row_ns);

/* Multiplies values, such as by option_unit_factor, and holds them to finite floats. */
void renderer_scale(float *values, size_t count, double factor);

/* Applies units= to count samples of the request's field. */
void renderer_convert(const render_request *request, float *values, size_t count);

/* Appends the members "noise" and "seed", and those that say where a tile or a chunk is. */
void renderer_append_subject(const render_request *request, buffer *out);

#endif
