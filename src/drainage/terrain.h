/* What a pyramid is made from: its settings, and the fields that the world supplies. */
#ifndef DRAINAGE_TERRAIN_H
#define DRAINAGE_TERRAIN_H

#include "base/number.h"

enum { TERRAIN_MAX_LEVEL = 40 };

/* A rectangle of cells. Level L has 2^L cells to the world unit, and cell 0 starts at 0. */
typedef struct {
    position x, y;
    int width, height;
} patch;

/* The character of the land. The world supplies the first TRAIT_INPUT_COUNT of these on the coarse
 * levels, and finer levels inherit them. */
enum {
    TRAIT_SOURCE,   /* metres: the land before rivers cut it */
    TRAIT_RELIEF,   /* metres by which ridges outgrow their valleys on each level */
    TRAIT_BASIN,    /* above 0, sediment buries the relief */
    TRAIT_PLATEAU,  /* 0 to 1: how firmly the ridges are held below the source */
    TRAIT_ROUNDING, /* metres: the width below which no valleys form */
    TRAIT_FOLDS,    /* bands of hard and soft rock follow its contours, one for each unit */
    TRAIT_GRAIN,    /* 0 to 1: how strongly they do */
    TRAIT_ICE,      /* 0 to 1 */
    TRAIT_LAKES,    /* 0 to 1 */
    TRAIT_RAIN,     /* 1 is a temperate forest's */
    TRAIT_WARMTH,   /* only handed down, so that a climate costs nothing at each sample */
    TRAIT_WIND,     /* 1 from the west, -1 from the east; used on the coarsest level alone */
    TRAIT_INPUT_COUNT,
    /* The direction in which rock is easiest to cut, as a vector at twice its angle. */
    TRAIT_STRIKE_X = TRAIT_WIND,
    TRAIT_STRIKE_Y,
    TRAIT_COUNT,
};

/* Writes the inputs for the centres of a patch's cells. Those from TRAIT_RAIN on count only
 * on the coarsest level. Returns false when out of memory. */
typedef bool terrain_reader(void *context, int level, const patch *cells,
                            float *const inputs[TRAIT_INPUT_COUNT]);

typedef struct {
    uint64_t seed;
    double unit_m;
    bool wraps_x, wraps_y, sphere;
    int coarsest;       /* the level that is solved from the inputs alone */
    int last_input;     /* the finest level at which they are read */
    int finest;         /* below it, the ground is interpolated */
    float shelf_m;      /* sea that is deeper takes any river */
    float width_factor; /* a river is this many times the root of its wet area wide */
    terrain_reader *read;
    double input_ns; /* for a cell */
    void *context;
    size_t context_bytes;
    void (*free_context)(void *context);
} terrain_spec;

#endif
