/* Writing a Mapbox Vector Tile 2.1: layers of features, whose properties are numbers. A failed
 * allocation marks the tile's buffer. */
#ifndef ENCODE_MVT_H
#define ENCODE_MVT_H

#include <stdint.h>

#include "base/buffer.h"

enum { MVT_EXTENT = 4096, MVT_VALUE_SLOTS = 1024 };

/* The layers of our tiles, as TileJSON's vector_layers. */
extern const char mvt_layers_json[];

typedef enum { MVT_POINT = 1, MVT_LINE = 2, MVT_POLYGON = 3 } mvt_type;

/* East and south from the tile's corner. */
typedef struct {
    int32_t x, y;
} mvt_point;

/* And not on an edge. */
static inline bool mvt_is_inside(mvt_point point) {
    return point.x > 0 && point.x < MVT_EXTENT && point.y > 0 && point.y < MVT_EXTENT;
}

/* Start from {.name, .keys}. */
typedef struct {
    const char *name;
    const char *const *keys; /* ends with NULL */

    buffer features, values;
    buffer geometry; /* of the next feature */
    mvt_point cursor;
    int value_count;
    struct {
        double value;
        int number; /* from 1 */
    } known[MVT_VALUE_SLOTS];
} mvt_layer;

/* Adds a point, a line or a ring to the next feature. No point repeats the one before, and a ring
 * does not repeat its first. */
void mvt_add_part(mvt_layer *layer, mvt_type type, const mvt_point *points, int count);

/* Makes a feature of those parts, if there are any, with a value for each key. */
void mvt_add_feature(mvt_layer *layer, mvt_type type, const double *values);

static inline size_t mvt_layer_bytes(const mvt_layer *layer) {
    return layer->features.length + layer->values.length + layer->geometry.length;
}

/* Takes out all features, and frees what the layer holds. */
void mvt_clear(mvt_layer *layer);

/* Appends the layer to a tile, and clears it. */
void mvt_append_layer(mvt_layer *layer, buffer *tile);

#endif
