/* Calling FastNoise2, through its C interface, and stb_perlin. */
#include "bench/peer_noise.h"

#include <string.h>

#define STB_PERLIN_IMPLEMENTATION
#include <stb/stb_perlin.h>

enum { SEED = 42 };

/* FastNoise2's feature set for AVX2: a bit for x86 and for each extension up to it. */
enum { FEATURES_AVX2 = 0x3fe };

/* Listing and naming one class of a node's members: variables, node inputs or hybrid inputs. */
typedef struct {
    int (*count)(int kind);
    const char *(*name)(int kind, int index);
} member_class;

static struct {
    int (*kind_count)(void);
    const char *(*kind_name)(int kind);
    int (*kind_of)(const void *node);
    void *(*create)(int kind, unsigned features);
    void (*release)(void *node);
    unsigned (*features)(const void *node);
    member_class variables, inputs, hybrids;
    bool (*set_float)(void *node, int index, float value);
    bool (*set_int)(void *node, int index, int value);
    bool (*set_input)(void *node, int index, const void *source);
    bool (*set_hybrid)(void *node, int index, float value);
    void (*grid_2d)(const void *node, float *out, float x, float y, int columns, int rows, float dx,
                    float dy, int seed, float *range);
    void (*grid_3d)(const void *node, float *out, float x, float y, float z, int columns, int rows,
                    int slices, float dx, float dy, float dz, int seed, float *range);
    void (*points_2d)(const void *node, float *out, int count, const float *x, const float *y,
                      float dx, float dy, int seed, float *range);
    void (*points_3d)(const void *node, float *out, int count, const float *x, const float *y,
                      const float *z, float dx, float dy, float dz, int seed, float *range);
    float (*single_2d)(const void *node, float x, float y, int seed);
    float (*single_3d)(const void *node, float x, float y, float z, int seed);
} fastnoise;

static bool load(void) {
    static bool tried;
    void *library = tried ? NULL : bench_open_peer("libFastNoise.so");
    tried = true;
    if (!library)
        return fastnoise.create != NULL;
    bench_find(library, "fnGetMetadataCount", &fastnoise.kind_count);
    bench_find(library, "fnGetMetadataName", &fastnoise.kind_name);
    bench_find(library, "fnGetMetadataID", &fastnoise.kind_of);
    bench_find(library, "fnNewFromMetadata", &fastnoise.create);
    bench_find(library, "fnDeleteNodeRef", &fastnoise.release);
    bench_find(library, "fnGetActiveFeatureSet", &fastnoise.features);
    bench_find(library, "fnGetMetadataVariableCount", &fastnoise.variables.count);
    bench_find(library, "fnGetMetadataVariableName", &fastnoise.variables.name);
    bench_find(library, "fnGetMetadataNodeLookupCount", &fastnoise.inputs.count);
    bench_find(library, "fnGetMetadataNodeLookupName", &fastnoise.inputs.name);
    bench_find(library, "fnGetMetadataHybridCount", &fastnoise.hybrids.count);
    bench_find(library, "fnGetMetadataHybridName", &fastnoise.hybrids.name);
    bench_find(library, "fnSetVariableFloat", &fastnoise.set_float);
    bench_find(library, "fnSetVariableIntEnum", &fastnoise.set_int);
    bench_find(library, "fnSetNodeLookup", &fastnoise.set_input);
    bench_find(library, "fnSetHybridFloat", &fastnoise.set_hybrid);
    bench_find(library, "fnGenUniformGrid2D", &fastnoise.grid_2d);
    bench_find(library, "fnGenUniformGrid3D", &fastnoise.grid_3d);
    bench_find(library, "fnGenPositionArray2D", &fastnoise.points_2d);
    bench_find(library, "fnGenPositionArray3D", &fastnoise.points_3d);
    bench_find(library, "fnGenSingle2D", &fastnoise.single_2d);
    bench_find(library, "fnGenSingle3D", &fastnoise.single_3d);
    return true;
}

static void *create(const char *name, unsigned features) {
    for (int kind = 0; kind < fastnoise.kind_count(); kind++)
        if (strcmp(fastnoise.kind_name(kind), name) == 0)
            return fastnoise.create(kind, features);
    bench_fail("FastNoise2 has no node named %s", name);
}

/* The index of a member, or -1. */
static int member(const void *node, const member_class *members, const char *name) {
    const int kind = fastnoise.kind_of(node);
    for (int i = 0; i < members->count(kind); i++)
        if (strcmp(members->name(kind, i), name) == 0)
            return i;
    return -1;
}

static void accepted(bool ok) {
    if (!ok)
        bench_fail("FastNoise2 refused a setting; the benchmark is written for version 1.1");
}

