/* The sample route: one point by GET, or a list of them by POST. */
#include "render/route_sample.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number_print.h"
#include "render/point_list.h"
#include "render/point_order.h"
#include "request/chunks.h"
#include "request/hints.h"

enum { BATCH_POINTS = 1024, CENSUS_BYTES = 512 * 1024, LEAST_AXES = 2 };

#define CENSUS_BYTE_NS 2.0
#define SCAN_BYTE_NS 8.0
#define ORDER_POINT_NS 200.0

static nt_status plan_points(const render_request *request, int axes, field_plan **out,
                             nt_error *error) {
    if (!request->kind.route->in_metres)
        return field_plan_points(&request->spec, axes, out, error);
    return axes == LEAST_AXES
               ? chunk_plan_points(&request->spec, &request->frame, out, error)
               : error_set(error, NT_BAD_VALUE, "a point of a chunk has only x and y");
}

/* A vector or a list of layers is a list; one value is a bare number. */
static void append_values(rendering *work, float *values, size_t count) {
    const render_request *request = work->request;
    renderer_convert(request, values, count);
    if (request_output(request) == OUTPUT_VALUE && !request->spec.layer_count)
        numbers_append_floats(&work->body, values, count, option_precision(request));
    else
        numbers_append_float_rows(&work->body, values, count,
                                  (size_t)field_spec_channels(&request->spec), NUMBERS_JSON,
                                  option_precision(request));
}

static nt_status prepare_one(rendering *work, nt_error *error) {
    field_plan **plan = work->state;
    const nt_status status = plan_points(work->request, 2, plan, error);
    if (status == NT_OK) {
        work->cost_ns =
            RENDER_CALL_POINTS * field_plan_cost_ns(*plan) + field_plan_path_ns(*plan, 1, 0);
        work->body_bytes = RENDER_FRAME_BYTES;
        work->scratch_bytes = field_plan_scratch_bytes(*plan);
    }
    return status;
}

static nt_status step_one(rendering *work, nt_error *error) {
    (void)error;
    position point[2];
    if (work->request->kind.route->in_metres) {
        request_chunk_point(work->request, point);
        chunk_locate(&work->request->frame, point);
    } else {
        request_position(work->request, point);
    }
    float value[WORLD_MAX_LAYERS];
    const nt_status status = field_plan_sample(*(field_plan **)work->state, point, 1, value);
    if (status == NT_OK) {
        buffer_puts(&work->body, "{\"value\":");
        append_values(work, value, 1);
        buffer_puts(&work->body, "}\n");
        work->done = true;
    }
    return status;
}

static void release_one(void *state) {
    field_plan_free(*(field_plan **)state);
}

static const renderer sample_renderer = {
    .state_bytes = sizeof(field_plan *),
    .prepare = prepare_one,
    .step = step_one,
    .release = release_one,
};

typedef struct {
    position read[BATCH_POINTS][PARAM_MAX_COORDINATES];
    int axes[BATCH_POINTS];
    const position *order[BATCH_POINTS]; /* rows of read, in the order in which they are sampled */
    size_t count, sampled;
    bool last;
    double drainage_ns; /* for each point */
    position gathered[BATCH_POINTS * PARAM_MAX_COORDINATES];
    float results[BATCH_POINTS * WORLD_MAX_LAYERS];
    float values[BATCH_POINTS * WORLD_MAX_LAYERS];
} point_batch;

typedef struct {
    field_plan *plans[PARAM_MAX_COORDINATES + 1]; /* by axes; those that the points need */
    point_encoding encoding;
    char *narrowed; /* the body, unless that is UTF-8 */
    size_t length;  /* in characters */
    point_census census;
    bool counted, weighed;
    point_list list;
    double cost_ns;
    double point_ns; /* of the dearest kind */
    point_batch *batch;
} points_state;

static size_t point_bytes(const render_request *request) {
    return (size_t)field_spec_channels(&request->spec) * NUMBERS_FLOAT_BYTES + 2;
}

/* The points have not been counted yet. Each takes at least four bytes, "[0],", which bounds their
 * number. */
