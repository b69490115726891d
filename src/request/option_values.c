/* The values of the options whose defaults depend on the rest of a request. */
#include "base/number_print.h"
#include "request/contents.h"

/* Past zoom 16 the steps of an elevation encoding show in shading, while a map that magnifies the
 * last zoom stays smooth. Past 22 the width in pixels overflows GDAL's int. */
enum { ELEVATION_MAXZOOM = 16, PICTURE_MAXZOOM = 22 };

int option_precision(const render_request *request) {
    return option_changed(request, OPTION_PRECISION)
               ? (int)request->options[OPTION_PRECISION].number
               : NUMBERS_EXACT;
}

int option_maxzoom(const render_request *request) {
    if (option_changed(request, OPTION_MAXZOOM))
        return (int)request->options[OPTION_MAXZOOM].number;
    const bool shapes = format_has(kind_values_format(&request->kind), FORMAT_SHAPES);
    return shapes || style_table[request->style].encoding ? ELEVATION_MAXZOOM : PICTURE_MAXZOOM;
}

double option_height_scale(const render_request *request) {
    return option_changed(request, OPTION_HEIGHT_SCALE)
               ? request->options[OPTION_HEIGHT_SCALE].number
               : field_spec_height_scale(&request->spec);
}

void option_pair(const render_request *request, option_id id, double out[2]) {
    for (int i = 0; i < 2; i++)
        out[i] = option_changed(request, id)
                     ? position_to_double(request->options[id].coordinates[i])
                     : option_table[id].pair[i];
}

int option_point(const render_request *request, option_id id, position out[PARAM_MAX_COORDINATES]) {
    const bool follows_from = id == OPTION_TO && !option_changed(request, id);
    const option_id source = follows_from ? OPTION_FROM : id;
    const int count = option_changed(request, source) ? request->options[source].count : 0;
    for (int i = 0; i < PARAM_MAX_COORDINATES; i++)
        out[i] = i < count ? request->options[source].coordinates[i] : 0;
    if (follows_from)
        out[0] += POSITION_ONE;
    return count < 2 ? 2 : count;
}

int option_find_style(const char *name) {
    for (int style = 0; style < STYLE_COUNT; style++)
        if (text_same(style_names[style], name))
            return style;
    return -1;
}

style_id option_default_style(const world_layer *layer) {
    if (layer && layer->style)
        return (style_id)option_find_style(layer->style);
    return layer && layer->ramp ? STYLE_COLOR : STYLE_GRAY;
}

const char *option_default_ramp(const world_layer *layer, style_id style) {
    if (layer && layer->ramp)
        return layer->ramp;
    const char *name = style_table[style].default_ramp;
    return name ? name : style_table[STYLE_COLOR].default_ramp;
}

const char *option_ramp_text(const render_request *request) {
    if (option_changed(request, OPTION_RAMP))
        return request->options[OPTION_RAMP].text;
    const char *text = request->kind.route->default_ramp;
    return text ? text : option_default_ramp(request_layer(request), request->style);
}

void option_ramp(const render_request *request, ramp *out) {
    ramp_parse(option_ramp_text(request), out, NULL);
}

bool option_same_ramp(const ramp *a, const ramp *b) {
    if (a->count != b->count || a->has_sea != b->has_sea || a->has_rock != b->has_rock ||
        a->in_metres != b->in_metres)
        return false;
    for (int i = 0; i < a->count; i++)
        if (a->stops[i].at != b->stops[i].at || a->stops[i].rgb != b->stops[i].rgb ||
            a->stops[i].clear != b->stops[i].clear)
            return false;
    return true;
}
