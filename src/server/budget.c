/* A number of bytes that threads take from and give back. */
#include "server/budget.h"

#include "base/assert.h"

size_t budget_largest_bytes(const budget *memory) {
    return memory->limit_bytes - memory->limit_bytes / 8;
}

bool budget_take(budget *memory, size_t bytes, size_t held_bytes) {
    const bool large = held_bytes + bytes > memory->limit_bytes / 16;
    const size_t limit = large ? budget_largest_bytes(memory) : memory->limit_bytes;
    size_t used = atomic_load(&memory->used_bytes);
    do {
        if (bytes > limit || used > limit - bytes)
            return false;
    } while (!atomic_compare_exchange_weak(&memory->used_bytes, &used, used + bytes));
    return true;
}

void budget_give_back(budget *memory, size_t bytes) {
    const size_t before = atomic_fetch_sub(&memory->used_bytes, bytes);
    ASSERT(before >= bytes);
}
