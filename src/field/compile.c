/* From a spec to the operations that give its channels. */
#include "field/compile.h"

#include <string.h>

#include "base/assert.h"
#include "field/scenery.h"
#include "recipe/recipe.h"
#include "world/graph_build.h"

_Static_assert((int)WORLD_MAX_LAYERS <= PLAN_MAX_CHANNELS, "every layer can be a channel");

static void build_layers(const field_spec *spec, sample_plan *plan, const int *layers, int count,
                         const domain *in, ref *out) {
    world_instance instance = {.world = spec->world, .seed = spec->seed, .how = plan->how};
    memcpy(instance.knobs, spec->knobs, (size_t)spec->world->knob_count * sizeof *spec->knobs);
    graph_build_layers(&plan->program, &instance, layers, count, in, out);
}

/* Component 0 is the field itself; the others are the same with unrelated seeds. */
static ref build_component(const field_spec *spec, sample_plan *plan, domain in, int component) {
    if (component > 0)
        in.seed = seed_derive(in.seed, SALT_COMPONENT + (uint64_t)component);
    if (spec->world) {
        ref value = REF_ZERO;
        build_layers(spec, plan, &spec->layer, 1, &in, &value);
        return value;
    }
    const recipe noise = recipe_of_values(&plan->program, spec->type, spec->values);
    return recipe_build(&plan->program, &noise, &in);
}

static void build_scenery(const field_spec *spec, sample_plan *plan, const domain *in) {
    int layers[LAND_COUNT];
    scenery_layers(spec, layers);
    ref land[LAND_COUNT + WORLD_MAX_LAYERS] = {0};
    if (spec->world) {
        int built[LAND_COUNT + WORLD_MAX_LAYERS];
        for (int n = 0; n < LAND_COUNT; n++)
            built[n] = layers[n] < 0 ? spec->layer : layers[n];
        memcpy(built + LAND_COUNT, spec->layers, (size_t)spec->layer_count * sizeof *built);
        build_layers(spec, plan, built, LAND_COUNT + spec->layer_count, in, land);
        for (int n = 0; n < spec->layer_count; n++)
            plan->outputs[SCENERY_COUNT + n] = land[LAND_COUNT + n];
    } else {
        land[LAND_HEIGHT] = build_component(spec, plan, *in, 0);
    }
    for (int n = 0; n < LAND_COUNT; n++)
        land[n] = layers[n] < 0 ? REF_NONE : land[n];
    scenery_build(spec, plan, in, land);
}

/* The derivative per world unit along x, y or t. On a sphere, x and y are those of the map, and the
 * rates say how fast a point moves through space as it goes east or south on that. */
static ref slope_along(program *p, const domain *base, ref value, int direction) {
    const bool sphere = base->space_axes == 3;
    if (!sphere || direction == 2)
        return domain_slope(p, base, value, direction + sphere);
    ref normal[3];
    for (int a = 0; a < 3; a++)
        normal[a] = domain_normal(p, base, a);
    ref rates[NOISE_MAX_AXES] = {subtract(p, REF_ZERO, normal[2]), REF_ZERO, normal[0]};
    if (direction == 1) {
        const ref north = subtract(p, REF_ZERO, normal[1]);
        rates[0] = multiply(p, normal[0], north);
        rates[1] = multiply_add(p, normal[1], north, REF_ONE);
        rates[2] = multiply(p, normal[2], north);
    }
    return program_derive(p, value, base->axes, base->at, rates);
}

/* In a plane, the gradient of one potential turned by a right angle; in space, the curl of three.
 */
static ref curl_along(program *p, const domain *base, const ref *potentials, int axes, int axis) {
    if (axes == 2)
        return affine(p, slope_along(p, base, potentials[0], 1 - axis), axis ? -1 : 1, 0);
    const int next = (axis + 1) % 3;
    const int last = (axis + 2) % 3;
    return subtract(p, slope_along(p, base, potentials[last], next),
                    slope_along(p, base, potentials[next], last));
}

static ref build_channel(sample_plan *plan, field_output kind, const domain *base,
                         const ref *components, int channel) {
    switch (kind) {
    case OUTPUT_VALUE:
    case OUTPUT_VECTOR:
        return components[channel];
    case OUTPUT_GRADIENT:
        return slope_along(&plan->program, base, components[0], channel);
    case OUTPUT_CURL:
        return curl_along(&plan->program, base, components, plan->channels, channel);
    }
    UNREACHABLE();
}

void compile_field(const field_spec *spec, sample_plan *plan) {
    const domain base = domain_of_plan(plan, spec->seed);
    const field_output kind = (field_output)spec->values[FIELD_FIELD].keyword;
    const int channels = plan->channels = field_spec_channels(spec);
    if (spec->scenery) {
        ASSERT(channels <= PLAN_MAX_CHANNELS);
        build_scenery(spec, plan, &base);
        return;
    }
    plan->unit_range = kind == OUTPUT_VALUE || kind == OUTPUT_VECTOR;
    if (spec->world && spec->layer_count) {
        ASSERT(kind == OUTPUT_VALUE);
        build_layers(spec, plan, spec->layers, channels, &base, plan->outputs);
        return;
    }
    ASSERT(channels <= FIELD_MAX_CHANNELS);
    const bool independent = kind == OUTPUT_VECTOR || (kind == OUTPUT_CURL && channels == 3);
    ref components[FIELD_MAX_CHANNELS] = {REF_ZERO};
    for (int c = 0; c < (independent ? channels : 1); c++)
        components[c] = build_component(spec, plan, base, c);
    for (int c = 0; c < channels; c++)
        plan->outputs[c] = build_channel(plan, kind, &base, components, c);
}
