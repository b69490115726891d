/* Settling a request whose parameters have been read: dropping those that spell out a default, and
 * refusing combinations that cannot be honoured. */
#include <string.h>

#include "base/error.h"
#include "field/lattice.h"
#include "request/checked.h"
#include "style/trails.h"

static void forget(render_request *request, option_id id) {
    request->changed &= ~(1U << id);
}

static void force_keyword(render_request *request, field_param id, int keyword) {
    request->spec.values[id] = (param_value){.given = true, .keyword = keyword};
}

static nt_status settle_field(render_request *request, nt_error *error) {
    const render_route route = request->identity.route;
    if (request->format == FORMAT_GLB)
        force_keyword(request, FIELD_ALIGN, ALIGN_EDGE);
    if (route == ROUTE_PARTICLES && !request->spec.values[FIELD_FIELD].given)
        force_keyword(request, FIELD_FIELD, OUTPUT_CURL);
    const nt_status status = field_spec_finish(&request->spec, option_field_use(route), error);
    if (status != NT_OK)
        return status;
    const int channels = field_spec_channels(&request->spec);
    if (route == ROUTE_PARTICLES && channels != 2)
        return error_set(error, NT_BAD_VALUE,
                         "field: particles need a flow in two dimensions; use field=curl, vector "
                         "or gradient, and leave out dims");
    if (request_output(request) == OUTPUT_VALUE)
        return NT_OK;
    if (route == ROUTE_WALK)
        return error_set(error, NT_BAD_VALUE, "field: a walk reads plain values; use field=value");
    if (channels > 1 && request->use & (USE_TILE_R16 | USE_TILE_GLB))
        return error_set(error, NT_BAD_VALUE,
                         "field: .%s holds one channel, and this field has %d; use field=value, or "
                         ".json, .f32, .npy or .png",
                         render_formats[request->format].name, channels);
    return NT_OK;
}

static style_id implied_style(const render_request *request) {
    if (field_spec_channels(&request->spec) > 1)
        return STYLE_FLOW;
    const style_id style = option_default_style(request_layer(request));
    const bool colored =
        option_changed(request, OPTION_RAMP) || option_changed(request, OPTION_COLOR_STEPS);
    return colored && !(style_table[style].uses & STYLE_USES_RAMP) ? STYLE_COLOR : style;
}

