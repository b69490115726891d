/* How a tile request is painted, in the terms of src/style. */
#include "render/painting.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "field/lattice.h"
#include "field/scenery.h"

#define LATTICE_POINT_NS 150.0

static double samples_per_unit(const field_grid *grid) {
    return grid->frame.width ? 1 / field_grid_spacing(grid)
                             : (double)field_grid_steps(grid) * (double)(1 << grid->zoom);
}

static style_fractal fractal_of(const field_spec *spec) {
    const param_value *octaves = &spec->values[FIELD_OCTAVES];
    const bool automatic = octaves->keyword >= 0;
    return (style_fractal){
        .frequency = spec->values[FIELD_FREQUENCY].number,
        .lacunarity = spec->values[FIELD_LACUNARITY].number,
        .gain = spec->values[FIELD_GAIN].number,
        .octaves = (int)(automatic ? field_params[FIELD_OCTAVES].max : octaves->number),
    };
}

/* NULL for a world that is as rugged as the Earth. */
static const style_fractal *roughness_of(const render_request *request, style_fractal *room) {
    if (request->world)
        return request->world->earthlike ? NULL : &style_plain_world;
    *room = fractal_of(&request->spec);
    return room;
}

double painting_default_exaggeration(const render_request *request, int zooms_deeper) {
    if (request->kind.format->input == INPUT_MESH && request->world && request->world->states_unit)
        return 1;
    style_fractal room;
    return style_default_exaggeration(roughness_of(request, &room), option_height_scale(request),
                                      field_spec_unit_m(&request->spec),
                                      samples_per_unit(&request->grid) * (1 << zooms_deeper));
}

field_spec painting_spec(const render_request *request) {
    field_spec spec = request->spec;
    spec.scenery = style_table[request->style].uses & STYLE_USES_LAND;
    return spec;
}

static position place_in_grid(const void *context, bool is_row, int index) {
    const field_grid *grid = context;
    if (is_row && grid->height)
        return field_grid_row(grid, index);
    const position width = grid->frame.width ? grid->frame.width : POSITION_ONE >> grid->zoom;
    const position halves = 2 * (index - grid->border) + (grid->align == ALIGN_CENTER);
    return grid->frame.origin[is_row] + (is_row ? grid->y : grid->x) * width +
           position_divide(halves * width, (position)2 * field_grid_steps(grid));
}

static style_land land_of(const render_request *request) {
    const double exaggeration = painting_default_exaggeration(request, 0);
    const bool earthlike = request->world && request->world->earthlike;
    return (style_land){.place = place_in_grid,
                        .context = &request->grid,
                        .height = field_grid_height(&request->grid),
                        .seed = request->spec.seed,
                        .wraps_x = request_wrap(request) != WRAP_NONE,
                        .wraps_y = request_wrap(request) == WRAP_XY,
                        .ruggedness = earthlike ? sqrt(exaggeration * sqrt(sqrt(exaggeration)))
                                                : exaggeration};
}

