/* Running a route's renderer in steps, within the work limit, and compressing what it wrote.
 *
 * A job reads no clock. Its renderer adds up the estimated cost of what it has done, and a step
 * ends when that passes RENDER_STEP_NS, so a request is cut up, or refused, alike on every machine.
 */
#include "render/job.h"

#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "base/error.h"
#include "encode/gzip.h"
#include "render/renderer.h"
#include "request/chunks.h"

enum {
    GZIP_PIECE_BYTES = 256 * 1024,
    /* A body up to this size is copied to a block of its own. That keeps the roomy block that it
     * was written in warm for the next job, where shrinking it would leave a hole. */
    COPIED_BODY_BYTES = 128 * 1024,
};

struct render_job {
    const renderer *renderer;
    rendering work;
    render_request *placed; /* for chunks: the copy of the request that work reads */
    bool started;
    gzip_stream *gzip;
    buffer packed;
    size_t packed_from; /* bytes of the body that gzip has taken */
};

static const renderer *renderer_of(const render_request *request) {
    const route *way = request->kind.route;
    if (way->write_document)
        return &document_renderer;
    return way->renderer ? way->renderer : way->choose_renderer(request);
}

/* Allocating, and the like. */
#define START_NS 2500.0

/* Numbers take about two thirds of their bound. */
static double usual_length(const rendering *work) {
    return (double)work->body_bytes * 2 / 3;
}

nt_status render_job_create(const render_request *request, render_job **out, nt_error *error) {
    const renderer *chosen = renderer_of(request);
    render_job *job = calloc(1, sizeof *job);
    void *state = calloc(1, chosen->state_bytes + 1);
    *out = NULL;
    if (!job || !state) {
        free(job);
        free(state);
        return error_no_memory(error);
    }
    job->renderer = chosen;
    nt_status status =
        request->kind.route->in_metres ? request_place_chunks(request, &job->placed, error) : NT_OK;
    job->work = (rendering){.request = job->placed ? job->placed : request, .state = state};
    if (status == NT_OK)
        status = chosen->prepare(&job->work, error);
    if (status == NT_OK && job->work.body.failed)
        status = error_no_memory(error);
    /* gzip counts whether or not it is accepted, so that a URL works in every client or in none. */
    if (status == NT_OK && !chosen->checks_own_cost)
        status = renderer_check_cost(
            request,
            job->work.cost_ns +
                (request->identity.varies ? GZIP_SEARCH_NS * usual_length(&job->work) : 0),
            error);
    if (status == NT_OK)
        *out = job;
    else
        render_job_free(job);
    return status;
}

double render_job_cost_ns(const render_job *job) {
    const bool packs = job->work.request->identity.gzip;
    return START_NS + job->work.cost_ns + job->work.uncounted_ns +
           (packs ? gzip_usual_cost_ns(usual_length(&job->work)) : 0);
}

size_t render_job_memory_bytes(const render_job *job) {
    const rendering *work = &job->work;
    size_t bytes = sizeof *job + job->renderer->state_bytes + work->scratch_bytes +
                   work->body_bytes + (job->placed ? sizeof *job->placed : 0);
    if (work->request->identity.gzip)
        bytes += GZIP_SCRATCH_BYTES + gzip_bound(work->body_bytes);
    return bytes + (work->body_bytes < COPIED_BODY_BYTES ? work->body_bytes : COPIED_BODY_BYTES);
}

static nt_status advance(render_job *job, nt_error *error) {
    rendering *work = &job->work;
    if (!job->started && job->renderer->start && !job->renderer->start(work))
        return NT_NO_MEMORY;
    job->started = true;
    nt_status status = NT_OK;
    while (status == NT_OK && !work->done && work->spent_ns < RENDER_STEP_NS)
        status = job->renderer->step(work, error);
    return status == NT_OK && work->body.failed ? NT_NO_MEMORY : status;
}

static nt_status compress_piece(render_job *job, bool *done) {
    buffer *body = &job->work.body;
    if (!job->gzip)
        job->gzip = gzip_create(&job->packed);
    if (!job->gzip)
        return NT_NO_MEMORY;
    const size_t left = body->length - job->packed_from;
    const size_t length = left < GZIP_PIECE_BYTES ? left : GZIP_PIECE_BYTES;
    const nt_status status =
        gzip_write(job->gzip, body->data + job->packed_from, length, length == left);
    job->packed_from += length;
    *done = status == NT_OK && length == left;
    return status;
}

nt_status render_job_step(render_job *job, bool *done, nt_error *error) {
    rendering *work = &job->work;
    work->spent_ns = 0;
    *done = false;
    nt_status status = advance(job, error);
    if (status == NT_OK && work->done) {
        if (!work->request->identity.gzip)
            *done = true;
        else if (work->spent_ns < RENDER_STEP_NS / 2)
            status = compress_piece(job, done);
    }
    return status == NT_NO_MEMORY ? error_no_memory(error) : status;
}

buffer render_job_take_body(render_job *job) {
    ASSERT(job->work.done && job->work.body.length <= job->work.body_bytes);
    buffer *source = job->gzip ? &job->packed : &job->work.body;
    buffer body = *source;
    const bool copied = body.length <= COPIED_BODY_BYTES;
    char *data = copied ? malloc(body.length + 1) : realloc(body.data, body.length + 1);
    if (data && copied)
        memcpy(data, body.data, body.length);
    else
        *source = (buffer){0};
    if (data) {
        data[body.length] = '\0';
        body.data = data;
        body.capacity = body.length + 1;
    }
    return body;
}

void render_job_free(render_job *job) {
    if (!job)
        return;
    if (job->renderer->release)
        job->renderer->release(job->work.state);
    gzip_free(job->gzip);
    buffer_free(&job->packed);
    buffer_free(&job->work.body);
    free(job->work.state);
    free(job->placed);
    free(job);
}

nt_status render_to_end(const render_request *request, buffer *body, nt_error *error) {
    render_job *job = NULL;
    nt_status status = render_job_create(request, &job, error);
    for (bool done = false; status == NT_OK && !done;)
        status = render_job_step(job, &done, error);
    *body = status == NT_OK ? render_job_take_body(job) : (buffer){0};
    render_job_free(job);
    return status;
}

nt_status render_whole(const render_input *input, buffer *body, nt_error *error) {
    render_request *request = NULL;
    *body = (buffer){0};
    nt_status status = render_request_parse(input, &request, error);
    if (status == NT_OK)
        status = render_to_end(request, body, error);
    render_request_free(request);
    return status;
}