/* The style goes into request->style, and from there into every key. */
static nt_status settle_style(render_request *request, nt_error *error) {
    const style_id implied = implied_style(request);
    const style_id style = option_changed(request, OPTION_STYLE)
                               ? (style_id)option_keyword(request, OPTION_STYLE)
                               : implied;
    if (request->use & USE_TILE_PNG || style == implied)
        forget(request, OPTION_STYLE);
    if (!(request->use & USE_TILE_PNG)) {
        request->style = request->format == FORMAT_R16 ? STYLE_GRAY16 : STYLE_GRAY;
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

static nt_status settle_ramp(render_request *request, nt_error *error) {
    ramp given;
    ramp fallback;
    const nt_status status = ramp_parse(request->options[OPTION_RAMP].text, &given, error);
    if (status != NT_OK)
        return status;
    forget(request, OPTION_RAMP);
    option_ramp(request, &fallback);
    if (!option_same_ramp(&given, &fallback))
        request->changed |= 1U << OPTION_RAMP;
    return NT_OK;
}

static nt_status settle_pair(render_request *request, option_id id, nt_error *error) {
    double given[2];
    double fallback[2];
    option_pair(request, id, given);
    if (id == OPTION_RANGE && given[0] == given[1])
        return error_set(error, NT_BAD_VALUE,
                         "range: its two ends are equal; give two that differ, as in -0.5,0.5");
    if (id == OPTION_AREA && (given[0] <= 0 || given[1] <= 0))
        return error_set(error, NT_BAD_VALUE,
                         "area: its width and height must be above 0, as in 640,360");
    forget(request, id);
    option_pair(request, id, fallback);
    if (given[0] != fallback[0] || given[1] != fallback[1] || request->style == STYLE_FLOW)
        request->changed |= 1U << id;
    return NT_OK;
}

static void settle_point(render_request *request, option_id id) {
    position given[PARAM_MAX_COORDINATES];
    position fallback[PARAM_MAX_COORDINATES];
    const int axes = option_point(request, id, given);
    memcpy(request->options[id].coordinates, given, sizeof given);
    request->options[id].count = axes;
    forget(request, id);
    if (option_point(request, id, fallback) != axes || memcmp(given, fallback, sizeof given) != 0)
        request->changed |= 1U << id;
}

/* For an option that is given and whose row only describes its default. */
static nt_status settle_described(render_request *request, option_id id, nt_error *error) {
    if (id == OPTION_RAMP)
        return settle_ramp(request, error);
    if (id == OPTION_RANGE || id == OPTION_AREA)
        return settle_pair(request, id, error);
    if (id == OPTION_Y || id == OPTION_FROM || id == OPTION_TO)
        settle_point(request, id);
    if (id == OPTION_HEIGHT_SCALE || id == OPTION_MAXZOOM) {
        forget(request, id);
        const double fallback =
            id == OPTION_MAXZOOM ? option_maxzoom(request) : option_height_scale(request);
        if (request->options[id].number != fallback)
            request->changed |= 1U << id;
    }
    return NT_OK;
}

static void list_places(const render_request *request, const param *row, buffer *out) {
    const render_route route = request->identity.route;
    if (row->scope & request->use) {
        for (int style = 0; style < STYLE_COUNT; style++)
            if (option_fits_style(row, style))
                buffer_printf(out, "%s%s", out->length ? ", " : "style=", style_names[style]);
        return;
    }
    for (int format = 0; format < FORMAT_COUNT; format++)
        if (row->scope & option_use(route, format, false))
            buffer_printf(out, "%s.%s", out->length ? ", " : "", render_formats[format].name);
    if (out->length)
        return;
    for (int other = 0; other < ROUTE_UNKNOWN; other++) {
        bool applies = false;
        for (int id = 0; id < OPTION_COUNT; id++)
            applies |= text_same(render_options[id].name, row->name) &&
                       render_options[id].scope & option_route_use(other);
        if (applies)
            buffer_printf(out, "%s%s", out->length ? ", " : "the routes ",
                          render_route_name(other));
    }
}

static nt_status refuse_misplaced(const render_request *request, const param *row,
                                  nt_error *error) {
    const render_route route = request->identity.route;
    if (request->use == USE_SAMPLE_POST && row->scope == USE_SAMPLE_GET)
        return error_set(error, NT_BAD_VALUE,
                         "%s does not apply to a POST; its points go in the body", row->name);
    buffer places = {0};
    list_places(request, row, &places);
    const char *kind = "the route ";
    const char *name = render_route_name(route);
    if (row->scope & option_route_use(route)) {
        kind = row->scope & request->use ? "style=" : ".";
        name = row->scope & request->use ? style_names[request->style]
                                         : render_formats[request->format].name;
    }
    error_set(error, NT_BAD_VALUE, "%s does not apply to %s%s; it applies to %s", row->name, kind,
              name, places.failed ? "others" : places.data);
    buffer_free(&places);
    return NT_BAD_VALUE;
}

static nt_status settle_options(render_request *request, nt_error *error) {
    for (unsigned left = request->changed; left; left &= left - 1) {
        const option_id id = __builtin_ctz(left);
        if (param_is_default(&render_options[id], &request->options[id]))
            forget(request, id);
    }
    nt_status status = settle_style(request, error);
    for (unsigned left = request->changed; status == NT_OK && left; left &= left - 1) {
        const option_id id = __builtin_ctz(left);
        const param *row = &render_options[id];
        status = settle_described(request, id, error);
        const bool applies = row->scope & request->use && (!(request->use & USE_TILE_PNG) ||
                                                           option_fits_style(row, request->style));
        if (status == NT_OK && option_changed(request, id) && !applies)
            status = refuse_misplaced(request, row, error);
    }
    return status;
}

/* The size goes into request->grid, and from there into every key. */
static nt_status settle_grid(render_request *request, const route_path *path, nt_error *error) {
    param_value index[3];
    for (int i = 0; i < 3; i++) {
        index[i] = param_default(&tile_params[i]);
        if (path->tile[i] && param_parse(&tile_params[i], path->tile[i], &index[i], error) != NT_OK)
            return NT_BAD_VALUE;
    }
    const int size = (int)option_number(request, OPTION_SIZE) * (path->doubled ? 2 : 1);
    const int limit = request->offline ? FIELD_MAX_SIZE : RENDER_MAX_SIZE;
    if (size > limit)
        return error_set(error, NT_OVER_LIMIT, "size: @2x doubles it to %d; the limit is %d", size,
                         limit);
    if (size == 1 && request->format == FORMAT_GLB)
        return error_set(error, NT_BAD_VALUE, "size: a mesh needs at least 2 samples a side");
    forget(request, OPTION_SIZE);
    request->grid = field_grid_of(&request->spec, (int)index[0].number, (int64_t)index[1].number,
                                  (int64_t)index[2].number, size);
    if (request->grid.depth > 1 && request->use & (USE_TILE_PNG | USE_TILE_GLB))
        return error_set(error, NT_BAD_VALUE,
                         "depth: a picture or mesh holds one slice; a volume can be .json, .f32, "
                         ".npy or .r16");
    if (request->use & USE_MAP && request->grid.border > 0)
        return error_set(error, NT_BAD_VALUE,
                         "border: map clients would squeeze it into the tile; use border=0");
    return field_grid_check(&request->spec, &request->grid, error);
}

static nt_status check_route(const render_request *request, nt_error *error) {
    position unused[PARAM_MAX_COORDINATES];
    if (request->use == USE_SAMPLE_GET && !option_changed(request, OPTION_X))
        return error_set(error, NT_BAD_VALUE, "x is missing; give a point, as in sample?x=0.5&y=2");
    if (request->identity.route == ROUTE_LINE &&
        option_point(request, OPTION_FROM, unused) != option_point(request, OPTION_TO, unused))
        return error_set(error, NT_BAD_VALUE,
                         "from and to have different axes; give t and w in both or in neither");
    if (request->format == FORMAT_SVG) {
        const option_id id = request->use == USE_LINE_SVG ? OPTION_LINE_COUNT : OPTION_WALK_STEPS;
        if (option_number(request, id) > RENDER_MAX_SVG_POINTS)
            return error_set(error, NT_OVER_LIMIT,
                             "%s: the limit for .svg is %d; .json and .csv take %d",
                             render_options[id].name, RENDER_MAX_SVG_POINTS, RENDER_MAX_POINTS);
    }
    if (option_changed(request, OPTION_WALK_SPEED) &&
        option_keyword(request, OPTION_MODE) == WALK_LOCATION)
        return error_set(error, NT_BAD_VALUE,
                         "speed does not apply to mode=location, whose pace is set by rate; it "
                         "applies to mode=direction, step");
    if (option_changed(request, OPTION_RAMP) &&
        option_keyword(request, OPTION_PARTICLE_STYLE) == TRAILS_HEADING)
        return error_set(error, NT_BAD_VALUE,
                         "ramp does not apply to style=trails; it applies to style=density");
    if (request->use == USE_LATTICE)
        return field_lattice_check(&request->spec, error);
    return NT_OK;
}

nt_status request_settle(render_request *request, const route_path *path, nt_error *error) {
    nt_status status = settle_field(request, error);
    if (status == NT_OK)
        status = settle_options(request, error);
    if (status == NT_OK && option_field_use(path->route) == FIELD_SCOPE_TILES)
        status = settle_grid(request, path, error);
    return status == NT_OK ? check_route(request, error) : status;
}
