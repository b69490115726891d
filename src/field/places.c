/* A search surveys tile 0/0/0 and ranks its regions. From each in turn it zooms in on the best cell
 * of ever finer surveys, and then checks what it has found at full detail. */
#include "field/places.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "field/place_kinds.h"
#include "field/place_memory.h"
#include "plan/machine.h"

enum {
    FIRST_LEVEL = 7,
    LEVEL_STEP = 3, /* or one more, to reach a scale at once */
    MAX_STAGES = 12,
    REACH = 24,
    MAX_TRIES = 12,
    REGION_GAP = 6, /* cells between the regions that are tried */
};

/* The largest cells of the last survey, and of the one that checks a spawn's square. */
#define GROUND_CELL_M 12.0
#define STRIDE_M 1.0
#define WALKABLE_SLOPE 0.5

/* Cells of a landform's scale in the height_scale. */
#define LANDFORM_CELLS 12.0

/* Places keep out of this much of the top and the bottom of a globe's map: beyond 72 degrees. */
#define POLAR_SHARE 0.2

/* Of equal cells, the one nearest to the centre wins. */
#define TIE_BREAK 1e-14

#define SCORE_NS 60.0
#define COMPILE_NS 2e5

typedef struct {
    survey_cell cell;
    double score;
} candidate;

struct place_search {
    field_spec spec;
    const place_kind *kind;
    buffer key;
    place_record record;

    int levels[MAX_STAGES], stage_count, landform_stage;
    survey_plans plans[MAX_STAGES + 1]; /* the last is for a spawn's square */
    survey_cell regions[MAX_TRIES];
    int region_count, tried, successes;
    int stage; /* the next; stage_count is the check */
    survey_cell at;
    double merit, best_merit; /* scores at the landform's scale */
};

/* The first level whose cells are no larger than this on the map. */
static int level_for(const field_spec *spec, double cell_m) {
    int level = 0;
    while (level < FIELD_MAX_ZOOM && ldexp(field_spec_unit_m(spec), -level) > cell_m)
        level++;
    return level;
}

static void choose_levels(place_search *search) {
    const field_spec *spec = &search->spec;
    const int ground = level_for(spec, GROUND_CELL_M);
    const int landform = level_for(spec, field_spec_height_scale(spec) / LANDFORM_CELLS);
    int level = ground < FIRST_LEVEL ? ground : FIRST_LEVEL;
    for (;;) {
        search->levels[search->stage_count++] = level;
        if (level == ground)
            return;
        search->landform_stage += level < landform;
        const int goal = level < landform && landform < ground ? landform : ground;
        level = goal - level <= LEVEL_STEP + 1 ? goal : level + LEVEL_STEP;
    }
}

static place_scale scale_of(const place_search *search) {
    if (search->stage == search->stage_count - 1)
        return SCALE_GROUND;
    return search->stage < search->landform_stage    ? SCALE_REGION
           : search->stage == search->landform_stage ? SCALE_LANDFORM
                                                     : SCALE_CLOSE;
}

static int reach_of(const place_search *search, int stage) {
    const int whole_tile = (1 << search->levels[0]) / 2 + PLACE_MARGIN;
    return stage == 0 && whole_tile > REACH ? whole_tile : REACH;
}

static bool is_polar(const field_spec *spec, survey_cell cell) {
    return spec->values[FIELD_WRAP].keyword == WRAP_SPHERE &&
           fabs(ldexp((double)cell.y + 0.5, -cell.level) - 0.5) > 0.5 - POLAR_SHARE;
}

static survey_cell refined(survey_cell cell, int level) {
    const int64_t parts = (int64_t)1 << (level - cell.level);
    return (survey_cell){level, cell.x * parts + parts / 2, cell.y * parts + parts / 2};
}

static bool is_settling(const place_search *search) {
    return search->kind->settles && search->stage > search->landform_stage;
}

