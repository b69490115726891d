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

typedef struct {
    vu low, high;
} cell_index;

/* Stores the fractions. The index is that before the offset, which carries into it by *carry. */
INLINE cell_index split(const wide *window, unsigned shift, uint32_t offset, int i, vm *carry,
                        cell_run *out) {
    vu limbs[WIDE_LIMBS];
    UNROLLED (int k = 0; k < WIDE_LIMBS; k++)
        limbs[k] = vu_load(window->limb[k] + i);
    const vu fraction = vu_funnel(limbs[0], limbs[1], shift) + offset;
    *carry = vm_below(fraction, vu_splat(offset));
    vf_store(out->fraction + i, vf_from_int(fraction >> 8) * 0x1p-24F);
    return (cell_index){vu_funnel(limbs[1], limbs[2], shift), vu_funnel(limbs[2], limbs[3], shift)};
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
            key_of(index.low * LOW_STEP + axis->seed[0], index.high * HIGH_STEP + axis->seed[1]);
        vu_store(out->key[k] + i, axis->unhashed ? index.low : key);
        index = advance(index, vm_equal(key, key), axis->period);
    }
}

/* The least low half of an index from which the next span cells may carry or wrap. */
static uint32_t first_unsafe(const lattice_axis *axis, int span) {
    if (axis->unhashed || axis->period >> 32)
        return 0;
    const uint32_t last = (uint32_t)axis->period - 1;
    return last < (uint32_t)span ? 0 : last - (uint32_t)span + 1;
}

INLINE void locate_span(const lattice_axis *axis, const wide *limbs, unsigned shift, int span,
                        int count, cell_run *out) {
    const lattice_axis local = *axis;
    const wide window = *limbs;
    const vu unsafe = vu_splat(first_unsafe(axis, span + (int)local.skip));
    const uint32_t low_seed = local.seed[0] + local.skip * LOW_STEP;
    for (int i = 0; i < count; i += LANES) {
        vm carry;
        const cell_index index = split(&window, shift, local.offset, i, &carry, out);
        if (__builtin_expect(vm_bits(vm_below(index.low, unsafe)) != (1U << LANES) - 1, 0)) {
            store_keys_with_care(axis, index, carry, span, i, out);
            continue;
        }
        vu low_term = vu_add_if(carry, index.low * LOW_STEP + low_seed, vu_splat(LOW_STEP));
        const vu high_term = index.high * HIGH_STEP + local.seed[1];
        for (int k = 0; k < span; k++, low_term += LOW_STEP)
            vu_store(out->key[k] + i, key_of(low_term, high_term));
    }
}

static void locate(const lattice_axis *axis, const wide *window, unsigned shift, int span,
                   int count, cell_run *out) {
    if (span == 2)
        locate_span(axis, window, shift, 2, count, out);
    else
        locate_span(axis, window, shift, span, count, out);
}

const locate_kernels SIMD_NAME(locate_table) = {locate};
