/* One octave of lattice noise, from located cells to values.
 *
 * Each family has a kernel for scattered points and one for grids, where x varies by column alone,
 * y by row alone, and the other axes not at all. The grid kernel does once per row of cells all
 * that does not depend on y. Both do the same operations in the same order, so their bits agree. */
#ifndef NOISE_BASIS_H
#define NOISE_BASIS_H

#include "noise/locate.h"

/* The inputs of BASIS_GULLIES. The first five are also its outputs, for the next octave. */
enum {
    GULLY_HEIGHT,  /* of the octave before, within ±1 */
    GULLY_CUTTING, /* 0 on level ground and on crests, 1 on open slopes */
    GULLY_SLOPE,   /* two, or on a sphere three, in depths per cell */
    GULLY_ROUNDING = GULLY_SLOPE + 3,
    GULLY_BRANCHING,
    GULLY_RESCALE, /* turns a slope to the units of the next octave */
    GULLY_NORMAL,  /* three, on a sphere */
    GULLY_INPUTS = GULLY_NORMAL + 3,
};

/* No output of it is larger. */
#define GULLY_LIMIT 0x1p20F

enum {
    NOISE_MAX_AXES = 4,
    NOISE_MAX_INPUTS = GULLY_INPUTS,
    NOISE_MAX_OUTPUTS = 1 + NOISE_MAX_AXES,
    GRID_MAX_SIDE = 64,
    GRADIENT_COUNT = 32,
};

typedef enum {
    /* Blended between the corners of a cell by a fade curve. */
    BASIS_GRADIENT,
    BASIS_SIX,     /* gradients in six directions */
    BASIS_CLASSIC, /* gradients picked by a permutation, from x inward */
    BASIS_NOISEJS, /* the same, from the last axis inward */
    BASIS_VALUE,
    /* Values on the lattice, blended by Catmull-Rom splines or not at all. */
    BASIS_CUBIC,
    BASIS_WHITE,
    /* Gradients under a round kernel. Two such lattices, half a cell apart, make simplex noise. */
    BASIS_RADIAL,
    BASIS_CELLULAR,
    /* Erosion, for scattered points alone. It sets its outputs, and has no amplitude. */
    BASIS_GULLIES,
} basis_kind;

typedef enum { FADE_QUINTIC, FADE_CUBIC, FADE_LINEAR } fade_curve;

typedef enum {
    METRIC_EUCLIDEAN,
    METRIC_EUCLIDEAN2,
    METRIC_MANHATTAN,
    METRIC_CHEBYSHEV,
    METRIC_HYBRID,
} cell_metric;

/* What the cellular kernel is asked for. */
typedef enum {
    QUERY_NEAREST, /* distance */
    QUERY_SECOND,  /* distance */
    QUERY_VALUE,
    QUERY_POINT, /* one output for each axis: the nearest point, from the first of the span */
} cell_query;

static inline bool query_is_distance(cell_query query) {
    return query == QUERY_NEAREST || query == QUERY_SECOND;
}

/* At a jitter of 1, how far a cell's point may lie from its middle along each axis. */
#define CELL_MAX_SHIFT 0.4375F

typedef struct {
    basis_kind kind;
    int axes;                 /* 2..4 */
    int span[NOISE_MAX_AXES]; /* lattice lines that a sample needs along each axis */
    fade_curve fade;
    /* Radial: the kernel's radius squared, and the length of a cell along y, in cells along x. */
    float radius2, stretch;
    /* Cellular. Its one input, if given, replaces jitter. Distances are held to limit. */
    cell_metric metric;
    cell_query query;
    float jitter, limit;
    /* By axis; entry i + 16 is minus entry i. */
    _Alignas(64) float gradients[NOISE_MAX_AXES][GRADIENT_COUNT];
    uint32_t permutation[256];
} basis;

/* A kernel adds amplitude * noise to out[0]. */
typedef struct {
    cell_run *axis; /* one for each */
    /* For a boxed kernel, which fills those in; and the product of their cell counts. */
    const axis_window *windows;
    uint32_t cell_count;
    int width;  /* points, or columns */
    int height; /* rows of a grid; 0 for points */
    float amplitude;
    int fresh; /* how many outputs hold nothing yet, and are to be taken as zero: all, or none */
    /* With slopes, out[1 + a] gains the derivative of that along axis a, times frequency[a]. */
    bool slopes;
    const float *frequency;
    const float *const *in; /* NOISE_MAX_INPUTS, each NULL when not given */
    float *const *out;
} batch;

enum { OCTAVE_LANES = NOISE_LANES };

/* Octaves of one point near the origin, on lattices that do not repeat, one in each lane. The
 * lanes past count are zero. */
typedef struct {
    float amplitude[OCTAVE_LANES];
    struct {
        uint32_t fraction[OCTAVE_LANES], cell[OCTAVE_LANES], seed[2][OCTAVE_LANES];
    } axis[NOISE_MAX_AXES];
    int count;
} octave_lanes;

typedef struct {
    void (*points)(const basis *noise, const batch *work);
    void (*grid)(const basis *noise, const batch *work); /* one output, and no inputs */
    /* The points kernel with locating built in, for runs that lie in a small box of cells. It may
     * be NULL, and returns false for a basis or a box that it does not cover. */
    bool (*boxed)(const basis *noise, const batch *work);
    /* Adds the octaves to sum, in order. It may be NULL. */
    float (*octaves)(const basis *noise, const octave_lanes *lanes, float sum);
} basis_kernels;

SIMD_DECLARE(basis_kernels, blend_table);
SIMD_DECLARE(basis_kernels, perlin_table);
SIMD_DECLARE(basis_kernels, value_table);
SIMD_DECLARE(basis_kernels, spline_table);
SIMD_DECLARE(basis_kernels, radial_table);
SIMD_DECLARE(basis_kernels, cellular_table);
SIMD_DECLARE(basis_kernels, gullies_table);

#endif
