/* The kernels for exact coordinates against 128-bit integers, on every instruction set. */
#include "noise/wide.h"
#include "unit/field/probe.h"

enum { COUNT = 32 * NOISE_LANES };

typedef struct {
    uint32_t limbs[PRODUCT_LIMBS][COUNT];
} run;

static wide view_of(run *r) {
    return (wide){{r->limbs[0], r->limbs[1], r->limbs[2], r->limbs[3]}};
}

static uint128 element(const run *r, int first_limb, int i) {
    uint128 value = 0;
    for (int k = WIDE_LIMBS - 1; k >= 0; k--)
        value = value << 32 | r->limbs[first_limb + k][i];
    return value;
}

/* Limbs of all zeros and all ones make carries run. */
static wide fill_at_random(run *r, uint64_t dice) {
    for (int k = 0; k < WIDE_LIMBS; k++) {
        for (int i = 0; i < COUNT; i++) {
            const uint32_t choices[] = {0, 1, ~0U, 1U << 31, (uint32_t)dice_roll(&dice)};
            r->limbs[k][i] = DICE_PICK(&dice, choices);
        }
    }
    return view_of(r);
}

static void on_each_level(void (*check)(const wide_kernels *)) {
    for (simd_level level = 0; level < SIMD_LEVEL_COUNT; level++) {
        simd_cap(level);
        check(SIMD_PICK(wide_table));
    }
}

static run a, b, result;

static void check_sums(const wide_kernels *kernels) {
    const wide left = fill_at_random(&a, 1);
    const wide right = fill_at_random(&b, 2);
    const wide out = view_of(&result);
    for (int subtract = 0; subtract < 2; subtract++) {
        kernels->add(&left, &right, subtract, COUNT, &out);
        for (int i = 0; i < COUNT; i++)
            cr_assert(element(&result, 0, i) ==
                      element(&a, 0, i) + (subtract ? -element(&b, 0, i) : element(&b, 0, i)));
    }
    for (int n = 0; n < 8; n++) {
        kernels->shift(&left, (position)element(&b, 0, n), COUNT, &out);
        for (int i = 0; i < COUNT; i++)
            cr_assert(element(&result, 0, i) == element(&a, 0, i) + element(&b, 0, n));
    }
}

Test(wide, sums_carry_through_every_limb) {
    on_each_level(check_sums);
}

/* floor(value * mantissa * 2^exponent), modulo 2^128. */
static uint128 scaled(uint128 value, uint64_t mantissa, int exponent) {
    if (exponent >= 0)
        return value * mantissa << exponent;
    const uint128 low = (uint128)(uint64_t)value * mantissa;
    const position high = ((position)value >> 64) * mantissa + (position)(low >> 64);
    if (exponent <= -64)
        return (uint128)(high >> (-exponent - 64));
    return (uint128)high << (64 + exponent) | (uint64_t)low >> -exponent;
}

static void check_products(const wide_kernels *kernels) {
    static const double factors[] = {0,          1,     3,    0.1,    0x1p-32, 0x1p32, 4294967295.0,
                                     0x1p53 - 1, 1e-30, 1e22, 0x1p-64};
    const wide in = fill_at_random(&a, 3);
    const wide out = view_of(&result);
    uint32_t *product[PRODUCT_LIMBS];
    for (int k = 0; k < PRODUCT_LIMBS; k++)
        product[k] = b.limbs[k];
    for (size_t n = 0; n < COUNT_OF(factors); n++) {
        const wide_factor factor = wide_factor_of(factors[n]);
        cr_assert_eq(ldexp((double)factor.mantissa, factor.exponent), factors[n]);
        kernels->scale(&in, factor, COUNT, &out);
        kernels->multiply(&in, factor.mantissa, COUNT, product);
        for (int i = 0; i < COUNT; i++) {
            const uint128 value = element(&a, 0, i);
            cr_assert(element(&result, 0, i) == scaled(value, factor.mantissa, factor.exponent),
                      "%g", factors[n]);
            cr_assert(element(&b, 0, i) == scaled(value, factor.mantissa, 0));
            cr_assert(element(&b, 3, i) == scaled(value, factor.mantissa, -96));
        }
    }
}

Test(wide, products_are_exact_and_round_down) {
    on_each_level(check_products);
}

static position floor_of(double value) {
    return (position)floor(ldexp(value, 64));
}

static void check_conversions(const wide_kernels *kernels) {
    double *numbers = dice_numbers(4, COUNT * 4, -1, 1);
    const wide out = view_of(&result);
    kernels->from_products(numbers, 0.4, COUNT - 3, &out);
    for (int i = 0; i < COUNT - 3; i++)
        cr_assert_float_eq(position_to_double((position)element(&result, 0, i)), numbers[i] * 0.4,
                           0x1p-52);
    for (int i = 0; i < COUNT * 4; i++)
        numbers[i] = i % 50 ? ldexp(numbers[i], i % 131 - 81) : i % 100 ? -0.0 : -0x1p-1074;
    for (int stride = 1; stride <= 4; stride++) {
        cr_assert(kernels->from_doubles(numbers, stride, COUNT - stride, &out));
        for (int i = 0; i < COUNT - stride; i++)
            cr_assert((position)element(&result, 0, i) == floor_of(numbers[i * stride]), "%a",
                      numbers[i * stride]);
    }
    /* Whole vectors of pairs near the origin have a path of their own. */
    for (int i = 0; i < COUNT * 2; i++)
        numbers[i] = fabs(numbers[i]) > 0x1p30 ? ldexp(numbers[i], -20) : numbers[i];
    cr_assert(kernels->from_doubles(numbers, 2, COUNT, &out));
    for (int i = 0; i < COUNT; i++)
        cr_assert((position)element(&result, 0, i) == floor_of(numbers[i * 2]), "%a",
                  numbers[i * 2]);
    float amounts[COUNT];
    kernels->to_float(&out, COUNT, amounts);
    const wide in = fill_at_random(&a, 5);
    const wide moved = view_of(&b);
    kernels->displace(&in, amounts, 0.25F, COUNT, &moved);
    for (int i = 0; i < COUNT; i++) {
        const double wanted = position_to_double((position)element(&result, 0, i));
        cr_assert_float_eq(amounts[i], wanted, fabs(wanted) * 3e-7 + 0x1p-63);
        const position step = floor_of(fmax(-0x1p30, fmin(amounts[i] / 4, 0x1p30)));
        cr_assert(element(&b, 0, i) - element(&a, 0, i) - (uint128)step + 4 <= 8, "%a", amounts[i]);
    }
    free(numbers);
}

Test(wide, conversions_lose_only_the_last_bits) {
    on_each_level(check_conversions);
}
