/* Patches, grids and their memory. */
#include "drainage/grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "base/exact.h"
#include "base/simd.h"
#include "noise/wide.h"

/* Toward the poles of a globe, cells stop shrinking at this share of the equator's. */
#define SMALLEST_CELL 0.08

patch patch_grown(patch cells, int margin) {
    return (patch){cells.x - margin, cells.y - margin, cells.width + 2 * margin,
                   cells.height + 2 * margin};
}

patch patch_halved(patch cells) {
    return (patch){cells.x >> 1, cells.y >> 1, (cells.width + (int)(cells.x & 1) + 1) / 2,
                   (cells.height + (int)(cells.y & 1) + 1) / 2};
}

patch patch_doubled(patch cells) {
    return (patch){cells.x * 2, cells.y * 2, cells.width * 2, cells.height * 2};
}

static position further(position a, position b, bool larger) {
    return (a > b) == larger ? a : b;
}

static patch combined(patch a, patch b, bool outer) {
    const position x = further(a.x, b.x, !outer);
    const position y = further(a.y, b.y, !outer);
    return (patch){x, y, (int)(further(a.x + a.width, b.x + b.width, outer) - x),
                   (int)(further(a.y + a.height, b.y + b.height, outer) - y)};
}

patch patch_union(patch a, patch b) {
    return combined(a, b, true);
}

patch patch_overlap(patch a, patch b) {
    return combined(a, b, false);
}

patch patch_page(patch cells, int side, int slack) {
    const patch page = {(cells.x + cells.width / 2) & -side, (cells.y + cells.height / 2) & -side,
                        side, side};
    return patch_union(cells, patch_grown(page, slack));
}

bool patch_holds(const patch *outer, const patch *inner) {
    return outer->x <= inner->x && inner->x + inner->width <= outer->x + outer->width &&
           outer->y <= inner->y && inner->y + inner->height <= outer->y + outer->height;
}

bool patch_meets(const patch *a, const patch *b) {
    return a->x < b->x + b->width && b->x < a->x + a->width && a->y < b->y + b->height &&
           b->y < a->y + a->height;
}

void *hoard_plane(hoard *memory, const cell_grid *cells) {
    const size_t edge = NOISE_LANES * sizeof(float);
    const size_t bytes = grid_length(cells) * sizeof(float);
    /* Planes start on different cache lines of a page, or they would fight for the same sets. */
    const size_t stagger = (size_t)(memory->taken % 16) * 3 * edge;
    char *block = hoard_take(memory, stagger + bytes + 3 * edge);
    if (!block)
        return NULL;
    char *plane = block + stagger + 2 * edge - (uintptr_t)block % edge;
    memset(plane - edge, 0, edge);
    memset(plane + bytes, 0, edge);
    return plane;
}

void hoard_planes(hoard *memory, const cell_grid *cells, float **planes, int count) {
    for (int i = 0; i < count; i++)
        planes[i] = hoard_plane(memory, cells);
}

cell_grid grid_of(int level, patch cells) {
    const int lanes = simd_active() == SIMD_AVX512 ? NOISE_LANES : NOISE_LANES / 2;
    return (cell_grid){
        .level = level, .at = cells, .stride = (cells.width + lanes - 1) / lanes * lanes};
}

float terrain_cell_m(const terrain_spec *land, int level, position row) {
    const double cells = (double)((uint64_t)1 << level);
    if (!land->sphere)
        return (float)(land->unit_m / cells);
    const double from_equator = fmin(fabs(((double)(int64_t)row + 0.5) / cells - 0.5), 1);
    const double e = exact_exp(from_equator * EXACT_TAU);
    return (float)(land->unit_m / cells * fmax(2 / (e + 1 / e), SMALLEST_CELL));
}

static uint64_t stir(uint64_t bits) {
    bits = (bits ^ bits >> 32) * 0xd6e8feb86659fd93U;
    return (bits ^ bits >> 32) * 0xd6e8feb86659fd93U;
}

uint32_t terrain_key(const terrain_spec *land, int level, bool is_row, position index) {
    if (is_row ? land->wraps_y : land->wraps_x)
        index &= ((position)1 << level) - 1;
    const uint64_t high = (uint64_t)(index >> 64) << 8 | (uint64_t)(level * 2 + is_row);
    return (uint32_t)(stir(stir(land->seed + stir(high)) + (uint64_t)index) >> 32);
}

void grid_open(cell_grid *cells, const terrain_spec *land, hoard *memory) {
    const int rows = cells->at.height;
    uint32_t *keys = hoard_take(memory, (size_t)(cells->stride + rows) * sizeof *keys);
    cells->cell_m = hoard_take(memory, (size_t)rows * sizeof *cells->cell_m);
    if (memory->failed)
        return;
    cells->column_keys = keys;
    cells->row_keys = keys + cells->stride;
    for (int x = 0; x < cells->stride; x++)
        cells->column_keys[x] = terrain_key(land, cells->level, false, cells->at.x + x);
    for (int y = 0; y < rows; y++) {
        cells->row_keys[y] = terrain_key(land, cells->level, true, cells->at.y + y);
        cells->cell_m[y] = terrain_cell_m(land, cells->level, cells->at.y + y);
    }
}

void grid_copy(const cell_grid *from, const void *plane, const cell_grid *to, void *out) {
    const size_t used = (size_t)to->at.width * sizeof(float);
    const size_t whole = (size_t)to->stride * sizeof(float);
    const char *source = (const char *)plane + (size_t)grid_index(from, &to->at) * sizeof(float);
    for (int y = 0; y < to->at.height; y++) {
        char *row = (char *)out + (size_t)y * whole;
        memcpy(row, source + (size_t)y * (size_t)from->stride * sizeof(float), used);
        memset(row + used, 0, whole - used);
    }
}

void grid_fill_far(const cell_grid *cells, float *sheet) {
    for (int y = 0; y < cells->at.height; y++)
        for (int x = 0; x < cells->stride; x++)
            *sheet++ = -SHEET_FAR_CELLS * cells->cell_m[y];
}
