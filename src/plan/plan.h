/* A plan: a program for one sampling, with memory assigned to each of its results, ready to run.
 *
 * Start one with plan_init, add operations that read its inputs to its program, name the outputs,
 * and call plan_finish. From then on it is immutable, and threads may share it. */
#ifndef PLAN_PLAN_H
#define PLAN_PLAN_H

#include "plan/sampling.h"
#include "program/program.h"

enum { PLAN_MAX_CHANNELS = 16, CHUNK_SAMPLES = CELLS_RUN };

/* A plane holds one output of an operation, a float or limb for each sample, in one of these. */
typedef enum {
    STORE_CONSTANT, /* one vector, filled in once */
    STORE_LINE,     /* what varies by column alone, by row alone, or not at all */
    STORE_BLOCK,    /* every sample of a block */
    STORE_CHUNK,    /* every sample of the few rows in hand */
    STORE_COUNT,
} storage;

typedef struct {
    uint16_t store, index;
} plane;

/* 0 and ±ARITHMETIC_LIMIT, for prune.c. One less is the index of its plane in STORE_CONSTANT. */
typedef enum { STAND_IN_NONE, STAND_IN_ZERO, STAND_IN_LOWEST, STAND_IN_HIGHEST } stand_in;
enum { STAND_INS = 3 };

typedef struct {
    bool live;    /* an output needs it */
    int last_use; /* the last operation that reads it */
    plane planes[NOISE_MAX_OUTPUTS];
} placement;

/* A live operation. Arithmetic is the commonest, and is run from this alone. */
typedef struct {
    uint16_t op;
    uint16_t math; /* MATH_COUNT for any other kind */
    plane in[MATH_MAX_OPERANDS], out;
} plan_step;

typedef struct sample_plan {
    /* Set by plan_init. The inputs are x, y, t and w; on a sphere, three of space and then t. */
    sampling how;
    bool sphere;
    position loop;
    program program;
    int input_count;
    ref inputs[NOISE_MAX_AXES];
    /* Set by the caller. */
    int channels;
    ref outputs[PLAN_MAX_CHANNELS];
    bool unit_range; /* the channels are within ±1 but for rounding, and are to be held to that */
    /* Set by plan_finish. */
    placement *placements; /* one for each operation */
    float (*constants)[NOISE_LANES];
    plan_step *steps; /* those for a block, then those for a chunk */
    int block_steps, step_count;
    int plane_counts[STORE_COUNT];
    int block_rows;    /* of GRID_MAX_SIDE samples */
    double cost_ns;    /* estimated, for one sample on one AVX2 core; the same on every machine */
    bool reads_inputs; /* more than drainage does, which is given its places apart from them */
    int prune_samples; /* a block with this many is pruned */
    /* The source that a plan of points only reads, or NULL; and its source_single_reach. */
    const noise_source *single;
    int64_t single_reach;
} sample_plan;

/* No output is larger in size. */
static inline float plan_output_limit(const sample_plan *plan) {
    return plan->unit_range ? 1 : ARITHMETIC_LIMIT;
}

void plan_init(sample_plan *plan, const sampling *how);

/* Returns the first error of the program, if it has one. */
nt_status plan_finish(sample_plan *plan, nt_error *error);

/* Follows plan_init, whether or not the plan was finished. */
void plan_free(sample_plan *plan);

/* The readers of the pyramids that a finished plan needs, in the order that it came to them. */
int plan_readers(const sample_plan *plan, const drainage_reader *out[PROGRAM_MAX_READERS]);

/* What one operation adds to cost_ns. The rest of that is for coordinates and output. */
double plan_op_cost_ns(const sample_plan *plan, int index);

#endif
