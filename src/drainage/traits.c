/* The character of the land on each level. */
#include "drainage/traits.h"

#include <string.h>

#include "drainage/kernels.h"

enum { NOISES = 4 };

/* Noise that is smooth over a cell or two, and spoilt in the outermost. */
static bool make_noise(const cell_grid *cells, int count, float **out, hoard *scratch) {
    const plane_kernels *kernels = SIMD_PICK(plane_table);
    float *planes[NOISES + 1];
    hoard_planes(scratch, cells, planes, count + 1);
    if (scratch->failed)
        return false;
    kernels->white(cells, 0, count, planes + 1);
    for (int n = 0; n < count; n++)
        kernels->blur(cells, planes[n + 1], out[n] = planes[n]);
    return true;
}

bool traits_read(const terrain_spec *land, window *in) {
    const cell_grid *cells = &in->cells;
    in->trait_cells = *cells;
    hoard_planes(&in->memory, cells, in->traits, TRAIT_COUNT);
    if (in->memory.failed)
        return false;
    const patch whole = {cells->at.x, cells->at.y, cells->stride, cells->at.height};
    return land->read(land->context, cells->level, &whole, in->traits);
}

bool traits_strike(window *in, hoard *scratch) {
    float *noise[2];
    if (!make_noise(&in->cells, 2, noise, scratch))
        return false;
    SIMD_PICK(geology_table)->strike(&in->cells, noise, in->traits);
    return true;
}

bool traits_inherit(const terrain_spec *land, const window *from, const cell_grid *cells,
                    float **out, hoard *memory, hoard *scratch) {
    const plane_kernels *kernels = SIMD_PICK(plane_table);
    const bool is_same_level = from->trait_cells.level == cells->level;
    float *noise[NOISES];
    hoard_planes(memory, cells, out, TRAIT_COUNT);
    if (memory->failed || (!is_same_level && !make_noise(cells, NOISES, noise, scratch)))
        return false;
    for (int n = 0; n < TRAIT_COUNT; n++) {
        if (is_same_level)
            grid_copy(&from->trait_cells, from->traits[n], cells, out[n]);
        else
            kernels->doubled(&from->trait_cells, from->traits[n], cells, out[n]);
    }
    if (!is_same_level)
        SIMD_PICK(geology_table)->vary(cells, land, noise, out);
    return true;
}