/* Puts a new node over source, and passes it our reference. */
static void *wrap(void *source, const char *name, unsigned features) {
    void *node = create(name, features);
    accepted(fastnoise.set_input(node, member(node, &fastnoise.inputs, "Source"), source));
    fastnoise.release(source);
    return node;
}

static void *build_tree(const noise_work *work, const char *name, unsigned features) {
    const float cell = (float)(1 / work->frequency);
    void *node = create(name, features);
    const int scale = member(node, &fastnoise.variables, "Feature Scale");
    if (scale >= 0)
        accepted(fastnoise.set_float(node, scale, cell));
    const int metric = member(node, &fastnoise.variables, "Distance Function");
    if (metric >= 0)
        accepted(fastnoise.set_int(node, metric, 0)); /* Euclidean, as ours is by default */
    if (work->octaves > 1) {
        node = wrap(node, "FractalFBm", features);
        accepted(
            fastnoise.set_int(node, member(node, &fastnoise.variables, "Octaves"), work->octaves));
    }
    if (work->warp > 0) {
        node = wrap(node, "DomainWarpGradient", features); /* its cheapest warp */
        accepted(
            fastnoise.set_float(node, member(node, &fastnoise.variables, "Feature Scale"), cell));
        accepted(fastnoise.set_hybrid(node, member(node, &fastnoise.hybrids, "Warp Amplitude"),
                                      (float)work->warp * cell));
    }
    return node;
}

static void run_singles(const peer_noise *peer) {
    const bool solid = peer->work.shape == SHAPE_SINGLES_3D;
    for (int i = 0; i < SINGLE_CALLS; i++)
        peer->out[i] =
            solid ? fastnoise.single_3d(peer->node, peer->x[i], peer->y[i], peer->z[i], SEED)
                  : fastnoise.single_2d(peer->node, peer->x[i], peer->y[i], SEED);
}

static void run_patches(const peer_noise *peer) {
    const float step = 1.0f / TILE_SIZE;
    for (int i = 0; i < TILE_CYCLE; i++)
        fastnoise.grid_2d(peer->node, peer->out, (float)(i * PATCH_SIZE) * step, 0, PATCH_SIZE,
                          PATCH_SIZE, step, step, SEED, NULL);
}

static void run_fastnoise(void *context) {
    peer_noise *peer = context;
    const float x = (float)(peer->turn++ % TILE_CYCLE);
    const int size = peer->work.shape == SHAPE_CHUNK ? CHUNK_SIZE : TILE_SIZE;
    const float step = 1.0f / (float)size;
    switch (peer->work.shape) {
    case SHAPE_TILE:
        fastnoise.grid_2d(peer->node, peer->out, x, 0, size, size, step, step, SEED, NULL);
        break;
    case SHAPE_SLICE:
    case SHAPE_CHUNK:
        fastnoise.grid_3d(peer->node, peer->out, x, 0, (float)SLICE_T, size, size,
                          peer->work.shape == SHAPE_CHUNK ? size : 1, step, step, step, SEED, NULL);
        break;
    case SHAPE_PATCHES:
        run_patches(peer);
        break;
    case SHAPE_POINTS:
        fastnoise.points_2d(peer->node, peer->out, TILE_SAMPLES, peer->x, peer->y, 0, 0, SEED,
                            NULL);
        break;
    case SHAPE_POINTS_3D:
        fastnoise.points_3d(peer->node, peer->out, TILE_SAMPLES, peer->x, peer->y, peer->z, 0, 0, 0,
                            SEED, NULL);
        break;
    case SHAPE_SINGLES:
    case SHAPE_SINGLES_3D:
        run_singles(peer);
        break;
    }
}

bench_side peer_noise_fastnoise(peer_noise *peer, const char *node_name, bool cap_to_avx2) {
    if (!load())
        return (bench_side){0};
    peer->node = build_tree(&peer->work, node_name, cap_to_avx2 ? FEATURES_AVX2 : ~0U);
    accepted(!cap_to_avx2 || fastnoise.features(peer->node) == FEATURES_AVX2);
    return (bench_side){run_fastnoise, peer};
}

static void run_stb(void *context) {
    peer_noise *peer = context;
    const float frequency = (float)peer->work.frequency;
    const float left = (float)(peer->turn++ % TILE_CYCLE) * frequency;
    const float step = frequency / TILE_SIZE;
    for (int row = 0; row < TILE_SIZE; row++)
        for (int column = 0; column < TILE_SIZE; column++)
            peer->out[row * TILE_SIZE + column] =
                stb_perlin_fbm_noise3(left + (float)column * step, (float)row * step,
                                      (float)SLICE_T, 2, 0.5f, peer->work.octaves);
}

bench_side peer_noise_stb(peer_noise *peer) {
    return (bench_side){run_stb, peer};
}

void peer_noise_free(peer_noise *peer) {
    if (peer->node)
        fastnoise.release(peer->node);
    peer->node = NULL;
}
