/* The globe that wrap=sphere shows in Web Mercator. Its equator is one world unit long. */
#ifndef NOISE_SPHERE_H
#define NOISE_SPHERE_H

#include "base/number.h"

#define SPHERE_RADIUS 0.15915494309189535

/* A circle of latitude: its radius, and how far its plane lies south of the equator's. */
typedef struct {
    double radius, south;
} parallel;

/* y is that of the map: 0 at its northern edge, and 1 at its southern. */
parallel parallel_at(position y);

#endif
