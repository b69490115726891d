/* A patch of one level, laid out in memory as planes of one number for each cell. */
#ifndef DRAINAGE_GRID_H
#define DRAINAGE_GRID_H

#include "drainage/hoard.h"
#include "drainage/terrain.h"

/* Rows are a whole number of vectors long, and kernels run through them as one array. What they
 * work out beyond the width, or in a margin that they have spoilt, is finite and never used. */
typedef struct {
    int level;
    patch at;
    int stride;
    /* grid_open fills in these. */
    float *cell_m;                    /* for each row, the width of a cell on the ground */
    uint32_t *column_keys, *row_keys; /* a cell's random bits are mixed from one of each */
} cell_grid;

patch patch_grown(patch cells, int margin);
/* The cells of the level above that hold these. */
patch patch_halved(patch cells);
patch patch_doubled(patch cells);
/* The least patch that holds both, and the most that both hold. */
patch patch_union(patch a, patch b);
patch patch_overlap(patch a, patch b);
/* Some cells, and the page of a fixed size that holds their middle, grown by some slack. */
patch patch_page(patch cells, int side, int slack);
/* Some cells, and their copies a power of two apart that start in the same page of a fixed size. */
patch patch_with_neighbours(patch cells, int pitch, int side);
bool patch_holds(const patch *outer, const patch *inner);
bool patch_meets(const patch *a, const patch *b);

/* A plane of floats or 32-bit words, which may be read a vector beyond either end. */
void *hoard_plane(hoard *memory, const cell_grid *cells);
void hoard_planes(hoard *memory, const cell_grid *cells, float **planes, int count);

cell_grid grid_of(int level, patch cells);
void grid_open(cell_grid *cells, const terrain_spec *land, hoard *memory);
/* The same for part of a grid that is open, and will outlast it. */
void grid_share(cell_grid *cells, const cell_grid *whole);

static inline size_t grid_length(const cell_grid *cells) {
    return (size_t)cells->stride * (size_t)cells->at.height;
}

/* The index in a plane of the first cell of a patch that lies within the grid. */
static inline int grid_index(const cell_grid *cells, const patch *part) {
    return (int)(part->y - cells->at.y) * cells->stride + (int)(part->x - cells->at.x);
}

/* Fills a plane of one grid from that of another, on the same level, which holds it. */
void grid_copy(const cell_grid *from, const void *plane, const cell_grid *to, void *out);

/* Fills a sheet of distances with what lies far outside any edge. */
#define SHEET_FAR_CELLS 1.5F
void grid_fill_far(const cell_grid *cells, float *sheet);

/* Channels reach their beds a few levels above the finest. */
static inline int terrain_levels_to_settle(const terrain_spec *land, int level) {
    return land->finest - 4 - level;
}

static inline float terrain_width_m(const terrain_spec *land, float wet_area) {
    return land->width_factor * __builtin_sqrtf(wet_area);
}

/* The width on the ground of the cells in a row. */
float terrain_cell_m(const terrain_spec *land, int level, position row);

/* A key for a column or row, which repeats where the world does. */
uint32_t terrain_key(const terrain_spec *land, int level, bool is_row, position index);

/* The kernels mix keys in the same way. */
#define GRID_MIX(bits, salt)                                                                       \
    ((bits) = ((bits) + (salt)*0x9e3779b9U) * 0x7feb352dU, (bits) ^= (bits) >> 15,                 \
     (bits) *= 0x846ca68bU, (bits) ^= (bits) >> 16)

static inline uint32_t grid_bits(const cell_grid *cells, int x, int y, uint32_t salt) {
    uint32_t bits = cells->column_keys[x] ^ cells->row_keys[y];
    GRID_MIX(bits, salt);
    return bits;
}

/* One of the four bytes of some random bits, as a number within ±1. */
static inline float bits_signed(uint32_t bits, int byte) {
    return ((float)(bits >> 8 * byte & 255) - 127.5F) * (1 / 128.0F);
}

/* The largest that is at most a positive number. */
static inline int power_of_two_in(int number) {
    return 1 << (31 - __builtin_clz((unsigned)number));
}

static inline float least(float a, float b) {
    return a < b ? a : b;
}

static inline float most(float a, float b) {
    return a > b ? a : b;
}

static inline float held(float value, float low, float high) {
    return least(most(value, low), high);
}

#endif
