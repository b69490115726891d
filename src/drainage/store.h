/* What the process remembers of its pyramids: their settings and their latest windows, up to a set
 * number of bytes. It is only ever a short cut, and no value depends on what it holds. */
#ifndef DRAINAGE_STORE_H
#define DRAINAGE_STORE_H

#include "drainage/terrain.h"

enum { STORE_DEFAULT_BYTES = 128 << 20 };

typedef struct {
    size_t bytes, capacity, windows;
    uint64_t hits, misses; /* of windows that were looked for */
} store_figures;

void store_set_capacity(size_t bytes);
store_figures store_read_figures(void);

typedef struct pyramid pyramid;

/* Pyramids with the same key are the same. The owner is what they are forgotten by. */
typedef struct {
    const void *owner;
    const void *bytes;
    size_t length;
} pyramid_key;

/* Both give a reference, or NULL. Adding takes over the terrain's context even if it fails, or if
 * another thread has added the same pyramid first. */
pyramid *store_find_pyramid(const pyramid_key *key);
pyramid *store_add_pyramid(const pyramid_key *key, const terrain_spec *land);
void pyramid_release(pyramid *of);
const terrain_spec *pyramid_terrain(const pyramid *of);

/* Frees an owner's pyramids, but for those that are in use. */
void store_forget(const void *owner);

#endif
