/* The benchmark: `bench [FILTER]` prints the tables behind docs/performance.md. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "bench/bench.h"
#include "cli/host.h"
#include "noisetile.h"

static const struct {
    const char *name;
    void (*run)(void);
} groups[] = {
    {"noise", bench_noise},       {"encoding", bench_encoders},   {"rendering", bench_rendering},
    {"drainage", bench_drainage}, {"estimates", bench_estimates}, {"chunks", bench_chunks},
    {"maps", bench_maps},         {"natural", bench_natural},     {"cold", bench_cold},
    {"serving", bench_serving},
};

static void print_machine(void) {
    char line[256] = "";
    const char *model = "an unnamed CPU";
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && fgets(line, sizeof line, file)) {
        if (strncmp(line, "model name", strlen("model name")) == 0 && strstr(line, ": ")) {
            line[strcspn(line, "\n")] = '\0';
            model = strstr(line, ": ") + 2;
            break;
        }
    }
    if (file)
        fclose(file);
#ifdef __clang__
    const char *compiler = __VERSION__;
#else
    const char *compiler = "gcc " __VERSION__;
#endif
    printf("noisetile %s, built by %s, on %s with %ld cores, using `%s`.\n", nt_version(), compiler,
           model, sysconf(_SC_NPROCESSORS_ONLN), nt_simd_name());
}

int main(int argc, char **argv) {
    bench_start(argc > 1 ? argv[1] : "");
    host_tune_allocator();
    print_machine();
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        bench_group(groups[i].name);
        groups[i].run();
    }
    return 0;
}
