/* Filling in and checking what defines a field. */
#include "field/spec.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "base/error.h"
#include "base/exact.h"
#include "field/scenery.h"
#include "field/synonyms.h"
#include "noise/gradients.h"

_Static_assert(WORLD_MAX_KNOBS <= 32, "knobs_given has a bit for each knob");
_Static_assert((int)WORLD_MAX_NAME <= FIELD_MAX_NAME, "layer= can name every layer");

static void set_defaults(field_spec *spec, uint64_t seed) {
    spec->seed = seed;
    spec->layer = 0;
    spec->layer_given = false;
    spec->layer_count = 0;
    spec->scenery = false;
    spec->knobs_given = 0;
    for (int p = 0; p < FIELD_PARAM_COUNT; p++)
        spec->values[p] = param_default(&field_params[p]);
}

void field_spec_init_world(field_spec *spec, const world *source, uint64_t seed) {
    set_defaults(spec, seed);
    spec->type = TYPE_PERLIN;
    spec->world = source;
    for (int k = 0; k < source->knob_count; k++)
        spec->knobs[k] = source->knobs[k].fallback;
}

void field_spec_init_type(field_spec *spec, noise_type type, uint64_t seed) {
    set_defaults(spec, seed);
    spec->type = type;
    spec->world = NULL;
    spec->values[FIELD_FREQUENCY].number = noise_types[type].frequency;
}

nt_status field_spec_init(field_spec *spec, const char *name, uint64_t seed, nt_error *error) {
    const char *meant = synonym_of(SYNONYM_NOISE, name);
    const int type = noise_type_find(meant ? meant : name);
    if (type >= 0) {
        field_spec_init_type(spec, (noise_type)type, seed);
        return NT_OK;
    }
    const world *source = world_built_in(name);
    if (source) {
        field_spec_init_world(spec, source, seed);
        return NT_OK;
    }
    text_suggestion suggestion = {.typed = name};
    for (int i = 0; i < TYPE_COUNT; i++)
        text_suggest(&suggestion, noise_types[i].name);
    for (int i = 0; i < world_built_in_count(); i++)
        text_suggest(&suggestion, world_built_in_name(i));
    if (text_same(name, suggestion.nearest))
        return error_no_memory(error);
    return error_set(error, NT_NOT_FOUND, "there is no noise or world '%.40s'%s", name,
                     synonym_advice(SYNONYM_NOISE, &suggestion, ""));
}

static nt_status set_knob(field_spec *spec, int knob, const char *text, nt_error *error) {
    param_value value = {
        .given = spec->knobs_given >> knob & 1, .keyword = -1, .number = spec->knobs[knob]};
    const nt_status status = param_parse(&spec->world->knobs[knob], text, &value, error);
    spec->knobs[knob] = value.number;
    spec->knobs_given |= 1U << knob;
    return status;
}

nt_status field_spec_set_layer(field_spec *spec, const char *text, nt_error *error) {
    const char *names[WORLD_MAX_LAYERS + 1] = {"height"};
    for (int i = 0; spec->world && i < spec->world->layer_count; i++)
        names[i] = spec->world->layers[i].name;
    const param row = {"layer", PARAM_KEYWORD, .keywords = names};
    param_value value = {.given = spec->layer_given, .keyword = spec->layer};
    const nt_status status = param_parse(&row, text, &value, error);
    spec->layer = value.keyword;
    spec->layer_given = true;
    return status;
}

int field_spec_find_layer(const field_spec *spec, const char *name) {
    if (!spec->world)
        return text_same(name, "height") ? 0 : -1;
    for (int i = 0; i < spec->world->layer_count; i++)
        if (text_same(name, spec->world->layers[i].name))
            return i;
    return -1;
}

void field_spec_add_layer(field_spec *spec, int layer) {
    ASSERT(spec->layer_count < WORLD_MAX_LAYERS);
    spec->layers[spec->layer_count++] = layer;
}

nt_status field_spec_parse(const param *row, const char *text, param_value *value,
                           nt_error *error) {
    const nt_status status = param_parse(row, text, value, error);
    const char *meant = status == NT_OK ? NULL : synonym_of_keyword(row->name, text);
    return meant ? param_parse(row, meant, value, error) : status;
}

nt_status field_spec_set_own(field_spec *spec, const char *name, const char *text,
                             nt_error *error) {
    const int knob =
        spec->world ? param_find(spec->world->knobs, spec->world->knob_count, name) : -1;
    if (knob >= 0)
        return set_knob(spec, knob, text, error);
    const int p = param_find(field_params, FIELD_PARAM_COUNT, name);
    if (p < 0)
        return NT_UNKNOWN_NAME;
    if (p == FIELD_LAYER)
        return field_spec_set_layer(spec, text, error);
    return field_spec_parse(&field_params[p], text, &spec->values[p], error);
}

