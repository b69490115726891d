/* Walking a band through the steps of style=natural. It is cut into strips of rows, for each of
 * which texture and rivers are drawn on rasters. */
#include "style/natural.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "drainage/grid.h"
#include "noise/sphere.h"
#include "noise/wide.h"
#include "style/kernels.h"
#include "style/natural_kernels.h"

#define TREE_M 7.0
/* Beyond this, slopes are all vertical anyway, and their squares would overflow. */
#define MAX_FACTOR 1e8

enum { MAX_TREE_LEVEL = 40, TREE_SALT = 1, PLANE_ROWS = RASTER_MAX_ROWS + 4 };

/* A raster, and where the picture's columns lie on it. */
typedef struct {
    raster drawn;
    position first_cell;
    int cell_count;
    uint32_t *cells; /* from the first */
    float *parts;
    bool aligned; /* the columns are at the centres of cells in a row */
} overlay;

struct natural_painter {
    style_options options;
    const natural_kernel_table *kernels;
    natural_view view;
    texture_spec spec;
    overlay texture, rivers;
    bool has_rivers;
    raster spare;
    uint32_t *tree_columns;
    float *tree_parts;
    int stride;     /* of the planes of samples */
    float *samples; /* the planes of three rows, which take turns */
    natural_run run;
    float read[TEXTURE_PLANES + RIVER_PLANES][NATURAL_RUN];
    float memory[];
};

static const float nothing[NATURAL_RUN];

static position place_of(const natural_painter *painter, bool is_row, int index) {
    const style_land *land = &painter->options.land;
    return land->place(land->context, is_row, index);
}

static reader_span span_of(const natural_painter *painter, bool is_row, int count) {
    return (reader_span){place_of(painter, is_row, -1), place_of(painter, is_row, count)};
}

static int padded_width(const style_options *options) {
    return noise_round_up(options->width + 2) + NOISE_LANES;
}

/* No raster has more than two cells to a pixel. */
static int raster_stride(const style_options *options) {
    return 2 * padded_width(options) + RASTER_SLACK;
}

size_t natural_bytes(const style_options *options) {
    const size_t rasters = (size_t)raster_stride(options) * PLANE_ROWS;
    const size_t rows = (size_t)padded_width(options) * (3 * SCENERY_COUNT + 3 * 2);
    return sizeof(natural_painter) +
           (rasters * (2 * TEXTURE_PLANES + RIVER_PLANES) + rows) * sizeof(float);
}

static float *take(float **room, int count) {
    *room += count;
    return *room - count;
}

static void take_planes(raster *out, int planes, int cells, float **room) {
    out->stride = cells + RASTER_SLACK;
    for (int n = 0; n < planes; n++)
        out->planes[n] = take(room, out->stride * PLANE_ROWS);
}

static void open_overlay(natural_painter *painter, overlay *out, int level, int planes,
                         float **room) {
    out->cells = (uint32_t *)take(room, painter->stride);
    out->parts = take(room, painter->stride);
    out->first_cell = raster_place_of(place_of(painter, false, 0), level).cell;
    out->aligned = true;
    for (int x = 0; x < painter->options.width; x++) {
        const raster_place at = raster_place_of(place_of(painter, false, x), level);
        /* Only a picture with pixels wider than the world is held by this. */
        const position cell = at.cell - out->first_cell;
        out->cells[x] = (uint32_t)(cell < 2 * x + 2 ? cell : 2 * x + 2);
        out->parts[x] = at.part;
        out->cell_count = (int)out->cells[x] + 2;
        out->aligned = out->aligned && at.part == 0 && out->cells[x] == (uint32_t)x;
    }
    out->drawn.level = level;
    take_planes(&out->drawn, planes, out->cell_count, room);
}

/* The part of a tree's cell is from its centre. */
static raster_place tree_place(const natural_painter *painter, position at) {
    const int level = painter->spec.tree_level;
    const raster_place found = raster_place_of(at + (POSITION_ONE >> (level + 1)), level);
    return (raster_place){found.cell, found.part - 0.5F};
}

static void open_trees(natural_painter *painter, float **room) {
    const double pixels = ldexp(painter->options.samples_per_unit, -painter->spec.tree_level);
    painter->view.pixels_per_tree = (float)pixels;
    painter->view.crowns = held(((float)pixels - 1.2F) * 0.8F, 0, 1);
    painter->view.tufts = held(((float)pixels - 3) * 0.08F, 0, 0.6F);
    painter->view.tree_dice = texture_dice(&painter->spec, painter->spec.tree_level, TREE_SALT);
    painter->tree_columns = (uint32_t *)take(room, painter->stride);
    painter->tree_parts = take(room, painter->stride);
    for (int x = 0; painter->view.crowns > 0 && x < painter->options.width; x++) {
        const raster_place at = tree_place(painter, place_of(painter, false, x));
        painter->tree_columns[x] = (uint32_t)at.cell;
        painter->tree_parts[x] = at.part;
    }
}

