/* Where chunks lie. A chunk's width in world units is rounded once, and every sample is a whole
 * number of steps across such widths from the origin. So neighbours name their common edge by the
 * same positions, at any span and any distance, and so do the levels of detail. */
#include "field/chunk.h"

#include <inttypes.h>
#include <math.h>

#include "base/error.h"
#include "noise/sphere.h"

/* In world units, as measured along the equator of a globe. */
#define WIDEST_CHUNK 0x1p16
#define FARTHEST_CHUNK 0x1p44

double chunk_layout_metres(const chunk_layout *layout) {
    return ldexp(layout->span, layout->lod);
}

static bool on_globe(const field_spec *spec) {
    return spec->values[FIELD_WRAP].keyword == WRAP_SPHERE;
}

static nt_status check_origin(const field_spec *spec, const position *at, nt_error *error) {
    const position limit = TILE_INDEX_LIMIT * POSITION_ONE;
    if (at[0] < -limit || at[0] > limit || at[1] < -limit || at[1] > limit)
        return error_set(error, NT_BAD_VALUE, "origin: x and y must be within ±2^48 world units");
    if (on_globe(spec) && (at[1] < 0 || at[1] > POSITION_ONE))
        return error_set(error, NT_BAD_VALUE,
                         "origin: with wrap=sphere its y must be from 0 to 1, which is within "
                         "85.05 degrees of the equator");
    return NT_OK;
}

nt_status chunk_layout_check(const field_spec *spec, const chunk_layout *layout, nt_error *error) {
    const param_value *values = spec->values;
    const field_param misfit = values[FIELD_FIELD].given   ? FIELD_FIELD
                               : values[FIELD_DEPTH].given ? FIELD_DEPTH
                                                           : FIELD_ZOOM;
    if (values[misfit].given)
        return error_set(error, NT_BAD_VALUE, "%s does not apply to chunks; %s",
                         field_params[misfit].name,
                         misfit == FIELD_FIELD   ? "they hold values"
                         : misfit == FIELD_DEPTH ? "a cube of voxels is their volume"
                                                 : "span, size and lod set their detail");
    const double widest = WIDEST_CHUNK * field_spec_unit_m(spec);
    char text[2][NUMBER_TEXT_SIZE];
    if (chunk_layout_metres(layout) > widest)
        return error_set(error, NT_OVER_LIMIT,
                         "span and lod make a chunk %s m wide; the limit for %s is %s m",
                         number_format(chunk_layout_metres(layout), text[0]), field_spec_name(spec),
                         number_format(widest, text[1]));
    const param_value *origin = &layout->origin;
    return origin->given && origin->keyword < 0 ? check_origin(spec, origin->coordinates, error)
                                                : NT_OK;
}

/* How far from the origin a chunk or a point may lie, in metres. */
static double chunk_reach(const field_spec *spec) {
    return fmin(0x1p60, FARTHEST_CHUNK * field_spec_unit_m(spec));
}

nt_status chunk_index_check(const field_spec *spec, const chunk_layout *layout, const char *axis,
                            int64_t index, nt_error *error) {
    const int64_t limit =
        (int64_t)fmin(chunk_reach(spec) / chunk_layout_metres(layout), (double)TILE_INDEX_LIMIT);
    if (index >= -limit && index <= limit)
        return NT_OK;
    return error_set(error, NT_BAD_VALUE,
                     "%s: %" PRId64 " is too far; at this span and lod it must be within ±%" PRId64,
                     axis, index, limit);
}

nt_status chunk_point_check(const field_spec *spec, const position point[2], nt_error *error) {
    const double reach = chunk_reach(spec);
    char text[NUMBER_TEXT_SIZE];
    if (fabs(position_to_double(point[0])) <= reach && fabs(position_to_double(point[1])) <= reach)
        return NT_OK;
    return error_set(error, NT_BAD_VALUE, "x and y must be within ±%s m of the origin",
                     number_format(reach, text));
}

