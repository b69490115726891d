/* Rendering a grid of samples, such as a tile. It is made a band of rows at a time: the field fills
 * the band with values, a style paints them if the format takes pixels, and the encoder appends
 * them to the body. A band is small enough to stay in the CPU's cache through all three. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "encode/format.h"
#include "render/image.h"
#include "render/painting.h"

enum { SAMPLE_GROUP = 16 };

/* For a palette, a file's header and its codes. */
#define PICTURE_SET_UP_NS 8000.0

typedef struct {
    field_plan *plan;
    style_options painting;
    ramp colors;
    encoder_options format;
    buffer members;
    bool painted;
    bool uneven;       /* it is an image, in a style that shades as if pixels were square */
    int margin;        /* samples beyond the output on each side, for slopes */
    size_t row_floats; /* with the margin */
    int band_rows;
    double row_ns;

    style_painter *painter;
    style_lattice_point *lattice_points;
    encoder *file;
    float *values;   /* band_rows + 2 * margin rows, and three more if uneven */
    uint8_t *pixels; /* in the same block */
    int slice, row;
} tile_state;

/* Tile 0/0/0 is the Web Mercator square, whatever the world's unit. */
static encoder_place place_of(const field_grid *grid) {
    const double pixel = field_grid_spacing(grid) * MERCATOR_METRES;
    const double margin = pixel * (grid->border + (grid->align == ALIGN_EDGE ? 0.5 : 0));
    return (encoder_place){
        .west = (ldexp((double)grid->x, -grid->zoom) - 0.5) * MERCATOR_METRES - margin,
        .north = (0.5 - ldexp((double)grid->y, -grid->zoom)) * MERCATOR_METRES + margin,
        .pixel_width = pixel,
        .pixel_height = pixel};
}

static encoder_options format_of(const render_request *request, const style_options *painting) {
    const format_input input = request->kind.format->input;
    const field_grid *grid = &request->grid;
    const style_info *style = &style_table[request->style];
    encoder_options format = {
        .format = request->kind.format,
        .width = painting->width,
        .height = field_grid_height(grid),
        .channels = input == INPUT_PICTURE ? style_channels(painting) : painting->channels,
        .depth = request->spec.values[FIELD_DEPTH].given ? grid->depth : 0,
        .bits = style->bits,
        .small = option_keyword(request, OPTION_COMPRESSION) == COMPRESSION_SMALL,
        .flip = option_keyword(request, OPTION_FLIP) == FLIP_Y,
        .precision = option_precision(request),
        .quality = option_quality(request),
        .place = grid->height ? image_place(request) : place_of(grid),
    };
    if (input == INPUT_MESH) {
        format.mesh_width = (double)(painting->width - 1) / (grid->size - 1);
        format.mesh_height = painting->height_scale * painting->exaggeration *
                             (double)(1 << grid->zoom) / painting->unit_m;
    }
    return format;
}

static size_t values_bytes(const tile_state *tile) {
    return (size_t)(tile->band_rows + 2 * tile->margin + 3 * tile->uneven) * tile->row_floats *
           sizeof(float);
}

static size_t band_bytes(const tile_state *tile) {
    const size_t row =
        tile->painted ? format_row_numbers(&tile->format) * (size_t)tile->format.bits / 8 : 0;
    return values_bytes(tile) + (size_t)tile->band_rows * row;
}

/* Rows are worked out in whole vectors, and JSON is slower to print for values beyond ±1. */
static double uncounted_row_ns(const rendering *work, int computed) {
    const tile_state *tile = work->state;
    const field_output output = request_output(work->request);
    const bool slow_digits = tile->format.format == &format_json && tile->format.precision < 0 &&
                             (output == OUTPUT_GRADIENT || output == OUTPUT_CURL);
    const int padding = (SAMPLE_GROUP - computed % SAMPLE_GROUP) % SAMPLE_GROUP;
    return field_plan_cost_ns(tile->plan) * padding +
           (slow_digits ? PRINT_FLOAT_NS * (double)tile->row_floats : 0);
}

static void estimate(rendering *work) {
    tile_state *tile = work->state;
    const int width = tile->painting.width;
    const double rows = (double)tile->format.height * work->request->grid.depth;
    const int computed = width < RENDER_CALL_POINTS ? RENDER_CALL_POINTS : width + 2 * tile->margin;
    tile->row_ns = field_plan_cost_ns(tile->plan) * computed +
                   (tile->painted ? style_table[tile->painting.style].cost_ns * width : 0) +
                   encoder_cost_ns(&tile->format) / rows;
    work->cost_ns = tile->row_ns * (rows + 2 * tile->margin);
    const double uncounted_ns = uncounted_row_ns(work, computed);
    work->uncounted_ns =
        uncounted_ns * rows + (tile->format.format == &format_png ? PICTURE_SET_UP_NS : 0);
    tile->row_ns += uncounted_ns;
    tile->band_rows = renderer_band_rows(tile->row_ns);
    work->body_bytes = encoder_bound(&tile->format);
    work->scratch_bytes = band_bytes(tile) + field_plan_scratch_bytes(tile->plan) +
                          encoder_scratch_bytes(&tile->format) +
                          (tile->painted ? style_painter_bytes(&tile->painting) : 0);
}