static nt_status prepare_many(rendering *work, nt_error *error) {
    points_state *points = work->state;
    const render_request *request = work->request;
    points->encoding = point_encoding_of(request->body, request->body_length);
    points->length = request->body_length / points->encoding.width;
    if (request->body_length % points->encoding.width != 0)
        return error_set(error, NT_BAD_VALUE,
                         "body: it starts as UTF-%zu, but ends inside a character",
                         8 * points->encoding.width);
    const nt_status status = plan_points(request, LEAST_AXES, &points->plans[LEAST_AXES], error);
    if (status != NT_OK)
        return status;
    const size_t fitting = points->length / 4;
    const size_t most = fitting < RENDER_MAX_POINTS ? fitting : RENDER_MAX_POINTS;
    const field_plan *plan = points->plans[LEAST_AXES];
    work->cost_ns = (double)request->body_length * (CENSUS_BYTE_NS + SCAN_BYTE_NS) +
                    (double)most * (field_plan_cost_ns(plan) + PRINT_FLOAT_NS) +
                    field_plan_path_ns(plan, 1, 0);
    work->body_bytes = RENDER_FRAME_BYTES + most * point_bytes(request);
    /* There may be plans for three and four axes too, which are larger. */
    work->scratch_bytes = sizeof(point_batch) + field_plan_scratch_bytes(plan) +
                          3 * renderer_plan_bytes(plan) +
                          (points->encoding.width > 1 ? points->length + 1 : 0);
    return NT_OK;
}

static bool start_many(rendering *work) {
    points_state *points = work->state;
    return points->encoding.width == 1 || (points->narrowed = calloc(points->length + 1, 1));
}

static const char *text_of(const rendering *work) {
    const points_state *points = work->state;
    return points->narrowed ? points->narrowed : work->request->body;
}

static nt_status need_plan(rendering *work, int axes, nt_error *error) {
    points_state *points = work->state;
    if (points->plans[axes])
        return NT_OK;
    const nt_status status = plan_points(work->request, axes, &points->plans[axes], error);
    if (status != NT_OK)
        error_prefix(error, "points with %d coordinates: ", axes);
    return status;
}

static nt_status begin_reading(rendering *work, nt_error *error) {
    points_state *points = work->state;
    const render_request *request = work->request;
    const bool lonlat = option_keyword(request, OPTION_COORDINATES) == COORDINATES_LONLAT;
    nt_status status = point_list_open(&points->list, text_of(work), points->length, lonlat, error);
    if (status != NT_OK)
        return status;
    const double degrees_ns = lonlat || points->census.degree_keys || request->kind.route->in_metres
                                  ? RENDER_DEGREES_NS
                                  : 0;
    size_t *counts = points->census.counts;
    counts[LEAST_AXES] += counts[1];
    const size_t total = counts[2] + counts[3] + counts[4];
    if (total > RENDER_MAX_POINTS)
        return error_set(error, NT_OVER_LIMIT, "points: there are %zu; the limit is %d", total,
                         RENDER_MAX_POINTS);
    double cost_ns = (double)request->body_length * (CENSUS_BYTE_NS + SCAN_BYTE_NS);
    for (int axes = LEAST_AXES; axes <= PARAM_MAX_COORDINATES; axes++) {
        /* A plan that is refused is reported when a point that needs it has been read. */
        if (counts[axes] == 0 || need_plan(work, axes, NULL) != NT_OK)
            continue;
        const double point_ns = field_plan_cost_ns(points->plans[axes]) + degrees_ns +
                                PRINT_FLOAT_NS * field_spec_channels(&request->spec);
        cost_ns += (double)counts[axes] * point_ns;
        if (point_ns > points->point_ns)
            points->point_ns = point_ns;
    }
    status = renderer_check_cost(request, cost_ns, error);
    if (status != NT_OK)
        return status;
    points->counted = true;
    points->weighed = !field_plan_drainage(points->plans[LEAST_AXES]);
    points->cost_ns = cost_ns;
    points->batch = calloc(1, sizeof *points->batch);
    buffer_reserve(&work->body, RENDER_FRAME_BYTES + total * point_bytes(request));
    buffer_puts(&work->body, "{\"values\":[");
    return points->batch ? NT_OK : NT_NO_MEMORY;
}

/* Drainage is made in pages, so it costs least if neighbours are read together. */
static void order_batch(points_state *points) {
    point_batch *batch = points->batch;
    const field_plan *plan = points->plans[LEAST_AXES];
    if (!field_plan_drainage(plan) || batch->count == 0)
        return;
    point_order_sort(batch->order, batch->count);
    for (size_t i = 0; i < batch->count; i++)
        memcpy(&batch->gathered[i * LEAST_AXES], batch->order[i], LEAST_AXES * sizeof(position));
    batch->drainage_ns =
        field_plan_points_ns(plan, batch->gathered, batch->count) / (double)batch->count;
}

