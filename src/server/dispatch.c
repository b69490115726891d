/* Giving requests to the pool, and keeping their results.
 *
 * Work that has been submitted and has not finished is a flight. A render's flight is listed under
 * the request's key, so a second request for the same body joins its waiters, and a thousand
 * clients that miss together cost one render.
 *
 * One lock guards the table of flights and each flight's waiters. The cache's lock and the pool's
 * are taken under it, never the other way round. A result enters the cache before its flight leaves
 * the table, so under the lock a request finds one or the other. */
#include "server/dispatch.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "render/job.h"
#include "server/clock.h"
#include "server/secret.h"

enum { MEMORY_WAIT_MS = 3000 };

struct dispatcher {
    dispatch_parts parts;
    budget memory;
    int queue_size;
    pthread_mutex_t lock;
    table flights;
};

typedef struct flight {
    pool_task task;
    table_node node;
    bool shared; /* it is listed under a key, unlike a POST or a parse */
    bool renders;
    dispatcher *owner;
    render_request *request;
    render_job *job;
    buffer upload;
    LIST_HEAD(, waiter) waiters;
    int64_t work_ns;
    problem fault;
} flight;

/* A flight that only parses. It has one waiter, until that leaves. */
typedef struct {
    flight base;
    render_input input;
    bool trial;
    char texts[]; /* the input's target and base URL */
} parse_flight;

static table_key key_of(const render_identity *identity) {
    return (table_key){identity->hash[0], identity->key, identity->key_length};
}

static void flight_free(flight *render) {
    render_job_free(render->job);
    render_request_free(render->request);
    budget_give_back(&render->owner->memory, render->upload.length);
    buffer_free(&render->upload);
}

static bool flight_step(pool_task *task) {
    flight *render = (flight *)task;
    const int64_t began_ns = clock_now_ns();
    bool done = false;
    const nt_status status = render_job_step(render->job, &done, &render->fault.cause);
    render->work_ns += clock_now_ns() - began_ns;
    if (status != NT_OK)
        render->fault.status = render_http_status(status);
    return done || status != NT_OK;
}

/* Puts the body in the cache, or else leaves it a share of the task's memory until it is sent. */
static cache_entry *keep_body(flight *render) {
    dispatch_parts *parts = &render->owner->parts;
    cache_entry *entry = cache_entry_create(&render->node.key, render_job_take_body(render->job));
    if (!entry) {
        PROBLEM_SET(&render->fault, 503, "out of memory");
        return NULL;
    }
    parts->renders++;
    histogram_observe(&parts->render_time, render->work_ns);
    if (!render->shared || !cache_insert(parts->cache, entry)) {
        size_t *held = &render->task.memory_bytes;
        entry->lender = parts->memory;
        entry->borrowed_bytes = entry->length < *held ? entry->length : *held;
        *held -= entry->borrowed_bytes;
    }
    return entry;
}

static void flight_finish(pool_task *task, pool_outcome outcome) {
    flight *render = (flight *)task;
    dispatcher *self = render->owner;
    cache_entry *entry = NULL;
    if (outcome != POOL_DONE)
        PROBLEM_SET(&render->fault, 503,
                    "other responses hold the server's work_memory; try again shortly");
    else if (render->fault.status == 0)
        entry = keep_body(render);
    pthread_mutex_lock(&self->lock);
    table_remove(&self->flights, &render->node);
    for (waiter *client = LIST_FIRST(&render->waiters), *next; client; client = next) {
        next = LIST_NEXT(client, link);
        client->flight = NULL;
        if (entry)
            client->entry = cache_entry_retain(entry);
        else
            client->fault = render->fault;
        client->deliver(client);
    }
    pthread_mutex_unlock(&self->lock);
    cache_entry_release(entry);
    flight_free(render);
    if (task->started)
        budget_give_back(&self->memory, task->memory_bytes);
    free(render);
}

/* Compiles the request, which is where one that costs too much is refused. */
static bool flight_prepare(pool_task *task) {
    flight *render = (flight *)task;
    const int64_t began_ns = clock_now_ns();
    const nt_status status = render_job_create(render->request, &render->job, &render->fault.cause);
    render->work_ns = clock_now_ns() - began_ns;
    if (status != NT_OK) {
        render->fault.status = render_http_status(status);
        return true;
    }
    task->cost_ns = render_job_cost_ns(render->job);
    task->memory_bytes = render_job_memory_bytes(render->job);
    const size_t needed = task->memory_bytes + render->upload.length;
    const size_t largest = budget_largest_bytes(&render->owner->memory);
    if (needed > largest)
        PROBLEM_SET(&render->fault, 400,
                    "this request needs %.1f MB of memory, and the server's work_memory allows "
                    "%.1f MB for one; ask for a smaller size or a more compact format",
                    (double)needed / 0x1p20, (double)largest / 0x1p20);
    return needed > largest;
}

/* These two are called under the lock. */
static bool submit(dispatcher *self, flight *work, waiter *client) {
    if (pool_submit(self->parts.pool, &work->task))
        return true;
    PROBLEM_SET(&client->fault, 503,
                "the queue of renders is full (queue_size is %d); try again shortly",
                self->queue_size);
    return false;
}

static void add_waiter(flight *work, waiter *client) {
    ASSERT(!client->flight && !client->entry && !client->request);
    client->flight = work;
    LIST_INSERT_HEAD(&work->waiters, client, link);
}

