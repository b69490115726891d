/* What the tasks of all routes share. */
#include "render/task.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/escape.h"

nt_status task_check_cost(const render_request *request, double cost_ns, nt_error *error) {
    if (request->offline || cost_ns <= RENDER_MAX_WORK_MS * 1e6)
        return NT_OK;
    static const char *const advice[ROUTE_COUNT] = {
        [ROUTE_TILE] = "lower size, depth or octaves",
        [ROUTE_SAMPLE] = "send fewer points or lower octaves",
        [ROUTE_LINE] = "lower count or octaves",
        [ROUTE_WALK] = "lower steps or octaves",
        [ROUTE_PARTICLES] = "lower count, steps, size or octaves",
    };
    const char *remedy = advice[request->identity.route];
    return error_set(
        error, NT_OVER_LIMIT,
        "the request needs about %.0f ms of one core, and the work limit is %d ms; %s%s",
        cost_ns / 1e6, RENDER_MAX_WORK_MS, remedy ? remedy : "ask for less",
        request->use == USE_SAMPLE_POST ? ""
                                        : ", or use 'noisetile render', which has no such limit");
}

size_t task_batch(double item_ns, size_t limit) {
    if (item_ns * (double)limit <= TASK_STEP_NS)
        return limit;
    return item_ns < TASK_STEP_NS ? (size_t)(TASK_STEP_NS / item_ns) : 1;
}

void task_append_subject(const render_request *request, buffer *out) {
    buffer_puts(out, "\"noise\":");
    escape_json(out, field_spec_name(&request->spec));
    buffer_printf(out, ",\"seed\":\"%" PRIu64 "\"", request->spec.seed);
    if (request->grid.size > 0)
        buffer_printf(out, ",\"z\":%d,\"x\":%" PRId64 ",\"y\":%" PRId64, request->grid.zoom,
                      request->grid.x, request->grid.y);
}

void task_append_title(const render_request *request, buffer *out) {
    buffer_printf(out, "%s, seed %" PRIu64, field_spec_name(&request->spec), request->spec.seed);
}
