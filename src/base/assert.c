/* Reporting a broken invariant. */
#include "base/assert.h"

#include <stdio.h>
#include <stdlib.h>

#include "noisetile.h"

void assert_failed(const char *file, int line, const char *condition) {
    fprintf(stderr, "noisetile %s has a bug: %s:%d: %s\n", NT_VERSION, file, line, condition);
    abort();
}
