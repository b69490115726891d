/* The public functions for chunks. */
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "drainage/store.h"
#include "field/library.h"
#include "field/scatter.h"
#include "field/voxels.h"

enum {
    SPAN,
    SIZE,
    LOD,
    ORIGIN,
    HEIGHT_SCALE,
    BORDER,
    LAYER,
    LAYERS,
    SOLID,
    CAVES,
    GAP,
    RANGE,
    ROW_COUNT
};

static const param rows[ROW_COUNT] = {
    [SPAN] = {CHUNK_SPAN_ROW},
    [SIZE] = {CHUNK_SIZE_ROW},
    [LOD] = {CHUNK_LOD_ROW},
    [ORIGIN] = {CHUNK_ORIGIN_ROW},
    [HEIGHT_SCALE] = {"height_scale", PARAM_NUMBER, .min = 1e-6, 1e9},
    [BORDER] = {"border", PARAM_INTEGER, .min = 0, 256},
    [LAYER] = {"layer", PARAM_TEXT, .min = 1, WORLD_MAX_NAME},
    [LAYERS] = {FIELD_LAYERS_ROW},
    [SOLID] = {VOXELS_SOLID_ROW},
    [CAVES] = {VOXELS_CAVES_ROW},
    [GAP] = {SCATTER_GAP_ROW},
    [RANGE] = {SCATTER_RANGE_ROW},
};

typedef enum { USE_GRID, USE_POINTS, USE_VOXELS, USE_SCATTER, USE_COUNT } chunk_use;

/* The part for one use is filled in. */
typedef struct {
    field_plan *field;
    voxel_plan voxels;
    scatter_plan scatter;
} use_plan;

struct nt_chunks {
    field_spec spec;
    chunk_layout layout;
    chunk_frame frame;
    voxel_options voxels; /* its border is that of flat chunks too */
    scatter_options scatter;
    /* Each is compiled when it is first needed, so that threads need no lock to use it. */
    _Atomic(use_plan *) *plans; /* storage, for changing through a const pointer */
    _Atomic(use_plan *) storage[USE_COUNT];
};

bool library_is_chunk_param(const char *name) {
    return param_find(rows, ROW_COUNT, name) >= 0 && !text_same(name, "range") &&
           !text_same(name, "height_scale");
}

static nt_status read_values(char *query, param_value values[ROW_COUNT], nt_error *error) {
    for (int i = 0; i < ROW_COUNT; i++)
        values[i] = param_default(&rows[i]);
    for (query += *query == '?';;) {
        char *name = NULL;
        char *text = NULL;
        const nt_status status = text_next_pair(&query, &name, &text, error);
        if (status != NT_OK || !name)
            return status;
        const int row = param_find(rows, ROW_COUNT, name);
        if (row < 0)
            return error_set(error, NT_UNKNOWN_NAME,
                             "chunks have no parameter '%.40s'; they take span, size, lod, origin, "
                             "height_scale, border, layer, layers, solid, caves, gap and range",
                             name);
        if (param_parse(&rows[row], text, &values[row], error) != NT_OK)
            return NT_BAD_VALUE;
    }
}

/* Those of the chunks replace those of the field. */
static nt_status set_layers(field_spec *spec, const param_value *values, nt_error *error) {
    if (!values[LAYER].given && !values[LAYERS].given)
        return NT_OK;
    spec->layer = spec->layer_count = 0;
    spec->layer_given = false;
    const nt_status status =
        values[LAYER].given ? field_spec_set_layer(spec, values[LAYER].text, error) : NT_OK;
    return status == NT_OK && values[LAYERS].given
               ? field_spec_set_layers(spec, values[LAYERS].text, error)
               : status;
}

static nt_status set_up(nt_chunks *chunks, char *query, nt_error *error) {
    field_spec *spec = &chunks->spec;
    param_value values[ROW_COUNT];
    nt_status status = read_values(query, values, error);
    if (status == NT_OK)
        status = set_layers(spec, values, error);
    if (status != NT_OK)
        return status;
    chunks->layout = (chunk_layout){values[SPAN].number, (int)values[SIZE].number,
                                    (int)values[LOD].number, values[ORIGIN]};
    chunks->voxels = (voxel_options){
        values[SOLID].given ? (voxel_solid)values[SOLID].keyword : voxels_default_solid(spec),
        values[CAVES].number,
        (int)(values[BORDER].given ? values[BORDER] : spec->values[FIELD_BORDER]).number};
    chunks->scatter = (scatter_options){values[GAP].number, values[RANGE]};
    spec->values[FIELD_ZOOM].given = false; /* it is for the field's own points */
    status = chunk_layout_check(spec, &chunks->layout, error);
    if (status == NT_OK)
        status = chunk_frame_of(spec, &chunks->layout, &chunks->frame, error);
    if (values[HEIGHT_SCALE].given)
        chunks->frame.height_scale = values[HEIGHT_SCALE].number;
    return status;
}

