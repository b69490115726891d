/* A number of bytes that threads take from and give back. */
#ifndef SERVER_BUDGET_H
#define SERVER_BUDGET_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* Start from {.limit_bytes = N}. */
typedef struct {
    size_t limit_bytes;
    atomic_size_t used_bytes;
} budget;

/* The most that one taker can ever get. Large takers must leave an eighth of the limit, so that
 * ordinary tiles are served while slow readers hold large bodies. */
size_t budget_largest_bytes(const budget *memory);

/* Returns false if there is no room. held_bytes is what this taker already has, which counts
 * towards its being large: over a sixteenth of the limit. */
bool budget_take(budget *memory, size_t bytes, size_t held_bytes);
void budget_give_back(budget *memory, size_t bytes);

#endif
