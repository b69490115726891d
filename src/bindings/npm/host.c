/* What the WebAssembly module has in place of an operating system. */
#include <stdio.h>
#include <stdlib.h>

#include "base/assert.h"
#include "noisetile.h"

/* Throws, in module.ts. */
#if defined(__wasm__)
__attribute__((import_module("host"), import_name("fail")))
#endif
_Noreturn void
host_fail(const char *message);

void assert_failed(const char *file, int line, const char *condition) {
    char message[512];
    snprintf(message, sizeof message, "noisetile %s has a bug: %s:%d: %s", NT_VERSION, file, line,
             condition);
    host_fail(message);
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's is a reserved name
 */
char *getenv(const char *name) {
    (void)name;
    return NULL;
}
