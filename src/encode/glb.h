/* What the meshes of tiles and of chunks share. A file is a header, a chunk of JSON, and a chunk of
 * vertices and indices. */
#ifndef ENCODE_GLB_H
#define ENCODE_GLB_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { GLB_JSON_AT = 12 + 8, GLB_UNSIGNED_SHORT = 5123, GLB_UNSIGNED_INT = 5125, GLB_FLOAT = 5126 };

/* 65535 itself is no valid index. */
static inline size_t glb_index_size(size_t vertex_count) {
    return vertex_count <= UINT16_MAX ? 2 : 4;
}

/* Two triangles, counter-clockwise from above, from the north-west, north-east, south-west and
 * south-east corners. */
static inline void glb_put_square(const uint32_t corners[4], size_t index_size, char *out) {
    const uint32_t wide[6] = {corners[0], corners[2], corners[1],
                              corners[1], corners[2], corners[3]};
    uint16_t narrow[6];
    for (int i = 0; i < 6; i++)
        narrow[i] = (uint16_t)wide[i];
    if (index_size == 4)
        memcpy(out, wide, sizeof wide);
    else
        memcpy(out, narrow, sizeof narrow);
}

/* slope is that of a difference of 1 between the samples on either side. */
static inline void glb_normal(const float *height, ptrdiff_t stride, double slope, float out[3]) {
    const double east = ((double)height[-1] - height[1]) * slope;
    const double south = ((double)height[-stride] - height[stride]) * slope;
    const double up = 1 / sqrt(1 + east * east + south * south);
    out[0] = (float)(east * up);
    out[1] = (float)up;
    out[2] = (float)(south * up);
}

/* Pads the JSON to fill its room, and writes the headers around it. Returns the file's length. */
size_t glb_frame(char *file, size_t json_length, uint32_t json_room, size_t data_bytes);

#endif
