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

bool kind_takes_option(const request_kind *kind, option_id id) {
    const file_format *format = kind_values_format(kind);
    return format_has(format, option_table[id].format_traits) &&
           !(format->traits & option_table[id].format_lacks) &&
           option_listed(kind->route->options, id) &&
           !(kind->post && option_listed(kind->route->post->in_body, id));
}

bool kind_takes_field_param(const request_kind *kind, field_param id) {
    const route *way = kind->route;
    const unsigned traits = id == FIELD_DEPTH   ? FORMAT_VOLUMES
                            : id == FIELD_FIELD ? FORMAT_CHANNELS
                                                : 0;
    return route_has_field(way) && field_params[id].scope & route_field_scope(way) &&
           !way->unused_field_params[id] && format_has(kind_values_format(kind), traits);
}

bool route_takes_option(const route *way, option_id id) {
    if (!option_listed(way->options, id))
        return false;
    for (int i = 0; i < format_count; i++)
        if (route_has_format(way, formats[i]) &&
            kind_takes_option(&(request_kind){way, formats[i], false}, id))
            return true;
    return false;
}
