/* The public functions of libnoisetile. */
#include "field/library.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "drainage/store.h"
#include "field/field.h"
#include "field/places.h"
#include "field/synonyms.h"
#include "noise/basis.h"

enum { KEPT_TILE_PLANS = 16 };

/* Each is compiled when it is first needed, and stays until the field is destroyed, so that threads
 * need no lock to use it. */
typedef struct {
    _Atomic(field_plan *) points[NOISE_MAX_AXES]; /* of 1 to 4 coordinates */
    _Atomic(field_plan *) tiles[KEPT_TILE_PLANS]; /* of the first zooms and sizes asked for */
} kept_plans;

struct nt_field {
    field_spec spec;
    kept_plans *plans; /* storage, for changing through a const field */
    kept_plans storage;
};

const field_spec *library_spec(const nt_field *field) {
    return &field->spec;
}

/* The layers can be read only once the spec is finished. */
static nt_status set_params(field_spec *spec, char *query, param_value *layers, nt_error *error) {
    query += *query == '?';
    for (;;) {
        char *name = NULL;
        char *value = NULL;
        nt_status status = text_next_pair(&query, &name, &value, error);
        if (status != NT_OK || !name)
            return status;
        status = field_spec_set(spec, name, value, error);
        if (status == NT_UNKNOWN_NAME && text_same(name, "layers"))
            status = param_parse(&(param){FIELD_LAYERS_ROW}, value, layers, error);
        if (status == NT_UNKNOWN_NAME && text_same(name, "size"))
            return error_set(error, status,
                             "size is an argument of nt_field_tile, not a parameter");
        if (status == NT_UNKNOWN_NAME && library_is_chunk_param(name))
            return error_set(error, status,
                             "%.40s is a parameter of nt_chunks_create, not of a field", name);
        if (status == NT_UNKNOWN_NAME) {
            text_suggestion suggestion = {.typed = name};
            field_spec_suggest(spec, &suggestion);
            return error_set(error, status, "there is no parameter '%.40s'%s", name,
                             synonym_advice(SYNONYM_PARAMETER, &suggestion, ""));
        }
        if (status != NT_OK)
            return status;
    }
}

static nt_field *create(const field_spec *spec, const char *params, nt_error *error) {
    nt_field *field = calloc(1, sizeof *field);
    char *query = strdup(params ? params : "");
    if (!field || !query) {
        free(field);
        free(query);
        error_no_memory(error);
        return NULL;
    }
    field->spec = *spec;
    field->plans = &field->storage;
    world_retain(spec->world);
    param_value layers = {.given = false};
    nt_status status = set_params(&field->spec, query, &layers, error);
    if (status == NT_OK)
        status = field_spec_finish(&field->spec, FIELD_SCOPE_TILES | FIELD_SCOPE_POINTS, error);
    if (status == NT_OK && layers.given)
        status = field_spec_set_layers(&field->spec, layers.text, error);
    free(query);
    /* Compiling now finds the remaining faults while there is an nt_error to name them in. */
    field_plan *plan = NULL;
    if (status == NT_OK)
        status = field_plan_points(&field->spec, 2, &plan, error);
    atomic_store(&field->plans->points[1], plan);
    if (status != NT_OK) {
        nt_field_destroy(field);
        return NULL;
    }
    error_set(error, NT_OK, "%s", "");
    return field;
}

nt_field *nt_field_create(const char *noise, const char *params, uint64_t seed, nt_error *error) {
    field_spec spec;
    return field_spec_init(&spec, noise ? noise : "", seed, error) == NT_OK
               ? create(&spec, params, error)
               : NULL;
}

nt_field *nt_field_create_world(const char *json, size_t length, const char *params, uint64_t seed,
                                nt_error *error) {
    const world *source = NULL;
    if (world_parse("custom", json ? json : "", json ? length : 0, &source, error) != NT_OK)
        return NULL;
    field_spec spec;
    field_spec_init_world(&spec, source, seed);
    nt_field *field = create(&spec, params, error);
    world_release(source);
    return field;
}

void nt_field_destroy(nt_field *field) {
    if (!field)
        return;
    for (int i = 0; i < NOISE_MAX_AXES; i++)
        field_plan_free(atomic_load(&field->plans->points[i]));
    for (int i = 0; i < KEPT_TILE_PLANS; i++)
        field_plan_free(atomic_load(&field->plans->tiles[i]));
    store_forget(field->spec.world);
    world_release(field->spec.world);
    free(field);
}

int nt_field_channels(const nt_field *field) {
    return field_spec_channels(&field->spec);
}

double nt_field_height_scale(const nt_field *field) {
    return field_spec_height_scale(&field->spec);
}

size_t nt_field_tile_length(const nt_field *field, int size) {
    if (size < 1 || size > FIELD_MAX_SIZE)
        return 0;
    const field_grid grid = field_grid_of(&field->spec, 0, 0, 0, size);
    const uint64_t side = (uint64_t)field_grid_width(&grid);
    const uint64_t length = side * side * (uint64_t)grid.depth * (uint64_t)nt_field_channels(field);
    return length <= PTRDIFF_MAX / sizeof(float) ? (size_t)length : 0;
}

static nt_status check_tile(const nt_field *field, const field_grid *grid, nt_error *error) {
    const nt_status status = field_grid_check(&field->spec, grid, error);
    if (status == NT_OK && nt_field_tile_length(field, grid->size) == 0)
        return error_set(error, NT_OVER_LIMIT,
                         "size: a tile of %d does not fit in 32-bit memory; take smaller tiles",
                         grid->size);
    return status;
}

