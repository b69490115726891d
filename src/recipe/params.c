/* The tables of noise types and of the parameters that define a field. */
#include "recipe/params.h"

#include "base/text.h"
#include "noise/gradients.h"

const noise_type_info noise_types[TYPE_COUNT] = {
    [TYPE_PERLIN] = {"perlin", "Gradient noise on a hashed lattice that does not repeat.", 4, 4,
                     true},
    [TYPE_SIMPLEX] = {"simplex", "Gradient noise from round kernels, with no preferred direction.",
                      4, 4, true},
    [TYPE_SUPERSIMPLEX] = {"supersimplex", "Simplex noise with wider kernels, and so smoother.", 4,
                           4, true},
    [TYPE_VALUE] = {"value", "Random values on a lattice, blended by the fade curve.", 4, 4, true},
    [TYPE_VALUE_CUBIC] = {"value-cubic", "Random values on a lattice, blended by cubic splines.", 4,
                          4, true},
    [TYPE_CELLULAR] = {"cellular",
                       "Distances to scattered points, or a value for each cell (Worley, Voronoi).",
                       4, 4, true},
    [TYPE_WHITE] = {"white", "One independent value for each lattice cell.", 256, 4, false},
    [TYPE_SINE] = {"sine", "Parallel sine waves.", 4, 4, false},
    [TYPE_CLASSIC] = {"classic",
                      "Ken Perlin's improved noise of 2002, period 256. Seed 0 is his permutation.",
                      4, 3, false},
    [TYPE_NOISEJS] = {"noisejs",
                      "perlin2 and perlin3 of the npm package noisejs, for seeds 0 to 65535.", 4, 3,
                      false},
};

int noise_type_find(const char *name) {
    for (int type = 0; type < TYPE_COUNT; type++)
        if (text_same(noise_types[type].name, name))
            return type;
    return -1;
}

enum {
    BOTH_USES = FIELD_SCOPE_TILES | FIELD_SCOPE_POINTS,
    TYPES = (FIELD_SCOPE_WORLDS - 1) | BOTH_USES,
    EVERYTHING = TYPES | FIELD_SCOPE_WORLDS,
    FADED = 1 << TYPE_PERLIN | 1 << TYPE_VALUE | 1 << TYPE_CLASSIC | 1 << TYPE_NOISEJS | BOTH_USES,
    SPUN = 1 << TYPE_PERLIN | 1 << TYPE_SIMPLEX | 1 << TYPE_SUPERSIMPLEX | BOTH_USES,
    CELLULAR = 1 << TYPE_CELLULAR | BOTH_USES,
    TILES = EVERYTHING & ~FIELD_SCOPE_POINTS,
};

