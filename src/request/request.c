/* From a raw target to a parsed request, its key and its ETag.
 *
 * Parsing has four stages: the path picks a route and a format (path.c); the query is read into
 * values (query.c); defaults are dropped and conflicts refused (normalize.c); and what is left is
 * written out as the key. So the key says what a request means, and not how it was spelled. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "encode/mvt.h"
#include "request/contents.h"
#include "request/hash.h"
#include "request/ignored.h"

static const char default_base_url[] = "http://localhost:8080";

static render_request *request_create(const render_input *input, size_t target_length) {
    const char *base_url = input->base_url ? input->base_url : default_base_url;
    size_t base_length = strlen(base_url);
    while (base_length > 0 && base_url[base_length - 1] == '/')
        base_length--;
    render_request *request = malloc(sizeof *request + target_length + base_length + 2);
    if (!request)
        return NULL;
    memset(request, 0, offsetof(render_request, spec));
    memcpy(request->text, input->target, target_length + 1);
    char *base_copy = request->text + target_length + 1;
    memcpy(base_copy, base_url, base_length);
    base_copy[base_length] = '\0';
    request->base_url = base_copy;
    request->offline = input->offline;
    request->body = input->body ? input->body : "";
    request->body_length = input->body ? input->body_length : 0;
    return request;
}

static void append_options_key(const render_request *request, buffer *key) {
    FOR_EACH_OPTION (id, &request->changed) {
        if (id == OPTION_RAMP) {
            ramp colors;
            option_ramp(request, &colors);
            buffer_puts(key, "&ramp=");
            ramp_append_key(&colors, key);
        } else if (id == OPTION_LAYERS) {
            buffer_puts(key, "&layers"); /* the spec's key lists them */
        } else {
            param_append_key(&option_table[id].row, &request->options[id], key);
        }
    }
}

/* The version is in the key so that an ETag stays strong when a release packs the same pixels into
 * other bytes. */
static void write_key(render_request *request) {
    const route *way = request->kind.route;
    buffer *key = &request->key;
    char head[sizeof NT_VERSION + 4 + sizeof(uint64_t) * (PATH_MAX_NUMBERS + 2)];
    char *end = stpcpy(head, NT_VERSION " ");
    *end++ = (char)('a' + request->route_index);
    *end++ = (char)('a' + request->format_index);
    *end++ = (char)('a' + request->style);
    *end++ = request->identity.gzip ? 'z' : '-';
    end = hash_write_bits(end, (uint64_t)request->grid.size);
    for (int i = 0; i < PATH_MAX_NUMBERS; i++)
        end = hash_write_bits(end, (uint64_t)request->path_numbers[i]);
    if (!route_has_field(way))
        end = hash_write_bits(end, render_worlds_digest(request->worlds));
    buffer_append(key, head, (size_t)(end - head));
    if (way->links) {
        buffer_puts(key, kind_values_format(&request->kind)->name);
        /* The body holds the client's keys, so no other client may be given it. */
        const buffer *passed = &request->passed_keys;
        buffer_append(key, request->base_url, strlen(request->base_url) + 1);
        buffer_append(key, passed->data ? passed->data : "", passed->length + 1);
    }
    if (request->world)
        buffer_append(key, request->world->name, strlen(request->world->name) + 1);
    if (route_has_field(way)) {
        append_options_key(request, key);
        buffer_append(key, "", 1);
        field_spec_key(&request->spec, key);
    }
}

static render_lifetime lifetime_of(const render_request *request) {
    const route *way = request->kind.route;
    if (request->kind.post)
        return RENDER_UNCACHED;
    if (!route_has_field(way) || way->links)
        return RENDER_SHORT_LIVED;
    const world *source = request->world;
    const bool editable = source && !source->built_in && !render_world_is_custom(source);
    return editable ? RENDER_SHORT_LIVED : RENDER_IMMUTABLE;
}

static nt_status identify(render_request *request, bool accepts_gzip, nt_error *error) {
    render_identity *identity = &request->identity;
    if (request->hint.failed || request->passed_keys.failed)
        return error_no_memory(error);
    identity->hint = request->hint.data;
    identity->lifetime = lifetime_of(request);
    identity->content_type = request->kind.format->content_type;
    identity->varies = request->kind.format->traits & (FORMAT_TEXT | FORMAT_SHAPES) &&
                       (request->kind.post || !request->kind.route->tiny);
    identity->gzip = identity->varies && accepts_gzip;
    identity->weak = identity->gzip || format_has(request->kind.format, FORMAT_LOSSY) ||
                     option_keyword(request, OPTION_COMPRESSION) == COMPRESSION_SMALL;
    if (identity->lifetime == RENDER_UNCACHED)
        return NT_OK;
    write_key(request);
    if (request->key.failed)
        return error_no_memory(error);
    identity->key = request->key.data;
    identity->key_length = request->key.length;
    hash_128(identity->key, identity->key_length, identity->hash);
    return NT_OK;
}

