/* Normalizing a request whose parameters have been read. One that spells out its default is
 * dropped, so that all spellings of a request get one key, and a combination that cannot be
 * honoured is refused with a message that says what can. */
#include <string.h>

#include "base/assert.h"
#include "base/error.h"
#include "field/lattice.h"
#include "request/hints.h"

/* Lists the formats of grids that have a trait, as ".json, .npy or .png": numbers, then pictures.
 */
static buffer list_grid_formats(format_trait trait) {
    buffer list = {0};
    const char *pending = NULL;
    for (int pictures = 0; pictures < 2; pictures++) {
        for (int i = 0; i < format_count; i++) {
            if (formats[i]->input == INPUT_NONE || !format_has(formats[i], trait) ||
                format_has(formats[i], FORMAT_STYLED) != pictures)
                continue;
            if (pending)
                buffer_printf(&list, "%s.%s", list.length ? ", " : "", pending);
            pending = formats[i]->name;
        }
    }
    ASSERT(pending);
    buffer_printf(&list, "%s.%s", list.length ? " or " : "", pending);
    return list;
}

static nt_status refuse_channels(const file_format *format, int channels, nt_error *error) {
    buffer others = list_grid_formats(FORMAT_CHANNELS);
    error_set(error, NT_BAD_VALUE,
              "field: .%s holds one channel, and this field has %d; use field=value, or %s",
              format->name, channels, others.failed ? "another format" : others.data);
    buffer_free(&others);
    return NT_BAD_VALUE;
}

static nt_status refuse_volume(nt_error *error) {
    buffer others = list_grid_formats(FORMAT_VOLUMES);
    error_set(error, NT_BAD_VALUE, "depth: a picture or mesh holds one slice; a volume can be %s",
              others.failed ? "numbers" : others.data);
    buffer_free(&others);
    return NT_BAD_VALUE;
}

static nt_status normalize_field(render_request *request, nt_error *error) {
    const route *way = request->kind.route;
    const file_format *format = kind_values_format(&request->kind);
    if (format->input == INPUT_MESH)
        request->spec.values[FIELD_ALIGN] = (param_value){.given = true, .keyword = ALIGN_EDGE};
    if (way->set_defaults)
        way->set_defaults(request);
    nt_status status = field_spec_finish(&request->spec, route_field_scope(way), error);
    if (status == NT_OK && way->check_field)
        status = way->check_field(request, error);
    if (status != NT_OK || format_has(format, FORMAT_CHANNELS))
        return status;
    const int channels = field_spec_channels(&request->spec);
    return channels > 1 ? refuse_channels(format, channels, error) : NT_OK;
}

static style_id implied_style(const render_request *request) {
    if (field_spec_channels(&request->spec) > 1)
        return STYLE_FLOW;
    const style_id style = option_default_style(request_layer(request));
    const bool colored =
        option_changed(request, OPTION_RAMP) || option_changed(request, OPTION_COLOR_STEPS);
    if (colored && style == STYLE_NATURAL)
        return STYLE_RELIEF;
    return colored && !(style_table[style].uses & STYLE_USES_RAMP) ? STYLE_COLOR : style;
}

/* The style goes into request->style, and from there into every key. */
static nt_status normalize_style(render_request *request, nt_error *error) {
    const bool styled = request_is_styled(request);
    const style_id implied = implied_style(request);
    const style_id style = option_changed(request, OPTION_STYLE)
                               ? (style_id)option_keyword(request, OPTION_STYLE)
                               : implied;
    if (styled || style == implied)
        option_forget(request, OPTION_STYLE);
    if (!styled) {
        request->style =
            kind_values_format(&request->kind)->input == INPUT_GRAY16 ? STYLE_GRAY16 : STYLE_GRAY;
        return NT_OK;
    }
    request->style = style;
    const bool vectors = field_spec_channels(&request->spec) > 1;
    if (vectors && !(style_table[style].uses & STYLE_USES_VECTORS))
        return error_set(error, NT_BAD_VALUE,
                         "style: %s draws one channel, and this field has several; use style=flow "
                         "or field=value",
                         style_names[style]);
    if (!vectors && style_table[style].uses & STYLE_USES_VECTORS)
        return error_set(error, NT_BAD_VALUE,
                         "style: %s draws vectors; add field=curl, gradient or vector",
                         style_names[style]);
    if (style_table[style].uses & STYLE_USES_LATTICE &&
        field_lattice_check(&request->spec, error) != NT_OK) {
        error_prefix(error, "style=%s: ", style_names[style]);
        return NT_BAD_VALUE;
    }
    return NT_OK;
}

