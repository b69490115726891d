/* Getting a window of any level of a pyramid, and what that costs. */
#ifndef DRAINAGE_PYRAMID_H
#define DRAINAGE_PYRAMID_H

#include "drainage/store_windows.h"

/* A reference to a window that is good for some cells, or NULL when out of memory. If others have
 * been made within the page, which holds the cells, it covers as much of that as it cheaply can. */
const window *pyramid_window(pyramid *of, int level, patch cells, patch page);

/* The time to make one window of this size from its parent, or from the inputs. */
double pyramid_step_ns(const terrain_spec *land, int level, int width, int height);

/* The time to make a window and all above it. */
double pyramid_chain_ns(const terrain_spec *land, int level, int width, int height);

/* Bounds on the memory that a window keeps, and on all that making it needs. */
size_t pyramid_window_bytes(int width, int height);
size_t pyramid_scratch_bytes(const terrain_spec *land, int width, int height);

#endif
