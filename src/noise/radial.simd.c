/* Half of simplex noise: round bumps on a box lattice.
 *
 * Each lattice point has a hashed gradient, and adds max(0, r^2 - d^2)^4 * (gradient . d) at offset
 * d: a tilted plane that fades to nothing at radius r. The bumps are round, so no direction stands
 * out. Simplex noise places them on a lattice of triangles, which is the same as two box lattices
 * half a cell apart. This kernel sums one of the two. Boxes, unlike skewed cells, separate by axis
 * on a grid and can wrap.
 *
 * The radius is at most a cell, so the corners of a cell are all that can reach a sample, and the
 * sum is continuous. Corners are taken in pairs along x. A pair that is out of reach adds exactly
 * zero, so skipping it changes no bit. */
#include "noise/strips.h"

/* One corner, but for its distance along y: reach is what is left of r^2, dot the dot product. */
typedef struct {
    vf reach, dot;
    vf gradient[NOISE_MAX_AXES];
} corner;

/* Pair p lies on the far side along axis a (1..3) if this is 1. */
#define FAR(p, a) ((p) >> ((a)-1) & 1)

/* A span of one has its lattice line in the middle of the cell. Only 2D has that, or a stretch. */
INLINE vf y_offset(const basis *noise, int axes, vf fraction, int far) {
    if (axes > 2)
        return fraction - (float)far;
    return (fraction - (noise->span[1] == 1 ? 0.5F : (float)far)) * noise->stretch;
}

INLINE vf reach_of_pair(const basis *noise, int axes, const place *at, int p) {
    vf reach = vf_splat(noise->radius2);
    UNROLLED (int a = 2; a < axes; a++) {
        const vf d = at[a].fraction - (float)FAR(p, a);
        reach -= d * d;
    }
    return reach;
}

INLINE corner find_corner(const basis *noise, int axes, const place *at, int p, int far_x,
                          corner_gradients given) {
    const int index = p << 1 | far_x;
    corner c = {{0}, {0}, {{0}}};
    if (given.from != GRADIENTS_BY_HASH) {
        UNROLLED (int a = 0; a < axes; a++)
            c.gradient[a] = known_component(given, index * axes + a);
    } else {
        const vu picked = hash_of_corner(at, axes, index) >> 27;
        UNROLLED (int a = 0; a < axes; a++)
            c.gradient[a] = vf_lookup(noise->gradients[a], picked);
    }
    const vf dx = at[0].fraction - (float)far_x;
    c.reach = reach_of_pair(noise, axes, at, p) - dx * dx;
    c.dot = c.gradient[0] * dx;
    UNROLLED (int a = 2; a < axes; a++)
        c.dot += c.gradient[a] * (at[a].fraction - (float)FAR(p, a));
    return c;
}

/* Amplitude is folded into the dot product: scaled_dy is amplitude * dy. */
INLINE vf contribution(vf reach, vf scaled_dot, vf gradient_y, vf dy2, vf scaled_dy) {
    const vf t = vf_max(reach - dy2, (vf){0});
    return (t * t) * (t * t) * (scaled_dot + gradient_y * scaled_dy);
}

INLINE void add_corner_slopes(const corner *c, int axes, const place *at, int p, int far_x, vf dy,
                              vf *slopes) {
    const vf t = vf_max(c->reach - dy * dy, (vf){0});
    const vf cube = t * t * t;
    const vf falling = cube * (c->dot + c->gradient[1] * dy) * 8.0F;
    UNROLLED (int a = 0; a < axes; a++) {
        const vf d = a == 1 ? dy : at[a].fraction - (float)(a == 0 ? far_x : FAR(p, a ? a : 1));
        slopes[a] += cube * t * c->gradient[a] - falling * d;
    }
}

/* What a pair gives. It adds to slopes, unless that is NULL. */
INLINE vf pair_of(const basis *noise, int axes, const place *at, int p, corner_gradients given,
                  vf amplitude, vf *slopes) {
    const vf dy = y_offset(noise, axes, at[1].fraction, FAR(p, 1));
    vf terms[2];
    UNROLLED (int far_x = 0; far_x < 2; far_x++) {
        const corner c = find_corner(noise, axes, at, p, far_x, given);
        terms[far_x] =
            contribution(c.reach, c.dot * amplitude, c.gradient[1], dy * dy, dy * amplitude);
        if (slopes)
            add_corner_slopes(&c, axes, at, p, far_x, dy, slopes);
    }
    return terms[0] + terms[1];
}

