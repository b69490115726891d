/* The keys and fractions of one vector of coordinates. */
#ifndef NOISE_KEYS_H
#define NOISE_KEYS_H

#include "noise/locate.h"
#include "noise/vector.h"

/* Odd multipliers with well-mixed bits: 2^32 / phi, and the fractions of sqrt(3) and sqrt(7). */
#define LOW_STEP 0x9e3779b1U
#define HIGH_STEP 0xbb67ae85U
#define KEY_MIX 0xa54ff53bU

/* The two halves of the index enter on either side of a shift that is not linear, so neither
 * another seed nor another 2^32 cells gives a shifted copy. */
INLINE vu key_of(vu low_term, vu high_term) {
    return (low_term ^ low_term >> 15 ^ high_term) * KEY_MIX;
}

/* A vector of samples along one axis. */
typedef struct {
    vf fraction;
    vu key[CELLS_MAX_SPAN];
} place;

/* Lattice coordinates, cut into a fraction and the low half of a cell's index. That half is low,
 * plus one where adding the lattice's offset carried out of the fraction. */
typedef struct {
    vf fraction;
    vu low;
    vm carry;
} cut;

INLINE vf fraction_of(vu bits) {
    return vf_from_int(bits >> 8) * 0x1p-24F;
}

INLINE cut cut_with(const axis_window *window, int i, bool quick) {
    uint32_t *const *limb = window->limbs.limb;
    const unsigned shift = window->shift;
    const vu low = vu_load(limb[0] + i);
    const vu middle = vu_load(limb[1] + i);
    const vu high = vu_load(limb[2] + i);
    const vu fraction =
        (quick ? vu_quick_funnel(low, middle, shift) : vu_funnel(low, middle, shift)) +
        window->axis.offset;
    return (cut){fraction_of(fraction),
                 quick ? vu_quick_funnel(middle, high, shift) : vu_funnel(middle, high, shift),
                 vm_below(fraction, vu_splat(window->axis.offset))};
}

INLINE cut cut_at(const axis_window *window, int i) {
    return cut_with(window, i, false);
}

INLINE vu cut_index(cut where) {
#if defined(SIMD_IS_avx512)
    return vu_add_if(where.carry, where.low, vu_splat(1));
#else
    return where.low - where.carry;
#endif
}

/* For an axis that does not repeat, where the span stays within one high half. */
INLINE place place_of(const lattice_axis *axis, cut where, vu high_term, int span) {
    place at = {.fraction = where.fraction};
    const vu low_term = cut_index(where) * LOW_STEP + (axis->seed[0] + axis->skip * LOW_STEP);
    UNROLLED (int k = 0; k < CELLS_MAX_SPAN; k++)
        if (k < span)
            at.key[k] = key_of(low_term + (uint32_t)k * LOW_STEP, high_term);
    return at;
}

INLINE place place_near(const axis_window *window, int i, int span, bool quick) {
    return place_of(&window->axis, cut_with(window, i, quick), vu_splat(window->axis.seed[1]),
                    span);
}

#endif
