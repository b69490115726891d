/* The plans of a field: for a tile, and for points. */
#include "field/field.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/assert.h"
#include "base/error.h"
#include "field/compile.h"
#include "plan/machine.h"
#include "plan/run.h"

enum { POINT_TILE_SIZE = 256 };

struct field_plan {
    sample_plan code;
    field_grid grid; /* unused for points */
    const drainage_reader *readers[PROGRAM_MAX_READERS];
    int reader_count;
    reader_cost drainage; /* for each sample of a grid; the memory is for points too */
};

field_grid field_grid_of(const field_spec *spec, int zoom, int64_t x, int64_t y, int size) {
    const param_value *values = spec->values;
    return (field_grid){.zoom = zoom,
                        .x = x,
                        .y = y,
                        .size = size,
                        .align = (field_align)values[FIELD_ALIGN].keyword,
                        .border = (int)values[FIELD_BORDER].number,
                        .depth = values[FIELD_DEPTH].given ? (int)values[FIELD_DEPTH].number : 1};
}

nt_status field_grid_check(const field_spec *spec, const field_grid *grid, nt_error *error) {
    if (grid->zoom < 0 || grid->zoom > FIELD_MAX_ZOOM)
        return error_set(error, NT_BAD_VALUE, "z: %d is not allowed; it must be from 0 to %d",
                         grid->zoom, FIELD_MAX_ZOOM);
    const bool bad_x = grid->x < -TILE_INDEX_LIMIT || grid->x > TILE_INDEX_LIMIT;
    if (bad_x || grid->y < -TILE_INDEX_LIMIT || grid->y > TILE_INDEX_LIMIT)
        return error_set(error, NT_BAD_VALUE,
                         "%s: %" PRId64 " is not allowed; it must be within ±2^48 (%" PRId64 ")",
                         bad_x ? "x" : "y", bad_x ? grid->x : grid->y, TILE_INDEX_LIMIT);
    if (grid->size < 1 || grid->size > FIELD_MAX_SIZE)
        return error_set(error, NT_BAD_VALUE, "size: %d is not allowed; it must be from 1 to %d",
                         grid->size, FIELD_MAX_SIZE);
    const int64_t rows = (int64_t)1 << grid->zoom;
    if (spec->values[FIELD_WRAP].keyword == WRAP_SPHERE && !grid->frame.width &&
        (grid->y < 0 || grid->y >= rows))
        return error_set(
            error, NT_NOT_FOUND,
            "y: %" PRId64
            " is off the globe; with wrap=sphere at zoom %d it must be from 0 to %" PRId64,
            grid->y, grid->zoom, rows - 1);
    return NT_OK;
}

double field_grid_spacing(const field_grid *grid) {
    const int steps = field_grid_steps(grid);
    const double unit = grid->frame.width ? position_to_double(grid->frame.width) : 1;
    return unit / ((double)steps * (double)(1 << grid->zoom));
}

/* The part of a sampling that tiles and points share. */
static sampling sampling_of(const field_spec *spec) {
    const param_value *values = spec->values;
    return (sampling){.wrap = (field_wrap)values[FIELD_WRAP].keyword,
                      .ignores_y = values[FIELD_DIMS].number == 1,
                      .loop = values[FIELD_LOOP].given ? values[FIELD_LOOP].number : 0,
                      .axes = field_spec_axes(spec),
                      .t = values[FIELD_T].coordinates[0],
                      .w = values[FIELD_W].coordinates[0]};
}

static void weigh_drainage(field_plan *plan) {
    plan->reader_count = plan_readers(&plan->code, plan->readers);
    plan->drainage = (reader_cost){0};
    const double side = field_grid_width(&plan->grid);
    const double width = side * plan->code.how.spacing;
    const field_grid *grid = &plan->grid;
    const double height =
        grid->height
            ? position_to_double(field_grid_row(grid, grid->height) - field_grid_row(grid, -1))
            : width;
    for (int n = 0; n < plan->reader_count; n++) {
        const bool on_grid = plan->code.how.on_grid;
        const reader_cost cost = on_grid ? reader_grid_cost(plan->readers[n], width, height)
                                         : reader_path_cost(plan->readers[n], INFINITY, INFINITY);
        plan->drainage.ns += on_grid ? cost.ns / (side * field_grid_height(grid) * grid->depth) : 0;
        plan->drainage.bytes += cost.bytes;
    }
}

static nt_status create(const field_spec *spec, const sampling *how, field_grid grid,
                        field_plan **out, nt_error *error) {
    field_plan *plan = malloc(sizeof *plan);
    if (!plan)
        return error_no_memory(error);
    plan->grid = grid;
    plan_init(&plan->code, how);
    compile_field(spec, &plan->code);
    const nt_status status = plan_finish(&plan->code, error);
    if (status != NT_OK) {
        field_plan_free(plan);
        return status;
    }
    weigh_drainage(plan);
    *out = plan;
    return NT_OK;
}

