/* Perlin and value noise on grids, and at scattered points for the variants that perlin.simd.c does
 * not cover. blend.h explains the sums. */
#include "noise/blend.h"

#include "base/assert.h"
#include "base/text.h"

INLINE void points_of(const basis *restrict noise, const batch *work, basis_kind kind, int axes,
                      bool with_slopes) {
    const outlet to = outlet_of(work, axes, with_slopes);
    const cell_run *axis = work->axis;
    const fade_curve curve = noise->fade;
    for (int i = 0, count = work->width; i < count; i += LANES) {
        place at[NOISE_MAX_AXES];
        vf faded[NOISE_MAX_AXES];
        UNROLLED (int a = 0; a < axes; a++) {
            at[a] = place_load(&axis[a], i, 2);
            faded[a] = fade(curve, at[a].fraction);
        }
        const int parts = with_slopes ? axes : 1;
        UNROLLED (int a = 0; a < parts; a++)
            blend_into(&to, i, cells_at(noise, kind, axes, at), curve, faded,
                       with_slopes ? a : NO_AXIS);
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
    vf weights[GROUP][MAX_CORNERS];
    line near[GROUP];
    line far[GROUP];
    UNROLLED (int g = 0; g < group; g++) {
        vf faded[NOISE_MAX_AXES];
        UNROLLED (int a = 0; a < axes; a++) {
            at[g][a] = a == 0 ? place_load(work->axis, column + g * LANES, 2)
                              : place_splat(&work->axis[a], 0, 2);
            faded[a] = fade(noise->fade, at[g][a].fraction);
        }
        weigh(cells_at(noise, kind, axes, at[g]), faded, vf_splat(work->amplitude), NO_AXIS,
              weights[g]);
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
                near[g] = blend_line(cells_at(noise, kind, axes, at[g]), weights[g], 0);
        }
        UNROLLED (int g = 0; g < group; g++) {
            far[g] = blend_line(cells_at(noise, kind, axes, at[g]), weights[g], 1);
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

/* Perlin noise at points has its own file. */
#define POINT_VARIANTS(X)                                                                          \
    X(SIX, 2)                                                                                      \
    X(CLASSIC, 2) X(CLASSIC, 3) X(NOISEJS, 2) X(NOISEJS, 3) X(VALUE, 2) X(VALUE, 3) X(VALUE, 4)
#define GRID_VARIANTS(X) X(GRADIENT, 2) X(GRADIENT, 3) X(GRADIENT, 4) POINT_VARIANTS(X)

#define DEFINE_POINTS(kind, axes)                                                                  \
    static void points_##kind##axes(const basis *noise, const batch *work) {                       \
        if (work->slopes)                                                                          \
            points_of(noise, work, BASIS_##kind, axes, true);                                      \
        else                                                                                       \
            points_of(noise, work, BASIS_##kind, axes, false);                                     \
    }
POINT_VARIANTS(DEFINE_POINTS)

#define DEFINE_GRID(kind, axes)                                                                    \
    static void grid_##kind##axes(const basis *noise, const batch *work) {                         \
        grid_of(noise, work, BASIS_##kind, axes);                                                  \
    }
GRID_VARIANTS(DEFINE_GRID)

#define POINTS_ROW(kind, axes) [BASIS_##kind][axes].points = points_##kind##axes,
#define GRID_ROW(kind, axes) [BASIS_##kind][axes].grid = grid_##kind##axes,
static const basis_kernels variants[][NOISE_MAX_AXES + 1] = {POINT_VARIANTS(POINTS_ROW)
                                                                 GRID_VARIANTS(GRID_ROW)};

static const basis_kernels *variant_of(const basis *noise) {
    ASSERT_HOT(noise->kind < COUNT_OF(variants) && variants[noise->kind][noise->axes].grid);
    return &variants[noise->kind][noise->axes];
}

static void points(const basis *noise, const batch *work) {
    variant_of(noise)->points(noise, work);
}

static void grid(const basis *noise, const batch *work) {
    variant_of(noise)->grid(noise, work);
}

static float value_octaves(const basis *noise, const octave_lanes *lanes, float sum) {
    if (noise->axes == 2)
        return blend_octaves(noise, BASIS_VALUE, 2, lanes, sum);
    if (noise->axes == 3)
        return blend_octaves(noise, BASIS_VALUE, 3, lanes, sum);
    return blend_octaves(noise, BASIS_VALUE, 4, lanes, sum);
}

const basis_kernels SIMD_NAME(blend_table) = {.points = points, .grid = grid};
const basis_kernels SIMD_NAME(value_table) = {points, grid, NULL, value_octaves};
