/* Which instruction set the vector code runs on.
 *
 * A file named *.simd.c is compiled once for each level of the target, with that level's flags and
 * with SIMD_LEVEL defined as its name. It exports one table of functions, SIMD_NAME(table), and
 * callers pick among the tables with SIMD_PICK(table). */
#ifndef BASE_SIMD_H
#define BASE_SIMD_H

#include <stdbool.h>

/* A cap on one level rules out those after it. */
typedef enum { SIMD_PORTABLE, SIMD_NEON, SIMD_AVX2, SIMD_AVX512, SIMD_LEVEL_COUNT } simd_level;

extern const char *const simd_names[SIMD_LEVEL_COUNT];

bool simd_supported(simd_level level);

/* The best level that the CPU has and that neither NOISETILE_SIMD nor simd_cap rules out. */
simd_level simd_active(void);

/* Replaces the cap; the highest level lifts it. */
void simd_cap(simd_level level);

#define SIMD_JOIN_(name, level) name##_##level
#define SIMD_JOIN(name, level) SIMD_JOIN_(name, level)
#define SIMD_NAME(name) SIMD_JOIN(name, SIMD_LEVEL)

#if defined(__x86_64__)
#define SIMD_DECLARE(type, name) extern const type name##_portable, name##_avx2, name##_avx512
#define SIMD_PICK(name)                                                                            \
    (simd_active() == SIMD_AVX512 ? &name##_avx512                                                 \
     : simd_active() == SIMD_AVX2 ? &name##_avx2                                                   \
                                  : &name##_portable)
#elif defined(__aarch64__)
#define SIMD_DECLARE(type, name) extern const type name##_portable, name##_neon
#define SIMD_PICK(name) (simd_active() == SIMD_NEON ? &name##_neon : &name##_portable)
#else
#define SIMD_DECLARE(type, name) extern const type name##_portable
#define SIMD_PICK(name) (&name##_portable)
#endif

#endif