/* If skipping, pairs that reach no lane are left out. */
INLINE void sum_of(const basis *restrict noise, const batch *work, strip samples, int axes,
                   gradient_supply from, bool skipping, bool with_slopes) {
    const outlet to = outlet_of(work, axes, with_slopes);
    const cell_run *axis = work->axis;
    for (int i = samples.first; i < samples.end; i += LANES) {
        place at[NOISE_MAX_AXES];
        UNROLLED (int a = 0; a < axes; a++)
            at[a] = place_load(&axis[a], i, 2);
        vf sum = to.fresh ? (vf){0} : vf_load(to.out[0] + i);
        vf slopes[NOISE_MAX_AXES] = {{0}};
        UNROLLED (int p = 0; p < 1 << (axes - 1); p++) {
            const vf dy = y_offset(noise, axes, at[1].fraction, FAR(p, 1));
            if (axes == 2
                    ? p == noise->span[1]
                    : skipping && !vm_bits(vm_less(dy * dy, reach_of_pair(noise, axes, at, p))))
                continue;
            sum += pair_of(noise, axes, at, p, strip_at(samples, i, from), vf_splat(to.amplitude),
                           with_slopes ? slopes : NULL);
        }
        vf_store(to.out[0] + i, sum);
        slopes[1] *= noise->stretch;
        const int slope_count = with_slopes ? axes : 0;
        UNROLLED (int a = 0; a < slope_count; a++)
            outlet_add(&to, 1 + a, i, slopes[a] * (to.amplitude * to.frequency[a]));
        if (from == GRADIENTS_KNOWN)
            samples.gradients += samples.step;
    }
}

/* For the rows of a grid, from one side of their cells. */
typedef struct {
    float dy2[GRID_MAX_SIDE];
    float scaled_dy[GRID_MAX_SIDE];
} row_offsets;

/* Adds a pair to the rows whose bits are set, all in one row of cells. */
INLINE void grid_pair(const basis *restrict noise, const batch *work, int axes, place *at, int p,
                      const row_offsets *offsets, uint64_t rows) {
    enum { GROUP = LANES == 16 ? 1 : 2 };
    const int width = work->width;
    for (int column = 0; column < width; column += GROUP * LANES) {
        corner c[GROUP][2];
        UNROLLED (int g = 0; g < GROUP; g++) {
            at[0] = place_load(work->axis, column + g * LANES, 2);
            UNROLLED (int far_x = 0; far_x < 2; far_x++) {
                c[g][far_x] = find_corner(noise, axes, at, p, far_x, (corner_gradients){0});
                c[g][far_x].dot *= work->amplitude;
            }
        }
        float *out = work->out[0] + column;
        for (uint64_t left = rows; left; left &= left - 1) {
            const int row = __builtin_ctzll(left);
            const vf dy2 = vf_splat(offsets->dy2[row]);
            const vf dy = vf_splat(offsets->scaled_dy[row]);
            UNROLLED (int g = 0; g < GROUP; g++)
                vf_add_to(
                    out + row * width + g * LANES,
                    contribution(c[g][0].reach, c[g][0].dot, c[g][0].gradient[1], dy2, dy) +
                        contribution(c[g][1].reach, c[g][1].dot, c[g][1].gradient[1], dy2, dy));
        }
    }
}

