/* Reading a source at a single point.
 *
 * A run of one point would leave all other lanes idle. So each octave is located here, in plain
 * integers, and given a lane of its own. The kernel of the basis works them out together, and their
 * terms are added in the order that a run adds them. */
#include "noise/single.h"

#include <math.h>
#include <string.h>

int64_t source_single_reach(const noise_source *noise) {
    double highest = 0x1p-18; /* keeps the reach within that of any coordinate */
    for (int k = 0; k < noise->octave_count; k++) {
        for (int a = 0; a < noise->basis.axes; a++) {
            if (noise->octaves[k].axis[a].period)
                return 0;
            highest = fmax(highest, noise->octaves[k].frequency[a]);
        }
    }
    return source_kernels(noise->basis.kind, false)->octaves ? (int64_t)(LOCATE_NEAR / highest) : 0;
}

/* A position times a mantissa: upper * 2^64 + lowest. */
typedef struct {
    position upper;
    uint64_t lowest;
} product;

static product product_of(position at, uint64_t mantissa) {
    const uint128 low = (uint128)(uint64_t)at * mantissa;
    return (product){(at >> 64) * (int64_t)mantissa + (position)(low >> 64), (uint64_t)low};
}

/* The 64 bits from the first up, which is from 1 to 127. */
static uint64_t bits_from(product of, int first) {
    if (first >= 64)
        return (uint64_t)(of.upper >> (first - 64));
    return of.lowest >> first | (uint64_t)of.upper << (64 - first);
}

static void locate_axis(const octave *layers, int count, int a, position at, octave_lanes *out) {
    /* One array at a time, since compilers clear anything longer with a slow instruction. */
    memset(out->axis[a].fraction, 0, sizeof out->axis[a].fraction);
    memset(out->axis[a].cell, 0, sizeof out->axis[a].cell);
    memset(out->axis[a].seed[0], 0, sizeof out->axis[a].seed[0]);
    memset(out->axis[a].seed[1], 0, sizeof out->axis[a].seed[1]);
    uint64_t mantissa = 1;
    product scaled = {at >> 64, (uint64_t)at};
    for (int k = 0; k < count; k++) {
        const lattice_axis *axis = &layers[k].axis[a];
        if (axis->frequency.mantissa != mantissa) {
            mantissa = axis->frequency.mantissa;
            scaled = product_of(at, mantissa);
        }
        const uint64_t place = bits_from(scaled, 32 - axis->frequency.exponent) + axis->offset;
        out->axis[a].fraction[k] = (uint32_t)place;
        out->axis[a].cell[k] = (uint32_t)(place >> 32);
        out->axis[a].seed[0][k] = axis->seed[0];
        out->axis[a].seed[1][k] = axis->seed[1];
    }
}

float source_single(const noise_source *noise, const position *at) {
    const basis_kernels *kernels = source_kernels(noise->basis.kind, false);
    float sum = 0;
    for (int first = 0; first < noise->octave_count; first += OCTAVE_LANES) {
        const octave *layers = noise->octaves + first;
        const int left = noise->octave_count - first;
        octave_lanes lanes;
        lanes.count = left < OCTAVE_LANES ? left : OCTAVE_LANES;
        memset(lanes.amplitude, 0, sizeof lanes.amplitude);
        for (int k = 0; k < lanes.count; k++)
            lanes.amplitude[k] = layers[k].amplitude;
        for (int a = 0; a < noise->basis.axes; a++) {
            locate_axis(layers, lanes.count, a, at[a], &lanes);
        }
        sum = kernels->octaves(&noise->basis, &lanes, sum);
    }
    return sum;
}
