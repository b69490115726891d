/* The scores of places. Heights count as shares of the field's height_scale. */
#include "field/place_kinds.h"

#include <math.h>

/* In the values of the layers, as the built-in worlds have them. */
#define MILD 0.4
#define COOL 0.15
#define ARID (-0.35)

/* A spawn would like this much relief within this distance, and water this near. */
#define SPAWN_RELIEF 0.3
#define SPAWN_VIEW_M 3000.0
#define SPAWN_WATER_M 100.0
#define SPAWN_SLOPE 0.25

/* The least rise on both sides of a valley, and of a canyon or a fjord. */
#define VALLEY_RISE 1e-6
#define WALL_RISE 0.025

/* A cell of a lake has hardly more flow than one of a hilltop. */
#define STILL_FLOW 0.05

/* What rounding may add to the surface of level water. */
#define LEVEL 2e-7

static double least(double a, double b) {
    return a < b ? a : b;
}

static double most(double a, double b) {
    return a > b ? a : b;
}

static double height(const survey *land, int index) {
    return land->layers[SURVEY_HEIGHT][index] / land->height_scale;
}

static double surface(const survey *land, int index) {
    return height(land, index) + land->layers[SURVEY_WATER][index] / land->height_scale;
}

static double layer_or(const survey *land, survey_layer layer, int index, double otherwise) {
    return land->layers[layer] ? land->layers[layer][index] : otherwise;
}

static bool is_wet(const survey *land, int index) {
    return land->layers[SURVEY_WATER][index] > 0;
}

static bool is_sea(const survey *land, int index) {
    return is_wet(land, index) && surface(land, index) < LEVEL;
}

static double highest_near(const survey *land, int index, int reach) {
    const float *at = land->layers[SURVEY_HEIGHT] + index;
    float top = *at;
    for (int y = -reach; y <= reach; y++)
        for (int x = -reach; x <= reach; x++)
            top = at[y * land->side + x] > top ? at[y * land->side + x] : top;
    return top / land->height_scale;
}

static double sea_share(const survey *land, int index, int reach) {
    int count = 0;
    for (int y = -reach; y <= reach; y++)
        for (int x = -reach; x <= reach; x++)
            count += is_sea(land, index + y * land->side + x);
    return (double)count / ((2 * reach + 1) * (2 * reach + 1));
}

/* How far a cell is from a temperate climate; 0 without those layers. */
static double harshness(const survey *land, int index) {
    const double off = fabs(layer_or(land, SURVEY_TEMPERATURE, index, MILD) - MILD);
    return off + 20 * most(off - 0.17, 0) +
           3 * most(0.1 - layer_or(land, SURVEY_MOISTURE, index, 1), 0);
}

/* The rise to the lower of two opposite sides, where that is most. A side that goes on rising or
 * falling beyond counts for less, by unevenness. */
static double walls(const survey *land, int index, int reach, double unevenness) {
    const int steps[4] = {1, land->side, land->side + 1, land->side - 1};
    double best = PLACE_UNFIT;
    for (int k = 0; k < 4; k++) {
        double lower = DBL_MAX;
        for (int step = steps[k], side = 0; side < 2; side++, step = -step) {
            const double rim = surface(land, index + reach * step);
            const double beyond = surface(land, index + PLACE_MARGIN * step);
            lower = least(lower, rim - unevenness * fabs(beyond - rim));
        }
        best = most(best, lower);
    }
    return best - surface(land, index);
}

static double at_least(double score, double lowest) {
    return score >= lowest ? score : PLACE_UNFIT;
}

bool place_is_walkable(const survey *land, int index, int cells, double steepest) {
    if (index % land->side + cells >= land->side || index / land->side + cells >= land->side)
        return false;
    const float *ground = land->layers[SURVEY_HEIGHT];
    const double rise = steepest * land->cell_m;
    for (int y = 0; y < cells; y++) {
        for (int i = index + y * land->side, end = i + cells; i < end; i++) {
            const double east = ground[i + 1] - ground[i];
            const double south = ground[i + land->side] - ground[i];
            if (is_wet(land, i) || east * east + south * south > rise * rise)
                return false;
        }
    }
    return true;
}

