/* A survey is a tile of one sample with a wide border, read once for each layer. */
#include "field/survey.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/exact.h"

static const char *const layer_names[SURVEY_LAYER_COUNT] = {"height", "water", "flow",
                                                            "temperature", "moisture"};

void survey_plans_free(survey_plans *plans) {
    for (int layer = 0; layer < SURVEY_LAYER_COUNT; layer++)
        field_plan_free(plans->layers[layer]);
}

int survey_layer_of(const field_spec *spec, survey_layer layer) {
    for (int n = 0; spec->world && n < spec->world->layer_count; n++)
        if (text_same(spec->world->layers[n].name, layer_names[layer]))
            return n;
    return layer == SURVEY_HEIGHT ? 0 : -1;
}

double survey_cell_m(const field_spec *spec, survey_cell cell) {
    const double on_map = ldexp(field_spec_unit_m(spec), -cell.level);
    if (spec->values[FIELD_WRAP].keyword != WRAP_SPHERE)
        return on_map;
    const double e = exact_exp(EXACT_TAU * (ldexp((double)cell.y + 0.5, -cell.level) - 0.5));
    return on_map * 2 / (e + 1 / e);
}

size_t survey_bytes(int reach) {
    const size_t side = 2 * (size_t)reach + 1;
    return (SURVEY_LAYER_COUNT + 1) * side * side * sizeof(float);
}

static void draw_near(survey *land, int index, int neighbour, float step) {
    const float *water = land->layers[SURVEY_WATER];
    const float by_it = (water[index] > 0) == (water[neighbour] > 0) ? land->shore[neighbour] : 0;
    if (by_it + step < land->shore[index])
        land->shore[index] = by_it + step;
}

/* One sweep from the north-west, and one back. */
static void measure_shore(survey *land) {
    const int side = land->side;
    for (int i = 0; i < side * side; i++)
        land->shore[i] = (float)(2 * side);
    for (int way = 1; way >= -1; way -= 2) {
        for (int row = 1; row < side; row++) {
            for (int column = 1; column < side - 1; column++) {
                const int i = way > 0 ? row * side + column : side * side - 1 - row * side - column;
                draw_near(land, i, i - way, 1);
                draw_near(land, i, i - way * side, 1);
                draw_near(land, i, i - way * side - 1, 1.4F);
                draw_near(land, i, i - way * side + 1, 1.4F);
            }
        }
    }
}

static void convert(survey *land, bool has_water) {
    float *height = land->layers[SURVEY_HEIGHT];
    float *water = land->layers[SURVEY_WATER];
    const float scale = (float)land->height_scale;
    for (int i = 0; i < land->side * land->side; i++) {
        height[i] *= scale;
        water[i] = has_water ? water[i] * scale : height[i] < 0 ? -height[i] : 0;
    }
    measure_shore(land);
}

nt_status survey_read(const field_spec *spec, survey_plans *plans, unsigned wanted,
                      survey_cell centre, int reach, survey *out, double *spent_ns,
                      nt_error *error) {
    const size_t side = 2 * (size_t)reach + 1;
    float *room = malloc(survey_bytes(reach));
    *out = (survey){
        centre,       reach, (int)side, survey_cell_m(spec, centre), field_spec_height_scale(spec),
        .shore = room};
    if (!room)
        return error_no_memory(error);
    const field_grid grid = {.zoom = centre.level,
                             .x = centre.x,
                             .y = centre.y,
                             .size = 1,
                             .align = ALIGN_CENTER,
                             .border = reach,
                             .depth = 1};
    field_spec one = *spec;
    for (survey_layer layer = 0; layer < SURVEY_LAYER_COUNT; layer++) {
        const bool always = layer == SURVEY_HEIGHT || layer == SURVEY_WATER;
        one.layer = always || wanted >> layer & 1 ? survey_layer_of(spec, layer) : -1;
        if (always || one.layer >= 0)
            out->layers[layer] = room + (layer + 1) * side * side;
        if (one.layer < 0)
            continue;
        field_plan **plan = &plans->layers[layer];
        const nt_status status = *plan ? NT_OK : field_plan_grid(&one, &grid, plan, error);
        if (status != NT_OK)
            return status;
        if (field_plan_tile(*plan, &grid, out->layers[layer]) != NT_OK)
            return error_no_memory(error);
        *spent_ns += field_plan_cost_ns(*plan) * (double)(side * side);
    }
    convert(out, survey_layer_of(spec, SURVEY_WATER) >= 0);
    return NT_OK;
}

void survey_free(survey *land) {
    free(land->shore);
}
