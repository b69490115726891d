/* The space in which noise is read. */
#include "field/domain.h"

#include <math.h>

#include "base/exact.h"

const char *const domain_axis_names[NOISE_MAX_AXES] = {"x", "y", "t", "w"};

parallel parallel_at(position y) {
    const double from_equator = fmax(-8, fmin(position_to_double(y - POSITION_ONE / 2), 8));
    const double e = exact_exp(from_equator * EXACT_TAU);
    const double unit = SPHERE_RADIUS / (e + 1 / e);
    return (parallel){2 * unit, (e - 1 / e) * unit};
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

ref domain_normal(program *p, const domain *in, int axis) {
    return clamp(p, affine(p, coordinate_float(p, in->at[axis]), 1 / SPHERE_RADIUS, 0), -1, 1);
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
