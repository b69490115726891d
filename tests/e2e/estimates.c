/* A job's estimate of its work, and the length of its steps, against the instructions that the
 * program really runs. Valgrind counts them, whatever else the machine is doing. It offers AVX2 and
 * no more, which is the core that the estimates describe. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "render/job.h"
#include "support/daemon_load.h"

/* A core runs up to about 16 instructions in a nanosecond. An estimate may be high, but not so high
 * that it stands for fewer than 1. A step is a few milliseconds at most. */
#define MOST_PER_NS 16.0
#define FEWEST_PER_NS 1.0
#define MOST_PER_STEP 100e6

static const char *const targets[] = {
    "/v1/perlin/1/0/0/0.png?octaves=6&size=1024",
    "/v1/cellular/1/0/0/0.f32?octaves=3&warp=0.1&size=512",
    "/v1/terrain/1/9/1/1.png?wrap=sphere",
    "/v1/white/1/0/0/0.png?style=terrarium&compression=small",
    "/v1/perlin/1/0/0/0.json?size=512",
    "/v1/perlin/1/0/0/0.glb?size=513",
    "/v1/perlin/1/0/0/0.jpg?style=color&octaves=8&size=512",
    "/v1/perlin/1/0/0/0.webp?style=color&octaves=8",
    "/v1/perlin/1/0/0/0.mvt?octaves=8",
    "/v1/perlin/1/cesium/1/0/0.terrain",
    "/v1/perlin/1/line.csv?count=50000",
    "/v1/perlin/1/walk.json?steps=50000&mode=step",
    "/v1/perlin/1/particles.json",
    "/v1/perlin/1/particles.png?style=trails",
    "/v1/simplex/1/lattice/0/0/0.json?frequency=60",
    "/v1/planet/1/12/1200/1500.png?wrap=sphere&sea_level=-4000",
    "/v1/realm/1/line.json?from=0.3,0.4&to=0.35,0.4&sea_level=-200",
    "/v1/realm/1/places.json",
};

static double count_instructions(const char *target) {
    char counts[512];
    snprintf(counts, sizeof counts, "--callgrind-out-file=%s", scratch_path("counts"));
    test_daemon run = process_start(ARGUMENTS("valgrind", "--tool=callgrind", counts,
                                              "--toggle-collect=render_job_step", noisetile_path(),
                                              "render", target, "-o", scratch_path("body")));
    process_result result = process_wait(&run);
    const char *total = strstr(result.err.data, "Collected : ");
    cr_assert(result.status == 0 && total, "%s", result.err.data);
    const double count = strtod(total + strlen("Collected : "), NULL);
    process_result_free(&result);
    return count;
}

static void check_estimate(const char *target) {
    render_request *request = NULL;
    render_job *job = NULL;
    cr_assert_eq(render_request_parse(&(render_input){.target = target}, &request, NULL), NT_OK);
    cr_assert_eq(render_job_create(request, &job, NULL), NT_OK);
    const double estimate_ns = render_job_cost_ns(job);
    int steps = 0;
    for (bool done = false; !done; steps++)
        cr_assert_eq(render_job_step(job, &done, NULL), NT_OK);
    render_job_free(job);
    render_request_free(request);

    const double instructions = count_instructions(target);
    const double per_ns = instructions / estimate_ns;
    cr_expect(per_ns > FEWEST_PER_NS && per_ns < MOST_PER_NS,
              "%s ran %.2f instructions for each estimated ns", target, per_ns);
    cr_expect(instructions / steps < MOST_PER_STEP, "%s ran %.0f instructions a step", target,
              instructions / steps);
}

Test(estimates, follow_the_instructions_that_are_run) {
#if defined(__OPTIMIZE__) && defined(__x86_64__)
    const bool comparable = !SANITIZED && __builtin_cpu_supports("avx2");
#else
    const bool comparable = false;
#endif
    if (!comparable)
        cr_skip_test("the estimates are for an optimised build with AVX2");
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        check_estimate(targets[i]);
}
