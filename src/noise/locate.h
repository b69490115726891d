/* From exact coordinates to lattice cells, one axis at a time.
 *
 * Each lattice line along an axis has a 32-bit key, hashed from the seed and the line's 64-bit
 * index. The hash of a lattice point mixes the keys of the lines through it, so a grid hashes each
 * column and each row once. An index is taken as high * 2^32 + low with low signed, which makes
 * high zero on both sides of the origin. Floats only ever hold a place in a cell. */
#ifndef NOISE_LOCATE_H
#define NOISE_LOCATE_H

#include "noise/wide.h"

enum {
    CELLS_MAX_SPAN = 5,
    CELLS_RUN = 512,
    /* The padding keeps the arrays from sharing cache sets. */
    CELLS_STRIDE = CELLS_RUN + NOISE_LANES,
};

/* The lattice coordinate is position * frequency + skip + offset / 2^32. */
typedef struct {
    wide_factor frequency;
    uint64_t period; /* 0, or the frequency: a whole number of cells, after which keys repeat */
    uint32_t offset;
    uint32_t skip; /* 0 or 1 */
    uint32_t seed[2];
    bool unhashed; /* keys are the low 32 bits of the index itself */
} lattice_axis;

/* For each of a run of coordinates: the keys of its cell and the next ones, and its place in the
 * cell, to 24 bits. */
typedef struct {
    _Alignas(64) float fraction[CELLS_STRIDE];
    float faded[CELLS_STRIDE]; /* room for the kernel of a basis */
    uint32_t key[CELLS_MAX_SPAN][CELLS_STRIDE];
} cell_run;

/* Indexes within this of zero have a high half of zero, which the kernel then need not read. */
#define LOCATE_NEAR 0x1p30

/* A run of coordinates on one axis of an octave: four limbs of position * mantissa, whose 96 bits
 * from shift up are the fraction and the index. */
typedef struct {
    lattice_axis axis;
    wide limbs;
    unsigned shift;
    bool near; /* every index is within LOCATE_NEAR */
    int equal; /* they come in rows of this many equal ones, a multiple of NOISE_LANES; or 0 */
    uint32_t first_cell, cell_count; /* for a boxed kernel: the indexes that they lie among */
} axis_window;

/* Bounds on a run of coordinates. They need not be tight. */
typedef struct {
    double least, most;
} coordinate_range;

typedef struct {
    coordinate_range (*range)(const wide *coordinates, int count);
    /* Fills span keys. */
    void (*locate)(const axis_window *window, int span, int count, cell_run *out);
} locate_kernels;

SIMD_DECLARE(locate_kernels, locate_table);

#endif
