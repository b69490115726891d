/* The density of ground is the metres up to its surface, or to the wall of a cave if that is
 * nearer. The caves are those of the built-in world, at a fixed scale. They narrow towards the
 * surface so that few break through, and none does under water. */
#include "field/voxels.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"

#define CAVE_UNIT_METRES 256
#define CAVE_WALL_METRES 16.0F /* from the wall, for a value of 1 */
#define CAVE_COARSEST_SPACING 16
#define ROOF_METRES 16.0F
#define DRY_NARROWING 0.25F /* for each metre within the roof */
#define WET_NARROWING 1.5F
#define VOXEL_NS 2.0

voxel_solid voxels_default_solid(const field_spec *spec) {
    return chunk_is_land(spec) && !spec->layer && !spec->layer_count ? SOLID_GROUND : SOLID_FIELD;
}

nt_status voxels_check(const field_spec *spec, int size, const voxel_options *options,
                       nt_error *error) {
    if (size + 2 * options->border > VOXELS_MAX_SIDE)
        return error_set(error, NT_OVER_LIMIT,
                         "size: with its border, the cube has %d voxels a side; the limit is %d",
                         size + 2 * options->border, VOXELS_MAX_SIDE);
    if (options->solid == SOLID_FIELD) {
        const nt_status status =
            field_spec_check_axes(spec, field_spec_axes(spec) > 3 ? 4 : 3, error);
        if (status != NT_OK)
            error_prefix(error, "solid=field reads t upwards: ");
        return status;
    }
    if (spec->layer || spec->layer_count)
        return error_set(error, NT_BAD_VALUE,
                         "solid=ground is made of height and water; other layers need solid=field");
    return NT_OK;
}

static void add_t(field_spec *spec) {
    spec->values[FIELD_T].given = true;
    spec->values[FIELD_T].count = 1;
}

static void set_knob(field_spec *spec, const char *name, double value) {
    spec->knobs[param_find(spec->world->knobs, spec->world->knob_count, name)] = value;
}

/* The caves are anchored to the land, so they stay put when the origin moves. */
static nt_status plan_caves(voxel_plan *plan, const field_spec *land, nt_error *error) {
    field_spec spec;
    const nt_status status = field_spec_init(&spec, "caves", land->seed, error);
    if (status != NT_OK)
        return status;
    set_knob(&spec, "tunnels", 0.05 + 0.2 * plan->options.caves);
    set_knob(&spec, "caverns", 0.5 * plan->options.caves);
    add_t(&spec);
    plan->cave_frame = plan->frame;
    plan->cave_frame.width = plan->frame.metres / CAVE_UNIT_METRES;
    for (int axis = 0; axis < 2; axis++) {
        const double metres =
            position_to_double(plan->frame.origin[axis]) * field_spec_unit_m(land);
        plan->cave_frame.origin[axis] =
            position_from_double(fmod(metres / CAVE_UNIT_METRES, 0x1p48));
    }
    return chunk_plan_grid(&spec, &plan->cave_frame, plan->options.border, &plan->caves, error);
}

nt_status voxel_plan_init(voxel_plan *plan, const field_spec *spec, const chunk_frame *frame,
                          const voxel_options *options, nt_error *error) {
    const bool ground = options->solid == SOLID_GROUND;
    *plan = (voxel_plan){.frame = *frame,
                         .options = *options,
                         .ground = chunk_ground_of(spec, frame),
                         .side = frame->size + 2 * options->border,
                         .channels = field_spec_channels(spec)};
    field_spec read = ground && plan->ground.has_water ? chunk_ground_spec(spec) : *spec;
    if (!ground)
        add_t(&read);
    const nt_status status = chunk_plan_grid(&read, frame, options->border, &plan->field, error);
    const bool hollow =
        ground && options->caves > 0 && chunk_spacing(frame) <= CAVE_COARSEST_SPACING;
    return status == NT_OK && hollow ? plan_caves(plan, spec, error) : status;
}

void voxel_plan_free(voxel_plan *plan) {
    field_plan_free(plan->field);
    field_plan_free(plan->caves);
    plan->field = plan->caves = NULL;
}

static size_t columns_of(const voxel_plan *plan) {
    return (size_t)plan->side * (size_t)plan->side;
}

double voxel_plan_open_ns(const voxel_plan *plan) {
    return (double)columns_of(plan) * field_plan_cost_ns(plan->field);
}

