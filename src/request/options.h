/* The parameters that say how a field is read and presented. Those that define it are field_params.
 */
#ifndef REQUEST_OPTIONS_H
#define REQUEST_OPTIONS_H

#include "field/spec.h"
#include "request/route.h"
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
    OPTION_PRECISION,
    OPTION_FLIP,
    OPTION_MAXZOOM,
    OPTION_X,
    OPTION_Y,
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
    OPTION_GRAPH,
    OPTION_COUNT,
} option_id;

/* The keywords of mode, in order. */
typedef enum { WALK_LOCATION, WALK_DIRECTION, WALK_STEP } walk_mode;

/* The bits of a row's scope. Below these are STYLE_USES_ bits: a row that has one applies to a PNG
 * tile only if its style has it too. */
enum {
    USE_STYLE_BITS = 0xff,
    USE_TILE_PNG = 1 << 8, /* and the routes that advertise them */
    USE_TILE_JSON = 1 << 9,
    USE_TILE_FLOATS = 1 << 10,
    USE_TILE_R16 = 1 << 11,
    USE_TILE_GLB = 1 << 12,
    USE_MAP = 1 << 13,
    USE_LATTICE = 1 << 14,
    USE_SAMPLE_GET = 1 << 15,
    USE_SAMPLE_POST = 1 << 16,
    USE_LINE_DATA = 1 << 17,
    USE_LINE_SVG = 1 << 18,
    USE_WALK_DATA = 1 << 19,
    USE_WALK_SVG = 1 << 20,
    USE_PARTICLES_JSON = 1 << 21,
    USE_PARTICLES_PNG = 1 << 22,
};

extern const param render_options[OPTION_COUNT];

/* The z, x and y of a path. */
extern const param tile_params[3];

/* The USE_ bits of one kind of request, or 0 if the route has no such format or takes no field. */
unsigned option_use(render_route route, render_format format, bool post);

/* The same for every kind of request on a route. */
unsigned option_route_use(render_route route);

/* FIELD_SCOPE_TILES or FIELD_SCOPE_POINTS, for a route that takes a field. */
unsigned option_field_use(render_route route);

/* The USE_ bits of the requests that a row of field_params applies to. */
unsigned option_field_param_use(field_param id);

/* For a row of either table, with its USE_ bits. */
bool option_applies_to_route(const param *row, unsigned use, render_route route);

bool option_fits_style(const param *row, style_id style);

/* The row of this name that best fits a request, or -1 if no row has the name. */
int option_find(const char *name, render_route route, unsigned use);

/* The names that clients add by themselves, ending with NULL. */
extern const char *const option_ignored_names[];
bool option_is_ignored(const char *name);

#endif
