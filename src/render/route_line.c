/* The line route: evenly spaced samples between two points, as JSON, CSV or a chart. */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/number_print.h"
#include "encode/svg.h"
#include "field/globe.h"
#include "render/renderer.h"

enum { BATCH_POINTS = 1024 };

static const char *const axis_names[PARAM_MAX_COORDINATES] = {"x", "y", "t", "w"};
static const char *const degree_names[PARAM_MAX_COORDINATES] = {"lon", "lat", "t", "w"};

typedef struct {
    field_plan *plan;
    int axes, channels;
    bool lonlat; /* in the columns of a table */
    position from[PARAM_MAX_COORDINATES], to[PARAM_MAX_COORDINATES];
    size_t count, next;
    double point_ns;
    float extremes[2];
    position *points; /* of one batch */
    float *values;    /* of one batch; for a chart, all of them */
} line_state;

static size_t values_bytes(const rendering *work) {
    const line_state *line = work->state;
    const size_t kept = work->request->kind.format == &format_svg ? line->count : BATCH_POINTS;
    return kept * (size_t)line->channels * sizeof(float);
}

static double length_of(const line_state *line) {
    const double east = position_to_double(line->to[0] - line->from[0]);
    const double south = position_to_double(line->to[1] - line->from[1]);
    return sqrt(east * east + south * south);
}

static nt_status prepare(rendering *work, nt_error *error) {
    line_state *line = work->state;
    const render_request *request = work->request;
    line->axes = option_point(request, OPTION_FROM, line->from);
    option_point(request, OPTION_TO, line->to);
    line->lonlat = option_keyword(request, OPTION_COORDINATES) == COORDINATES_LONLAT;
    line->channels = field_spec_channels(&request->spec);
    line->count = (size_t)option_number(request, OPTION_LINE_COUNT);
    const nt_status status = field_plan_points(&request->spec, line->axes, &line->plan, error);
    if (status != NT_OK)
        return status;
    const int columns = request->kind.format == &format_csv ? line->axes : 0;
    const size_t numbers = line->count * (size_t)line->channels;
    line->point_ns = field_plan_cost_ns(line->plan) + PRINT_FLOAT_NS * (line->channels + 1) +
                     PRINT_DOUBLE_NS * columns + (line->lonlat ? RENDER_DEGREES_NS : 0);
    line->point_ns +=
        field_plan_path_ns(line->plan, (double)line->count, length_of(line)) / (double)line->count;
    work->cost_ns = line->point_ns * (double)line->count;
    work->body_bytes = request->kind.format == &format_svg
                           ? svg_bound(numbers, RENDER_FRAME_BYTES)
                           : RENDER_FRAME_BYTES + numbers * NUMBERS_FLOAT_BYTES +
                                 line->count * (size_t)columns * NUMBERS_DOUBLE_BYTES;
    work->scratch_bytes = field_plan_scratch_bytes(line->plan) + values_bytes(work) +
                          BATCH_POINTS * sizeof line->from;
    return NT_OK;
}

static bool start(rendering *work) {
    line_state *line = work->state;
    buffer *out = &work->body;
    buffer_reserve(out, work->body_bytes);
    if (work->request->kind.format == &format_json) {
        buffer_puts(out, "{");
        renderer_append_subject(work->request, out);
        buffer_printf(out, ",\"count\":%zu,\"channels\":%d,\"values\":[", line->count,
                      line->channels);
    } else if (work->request->kind.format == &format_csv) {
        static const char *const headings[] = {"", "value\n", "vx,vy\n", "vx,vy,vt\n"};
        for (int axis = 0; axis < line->axes; axis++)
            buffer_printf(out, "%s,", (line->lonlat ? degree_names : axis_names)[axis]);
        buffer_puts(out, headings[line->channels]);
    }
    line->extremes[0] = FLT_MAX;
    line->extremes[1] = -FLT_MAX;
    line->points = malloc(BATCH_POINTS * sizeof line->from);
    line->values = malloc(values_bytes(work));
    return line->points && line->values;
}

/* from + (to - from) * i / (count - 1), rounded down as the samples of a tile are. */
static void place_points(line_state *line, size_t count) {
    const position gaps = line->count > 1 ? line->count - 1 : 1;
    for (int axis = 0; axis < line->axes; axis++) {
        const position span = line->to[axis] - line->from[axis];
        const position stride = span / gaps - (span % gaps < 0);
        const uint64_t rest = (uint64_t)(span - stride * gaps);
        for (size_t i = line->next; i < line->next + count; i++)
            line->points[(i - line->next) * (size_t)line->axes + (size_t)axis] =
                line->from[axis] + stride * (position)i + (position)(rest * i / (uint64_t)gaps);
    }
}

static double factor_of(const render_request *request) {
    return option_number(request, OPTION_AMPLITUDE) * option_unit_factor(request);
}

static void scale_values(line_state *line, float *values, size_t count, double factor) {
    renderer_scale(values, count, factor);
    for (size_t i = 0; i < count; i++) {
        if (values[i] < line->extremes[0])
            line->extremes[0] = values[i];
        if (values[i] > line->extremes[1])
            line->extremes[1] = values[i];
    }
}

