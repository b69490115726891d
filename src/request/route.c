/* Which formats and parameters a route takes, as its descriptor and theirs imply. */
#include "request/route.h"

bool route_has_format(const route *way, const file_format *format) {
    if (!way->formats)
        return format->input != INPUT_NONE;
    const file_format *const *listed = way->formats;
    while (*listed && *listed != format)
        listed++;
    return *listed != NULL;
}

static bool format_takes_option(const file_format *format, option_id id) {
    return format_has(format, option_table[id].format_traits) &&
           !(format->traits & option_table[id].format_lacks);
}

/* While format= is open, any of its choices will do. */
static bool values_take_option(const request_kind *kind, option_id id) {
    if (kind->tiles || !kind->route->tile_format ||
        !option_listed(kind->route->options, OPTION_FORMAT))
        return format_takes_option(kind_values_format(kind), id);
    for (const char *const *name = option_table[OPTION_FORMAT].row.keywords; *name; name++)
        if (format_takes_option(format_find(*name), id))
            return true;
    return false;
}

bool kind_takes_option(const request_kind *kind, option_id id) {
    return values_take_option(kind, id) && option_listed(kind->route->options, id) &&
           !(kind->post && option_listed(kind->route->post->in_body, id));
}

bool kind_takes_field_param(const request_kind *kind, field_param id) {
    const route *way = kind->route;
    const unsigned traits = id == FIELD_DEPTH   ? FORMAT_VOLUMES
                            : id == FIELD_FIELD ? FORMAT_CHANNELS
                                                : 0;
    if ((id == FIELD_ALIGN || id == FIELD_BORDER) &&
        format_has(kind_values_format(kind), FORMAT_SHAPES))
        return false;
    return route_has_field(way) && field_params[id].scope & route_field_scope(way) &&
           !way->unused_field_params[id] && format_has(kind_values_format(kind), traits);
}

bool route_takes_option(const route *way, option_id id) {
    if (!option_listed(way->options, id))
        return false;
    for (int i = 0; i < format_count; i++)
        if (route_has_format(way, formats[i]) &&
            kind_takes_option(&(request_kind){way, formats[i], false, NULL}, id))
            return true;
    return false;
}
