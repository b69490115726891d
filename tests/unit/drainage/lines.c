/* Rivers as lines. */
#include "drainage/lines.h"

#include "unit/drainage/land.h"

static reader_span span_of(position first, int cells, int level) {
    return (reader_span){first, first + cells * (POSITION_ONE >> level) - 1};
}

static void assert_linked(const river_lines *lines) {
    for (int n = 0; n < lines->count; n++) {
        const river_segment *from = &lines->segments[n];
        if (from->next < 0)
            continue;
        const river_segment *to = &lines->segments[from->next];
        REQUIRE(to->x == from->to_x && to->y == from->to_y, "segment %d is broken off", n);
        REQUIRE(to->metres <= fmaxf(from->metres, 0), "segment %d runs uphill", n);
        REQUIRE(lines->segments[to->main].wet_area >= from->wet_area, "%d outgrows the main", n);
    }
}

/* Counts the segments of part, each of which the whole must have. */
static int assert_within(const river_lines *part, const river_lines *whole, int east, int south) {
    int found = 0;
    for (int n = 0; n < part->count; n++) {
        const river_segment *a = &part->segments[n];
        while (found < whole->count && (whole->segments[found].x != a->x + east ||
                                        whole->segments[found].y != a->y + south))
            found++;
        REQUIRE(found < whole->count, "segment %d is not in the whole", n);
        const river_segment *b = &whole->segments[found];
        REQUIRE(b->to_x == a->to_x + east && b->to_y == a->to_y + south && b->area == a->area &&
                    b->width_m == a->width_m,
                "segment %d differs", n);
    }
    return part->count;
}

Test(lines, run_downstream_and_are_the_same_from_any_rectangle) {
    uint64_t dice = 3;
    int compared = 0;
    for (int zoom = 3; zoom <= 13; zoom += 2) {
        test_land land = land_open(probe_of("planet", (uint64_t)zoom, "wrap=sphere&zoom=%d", zoom));
        const int level = reader_level(land.reader);
        position x = 0;
        position y = -POSITION_ONE / 2;
        land_find(&land, &dice, &x, &y);
        const position cell = POSITION_ONE >> level;
        x = (x & -cell) - 150 * cell;
        y = (y & -cell) - 50 * cell;
        river_lines whole;
        river_lines part;
        cr_assert(lines_read(land.reader, span_of(x + 120 * cell, 60, level),
                             span_of(y + 20 * cell, 60, level), 20, &part));
        cr_assert(
            lines_read(land.reader, span_of(x, 300, level), span_of(y, 100, level), 20, &whole));
        lines_link(&whole);
        lines_link(&part);
        assert_linked(&whole);
        compared += assert_within(&part, &whole, 120, 20);
        free(whole.segments);
        free(part.segments);
        land_close(&land);
    }
    cr_assert_gt(compared, 100);
}
