/* Planes over a patch of cells, which have fixed places in the world. Texture and rivers are drawn
 * on those and read from there, so that they are the same in any picture of a place. */
#ifndef STYLE_RASTER_H
#define STYLE_RASTER_H

#include "base/simd.h"
#include "drainage/lines.h"

enum { RASTER_MAX_PLANES = 4, RASTER_MAX_ROWS = 34, RASTER_SLACK = 48 };

/* Rows may be written RASTER_SLACK floats beyond their width. */
typedef struct {
    int level;
    patch at;
    int stride;
    float *planes[RASTER_MAX_PLANES];
} raster;

/* A place lies part of the way from the centre of a cell to that of the next. */
typedef struct {
    position cell;
    float part;
} raster_place;

static inline raster_place raster_place_of(position at, int level) {
    at -= POSITION_ONE >> (level + 1);
    return (raster_place){at >> (64 - level), (float)((uint64_t)at << level >> 40) * 0x1p-24F};
}

/* What the random bits of cells are mixed from. A mask makes them repeat where the world does. */
typedef struct {
    uint32_t salt, x_mask, y_mask;
} cell_dice;

/* A line in cells from the centre of a raster's cell, and how it is to show. */
typedef struct {
    int column, row;
    float x, y, dx, dy;
    float half_width, opacity, lushness;
} river_stroke;

enum { RIVER_COVER, RIVER_LUSHNESS, RIVER_PLANES };

typedef struct {
    /* Fills a raster from one of the level above, by a quadratic B-spline, and adds white noise.
     * That one reaches a cell further all round. */
    void (*refine)(const raster *from, const raster *to, cell_dice dice, const float *amplitudes,
                   int planes);
    /* Raises the planes of rivers, within two cells of a stroke. */
    void (*stamp)(const raster *rivers, const river_stroke *line);
    /* Reads between a row and the next, at count places. */
    void (*read)(const float *row, int stride, float down, const uint32_t *cells,
                 const float *parts, int count, float *out);
} raster_kernel_table;

SIMD_DECLARE(raster_kernel_table, raster_kernels);

/* The texture of the ground. Its level of trees has one tree to a cell. */
enum { TEXTURE_PATCHES, TEXTURE_SOIL, TEXTURE_GRAIN, TEXTURE_LEAVES, TEXTURE_PLANES };
enum { TEXTURE_LEVELS_BELOW_TREES = 7 };

typedef struct {
    uint64_t seed;
    bool wraps_x, wraps_y;
    int tree_level;
} texture_spec;

cell_dice texture_dice(const texture_spec *spec, int level, uint32_t salt);

/* Draws out->at, and may grow it by a cell on each side. spare has room for the level above. */
void texture_draw(const texture_spec *spec, raster *out, raster spare);

/* The standard deviation of the patches that are too fine for a level. */
float texture_unseen(const texture_spec *spec, int level);

/* Draws the rivers that are narrower than a cell, over a raster of the reader's level. The spans
 * are those of the whole picture's samples. Returns false when out of memory. */
bool rivers_draw(const drainage_reader *reader, reader_span all_x, reader_span all_y,
                 const raster *out);

#endif
