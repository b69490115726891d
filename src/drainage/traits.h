/* The character of the land on each level: read from the world's inputs on the coarse ones, and on
 * the rest inherited with some variety of their own. All return false when out of memory. */
#ifndef DRAINAGE_TRAITS_H
#define DRAINAGE_TRAITS_H

#include "drainage/window.h"

/* Gives a window traits on its own cells, and reads the inputs into them. */
bool traits_read(const terrain_spec *land, window *in);

/* Replaces the wind with the strike. */
bool traits_strike(window *in, hoard *scratch);

/* The traits of some of a window's cells, in planes that are taken from memory. */
bool traits_inherit(const terrain_spec *land, const window *from, const cell_grid *cells,
                    float **out, hoard *memory, hoard *scratch);

#endif
