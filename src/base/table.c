/* A chained hash table. */
#include "base/table.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_BITS = 8 };

static table_node **bucket_of(const table *items, uint64_t hash) {
    return &items->buckets[hash * items->multiplier >> (64 - items->bits)];
}

bool table_init(table *items, uint64_t multiplier) {
    *items = (table){calloc(1U << FIRST_BITS, sizeof(table_node *)), FIRST_BITS, 0, multiplier | 1};
    return items->buckets != NULL;
}

void table_free(table *items) {
    free(items->buckets);
    items->buckets = NULL;
}

table_node *table_find(const table *items, const table_key *key) {
    table_node *node = *bucket_of(items, key->hash);
    while (node && (node->key.hash != key->hash || node->key.length != key->length ||
                    memcmp(node->key.bytes, key->bytes, key->length) != 0))
        node = node->next;
    return node;
}

static void link_node(table *items, table_node *node) {
    table_node **bucket = bucket_of(items, node->key.hash);
    node->next = *bucket;
    *bucket = node;
}

static void grow(table *items) {
    const size_t old_count = (size_t)1 << items->bits;
    table_node **old = items->buckets;
    table_node **larger = calloc(2 * old_count, sizeof(table_node *));
    if (!larger)
        return;
    items->buckets = larger;
    items->bits++;
    for (size_t i = 0; i < old_count; i++) {
        for (table_node *node = old[i], *next; node; node = next) {
            next = node->next;
            link_node(items, node);
        }
    }
    free(old);
}

void table_add(table *items, table_node *node) {
    if (++items->count >> items->bits)
        grow(items);
    link_node(items, node);
}

void table_remove(table *items, const table_node *node) {
    for (table_node **link = bucket_of(items, node->key.hash); *link; link = &(*link)->next) {
        if (*link == node) {
            *link = node->next;
            items->count--;
            return;
        }
    }
}
