/* One list holds pyramids and windows in order of use, under one lock. Using a window also counts
 * as using its pyramid, so a pyramid is the last of its own to go.
 */
#include "drainage/store.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "base/lock.h"
#include "drainage/store_windows.h"

/* One part in this many of the capacity is for the working memory of the next windows. */
enum { SPARE_SHARE = 4 };

/* Coarse windows cost more and serve more, so they are dropped only when they fill this part. */
enum { COARSE_SHARE = 3 };

typedef struct ring {
    struct ring *next, *previous;
} ring;

typedef struct entry {
    ring by_use;           /* first, so that a ring is its entry */
    ring among;            /* the other pyramids, or the other windows of its level */
    atomic_int references; /* being listed counts as one */
    size_t bytes;
    bool is_pyramid, is_coarse;
} entry;

struct pyramid {
    entry head;
    terrain_spec land;
    ring levels[TERRAIN_MAX_LEVEL + 1];
    const void *owner;
    size_t key_length;
    unsigned char key[];
};

typedef struct {
    entry head;
    window held;
} window_entry;

static struct {
    lock guard;
    ring by_use; /* the newest is next */
    ring pyramids;
    store_figures figures;
    size_t coarse_bytes;
} store = {LOCK_INIT,
           {&store.by_use, &store.by_use},
           {&store.pyramids, &store.pyramids},
           {.capacity = STORE_DEFAULT_BYTES},
           0};

static void unlink_from(ring *at) {
    at->next->previous = at->previous;
    at->previous->next = at->next;
}

static void link_after(ring *head, ring *at) {
    *at = (ring){head->next, head};
    head->next = at->next->previous = at;
}

static entry *entry_among(ring *at) {
    return (entry *)((char *)at - offsetof(entry, among));
}

static void touch(entry *used) {
    unlink_from(&used->by_use);
    link_after(&store.by_use, &used->by_use);
}

static void list(entry *added, ring *among) {
    atomic_init(&added->references, 2);
    link_after(&store.by_use, &added->by_use);
    link_after(among, &added->among);
    store.figures.bytes += added->bytes;
    store.coarse_bytes += added->is_coarse ? added->bytes : 0;
    store.figures.windows += !added->is_pyramid;
}

/* Moves an entry, and a pyramid's windows, to a list of what is to be released. */
static void unlist(entry *old, ring *doomed) {
    for (int level = 0; old->is_pyramid && level <= TERRAIN_MAX_LEVEL; level++)
        for (ring *windows = &((pyramid *)old)->levels[level]; windows->next != windows;)
            unlist(entry_among(windows->next), doomed);
    unlink_from(&old->by_use);
    unlink_from(&old->among);
    link_after(doomed, &old->by_use);
    store.figures.bytes -= old->bytes;
    store.coarse_bytes -= old->is_coarse ? old->bytes : 0;
    store.figures.windows -= !old->is_pyramid;
}

static bool may_unlist(entry *old) {
    if (old->is_coarse)
        return store.coarse_bytes > store.figures.capacity / COARSE_SHARE;
    return !old->is_pyramid || atomic_load(&old->references) == 1;
}

static void release(entry *held) {
    if (atomic_fetch_sub(&held->references, 1) > 1)
        return;
    if (held->is_pyramid)
        ((pyramid *)held)->land.free_context(((pyramid *)held)->land.context);
    else
        hoard_free(&((window_entry *)held)->held.memory);
    free(held);
}

/* Ends a change: drops the oldest entries that do not fit, and an owner's if there is one. */
static void trim_and_unlock(const void *owner) {
    ring doomed = {&doomed, &doomed};
    const size_t spare = store.figures.capacity / SPARE_SHARE;
    for (ring *at = store.pyramids.next; owner && at != &store.pyramids;) {
        entry *old = entry_among(at);
        at = at->next;
        if (((pyramid *)old)->owner == owner && may_unlist(old))
            unlist(old, &doomed);
    }
    for (ring *at = store.by_use.previous;
         store.figures.bytes > store.figures.capacity - spare && at != &store.by_use;) {
        entry *old = (entry *)at;
        at = at->previous; /* which is newer, and so not one of a pyramid's own windows */
        if (may_unlist(old))
            unlist(old, &doomed);
    }
    hoard_limit_spare(store.pyramids.next == &store.pyramids ? 0 : spare);
    lock_release(&store.guard);
    for (ring *at = doomed.next, *next = NULL; at != &doomed; at = next) {
        next = at->next;
        release((entry *)at);
    }
}

