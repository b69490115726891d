/* Memory that is taken in pieces and freed together. */
#ifndef DRAINAGE_HOARD_H
#define DRAINAGE_HOARD_H

#include <stdbool.h>
#include <stddef.h>

/* Scratch is cut from blocks of this size. Pieces up to it are cheap to allocate. */
enum { HOARD_BLOCK = 1536 * 1024 };

/* It starts as zeros. After a failure, nothing that it gave may be used. */
typedef struct {
    struct hoard_block *blocks; /* the latest first */
    size_t bytes;
    bool is_scratch, failed;
} hoard;

/* For what is soon freed. Its blocks are handed on to the next such hoard, still warm and mapped.
 */
static inline hoard hoard_of_scratch(void) {
    return (hoard){.is_scratch = true};
}

void *hoard_take(hoard *memory, size_t bytes);
void hoard_free(hoard *memory);

/* The blocks that wait to be used again are held to a size. Lowering it frees those over it. */
void hoard_limit_spare(size_t bytes);
size_t hoard_spare_bytes(void);

#endif
