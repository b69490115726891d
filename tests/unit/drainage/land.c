#include "unit/drainage/land.h"

test_land land_open(probe p) {
    field_spec spec;
    probe_spec(p, &spec);
    test_land made = {0};
    cr_assert_eq(field_plan_points(&spec, 2, &made.plan, NULL), NT_OK);
    made.reader = field_plan_drainage(made.plan);
    cr_assert_not_null(made.reader);
    made.land = pyramid_terrain(reader_pyramid(made.reader));
    return made;
}

void land_close(test_land *land) {
    field_plan_free(land->plan);
}

void land_find(const test_land *land, uint64_t *dice, position *x, position *y) {
    const int level = land->land->coarsest;
    for (int tries = 0; tries < 1000; tries++) {
        const position east = *x + position_from_double(dice_between(dice, 0, 1));
        const position south =
            *y + position_from_double(land->land->sphere ? dice_between(dice, 0.2, 0.8)
                                                         : dice_between(dice, 0, 1));
        const patch cell = {east >> (64 - level), south >> (64 - level), 1, 1};
        const window *in = pyramid_window(reader_pyramid(land->reader), level, cell, cell);
        const bool is_dry = in->sheets[SHEET_HEIGHT][grid_index(&in->cells, &cell)] > 0;
        window_release(in);
        if (is_dry) {
            *x = east;
            *y = south;
            return;
        }
    }
    cr_assert_fail("there is no land");
}

window land_window(const terrain_spec *land, int level, patch good) {
    window made;
    if (level == land->coarsest) {
        cr_assert(window_solve(land, good, &made));
        return made;
    }
    window parent = land_window(land, level - 1, window_parent_patch(good));
    cr_assert(window_refine(land, &parent, good, &made));
    hoard_free(&parent.memory);
    return made;
}
