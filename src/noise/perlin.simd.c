/* Perlin noise at scattered points, which warps, spheres and worlds are mostly made of. blend.h
 * explains the sums, and strips.h how samples get their gradients. */
#include "base/assert.h"
#include "noise/blend.h"
#include "noise/strips.h"

INLINE void sum_part(const basis *noise, const batch *work, strip samples, int axes,
                     gradient_supply from, int part) {
    const outlet to = outlet_of(work, axes, part != NO_AXIS);
    const fade_curve curve = noise->fade;
    const cell_run *axis = work->axis;
    ASSERT(axis);
    for (int i = samples.first; i < samples.end; i += LANES, samples.gradients += samples.step) {
        place at[NOISE_MAX_AXES];
        vf faded[NOISE_MAX_AXES];
        UNROLLED (int a = 0; a < axes; a++) {
            at[a].fraction = vf_load(axis[a].fraction + i);
            faded[a] = vf_load(axis[a].faded + i);
        }
        const cells in = {noise, BASIS_GRADIENT, axes, at, strip_at(samples, i, from)};
        blend_into(&to, i, in, curve, faded, part);
    }
}

/* All slopes at once would not fit in the registers. */
INLINE void sum_of(const basis *noise, const batch *work, strip samples, int axes,
                   gradient_supply from, bool with_slopes) {
    const int parts = with_slopes ? axes : 1;
    UNROLLED (int a = 0; a < parts; a++)
        sum_part(noise, work, samples, axes, from, with_slopes ? a : NO_AXIS);
}

INLINE void sum_with(const basis *noise, const batch *work, strip samples, int axes,
                     bool with_slopes) {
    if (BOX_CELLS > 1 && axes < 4 && samples.lanes)
        sum_of(noise, work, samples, axes, GRADIENTS_IN_LANES, with_slopes);
    else
        sum_of(noise, work, samples, axes, GRADIENTS_KNOWN, with_slopes);
}

#define DEFINE_SUM(axes)                                                                           \
    STRIP_SUMMER perlin_sum_##axes(const basis *noise, const batch *work, strip samples) {         \
        if (work->slopes)                                                                          \
            sum_with(noise, work, samples, axes, true);                                            \
        else                                                                                       \
            sum_with(noise, work, samples, axes, false);                                           \
    }
DEFINE_SUM(2)
DEFINE_SUM(3)
DEFINE_SUM(4)

static void perlin_points(const basis *noise, const batch *work) {
    if (noise->axes == 2)
        strips_of_cells(noise, work, 2, true, perlin_sum_2);
    else if (noise->axes == 3)
        strips_of_cells(noise, work, 3, true, perlin_sum_3);
    else
        strips_of_cells(noise, work, 4, true, perlin_sum_4);
}

static bool perlin_boxed(const basis *noise, const batch *work) {
    if (work->cell_count > BOX_CELLS || noise->fade != FADE_QUINTIC || noise->axes > 3)
        return false;
    if (noise->axes == 2)
        strips_of_box(noise, work, 2, true, perlin_sum_2);
    else
        strips_of_box(noise, work, 3, true, perlin_sum_3);
    return true;
}

static float perlin_octaves(const basis *noise, const octave_lanes *lanes, float sum) {
    if (noise->axes == 2)
        return blend_octaves(noise, BASIS_GRADIENT, 2, lanes, sum);
    if (noise->axes == 3)
        return blend_octaves(noise, BASIS_GRADIENT, 3, lanes, sum);
    return blend_octaves(noise, BASIS_GRADIENT, 4, lanes, sum);
}

const basis_kernels SIMD_NAME(perlin_table) = {perlin_points, NULL, perlin_boxed, perlin_octaves};
