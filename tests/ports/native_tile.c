/* The native side of bench.mjs. It answers each line of "NOISE PARAMS SEED ZOOM X Y" with the
 * seconds that the tile took, and keeps the field for as long as the line stays the same. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "noisetile.h"

enum { SIZE = 256, LINE_BYTES = 256, WORDS = 6 };

static double now_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

int main(void) {
    static float tile[SIZE * SIZE];
    char line[LINE_BYTES];
    char last[LINE_BYTES] = "";
    nt_field *field = NULL;
    nt_error error = {0};
    printf("%s\n", nt_simd_name());
    while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin)) {
        const int changed = strcmp(line, last);
        memcpy(last, line, sizeof last);
        const char *words[WORDS];
        long long numbers[WORDS];
        for (int i = 0; i < WORDS; i++) {
            words[i] = strtok(i == 0 ? line : NULL, " \n");
            numbers[i] = words[i] ? strtoll(words[i], NULL, 10) : 0;
        }
        if (changed != 0) {
            nt_field_destroy(field);
            field = nt_field_create(words[0], words[1], (uint64_t)numbers[2], &error);
        }
        const double start = now_seconds();
        if (!field || nt_field_read_tile(field, (int)numbers[3], numbers[4], numbers[5], SIZE, tile,
                                         &error) != NT_OK) {
            fprintf(stderr, "native-tile: %s\n", error.message);
            return EXIT_FAILURE;
        }
        printf("%.9f\n", now_seconds() - start);
    }
    nt_field_destroy(field);
    return EXIT_SUCCESS;
}
