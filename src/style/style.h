/* Turning values into pixels, a band of rows at a time. A pixel depends on the options, the values
 * around it and its row's latitude, and never on the tile, the band or the CPU. */
#ifndef STYLE_STYLE_H
#define STYLE_STYLE_H

#include "drainage/reader.h"
#include "style/ramp.h"

#define STYLE_DEFAULT_AZIMUTH 315
#define STYLE_DEFAULT_ALTITUDE 45

typedef enum {
    STYLE_GRAY,
    STYLE_GRAY16,
    STYLE_TERRAIN_RGB,
    STYLE_TERRARIUM,
    STYLE_COLOR,
    STYLE_HILLSHADE,
    STYLE_RELIEF,
    STYLE_NORMAL,
    STYLE_FLOW,
    STYLE_LATTICE,
    STYLE_NATURAL,
    STYLE_COUNT
} style_id;

/* The options that a style reads. It ignores the others. */
enum {
    STYLE_USES_RANGE = 1 << 0,
    STYLE_USES_RAMP = 1 << 1, /* and steps */
    STYLE_USES_HEIGHT_SCALE = 1 << 2,
    STYLE_USES_EXAGGERATION = 1 << 3,
    STYLE_USES_LIGHT = 1 << 4,   /* azimuth and altitude */
    STYLE_USES_VECTORS = 1 << 5, /* takes 2 or 3 channels, where all others take 1 */
    STYLE_USES_LATTICE = 1 << 6,
    STYLE_USES_GREEN = 1 << 7, /* flip_green */
    STYLE_USES_LAND = 1 << 8,  /* takes the channels of field/scenery.h */
};

typedef struct style_painter style_painter;

typedef struct {
    const char *help;
    unsigned uses;
    int channels;             /* of a pixel: 1 or 3, but see style_channels */
    int bits;                 /* of a channel: 8, or 16 with the high byte first */
    int border;               /* samples read beyond the pixels on each side: 0 or 1 */
    const char *encoding;     /* TileJSON's name for an elevation encoding, or NULL */
    const char *default_ramp; /* when neither the request nor the world names one, or NULL */
    double cost_ns;           /* per pixel, as field_plan_cost_ns counts */
    /* For style_paint alone: a run of pixels within one row. */
    void (*paint)(style_painter *painter, const float *values, int count, uint8_t *pixels);
} style_info;

extern const style_info style_table[STYLE_COUNT];
extern const char *const style_names[STYLE_COUNT + 1]; /* ends with NULL, for a param row */

typedef struct {
    double x, y; /* in pixels from the picture's north-west corner; pixel centres are at halves */
    float gradient[2];
    float value;
} style_lattice_point;

/* As field_lattice, in pixels. The points reach a cell beyond the picture. */
typedef struct {
    bool triangular, has_gradients;
    double cell_width;
    int columns, rows;
    const style_lattice_point *points;
} style_lattice;

/* Below this many pixels a cell is too small to draw, and points may be NULL. */
enum { STYLE_LATTICE_MIN_CELL_PIXELS = 4 };

/* Where a picture lies, and what is there. */
typedef struct {
    /* The x of a column or the y of a row, from -1 to the width or height. Columns are evenly
     * spaced, and rows run south. */
    position (*place)(const void *context, bool is_row, int index);
    const void *context;
    int height;
    uint64_t seed;
    bool wraps_x, wraps_y;
    const drainage_reader *reader; /* of the plan that gives the values, or NULL */
    double ruggedness; /* how much steeper the ground is than it looks at this spacing */
} style_land;

typedef struct {
    style_id style;
    int width;    /* in pixels */
    int channels; /* of the values */

    /* The values that map to 0 and 1: -1 and 1 by default. They differ, and may be reversed. For
     * flow they are strengths: by default 0 and style_flow_strength. A ramp in metres sets its own.
     */
    double range_low, range_high;
    const ramp *colors;
    int steps; /* 0 for a smooth ramp, or 1..RAMP_MAX_STEPS flat colours */

    bool flip_green;

    double height_scale;      /* metres for a value of 1 */
    double unit_m;            /* metres in a world unit */
    double exaggeration;      /* 1 is true slopes; see style_default_exaggeration */
    double azimuth, altitude; /* degrees: clockwise from north, and above the horizon */

    /* Row r of the picture is at y = (top_row + r) / samples_per_unit. Both are exact: for a plain
     * tile they are y * size + 0.5 - border and size * 2^z; with align=edge, y * (size - 1) -
     * border and (size - 1) * 2^z. top_row matters on a sphere only. */
    double samples_per_unit, top_row;
    bool sphere;

    style_lattice lattice;
    style_land land;
} style_options;

/* How a noise type's octaves are stacked. octaves is the most there can be, for auto. */
typedef struct {
    double frequency, lacunarity, gain;
    int octaves;
} style_fractal;

/* Stands in for the octaves of a world that is not built to the Earth's scale. */
extern const style_fractal style_plain_world;

/* The exaggeration at which shading and meshes read well. fractal is NULL for a world that is as
 * rugged as the Earth. */
double style_default_exaggeration(const style_fractal *fractal, double height_scale, double unit_m,
                                  double samples_per_unit);

/* The default range_high of flow for field=gradient and curl. For field=vector it is 1. */
double style_flow_strength(const style_fractal *fractal, double samples_per_unit);

/* Returns NULL when out of memory. The lattice's points and the land's context and reader must
 * outlive the painter; the rest of the options is copied. */
style_painter *style_painter_create(const style_options *options);
void style_painter_free(style_painter *painter);

/* The memory that a painter holds. */
size_t style_painter_bytes(const style_options *options);

/* Of a pixel: the style's own, and one more if its ramp has alpha. */
static inline int style_channels(const style_options *options) {
    const style_info *style = &style_table[options->style];
    return style->channels + (style->uses & STYLE_USES_RAMP && options->colors->has_alpha);
}

/* With no alpha. */
static inline size_t style_row_bytes(style_id style, int width) {
    return (size_t)width * (size_t)(style_table[style].channels * style_table[style].bits / 8);
}

/* Paints row_count rows from first_row (0 is the picture's top) into pixels, with no gaps.
 * values holds row_count + 2 * border rows of width + 2 * border finite samples, where border is
 * the style's. Bands may come in any order; one thread uses a painter at a time. Returns false when
 * out of memory. */
bool style_paint(style_painter *painter, const float *values, int first_row, int row_count,
                 uint8_t *pixels);

#endif
