/* The noise alone, through the public library, beside FastNoise2, stb_perlin and the CPU's limit.
 */
#include <stdio.h>
#include <stdlib.h>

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

static const noise_row kernel_rows[] = {
    {"Perlin 2D, `frequency=1`",
     "perlin",
     {SHAPE_TILE, 1, 6, 0},
     BESIDE_FASTNOISE,
     "Perlin",
     7,
     12},
    {"Perlin 2D, `frequency=4`",
     "perlin",
     {SHAPE_TILE, 4, 6, 0},
     BESIDE_FASTNOISE,
     "Perlin",
     4.5,
     8},
    {"Perlin 3D slice", "perlin", {SHAPE_SLICE, 1, 6, 0}, BESIDE_FASTNOISE, "Perlin", 10, 20},
    {"value 2D", "value", {SHAPE_TILE, 1, 6, 0}, BESIDE_FASTNOISE, "Value", 7, 12},
    {"cellular 2D, F1",
     "cellular",
     {SHAPE_TILE, 1, 6, 0},
     BESIDE_FASTNOISE,
     "CellularDistance",
     3,
     8},
    {"simplex 2D", "simplex", {SHAPE_TILE, 1, 6, 0}, BESIDE_FASTNOISE, "Simplex", 1, 2},
    {"simplex 3D slice", "simplex", {SHAPE_SLICE, 1, 6, 0}, BESIDE_FASTNOISE, "Simplex", 1, 2},
    {"warped Perlin", "perlin", {SHAPE_TILE, 1, 6, 0.5}, BESIDE_FASTNOISE, "Perlin", 0.8, 1.2},
    {"65,536 scattered points",
     "perlin",
     {SHAPE_POINTS, 1, 6, 0},
     BESIDE_FASTNOISE,
     "Perlin",
     0.8,
     1.2},
    {"32×32×32 Perlin chunk", "perlin", {SHAPE_CHUNK, 1, 6, 0}, BESIDE_FASTNOISE, "Perlin", 0, 0},
    {"Perlin 2D, arithmetic limit", "perlin", {SHAPE_TILE, 1, 6, 0}, BESIDE_PEAK, NULL, 0, 0},
};

static const noise_row other_rows[] = {
    {"Perlin 2D", "perlin", {SHAPE_TILE, 1, 6, 0}, BESIDE_STB, NULL, 0, 0},
    {"supersimplex 2D",
     "supersimplex",
     {SHAPE_TILE, 1, 6, 0},
     BESIDE_FASTNOISE,
     "SuperSimplex",
     0,
     0},
    {"supersimplex 3D slice",
     "supersimplex",
     {SHAPE_SLICE, 1, 6, 0},
     BESIDE_FASTNOISE,
     "SuperSimplex",
     0,
     0},
    {"value 3D slice", "value", {SHAPE_SLICE, 1, 6, 0}, BESIDE_FASTNOISE, "Value", 0, 0},
    {"value-cubic 2D", "value-cubic", {SHAPE_TILE, 1, 6, 0}, BESIDE_NOTHING, NULL, 0, 0},
    {"cellular 3D slice, F1",
     "cellular",
     {SHAPE_SLICE, 1, 6, 0},
     BESIDE_FASTNOISE,
     "CellularDistance",
     0,
     0},
    {"white, one octave", "white", {SHAPE_TILE, TILE_SIZE, 1, 0}, BESIDE_FASTNOISE, "White", 0, 0},
    {"sine, one octave", "sine", {SHAPE_TILE, 4, 1, 0}, BESIDE_FASTNOISE, "SineWave", 0, 0},
    {"classic 3D slice", "classic", {SHAPE_SLICE, 1, 6, 0}, BESIDE_STB, NULL, 0, 0},
    {"noisejs 2D", "noisejs", {SHAPE_TILE, 1, 6, 0}, BESIDE_NOTHING, NULL, 0, 0},
};

/* What all rows share: one output, so that both sides have the same cache to work in. */
typedef struct {
    float out[TILE_SAMPLES];
    double points[2 * TILE_SAMPLES];
    float x[TILE_SAMPLES], y[TILE_SAMPLES];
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
        arrays->points[2 * i] = arrays->x[i] = (float)(erand48(state) * TILE_CYCLE);
        arrays->points[2 * i + 1] = arrays->y[i] = (float)(erand48(state) * TILE_CYCLE);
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

static void run_ours(void *context) {
    our_noise *ours = context;
    noise_arrays *arrays = ours->arrays;
    const int size = ours->work.shape == SHAPE_CHUNK ? CHUNK_SIZE : TILE_SIZE;
    const nt_status status =
        ours->work.shape == SHAPE_POINTS
            ? nt_field_sample(ours->field, arrays->points, 2, TILE_SAMPLES, arrays->out)
            : nt_field_tile(ours->field, 0, ours->turn++ % TILE_CYCLE, 0, size, arrays->out);
    if (status != NT_OK)
        bench_fail("the library returned %s", nt_status_name(status));
}

static void run_peak(void *context) {
    peer_noise *peer = context;
    peer->out[0] = SIMD_PICK(peak)->run((long)TILE_SAMPLES * peer->work.octaves);
}

static void compare(const noise_row *row, noise_arrays *arrays, bool capped) {
    static const char *const peer_names[] = {NULL, "FastNoise2", "stb_perlin",
                                             "its multiplies and adds at the CPU's peak rate"};
    if (!bench_wanted(row->label))
        return;
    our_noise ours = {.work = row->work, .field = create_field(row), .arrays = arrays};
    peer_noise peer = {.work = row->work, .x = arrays->x, .y = arrays->y, .out = arrays->out};
    bench_side theirs = {0};
    if (row->peer == BESIDE_FASTNOISE)
        theirs = peer_noise_fastnoise(&peer, row->node, capped);
    else if (row->peer == BESIDE_STB)
        theirs = peer_noise_stb(&peer);
    else if (row->peer == BESIDE_PEAK)
        theirs = (bench_side){run_peak, &peer};
    bench_compare((bench_row){.work = row->label,
                              .beside = peer_names[row->peer],
                              .as_cost = row->peer == BESIDE_PEAK,
                              .must = capped ? 0 : row->must,
                              .aim = capped ? 0 : row->aim},
                  (bench_side){run_ours, &ours}, theirs);
    peer_noise_free(&peer);
    nt_field_destroy(ours.field);
}

void bench_noise(void) {
    noise_arrays *arrays = bench_allocate(sizeof *arrays);
    scatter(arrays);
    bench_table("Kernels on the best instruction set");
    for (size_t i = 0; i < COUNT_OF(kernel_rows); i++)
        compare(&kernel_rows[i], arrays, false);

    const simd_level best = simd_active();
    if (best > SIMD_AVX2) {
        simd_cap(SIMD_AVX2);
        bench_table("Kernels with both sides capped to AVX2");
        for (size_t i = 0; i < COUNT_OF(kernel_rows); i++)
            compare(&kernel_rows[i], arrays, true);
        simd_cap(best);
    }

    bench_table("Other types and peers");
    for (size_t i = 0; i < COUNT_OF(other_rows); i++)
        compare(&other_rows[i], arrays, false);
    free(arrays);
}
