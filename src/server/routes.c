/* The daemon's own routes, and the way of all others through the cache to the pool. */
#include "server/routes.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "render/job.h"
#include "server/headers.h"
#include "server/loop.h"
#include "server/reply.h"
#include "viewer/assets.h"

enum { OWN_PATH_SIZE = 128 };

/* The path alone; "" if it is too long to be one of the daemon's own. */
static const char *own_path(const client *self, char path[OWN_PATH_SIZE]) {
    const char *target = client_target(self);
    size_t length = strcspn(target, "?");
    if (length >= OWN_PATH_SIZE)
        length = 0;
    path[length] = '\0';
    return memcpy(path, target, length);
}

static int route_of(const client *self) {
    const render_route route = render_route_of(client_target(self));
    if (route != ROUTE_UNKNOWN)
        return (int)route;
    char path[OWN_PATH_SIZE];
    if (text_same(own_path(self, path), "/health"))
        return ROUTE_HEALTH;
    if (text_same(path, "/metrics"))
        return ROUTE_METRICS;
    return viewer_asset_find(path) ? ROUTE_VIEWER : ROUTE_UNKNOWN;
}

static bool method_is(const client *self, const char *method) {
    return strcmp(self->request.method, method) == 0;
}

const char *routes_allowed_methods(const client *self) {
    return self->request.route == ROUTE_SAMPLE ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD, OPTIONS";
}

bool routes_check_method(client *self) {
    self->request.route = route_of(self);
    if (method_is(self, "GET") || method_is(self, "HEAD") || method_is(self, "OPTIONS") ||
        (method_is(self, "POST") && self->request.route == ROUTE_SAMPLE))
        return true;
    PROBLEM_SET(&self->wait.fault, 405, "the method %s is not allowed here; use one of %s",
                self->request.method, routes_allowed_methods(self));
    return false;
}

static enum MHD_Result look_for_etag(void *context, enum MHD_ValueKind kind, const char *name,
                                     const char *value) {
    (void)kind;
    const char **wanted = context;
    if (text_same(name, MHD_HTTP_HEADER_IF_NONE_MATCH) && header_matches_etag(value, *wanted))
        *wanted = NULL;
    return *wanted ? MHD_YES : MHD_NO;
}

/* If-None-Match may come in several lines. */
static bool client_has(const client *self, const char *etag) {
    if (*etag)
        MHD_get_connection_values(self->connection, MHD_HEADER_KIND, look_for_etag, &etag);
    return etag == NULL;
}

static bool accepts_gzip(const client *self) {
    return header_accepts_gzip(client_header(self, MHD_HTTP_HEADER_ACCEPT_ENCODING));
}

static enum MHD_Result answer_viewer(client *self) {
    char path[OWN_PATH_SIZE];
    const viewer_asset *asset = viewer_asset_find(own_path(self, path));
    representation *form = &self->request.form;
    *form = (representation){.content_type = asset->content_type,
                             .cache_control = asset->cache_control,
                             .security_policy = viewer_security_policy,
                             .gzip = asset->gzip.bytes && accepts_gzip(self),
                             .varies = asset->gzip.bytes != NULL};
    const viewer_body *body = form->gzip ? &asset->gzip : &asset->plain;
    snprintf(form->etag, sizeof form->etag, "%s", body->etag);
    return reply_static(self, body->bytes, body->length, client_has(self, self->request.form.etag));
}

static enum MHD_Result answer_health(client *self) {
    static const char body[] = "{\"status\":\"ok\"}\n";
    self->request.form = (representation){.content_type = "application/json", //
                                          .cache_control = "no-store"};
    return reply_static(self, body, strlen(body), false);
}

static enum MHD_Result answer_metrics(client *self) {
    buffer text = {0};
    metrics_append(self->loop->server, &text);
    self->request.form = (representation){
        .content_type = "text/plain; version=0.0.4; charset=utf-8", .cache_control = "no-store"};
    return reply_text(self, MHD_HTTP_OK, text);
}

enum { HOST_URL_SIZE = sizeof "http://" + HEADER_MAX_HOST_BYTES };