static double score_at(const place_search *search, const survey *land, int x, int y) {
    const int index = (land->reach + y) * land->side + land->reach + x;
    const place_scale scale = scale_of(search);
    if (!is_settling(search)) {
        const bool is_also_landform = search->kind->settles && scale == SCALE_GROUND;
        return search->kind->score(land, index, is_also_landform ? SCALE_LANDFORM : scale);
    }
    if ((land->layers[SURVEY_WATER][index] > 0) != search->kind->wet)
        return PLACE_UNFIT;
    return 100 * fmin(land->shore[index], 2) - (x * x + y * y);
}

/* Scores every cell that is clear of the edges. Returns NULL when out of memory. */
static candidate *score_cells(const place_search *search, const survey *land, int *count) {
    const int reach = land->reach - PLACE_MARGIN;
    candidate *all = malloc((size_t)land->side * (size_t)land->side * sizeof *all);
    *count = 0;
    for (int y = -reach; all && y <= reach; y++) {
        survey_cell cell = {land->centre.level, land->centre.x - reach, land->centre.y + y};
        const bool polar = is_polar(&search->spec, cell);
        for (int x = -reach; !polar && x <= reach; x++, cell.x++) {
            const double score = score_at(search, land, x, y);
            if (score > PLACE_UNFIT)
                all[(*count)++] = (candidate){cell, score - TIE_BREAK * (x * x + y * y)};
        }
    }
    return all;
}

/* Takes the best of at least one candidate, and drops those near it. */
static candidate take_best(candidate *all, int *count) {
    candidate best = all[0];
    for (int n = 1; n < *count; n++)
        best = all[n].score > best.score ? all[n] : best;
    int kept = 0;
    for (int n = 0; n < *count; n++)
        if (llabs(all[n].cell.x - best.cell.x) > REGION_GAP ||
            llabs(all[n].cell.y - best.cell.y) > REGION_GAP)
            all[kept++] = all[n];
    *count = kept;
    return best;
}

static void try_next_region(place_search *search) {
    search->record.searched =
        search->tried == search->region_count || search->successes == search->kind->best_of;
    if (search->record.searched)
        return;
    search->at = search->regions[search->tried++];
    search->stage = 1;
    search->merit = 0;
}

static void choose(place_search *search, candidate *all, int count) {
    while (search->stage == 0 && count > 0 && search->region_count < search->kind->tries)
        search->regions[search->region_count++] = take_best(all, &count).cell;
    if (search->stage == 0 || count == 0) {
        try_next_region(search);
        return;
    }
    const candidate best = take_best(all, &count);
    search->at = best.cell;
    if (search->stage++ == search->landform_stage)
        search->merit = best.score;
}

static nt_status zoom_in(place_search *search, double *spent_ns, nt_error *error) {
    const int stage = search->stage;
    survey land;
    nt_status status = survey_read(&search->spec, &search->plans[stage],
                                   is_settling(search) ? 0 : search->kind->reads,
                                   refined(search->at, search->levels[stage]),
                                   reach_of(search, stage), &land, spent_ns, error);
    int count = 0;
    candidate *all = status == NT_OK ? score_cells(search, &land, &count) : NULL;
    if (all)
        choose(search, all, count);
    else if (status == NT_OK)
        status = error_no_memory(error);
    *spent_ns += SCORE_NS * land.side * land.side;
    free(all);
    survey_free(&land);
    return status;
}

/* On a globe the square may be measured on the ground, where that takes more cells. */
static int square_reach(const field_spec *spec, survey_cell corner) {
    return (int)(SPAWN_SQUARE_M / survey_cell_m(spec, corner) / 2) + 3;
}

static nt_status check_square(place_search *search, bool *fits, double *spent_ns, nt_error *error) {
    survey_cell centre = refined(search->at, level_for(&search->spec, STRIDE_M));
    *fits = !is_polar(&search->spec, centre);
    const int reach = *fits ? square_reach(&search->spec, centre) : 0;
    centre.x += reach - 2;
    centre.y += reach - 2;
    *fits = *fits && !is_polar(&search->spec, centre);
    if (!*fits)
        return NT_OK;
    survey land;
    const nt_status status = survey_read(&search->spec, &search->plans[MAX_STAGES], 0, centre,
                                         reach, &land, spent_ns, error);
    *fits = status == NT_OK && place_is_walkable(&land, 0, land.side - 1, WALKABLE_SLOPE);
    survey_free(&land);
    return status;
}