/* The level with about this many cells to the world unit. */
static int level_near(double cells, int finest) {
    int level = 0;
    while (level < finest && ldexp(1, level) < 0.7 * cells)
        level++;
    return level;
}

static float limited(double factor) {
    return (float)fmax(-MAX_FACTOR, fmin(factor, MAX_FACTOR));
}

natural_painter *natural_create(const style_options *options, const float light[3]) {
    natural_painter *painter = calloc(1, natural_bytes(options));
    if (!painter)
        return NULL;
    const style_land *land = &options->land;
    painter->options = *options;
    painter->kernels = SIMD_PICK(natural_kernels);
    painter->spec = (texture_spec){land->seed, land->wraps_x, land->wraps_y,
                                   level_near(options->unit_m / TREE_M, MAX_TREE_LEVEL)};
    const int level = level_near(options->samples_per_unit,
                                 painter->spec.tree_level + TEXTURE_LEVELS_BELOW_TREES);
    painter->view = (natural_view){.height_scale = limited(options->height_scale),
                                   .exaggeration = limited(options->exaggeration),
                                   .ruggedness = limited(land->ruggedness),
                                   .light = {light[0], light[1], light[2]},
                                   .unseen = texture_unseen(&painter->spec, level)};
    float *room = painter->memory;
    painter->stride = padded_width(options);
    painter->samples = take(&room, 3 * SCENERY_COUNT * painter->stride);
    open_trees(painter, &room);
    open_overlay(painter, &painter->texture, level, TEXTURE_PLANES, &room);
    take_planes(&painter->spare, TEXTURE_PLANES, painter->texture.cell_count / 2, &room);
    painter->has_rivers = land->reader && !reader_is_close(land->reader) &&
                          ldexp(1, reader_level(land->reader)) <= 2 * options->samples_per_unit;
    if (painter->has_rivers)
        open_overlay(painter, &painter->rivers, reader_level(land->reader), RIVER_PLANES, &room);
    return painter;
}

void natural_free(natural_painter *painter) {
    free(painter);
}

/* Sets an overlay's patch for some rows, and tells whether it has room for that. */
static bool frame(const natural_painter *painter, overlay *on, int first_row, int rows) {
    const int level = on->drawn.level;
    const position top = raster_place_of(place_of(painter, true, first_row), level).cell;
    const position height =
        raster_place_of(place_of(painter, true, first_row + rows - 1), level).cell + 2 - top;
    on->drawn.at = (patch){on->first_cell, top, on->cell_count, (int)height};
    return height <= RASTER_MAX_ROWS;
}

/* Draws for as many of the rows as fit. Returns how many, or 0 when out of memory. */
static int draw_strip(natural_painter *painter, int first_row, int rows) {
    rows = rows < RASTER_MAX_ROWS - 2 ? rows : RASTER_MAX_ROWS - 2;
    while (!frame(painter, &painter->texture, first_row, rows) ||
           (painter->has_rivers && !frame(painter, &painter->rivers, first_row, rows)))
        rows /= 2;
    texture_draw(&painter->spec, &painter->texture.drawn, painter->spare);
    const style_options *options = &painter->options;
    const bool drawn =
        !painter->has_rivers ||
        rivers_draw(options->land.reader, span_of(painter, false, options->width),
                    span_of(painter, true, options->land.height), &painter->rivers.drawn);
    return drawn ? rows : 0;
}

/* Points at the planes of an overlay for a run of pixels, which are read into room if need be. */
static void read_overlay(const overlay *from, int planes, position y, int first, int count,
                         float (*room)[NATURAL_RUN], const float **out) {
    const raster *drawn = &from->drawn;
    const raster_place row = raster_place_of(y, drawn->level);
    const ptrdiff_t start = (ptrdiff_t)(row.cell - drawn->at.y) * drawn->stride +
                            (ptrdiff_t)(from->first_cell - drawn->at.x);
    for (int n = 0; n < planes; n++) {
        const bool direct = from->aligned && row.part == 0;
        out[n] = direct ? drawn->planes[n] + start + first : room[n];
        if (!direct)
            SIMD_PICK(raster_kernels)
                ->read(drawn->planes[n] + start, drawn->stride, row.part, from->cells + first,
                       from->parts + first, count, room[n]);
    }
}

static void aim_at_row(natural_painter *painter, int row, position y) {
    const style_options *options = &painter->options;
    const double unit_m =
        options->unit_m * (options->sphere ? parallel_at(y).radius / SPHERE_RADIUS : 1);
    const double pixel_m = unit_m / options->samples_per_unit;
    /* In 256ths of a pixel, since the last bits of a place differ from row to row. */
    const double rows =
        position_to_double(place_of(painter, true, row + 1) - place_of(painter, true, row - 1)) *
        options->samples_per_unit;
    const double spacing = fmax(floor(rows * 256 + 0.5), 1) / 256;
    natural_view *view = &painter->view;
    view->pixel_m = (float)fmax(pixel_m, 1e-9);
    view->east_slope = limited(options->height_scale / (2 * pixel_m));
    view->south_slope = limited(options->height_scale / (spacing * pixel_m));
    const raster_place tree = tree_place(painter, y);
    view->tree_row = (uint32_t)tree.cell;
    view->tree_part = tree.part;
}

