/* The space in which noise is read. */
#include "recipe/domain.h"

#include <math.h>

#include "noise/sphere.h"

const char *const domain_axis_names[NOISE_MAX_AXES] = {"x", "y", "t", "w"};

domain domain_of_plan(const sample_plan *plan, uint64_t seed) {
    const sampling *how = &plan->how;
    domain base = {.axes = plan->input_count,
                   .space_axes = 2 + plan->sphere,
                   .scale = {1, !how->ignores_y, 1, 1},
                   .periodic = {how->wrap == WRAP_X || how->wrap == WRAP_XY, how->wrap == WRAP_XY},
                   .seed = seed,
                   .spacing = how->spacing};
    for (int a = 0; a < base.axes; a++)
        base.at[a] = plan->inputs[a];
    /* In a loop, the coordinate along t is the share of the loop that has passed. */
    if (how->loop > 0) {
        base.scale[base.space_axes] = how->loop;
        base.periodic[base.space_axes] = true;
    }
    return base;
}

/* The finaliser of SplitMix64, by Steele, Lea and Flood with Stafford's constants. */
static uint64_t scramble(uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9U;
    x = (x ^ x >> 27) * 0x94d049bb133111ebU;
    return x ^ x >> 31;
}

uint64_t seed_derive(uint64_t seed, uint64_t salt) {
    const uint64_t golden = 0x9e3779b97f4a7c15U;
    return scramble(scramble(seed + golden) + (salt + 1) * golden);
}

double domain_cells(const domain *in, int axis, double frequency) {
    const double cells = frequency * in->scale[axis];
    return in->periodic[axis] && cells > 0 ? fmax(1, floor(cells + 0.5)) : cells;
}

void domain_move(program *p, domain *in, int axis, ref amount, ref factor) {
    if (axis >= in->axes || in->scale[axis] == 0)
        return;
    double constant = 1;
    if (!is_number(p, factor, &constant))
        amount = multiply(p, amount, factor);
    in->at[axis] = coordinate_displace(p, in->at[axis], amount, constant / in->scale[axis]);
}

void domain_magnify(domain *in, double factor) {
    for (int a = 0; a < in->axes; a++)
        in->scale[a] *= factor;
    in->spacing *= factor;
}

ref domain_slope(program *p, const domain *in, ref value, int axis) {
    if (in->scale[axis] == 0)
        return REF_ZERO;
    ref rates[NOISE_MAX_AXES] = {REF_ZERO};
    rates[axis] = number(p, 1 / in->scale[axis]);
    return program_derive(p, value, in->axes, in->at, rates);
}

/* Many nodes ask for it, so the coordinate keeps it where noise keeps its slopes. */
ref domain_normal(program *p, const domain *in, int axis) {
    const ref at = in->at[axis];
    if (program_failed(p))
        return REF_ZERO;
    if (program_op(p, at)->sloped != REF_NONE)
        return program_op(p, at)->sloped;
    const ref normal = clamp(p, affine(p, coordinate_float(p, at), 1 / SPHERE_RADIUS, 0), -1, 1);
    return p->ops[at / REF_PARTS].sloped = normal;
}

void domain_ground_slope(program *p, const domain *in, ref value, ref slope[3]) {
    for (int a = 0; a < 3; a++)
        slope[a] = a < in->space_axes ? domain_slope(p, in, value, a) : REF_ZERO;
    if (in->space_axes < 3)
        return;
    ref normal[3];
    for (int a = 0; a < 3; a++)
        normal[a] = domain_normal(p, in, a);
    const ref inward = subtract(p, REF_ZERO, dot_product(p, slope, normal));
    for (int a = 0; a < 3; a++)
        slope[a] = multiply_add(p, normal[a], inward, slope[a]);
}
