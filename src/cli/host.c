/* What the machine gives this process. */
#include "cli/host.h"

#include <limits.h>
#include <malloc.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* In a container this is the container's own group. It holds "QUOTA PERIOD", or "max PERIOD". */
static long quota_cores(void) {
    char line[64] = "";
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "re");
    if (!file)
        return LONG_MAX;
    char *rest = fgets(line, sizeof line, file);
    fclose(file);
    const long quota = rest ? strtol(line, &rest, 10) : 0;
    const long period = quota > 0 ? strtol(rest, NULL, 10) : 0;
    return period > 0 ? (quota + period - 1) / period : LONG_MAX;
}

int host_cores(void) {
    cpu_set_t allowed;
    const long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    const long quota = quota_cores();
    return cores < 1 ? 1 : (int)(quota < cores ? quota : cores);
}

long host_allow_files(long wanted) {
    struct rlimit files = {0};
    getrlimit(RLIMIT_NOFILE, &files);
    if (files.rlim_cur < (rlim_t)wanted) {
        files.rlim_cur = files.rlim_max < (rlim_t)wanted ? files.rlim_max : (rlim_t)wanted;
        setrlimit(RLIMIT_NOFILE, &files);
        getrlimit(RLIMIT_NOFILE, &files);
    }
    return files.rlim_cur < (rlim_t)wanted ? (long)files.rlim_cur : wanted;
}

/* Left alone, glibc raises its threshold for mmap to the largest block yet freed, up to 32 MB, and
 * then keeps such blocks for good. With fixed thresholds large bodies go back to the system, while
 * the working memory of ordinary tiles is reused with no page faults. Each arena keeps some, so
 * on a large machine a few threads share one. */
void host_tune_allocator(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 2 * 1024 * 1024);
    mallopt(M_TRIM_THRESHOLD, 6 * 1024 * 1024);
    mallopt(M_TOP_PAD, 1024 * 1024);
    const int arenas = host_cores() / 4;
    mallopt(M_ARENA_MAX, arenas > 4 ? arenas : 4);
#endif
}
