/* The image route: one grid of any shape, over a box in degrees.
 *
 * Once it is checked, the box is kept in the request's bbox as west, south, east and north: in
 * world units, but for the latitudes of an equirectangular image. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "field/globe.h"
#include "render/image.h"

enum { WEST, SOUTH, EAST, NORTH };
enum { DEFAULT_SIDE = 1024, MOST_CELLS_HIGH = 1 << 20 };

static bool is_equirectangular(const render_request *request) {
    return option_keyword(request, OPTION_PROJECTION) == PROJECTION_EQUIRECTANGULAR;
}

static const position *box_of(const render_request *request) {
    return request->options[OPTION_BBOX].coordinates;
}

static position row_at(const void *context, int row) {
    const render_request *request = context;
    const position *box = box_of(request);
    const int height = request->grid.height;
    /* From a row before the first, so that the division rounds down, as it does for a tile. */
    const position span = box[SOUTH] - box[NORTH];
    position point[2] = {0, box[NORTH] - span + span * (2 * (row + height) + 1) / (2 * height)};
    if (!is_equirectangular(request))
        return point[1];
    /* The rows beside the image, which shading reads, stop short of the poles. */
    const position last = GLOBE_MAX_LAT * POSITION_ONE + span / (4 * height);
    point[1] = point[1] > last ? last : point[1] < -last ? -last : point[1];
    globe_convert(point);
    return point[1];
}

encoder_place image_place(const render_request *request) {
    const position *box = box_of(request);
    const bool in_degrees = is_equirectangular(request);
    const double unit = in_degrees ? 360 : MERCATOR_METRES;
    const double height = position_to_double(box[SOUTH] - box[NORTH]) / request->grid.height;
    return (encoder_place){in_degrees, position_to_double(box[WEST] - POSITION_ONE / 2) * unit,
                           in_degrees ? position_to_double(box[NORTH])
                                      : position_to_double(POSITION_ONE / 2 - box[NORTH]) * unit,
                           field_grid_spacing(&request->grid) * unit,
                           in_degrees ? -height : height * unit};
}

/* Each row is painted alone, between neighbours whose heights are moved to where square pixels
 * would have them. */
bool image_paint_sloped(const field_grid *grid, style_painter *painter, const float *values,
                        int first_row, int row_count, float *room, uint8_t *pixels,
                        size_t row_bytes) {
    const size_t stride = (size_t)grid->size + 2;
    const double spacing = field_grid_spacing(grid);
    bool painted = true;
    for (int row = first_row; painted && row < first_row + row_count; row++) {
        const position apart = field_grid_row(grid, row + 1) - field_grid_row(grid, row - 1);
        const float factor = (float)(2 * spacing / fmax(position_to_double(apart), 1e-9 * spacing));
        for (size_t i = 0; factor != 1 && i < stride; i++) {
            const float middle = room[stride + i] = values[stride + i];
            room[i] = middle + (values[i] - middle) * factor;
            room[2 * stride + i] = middle + (values[2 * stride + i] - middle) * factor;
        }
        /* The painter finds the latitude by counting square pixels. */
        const double down = position_to_double(field_grid_row(grid, row) - grid->frame.origin[1]);
        painted =
            style_paint(painter, factor != 1 ? room : values, (int)(down / spacing), 1, pixels);
        values += stride;
        pixels += row_bytes;
    }
    return painted;
}

/* A lone number leaves size[1] at 0. */
static nt_status read_size(render_request *request, int size[2], nt_error *error) {
    const int limit = request->offline ? FIELD_MAX_SIZE : RENDER_MAX_SIZE;
    size[0] = DEFAULT_SIDE;
    size[1] = 0;
    if (!option_changed(request, OPTION_IMAGE_SIZE))
        return NT_OK;
    option_forget(request, OPTION_IMAGE_SIZE);
    const char *text = request->options[OPTION_IMAGE_SIZE].text;
    const char *at = text;
    for (int axis = 0; axis < 2; axis++) {
        double side = 0;
        at = number_scan(at + strspn(at, " "), &side);
        if (!at || side < 1 || side > limit || side != floor(side))
            break;
        size[axis] = (int)side;
        at += strspn(at, " ");
        if (!*at)
            return NT_OK;
        const size_t sign =
            strncmp(at, "×", strlen("×")) == 0 ? strlen("×") : strspn(at, "xX*,") == 1;
        if (!sign)
            break;
        at += sign;
    }
    return error_set(error, NT_BAD_VALUE,
                     "size: '%.40s' is not allowed; give the width and height, as in 2048x1024, or "
                     "the longer side alone; each is from 1 to %d",
                     text, limit);
}

static const char *fault_of(const position *box, bool in_degrees) {
    const position turn = 360 * POSITION_ONE;
    if (box[WEST] < -turn || box[WEST] > turn || box[EAST] < -turn || box[EAST] > turn)
        return "west and east must be from -360 to 360";
    if (box[SOUTH] < -turn / 4 || box[NORTH] > turn / 4)
        return "south and north must be from -90 to 90";
    if (box[SOUTH] >= box[NORTH])
        return "south must be less than north";
    if (box[WEST] == box[EAST] || box[WEST] - box[EAST] >= turn)
        return "west and east must differ";
    if (!in_degrees && (box[SOUTH] > 85 * POSITION_ONE || box[NORTH] < -85 * POSITION_ONE))
        return "Web Mercator ends at 85 degrees, and projection=equirectangular at the poles";
    return NULL;
}

