/* The walk route: a walker steered by independent streams of noise, read along the x axis. */
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/exact.h"
#include "base/number_print.h"
#include "encode/svg.h"
#include "render/renderer.h"
#include "request/hash.h"

enum { BATCH_POINTS = 512 };

/* Each stream is the field with a seed derived from one of these. mode=step steers by x. */
enum { STREAM_X, STREAM_Y, STREAM_STRIDE, STREAM_FIRST_HEADING };

typedef struct {
    field_plan *plans[2];
    walk_mode mode;
    double area[2];
    double here[2];
    double first_heading; /* in turns */
    size_t count, next;   /* of points */
    double point_ns;
    double *points; /* of one batch; for a picture, all of them */
} walk_state;

static size_t points_bytes(const rendering *work) {
    const walk_state *walk = work->state;
    return (work->request->kind.format == &format_svg ? walk->count : BATCH_POINTS) *
           sizeof walk->here;
}

static nt_status plan_stream(const field_spec *spec, int stream, field_plan **out,
                             nt_error *error) {
    field_spec derived = *spec;
    derived.seed = hash_number((uint64_t)stream, spec->seed);
    if (!spec->world && spec->type == TYPE_NOISEJS)
        derived.seed &= UINT16_MAX;
    return field_plan_points(&derived, 1, out, error);
}

/* World units along the streams for each step. */
static double pace_of(const render_request *request) {
    return option_number(request, OPTION_RATE) / request_frequency(request);
}

static nt_status prepare(rendering *work, nt_error *error) {
    walk_state *walk = work->state;
    const render_request *request = work->request;
    walk->mode = (walk_mode)option_keyword(request, OPTION_MODE);
    nt_status status = plan_stream(&request->spec, STREAM_X, &walk->plans[0], error);
    if (status == NT_OK)
        status = plan_stream(&request->spec, walk->mode == WALK_STEP ? STREAM_STRIDE : STREAM_Y,
                             &walk->plans[1], error);
    if (status != NT_OK)
        return status;
    option_pair(request, OPTION_AREA, walk->area);
    walk->here[0] = walk->area[0] / 2;
    walk->here[1] = walk->area[1] / 2;
    walk->first_heading =
        (double)(hash_number(STREAM_FIRST_HEADING, request->spec.seed) >> 32) * 0x1p-32;
    walk->count = (size_t)option_number(request, OPTION_WALK_STEPS) + 1;
    walk->point_ns = 2 * field_plan_cost_ns(walk->plans[0]) + 3 * PRINT_DOUBLE_NS;
    const double count = (double)walk->count;
    walk->point_ns +=
        2 * field_plan_path_ns(walk->plans[0], count, count * fabs(pace_of(request))) / count;
    work->cost_ns = walk->point_ns * (double)walk->count;
    work->body_bytes = request->kind.format == &format_svg
                           ? svg_bound(walk->count, RENDER_FRAME_BYTES)
                           : RENDER_FRAME_BYTES + walk->count * (2 * NUMBERS_DOUBLE_BYTES + 2);
    work->scratch_bytes = 2 * field_plan_scratch_bytes(walk->plans[0]) + points_bytes(work);
    return NT_OK;
}

static bool start(rendering *work) {
    walk_state *walk = work->state;
    buffer *out = &work->body;
    buffer_reserve(out, work->body_bytes);
    if (work->request->kind.format == &format_json) {
        buffer_puts(out, "{");
        renderer_append_subject(work->request, out);
        buffer_printf(out, ",\"mode\":\"%s\",\"area\":[",
                      option_table[OPTION_MODE].row.keywords[walk->mode]);
        numbers_append_doubles(out, walk->area, 2, NUMBERS_EXACT);
        buffer_puts(out, "],\"points\":[");
    } else if (work->request->kind.format == &format_csv) {
        buffer_puts(out, "x,y\n");
    }
    walk->points = malloc(points_bytes(work));
    return walk->points != NULL;
}

/* Writes the point that these readings belong to, and steps on from it. */
static void move(walk_state *walk, double first, double second, double speed, double *point) {
    if (walk->mode == WALK_LOCATION) {
        walk->here[0] = (first + 1) / 2 * walk->area[0];
        walk->here[1] = (second + 1) / 2 * walk->area[1];
    }
    point[0] = walk->here[0];
    point[1] = walk->here[1];
    if (walk->mode == WALK_DIRECTION) {
        walk->here[0] += first * speed;
        walk->here[1] += second * speed;
    } else if (walk->mode == WALK_STEP) {
        const double stride = (second + 1) / 2 * speed;
        walk->here[0] += stride * exact_cos_turns(walk->first_heading + first);
        walk->here[1] += stride * exact_sin_turns(walk->first_heading + first);
    }
}

