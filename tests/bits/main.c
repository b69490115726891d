/* Checks the pinned hashes on every instruction set that this CPU has. With --print it writes a
 * fresh tests/bits/pinned.inc instead. A released line of that file never changes. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/simd.h"
#include "base/text.h"
#include "bits/cases.h"

static const struct {
    const char *name;
    uint64_t hash;
} pinned[] = {
#include "bits/pinned.inc"
};

typedef struct {
    size_t matched, different;
} tally;

static void print_case(const char *name, uint64_t hash, void *context) {
    fprintf(context, "{\"%s\", 0x%016" PRIx64 "U},\n", name, hash);
}

static void check_case(const char *name, uint64_t hash, void *context) {
    tally *count = context;
    size_t i = 0;
    while (i < COUNT_OF(pinned) && strcmp(pinned[i].name, name) != 0)
        i++;
    if (i < COUNT_OF(pinned) && pinned[i].hash == hash) {
        count->matched++;
        return;
    }
    count->different++;
    printf("%s: %s is %016" PRIx64 ", which is not %s\n", nt_simd_name(), name, hash,
           i < COUNT_OF(pinned) ? "the pinned hash" : "pinned yet");
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "--print") == 0) {
        cases_visit(print_case, stdout);
        return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    if (argc > 1) {
        fprintf(stderr, "usage: %s [--print]\n", argv[0]);
        return EXIT_FAILURE;
    }
    int status = EXIT_SUCCESS;
    for (simd_level level = 0; level < SIMD_LEVEL_COUNT; level++) {
        if (!simd_supported(level))
            continue;
        simd_cap(level);
        tally count = {0};
        cases_visit(check_case, &count);
        printf("%s: %zu of %zu pinned hashes match\n", nt_simd_name(), count.matched,
               COUNT_OF(pinned));
        if (count.different > 0 || count.matched != COUNT_OF(pinned))
            status = EXIT_FAILURE;
    }
    return status;
}
