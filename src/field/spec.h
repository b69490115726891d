/* What defines a field: a noise type or world, its checked parameters and its seed. Filling one in
 * allocates nothing, so it is cheap enough for every cache hit. */
#ifndef FIELD_SPEC_H
#define FIELD_SPEC_H

#include "base/text.h"
#include "recipe/params.h"
#include "world/world.h"

enum { FIELD_MAX_SIZE = 16385, FIELD_MAX_CHANNELS = 3 };

typedef struct {
    noise_type type;    /* unused for a world */
    const world *world; /* borrowed; NULL for a noise type */
    uint64_t seed;
    int layer; /* in place of values[FIELD_LAYER] */
    bool layer_given;
    int layer_count; /* above 0, a world's channels are these layers, and layer is not read */
    int layers[WORLD_MAX_LAYERS];
    bool scenery; /* the channels of scenery.h come first; set it in a copy, as no key holds it */
    param_value values[FIELD_PARAM_COUNT];
    double knobs[WORLD_MAX_KNOBS];
    unsigned knobs_given;
} field_spec;

/* Starts from the defaults of the noise type or built-in world with this name or synonym, or
 * returns NT_NOT_FOUND. */
nt_status field_spec_init(field_spec *spec, const char *name, uint64_t seed, nt_error *error);
void field_spec_init_type(field_spec *spec, noise_type type, uint64_t seed);
void field_spec_init_world(field_spec *spec, const world *source, uint64_t seed);

/* Sets a knob or else a parameter, and keeps no pointer to either text. For any other name it
 * returns NT_UNKNOWN_NAME at no cost and leaves error alone. */
nt_status field_spec_set_own(field_spec *spec, const char *name, const char *text, nt_error *error);

/* The same, but it takes synonyms too. */
nt_status field_spec_set(field_spec *spec, const char *name, const char *text, nt_error *error);

/* The index of the layer with this name, or -1. A noise type has "height" alone. */
int field_spec_find_layer(const field_spec *spec, const char *name);

/* Makes one more channel of a layer, by its index. For a field of values, finished or not. */
void field_spec_add_layer(field_spec *spec, int layer);

/* As layer= does. */
nt_status field_spec_set_layer(field_spec *spec, const char *text, nt_error *error);

#define FIELD_LAYERS_ROW                                                                           \
    "layers", PARAM_TEXT,                                                                          \
        .min = 1, WORLD_MAX_LAYERS * (WORLD_MAX_NAME + 1),                                         \
        .help = "Several layers of a world as channels, such as height,water,biome."

/* Reads the text of that parameter into a finished spec. */
nt_status field_spec_set_layers(field_spec *spec, const char *text, nt_error *error);

/* Whether a layer is a height or a depth, of which 1 is height_scale metres. */
bool field_spec_layer_is_height(const field_spec *spec, int layer);

/* Multiplies the channels of count samples, and holds them to finite floats. Of a list of layers,
 * only the heights change. */
void field_spec_scale(const field_spec *spec, double factor, float *values, size_t count);

/* As param_parse, but it takes the synonyms of keywords too. */
nt_status field_spec_parse(const param *row, const char *text, param_value *value, nt_error *error);

/* Offers every name that field_spec_set knows. */
void field_spec_suggest(const field_spec *spec, text_suggestion *suggestion);

/* Settles the defaults that depend on other values, and refuses combinations that cannot be
 * honoured. use is FIELD_SCOPE_TILES, FIELD_SCOPE_POINTS or both. */
nt_status field_spec_finish(field_spec *spec, unsigned use, nt_error *error);

/* The rest take a finished spec. */

/* Appends bytes that are equal just when two specs mean the same. They cover the noise, the seed,
 * every parameter and knob, and the graph of a world that is not built in. */
void field_spec_key(const field_spec *spec, buffer *key);

/* Refuses what cannot be honoured when the noise is read along axes (2..4) of x, y, t and w. */
nt_status field_spec_check_axes(const field_spec *spec, int axes, nt_error *error);

/* 2, or 3 with t, or 4 with w. */
int field_spec_axes(const field_spec *spec);

const char *field_spec_name(const field_spec *spec);
int field_spec_channels(const field_spec *spec);
double field_spec_height_scale(const field_spec *spec);
double field_spec_unit_m(const field_spec *spec); /* metres in a world unit */

#endif
