/* A raw request target, checked and given its identity. Parsing renders nothing, and compiles only
 * a graph= that it has not seen lately, so it is cheap enough for every cache hit. */
#ifndef REQUEST_REQUEST_H
#define REQUEST_REQUEST_H

#include "request/worlds.h"

enum {
    RENDER_MAX_TARGET_BYTES = 64 * 1024,
    RENDER_MAX_POINTS = 1000000,
    RENDER_MAX_SIZE = 4097, /* offline, FIELD_MAX_SIZE */
    RENDER_MAX_WORK_MS = 2000,
    RENDER_ETAG_SIZE = 35,
    RENDER_RANGE_SIZE = 64,
};

#define RENDER_HINT_HEADER "Noisetile-Hint"
#define RENDER_RANGE_HEADER "Noisetile-Range"

typedef struct route route;
typedef struct route_table route_table;

typedef struct {
    const char *target; /* the path and query as sent, still escaped: "/v1/perlin/..?octaves=6" */
    render_worlds *worlds; /* NULL for the built-in worlds alone */
    const char *base_url;  /* "https://host/prefix", for TileJSON and WMTS; NULL for localhost */
    bool accepts_gzip;
    bool offline; /* no limit on work, and sizes up to FIELD_MAX_SIZE */
    bool quick;   /* give up sooner than compile a graph: see request_parse */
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
    render_lifetime lifetime;
    const char *content_type; /* static */
    bool gzip;                /* the body will have Content-Encoding: gzip */
    bool weak;   /* a library picks its bytes, which so vary with its version; the ETag gains W/ */
    bool varies; /* by Accept-Encoding */
    const char *key;   /* bytes that are equal just when two requests mean the same */
    size_t key_length; /* usually under 200; with graph=, up to the size of the graph */
    uint64_t hash[2];  /* XXH3-128 of the key: the same in every process */
    /* What was probably meant, in printable ASCII, or NULL. Requests with one key may differ in it,
     * so it must not be cached with the body. */
    const char *hint;
    char range[RENDER_RANGE_SIZE]; /* of a quantised chunk, as "-2000,2000"; or empty */
} render_identity;

/* Immutable, so any thread may read it. It holds its own reference to the worlds that it needs and,
 * but for the body, keeps no pointer into the input. */
typedef struct render_request render_request;

/* A path that is none of these routes gives NT_NOT_FOUND. For a quick input whose graph= would have
 * to be compiled, the result is NT_OK with *out NULL: parse it again where time may be spent. */
nt_status request_parse(const route_table *routes, const render_input *input, render_request **out,
                        nt_error *error);

/* request may be NULL. */
void render_request_free(render_request *request);

const render_identity *render_request_identity(const render_request *request);

/* The extension of the body's format. */
const char *render_request_format(const render_request *request);

/* Whether a parameter of this name is a key, a cache buster or the like, and not a knob. */
bool render_request_ignores(const render_request *request, const char *name);

/* Writes the ETag, with its quotes and a NUL. */
void render_etag(const render_identity *identity, char out[RENDER_ETAG_SIZE]);

/* 200, 400, 404, 500, or 503 for NT_NO_MEMORY. */
int render_http_status(nt_status status);

/* What an archive or a map client must know of a request for a tile, TileJSON or WMTS. */
typedef struct {
    const char *noise;       /* these texts live as long as the request */
    const char *description; /* of the type or world */
    uint64_t seed;
    const char *style;
    const char *encoding;      /* "mapbox" or "terrarium" for elevation; otherwise NULL */
    int size;                  /* pixels a side */
    bool from_south;           /* it has scheme=tms */
    const char *vector_layers; /* as TileJSON has them, or NULL for other tiles */
} render_tileset;

render_tileset render_request_tileset(const render_request *request);

#endif
