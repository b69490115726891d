/* Making plans for tiles and for points, and estimating their cost. */
#include "field/plan.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"

enum { POINT_TILE_SIZE = 256 };

field_grid field_grid_of(const field_spec *spec, int zoom, int64_t x, int64_t y, int size) {
    const param_value *values = spec->values;
    return (field_grid){zoom,
                        x,
                        y,
                        size,
                        (field_align)values[FIELD_ALIGN].keyword,
                        (int)values[FIELD_BORDER].number,
                        values[FIELD_DEPTH].given ? (int)values[FIELD_DEPTH].number : 1};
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
    if (spec->values[FIELD_WRAP].keyword == WRAP_SPHERE && (grid->y < 0 || grid->y >= rows))
        return error_set(
            error, NT_NOT_FOUND,
            "y: %" PRId64
            " is off the globe; with wrap=sphere at zoom %d it must be from 0 to %" PRId64,
            grid->y, grid->zoom, rows - 1);
    return NT_OK;
}

double field_grid_spacing(const field_grid *grid) {
    const int steps = field_grid_steps(grid);
    return 1 / ((double)steps * (double)(1 << grid->zoom));
}

static double estimate_cost_ns(const field_plan *plan) {
    const double emit_ns = 0.3;
    const double input_ns = plan->how.on_grid ? 0.3 : 2;
    const double trigonometry_ns = plan->sphere && !plan->how.on_grid ? 80 : 0;
    const double loop_ns = plan->loop && plan->how.given_axes > 2 ? 40 : 0;
    const program *p = &plan->code.program;
    double total = emit_ns * plan->code.channels + input_ns * plan->code.input_count +
                   trigonometry_ns + loop_ns;
    for (int i = 0; i < p->count; i++) {
        const op *o = &p->ops[i];
        if (!plan->placements[i].live || o->shape != SHAPE_FULL || o->kind == OP_INPUT)
            continue;
        if (o->kind == OP_NOISE) {
            const bool on_grid = op_on_grid(p, o);
            total +=
                source_cost_ns(o->noise, o->slopes, on_grid ? field_grid_spacing(&plan->grid) : -1);
        } else if (o->kind == OP_MATH) {
            total += o->math == MATH_DIVIDE || o->math >= MATH_SQRT ? 0.4 : 0.1;
        } else {
            total += o->kind == OP_SCALE ? 3 : 0.6;
        }
    }
    return total;
}

nt_status plan_create(const field_spec *spec, const reading *how, const field_grid *grid,
                      field_plan **out, nt_error *error) {
    *out = NULL;
    field_plan *plan = calloc(1, sizeof *plan);
    if (!plan)
        return error_no_memory(error);
    const param_value *values = spec->values;
    plan->how = *how;
    if (grid)
        plan->grid = *grid;
    plan->sphere = values[FIELD_WRAP].keyword == WRAP_SPHERE;
    if (!how->quantiles) {
        plan->fixed[2] = values[FIELD_T].coordinates[0];
        plan->fixed[3] = values[FIELD_W].coordinates[0];
    }
    if (values[FIELD_LOOP].given)
        plan->loop = position_from_double(values[FIELD_LOOP].number);
    compile_field(spec, how, &plan->code);
    const nt_status status = plan_schedule(plan, error);
    if (status != NT_OK) {
        field_plan_free(plan);
        return status;
    }
    plan->cost_ns = estimate_cost_ns(plan);
    *out = plan;
    return NT_OK;
}

nt_status field_plan_grid(const field_spec *spec, const field_grid *grid, field_plan **out,
                          nt_error *error) {
    *out = NULL;
    const nt_status status = field_grid_check(spec, grid, error);
    if (status != NT_OK)
        return status;
    const reading how = {
        .on_grid = true, .axes = field_spec_axes(spec), .spacing = field_grid_spacing(grid)};
    return plan_create(spec, &how, grid, out, error);
}

nt_status field_plan_points(const field_spec *spec, int axes, field_plan **out, nt_error *error) {
    *out = NULL;
    if (axes < 1 || axes > NOISE_MAX_AXES)
        return error_set(error, NT_BAD_VALUE, "a point has 1 to 4 coordinates, not %d", axes);
    reading how = {.axes = axes > field_spec_axes(spec) ? axes : field_spec_axes(spec),
                   .given_axes = axes};
    if (spec->values[FIELD_ZOOM].given)
        how.spacing = ldexp(1.0 / POINT_TILE_SIZE, -(int)spec->values[FIELD_ZOOM].number);
    const nt_status status = field_spec_check_axes(spec, how.axes, error);
    return status == NT_OK ? plan_create(spec, &how, NULL, out, error) : status;
}

void field_plan_free(field_plan *plan) {
    if (!plan)
        return;
    program_free(&plan->code.program);
    free(plan->placements);
    free(plan->constants);
    free(plan->steps);
    free(plan);
}

double field_plan_cost_ns(const field_plan *plan) {
    return plan->cost_ns;
}
