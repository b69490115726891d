/* The table of styles, and the painter that walks a band through one of them. */
#include "style/style.h"

#include <stdlib.h>

#include "base/assert.h"
#include "base/exact.h"
#include "style/color.h"
#include "style/kernels.h"
#include "style/natural.h"
#include "style/overlay.h"

/* Pixels painted at a time, so that what passes between the steps stays in the L1 cache. */
enum { RUN = 1024 };

/* Beyond this, slopes are all vertical anyway, and their squares would overflow. */
#define MAX_SLOPE_FACTOR 1e15

struct style_painter {
    style_options options;
    const style_kernel_table *kernels;
    size_t pixel_bytes;
    quantizer scale;
    surface ground;
    uint32_t levels[RUN], colors[RUN];
    ramp_palette palette;
    natural_painter *natural;
};

static void paint_gray(style_painter *painter, const float *values, int count, uint8_t *pixels) {
    painter->kernels->gray(&painter->scale, values, count, pixels);
}

static void paint_gray16(style_painter *painter, const float *values, int count, uint8_t *pixels) {
    painter->kernels->gray16(&painter->scale, values, count, pixels);
}

static void paint_elevation(style_painter *painter, const float *values, int count,
                            uint8_t *pixels) {
    painter->kernels->levels(&painter->scale, values, count, painter->levels);
    painter->kernels->pack_rgb(painter->levels, count, pixels);
}

static void look_up_colors(style_painter *painter, const float *values, int count) {
    painter->kernels->look_up(&painter->scale, painter->palette.rgb, values, count, painter->levels,
                              painter->colors);
}

/* After look_up_colors. */
static void pack_colors(style_painter *painter, int count, uint8_t *pixels) {
    if (!painter->palette.has_alpha) {
        painter->kernels->pack_rgb(painter->colors, count, pixels);
        return;
    }
    for (int i = 0; i < count; i++)
        pixels = color_write_rgba(painter->colors[i], painter->palette.alpha[painter->levels[i]],
                                  pixels);
}

static void paint_color(style_painter *painter, const float *values, int count, uint8_t *pixels) {
    look_up_colors(painter, values, count);
    pack_colors(painter, count, pixels);
}

static void paint_hillshade(style_painter *painter, const float *values, int count,
                            uint8_t *pixels) {
    painter->ground.values = values;
    painter->kernels->hillshade(&painter->ground, count, pixels);
}

static void paint_relief(style_painter *painter, const float *values, int count, uint8_t *pixels) {
    look_up_colors(painter, values, count);
    painter->ground.values = values;
    painter->kernels->relief(&painter->ground, painter->levels, count, painter->colors);
    pack_colors(painter, count, pixels);
}

static void paint_normal(style_painter *painter, const float *values, int count, uint8_t *pixels) {
    painter->ground.values = values;
    painter->kernels->normal(&painter->ground, count, painter->colors);
    if (painter->options.flip_green)
        for (int i = 0; i < count; i++)
            painter->colors[i] ^= 0x00ff00;
    painter->kernels->pack_rgb(painter->colors, count, pixels);
}

static void paint_flow(style_painter *painter, const float *values, int count, uint8_t *pixels) {
    painter->kernels->flow(values, painter->options.channels, (float)painter->scale.origin,
                           (float)painter->scale.scale, count, painter->colors);
    painter->kernels->pack_rgb(painter->colors, count, pixels);
}

enum {
    COLORED = STYLE_USES_RANGE | STYLE_USES_RAMP,
    SLOPED = STYLE_USES_HEIGHT_SCALE | STYLE_USES_EXAGGERATION,
};

const char *const style_names[STYLE_COUNT + 1] = {
    [STYLE_GRAY] = "gray",
    [STYLE_GRAY16] = "gray16",
    [STYLE_TERRAIN_RGB] = "terrain-rgb",
    [STYLE_TERRARIUM] = "terrarium",
    [STYLE_COLOR] = "color",
    [STYLE_HILLSHADE] = "hillshade",
    [STYLE_RELIEF] = "relief",
    [STYLE_NORMAL] = "normal",
    [STYLE_FLOW] = "flow",
    [STYLE_LATTICE] = "lattice",
    [STYLE_NATURAL] = "natural",
};

