/* Evaluating a field, for callers inside the project: tiles in bands, scattered points, costs. */
#ifndef FIELD_FIELD_H
#define FIELD_FIELD_H

#include "field/spec.h"

/* The samples of a tile: depth slices of size + 2 * border rows and columns. */
typedef struct {
    int zoom;
    int64_t x, y;
    int size;
    field_align align;
    int border; /* may exceed the spec's, as it does for shading */
    int depth;
    sample_frame frame; /* for a chunk or an image, whose zoom is 0 */
    int height;         /* the rows of an image, whose frame places them; otherwise 0 */
} field_grid;

/* A tile with the spec's align, border and depth. */
field_grid field_grid_of(const field_spec *spec, int zoom, int64_t x, int64_t y, int size);

/* Cheap. NT_BAD_VALUE for a zoom, index or size out of range, NT_NOT_FOUND off the globe. */
nt_status field_grid_check(const field_spec *spec, const field_grid *grid, nt_error *error);

static inline int field_grid_width(const field_grid *grid) {
    return grid->size + 2 * grid->border;
}

static inline int field_grid_height(const field_grid *grid) {
    return (grid->height ? grid->height : grid->size) + 2 * grid->border;
}

/* The y of a row of an image. */
static inline position field_grid_row(const field_grid *grid, int row) {
    return grid->frame.row_at(grid->frame.context, row);
}

/* Spacings between samples across the width of the tile itself. */
static inline int field_grid_steps(const field_grid *grid) {
    return grid->align == ALIGN_EDGE && grid->size > 1 ? grid->size - 1 : grid->size;
}

/* World units from one sample to the next. */
double field_grid_spacing(const field_grid *grid);

/* A field compiled for one way of reading it. Immutable: threads may share it. It keeps no pointer
 * to the spec or its world. Compiling takes microseconds for a type and under a millisecond for a
 * world, and may refuse what field_spec_finish could not see. */
typedef struct field_plan field_plan;

nt_status field_plan_grid(const field_spec *spec, const field_grid *grid, field_plan **out,
                          nt_error *error);

/* For points of axes (1..4) coordinates: x, y, t, w. A missing y is 0; a missing t or w is the
 * spec's. */
nt_status field_plan_points(const field_spec *spec, int axes, field_plan **out, nt_error *error);

/* For points of x and y, with the detail of a grid whose samples are spacing world units apart. */
nt_status field_plan_spaced_points(const field_spec *spec, double spacing, field_plan **out,
                                   nt_error *error);

/* plan may be NULL. */
void field_plan_free(field_plan *plan);

/* The estimated nanoseconds of one AVX2 core per sample, all channels together. It is the same on
 * every machine, so that replicas refuse the same requests. */
double field_plan_cost_ns(const field_plan *plan);

/* Reading drainage costs more the further apart the samples are. For a tile, that is in the figure
 * above. For points it is one of these more, which are 0 for other fields: for count points along a
 * path of some length in world units, or for these very points in this order. */
double field_plan_path_ns(const field_plan *plan, double count, double length);
double field_plan_points_ns(const field_plan *plan, const position *points, size_t count);

/* The first drainage node that it reads, or NULL. */
const struct drainage_reader *field_plan_drainage(const field_plan *plan);

/* Its operations and their costs, for showing them. */
const struct sample_plan *field_plan_code(const field_plan *plan);

/* The plan's own memory, and what one call below needs, whatever the number of samples. */
size_t field_plan_scratch_bytes(const field_plan *plan);

/* Writes row_count rows of one slice, from first_row (0 is the top of the border), each of
 * field_grid_width samples with interleaved channels. Fastest in multiples of 64 rows. Fails only
 * with NT_NO_MEMORY. */
nt_status field_plan_rows(const field_plan *plan, int slice, int first_row, int row_count,
                          float *out);

/* Whether a plan for one grid can read another of the same spec, as it can any with its spacing. */
bool field_plan_fits(const field_plan *plan, const field_grid *grid);

/* As field_plan_rows, for any grid that the plan fits. */
nt_status field_plan_rows_of(const field_plan *plan, const field_grid *grid, int slice,
                             int first_row, int row_count, float *out);

/* Writes every slice of a grid that the plan fits. Fails only with NT_NO_MEMORY. */
nt_status field_plan_tile(const field_plan *plan, const field_grid *grid, float *out);

/* Writes the channels of count points, whose coordinates are interleaved. Fails only with
 * NT_NO_MEMORY. A call costs as much as 16 points, or more, unless it is one of plain noise. */
nt_status field_plan_sample(const field_plan *plan, const position *points, size_t count,
                            float *out);

/* The same; NT_BAD_VALUE if a coordinate is NaN or out of range. */
nt_status field_plan_sample_doubles(const field_plan *plan, const double *points, size_t count,
                                    float *out);

#endif
