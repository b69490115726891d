/* What is wider than a line: lakes, flood plains and broad rivers. Each is drawn into a sheet of
 * distances on the level where it is about a cell wide, and from then on is only interpolated. */
#ifndef DRAINAGE_WATERS_H
#define DRAINAGE_WATERS_H

#include "drainage/kernels.h"

/* The first gives the child the lakes of the window above. The second starts new ones on that
 * window's channels, and flattens those in the parent. Both return false when out of memory. */
bool lakes_hand_down(parent_planes *parent, const window *from, window *child, hoard *scratch);
bool lakes_start(parent_planes *parent, const window *from, window *child, hoard *scratch);

/* Fills in the planes of still water and of lake levels. */
void lakes_mark(const level_planes *level);

/* Levels the raised ground in lakes and banks it up around them, before it is cut. */
void lakes_level(const level_planes *level);

/* Takes the lake off any ground by its shore that did not end up at its level. */
void lakes_trim(window *in);

enum { STROKE_REACH = 3 };

/* The line from the channel in a cell to the next. */
static inline stroke channel_stroke(const cell_grid *cells, const channel_planes *channels, int x,
                                    int y) {
    const int i = y * cells->stride + x;
    const channel from = channel_of(channels->course[i], 0);
    const channel to = channel_of(channels->course[i + way_step(from.way, cells->stride)], 0);
    return (stroke){x,
                    y,
                    STROKE_REACH,
                    from.x,
                    from.y,
                    (float)way_x(from.way) + to.x - from.x,
                    (float)way_y(from.way) + to.y - from.y,
                    0};
}

/* The first gives the child the broad rivers of the window above, if any lie in the cells that it
 * is made from. The second draws the plains and rivers that have become as wide as a cell. Both
 * return false when out of memory. */
bool rivers_hand_down(const cell_grid *above, const window *from, window *child);
bool rivers_stamp(const level_planes *level);

#endif
