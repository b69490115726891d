/* Running the octaves of a source.
 *
 * Each octave takes three steps: multiply the coordinates by its frequency, locate the cells that
 * they fall in, and let the kernel of the basis add its values to the output. The multiplication is
 * exact and slow, but a frequency is a mantissa times a power of two, and that power only chooses
 * which bits of the product to read. So octaves a factor of two apart share one product, and a
 * frequency that is a power of two needs none. */
#include "noise/source.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"

static _Alignas(64) const uint32_t zeros[CELLS_RUN];

const basis_kernels *source_kernels(basis_kind kind, bool on_grid) {
    switch (kind) {
    case BASIS_CUBIC:
    case BASIS_WHITE:
        return SIMD_PICK(spline_table);
    case BASIS_RADIAL:
        return SIMD_PICK(radial_table);
    case BASIS_CELLULAR:
        return SIMD_PICK(cellular_table);
    case BASIS_GULLIES:
        return SIMD_PICK(gullies_table);
    case BASIS_GRADIENT:
        return on_grid ? SIMD_PICK(blend_table) : SIMD_PICK(perlin_table);
    case BASIS_SIX:
    case BASIS_CLASSIC:
    case BASIS_NOISEJS:
        return SIMD_PICK(blend_table);
    case BASIS_VALUE:
        return SIMD_PICK(value_table);
    }
    UNREACHABLE();
}

static bool reads_point(const basis *noise) {
    return noise->kind == BASIS_CELLULAR && noise->query == QUERY_POINT;
}

int source_outputs(const noise_source *noise, bool slopes) {
    if (noise->basis.kind == BASIS_GULLIES)
        return GULLY_SLOPE + 3;
    if (reads_point(&noise->basis))
        return noise->basis.axes;
    return slopes ? 1 + noise->basis.axes : 1;
}

bool source_has_grid(const noise_source *noise) {
    return source_outputs(noise, false) == 1;
}

/* For each lattice point that a sample looks at, in two dimensions: to find it, and to use it again
 * on another row of a grid. */
typedef struct {
    double find_ns, reuse_ns;
} corner_cost;

static corner_cost corner_cost_of(basis_kind kind) {
    switch (kind) {
    case BASIS_GRADIENT:
        return (corner_cost){0.27, 0.04};
    case BASIS_SIX:
        return (corner_cost){0.35, 0.05};
    case BASIS_CLASSIC:
    case BASIS_NOISEJS:
        return (corner_cost){1.5, 0.05};
    case BASIS_VALUE:
        return (corner_cost){0.13, 0.025};
    case BASIS_CUBIC:
        return (corner_cost){0.17, 0.025};
    case BASIS_WHITE:
        return (corner_cost){0.4, 0.2};
    case BASIS_RADIAL:
        return (corner_cost){0.34, 0.08};
    case BASIS_CELLULAR:
        return (corner_cost){0.5, 0.1};
    case BASIS_GULLIES:
        return (corner_cost){0.6, 0};
    }
    UNREACHABLE();
}

/* The product is kept from the octave before. */
static double multiply_cost_ns(const noise_source *noise, int k) {
    const octave *layer = &noise->octaves[k];
    double total = 0;
    for (int a = 0; a < noise->basis.axes; a++) {
        const uint64_t mantissa = layer->axis[a].frequency.mantissa;
        if (mantissa != (k > 0 ? layer[-1].axis[a].frequency.mantissa : 1))
            total += mantissa > UINT32_MAX ? 1.3 : 0.5;
    }
    return total;
}

/* Whether the runs of a tile mostly lie in a box, so that a boxed kernel takes them. */
static bool mostly_boxed(const basis *kind, const octave *layer, double spacing) {
    const bool covered = kind->kind == BASIS_GRADIENT
                             ? kind->axes < 4 && kind->fade == FADE_QUINTIC
                             : kind->kind == BASIS_RADIAL && kind->axes == 3;
    return covered && spacing > 0 && !layer->axis[0].period &&
           layer->frequency[0] * spacing * GRID_MAX_SIDE <= 0.5;
}

