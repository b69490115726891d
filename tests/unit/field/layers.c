/* Several layers as the channels of one plan. */
#include <string.h>

#include "field/field.h"
#include "unit/field/probe.h"

enum { SIDE = 37 };

static float *read_tile(const field_spec *spec, double *cost_ns) {
    const field_grid grid = field_grid_of(spec, 7, 70, 41, SIDE);
    field_plan *plan = NULL;
    cr_assert_eq(field_plan_grid(spec, &grid, &plan, NULL), NT_OK);
    float *values = malloc(sizeof(float) * SIDE * SIDE * (size_t)field_spec_channels(spec));
    cr_assert_eq(field_plan_tile(plan, &grid, values), NT_OK);
    *cost_ns = field_plan_cost_ns(plan);
    field_plan_free(plan);
    return values;
}

Test(layers, each_channel_has_the_bits_of_its_layer_and_nodes_are_shared) {
    static const char *const worlds[] = {"planet", "realm", "terrain"};
    for (size_t w = 0; w < COUNT_OF(worlds); w++) {
        field_spec all;
        probe_spec(probe_of(worlds[w], 42, "%s", ""), &all);
        field_spec one = all;
        const int count = all.world->layer_count;
        for (int layer = count - 1; layer >= 0; layer--)
            field_spec_add_layer(&all, field_spec_find_layer(&all, all.world->layers[layer].name));
        double shared_ns = 0;
        double apart_ns = 0;
        float *together = read_tile(&all, &shared_ns);
        for (one.layer = 0; one.layer < count; one.layer++) {
            double cost_ns = 0;
            float *alone = read_tile(&one, &cost_ns);
            apart_ns += cost_ns;
            int differing = 0;
            for (int i = 0; i < SIDE * SIDE; i++)
                differing += alone[i] != together[i * count + count - 1 - one.layer];
            cr_assert_eq(differing, 0, "%s, layer %d", worlds[w], one.layer);
            free(alone);
        }
        cr_assert_lt(shared_ns, 0.6 * apart_ns);
        cr_assert_eq(field_spec_find_layer(&all, "nothing"), -1);
        free(together);
    }
}
