/* What a parsed request holds, for the code that fills one in and the routes that read it. */
#ifndef REQUEST_CONTENTS_H
#define REQUEST_CONTENTS_H

#include "base/assert.h"
#include "field/chunk.h"
#include "request/path.h"

/* Each of these bounds work that is done in one step. */
enum {
    RENDER_MAX_SVG_POINTS = 100000,
    RENDER_MAX_LATTICE_POINTS = 16384, /* on the lattice route */
    RENDER_MAX_DRAWN_CELLS = 256,      /* a side, in style=lattice */
};

struct render_request {
    render_identity identity;
    request_kind kind;
    const route_table *routes;
    int route_index, format_index; /* for the key */
    bool offline;
    const char *body;
    size_t body_length;
    const char *base_url;  /* for a route with links, with no slash at its end */
    render_worlds *worlds; /* a reference, for the routes that list them */
    const world *world;    /* a reference, or NULL */
    buffer key;
    buffer hint;
    buffer passed_keys; /* for a route with links: "&key=abc", as it was sent */

    /* The options that were given; once normalized, only those that differ from their defaults. */
    option_set changed;
    int64_t path_numbers[PATH_MAX_NUMBERS];
    double scale;                     /* of the size, by @2x */
    bool in_degrees, range_in_metres; /* as it was spelled; both have been converted */
    bool from_south;                  /* by scheme=tms; the grid counts from the north */
    style_id style;  /* of a picture; for other formats, the style that paints them, or gray */
    field_grid grid; /* of a tile or lattice; for the map routes, tile 0/0/0 */

    /* What follows is large, and so is not cleared. */
    field_spec spec;
    chunk_frame
        frame; /* set, with the grid, in the copy of a request for chunks that a job reads */
    param_value options[OPTION_COUNT]; /* read them through the functions below */
    char text[];                       /* the target, cut up and unescaped, then base_url */
};

static inline bool option_changed(const render_request *request, option_id id) {
    return option_set_has(&request->changed, id);
}

static inline void option_keep(render_request *request, option_id id) {
    option_set_put(&request->changed, id, true);
}

static inline void option_forget(render_request *request, option_id id) {
    option_set_put(&request->changed, id, false);
}

/* These two are for rows whose default is in the table. */
static inline double option_number(const render_request *request, option_id id) {
    ASSERT_HOT(option_table[id].row.type == PARAM_INTEGER ||
               option_table[id].row.type == PARAM_NUMBER);
    return option_changed(request, id) ? request->options[id].number
                                       : option_table[id].row.fallback;
}

static inline int option_keyword(const render_request *request, option_id id) {
    ASSERT_HOT(option_table[id].row.type == PARAM_KEYWORD);
    return option_changed(request, id) ? request->options[id].keyword : 0;
}

/* These know the defaults that a row can only describe. */
int option_precision(const render_request *request);
int option_quality(const render_request *request);
int option_maxzoom(const render_request *request);
double option_height_scale(const render_request *request);
const char *option_ramp_text(const render_request *request);
void option_ramp(const render_request *request, ramp *out);

/* What units= multiplies values by; see field_spec_scale. */
double option_unit_factor(const render_request *request);

/* For a route with POSITION_OPTIONS: x and y, whether they were given so or as lon and lat. False
 * if there is no position. field/globe.h turns one back into degrees. */
bool request_position(const render_request *request, position out[2]);

/* The finish of a route whose GET cannot do without that position. */
nt_status request_need_position(render_request *request, nt_error *error);

/* For range and area. */
void option_pair(const render_request *request, option_id id, double out[2]);

/* For from and to. Missing coordinates are 0. Returns the number of axes: at least 2. */
int option_point(const render_request *request, option_id id, position out[PARAM_MAX_COORDINATES]);

bool option_same_ramp(const ramp *a, const ramp *b);

/* The style with this name in any letter case, or -1. */
int option_find_style(const char *name);

/* The style and ramp that a layer is drawn with when the request names none. layer may be NULL. */
style_id option_default_style(const world_layer *layer);
const char *option_default_ramp(const world_layer *layer, style_id style);

/* Lattice cells of the first octave in a world unit; for a world, the default frequency. */
static inline double request_frequency(const render_request *request) {
    return request->world ? noise_types[TYPE_PERLIN].frequency
                          : request->spec.values[FIELD_FREQUENCY].number;
}

/* NULL for a noise type. */
static inline const world_layer *request_layer(const render_request *request) {
    return request->world ? &request->world->layers[request->spec.layer] : NULL;
}

static inline field_wrap request_wrap(const render_request *request) {
    return (field_wrap)request->spec.values[FIELD_WRAP].keyword;
}

static inline field_output request_output(const render_request *request) {
    return (field_output)request->spec.values[FIELD_FIELD].keyword;
}

/* Whether the field's values are painted in a style that the request chooses. */
static inline bool request_is_styled(const render_request *request) {
    return request->kind.route->source == READS_GRID &&
           format_has(kind_values_format(&request->kind), FORMAT_STYLED);
}

/* The stages of parsing after the path, in order. */

/* Sets *postponed, and stops, if a quick input needs a graph compiled. query is cut up in place; it
 * may be empty. */
nt_status request_read_query(render_request *request, const render_input *input,
                             const path_pieces *path, char *query, bool *postponed,
                             nt_error *error);
nt_status request_normalize(render_request *request, const path_pieces *path, nt_error *error);

/* Parts of those two. */
nt_status request_read_range(render_request *request, option_id id, const char *text,
                             nt_error *error);
nt_status request_convert_range(render_request *request, nt_error *error);
nt_status request_convert_degrees(render_request *request, nt_error *error);
void request_choose_format(render_request *request);
nt_status request_check_format(render_request *request, nt_error *error);
bool request_scales_to_metres(const render_request *request);

/* Whether an option applies, given the route, the format, the style and any use of metres. */
bool request_takes_option(const render_request *request, option_id id);

/* The finish of a route that reads one tile: fills in request->grid from the path and size. */
nt_status request_finish_tile(render_request *request, nt_error *error);

/* For the finish of a route that offers .svg: checks the option that counts the points to draw. */
nt_status request_check_svg_points(const render_request *request, option_id id, nt_error *error);

/* Appends "perlin, seed 42". */
void request_append_title(const render_request *request, buffer *out);

/* Appends the query that gives a map request's tiles, with its '?': the same text for all requests
 * that mean the same. It ends with passed_keys, which any other URL in a document needs too. */
void request_append_tile_query(const render_request *request, buffer *out);

/* The same for tiles of heights or shapes, which need only the field and height_scale. They are of
 * the first layer unless same_layer. own is "" or their own parameters, as in "&style=terrarium".
 */
void request_append_ground_query(const render_request *request, const char *own, bool same_layer,
                                 buffer *out);

#endif
