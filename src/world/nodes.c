/* The table of the kinds of node. The noise types come first, with their usual parameters. */
#include "world/nodes.h"

#include "base/assert.h"
#include "base/text.h"
#include "world/node_kinds.h"
#include "world/world_file.h"

#define ANY(name, fallback_value, help_text)                                                       \
    {                                                                                              \
        name, PARAM_NUMBER, 0, -WORLD_MAX_NUMBER, WORLD_MAX_NUMBER, .fallback = (fallback_value),  \
                                                                    .help = (help_text)            \
    }
#define NEEDED(name, help_text)                                                                    \
    {                                                                                              \
        name, PARAM_NUMBER, NODE_INPUT_REQUIRED, -WORLD_MAX_NUMBER, WORLD_MAX_NUMBER,              \
            .help = (help_text)                                                                    \
    }
#define RANGED(name, low, high, fallback_value, help_text)                                         \
    { name, PARAM_NUMBER, 0, low, high, .fallback = (fallback_value), .help = (help_text) }
#define UNIFORM(name, low, high, fallback_value, help_text)                                        \
    {                                                                                              \
        name, PARAM_NUMBER, NODE_INPUT_UNIFORM, low, high, .fallback = (fallback_value),           \
                                                           .help = (help_text)                     \
    }
#define CHOICE(name, choices, help_text)                                                           \
    { name, PARAM_KEYWORD, .keywords = (choices), .help = (help_text) }
#define INPUTS(...) ((const param[]){__VA_ARGS__, {0}})

#define SOURCE NEEDED("source", "The node to read.")
#define A_AND_B NEEDED("a", "The first operand."), NEEDED("b", "The second operand.")
#define SMOOTHNESS(fallback_value)                                                                 \
    RANGED("smoothness", 0, WORLD_MAX_NUMBER, fallback_value,                                      \
           "How far from the corner the rounding reaches.")
#define SEED                                                                                       \
    {                                                                                              \
        "seed", PARAM_INTEGER, NODE_INPUT_UNIFORM, -WORLD_MAX_NUMBER, WORLD_MAX_NUMBER,            \
            .help = "Each number gives an unrelated pattern; 0 is the seed of the URL."            \
    }
#define MAX_OCTAVES                                                                                \
    {                                                                                              \
        "max_octaves", PARAM_INTEGER, NODE_INPUT_UNIFORM, 1, FIELD_MAX_OCTAVES,                    \
            .fallback = FIELD_MAX_OCTAVES, .help = "The most octaves that auto takes."             \
    }
#define PLACE(name) UNIFORM(name, -0x1p48, 0x1p48, 0, "The point's coordinate.")
#define FACTOR(name, help_text) UNIFORM(name, 0x1p-40, 0x1p40, 1, help_text)

/* Bits of the parameters of noise that a kind also takes. */
_Static_assert(FIELD_PARAM_COUNT <= 64, "a kind has a bit for each parameter");
#define BIT(parameter) (1ULL << FIELD_##parameter)
#define OCTAVE_BITS (BIT(FREQUENCY) | BIT(OCTAVES) | BIT(LACUNARITY) | BIT(GAIN))
#define VARYING_BITS (BIT(GAIN) | BIT(WEIGHTED) | BIT(JITTER) | BIT(WARP))

typedef struct {
    const char *name;
    node_builder *build;
    const char *help;
    const param *inputs; /* ends with an empty row */
    uint64_t parameters;
} node_kind;

static const node_kind noise_kind = {
    .build = build_noise,
    .inputs = INPUTS(ANY("amplitude", 1, "What the noise is multiplied by."), SEED, MAX_OCTAVES),
};

