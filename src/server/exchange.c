/* The life of a request on libmicrohttpd: its limits, its body, its wait, and the record of it. */
#include "server/exchange.h"

#include <stdlib.h>

#include "base/assert.h"
#include "server/answer.h"
#include "server/clock.h"
#include "server/intake.h"
#include "server/reply.h"

static void refuse_large_body(client *self) {
    PROBLEM_SET(&self->wait.fault, 413,
                "the body is larger than the limit of %zu bytes (max_body); send fewer points in "
                "each request",
                self->loop->server->options.max_body_bytes);
}

static void check_limits(client *self) {
    const server_options *options = &self->loop->server->options;
    if (self->head.target.length > options->max_url_bytes)
        PROBLEM_SET(&self->wait.fault, 414, "the URL has %zu bytes; the limit is %zu (max_url)",
                    self->head.target.length, options->max_url_bytes);
    else if (answer_check_method(self) && self->head.body_bytes > options->max_body_bytes)
        refuse_large_body(self);
}

static enum MHD_Result read_headers(client *self) {
    self->state = CLIENT_BODY;
    if (self->wait.fault.status == 0)
        check_limits(self);
    /* An answer from this first call closes the connection, which is worth it to skip a body. */
    self->request.unread |= self->wait.fault.status != 0 && self->head.body_bytes > 0;
    return self->request.unread ? reply_problem(self) : MHD_YES;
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
    if (self->wait.fault.status != 0 || !client_method_is(self, "POST"))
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
    (void)unused, (void)url, (void)method, (void)version;
    const bool first = !*context;
    if (first)
        *context =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    client *self = *context;
    ASSERT(self->input.tapped); /* a libmicrohttpd that does not call recv is not supported */
    /* In malformed chunks, the library may see an end to the body where the intake does not. */
    if (self->cut_off || (first && self->input.stage != INTAKE_BODY))
        return MHD_NO;
    if (first)
        return read_headers(self);
    if (*upload_bytes > 0) {
        read_body(self, upload, *upload_bytes);
        *upload_bytes = 0;
        return MHD_YES;
    }
    if (self->input.body.state != FRAMING_ENDED)
        return MHD_NO;
    if (intake_finish(self))
        return MHD_YES;
    if (self->wait.fault.status != 0)
        return reply_problem(self);
    return self->state == CLIENT_READY ? answer_after_wait(self) : answer_request(self);
}

void exchange_record(client *self) {
    exchange *request = &self->request;
    if (self->state == CLIENT_IDLE)
        return;
    if (request->status == 0)
        request->status = STATUS_UNANSWERED;
    const int64_t duration_ns = clock_now_ns() - request->began_ns;
    metrics_count(&self->loop->counters, request->goal, request->status, request->cache,
                  request->body_bytes, duration_ns);
    if (self->loop->server->log)
        access_log_write(self->loop->server->log,
                         &(access_record){&self->peer, *self->head.method ? self->head.method : "-",
                                          client_target(self), request->status, request->body_bytes,
                                          cache_result_names[request->cache], duration_ns});
}

void exchange_end(void *unused, struct MHD_Connection *connection, void **context,
                  enum MHD_RequestTerminationCode reason) {
    (void)unused, (void)connection, (void)reason;
    client *self = *context;
    exchange_record(self);
    free(self->request.hint);
    self->request.hint = NULL;
    render_request_free(self->wait.request);
    self->wait.request = NULL;
    drop_upload(self);
    cache_entry_release(self->wait.entry);
    self->wait.entry = NULL;
    self->wait.fault.status = 0;
    intake_next(self);
    client_enter_idle(self);
}
