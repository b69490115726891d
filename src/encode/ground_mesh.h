/* The ground of a chunk, with its skirt and its water, as binary glTF 2.0. */
#ifndef ENCODE_GROUND_MESH_H
#define ENCODE_GROUND_MESH_H

#include <stdint.h>

#include "base/buffer.h"

/* Lengths are in metres. */
typedef struct {
    int size;
    double width;
    double corner[2]; /* east and south: where the scene puts it */
    /* size + 2 rows and columns, with one sample of the neighbours all around. */
    const float *heights, *depths;
    const uint32_t *colors; /* size rows and columns of sRGB, 0xrrggbb */
} ground_mesh;

size_t ground_mesh_bound(int size);
size_t ground_mesh_scratch_bytes(int size);

/* Appends the file to an empty buffer, or marks that as failed. */
void ground_mesh_write(const ground_mesh *mesh, buffer *out);

#endif
