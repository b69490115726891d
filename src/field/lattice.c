/* The lattice behind the first octave of a noise. Gradients and values are read from the noise
 * kernels themselves, at the lattice points, so they cannot differ from what a tile uses. */
#include "field/lattice.h"

#include <math.h>
#include <stdlib.h>

#include "base/aligned.h"
#include "base/error.h"
#include "recipe/recipe.h"

nt_status field_lattice_check(const field_spec *spec, nt_error *error) {
    const param_value *values = spec->values;
    if (spec->world || spec->type == TYPE_CELLULAR || spec->type == TYPE_WHITE ||
        spec->type == TYPE_SINE)
        return error_set(
            error, NT_BAD_VALUE,
            "%s has no lattice to show; the perlin, simplex, value, classic and noisejs types do",
            field_spec_name(spec));
    if (field_spec_axes(spec) > 2 || values[FIELD_WRAP].keyword == WRAP_SPHERE ||
        values[FIELD_WARP].given || values[FIELD_DIMS].given)
        return error_set(error, NT_BAD_VALUE,
                         "only a flat 2D lattice can be shown: leave out t, w, depth, loop, dims, "
                         "warp and wrap=sphere");
    return NT_OK;
}

/* The lattice lines along one axis that a tile touches. */
typedef struct {
    uint64_t first;  /* the index of the first, modulo the period */
    double start;    /* where it lies, in tile widths */
    double distance; /* to the next */
} lines;

/* before is how many cells ahead of the tile to start. */
static lines lines_of(const lattice_axis *axis, int zoom, int64_t tile, double before) {
    const double cells_per_tile =
        ldexp((double)axis->frequency.mantissa, axis->frequency.exponent - zoom);
    const int shift = axis->frequency.exponent - zoom + 32;
    if (axis->period)
        tile &= ((int64_t)1 << zoom) - 1;
    /* The lattice coordinate of the tile's edge, with 32 fraction bits. */
    const position product = (position)tile * axis->frequency.mantissa;
    const uint128 edge =
        (shift >= 0 ? (uint128)product << shift : (uint128)(product >> -shift)) + axis->offset;
    uint64_t first = (uint64_t)(edge >> 32) - (uint64_t)before;
    if (axis->period)
        first = (first + axis->period * (uint64_t)before) % axis->period;
    return (lines){first, (-before - (double)(uint32_t)edge * 0x1p-32) / cells_per_tile,
                   1 / cells_per_tile};
}

/* Reads a unit lattice with the same keys at the point itself. There every other point has no
 * weight, so the slope is the gradient and the value the point's own. */
static void read_point(noise_source *unit, const lattice_axis *axes, const uint64_t *index,
                       source_scratch *scratch, lattice_point *out) {
    const basis *kind = &unit->basis;
    uint32_t limbs[2][WIDE_LIMBS][NOISE_LANES];
    wide at[2];
    for (int a = 0; a < 2; a++) {
        uint64_t line = axes[a].period ? index[a] % axes[a].period : index[a];
        lattice_axis *axis = &unit->octaves[0].axis[a];
        *axis = axes[a];
        axis->frequency = wide_factor_of(1);
        axis->period = 0;
        axis->offset = kind->kind == BASIS_RADIAL && kind->span[a] == 1 ? 1U << 31 : 0;
        line -= kind->kind == BASIS_CUBIC; /* its span starts a line early */
        at[a] = (wide){{limbs[a][0], limbs[a][1], limbs[a][2], limbs[a][3]}};
        for (int lane = 0; lane < NOISE_LANES; lane++)
            wide_set(&at[a], lane, (position)((uint128)line << 64));
    }
    float results[3][NOISE_LANES];
    const float *const no_inputs[NOISE_MAX_INPUTS] = {NULL};
    source_forget(scratch);
    source_points(unit, at, NULL, no_inputs, NOISE_LANES, true,
                  (float *const[]){results[0], results[1], results[2]}, scratch);
    const float peak = kind->kind == BASIS_RADIAL
                           ? (kind->radius2 * kind->radius2) * (kind->radius2 * kind->radius2)
                           : 1;
    if (kind->kind == BASIS_VALUE || kind->kind == BASIS_CUBIC) {
        out->value = results[0][0];
    } else {
        out->gradient[0] = results[1][0] / peak;
        out->gradient[1] = results[2][0] / (kind->kind == BASIS_RADIAL ? peak * kind->stretch : 1);
    }
}