nt_status field_spec_set(field_spec *spec, const char *name, const char *text, nt_error *error) {
    const nt_status status = field_spec_set_own(spec, name, text, error);
    const char *meant = status == NT_UNKNOWN_NAME ? synonym_of(SYNONYM_PARAMETER, name) : NULL;
    /* A knob that has the name of one of our parameters need not mean what the synonym does. */
    const int p = meant ? param_find(field_params, FIELD_PARAM_COUNT, meant) : -1;
    return p < 0 ? status : field_spec_parse(&field_params[p], text, &spec->values[p], error);
}

void field_spec_suggest(const field_spec *spec, text_suggestion *suggestion) {
    for (int k = 0; spec->world && k < spec->world->knob_count; k++)
        text_suggest(suggestion, spec->world->knobs[k].name);
    for (int p = 0; p < FIELD_PARAM_COUNT; p++)
        text_suggest(suggestion, field_params[p].name);
}

static nt_status refuse_out_of_scope(const field_spec *spec, const param *row, nt_error *error) {
    buffer list = {0};
    for (int k = 0; spec->world && k < spec->world->knob_count; k++)
        buffer_printf(&list, "%s%s", k ? ", " : "; its knobs are ", spec->world->knobs[k].name);
    for (int type = 0; !spec->world && type < TYPE_COUNT; type++)
        if (row->scope >> type & 1)
            buffer_printf(&list, "%s%s", list.length ? ", " : "; it is for ",
                          noise_types[type].name);
    error_set(error, NT_BAD_VALUE, "%s does not apply to %s%s", row->name, field_spec_name(spec),
              list.data && !list.failed ? list.data : "");
    buffer_free(&list);
    return NT_BAD_VALUE;
}

/* Afterwards, given means different from the default. */
static nt_status check_scopes(field_spec *spec, unsigned use, nt_error *error) {
    param_value *values = spec->values;
    const unsigned kind = spec->world ? FIELD_SCOPE_WORLDS : 1U << spec->type;
    if (values[FIELD_WARP_FREQUENCY].number == values[FIELD_FREQUENCY].number)
        values[FIELD_WARP_FREQUENCY].given = false;
    if (!values[FIELD_WARP_FREQUENCY].given)
        values[FIELD_WARP_FREQUENCY].number = values[FIELD_FREQUENCY].number;
    if (values[FIELD_FREQUENCY].number == noise_types[spec->type].frequency)
        values[FIELD_FREQUENCY].given = false;
    if (spec->world && values[FIELD_OCTAVES].keyword >= 0) /* worlds are auto already */
        values[FIELD_OCTAVES].given = false;
    for (int p = 0; p < FIELD_PARAM_COUNT; p++) {
        const param *row = &field_params[p];
        if (!values[p].given || param_is_default(row, &values[p]))
            values[p].given = false;
        else if (!(row->scope & kind))
            return refuse_out_of_scope(spec, row, error);
        else if (!(row->scope & use))
            return error_set(error, NT_BAD_VALUE, "%s applies only to %s", row->name,
                             use & FIELD_SCOPE_TILES ? "points, not to tiles" : "tiles");
    }
    return NT_OK;
}

static nt_status need_whole(const char *name, double cells, nt_error *error) {
    if (fabs(cells - floor(cells + 0.5)) <= fabs(cells) * 1e-13 + 1e-9)
        return NT_OK;
    char text[NUMBER_TEXT_SIZE];
    return error_set(error, NT_BAD_VALUE,
                     "wrap cannot be honoured: %s must be a whole number for the noise to repeat "
                     "every world unit, and it is %s",
                     name, number_format(cells, text));
}

static nt_status check_wrap(const field_spec *spec, nt_error *error) {
    const param_value *values = spec->values;
    const int wrap = values[FIELD_WRAP].keyword;
    if (wrap == WRAP_SPHERE && values[FIELD_DIMS].number == 1)
        return error_set(error, NT_BAD_VALUE, "wrap=sphere needs dims=2 or dims=3, not dims=1");
    if (spec->world || (wrap != WRAP_X && wrap != WRAP_XY))
        return NT_OK;
    const double frequency = values[FIELD_FREQUENCY].number;
    const double turns = values[FIELD_ANGLE].number / 360;
    nt_status status = turns == 0 ? need_whole("frequency", frequency, error)
                                  : need_whole("frequency times the cosine of angle",
                                               frequency * exact_cos_turns(turns), error);
    if (status == NT_OK && turns != 0 && wrap == WRAP_XY)
        status = need_whole("frequency times the sine of angle", frequency * exact_sin_turns(turns),
                            error);
    if (status == NT_OK && values[FIELD_WARP].given)
        status = need_whole("warp_frequency", values[FIELD_WARP_FREQUENCY].number, error);
    return status;
}

