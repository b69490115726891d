/* The noise types, and the parameters that define a field. Nodes take those of noise as inputs. */
#ifndef RECIPE_PARAMS_H
#define RECIPE_PARAMS_H

#include "base/param.h"
#include "plan/sampling.h"

enum { FIELD_MAX_OCTAVES = 32, FIELD_MAX_ZOOM = 30, FIELD_MAX_NAME = 64 };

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
    FIELD_T,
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

/* Whether it is a parameter of noise, which a node of a world sets for itself. */
static inline bool field_param_is_of_noise(int id) {
    return !(field_params[id].scope & FIELD_SCOPE_WORLDS);
}

/* The keywords of fractal, cell, field and align. */
typedef enum {
    FRACTAL_FBM,
    FRACTAL_BILLOW,
    FRACTAL_RIDGED,
    FRACTAL_PINGPONG,
    FRACTAL_ERODED
} fractal_kind;
typedef enum {
    CELL_F1,
    CELL_F2,
    CELL_DIFFERENCE,
    CELL_SUM,
    CELL_PRODUCT,
    CELL_RATIO,
    CELL_VALUE
} cell_output;
typedef enum { OUTPUT_VALUE, OUTPUT_GRADIENT, OUTPUT_CURL, OUTPUT_VECTOR } field_output;
typedef enum { ALIGN_CENTER, ALIGN_EDGE } field_align;

#endif
