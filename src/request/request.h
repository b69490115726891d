/* A raw request target, checked and given its identity. Parsing compiles and renders nothing, so it
 * is cheap enough for every cache hit. */
#ifndef REQUEST_REQUEST_H
#define REQUEST_REQUEST_H

#include "request/worlds.h"

enum {
    RENDER_MAX_TARGET_BYTES = 64 * 1024,
    RENDER_MAX_POINTS = 1000000,
    RENDER_MAX_SIZE = 4097, /* offline, FIELD_MAX_SIZE */
    RENDER_MAX_WORK_MS = 2000,
    RENDER_ETAG_SIZE = 35,
};

typedef enum {
    ROUTE_TILE,
    ROUTE_TILEJSON,
    ROUTE_WMTS,
    ROUTE_SAMPLE, /* the only one that takes POST */
    ROUTE_LINE,
    ROUTE_WALK,
    ROUTE_PARTICLES,
    ROUTE_LATTICE,
    ROUTE_CATALOG,
    ROUTE_WORLD,
    ROUTE_SCHEMA,
    ROUTE_OPENAPI,
    ROUTE_UNKNOWN,
    ROUTE_COUNT,
} render_route;

/* The route that a target has the shape of, whether or not its values are good. */
render_route render_route_of(const char *target);

/* One lower-case word, fit for the label of a metric. */
const char *render_route_name(render_route route);

typedef struct {
    const char *target; /* the path and query as sent, still escaped: "/v1/perlin/..?octaves=6" */
    render_worlds *worlds; /* NULL for the built-in worlds alone */
    const char *base_url;  /* "https://host/prefix", for TileJSON and WMTS; NULL for localhost */
    bool accepts_gzip;
    bool offline; /* no limit on work, and sizes up to FIELD_MAX_SIZE */
    bool post;
    const char *body; /* of a POST, followed by a NUL. Borrowed until the request is freed. */
    size_t body_length;
} render_input;

typedef enum {
    RENDER_IMMUTABLE,   /* the body can never change */
    RENDER_SHORT_LIVED, /* it follows the operator's worlds, the base URL or the release */
    RENDER_UNCACHED,    /* the answer to a POST; it has no key, hash or ETag */
} render_lifetime;

/* What is known of the response before any work. */
typedef struct {
    render_route route;
    render_lifetime lifetime;
    const char *content_type; /* static */
    bool gzip;                /* the body will have Content-Encoding: gzip */
    bool varies;              /* by Accept-Encoding */
    const char *key;          /* bytes that are equal just when two requests mean the same */
    size_t key_length;        /* usually under 200; with graph=, up to the size of the graph */
    uint64_t hash[2];         /* XXH3-128 of the key: the same in every process */
} render_identity;

/* Immutable, so any thread may read it. It holds its own reference to the worlds that it needs and,
 * but for the body, keeps no pointer into the input. */
typedef struct render_request render_request;

/* Any path that is not a route of ours gives NT_NOT_FOUND with a message that lists the routes. */
nt_status render_request_parse(const render_input *input, render_request **out, nt_error *error);

/* request may be NULL. */
void render_request_free(render_request *request);

const render_identity *render_request_identity(const render_request *request);

/* Writes the strong ETag, with its quotes and a NUL. */
void render_etag(const render_identity *identity, char out[RENDER_ETAG_SIZE]);

/* 200, 400, 404, 500, or 503 for NT_NO_MEMORY. */
int render_http_status(nt_status status);

/* What an archive or a map client must know of a request for a PNG tile, TileJSON or WMTS. */
typedef struct {
    const char *noise;       /* these texts live as long as the request */
    const char *description; /* of the type or world */
    uint64_t seed;
    const char *style;
    const char *encoding; /* "mapbox" or "terrarium" for elevation; otherwise NULL */
    int size;             /* pixels a side */
} render_tileset;

render_tileset render_request_tileset(const render_request *request);

#endif