static nt_status read_box(render_request *request, nt_error *error) {
    const bool in_degrees = is_equirectangular(request);
    param_value *bbox = &request->options[OPTION_BBOX];
    const position quarter = 90 * POSITION_ONE;
    if (!option_changed(request, OPTION_BBOX))
        *bbox = (param_value){true, -1, 4,
                              .coordinates = {-2 * quarter, -quarter, 2 * quarter, quarter}};
    position *box = bbox->coordinates;
    const char *fault = fault_of(box, in_degrees);
    if (fault)
        return error_set(error, NT_BAD_VALUE, "bbox: %s; give west,south,east,north in degrees",
                         fault);
    const bool crosses = box[WEST] > box[EAST];
    for (position *corner = box; corner <= box + EAST; corner += 2) {
        const position lat = corner[1];
        globe_convert(corner);
        corner[1] = in_degrees                 ? lat
                    : corner[1] < 0            ? 0
                    : corner[1] > POSITION_ONE ? POSITION_ONE
                                               : corner[1];
    }
    box[EAST] += crosses ? POSITION_ONE : 0;
    option_keep(request, OPTION_BBOX);
    const position least = POSITION_ONE >> (FIELD_MAX_ZOOM + 2);
    if (box[EAST] - box[WEST] < least || (box[NORTH] - box[SOUTH]) * (in_degrees ? 1 : -1) < least)
        return error_set(error, NT_BAD_VALUE,
                         "bbox: it must be at least 1e-7 degrees wide and high");
    return NT_OK;
}

/* Gives a lone number its other side, for square pixels. */
static void follow_box(const render_request *request, int size[2]) {
    const position *box = box_of(request);
    const double high = position_to_double(box[SOUTH] - box[NORTH]);
    const double ratio = (is_equirectangular(request) ? high / -360 : high) /
                         position_to_double(box[EAST] - box[WEST]);
    const int longer = size[0];
    size[0] = (int)fmax(1, round(longer / fmax(ratio, 1)));
    size[1] = (int)fmax(1, round(longer * fmin(ratio, 1)));
}

/* Cuts the Web Mercator square to the shape of the image, for square pixels. */
static void follow_size(render_request *request, const int size[2]) {
    position *box = request->options[OPTION_BBOX].coordinates;
    const bool wide = size[0] > size[1];
    const position half = POSITION_ONE / 2 * size[wide] / size[!wide];
    box[wide ? NORTH : WEST] = POSITION_ONE / 2 - half;
    box[wide ? SOUTH : EAST] = POSITION_ONE / 2 + half;
}

static nt_status lay_out(render_request *request, const int size[2], nt_error *error) {
    const position *box = box_of(request);
    field_grid *grid = &request->grid;
    *grid = field_grid_of(&request->spec, 0, 0, 0, size[0]);
    grid->height = size[1];
    grid->frame = (sample_frame){box[EAST] - box[WEST], {box[WEST]}, row_at, request};
    grid->frame.origin[1] = row_at(request, 0) - grid->frame.width / (2 * size[0]);
    request->path_numbers[0] = size[1]; /* for the key, which has the width */
    const double high = position_to_double(row_at(request, size[1]) - row_at(request, -1));
    if (high <= MOST_CELLS_HIGH * field_grid_spacing(grid))
        return NT_OK;
    return error_set(error, NT_OVER_LIMIT,
                     "bbox: on the map it is more than %d times as high as a pixel is wide; widen "
                     "it, or lower the width in size",
                     MOST_CELLS_HIGH);
}

static nt_status finish(render_request *request, nt_error *error) {
    const param_value *values = request->spec.values;
    if (style_table[request->style].uses & STYLE_USES_LATTICE)
        return error_set(error, NT_BAD_VALUE, "style: lattice is for tiles; use style=color");
    if (values[FIELD_ALIGN].given || values[FIELD_BORDER].given || values[FIELD_DEPTH].given)
        return error_set(error, NT_BAD_VALUE,
                         "align, border and depth do not apply to an image; they apply to tiles");
    const bool whole = !option_changed(request, OPTION_BBOX);
    int size[2];
    nt_status status = read_size(request, size, error);
    if (status == NT_OK)
        status = read_box(request, error);
    if (status != NT_OK)
        return status;
    if (size[1] == 0)
        follow_box(request, size);
    else if (whole && !is_equirectangular(request) && request_wrap(request) != WRAP_XY)
        follow_size(request, size);
    return lay_out(request, size, error);
}

const route route_image = {
    .name = "image",
    .path = "/v1/{noise}/{seed}/image.{format}",
    .help = "One picture or array of any shape, of the world or of a box in it.",
    .source = READS_GRID,
    .formats = FORMATS(&format_png, &format_jpg, &format_webp, &format_json, &format_f32,
                       &format_npy, &format_r16, &format_tif),
    .unused_field_params = {[FIELD_ALIGN] = true, [FIELD_BORDER] = true, [FIELD_DEPTH] = true},
    .options =
        OPTIONS(VALUE_OPTIONS, OPTION_LAYERS, OPTION_IMAGE_SIZE, OPTION_BBOX, OPTION_PROJECTION),
    .finish = finish,
    .renderer = &grid_renderer,
    .cheaper = "lower size or octaves",
    .json_schema = SCHEMA_OBJECT("values", SCHEMA_NUMBERS),
};