static double spawn_on_the_ground(const survey *land, int index) {
    const int cells = (int)(SPAWN_SQUARE_M / land->cell_m) + 4;
    const int corner = index - land->side - 1;
    if (!place_is_walkable(land, corner, cells, SPAWN_SLOPE))
        return PLACE_UNFIT;
    const double from_water_m = land->shore[index + cells / 2 * (land->side + 1)] * land->cell_m;
    return place_is_walkable(land, corner, cells, SPAWN_SLOPE / 2) -
           fabs(from_water_m / SPAWN_WATER_M - 1) - harshness(land, index);
}

/* From 0 at the centre of a survey to 1 at its sides. */
static double strayed(const survey *land, int index) {
    const int x = index % land->side - land->reach;
    const int y = index / land->side - land->reach;
    return sqrt(x * x + y * y) / land->reach;
}

static double spawn(const survey *land, int index, place_scale scale) {
    if (is_wet(land, index))
        return PLACE_UNFIT;
    if (scale == SCALE_GROUND)
        return spawn_on_the_ground(land, index);
    const double too_far = most(land->shore[index] - most(SPAWN_WATER_M / land->cell_m, 1.5), 0);
    const double base = -too_far - harshness(land, index);
    if (too_far > PLACE_MARGIN)
        return base;
    const double here = height(land, index);
    const int view = (int)least(most(SPAWN_VIEW_M / land->cell_m, 2), PLACE_MARGIN);
    const double relief = (highest_near(land, index, view) - here) / SPAWN_RELIEF;
    const double slope = (highest_near(land, index, 1) - here) * land->height_scale / land->cell_m;
    /* A finer survey no longer sees the mountains that the region was chosen for. */
    const double scenery =
        scale == SCALE_REGION ? 3 * least(relief, 1) : least(relief, 1) - strayed(land, index);
    return base + scenery - 2 * most(slope / SPAWN_SLOPE - 0.25, 0) +
           least(sea_share(land, index, 2), 0.2);
}

static double summit(const survey *land, int index, place_scale scale) {
    (void)scale;
    return is_wet(land, index) ? PLACE_UNFIT : height(land, index);
}

static double coast(const survey *land, int index, place_scale scale) {
    const double from_water = land->shore[index];
    if (is_wet(land, index) || from_water > 2 || (scale == SCALE_GROUND && from_water < 2) ||
        sea_share(land, index, 2) == 0)
        return PLACE_UNFIT;
    return 4 * highest_near(land, index, 3) -
           4 * fabs(sea_share(land, index, PLACE_MARGIN) - 0.45) - harshness(land, index) / 4;
}

static double valley(const survey *land, int index, place_scale scale) {
    if (is_sea(land, index))
        return PLACE_UNFIT;
    const double bottom = surface(land, index);
    if (scale == SCALE_REGION)
        return most(walls(land, index, 1, 0), 0) + (highest_near(land, index, 1) - bottom) / 2;
    const double rise = walls(land, index, PLACE_MARGIN, 0);
    /* One with a river is worth twice as much. */
    return rise < VALLEY_RISE ? PLACE_UNFIT : rise * (1 + is_wet(land, index)) - bottom / 4;
}

/* A great river may be level too, but it has more flow than the land beside it. */
static bool is_still(const survey *land, int index) {
    const float *flow = land->layers[SURVEY_FLOW] + index;
    for (int x = -PLACE_MARGIN; x <= PLACE_MARGIN; x++)
        if (*flow > flow[x] + STILL_FLOW || *flow > flow[x * land->side] + STILL_FLOW)
            return false;
    return true;
}

