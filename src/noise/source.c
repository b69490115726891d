/* Running the octaves of a source: multiply, locate, then the basis kernel. */
#include "noise/source.h"

#include <string.h>

static _Alignas(64) const uint32_t zeros[CELLS_RUN];

static const basis_kernels *kernels_of(basis_kind kind) {
    switch (kind) {
    case BASIS_CUBIC:
    case BASIS_WHITE:
        return SIMD_PICK(spline_table);
    case BASIS_RADIAL:
        return SIMD_PICK(radial_table);
    case BASIS_CELLULAR:
        return SIMD_PICK(cellular_table);
    case BASIS_WAVES:
        return SIMD_PICK(waves_table);
    default:
        return SIMD_PICK(blend_table);
    }
}

static bool reads_point(const basis *noise) {
    return noise->kind == BASIS_CELLULAR && noise->reading == READ_POINT;
}

int source_outputs(const noise_source *noise, bool slopes) {
    if (noise->basis.kind == BASIS_WAVES)
        return 2;
    if (reads_point(&noise->basis))
        return noise->basis.axes;
    return slopes ? 1 + noise->basis.axes : 1;
}

bool source_has_grid(const noise_source *noise) {
    return source_outputs(noise, false) == 1;
}

double source_cost_ns(const noise_source *noise, bool slopes, double cells_per_row) {
    /* For each lattice point that a sample looks at, in two dimensions: to find it, and to use it
     * again on another row of a grid. */
    static const struct {
        double find_ns, reuse_ns;
    } costs[BASIS_KIND_COUNT] = {
        [BASIS_GRADIENT] = {0.3, 0.05}, [BASIS_SIX] = {0.35, 0.06},
        [BASIS_CLASSIC] = {1.5, 0.06},  [BASIS_NOISEJS] = {1.5, 0.06},
        [BASIS_VALUE] = {0.15, 0.04},   [BASIS_CUBIC] = {0.2, 0.02},
        [BASIS_WHITE] = {0.4, 0.2},     [BASIS_RADIAL] = {0.45, 0.15},
        [BASIS_CELLULAR] = {0.5, 0.12}, [BASIS_WAVES] = {0.45, 0},
    };
    const double locate_ns = 0.7;
    const double multiply_ns = 1.5;
    const basis *kind = &noise->basis;
    double corners = 1;
    for (int a = 0; a < kind->axes; a++)
        corners *= kind->span[a];
    const double find_ns = corners * costs[kind->kind].find_ns * kind->axes / 2;
    const bool folds = kind->kind != BASIS_CELLULAR && kind->kind != BASIS_RADIAL;
    const double reuse_ns =
        (folds ? kind->span[0] * kind->span[1] : corners) * costs[kind->kind].reuse_ns;
    double total = 0;
    for (int k = 0; k < noise->octave_count; k++) {
        const octave *layer = &noise->octaves[k];
        if (cells_per_row >= 0) {
            const double share = layer->frequency[1] * cells_per_row + 1.0 / 16;
            total += reuse_ns + find_ns * (share < 1 ? share : 1);
            continue;
        }
        total += find_ns * (slopes ? kind->axes : 1) + locate_ns * kind->axes;
        for (int a = 0; a < kind->axes; a++)
            if (layer->axis[a].frequency.mantissa !=
                (k > 0 ? layer[-1].axis[a].frequency.mantissa : 1))
                total += multiply_ns;
    }
    return total;
}

/* Coordinates times the mantissa of a frequency. Octaves that are a power of two apart share the
 * mantissa, and differ only in which bits of the product they read. */
typedef struct {
    wide coordinates;
    int count;
    bool multiplied;
    uint64_t mantissa;
} axis_run;

static axis_run run_of(const lattice_axis *axis, const wide *at, int first, int count) {
    axis_run run = {.count = count};
    for (int k = 0; k < WIDE_LIMBS; k++) {
        /* A lattice that repeats has no use for the whole part. Nothing writes to these. */
        run.coordinates.limb[k] = axis->period && k >= 2 ? (uint32_t *)zeros : at->limb[k] + first;
    }
    return run;
}

