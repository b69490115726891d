/* Rendering an export's tiles on a pool while this thread writes them in order. A ring of slots
 * bounds how far rendering runs ahead. A slot belongs to the pool from its submission until its
 * semaphore is posted. */
#include <inttypes.h>
#include <semaphore.h>
#include <stdlib.h>

#include "base/error.h"
#include "cli/export.h"
#include "render/job.h"
#include "server/clock.h"
#include "server/pool.h"

enum { SLOTS_PER_WORKER = 4, WAKE_MS = 50 };

typedef struct {
    pool_task task;
    const export_plan *plan;
    archive_tile tile;
    export_chunk chunk; /* in its place, if the plan has chunks */
    render_request *request;
    render_job *job;
    buffer body;
    nt_status status;
    nt_error error;
    sem_t finished;
} slot;

static bool step(pool_task *task) {
    slot *own = (slot *)task;
    if (!own->job) {
        const export_plan *plan = own->plan;
        own->status = plan->chunks ? export_chunk_request(plan->chunks, plan->pattern, plan->worlds,
                                                          own->chunk, &own->request, &own->error)
                                   : export_pattern_request(plan->pattern, plan->worlds, own->tile,
                                                            &own->request, &own->error);
        if (own->status == NT_OK)
            own->status = render_job_create(own->request, &own->job, &own->error);
    }
    bool done = false;
    if (own->status == NT_OK)
        own->status = render_job_step(own->job, &done, &own->error);
    return done || own->status != NT_OK;
}

static void finish(pool_task *task, pool_outcome outcome) {
    slot *own = (slot *)task;
    if (outcome == POOL_DONE && own->status == NT_OK)
        own->body = render_job_take_body(own->job);
    render_job_free(own->job);
    render_request_free(own->request);
    own->job = NULL;
    own->request = NULL;
    sem_post(&own->finished);
}

/* The pool's queue is as long as the ring, so it is never full. */
static void submit_next(const export_plan *plan, pool *workers, slot *own, uint64_t *cursor) {
    if (plan->chunks ? !export_chunk_at(plan->chunks, (*cursor)++, &own->chunk)
                     : !archive_next(plan->area, cursor, &own->tile))
        return;
    own->plan = plan;
    own->task = (pool_task){.step = step, .finish = finish};
    pool_submit(workers, &own->task);
    pool_wake(workers);
}

/* Returns false if the export is to stop. */
static bool await(const export_plan *plan, slot *own, export_progress *progress) {
    while (!*plan->stop) {
        export_progress_draw(progress);
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += WAKE_MS * NS_PER_MS;
        until.tv_sec += until.tv_nsec / NS_PER_S;
        until.tv_nsec %= NS_PER_S;
        if (sem_timedwait(&own->finished, &until) == 0)
            return true;
    }
    return false;
}

static nt_status write_tile(const export_plan *plan, slot *own, archive *output,
                            export_progress *progress, nt_error *error) {
    if (!await(plan, own, progress))
        return error_set(error, NT_IO_ERROR, "interrupted");
    const export_chunk *chunk = plan->chunks ? &own->chunk : NULL;
    if (own->status != NT_OK && chunk)
        return error_set(error, own->status, "chunk %" PRId64 "/%" PRId64 " at lod %d: %s",
                         chunk->at[0], chunk->at[1], chunk->lod, own->error.message);
    if (own->status != NT_OK)
        return error_set(error, own->status, "tile %d/%u/%u: %s", own->tile.zoom, own->tile.x,
                         own->tile.y, own->error.message);
    const nt_status status =
        chunk ? archive_add_chunk(output, chunk->lod, chunk->at[0], chunk->at[1], &own->body, error)
              : archive_add(output, own->tile, &own->body, error);
    progress->done++;
    progress->bytes += own->body.length;
    buffer_free(&own->body);
    return status;
}

nt_status export_tiles(const export_plan *plan, archive *output, export_progress *progress,
                       nt_error *error) {
    const int count = SLOTS_PER_WORKER * plan->workers;
    slot *ring = calloc((size_t)count, sizeof *ring);
    pool *workers =
        ring ? pool_create(&(pool_options){.workers = plan->workers, .queue_size = count}) : NULL;
    if (!workers) {
        free(ring);
        return error_set(error, NT_NO_MEMORY, "cannot start %d workers", plan->workers);
    }
    uint64_t cursor = 0;
    for (int i = 0; i < count; i++) {
        sem_init(&ring[i].finished, 0, 0);
        submit_next(plan, workers, &ring[i], &cursor);
    }
    nt_status status = NT_OK;
    for (int i = 0; status == NT_OK && progress->done < progress->total; i = (i + 1) % count) {
        status = write_tile(plan, &ring[i], output, progress, error);
        if (status == NT_OK)
            submit_next(plan, workers, &ring[i], &cursor);
    }
    pool_destroy(workers);
    for (int i = 0; i < count; i++) {
        buffer_free(&ring[i].body);
        sem_destroy(&ring[i].finished);
    }
    free(ring);
    return status;
}
