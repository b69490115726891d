/* The cache: seeded random use against what it promises, alone and from several threads. */
#include "server/cache.h"

#include <criterion/criterion.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { KEYS = 700, HELD = 8, KEY_SIZE = 16 };

/* Many keys share a hash, so that only their bytes tell them apart. */
static table_key key_for(int id, char text[KEY_SIZE]) {
    return (table_key){(uint64_t)id / 3, text, (size_t)snprintf(text, KEY_SIZE, "%d", id)};
}

static size_t length_for(int id) {
    return (size_t)(id % 29 == 0 ? 40000 + id : id * 37 % 5000);
}

static cache_entry *entry_for(int id, size_t length) {
    char text[KEY_SIZE];
    const table_key key = key_for(id, text);
    buffer body = {0};
    memset(buffer_reserve(&body, length), id, length);
    body.length = length;
    return cache_entry_create(&key, body);
}

static cache_entry *find(cache *entries, int id) {
    char text[KEY_SIZE];
    const table_key key = key_for(id, text);
    return cache_find(entries, &key);
}

static bool has(cache *entries, int id) {
    cache_entry *entry = find(entries, id);
    cache_entry_release(entry);
    return entry != NULL;
}

static bool put(cache *entries, int id, size_t length) {
    cache_entry *entry = entry_for(id, length);
    const bool taken = cache_insert(entries, entry);
    cache_entry_release(entry);
    return taken;
}

typedef struct {
    cache *entries;
    size_t limit_bytes;
    unsigned seed;
    int hits;
    const char *broken; /* the first promise that was not kept */
} user;

static void promise(user *self, bool kept, const char *what) {
    if (!kept && !self->broken)
        self->broken = what;
}

static void *use_at_random(void *argument) {
    user *self = argument;
    cache_entry *held[HELD] = {0};
    int held_ids[HELD] = {0};
    for (int step = 0; step < 4000; step++) {
        const int id = rand_r(&self->seed) % KEYS;
        cache_entry *entry = find(self->entries, id);
        self->hits += entry != NULL;
        if (!entry && !cache_insert(self->entries, entry = entry_for(id, length_for(id)))) {
            cache_entry_release(entry);
            continue;
        }
        promise(self,
                entry->length == length_for(id) &&
                    (entry->length == 0 || entry->data[entry->length - 1] == (char)id),
                "a key gives its own body");
        promise(self, cache_measure(self->entries).bytes <= self->limit_bytes, "the bound holds");
        const int slot = rand_r(&self->seed) % HELD;
        promise(self, !held[slot] || has(self->entries, held_ids[slot]), "what is in use stays");
        cache_entry_release(held[slot]);
        held[slot] = entry;
        held_ids[slot] = id;
    }
    for (int slot = 0; slot < HELD; slot++)
        cache_entry_release(held[slot]);
    return NULL;
}

static void expect_true_totals(cache *entries) {
    size_t count = 0;
    size_t bytes = 0;
    for (int id = 0; id < KEYS; id++) {
        char text[KEY_SIZE];
        if (has(entries, id)) {
            count++;
            bytes += length_for(id) + key_for(id, text).length + CACHE_ENTRY_OVERHEAD_BYTES;
        }
    }
    cr_expect_eq(cache_measure(entries).entries, count);
    cr_expect_eq(cache_measure(entries).bytes, bytes);
}

Test(cache, keeps_its_promises_under_random_use_by_one_to_four_threads) {
    for (unsigned seed = 0; seed < 28; seed++) {
        const size_t limit_bytes = (size_t)64000 << seed % 7;
        const int thread_count = 1 + (int)seed % 4;
        cache *entries = cache_create(limit_bytes);
        user users[4];
        pthread_t threads[4];
        for (int i = 0; i < thread_count; i++) {
            users[i] = (user){entries, limit_bytes, .seed = seed * 4 + (unsigned)i};
            cr_assert_eq(pthread_create(&threads[i], NULL, use_at_random, &users[i]), 0);
        }
        int hits = 0;
        for (int i = 0; i < thread_count; i++) {
            pthread_join(threads[i], NULL);
            cr_expect_null(users[i].broken, "seed %u: %s", seed, users[i].broken);
            hits += users[i].hits;
        }
        cr_expect_gt(hits, 0, "seed %u", seed);
        expect_true_totals(entries);
        cache_destroy(entries);
    }
}

Test(cache, an_entry_that_keeps_being_hit_outlives_a_stream_of_others) {
    cache *entries = cache_create(30000);
    put(entries, 0, 1000);
    for (int id = 1; id < 200; id++)
        cr_assert(has(entries, 0) && put(entries, id, 1000), "at %d", id);
    cr_expect_not(has(entries, 1));
    cr_expect_eq(cache_measure(entries).evictions + cache_measure(entries).entries, 200);
    cache_destroy(entries);
}

Test(cache, refuses_a_duplicate_a_giant_and_what_entries_in_use_leave_no_room_for) {
    cache *entries = cache_create(30000);
    cr_expect(put(entries, 1, 10000) && put(entries, 2, 10000));
    cr_expect_not(put(entries, 1, 10));
    cr_expect_not(put(entries, 3, 15000));
    cache_entry *first = find(entries, 1);
    cache_entry *second = find(entries, 2);
    cr_expect_not(put(entries, 3, 10000));
    cache_entry_release(second);
    cr_expect(put(entries, 3, 10000) && has(entries, 1) && !has(entries, 2));
    cache_destroy(entries);
    cr_expect_eq(first->data[9999], 1, "an entry outlives its cache");
    cache_entry_release(first);
}