INLINE void grid_of(const basis *noise, const batch *work, int axes) {
    const uint64_t all_ends = rows_that_end_cells(work, noise->span[1]);
    place at[NOISE_MAX_AXES];
    UNROLLED (int a = 2; a < axes; a++)
        at[a] = place_splat(&work->axis[a], 0, 2);
    for (int p = 0; p < noise->span[1] << (axes - 2); p++) {
        const vf reach = reach_of_pair(noise, axes, at, p);
        row_offsets offsets;
        uint64_t reached = 0;
        for (int row = 0; row < work->height; row += LANES) {
            const vf dy = y_offset(noise, axes, vf_load(work->axis[1].fraction + row), FAR(p, 1));
            vf_store(offsets.dy2 + row, dy * dy);
            vf_store(offsets.scaled_dy + row, dy * work->amplitude);
            reached |= (uint64_t)vm_bits(vm_less(dy * dy, reach)) << row;
        }
        for (uint64_t ends = all_ends; ends && reached; ends &= ends - 1) {
            const uint64_t rows = reached & (ends ^ (ends - 1));
            if (!rows)
                continue;
            reached ^= rows;
            at[1] = place_splat(&work->axis[1], __builtin_ctzll(rows), 2);
            grid_pair(noise, work, axes, at, p, &offsets, rows);
        }
    }
}

INLINE void points_of(const basis *noise, const batch *work, int axes) {
    const strip all = {.end = work->width};
    if (work->slopes)
        sum_of(noise, work, all, axes, GRADIENTS_BY_HASH, true, true);
    else
        sum_of(noise, work, all, axes, GRADIENTS_BY_HASH, true, false);
}

INLINE void sum_skipping(const basis *noise, const batch *work, strip samples, bool with_slopes) {
    if (BOX_CELLS > 1 && samples.lanes)
        sum_of(noise, work, samples, 3, GRADIENTS_IN_LANES, true, with_slopes);
    else
        sum_of(noise, work, samples, 3, GRADIENTS_KNOWN, true, with_slopes);
}

/* Skipping pays where slopes make a pair costly, or in a box, where a CPU can foresee it. */
STRIP_SUMMER radial_sum_3(const basis *noise, const batch *work, strip samples) {
    if (work->slopes)
        sum_skipping(noise, work, samples, true);
    else if (samples.step == 0)
        sum_skipping(noise, work, samples, false);
    else
        sum_of(noise, work, samples, 3, GRADIENTS_KNOWN, false, false);
}

static void radial_points(const basis *noise, const batch *work) {
    if (noise->axes == 2)
        points_of(noise, work, 2);
    else if (noise->axes == 3)
        strips_of_cells(noise, work, 3, false, radial_sum_3);
    else
        points_of(noise, work, 4);
}

static bool radial_boxed(const basis *noise, const batch *work) {
    if (work->cell_count > BOX_CELLS || noise->axes != 3)
        return false;
    strips_of_box(noise, work, 3, false, radial_sum_3);
    return true;
}

static void grid(const basis *noise, const batch *work) {
    clear_fresh_outputs(work);
    if (noise->axes == 2)
        grid_of(noise, work, 2);
    else if (noise->axes == 3)
        grid_of(noise, work, 3);
    else
        grid_of(noise, work, 4);
}

/* A run adds each pair of an octave in turn, so the pairs are kept apart until the end. */
INLINE float octaves_of(const basis *noise, int axes, const octave_lanes *lanes, float sum) {
    const int pairs = axes == 2 && noise->span[1] == 1 ? 1 : 1 << (axes - 1);
    for (int first = 0; first < lanes->count; first += LANES) {
        const vf amplitude = vf_load(lanes->amplitude + first);
        place at[NOISE_MAX_AXES];
        UNROLLED (int a = 0; a < axes; a++)
            at[a] = place_octaves(lanes, a, first);
        float terms[1 << (NOISE_MAX_AXES - 1)][LANES];
        UNROLLED (int p = 0; p < 1 << (axes - 1); p++)
            if (p < pairs)
                vf_store(terms[p],
                         pair_of(noise, axes, at, p, (corner_gradients){0}, amplitude, NULL));
        for (int k = 0; k < LANES && first + k < lanes->count; k++)
            for (int p = 0; p < pairs; p++)
                sum += terms[p][k];
    }
    return sum;
}

static float radial_octaves(const basis *noise, const octave_lanes *lanes, float sum) {
    if (noise->axes == 2)
        return octaves_of(noise, 2, lanes, sum);
    return noise->axes == 3 ? octaves_of(noise, 3, lanes, sum) : octaves_of(noise, 4, lanes, sum);
}

const basis_kernels SIMD_NAME(radial_table) = {radial_points, grid, radial_boxed, radial_octaves};
