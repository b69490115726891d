/* Perlin and value noise: what the corners of a cell give, blended by a fade curve.
 *
 * Space is cut into cells by a lattice, and each lattice point is hashed. In value noise the hash
 * is the point's value. In Perlin noise it picks a gradient, and the point gives the dot product of
 * that with the offset to the sample: a tilted plane through zero. A sample blends what the corners
 * of its cell give, with weights that ease from 0 to 1 across the cell so that no edge shows.
 *
 * The order of the sums is chosen for grids. All axes but y are blended first, into a line
 * P + Q * dy for each of the two lattice rows around a sample. With v = fade(y), the sample is then
 *     (P0 + y * Q0) + (v * (P1 - Q1 - P0) + v * y * (Q1 - Q0)).
 * P and Q hold for a whole column of a cell, so a grid needs three multiplies and four adds for
 * each sample. For value noise Q is zero. */
#include "base/assert.h"
#include "base/text.h"
#include "noise/corner.h"

/* Corner c lies on the far side along axis a if bit a of c is set. */
#define FAR(c, a) ((c) >> (a)&1)

enum { NO_AXIS = -1 };

typedef struct {
    vf p, q;
} line;

INLINE vu permute(const basis *noise, vu index) {
    return vu_gather(noise->permutation, index & 255);
}

/* The index of a corner's gradient, or the hash of its value. */
INLINE vu pick(const basis *noise, basis_kind kind, int axes, const place *at, int c) {
    vu key[NOISE_MAX_AXES] = {{0}};
    UNROLLED (int a = 0; a < axes; a++)
        key[a] = at[a].key[FAR(c, a)];
    if (kind == BASIS_CLASSIC)
        return permute(noise, permute(noise, permute(noise, key[0]) + key[1]) + key[2]) & 15;
    if (kind == BASIS_NOISEJS) {
        const vu inner = axes > 2 ? key[1] + permute(noise, key[2]) : key[1];
        const vu index = permute(noise, key[0] + permute(noise, inner));
        return index - (index * 171 >> 11) * 12; /* modulo 12 */
    }
    const vu hash = corner_hash(key[0] ^ key[2] ^ key[3] ^ key[1]);
    if (kind == BASIS_SIX)
        return (hash >> 15 & 0xffff) * 3 >> 16 | (hash >> 27 & 16);
    return kind == BASIS_VALUE ? hash : hash >> 27;
}

/* Fills in weights[c] for each corner c of the near row: the amplitude times the corner's blending
 * weight along every axis but y. If along is an axis, it gives the derivatives of those along it.
 */
INLINE void weigh(basis_kind kind, int axes, fade_curve curve, const place *at, float amplitude,
                  int along, vf *weights) {
    if (kind == BASIS_VALUE)
        amplitude *= HASH_TO_UNIT;
    weights[0] = vf_splat(amplitude);
    UNROLLED (int a = 0; a < axes; a++) {
        if (a == 1)
            continue;
        const vf far = a == along ? fade_slope(curve, at[a].fraction) : fade(curve, at[a].fraction);
        UNROLLED (int c = 0; c < 1 << a; c++) {
            if (FAR(c, 1))
                continue;
            weights[c | 1 << a] = weights[c] * far;
            weights[c] = a == along ? -weights[c | 1 << a] : weights[c] - weights[c | 1 << a];
        }
    }
}

INLINE vf offset_from(const place *at, int c, int a) {
    return FAR(c, a) ? at[a].fraction - 1.0F : at[a].fraction;
}

INLINE line blend_line(const basis *noise, basis_kind kind, int axes, const place *at,
                       const vf *weights, int row) {
    line sum = {{0}, {0}};
    UNROLLED (int c = 0; c < 1 << axes; c++) {
        if (FAR(c, 1))
            continue;
        const vu picked = pick(noise, kind, axes, at, c | row << 1);
        line term = {vf_from_int(picked) * weights[c], {0}};
        if (kind != BASIS_VALUE) {
            term.p = vf_lookup(noise->gradients[0], picked) * (weights[c] * offset_from(at, c, 0));
            term.q = vf_lookup(noise->gradients[1], picked) * weights[c];
            UNROLLED (int a = 2; a < axes; a++)
                term.p +=
                    vf_lookup(noise->gradients[a], picked) * (weights[c] * offset_from(at, c, a));
        }
        sum = c == 0 ? term : (line){sum.p + term.p, sum.q + term.q};
    }
    return sum;
}

