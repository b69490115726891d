/* The rules that the routes of chunks share. */
#include "request/chunks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "field/globe.h"
#include "request/hints.h"

#define INDEX_ROW(name) name, PARAM_INTEGER, 0, -TILE_INDEX_LIMIT, TILE_INDEX_LIMIT

const param chunk_params[CHUNK_LEVEL + 1] = {
    [CHUNK_X] = {INDEX_ROW("x"), .fallback_note = "required", .help = "Chunks east of the origin."},
    [CHUNK_Y] = {INDEX_ROW("y"), .fallback_note = "required",
                 .help = "Chunks south of the origin."},
    [CHUNK_LEVEL] = {INDEX_ROW("level"), .fallback_note = "required",
                     .help = "Cubes upwards from sea level."},
};

chunk_layout request_chunk_layout(const render_request *request) {
    chunk_layout layout = {.span = option_number(request, OPTION_SPAN),
                           .size = (int)option_number(request, OPTION_CHUNK_SIZE),
                           .lod = (int)option_number(request, OPTION_LOD)};
    if (option_changed(request, OPTION_ORIGIN))
        layout.origin = request->options[OPTION_ORIGIN];
    return layout;
}

void request_chunk_point(const render_request *request, position out[2]) {
    for (int axis = 0; axis < 2; axis++) {
        const option_id id = axis ? OPTION_SOUTH : OPTION_EAST;
        out[axis] = option_changed(request, id) ? request->options[id].coordinates[0] : 0;
    }
}

void request_default_chunks(render_request *request) {
    param_value *align = &request->spec.values[FIELD_ALIGN];
    if (!align->given && request->kind.route->source == READS_GRID)
        *align = (param_value){.given = true, .keyword = ALIGN_EDGE};
    request->range_in_metres |= field_spec_layer_is_height(&request->spec, request->spec.layer);
}

static nt_status settle_origin(render_request *request, nt_error *error) {
    param_value *origin = &request->options[OPTION_ORIGIN];
    const int degrees =
        option_changed(request, OPTION_ORIGIN_LON) + option_changed(request, OPTION_ORIGIN_LAT);
    if (degrees == 1 || (degrees && option_changed(request, OPTION_ORIGIN)))
        return error_set(error, NT_BAD_VALUE,
                         "give origin, or else both lon and lat, as in lon=7.6&lat=45.9");
    if (degrees) {
        *origin = (param_value){.given = true, .keyword = -1, .count = 2};
        globe_position(option_number(request, OPTION_ORIGIN_LON),
                       option_number(request, OPTION_ORIGIN_LAT), origin->coordinates);
        option_forget(request, OPTION_ORIGIN_LON);
        option_forget(request, OPTION_ORIGIN_LAT);
        option_keep(request, OPTION_ORIGIN);
    }
    /* Other fields may have no spawn, and must then refuse a request that names it. */
    const world *source = request->world;
    if (option_changed(request, OPTION_ORIGIN) && origin->keyword == 0 && source &&
        source->built_in && source->earthlike)
        option_forget(request, OPTION_ORIGIN);
    return NT_OK;
}

/* A noise type has cells of 10,000 km by default. */
static void hint_flat(render_request *request, const chunk_layout *layout) {
    const param_value *values = request->spec.values;
    if (request->world || values[FIELD_FREQUENCY].given || values[FIELD_OCTAVES].given ||
        chunk_layout_metres(layout) > 10000)
        return;
    hint_add_fixed(request,
                   "frequency counts cells in 40,075 km, so this is nearly flat; for hills "
                   "200 m apart, write frequency=200000&height_scale=30.");
}

nt_status request_finish_chunks(render_request *request, nt_error *error) {
    const route *way = request->kind.route;
    if (way->source == READS_GRID && request->spec.values[FIELD_ALIGN].keyword != ALIGN_EDGE)
        return error_set(error, NT_BAD_VALUE,
                         "align: the samples of a chunk reach its edges; leave it out");
    nt_status status = settle_origin(request, error);
    const chunk_layout layout = request_chunk_layout(request);
    if (status == NT_OK)
        status = chunk_layout_check(&request->spec, &layout, error);
    for (int i = 0; status == NT_OK && i < way->path_param_count; i++)
        status = chunk_index_check(&request->spec, &layout, chunk_params[i].name,
                                   request->path_numbers[i], error);
    hint_flat(request, &layout);
    return status;
}

nt_status request_refuse_border(const render_request *request, const char *what, nt_error *error) {
    return request->spec.values[FIELD_BORDER].given
               ? error_set(error, NT_BAD_VALUE, "border does not apply to %s", what)
               : NT_OK;
}

/* A search in one of our own worlds is known to be short. */
static nt_status check_search(const render_request *request, const param_value *origin,
                              nt_error *error) {
    if (request->offline || !request->world || request->world->built_in ||
        (origin->given && origin->keyword < 0))
        return NT_OK;
    double ns = 0;
    size_t bytes = 0;
    const char *name = field_place_names[origin->given ? origin->keyword : 0];
    const nt_status status = field_place_cost(&request->spec, name, &ns, &bytes, error);
    if (status != NT_OK || ns <= RENDER_MAX_WORK_MS * 1e6)
        return status;
    return error_set(error, NT_OVER_LIMIT,
                     "origin: finding %s needs about %.0f ms of one core, and the work limit is %d "
                     "ms; give origin=x,y",
                     name, ns / 1e6, RENDER_MAX_WORK_MS);
}

nt_status request_place_chunks(const render_request *request, render_request **out,
                               nt_error *error) {
    const chunk_layout layout = request_chunk_layout(request);
    chunk_frame frame;
    *out = NULL;
    nt_status status = check_search(request, &layout.origin, error);
    if (status == NT_OK)
        status = chunk_frame_of(&request->spec, &layout, &frame, error);
    if (status != NT_OK)
        return status;
    render_request *placed = *out = malloc(sizeof *placed);
    if (!placed)
        return error_no_memory(error);
    memcpy(placed, request, sizeof *placed);
    frame.height_scale = option_height_scale(request);
    placed->frame = frame;
    placed->grid =
        chunk_grid(&frame, request->path_numbers[CHUNK_X], request->path_numbers[CHUNK_Y],
                   (int)request->spec.values[FIELD_BORDER].number);
    return NT_OK;
}
