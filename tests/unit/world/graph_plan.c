/* Plans of single nodes, run on windows of their own. */
#include <stdlib.h>
#include <string.h>

#include "plan/run.h"
#include "unit/field/probe.h"
#include "world/graph_build.h"

enum { LEVEL = 9, SIZE = 128, COLUMNS = 70, ROWS = 67, FIRST_COLUMN = 21, FIRST_ROW = 40 };

/* Tile 2/1/2 of 128 px is a part of the grid of 2^9 cells. */
static void expect_window_of_tile(const char *wrap_name, field_wrap wrap) {
    const world *terrain = world_built_in("terrain");
    world_instance instance = {.world = terrain, .seed = 7, .how = {.wrap = wrap, .axes = 2}};
    for (int k = 0; k < terrain->knob_count; k++)
        instance.knobs[k] = terrain->knobs[k].fallback;
    instance.knobs[param_find(terrain->knobs, terrain->knob_count, "sea_level")] = 300;
    const int nodes[2] = {terrain->layers[0].node, terrain->layers[1].node};
    sample_plan plan;
    nt_error error;
    cr_assert_eq(
        graph_plan(&instance, &(graph_effort){0}, nodes, 2, ldexp(1, -LEVEL), &plan, &error), NT_OK,
        "%s", error.message);
    const sample_window window = {.zoom = LEVEL,
                                  .x = SIZE + FIRST_COLUMN,
                                  .y = 2 * SIZE + FIRST_ROW,
                                  .steps = 1,
                                  .centred = true,
                                  .columns = COLUMNS,
                                  .rows = ROWS};
    static float values[ROWS][COLUMNS][2];
    cr_assert_eq(plan_run_window(&plan, &window, values[0][0]), NT_OK);
    plan_free(&plan);
    for (int c = 0; c < 2; c++) {
        const readings tile = probe_tile(probe_of("terrain", 7, "sea_level=300&wrap=%s&layer=%s",
                                                  wrap_name, terrain->layers[c].name),
                                         2, 1, 2, SIZE);
        int different = 0;
        for (int row = 0; row < ROWS; row++)
            for (int column = 0; column < COLUMNS; column++)
                different += fmaxf(-1, fminf(values[row][column][c], 1)) !=
                             tile.at[(FIRST_ROW + row) * SIZE + FIRST_COLUMN + column];
        cr_expect_eq(different, 0, "wrap=%s, channel %d: %d", wrap_name, c, different);
        free(tile.at);
    }
}

Test(graph_plan, a_window_of_cells_has_the_values_of_the_tile_over_it) {
    expect_window_of_tile("none", WRAP_NONE);
    expect_window_of_tile("xy", WRAP_XY);
    expect_window_of_tile("sphere", WRAP_SPHERE);
}