nt_chunks *nt_chunks_create(const nt_field *field, const char *params, nt_error *error) {
    if (!field) {
        refuse_null("field", error);
        return NULL;
    }
    nt_chunks *chunks = calloc(1, sizeof *chunks);
    char *query = strdup(params ? params : "");
    if (chunks) {
        chunks->spec = *library_spec(field);
        chunks->plans = chunks->storage;
        world_retain(chunks->spec.world);
    }
    const nt_status status =
        chunks && query ? set_up(chunks, query, error) : error_no_memory(error);
    free(query);
    if (status != NT_OK) {
        nt_chunks_destroy(chunks);
        return NULL;
    }
    error_set(error, NT_OK, "%s", "");
    return chunks;
}

static void use_plan_free(use_plan *plan) {
    if (!plan)
        return;
    field_plan_free(plan->field);
    voxel_plan_free(&plan->voxels);
    scatter_plan_free(&plan->scatter);
    free(plan);
}

void nt_chunks_destroy(nt_chunks *chunks) {
    if (!chunks)
        return;
    for (int use = 0; use < USE_COUNT; use++)
        use_plan_free(atomic_load(&chunks->plans[use]));
    store_forget(chunks->spec.world);
    world_release(chunks->spec.world);
    free(chunks);
}

double nt_chunks_metres(const nt_chunks *chunks) {
    return chunk_layout_metres(&chunks->layout);
}

int nt_chunks_side(const nt_chunks *chunks) {
    return chunks->layout.size + 2 * chunks->voxels.border;
}

int nt_chunks_channels(const nt_chunks *chunks) {
    return field_spec_channels(&chunks->spec);
}

static nt_status compile_use(const nt_chunks *chunks, chunk_use use, use_plan *out,
                             nt_error *error) {
    const field_spec *spec = &chunks->spec;
    const chunk_frame *frame = &chunks->frame;
    if (use == USE_GRID)
        return chunk_plan_grid(spec, frame, chunks->voxels.border, &out->field, error);
    if (use == USE_POINTS)
        return chunk_plan_points(spec, frame, &out->field, error);
    const nt_status status = use == USE_VOXELS
                                 ? voxels_check(spec, frame->size, &chunks->voxels, error)
                                 : scatter_check(spec, &chunks->layout, &chunks->scatter, error);
    if (status != NT_OK)
        return status;
    return use == USE_VOXELS
               ? voxel_plan_init(&out->voxels, spec, frame, &chunks->voxels, error)
               : scatter_plan_init(&out->scatter, spec, frame, &chunks->scatter, error);
}

/* Checks the first axes of index, which are x, y and level, on the way. */
static nt_status plan_for(const nt_chunks *chunks, chunk_use use, const int64_t *index, int axes,
                          const use_plan **out, nt_error *error) {
    static const char *const names[] = {"x", "y", "level"};
    if (!chunks)
        return refuse_null("chunks", error);
    for (int axis = 0; axis < axes; axis++)
        if (chunk_index_check(&chunks->spec, &chunks->layout, names[axis], index[axis], error) !=
            NT_OK)
            return NT_BAD_VALUE;
    use_plan *kept = atomic_load(&chunks->plans[use]);
    if (!kept) {
        use_plan *made = calloc(1, sizeof *made);
        const nt_status status =
            made ? compile_use(chunks, use, made, error) : error_no_memory(error);
        if (status == NT_OK && atomic_compare_exchange_strong(&chunks->plans[use], &kept, made))
            kept = made;
        else
            use_plan_free(made);
        if (status != NT_OK)
            return status;
    }
    *out = kept;
    return NT_OK;
}