const style_info style_table[STYLE_COUNT] = {
    [STYLE_GRAY] = {"8-bit gray.", STYLE_USES_RANGE, 1, 8, .cost_ns = 0.3, .paint = paint_gray},
    [STYLE_GRAY16] = {"16-bit gray, for heightmaps.", STYLE_USES_RANGE, 1, 16, .cost_ns = 0.4,
                      .paint = paint_gray16},
    [STYLE_TERRAIN_RGB] = {"Metres in Mapbox's Terrain-RGB encoding, in steps of 0.1 m.",
                           STYLE_USES_HEIGHT_SCALE, 3, 8, .encoding = "mapbox", .cost_ns = 0.5,
                           .paint = paint_elevation},
    [STYLE_TERRARIUM] = {"Metres in the Terrarium encoding, in steps of 1/256 m.",
                         STYLE_USES_HEIGHT_SCALE, 3, 8, .encoding = "terrarium", .cost_ns = 0.5,
                         .paint = paint_elevation},
    [STYLE_COLOR] = {"Colours from a ramp.", COLORED, 3, 8, .default_ramp = "viridis",
                     .cost_ns = 0.7, .paint = paint_color},
    [STYLE_HILLSHADE] = {"Gray shading from one light.", SLOPED | STYLE_USES_LIGHT, 1, 8,
                         .border = 1, .cost_ns = 1, .paint = paint_hillshade},
    [STYLE_RELIEF] = {"Colours from a ramp with soft shading, as in an atlas.",
                      COLORED | SLOPED | STYLE_USES_LIGHT, 3, 8, .border = 1,
                      .default_ramp = "terrain", .cost_ns = 3.5, .paint = paint_relief},
    [STYLE_NORMAL] = {"A normal map: red is east, green is north and blue is up.",
                      SLOPED | STYLE_USES_GREEN, 3, 8, .border = 1, .cost_ns = 1,
                      .paint = paint_normal},
    [STYLE_FLOW] = {"A vector field's direction as hue and its strength as lightness.",
                    STYLE_USES_RANGE | STYLE_USES_VECTORS, 3, 8, .cost_ns = 3, .paint = paint_flow},
    [STYLE_LATTICE] = {"The noise with its grid and corner gradients drawn over it.",
                       COLORED | STYLE_USES_LATTICE, 3, 8, .default_ramp = "diverging",
                       .cost_ns = 20, .paint = paint_color},
    [STYLE_NATURAL] = {"The world as from the air: cover by climate, rock, snow, beaches, rivers, "
                       "lakes and sea, lit.",
                       SLOPED | STYLE_USES_LIGHT | STYLE_USES_LAND, 3, 8, .border = 1,
                       .cost_ns = 20},
};

static quantizer quantizer_of(const style_painter *painter) {
    const style_options *options = &painter->options;
    const style_info *style = &style_table[options->style];
    const double span = options->range_high - options->range_low;
    if (options->style == STYLE_TERRAIN_RGB)
        return (quantizer){0, 10 * options->height_scale, 10 * 10000 + 0.5, 0xffffff};
    if (options->style == STYLE_TERRARIUM)
        return (quantizer){0, 256 * options->height_scale, 256 * 32768 + 0.5, 0xffffff};
    if (!(style->uses & STYLE_USES_RANGE))
        return (quantizer){0};
    if (style->uses & STYLE_USES_VECTORS)
        return (quantizer){options->range_low, 1 / span, 0, 1};
    if (style->uses & STYLE_USES_RAMP) {
        const int count = painter->palette.count;
        return (quantizer){options->range_low, count / span, 0, count - 1};
    }
    const int top = (1 << style->bits) - 1;
    return (quantizer){options->range_low, top / span, 0.5, top};
}

static void aim_light(surface *ground, double azimuth, double altitude) {
    const double east = exact_sin_turns(azimuth / 360);
    const double south = -exact_cos_turns(azimuth / 360);
    const double level = exact_cos_turns(altitude / 360);
    ground->compass[0] = (float)east;
    ground->compass[1] = (float)south;
    ground->light[0] = (float)(east * level);
    ground->light[1] = (float)(south * level);
    ground->light[2] = (float)exact_sin_turns(altitude / 360);
}

/* Tells relief where the ramp has its sea and whether to bare rock. A ramp that is cut into steps
 * must show only its flat colours, so it gets neither rock nor a blended coast. */
