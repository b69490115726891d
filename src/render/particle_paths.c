/* particles.json: a flock is carried to its end, then its paths are printed one by one. */
#include <stdlib.h>

#include "base/number_print.h"
#include "render/flow.h"
#include "render/renderer.h"

/* Long paths make a smaller flock, so that its record stays near this size. */
enum { RECORDED_POINTS = 128 * 1024, LEAST_FLOCK = 16 };

typedef struct {
    flow field;
    flock particles;
    size_t count, path_points, flock_size;
    float *record;   /* the flock's paths, one after another */
    size_t started;  /* particles */
    size_t recorded; /* points of each path */
    size_t printed;  /* paths of the flock */
} paths_state;

static size_t record_bytes(const paths_state *paths) {
    return paths->flock_size * paths->path_points * 2 * sizeof(float);
}

static nt_status prepare(rendering *work, nt_error *error) {
    paths_state *paths = work->state;
    const nt_status status = flow_create(work->request, &paths->field, error);
    if (status != NT_OK)
        return status;
    paths->count = (size_t)option_number(work->request, OPTION_PARTICLE_COUNT);
    paths->path_points = (size_t)option_number(work->request, OPTION_PARTICLE_STEPS) + 1;
    const size_t fitting = RECORDED_POINTS / paths->path_points + LEAST_FLOCK;
    paths->flock_size =
        renderer_batch(paths->field.step_ns, fitting < FLOCK_SIZE ? fitting : FLOCK_SIZE);
    const size_t points = paths->count * paths->path_points;
    const size_t carried = (paths->count + RENDER_CALL_POINTS) * paths->path_points;
    work->cost_ns = (double)carried * paths->field.step_ns + (double)points * 2 * PRINT_FLOAT_NS;
    work->body_bytes =
        RENDER_FRAME_BYTES + points * (2 * NUMBERS_FLOAT_BYTES + 2) + paths->count * 3;
    work->scratch_bytes = field_plan_scratch_bytes(paths->field.plan) + record_bytes(paths);
    return NT_OK;
}

static bool start(rendering *work) {
    paths_state *paths = work->state;
    buffer_reserve(&work->body, work->body_bytes);
    buffer_puts(&work->body, "{");
    renderer_append_subject(work->request, &work->body);
    buffer_printf(&work->body, ",\"field\":\"%s\",\"count\":%zu,\"steps\":%zu,\"paths\":[",
                  field_params[FIELD_FIELD].keywords[request_output(work->request)], paths->count,
                  paths->path_points - 1);
    paths->record = malloc(record_bytes(paths));
    return paths->record && !work->body.failed;
}

static void start_flock(paths_state *paths) {
    const size_t left = paths->count - paths->started;
    paths->particles.count = left < paths->flock_size ? left : paths->flock_size;
    for (size_t i = 0; i < paths->particles.count; i++)
        flow_start(&paths->field, paths->started++, paths->particles.at[i]);
    paths->recorded = paths->printed = 0;
}

static void print_path(rendering *work) {
    paths_state *paths = work->state;
    buffer_puts(&work->body, "[");
    numbers_append_float_rows(&work->body,
                              paths->record + paths->printed++ * paths->path_points * 2,
                              paths->path_points, 2, NUMBERS_JSON, option_precision(work->request));
    work->spent_ns += (double)paths->path_points * 2 * PRINT_FLOAT_NS;
    work->done = paths->printed == paths->particles.count && paths->started == paths->count;
    buffer_puts(&work->body, work->done ? "]]}\n" : "],");
}

static nt_status step(rendering *work, nt_error *error) {
    (void)error;
    paths_state *paths = work->state;
    flock *particles = &paths->particles;
    if (paths->printed == particles->count) {
        start_flock(paths);
    } else if (paths->recorded == paths->path_points) {
        print_path(work);
        return NT_OK;
    } else if (flow_step(&paths->field, particles) != NT_OK) {
        return NT_NO_MEMORY;
    }
    for (size_t i = 0; i < particles->count; i++)
        for (size_t axis = 0; axis < 2; axis++)
            paths->record[(i * paths->path_points + paths->recorded) * 2 + axis] =
                (float)particles->at[i][axis];
    paths->recorded++;
    work->spent_ns += (double)(particles->count + RENDER_CALL_POINTS) * paths->field.step_ns;
    return NT_OK;
}

static void release(void *state) {
    paths_state *paths = state;
    free(paths->record);
    field_plan_free(paths->field.plan);
}

const renderer particle_paths_renderer = {
    .state_bytes = sizeof(paths_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};