static nt_status normalize_ramp(render_request *request, option_id id, nt_error *error) {
    ramp given;
    ramp fallback;
    const nt_status status = ramp_parse(request->options[id].text, &given, error);
    if (status != NT_OK)
        return status;
    if (given.in_metres && request->kind.route->source != READS_GRID)
        return error_set(error, NT_BAD_VALUE,
                         "ramp: the %s route draws no heights; give positions from 0 to 1",
                         request->kind.route->name);
    if (given.has_alpha && style_table[request->style].uses & STYLE_USES_LATTICE)
        return error_set(
            error, NT_BAD_VALUE,
            "ramp: style=lattice is opaque; give colours with no alpha, or use style=color");
    option_forget(request, id);
    option_ramp(request, &fallback);
    if (!option_same_ramp(&given, &fallback))
        option_keep(request, id);
    return NT_OK;
}

static nt_status normalize_pair(render_request *request, option_id id, nt_error *error) {
    double given[2];
    double fallback[2];
    option_pair(request, id, given);
    if (id == OPTION_RANGE && given[0] == given[1])
        return error_set(error, NT_BAD_VALUE,
                         "range: its two ends are equal; give two that differ, as in -0.5,0.5");
    if (id == OPTION_AREA && (given[0] <= 0 || given[1] <= 0))
        return error_set(error, NT_BAD_VALUE,
                         "area: its width and height must be above 0, as in 640,360");
    option_forget(request, id);
    option_pair(request, id, fallback);
    if (given[0] != fallback[0] || given[1] != fallback[1] || request->style == STYLE_FLOW)
        option_keep(request, id);
    return NT_OK;
}

static nt_status normalize_point(render_request *request, option_id id, nt_error *error) {
    (void)error;
    position given[PARAM_MAX_COORDINATES];
    position fallback[PARAM_MAX_COORDINATES];
    const int axes = option_point(request, id, given);
    memcpy(request->options[id].coordinates, given, sizeof given);
    request->options[id].count = axes;
    option_forget(request, id);
    if (option_point(request, id, fallback) != axes || memcmp(given, fallback, sizeof given) != 0)
        option_keep(request, id);
    return NT_OK;
}

static nt_status normalize_number(render_request *request, option_id id, nt_error *error) {
    (void)error;
    option_forget(request, id);
    const double fallback =
        id == OPTION_MAXZOOM ? option_maxzoom(request) : option_height_scale(request);
    if (request->options[id].number != fallback)
        option_keep(request, id);
    return NT_OK;
}

/* Its keywords apply to different formats. */
static nt_status normalize_flip(render_request *request, option_id id, nt_error *error) {
    const bool rows = option_keyword(request, id) == FLIP_Y;
    if (rows ? format_has(kind_values_format(&request->kind), FORMAT_FLIPS)
             : style_table[request->style].uses & STYLE_USES_GREEN)
        return NT_OK;
    return error_set(error, NT_BAD_VALUE, "flip=%s does not apply here; it applies to %s",
                     rows ? "y" : "green", rows ? ".r16" : "style=normal");
}

static nt_status normalize_layers(render_request *request, option_id id, nt_error *error) {
    return request_takes_option(request, id)
               ? field_spec_set_layers(&request->spec, request->options[id].text, error)
               : NT_OK;
}

/* For the options whose default is not in their row: each is checked, and compared with what
 * leaving it out would give. */
