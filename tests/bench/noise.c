/* The noise alone, through the public library, beside FastNoise2, stb_perlin and the CPU's limit.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/text.h"
#include "bench/peak.h"
#include "bench/peer_noise.h"

typedef enum { BESIDE_NOTHING, BESIDE_FASTNOISE, BESIDE_STB, BESIDE_PEAK } noise_peer;

typedef struct {
    const char *label;
    const char *type;
    noise_work work;
    noise_peer peer;
    const char *node; /* FastNoise2's name for the type */
    double must, aim;
} noise_row;

#define FASTNOISE(node) BESIDE_FASTNOISE, node

static const noise_row kernel_rows[] = {
    {"Perlin 2D, `frequency=1`", "perlin", {SHAPE_TILE, 1, 6, 0}, FASTNOISE("Perlin"), 7, 12},
    {"Perlin 2D, `frequency=4`", "perlin", {SHAPE_TILE, 4, 6, 0}, FASTNOISE("Perlin"), 4.5, 8},
    {"Perlin 3D slice", "perlin", {SHAPE_SLICE, 1, 6, 0}, FASTNOISE("Perlin"), 10, 20},
    {"value 2D", "value", {SHAPE_TILE, 1, 6, 0}, FASTNOISE("Value"), 7, 12},
    {"cellular 2D, F1", "cellular", {SHAPE_TILE, 1, 6, 0}, FASTNOISE("CellularDistance"), 3, 8},
    {"simplex 2D", "simplex", {SHAPE_TILE, 1, 6, 0}, FASTNOISE("Simplex"), 1, 2},
    {"simplex 3D slice", "simplex", {SHAPE_SLICE, 1, 6, 0}, FASTNOISE("Simplex"), 1, 2},
    {"warped Perlin", "perlin", {SHAPE_TILE, 1, 6, 0.5}, FASTNOISE("Perlin"), 1.1, 2},
    {"65,536 scattered points", "perlin", {SHAPE_POINTS, 1, 6, 0}, FASTNOISE("Perlin"), 1.1, 1.5},
    {"scattered points in 3D", "perlin", {SHAPE_POINTS_3D, 1, 6, 0}, FASTNOISE("Perlin"), 0, 0},
    {"one point in a call", "perlin", {SHAPE_SINGLES, 1, 6, 0}, FASTNOISE("Perlin"), 1, 2},
    {"16×16 Perlin chunk", "perlin", {SHAPE_PATCHES, 1, 6, 0}, FASTNOISE("Perlin"), 3, 5},
    {"32×32×32 Perlin chunk", "perlin", {SHAPE_CHUNK, 1, 6, 0}, FASTNOISE("Perlin"), 0, 0},
    {"Perlin 2D, arithmetic limit", "perlin", {SHAPE_TILE, 1, 6, 0}, BESIDE_PEAK, NULL, 0, 0},
};

static const noise_row other_rows[] = {
    {"Perlin 2D", "perlin", {SHAPE_TILE, 1, 6, 0}, BESIDE_STB, NULL, 0, 0},
    {"supersimplex 2D", "supersimplex", {SHAPE_TILE, 1, 6, 0}, FASTNOISE("SuperSimplex"), 0, 0},
    {"supersimplex 3D slice",
     "supersimplex",
     {SHAPE_SLICE, 1, 6, 0},
     FASTNOISE("SuperSimplex"),
     0,
     0},
    {"value 3D slice", "value", {SHAPE_SLICE, 1, 6, 0}, FASTNOISE("Value"), 0, 0},
    {"value-cubic 2D", "value-cubic", {SHAPE_TILE, 1, 6, 0}, BESIDE_NOTHING, NULL, 0, 0},
    {"cellular 3D slice, F1",
     "cellular",
     {SHAPE_SLICE, 1, 6, 0},
     FASTNOISE("CellularDistance"),
     0,
     0},
    {"white, one octave", "white", {SHAPE_TILE, TILE_SIZE, 1, 0}, FASTNOISE("White"), 0, 0},
    {"sine, one octave", "sine", {SHAPE_TILE, 4, 1, 0}, FASTNOISE("SineWave"), 0, 0},
    {"scattered simplex points", "simplex", {SHAPE_POINTS, 1, 6, 0}, FASTNOISE("Simplex"), 0, 0},
    {"one Perlin point in 3D", "perlin", {SHAPE_SINGLES_3D, 1, 6, 0}, FASTNOISE("Perlin"), 0, 0},
    {"one simplex point", "simplex", {SHAPE_SINGLES, 1, 6, 0}, FASTNOISE("Simplex"), 0, 0},
    {"classic 3D slice", "classic", {SHAPE_SLICE, 1, 6, 0}, BESIDE_STB, NULL, 0, 0},
    {"noisejs 2D", "noisejs", {SHAPE_TILE, 1, 6, 0}, BESIDE_NOTHING, NULL, 0, 0},
};

/* What all rows share: one output, so that both sides have the same cache to work in. */
typedef struct {
    float out[TILE_SAMPLES];
    double pairs[TILE_SAMPLES][2], triples[TILE_SAMPLES][3];
    float axes[3][TILE_SAMPLES];
} noise_arrays;

typedef struct {
    noise_work work;
    nt_field *field;
    noise_arrays *arrays;
    int turn;
} our_noise;

