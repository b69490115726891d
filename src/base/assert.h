/* Stating invariants: what our own code guarantees, whatever the input. Bad input and a lack of
 * memory are errors, never assertions. A condition must have no side effects.
 *
 * ASSERT is on in every build, so the tests run the very program that is shipped. It belongs where
 * it is met once for a request, a block or an operation. ASSERT_HOT is for loops over samples and
 * for checks that take real time: it is compiled only with HOT_ASSERTIONS, which the sanitizer and
 * fuzzer builds define. */
#ifndef BASE_ASSERT_H
#define BASE_ASSERT_H

/* Names the broken invariant on standard error, and aborts. */
_Noreturn void assert_failed(const char *file, int line, const char *condition)
    __attribute__((cold));

#define ASSERT(condition)                                                                          \
    (__builtin_expect(!(condition), 0) ? assert_failed(__FILE__, __LINE__, #condition) : (void)0)

#ifdef HOT_ASSERTIONS
#define ASSERT_HOT(condition) ASSERT(condition)
#else
#define ASSERT_HOT(condition) (0 ? ASSERT(condition) : (void)0)
#endif

/* Follows a switch that returns for every value of an enum. Such a switch has no default, so that
 * the compiler names it when the enum grows. */
#define UNREACHABLE() assert_failed(__FILE__, __LINE__, "unreachable")

#endif
