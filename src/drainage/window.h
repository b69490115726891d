/* A window: a patch of one level of the pyramid, finished. It never changes once it is made. */
#ifndef DRAINAGE_WINDOW_H
#define DRAINAGE_WINDOW_H

#include "drainage/channel.h"
#include "drainage/grid.h"

typedef struct {
    uint32_t *course, *flow;
    float *bed; /* metres: where finer levels will bring a channel down to; NULL once they have */
} channel_planes;

static inline channel_planes hoard_channels(hoard *memory, const cell_grid *cells, bool has_beds) {
    float *planes[3] = {0};
    hoard_planes(memory, cells, planes, 2 + has_beds);
    return (channel_planes){(uint32_t *)planes[0], (uint32_t *)planes[1], planes[2]};
}

/* Within a lake's patch, ground with a positive SHEET_LAKE is under water at its level. Only the
 * lakes of hollows can share a patch, and then the later one has it. */
typedef struct {
    patch at;
    float level;
} lake;

/* All are in metres. But for the first, they are distances inward from an edge, and negative
 * outside it. Interpolating those keeps edges smooth however many cells wide a thing becomes. */
enum {
    SHEET_HEIGHT, /* of the ground, or of the water on it. Every cell can drain downhill from it */
    SHEET_PLAIN,  /* flood plains */
    SHEET_RIVER,  /* rivers that are wider than a cell; NULL in a window without them */
    SHEET_LAKE,   /* NULL in a window without lakes */
    SHEET_COUNT,
};

typedef struct window {
    patch good; /* the part of the grid that the margins have not spoilt */
    cell_grid cells;
    float *sheets[SHEET_COUNT];
    channel_planes channels;
    float *wettest; /* on the finest level: the largest wet area within two cells */
    lake *lakes;
    int lake_count;
    float *lake_levels; /* of the lake whose patch holds each cell; NULL without lakes */
    /* Once the inputs are no longer read, these are on the level above. */
    cell_grid trait_cells;
    float *traits[TRAIT_COUNT];
    hoard memory;
} window;

/* How many cells around its good part a window is made with. */
enum { SOLVE_MARGIN = 58, REFINE_MARGIN = 9, PARENT_MARGIN = 4 };

/* The patch of the level above that a window needs. */
patch window_parent_patch(patch good);

/* Copies the channels of some cells, and their sheets but for rivers and lakes. */
void window_copy(const window *from, const cell_grid *to, float *const *sheets,
                 const channel_planes *channels);

/* Both return false when out of memory. Either way the caller frees out->memory. */
bool window_solve(const terrain_spec *land, patch good, window *out);
bool window_refine(const terrain_spec *land, const window *parent, patch good, window *out);

#endif