void store_set_capacity(size_t bytes) {
    lock_take(&store.guard);
    store.figures.capacity = bytes;
    trim_and_unlock(NULL);
}

store_figures store_read_figures(void) {
    lock_take(&store.guard);
    store_figures figures = store.figures;
    lock_release(&store.guard);
    figures.bytes += hoard_spare_bytes();
    return figures;
}

void store_forget(const void *owner) {
    lock_take(&store.guard);
    trim_and_unlock(owner);
}

static pyramid *find_pyramid(const pyramid_key *key) {
    for (ring *at = store.pyramids.next; at != &store.pyramids; at = at->next) {
        pyramid *known = (pyramid *)entry_among(at);
        if (known->owner == key->owner && known->key_length == key->length &&
            memcmp(known->key, key->bytes, key->length) == 0) {
            atomic_fetch_add(&known->head.references, 1);
            touch(&known->head);
            return known;
        }
    }
    return NULL;
}

pyramid *store_find_pyramid(const pyramid_key *key) {
    lock_take(&store.guard);
    pyramid *known = find_pyramid(key);
    lock_release(&store.guard);
    return known;
}

pyramid *store_add_pyramid(const pyramid_key *key, const terrain_spec *land) {
    pyramid *made = malloc(sizeof *made + key->length);
    lock_take(&store.guard);
    pyramid *known = find_pyramid(key);
    if (known || !made) {
        lock_release(&store.guard);
        land->free_context(land->context);
        free(made);
        return known;
    }
    *made =
        (pyramid){{.bytes = sizeof *made + key->length + land->context_bytes, .is_pyramid = true},
                  *land,
                  .owner = key->owner,
                  .key_length = key->length};
    memcpy(made->key, key->bytes, key->length);
    for (int level = 0; level <= TERRAIN_MAX_LEVEL; level++)
        made->levels[level] = (ring){&made->levels[level], &made->levels[level]};
    list(&made->head, &store.pyramids);
    trim_and_unlock(NULL);
    return made;
}

void pyramid_release(pyramid *of) {
    lock_take(&store.guard);
    const int references = atomic_fetch_sub(&of->head.references, 1);
    ASSERT(references > 1);
    trim_and_unlock(NULL);
}

const terrain_spec *pyramid_terrain(const pyramid *of) {
    return &of->land;
}

const window *store_find_window(pyramid *of, int level, const patch *cells,
                                const patch *neighbourhood, int *touched) {
    const window *found = NULL;
    *touched = 0;
    lock_take(&store.guard);
    for (ring *at = of->levels[level].next; !found && at != &of->levels[level]; at = at->next) {
        window_entry *known = (window_entry *)entry_among(at);
        *touched += patch_meets(&known->held.good, neighbourhood);
        if (patch_holds(&known->held.good, cells)) {
            found = window_retain(&known->held);
            touch(&known->head);
            touch(&of->head);
        }
    }
    ++*(found ? &store.figures.hits : &store.figures.misses);
    lock_release(&store.guard);
    return found;
}

const window *store_add_window(pyramid *of, window *made) {
    window_entry *added = malloc(sizeof *added);
    if (!added) {
        hoard_free(&made->memory);
        return NULL;
    }
    *added = (window_entry){{.bytes = sizeof *added + made->memory.bytes,
                             .is_coarse = made->cells.level < of->land.last_input},
                            *made};
    lock_take(&store.guard);
    list(&added->head, &of->levels[made->cells.level]);
    touch(&of->head);
    trim_and_unlock(NULL);
    return &added->held;
}

static entry *entry_of(const window *kept) {
    return (entry *)((const char *)kept - offsetof(window_entry, held));
}

const window *window_retain(const window *kept) {
    if (kept)
        atomic_fetch_add(&entry_of(kept)->references, 1);
    return kept;
}

void window_release(const window *kept) {
    if (kept)
        release(entry_of(kept));
}
