/* The texture of the ground is a pyramid of noise: each level is the one above, doubled, with white
 * noise added. So all octaves together cost a third more than one, and a zoom keeps the pattern of
 * the zoom before it. */
#include <math.h>
#include <string.h>

#include "drainage/grid.h"
#include "recipe/domain.h"
#include "style/raster.h"

/* The coarsest cells are 2^16 trees wide. */
enum { LEVELS_ABOVE_TREES = 16 };

/* What is left of white noise's standard deviation once it has been doubled a few times. */
#define SMOOTHED 0.56F
#define WHITE_DEVIATION 0.577F

static void amplitudes_of(const texture_spec *spec, int level, float out[TEXTURE_PLANES]) {
    /* From the level of trees upwards. */
    static const float patches[LEVELS_ABOVE_TREES + 1] = {0.22F, 0.34F, 0.46F, 0.56F, 0.62F, 0.62F,
                                                          0.56F, 0.5F,  0.44F, 0.4F,  0.36F, 0.34F,
                                                          0.34F, 0.34F, 0.34F, 0.3F,  0.2F};
    static const float soil[LEVELS_ABOVE_TREES + 1] = {0.25F, 0.28F, 0.3F,  0.3F,  0.3F, 0.3F,
                                                       0.3F,  0.3F,  0.32F, 0.35F, 0.4F, 0.45F,
                                                       0.52F, 0.6F,  0.7F,  0.8F,  0.8F};
    const int up = spec->tree_level - level;
    memset(out, 0, TEXTURE_PLANES * sizeof *out);
    if (up > LEVELS_ABOVE_TREES)
        return;
    out[TEXTURE_PATCHES] = up < 0 ? 0.18F / (float)-up : patches[up];
    out[TEXTURE_SOIL] = up < 0 ? 0.2F : soil[up];
    out[TEXTURE_GRAIN] = up < 3 ? 0.8F : up < 8 ? 0.5F : 0.35F;
    out[TEXTURE_LEAVES] = up < -1 ? 1 : 0;
}

float texture_unseen(const texture_spec *spec, int level) {
    float squares = 0;
    for (level++; level <= spec->tree_level; level++) {
        float amplitudes[TEXTURE_PLANES];
        amplitudes_of(spec, level, amplitudes);
        squares += amplitudes[TEXTURE_PATCHES] * amplitudes[TEXTURE_PATCHES];
    }
    return sqrtf(squares) * (SMOOTHED * WHITE_DEVIATION);
}

cell_dice texture_dice(const texture_spec *spec, int level, uint32_t salt) {
    const uint32_t period = level < 32 ? (1U << level) - 1 : UINT32_MAX;
    return (cell_dice){(uint32_t)seed_derive(spec->seed, (uint64_t)salt << 8 | (uint64_t)level),
                       spec->wraps_x ? period : UINT32_MAX, spec->wraps_y ? period : UINT32_MAX};
}

/* The levels take turns in two rasters. */
static void draw_level(const texture_spec *spec, raster *out, raster above, int planes,
                       float strength) {
    const patch parents = patch_halved(out->at);
    out->at = patch_doubled(parents);
    above.level = out->level - 1;
    above.at = patch_grown(parents, 1);
    if (above.level >= 0 && above.level >= spec->tree_level - LEVELS_ABOVE_TREES)
        draw_level(spec, &above, *out, planes, 1);
    else
        for (int n = 0; n < planes; n++)
            for (ptrdiff_t y = 0; y < above.at.height; y++)
                memset(above.planes[n] + y * above.stride, 0,
                       (size_t)above.at.width * sizeof(float));
    float amplitudes[TEXTURE_PLANES];
    amplitudes_of(spec, out->level, amplitudes);
    for (int n = 0; n < planes; n++)
        amplitudes[n] *= strength;
    SIMD_PICK(raster_kernels)
        ->refine(&above, out, texture_dice(spec, out->level, 0), amplitudes, planes);
}

void texture_draw(const texture_spec *spec, raster *out, raster spare) {
    const bool has_leaves = out->level > spec->tree_level + 1;
    draw_level(spec, out, spare, TEXTURE_LEAVES + has_leaves, SMOOTHED);
}
