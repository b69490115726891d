/* Any field as a landscape: what a picture from the air is painted from. It uses the layers
 * "water", "temperature" and "moisture" and the drainage that a world has, and makes up the rest.
 */
#ifndef FIELD_SCENERY_H
#define FIELD_SCENERY_H

#include "field/spec.h"
#include "recipe/domain.h"

/* The channels of a spec whose scenery is set. */
enum {
    SCENERY_GROUND,      /* the field's value; in a lake or river, that of the water's surface */
    SCENERY_TEMPERATURE, /* 1 is 30 °C */
    SCENERY_MOISTURE,    /* from desert at -1 to rainforest at 1 */
    SCENERY_SHORE,       /* metres in from the edge of fresh water, and below 0 on land */
    SCENERY_PLAIN,       /* 1 on a flood plain, and 0 off it */
    SCENERY_COUNT,
};

/* The layers of a spec's world that scenery reads, and their values; REF_NONE for those absent. */
enum { LAND_HEIGHT, LAND_WATER, LAND_TEMPERATURE, LAND_MOISTURE, LAND_COUNT };

/* Writes the index of each, or -1. */
void scenery_layers(const field_spec *spec, int layers[LAND_COUNT]);

/* Names the outputs of a plan. */
void scenery_build(const field_spec *spec, sample_plan *plan, const domain *in,
                   const ref land[LAND_COUNT]);

#endif
