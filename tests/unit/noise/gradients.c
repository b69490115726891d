/* The tables of gradients, MT19937, and the permutations that it shuffles. */
#include "noise/gradients.h"
#include "unit/field/probe.h"

Test(gradients, each_set_has_unit_length_and_favours_no_direction) {
    for (int axes = 2; axes <= 4; axes++) {
        for (gradient_set set = GRADIENTS_UNIFORM; set <= GRADIENTS_DIAGONAL; set++) {
            basis table = {.axes = axes};
            gradients_fill(&table, set, 0);
            double moments[NOISE_MAX_AXES][NOISE_MAX_AXES] = {{0}};
            for (int i = 0; i < GRADIENT_COUNT; i++) {
                double length2 = 0;
                for (int a = 0; a < axes; a++) {
                    cr_assert_eq(table.gradients[a][i], -table.gradients[a][i ^ 16]);
                    length2 += pow(table.gradients[a][i], 2);
                    for (int b = 0; b < axes; b++)
                        moments[a][b] += table.gradients[a][i] * table.gradients[b][i];
                }
                cr_assert_float_eq(length2, 1, 1e-6);
            }
            for (int n = 0; n < axes * axes; n++)
                cr_assert_float_eq(moments[n / axes][n % axes],
                                   n / axes == n % axes ? 32.0 / axes : 0, 1e-5);
        }
    }
}

Test(gradients, the_twister_gives_the_published_output) {
    twister random;
    twister_seed(&random, 5489);
    for (int n = 1; n < 10000; n++)
        twister_next(&random);
    cr_assert_eq(twister_next(&random), 4123659995U);
    /* Python's random.Random(0x0123456789abcdef).getrandbits(32), which uses init_by_array. */
    twister_seed(&random, 0x0123456789abcdefU);
    cr_assert_eq(twister_next(&random), 3851240871U);
}

Test(gradients, shuffles_are_permutations_with_no_bias) {
    enum { SEEDS = 1000 };
    int fixed_points = 0;
    double first_sum = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        basis table = {.kind = BASIS_CLASSIC};
        gradients_permute(&table, seed);
        bool seen[256] = {false};
        for (uint32_t i = 0; i < 256; i++) {
            cr_assert(table.permutation[i] < 256 && !seen[table.permutation[i]]);
            seen[table.permutation[i]] = true;
            fixed_points += table.permutation[i] == i;
        }
        first_sum += table.permutation[0];
    }
    cr_assert_float_eq(fixed_points, SEEDS, 5 * sqrt(SEEDS)); /* one in each, on average */
    cr_assert_float_eq(first_sum / SEEDS, 127.5, 5 * 74 / sqrt(SEEDS));
}
