/* Scratch is cut from blocks of one size. Anything else has a block to itself. */
#include "drainage/hoard.h"

#include <stdlib.h>

#include "base/lock.h"

enum { ALIGNMENT = 16 };

typedef struct hoard_block {
    struct hoard_block *next;
    size_t size, used;
    _Alignas(ALIGNMENT) char bytes[];
} hoard_block;

static struct {
    lock guard;
    hoard_block *blocks;
    size_t bytes, limit;
} spare = {LOCK_INIT, NULL, 0, 0};

static hoard_block *take_spare(size_t keep) {
    lock_take(&spare.guard);
    hoard_block *block = spare.bytes > keep ? spare.blocks : NULL;
    if (block) {
        spare.blocks = block->next;
        spare.bytes -= block->size;
    }
    lock_release(&spare.guard);
    return block;
}

static bool give_spare(hoard_block *block) {
    lock_take(&spare.guard);
    const bool fits = spare.bytes + block->size <= spare.limit;
    if (fits) {
        block->next = spare.blocks;
        spare.blocks = block;
        spare.bytes += block->size;
    }
    lock_release(&spare.guard);
    return fits;
}

static hoard_block *new_block(const hoard *memory, size_t bytes) {
    const size_t size = memory->is_scratch && bytes < HOARD_BLOCK ? HOARD_BLOCK : bytes;
    hoard_block *block = size == HOARD_BLOCK ? take_spare(0) : NULL;
    if (block || (block = malloc(sizeof *block + size)))
        *block = (hoard_block){memory->blocks, size, 0};
    return block;
}

void *hoard_take(hoard *memory, size_t bytes) {
    bytes = (bytes + ALIGNMENT) / ALIGNMENT * ALIGNMENT;
    hoard_block *block = memory->blocks;
    if (!block || block->size - block->used < bytes) {
        block = new_block(memory, bytes);
        memory->failed |= !block;
        if (!block)
            return NULL;
        memory->blocks = block;
        memory->bytes += sizeof *block + block->size;
    }
    block->used += bytes;
    return block->bytes + block->used - bytes;
}

void hoard_free(hoard *memory) {
    while (memory->blocks) {
        hoard_block *block = memory->blocks;
        memory->blocks = block->next;
        if (block->size != HOARD_BLOCK || !give_spare(block))
            free(block);
    }
}

void hoard_limit_spare(size_t bytes) {
    lock_take(&spare.guard);
    spare.limit = bytes;
    lock_release(&spare.guard);
    for (hoard_block *block = take_spare(bytes); block; block = take_spare(bytes))
        free(block);
}

size_t hoard_spare_bytes(void) {
    lock_take(&spare.guard);
    const size_t bytes = spare.bytes;
    lock_release(&spare.guard);
    return bytes;
}