static void scatter(noise_arrays *arrays) {
    unsigned short state[3] = {1, 2, 3};
    for (int i = 0; i < TILE_SAMPLES; i++) {
        for (int a = 0; a < 3; a++)
            arrays->triples[i][a] = arrays->axes[a][i] = (float)(erand48(state) * TILE_CYCLE);
        memcpy(arrays->pairs[i], arrays->triples[i], sizeof *arrays->pairs);
    }
}

static nt_field *create_field(const noise_row *row) {
    const noise_work *work = &row->work;
    buffer params = {0};
    buffer_printf(&params, "frequency=%g", work->frequency);
    if (work->octaves > 1)
        buffer_printf(&params, "&octaves=%d", work->octaves);
    if (work->warp > 0)
        buffer_printf(&params, "&warp=%g", work->warp);
    if (work->shape == SHAPE_SLICE || work->shape == SHAPE_CHUNK)
        buffer_printf(&params, "&t=%g", SLICE_T);
    if (work->shape == SHAPE_CHUNK)
        buffer_printf(&params, "&depth=%d", CHUNK_SIZE);
    nt_error error;
    nt_field *field = nt_field_create(row->type, params.data, 42, &error);
    if (!field)
        bench_fail("%s: %s", row->label, error.message);
    buffer_free(&params);
    return field;
}

static int calls_of(noise_shape shape) {
    if (shape == SHAPE_SINGLES || shape == SHAPE_SINGLES_3D)
        return SINGLE_CALLS;
    return shape == SHAPE_PATCHES ? TILE_CYCLE : 1;
}

static nt_status call_ours(our_noise *ours, int i) {
    noise_arrays *arrays = ours->arrays;
    float *out = arrays->out;
    switch (ours->work.shape) {
    case SHAPE_TILE:
    case SHAPE_SLICE:
        return nt_field_tile(ours->field, 0, ours->turn++ % TILE_CYCLE, 0, TILE_SIZE, out);
    case SHAPE_CHUNK:
        return nt_field_tile(ours->field, 0, ours->turn++ % TILE_CYCLE, 0, CHUNK_SIZE, out);
    case SHAPE_PATCHES:
        return nt_field_tile(ours->field, PATCH_ZOOM, i, 0, PATCH_SIZE, out);
    case SHAPE_POINTS:
        return nt_field_sample(ours->field, arrays->pairs[0], 2, TILE_SAMPLES, out);
    case SHAPE_POINTS_3D:
        return nt_field_sample(ours->field, arrays->triples[0], 3, TILE_SAMPLES, out);
    case SHAPE_SINGLES:
        return nt_field_sample(ours->field, arrays->pairs[i], 2, 1, out + i);
    case SHAPE_SINGLES_3D:
        return nt_field_sample(ours->field, arrays->triples[i], 3, 1, out + i);
    }
    return NT_BAD_VALUE;
}

static void run_ours(void *context) {
    our_noise *ours = context;
    for (int i = 0, calls = calls_of(ours->work.shape); i < calls; i++) {
        const nt_status status = call_ours(ours, i);
        if (status != NT_OK)
            bench_fail("the library returned %s", nt_status_name(status));
    }
}

static void run_peak(void *context) {
    peer_noise *peer = context;
    peer->out[0] = SIMD_PICK(peak)->run((long)TILE_SAMPLES * peer->work.octaves);
}

static void compare(const noise_row *row, noise_arrays *arrays) {
    static const char *const peer_names[] = {NULL, "FastNoise2", "stb_perlin",
                                             "its multiplies and adds at the CPU's peak rate"};
    if (!bench_wanted(row->label))
        return;
    our_noise ours = {.work = row->work, .field = create_field(row), .arrays = arrays};
    peer_noise peer = {.work = row->work,
                       .x = arrays->axes[0],
                       .y = arrays->axes[1],
                       .z = arrays->axes[2],
                       .out = arrays->out};
    bench_side theirs = {0};
    if (row->peer == BESIDE_FASTNOISE)
        theirs = peer_noise_fastnoise(&peer, row->node, simd_active() == SIMD_AVX2);
    else if (row->peer == BESIDE_STB)
        theirs = peer_noise_stb(&peer);
    else if (row->peer == BESIDE_PEAK)
        theirs = (bench_side){run_peak, &peer};
    double seconds[2];
    bench_time((bench_side[]){{run_ours, &ours}, theirs}, 2, seconds);
    const int calls = calls_of(row->work.shape);
    bench_print(&(bench_row){row->label, peer_names[row->peer], BENCH_SECONDS, seconds[0] / calls,
                             seconds[1] / calls, row->peer == BESIDE_PEAK, row->must, row->aim});
    peer_noise_free(&peer);
    nt_field_destroy(ours.field);
}

static void table(const char *subject, const noise_row *rows, size_t count, noise_arrays *arrays) {
    char title[64];
    snprintf(title, sizeof title, "%s on `%s`", subject, nt_simd_name());
    bench_table(title);
    for (size_t i = 0; i < count; i++)
        compare(&rows[i], arrays);
}

/* AVX2 comes first, with both sides capped to it, since most users have no more. */
void bench_noise(void) {
    noise_arrays *arrays = bench_allocate(sizeof *arrays);
    scatter(arrays);
    const simd_level best = simd_active();
    simd_cap(best > SIMD_AVX2 ? SIMD_AVX2 : best);
    table("Kernels", kernel_rows, COUNT_OF(kernel_rows), arrays);
    table("Other types and peers", other_rows, COUNT_OF(other_rows), arrays);
    simd_cap(best);
    if (best > SIMD_AVX2)
        table("Kernels", kernel_rows, COUNT_OF(kernel_rows), arrays);
    free(arrays);
}
