/* Between degrees and world units. */
#include "field/globe.h"

#include <math.h>

#include "base/exact.h"

/* World units from the equator to where noise/sphere.c has the poles. */
#define POLE 8.0

/* In world units. The logarithm is of tan(45 + lat / 2), written so that it stays exact at 0. */
static double northing(double lat) {
    const double cosine = exact_cos_turns(lat / 360);
    return cosine > 0 ? fmin(exact_log((1 + exact_sin_turns(lat / 360)) / cosine) / EXACT_TAU, POLE)
                      : POLE;
}

bool globe_convert(position point[2]) {
    const position lon = point[0];
    const double lat = position_to_double(point[1]);
    if (lon < -GLOBE_MAX_LON * POSITION_ONE || lon > GLOBE_MAX_LON * POSITION_ONE ||
        fabs(lat) > GLOBE_MAX_LAT)
        return false;
    /* The dividend is positive, so this rounds down, as the samples of a tile do. */
    point[0] = (lon + 540 * POSITION_ONE) / 360 - POSITION_ONE;
    const position north = position_from_double(northing(fabs(lat)));
    point[1] = POSITION_ONE / 2 + (lat < 0 ? north : -north);
    return true;
}

bool globe_position(double lon, double lat, position out[2]) {
    if (!(fabs(lon) <= GLOBE_MAX_LON && fabs(lat) <= GLOBE_MAX_LAT))
        return false;
    out[0] = position_from_double(lon);
    out[1] = position_from_double(lat);
    return globe_convert(out);
}

void globe_degrees(const position point[2], double out[2]) {
    const double north = fmax(-POLE, fmin(position_to_double(POSITION_ONE / 2 - point[1]), POLE));
    const double growth = exact_exp(north * EXACT_TAU);
    out[0] = 360 * position_to_double(point[0] - POSITION_ONE / 2);
    out[1] = 360 * exact_atan2_turns(growth - 1 / growth, 2);
}
