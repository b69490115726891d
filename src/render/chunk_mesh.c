/* The mesh of a chunk. Its ground is read a band at a time, and then painted and written whole. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "encode/ground_mesh.h"
#include "render/renderer.h"
#include "style/natural.h"

#define VERTEX_NS 60.0

typedef struct {
    field_plan *plan;
    chunk_ground ground;
    int side;    /* with a margin of one sample */
    int scenery; /* channels before those of the ground: SCENERY_COUNT for a landscape, or 0 */
    int channels, row;
    double row_ns;
    float *values; /* the rest are in the same block */
    float *heights, *depths;
    float *row_scenery, *row_slopes;
    uint32_t *colors;
} mesh_state;

static size_t sample_count(const mesh_state *state) {
    return (size_t)state->side * (size_t)state->side;
}

static size_t block_bytes(const mesh_state *state) {
    return ((size_t)(state->channels + 3) * sample_count(state) +
            (size_t)state->side * (SCENERY_COUNT + 1)) *
           sizeof(float);
}

static nt_status prepare(rendering *work, nt_error *error) {
    mesh_state *state = work->state;
    const render_request *request = work->request;
    field_spec spec = chunk_ground_spec(&request->spec);
    spec.scenery = chunk_is_land(&spec);
    field_grid grid = request->grid;
    grid.border = 1;
    const nt_status status = field_plan_grid(&spec, &grid, &state->plan, error);
    if (status != NT_OK)
        return status;
    state->ground = chunk_ground_of(&request->spec, &request->frame);
    if (option_changed(request, OPTION_EXAGGERATION))
        state->ground.height_scale *= option_number(request, OPTION_EXAGGERATION);
    state->side = field_grid_width(&grid);
    state->channels = field_spec_channels(&spec);
    state->row_ns = field_plan_cost_ns(state->plan) * (state->side + RENDER_CALL_POINTS);
    state->scenery = spec.scenery ? SCENERY_COUNT : 0;
    work->cost_ns = state->row_ns * state->side + VERTEX_NS * (double)sample_count(state);
    work->body_bytes = ground_mesh_bound(grid.size);
    work->scratch_bytes = block_bytes(state) + field_plan_scratch_bytes(state->plan) +
                          ground_mesh_scratch_bytes(grid.size);
    return NT_OK;
}

static bool start(rendering *work) {
    mesh_state *state = work->state;
    state->values = malloc(block_bytes(state));
    if (!state->values)
        return false;
    state->heights = state->values + (size_t)state->channels * sample_count(state);
    state->depths = state->heights + sample_count(state);
    state->row_scenery = state->depths + sample_count(state);
    state->row_slopes = state->row_scenery + (size_t)state->side * SCENERY_COUNT;
    state->colors = (uint32_t *)(state->row_slopes + state->side);
    return true;
}

static void paint_landscape(const render_request *request, const mesh_state *state) {
    const ptrdiff_t side = state->side;
    const float run = (float)(2 * chunk_spacing(&request->frame));
    for (ptrdiff_t row = 0; row < side - 2; row++) {
        for (ptrdiff_t column = 0; column < side - 2; column++) {
            const ptrdiff_t at = (row + 1) * side + column + 1;
            const float east = state->heights[at + 1] - state->heights[at - 1];
            const float south = state->heights[at + side] - state->heights[at - side];
            state->row_slopes[column] = sqrtf(east * east + south * south) / run;
            memcpy(state->row_scenery + column * SCENERY_COUNT,
                   state->values + at * state->channels, SCENERY_COUNT * sizeof(float));
        }
        natural_ground_colors(state->row_scenery, state->row_slopes, state->side - 2,
                              request->frame.height_scale, state->colors + row * (side - 2));
    }
}

static void paint_by_ramp(const render_request *request, const mesh_state *state) {
    ramp colors;
    ramp_palette palette;
    double window[2];
    option_ramp(request, &colors);
    ramp_fill_palette(&colors, 0, &palette);
    ramp_window(&colors, window);
    const int size = state->side - 2;
    for (int i = 0; i < size * size; i++) {
        const ptrdiff_t at = (ptrdiff_t)(i / size + 1) * state->side + i % size + 1;
        const double value = state->values[at * state->channels];
        const double u = colors.in_metres ? (value * request->frame.height_scale - window[0]) /
                                                (window[1] - window[0])
                                          : (value + 1) / 2;
        state->colors[i] = palette.rgb[(int)fmax(0, fmin(u * palette.count, palette.count - 1))];
    }
}

static void write_mesh(rendering *work) {
    const mesh_state *state = work->state;
    const render_request *request = work->request;
    const position width = request->frame.metres;
    for (size_t i = 0; i < sample_count(state); i++) {
        const float *sample = state->values + i * (size_t)state->channels + state->scenery;
        state->heights[i] = chunk_ground_height(&state->ground, sample);
        state->depths[i] = chunk_ground_depth(&state->ground, sample);
    }
    (state->scenery ? paint_landscape : paint_by_ramp)(request, state);
    ground_mesh_write(&(ground_mesh){.size = request->grid.size,
                                     .width = position_to_double(width),
                                     .corner = {position_to_double(request->grid.x * width),
                                                position_to_double(request->grid.y * width)},
                                     .heights = state->heights,
                                     .depths = state->depths,
                                     .colors = state->colors},
                      &work->body);
    work->done = true;
}

static nt_status step(rendering *work, nt_error *error) {
    (void)error;
    mesh_state *state = work->state;
    const int left = state->side - state->row;
    if (left == 0) {
        write_mesh(work);
        return NT_OK;
    }
    const int band = renderer_band_rows(state->row_ns);
    const int rows = left < band + band / 2 ? left : band;
    float *out = state->values + (size_t)state->row * (size_t)state->side * (size_t)state->channels;
    state->row += rows;
    work->spent_ns += state->row_ns * rows;
    return field_plan_rows(state->plan, 0, state->row - rows, rows, out);
}

static void release(void *state) {
    mesh_state *mesh = state;
    free(mesh->values);
    field_plan_free(mesh->plan);
}

const renderer chunk_mesh_renderer = {
    .state_bytes = sizeof(mesh_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};
