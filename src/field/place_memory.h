/* What the process remembers of places: the latest few hundred, in at most a mebibyte. */
#ifndef FIELD_PLACE_MEMORY_H
#define FIELD_PLACE_MEMORY_H

#include "field/places.h"

typedef struct {
    bool searched;
    field_place place;
    double ns; /* 0 until it has been estimated */
    size_t bytes;
} place_record;

/* All zeros if nothing is known under this key. */
place_record place_recall(const buffer *key);

/* It may forget at once. */
void place_remember(const buffer *key, const place_record *record);

#endif
