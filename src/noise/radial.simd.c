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
#include "noise/corner.h"

/* One corner, but for its distance along y: reach is what is left of r^2, dot the dot product. */
typedef struct {
    vf reach, dot;
    vf gradient[NOISE_MAX_AXES];
} corner;

/* Pair p lies on the far side along axis a (1..3) if this is 1. */
#define FAR(p, a) ((p) >> ((a)-1) & 1)

/* A span of one has its lattice line in the middle of the cell. */
INLINE vf y_offset(const basis *noise, vf fraction, int far) {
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

INLINE corner find_corner(const basis *noise, int axes, const place *at, int p, int far_x) {
    vu keys = at[0].key[far_x];
    UNROLLED (int a = 1; a < axes; a++)
        keys ^= at[a].key[FAR(p, a)];
    const vu index = corner_hash(keys) >> 27;
    corner c = {{0}, {0}, {{0}}};
    UNROLLED (int a = 0; a < axes; a++)
        c.gradient[a] = vf_lookup(noise->gradients[a], index);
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

INLINE void points_of(const basis *restrict noise, const batch *work, int axes, bool with_slopes) {
    const float amplitude = work->amplitude;
    for (int i = 0; i < work->width; i += LANES) {
        place at[NOISE_MAX_AXES];
        UNROLLED (int a = 0; a < axes; a++)
            at[a] = place_load(&work->axis[a], i, 2);
        vf sum = vf_load(work->out[0] + i);
        vf slopes[NOISE_MAX_AXES] = {{0}};
        UNROLLED (int p = 0; p < 1 << (axes - 1); p++) {
            const vf dy = y_offset(noise, at[1].fraction, FAR(p, 1));
            if (axes == 2 ? p == noise->span[1]
                          : !vm_bits(vm_less(dy * dy, reach_of_pair(noise, axes, at, p))))
                continue;
            vf terms[2];
            UNROLLED (int far_x = 0; far_x < 2; far_x++) {
                const corner c = find_corner(noise, axes, at, p, far_x);
                terms[far_x] = contribution(c.reach, c.dot * amplitude, c.gradient[1], dy * dy,
                                            dy * amplitude);
                if (with_slopes)
                    add_corner_slopes(&c, axes, at, p, far_x, dy, slopes);
            }
            sum += terms[0] + terms[1];
        }
        vf_store(work->out[0] + i, sum);
        slopes[1] *= noise->stretch;
        for (int a = 0; with_slopes && a < axes; a++)
            vf_add_to(work->out[1 + a] + i, slopes[a] * (amplitude * work->frequency[a]));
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
                c[g][far_x] = find_corner(noise, axes, at, p, far_x);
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
            const vf dy = y_offset(noise, vf_load(work->axis[1].fraction + row), FAR(p, 1));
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

INLINE void points_with(const basis *noise, const batch *work, int axes) {
    if (work->slopes)
        points_of(noise, work, axes, true);
    else
        points_of(noise, work, axes, false);
}

static void points(const basis *noise, const batch *work) {
    clear_fresh_outputs(work);
    if (noise->axes == 2)
        points_with(noise, work, 2);
    else if (noise->axes == 3)
        points_with(noise, work, 3);
    else
        points_with(noise, work, 4);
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

const basis_kernels SIMD_NAME(radial_table) = {points, grid, NULL};