static nt_status prepare(rendering *work, nt_error *error) {
    tile_state *tile = work->state;
    const render_request *request = work->request;
    const format_input input = request->kind.format->input;
    tile->painted = input == INPUT_PICTURE || input == INPUT_GRAY16;
    tile->margin = input == INPUT_MESH ? 1 : style_table[request->style].border;
    tile->uneven = request->grid.height && tile->margin &&
                   !(style_table[request->style].uses & STYLE_USES_LAND);
    field_grid grid = request->grid;
    grid.border += tile->margin;
    const field_spec spec = painting_spec(request);
    const nt_status status = field_plan_grid(&spec, &grid, &tile->plan, error);
    if (status != NT_OK)
        return status;
    tile->painting = painting_options(request);
    tile->painting.land.reader = field_plan_drainage(tile->plan);
    if (style_table[request->style].uses & STYLE_USES_RAMP) {
        option_ramp(request, &tile->colors);
        tile->painting.colors = &tile->colors;
    }
    tile->row_floats = (size_t)field_grid_width(&grid) * (size_t)tile->painting.channels;
    tile->format = format_of(request, &tile->painting);
    if (request->kind.format == &format_json) {
        renderer_append_subject(request, &tile->members);
        work->body.failed = tile->members.failed;
        tile->format.members = tile->members.failed ? NULL : tile->members.data;
    }
    estimate(work);
    if (request->style == STYLE_LATTICE)
        return painting_lattice_estimate(request, &work->scratch_bytes, &work->cost_ns, error);
    return NT_OK;
}

/* Not the renderer's start, since the lattice and the encoder have faults of their own to report.
 */
static nt_status open_tile(rendering *work, nt_error *error) {
    tile_state *tile = work->state;
    tile->values = malloc(band_bytes(tile));
    if (!tile->values)
        return NT_NO_MEMORY;
    tile->pixels = (uint8_t *)tile->values + values_bytes(tile);
    if (tile->painted) {
        style_options painting = tile->painting;
        if (painting.style == STYLE_LATTICE) {
            const nt_status status =
                painting_lattice(work->request, &painting.lattice, &tile->lattice_points, error);
            if (status != NT_OK)
                return status;
        }
        tile->painter = style_painter_create(&painting);
        if (!tile->painter)
            return NT_NO_MEMORY;
    }
    return encoder_create(&tile->format, &work->body, &tile->file, error);
}

/* A band reuses the rows that it shares with the one before, which was a full one. */
static nt_status read_band(tile_state *tile, int rows) {
    const int shared = tile->row > 0 ? 2 * tile->margin : 0;
    if (shared > 0)
        memmove(tile->values, tile->values + (size_t)tile->band_rows * tile->row_floats,
                (size_t)shared * tile->row_floats * sizeof(float));
    return field_plan_rows(tile->plan, tile->slice, tile->row + shared,
                           rows + 2 * tile->margin - shared,
                           tile->values + (size_t)shared * tile->row_floats);
}

static bool paint_band(tile_state *tile, const field_grid *grid, int rows) {
    if (!tile->uneven)
        return style_paint(tile->painter, tile->values, tile->row, rows, tile->pixels);
    return image_paint_sloped(grid, tile->painter, tile->values, tile->row, rows,
                              tile->values + (size_t)(tile->band_rows + 2) * tile->row_floats,
                              tile->pixels, format_row_numbers(&tile->format));
}

static nt_status step(rendering *work, nt_error *error) {
    tile_state *tile = work->state;
    const int left = tile->format.height - tile->row;
    const int rows = left < tile->band_rows ? left : tile->band_rows;
    nt_status status = tile->file ? NT_OK : open_tile(work, error);
    if (status == NT_OK)
        status = read_band(tile, rows);
    if (status != NT_OK)
        return status;
    if (tile->painted && !paint_band(tile, &work->request->grid, rows))
        return NT_NO_MEMORY;
    if (!tile->painted) /* a band with a margin is of a mesh, which takes no units */
        renderer_convert(work->request, tile->values, (size_t)rows * (size_t)tile->painting.width);
    status = encoder_write(tile->file, tile->painted ? (void *)tile->pixels : tile->values, rows);
    work->spent_ns += tile->row_ns * rows;
    tile->row += rows;
    if (tile->row == tile->format.height) {
        tile->row = 0;
        work->done = ++tile->slice == work->request->grid.depth;
    }
    return status == NT_OK && work->done ? encoder_finish(tile->file) : status;
}

static void release(void *state) {
    tile_state *tile = state;
    encoder_free(tile->file);
    if (tile->painter)
        style_painter_free(tile->painter);
    free(tile->lattice_points);
    free(tile->values);
    buffer_free(&tile->members);
    field_plan_free(tile->plan);
}

const renderer grid_renderer = {
    .state_bytes = sizeof(tile_state),
    .prepare = prepare,
    .step = step,
    .release = release,
};
