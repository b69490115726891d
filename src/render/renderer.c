/* What all renderers share. */
#include "render/renderer.h"

#include <float.h>
#include <inttypes.h>

#include "base/error.h"
#include "base/escape.h"
#include "encode/json_writer.h"
#include "plan/machine.h"

enum { BAND_ROWS = 64 };

/* A world is up to a fifth slower in bands of 8 rows than of 32, so a band may take this many
 * steps' worth of estimated time before it is halved. */
#define BAND_STEPS 6

nt_status renderer_check_cost(const render_request *request, double cost_ns, nt_error *error) {
    if (request->offline || cost_ns <= RENDER_MAX_WORK_MS * 1e6)
        return NT_OK;
    const char *remedy = request->kind.route->cheaper;
    const bool takes_zoom = request->kind.route->source == READS_POINTS && request->world &&
                            !request->kind.route->unused_field_params[FIELD_LAYER];
    return error_set(
        error, NT_OVER_LIMIT,
        "the request needs about %.0f ms of one core, and the work limit is %d ms; %s%s%s",
        cost_ns / 1e6, RENDER_MAX_WORK_MS, remedy ? remedy : "ask for less",
        takes_zoom ? ", or give a low zoom= to leave out fine detail" : "",
        request->kind.post ? "" : ", or use 'noisetile render', which has no such limit");
}

size_t renderer_plan_bytes(const field_plan *plan) {
    return sizeof *field_plan_code(plan) + machine_bytes(field_plan_code(plan));
}

size_t renderer_batch(double item_ns, size_t limit) {
    if (item_ns * (double)limit <= RENDER_STEP_NS)
        return limit;
    return item_ns < RENDER_STEP_NS ? (size_t)(RENDER_STEP_NS / item_ns) : 1;
}

int renderer_band_rows(double row_ns) {
    int rows = BAND_ROWS;
    while (rows > 1 && row_ns * rows > BAND_STEPS * RENDER_STEP_NS)
        rows /= 2;
    return rows;
}

void renderer_scale(float *values, size_t count, double factor) {
    if (factor == 1)
        return;
    for (size_t i = 0; i < count; i++) {
        const double scaled = values[i] * factor;
        values[i] = (float)(scaled > FLT_MAX ? FLT_MAX : scaled < -FLT_MAX ? -FLT_MAX : scaled);
    }
}

void renderer_convert(const render_request *request, float *values, size_t count) {
    field_spec_scale(&request->spec, option_unit_factor(request), values, count);
}

static void append_chunk(const render_request *request, buffer *out) {
    const route *way = request->kind.route;
    for (int i = 0; i < way->path_param_count; i++)
        buffer_printf(out, ",\"%s\":%" PRId64, way->path_params[i].name, request->path_numbers[i]);
    writer_number(out, "span", option_number(request, OPTION_SPAN));
    writer_number(out, "lod", option_number(request, OPTION_LOD));
    writer_open(out, "origin", '[');
    for (int axis = 0; axis < 2; axis++)
        writer_number(out, NULL, position_to_double(request->frame.origin[axis]));
    buffer_puts(out, "]");
}

void renderer_append_subject(const render_request *request, buffer *out) {
    buffer_puts(out, "\"noise\":");
    escape_json(out, field_spec_name(&request->spec));
    buffer_printf(out, ",\"seed\":\"%" PRIu64 "\"", request->spec.seed);
    if (request->kind.route->in_metres)
        append_chunk(request, out);
    else if (request->grid.size > 0 && !request->grid.height)
        buffer_printf(out, ",\"z\":%d,\"x\":%" PRId64 ",\"y\":%" PRId64, request->grid.zoom,
                      request->grid.x, request->grid.y);
}