/* To a tenth of a millimetre, so that the ends print as they were given. */
static void round_degrees(const position point[2], double out[2]) {
    globe_degrees(point, out);
    for (int axis = 0; axis < 2; axis++)
        out[axis] = floor(out[axis] * 1e9 + 0.5) / 1e9;
}

static void append_csv(rendering *work, size_t count) {
    const line_state *line = work->state;
    const size_t axes = (size_t)line->axes;
    const size_t channels = (size_t)line->channels;
    for (size_t i = 0; i < count; i++) {
        double point[PARAM_MAX_COORDINATES];
        for (size_t axis = 0; axis < axes; axis++)
            point[axis] = position_to_double(line->points[i * axes + axis]);
        if (line->lonlat)
            round_degrees(&line->points[i * axes], point);
        numbers_append_doubles(&work->body, point, axes, NUMBERS_EXACT);
        buffer_append(&work->body, ",", 1);
        numbers_append_float_rows(&work->body, line->values + i * channels, 1, channels,
                                  NUMBERS_CSV, option_precision(work->request));
    }
}

/* The chart runs along the one axis that changes, or else along the distance covered. */
static void append_chart(rendering *work) {
    const line_state *line = work->state;
    const double amplitude = fabs(factor_of(work->request));
    buffer title = {0};
    request_append_title(work->request, &title);
    svg_chart chart = {.title = title.data,
                       .x_label = "distance",
                       .y_label = option_changed(work->request, OPTION_UNITS) ? "metres" : "value",
                       .values = line->values,
                       .count = line->count,
                       .channels = line->channels,
                       .y_low = -amplitude,
                       .y_high = amplitude};
    int changing = 0;
    int last = 0;
    for (int axis = 0; axis < line->axes; axis++) {
        const double span = position_to_double(line->to[axis] - line->from[axis]);
        chart.x_last += span * span;
        changing += span != 0;
        last = span != 0 ? axis : last;
    }
    chart.x_last = sqrt(chart.x_last);
    if (changing == 1) {
        chart.x_label = axis_names[last];
        chart.x_first = position_to_double(line->from[last]);
        chart.x_last = position_to_double(line->to[last]);
    }
    svg_append_chart(&work->body, &chart);
    work->body.failed |= title.failed;
    buffer_free(&title);
}

static void append_json(rendering *work, size_t count) {
    const line_state *line = work->state;
    const int precision = option_precision(work->request);
    numbers_append_floats(&work->body, line->values, count * (size_t)line->channels, precision);
    buffer_puts(&work->body, work->done ? "],\"min\":" : ",");
    if (work->done) {
        numbers_append_floats(&work->body, &line->extremes[0], 1, precision);
        buffer_puts(&work->body, ",\"max\":");
        numbers_append_floats(&work->body, &line->extremes[1], 1, precision);
        buffer_puts(&work->body, "}\n");
    }
}

static nt_status step(rendering *work, nt_error *error) {
    (void)error;
    line_state *line = work->state;
    const file_format *format = work->request->kind.format;
    const size_t left = line->count - line->next;
    const size_t count = renderer_batch(line->point_ns, left < BATCH_POINTS ? left : BATCH_POINTS);
    float *values =
        line->values + (format == &format_svg ? line->next * (size_t)line->channels : 0);
    place_points(line, count);
    const nt_status status = field_plan_sample(line->plan, line->points, count, values);
    if (status != NT_OK)
        return status;
    scale_values(line, values, count * (size_t)line->channels, factor_of(work->request));
    line->next += count;
    work->spent_ns += line->point_ns * (double)count;
    work->done = line->next == line->count;
    if (format == &format_json)
        append_json(work, count);
    else if (format == &format_csv)
        append_csv(work, count);
    else if (work->done)
        append_chart(work);
    return NT_OK;
}

static void release(void *state) {
    line_state *line = state;
    free(line->points);
    free(line->values);
    field_plan_free(line->plan);
}

static const renderer line_renderer = {
    .state_bytes = sizeof(line_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};

static nt_status finish(render_request *request, nt_error *error) {
    position unused[PARAM_MAX_COORDINATES];
    if (option_point(request, OPTION_FROM, unused) != option_point(request, OPTION_TO, unused))
        return error_set(error, NT_BAD_VALUE,
                         "from and to have different axes; give t and w in both or in neither");
    return request_check_svg_points(request, OPTION_LINE_COUNT, error);
}

const route route_line = {
    .name = "line",
    .path = "/v1/{noise}/{seed}/line.{format}",
    .help = "1D noise, or the profile between two points.",
    .source = READS_POINTS,
    .formats = FORMATS(&format_json, &format_csv, &format_svg),
    .options =
        OPTIONS(OPTION_FROM, OPTION_TO, OPTION_LINE_COUNT, OPTION_AMPLITUDE, OPTION_COORDINATES,
                OPTION_UNITS, OPTION_HEIGHT_SCALE, OPTION_PRECISION, OPTION_GRAPH),
    .finish = finish,
    .renderer = &line_renderer,
    .cheaper = "lower count or octaves",
    .json_schema = SCHEMA_OBJECT("values", SCHEMA_NUMBERS),
};