static nt_status read_metres(const field_spec *spec, survey_layer layer, const position at[2],
                             float *out, nt_error *error) {
    field_spec one = *spec;
    one.layer = survey_layer_of(spec, layer);
    field_plan *plan = NULL;
    nt_status status = field_plan_points(&one, 2, &plan, error);
    if (status == NT_OK && field_plan_sample(plan, at, 1, out) != NT_OK)
        status = error_no_memory(error);
    field_plan_free(plan);
    *out = (float)(*out * field_spec_height_scale(spec));
    return status;
}

static position centre_of(int64_t cell, int level, bool wraps) {
    const position at = (2 * (position)cell + 1) * (POSITION_ONE >> (level + 1));
    return wraps ? at & (POSITION_ONE - 1) : at;
}

static nt_status check(place_search *search, double *spent_ns, nt_error *error) {
    const field_spec *spec = &search->spec;
    const field_wrap wrap = (field_wrap)spec->values[FIELD_WRAP].keyword;
    field_place place = {field_place_names[search->kind - place_kinds],
                         {centre_of(search->at.x, search->at.level, wrap != WRAP_NONE),
                          centre_of(search->at.y, search->at.level, wrap == WRAP_XY)},
                         0};
    nt_status status = read_metres(spec, SURVEY_HEIGHT, place.at, &place.metres, error);
    float depth = -place.metres;
    if (status == NT_OK && survey_layer_of(spec, SURVEY_WATER) >= 0)
        status = read_metres(spec, SURVEY_WATER, place.at, &depth, error);
    *spent_ns += 2 * COMPILE_NS;
    bool fits = status == NT_OK && (depth > 0) == search->kind->wet;
    if (fits && search->kind->walkable)
        status = check_square(search, &fits, spent_ns, error);
    if (fits && (search->successes++ == 0 || search->merit > search->best_merit)) {
        search->record.place = place;
        search->best_merit = search->merit;
    }
    try_next_region(search);
    return status;
}

static bool has_layers(const field_spec *spec, unsigned layers) {
    for (survey_layer layer = 0; layer < SURVEY_LAYER_COUNT; layer++)
        if (layers >> layer & 1 && survey_layer_of(spec, layer) < 0)
            return false;
    return true;
}

/* Leaves out what says how the field is read, rather than what it is. */
static field_spec plain_spec(const field_spec *spec) {
    static const field_param ignored[] = {FIELD_FIELD, FIELD_ALIGN, FIELD_BORDER, FIELD_DEPTH,
                                          FIELD_ZOOM};
    field_spec plain = *spec;
    plain.layer = plain.layer_count = 0;
    for (size_t n = 0; n < COUNT_OF(ignored); n++)
        plain.values[ignored[n]] = param_default(&field_params[ignored[n]]);
    return plain;
}

nt_status place_search_new(const field_spec *spec, const char *name, place_search **out,
                           nt_error *error) {
    *out = NULL;
    const param row = {"place", PARAM_KEYWORD, .keywords = field_place_names};
    param_value which = param_default(&row);
    const nt_status status = param_parse(&row, name, &which, error);
    if (status != NT_OK)
        return status;
    place_search *search = calloc(1, sizeof *search);
    if (!search)
        return error_no_memory(error);
    search->spec = plain_spec(spec);
    search->kind = &place_kinds[which.keyword];
    buffer_printf(&search->key, "%d/", which.keyword);
    field_spec_key(&search->spec, &search->key);
    if (search->key.failed) {
        place_search_free(search);
        return error_no_memory(error);
    }
    search->record = place_recall(&search->key);
    search->record.searched |= !has_layers(spec, search->kind->needs);
    choose_levels(search);
    *out = search;
    return NT_OK;
}