static const node_kind kinds[] = {
    {"constant", build_constant, "The same number everywhere.",
     INPUTS(NEEDED("value", "The number.")), 0},
    {"checkerboard", build_checkerboard, "1 and -1 in alternate cells.", NULL, BIT(FREQUENCY)},
    {"gradient", build_gradient,
     "A plane: the sum of each coordinate times its factor. It cannot follow an axis that wraps or "
     "loops.",
     INPUTS(ANY("x", 0, "The factor of x."), ANY("y", 0, "The factor of y."),
            ANY("t", 0, "The factor of t."), ANY("w", 0, "The factor of w.")),
     0},
    {"distance", build_distance,
     "The distance to a point. Along an axis that wraps it is to the nearest copy; on a sphere, "
     "the chord to that place on the map.",
     INPUTS(PLACE("x"), PLACE("y"), PLACE("t"), PLACE("w")), BIT(METRIC)},
    {"latitude", build_latitude,
     "0 at the equator and 1 at the poles: the size of the sine of the latitude. On a plane the "
     "poles are at whole values of y.",
     NULL, 0},
    {"fractal", build_fractal, "Octaves of any node, each at a finer scale and with another seed.",
     INPUTS(SOURCE, UNIFORM("frequency", 0x1p-20, 0x1p40, 1, "The scale of the first octave."),
            MAX_OCTAVES),
     (OCTAVE_BITS & ~BIT(FREQUENCY)) | BIT(WEIGHTED) | BIT(FRACTAL)},
    {"erosion", build_erosion,
     "Cuts branching gullies down the slopes of a source. Each point is worked out on its own, so "
     "tiles stay seamless.",
     INPUTS(
         SOURCE, ANY("depth", 0.05, "Half the height from gully to ridge, in the first octave."),
         ANY("crest", 0,
             "What level ground becomes: -1 a valley floor, 1 a ridge. Give it the source's "
             "height, from -1 to 1, for sharp peaks."),
         RANGED("onset", 0, WORLD_MAX_NUMBER, 2,
                "The slope at which gullies are fully cut, as a share of depth times frequency."),
         RANGED("rounding", 0.01, 4, 0.05, "How blunt ridges and valley floors are."),
         RANGED("branching", 0, 8, 1,
                "How strongly each gully turns the finer ones toward itself."),

         SEED, MAX_OCTAVES),
     OCTAVE_BITS},
    {"drainage", build_drainage,
     "Land that drains: it grows valleys, ridges, rivers and lakes from a smooth source, down to "
     "the sea at 0. Its inputs are read at t = 0, and no finer than 4 times its frequency.",
     INPUTS(
         NEEDED("source", "The height of the land at large, and of the sea floor."),
         RANGED("relief", 0, 5000, 150,
                "Metres by which ridges outgrow their valleys each time that the scale is halved: "
                "10 for plains, 800 for the Alps."),
         RANGED("rounding", 0.1, 1e5, 100, "The width in metres of the smallest valleys."),
         RANGED("basin", -100, 100, -100,
                "Where it is above 0, sediment buries the relief, with a sharp front."),
         RANGED("plateau", 0, 1, 0,
                "At 1, ridges end flat at the source's height, and rivers cut canyons."),
         RANGED("folds", -1e4, 1e4, 0,
                "Bands of hard rock follow its contours, one for each whole number."),
         RANGED("grain", 0, 1, 0, "How strongly ridges keep to those bands."),
         RANGED("ice", 0, 1, 0,
                "How broad and deep glaciers have left the valleys; at the coast they are fjords."),
         RANGED("lakes", 0, 1, 0.05, "How many lakes there are."),
         RANGED("rain", 0, 4, 1,
                "Rain where the wind comes off the sea: 1 suits a temperate forest."),
         RANGED("warmth", -1000, 1000, 0,
                "Any smooth value, such as a temperature at sea level. It shapes nothing, and is "
                "given back as an output for much less than noise costs at each sample."),
         RANGED("wind", -1, 1, 0.5,
                "1 blows from the west and -1 from the east. Land in the lee is drier."),
         UNIFORM("frequency", 16, 65536, 256,
                 "Cells to the world unit of the coarsest grid, rounded to a power of two. Land "
                 "drains to a sea that is within about 20 of them."),
         UNIFORM("finest", 0.1, 1e5, 10,
                 "The width in metres of the finest cells. Below it, the ground is smooth."),
         UNIFORM("shelf", 0.1, 1000, 120,
                 "The depth in metres to which valleys run on under the sea."),
         UNIFORM("river_width", 0.01, 100, 1.4,
                 "The width in metres of a river that drains a square kilometre, at a rain of 1."),
         SEED),
     0},
    {"drainage-output", build_drainage_output,
     "Something other than the height of a drainage node.",
     INPUTS(NEEDED("source", "The drainage node."),
            CHOICE("output", ground_output_names,
                   "water is its depth, on the scale of heights; flow is log10 of the catchment in "
                   "square metres; rain is what falls; slope is rise over run, and 0 by water; "
                   "plain is 1 on flood plains; shore is metres in from the edge of a river or "
                   "lake; warmth is that input, interpolated.")),
     0},
    {"slope", build_slope, "The steepness of a source: the size of its gradient, per world unit.",
     INPUTS(SOURCE), 0},
    {"quantile", build_quantile,
     "One number for the whole world: the value of a source below which a share of tile 0/0/0 "
     "lies, at t = 0. It sets a sea level that suits every seed.",
     INPUTS(SOURCE, UNIFORM("share", 0, 1, 0.5, "0 gives the least value, 1 the greatest."),
            {"size", PARAM_INTEGER, NODE_INPUT_UNIFORM, 4, 128, .fallback = 32,
             .help = "Samples along a side of the tile."}),
     0},

    {"add", build_add, "a + b.", INPUTS(A_AND_B), 0},
    {"subtract", build_subtract, "a - b.", INPUTS(A_AND_B), 0},
    {"multiply", build_multiply, "a * b.", INPUTS(A_AND_B), 0},
    {"multiply-add", build_multiply_add, "a * b + c.",
     INPUTS(A_AND_B, NEEDED("c", "What is added.")), 0},
    {"divide", build_divide, "a / b, or 0 where b is 0.", INPUTS(A_AND_B), 0},
    {"modulus", build_modulus, "a - b * floor(a / b), or a where b is 0.", INPUTS(A_AND_B), 0},
    {"min", build_min, "The smaller of a and b.", INPUTS(A_AND_B), 0},
    {"max", build_max, "The larger of a and b.", INPUTS(A_AND_B), 0},
    {"smooth-min", build_smooth_min, "The smaller of a and b, with the crease rounded.",
     INPUTS(A_AND_B, SMOOTHNESS(0.1)), 0},
    {"smooth-max", build_smooth_max, "The larger of a and b, with the crease rounded.",
     INPUTS(A_AND_B, SMOOTHNESS(0.1)), 0},
    {"power", build_power,
     "The size of a source to a power, with the source's sign, unless the exponent is an even "
     "whole number.",
     INPUTS(SOURCE, ANY("exponent", 2, "The power.")), 0},
    {"fade", build_fade, "Blends from a to b as a control goes from low to high.",
     INPUTS(A_AND_B, NEEDED("control", "Which to take."), ANY("low", -1, "Where it is all a."),
            ANY("high", 1, "Where it is all b."),
            CHOICE("ease", PARAM_KEYWORDS([FADING_LINEAR] = "linear", [FADING_SMOOTH] = "smooth"),
                   "smooth has no crease at either end.")),
     0},
    {"select", build_select, "a where a control is below a threshold, and b elsewhere.",
     INPUTS(A_AND_B, NEEDED("control", "Which to take."),
            ANY("threshold", 0, "Where a gives way to b."),
            RANGED("falloff", 0, WORLD_MAX_NUMBER, 0,
                   "How far to each side of the threshold they blend.")),
     0},

    {"abs", build_abs, "The size of a source.", INPUTS(SOURCE, SMOOTHNESS(0)), 0},
    {"sqrt", build_sqrt, "The square root of the size of a source, with the source's sign.",
     INPUTS(SOURCE), 0},
    {"clamp", build_clamp, "A source held to a range.",
     INPUTS(SOURCE, ANY("min", -1, "The least value."), ANY("max", 1, "The greatest value.")), 0},
    {"remap", build_remap, "Maps one range of a source to another.",
     INPUTS(
         SOURCE, ANY("from_min", -1, "What maps to to_min."),
         ANY("from_max", 1, "What maps to to_max."), ANY("to_min", 0, "What from_min maps to."),
         ANY("to_max", 1, "What from_max maps to."),
         CHOICE(
             "ease",
             PARAM_KEYWORDS([EASE_NONE] = "none", [EASE_CLAMP] = "clamp", [EASE_SMOOTH] = "smooth"),
             "Beyond the ends it goes on, stops, or stops with no crease.")),
     0},
    {"curve", build_curve,
     "Maps a source through a smooth spline that never overshoots its points, and is level beyond "
     "them.",
     INPUTS(SOURCE, {"points", PARAM_TEXT, NODE_INPUT_REQUIRED | NODE_INPUT_CURVE,
                     .help = "[x, y] pairs, in order of x."}),
     0},
    {"terrace", build_terrace, "Cuts a source into steps.",
     INPUTS(SOURCE, RANGED("steps", 1e-6, 1e9, 4, "Steps in one unit of value."),
            RANGED("smoothness", 0, 1, 0, "The share of each step that slopes.")),
     0},
    {"pingpong", build_pingpong,
     "Multiplies a source and folds it back and forth between -1 and 1.",
     INPUTS(SOURCE, ANY("strength", 2, "What the source is multiplied by.")), 0},

    {"scale", build_scale,
     "Reads a source at multiplied coordinates: larger factors make smaller features.",
     INPUTS(SOURCE, FACTOR("factor", "For every axis."),
            FACTOR("x", "For x; on a sphere, across the equator's plane."),
            FACTOR("y", "For y; on a sphere, from pole to pole."), FACTOR("t", "For t."),
            FACTOR("w", "For w.")),
     0},
    {"offset", build_offset, "Reads a source at moved coordinates.",
     INPUTS(SOURCE, ANY("x", 0, "Added to x."), ANY("y", 0, "Added to y."),
            ANY("t", 0, "Added to t."), ANY("w", 0, "Added to w.")),
     0},
    {"rotate", build_rotate,
     "Reads a source at coordinates turned about the origin. It cannot turn an axis that wraps or "
     "loops.",
     INPUTS(SOURCE, UNIFORM("angle", -1e9, 1e9, 0, "Degrees from x toward y."),
            UNIFORM("pitch", -1e9, 1e9, 0, "Then degrees from y toward a third axis."),
            UNIFORM("yaw", -1e9, 1e9, 0, "Then degrees from x toward a third axis.")),
     0},
    {"warp", build_warp, "Reads a source at coordinates moved by noise.",
     INPUTS(SOURCE, ANY("amount", 0.1, "The most that a coordinate moves, in world units."),
            CHOICE("noise",
                   PARAM_KEYWORDS("perlin", "simplex", "supersimplex", "value", "value-cubic"),
                   "The noise that warps."),
            CHOICE("mode",
                   PARAM_KEYWORDS([WARP_INDEPENDENT] = "independent", [WARP_PROGRESSIVE] =
                                                                          "progressive"),
                   "Every octave is read at the same place, or where the one before moved it."),
            SEED, MAX_OCTAVES),
     OCTAVE_BITS | BIT(WEIGHTED)},
    {"scroll", build_scroll,
     "Makes a source drift as t grows. In a loop, the source repeats along the drift so that the "
     "ends meet.",
     INPUTS(SOURCE, UNIFORM("x", -1e6, 1e6, 0, "World units east for each unit of t."),
            UNIFORM("y", -1e6, 1e6, 0, "World units south for each unit of t.")),
     0},
    {"cellular-lookup", build_cellular_lookup,
     "Reads a source at the nearest point of cellular noise, so that each cell is flat.",
     INPUTS(SOURCE, SEED), BIT(FREQUENCY) | BIT(METRIC) | BIT(JITTER)},
    {"seed-offset", build_seed_offset, "Reads a source with another seed.", INPUTS(SOURCE, SEED),
     0},
    {"set-time", build_set_time,
     "Reads a source with a t of its own, adding that axis if there is none.",
     INPUTS(SOURCE, ANY("t", 0, "The new t.")), 0},
    {"drop-time", build_drop_time, "Reads a source without t and w.", INPUTS(SOURCE), 0},
};

