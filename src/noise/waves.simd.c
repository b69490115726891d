/* Stripes that follow a direction field, for erosion. Each corner of a cell sends out a wave with
 * a random phase, and the waves are blended. Where neighbours disagree, stripes fork and end. */
#include "noise/corner.h"

INLINE void points_of(const batch *work, int axes, int directed) {
    const batch local = *work;
    for (int i = 0; i < local.width; i += LANES) {
        /* Built up one axis at a time, for all corners. */
        vu keys[1 << NOISE_MAX_AXES] = {{0}};
        vf weights[1 << NOISE_MAX_AXES] = {vf_splat(local.amplitude)};
        vf turns[1 << NOISE_MAX_AXES] = {{0}};
        UNROLLED (int a = 0; a < axes; a++) {
            const place at = place_load(&local.axis[a], i, 2);
            const vf far = fade(FADE_CUBIC, at.fraction);
            const vf rate = a < directed ? vf_load(local.in[a] + i) : (vf){0};
            UNROLLED (int c = 0; c < 1 << a; c++) {
                keys[c | 1 << a] = keys[c] ^ at.key[1];
                keys[c] ^= at.key[0];
                weights[c | 1 << a] = weights[c] * far;
                weights[c] -= weights[c | 1 << a];
                turns[c] += rate * at.fraction;
                turns[c | 1 << a] = turns[c] - rate;
            }
        }
        vf squares = {0};
        vf sine = {0};
        UNROLLED (int c = 0; c < 1 << axes; c++) {
            vf phase = turns[c] + vf_from_int(corner_hash(keys[c])) * (HASH_TO_UNIT / 2);
            phase -= phase + 0x1.8p23F - 0x1.8p23F;
            /* half is a cubic close to sin(pi * phase); the cosine is 1 - 2 * half^2. */
            const vf arch = 0.25F - phase * phase;
            const vf half = phase * (arch * 4.0F + 2.0F);
            const vf weighted = half * weights[c];
            squares += weighted * half;
            sine += weighted * arch;
        }
        vf_add_to(local.out[0] + i, local.amplitude - (squares + squares));
        vf_add_to(local.out[1] + i, sine * 7.6394373F); /* 24 / pi */
    }
}

static void points(const basis *noise, const batch *work) {
    if (noise->axes == 2)
        points_of(work, 2, 2);
    else if (noise->axes == 3 && work->in[2])
        points_of(work, 3, 3);
    else if (noise->axes == 3)
        points_of(work, 3, 2);
    else
        points_of(work, 4, work->in[2] ? 3 : 2);
}

const basis_kernels SIMD_NAME(waves_table) = {points, NULL};
