/* What the kernels of style=natural share. */
#ifndef STYLE_LANES_H
#define STYLE_LANES_H

#include "drainage/lanes.h"
#include "style/raster.h"

INLINE vu cell_bits(cell_dice dice, vu columns, uint32_t row) {
    uint32_t key = row & dice.y_mask;
    GRID_MIX(key, dice.salt);
    vu bits = (columns & dice.x_mask) * 0x9e3779b9U ^ key;
    bits = (bits ^ bits >> 16) * 0x7feb352dU;
    bits = (bits ^ bits >> 15) * 0x846ca68bU;
    return bits ^ bits >> 16;
}

#endif
