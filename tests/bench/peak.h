/* The fastest that the CPU can multiply and add, in the mix that the Perlin grid kernel needs for
 * each sample and octave. Exact bits rule out fused multiply-add. */
#ifndef BENCH_PEAK_H
#define BENCH_PEAK_H

#include "base/simd.h"

typedef struct {
    /* Does three multiplies and four adds this many times, with no loads or stores. */
    float (*run)(long count);
} peak_kernel;

SIMD_DECLARE(peak_kernel, peak);

#endif
