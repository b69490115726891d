/* The float kernels that are more than one instruction, against the C library. */
#include "noise/arithmetic.h"
#include "noise/wide.h"
#include "unit/field/probe.h"

enum { COUNT = 256 * NOISE_LANES };

static double sine_of_turns(double turns) {
    return sin(2 * M_PI * remainder(turns, 1));
}

static double held_exp2(double x) {
    return exp2(fmax(-100, fmin(x, 60)));
}

static double held_log2(double x) {
    return log2(fmax(x, 0x1p-100));
}

static double held_sqrt(double x) {
    return sqrt(fmax(x, 0));
}

Test(arithmetic, functions_are_close_at_every_size_and_equal_on_every_instruction_set) {
    static const struct {
        math_kind kind;
        double (*wanted)(double);
        double absolute, relative;
    } functions[] = {{MATH_FLOOR, floor, 0, 0},
                     {MATH_SQRT, held_sqrt, 0, 6e-8},
                     {MATH_SINE, sine_of_turns, 4e-7, 0},
                     {MATH_EXP2, held_exp2, 0, 3e-7},
                     {MATH_LOG2, held_log2, 2e-7, 2e-7}};
    static float in[COUNT] = {0,           -0.0F,           0.5F,    -0.5F,    1,     -1,
                              0x1p23F + 1, -0x1p23F + 0.5F, 0x1p60F, -0x1p60F, 1e-42F};
    uint64_t dice = 1;
    for (int i = NOISE_LANES; i < COUNT; i++)
        in[i] = (float)ldexp(dice_between(&dice, -1, 1), i % 2 ? i % 9 : i % 120 - 60);
    const operand operands[MATH_MAX_OPERANDS] = {{in, SIZE_MAX}};
    for (size_t n = 0; n < COUNT_OF(functions); n++) {
        static float out[SIMD_LEVEL_COUNT][COUNT];
        for (simd_level level = 0; level < SIMD_LEVEL_COUNT; level++) {
            simd_cap(level);
            SIMD_PICK(arithmetic_table)->math[functions[n].kind](operands, COUNT, out[level]);
            cr_assert_arr_eq(out[level], out[0], sizeof out[0], "kind %d", functions[n].kind);
        }
        for (int i = 0; i < COUNT; i++) {
            if (functions[n].kind == MATH_SINE && fabsf(in[i]) > 0x1p22F)
                continue;
            const double wanted = functions[n].wanted(in[i]);
            cr_assert_leq(fabs(out[0][i] - wanted),
                          functions[n].absolute + functions[n].relative * fabs(wanted),
                          "kind %d of %a is %a, not %a", functions[n].kind, in[i], out[0][i],
                          wanted);
        }
    }
}
