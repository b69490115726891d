/* Longitude and latitude, in degrees. Tile 0/0/0 is the Web Mercator square, whatever the wrap.
 * The results have the same bits on every platform. */
#ifndef FIELD_GLOBE_H
#define FIELD_GLOBE_H

#include "base/number.h"

/* A longitude may go round once more, so that a line can cross the antimeridian. */
enum { GLOBE_MAX_LON = 360, GLOBE_MAX_LAT = 90 };

/* Writes x and y. False, with nothing written, beyond the limits. */
bool globe_position(double lon, double lat, position out[2]);

/* The same for a point whose first two coordinates hold degrees, in place. */
bool globe_convert(position point[2]);

/* Writes the longitude and the latitude. A longitude is not wrapped: x = 1.25 gives 270. */
void globe_degrees(const position point[2], double out[2]);

#endif
