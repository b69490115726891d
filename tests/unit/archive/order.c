/* The order and the number of an export's tiles. */
#include "archive/archive_order.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

static archive_area whole_world(int min_zoom, int max_zoom) {
    return (archive_area){
        min_zoom, max_zoom, -180, -ARCHIVE_MAX_LATITUDE, 180, ARCHIVE_MAX_LATITUDE};
}

Test(archive_order, ids_are_those_of_the_pmtiles_specification) {
    static const archive_tile known[] = {{0, 0, 0, 0},
                                         {1, 1, 0, 0},
                                         {2, 1, 0, 1},
                                         {3, 1, 1, 1},
                                         {4, 1, 1, 0},
                                         {5, 2, 0, 0},
                                         {19078479, 12, 3423, 1763}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        const archive_tile tile = archive_tile_of(known[i].id);
        cr_expect(tile.zoom == known[i].zoom && tile.x == known[i].x && tile.y == known[i].y,
                  "id %d gave %d/%u/%u", (int)tile.id, tile.zoom, tile.x, tile.y);
    }
}

Test(archive_order, the_whole_world_has_every_id) {
    const archive_area area = whole_world(2, 6);
    uint64_t cursor = 0;
    uint64_t expected = 5;
    for (archive_tile tile; archive_next(&area, &cursor, &tile); expected++)
        if (tile.id != expected)
            cr_assert_fail("id %d is missing", (int)expected);
    cr_expect_eq(expected, 5461);
    cr_expect_eq(archive_tile_count(&area), 5456);
    const archive_area deepest = whole_world(30, 30);
    cr_expect_eq(archive_tile_count(&deepest), UINT64_C(1) << 60);
}

static double latitude_of(double row, int zoom) {
    return atan(sinh(M_PI * (1 - ldexp(row, 1 - zoom)))) * 180 / M_PI;
}

/* From the tile's corners in degrees, which is the other way about from the code under test. */
static bool overlaps(const archive_area *area, archive_tile tile) {
    const bool past_west = ldexp(tile.x + 1, -tile.zoom) * 360 - 180 > area->west;
    const bool before_east = ldexp(tile.x, -tile.zoom) * 360 - 180 < area->east;
    return (area->west < area->east ? past_west && before_east : past_west || before_east) &&
           latitude_of(tile.y, tile.zoom) > area->south &&
           latitude_of(tile.y + 1, tile.zoom) < area->north;
}

Test(archive_order, a_box_gives_just_the_tiles_that_overlap_it) {
    unsigned short seed[3] = {4, 5, 6};
    for (int trial = 0; trial < 200; trial++) {
        archive_area area = {.max_zoom = 5};
        area.west = 360 * erand48(seed) - 180;
        area.east = 360 * erand48(seed) - 180;
        area.south = 160 * erand48(seed) - 85;
        area.north = area.south + (85 - area.south) * erand48(seed);
        uint64_t cursor = 0;
        uint64_t count = 0;
        archive_tile tile;
        for (uint64_t id = 0; id < 1365; id++) {
            if (!overlaps(&area, archive_tile_of(id)))
                continue;
            if (!archive_next(&area, &cursor, &tile) || tile.id != id)
                cr_assert_fail("trial %d: id %d should be next", trial, (int)id);
            count++;
        }
        cr_assert_not(archive_next(&area, &cursor, &tile));
        cr_assert_eq(archive_tile_count(&area), count);
    }
}

Test(archive_order, a_tile_that_only_touches_the_box_is_left_out) {
    const archive_area area = {2, 2, 0, 0, 90, 66.51326044311186};
    uint64_t cursor = 0;
    archive_tile tile;
    cr_assert(archive_next(&area, &cursor, &tile));
    cr_expect(tile.x == 2 && tile.y == 1);
    cr_expect_not(archive_next(&area, &cursor, &tile));
}

Test(archive_order, a_small_box_at_the_deepest_zoom_is_found_without_walking_the_world) {
    const archive_area area = {0, 30, 179.999999, -1e-6, -179.999999, 1e-6};
    uint64_t cursor = 0;
    uint64_t deepest = 0;
    uint64_t count = 0;
    for (archive_tile tile; archive_next(&area, &cursor, &tile); count++)
        deepest += tile.zoom == 30;
    cr_expect_eq(deepest, 36);
    cr_expect_eq(count, archive_tile_count(&area));
}
