/* Positions that a request gives in degrees. They become x and y before anything else reads them,
 * so a place has one key however it was named. */
#include "base/error.h"
#include "field/globe.h"
#include "request/contents.h"

static void set_coordinate(render_request *request, option_id id, position value) {
    request->options[id] =
        (param_value){.given = true, .keyword = -1, .count = 1, .coordinates = {value}};
    option_keep(request, id);
}

static nt_status refuse_degrees(const char *names, nt_error *error) {
    return error_set(error, NT_BAD_VALUE,
                     "%s: with coordinates=lonlat, give a longitude from -%d to %d and then a "
                     "latitude from -%d to %d",
                     names, GLOBE_MAX_LON, GLOBE_MAX_LON, GLOBE_MAX_LAT, GLOBE_MAX_LAT);
}

static nt_status convert_lon_lat(render_request *request, position point[2], nt_error *error) {
    if (option_changed(request, OPTION_X) || option_changed(request, OPTION_Y))
        return error_set(error, NT_BAD_VALUE, "give x and y, or lon and lat, but not both");
    if (!option_changed(request, OPTION_LON) || !option_changed(request, OPTION_LAT))
        return error_set(error, NT_BAD_VALUE, "%s is missing; give both, as in lon=7.6&lat=45.9",
                         option_changed(request, OPTION_LON) ? "lat" : "lon");
    globe_position(option_number(request, OPTION_LON), option_number(request, OPTION_LAT), point);
    option_forget(request, OPTION_LON);
    option_forget(request, OPTION_LAT);
    return NT_OK;
}

static nt_status convert_place(render_request *request, bool lonlat, nt_error *error) {
    position point[2] = {0};
    if (option_changed(request, OPTION_LON) || option_changed(request, OPTION_LAT)) {
        if (convert_lon_lat(request, point, error) != NT_OK)
            return NT_BAD_VALUE;
    } else if (!lonlat || !request_position(request, point)) {
        return NT_OK;
    } else if (!globe_convert(point)) {
        return refuse_degrees("x and y", error);
    }
    set_coordinate(request, OPTION_X, point[0]);
    set_coordinate(request, OPTION_Y, point[1]);
    request->in_degrees = true;
    return NT_OK;
}

static nt_status convert_end(render_request *request, option_id id, nt_error *error) {
    param_value *end = &request->options[id];
    if (!option_changed(request, id) || end->count < 2 || !globe_convert(end->coordinates))
        return refuse_degrees(option_table[id].row.name, error);
    return NT_OK;
}

nt_status request_convert_degrees(render_request *request, nt_error *error) {
    const request_kind *kind = &request->kind;
    const bool lonlat = option_keyword(request, OPTION_COORDINATES) == COORDINATES_LONLAT &&
                        kind_takes_option(kind, OPTION_COORDINATES);
    nt_status status =
        kind_takes_option(kind, OPTION_LON) ? convert_place(request, lonlat, error) : NT_OK;
    if (status != NT_OK || !lonlat)
        return status;
    if (kind_takes_option(kind, OPTION_FROM) &&
        (status = convert_end(request, OPTION_FROM, error)) == NT_OK)
        status = convert_end(request, OPTION_TO, error);
    request->in_degrees = true;
    /* A body has still to be read, and a table prints its positions. */
    if (!kind->post && kind->format != &format_csv)
        option_forget(request, OPTION_COORDINATES);
    return status;
}

bool request_position(const render_request *request, position out[2]) {
    for (int axis = 0; axis < 2; axis++) {
        const option_id id = axis ? OPTION_Y : OPTION_X;
        out[axis] = option_changed(request, id) ? request->options[id].coordinates[0] : 0;
    }
    return option_changed(request, OPTION_X);
}

nt_status request_need_position(render_request *request, nt_error *error) {
    if (request->kind.post || option_changed(request, OPTION_X))
        return NT_OK;
    return error_set(error, NT_BAD_VALUE,
                     "x is missing; give a point, as in x=0.5&y=2 or lon=7.6&lat=45.9");
}
