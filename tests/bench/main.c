/* The benchmark: `bench [FILTER]` prints the tables of docs/performance.md. */
#include <stdio.h>

#include "bench/bench.h"

#pragma weak bench_noise
#pragma weak bench_encoders
#pragma weak bench_scaling
#pragma weak bench_http

int main(int argc, char **argv) {
    bench_start(argc > 1 ? argv[1] : "");
    void (*const groups[])(void) = {bench_noise, bench_encoders, bench_scaling, bench_http};
    for (size_t i = 0; i < 4; i++)
        if (groups[i])
            groups[i]();
    return 0;
}
