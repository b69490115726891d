/* Assertions. */
#include "base/assert.h"

#include <criterion/criterion.h>
#include <criterion/redirect.h>
#include <signal.h>

Test(assertions, a_broken_invariant_aborts, .init = cr_redirect_stderr, .signal = SIGABRT) {
    volatile int count = 2;
    ASSERT(count == 1);
}