int field_spec_axes(const field_spec *spec) {
    return spec->values[FIELD_W].given ? 4 : spec->values[FIELD_T].given ? 3 : 2;
}

nt_status field_spec_check_axes(const field_spec *spec, int axes, nt_error *error) {
    const param_value *values = spec->values;
    const bool sphere = values[FIELD_WRAP].keyword == WRAP_SPHERE;
    const int most = spec->world ? 4 : noise_types[spec->type].max_axes;
    if (axes + sphere > most)
        return error_set(error, NT_BAD_VALUE, "%s has at most %d axes%s, so %s cannot be given",
                         field_spec_name(spec), most, sphere ? " and wrap=sphere takes 3" : "",
                         axes == 4 ? "w" : "t");
    const bool flat_set = values[FIELD_GRADIENTS].keyword == GRADIENTS_SIX ||
                          values[FIELD_GRADIENTS].keyword == GRADIENTS_EIGHT;
    if (axes + sphere > 2 && (flat_set || values[FIELD_SPIN].given))
        return error_set(error, NT_BAD_VALUE,
                         "%s is for 2D noise; it cannot go with t, w, depth, loop or wrap=sphere",
                         flat_set ? "gradients=6 or gradients=8" : "spin");
    return NT_OK;
}

nt_status field_spec_finish(field_spec *spec, unsigned use, nt_error *error) {
    param_value *values = spec->values;
    nt_status status = check_scopes(spec, use, error);
    if (status != NT_OK)
        return status;
    if (values[FIELD_W].given || values[FIELD_DEPTH].given || values[FIELD_LOOP].given ||
        values[FIELD_DIMS].number == 3) {
        values[FIELD_T].given = true;
        values[FIELD_T].count = 1;
    }
    if (values[FIELD_FIELD].keyword == OUTPUT_CURL && values[FIELD_DIMS].number == 1)
        return error_set(error, NT_BAD_VALUE, "field=curl needs dims=2 or dims=3, not dims=1");
    status = check_wrap(spec, error);
    return status == NT_OK ? field_spec_check_axes(spec, field_spec_axes(spec), error) : status;
}

void field_spec_key(const field_spec *spec, buffer *key) {
    buffer_puts(key, field_spec_name(spec));
    static const param seed_row = {"seed", PARAM_POINT, .max = 1};
    param_append_key(&seed_row,
                     &(param_value){.keyword = -1, .count = 1, .coordinates = {spec->seed}}, key);
    for (int p = 0; p < FIELD_PARAM_COUNT; p++)
        if (spec->values[p].given)
            param_append_key(&field_params[p], &spec->values[p], key);
    const world *source = spec->world;
    if (!source)
        return;
    buffer_puts(key, "&layer=");
    buffer_puts(key, source->layers[spec->layer].name);
    for (int n = 0; n < spec->layer_count; n++)
        buffer_printf(key, ",%s", source->layers[spec->layers[n]].name);
    for (int k = 0; k < source->knob_count; k++)
        if (spec->knobs[k] != source->knobs[k].fallback)
            param_append_key(&source->knobs[k],
                             &(param_value){.keyword = -1, .number = spec->knobs[k]}, key);
    if (!source->built_in)
        buffer_puts(key, source->text);
}

const char *field_spec_name(const field_spec *spec) {
    return spec->world ? spec->world->name : noise_types[spec->type].name;
}

int field_spec_channels(const field_spec *spec) {
    if (spec->scenery)
        return SCENERY_COUNT + (spec->world ? spec->layer_count : 0);
    if (spec->world && spec->layer_count)
        return spec->layer_count;
    return spec->values[FIELD_FIELD].keyword == OUTPUT_VALUE ? 1
                                                             : (int)spec->values[FIELD_DIMS].number;
}

double field_spec_height_scale(const field_spec *spec) {
    return spec->world ? spec->world->height_scale : DEFAULT_HEIGHT_SCALE;
}

double field_spec_unit_m(const field_spec *spec) {
    return spec->world ? spec->world->unit_m : EQUATOR_METRES;
}
