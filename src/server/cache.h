/* Finished bodies, counted by reference, and a cache of them that is bounded in bytes.
 *
 * A body that someone is sending is never evicted, so the bound covers it. Every function may be
 * called from any thread. */
#ifndef SERVER_CACHE_H
#define SERVER_CACHE_H

#include <sys/queue.h>

#include "base/buffer.h"
#include "base/table.h"
#include "server/budget.h"

/* What an entry is charged beyond its key and its body: itself, its bucket and its headers. */
enum { CACHE_ENTRY_OVERHEAD_BYTES = 1280 };

typedef struct cache_entry {
    table_node node;
    char *data; /* neither this nor length changes */
    size_t length;
    /* The HTTP response that all hits share, made by the first of them. */
    _Atomic(struct MHD_Response *) shared_response;
    /* For a body that no cache took: what it gives back when it is freed. */
    budget *lender;
    size_t borrowed_bytes;

    atomic_int references;
    bool used; /* since the clock hand last passed */
    STAILQ_ENTRY(cache_entry) link;
    char key[];
} cache_entry;

/* Takes over the data of body, even when it returns NULL for want of memory. Copies the key. */
cache_entry *cache_entry_create(const table_key *key, buffer body);
cache_entry *cache_entry_retain(cache_entry *entry);
void cache_entry_release(cache_entry *entry); /* takes NULL */

typedef struct cache cache;

cache *cache_create(size_t limit_bytes);
void cache_destroy(cache *entries); /* takes NULL */

/* A reference for the caller to release, or NULL. */
cache_entry *cache_find(cache *entries, const table_key *key);

/* Evicts to make room, and takes a reference of its own. Returns false for a key that is present,
 * an entry larger than half the cache, or if entries that are in use leave no room. */
bool cache_insert(cache *entries, cache_entry *entry);

typedef struct {
    size_t bytes, entries;
    uint64_t evictions;
} cache_totals;

cache_totals cache_measure(cache *entries);

#endif
