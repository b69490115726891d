/* What the kernels of this folder share. */
#ifndef DRAINAGE_LANES_H
#define DRAINAGE_LANES_H

#include "drainage/kernels.h"
#include "noise/vector.h"

#define ROOT2 1.41421356F

/* Runs i over the vectors that hold a cell at least skip from the edges, with x and y as its cell.
 */
#define EACH_VECTOR(cells, skip)                                                                   \
    for (int y = (skip), stride = (cells)->stride, left = y & -LANES,                              \
             right = (cells)->at.width - y, end = (cells)->at.height - y;                          \
         y < end; y++)                                                                             \
        for (int x = left, i = y * stride + x; x < right; x += LANES, i += LANES)

/* The same over the cells of a parent, from its cell first, that lie over a grid. The last vector
 * in a row may overlap. */
#define EACH_PARENT(parent, first, cells, skip)                                                    \
    for (int y = (skip), half = (cells)->stride / 2; y < (cells)->at.height / 2 - (skip); y++)     \
        for (int along = 0, x = 0, i = 0; x = along < half - LANES ? along : half - LANES,         \
                 i = (first) + y * (parent)->stride + x, along < (cells)->at.width / 2 - (skip);   \
             along += LANES)

/* A vector of parents has two of children from here on, in each of two rows. */
INLINE int first_child(const cell_grid *cells, int x, int y) {
    return 2 * (y * cells->stride + x);
}

INLINE vu lane_numbers(void) {
    static const uint32_t counting[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return vu_load(counting);
}

INLINE vu random_bits(const cell_grid *cells, int x, int y, uint32_t salt) {
    vu bits = vu_load(cells->column_keys + x) ^ cells->row_keys[y];
    GRID_MIX(bits, salt);
    return bits;
}

/* One of the four bytes of some random bits, as a number within ±size. */
INLINE vf random_within(vu bits, int byte, float size) {
    return vf_from_int(bits << (24 - 8 * byte)) * (size * 0x1p-31F);
}

INLINE vf random_signed(vu bits, int byte) {
    return random_within(bits, byte, 1);
}

INLINE vf unit(vf v) {
    return vf_clamp(v, 0, 1);
}

INLINE vf mixed(vf a, vf b, vf share) {
    return a + (b - a) * share;
}

INLINE vm is_zero(vu v) {
    return vm_equal(v, vu_splat(0));
}

INLINE vm is_positive(vf v) {
    return vm_less(vf_splat(0), v);
}

/* The bits of a float are close to its logarithm, so scaling them gives a power, to about 5%. */
INLINE vf rough_power(vf base, float exponent) {
    return (vf)(vu_from_float(vf_from_int((vu)base - 0x3f800000U) * exponent) + 0x3f800000U);
}

/* A height that is just above another: by enough to show in a float, and no more, so that what
 * is flooded stays level. */
INLINE vf just_above(vf height, float cell_m) {
    return height + (vf_abs(height) * 0x1p-21F + cell_m * 1e-7F);
}

/* What the eight cells around send to this one. */
INLINE vf inflow(const uint32_t *way, const float *amount, int stride) {
    vf halves[2] = {{0}, {0}};
    UNROLLED (int k = 0; k < WAY_COUNT; k++) {
        const int from = -way_step(ways[k], stride);
        const vm sends = vm_equal(vu_load(way + from), vu_splat((uint32_t)ways[k]));
        halves[k & 1] += (vf)vu_add_if(sends, vu_splat(0), (vu)vf_load(amount + from));
    }
    return halves[0] + halves[1];
}

INLINE vf blurred(const float *at, int stride) {
    vf rows[3];
    UNROLLED (int n = 0; n < 3; n++, at += stride)
        rows[n] = vf_load(at - stride - 1) + vf_load(at - stride + 1) + vf_load(at - stride) * 2;
    return (rows[0] + rows[2] + rows[1] * 2) * 0.0625F;
}

INLINE vm has_way(const uint32_t *course, int way) {
    return vm_equal(vu_load(course) & WAY_BITS, vu_splat((uint32_t)way));
}

/* A channel starts to have a valley of its own at about this many squares of the rounding. */
#define VALLEY_ROUNDINGS 24.0F

/* From 0 for a channel that only marks where water runs, to 1 for one with a valley. */
INLINE vf firmness_of(vu flow, vf for_each_m2) {
    return unit((vf)(flow & FLOW_AREA) * for_each_m2 - 0.2F);
}

/* Which of its neighbours each cell's way leads to. */
typedef struct {
    vm west, east, north, south;
    int stride;
} heading;

INLINE heading heading_of(vu way, int stride) {
    return (heading){is_zero(way & 3), vm_equal(way & 3, vu_splat(2)), is_zero(way & 12),
                     vm_equal(way & 12, vu_splat(8)), stride};
}

/* What a plane holds there. Nine loads are quicker than a gather. */
INLINE vf ahead_in(const heading *to, const void *plane) {
    vf rows[3];
    UNROLLED (int n = 0; n < 3; n++) {
        const float *at = (const float *)plane + (n - 1) * to->stride;
        rows[n] =
            vf_select(to->west, vf_load(at - 1), vf_select(to->east, vf_load(at + 1), vf_load(at)));
    }
    return vf_select(to->north, rows[0], vf_select(to->south, rows[2], rows[1]));
}

/* The fields of a course, for a place that is held to the diamond within its cell. */
INLINE vu packed_place(vf x, vf y) {
    const vf scale = (0.48F * COURSE_UNIT) / vf_max(vf_abs(x) + vf_abs(y), vf_splat(0.48F));
    return vu_from_float(x * scale) << COURSE_X_SHIFT | (vu_from_float(y * scale) & COURSE_FIELD)
                                                            << COURSE_Y_SHIFT;
}

#if LANES == 4
#define LOW_PAIRS 0, 4, 1, 5
#define HIGH_PAIRS 2, 6, 3, 7
#define EVENS 0, 2, 4, 6
#define ODDS 1, 3, 5, 7
#elif LANES == 8
#define LOW_PAIRS 0, 8, 1, 9, 2, 10, 3, 11
#define HIGH_PAIRS 4, 12, 5, 13, 6, 14, 7, 15
#define EVENS 0, 2, 4, 6, 8, 10, 12, 14
#define ODDS 1, 3, 5, 7, 9, 11, 13, 15
#else
#define LOW_PAIRS 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23
#define HIGH_PAIRS 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31
#define EVENS 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30
#define ODDS 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31
#endif

/* a[0], b[0], a[1], b[1] and so on. */
INLINE void vf_store_pairs(void *to, vf a, vf b) {
    vf_store(to, __builtin_shufflevector(a, b, LOW_PAIRS));
    vf_store((float *)to + LANES, __builtin_shufflevector(a, b, HIGH_PAIRS));
}

/* from[0], from[0], from[1], from[1] and so on. */
INLINE vf vf_load_twice(const float *from) {
    const vf v = vf_load(from);
    return __builtin_shufflevector(v, v, LOW_PAIRS);
}

/* Every other float, from the first or the second. */
INLINE vf vf_load_alternate(const float *from, bool odd) {
    const vf low = vf_load(from);
    const vf high = vf_load(from + LANES);
    return odd ? __builtin_shufflevector(low, high, ODDS)
               : __builtin_shufflevector(low, high, EVENS);
}

#endif
