/* The table of the parameters that say how a field is read and presented. */
#include "request/options.h"

#include "base/number_print.h"
#include "encode/format.h"
#include "field/field.h"
#include "field/globe.h"
#include "field/scatter.h"
#include "field/voxels.h"
#include "style/trails.h"

const option_info option_table[OPTION_COUNT] = {
    [OPTION_SIZE] = {.row = {"size", PARAM_INTEGER, .min = 1, RENDER_MAX_SIZE, .fallback = 256,
                             .help = "Samples a side, not counting the border."},
                     .format_lacks = FORMAT_SHAPES},
    [OPTION_STYLE] = {.row = {"style", PARAM_KEYWORD, .keywords = style_names,
                              .fallback_note =
                                  "gray, or the world's own; color with a ramp or steps; "
                                  "flow with field=",
                              .help = "How values become pixels."},
                      .format_traits = FORMAT_STYLED},
    [OPTION_RANGE] =
        {.row = {"range", PARAM_POINT, .min = 2, 2,
                 .fallback_note = "-1,1; for flow, from 0 to a strong flow",
                 .help = "The values that map to the two ends of the scale; the rest clamp. "
                         "They may be in metres, as in 0m,6000m."},
         .format_traits = FORMAT_RANGED,
         .style_uses = STYLE_USES_RANGE,
         .pair = {-1, 1}},
    [OPTION_RAMP] =
        {.row = {"ramp", PARAM_TEXT, .min = 1, RAMP_MAX_TEXT_BYTES,
                 .fallback_note = "the world's or the style's own",
                 .help = "The name of a ramp, or stops as pos:rrggbb,pos:rrggbbaa,.. with each pos "
                         "from 0 to 1, or in metres as in 500m."},
         .format_traits = FORMAT_STYLED,
         .style_uses = STYLE_USES_RAMP},
    [OPTION_COLOR_STEPS] = {.row = {"steps", PARAM_INTEGER, .min = 0, RAMP_MAX_STEPS,
                                    .help =
                                        "Cuts the ramp into this many flat colours; 0 is smooth."},
                            .format_traits = FORMAT_STYLED,
                            .style_uses = STYLE_USES_RAMP},
    [OPTION_HEIGHT_SCALE] = {.row = {"height_scale", PARAM_NUMBER, .min = 1e-6, 1e9,
                                     .fallback_note = "4000, or the world's own",
                                     .help = "The metres that a value of 1 stands for."},
                             .format_traits = FORMAT_HEIGHTS,
                             .style_uses = STYLE_USES_HEIGHT_SCALE,
                             .with_metres = true},
    [OPTION_EXAGGERATION] =
        {.row = {"exaggeration", PARAM_NUMBER, .min = 0,
                 1e9, .fallback_note = "what reads well at the zoom",
                 .help = "Multiplies slopes. At 1 they are true, with a world unit as "
                         "long as the world's unit, or else the equator."},
         .format_traits = FORMAT_HEIGHTS,
         .format_lacks = FORMAT_SHAPES,
         .style_uses = STYLE_USES_EXAGGERATION},
    [OPTION_AZIMUTH] = {.row = {"azimuth", PARAM_NUMBER, .min = -360, 360,
                                .fallback = STYLE_DEFAULT_AZIMUTH,
                                .help =
                                    "Where the light comes from, in degrees clockwise from north."},
                        .format_traits = FORMAT_STYLED,
                        .style_uses = STYLE_USES_LIGHT},
    [OPTION_ALTITUDE] = {.row = {"altitude", PARAM_NUMBER, .min = 0, 90,
                                 .fallback = STYLE_DEFAULT_ALTITUDE,
                                 .help = "The height of the light, in degrees above the horizon."},
                         .format_traits = FORMAT_STYLED,
                         .style_uses = STYLE_USES_LIGHT},
    [OPTION_COMPRESSION] =
        {.row = {"compression", PARAM_KEYWORD,
                 .keywords =
                     PARAM_KEYWORDS([COMPRESSION_FAST] = "fast", [COMPRESSION_SMALL] = "small"),
                 .help = "Whether a PNG saves time or bytes. The pixels are the same."},
         .format_traits = FORMAT_COMPRESSED},
    [OPTION_QUALITY] =
        {.row = {"quality", PARAM_INTEGER, .min = 1, ENCODER_BEST_QUALITY, .fallback = 80,
                 .help = "More keeps more detail, in more bytes. 100 makes a WebP lossless."},
         .format_traits = FORMAT_LOSSY},
    [OPTION_PRECISION] =
        {.row = {"precision", PARAM_INTEGER, .min = 0, NUMBERS_MAX_PRECISION,
                 PARAM_KEYWORDS("exact"),
                 .help = "Decimals to print. Exact numbers read back as the same bits."},
         .format_traits = FORMAT_DECIMAL},
    [OPTION_FLIP] =
        {.row = {"flip", PARAM_KEYWORD,
                 .keywords =
                     PARAM_KEYWORDS([FLIP_NONE] = "none", [FLIP_Y] = "y", [FLIP_GREEN] = "green"),
                 .help = "y puts the southern row of .r16 first, as Unity wants. green "
                         "inverts that channel of a normal map, as DirectX and Unreal want."},
         .format_traits = FORMAT_RANGED,
         .style_uses = STYLE_USES_GREEN},
    [OPTION_UNITS] = {.row = {"units", PARAM_KEYWORD,
                              .keywords =
                                  PARAM_KEYWORDS([UNITS_VALUE] = "value", [UNITS_METRES] = "m"),
                              .help = "m gives metres: each value times height_scale."},
                      .format_lacks = FORMAT_RANGED | FORMAT_HEIGHTS},
    [OPTION_SCHEME] = {.row = {"scheme", PARAM_KEYWORD,
                               .keywords =
                                   PARAM_KEYWORDS([SCHEME_XYZ] = "xyz", [SCHEME_TMS] = "tms"),
                               .help = "tms counts the rows of tiles from the south."}},
    [OPTION_MAXZOOM] = {.row = {"maxzoom", PARAM_INTEGER, .min = 0, FIELD_MAX_ZOOM,
                                .fallback_note = "22; 16 for heights and vector tiles",
                                .help = "The deepest zoom to advertise."}},
    [OPTION_FORMAT] = {.row = {"format", PARAM_KEYWORD,
                               .keywords =
                                   PARAM_KEYWORDS("png", "jpg", "jpeg", "webp", "mvt", "pbf"),
                               .fallback_note = "png; jpg in a style",
                               .help = "The format of the tiles to advertise."}},
    [OPTION_IMAGE_SIZE] =
        {.row =
             {"size", PARAM_TEXT, .min = 1, 40, .fallback_note = "1024",
              .help =
                  "The width and height, as in 2048x1024; or the longer side, for square pixels."}},
    [OPTION_BBOX] = {.row = {"bbox", PARAM_POINT, .min = 4, 4, .fallback_note = "the world",
                             .help = "The image's west, south, east and north, in degrees."}},
    [OPTION_PROJECTION] =
        {.row =
             {"projection", PARAM_KEYWORD,
              .keywords =
                  PARAM_KEYWORDS([PROJECTION_MERCATOR] = "mercator", [PROJECTION_EQUIRECTANGULAR] =
                                                                         "equirectangular"),
              .help =
                  "equirectangular has rows at even latitudes, as the texture of a ball does."}},
    [OPTION_X] = {.row = {"x", PARAM_POINT, .min = 1, 1, .fallback_note = "none; give x or lon",
                          .help = "World units east."}},
    [OPTION_Y] = {.row = {"y", PARAM_POINT, .min = 1, 1, .fallback_note = "0",
                          .help = "World units south."}},
    [OPTION_LON] = {.row = {"lon", PARAM_NUMBER, .min = -GLOBE_MAX_LON, GLOBE_MAX_LON,
                            .fallback_note = "none",
                            .help = "Degrees east, with lat, in place of x and y."}},
    [OPTION_LAT] = {.row = {"lat", PARAM_NUMBER, .min = -GLOBE_MAX_LAT, GLOBE_MAX_LAT,
                            .fallback_note = "none",
                            .help = "Degrees north. Tile 0/0/0 is the Web Mercator square."}},
    [OPTION_COORDINATES] =
        {.row =
             {"coordinates", PARAM_KEYWORD,
              .keywords = PARAM_KEYWORDS([COORDINATES_XY] = "xy", [COORDINATES_LONLAT] = "lonlat"),
              .help = "lonlat reads the x and y of each point as degrees, as GeoJSON has them."}},
    [OPTION_FROM] = {.row = {"from", PARAM_POINT, .min = 1, 4, .fallback_note = "0,0",
                             .help = "The first point, as x or x,y or x,y,t or x,y,t,w."}},
    [OPTION_TO] = {.row = {"to", PARAM_POINT, .min = 1, 4, .fallback_note = "one unit east of from",
                           .help = "The last point."}},
    [OPTION_LINE_COUNT] = {.row = {"count", PARAM_INTEGER, .min = 1, RENDER_MAX_POINTS,
                                   .fallback = 256,
                                   .help = "Evenly spaced samples, both ends included."}},
    [OPTION_AMPLITUDE] =
        {.row = {"amplitude", PARAM_NUMBER, .min = -1e9, 1e9, .fallback = 1,
                 .help = "Multiplies every value; a world's height_scale gives metres."}},
    [OPTION_MODE] =
        {.row = {"mode", PARAM_KEYWORD,
                 .keywords =
                     PARAM_KEYWORDS([WALK_LOCATION] = "location", [WALK_DIRECTION] = "direction",
                                    [WALK_STEP] = "step"),
                 .help = "What the noise sets: the position in the area, the velocity, or "
                         "the heading and the length of the stride."}},
    [OPTION_WALK_STEPS] = {.row = {"steps", PARAM_INTEGER, .min = 1, RENDER_MAX_POINTS,
                                   .fallback = 1000,
                                   .help = "Steps to take. The path has one point more."}},
    [OPTION_RATE] = {.row = {"rate", PARAM_NUMBER, .min = 1e-6, 100, .fallback = 0.01,
                             .help = "Cells of noise read in one step."}},
    [OPTION_WALK_SPEED] = {.row = {"speed", PARAM_NUMBER, .min = 0, 1e6, .fallback = 2,
                                   .help = "The most that one step moves: along each axis for "
                                           "mode=direction, and in all for mode=step."}},
    [OPTION_AREA] = {.row = {"area", PARAM_POINT, .min = 2, 2, .fallback_note = "640,360",
                             .help =
                                 "The width and height that mode=location fills. The other walkers "
                                 "start at its centre and may leave it."},
                     .pair = {640, 360}},
    [OPTION_PARTICLE_COUNT] = {.row = {"count", PARAM_INTEGER, .min = 1, RENDER_MAX_POINTS,
                                       .fallback = 1000,
                                       .help =
                                           "Particles, which start at random in the unit square."}},
    [OPTION_PARTICLE_STEPS] = {.row = {"steps", PARAM_INTEGER, .min = 1, 10000, .fallback = 100,
                                       .help = "Steps to take. A path has one point more."}},
    [OPTION_PARTICLE_SPEED] =
        {.row = {"speed", PARAM_NUMBER, .min = 1e-6, 1, .fallback = 0.02,
                 .help = "Cells moved in one step where the flow has strength 1."}},
    [OPTION_PARTICLE_STYLE] =
        {.row = {"style", PARAM_KEYWORD,
                 .keywords =
                     PARAM_KEYWORDS([TRAILS_DENSITY] = "density", [TRAILS_HEADING] = "trails"),
                 .help = "How much path crosses each pixel, or trails coloured by "
                         "heading."},
         .format_traits = FORMAT_STYLED},
    [OPTION_PARTICLE_SIZE] = {.row = {"size", PARAM_INTEGER, .min = 1, RENDER_MAX_SIZE,
                                      .fallback = 512, .help = "Pixels a side."},
                              .format_traits = FORMAT_STYLED},
    [OPTION_LAYERS] = {.row = {FIELD_LAYERS_ROW},
                       .format_traits = FORMAT_CHANNELS,
                       .format_lacks = FORMAT_STYLED},
    [OPTION_SPAN] = {.row = {CHUNK_SPAN_ROW}},
    [OPTION_CHUNK_SIZE] = {.row = {CHUNK_SIZE_ROW}},
    [OPTION_LOD] = {.row = {CHUNK_LOD_ROW}},
    [OPTION_ORIGIN] = {.row = {CHUNK_ORIGIN_ROW}},
    [OPTION_ORIGIN_LON] = {.row = {"lon", PARAM_NUMBER, .min = -GLOBE_MAX_LON, GLOBE_MAX_LON,
                                   .fallback_note = "none",
                                   .help = "The origin of chunks in degrees east, with lat."}},
    [OPTION_ORIGIN_LAT] = {.row = {"lat", PARAM_NUMBER, .min = -85, 85, .fallback_note = "none",
                                   .help = "The origin of chunks in degrees north."}},
    [OPTION_CHUNK_UNITS] = {.row = {"units", PARAM_KEYWORD,
                                    .keywords = PARAM_KEYWORDS("m", "value"),
                                    .help = "Chunks give the layers height and water in metres; "
                                            "value leaves them from -1 to 1."},
                            .format_lacks = FORMAT_RANGED | FORMAT_HEIGHTS},
    [OPTION_EAST] = {.row = {"x", PARAM_POINT, .min = 1, 1, .fallback_note = "none; it is required",
                             .help = "Metres east of the origin."}},
    [OPTION_SOUTH] = {.row = {"y", PARAM_POINT, .min = 1, 1, .fallback_note = "0",
                              .help = "Metres south of the origin."}},
    [OPTION_SOLID] = {.row = {VOXELS_SOLID_ROW}},
    [OPTION_CAVES] = {.row = {VOXELS_CAVES_ROW}},
    [OPTION_GAP] = {.row = {SCATTER_GAP_ROW}},
    [OPTION_THINNING] = {.row = {SCATTER_RANGE_ROW}},
    [OPTION_GRAPH] = {.row = {"graph", PARAM_TEXT, .min = 1, RENDER_MAX_TARGET_BYTES,
                              .fallback_note = "required by custom",
                              .help = "A world file in base64url, for the noise named custom."}},
};

const param tile_params[TILE_PARAM_COUNT] = {
    [TILE_Z] = {"z", PARAM_INTEGER, 0, 0, FIELD_MAX_ZOOM, .fallback_note = "required",
                .help = "The zoom: a tile is 2^-z world units wide."},
    [TILE_X] = {"x", PARAM_INTEGER, 0, -TILE_INDEX_LIMIT, TILE_INDEX_LIMIT,
                .fallback_note = "required", .help = "Tiles east of the origin."},
    [TILE_Y] = {"y", PARAM_INTEGER, 0, -TILE_INDEX_LIMIT, TILE_INDEX_LIMIT,
                .fallback_note = "required", .help = "Tiles south of the origin."},
};

bool option_is_name(const char *name) {
    for (int id = 0; id < OPTION_COUNT; id++)
        if (text_same(option_table[id].row.name, name))
            return true;
    return false;
}
