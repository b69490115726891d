/* Reading a source at a single point, with its octaves side by side in the lanes of a vector. It
 * gives the bits that source_points does, and needs no working memory. */
#ifndef NOISE_SINGLE_H
#define NOISE_SINGLE_H

#include "noise/source.h"

/* How far from the origin, in whole world units, source_single can read; 0 if nowhere. */
int64_t source_single_reach(const noise_source *noise);

/* at has a coordinate for each axis, within that reach. */
float source_single(const noise_source *noise, const position *at);

#endif
