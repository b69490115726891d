/* A terrain tile in Cesium's quantized-mesh 1.0, with normals: a regular grid on the WGS84
 * ellipsoid. */
#ifndef ENCODE_QUANTIZED_MESH_H
#define ENCODE_QUANTIZED_MESH_H

#include "base/buffer.h"

enum {
    /* Cesium picks its level of detail as for this many. */
    MESH_STEPS = 64,
    MESH_SIDE = MESH_STEPS + 1,
    MESH_SAMPLED_SIDE = MESH_SIDE + 2,
    MESH_BOUND_BYTES = 96 * 1024,
    MESH_SCRATCH_BYTES = 160 * 1024,
};

typedef struct {
    double west, south, width; /* in degrees; it is as high as it is wide */
    /* MESH_SAMPLED_SIDE rows from the south, with one sample beyond each edge. */
    const float *metres;
} mesh_tile;

/* A failed allocation marks out. */
void quantized_mesh_append(const mesh_tile *tile, buffer *out);

#endif