nt_status place_search_step(place_search *search, const field_place **found, double *spent_ns,
                            nt_error *error) {
    *found = NULL;
    if (!search->record.searched) {
        const nt_status status = search->stage < search->stage_count
                                     ? zoom_in(search, spent_ns, error)
                                     : check(search, spent_ns, error);
        if (status != NT_OK || !search->record.searched)
            return status;
        place_remember(&search->key, &search->record);
    }
    *found = &search->record.place;
    return NT_OK;
}

void place_search_free(place_search *search) {
    if (!search)
        return;
    for (int stage = 0; stage <= MAX_STAGES; stage++)
        survey_plans_free(&search->plans[stage]);
    buffer_free(&search->key);
    free(search);
}

nt_status field_place_find(const field_spec *spec, const char *name, field_place *out,
                           nt_error *error) {
    place_search *search = NULL;
    const field_place *found = NULL;
    double spent_ns = 0;
    nt_status status = place_search_new(spec, name, &search, error);
    while (search && status == NT_OK && !found)
        status = place_search_step(search, &found, &spent_ns, error);
    if (found && found->name)
        *out = *found;
    else if (found)
        status = error_set(error, NT_NOT_FOUND, "%s has no %s with this seed and these parameters",
                           field_spec_name(spec), field_place_names[search->kind - place_kinds]);
    place_search_free(search);
    return status;
}

static double samples_of(int reach) {
    return (2.0 * reach + 1) * (2.0 * reach + 1);
}

/* The plans for points have all the detail, and so cost more than those of any survey. The layers
 * of a survey share their drainage. */
static nt_status estimate(place_search *search, nt_error *error) {
    const place_kind *kind = search->kind;
    const survey_cell widest = refined((survey_cell){0}, level_for(&search->spec, STRIDE_M));
    const int square = kind->walkable ? 4 * square_reach(&search->spec, widest) : 0;
    const int first = reach_of(search, 0);
    const double samples = samples_of(first) + samples_of(square / 4) +
                           kind->tries * (search->stage_count - 1) * samples_of(REACH);
    const size_t plans = (size_t)search->stage_count + 2;
    double ns = samples * SCORE_NS;
    double drainage_ns = 0;
    size_t bytes = sizeof *search + search->key.capacity +
                   survey_bytes(square > first ? square : first) +
                   (size_t)samples_of(first) * sizeof(candidate);
    size_t scratch = 0;
    field_spec one = search->spec;
    for (survey_layer layer = 0; layer < SURVEY_LAYER_COUNT; layer++) {
        const unsigned read = kind->reads | 1U << SURVEY_HEIGHT | 1U << SURVEY_WATER;
        one.layer = read >> layer & 1 ? survey_layer_of(&one, layer) : -1;
        field_plan *plan = NULL;
        const nt_status status = one.layer < 0 ? NT_OK : field_plan_points(&one, 2, &plan, error);
        if (status != NT_OK)
            return status;
        if (!plan)
            continue;
        ns += samples * field_plan_cost_ns(plan) + (double)plans * COMPILE_NS;
        drainage_ns = fmax(drainage_ns, field_plan_path_ns(plan, kind->tries + 4, INFINITY));
        bytes += plans * machine_bytes(field_plan_code(plan));
        scratch =
            field_plan_scratch_bytes(plan) > scratch ? field_plan_scratch_bytes(plan) : scratch;
        field_plan_free(plan);
    }
    search->record.ns = ns + drainage_ns;
    search->record.bytes = bytes + scratch;
    place_remember(&search->key, &search->record);
    return NT_OK;
}

nt_status field_place_cost(const field_spec *spec, const char *name, double *ns, size_t *bytes,
                           nt_error *error) {
    place_search *search = NULL;
    nt_status status = place_search_new(spec, name, &search, error);
    if (!search)
        return status;
    if (search->record.ns == 0 && has_layers(spec, search->kind->needs))
        status = estimate(search, error);
    *ns = search->record.ns;
    *bytes = search->record.bytes;
    place_search_free(search);
    return status;
}
