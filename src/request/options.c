/* The table of the parameters that say how a field is read and presented. */
#include "request/options.h"

#include "encode/numbers.h"
#include "field/field.h"

enum {
    USE_TILE = USE_TILE_PNG | USE_TILE_JSON | USE_TILE_FLOATS | USE_TILE_R16 | USE_TILE_GLB,
    USE_SAMPLE = USE_SAMPLE_GET | USE_SAMPLE_POST,
    USE_LINE = USE_LINE_DATA | USE_LINE_SVG,
    USE_WALK = USE_WALK_DATA | USE_WALK_SVG,
    USE_PARTICLES = USE_PARTICLES_JSON | USE_PARTICLES_PNG,
};

const param render_options[OPTION_COUNT] = {
    [OPTION_SIZE] = {"size", PARAM_INTEGER, USE_TILE | USE_LATTICE, 1, RENDER_MAX_SIZE,
                     .fallback = 256, .help = "Samples a side, not counting the border."},
    [OPTION_STYLE] = {"style", PARAM_KEYWORD, USE_TILE_PNG, .keywords = style_names,
                      .fallback_note = "gray, or the world's own; color with a ramp or steps; "
                                       "flow with field=",
                      .help = "How values become pixels."},
    [OPTION_RANGE] = {"range", PARAM_POINT, USE_TILE_PNG | USE_TILE_R16 | STYLE_USES_RANGE, 2, 2,
                      .fallback_note = "-1,1; for flow, from 0 to a strong flow",
                      .help = "The values that map to the two ends of the scale; the rest clamp."},
    [OPTION_RAMP] = {"ramp", PARAM_TEXT, USE_TILE_PNG | USE_PARTICLES_PNG | STYLE_USES_RAMP, 1,
                     RAMP_MAX_TEXT_BYTES, .fallback_note = "the world's or the style's own",
                     .help = "The name of a ramp, or stops as pos:rrggbb,pos:rrggbb,.. from 0 to "
                             "1."},
    [OPTION_COLOR_STEPS] = {"steps", PARAM_INTEGER, USE_TILE_PNG | STYLE_USES_RAMP, 0,
                            RAMP_MAX_STEPS,
                            .help = "Cuts the ramp into this many flat colours; 0 is smooth."},
    [OPTION_HEIGHT_SCALE] = {"height_scale", PARAM_NUMBER,
                             USE_TILE_PNG | USE_TILE_GLB | STYLE_USES_HEIGHT_SCALE, 1e-6, 1e9,
                             .fallback_note = "4000, or the world's own",
                             .help = "The metres that a value of 1 stands for."},
    [OPTION_EXAGGERATION] = {"exaggeration", PARAM_NUMBER,
                             USE_TILE_PNG | USE_TILE_GLB | STYLE_USES_EXAGGERATION, 0, 1e9,
                             .fallback_note = "what reads well at the zoom",
                             .help = "Multiplies slopes. At 1 they are true, with a world unit as "
                                     "long as the equator."},
    [OPTION_AZIMUTH] = {"azimuth", PARAM_NUMBER, USE_TILE_PNG | STYLE_USES_LIGHT, -360, 360,
                        .fallback = STYLE_DEFAULT_AZIMUTH,
                        .help = "Where the light comes from, in degrees clockwise from north."},
    [OPTION_ALTITUDE] = {"altitude", PARAM_NUMBER, USE_TILE_PNG | STYLE_USES_LIGHT, 0, 90,
                         .fallback = STYLE_DEFAULT_ALTITUDE,
                         .help = "The height of the light, in degrees above the horizon."},
    [OPTION_COMPRESSION] = {"compression", PARAM_KEYWORD, USE_TILE_PNG | USE_PARTICLES_PNG,
                            .keywords = PARAM_KEYWORDS("fast", "small"),
                            .help = "Whether a PNG saves time or bytes. The pixels are the same."},
    [OPTION_PRECISION] = {"precision", PARAM_INTEGER,
                          USE_TILE_JSON | USE_SAMPLE | USE_LINE_DATA | USE_WALK_DATA |
                              USE_PARTICLES_JSON,
                          0, NUMBERS_MAX_PRECISION, PARAM_KEYWORDS("exact"),
                          .help = "Decimals to print. Exact numbers read back as the same bits."},
    [OPTION_FLIP] = {"flip", PARAM_KEYWORD, USE_TILE_R16, .keywords = PARAM_KEYWORDS("none", "y"),
                     .help = "y puts the southern row first, as Unity wants."},
    [OPTION_MAXZOOM] = {"maxzoom", PARAM_INTEGER, USE_MAP, 0, FIELD_MAX_ZOOM,
                        .fallback_note = "22; 16 for terrain-rgb and terrarium",
                        .help = "The deepest zoom to advertise."},
    [OPTION_X] = {"x", PARAM_POINT, USE_SAMPLE_GET, 1, 1, .fallback_note = "required",
                  .help = "World units east."},
    [OPTION_Y] = {"y", PARAM_POINT, USE_SAMPLE_GET, 1, 1, .fallback_note = "0",
                  .help = "World units south."},
    [OPTION_FROM] = {"from", PARAM_POINT, USE_LINE, 1, 4, .fallback_note = "0,0",
                     .help = "The first point, as x or x,y or x,y,t or x,y,t,w."},
    [OPTION_TO] = {"to", PARAM_POINT, USE_LINE, 1, 4, .fallback_note = "one unit east of from",
                   .help = "The last point."},
    [OPTION_LINE_COUNT] = {"count", PARAM_INTEGER, USE_LINE, 1, RENDER_MAX_POINTS, .fallback = 256,
                           .help = "Evenly spaced samples, both ends included."},
    [OPTION_AMPLITUDE] = {"amplitude", PARAM_NUMBER, USE_LINE, -1e9, 1e9, .fallback = 1,
                          .help = "Multiplies every value; a world's height_scale gives metres."},
    [OPTION_MODE] = {"mode", PARAM_KEYWORD, USE_WALK,
                     .keywords = PARAM_KEYWORDS("location", "direction", "step"),
                     .help = "What the noise sets: the position in the area, the velocity, or "
                             "the heading and the length of the stride."},
    [OPTION_WALK_STEPS] = {"steps", PARAM_INTEGER, USE_WALK, 1, RENDER_MAX_POINTS, .fallback = 1000,
                           .help = "Steps to take. The path has one point more."},
    [OPTION_RATE] = {"rate", PARAM_NUMBER, USE_WALK, 1e-6, 100, .fallback = 0.01,
                     .help = "Cells of noise read in one step."},
    [OPTION_WALK_SPEED] = {"speed", PARAM_NUMBER, USE_WALK, 0, 1e6, .fallback = 2,
                           .help = "The most that one step moves: along each axis for "
                                   "mode=direction, and in all for mode=step."},
    [OPTION_AREA] = {"area", PARAM_POINT, USE_WALK, 2, 2, .fallback_note = "640,360",
                     .help = "The width and height that mode=location fills. The other walkers "
                             "start at its centre and may leave it."},
    [OPTION_PARTICLE_COUNT] = {"count", PARAM_INTEGER, USE_PARTICLES, 1, RENDER_MAX_POINTS,
                               .fallback = 1000,
                               .help = "Particles, which start at random in the unit square."},
    [OPTION_PARTICLE_STEPS] = {"steps", PARAM_INTEGER, USE_PARTICLES, 1, 10000, .fallback = 100,
                               .help = "Steps to take. A path has one point more."},
    [OPTION_PARTICLE_SPEED] = {"speed", PARAM_NUMBER, USE_PARTICLES, 1e-6, 1, .fallback = 0.02,
                               .help = "Cells moved in one step where the flow has strength 1."},
    [OPTION_PARTICLE_STYLE] = {"style", PARAM_KEYWORD, USE_PARTICLES_PNG,
                               .keywords = PARAM_KEYWORDS("density", "trails"),
                               .help = "How much path crosses each pixel, or trails coloured by "
                                       "heading."},
    [OPTION_PARTICLE_SIZE] = {"size", PARAM_INTEGER, USE_PARTICLES_PNG, 1, RENDER_MAX_SIZE,
                              .fallback = 512, .help = "Pixels a side."},
    [OPTION_GRAPH] = {"graph", PARAM_TEXT,
                      USE_TILE | USE_SAMPLE | USE_LINE | USE_WALK | USE_PARTICLES, 1,
                      RENDER_MAX_TARGET_BYTES, .fallback_note = "required by custom",
                      .help = "A world file in base64url, for the noise named custom."},
};

