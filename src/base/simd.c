/* Choosing the instruction set. */
#include "base/simd.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/text.h"
#include "noisetile.h"

const char *const simd_names[SIMD_LEVEL_COUNT] = {[SIMD_PORTABLE] = "portable",
                                                  [SIMD_NEON] = "neon",
                                                  [SIMD_AVX2] = "avx2",
                                                  [SIMD_AVX512] = "avx512"};

static atomic_int active = -1;

bool simd_supported(simd_level level) {
#if defined(__x86_64__)
    __builtin_cpu_init();
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                      __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
    if (level == SIMD_AVX2)
        return avx2;
    if (level == SIMD_AVX512)
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
               __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
#elif defined(__aarch64__)
    if (level == SIMD_NEON)
        return true;
#endif
    return level == SIMD_PORTABLE;
}

void simd_cap(simd_level level) {
    while (!simd_supported(level))
        level--;
    atomic_store_explicit(&active, (int)level, memory_order_relaxed);
}

simd_level simd_active(void) {
    if (atomic_load_explicit(&active, memory_order_relaxed) < 0) {
        const char *name = getenv("NOISETILE_SIMD");
        simd_level cap = SIMD_LEVEL_COUNT - 1;
        for (simd_level level = 0; name && level < SIMD_LEVEL_COUNT; level++)
            if (text_same(name, simd_names[level]))
                cap = level;
        simd_cap(cap);
    }
    return (simd_level)atomic_load_explicit(&active, memory_order_relaxed);
}

const char *nt_simd_name(void) {
    return simd_names[simd_active()];
}
