/* What a route is. Each is one descriptor, in a file of its own, and one name in the list of
 * render/routes.h. Paths, parameters, keys, limits, errors, the catalog and OpenAPI follow from it;
 * the code in this folder knows no route by name. */
#ifndef REQUEST_ROUTE_H
#define REQUEST_ROUTE_H

#include "encode/format.h"
#include "request/options.h"

/* What a route's body is made from, besides the program itself. */
typedef enum {
    READS_NOTHING,
    READS_WORLDS, /* the operator's worlds */
    READS_POINTS, /* the field of {noise} and {seed}, at scattered points */
    READS_GRID,   /* the same, on a grid */
} route_source;

typedef struct renderer renderer; /* in render/renderer.h */

/* A route's POST. It takes the parameters of the GET, and its answer is never cached. */
typedef struct {
    const char *operation;      /* its id in OpenAPI */
    const option_id *in_body;   /* the options that the body stands in for */
    const char *request_schema; /* JSON Schemas, of the body and of the answer */
    const char *response_schema;
} route_post;

/* Whatever does not apply is left out. */
struct route {
    const char *name; /* one lower-case word, for messages, the catalog and metrics */
    /* Between slashes: fixed text, {noise}, {seed}, {world} or the name of one of path_params. The
     * extension is that of its one format, or {format}. Where two paths fit a URL, the one with
     * more fixed text wins. */
    const char *path;
    const char *help;
    route_source source;
    /* Ends with NULL; the first is for a path with no extension. If left out, every format that can
     * encode a grid. */
    const file_format *const *formats;

    /* The numbers in its path, which go into request->path_numbers and the key. */
    const param *path_params;
    int path_param_count;
    /* Each applies if the format and the style have the traits that its row asks for. */
    const option_id *options;
    /* Field parameters that it has no use for, to be left out of the catalog and OpenAPI. */
    bool unused_field_params[FIELD_PARAM_COUNT];
    const char *default_ramp; /* in place of the world's or the style's */
    /* For a route that advertises tiles and takes their query: their format, unless it takes
     * OPTION_FORMAT and that names another. */
    const file_format *tile_format;
    bool links;     /* its body holds URLs, and so depends on the base URL */
    bool tiny;      /* its answer to a GET is too short to be worth gzip */
    bool in_metres; /* it is a route of chunks: see request/chunks.h */
    const route_post *post;

    /* Its own rules, in the order in which they run: after the query has been read, after the field
     * has been checked, and last of all. They run for every cache hit, so they compile nothing. */
    void (*set_defaults)(render_request *request);
    nt_status (*check_field)(const render_request *request, nt_error *error);
    nt_status (*finish)(render_request *request, nt_error *error);

    /* What makes its body: one of these three. A document is small, and is appended whole. */
    const renderer *renderer;
    const renderer *(*choose_renderer)(const render_request *request);
    void (*write_document)(const render_request *request, buffer *out);

    const char *cheaper;           /* what to do about a request that is over the work limit */
    const char *json_schema;       /* of its .json */
    const char *doubled_operation; /* the id in OpenAPI of its path with @2x, if that is listed */
};

#define FORMATS(...) ((const file_format *const[]){__VA_ARGS__, NULL})

/* Pieces of JSON Schema, for descriptors. */
#define SCHEMA_LIST(items) "{\"type\":\"array\",\"items\":" items "}"
#define SCHEMA_DOUBLE "{\"type\":\"number\",\"format\":\"double\"}"
#define SCHEMA_NUMBERS SCHEMA_LIST("{\"type\":\"number\"}")
#define SCHEMA_OBJECT(name, schema)                                                                \
    "{\"type\":\"object\",\"required\":[\"" name "\"],\"properties\":{\"" name "\":" schema "}}"

/* Whether the path holds a noise and a seed. */
static inline bool route_has_field(const route *way) {
    return way->source == READS_POINTS || way->source == READS_GRID;
}

/* FIELD_SCOPE_TILES or FIELD_SCOPE_POINTS, for a route that has a field. */
static inline unsigned route_field_scope(const route *way) {
    return way->source == READS_GRID ? FIELD_SCOPE_TILES : FIELD_SCOPE_POINTS;
}

bool route_has_format(const route *way, const file_format *format);

/* One kind of request: which parameters apply depends on this alone, and on the style. */
typedef struct {
    const route *route;
    const file_format *format;
    bool post;
    const file_format *tiles; /* that are advertised; NULL until format= has been read */
} request_kind;

/* The format that the field's values end up in: that of the body, or of the advertised tiles. */
static inline const file_format *kind_values_format(const request_kind *kind) {
    if (kind->tiles)
        return kind->tiles;
    return kind->route->tile_format ? kind->route->tile_format : kind->format;
}

bool kind_takes_option(const request_kind *kind, option_id id);
bool kind_takes_field_param(const request_kind *kind, field_param id);

/* Whether a GET in any of its formats does. */
bool route_takes_option(const route *way, option_id id);

#endif
