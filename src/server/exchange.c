/* The life of a request on libmicrohttpd: its limits, its body, its wait, and the record of it. */
#include "server/exchange.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/answer.h"
#include "server/clock.h"
#include "server/reply.h"

enum { KEPT_TARGET_BYTES = 1024 };

void *exchange_begin(void *unused, const char *target, struct MHD_Connection *connection) {
    (void)unused;
    client *self =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    self->state = CLIENT_HEADERS;
    self->request = (exchange){.began_ns = clock_now_ns()};
    self->target.length = 0;
    buffer_puts(&self->target, target ? target : "");
    /* We parse the copy. libmicrohttpd would go on to split the query in the connection's memory,
     * and drop a request that has hundreds of arguments, so it is left an empty one. */
    char *query = target ? strchr(target, '?') : NULL;
    if (query)
        query[1] = '\0';
    return self;
}

static void refuse_large_body(client *self) {
    PROBLEM_SET(&self->wait.fault, 413,
                "the body is larger than the limit of %zu bytes (max_body); send fewer points in "
                "each request",
                self->loop->server->options.max_body_bytes);
}

static enum MHD_Result read_headers(client *self, const char *method, const char *version) {
    const server_options *options = &self->loop->server->options;
    exchange *request = &self->request;
    self->state = CLIENT_BODY;
    memcpy(request->method, method, strnlen(method, sizeof request->method - 1));
    request->http_1_0 = strcmp(version, MHD_HTTP_VERSION_1_0) == 0;
    const char *length = client_header(self, MHD_HTTP_HEADER_CONTENT_LENGTH);
    const unsigned long long body_bytes = length ? strtoull(length, NULL, 10) : 0;
    if (self->target.failed)
        PROBLEM_SET(&self->wait.fault, 503, "out of memory");
    else if (self->target.length > options->max_url_bytes)
        PROBLEM_SET(&self->wait.fault, 414, "the URL has %zu bytes; the limit is %zu (max_url)",
                    self->target.length, options->max_url_bytes);
    else if (answer_check_method(self) && body_bytes > options->max_body_bytes)
        refuse_large_body(self);
    /* An answer from this first call closes the connection, which is worth it to skip a body. */
    request->unread = self->wait.fault.status != 0 && body_bytes > 0;
    return request->unread ? reply_problem(self) : MHD_YES;
}

static void drop_upload(client *self) {
    if (!self->request.upload.data)
        return;
    budget_give_back(self->loop->parts->memory, self->request.upload.length);
    buffer_free(&self->request.upload);
}

/* No answer can be queued in the middle of a body, so after a fault the rest is discarded. */
static void read_body(client *self, const char *bytes, size_t length) {
    buffer *upload = &self->request.upload;
    budget *memory = self->loop->parts->memory;
    if (self->wait.fault.status != 0 || strcmp(self->request.method, MHD_HTTP_METHOD_POST) != 0)
        return;
    if (upload->length + length > self->loop->server->options.max_body_bytes) {
        refuse_large_body(self);
    } else if (upload->length + length > budget_largest_bytes(memory)) {
        PROBLEM_SET(&self->wait.fault, 413,
                    "the body is larger than the %zu bytes that the server's work_memory allows",
                    budget_largest_bytes(memory));
    } else if (!budget_take(memory, length, upload->length)) {
        PROBLEM_SET(&self->wait.fault, 503,
                    "other requests hold the server's work_memory; try again shortly");
    } else {
        buffer_append(upload, bytes, length);
        self->deadline_ns += client_transfer_ns(length);
        if (!upload->failed)
            return;
        budget_give_back(memory, length);
        PROBLEM_SET(&self->wait.fault, 503, "out of memory");
    }
    drop_upload(self);
}

enum MHD_Result exchange_advance(void *unused, struct MHD_Connection *connection, const char *url,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_bytes, void **context) {
    (void)unused, (void)connection, (void)url;
    client *self = *context;
    if (self->cut_off)
        return MHD_NO;
    if (self->state == CLIENT_HEADERS)
        return read_headers(self, method, version);
    if (*upload_bytes > 0) {
        read_body(self, upload, *upload_bytes);
        *upload_bytes = 0;
        return MHD_YES;
    }
    if (self->wait.fault.status != 0)
        return reply_problem(self);
    if (self->state == CLIENT_MISSED)
        return answer_from_pool(self);
    return self->state == CLIENT_READY ? answer_after_wait(self) : answer_request(self);
}

static void record(client *self) {
    const exchange *request = &self->request;
    const int64_t duration_ns = clock_now_ns() - request->began_ns;
    metrics_count(&self->loop->counters, request->goal, request->status, request->cache,
                  request->body_bytes, duration_ns);
    if (self->loop->server->log)
        access_log_write(self->loop->server->log,
                         &(access_record){&self->peer, *request->method ? request->method : "-",
                                          client_target(self), request->status, request->body_bytes,
                                          cache_result_names[request->cache], duration_ns});
}

void exchange_end(void *unused, struct MHD_Connection *connection, void **context,
                  enum MHD_RequestTerminationCode reason) {
    (void)unused, (void)connection;
    client *self = *context;
    if (reason != MHD_REQUEST_TERMINATED_COMPLETED_OK && self->request.status == 0)
        self->request.status = STATUS_UNANSWERED;
    record(self);
    render_request_free(self->wait.request);
    self->wait.request = NULL;
    drop_upload(self);
    cache_entry_release(self->wait.entry);
    self->wait.entry = NULL;
    self->wait.fault.status = 0;
    if (self->target.capacity > KEPT_TARGET_BYTES || self->target.failed)
        buffer_free(&self->target);
    client_enter_idle(self);
}
