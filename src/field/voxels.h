/* Cubes of voxels: a chunk, and as many slices upwards as it has rows. */
#ifndef FIELD_VOXELS_H
#define FIELD_VOXELS_H

#include "field/chunk.h"

enum { VOXELS_MAX_SIDE = 288 }; /* with the border */

typedef enum { SOLID_GROUND, SOLID_FIELD } voxel_solid;

#define VOXELS_SOLID_ROW                                                                           \
    "solid", PARAM_KEYWORD,                                                                        \
        .keywords = PARAM_KEYWORDS([SOLID_GROUND] = "ground", [SOLID_FIELD] = "field"),            \
        .fallback_note = "ground for the height of a landscape, or else field",                    \
        .help = "What fills a cube: the ground under the chunk's heights, or the field itself in " \
                "three dimensions, with t upwards."
#define VOXELS_CAVES_ROW                                                                           \
    "caves", PARAM_NUMBER, .min = 0, 1, .fallback = 0.5,                                           \
                           .help = "How hollow the ground of a cube is; 0 has no caves."

typedef struct {
    voxel_solid solid;
    double caves;
    int border;
} voxel_options;

voxel_solid voxels_default_solid(const field_spec *spec);

/* Cheap. */
nt_status voxels_check(const field_spec *spec, int size, const voxel_options *options,
                       nt_error *error);

/* Immutable: threads may share it. */
typedef struct {
    chunk_frame frame;
    voxel_options options;
    chunk_ground ground;
    int side;
    int channels; /* of a density: more than 1 only for the layers of a field */
    field_plan *field;
    field_plan *caves; /* or NULL */
    chunk_frame cave_frame;
} voxel_plan;

/* The options have been checked. The caller frees the plan, even if this fails. */
nt_status voxel_plan_init(voxel_plan *plan, const field_spec *spec, const chunk_frame *frame,
                          const voxel_options *options, nt_error *error);
void voxel_plan_free(voxel_plan *plan);

/* Estimates, as field_plan_cost_ns counts: for voxel_cube_open, and for each slice. */
double voxel_plan_open_ns(const voxel_plan *plan);
double voxel_plan_slice_ns(const voxel_plan *plan);

/* All that one cube holds while it is read. */
size_t voxel_plan_scratch_bytes(const voxel_plan *plan);

/* One cube that is being read. */
typedef struct {
    const voxel_plan *plan;
    int64_t x, y, level;
    float *heights, *depths; /* of each column, in metres */
    float highest;
    float *density;     /* of the latest slice */
    uint8_t *materials; /* the same, as nt_material */
} voxel_cube;

/* Both return false when out of memory. The caller closes the cube even then. */
bool voxel_cube_open(voxel_cube *cube, const voxel_plan *plan, int64_t x, int64_t y, int64_t level);

/* Slice 0 is the bottom of the border. */
bool voxel_cube_read(voxel_cube *cube, int slice);

void voxel_cube_close(voxel_cube *cube);

#endif
