/* Any field as a landscape. */
#include "field/scenery.h"

/* Water that stands higher than this is not the sea. */
#define SEA_TOLERANCE_M 0.02
#define FAR_INLAND_M (-1e9)

void scenery_layers(const field_spec *spec, int layers[LAND_COUNT]) {
    static const char *const names[LAND_COUNT] = {"height", "water", "temperature", "moisture"};
    /* The other layers say nothing of one that is only shown as if it were the height. */
    for (int n = 0; n < LAND_COUNT; n++)
        layers[n] = spec->layer == 0 ? field_spec_find_layer(spec, names[n]) : -1;
    layers[LAND_HEIGHT] = spec->layer;
}

/* It falls with height, and on a globe towards the poles. */
static ref usual_temperature(program *p, const domain *in, ref height, double height_scale) {
    const ref aloft = affine(p, clamp(p, height, 0, 1), -height_scale / 2600, 0);
    if (in->space_axes < 3)
        return affine(p, aloft, 1, 0.62);
    const ref sine = domain_normal(p, in, 1);
    const ref square = multiply(p, sine, sine);
    return multiply_add(p, square, affine(p, square, -1.1, -0.35), affine(p, aloft, 1, 0.9));
}

static ref tap(program *p, const domain *in, ground_output output) {
    const ref at[3] = {in->at[0], in->at[1], in->space_axes == 3 ? in->at[2] : REF_NONE};
    return program_drainage(p, (drainage_tap){p->readers[0], (int16_t)output, 0, 0}, at);
}

void scenery_build(const field_spec *spec, sample_plan *plan, const domain *in,
                   const ref land[LAND_COUNT]) {
    program *p = &plan->program;
    const double scale = field_spec_height_scale(spec);
    const ref height = land[LAND_HEIGHT];
    const bool has_water = land[LAND_WATER] != REF_NONE;
    const bool drains = p->reader_count > 0 && spec->layer == 0;
    const ref depth = has_water ? clamp(p, land[LAND_WATER], 0, 1) : REF_ZERO;
    const ref surface = add(p, height, depth);
    ref *out = plan->outputs;
    out[SCENERY_GROUND] =
        select_less(p, number(p, SEA_TOLERANCE_M / scale), surface, surface, height);
    out[SCENERY_TEMPERATURE] = land[LAND_TEMPERATURE] != REF_NONE
                                   ? land[LAND_TEMPERATURE]
                                   : usual_temperature(p, in, height, scale);
    out[SCENERY_MOISTURE] = land[LAND_MOISTURE] != REF_NONE ? land[LAND_MOISTURE] : number(p, 0.12);
    out[SCENERY_SHORE] = drains ? tap(p, in, GROUND_SHORE)
                                : select_less(p, REF_ZERO, depth, affine(p, depth, 20 * scale, 0),
                                              number(p, FAR_INLAND_M));
    out[SCENERY_PLAIN] = drains ? tap(p, in, GROUND_PLAIN) : REF_ZERO;
}