/* Kinds are numbered through the noise types, and then through the table above. */
static bool is_noise(int kind) {
    ASSERT(kind >= 0 && kind < node_kind_count());
    return kind < TYPE_COUNT;
}

static const node_kind *kind_at(int kind) {
    return is_noise(kind) ? &noise_kind : &kinds[kind - TYPE_COUNT];
}

int node_kind_count(void) {
    return TYPE_COUNT + (int)COUNT_OF(kinds);
}

const char *node_kind_name(int kind) {
    return is_noise(kind) ? noise_types[kind].name : kind_at(kind)->name;
}

const char *node_kind_help(int kind) {
    return is_noise(kind) ? noise_types[kind].help : kind_at(kind)->help;
}

node_builder *node_kind_builder(int kind) {
    return kind_at(kind)->build;
}

static bool takes_parameter(int kind, int id) {
    if (is_noise(kind))
        return field_param_is_of_noise(id) && field_params[id].scope >> kind & 1;
    return kind_at(kind)->parameters >> id & 1;
}

static param parameter_as_input(int kind, int id) {
    param row = field_params[id];
    row.scope = row.type == PARAM_KEYWORD || VARYING_BITS >> id & 1 ? 0 : NODE_INPUT_UNIFORM;
    if (id == FIELD_FREQUENCY) {
        row.fallback = noise_types[is_noise(kind) ? kind : TYPE_PERLIN].frequency;
        row.fallback_note = NULL;
    }
    return row;
}

static void add_input(param inputs[NODE_MAX_INPUTS], int *count, param row) {
    ASSERT(*count < NODE_MAX_INPUTS);
    ASSERT_HOT(param_find(inputs, *count, row.name) < 0);
    inputs[(*count)++] = row;
}

/* The required inputs that the row starts with, then the parameters of noise, then the rest. */
int node_kind_inputs(int kind, param inputs[NODE_MAX_INPUTS]) {
    int count = 0;
    const param *own = kind_at(kind)->inputs;
    for (; own && own->scope & NODE_INPUT_REQUIRED; own++)
        add_input(inputs, &count, *own);
    for (int id = 0; id < FIELD_PARAM_COUNT; id++)
        if (takes_parameter(kind, id))
            add_input(inputs, &count, parameter_as_input(kind, id));
    for (; own && own->name; own++)
        add_input(inputs, &count, *own);
    return count;
}
