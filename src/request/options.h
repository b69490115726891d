/* The parameters that say how a field is read and presented. Those that define it are field_params.
 */
#ifndef REQUEST_OPTIONS_H
#define REQUEST_OPTIONS_H

#include "field/spec.h"
#include "request/request.h"
#include "style/style.h"

/* Rows may share a name if no request can use both. */
typedef enum {
    OPTION_SIZE,
    OPTION_STYLE,
    OPTION_RANGE,
    OPTION_RAMP,
    OPTION_COLOR_STEPS,
    OPTION_HEIGHT_SCALE,
    OPTION_EXAGGERATION,
    OPTION_AZIMUTH,
    OPTION_ALTITUDE,
    OPTION_COMPRESSION,
    OPTION_QUALITY,
    OPTION_PRECISION,
    OPTION_FLIP,
    OPTION_UNITS,
    OPTION_SCHEME,
    OPTION_MAXZOOM,
    OPTION_FORMAT,
    OPTION_IMAGE_SIZE,
    OPTION_BBOX,
    OPTION_PROJECTION,
    OPTION_X,
    OPTION_Y,
    OPTION_LON,
    OPTION_LAT,
    OPTION_COORDINATES,
    OPTION_FROM,
    OPTION_TO,
    OPTION_LINE_COUNT,
    OPTION_AMPLITUDE,
    OPTION_MODE,
    OPTION_WALK_STEPS,
    OPTION_RATE,
    OPTION_WALK_SPEED,
    OPTION_AREA,
    OPTION_PARTICLE_COUNT,
    OPTION_PARTICLE_STEPS,
    OPTION_PARTICLE_SPEED,
    OPTION_PARTICLE_STYLE,
    OPTION_PARTICLE_SIZE,
    OPTION_LAYERS,
    OPTION_SPAN,
    OPTION_CHUNK_SIZE,
    OPTION_LOD,
    OPTION_ORIGIN,
    OPTION_ORIGIN_LON,
    OPTION_ORIGIN_LAT,
    OPTION_CHUNK_UNITS,
    OPTION_EAST,
    OPTION_SOUTH,
    OPTION_SOLID,
    OPTION_CAVES,
    OPTION_GAP,
    OPTION_THINNING,
    OPTION_GRAPH,
    OPTION_COUNT,
} option_id;

/* The keywords of options. The first of each is the default. */
typedef enum { COMPRESSION_FAST, COMPRESSION_SMALL } compression_choice;
typedef enum { FLIP_NONE, FLIP_Y, FLIP_GREEN } flip_choice;
typedef enum { UNITS_VALUE, UNITS_METRES } units_choice;
typedef enum { PROJECTION_MERCATOR, PROJECTION_EQUIRECTANGULAR } projection_choice;
typedef enum { SCHEME_XYZ, SCHEME_TMS } scheme_choice;
typedef enum { COORDINATES_XY, COORDINATES_LONLAT } coordinates_choice;
typedef enum { WALK_LOCATION, WALK_DIRECTION, WALK_STEP } walk_mode;

typedef struct {
    param row;              /* its scope is unused: routes list the options that they take */
    unsigned format_traits; /* it applies to the formats that have these */
    unsigned format_lacks;  /* and none of these */
    unsigned style_uses;    /* and, where there is a style, to those that use these */
    bool with_metres;       /* in any format or style, it also applies when metres are asked for */
    double pair[2];         /* the default of a row that takes two numbers */
} option_info;

extern const option_info option_table[OPTION_COUNT];

/* A list of options, for a route. */
#define OPTIONS(...) ((const option_id[]){__VA_ARGS__, OPTION_COUNT})

/* Those of every route that paints or encodes a grid; an image has a size of its own. */
#define GRID_OPTIONS OPTION_SIZE, VALUE_OPTIONS
#define VALUE_OPTIONS                                                                              \
    OPTION_STYLE, OPTION_RANGE, OPTION_RAMP, OPTION_COLOR_STEPS, OPTION_HEIGHT_SCALE,              \
        OPTION_EXAGGERATION, OPTION_AZIMUTH, OPTION_ALTITUDE, OPTION_COMPRESSION, OPTION_QUALITY,  \
        OPTION_PRECISION, OPTION_FLIP, OPTION_UNITS, OPTION_GRAPH

/* Those of a route that takes one position: see request_position. */
#define POSITION_OPTIONS OPTION_X, OPTION_Y, OPTION_LON, OPTION_LAT

/* list may be NULL. */
static inline bool option_listed(const option_id *list, option_id id) {
    for (; list && *list != OPTION_COUNT; list++)
        if (*list == id)
            return true;
    return false;
}

/* A set of options, which grows with their number. Start from {0}. */
typedef struct {
    uint64_t words[OPTION_COUNT / 64 + 1];
} option_set;

_Static_assert(sizeof(option_set) * 8 > OPTION_COUNT, "option_set_next reads bit OPTION_COUNT");

static inline bool option_set_has(const option_set *set, option_id id) {
    return set->words[id / 64] >> id % 64 & 1;
}

static inline void option_set_put(option_set *set, option_id id, bool member) {
    const uint64_t bit = (uint64_t)1 << id % 64;
    set->words[id / 64] = member ? set->words[id / 64] | bit : set->words[id / 64] & ~bit;
}

/* The first member that is not before from, or OPTION_COUNT. */
static inline option_id option_set_next(const option_set *set, unsigned from) {
    for (; from / 64 < COUNT_OF(set->words); from = (from / 64 + 1) * 64) {
        const uint64_t rest = set->words[from / 64] >> from % 64;
        if (rest)
            return (option_id)(from + (unsigned)__builtin_ctzll(rest));
    }
    return OPTION_COUNT;
}

/* The loop may remove the member that it is at. */
#define FOR_EACH_OPTION(id, set)                                                                   \
    for (option_id id = option_set_next(set, 0); (id) != OPTION_COUNT;                             \
         (id) = option_set_next(set, (id) + 1))

/* The numbers in the path of a tile. */
enum { TILE_Z, TILE_X, TILE_Y, TILE_PARAM_COUNT };
extern const param tile_params[TILE_PARAM_COUNT];

static inline bool option_fits_style(option_id id, style_id style) {
    return (option_table[id].style_uses & ~style_table[style].uses) == 0;
}

/* Whether any option has this name. */
bool option_is_name(const char *name);

#endif