static void read_scenery(surface *ground, const style_options *options,
                         const ramp_palette *palette) {
    ground->rock = options->colors->has_rock && !options->steps ? 1 : 0;
    ground->sea_level = options->colors->has_sea ? palette->count / 2 : 0;
    if (!options->colors->has_sea || options->steps)
        return;
    ground->coast = (float)((options->range_low + options->range_high) / 2);
    ground->wet = palette->rgb[ground->sea_level - 1];
    ground->dry = palette->rgb[ground->sea_level];
    ground->coast_blend = 0.5F;
}

static void take_window(style_options *options, const ramp *colors) {
    double metres[2];
    ramp_window(colors, metres);
    options->range_low = metres[0] / options->height_scale;
    options->range_high = metres[1] / options->height_scale;
}

style_painter *style_painter_create(const style_options *options) {
    style_painter *painter = malloc(sizeof *painter);
    if (!painter)
        return NULL;
    const style_info *style = &style_table[options->style];
    ASSERT((options->channels > 1) ==
           ((style->uses & (STYLE_USES_VECTORS | STYLE_USES_LAND)) != 0));
    painter->options = *options;
    painter->options.colors = NULL;
    painter->kernels = SIMD_PICK(style_kernels);
    painter->ground = (surface){.stride = options->width + 2 * style->border};
    painter->pixel_bytes = (size_t)(style_channels(options) * style->bits / 8);
    if (style->uses & STYLE_USES_RAMP) {
        if (options->colors->in_metres)
            take_window(&painter->options, options->colors);
        ramp_fill_palette(options->colors, options->steps, &painter->palette);
        read_scenery(&painter->ground, options, &painter->palette);
    }
    if (style->uses & STYLE_USES_LIGHT)
        aim_light(&painter->ground, options->azimuth, options->altitude);
    painter->scale = quantizer_of(painter);
    const bool is_land = style->uses & STYLE_USES_LAND;
    painter->natural = is_land ? natural_create(options, painter->ground.light) : NULL;
    if (painter->natural || !is_land)
        return painter;
    free(painter);
    return NULL;
}

void style_painter_free(style_painter *painter) {
    if (painter)
        natural_free(painter->natural);
    free(painter);
}

size_t style_painter_bytes(const style_options *options) {
    return sizeof(style_painter) +
           (style_table[options->style].uses & STYLE_USES_LAND ? natural_bytes(options) : 0);
}

static float limit_slope(double factor) {
    factor = factor < MAX_SLOPE_FACTOR ? factor : MAX_SLOPE_FACTOR;
    return (float)(factor > -MAX_SLOPE_FACTOR ? factor : -MAX_SLOPE_FACTOR);
}

static void measure_row(style_painter *painter, int row) {
    const style_options *options = &painter->options;
    double factor = options->height_scale * options->samples_per_unit / (2 * options->unit_m);
    if (options->sphere) {
        /* Web Mercator stretches the ground by 1 / cos(latitude), the cosh of its northing. */
        const double y = (options->top_row + row) / options->samples_per_unit;
        const double growth = exact_exp(6.283185307179586 * (0.5 - y));
        factor *= (growth + 1 / growth) / 2;
    }
    painter->ground.true_slope = limit_slope(factor);
    painter->ground.slope = limit_slope(factor * options->exaggeration);
}

static void paint_samples(style_painter *painter, const float *values, size_t count,
                          uint8_t *pixels) {
    const style_id style = painter->options.style;
    const size_t channels = (size_t)painter->options.channels;
    for (size_t done = 0; done < count; done += RUN)
        style_table[style].paint(painter, values + done * channels,
                                 count - done < RUN ? (int)(count - done) : RUN,
                                 pixels + done * painter->pixel_bytes);
}

bool style_paint(style_painter *painter, const float *values, int first_row, int row_count,
                 uint8_t *pixels) {
    if (painter->natural)
        return natural_paint(painter->natural, values, first_row, row_count, pixels);
    const style_options *options = &painter->options;
    const style_info *style = &style_table[options->style];
    const size_t width = (size_t)options->width;
    if (!style->border)
        paint_samples(painter, values, width * (size_t)row_count, pixels);
    for (int row = 0; style->border && row < row_count; row++) {
        measure_row(painter, first_row + row);
        paint_samples(painter, values + (row + 1) * painter->ground.stride + 1, width,
                      pixels + (size_t)row * width * painter->pixel_bytes);
    }
    if (style->uses & STYLE_USES_LATTICE)
        overlay_lattice(&options->lattice, options->width, first_row, row_count, pixels);
    return true;
}
