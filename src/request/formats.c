/* The rules that a format brings to a request: which tiles a map advertises, and which pixels a
 * picture can hold. */
#include "base/error.h"
#include "request/contents.h"

void request_choose_format(render_request *request) {
    request_kind *kind = &request->kind;
    kind->tiles = kind->route->tile_format;
    if (option_changed(request, OPTION_FORMAT) && kind_takes_option(kind, OPTION_FORMAT)) {
        kind->tiles = format_find(
            option_table[OPTION_FORMAT].row.keywords[option_keyword(request, OPTION_FORMAT)]);
        option_forget(request, OPTION_FORMAT);
    }
    if (format_has(kind_values_format(kind), FORMAT_PLACED) &&
        !option_changed(request, OPTION_UNITS) && kind_takes_option(kind, OPTION_UNITS)) {
        request->options[OPTION_UNITS] = (param_value){.given = true, .keyword = UNITS_METRES};
        option_keep(request, OPTION_UNITS);
    }
}

static bool is_data(style_id style) {
    return style_table[style].encoding || style_table[style].bits > 8 || style == STYLE_NORMAL;
}

int option_quality(const render_request *request) {
    return is_data(request->style) ? ENCODER_BEST_QUALITY
                                   : (int)option_number(request, OPTION_QUALITY);
}

static bool has_alpha(const render_request *request) {
    ramp colors;
    if (!(style_table[request->style].uses & STYLE_USES_RAMP))
        return false;
    option_ramp(request, &colors);
    return colors.has_alpha;
}

static nt_status check_lossy(render_request *request, nt_error *error) {
    const file_format *format = kind_values_format(&request->kind);
    const char *style = style_names[request->style];
    if (style_table[request->style].bits > 8)
        return error_set(error, NT_BAD_VALUE,
                         "style: %s has 16 bits, and .%s holds 8; use .png, or style=gray", style,
                         format->name);
    if (is_data(request->style) && format == &format_jpg)
        return error_set(error, NT_BAD_VALUE,
                         "style: the pixels of %s are numbers, which .jpg would change; use .png "
                         "or .webp",
                         style);
    if (is_data(request->style) && option_changed(request, OPTION_QUALITY)) {
        if (option_number(request, OPTION_QUALITY) < ENCODER_BEST_QUALITY)
            return error_set(error, NT_BAD_VALUE,
                             "quality: style=%s is always lossless, as its pixels are numbers; "
                             "leave it out, or give 100",
                             style);
        option_forget(request, OPTION_QUALITY);
    }
    if (format == &format_jpg && has_alpha(request))
        return error_set(error, NT_BAD_VALUE,
                         "ramp: .jpg has no alpha; use .png or .webp, or opaque colours");
    return NT_OK;
}

static nt_status check_shapes(render_request *request, nt_error *error) {
    const param_value *values = request->spec.values;
    request->scale = 1; /* map libraries add @2x to any template */
    const field_param placing[] = {FIELD_ALIGN, FIELD_BORDER, FIELD_ZOOM};
    for (size_t i = 0; i < COUNT_OF(placing); i++)
        if (values[placing[i]].given)
            return error_set(
                error, NT_BAD_VALUE, "%s does not apply to .%s, which picks its own samples",
                field_params[placing[i]].name, kind_values_format(&request->kind)->name);
    return NT_OK;
}

nt_status request_check_format(render_request *request, nt_error *error) {
    const file_format *format = kind_values_format(&request->kind);
    if (format_has(format, FORMAT_LOSSY))
        return check_lossy(request, error);
    return format_has(format, FORMAT_SHAPES) ? check_shapes(request, error) : NT_OK;
}