/* Fills every halves-th row, from row half, with one box lattice. */
static void read_rows(noise_source *unit, const octave *layer, const lines *along, int first_row,
                      int halves, source_scratch *scratch, field_lattice *out) {
    const uint64_t ahead = unit->basis.kind == BASIS_CUBIC;
    const double middle = unit->basis.span[1] == 1 ? 0.5 : 0;
    for (int row = first_row; row < out->rows; row += halves) {
        const int line = row / halves;
        for (int column = 0; column < out->columns; column++) {
            lattice_point *point = &out->points[row * out->columns + column];
            point->x = along[0].start + column * along[0].distance;
            point->y = along[1].start + (line + middle) * along[1].distance;
            const uint64_t index[2] = {along[0].first + (uint64_t)column + ahead,
                                       along[1].first + (uint64_t)line + ahead};
            read_point(unit, layer->axis, index, scratch, point);
        }
    }
}

static nt_status read_lattice(program *p, const field_spec *spec, const field_grid *grid,
                              int max_points, field_lattice *out, nt_error *error) {
    const int wrap = spec->values[FIELD_WRAP].keyword;
    const domain flat = {.axes = 2,
                         .space_axes = 2,
                         .scale = {1, 1},
                         .periodic = {wrap != WRAP_NONE, wrap == WRAP_XY},
                         .seed = spec->seed};
    const recipe r = recipe_of_values(p, spec->type, spec->values);
    basis kind;
    out->scale = recipe_basis(p, &r, &flat, QUERY_NEAREST, &kind);
    out->triangular = kind.kind == BASIS_RADIAL;
    out->has_gradients = kind.kind != BASIS_VALUE && kind.kind != BASIS_CUBIC;
    const int halves = out->triangular ? 2 : 1;
    const double margin = (grid->border + 1.0) * ldexp(field_grid_spacing(grid), grid->zoom);
    octave layers[2];
    lines along[2][2] = {0};
    double counts[2] = {0};
    for (int half = 0; half < halves; half++) {
        layers[half] = recipe_octave(p, &r, &flat, 0, r.fractal.frequency, half);
        for (int a = 0; a < 2; a++) {
            const double cells = ldexp(layers[half].frequency[a], -grid->zoom);
            const double before = ceil(cells * margin) + out->triangular;
            counts[a] = ceil(cells) + 2 * before + 2;
            along[half][a] = lines_of(&layers[half].axis[a], grid->zoom, a ? grid->y : grid->x,
                                      fmin(before, max_points));
        }
    }
    if (counts[0] * counts[1] * halves > max_points)
        return error_set(
            error, NT_OVER_LIMIT,
            "the tile holds more than %d lattice points; lower frequency or raise the zoom",
            max_points);
    out->columns = (int)counts[0];
    out->rows = (int)counts[1] * halves;
    out->cell_width = along[0][0].distance;
    out->row_height = along[0][1].distance / halves;
    noise_source *unit = program_source(p, &kind, 1);
    source_scratch *scratch = aligned_new(sizeof *scratch);
    out->points = unit && scratch
                      ? calloc((size_t)out->columns * (size_t)out->rows, sizeof *out->points)
                      : NULL;
    for (int half = 0; out->points && half < halves; half++) {
        const bool later = halves == 2 && along[half][1].start > along[1 - half][1].start;
        unit->octaves[0] = (octave){.frequency = {1, 1}, .amplitude = 1};
        read_rows(unit, &layers[half], along[half], later, halves, scratch, out);
    }
    aligned_free(scratch);
    return out->points ? NT_OK : error_no_memory(error);
}

nt_status field_lattice_read(const field_spec *spec, const field_grid *grid, int max_points,
                             field_lattice *out, nt_error *error) {
    *out = (field_lattice){0};
    nt_status status = field_lattice_check(spec, error);
    if (status != NT_OK)
        return status;
    program p;
    program_init(&p);
    status = read_lattice(&p, spec, grid, max_points, out, error);
    program_free(&p);
    return status;
}