/* The far line, less the near one, as a function of the same y. */
INLINE line rise_between(bool sloped, line near, line far) {
    return sloped ? (line){far.p - far.q - near.p, far.q - near.q} : (line){far.p - near.p, {0}};
}

INLINE vf between(bool sloped, line near, line rise, vf y, vf v, vf vy) {
    return sloped ? (near.p + y * near.q) + (v * rise.p + vy * rise.q) : near.p + v * rise.p;
}

/* The derivative of blend_line along an axis other than y. rates are those of the weights. */
INLINE line blend_line_slope(const basis *noise, basis_kind kind, int axes, const place *at,
                             const vf *weights, const vf *rates, int row, int along) {
    line sum = blend_line(noise, kind, axes, at, rates, row);
    UNROLLED (int c = 0; c < 1 << axes; c++)
        if (kind != BASIS_VALUE && !FAR(c, 1))
            sum.p += vf_lookup(noise->gradients[along], pick(noise, kind, axes, at, c | row << 1)) *
                     weights[c];
    return sum;
}

/* Where a points kernel gets its keys and fractions: from cells that were located beforehand, or
 * straight from the coordinates. If all samples lie in one cell they share their keys, and so their
 * gradients, which the compiler then looks up once before the loop. */
typedef enum { FROM_CELLS, FROM_WINDOWS, FROM_WINDOWS_QUICKLY, FROM_ONE_CELL } supply;

INLINE void points_of(const basis *restrict noise, const batch *work, basis_kind kind, int axes,
                      supply from, bool with_slopes) {
    const batch local = *work;
    const fade_curve curve = from == FROM_CELLS ? noise->fade : FADE_QUINTIC;
    const bool sloped = kind != BASIS_VALUE;
    float *const out = work->out[0];
    basis tables; /* a copy of the gradients, which the compiler may keep in registers */
    if (from != FROM_CELLS) {
        UNROLLED (int a = 0; a < axes; a++)
            UNROLLED (int n = 0; n < GRADIENT_COUNT; n += LANES)
                vf_store(tables.gradients[a] + n, vf_load(noise->gradients[a] + n));
        noise = &tables;
    }
    axis_window windows[NOISE_MAX_AXES];
    place next[NOISE_MAX_AXES];
    float *slope_out[NOISE_MAX_AXES];
    float frequency[NOISE_MAX_AXES];
    UNROLLED (int a = 0; a < axes; a++) {
        slope_out[a] = with_slopes ? work->out[1 + a] : NULL;
        frequency[a] = work->frequency[a];
        if (from != FROM_CELLS) {
            windows[a] = work->windows[a];
            next[a] = place_near(&windows[a], 0, 2, false);
        }
    }
    for (int i = 0; i < local.width; i += LANES) {
        /* Locating a vector ahead gives the CPU two chains of work to interleave. */
        const int ahead = i + LANES < local.width ? i + LANES : i;
        place at[NOISE_MAX_AXES];
        UNROLLED (int a = 0; a < axes; a++) {
            at[a] = from == FROM_CELLS ? place_load(&local.axis[a], i, 2) : next[a];
            if (from == FROM_WINDOWS || from == FROM_WINDOWS_QUICKLY)
                next[a] = place_near(&windows[a], ahead, 2, from == FROM_WINDOWS_QUICKLY);
            if (from == FROM_ONE_CELL)
                next[a].fraction = cut_at(&windows[a], ahead).fraction;
        }
        vf weights[1 << NOISE_MAX_AXES];
        weigh(kind, axes, curve, at, local.amplitude, NO_AXIS, weights);
        const line near = blend_line(noise, kind, axes, at, weights, 0);
        const line rise = rise_between(sloped, near, blend_line(noise, kind, axes, at, weights, 1));
        const vf y = at[1].fraction;
        const vf v = fade(curve, y);
        vf slopes[NOISE_MAX_AXES];
        UNROLLED (int a = 0; a < axes; a++) {
            if (!with_slopes || a == 1)
                continue;
            vf rates[1 << NOISE_MAX_AXES];
            weigh(kind, axes, curve, at, local.amplitude, a, rates);
            const line low = blend_line_slope(noise, kind, axes, at, weights, rates, 0, a);
            const line high = blend_line_slope(noise, kind, axes, at, weights, rates, 1, a);
            slopes[a] = between(sloped, low, rise_between(sloped, low, high), y, v, v * y);
        }
        slopes[1] = sloped ? (near.q + v * rise.q) + fade_slope(curve, y) * (rise.p + y * rise.q)
                           : fade_slope(curve, y) * rise.p;
        const vf value = between(sloped, near, rise, y, v, v * y);
        vf_store(out + i, local.fresh ? value : vf_load(out + i) + value);
        if (with_slopes)
            UNROLLED (int a = 0; a < axes; a++) {
                const vf slope = slopes[a] * frequency[a];
                vf_store(slope_out[a] + i, local.fresh ? slope : vf_load(slope_out[a] + i) + slope);
            }
    }
}

