/* Cesium's terrain tiles. They are squares in degrees, two at zoom 0, and so reach the poles. Each
 * vertex is what the sample route gives there, at the zoom whose samples are as far apart. */
#include <inttypes.h>
#include <math.h>

#include "base/error.h"
#include "encode/quantized_mesh.h"
#include "field/globe.h"
#include "render/renderer.h"

enum { SAMPLES = MESH_SAMPLED_SIDE * MESH_SAMPLED_SIDE };

#define MESH_NS 1e6

typedef struct {
    field_plan *plan;
    mesh_tile mesh;
    int row;
    double row_ns;
    position points[SAMPLES][2];
    float metres[SAMPLES];
} terrain_state;

static void place_samples(terrain_state *tile) {
    const double step = tile->mesh.width / MESH_STEPS;
    position across[MESH_SAMPLED_SIDE][2];
    for (int column = 0; column < MESH_SAMPLED_SIDE; column++)
        globe_position(tile->mesh.west + (column - 1) * step, 0, across[column]);
    for (int row = 0; row < MESH_SAMPLED_SIDE; row++) {
        const double lat = fmax(-90, fmin(tile->mesh.south + (row - 1) * step, 90));
        position meridian[2];
        globe_position(0, lat, meridian);
        for (int column = 0; column < MESH_SAMPLED_SIDE; column++) {
            position *point = tile->points[row * MESH_SAMPLED_SIDE + column];
            point[0] = fabs(lat) == 90 ? meridian[0] : across[column][0]; /* a pole is one place */
            point[1] = meridian[1];
        }
    }
}

static nt_status prepare(rendering *work, nt_error *error) {
    terrain_state *tile = work->state;
    const int64_t *index = work->request->path_numbers;
    const double width = ldexp(180, -(int)index[TILE_Z]);
    tile->mesh = (mesh_tile){(double)index[TILE_X] * width - 180,
                             (double)index[TILE_Y] * width - 90, width, tile->metres};
    field_spec spec = work->request->spec;
    spec.values[FIELD_ZOOM] =
        (param_value){.given = true, .keyword = -1, .number = fmax(0, (double)index[TILE_Z] - 1)};
    const nt_status status = field_plan_points(&spec, 2, &tile->plan, error);
    if (status != NT_OK)
        return status;
    place_samples(tile);
    const double field_ns = field_plan_cost_ns(tile->plan) * SAMPLES +
                            field_plan_points_ns(tile->plan, tile->points[0], SAMPLES);
    tile->row_ns = field_ns / MESH_SAMPLED_SIDE;
    work->cost_ns = field_ns + MESH_NS;
    work->body_bytes = MESH_BOUND_BYTES;
    work->scratch_bytes = field_plan_scratch_bytes(tile->plan) + MESH_SCRATCH_BYTES;
    return NT_OK;
}

static nt_status step(rendering *work, nt_error *error) {
    (void)error;
    terrain_state *tile = work->state;
    work->done = tile->row == MESH_SAMPLED_SIDE;
    if (work->done) {
        renderer_scale(tile->metres, SAMPLES, option_height_scale(work->request));
        quantized_mesh_append(&tile->mesh, &work->body);
        return NT_OK;
    }
    const size_t rows = renderer_batch(tile->row_ns, (size_t)(MESH_SAMPLED_SIDE - tile->row));
    const int first = tile->row * MESH_SAMPLED_SIDE;
    tile->row += (int)rows;
    work->spent_ns += tile->row_ns * (double)rows;
    return field_plan_sample(tile->plan, tile->points[first], rows * MESH_SAMPLED_SIDE,
                             tile->metres + first);
}

static void release(void *state) {
    field_plan_free(((terrain_state *)state)->plan);
}

static const renderer terrain_renderer = {
    .state_bytes = sizeof(terrain_state),
    .prepare = prepare,
    .step = step,
    .release = release,
};

static nt_status finish(render_request *request, nt_error *error) {
    const int64_t *index = request->path_numbers;
    const int64_t rows = (int64_t)1 << index[TILE_Z];
    if (index[TILE_X] < 2 * rows && index[TILE_Y] < rows)
        return NT_OK;
    return error_set(error, NT_NOT_FOUND,
                     "the tile is off the globe; at zoom %d, x must be from 0 to %" PRId64
                     " and y from 0 to %" PRId64,
                     (int)index[TILE_Z], 2 * rows - 1, rows - 1);
}

static const param terrain_params[TILE_PARAM_COUNT] = {
    [TILE_Z] = {"z", PARAM_INTEGER, 0, 0, FIELD_MAX_ZOOM, .fallback_note = "required",
                .help = "The zoom: a tile is 180 / 2^z degrees wide and high."},
    [TILE_X] = {"x", PARAM_INTEGER, 0, 0, INT32_MAX, .fallback_note = "required",
                .help = "Tiles east of 180 degrees west."},
    [TILE_Y] = {"y", PARAM_INTEGER, 0, 0, INT32_MAX, .fallback_note = "required",
                .help = "Tiles north of the south pole."},
};

const route route_terrain = {
    .name = "terrain",
    .path = "/v1/{noise}/{seed}/cesium/{z}/{x}/{y}.terrain",
    .help = "A tile of Cesium's terrain, as a quantized mesh with normals.",
    .source = READS_POINTS,
    .unused_field_params = {[FIELD_ZOOM] = true},
    .formats = FORMATS(&format_terrain),
    .path_params = terrain_params,
    .path_param_count = TILE_PARAM_COUNT,
    .options = OPTIONS(OPTION_HEIGHT_SCALE, OPTION_GRAPH),
    .finish = finish,
    .renderer = &terrain_renderer,
    .cheaper = "lower octaves",
};
