/* What each kind of place looks like, at each scale of a search. */
#ifndef FIELD_PLACE_KINDS_H
#define FIELD_PLACE_KINDS_H

#include <float.h>

#include "field/places.h"
#include "field/survey.h"

/* A score reads no farther than this from its cell, but for the square of a spawn. */
enum { PLACE_MARGIN = 5 };

/* The side of the square, east and south of a spawn, that is dry and walkable. */
#define SPAWN_SQUARE_M 64.0

#define PLACE_UNFIT (-DBL_MAX)

typedef enum {
    SCALE_REGION,   /* too coarse to show the place, so a score tells where one is likely */
    SCALE_LANDFORM, /* a valley is some cells wide */
    SCALE_CLOSE,
    SCALE_GROUND, /* cells of about ten metres, and the last */
} place_scale;

typedef struct {
    /* Higher is better. */
    double (*score)(const survey *land, int index, place_scale scale);
    unsigned reads, needs; /* bits of layers */
    bool wet;
    bool settles;  /* below the landform's scale it only keeps near, and wet or dry */
    bool walkable; /* it has a spawn's square */
    int tries;     /* of regions */
    int best_of;   /* it stops after finding this many */
} place_kind;

extern const place_kind place_kinds[FIELD_PLACE_COUNT]; /* in the order of field_place_names */

/* Whether the square of cells from index is dry, and nowhere steeper than this rise over run. */
bool place_is_walkable(const survey *land, int index, int cells, double steepest);

#endif