/* Columns are taken in groups of this many vectors, whose lines stay in registers. */
enum { GROUP = LANES == 16 ? 4 : 2 };

typedef struct {
    uint64_t ends;
    const float *y;
    float v[GRID_MAX_SIDE];
    float vy[GRID_MAX_SIDE];
} grid_rows;

INLINE void write_rows(bool sloped, int group, const line *near, const line *rise,
                       const grid_rows *rows, long row, long end, float *out, long width,
                       bool fresh) {
    const float *fractions = rows->y;
    for (out += row * width; row < end; row++, out += width) {
        const vf y = vf_splat(fractions[row]);
        const vf v = vf_splat(rows->v[row]);
        const vf vy = vf_splat(rows->vy[row]);
        UNROLLED (int g = 0; g < group; g++) {
            const vf value = between(sloped, near[g], rise[g], y, v, vy);
            vf_store(out + g * LANES, fresh ? value : vf_load(out + g * LANES) + value);
        }
    }
}

INLINE void grid_group(const basis *restrict noise, const batch *work, const grid_rows *rows,
                       basis_kind kind, int axes, int column, int group) {
    const bool sloped = kind != BASIS_VALUE;
    const cell_run *y = &work->axis[1];
    const int width = work->width;
    const bool fresh = work->fresh;
    place at[GROUP][NOISE_MAX_AXES];
    vf weights[GROUP][1 << NOISE_MAX_AXES];
    line near[GROUP];
    line far[GROUP];
    UNROLLED (int g = 0; g < group; g++) {
        UNROLLED (int a = 0; a < axes; a++)
            at[g][a] = a == 0 ? place_load(work->axis, column + g * LANES, 2)
                              : place_splat(&work->axis[a], 0, 2);
        weigh(kind, axes, noise->fade, at[g], work->amplitude, NO_AXIS, weights[g]);
        far[g] = (line){{0}, {0}};
    }
    float *out = work->out[0] + column;
    uint64_t ends = rows->ends;
    for (int row = 0; ends;) {
        /* The far line of one row of cells is the near line of the next. */
        const bool follows = row > 0 && y->key[0][row] == y->key[1][row - 1];
        line rise[GROUP];
        UNROLLED (int g = 0; g < group; g++) {
            at[g][1] = place_splat(y, row, 2);
            near[g] = far[g];
        }
        if (!follows) {
            UNROLLED (int g = 0; g < group; g++)
                near[g] = blend_line(noise, kind, axes, at[g], weights[g], 0);
        }
        UNROLLED (int g = 0; g < group; g++) {
            far[g] = blend_line(noise, kind, axes, at[g], weights[g], 1);
            rise[g] = rise_between(sloped, near[g], far[g]);
        }
        const int end = rows_take(&ends);
        if (fresh)
            write_rows(sloped, group, near, rise, rows, row, end, out, width, true);
        else
            write_rows(sloped, group, near, rise, rows, row, end, out, width, false);
        row = end;
    }
}

