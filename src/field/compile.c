/* From a spec to the program that gives its channels. */
#include "field/compile.h"

#include "field/recipe.h"
#include "world/graph.h"

static domain base_domain(program *p, const field_spec *spec, const reading *how) {
    const int wrap = spec->values[FIELD_WRAP].keyword;
    const bool sphere = wrap == WRAP_SPHERE;
    domain base = {.axes = how->axes + sphere,
                   .space_axes = 2 + sphere,
                   .scale = {1, spec->values[FIELD_DIMS].number > 1, 1, 1},
                   .periodic = {wrap == WRAP_X || wrap == WRAP_XY, wrap == WRAP_XY},
                   .seed = spec->seed,
                   .spacing = how->spacing};
    for (int a = 0; a < base.axes; a++) {
        shape varies = SHAPE_FULL;
        if (a >= base.space_axes && (how->on_grid || a - sphere >= how->given_axes))
            varies = SHAPE_UNIFORM;
        else if (how->on_grid && a == 1)
            varies = SHAPE_ROWS;
        else if (how->on_grid && !sphere)
            varies = SHAPE_COLUMNS;
        base.at[a] = coordinate_input(p, varies);
    }
    /* In a loop, the coordinate along t is the share of the loop that has passed. */
    if (spec->values[FIELD_LOOP].given) {
        base.scale[base.space_axes] = spec->values[FIELD_LOOP].number;
        base.periodic[base.space_axes] = true;
    }
    return base;
}

/* Component 0 is the field itself; the others are the same with unrelated seeds. */
static ref build_component(program *p, const field_spec *spec, const reading *how, domain in,
                           int component) {
    if (component > 0)
        in.seed = seed_derive(in.seed, SALT_COMPONENT + (uint64_t)component);
    if (!spec->world) {
        const recipe noise = recipe_of_values(p, spec->type, spec->values);
        return recipe_build(p, &noise, &in);
    }
    const ref value = graph_build(p, spec, how, &in);
    return how->quantiles ? value : clamp(p, value, -1, 1);
}

/* The derivative per world unit along x, y or t. On a sphere, x and y are those of the map. */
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

void compile_field(const field_spec *spec, const reading *how, compiled_field *out) {
    program *p = &out->program;
    program_init(p);
    const domain base = base_domain(p, spec, how);
    out->input_count = base.axes;
    for (int a = 0; a < base.axes; a++)
        out->inputs[a] = base.at[a];
    const field_output kind =
        how->quantiles ? OUTPUT_VALUE : (field_output)spec->values[FIELD_FIELD].keyword;
    const int channels = out->channels = how->quantiles ? 1 : field_spec_channels(spec);
    out->unit_range = !how->quantiles && (kind == OUTPUT_VALUE || kind == OUTPUT_VECTOR);
    const bool independent = kind == OUTPUT_VECTOR || (kind == OUTPUT_CURL && channels == 3);
    ref potentials[FIELD_MAX_CHANNELS] = {REF_ZERO};
    for (int c = 0; c < (independent ? channels : 1); c++)
        potentials[c] = build_component(p, spec, how, base, c);
    for (int c = 0; c < channels; c++) {
        const int next = (c + 1) % 3;
        const int last = (c + 2) % 3;
        if (kind == OUTPUT_GRADIENT)
            out->outputs[c] = slope_along(p, &base, potentials[0], c);
        else if (kind == OUTPUT_CURL && channels == 2)
            out->outputs[c] = affine(p, slope_along(p, &base, potentials[0], 1 - c), c ? -1 : 1, 0);
        else if (kind == OUTPUT_CURL)
            out->outputs[c] = subtract(p, slope_along(p, &base, potentials[last], next),
                                       slope_along(p, &base, potentials[next], last));
        else
            out->outputs[c] = potentials[c];
    }
}
