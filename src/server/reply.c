/* Building and queueing responses. */
#include "server/reply.h"

#include <stdlib.h>

static const representation problem_form = {.content_type = "application/problem+json",
                                            .cache_control = "no-store"};

/* Leaves out a header with no value. If one cannot be added, *response becomes NULL. */
static void add(struct MHD_Response **response, const char *name, const char *value) {
    if (*response && value && *value &&
        MHD_add_response_header(*response, name, value) != MHD_YES) {
        MHD_destroy_response(*response);
        *response = NULL;
    }
}

static void add_common(struct MHD_Response **response, const server_options *options,
                       const representation *form, int status) {
    if (status != MHD_HTTP_NOT_MODIFIED) {
        add(response, "Content-Type", form->content_type);
        add(response, "Content-Encoding", form->gzip ? "gzip" : NULL);
    }
    add(response, "Cache-Control", form->cache_control);
    add(response, "ETag", form->etag);
    add(response, RENDER_RANGE_HEADER, form->range);
    add(response, "Vary", form->varies ? "Accept-Encoding" : NULL);
    add(response, "Retry-After", status == MHD_HTTP_SERVICE_UNAVAILABLE ? "1" : NULL);
    add(response, "Content-Security-Policy", form->security_policy);
    add(response, "X-Content-Type-Options", "nosniff");
    add(response, "Access-Control-Allow-Origin", options->cors_origin);
    add(response, "Access-Control-Expose-Headers",
        "ETag, X-Cache, Retry-After, " RENDER_HINT_HEADER ", " RENDER_RANGE_HEADER);
}

static bool draining(const client *self) {
    return self->loop->server->phase != SERVER_RUNNING;
}

static struct MHD_Response *with_headers(const client *self, struct MHD_Response *response,
                                         int status) {
    static const char *const results[] = {[CACHE_HIT] = "HIT", [CACHE_MISS] = "MISS"};
    add_common(&response, &self->loop->server->options, &self->request.form, status);
    add(&response, "X-Cache", results[self->request.cache]);
    if (status < MHD_HTTP_BAD_REQUEST)
        add(&response, RENDER_HINT_HEADER, self->request.hint);
    if (status == MHD_HTTP_METHOD_NOT_ALLOWED || status == MHD_HTTP_NO_CONTENT)
        add(&response, "Allow", client_allowed_methods(self));
    if (draining(self))
        add(&response, "Connection", "close");
    return response;
}

static enum MHD_Result queue(client *self, struct MHD_Response *response, int status,
                             size_t length) {
    if (!response) {
        response = self->loop->server->out_of_memory;
        status = MHD_HTTP_SERVICE_UNAVAILABLE;
        length = 0;
    }
    const bool bodiless = status == MHD_HTTP_NOT_MODIFIED || client_method_is(self, "HEAD");
    self->request.status = status;
    self->request.body_bytes = bodiless ? 0 : length;
    client_enter_sending(self);
    return MHD_queue_response(self->connection, (unsigned)status, response);
}

/* Takes over response, which may be NULL. */
static enum MHD_Result send_once(client *self, struct MHD_Response *response, int status,
                                 size_t length) {
    response = with_headers(self, response, status);
    const enum MHD_Result result = queue(self, response, status, length);
    if (response)
        MHD_destroy_response(response);
    return result;
}

static struct MHD_Response *borrowing(const void *bytes, size_t length) {
    return MHD_create_response_from_buffer(length, (void *)bytes, MHD_RESPMEM_PERSISTENT);
}

enum MHD_Result reply_static(client *self, const void *bytes, size_t length, bool unchanged) {
    return send_once(self, borrowing(bytes, length),
                     unchanged ? MHD_HTTP_NOT_MODIFIED : MHD_HTTP_OK, length);
}

/* The client's reference keeps the bytes alive until the request ends. All hits share one
 * response, so one with a hint needs its own. */
enum MHD_Result reply_entry(client *self, bool unchanged) {
    cache_entry *entry = self->wait.entry;
    if (self->request.cache != CACHE_HIT || unchanged || self->request.hint || draining(self))
        return reply_static(self, entry->data, entry->length, unchanged);
    struct MHD_Response *shared = entry->shared_response;
    if (!shared) {
        struct MHD_Response *made =
            with_headers(self, borrowing(entry->data, entry->length), MHD_HTTP_OK);
        if (atomic_compare_exchange_strong(&entry->shared_response, &shared, made))
            shared = made;
        else if (made)
            MHD_destroy_response(made);
    }
    return queue(self, shared, MHD_HTTP_OK, entry->length);
}

static struct MHD_Response *owning(buffer text) {
    struct MHD_Response *response =
        text.failed
            ? NULL
            : MHD_create_response_from_buffer_with_free_callback(text.length, text.data, free);
    if (!response)
        buffer_free(&text);
    return response;
}

enum MHD_Result reply_text(client *self, int status, buffer text) {
    return send_once(self, owning(text), status, text.length);
}

static ssize_t read_nothing(void *context, uint64_t offset, char *out, size_t room) {
    (void)context, (void)offset, (void)out, (void)room;
    return MHD_CONTENT_READER_END_OF_STREAM;
}

/* A 304 may state the body's true length or none. The only way to have libmicrohttpd 0.9.75 state
 * none is a response of unknown size that is not chunked, after which it closes the connection. */
enum MHD_Result reply_unchanged(client *self) {
    struct MHD_Response *response =
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, 1, read_nothing, NULL, NULL);
    if (response)
        MHD_set_response_options(response, MHD_RF_HTTP_1_0_COMPATIBLE_STRICT, MHD_RO_END);
    return send_once(self, response, MHD_HTTP_NOT_MODIFIED, 0);
}

enum MHD_Result reply_options(client *self) {
    struct MHD_Response *response = borrowing("", 0);
    add(&response, "Access-Control-Allow-Methods", client_allowed_methods(self));
    /* To a browser the wildcard does not cover Authorization. */
    add(&response, "Access-Control-Allow-Headers", "Authorization, Content-Type, If-None-Match, *");
    add(&response, "Access-Control-Max-Age", "86400");
    return send_once(self, response, MHD_HTTP_NO_CONTENT, 0);
}

enum MHD_Result reply_problem(client *self) {
    buffer text = {0};
    problem_append_json(&self->wait.fault, &text);
    self->request.form = problem_form;
    self->request.cache = CACHE_NONE;
    return reply_text(self, self->wait.fault.status, text);
}

struct MHD_Response *reply_prepare_out_of_memory(const server_options *options) {
    problem fault;
    buffer text = {0};
    PROBLEM_SET(&fault, MHD_HTTP_SERVICE_UNAVAILABLE, "out of memory");
    problem_append_json(&fault, &text);
    struct MHD_Response *response = owning(text);
    add_common(&response, options, &problem_form, fault.status);
    return response;
}