/* A plan that there is no room to keep is left in *unkept too, for the caller to free. */
static nt_status tile_plan(const nt_field *field, const field_grid *grid, const field_plan **out,
                           field_plan **unkept, nt_error *error) {
    for (int i = 0; i < KEPT_TILE_PLANS; i++) {
        field_plan *plan = atomic_load(&field->plans->tiles[i]);
        if (!plan) {
            const nt_status status =
                *unkept ? NT_OK : field_plan_grid(&field->spec, grid, unkept, error);
            if (status != NT_OK)
                return status;
            if (atomic_compare_exchange_strong(&field->plans->tiles[i], &plan, *unkept)) {
                plan = *unkept;
                *unkept = NULL;
            }
        }
        *out = plan;
        if (field_plan_fits(plan, grid))
            return NT_OK;
    }
    const nt_status status = *unkept ? NT_OK : field_plan_grid(&field->spec, grid, unkept, error);
    *out = *unkept;
    return status;
}

nt_status nt_field_read_tile(const nt_field *field, int zoom, int64_t x, int64_t y, int size,
                             float *out, nt_error *error) {
    if (!field || !out)
        return refuse_null(field ? "out" : "field", error);
    const field_grid grid = field_grid_of(&field->spec, zoom, x, y, size);
    const field_plan *plan = NULL;
    field_plan *unkept = NULL;
    nt_status status = check_tile(field, &grid, error);
    if (status == NT_OK)
        status = tile_plan(field, &grid, &plan, &unkept, error);
    if (status == NT_OK && field_plan_tile(plan, &grid, out) != NT_OK)
        status = error_no_memory(error);
    field_plan_free(unkept);
    return status;
}

static nt_status point_plan(const nt_field *field, int axes, const field_plan **out,
                            nt_error *error) {
    if (!field)
        return refuse_null("field", error);
    const bool known = axes >= 1 && axes <= NOISE_MAX_AXES;
    field_plan *plan = known ? atomic_load(&field->plans->points[axes - 1]) : NULL;
    if (!plan) {
        field_plan *made = NULL;
        const nt_status status = field_plan_points(&field->spec, axes, &made, error);
        if (status != NT_OK)
            return status;
        if (atomic_compare_exchange_strong(&field->plans->points[axes - 1], &plan, made))
            plan = made;
        else
            field_plan_free(made);
    }
    *out = plan;
    return NT_OK;
}

/* index counts the coordinates of all points. */
static nt_status refuse_coordinate(size_t index, int axes, nt_error *error) {
    return error_set(error, NT_BAD_VALUE, "%c of point %zu must be a number within ±2^49",
                     "xytw"[index % (size_t)axes], index / (size_t)axes);
}

nt_status nt_field_read_points(const nt_field *field, const double *points, int axes, size_t count,
                               float *out, nt_error *error) {
    if (count && (!points || !out))
        return refuse_null(out ? "points" : "out", error);
    const field_plan *plan = NULL;
    nt_status status = point_plan(field, axes, &plan, error);
    if (status != NT_OK)
        return status;
    status = field_plan_sample_doubles(plan, points, count, out);
    if (status != NT_BAD_VALUE)
        return status == NT_OK ? NT_OK : error_no_memory(error);
    size_t index = 0;
    while (index + 1 < count * (size_t)axes && fabs(points[index]) <= POSITION_LIMIT)
        index++;
    return refuse_coordinate(index, axes, error);
}

nt_status nt_field_read_exact(const nt_field *field, const nt_coordinate *points, int axes,
                              size_t count, float *out, nt_error *error) {
    enum { BATCH = 256 };
    if (count && (!points || !out))
        return refuse_null(out ? "points" : "out", error);
    const field_plan *plan = NULL;
    nt_status status = point_plan(field, axes, &plan, error);
    for (size_t first = 0; status == NT_OK && first < count; first += BATCH) {
        const size_t used = count - first < BATCH ? count - first : BATCH;
        position positions[BATCH * NOISE_MAX_AXES];
        for (size_t i = 0; i < used * (size_t)axes; i++, points++) {
            if (points->whole < -2 * TILE_INDEX_LIMIT || points->whole > 2 * TILE_INDEX_LIMIT)
                return refuse_coordinate(first * (size_t)axes + i, axes, error);
            positions[i] = points->whole * POSITION_ONE + points->fraction;
        }
        if (field_plan_sample(plan, positions, used,
                              out + first * (size_t)nt_field_channels(field)) != NT_OK)
            status = error_no_memory(error);
    }
    return status;
}

nt_status nt_field_tile(const nt_field *field, int zoom, int64_t x, int64_t y, int size,
                        float *out) {
    return nt_field_read_tile(field, zoom, x, y, size, out, NULL);
}

nt_status nt_field_sample(const nt_field *field, const double *points, int axes, size_t count,
                          float *out) {
    return nt_field_read_points(field, points, axes, count, out, NULL);
}

nt_status nt_field_sample_exact(const nt_field *field, const nt_coordinate *points, int axes,
                                size_t count, float *out) {
    return nt_field_read_exact(field, points, axes, count, out, NULL);
}

nt_status nt_field_place(const nt_field *field, const char *name, double out[3], nt_error *error) {
    if (!field || !name || !out)
        return refuse_null(!field ? "field" : out ? "name" : "out", error);
    field_place place;
    const nt_status status = field_place_find(&field->spec, name, &place, error);
    if (status == NT_OK) {
        out[0] = position_to_double(place.at[0]);
        out[1] = position_to_double(place.at[1]);
        out[2] = place.metres;
    }
    return status;
}

nt_status nt_set_drainage_bytes(size_t bytes, nt_error *error) {
    (void)error;
    store_set_capacity(bytes);
    return NT_OK;
}

const char *nt_version(void) {
    return NT_VERSION;
}
