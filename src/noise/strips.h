/* Gradient noise at scattered points, in strips: what Perlin and simplex noise share.
 *
 * From a coordinate to a value is one long chain of instructions, too long for a CPU to overlap
 * with the next. So samples go through short loops in turn, which hand their results on in the
 * first-level cache: locate, look up the gradients of the corners, and sum what the corners give.
 *
 * Neighbouring samples of a tile share cells in the coarse octaves. If a run lies in a box of only
 * a few cells, each lane of a vector hashes one of those, once, and the samples
 * pick their gradients from the lanes. If it lies in one cell, there is nothing to pick. */
#ifndef NOISE_STRIPS_H
#define NOISE_STRIPS_H

#include "noise/lookup.h"

/* The samples from first up to end, whose fractions are in the batch. */
typedef struct {
    int first, end;
    const vf *gradients;   /* of the first vector: the components of each corner in turn */
    int step;              /* to those of the next vector; 0 for a box */
    const uint32_t *lanes; /* for a box of several cells, the lane of each sample's own */
} strip;

INLINE corner_gradients strip_at(strip samples, int i, gradient_supply from) {
    return (corner_gradients){from, samples.gradients,
                              from == GRADIENTS_IN_LANES ? vu_load(samples.lanes + i) : (vu){0}};
}

typedef void strip_summer(const basis *noise, const batch *work, strip samples);
#define STRIP_SUMMER static __attribute__((noinline)) void

/* Room for 128 samples in 3D, which have 8 corners of 3 components. */
enum { STRIP_GRADIENTS = 128 * 8 * 3 / LANES };

INLINE strip strip_from(const batch *work, int first, int axes, const vf *gradients) {
    const int step = axes << axes;
    const int end = first + STRIP_GRADIENTS / step * LANES;
    return (strip){first, end < work->width ? end : work->width, gradients, step, NULL};
}

/* For located cells. If fading, it also fills in the fade of each fraction. */
INLINE void strips_of_cells(const basis *noise, const batch *work, int axes, bool fading,
                            strip_summer *sum) {
    const fade_curve curve = noise->fade;
    cell_run *axis = work->axis;
    gradient_table table;
    gradient_table_fill(&table, noise, axes);
    vf gradients[STRIP_GRADIENTS];
    for (strip next = {0}; next.end < work->width;) {
        next = strip_from(work, next.end, axes, gradients);
        vf *out = gradients;
        for (int i = next.first; i < next.end; i += LANES, out += next.step) {
            place at[NOISE_MAX_AXES];
            UNROLLED (int a = 0; a < axes; a++) {
                at[a] = place_load(&axis[a], i, 2);
                if (fading)
                    vf_store(axis[a].faded + i, fade(FADE_QUINTIC, at[a].fraction));
            }
            look_up_corners(&table, at, axes, out);
        }
        /* The other fades are rare, and a branch for them would slow that loop. */
        for (int a = 0; fading && curve != FADE_QUINTIC && a < axes; a++)
            for (int i = next.first; i < next.end; i += LANES)
                vf_store(axis[a].faded + i, fade(curve, vf_load(axis[a].fraction + i)));
        sum(noise, work, next);
    }
}

/* The cells of the batch's box, one in each lane with x changing fastest, over and over. */
INLINE void place_box(const batch *work, int axes, place *at) {
    static const uint32_t lanes[NOISE_LANES] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                8, 9, 10, 11, 12, 13, 14, 15};
    vu rest = vu_load(lanes) % BOX_CELLS;
    UNROLLED (int a = 0; a < axes; a++) {
        const axis_window *window = &work->windows[a];
        cut where = {.low = vu_splat(window->first_cell)};
        if (window->cell_count > 1) {
            const vu next = vu_from_float((vf_from_int(rest) + 0.5F) / (float)window->cell_count);
            where.low += rest - next * window->cell_count;
            rest = next;
        }
        at[a] = place_of(&window->axis, where, vu_splat(window->axis.seed[1]), 2);
    }
}

/* stride is how many lanes apart neighbouring cells are along this axis, or 0 if it has only one.
 * The first axis that has more sets lanes, and the others add to them. */
INLINE void locate_in_box(axis_window window, bool fading, uint32_t stride, int count,
                          cell_run *out, uint32_t *lanes) {
#pragma GCC unroll 2
    for (int i = 0; i < count; i += LANES) {
        const cut where = cut_at(&window, i);
        vf_store(out->fraction + i, where.fraction);
        if (fading)
            vf_store(out->faded + i, fade(FADE_QUINTIC, where.fraction));
        const vu cell = cut_index(where) - window.first_cell;
        if (stride)
            vu_store(lanes + i, stride == 1 ? cell : vu_load(lanes + i) + cell * stride);
    }
}

/* For an axis with one cell, whose coordinates come in equal rows. */
INLINE void locate_rows_in_cell(axis_window window, bool fading, int count, cell_run *out) {
    for (int first = 0; first < count; first += window.equal) {
        const vf fraction = cut_at(&window, first).fraction;
        const vf faded = fade(FADE_QUINTIC, fraction);
        for (int i = first; i < first + window.equal; i += LANES) {
            vf_store(out->fraction + i, fraction);
            if (fading)
                vf_store(out->faded + i, faded);
        }
    }
}

/* Fills in fractions, and returns all the samples as a strip with what was found for the box. */
INLINE strip strip_of_box(const batch *work, int axes, bool fading, const vf *found) {
    uint32_t *lanes = work->axis[0].key[0];
    uint32_t stride = 1;
    for (int a = 0; a < axes; stride *= work->windows[a++].cell_count) {
        const axis_window *window = &work->windows[a];
        if (window->cell_count == 1 && window->equal)
            locate_rows_in_cell(*window, fading, work->width, &work->axis[a]);
        else if (window->cell_count == 1)
            locate_in_box(*window, fading, 0, work->width, &work->axis[a], lanes);
        else
            locate_in_box(*window, fading, stride, work->width, &work->axis[a], lanes);
    }
    return (strip){0, work->width, found, 0, work->cell_count > 1 ? lanes : NULL};
}

/* For a box of up to BOX_CELLS, in two or three dimensions. The only fade is the quintic. */
INLINE void strips_of_box(const basis *noise, const batch *work, int axes, bool fading,
                          strip_summer *sum) {
    place at[NOISE_MAX_AXES];
    place_box(work, axes, at);
    gradient_table table;
    gradient_table_fill(&table, noise, axes);
    vf box[8 * 3];
    look_up_corners(&table, at, axes, box);
    sum(noise, work, strip_of_box(work, axes, fading, box));
}

#endif