const param tile_params[3] = {
    {"z", PARAM_INTEGER, 0, 0, FIELD_MAX_ZOOM, .fallback_note = "required",
     .help = "The zoom: a tile is 2^-z world units wide."},
    {"x", PARAM_INTEGER, 0, -TILE_INDEX_LIMIT, TILE_INDEX_LIMIT, .fallback_note = "required",
     .help = "Tiles east of the origin."},
    {"y", PARAM_INTEGER, 0, -TILE_INDEX_LIMIT, TILE_INDEX_LIMIT, .fallback_note = "required",
     .help = "Tiles south of the origin."},
};

const char *const option_ignored_names[] = {"_",       "v",       "key",     "access_token",
                                            "service", "request", "version", NULL};

static const unsigned uses[ROUTE_COUNT][FORMAT_COUNT] = {
    [ROUTE_TILE] = {[FORMAT_PNG] = USE_TILE_PNG,
                    [FORMAT_JSON] = USE_TILE_JSON,
                    [FORMAT_F32] = USE_TILE_FLOATS,
                    [FORMAT_NPY] = USE_TILE_FLOATS,
                    [FORMAT_R16] = USE_TILE_R16,
                    [FORMAT_GLB] = USE_TILE_GLB},
    [ROUTE_TILEJSON] = {[FORMAT_JSON] = USE_TILE_PNG | USE_MAP},
    [ROUTE_WMTS] = {[FORMAT_XML] = USE_TILE_PNG | USE_MAP},
    [ROUTE_SAMPLE] = {[FORMAT_JSON] = USE_SAMPLE_GET},
    [ROUTE_LINE] =
        {[FORMAT_JSON] = USE_LINE_DATA, [FORMAT_CSV] = USE_LINE_DATA, [FORMAT_SVG] = USE_LINE_SVG},
    [ROUTE_WALK] =
        {[FORMAT_JSON] = USE_WALK_DATA, [FORMAT_CSV] = USE_WALK_DATA, [FORMAT_SVG] = USE_WALK_SVG},
    [ROUTE_PARTICLES] = {[FORMAT_JSON] = USE_PARTICLES_JSON, [FORMAT_PNG] = USE_PARTICLES_PNG},
    [ROUTE_LATTICE] = {[FORMAT_JSON] = USE_LATTICE},
};

