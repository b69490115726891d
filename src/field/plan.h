/* The inside of a field_plan: a program, with memory assigned to each of its results. */
#ifndef FIELD_PLAN_H
#define FIELD_PLAN_H

#include "field/compile.h"
#include "field/field.h"

/* A plane holds one float or limb for each sample of a block (full), or for each of its columns or
 * rows (thin). The planes of results that are no longer needed are used again. */
typedef struct {
    bool live;
    int last_use;
    int plane[NOISE_MAX_OUTPUTS]; /* for a constant, its index in constants */
} placement;

struct field_plan {
    compiled_field code;
    placement *placements; /* one for each operation */
    float (*constants)[NOISE_LANES];
    int full_planes, thin_planes;
    int block_rows; /* of GRID_MAX_SIDE samples */
    double cost_ns;
    /* Where the inputs come from. */
    reading how;
    field_grid grid;
    bool sphere;
    position fixed[NOISE_MAX_AXES]; /* x, y, t and w, where a point does not give them */
    position loop;                  /* 0 for none */
};

/* grid is NULL for points. */
nt_status plan_create(const field_spec *spec, const reading *how, const field_grid *grid,
                      field_plan **out, nt_error *error);

/* As field_plan_sample; NT_BAD_VALUE if a coordinate is NaN or out of range. */
nt_status plan_sample_doubles(const field_plan *plan, const double *points, size_t count,
                              float *out);

#endif
