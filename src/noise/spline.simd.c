/* Cubic value noise and white noise.
 *
 * Each lattice point has a hashed value. Cubic noise takes the four lattice lines around a sample
 * along each axis, and weighs them by a Catmull-Rom spline, which passes through the values with no
 * crease. White noise is the same with one line and a weight of 1: the value of the cell. All axes
 * but y are summed first, into one value for each lattice row, which on a grid serves every row of
 * samples in the cell. */
#include "noise/corner.h"

enum { CUBIC_SPAN = 4 };

INLINE void weigh(int span, vf t, vf *weights) {
    const vf back = t - 1.0F;
    weights[0] = span == 1 ? vf_splat(1) : t * back * back * -0.5F;
    weights[1] = t * t * (t * 1.5F - 2.5F) + 1.0F;
    weights[2] = t * (t * (2.0F - t * 1.5F) + 0.5F);
    weights[3] = t * t * back * 0.5F;
}

INLINE void weigh_slope(vf t, vf *weights) {
    weights[0] = t * (2.0F - t * 1.5F) - 0.5F;
    weights[1] = t * (t * 4.5F - 5.0F);
    weights[2] = t * (4.0F - t * 4.5F) + 0.5F;
    weights[3] = t * (t * 1.5F - 1.0F);
}

typedef struct {
    place at[NOISE_MAX_AXES];
    vf weights[NOISE_MAX_AXES][CUBIC_SPAN];
} stencil;

/* Along an axis that the noise lacks there is one lattice line, with key 0 and weight 1. */
INLINE void stencil_set(stencil *s, int span, int axes, int a, place at) {
    s->at[a] = a < axes ? at : (place){0};
    weigh(a < axes ? span : 1, at.fraction, s->weights[a]);
}

INLINE void sum_rows(const stencil *s, int span, int axes, float amplitude, vf *rows) {
    UNROLLED (int j = 0; j < span; j++)
        rows[j] = (vf){0};
    for (int l = 0; l < (axes > 3 ? span : 1); l++) {
        for (int k = 0; k < (axes > 2 ? span : 1); k++) {
            const vu keys = s->at[2].key[k] ^ s->at[3].key[l];
            const vf weight = s->weights[2][k] * s->weights[3][l] * (amplitude * HASH_TO_UNIT);
            UNROLLED (int i = 0; i < span; i++) {
                UNROLLED (int j = 0; j < span; j++)
                    rows[j] +=
                        vf_from_int(corner_rehash(keys ^ s->at[0].key[i] ^ s->at[1].key[j], 0)) *
                        (weight * s->weights[0][i]);
            }
        }
    }
}

INLINE vf across_rows(int span, const vf *rows, const vf *weights) {
    return span == 1 ? rows[0]
                     : (rows[0] * weights[0] + rows[1] * weights[1]) +
                           (rows[2] * weights[2] + rows[3] * weights[3]);
}

INLINE vf evaluate(const stencil *s, int span, int axes, float amplitude) {
    vf rows[CUBIC_SPAN];
    sum_rows(s, span, axes, amplitude, rows);
    return across_rows(span, rows, s->weights[1]);
}

INLINE void points_of(const batch *work, int span, int axes) {
    for (int i = 0; i < work->width; i += LANES) {
        stencil s;
        UNROLLED (int a = 0; a < NOISE_MAX_AXES; a++)
            stencil_set(&s, span, axes, a, place_load(&work->axis[a < axes ? a : 0], i, span));
        vf_add_to(work->out[0] + i, evaluate(&s, span, axes, work->amplitude));
        for (int a = 0; span > 1 && work->slopes && a < axes; a++) {
            stencil turned = s;
            weigh_slope(s.at[a].fraction, turned.weights[a]);
            vf_add_to(work->out[1 + a] + i,
                      evaluate(&turned, span, axes, work->amplitude) * work->frequency[a]);
        }
    }
}

INLINE void grid_of(const batch *work, int span, int axes) {
    const uint64_t all_ends = rows_that_end_cells(work, span);
    float row_weights[CUBIC_SPAN][GRID_MAX_SIDE] = {{0}};
    for (int row = 0; row < work->height; row += LANES) {
        vf weights[CUBIC_SPAN];
        weigh(span, vf_load(work->axis[1].fraction + row), weights);
        UNROLLED (int j = 0; j < span; j++)
            vf_store(row_weights[j] + row, weights[j]);
    }
    const int width = work->width;
    for (int column = 0; column < width; column += LANES) {
        stencil s;
        stencil_set(&s, span, axes, 0, place_load(work->axis, column, span));
        UNROLLED (int a = 2; a < NOISE_MAX_AXES; a++)
            stencil_set(&s, span, axes, a, place_splat(&work->axis[a < axes ? a : 0], 0, span));
        float *out = work->out[0] + column;
        uint64_t ends = all_ends;
        for (int row = 0; ends;) {
            vf rows[CUBIC_SPAN] = {{0}};
            s.at[1] = place_splat(&work->axis[1], row, span);
            sum_rows(&s, span, axes, work->amplitude, rows);
            for (const int end = rows_take(&ends); row < end; row++, out += width) {
                vf weights[CUBIC_SPAN];
                UNROLLED (int j = 0; j < span; j++)
                    weights[j] = vf_splat(row_weights[j][row]);
                vf_add_to(out, across_rows(span, rows, weights));
            }
        }
    }
}

static void points(const basis *noise, const batch *work) {
    clear_fresh_outputs(work);
    if (noise->kind == BASIS_WHITE)
        points_of(work, 1, noise->axes);
    else
        points_of(work, CUBIC_SPAN, noise->axes);
}

static void grid(const basis *noise, const batch *work) {
    clear_fresh_outputs(work);
    if (noise->kind == BASIS_WHITE)
        grid_of(work, 1, noise->axes);
    else
        grid_of(work, CUBIC_SPAN, noise->axes);
}

const basis_kernels SIMD_NAME(spline_table) = {.points = points, .grid = grid};