unsigned option_use(render_route route, render_format format, bool post) {
    return post && route == ROUTE_SAMPLE ? USE_SAMPLE_POST : uses[route][format];
}

unsigned option_route_use(render_route route) {
    unsigned use = option_use(route, FORMAT_JSON, true);
    for (int format = 0; format < FORMAT_COUNT; format++)
        use |= uses[route][format];
    return use;
}

unsigned option_field_use(render_route route) {
    const bool tiles = route == ROUTE_TILE || route == ROUTE_LATTICE || route_is_map(route);
    return tiles ? FIELD_SCOPE_TILES : FIELD_SCOPE_POINTS;
}

unsigned option_field_param_use(field_param id) {
    unsigned use = 0;
    for (int route = 0; route_has_field(route); route++)
        if (field_params[id].scope & option_field_use(route))
            use |= option_route_use(route);
    const unsigned one_slice = USE_TILE_PNG | USE_TILE_GLB | USE_MAP | USE_LATTICE;
    const unsigned one_channel = USE_TILE_R16 | USE_TILE_GLB | USE_WALK;
    return use & ~(id == FIELD_DEPTH ? one_slice : id == FIELD_FIELD ? one_channel : 0);
}

bool option_fits_style(const param *row, style_id style) {
    return (row->scope & USE_STYLE_BITS & ~style_table[style].uses) == 0;
}

int option_find(const char *name, render_route route, unsigned use) {
    int best = -1;
    for (int i = 0; i < OPTION_COUNT; i++) {
        if (!text_same(render_options[i].name, name))
            continue;
        if (render_options[i].scope & use)
            return i;
        if (best < 0 || render_options[i].scope & option_route_use(route))
            best = i;
    }
    return best;
}

bool option_applies_to_route(const param *row, unsigned use, render_route route) {
    const bool refused = route_is_map(route) && row == &field_params[FIELD_BORDER];
    return use & option_route_use(route) && !refused;
}

bool option_is_ignored(const char *name) {
    for (int i = 0; option_ignored_names[i]; i++)
        if (text_same(option_ignored_names[i], name))
            return true;
    return false;
}
