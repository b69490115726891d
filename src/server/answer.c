/* The daemon's own routes, and the way of all others through the cache to the pool.
 *
 * An I/O thread never compiles anything for a request, so that no request can delay another's hit.
 * One that cannot be judged without compiling, such as one with a new graph=, makes a first trip to
 * a worker to be parsed, and then goes on like any other. */
#include "server/answer.h"

#include <stdio.h>
#include <string.h>

#include "base/assert.h"
#include "base/text.h"
#include "render/routes.h"
#include "server/headers.h"
#include "server/reply.h"
#include "viewer/assets.h"

enum { OWN_PATH_SIZE = 128 };

/* The path alone, less doubled and trailing slashes; "" if it is too long to be the daemon's own.
 */
static const char *own_path(const client *self, char path[OWN_PATH_SIZE]) {
    size_t length = 0;
    for (const char *at = client_target(self); *at && *at != '?' && length < OWN_PATH_SIZE; at++)
        if (*at != '/' || length == 0 || path[length - 1] != '/')
            path[length++] = *at;
    if (length == OWN_PATH_SIZE)
        length = 0;
    path[length - (length > 1 && path[length - 1] == '/')] = '\0';
    return path;
}

static destination destination_of(const client *self) {
    const int index = path_find_route(render_routes(), client_target(self));
    if (index >= 0)
        return (destination){HANDLER_API, index};
    char path[OWN_PATH_SIZE];
    if (text_same(own_path(self, path), "/health"))
        return (destination){.handler = HANDLER_HEALTH};
    if (text_same(path, "/metrics"))
        return (destination){.handler = HANDLER_METRICS};
    return (destination){.handler = viewer_asset_find(path) ? HANDLER_VIEWER : HANDLER_UNKNOWN};
}

bool answer_check_method(client *self) {
    const destination goal = self->request.goal = destination_of(self);
    const route *way =
        goal.handler == HANDLER_API ? render_routes()->routes[goal.route_index] : NULL;
    self->request.route = way;
    if (client_method_is(self, "GET") || client_method_is(self, "HEAD") ||
        client_method_is(self, "OPTIONS") || (client_method_is(self, "POST") && way && way->post))
        return true;
    PROBLEM_SET(&self->wait.fault, 405, "the method %s is not allowed here; use one of %s",
                self->head.method, client_allowed_methods(self));
    return false;
}

/* What If-Match and If-None-Match make of the request, now that its form is known: 200 to go on,
 * 304 or 412. */
static int check_conditions(const client *self) {
    const char *etag = self->request.form.etag;
    const char *wanted = head_value(&self->head, HEADER_IF_MATCH);
    const char *unwanted = head_value(&self->head, HEADER_IF_NONE_MATCH);
    if (wanted && !header_matches_etag(wanted, etag, MATCH_STRONG))
        return MHD_HTTP_PRECONDITION_FAILED;
    if (!unwanted || !header_matches_etag(unwanted, etag, MATCH_WEAK))
        return MHD_HTTP_OK;
    return client_method_is(self, "POST") ? MHD_HTTP_PRECONDITION_FAILED : MHD_HTTP_NOT_MODIFIED;
}

static enum MHD_Result refuse_conditions(client *self) {
    const char *etag = self->request.form.etag;
    PROBLEM_SET(&self->wait.fault, MHD_HTTP_PRECONDITION_FAILED,
                "If-Match or If-None-Match does not hold: the ETag is %s%s",
                *etag ? etag : "absent",
                *etag == 'W' ? ", and a weak one meets no If-Match but *" : "");
    return reply_problem(self);
}

static bool accepts_gzip(const client *self) {
    return header_accepts_gzip(head_value(&self->head, HEADER_ACCEPT_ENCODING));
}

static enum MHD_Result answer_static(client *self, const void *bytes, size_t length) {
    const int status = check_conditions(self);
    if (status == MHD_HTTP_PRECONDITION_FAILED)
        return refuse_conditions(self);
    return reply_static(self, bytes, length, status == MHD_HTTP_NOT_MODIFIED);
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
    return answer_static(self, body->bytes, body->length);
}

static enum MHD_Result answer_health(client *self) {
    static const char body[] = "{\"status\":\"ok\"}\n";
    self->request.form = (representation){.content_type = "application/json", //
                                          .cache_control = "no-store"};
    return answer_static(self, body, strlen(body));
}

static enum MHD_Result answer_metrics(client *self) {
    self->request.form = (representation){
        .content_type = "text/plain; version=0.0.4; charset=utf-8", .cache_control = "no-store"};
    const int status = check_conditions(self);
    if (status == MHD_HTTP_PRECONDITION_FAILED)
        return refuse_conditions(self);
    buffer text = {0};
    metrics_append(self->loop->server, &text);
    return reply_text(self, status, text);
}

enum { HOST_URL_SIZE = sizeof "https://" + HEADER_MAX_HOST_BYTES };

