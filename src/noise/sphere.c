/* From the map to the globe. */
#include "noise/sphere.h"

#include <math.h>

#include "base/exact.h"

/* With u the distance from the equator in radians of the map, the cosine of the latitude is
 * 1 / cosh(u) and its sine is tanh(u). */
parallel parallel_at(position y) {
    const double from_equator = fmax(-8, fmin(position_to_double(y - POSITION_ONE / 2), 8));
    const double e = exact_exp(from_equator * EXACT_TAU);
    const double unit = SPHERE_RADIUS / (e + 1 / e);
    return (parallel){2 * unit, (e - 1 / e) * unit};
}
