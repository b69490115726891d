/* A source of noise: the sum of some octaves of one basis, read at exact coordinates. */
#ifndef NOISE_SOURCE_H
#define NOISE_SOURCE_H

#include "noise/basis.h"

typedef struct {
    lattice_axis axis[NOISE_MAX_AXES];
    float frequency[NOISE_MAX_AXES]; /* as in axis, for slopes */
    float amplitude;
} octave;

typedef struct {
    basis basis;
    int octave_count;
    octave octaves[];
} noise_source;

/* Coordinates times the mantissa of a frequency. Octaves that are a power of two apart share the
 * mantissa, and differ only in which bits of the product they read. */
typedef struct {
    wide coordinates;
    int count;
    coordinate_range range;
    uint64_t mantissa; /* of the product, or NO_PRODUCT */
    int sign_limb;     /* its last */
} axis_run;

/* Working memory for one thread. What it has found out about a run of coordinates it keeps for the
 * next source that is given the same arrays. */
typedef struct {
    cell_run located[NOISE_MAX_AXES];
    uint32_t products[NOISE_MAX_AXES][PRODUCT_LIMBS][CELLS_STRIDE];
    axis_run runs[NOISE_MAX_AXES];
} source_scratch;

/* To be called before the first use, and whenever any coordinates are overwritten. */
static inline void source_forget(source_scratch *scratch) {
    for (int a = 0; a < NOISE_MAX_AXES; a++)
        scratch->runs[a].count = 0;
}

/* The same where only these are: a run is known by its arrays, so one that starts elsewhere is not
 * mistaken for them. */
static inline void source_forget_run(source_scratch *scratch, const wide *overwritten) {
    for (int a = 0; a < NOISE_MAX_AXES; a++)
        if (scratch->runs[a].count && scratch->runs[a].coordinates.limb[0] == overwritten->limb[0])
            scratch->runs[a].count = 0;
}

const basis_kernels *source_kernels(basis_kind kind, bool on_grid);

int source_outputs(const noise_source *noise, bool slopes);

/* Whether source_grid can read it, given no inputs. */
bool source_has_grid(const noise_source *noise);

/* The estimated nanoseconds per sample on an AVX2 core, for source_grid or source_points. spacing
 * is that of a tile's samples, or 0 for scattered ones. */
double source_cost_ns(const noise_source *noise, bool slopes, bool on_grid, double spacing);

/* at has count coordinates, at most CELLS_RUN, for each axis. equal is as in axis_window, for each
 * axis; or NULL. */
void source_points(const noise_source *noise, const wide *at, const int *equal,
                   const float *const in[NOISE_MAX_INPUTS], int count, bool slopes,
                   float *const *out, source_scratch *scratch);

/* at has a coordinate for each column, then one for each row (and on to a multiple of
 * NOISE_LANES), then NOISE_LANES equal ones for each other axis. Neither side is longer than
 * GRID_MAX_SIDE. */
void source_grid(const noise_source *noise, const wide *at, int width, int height, float *out,
                 source_scratch *scratch);

#endif