double source_cost_ns(const noise_source *noise, bool slopes, bool on_grid, double spacing) {
    const double locate_ns = noise->basis.span[0] > 2 ? 0.7 : 0.45;
    const double boxed_share = 0.55;
    const basis *kind = &noise->basis;
    double corners = 1;
    for (int a = 0; a < kind->axes; a++)
        corners *= kind->span[a];
    const double find_ns = corners * corner_cost_of(kind->kind).find_ns * kind->axes / 2;
    const bool folds = kind->kind != BASIS_CELLULAR && kind->kind != BASIS_RADIAL;
    const double reuse_ns =
        (folds ? kind->span[0] * kind->span[1] : corners) * corner_cost_of(kind->kind).reuse_ns;
    double total = 0;
    for (int k = 0; k < noise->octave_count; k++) {
        const octave *layer = &noise->octaves[k];
        if (on_grid) {
            const double share = layer->frequency[1] * spacing + 1.0 / 24;
            total += reuse_ns + find_ns * (share < 1 ? share : 1);
            continue;
        }
        const double value_ns = find_ns + locate_ns * kind->axes;
        total += value_ns * (mostly_boxed(kind, layer, spacing) ? boxed_share : 1) +
                 (slopes ? find_ns : 0) + multiply_cost_ns(noise, k);
    }
    return total;
}

#define NO_PRODUCT UINT64_MAX

static void start_run(const locate_kernels *kernels, const lattice_axis *axis, wide at, int count,
                      axis_run *run) {
    /* A lattice that repeats has no use for the whole part. Nothing writes to these. */
    if (axis->period)
        at.limb[2] = at.limb[3] = (uint32_t *)zeros;
    if (run->count == count && memcmp(&run->coordinates, &at, sizeof at) == 0)
        return;
    *run =
        (axis_run){at, count, axis->period ? (coordinate_range){0, 1} : kernels->range(&at, count),
                   NO_PRODUCT, 0};
}

static void multiply_run(axis_run *run, uint64_t mantissa, uint32_t (*product)[CELLS_STRIDE]) {
    const wide_kernels *kernels = SIMD_PICK(wide_table);
    uint32_t *limbs[PRODUCT_LIMBS];
    for (int k = 0; k < PRODUCT_LIMBS; k++)
        limbs[k] = product[k];
    const bool near = mantissa <= UINT32_MAX && run->range.most * (double)mantissa < LOCATE_NEAR &&
                      run->range.least * (double)mantissa > -LOCATE_NEAR;
    if (near)
        kernels->multiply_near(&run->coordinates, (uint32_t)mantissa, run->count, limbs);
    else
        kernels->multiply(&run->coordinates, mantissa, run->count, limbs);
    run->mantissa = mantissa;
    run->sign_limb = near ? NEAR_LIMBS : PRODUCT_LIMBS - 1;
}

/* The limbs of position * mantissa that hold the lattice coordinate, from bit *shift up. */
static wide find_window(wide_factor frequency, axis_run *run, uint32_t (*product)[CELLS_STRIDE],
                        unsigned *shift) {
    const int lowest_bit = 32 - frequency.exponent;
    *shift = (unsigned)lowest_bit % 32;
    const bool direct = frequency.mantissa == 1 && lowest_bit <= 32;
    if (direct && lowest_bit >= 0 && lowest_bit < 32)
        return run->coordinates;
    if (!direct && run->mantissa != frequency.mantissa)
        multiply_run(run, frequency.mantissa, product);
    wide window;
    for (int k = 0; k < WIDE_LIMBS; k++) {
        const int limb = (lowest_bit - (int)*shift) / 32 + k;
        if (limb < 0 || (direct && limb == WIDE_LIMBS))
            window.limb[k] = (uint32_t *)zeros;
        else if (direct)
            window.limb[k] = run->coordinates.limb[limb];
        else
            window.limb[k] = product[limb < run->sign_limb ? limb : run->sign_limb];
    }
    return window;
}

