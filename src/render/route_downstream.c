/* The downstream route: where a drop of rain goes, as a GeoJSON line. */
#include <math.h>

#include "base/error.h"
#include "base/number_print.h"
#include "drainage/trace.h"
#include "encode/json_writer.h"
#include "field/globe.h"
#include "render/renderer.h"

/* Each level above the first adds at most about half of TRACE_LEVEL_STEPS. */
enum { MOST_POINTS = 8 * TRACE_LEVEL_STEPS, FAR_DECIMALS = 20, POINT_BYTES = 100 };

#define POINT_NS (2 * PRINT_DOUBLE_NS + PRINT_FLOAT_NS + RENDER_DEGREES_NS)

/* Beyond this many world units, a double cannot tell the finest cells apart well enough. */
#define FAR_UNITS 1024

typedef struct {
    field_plan *plan;
    trace drop;
    position turns; /* around a globe, which longitudes leave out */
    double step_ns;
    int count, most_points;
} downstream_state;

/* The drainage is that of the height, whichever layer is asked for. */
static nt_status plan_height(const render_request *request, field_plan **out, nt_error *error) {
    field_spec spec = request->spec;
    spec.layer = 0;
    spec.values[FIELD_FIELD] = param_default(&field_params[FIELD_FIELD]);
    const nt_status status = field_plan_points(&spec, 2, out, error);
    if (status == NT_OK && !field_plan_drainage(*out))
        return error_set(error, NT_BAD_VALUE,
                         "%s has no rivers to follow, since its height reads no drainage node; "
                         "planet and realm have them",
                         field_spec_name(&spec));
    return status;
}

static nt_status prepare(rendering *work, nt_error *error) {
    downstream_state *state = work->state;
    const nt_status status = plan_height(work->request, &state->plan, error);
    if (status != NT_OK)
        return status;
    const drainage_reader *reader = field_plan_drainage(state->plan);
    const reader_cost cost = trace_step_cost(reader);
    const int finer = reader_level(reader) - pyramid_terrain(reader_pyramid(reader))->coarsest;
    state->step_ns = cost.ns + POINT_NS;
    state->most_points = (int)fmin(ldexp(256, finer), MOST_POINTS);
    work->cost_ns = state->step_ns * fmin(ldexp(32, finer), 2 * TRACE_LEVEL_STEPS) +
                    field_plan_path_ns(state->plan, 1, 0);
    work->body_bytes = RENDER_FRAME_BYTES + (size_t)state->most_points * POINT_BYTES;
    work->scratch_bytes = renderer_plan_bytes(state->plan) + cost.bytes;
    return NT_OK;
}

static void append_coordinate(buffer *out, position at) {
    const uint128 size = (uint128)(at < 0 ? -at : at);
    if (size >> 64 < FAR_UNITS) {
        numbers_append_doubles(out, &(double){position_to_double(at)}, 1, NUMBERS_EXACT);
        return;
    }
    char decimals[FAR_DECIMALS];
    uint128 rest = (uint64_t)size;
    for (int n = 0; n < FAR_DECIMALS; n++, rest = (uint64_t)rest) {
        rest *= 10;
        decimals[n] = (char)('0' + (rest >> 64));
    }
    buffer_printf(out, "%s%llu.%.*s", at < 0 ? "-" : "", (unsigned long long)(size >> 64),
                  FAR_DECIMALS, decimals);
}

static void append_point(rendering *work) {
    downstream_state *state = work->state;
    const trace *drop = &state->drop;
    buffer *out = &work->body;
    buffer_puts(out, state->count++ ? ",[" : "[");
    if (request_wrap(work->request) == WRAP_SPHERE) {
        double degrees[2];
        globe_degrees((position[2]){drop->x - state->turns, drop->y}, degrees);
        numbers_append_doubles(out, degrees, 2, 7);
    } else {
        append_coordinate(out, drop->x);
        buffer_puts(out, ",");
        append_coordinate(out, drop->y);
    }
    buffer_puts(out, ",");
    numbers_append_floats(out, &drop->metres, 1, 2);
    buffer_puts(out, "]");
}

static bool start(rendering *work) {
    downstream_state *state = work->state;
    position at[2];
    request_position(work->request, at);
    state->turns = at[0] == POSITION_ONE ? 0 : at[0] & -POSITION_ONE;
    trace_start(&state->drop, field_plan_drainage(state->plan), at[0], at[1]);
    if (state->drop.state == TRACE_NO_MEMORY)
        return false;
    work->spent_ns += field_plan_path_ns(state->plan, 1, 0);
    buffer_puts(&work->body,
                "{\"type\":\"Feature\",\"geometry\":{\"type\":\"LineString\",\"coordinates\":[");
    append_point(work);
    return true;
}

static void append_end(rendering *work) {
    const downstream_state *state = work->state;
    buffer *out = &work->body;
    if (state->count == 1) /* a line needs two points */
        append_point(work);
    buffer_puts(out, "]},\"properties\":{");
    writer_text(out, "ends", state->drop.state == TRACE_IN_SEA ? "sea" : "lake");
    writer_number(out, "length_km", floor(state->drop.length_m + 0.5) / 1000);
    buffer_puts(out, "}}\n");
    work->done = true;
}

static nt_status step(rendering *work, nt_error *error) {
    downstream_state *state = work->state;
    if (state->drop.state != TRACE_RUNS) {
        append_end(work);
        return NT_OK;
    }
    const nt_status status =
        renderer_check_cost(work->request, state->count * state->step_ns, error);
    if (status != NT_OK)
        return status;
    if (state->count == state->most_points)
        return error_set(error, NT_OVER_LIMIT,
                         "the river has not ended after %d points; lower zoom", state->count);
    trace_step(&state->drop);
    if (state->drop.state == TRACE_NO_MEMORY)
        return NT_NO_MEMORY;
    append_point(work);
    work->spent_ns += state->step_ns;
    return NT_OK;
}

static void release(void *state) {
    downstream_state *held = state;
    trace_end(&held->drop);
    field_plan_free(held->plan);
}

static const renderer downstream_renderer = {
    .state_bytes = sizeof(downstream_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};

#define LINE_SCHEMA SCHEMA_OBJECT("coordinates", SCHEMA_LIST(SCHEMA_LIST(SCHEMA_DOUBLE)))

const route route_downstream = {
    .name = "downstream",
    .path = "/v1/{noise}/{seed}/downstream.json",
    .help = "Where a drop of rain goes, as a GeoJSON line to the sea or a lake.",
    .source = READS_POINTS,
    .formats = FORMATS(&format_json),
    .options = OPTIONS(POSITION_OPTIONS, OPTION_COORDINATES, OPTION_GRAPH),
    .unused_field_params = {[FIELD_FIELD] = true, [FIELD_LAYER] = true},
    .finish = request_need_position,
    .renderer = &downstream_renderer,
    .cheaper = "lower zoom",
    .json_schema = "{\"type\":\"object\",\"required\":[\"type\",\"geometry\",\"properties\"],"
                   "\"properties\":{\"type\":{\"enum\":[\"Feature\"]},\"geometry\":" LINE_SCHEMA
                   ",\"properties\":{\"type\":\"object\",\"properties\":{\"ends\":{\"enum\":["
                   "\"sea\",\"lake\"]},\"length_km\":" SCHEMA_DOUBLE "}}}}",
};
