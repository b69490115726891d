/* The noise libraries that ours is measured beside, set up to do the same work. */
#ifndef BENCH_PEER_NOISE_H
#define BENCH_PEER_NOISE_H

#include "bench/bench.h"

enum { TILE_SIZE = 256, TILE_SAMPLES = TILE_SIZE * TILE_SIZE, CHUNK_SIZE = 32 };
enum { PATCH_ZOOM = 4, PATCH_SIZE = TILE_SIZE >> PATCH_ZOOM, SINGLE_CALLS = 1024 };

/* Every side walks through this many different tiles, so that none is learned by the CPU. */
enum { TILE_CYCLE = 64 };

/* Where a 3D slice is cut, in world units. */
#define SLICE_T 0.37

typedef enum {
    SHAPE_TILE,
    SHAPE_SLICE,
    SHAPE_CHUNK,   /* CHUNK_SIZE cubed */
    SHAPE_PATCHES, /* TILE_CYCLE squares of PATCH_SIZE, at the spacing of a tile */
    SHAPE_POINTS,  /* TILE_SAMPLES scattered 2D points */
    SHAPE_POINTS_3D,
    SHAPE_SINGLES, /* SINGLE_CALLS scattered 2D points, one in each call */
    SHAPE_SINGLES_3D,
} noise_shape;

typedef struct {
    noise_shape shape;
    double frequency; /* cells per tile in the first octave */
    int octaves;
    double warp; /* in first-octave cells */
} noise_work;

typedef struct {
    noise_work work;
    const float *x, *y, *z; /* of points, in world units */
    float *out;             /* TILE_SAMPLES values */
    void *node;
    int turn;
} peer_noise;

/* Builds FastNoise2's tree for the work around a node of this name. The side that it returns has
 * no run if the library is missing. */
bench_side peer_noise_fastnoise(peer_noise *peer, const char *node_name, bool cap_to_avx2);

/* stb_perlin is 3D only, so it makes a slice for SHAPE_TILE too. */
bench_side peer_noise_stb(peer_noise *peer);

void peer_noise_free(peer_noise *peer);

#endif