/* No kernel has a use for a box with more cells along an axis. */
enum { BOX_MAX_CELLS = 16 };

/* Finds the cells that a range lies among, or returns false if they are many. It errs toward more:
 * the margin covers the rounding of the frequency and of these doubles. */
static bool find_box(coordinate_range range, double frequency, axis_window *window) {
    const double offset = window->axis.offset * 0x1p-32;
    const double least = range.least * frequency + offset;
    const double most = range.most * frequency + offset;
    const double margin = (fabs(least) + BOX_MAX_CELLS) * 0x1p-22;
    if (!window->near || window->axis.period || most - least + margin > BOX_MAX_CELLS)
        return false;
    const int64_t first = (int64_t)(least - margin + LOCATE_NEAR * 2);
    window->first_cell = (uint32_t)(first - (int64_t)(LOCATE_NEAR * 2));
    window->cell_count = (uint32_t)((int64_t)(most + margin + LOCATE_NEAR * 2) - first + 1);
    return true;
}

static void run_octaves(const noise_source *noise, const wide *at, const int *counts,
                        const int *equal, batch work, source_scratch *scratch) {
    const locate_kernels *locating = SIMD_PICK(locate_table);
    const basis *kind = &noise->basis;
    const basis_kernels *kernels = source_kernels(kind->kind, work.height > 0);
    axis_run *runs = scratch->runs;
    axis_window windows[NOISE_MAX_AXES];
    for (int a = 0; a < kind->axes; a++) {
        start_run(locating, &noise->octaves[0].axis[a], at[a], counts[a], &runs[a]);
        windows[a].equal = equal ? equal[a] : 0;
    }
    work.axis = scratch->located;
    work.windows = windows;
    work.fresh = source_outputs(noise, work.slopes);
    for (int k = 0; k < noise->octave_count; k++, work.fresh = 0) {
        const octave *layer = &noise->octaves[k];
        bool boxed = kernels->boxed && !work.height;
        work.cell_count = 1;
        for (int a = 0; a < kind->axes; a++) {
            axis_window *window = &windows[a];
            const coordinate_range range = runs[a].range;
            window->axis = layer->axis[a];
            window->limbs =
                find_window(window->axis.frequency, &runs[a], scratch->products[a], &window->shift);
            window->near = range.most * layer->frequency[a] < LOCATE_NEAR &&
                           range.least * layer->frequency[a] > -LOCATE_NEAR;
            boxed = boxed && find_box(range, layer->frequency[a], window);
            work.cell_count *= boxed ? window->cell_count : 0;
        }
        work.amplitude = layer->amplitude;
        work.frequency = layer->frequency;
        if (boxed && kernels->boxed(kind, &work))
            continue;
        for (int a = 0; a < kind->axes; a++)
            locating->locate(&windows[a], kind->span[a], runs[a].count, &scratch->located[a]);
        (work.height ? kernels->grid : kernels->points)(kind, &work);
    }
}

void source_points(const noise_source *noise, const wide *at, const int *equal,
                   const float *const in[NOISE_MAX_INPUTS], int count, bool slopes,
                   float *const *out, source_scratch *scratch) {
    ASSERT(count % NOISE_LANES == 0 && count <= CELLS_RUN);
    const int counts[NOISE_MAX_AXES] = {count, count, count, count};
    batch work = {.width = count, .slopes = slopes, .in = in, .out = out};
    run_octaves(noise, at, counts, equal, work, scratch);
}

void source_grid(const noise_source *noise, const wide *at, int width, int height, float *out,
                 source_scratch *scratch) {
    ASSERT(width % NOISE_LANES == 0 && width <= GRID_MAX_SIDE && height <= GRID_MAX_SIDE);
    ASSERT_HOT(source_has_grid(noise));
    const int counts[NOISE_MAX_AXES] = {width, noise_round_up(height), NOISE_LANES, NOISE_LANES};
    batch work = {.width = width, .height = height, .out = (float *const[]){out}};
    run_octaves(noise, at, counts, NULL, work, scratch);
}
