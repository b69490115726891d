/* From a parsed request to its body: out of the cache, by joining a render that is under way, or
 * by a new render on the pool. It knows nothing of connections. */
#ifndef SERVER_DISPATCH_H
#define SERVER_DISPATCH_H

#include "request/request.h"
#include "server/cache.h"
#include "server/histogram.h"
#include "server/options.h"
#include "server/pool.h"
#include "server/problem.h"

/* One client's wait for a worker. It ends with one of entry, request and fault set. */
typedef struct waiter {
    /* Called once, on a worker and under a lock: it only hands the waiter to its own thread. */
    void (*deliver)(struct waiter *self);
    cache_entry *entry;      /* a reference for the waiter's owner to release */
    render_request *request; /* after dispatch_parse, for the waiter's owner to free */
    problem fault;

    struct flight *flight;
    LIST_ENTRY(waiter) link;
} waiter;

typedef struct dispatcher dispatcher;

typedef struct {
    cache *cache;
    pool *pool;
    budget
        *memory; /* for bodies that are being received, rendered, or sent from outside the cache */
    _Atomic uint64_t renders, coalesced, abandoned;
    histogram render_time;
} dispatch_parts;

/* flush(context) follows each run of deliveries. NULL if memory or threads cannot be had. */
dispatcher *dispatch_create(const server_options *options, void (*flush)(void *), void *context);

/* Nobody may be waiting, and every entry must have been released. Takes NULL. */
void dispatch_destroy(dispatcher *self);

dispatch_parts *dispatch_parts_of(dispatcher *self);

/* The cached body, as a reference for the caller to release; or NULL. */
cache_entry *dispatch_find(dispatcher *self, const render_identity *identity);

/* Takes over request, and upload: the body of a POST, whose length has been taken from the budget.
 * Returns true if the client is to wait for deliver; follow with pool_wake. Otherwise its wait has
 * ended already. */
bool dispatch_render(dispatcher *self, render_request *request, buffer upload, waiter *client);

/* Has a worker parse input, which is copied but for its body; the worker does not read that. With
 * trial it also makes the job and drops it, to find what parsing cannot. Returns as above. */
bool dispatch_parse(dispatcher *self, const render_input *input, bool trial, waiter *client);

/* Gives up a wait. A render that nobody waits for is dropped. Returns false if it is too late,
 * because deliver has been called. */
bool dispatch_leave(dispatcher *self, waiter *client);

#endif