static nt_status find_origin(const field_spec *spec, const param_value *origin, position out[2],
                             nt_error *error) {
    const position *at = origin->coordinates;
    field_place place;
    if (!origin->given || origin->keyword >= 0) {
        nt_error fault = {0};
        const char *name = field_place_names[origin->given ? origin->keyword : 0];
        const nt_status status = field_place_find(spec, name, &place, &fault);
        if (status == NT_NOT_FOUND && origin->given)
            return error_set(error, NT_BAD_VALUE, "origin: %s", fault.message);
        if (status == NT_NOT_FOUND)
            place = (field_place){.at = {0, on_globe(spec) ? POSITION_ONE / 2 : 0}};
        else if (status != NT_OK)
            return error_set(error, status, "%s", fault.message);
        at = place.at;
    }
    out[0] = at[0];
    out[1] = at[1];
    return NT_OK;
}

nt_status chunk_frame_of(const field_spec *spec, const chunk_layout *layout, chunk_frame *out,
                         nt_error *error) {
    *out = (chunk_frame){.metres = position_from_double(layout->span) << layout->lod,
                         .size = layout->size,
                         .height_scale = field_spec_height_scale(spec)};
    const nt_status status = find_origin(spec, &layout->origin, out->origin, error);
    const double shrink = on_globe(spec) ? parallel_at(out->origin[1]).radius / SPHERE_RADIUS : 1;
    out->width = position_from_double(layout->span / (field_spec_unit_m(spec) * shrink))
                 << layout->lod;
    return status;
}

double chunk_spacing(const chunk_frame *frame) {
    return position_to_double(frame->metres) / (frame->size - 1);
}

field_grid chunk_grid(const chunk_frame *frame, int64_t x, int64_t y, int border) {
    return (field_grid){
        .x = x,
        .y = y,
        .size = frame->size,
        .align = ALIGN_EDGE,
        .border = border,
        .depth = 1,
        .frame = {.width = frame->width, .origin = {frame->origin[0], frame->origin[1]}}};
}

position chunk_offset(const chunk_frame *frame, position width, position chunk, int index) {
    return chunk * width + position_divide(index * width, frame->size - 1);
}

nt_status chunk_plan_grid(const field_spec *spec, const chunk_frame *frame, int border,
                          field_plan **out, nt_error *error) {
    const field_grid grid = chunk_grid(frame, 0, 0, border);
    return field_plan_grid(spec, &grid, out, error);
}

nt_status chunk_plan_points(const field_spec *spec, const chunk_frame *frame, field_plan **out,
                            nt_error *error) {
    const field_grid grid = chunk_grid(frame, 0, 0, 0);
    return field_plan_spaced_points(spec, field_grid_spacing(&grid), out, error);
}

/* The slack covers a float within the chunk, and a double at the point's distance. */
static position offset_of(const chunk_frame *frame, position metres) {
    const int steps = frame->size - 1;
    const position chunk = position_divide(metres, frame->metres);
    const double share =
        position_to_double(metres - chunk * frame->metres) / position_to_double(frame->metres);
    const double nearest = floor(share * steps + 0.5);
    const double slack = 0x1p-22 + fabs((double)(int64_t)chunk) * 0x1p-50;
    if (fabs(share - nearest / steps) <= slack)
        return chunk_offset(frame, frame->width, chunk, (int)nearest);
    return chunk * frame->width + position_from_double(share * position_to_double(frame->width));
}

void chunk_locate(const chunk_frame *frame, position point[2]) {
    for (int axis = 0; axis < 2; axis++)
        point[axis] = frame->origin[axis] + offset_of(frame, point[axis]);
}

void chunk_scale(const field_spec *spec, double height_scale, float *values, size_t count) {
    if (spec->layer_count || field_spec_layer_is_height(spec, spec->layer))
        field_spec_scale(spec, height_scale, values, count);
}

bool chunk_is_land(const field_spec *spec) {
    if (!spec->world)
        return false;
    const char *style = spec->world->layers[0].style;
    return spec->world->earthlike || field_spec_find_layer(spec, "water") > 0 ||
           (style && (text_same(style, "relief") || text_same(style, "natural")));
}

field_spec chunk_ground_spec(const field_spec *spec) {
    field_spec ground = *spec;
    const int water = field_spec_find_layer(spec, "water");
    ground.layer_count = 0;
    field_spec_add_layer(&ground, 0);
    field_spec_add_layer(&ground, water > 0 ? water : 0);
    return ground;
}

chunk_ground chunk_ground_of(const field_spec *spec, const chunk_frame *frame) {
    return (chunk_ground){frame->height_scale, field_spec_find_layer(spec, "water") > 0,
                          chunk_is_land(spec)};
}