/* The point is in world units. *axes is 0 at the end. */
static nt_status read_point(rendering *work, position *point, int *axes, nt_error *error) {
    point_list *list = &((points_state *)work->state)->list;
    const render_request *request = work->request;
    const nt_status status = point_list_next(list, point, axes, error);
    if (status != NT_OK || !*axes || !request->kind.route->in_metres)
        return status;
    if (list->named_degrees)
        return error_set(error, NT_BAD_VALUE,
                         "the points of chunks are x and y in metres, not lon and lat");
    if (chunk_point_check(&request->spec, point, error) != NT_OK)
        return NT_BAD_VALUE;
    chunk_locate(&request->frame, point);
    return NT_OK;
}

static nt_status read_batch(rendering *work, nt_error *error) {
    points_state *points = work->state;
    point_batch *batch = points->batch;
    const char *from = points->list.at;
    batch->count = batch->sampled = 0;
    for (batch->last = false; !batch->last && batch->count < BATCH_POINTS;) {
        int axes = 0;
        const nt_status status = read_point(work, batch->read[batch->count], &axes, error);
        if (status != NT_OK)
            return status;
        batch->axes[batch->count] = axes < LEAST_AXES ? LEAST_AXES : axes;
        batch->order[batch->count] = batch->read[batch->count];
        batch->last = axes == 0;
        batch->count += axes > 0;
    }
    order_batch(points);
    work->spent_ns += (double)(points->list.at - from) * SCAN_BYTE_NS;
    return NT_OK;
}

/* The cost of drainage depends on where the points are, so they are all read once beforehand. */
static nt_status weigh_batch(rendering *work, nt_error *error) {
    points_state *points = work->state;
    point_batch *batch = points->batch;
    nt_status status = read_batch(work, error);
    if (status != NT_OK)
        return status;
    points->cost_ns += (double)batch->count * (batch->drainage_ns + 2 * ORDER_POINT_NS);
    work->spent_ns += (double)batch->count * ORDER_POINT_NS;
    status = renderer_check_cost(work->request, points->cost_ns, error);
    batch->count = 0;
    points->weighed = batch->last;
    if (status != NT_OK || !points->weighed)
        return status;
    return point_list_open(&points->list, text_of(work), points->length, points->list.lonlat,
                           error);
}

static size_t index_at(const point_batch *batch, size_t turn) {
    return (size_t)((const char *)batch->order[turn] - (const char *)batch->read) /
           sizeof *batch->read;
}

/* Evaluates those of a batch's next count points that have this many axes. */
static nt_status sample_kind(rendering *work, size_t count, int axes, nt_error *error) {
    points_state *points = work->state;
    point_batch *batch = points->batch;
    const size_t channels = (size_t)field_spec_channels(&work->request->spec);
    const size_t end = batch->sampled + count;
    size_t found = 0;
    for (size_t turn = batch->sampled; turn < end; turn++)
        if (batch->axes[index_at(batch, turn)] == axes)
            memcpy(&batch->gathered[found++ * (size_t)axes], batch->order[turn],
                   (size_t)axes * sizeof(position));
    if (found == 0)
        return NT_OK;
    nt_status status = need_plan(work, axes, error);
    if (status == NT_OK)
        status = field_plan_sample(points->plans[axes], batch->gathered, found, batch->results);
    const float *result = batch->results;
    for (size_t turn = batch->sampled; status == NT_OK && turn < end; turn++) {
        const size_t i = index_at(batch, turn);
        for (size_t c = 0; batch->axes[i] == axes && c < channels; c++)
            batch->values[i * channels + c] = *result++;
    }
    return status;
}

static nt_status answer_batch(rendering *work, nt_error *error) {
    points_state *points = work->state;
    point_batch *batch = points->batch;
    nt_status status = batch->sampled == batch->count ? read_batch(work, error) : NT_OK;
    const double point_ns = points->point_ns + batch->drainage_ns;
    const size_t count = renderer_batch(point_ns, batch->count - batch->sampled);
    for (int axes = LEAST_AXES; status == NT_OK && axes <= PARAM_MAX_COORDINATES; axes++)
        status = sample_kind(work, count, axes, error);
    batch->sampled += count;
    work->spent_ns += (double)count * point_ns;
    if (status != NT_OK || batch->sampled < batch->count)
        return status;
    if (batch->count > 0 && points->list.count > batch->count)
        buffer_puts(&work->body, ",");
    append_values(work, batch->values, batch->count);
    work->done = batch->last;
    if (work->done)
        buffer_puts(&work->body, "]}\n");
    return NT_OK;
}

