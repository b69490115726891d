/* The parameters of a query as one list. */
#include "describe/parameters.h"

#include "encode/json_writer.h"

parameter parameter_at(int index) {
    if (index < FIELD_PARAM_COUNT)
        return (parameter){&field_params[index], NULL, index};
    const int id = index - FIELD_PARAM_COUNT;
    return (parameter){&option_table[id].row, &option_table[id], id};
}

bool parameter_applies(const parameter *entry, const request_kind *kind) {
    if (entry->option && entry->option->with_metres && format_has(kind->format, FORMAT_PLACED))
        return true;
    return entry->option ? kind_takes_option(kind, entry->id)
                         : kind_takes_field_param(kind, entry->id);
}

bool parameter_applies_to_route(const parameter *entry, const route *way, bool post) {
    if (entry->option && entry->option->with_metres && option_listed(way->options, entry->id))
        return true;
    for (int i = 0; i < format_count; i++)
        if (route_has_format(way, formats[i]) &&
            parameter_applies(entry, &(request_kind){way, formats[i], post, NULL}))
            return true;
    return false;
}

bool parameter_write_default(const param *row, buffer *out) {
    const param_value fallback = param_default(row);
    if (row->fallback_note || row->type == PARAM_TEXT || row->type == PARAM_POINT)
        return false;
    if (row->keywords && fallback.keyword >= 0)
        writer_text(out, "default", row->keywords[fallback.keyword]);
    else
        writer_number(out, "default", fallback.number);
    return true;
}
