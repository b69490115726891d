/* The scatter route: the places in a chunk for trees and rocks. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/number_print.h"
#include "field/scatter.h"
#include "render/renderer.h"
#include "request/chunks.h"

enum {
    POINT_BYTES = 2 * NUMBERS_DOUBLE_BYTES + 2 * NUMBERS_FLOAT_BYTES + 72,
    BATCH_POINTS = 1024,
};

#define POINT_PRINT_NS (2 * PRINT_DOUBLE_NS + 2 * PRINT_FLOAT_NS + 150)

typedef struct {
    scatter_plan plan;
    size_t bound;
    nt_scatter_point *points;
    size_t count, next; /* of candidates */
    bool any;
} scatter_state;

static scatter_options options_of(const render_request *request) {
    scatter_options options = {.gap = option_number(request, OPTION_GAP)};
    if (option_changed(request, OPTION_THINNING))
        options.range = request->options[OPTION_THINNING];
    return options;
}

static nt_status prepare(rendering *work, nt_error *error) {
    scatter_state *state = work->state;
    const render_request *request = work->request;
    const scatter_options options = options_of(request);
    const nt_status status =
        scatter_plan_init(&state->plan, &request->spec, &request->frame, &options, error);
    if (status != NT_OK)
        return status;
    state->bound = scatter_bound(position_to_double(request->frame.metres), options.gap);
    work->cost_ns = scatter_plan_cost_ns(&state->plan) + (double)state->bound * POINT_PRINT_NS;
    work->body_bytes = RENDER_FRAME_BYTES + state->bound * POINT_BYTES;
    work->scratch_bytes =
        scatter_plan_scratch_bytes(&state->plan) + state->bound * sizeof *state->points;
    return NT_OK;
}

static bool start(rendering *work) {
    scatter_state *state = work->state;
    const field_grid *grid = &work->request->grid;
    buffer_reserve(&work->body, work->body_bytes);
    buffer_puts(&work->body, "{\"points\":[");
    state->points = malloc(state->bound * sizeof *state->points);
    return state->points &&
           scatter_throw(&state->plan, grid->x, grid->y, state->points, &state->count);
}

static void append_point(buffer *out, const nt_scatter_point *point, int precision) {
    buffer_puts(out, "{\"x\":");
    numbers_append_doubles(out, &point->x, 1, precision);
    buffer_puts(out, ",\"y\":");
    numbers_append_doubles(out, &point->y, 1, precision);
    buffer_puts(out, ",\"height\":");
    numbers_append_floats(out, &point->height, 1, precision);
    buffer_puts(out, ",\"slope\":");
    numbers_append_floats(out, &point->slope, 1, precision);
    if (point->biome < 0)
        buffer_printf(out, ",\"biome\":null,\"id\":%" PRIu64 "}", point->id);
    else
        buffer_printf(out, ",\"biome\":%" PRId32 ",\"id\":%" PRIu64 "}", point->biome, point->id);
}

static nt_status step(rendering *work, nt_error *error) {
    (void)error;
    scatter_state *state = work->state;
    const double point_ns = work->cost_ns / (double)state->bound;
    const size_t batch = renderer_batch(point_ns, BATCH_POINTS);
    nt_scatter_point *points = state->points + state->next;
    size_t count = state->count - state->next < batch ? state->count - state->next : batch;
    state->next += count;
    work->spent_ns += (double)count * point_ns;
    if (!scatter_settle(&state->plan, points, &count))
        return NT_NO_MEMORY;
    for (size_t i = 0; i < count; i++, state->any = true) {
        buffer_puts(&work->body, state->any ? "," : "");
        append_point(&work->body, &points[i], option_precision(work->request));
    }
    work->done = state->next == state->count;
    if (work->done)
        buffer_puts(&work->body, "]}\n");
    return NT_OK;
}

static void release(void *state) {
    scatter_state *scatter = state;
    free(scatter->points);
    scatter_plan_free(&scatter->plan);
}

static const renderer scatter_renderer = {
    .state_bytes = sizeof(scatter_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};

static nt_status finish(render_request *request, nt_error *error) {
    const nt_status status = request_finish_chunks(request, error);
    const chunk_layout layout = request_chunk_layout(request);
    const scatter_options options = options_of(request);
    return status == NT_OK ? scatter_check(&request->spec, &layout, &options, error) : status;
}

#define POINT_SCHEMA                                                                               \
    "{\"type\":\"object\",\"required\":[\"x\",\"y\",\"height\",\"slope\",\"biome\",\"id\"],"       \
    "\"properties\":{\"x\":" SCHEMA_DOUBLE ",\"y\":" SCHEMA_DOUBLE                                 \
    ",\"height\":{\"type\":\"number\"},\"slope\":{\"type\":\"number\"},"                           \
    "\"biome\":{\"type\":\"integer\",\"nullable\":true},"                                          \
    "\"id\":{\"type\":\"integer\",\"format\":\"int64\"}}}"

const route route_scatter = {
    .name = "scatter",
    .path = "/v1/{noise}/{seed}/chunk/{x}/{y}/scatter.json",
    .help = "Dry places in a chunk for trees and rocks, none closer than gap, thinned by a layer.",
    .source = READS_POINTS,
    .formats = FORMATS(&format_json),
    .path_params = chunk_params,
    .path_param_count = 2,
    .options = OPTIONS(CHUNK_OPTIONS, OPTION_GAP, OPTION_THINNING, OPTION_PRECISION),
    .unused_field_params = {CHUNK_UNUSED_PARAMS},
    .in_metres = true,
    .finish = finish,
    .renderer = &scatter_renderer,
    .cheaper = "raise gap, or lower span or lod",
    .json_schema = SCHEMA_OBJECT("points", SCHEMA_LIST(POINT_SCHEMA)),
};
