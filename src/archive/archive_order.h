/* The Web Mercator tiles that cover an area, in the order of their PMTiles ids: zoom by zoom, each
 * along a Hilbert curve. */
#ifndef ARCHIVE_ARCHIVE_ORDER_H
#define ARCHIVE_ARCHIVE_ORDER_H

#include <stdbool.h>
#include <stdint.h>

/* Where the square of Web Mercator ends, in degrees. */
#define ARCHIVE_MAX_LATITUDE 85.0511287798066

typedef struct {
    int min_zoom, max_zoom; /* 0..30 */
    /* Degrees, with south below north and both within ARCHIVE_MAX_LATITUDE. If west is greater
     * than east, the area crosses the antimeridian. */
    double west, south, east, north;
} archive_area;

typedef struct {
    uint64_t id;
    int zoom;
    uint32_t x, y;
} archive_tile;

archive_tile archive_tile_of(uint64_t id);

uint64_t archive_tile_count(const archive_area *area);

/* Finds the area's first tile whose id is at least *cursor, which starts at 0, and moves the cursor
 * past it. Returns false at the end. */
bool archive_next(const archive_area *area, uint64_t *cursor, archive_tile *out);

#endif