static void locate(const lattice_axis *axis, int span, axis_run *run,
                   uint32_t (*product)[CELLS_STRIDE], cell_run *out) {
    const int lowest_bit = 32 - axis->frequency.exponent;
    const unsigned shift = (unsigned)lowest_bit % 32;
    const int first = (lowest_bit - (int)shift) / 32;
    const bool direct = axis->frequency.mantissa == 1 && lowest_bit <= 32;
    if (!direct && !(run->multiplied && run->mantissa == axis->frequency.mantissa)) {
        uint32_t *limbs[PRODUCT_LIMBS];
        for (int k = 0; k < PRODUCT_LIMBS; k++)
            limbs[k] = product[k];
        run->multiplied = true;
        run->mantissa = axis->frequency.mantissa;
        SIMD_PICK(wide_table)->multiply(&run->coordinates, run->mantissa, run->count, limbs);
    }
    wide window;
    for (int k = 0; k < WIDE_LIMBS; k++) {
        const int limb = first + k;
        if (limb < 0 || (direct && limb == WIDE_LIMBS))
            window.limb[k] = (uint32_t *)zeros;
        else if (direct)
            window.limb[k] = run->coordinates.limb[limb];
        else
            window.limb[k] = product[limb < PRODUCT_LIMBS ? limb : PRODUCT_LIMBS - 1];
    }
    SIMD_PICK(locate_table)->locate(axis, &window, shift, span, run->count, out);
}

static void run_octaves(const noise_source *noise, axis_run *runs, batch *work,
                        void (*kernel)(const basis *, const batch *), source_scratch *scratch) {
    work->axis = scratch->located;
    for (int k = 0; k < noise->octave_count; k++) {
        const octave *layer = &noise->octaves[k];
        for (int a = 0; a < noise->basis.axes; a++)
            locate(&layer->axis[a], noise->basis.span[a], &runs[a], scratch->products[a],
                   &scratch->located[a]);
        work->amplitude = layer->amplitude;
        memcpy(work->frequency, layer->frequency, sizeof work->frequency);
        kernel(&noise->basis, work);
    }
}

void source_points(const noise_source *noise, const wide *at,
                   const float *const in[NOISE_MAX_INPUTS], int count, bool slopes,
                   float *const *out, source_scratch *scratch) {
    const basis_kernels *kernels = kernels_of(noise->basis.kind);
    for (int first = 0; first < count; first += CELLS_RUN) {
        batch work = {.width = count - first < CELLS_RUN ? count - first : CELLS_RUN,
                      .slopes = slopes};
        for (int n = 0; n < NOISE_MAX_INPUTS; n++)
            work.in[n] = in[n] ? in[n] + first : NULL;
        for (int n = 0; n < source_outputs(noise, slopes); n++) {
            work.out[n] = out[n] + first;
            memset(work.out[n], 0, (size_t)work.width * sizeof(float));
        }
        axis_run runs[NOISE_MAX_AXES];
        for (int a = 0; a < noise->basis.axes; a++)
            runs[a] = run_of(&noise->octaves[0].axis[a], &at[a], first, work.width);
        run_octaves(noise, runs, &work, kernels->points, scratch);
    }
}

void source_grid(const noise_source *noise, const wide *at, int width, int height, float *out,
                 source_scratch *scratch) {
    const int counts[NOISE_MAX_AXES] = {width, noise_round_up(height), NOISE_LANES, NOISE_LANES};
    axis_run runs[NOISE_MAX_AXES];
    for (int a = 0; a < noise->basis.axes; a++)
        runs[a] = run_of(&noise->octaves[0].axis[a], &at[a], 0, counts[a]);
    batch work = {.width = width, .height = height, .out = {out}};
    memset(out, 0, (size_t)width * (size_t)height * sizeof(float));
    run_octaves(noise, runs, &work, kernels_of(noise->basis.kind)->grid, scratch);
}
