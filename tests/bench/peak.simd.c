/* Independent chains of multiplies and adds, enough of them to hide the latency of each. */
#include "bench/peak.h"

#if defined(SIMD_IS_avx512)
enum { LANES = 16 };
#elif defined(SIMD_IS_avx2)
enum { LANES = 8 };
#else
enum { LANES = 4 };
#endif

/* With the operand, 15 registers: AVX2 has 16. */
enum { SAMPLES = 2, PRODUCTS = 3 * SAMPLES, CHAINS = 7 * SAMPLES };

typedef float lanes __attribute__((vector_size(LANES * sizeof(float))));

static float run(long count) {
    static volatile float unknown = 1;
    const lanes operand = (lanes){0} + unknown;
    lanes chains[CHAINS];
    for (int i = 0; i < CHAINS; i++)
        chains[i] = operand * unknown;
    for (long turn = 0; turn < count / ((long)LANES * SAMPLES); turn++) {
#pragma GCC unroll 16
        for (int i = 0; i < CHAINS; i++)
            chains[i] = i < PRODUCTS ? chains[i] * operand : chains[i] + operand;
    }
    lanes total = {0};
    for (int i = 0; i < CHAINS; i++)
        total += chains[i];
    float sum = 0;
    for (int lane = 0; lane < LANES; lane++)
        sum += total[lane];
    return sum;
}

const peak_kernel SIMD_NAME(peak) = {run};
