/* A hash table of items that embed their own node, keyed by bytes. It has no lock. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t hash;
    const char *bytes;
    size_t length;
} table_key;

typedef struct table_node {
    struct table_node *next;
    table_key key;
} table_node;

typedef struct {
    table_node **buckets;
    int bits; /* there are 2^bits buckets */
    size_t count;
    uint64_t multiplier;
} table;

/* A hash times multiplier picks the bucket, so its bits should look random. Where others choose the
 * keys it must be secret, or they could choose keys that all share a bucket. */
bool table_init(table *items, uint64_t multiplier);
void table_free(table *items);

table_node *table_find(const table *items, const table_key *key);

/* The key must be absent. Cannot fail: without memory to grow, the chains get longer. */
void table_add(table *items, table_node *node);

/* Does nothing if node is not in the table. */
void table_remove(table *items, const table_node *node);

#endif