INLINE void grid_of(const basis *noise, const batch *work, basis_kind kind, int axes) {
    grid_rows rows;
    rows.y = work->axis[1].fraction;
    rows.ends = rows_that_end_cells(work, 2);
    for (int row = 0; row < work->height; row += LANES) {
        const vf y = vf_load(work->axis[1].fraction + row);
        const vf v = fade(noise->fade, y);
        vf_store(rows.v + row, v);
        vf_store(rows.vy + row, v * y);
    }
    /* The rarer variants are not worth the size of code that groups take. */
    const bool grouped = (kind == BASIS_GRADIENT || kind == BASIS_VALUE) && axes < 4;
    int column = 0;
    for (; grouped && column + GROUP * LANES <= work->width; column += GROUP * LANES)
        grid_group(noise, work, &rows, kind, axes, column, GROUP);
    for (; column < work->width; column += LANES)
        grid_group(noise, work, &rows, kind, axes, column, 1);
}

#define VARIANTS(X)                                                                                \
    X(GRADIENT, 2)                                                                                 \
    X(GRADIENT, 3)                                                                                 \
    X(GRADIENT, 4)                                                                                 \
    X(SIX, 2)                                                                                      \
    X(CLASSIC, 2) X(CLASSIC, 3) X(NOISEJS, 2) X(NOISEJS, 3) X(VALUE, 2) X(VALUE, 3) X(VALUE, 4)

#define DEFINE(kind, axes)                                                                         \
    static void points_##kind##axes(const basis *noise, const batch *work) {                       \
        if (work->slopes)                                                                          \
            points_of(noise, work, BASIS_##kind, axes, FROM_CELLS, true);                          \
        else                                                                                       \
            points_of(noise, work, BASIS_##kind, axes, FROM_CELLS, false);                         \
    }                                                                                              \
    static void grid_##kind##axes(const basis *noise, const batch *work) {                         \
        grid_of(noise, work, BASIS_##kind, axes);                                                  \
    }
VARIANTS(DEFINE)

#define ROW(kind, axes) [BASIS_##kind][axes] = {points_##kind##axes, grid_##kind##axes, NULL},
static const basis_kernels variants[][NOISE_MAX_AXES + 1] = {VARIANTS(ROW)};

static const basis_kernels *variant_of(const basis *noise) {
    ASSERT_HOT(noise->kind < COUNT_OF(variants) && variants[noise->kind][noise->axes].points);
    return &variants[noise->kind][noise->axes];
}

static void points(const basis *noise, const batch *work) {
    variant_of(noise)->points(noise, work);
}

static void grid(const basis *noise, const batch *work) {
    variant_of(noise)->grid(noise, work);
}

INLINE void direct_of(const basis *noise, const batch *work, int axes) {
    if (work->one_cell && work->slopes)
        points_of(noise, work, BASIS_GRADIENT, axes, FROM_ONE_CELL, true);
    else if (work->one_cell)
        points_of(noise, work, BASIS_GRADIENT, axes, FROM_ONE_CELL, false);
    else if (has_quick_funnel())
        points_of(noise, work, BASIS_GRADIENT, axes, FROM_WINDOWS_QUICKLY, false);
    else
        points_of(noise, work, BASIS_GRADIENT, axes, FROM_WINDOWS, false);
}

/* Default Perlin noise in 2D and 3D, which most warps, spheres and worlds are made of. */
static bool direct(const basis *noise, const batch *work) {
    if (noise->kind != BASIS_GRADIENT || noise->fade != FADE_QUINTIC || noise->axes > 3 ||
        (work->slopes && !work->one_cell))
        return false;
    if (noise->axes == 2)
        direct_of(noise, work, 2);
    else
        direct_of(noise, work, 3);
    return true;
}

const basis_kernels SIMD_NAME(blend_table) = {points, grid, direct};