static nt_status (*const normalizers[OPTION_COUNT])(render_request *, option_id, nt_error *) = {
    [OPTION_RAMP] = normalize_ramp,      [OPTION_RANGE] = normalize_pair,
    [OPTION_AREA] = normalize_pair,      [OPTION_Y] = normalize_point,
    [OPTION_FROM] = normalize_point,     [OPTION_TO] = normalize_point,
    [OPTION_MAXZOOM] = normalize_number, [OPTION_HEIGHT_SCALE] = normalize_number,
    [OPTION_FLIP] = normalize_flip,      [OPTION_LAYERS] = normalize_layers,
    [OPTION_SOUTH] = normalize_point,
};

static void list_styles(option_id id, buffer *out) {
    for (int style = 0; style < STYLE_COUNT; style++)
        if (option_fits_style(id, style))
            buffer_printf(out, "%s%s", out->length ? ", " : "style=", style_names[style]);
}

static void list_formats(const route *way, option_id id, buffer *out) {
    for (int i = 0; i < format_count; i++)
        if (route_has_format(way, formats[i]) &&
            kind_takes_option(&(request_kind){way, formats[i], false, NULL}, id))
            buffer_printf(out, "%s.%s", out->length ? ", " : "", formats[i]->name);
}

static void list_tile_formats(const request_kind *kind, option_id id, buffer *out) {
    request_kind other = *kind;
    for (const char *const *name = option_table[OPTION_FORMAT].row.keywords; *name; name++) {
        other.tiles = format_find(*name);
        if (text_same(other.tiles->name, *name) && kind_takes_option(&other, id))
            buffer_printf(out, "%s%s", out->length ? ", " : "format=", *name);
    }
}

static void list_routes(const route_table *table, const char *name, buffer *out) {
    for (int i = 0; i < table->count; i++) {
        bool applies = false;
        for (int id = 0; id < OPTION_COUNT; id++)
            applies |= text_same(option_table[id].row.name, name) &&
                       route_takes_option(table->routes[i], id);
        if (applies)
            buffer_printf(out, "%s%s", out->length ? ", " : "the routes ", table->routes[i]->name);
    }
}

/* Names the smallest thing that would have to change: the style, the format or the route. */
static nt_status refuse_misplaced(const render_request *request, option_id id, nt_error *error) {
    const request_kind *kind = &request->kind;
    const char *name = option_table[id].row.name;
    if (kind->post && option_listed(kind->route->post->in_body, id))
        return error_set(error, NT_BAD_VALUE,
                         "%s does not apply to a POST; its points go in the body", name);
    buffer places = {0};
    const char *prefix = "the route ";
    const char *culprit = kind->route->name;
    if (kind_takes_option(kind, id)) {
        prefix = "style=";
        culprit = style_names[request->style];
        list_styles(id, &places);
    } else if (kind->tiles && route_takes_option(kind->route, id)) {
        prefix = "format=";
        culprit = kind->tiles->name;
        list_tile_formats(kind, id, &places);
    } else if (route_takes_option(kind->route, id)) {
        prefix = ".";
        culprit = kind->format->name;
        list_formats(kind->route, id, &places);
    } else {
        list_routes(request->routes, name, &places);
    }
    error_set(error, NT_BAD_VALUE, "%s does not apply to %s%s; it applies to %s%s", name, prefix,
              culprit, places.failed ? "others" : places.data,
              option_table[id].with_metres ? ", and with metres in units, range or ramp" : "");
    buffer_free(&places);
    return NT_BAD_VALUE;
}

bool request_takes_option(const render_request *request, option_id id) {
    return (kind_takes_option(&request->kind, id) &&
            (!request_is_styled(request) || option_fits_style(id, request->style))) ||
           (option_table[id].with_metres && request_scales_to_metres(request));
}