/* The first plane of a row of samples, from -1. */
static float *samples_of(const natural_painter *painter, int row) {
    return painter->samples + (ptrdiff_t)((row + 1) % 3) * SCENERY_COUNT * painter->stride;
}

static void gather_run(natural_painter *painter, int row, position y, int first, int count) {
    natural_run *run = &painter->run;
    for (int n = 0; n < SCENERY_COUNT; n++)
        run->scenery[n] = samples_of(painter, row) + (ptrdiff_t)n * painter->stride + 1 + first;
    run->north = samples_of(painter, row - 1) + 1 + first;
    run->south = samples_of(painter, row + 1) + 1 + first;
    run->tree_columns = painter->tree_columns + first;
    run->tree_parts = painter->tree_parts + first;
    run->rivers[RIVER_COVER] = run->rivers[RIVER_LUSHNESS] = nothing;
    read_overlay(&painter->texture, TEXTURE_PLANES, y, first, count, painter->read, run->texture);
    if (painter->has_rivers)
        read_overlay(&painter->rivers, RIVER_PLANES, y, first, count,
                     painter->read + TEXTURE_PLANES, run->rivers);
}

static void paint_row(natural_painter *painter, int row, uint8_t *pixels) {
    const natural_kernel_table *kernels = painter->kernels;
    const int width = painter->options.width;
    const position y = place_of(painter, true, row);
    aim_at_row(painter, row, y);
    for (int first = 0; first < width; first += NATURAL_RUN) {
        const int count = width - first < NATURAL_RUN ? width - first : NATURAL_RUN;
        uint32_t colors[NATURAL_RUN];
        gather_run(painter, row, y, first, count);
        kernels->measure(&painter->view, &painter->run, count);
        kernels->cover(&painter->view, &painter->run, count);
        kernels->plant(&painter->view, &painter->run, count);
        kernels->light(&painter->view, &painter->run, count);
        kernels->flood(&painter->view, &painter->run, count);
        kernels->pack(&painter->run, count, colors);
        SIMD_PICK(style_kernels)->pack_rgb(colors, count, pixels + (ptrdiff_t)3 * first);
    }
}

bool natural_paint(natural_painter *painter, const float *values, int first_row, int row_count,
                   uint8_t *pixels) {
    const int width = painter->options.width;
    for (int n = -2, drawn = 0; n < row_count; n++) {
        painter->kernels->split(values + (ptrdiff_t)(n + 2) * (width + 2) * SCENERY_COUNT,
                                width + 2, painter->stride, samples_of(painter, first_row + n + 1));
        if (n < 0)
            continue;
        if (n == drawn)
            drawn += draw_strip(painter, first_row + n, row_count - n);
        if (n == drawn)
            return false;
        paint_row(painter, first_row + n, pixels + (ptrdiff_t)3 * width * n);
    }
    return true;
}

void natural_ground_colors(const float *scenery, const float *slopes, int count,
                           double height_scale, uint32_t *colors) {
    const natural_kernel_table *kernels = SIMD_PICK(natural_kernels);
    const texture_spec all = {.tree_level = MAX_TREE_LEVEL};
    const natural_view view = {
        .height_scale = limited(height_scale), .pixel_m = 1, .unseen = texture_unseen(&all, 0)};
    float planes[SCENERY_COUNT * NATURAL_RUN] = {0};
    natural_run run = {.texture = {nothing, nothing, nothing, nothing},
                       .rivers = {nothing, nothing}};
    for (ptrdiff_t n = 0; n < SCENERY_COUNT; n++)
        run.scenery[n] = planes + n * NATURAL_RUN;
    for (ptrdiff_t first = 0; first < count; first += NATURAL_RUN) {
        const int used = count - first < NATURAL_RUN ? (int)(count - first) : NATURAL_RUN;
        kernels->split(scenery + first * SCENERY_COUNT, used, NATURAL_RUN, planes);
        for (int i = 0; i < used; i++) {
            run.steep[i] = held(slopes[first + i], 0, (float)MAX_FACTOR);
            run.inland[i] = planes[i] * view.height_scale / (run.steep[i] + 1e-6F);
        }
        uint32_t packed[NATURAL_RUN];
        kernels->cover(&view, &run, used);
        kernels->plant(&view, &run, used);
        kernels->pack(&run, used, packed);
        memcpy(colors + first, packed, (size_t)used * sizeof *packed);
    }
}
