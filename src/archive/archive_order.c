/* The order of the tiles in an archive.
 *
 * PMTiles numbers tiles zoom by zoom, and within a zoom along a Hilbert curve, so that tiles which
 * are near on the map are mostly near in the file. The curve through a square visits its four
 * quadrants in a U, and passes through each on a smaller copy of itself, mirrored so that the ends
 * meet. Each pair of bits in a tile's number thus picks a quadrant at one scale.
 *
 * It follows that every aligned square is one unbroken stretch of the curve. The walk through an
 * area jumps over whole squares that lie outside it, so a small box at a deep zoom is quick. */
#include "archive/archive_order.h"

#include <math.h>

/* Inclusive ranges. Columns past the last one of the zoom stand for those from the first on. */
typedef struct {
    int64_t left, right, top, bottom;
} tile_range;

static uint64_t first_id(int zoom) {
    return ((UINT64_C(1) << 2 * zoom) - 1) / 3;
}

archive_tile archive_tile_of(uint64_t id) {
    archive_tile tile = {.id = id};
    while (id >= first_id(tile.zoom + 1))
        tile.zoom++;
    uint64_t turns = id - first_id(tile.zoom);
    /* From the smallest square outwards: place what we have in its quadrant of the next one. */
    for (uint32_t side = 1; side < UINT32_C(1) << tile.zoom; side *= 2, turns >>= 2) {
        const uint32_t x = tile.x;
        const uint32_t y = tile.y;
        const uint32_t columns[4] = {y, x, x + side, 2 * side - 1 - y};
        const uint32_t rows[4] = {x, y + side, y + side, side - 1 - x};
        tile.x = columns[turns & 3];
        tile.y = rows[turns & 3];
    }
    return tile;
}

static double row_of(double latitude) {
    return 0.5 - asinh(tan(latitude * M_PI / 180)) / (2 * M_PI);
}

/* A tile that only touches the area's edge is left out, even if the edge was rounded a little. */
static void cover(double from, double to, int64_t side, int64_t *first, int64_t *last) {
    const double slack = 1e-6;
    *first = (int64_t)fmin(fmax(floor(from * (double)side + slack), 0), (double)(side - 1));
    *last = (int64_t)ceil(to * (double)side - slack) - 1;
    if (*last < *first)
        *last = *first;
    if (*last >= *first + side)
        *last = *first + side - 1;
}

static tile_range range_of(const archive_area *area, int zoom) {
    const double east = area->east < area->west ? area->east + 360 : area->east;
    const int64_t side = (int64_t)1 << zoom;
    tile_range range;
    cover(area->west / 360 + 0.5, east / 360 + 0.5, side, &range.left, &range.right);
    cover(row_of(area->north), row_of(area->south), side, &range.top, &range.bottom);
    if (range.bottom >= side)
        range.bottom = side - 1;
    return range;
}

uint64_t archive_tile_count(const archive_area *area) {
    uint64_t count = 0;
    for (int zoom = area->min_zoom; zoom <= area->max_zoom; zoom++) {
        const tile_range range = range_of(area, zoom);
        count += (uint64_t)((range.right - range.left + 1) * (range.bottom - range.top + 1));
    }
    return count;
}

/* Whether the aligned square of 2^level tiles a side that holds tile meets the range. */
static bool square_meets(const tile_range *range, archive_tile tile, int level) {
    const int64_t x = tile.x >> level;
    const int64_t y = tile.y >> level;
    const int64_t wrapped_x = x + ((int64_t)1 << (tile.zoom - level));
    return y >= range->top >> level && y <= range->bottom >> level &&
           ((x >= range->left >> level && x <= range->right >> level) ||
            wrapped_x <= range->right >> level);
}

bool archive_next(const archive_area *area, uint64_t *cursor, archive_tile *out) {
    if (*cursor < first_id(area->min_zoom))
        *cursor = first_id(area->min_zoom);
    while (*cursor < first_id(area->max_zoom + 1)) {
        *out = archive_tile_of(*cursor);
        const tile_range range = range_of(area, out->zoom);
        if (square_meets(&range, *out, 0)) {
            ++*cursor;
            return true;
        }
        /* An aligned square is one stretch of the curve: leave the largest that is all outside. */
        int level = 0;
        while (level < out->zoom && !square_meets(&range, *out, level + 1))
            level++;
        const uint64_t start = first_id(out->zoom);
        *cursor = start + ((((*cursor - start) >> 2 * level) + 1) << 2 * level);
    }
    return false;
}
