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

patch patch_with_neighbours(patch cells, int pitch, int side) {
    const position start = -side | (pitch - 1);
    return (patch){cells.x & start, cells.y & start, cells.width + side - pitch,
                   cells.height + side - pitch};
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
    float *plane = NULL;
    hoard_planes(memory, cells, &plane, 1);
    return plane;
}

void hoard_planes(hoard *memory, const cell_grid *cells, float **planes, int count) {
    const size_t edge = NOISE_LANES * sizeof(float);
    const size_t bytes = grid_length(cells) * sizeof(float);
    /* An odd number of cache lines, or the planes would fight for the same sets. */
    const size_t pitch = ((bytes + 3 * edge - 1) / edge | 1) * edge;
    for (int n = 0; n < count;) {
        const int fitting = pitch < HOARD_BLOCK - edge ? (int)((HOARD_BLOCK - edge) / pitch) : 1;
        const int end = n + fitting < count ? n + fitting : count;
        char *block = hoard_take(memory, (size_t)(end - n) * pitch + edge);
        for (char *at = block ? block + edge - (uintptr_t)block % edge : NULL; n < end; n++) {
            planes[n] = at ? (float *)(at + edge) : NULL;
            if (!at)
                continue;
            memset(at, 0, edge);
            memset(at + edge + bytes, 0, edge);
            at += pitch;
        }
    }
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
    /* The rows of a part may be padded further than the whole's. */
    const int columns = cells->stride + NOISE_LANES;
    uint32_t *keys = hoard_take(memory, (size_t)(columns + 2 * rows) * sizeof *keys);
    if (!keys)
        return;
    cells->column_keys = keys;
    cells->row_keys = keys + columns;
    cells->cell_m = (float *)(cells->row_keys + rows);
    for (int x = 0; x < columns; x++)
        cells->column_keys[x] = terrain_key(land, cells->level, false, cells->at.x + x);
    for (int y = 0; y < rows; y++) {
        cells->row_keys[y] = terrain_key(land, cells->level, true, cells->at.y + y);
        cells->cell_m[y] = terrain_cell_m(land, cells->level, cells->at.y + y);
    }
}

void grid_share(cell_grid *cells, const cell_grid *whole) {
    ASSERT(patch_holds(&whole->at, &cells->at));
    cells->column_keys = whole->column_keys + (int)(cells->at.x - whole->at.x);
    cells->row_keys = whole->row_keys + (int)(cells->at.y - whole->at.y);
    cells->cell_m = whole->cell_m + (int)(cells->at.y - whole->at.y);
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
