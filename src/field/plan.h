/* The inside of a field_plan: a program, with memory assigned to each of its results. */
#ifndef FIELD_PLAN_H
#define FIELD_PLAN_H

#include "field/compile.h"
#include "field/field.h"

/* A tile is worked in blocks. First come the operations on a block's columns and rows, and the
 * noise that has a grid kernel, which is cheapest over many rows. Then all others run on one chunk
 * of a few rows at a time, so that their results stay in the first-level cache.
 *
 * A plane holds one output of an operation, a float or limb for each sample, in one of these. */
typedef enum { STORE_CONSTANT, STORE_THIN, STORE_BLOCK, STORE_CHUNK, STORE_COUNT } storage;

enum { CHUNK_SAMPLES = CELLS_RUN };

typedef struct {
    uint16_t store, index;
} plane;

typedef struct {
    bool live;
    int last_use;
    plane planes[NOISE_MAX_OUTPUTS];
} placement;

/* A live operation. Arithmetic is the commonest, and is run from this alone. */
typedef struct {
    uint16_t op;
    uint16_t math; /* MATH_COUNT for any other kind */
    plane in[MATH_MAX_OPERANDS], out;
} plan_step;

struct field_plan {
    compiled_field code;
    placement *placements; /* one for each operation */
    float (*constants)[NOISE_LANES];
    plan_step *steps; /* those for a block, then those for a chunk */
    int block_steps, step_count;
    int plane_counts[STORE_COUNT];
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

/* Fills in the steps and the memory of a plan whose code is compiled, or has failed to. */
nt_status plan_schedule(field_plan *plan, nt_error *error);

/* As field_plan_sample; NT_BAD_VALUE if a coordinate is NaN or out of range. */
nt_status plan_sample_doubles(const field_plan *plan, const double *points, size_t count,
                              float *out);

#endif