static nt_status normalize_options(render_request *request, nt_error *error) {
    FOR_EACH_OPTION (id, &request->changed)
        if (param_is_default(&option_table[id].row, &request->options[id]))
            option_forget(request, id);
    nt_status status = normalize_style(request, error);
    if (status == NT_OK && option_changed(request, OPTION_RANGE))
        status = request_convert_range(request, error);
    if (status == NT_OK &&
        (option_changed(request, OPTION_LON) || option_changed(request, OPTION_LAT) ||
         option_changed(request, OPTION_COORDINATES)))
        status = request_convert_degrees(request, error);
    if (status != NT_OK)
        return status;
    FOR_EACH_OPTION (id, &request->changed) {
        status = normalizers[id] ? normalizers[id](request, id, error) : NT_OK;
        if (status != NT_OK)
            return status;
        if (option_changed(request, id) && !request_takes_option(request, id))
            return refuse_misplaced(request, id, error);
    }
    return NT_OK;
}

static nt_status read_path_numbers(render_request *request, const path_pieces *path,
                                   nt_error *error) {
    const route *way = request->kind.route;
    for (int i = 0; i < way->path_param_count; i++) {
        param_value value = {.given = false};
        if (param_parse(&way->path_params[i], path->numbers[i], &value, error) != NT_OK)
            return NT_BAD_VALUE;
        request->path_numbers[i] = (int64_t)value.number;
    }
    request->scale = path->scale;
    return NT_OK;
}

nt_status request_normalize(render_request *request, const path_pieces *path, nt_error *error) {
    const route *way = request->kind.route;
    request_choose_format(request);
    nt_status status = normalize_field(request, error);
    if (status == NT_OK)
        status = normalize_options(request, error);
    if (status == NT_OK)
        status = read_path_numbers(request, path, error);
    if (status == NT_OK)
        status = request_check_format(request, error);
    if (status == NT_OK && way->finish)
        status = way->finish(request, error);
    if (status == NT_OK)
        hints_find(request, path->seed);
    return status;
}

/* The size goes into request->grid, and from there into every key. */
nt_status request_finish_tile(render_request *request, nt_error *error) {
    const file_format *format = kind_values_format(&request->kind);
    int64_t *index = request->path_numbers;
    const int size = (int)(option_number(request, OPTION_SIZE) * request->scale + 0.5);
    const int limit = request->offline ? FIELD_MAX_SIZE : RENDER_MAX_SIZE;
    if (size > limit)
        return error_set(error, NT_OVER_LIMIT, "size: %s it to %d; the limit is %d",
                         request->scale == 2 ? "@2x doubles" : "the scale in the path raises", size,
                         limit);
    if (size == 1 && format->input == INPUT_MESH)
        return error_set(error, NT_BAD_VALUE, "size: a mesh needs at least 2 samples a side");
    option_forget(request, OPTION_SIZE);
    request->from_south = option_keyword(request, OPTION_SCHEME) == SCHEME_TMS;
    if (request->from_south && !request->kind.route->tile_format) {
        index[TILE_Y] = ((int64_t)1 << index[TILE_Z]) - 1 - index[TILE_Y];
        option_forget(request, OPTION_SCHEME);
    }
    request->grid =
        field_grid_of(&request->spec, (int)index[TILE_Z], index[TILE_X], index[TILE_Y], size);
    if (request->grid.depth > 1 && !format_has(format, FORMAT_VOLUMES))
        return refuse_volume(error);
    if (request->kind.route->tile_format && request->grid.border > 0)
        return error_set(error, NT_BAD_VALUE,
                         "border: map clients would squeeze it into the tile; use border=0");
    return field_grid_check(&request->spec, &request->grid, error);
}

nt_status request_check_svg_points(const render_request *request, option_id id, nt_error *error) {
    if (request->kind.format != &format_svg || option_number(request, id) <= RENDER_MAX_SVG_POINTS)
        return NT_OK;
    return error_set(error, NT_OVER_LIMIT, "%s: the limit for .svg is %d; .json and .csv take %d",
                     option_table[id].row.name, RENDER_MAX_SVG_POINTS, RENDER_MAX_POINTS);
}
