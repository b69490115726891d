/* Turning a program into a plan: dropping what is not needed, assigning memory, estimating cost. */
#include "field/plan.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"

enum { MAX_PLANES = 1024, POINT_TILE_SIZE = 256 };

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
    const int steps = grid->align == ALIGN_EDGE && grid->size > 1 ? grid->size - 1 : grid->size;
    return 1 / ((double)steps * (double)(1 << grid->zoom));
}

/* Returns how many constants are needed. */
static int mark_live(field_plan *plan) {
    const compiled_field *code = &plan->code;
    placement *placed = plan->placements;
    for (int c = 0; c < code->channels; c++)
        placed[code->outputs[c] / REF_PARTS] = (placement){.live = true, .last_use = INT_MAX};
    for (int a = 0; a < code->input_count; a++)
        placed[code->inputs[a] / REF_PARTS] = (placement){.live = true, .last_use = INT_MAX};
    int constants = 0;
    for (int i = code->program.count - 1; i >= 0; i--) {
        const op *o = &code->program.ops[i];
        constants += placed[i].live && o->kind == OP_CONSTANT;
        for (int n = 0; placed[i].live && n < OP_MAX_INPUTS; n++)
            if (o->in[n] != REF_NONE && !placed[o->in[n] / REF_PARTS].live)
                placed[o->in[n] / REF_PARTS] = (placement){.live = true, .last_use = i};
    }
    return constants;
}

typedef struct {
    int count, free_count;
    short free[MAX_PLANES + NOISE_MAX_OUTPUTS];
} plane_pool;

static void release_inputs(field_plan *plan, int index, plane_pool pools[2]) {
    const op *ops = plan->code.program.ops;
    for (int n = 0; n < OP_MAX_INPUTS; n++) {
        const ref in = ops[index].in[n];
        if (in == REF_NONE)
            continue;
        const op *from = &ops[in / REF_PARTS];
        placement *placed = &plan->placements[in / REF_PARTS];
        if (placed->last_use != index || from->kind == OP_CONSTANT)
            continue;
        placed->last_use = -1;
        plane_pool *pool = &pools[from->shape == SHAPE_FULL];
        for (int part = 0; part < op_outputs(from); part++)
            pool->free[pool->free_count++] = (short)placed->plane[part];
    }
}

static bool assign_planes(field_plan *plan) {
    plane_pool pools[2];
    pools[0].count = pools[0].free_count = pools[1].count = pools[1].free_count = 0;
    int constants = 0;
    for (int i = 0; i < plan->code.program.count; i++) {
        const op *o = &plan->code.program.ops[i];
        placement *placed = &plan->placements[i];
        if (!placed->live)
            continue;
        if (o->kind == OP_CONSTANT) {
            for (int lane = 0; lane < NOISE_LANES; lane++)
                plan->constants[constants][lane] = (float)o->number;
            placed->plane[0] = constants++;
            continue;
        }
        if (o->kind == OP_MATH) /* it can work in place */
            release_inputs(plan, i, pools);
        plane_pool *pool = &pools[o->shape == SHAPE_FULL];
        for (int part = 0; part < op_outputs(o); part++)
            placed->plane[part] = pool->free_count ? pool->free[--pool->free_count] : pool->count++;
        if (pool->count > MAX_PLANES)
            return false;
        release_inputs(plan, i, pools);
    }
    plan->thin_planes = pools[0].count;
    plan->full_planes = pools[1].count;
    return true;
}

static double estimate_cost_ns(const field_plan *plan) {
    const double emit_ns = 0.3;
    const double input_ns = plan->how.on_grid ? 0.3 : 2;
    const double trigonometry_ns = plan->sphere && !plan->how.on_grid ? 80 : 0;
    const double loop_ns = plan->loop && !plan->how.on_grid ? 40 : 0;
    const program *p = &plan->code.program;
    double total = emit_ns * plan->code.channels + input_ns * plan->code.input_count +
                   trigonometry_ns + loop_ns;
    for (int i = 0; i < p->count; i++) {
        const op *o = &p->ops[i];
        if (!plan->placements[i].live || o->shape != SHAPE_FULL || o->kind == OP_INPUT)
            continue;
        if (o->kind == OP_NOISE) {
            const bool on_grid = program_op(p, o->in[0])->shape == SHAPE_COLUMNS;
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

static nt_status place(field_plan *plan, nt_error *error) {
    const program *p = &plan->code.program;
    if (program_failed(p))
        return error_set(error, p->error.status, "%s", p->error.message);
    plan->placements = calloc((size_t)p->count, sizeof *plan->placements);
    if (!plan->placements)
        return error_no_memory(error);
    plan->constants = malloc(((size_t)mark_live(plan) + 1) * sizeof *plan->constants);
    if (!plan->constants)
        return error_no_memory(error);
    if (!assign_planes(plan))
        return error_set(error, NT_OVER_LIMIT,
                         "the field is too costly: it holds more than %d results at once",
                         MAX_PLANES);
    /* One plane stays in the first-level cache, and a graph's many in the second. */
    plan->block_rows = plan->full_planes <= 2 ? GRID_MAX_SIDE : plan->full_planes <= 32 ? 32 : 16;
    plan->cost_ns = estimate_cost_ns(plan);
    return NT_OK;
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
    const nt_status status = place(plan, error);
    if (status == NT_OK)
        *out = plan;
    else
        field_plan_free(plan);
    return status;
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
    free(plan);
}

double field_plan_cost_ns(const field_plan *plan) {
    return plan->cost_ns;
}