static nt_status step_many(rendering *work, nt_error *error) {
    points_state *points = work->state;
    if (points->counted)
        return points->weighed ? answer_batch(work, error) : weigh_batch(work, error);
    const size_t offset = points->census.offset;
    const size_t left = points->length - offset;
    const size_t length = left < CENSUS_BYTES ? left : CENSUS_BYTES;
    if (points->narrowed)
        point_encoding_narrow(points->encoding,
                              work->request->body + offset * points->encoding.width, length,
                              points->narrowed + offset);
    point_census_add(&points->census, text_of(work), offset + length);
    work->spent_ns += (double)(length * points->encoding.width) * CENSUS_BYTE_NS;
    return length == left ? begin_reading(work, error) : NT_OK;
}

static void release_many(void *state) {
    points_state *points = state;
    for (int axes = 0; axes <= PARAM_MAX_COORDINATES; axes++)
        field_plan_free(points->plans[axes]);
    free(points->batch);
    free(points->narrowed);
}

static const renderer points_renderer = {
    .state_bytes = sizeof(points_state),
    .prepare = prepare_many,
    .start = start_many,
    .step = step_many,
    .release = release_many,
    .checks_own_cost = true,
};

const renderer *sample_choose_renderer(const render_request *request) {
    return request->kind.post ? &points_renderer : &sample_renderer;
}

/* Hints come with the headers, so the first point has to speak for all. */
static void hint_first_point(render_request *request) {
    char head[256];
    const point_encoding encoding = point_encoding_of(request->body, request->body_length);
    const size_t characters = request->body_length / encoding.width;
    const size_t length = characters < sizeof head ? characters : sizeof head - 1;
    if (encoding.width > 1)
        point_encoding_narrow(encoding, request->body, length, head);
    else
        memcpy(head, request->body, length);
    head[length] = '\0';
    point_list list;
    position point[PARAM_MAX_COORDINATES];
    int axes = 0;
    if (point_list_open(&list, head, length, false, NULL) == NT_OK &&
        point_list_next(&list, point, &axes, NULL) == NT_OK && axes > 0 && !list.named_degrees)
        hint_degrees(request, point, "add coordinates=lonlat");
}

static nt_status finish(render_request *request, nt_error *error) {
    if (request->kind.post)
        hint_first_point(request);
    return request_need_position(request, error);
}

#define ARRAY_SCHEMA                                                                               \
    "{\"type\":\"array\",\"minItems\":1,\"maxItems\":4,\"items\":" SCHEMA_DOUBLE "}"
#define NAMED_SCHEMA                                                                               \
    "{\"type\":\"object\",\"properties\":{\"x\":" SCHEMA_DOUBLE ",\"y\":" SCHEMA_DOUBLE            \
    ",\"lon\":" SCHEMA_DOUBLE ",\"lat\":" SCHEMA_DOUBLE ",\"t\":" SCHEMA_DOUBLE                    \
    ",\"w\":" SCHEMA_DOUBLE "}}"
#define POINTS_SCHEMA                                                                              \
    "{\"type\":\"array\",\"maxItems\":1000000,\"items\":{\"oneOf\":[" ARRAY_SCHEMA                 \
    "," NAMED_SCHEMA "]}}"
_Static_assert(RENDER_MAX_POINTS == 1000000 && PARAM_MAX_COORDINATES == 4,
               "POINTS_SCHEMA spells these out");

static const route_post many_points = {
    .operation = "sampleMany",
    .in_body = OPTIONS(POSITION_OPTIONS),
    .request_schema = "{\"oneOf\":[" SCHEMA_OBJECT("points", POINTS_SCHEMA) "," POINTS_SCHEMA "]}",
    .response_schema = SCHEMA_OBJECT("values", SCHEMA_LIST(VALUE_SCHEMA)),
};

const route route_sample = {
    .name = "sample",
    .path = "/v1/{noise}/{seed}/sample",
    .help = "The value at one point, or by POST at many.",
    .source = READS_POINTS,
    .formats = FORMATS(&format_json),
    .options = OPTIONS(POSITION_OPTIONS, OPTION_COORDINATES, OPTION_UNITS, OPTION_HEIGHT_SCALE,
                       OPTION_LAYERS, OPTION_PRECISION, OPTION_GRAPH),
    .tiny = true,
    .post = &many_points,
    .finish = finish,
    .choose_renderer = sample_choose_renderer,
    .cheaper = "send fewer points or lower octaves",
    .json_schema = SCHEMA_OBJECT("value", VALUE_SCHEMA),
};
