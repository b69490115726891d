/* Values to pixels for the peers, in loops that the compiler vectorises. */
#include "bench/pixels.h"

#include "bench/peer_noise.h"

static void gray(const float *restrict values, uint8_t *restrict out) {
    for (int i = 0; i < TILE_SAMPLES; i++)
        out[i] = (uint8_t)(int)(values[i] * 63.75f + 128);
}

static void terrain_rgb(const float *restrict values, uint8_t *restrict out) {
    for (int i = 0; i < TILE_SAMPLES; i++) {
        const int decimetres = (int)(values[i] * 20000 + 100000.5f);
        out[3 * i] = (uint8_t)(decimetres >> 16);
        out[3 * i + 1] = (uint8_t)(decimetres >> 8);
        out[3 * i + 2] = (uint8_t)decimetres;
    }
}

const pixel_kernels SIMD_NAME(peer_pixels) = {gray, terrain_rgb};
