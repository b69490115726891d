/* The voxels route: a cube of densities or materials, a slice at a time from the bottom up. */
#include "base/error.h"
#include "field/voxels.h"
#include "render/renderer.h"
#include "request/chunks.h"

typedef struct {
    voxel_plan plan;
    voxel_cube cube;
    encoder_options format;
    buffer members;
    encoder *file; /* unless it gives materials */
    double slice_ns;
    int slice;
} cube_state;

static voxel_options options_of(const render_request *request) {
    return (voxel_options){.solid = option_changed(request, OPTION_SOLID)
                                        ? (voxel_solid)option_keyword(request, OPTION_SOLID)
                                        : voxels_default_solid(&request->spec),
                           .caves = option_number(request, OPTION_CAVES),
                           .border = (int)request->spec.values[FIELD_BORDER].number};
}

static bool gives_materials(const render_request *request) {
    return request->kind.format == &format_u8;
}

static void estimate(rendering *work) {
    cube_state *state = work->state;
    const size_t side = (size_t)state->plan.side;
    state->slice_ns = voxel_plan_slice_ns(&state->plan);
    work->body_bytes = side * side * side;
    work->scratch_bytes = voxel_plan_scratch_bytes(&state->plan);
    if (!gives_materials(work->request)) {
        state->slice_ns += encoder_cost_ns(&state->format) / (double)side;
        work->body_bytes = encoder_bound(&state->format);
        work->scratch_bytes += encoder_scratch_bytes(&state->format);
    }
    work->cost_ns = voxel_plan_open_ns(&state->plan) + state->slice_ns * (double)side;
}

static nt_status prepare(rendering *work, nt_error *error) {
    cube_state *state = work->state;
    const render_request *request = work->request;
    const voxel_options options = options_of(request);
    const nt_status status =
        voxel_plan_init(&state->plan, &request->spec, &request->frame, &options, error);
    if (status != NT_OK)
        return status;
    renderer_append_subject(request, &state->members);
    work->body.failed = state->members.failed;
    state->format = (encoder_options){.format = request->kind.format,
                                      .width = state->plan.side,
                                      .height = state->plan.side,
                                      .depth = state->plan.side,
                                      .channels = state->plan.channels,
                                      .members = state->members.failed ? NULL : state->members.data,
                                      .precision = option_precision(request)};
    estimate(work);
    return NT_OK;
}

static bool start(rendering *work) {
    cube_state *state = work->state;
    const int64_t *index = work->request->path_numbers;
    work->spent_ns += voxel_plan_open_ns(&state->plan);
    if (!voxel_cube_open(&state->cube, &state->plan, index[CHUNK_X], index[CHUNK_Y],
                         index[CHUNK_LEVEL]))
        return false;
    return gives_materials(work->request)
               ? buffer_reserve(&work->body, work->body_bytes) != NULL
               : encoder_create(&state->format, &work->body, &state->file, NULL) == NT_OK;
}

static nt_status step(rendering *work, nt_error *error) {
    (void)error;
    cube_state *state = work->state;
    const int side = state->plan.side;
    if (!voxel_cube_read(&state->cube, state->slice))
        return NT_NO_MEMORY;
    work->spent_ns += state->slice_ns;
    work->done = ++state->slice == side;
    if (!state->file) {
        buffer_append(&work->body, state->cube.materials, (size_t)side * (size_t)side);
        return NT_OK;
    }
    const nt_status status = encoder_write(state->file, state->cube.density, side);
    return status == NT_OK && work->done ? encoder_finish(state->file) : status;
}

static void release(void *state) {
    cube_state *cube = state;
    encoder_free(cube->file);
    buffer_free(&cube->members);
    voxel_cube_close(&cube->cube);
    voxel_plan_free(&cube->plan);
}

static const renderer cube_renderer = {
    .state_bytes = sizeof(cube_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};

static nt_status finish(render_request *request, nt_error *error) {
    const nt_status status = request_finish_chunks(request, error);
    if (status != NT_OK)
        return status;
    const voxel_options options = options_of(request);
    if (options.solid == voxels_default_solid(&request->spec))
        option_forget(request, OPTION_SOLID);
    if (options.solid == SOLID_FIELD && option_changed(request, OPTION_CAVES))
        return error_set(error, NT_BAD_VALUE, "caves applies only with solid=ground");
    return voxels_check(&request->spec, (int)option_number(request, OPTION_CHUNK_SIZE), &options,
                        error);
}

const route route_voxels = {
    .name = "voxels",
    .path = "/v1/{noise}/{seed}/chunk/{x}/{y}/{level}.{format}",
    .help =
        "A cube of voxels, from the bottom up. A density is above 0 inside the ground; .u8 has 0 "
        "for air, 1 for ground, 2 for water and 3 for caves.",
    .source = READS_GRID,
    .formats = FORMATS(&format_json, &format_f32, &format_npy, &format_u8),
    .path_params = chunk_params,
    .path_param_count = 3,
    .options = OPTIONS(CHUNK_OPTIONS, OPTION_SOLID, OPTION_LAYERS, OPTION_CAVES, OPTION_PRECISION),
    .unused_field_params = {CHUNK_UNUSED_PARAMS},
    .in_metres = true,
    .set_defaults = request_default_chunks,
    .finish = finish,
    .renderer = &cube_renderer,
    .cheaper = "lower size",
    .json_schema = SCHEMA_OBJECT("values", SCHEMA_NUMBERS),
};
