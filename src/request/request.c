/* From a raw target to a checked request, its key and its ETag. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "request/checked.h"
#include "request/hash.h"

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
    for (unsigned left = request->changed; left; left &= left - 1) {
        const int id = __builtin_ctz(left);
        if (id == OPTION_RAMP) {
            ramp colors;
            option_ramp(request, &colors);
            buffer_puts(key, "&ramp=");
            ramp_append_key(&colors, key);
        } else {
            param_append_key(&render_options[id], &request->options[id], key);
        }
    }
}

/* The version is in the key so that an ETag stays strong when a release packs the same pixels into
 * other bytes. */
static void write_key(render_request *request) {
    const render_route route = request->identity.route;
    buffer *key = &request->key;
    char head[sizeof NT_VERSION + 64];
    char *end = stpcpy(head, NT_VERSION " ");
    *end++ = (char)('a' + route);
    *end++ = (char)('a' + request->format);
    *end++ = (char)('a' + request->style);
    *end++ = request->identity.gzip ? 'z' : '-';
    end = hash_write_bits(end, (uint64_t)request->grid.zoom);
    end = hash_write_bits(end, (uint64_t)request->grid.size);
    end = hash_write_bits(end, (uint64_t)request->grid.x);
    end = hash_write_bits(end, (uint64_t)request->grid.y);
    if (!route_has_field(route))
        end = hash_write_bits(end, render_worlds_digest(request->worlds));
    buffer_append(key, head, (size_t)(end - head));
    if (route_is_map(route))
        buffer_append(key, request->base_url, strlen(request->base_url) + 1);
    if (request->world)
        buffer_append(key, request->world->name, strlen(request->world->name) + 1);
    if (route_has_field(route)) {
        append_options_key(request, key);
        buffer_append(key, "", 1);
        field_spec_key(&request->spec, key);
    }
}

static render_lifetime lifetime_of(const render_request *request) {
    const render_route route = request->identity.route;
    if (request->use == USE_SAMPLE_POST)
        return RENDER_UNCACHED;
    if (!route_has_field(route) || route_is_map(route))
        return RENDER_SHORT_LIVED;
    const world *source = request->world;
    const bool editable = source && !source->built_in && !render_world_is_custom(source);
    return editable ? RENDER_SHORT_LIVED : RENDER_IMMUTABLE;
}

static nt_status identify(render_request *request, bool accepts_gzip, nt_error *error) {
    render_identity *identity = &request->identity;
    identity->lifetime = lifetime_of(request);
    identity->content_type = render_formats[request->format].content_type;
    identity->varies = render_formats[request->format].text && request->use != USE_SAMPLE_GET;
    identity->gzip = identity->varies && accepts_gzip;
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

static nt_status parse(render_request *request, const render_input *input, nt_error *error) {
    char *query = request->text + strcspn(request->text, "?");
    if (*query)
        *query++ = '\0';
    route_path path;
    nt_status status = route_read(request->text, &path, error);
    if (status != NT_OK)
        return status;
    if (input->post && path.route != ROUTE_SAMPLE)
        return error_set(error, NT_BAD_VALUE, "only the sample route takes POST; use GET");
    request->identity.route = path.route;
    request->format = path.format;
    request->use = option_use(path.route, path.format, input->post);
    if (path.route == ROUTE_CATALOG || path.route == ROUTE_WORLD || path.route == ROUTE_OPENAPI)
        request->worlds = render_worlds_retain(input->worlds);
    status = request_read_query(request, &path, query, input->worlds, error);
    if (status == NT_OK && route_has_field(path.route))
        status = request_settle(request, &path, error);
    return status == NT_OK ? identify(request, input->accepts_gzip, error) : status;
}

nt_status render_request_parse(const render_input *input, render_request **out, nt_error *error) {
    *out = NULL;
    const size_t length = strlen(input->target);
    if (length > RENDER_MAX_TARGET_BYTES)
        return error_set(error, NT_OVER_LIMIT, "the URL has %zu bytes; the limit is %d", length,
                         RENDER_MAX_TARGET_BYTES);
    render_request *request = request_create(input, length);
    if (!request)
        return error_no_memory(error);
    const nt_status status = parse(request, input, error);
    if (status == NT_OK)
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
    free(request);
}

const render_identity *render_request_identity(const render_request *request) {
    return &request->identity;
}

void render_etag(const render_identity *identity, char out[RENDER_ETAG_SIZE]) {
    char *end = out;
    *end++ = '"';
    for (int i = 0; i < 32; i++)
        *end++ = "0123456789abcdef"[identity->hash[i / 16] >> (60 - i % 16 * 4) & 15];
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
    default:
        return 500;
    }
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
    };
}
