/* The space in which noise is read: coordinates, what they are scaled by, and the seed. Warps and
 * domain nodes make one domain from another. */
#ifndef RECIPE_DOMAIN_H
#define RECIPE_DOMAIN_H

#include "plan/plan.h"

/* The axes are x, y, then t and w. On a sphere they are three of space, the second pointing south,
 * then t; its equator is one world unit long. */
typedef struct {
    int axes;
    int space_axes; /* 2, or 3 on a sphere; t is the next */
    ref at[NOISE_MAX_AXES];
    double scale[NOISE_MAX_AXES];  /* domain units in one of at; 0 for an axis that is ignored */
    bool periodic[NOISE_MAX_AXES]; /* whatever is read must repeat when at grows by 1 */
    uint64_t seed;
    double spacing; /* domain units between samples; 0 for points that want all detail */
} domain;

/* The domain of a plan's own inputs. */
domain domain_of_plan(const sample_plan *plan, uint64_t seed);

/* "x", "y", "t" and "w", and the axis that each of them is. It may be past the last. */
extern const char *const domain_axis_names[NOISE_MAX_AXES];

static inline int domain_axis(const domain *in, int name) {
    return name < 2 ? name : name - 2 + in->space_axes;
}

/* An unrelated seed for each salt. */
uint64_t seed_derive(uint64_t seed, uint64_t salt);

/* The salts that the project itself uses lie above those of worlds. */
#define SALT_OCTAVE (1ULL << 60)
#define SALT_WARP (2ULL << 60)
#define SALT_COMPONENT (3ULL << 60)
#define SALT_LATTICE (4ULL << 60)

/* Cells in one unit of at[axis] for a frequency: a whole number if the axis is periodic. */
double domain_cells(const domain *in, int axis, double frequency);

/* Moves along an axis, if there is such an axis, by amount * factor domain units. */
void domain_move(program *p, domain *in, int axis, ref amount, ref factor);

void domain_magnify(domain *in, double factor);

/* The derivative of value along an axis, per domain unit. */
ref domain_slope(program *p, const domain *in, ref value, int axis);

/* The gradient of value along the ground: x, y and zero, or on a sphere its tangent part. */
void domain_ground_slope(program *p, const domain *in, ref value, ref slope[3]);

/* On a sphere, one component of the unit vector from the centre. */
ref domain_normal(program *p, const domain *in, int axis);

#endif