static void append_picture(rendering *work) {
    const walk_state *walk = work->state;
    buffer title = {0};
    request_append_title(work->request, &title);
    buffer_printf(&title, ", mode %s", option_table[OPTION_MODE].row.keywords[walk->mode]);
    svg_path path = {.title = title.data, .points = walk->points, .count = walk->count};
    if (walk->mode == WALK_LOCATION) {
        path.right = walk->area[0];
        path.bottom = walk->area[1];
    }
    svg_append_path(&work->body, &path);
    work->body.failed |= title.failed;
    buffer_free(&title);
}

static nt_status step(rendering *work, nt_error *error) {
    (void)error;
    walk_state *walk = work->state;
    const render_request *request = work->request;
    const size_t left = walk->count - walk->next;
    const size_t count = renderer_batch(walk->point_ns, left < BATCH_POINTS ? left : BATCH_POINTS);
    const double pace = pace_of(request);
    position places[BATCH_POINTS];
    float readings[2][BATCH_POINTS];
    for (size_t i = 0; i < count; i++)
        places[i] = position_from_double((double)(walk->next + i) * pace);
    for (int stream = 0; stream < 2; stream++)
        if (field_plan_sample(walk->plans[stream], places, count, readings[stream]) != NT_OK)
            return NT_NO_MEMORY;
    double *points = walk->points + (request->kind.format == &format_svg ? 2 * walk->next : 0);
    for (size_t i = 0; i < count; i++)
        move(walk, readings[0][i], readings[1][i], option_number(request, OPTION_WALK_SPEED),
             points + 2 * i);
    walk->next += count;
    work->spent_ns += walk->point_ns * (double)count;
    work->done = walk->next == walk->count;
    if (request->kind.format != &format_svg)
        numbers_append_double_rows(&work->body, points, count, 2,
                                   request->kind.format == &format_csv ? NUMBERS_CSV : NUMBERS_JSON,
                                   option_precision(request));
    else if (work->done)
        append_picture(work);
    if (request->kind.format == &format_json)
        buffer_puts(&work->body, work->done ? "]}\n" : ",");
    return NT_OK;
}

static void release(void *state) {
    walk_state *walk = state;
    free(walk->points);
    field_plan_free(walk->plans[0]);
    field_plan_free(walk->plans[1]);
}

static const renderer walk_renderer = {
    .state_bytes = sizeof(walk_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};

static nt_status check_field(const render_request *request, nt_error *error) {
    if (request_output(request) != OUTPUT_VALUE)
        return error_set(error, NT_BAD_VALUE, "field: a walk reads plain values; use field=value");
    return NT_OK;
}

static nt_status finish(render_request *request, nt_error *error) {
    const nt_status status = request_check_svg_points(request, OPTION_WALK_STEPS, error);
    if (status == NT_OK && option_changed(request, OPTION_WALK_SPEED) &&
        option_keyword(request, OPTION_MODE) == WALK_LOCATION)
        return error_set(error, NT_BAD_VALUE,
                         "speed does not apply to mode=location, whose pace is set by rate; it "
                         "applies to mode=direction, step");
    return status;
}

const route route_walk = {
    .name = "walk",
    .path = "/v1/{noise}/{seed}/walk.{format}",
    .help = "The path of a walker steered by 1D noise.",
    .source = READS_POINTS,
    .formats = FORMATS(&format_json, &format_csv, &format_svg),
    .options = OPTIONS(OPTION_MODE, OPTION_WALK_STEPS, OPTION_RATE, OPTION_WALK_SPEED, OPTION_AREA,
                       OPTION_PRECISION, OPTION_GRAPH),
    .unused_field_params = {[FIELD_FIELD] = true},
    .check_field = check_field,
    .finish = finish,
    .renderer = &walk_renderer,
    .cheaper = "lower steps or octaves",
    .json_schema = SCHEMA_OBJECT("points", SCHEMA_LIST(SCHEMA_NUMBERS)),
};