static const char *base_url(const client *self, char out[HOST_URL_SIZE]) {
    const server *owner = self->loop->server;
    if (owner->options.public_url)
        return owner->options.public_url;
    const route *way = self->request.route;
    const char *host = !way || way->links ? head_value(&self->head, HEADER_HOST) : NULL;
    if (!header_is_host(host))
        return server_url(owner);
    snprintf(out, HOST_URL_SIZE, "%s://%s", self->head.https ? "https" : "http", host);
    return out;
}

static render_input input_of(client *self, char url[HOST_URL_SIZE]) {
    const buffer *upload = &self->request.upload;
    return (render_input){.target = client_target(self),
                          .worlds = loop_worlds(self->loop),
                          .base_url = base_url(self, url),
                          .accepts_gzip = accepts_gzip(self),
                          .post = client_method_is(self, "POST"),
                          .body = upload->data ? upload->data : "",
                          .body_length = upload->length};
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
    memcpy(form->range, identity->range, sizeof form->range);
    if (identity->lifetime != RENDER_UNCACHED)
        render_etag(identity, stpcpy(form->etag, identity->weak ? "W/" : ""));
}

/* A condition counts only for a request that would succeed. An ETag that matches shows that it once
 * did. "*" shows nothing, nor does a failed If-Match, so a worker has to compile the request. */
static bool needs_trial(const client *self) {
    return head_value(&self->head, HEADER_IF_MATCH) ||
           header_matches_etag(head_value(&self->head, HEADER_IF_NONE_MATCH), "", MATCH_WEAK);
}

/* Each of these two returns true if the client is to wait. */
static bool submit_parse(client *self) {
    char url[HOST_URL_SIZE];
    const render_input input = input_of(self, url);
    return dispatch_parse(self->loop->server->dispatcher, &input, needs_trial(self), &self->wait);
}

static bool submit_render(client *self) {
    render_request *request = self->wait.request;
    const buffer upload = self->request.upload;
    self->wait.request = NULL;
    self->request.upload = (buffer){0};
    return dispatch_render(self->loop->server->dispatcher, request, upload, &self->wait);
}

static enum MHD_Result wait_for_pool(client *self) {
    if (self->loop->server->phase == SERVER_STOPPED)
        return MHD_NO;
    if (!(self->wait.request ? submit_render(self) : submit_parse(self)))
        return self->wait.entry ? reply_entry(self, false) : reply_problem(self);
    client_suspend(self);
    return MHD_YES;
}

/* Takes over request, which a worker parsed if the state is CLIENT_READY. */
static enum MHD_Result answer_parsed(client *self, render_request *request) {
    const render_identity *identity = render_request_identity(request);
    describe(identity, &self->request.form);
    /* Without memory for it, the answer goes without. */
    if (identity->hint && !self->request.hint)
        self->request.hint = strdup(identity->hint);
    self->wait.entry = dispatch_find(self->loop->server->dispatcher, identity);
    self->request.cache = self->wait.entry ? CACHE_HIT : CACHE_MISS;
    const int status = check_conditions(self);
    if (!self->wait.entry && status == MHD_HTTP_OK) {
        self->wait.request = request;
        return wait_for_pool(self);
    }
    render_request_free(request);
    if (!self->wait.entry && self->state != CLIENT_READY && needs_trial(self))
        return wait_for_pool(self);
    if (status == MHD_HTTP_PRECONDITION_FAILED)
        return refuse_conditions(self);
    return self->wait.entry ? reply_entry(self, status == MHD_HTTP_NOT_MODIFIED)
                            : reply_unchanged(self);
}

static enum MHD_Result answer_api(client *self) {
    char url[HOST_URL_SIZE];
    render_input input = input_of(self, url);
    input.quick = true;
    render_request *request = NULL;
    const nt_status status = render_request_parse(&input, &request, &self->wait.fault.cause);
    if (status != NT_OK) {
        self->wait.fault.status = render_http_status(status);
        return reply_problem(self);
    }
    return request ? answer_parsed(self, request) : wait_for_pool(self);
}

enum MHD_Result answer_after_wait(client *self) {
    render_request *request = self->wait.request;
    ASSERT(!request != !self->wait.entry);
    self->wait.request = NULL;
    return request ? answer_parsed(self, request) : reply_entry(self, false);
}

enum MHD_Result answer_request(client *self) {
    if (self->loop->server->phase == SERVER_STOPPED)
        return MHD_NO;
    if (client_method_is(self, "OPTIONS"))
        return reply_options(self);
    switch (self->request.goal.handler) {
    case HANDLER_API:
    case HANDLER_UNKNOWN: /* parsing says what is wrong with the path */
        return answer_api(self);
    case HANDLER_HEALTH:
        return answer_health(self);
    case HANDLER_METRICS:
        return answer_metrics(self);
    case HANDLER_VIEWER:
        return answer_viewer(self);
    case HANDLER_COUNT:
        break;
    }
    UNREACHABLE();
}
