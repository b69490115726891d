/* The windows in the store. */
#ifndef DRAINAGE_STORE_WINDOWS_H
#define DRAINAGE_STORE_WINDOWS_H

#include "drainage/store.h"
#include "drainage/window.h"

/* A reference to a window that is good for all of a patch, or NULL. Then *touched is how many
 * windows on that level meet the neighbourhood. */
const window *store_find_window(pyramid *of, int level, const patch *cells,
                                const patch *neighbourhood, int *touched);

/* Takes over a window's memory, and gives a reference to its copy; NULL when out of memory. */
const window *store_add_window(pyramid *of, window *made);

/* Both take NULL. */
const window *window_retain(const window *kept);
void window_release(const window *kept);

#endif