nt_status field_plan_grid(const field_spec *spec, const field_grid *grid, field_plan **out,
                          nt_error *error) {
    *out = NULL;
    const nt_status status = field_grid_check(spec, grid, error);
    if (status != NT_OK)
        return status;
    sampling how = sampling_of(spec);
    how.on_grid = true;
    how.spacing = field_grid_spacing(grid);
    return create(spec, &how, *grid, out, error);
}

nt_status field_plan_points(const field_spec *spec, int axes, field_plan **out, nt_error *error) {
    *out = NULL;
    if (axes < 1 || axes > NOISE_MAX_AXES)
        return error_set(error, NT_BAD_VALUE, "a point has 1 to 4 coordinates, not %d", axes);
    sampling how = sampling_of(spec);
    how.given_axes = axes;
    if (how.axes < axes)
        how.axes = axes;
    if (spec->values[FIELD_ZOOM].given)
        how.spacing = ldexp(1.0 / POINT_TILE_SIZE, -(int)spec->values[FIELD_ZOOM].number);
    const nt_status status = field_spec_check_axes(spec, how.axes, error);
    return status == NT_OK ? create(spec, &how, (field_grid){0}, out, error) : status;
}

nt_status field_plan_spaced_points(const field_spec *spec, double spacing, field_plan **out,
                                   nt_error *error) {
    *out = NULL;
    sampling how = sampling_of(spec);
    how.given_axes = 2;
    how.spacing = spacing;
    return create(spec, &how, (field_grid){0}, out, error);
}

void field_plan_free(field_plan *plan) {
    if (plan)
        plan_free(&plan->code);
    free(plan);
}

double field_plan_cost_ns(const field_plan *plan) {
    return plan->code.cost_ns + plan->drainage.ns;
}

double field_plan_path_ns(const field_plan *plan, double count, double length) {
    double total = 0;
    for (int n = 0; n < plan->reader_count; n++)
        total += reader_path_cost(plan->readers[n], count, length).ns;
    return total;
}

double field_plan_points_ns(const field_plan *plan, const position *points, size_t count) {
    const size_t axes = (size_t)plan->code.how.given_axes;
    double total = 0;
    for (int n = 0; n < plan->reader_count; n++)
        total += reader_points_cost(plan->readers[n], points, axes > 1 ? points + 1 : points, axes,
                                    count)
                     .ns;
    return total;
}

const drainage_reader *field_plan_drainage(const field_plan *plan) {
    return plan->reader_count ? plan->readers[0] : NULL;
}

const sample_plan *field_plan_code(const field_plan *plan) {
    return &plan->code;
}

size_t field_plan_scratch_bytes(const field_plan *plan) {
    return sizeof *plan + machine_bytes(&plan->code) + plan->drainage.bytes;
}

nt_status field_plan_rows_of(const field_plan *plan, const field_grid *grid, int slice,
                             int first_row, int row_count, float *out) {
    ASSERT(first_row >= 0 && first_row + row_count <= field_grid_height(grid));
    ASSERT(slice >= 0 && slice < grid->depth);
    const sample_window window = {.zoom = grid->zoom,
                                  .x = grid->x,
                                  .y = grid->y,
                                  .steps = field_grid_steps(grid),
                                  .centred = grid->align == ALIGN_CENTER,
                                  .first_column = -grid->border,
                                  .columns = field_grid_width(grid),
                                  .first_row = first_row - grid->border,
                                  .rows = row_count,
                                  .first_grid_row = -grid->border,
                                  .grid_rows = field_grid_height(grid),
                                  .slice = slice,
                                  .frame = grid->frame};
    return plan_run_window(&plan->code, &window, out);
}

nt_status field_plan_rows(const field_plan *plan, int slice, int first_row, int row_count,
                          float *out) {
    return field_plan_rows_of(plan, &plan->grid, slice, first_row, row_count, out);
}

bool field_plan_fits(const field_plan *plan, const field_grid *grid) {
    return plan->grid.zoom == grid->zoom && plan->grid.frame.width == grid->frame.width &&
           field_grid_steps(&plan->grid) == field_grid_steps(grid);
}

nt_status field_plan_tile(const field_plan *plan, const field_grid *grid, float *out) {
    ASSERT(field_plan_fits(plan, grid));
    const int width = field_grid_width(grid);
    const size_t slice_length = (size_t)width * (size_t)width * (size_t)plan->code.channels;
    nt_status status = NT_OK;
    for (int slice = 0; status == NT_OK && slice < grid->depth; slice++)
        status =
            field_plan_rows_of(plan, grid, slice, 0, width, out + (size_t)slice * slice_length);
    return status;
}

nt_status field_plan_sample(const field_plan *plan, const position *points, size_t count,
                            float *out) {
    return plan_run_points(&plan->code, points, count, out);
}

nt_status field_plan_sample_doubles(const field_plan *plan, const double *points, size_t count,
                                    float *out) {
    return plan_run_doubles(&plan->code, points, count, out);
}