static const char *base_url(const client *self, char out[HOST_URL_SIZE]) {
    const server *owner = self->loop->server;
    if (owner->options.public_url)
        return owner->options.public_url;
    /* A tile holds no URL, and is the request that must be quick. */
    const char *host =
        self->request.route == ROUTE_TILE ? NULL : client_header(self, MHD_HTTP_HEADER_HOST);
    if (!header_is_host(host))
        return server_url(owner);
    snprintf(out, HOST_URL_SIZE, "http://%s", host);
    return out;
}

static render_request *parse(client *self) {
    char url[HOST_URL_SIZE];
    const buffer *upload = &self->request.upload;
    const render_input input = {.target = client_target(self),
                                .worlds = loop_worlds(self->loop),
                                .base_url = base_url(self, url),
                                .accepts_gzip = accepts_gzip(self),
                                .post = method_is(self, "POST"),
                                .body = upload->data ? upload->data : "",
                                .body_length = upload->length};
    render_request *request = NULL;
    const nt_status status = render_request_parse(&input, &request, &self->wait.fault.cause);
    if (status == NT_OK)
        return request;
    self->wait.fault.status = render_http_status(status);
    return NULL;
}

static void describe(const render_identity *identity, representation *form) {
    static const char *const lifetimes[] = {
        [RENDER_IMMUTABLE] = "public, max-age=31536000, immutable",
        [RENDER_SHORT_LIVED] = "public, max-age=60",
        [RENDER_UNCACHED] = "no-store",
    };
    *form = (representation){.content_type = identity->content_type,
                             .cache_control = lifetimes[identity->lifetime],
                             .gzip = identity->gzip,
                             .varies = identity->varies};
    if (identity->lifetime != RENDER_UNCACHED)
        render_etag(identity, form->etag);
}

/* A condition counts only for a request that would succeed. An ETag shows that it once did; for
 * "*", which alone matches the empty tag, it has to be compiled. */
static enum MHD_Result answer_unchanged(client *self, const render_request *request) {
    render_job *job = NULL;
    const nt_status status = client_has(self, "\"\"")
                                 ? render_job_create(request, &job, &self->wait.fault.cause)
                                 : NT_OK;
    if (status != NT_OK) {
        self->wait.fault.status = render_http_status(status);
        return reply_problem(self);
    }
    render_job_free(job);
    return reply_unchanged(self);
}

static enum MHD_Result answer_rendered(client *self) {
    dispatcher *renders = self->loop->server->dispatcher;
    render_request *request = parse(self);
    if (!request)
        return reply_problem(self);
    const render_identity *identity = render_request_identity(request);
    describe(identity, &self->request.form);
    self->wait.entry = dispatch_find(renders, identity);
    self->request.cache = self->wait.entry ? CACHE_HIT : CACHE_MISS;
    const bool unchanged = client_has(self, self->request.form.etag);
    if (self->wait.entry || unchanged) {
        const enum MHD_Result result =
            self->wait.entry ? reply_entry(self, unchanged) : answer_unchanged(self, request);
        render_request_free(request);
        return result;
    }
    /* Suspended in this call, a connection is read again when it resumes, and closed if its client
     * has finished sending. Once a call has passed with no answer, it is only called again. */
    self->request.missed = request;
    self->state = CLIENT_MISSED;
    return MHD_YES;
}

enum MHD_Result routes_await_render(client *self) {
    render_request *request = self->request.missed;
    const buffer upload = self->request.upload;
    if (self->loop->server->phase == SERVER_STOPPED)
        return MHD_NO;
    self->request.missed = NULL;
    self->request.upload = (buffer){0};
    if (!dispatch_render(self->loop->server->dispatcher, request, upload, &self->wait))
        return self->wait.entry ? reply_entry(self, false) : reply_problem(self);
    loop_suspend(self);
    return MHD_YES;
}

enum MHD_Result routes_answer(client *self) {
    if (self->loop->server->phase == SERVER_STOPPED)
        return MHD_NO;
    if (method_is(self, "OPTIONS"))
        return reply_options(self);
    switch (self->request.route) {
    case ROUTE_HEALTH:
        return answer_health(self);
    case ROUTE_METRICS:
        return answer_metrics(self);
    case ROUTE_VIEWER:
        return answer_viewer(self);
    default:
        return answer_rendered(self);
    }
}
