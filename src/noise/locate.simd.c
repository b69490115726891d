/* From exact coordinates to lattice cells. */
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

static double extent(const wide *coordinates, int count) {
    vu whole = {0};
    vu top = {0};
    for (int i = 0; i < count; i += LANES) {
        const vu high = vu_load(coordinates->limb[3] + i);
        whole |= vu_load(coordinates->limb[2] + i) ^ vu_sign(high);
        top |= high ^ vu_sign(high);
    }
    uint32_t bits = 0;
    for (int lane = 0; lane < LANES; lane++)
        bits |= whole[lane];
    return vm_bits(vm_below((vu){0}, top)) ? 0x1p64 : (double)bits + 1;
}

/* Stores the fractions, and returns the low halves of the indexes before the offset, which adds
 * one where *carry is set. */
INLINE vu split(const wide *window, unsigned shift, uint32_t offset, int i, vm *carry,
                cell_run *out) {
    const vu middle = vu_load(window->limb[1] + i);
    const vu fraction = vu_funnel(vu_load(window->limb[0] + i), middle, shift) + offset;
    *carry = vm_below(fraction, vu_splat(offset));
    vf_store(out->fraction + i, vf_from_int(fraction >> 8) * 0x1p-24F);
    return vu_funnel(middle, vu_load(window->limb[2] + i), shift);
}

INLINE void store_keys(uint32_t low_seed, vu low, vm carry, vu high_term, int span, int i,
                       cell_run *out) {
    vu low_term = vu_add_if(carry, low * LOW_STEP + low_seed, vu_splat(LOW_STEP));
    for (int k = 0; k < span; k++, low_term += LOW_STEP)
        vu_store(out->key[k] + i, key_of(low_term, high_term));
}

INLINE void locate_near(lattice_axis axis, wide window, unsigned shift, int span, int count,
                        cell_run *out) {
    for (int i = 0; i < count; i += LANES) {
        vm carry;
        const vu low = split(&window, shift, axis.offset, i, &carry, out);
        store_keys(axis.seed[0] + axis.skip * LOW_STEP, low, carry, vu_splat(axis.seed[1]), span, i,
                   out);
    }
}

INLINE vu wrap_near(vu low, uint64_t period) {
    return vu_select(vm_equal(low, vu_splat((uint32_t)period)), (vu){0}, low);
}

INLINE void locate_near_periodic(lattice_axis axis, wide window, unsigned shift, int span,
                                 int count, cell_run *out) {
    for (int i = 0; i < count; i += LANES) {
        vm carry;
        vu low = split(&window, shift, axis.offset, i, &carry, out);
        low = wrap_near(vu_add_if(carry, low, vu_splat(1)), axis.period);
        if (axis.skip)
            low = wrap_near(low + 1, axis.period);
        for (int k = 0; k < span; k++, low = wrap_near(low + 1, axis.period))
            vu_store(out->key[k] + i,
                     key_of(low * LOW_STEP + axis.seed[0], vu_splat(axis.seed[1])));
    }
}

/* The halves of an index as its bits lie. */
typedef struct {
    vu low, high;
} cell_index;

INLINE vu high_term_of(cell_index index, uint32_t seed) {
    return (index.high + (index.low >> 31)) * HIGH_STEP + seed;
}

INLINE cell_index advance(cell_index index, vm where, uint64_t period) {
    const vu zero = {0};
    index.low = vu_add_if(where, index.low, vu_splat(1));
    index.high = vu_add_if(where & vm_equal(index.low, zero), index.high, vu_splat(1));
    const vm wraps = vm_equal(index.low, vu_splat((uint32_t)period)) &
                     vm_equal(index.high, vu_splat((uint32_t)(period >> 32)));
    return (cell_index){vu_select(wraps, zero, index.low), vu_select(wraps, zero, index.high)};
}

static void store_keys_with_care(const lattice_axis *axis, cell_index index, vm carry, int span,
                                 int i, cell_run *out) {
    index = advance(index, carry, axis->period);
    if (axis->skip)
        index = advance(index, vm_equal(index.low, index.low), axis->period);
    for (int k = 0; k < span; k++) {
        const vu key =
            key_of(index.low * LOW_STEP + axis->seed[0], high_term_of(index, axis->seed[1]));
        vu_store(out->key[k] + i, axis->unhashed ? index.low : key);
        index = advance(index, vm_equal(key, key), axis->period);
    }
}

INLINE void locate_far(lattice_axis axis, wide window, unsigned shift, int span, int count,
                       cell_run *out) {
    /* A few cells on from a low half past this, the high half changes. */
    const vu last_safe = vu_splat(~0U - 2 * CELLS_MAX_SPAN);
    for (int i = 0; i < count; i += LANES) {
        vm carry;
        const cell_index index = {
            split(&window, shift, axis.offset, i, &carry, out),
            vu_funnel(vu_load(window.limb[2] + i), vu_load(window.limb[3] + i), shift)};
        if (axis.period || axis.unhashed || vm_bits(vm_below(last_safe, index.low ^ 0x80000000U)))
            store_keys_with_care(&axis, index, carry, span, i, out);
        else
            store_keys(axis.seed[0] + axis.skip * LOW_STEP, index.low, carry,
                       high_term_of(index, axis.seed[1]), span, i, out);
    }
}

INLINE void locate_span(const lattice_axis *axis, const wide *window, unsigned shift, bool near,
                        int span, int count, cell_run *out) {
    if (!near || axis->unhashed)
        locate_far(*axis, *window, shift, span, count, out);
    else if (axis->period)
        locate_near_periodic(*axis, *window, shift, span, count, out);
    else
        locate_near(*axis, *window, shift, span, count, out);
}

static void locate(const lattice_axis *axis, const wide *window, unsigned shift, bool near,
                   int span, int count, cell_run *out) {
    if (span == 2)
        locate_span(axis, window, shift, near, 2, count, out);
    else
        locate_span(axis, window, shift, near, span, count, out);
}

const locate_kernels SIMD_NAME(locate_table) = {extent, locate};
