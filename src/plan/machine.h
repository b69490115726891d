/* Running a plan on one block of samples at a time. */
#ifndef PLAN_MACHINE_H
#define PLAN_MACHINE_H

#include "plan/plan.h"

/* One thread's working memory. */
typedef struct {
    const sample_plan *plan;
    const arithmetic_kernels *arithmetic;
    const wide_kernels *wide;
    void *allocation;
    source_scratch *scratch;
    void *pruning;
    float *base[STORE_COUNT]; /* for STORE_BLOCK, where the chunk in hand starts */
    size_t stride[STORE_COUNT];
    int packed_columns, packed_rows; /* of a narrow block that is being run as one row; or 0 */
    float *const *planes; /* of the channels, with `out` in the first; NULL to interleave them */
} machine;

/* The plan's own memory, and the most that a machine for it needs. */
size_t machine_bytes(const sample_plan *plan);

/* For blocks of up to samples, a multiple of NOISE_LANES. False if there is no memory. */
bool machine_open(machine *m, const sample_plan *plan, int samples);
void machine_close(machine *m);

/* Where the caller puts the coordinates of an axis before a run. They stay from run to run. */
wide machine_input(const machine *m, int axis);

/* Likewise for the result of a drainage operation. */
float *machine_plane(const machine *m, ref r);

/* How many of the columns that are left the next block should take. */
int machine_next_columns(const machine *m, int left);

/* Works out a block, and copies the first columns of each row to out, whose rows are out_stride
 * floats apart. width is a multiple of NOISE_LANES; points are one row, of at most a chunk. */
void machine_run(machine *m, int width, int height, int columns, float *out, size_t out_stride);

#endif