style_options painting_options(const render_request *request) {
    const field_grid *grid = &request->grid;
    style_fractal room;
    style_options options = {
        .style = request->style,
        .width = field_grid_width(grid),
        .channels = field_spec_channels(&request->spec),
        .steps = (int)option_number(request, OPTION_COLOR_STEPS),
        .flip_green = option_keyword(request, OPTION_FLIP) == FLIP_GREEN,
        .height_scale = option_height_scale(request),
        .unit_m = field_spec_unit_m(&request->spec),
        .exaggeration = option_number(request, OPTION_EXAGGERATION),
        .azimuth = option_number(request, OPTION_AZIMUTH),
        .altitude = option_number(request, OPTION_ALTITUDE),
        .samples_per_unit = samples_per_unit(grid),
        .top_row = (double)grid->y * field_grid_steps(grid) - grid->border +
                   (grid->align == ALIGN_EDGE ? 0 : 0.5) +
                   position_to_double(grid->frame.origin[1]) * samples_per_unit(grid),
        .sphere = request_wrap(request) == WRAP_SPHERE,
    };
    const bool has_slopes = request->kind.format->input == INPUT_MESH ||
                            style_table[request->style].uses & STYLE_USES_EXAGGERATION;
    if (has_slopes && !option_changed(request, OPTION_EXAGGERATION))
        options.exaggeration =
            request->kind.route->in_metres ? 1 : painting_default_exaggeration(request, 0);
    if (style_table[request->style].uses & STYLE_USES_LAND) {
        options.channels = SCENERY_COUNT;
        options.land = land_of(request);
    }
    double range[2];
    option_pair(request, OPTION_RANGE, range);
    if (request->style == STYLE_FLOW && !option_changed(request, OPTION_RANGE)) {
        range[0] = 0;
        if (request_output(request) != OUTPUT_VECTOR)
            range[1] = style_flow_strength(roughness_of(request, &room), options.samples_per_unit);
    }
    options.range_low = range[0];
    options.range_high = range[1];
    return options;
}

static double cell_pixels(const render_request *request) {
    return samples_per_unit(&request->grid) / request_frequency(request);
}

/* Cells across the picture, or 0 if they are too small to draw. */
static double drawn_cells(const render_request *request) {
    const double pixels = cell_pixels(request);
    return pixels < STYLE_LATTICE_MIN_CELL_PIXELS ? 0 : field_grid_width(&request->grid) / pixels;
}

/* A triangular lattice has about twice the points, and any lattice reaches beyond the tile. */
static int most_points(const render_request *request) {
    const int side = (int)(1.6 * drawn_cells(request)) + 16;
    return drawn_cells(request) > 0 ? side * side : 0;
}

nt_status painting_lattice_estimate(const render_request *request, size_t *bytes, double *cost_ns,
                                    nt_error *error) {
    if (drawn_cells(request) > RENDER_MAX_DRAWN_CELLS)
        return error_set(error, NT_OVER_LIMIT,
                         "style=lattice would draw %.0f cells a side, and the limit is %d; lower "
                         "frequency or raise the zoom",
                         drawn_cells(request), RENDER_MAX_DRAWN_CELLS);
    *bytes += (size_t)most_points(request) * (sizeof(lattice_point) + sizeof(style_lattice_point));
    *cost_ns += most_points(request) * LATTICE_POINT_NS;
    return NT_OK;
}

nt_status painting_lattice(const render_request *request, style_lattice *out,
                           style_lattice_point **points, nt_error *error) {
    *out = (style_lattice){.cell_width = cell_pixels(request)};
    *points = NULL;
    if (most_points(request) == 0)
        return NT_OK;
    const field_grid *grid = &request->grid;
    field_lattice lattice;
    const nt_status status =
        field_lattice_read(&request->spec, grid, most_points(request), &lattice, error);
    if (status != NT_OK)
        return status;
    const size_t count = (size_t)lattice.columns * (size_t)lattice.rows;
    const double scale = field_grid_steps(grid);
    const double corner = grid->border + (grid->align == ALIGN_EDGE ? 0.5 : 0);
    *points = malloc(count * sizeof **points);
    for (size_t i = 0; *points && i < count; i++) {
        const lattice_point *point = &lattice.points[i];
        (*points)[i] = (style_lattice_point){.x = corner + point->x * scale,
                                             .y = corner + point->y * scale,
                                             .gradient = {point->gradient[0], point->gradient[1]},
                                             .value = point->value};
    }
    free(lattice.points);
    *out = (style_lattice){.triangular = lattice.triangular,
                           .has_gradients = lattice.has_gradients,
                           .cell_width = lattice.cell_width * scale,
                           .columns = lattice.columns,
                           .rows = lattice.rows,
                           .points = *points};
    return *points ? NT_OK : NT_NO_MEMORY;
}