nt_status nt_chunks_read(const nt_chunks *chunks, int64_t x, int64_t y, float *out,
                         nt_error *error) {
    const use_plan *plan = NULL;
    const nt_status status = out ? plan_for(chunks, USE_GRID, (int64_t[]){x, y}, 2, &plan, error)
                                 : refuse_null("out", error);
    if (status != NT_OK)
        return status;
    const field_grid grid = chunk_grid(&chunks->frame, x, y, chunks->voxels.border);
    if (field_plan_tile(plan->field, &grid, out) != NT_OK)
        return error_no_memory(error);
    const size_t side = (size_t)nt_chunks_side(chunks);
    chunk_scale(&chunks->spec, chunks->frame.height_scale, out, side * side);
    return NT_OK;
}

static nt_status locate(const nt_chunks *chunks, const double *point, size_t index, position out[2],
                        nt_error *error) {
    if (!(fabs(point[0]) <= POSITION_LIMIT && fabs(point[1]) <= POSITION_LIMIT))
        return error_set(error, NT_BAD_VALUE, "x and y of point %zu must be numbers within ±2^49",
                         index);
    out[0] = position_from_double(point[0]);
    out[1] = position_from_double(point[1]);
    if (chunk_point_check(&chunks->spec, out, error) != NT_OK)
        return NT_BAD_VALUE;
    chunk_locate(&chunks->frame, out);
    return NT_OK;
}

nt_status nt_chunks_sample(const nt_chunks *chunks, const double *points, size_t count, float *out,
                           nt_error *error) {
    enum { BATCH = 256 };
    if (count && (!points || !out))
        return refuse_null(out ? "points" : "out", error);
    const use_plan *plan = NULL;
    const nt_status status = plan_for(chunks, USE_POINTS, NULL, 0, &plan, error);
    for (size_t first = 0; status == NT_OK && first < count; first += BATCH) {
        const size_t used = count - first < BATCH ? count - first : BATCH;
        position at[BATCH][2];
        for (size_t i = 0; i < used; i++)
            if (locate(chunks, points + 2 * (first + i), first + i, at[i], error) != NT_OK)
                return NT_BAD_VALUE;
        float *values = out + first * (size_t)nt_chunks_channels(chunks);
        if (field_plan_sample(plan->field, *at, used, values) != NT_OK)
            return error_no_memory(error);
        chunk_scale(&chunks->spec, chunks->frame.height_scale, values, used);
    }
    return status;
}

nt_status nt_chunks_voxels(const nt_chunks *chunks, int64_t x, int64_t y, int64_t level,
                           float *densities, uint8_t *materials, nt_error *error) {
    const use_plan *plan = NULL;
    const nt_status status =
        plan_for(chunks, USE_VOXELS, (int64_t[]){x, y, level}, 3, &plan, error);
    if (status != NT_OK || (!densities && !materials))
        return status;
    const size_t side = (size_t)plan->voxels.side;
    const size_t floats = side * side * (size_t)plan->voxels.channels;
    voxel_cube cube;
    bool read = voxel_cube_open(&cube, &plan->voxels, x, y, level);
    for (size_t slice = 0; read && slice < side; slice++) {
        read = voxel_cube_read(&cube, (int)slice);
        if (read && densities)
            memcpy(densities + slice * floats, cube.density, floats * sizeof *densities);
        if (read && materials)
            memcpy(materials + slice * side * side, cube.materials, side * side);
    }
    voxel_cube_close(&cube);
    return read ? NT_OK : error_no_memory(error);
}

size_t nt_chunks_scatter_length(const nt_chunks *chunks) {
    return scatter_check(&chunks->spec, &chunks->layout, &chunks->scatter, NULL) == NT_OK
               ? scatter_bound(nt_chunks_metres(chunks), chunks->scatter.gap)
               : 0;
}

nt_status nt_chunks_scatter(const nt_chunks *chunks, int64_t x, int64_t y, nt_scatter_point *out,
                            size_t *count, nt_error *error) {
    const use_plan *plan = NULL;
    const nt_status status = plan_for(chunks, USE_SCATTER, (int64_t[]){x, y}, 2, &plan, error);
    if (status != NT_OK)
        return status;
    if (!out || !count)
        return refuse_null(out ? "count" : "out", error);
    return scatter_throw(&plan->scatter, x, y, out, count) &&
                   scatter_settle(&plan->scatter, out, count)
               ? NT_OK
               : error_no_memory(error);
}