static nt_status refuse_post(const route_table *table, nt_error *error) {
    buffer names = {0};
    int count = 0;
    for (int i = 0; i < table->count; i++)
        if (table->routes[i]->post)
            buffer_printf(&names, "%s%s", count++ ? " and " : "", table->routes[i]->name);
    error_set(error, NT_BAD_VALUE, "only the %s %s POST; use GET", names.data ? names.data : "",
              count == 1 ? "route takes" : "routes take");
    buffer_free(&names);
    return NT_BAD_VALUE;
}

static nt_status parse(render_request *request, const render_input *input, bool *postponed,
                       nt_error *error) {
    char *query = request->text + strcspn(request->text, "?");
    if (*query)
        *query++ = '\0';
    path_pieces path;
    nt_status status = path_read(request->routes, request->text, &path, error);
    if (status != NT_OK)
        return status;
    const route *way = request->routes->routes[path.route_index];
    if (input->post && !way->post)
        return refuse_post(request->routes, error);
    request->kind = (request_kind){way, formats[path.format_index], input->post, NULL};
    request->route_index = path.route_index;
    request->format_index = path.format_index;
    if (way->source == READS_WORLDS)
        request->worlds = render_worlds_retain(input->worlds);
    status = request_read_query(request, input, &path, query, postponed, error);
    if (status != NT_OK || *postponed)
        return status;
    if (route_has_field(way))
        status = request_normalize(request, &path, error);
    return status == NT_OK ? identify(request, input->accepts_gzip, error) : status;
}

nt_status request_parse(const route_table *routes, const render_input *input, render_request **out,
                        nt_error *error) {
    *out = NULL;
    const size_t length = strlen(input->target);
    if (length > RENDER_MAX_TARGET_BYTES)
        return error_set(error, NT_OVER_LIMIT, "the URL has %zu bytes; the limit is %d", length,
                         RENDER_MAX_TARGET_BYTES);
    render_request *request = request_create(input, length);
    if (!request)
        return error_no_memory(error);
    request->routes = routes;
    bool postponed = false;
    const nt_status status = parse(request, input, &postponed, error);
    if (status == NT_OK && !postponed)
        *out = request;
    else
        render_request_free(request);
    return status;
}

void render_request_free(render_request *request) {
    if (!request)
        return;
    render_worlds_release(request->worlds);
    world_release(request->world);
    buffer_free(&request->key);
    if (request->hint.data)
        buffer_free(&request->hint);
    if (request->passed_keys.data)
        buffer_free(&request->passed_keys);
    free(request);
}

const render_identity *render_request_identity(const render_request *request) {
    return &request->identity;
}

void render_etag(const render_identity *identity, char out[RENDER_ETAG_SIZE]) {
    char *end = out;
    *end++ = '"';
    for (int word = 0; word < 2; word++) {
        uint64_t bits = identity->hash[word];
        for (int digit = 0; digit < 16; digit++, bits <<= 4)
            *end++ = "0123456789abcdef"[bits >> 60];
    }
    *end++ = '"';
    *end = '\0';
}

int render_http_status(nt_status status) {
    switch (status) {
    case NT_OK:
        return 200;
    case NT_BAD_VALUE:
    case NT_UNKNOWN_NAME:
    case NT_OVER_LIMIT:
        return 400;
    case NT_NOT_FOUND:
        return 404;
    case NT_NO_MEMORY:
        return 503;
    case NT_IO_ERROR:
        break;
    }
    return 500;
}

void request_append_title(const render_request *request, buffer *out) {
    buffer_printf(out, "%s, seed %" PRIu64, field_spec_name(&request->spec), request->spec.seed);
}

render_tileset render_request_tileset(const render_request *request) {
    const field_spec *spec = &request->spec;
    return (render_tileset){
        .noise = field_spec_name(spec),
        .description = spec->world ? spec->world->description : noise_types[spec->type].help,
        .seed = spec->seed,
        .style = style_names[request->style],
        .encoding = style_table[request->style].encoding,
        .size = field_grid_width(&request->grid),
        .from_south = request->from_south,
        .vector_layers = kind_values_format(&request->kind) == &format_mvt ? mvt_layers_json : NULL,
    };
}

const char *render_request_format(const render_request *request) {
    return request->kind.format->name;
}

bool render_request_ignores(const render_request *request, const char *name) {
    const world *source = request->world;
    return ignored_kind_of(name, "") != IGNORED_NOT &&
           !(source && param_find(source->knobs, source->knob_count, name) >= 0);
}
