/* Rendering a vector tile: the field is sampled in bands, and then each layer takes a step. */
#include "render/vector.h"

#include <math.h>
#include <stdlib.h>

#include "render/painting.h"

enum {
    SAMPLES = VECTOR_SIDE * VECTOR_SIDE,
    SHEET_SAMPLES = VECTOR_SHEET_SIDE * VECTOR_SHEET_SIDE,
    /* Each layer holds itself to far less, but only after it has passed its own limit. */
    BODY_BYTES = 512 * 1024,
    LAYER_SCRATCH_BYTES = 6 << 20,
};

#define LAYER_NS 1e6

/* Of typical ground, under the default exaggeration. */
#define SHOWN_SLOPE 0.4

static const struct {
    const char *name;
    const char *keys[4];
    bool (*add)(const vector_ground *ground, mvt_layer *layer);
} layers[] = {
    {"water", {NULL}, vector_water},
    {"contours", {"ele", "index"}, vector_contours},
    {"rivers", {"area_km2", "width_m", "lake"}, vector_rivers},
    {"peaks", {"ele", "rank"}, vector_peaks},
};

typedef struct {
    field_plan *plan;
    vector_ground ground;
    int band_rows, row;
    size_t layers_done;
    mvt_layer layer;
} vector_state;

/* The power of ten at or below a positive number. */
static double decade_of(double value) {
    double power = 1;
    while (power * 10 <= value || power * value < 1)
        power *= 10;
    return value < 1 ? 1 / power : power;
}

double vector_round(double value) {
    if (!(value > 1e-30 && value < 1e30))
        return 0;
    const double step = decade_of(value) / 100;
    return step < 1 ? round(value / step) / round(1 / step) : round(value / step) * step;
}

/* 1, 2 or 5 times a power of ten: about what typical ground rises over a few samples. Earthlike
 * ground has its mountains in a small part, and the rest should have lines too. */
static double contour_interval(const render_request *request, const field_grid *grid) {
    const double samples = request->world && request->world->earthlike ? 3 : 8;
    const double spacing_m = field_grid_spacing(grid) * field_spec_unit_m(&request->spec);
    const double rise = spacing_m * SHOWN_SLOPE / painting_default_exaggeration(request, 0);
    const double scale = option_height_scale(request);
    const double wanted = fmin(fmax(samples * rise, scale * 1e-5), scale / 10);
    const double decade = decade_of(wanted);
    const double digit = wanted / decade;
    return decade * (digit < 1.5 ? 1 : digit < 3.3 ? 2 : digit < 7 ? 5 : 10);
}

static size_t room_bytes(const vector_ground *ground) {
    return ((size_t)ground->channels * SAMPLES + (size_t)3 * SHEET_SAMPLES) * sizeof(float);
}

static nt_status prepare(rendering *work, nt_error *error) {
    vector_state *tile = work->state;
    const render_request *request = work->request;
    field_spec spec = request->spec;
    const int water = spec.layer == 0 ? field_spec_find_layer(&spec, "water") : -1;
    if (water >= 0) {
        field_spec_add_layer(&spec, 0);
        field_spec_add_layer(&spec, water);
    }
    field_grid grid = request->grid;
    grid.size = VECTOR_STEPS + 1;
    grid.align = ALIGN_EDGE;
    grid.border = VECTOR_BORDER;
    const nt_status status = field_plan_grid(&spec, &grid, &tile->plan, error);
    if (status != NT_OK)
        return status;
    tile->ground = (vector_ground){.plan = tile->plan,
                                   .grid = grid,
                                   .channels = field_spec_channels(&spec),
                                   .height_scale = option_height_scale(request),
                                   .interval = contour_interval(request, &grid)};
    const double row_ns = field_plan_cost_ns(tile->plan) * VECTOR_SIDE;
    tile->band_rows = renderer_band_rows(row_ns);
    work->cost_ns = row_ns * VECTOR_SIDE + LAYER_NS * (int)COUNT_OF(layers);
    work->body_bytes = BODY_BYTES;
    work->scratch_bytes = room_bytes(&tile->ground) + field_plan_scratch_bytes(tile->plan) +
                          isolines_bytes(VECTOR_SHEET_SIDE, VECTOR_MOST_POINTS) +
                          LAYER_SCRATCH_BYTES;
    return NT_OK;
}

static bool start(rendering *work) {
    vector_ground *ground = &((vector_state *)work->state)->ground;
    ground->values = malloc(room_bytes(ground));
    if (!ground->values)
        return false;
    ground->heights = ground->values + (size_t)ground->channels * SAMPLES;
    ground->depths = ground->heights + SHEET_SAMPLES;
    ground->bands = (int32_t *)(ground->depths + SHEET_SAMPLES);
    return true;
}

static nt_status read_band(rendering *work) {
    vector_state *tile = work->state;
    const int first = tile->row;
    const int left = VECTOR_SIDE - first;
    const int rows = left < tile->band_rows ? left : tile->band_rows;
    tile->row += rows;
    work->spent_ns += field_plan_cost_ns(tile->plan) * VECTOR_SIDE * rows;
    return field_plan_rows(tile->plan, 0, first, rows,
                           tile->ground.values + first * VECTOR_SIDE * tile->ground.channels);
}

static nt_status step(rendering *work, nt_error *error) {
    (void)error;
    vector_state *tile = work->state;
    if (tile->row < VECTOR_SIDE)
        return read_band(work);
    const size_t n = tile->layers_done++;
    mvt_layer *layer = &tile->layer;
    layer->name = layers[n].name;
    layer->keys = layers[n].keys;
    if (!layers[n].add(&tile->ground, layer) || layer->features.failed || layer->geometry.failed)
        return NT_NO_MEMORY;
    work->spent_ns += LAYER_NS;
    work->done = tile->layers_done == COUNT_OF(layers);
    /* Some readers refuse a file with no layer at all. */
    if (layer->features.length > 0 || (work->done && work->body.length == 0))
        mvt_append_layer(layer, &work->body);
    return NT_OK;
}

static void release(void *state) {
    vector_state *tile = state;
    mvt_clear(&tile->layer);
    free(tile->ground.values);
    field_plan_free(tile->plan);
}

const renderer vector_renderer = {
    .state_bytes = sizeof(vector_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};