static double lake(const survey *land, int index, place_scale scale) {
    if (is_sea(land, index))
        return PLACE_UNFIT;
    int level = 0;
    for (int y = -2; is_wet(land, index) && y <= 2; y++)
        for (int i = index + y * land->side - 2, end = i + 5; i < end; i++)
            level += is_wet(land, i) && fabs(surface(land, i) - surface(land, index)) < LEVEL;
    if (level == 25 || (level > 0 && is_still(land, index)))
        return level + least(land->shore[index], 4) + 10 * highest_near(land, index, 3);
    if (scale != SCALE_REGION)
        return PLACE_UNFIT;
    /* Lakes that are too small to see are likeliest in cold, wet country. */
    return least(layer_or(land, SURVEY_MOISTURE, index, 0), 0) - sea_share(land, index, 1) -
           fabs(layer_or(land, SURVEY_TEMPERATURE, index, 0));
}

static double mouth(const survey *land, int index, place_scale scale) {
    if (is_sea(land, index) || (scale != SCALE_REGION && !is_wet(land, index)))
        return PLACE_UNFIT;
    const double flow = land->layers[SURVEY_FLOW][index];
    if (land->shore[index] <= PLACE_MARGIN && sea_share(land, index, 2) > 0)
        return flow;
    return scale == SCALE_REGION ? flow - 0.2 - surface(land, index) : PLACE_UNFIT;
}

static double canyon(const survey *land, int index, place_scale scale) {
    if (is_sea(land, index))
        return PLACE_UNFIT;
    if (scale == SCALE_LANDFORM)
        return at_least(2 * walls(land, index, 3, 2) -
                            (highest_near(land, index, PLACE_MARGIN) - surface(land, index)),
                        WALL_RISE / 2);
    const double rim = highest_near(land, index, 1);
    return least(rim, 0.12) - 2 * (highest_near(land, index, 2) - rim) +
           most(walls(land, index, 2, 4), -0.05);
}

static double fjord(const survey *land, int index, place_scale scale) {
    const double warmth = land->layers[SURVEY_TEMPERATURE][index] + 2 * surface(land, index);
    if (warmth > 2 * COOL || land->shore[index] > 3)
        return PLACE_UNFIT;
    if (scale == SCALE_LANDFORM)
        return is_sea(land, index) ? at_least(walls(land, index, 4, 0), WALL_RISE) : PLACE_UNFIT;
    if (!is_sea(land, index))
        return PLACE_UNFIT;
    return highest_near(land, index, 1) + most(walls(land, index, 1, 0), 0) -
           most(warmth - COOL, 0);
}

static double desert(const survey *land, int index, place_scale scale) {
    (void)scale;
    const double moisture = land->layers[SURVEY_MOISTURE][index];
    const double warmth = land->layers[SURVEY_TEMPERATURE][index];
    return is_wet(land, index) || moisture > ARID || warmth < COOL ? PLACE_UNFIT
                                                                   : warmth / 2 - moisture;
}

enum {
    WATER = 1 << SURVEY_WATER,
    FLOW = 1 << SURVEY_FLOW,
    WARMTH = 1 << SURVEY_TEMPERATURE,
    CLIMATE = WARMTH | 1 << SURVEY_MOISTURE,
};

const char *const field_place_names[FIELD_PLACE_COUNT + 1] = {
    "spawn", "summit", "coast", "valley", "lake", "mouth", "canyon", "fjord", "desert"};

const place_kind place_kinds[FIELD_PLACE_COUNT] = {
    {spawn, CLIMATE, .walkable = true, .tries = 12, .best_of = 1},
    {summit, .tries = 4, .best_of = 4},
    {coast, CLIMATE, .tries = 4, .best_of = 1},
    {valley, .settles = true, .tries = 4, .best_of = 2},
    {lake, CLIMATE | FLOW, WATER | FLOW, .wet = true, .settles = true, .tries = 8, .best_of = 2},
    {mouth, FLOW, WATER | FLOW, .wet = true, .settles = true, .tries = 4, .best_of = 2},
    {canyon, 0, FLOW, .settles = true, .tries = 6, .best_of = 2},
    {fjord, WARMTH, WARMTH | FLOW, .wet = true, .settles = true, .tries = 6, .best_of = 2},
    {desert, CLIMATE, CLIMATE, .settles = true, .tries = 2, .best_of = 1},
};