double voxel_plan_slice_ns(const voxel_plan *plan) {
    const field_plan *read = plan->options.solid == SOLID_GROUND ? plan->caves : plan->field;
    return (double)columns_of(plan) * (VOXEL_NS + (read ? field_plan_cost_ns(read) : 0));
}

/* Heights and depths; the density, with room to read both of those at once; and the materials. */
static size_t cube_floats(const voxel_plan *plan) {
    return columns_of(plan) * (size_t)(3 + plan->channels);
}

static size_t cube_bytes(const voxel_plan *plan) {
    return cube_floats(plan) * sizeof(float) + columns_of(plan);
}

size_t voxel_plan_scratch_bytes(const voxel_plan *plan) {
    return cube_bytes(plan) + field_plan_scratch_bytes(plan->field) +
           (plan->caves ? field_plan_scratch_bytes(plan->caves) : 0);
}

static bool read_grid(const voxel_cube *cube, const field_plan *of, const chunk_frame *frame,
                      position t) {
    field_grid grid = chunk_grid(frame, cube->x, cube->y, cube->plan->options.border);
    grid.frame.origin[2] = t;
    return field_plan_tile(of, &grid, cube->density) == NT_OK;
}

bool voxel_cube_open(voxel_cube *cube, const voxel_plan *plan, int64_t x, int64_t y,
                     int64_t level) {
    const size_t count = columns_of(plan);
    float *room = malloc(cube_bytes(plan));
    *cube = (voxel_cube){plan, x, y, level, .heights = room, .highest = -INFINITY};
    if (!room)
        return false;
    cube->depths = room + count;
    cube->density = room + 2 * count;
    cube->materials = (uint8_t *)(room + cube_floats(plan));
    if (plan->options.solid == SOLID_FIELD)
        return true;
    if (!read_grid(cube, plan->field, &plan->frame, 0))
        return false;
    for (size_t i = 0; i < count; i++) {
        const float *sample = cube->density + (plan->ground.has_water ? 2 * i : i);
        cube->heights[i] = chunk_ground_height(&plan->ground, sample);
        cube->depths[i] = chunk_ground_depth(&plan->ground, sample);
        cube->highest = cube->heights[i] > cube->highest ? cube->heights[i] : cube->highest;
    }
    return true;
}

/* With hollow, the density holds the values of the caves at first. */
static void fill_ground(const voxel_cube *cube, float up, bool hollow) {
    const size_t count = columns_of(cube->plan);
    const float *restrict heights = cube->heights;
    const float *restrict depths = cube->depths;
    float *restrict density = cube->density;
    uint8_t *restrict materials = cube->materials;
    for (size_t i = 0; i < count; i++) {
        const float under = heights[i] - up;
        const float roof = under < ROOF_METRES ? ROOF_METRES - under : 0;
        const float wall =
            density[i] * CAVE_WALL_METRES + roof * (depths[i] > 0 ? WET_NARROWING : DRY_NARROWING);
        const float value = hollow && under > 0 && wall < under ? wall : under;
        density[i] = value;
        materials[i] = value > 0                 ? NT_GROUND
                       : under > 0               ? NT_CAVE
                       : depths[i] + under > 0.F ? NT_WATER
                                                 : NT_AIR;
    }
}

static position rise_of(const voxel_cube *cube, position width, int slice) {
    return chunk_offset(&cube->plan->frame, width, cube->level, slice - cube->plan->options.border);
}

bool voxel_cube_read(voxel_cube *cube, int slice) {
    const voxel_plan *plan = cube->plan;
    if (plan->options.solid == SOLID_FIELD) {
        if (!read_grid(cube, plan->field, &plan->frame, rise_of(cube, plan->frame.width, slice)))
            return false;
        for (size_t i = 0; i < columns_of(plan); i++)
            cube->materials[i] = cube->density[i * (size_t)plan->channels] > 0 ? NT_GROUND : NT_AIR;
        return true;
    }
    const float up = (float)position_to_double(rise_of(cube, plan->frame.metres, slice));
    const bool hollow = plan->caves && up < cube->highest;
    if (hollow && !read_grid(cube, plan->caves, &plan->cave_frame,
                             rise_of(cube, plan->cave_frame.width, slice)))
        return false;
    fill_ground(cube, up, hollow);
    return true;
}

void voxel_cube_close(voxel_cube *cube) {
    free(cube->heights);
    cube->heights = NULL;
}
