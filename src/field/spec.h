/* What defines a field: a noise type or world, its checked parameters and its seed. Filling one in
 * allocates nothing, so it is cheap enough for every cache hit. */
#ifndef FIELD_SPEC_H
#define FIELD_SPEC_H

#include "base/param.h"
#include "base/text.h"
#include "world/world.h"

enum { FIELD_MAX_OCTAVES = 32, FIELD_MAX_ZOOM = 30, FIELD_MAX_SIZE = 16385 };

typedef enum {
    TYPE_PERLIN,
    TYPE_SIMPLEX,
    TYPE_SUPERSIMPLEX,
    TYPE_VALUE,
    TYPE_VALUE_CUBIC,
    TYPE_CELLULAR,
    TYPE_WHITE,
    TYPE_SINE,
    TYPE_CLASSIC,
    TYPE_NOISEJS,
    TYPE_COUNT,
} noise_type;

typedef struct {
    const char *name;
    const char *help;
    double frequency; /* its default */
    int max_axes;
    bool shifted; /* each octave has an offset drawn from the seed */
} noise_type_info;

extern const noise_type_info noise_types[TYPE_COUNT];

/* The type with this name in any letter case, or -1. */
int noise_type_find(const char *name);

typedef enum {
    FIELD_FREQUENCY,
    FIELD_OCTAVES,
    FIELD_LACUNARITY,
    FIELD_GAIN,
    FIELD_WEIGHTED,
    FIELD_FRACTAL,
    FIELD_FADE,
    FIELD_GRADIENTS,
    FIELD_SPIN,
    FIELD_METRIC,
    FIELD_CELL,
    FIELD_JITTER,
    FIELD_ANGLE,
    FIELD_WARP,
    FIELD_WARP_FREQUENCY,
    FIELD_WARP_OCTAVES,
    FIELD_T, /* this and those after it apply to worlds too */
    FIELD_W,
    FIELD_DIMS,
    FIELD_WRAP,
    FIELD_LOOP,
    FIELD_FIELD,
    FIELD_LAYER,
    FIELD_ALIGN,
    FIELD_BORDER,
    FIELD_DEPTH,
    FIELD_ZOOM,
    FIELD_PARAM_COUNT,
} field_param;

/* A row's scope has bit 1 << type for each noise type that it applies to, and these. */
enum {
    FIELD_SCOPE_WORLDS = 1 << TYPE_COUNT,
    FIELD_SCOPE_TILES = FIELD_SCOPE_WORLDS << 1,
    FIELD_SCOPE_POINTS = FIELD_SCOPE_WORLDS << 2,
};

extern const param field_params[FIELD_PARAM_COUNT];

/* The keywords of wrap, field and align, in order. */
typedef enum { WRAP_NONE, WRAP_X, WRAP_XY, WRAP_SPHERE } field_wrap;
typedef enum { OUTPUT_VALUE, OUTPUT_GRADIENT, OUTPUT_CURL, OUTPUT_VECTOR } field_output;
typedef enum { ALIGN_CENTER, ALIGN_EDGE } field_align;

typedef struct {
    noise_type type;    /* unused for a world */
    const world *world; /* borrowed; NULL for a noise type */
    uint64_t seed;
    int layer; /* in place of values[FIELD_LAYER] */
    bool layer_given;
    param_value values[FIELD_PARAM_COUNT];
    double knobs[WORLD_MAX_KNOBS];
    unsigned knobs_given;
} field_spec;

/* Starts from the defaults of the noise type or built-in world with this name, or returns
 * NT_NOT_FOUND. */
nt_status field_spec_init(field_spec *spec, const char *name, uint64_t seed, nt_error *error);
void field_spec_init_world(field_spec *spec, const world *source, uint64_t seed);

/* Sets a parameter or a knob, and keeps no pointer to either text. For any other name it returns
 * NT_UNKNOWN_NAME at no cost and leaves error alone. */
nt_status field_spec_set(field_spec *spec, const char *name, const char *text, nt_error *error);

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

#endif