/* Returns the flight that client now waits on, which may be another than render; or NULL. */
static flight *join_or_submit(dispatcher *self, flight *render, waiter *client) {
    table_node *node = render->shared ? table_find(&self->flights, &render->node.key) : NULL;
    if (node) {
        render = (flight *)((char *)node - offsetof(flight, node));
        self->parts.coalesced++;
    } else {
        client->entry = render->shared ? cache_find(self->parts.cache, &render->node.key) : NULL;
        if (client->entry)
            return NULL;
        if (!submit(self, render, client))
            return NULL;
        if (render->shared)
            table_add(&self->flights, &render->node);
    }
    add_waiter(render, client);
    return render;
}

bool dispatch_render(dispatcher *self, render_request *request, buffer upload, waiter *client) {
    const render_identity *identity = render_request_identity(request);
    flight parts = {
        .task = {.prepare = flight_prepare, .step = flight_step, .finish = flight_finish},
        .shared = identity->lifetime != RENDER_UNCACHED,
        .renders = true,
        .owner = self,
        .request = request,
        .upload = upload};
    if (parts.shared)
        parts.node.key = key_of(identity);
    flight *render = malloc(sizeof *render);
    if (!render) {
        flight_free(&parts);
        PROBLEM_SET(&client->fault, 503, "out of memory");
        return false;
    }
    *render = parts;
    pthread_mutex_lock(&self->lock);
    const flight *joined = join_or_submit(self, render, client);
    pthread_mutex_unlock(&self->lock);
    if (joined != render) {
        flight_free(render);
        free(render);
    }
    return joined != NULL;
}

static bool parse_step(pool_task *task) {
    parse_flight *parse = (parse_flight *)task;
    flight *work = &parse->base;
    nt_status status = render_request_parse(&parse->input, &work->request, &work->fault.cause);
    if (status == NT_OK && parse->trial)
        status = render_job_create(work->request, &work->job, &work->fault.cause);
    if (status != NT_OK)
        work->fault.status = render_http_status(status);
    return true;
}

static void parse_flight_free(parse_flight *parse) {
    flight_free(&parse->base);
    render_worlds_release(parse->input.worlds);
    free(parse);
}

static void parse_finish(pool_task *task, pool_outcome outcome) {
    flight *work = (flight *)task;
    render_job_free(work->job);
    work->job = NULL;
    if (outcome != POOL_DONE)
        PROBLEM_SET(&work->fault, 503, "the server is shutting down; try again shortly");
    pthread_mutex_lock(&work->owner->lock);
    waiter *client = LIST_FIRST(&work->waiters);
    if (client) {
        client->flight = NULL;
        client->fault = work->fault;
        if (work->fault.status == 0) {
            client->request = work->request;
            work->request = NULL;
        }
        client->deliver(client);
    }
    pthread_mutex_unlock(&work->owner->lock);
    parse_flight_free((parse_flight *)task);
}

bool dispatch_parse(dispatcher *self, const render_input *input, bool trial, waiter *client) {
    const size_t target_size = strlen(input->target) + 1;
    const size_t url_size = strlen(input->base_url) + 1;
    parse_flight *parse = malloc(sizeof *parse + target_size + url_size);
    if (!parse) {
        PROBLEM_SET(&client->fault, 503, "out of memory");
        return false;
    }
    /* A POST has no trial, which would read the body. */
    *parse = (parse_flight){
        .base = {.task = {.step = parse_step, .finish = parse_finish}, .owner = self},
        .input = *input,
        .trial = trial && !input->post};
    parse->input.target = memcpy(parse->texts, input->target, target_size);
    parse->input.base_url = memcpy(parse->texts + target_size, input->base_url, url_size);
    render_worlds_retain(input->worlds);
    pthread_mutex_lock(&self->lock);
    const bool submitted = submit(self, &parse->base, client);
    if (submitted)
        add_waiter(&parse->base, client);
    pthread_mutex_unlock(&self->lock);
    if (!submitted)
        parse_flight_free(parse);
    return submitted;
}

bool dispatch_leave(dispatcher *self, waiter *client) {
    pthread_mutex_lock(&self->lock);
    flight *render = client->flight;
    if (render) {
        client->flight = NULL;
        LIST_REMOVE(client, link);
        if (LIST_EMPTY(&render->waiters)) {
            table_remove(&self->flights, &render->node);
            pool_cancel(self->parts.pool, &render->task);
            self->parts.abandoned += render->renders;
        }
    }
    pthread_mutex_unlock(&self->lock);
    return render != NULL;
}

cache_entry *dispatch_find(dispatcher *self, const render_identity *identity) {
    const table_key key = key_of(identity);
    return identity->lifetime == RENDER_UNCACHED ? NULL : cache_find(self->parts.cache, &key);
}

dispatch_parts *dispatch_parts_of(dispatcher *self) {
    return &self->parts;
}

dispatcher *dispatch_create(const server_options *options, void (*flush)(void *), void *context) {
    dispatcher *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    pthread_mutex_init(&self->lock, NULL);
    self->queue_size = options->queue_size;
    self->memory.limit_bytes = options->work_bytes;
    self->parts.memory = &self->memory;
    self->parts.cache = cache_create(options->cache_bytes);
    self->parts.pool = pool_create(&(pool_options){.workers = options->workers,
                                                   .queue_size = options->queue_size,
                                                   .memory = &self->memory,
                                                   .memory_wait_ms = MEMORY_WAIT_MS,
                                                   .flush = flush,
                                                   .context = context});
    if (self->parts.cache && self->parts.pool && table_init(&self->flights, random_secret()))
        return self;
    dispatch_destroy(self);
    return NULL;
}

void dispatch_destroy(dispatcher *self) {
    if (!self)
        return;
    pool_destroy(self->parts.pool);
    cache_destroy(self->parts.cache);
    table_free(&self->flights);
    pthread_mutex_destroy(&self->lock);
    free(self);
}
