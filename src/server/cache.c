/* A cache bounded in bytes, with second-chance eviction, also known as the clock.
 *
 * Entries stand in a queue, oldest first, and a hit only sets a flag on its entry. To make room,
 * the "hand" looks at the front: an entry that is flagged or being sent loses its flag and goes to
 * the back, and any other is evicted. That keeps nearly what "least recently used" would, without
 * relinking a list on every hit.
 *
 * One lock guards the table, the queue, the totals and each entry's flag. Nothing is freed under
 * it. An entry whose only reference is the cache's can gain another only under the lock. */
#include "server/cache.h"

#include <microhttpd.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "server/secret.h"

STAILQ_HEAD(entry_queue, cache_entry);

struct cache {
    pthread_mutex_t lock;
    table index;
    struct entry_queue queue; /* the clock hand is at its head */
    size_t limit_bytes;
    cache_totals totals;
};

cache_entry *cache_entry_create(const table_key *key, buffer body) {
    cache_entry *entry = malloc(sizeof *entry + key->length);
    if (!entry) {
        buffer_free(&body);
        return NULL;
    }
    *entry = (cache_entry){.node.key = {key->hash, entry->key, key->length},
                           .data = body.data,
                           .length = body.length,
                           .references = 1};
    if (key->length > 0)
        memcpy(entry->key, key->bytes, key->length);
    return entry;
}

cache_entry *cache_entry_retain(cache_entry *entry) {
    atomic_fetch_add_explicit(&entry->references, 1, memory_order_relaxed);
    return entry;
}

void cache_entry_release(cache_entry *entry) {
    if (!entry || atomic_fetch_sub(&entry->references, 1) > 1)
        return;
    if (entry->shared_response)
        MHD_destroy_response(entry->shared_response);
    free(entry->data);
    if (entry->lender)
        budget_give_back(entry->lender, entry->borrowed_bytes);
    free(entry);
}

static size_t charge_of(const cache_entry *entry) {
    return entry->length + entry->node.key.length + CACHE_ENTRY_OVERHEAD_BYTES;
}

static void release_all(const struct entry_queue *queue) {
    for (cache_entry *entry = STAILQ_FIRST(queue), *next; entry; entry = next) {
        next = STAILQ_NEXT(entry, link);
        cache_entry_release(entry);
    }
}

cache *cache_create(size_t limit_bytes) {
    cache *entries = calloc(1, sizeof *entries);
    if (!entries || !table_init(&entries->index, random_secret())) {
        free(entries);
        return NULL;
    }
    pthread_mutex_init(&entries->lock, NULL);
    STAILQ_INIT(&entries->queue);
    entries->limit_bytes = limit_bytes;
    return entries;
}

void cache_destroy(cache *entries) {
    if (!entries)
        return;
    release_all(&entries->queue);
    table_free(&entries->index);
    pthread_mutex_destroy(&entries->lock);
    free(entries);
}

cache_entry *cache_find(cache *entries, const table_key *key) {
    pthread_mutex_lock(&entries->lock);
    cache_entry *entry = (cache_entry *)table_find(&entries->index, key);
    if (entry)
        cache_entry_retain(entry)->used = true;
    pthread_mutex_unlock(&entries->lock);
    return entry;
}

/* Two turns of the hand reach every entry that is not in use. */
static bool make_room(cache *entries, size_t bytes, struct entry_queue *evicted) {
    for (size_t left = 2 * entries->totals.entries;
         entries->totals.bytes + bytes > entries->limit_bytes; left--) {
        cache_entry *entry = STAILQ_FIRST(&entries->queue);
        if (left == 0 || !entry)
            return false;
        STAILQ_REMOVE_HEAD(&entries->queue, link);
        if (entry->used || entry->references > 1) {
            entry->used = false;
            STAILQ_INSERT_TAIL(&entries->queue, entry, link);
            continue;
        }
        table_remove(&entries->index, &entry->node);
        entries->totals.bytes -= charge_of(entry);
        entries->totals.entries--;
        entries->totals.evictions++;
        STAILQ_INSERT_TAIL(evicted, entry, link);
    }
    return true;
}

bool cache_insert(cache *entries, cache_entry *entry) {
    const size_t bytes = charge_of(entry);
    if (bytes > entries->limit_bytes / 2)
        return false;
    struct entry_queue evicted = STAILQ_HEAD_INITIALIZER(evicted);
    pthread_mutex_lock(&entries->lock);
    const bool taken =
        !table_find(&entries->index, &entry->node.key) && make_room(entries, bytes, &evicted);
    if (taken) {
        table_add(&entries->index, &cache_entry_retain(entry)->node);
        STAILQ_INSERT_TAIL(&entries->queue, entry, link);
        entries->totals.bytes += bytes;
        entries->totals.entries++;
        ASSERT(entries->totals.bytes <= entries->limit_bytes &&
               entries->totals.entries == entries->index.count);
    }
    pthread_mutex_unlock(&entries->lock);
    release_all(&evicted);
    return taken;
}

cache_totals cache_measure(cache *entries) {
    pthread_mutex_lock(&entries->lock);
    const cache_totals totals = entries->totals;
    pthread_mutex_unlock(&entries->lock);
    return totals;
}
