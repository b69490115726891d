/* Windows, ramps and values in metres, of which a value of 1 is height_scale. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "request/contents.h"

/* Reads "6000m", or a bare 0, and the spaces around it. Returns the end, or NULL. */
static const char *scan_height(const char *text, position *out) {
    text = position_scan(text + strspn(text, " "), out);
    if (!text)
        return NULL;
    text += strspn(text, " ");
    if (text_lower(*text) == 'm')
        return text + 1 + strspn(text + 1, " ");
    return *out == 0 ? text : NULL;
}

static nt_status parse_heights(const char *text, param_value *out, nt_error *error) {
    *out = (param_value){.given = true, .keyword = -1, .count = 2};
    const char *end = scan_height(text, &out->coordinates[0]);
    end = end && *end == ',' ? scan_height(end + 1, &out->coordinates[1]) : NULL;
    if (end && !*end)
        return NT_OK;
    return error_set(error, NT_BAD_VALUE,
                     "range: '%.40s' is not allowed; give two values, as in -0.5,0.5, or two "
                     "heights in metres, as in 0m,6000m",
                     text);
}

nt_status request_read_range(render_request *request, option_id id, const char *text,
                             nt_error *error) {
    const param *row = &option_table[id].row;
    param_value parsed = {.given = false};
    const bool metres = param_parse(row, text, &parsed, NULL) != NT_OK;
    if (metres && parse_heights(text, &parsed, error) != NT_OK)
        return NT_BAD_VALUE;
    if (option_changed(request, id) &&
        (metres != request->range_in_metres || !param_equal(row, &parsed, &request->options[id])))
        return error_set(error, NT_BAD_VALUE,
                         "range is given twice with different values; give one");
    request->options[id] = parsed;
    request->range_in_metres = metres;
    option_keep(request, id);
    return NT_OK;
}

static bool has_ramp_in_metres(const render_request *request) {
    return request_is_styled(request) && style_table[request->style].uses & STYLE_USES_RAMP &&
           ramp_is_in_metres(option_ramp_text(request));
}

bool request_scales_to_metres(const render_request *request) {
    return request->kind.route->in_metres ||
           (option_changed(request, OPTION_UNITS) &&
            kind_takes_option(&request->kind, OPTION_UNITS)) ||
           has_ramp_in_metres(request);
}

nt_status request_convert_range(render_request *request, nt_error *error) {
    if (has_ramp_in_metres(request))
        return error_set(error, NT_BAD_VALUE,
                         "range does not apply to a ramp in metres, whose stops say where each "
                         "colour lies; leave it out");
    if (!request->range_in_metres)
        return NT_OK;
    position *ends = request->options[OPTION_RANGE].coordinates;
    for (int i = 0; i < 2; i++) {
        const double value = position_to_double(ends[i]) / option_height_scale(request);
        if (fabs(value) > POSITION_LIMIT)
            return error_set(error, NT_BAD_VALUE,
                             "range: it must be within ±2^49 times height_scale");
        ends[i] = position_from_double(value);
    }
    if (!request_takes_option(request, OPTION_HEIGHT_SCALE))
        option_forget(request, OPTION_HEIGHT_SCALE);
    return NT_OK;
}

double option_unit_factor(const render_request *request) {
    const bool metres = request->kind.route->in_metres
                            ? !option_changed(request, OPTION_CHUNK_UNITS) &&
                                  field_spec_layer_is_height(&request->spec, request->spec.layer)
                            : option_keyword(request, OPTION_UNITS) == UNITS_METRES;
    return metres ? option_height_scale(request) : 1;
}
