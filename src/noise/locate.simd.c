/* From exact coordinates to lattice cells.
 *
 * A coordinate times the frequency is a fixed-point number. Its whole part is the index of a cell,
 * and the top of its fraction is the place in that cell. Each index, and the next few, are hashed
 * into keys. There are three paths to the same keys. Near the origin an index fits in 32 bits, and
 * one lane holds it. On an axis that repeats, the index also goes back to 0 at the period. Far out
 * it takes two lanes, with a carry between them. */
#include "noise/keys.h"

INLINE int32_t lesser(int32_t a, int32_t b) {
    return a < b ? a : b;
}

INLINE int32_t greater(int32_t a, int32_t b) {
    return a > b ? a : b;
}

/* Bounds a run without comparing wide numbers: by its whole parts, and if those are close together,
 * by the low 8 bits of them with the top 24 of the fraction. The compiler vectorises the loop. */
static coordinate_range range(const wide *coordinates, int count) {
    const uint32_t *fractions = coordinates->limb[1];
    const uint32_t *wholes = coordinates->limb[2];
    const uint32_t *tops = coordinates->limb[3];
    const uint32_t first = wholes[0];
    int32_t least = INT32_MAX, most = INT32_MIN, least_fine = INT32_MAX, most_fine = INT32_MIN;
    uint32_t beyond = 0;
    for (int i = 0; i < count / NOISE_LANES * NOISE_LANES; i++) {
        const int32_t whole = (int32_t)wholes[i];
        const int32_t fine = (int32_t)((wholes[i] - first) << 24 | fractions[i] >> 8);
        least = lesser(least, whole);
        most = greater(most, whole);
        least_fine = lesser(least_fine, fine);
        most_fine = greater(most_fine, fine);
        beyond |= tops[i] ^ (uint32_t)(whole >> 31);
    }
    if (beyond)
        return (coordinate_range){-0x1p64, 0x1p64};
    if ((int64_t)most - least > INT8_MAX)
        return (coordinate_range){least, most + 1.0};
    return (coordinate_range){(int32_t)first + least_fine * 0x1p-24,
                              (int32_t)first + (most_fine + 1.0) * 0x1p-24};
}

INLINE void place_store(const place *at, int span, int i, cell_run *out) {
    vf_store(out->fraction + i, at->fraction);
    UNROLLED (int k = 0; k < CELLS_MAX_SPAN; k++)
        if (k < span)
            vu_store(out->key[k] + i, at->key[k]);
}

INLINE void locate_near(axis_window window, int span, bool quick, int count, cell_run *out) {
#pragma GCC unroll 2
    for (int i = 0; i < count; i += LANES) {
        const place at = place_near(&window, i, span, quick);
        place_store(&at, span, i, out);
    }
}

INLINE void locate_near_rows(axis_window window, int span, int count, cell_run *out) {
    for (int first = 0; first < count; first += window.equal) {
        const place at = place_near(&window, first, span, false);
        for (int i = first; i < first + window.equal; i += LANES)
            place_store(&at, span, i, out);
    }
}

INLINE vu wrap_near(vu low, uint64_t period) {
    return vu_select(vm_equal(low, vu_splat((uint32_t)period)), (vu){0}, low);
}

INLINE void locate_near_periodic(axis_window window, int span, int count, cell_run *out) {
    const lattice_axis *axis = &window.axis;
    for (int i = 0; i < count; i += LANES) {
        const cut where = cut_at(&window, i);
        vf_store(out->fraction + i, where.fraction);
        vu low = wrap_near(cut_index(where), axis->period);
        if (axis->skip)
            low = wrap_near(low + 1, axis->period);
        for (int k = 0; k < span; k++, low = wrap_near(low + 1, axis->period))
            vu_store(out->key[k] + i,
                     key_of(low * LOW_STEP + axis->seed[0], vu_splat(axis->seed[1])));
    }
}

/* The low and high 32 bits of an index, both unsigned. */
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

/* Steps from line to line with a full carry, which a period or a change of the high half needs. */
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

INLINE void locate_far(axis_window window, int span, int count, cell_run *out) {
    const lattice_axis *axis = &window.axis;
    /* A few cells on from a low half past this, the high half changes. */
    const vu last_safe = vu_splat(~0U - 2 * CELLS_MAX_SPAN);
    for (int i = 0; i < count; i += LANES) {
        const cut where = cut_at(&window, i);
        const cell_index index = {where.low,
                                  vu_funnel(vu_load(window.limbs.limb[2] + i),
                                            vu_load(window.limbs.limb[3] + i), window.shift)};
        if (axis->period || axis->unhashed ||
            vm_bits(vm_below(last_safe, index.low ^ 0x80000000U))) {
            vf_store(out->fraction + i, where.fraction);
            store_keys_with_care(axis, index, where.carry, span, i, out);
        } else {
            const place at = place_of(axis, where, high_term_of(index, axis->seed[1]), span);
            place_store(&at, span, i, out);
        }
    }
}

INLINE void locate_span(const axis_window *window, int span, int count, cell_run *out) {
    if (!window->near || window->axis.unhashed)
        locate_far(*window, span, count, out);
    else if (window->axis.period)
        locate_near_periodic(*window, span, count, out);
    else if (window->equal)
        locate_near_rows(*window, span, count, out);
    else if (has_quick_funnel())
        locate_near(*window, span, true, count, out);
    else
        locate_near(*window, span, false, count, out);
}

static void locate(const axis_window *window, int span, int count, cell_run *out) {
    if (span == 2)
        locate_span(window, 2, count, out);
    else
        locate_span(window, span, count, out);
}

const locate_kernels SIMD_NAME(locate_table) = {range, locate};