const param field_params[FIELD_PARAM_COUNT] = {
    [FIELD_FREQUENCY] = {"frequency", PARAM_NUMBER, TYPES, 0x1p-20, 0x1p40, .fallback = 4,
                         .fallback_note = "4, or 256 for white",
                         .help = "Lattice cells per world unit in the first octave."},
    [FIELD_OCTAVES] = {"octaves", PARAM_INTEGER, TYPES, 1, FIELD_MAX_OCTAVES,
                       PARAM_KEYWORDS("auto"), .fallback = 1,
                       .help = "Layers of ever finer noise. auto takes as many as the sample "
                               "spacing resolves, so that zooming in only adds detail."},
    [FIELD_LACUNARITY] = {"lacunarity", PARAM_NUMBER, TYPES, 0.25, 16, .fallback = 2,
                          .help = "The frequency of an octave over that of the one before."},
    [FIELD_GAIN] = {"gain", PARAM_NUMBER, TYPES, 0, 2, .fallback = 0.5,
                    .help = "The amplitude of an octave over that of the one before."},
    [FIELD_WEIGHTED] = {"weighted", PARAM_NUMBER, TYPES, 0, 1,
                        .help = "How far an octave's strength follows the value of the one before: "
                                "low ground gets smoother."},
    [FIELD_FRACTAL] =
        {"fractal", PARAM_KEYWORD, TYPES,
         .keywords = PARAM_KEYWORDS([FRACTAL_FBM] = "fbm", [FRACTAL_BILLOW] = "billow",
                                    [FRACTAL_RIDGED] = "ridged", [FRACTAL_PINGPONG] = "pingpong",
                                    [FRACTAL_ERODED] = "eroded"),
         .help = "How octaves are shaped and summed: plainly, by absolute value, by "
                 "its opposite, folded twice, or damped on slopes."},
    [FIELD_FADE] = {"fade", PARAM_KEYWORD, FADED,
                    .keywords = PARAM_KEYWORDS([FADE_QUINTIC] = "quintic", [FADE_CUBIC] = "cubic",
                                               [FADE_LINEAR] = "linear"),
                    .help = "The curve that blends the corners of a cell."},
    [FIELD_GRADIENTS] =
        {"gradients", PARAM_KEYWORD, 1 << TYPE_PERLIN | BOTH_USES,
         .keywords =
             PARAM_KEYWORDS([GRADIENTS_UNIFORM] = "uniform", [GRADIENTS_DIAGONAL] = "diagonal",
                            [GRADIENTS_SIX] = "6", [GRADIENTS_EIGHT] = "8"),
         .help = "The directions that gradients take: all around, the diagonals, "
                 "or in 2D six or eight evenly spaced."},
    [FIELD_SPIN] = {"spin", PARAM_NUMBER, SPUN, -1e9, 1e9,
                    .help = "Degrees by which every gradient is turned, in 2D. Raising it steadily "
                            "makes the noise swirl."},
    [FIELD_METRIC] =
        {"metric", PARAM_KEYWORD, CELLULAR,
         .keywords =
             PARAM_KEYWORDS([METRIC_EUCLIDEAN] = "euclidean", [METRIC_EUCLIDEAN2] = "euclidean2",
                            [METRIC_MANHATTAN] = "manhattan", [METRIC_CHEBYSHEV] = "chebyshev",
                            [METRIC_HYBRID] = "hybrid"),
         .help =
             "How distance is measured. euclidean2 is its square; hybrid adds manhattan to that."},
    [FIELD_CELL] =
        {"cell", PARAM_KEYWORD, CELLULAR,
         .keywords =
             PARAM_KEYWORDS([CELL_F1] = "f1", [CELL_F2] = "f2", [CELL_DIFFERENCE] = "difference",
                            [CELL_SUM] = "sum", [CELL_PRODUCT] = "product", [CELL_RATIO] = "ratio",
                            [CELL_VALUE] = "value"),
         .help = "The distance to the nearest point (f1), to the second nearest (f2), a "
                 "combination of the two, or a value for each cell."},
    [FIELD_JITTER] = {"jitter", PARAM_NUMBER, CELLULAR, 0, 1, .fallback = 1,
                      .help = "How far points stray from a regular grid."},
    [FIELD_ANGLE] = {"angle", PARAM_NUMBER, 1 << TYPE_SINE | BOTH_USES, -1e9, 1e9,
                     .help = "The direction of the waves, in degrees from east toward south."},
    [FIELD_WARP] =
        {"warp", PARAM_NUMBER, TYPES, -1024, 1024,
         .help = "The most that Perlin noise moves each position, in cells of the first octave."},
    [FIELD_WARP_FREQUENCY] = {"warp_frequency", PARAM_NUMBER, TYPES, 0x1p-20, 0x1p40,
                              .fallback_note = "frequency",
                              .help = "The frequency of the noise that warps."},
    [FIELD_WARP_OCTAVES] = {"warp_octaves", PARAM_INTEGER, TYPES, 1, FIELD_MAX_OCTAVES,
                            .fallback = 1, .help = "The octaves of the noise that warps."},
    [FIELD_T] = {"t", PARAM_POINT, EVERYTHING, 1, 1, .fallback_note = "none",
                 .help =
                     "A third axis, time or depth, in world units. Giving it makes the noise 3D."},
    [FIELD_W] = {"w", PARAM_POINT, EVERYTHING & ~(1 << TYPE_CLASSIC | 1 << TYPE_NOISEJS), 1, 1,
                 .fallback_note = "none",
                 .help = "A fourth axis, in world units. Giving it makes the noise 4D."},
    [FIELD_DIMS] = {"dims", PARAM_INTEGER, EVERYTHING, 1, 3, .fallback = 2,
                    .help = "The axes of space, and so the channels of a vector field. 1 ignores "
                            "y; 3 counts t as space."},
    [FIELD_WRAP] = {"wrap", PARAM_KEYWORD, EVERYTHING,
                    .keywords = PARAM_KEYWORDS([WRAP_NONE] = "none", [WRAP_X] = "x",
                                               [WRAP_XY] = "xy", [WRAP_SPHERE] = "sphere"),
                    .help = "Repeats every world unit along x, or x and y, with no seam; or shows "
                            "a globe in Web Mercator."},
    [FIELD_LOOP] = {"loop", PARAM_NUMBER, EVERYTHING, 0x1p-20, 0x1p20, PARAM_KEYWORDS("off"),
                    .help = "The period along t, for animations that loop."},
    [FIELD_FIELD] = {"field", PARAM_KEYWORD, EVERYTHING,
                     .keywords =
                         PARAM_KEYWORDS([OUTPUT_VALUE] = "value", [OUTPUT_GRADIENT] = "gradient",
                                        [OUTPUT_CURL] = "curl", [OUTPUT_VECTOR] = "vector"),
                     .help = "The value, its gradient per world unit, a flow without divergence, "
                             "or independent noise for each component."},
    [FIELD_LAYER] = {"layer", PARAM_TEXT, FIELD_SCOPE_WORLDS | BOTH_USES, 1, FIELD_MAX_NAME,
                     .fallback_note = "height", .help = "Which layer of a world to read."},
    [FIELD_ALIGN] = {"align", PARAM_KEYWORD, TILES,
                     .keywords = PARAM_KEYWORDS([ALIGN_CENTER] = "center", [ALIGN_EDGE] = "edge"),
                     .help = "Samples lie at the centres of pixels, as maps want, or reach the "
                             "tile's edges, as meshes want."},
    [FIELD_BORDER] = {"border", PARAM_INTEGER, TILES, 0, 256,
                      .help = "Samples added on each side of the tile, at the same spacing."},
    [FIELD_DEPTH] = {"depth", PARAM_INTEGER, TILES, 1, 4097, .fallback_note = "none",
                     .help =
                         "Returns a volume of this many slices, one sample spacing apart along t."},
    [FIELD_ZOOM] = {"zoom", PARAM_INTEGER, EVERYTHING & ~FIELD_SCOPE_TILES, 0, FIELD_MAX_ZOOM,
                    .fallback_note = "all octaves",
                    .help = "For points: auto octaves, and worlds, have the detail of a 256 px "
                            "tile at this zoom."},
};
