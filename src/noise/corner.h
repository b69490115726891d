/* What the basis kernels share: hashes of lattice points, fade curves, and rows of cells. */
#ifndef NOISE_CORNER_H
#define NOISE_CORNER_H

#include "noise/basis.h"
#include "noise/keys.h"

/* keys is the exclusive or of a point's keys. The top bits of the result are the good ones. */
INLINE vu corner_hash(vu keys) {
    return keys * 0x6a09e667U;
}

/* The index-th of five independent hashes, good in all their upper bits. */
INLINE vu corner_rehash(vu keys, int index) {
    static const uint32_t multipliers[] = {0x3c6ef373U, 0x510e527fU, 0x9b05688dU, 0x1f83d9abU,
                                           0x5be0cd19U};
    const vu hash = corner_hash(keys);
    return (hash ^ hash >> 15) * multipliers[index];
}

/* Times a hash read as a signed integer, this gives a value in [-1, 1]. */
#define HASH_TO_UNIT 0x1p-31F

INLINE vf fade(fade_curve curve, vf t) {
    if (curve == FADE_QUINTIC)
        return t * t * t * (t * (t * 6.0F - 15.0F) + 10.0F);
    return curve == FADE_CUBIC ? t * t * (3.0F - (t + t)) : t;
}

INLINE vf fade_slope(fade_curve curve, vf t) {
    const vf arch = t - t * t;
    if (curve == FADE_QUINTIC)
        return arch * arch * 30.0F;
    return curve == FADE_CUBIC ? arch * 6.0F : vf_splat(1);
}

INLINE place place_load(const cell_run *axis, int i, int span) {
    place at = {.fraction = vf_load(axis->fraction + i)};
    UNROLLED (int k = 0; k < CELLS_MAX_SPAN; k++)
        if (k < span)
            at.key[k] = vu_load(axis->key[k] + i);
    return at;
}

/* A vector of the octaves of one point, from the first. */
INLINE place place_octaves(const octave_lanes *lanes, int a, int first) {
    const vu low_term =
        vu_load(lanes->axis[a].cell + first) * LOW_STEP + vu_load(lanes->axis[a].seed[0] + first);
    const vu high_term = vu_load(lanes->axis[a].seed[1] + first);
    return (place){fraction_of(vu_load(lanes->axis[a].fraction + first)),
                   {key_of(low_term, high_term), key_of(low_term + LOW_STEP, high_term)}};
}

/* The same sample in every lane. */
INLINE place place_splat(const cell_run *axis, int i, int span) {
    place at = {.fraction = vf_splat(axis->fraction[i])};
    UNROLLED (int k = 0; k < CELLS_MAX_SPAN; k++)
        if (k < span)
            at.key[k] = vu_splat(axis->key[k][i]);
    return at;
}

/* Bit r is set if row r of a grid is the last in its row of cells. */
INLINE uint64_t rows_that_end_cells(const batch *work, int span) {
    const uint32_t *first = work->axis[1].key[0];
    const uint32_t *last = work->axis[1].key[span - 1];
    uint64_t same = 0;
    for (int r = 0; r < work->height; r += LANES)
        same |= (uint64_t)vm_bits(vm_equal(vu_load(first + r), vu_load(first + r + 1)) &
                                  vm_equal(vu_load(last + r), vu_load(last + r + 1)))
                << r;
    const uint64_t bottom = 1ULL << ((work->height - 1) & 63);
    return (~same & (bottom - 1)) | bottom;
}

/* Takes the next row of cells off ends, and returns the row after it. */
INLINE int rows_take(uint64_t *ends) {
    const int end = __builtin_ctzll(*ends) + 1;
    *ends &= *ends - 1;
    return end;
}

/* What a points kernel needs of its batch, copied so that the compiler can tell that no store
 * changes it. */
typedef struct {
    float *out[NOISE_MAX_OUTPUTS];
    float frequency[NOISE_MAX_AXES];
    float amplitude;
    bool fresh;
} outlet;

INLINE outlet outlet_of(const batch *work, int axes, bool with_slopes) {
    outlet to = {.out = {work->out[0]}, .amplitude = work->amplitude, .fresh = work->fresh};
    UNROLLED (int a = 0; a < axes; a++) {
        to.out[1 + a] = with_slopes ? work->out[1 + a] : NULL;
        to.frequency[a] = work->frequency[a];
    }
    return to;
}

INLINE void outlet_add(const outlet *to, int output, int i, vf v) {
    vf_store(to->out[output] + i, to->fresh ? v : vf_load(to->out[output] + i) + v);
}

/* For kernels that only ever add to their outputs. */
INLINE void clear_fresh_outputs(const batch *work) {
    const int count = work->width * (work->height ? work->height : 1);
    for (int n = 0; n < work->fresh; n++)
        memset(work->out[n], 0, (size_t)count * sizeof(float));
}

#endif
