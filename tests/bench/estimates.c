/* A job's estimate of its work, beside the time that its steps take, over a seeded spread of
 * requests. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/simd.h"
#include "base/text.h"
#include "bench/bench.h"
#include "drainage/store.h"
#include "render/job.h"

#define TYPE                                                                                       \
    "{perlin|perlin|perlin|simplex|simplex|supersimplex|value|value-cubic|cellular|classic|"       \
    "noisejs}"
#define SHAPE                                                                                      \
    "octaves={1|3|6|8}&frequency={1|4|16|5}{|||&fractal=ridged|&fractal=eroded|&warp=0.5|&"        \
    "lacunarity=2.1}{||||&t=0.3|&wrap=sphere|&wrap=xy}"
#define WORLD "{terrain|terrain|terrain|islands|clouds|marble|wood|fire|caves}"
#define PLACE "{0/0/0|2/1/1|6/20/24|9/300/200|12/1424/1700|16/9000/30000}"
#define STYLE "{gray|gray16|terrain-rgb|terrarium|color|hillshade|relief|normal}"

/* Each row gives count requests. Of the texts between a pair of braces, one is picked for each. A
 * new world goes in WORLD, or has a row of its own, as a new route or format does. */
static const struct {
    int count;
    const char *pattern;
} spread[] = {
    {50, "/v1/" TYPE "/1/" PLACE ".png?" SHAPE "&style=" STYLE "{|||&size=64|&size=512}"},
    {40, "/v1/" TYPE "/1/" PLACE ".{f32|npy|r16|json|glb}?" SHAPE "&size={17|65|256|257}"},
    {16, "/v1/{perlin|simplex|value}/1/" PLACE ".{json|f32|png}?" SHAPE
         "&field={gradient|curl|vector}"},
    {6, "/v1/{white|sine}/1/" PLACE ".{png|f32|json}?frequency={4|256}"},
    {8, "/v1/{perlin|simplex|cellular}/1/" PLACE ".f32?octaves={1|4}&size={16|32}&depth=32"},
    {4, "/v1/perlin/1/" PLACE ".png?octaves=6&size=128&compression=small&style=" STYLE},
    {40, "/v1/" WORLD "/1/" PLACE ".{png|png|png|f32|json}?size={32|128|256}{||&wrap=sphere}"},
    {6, "/v1/terrain/1/" PLACE ".png?layer={temperature|moisture|biome}{|&wrap=sphere}"},
    {24, "/v1/{planet|realm}/1/" PLACE ".{png|png|f32}?size={32|128|256}{||&wrap=sphere}"},
    {6, "/v1/{planet|realm}/1/{sample?x=0.3&y=0.4|line.json?count=200}"},
    {10, "/v1/{perlin|simplex|cellular|terrain}/1/line.{json|csv|svg}?count={200|5000}"},
    {8, "/v1/{perlin|simplex|noisejs}/1/"
        "walk.{json|csv|svg}?steps={200|5000}&mode={location|direction|step}"},
    {8, "/v1/{perlin|simplex}/1/particles.{json|png}?count={20|300}&octaves={1|4}"},
    {4, "/v1/{perlin|simplex|value}/1/lattice/0/0/0.json?frequency={4|40}"},
    {3, "/v1/{perlin|simplex}/1/0/0/0.png?style=lattice&frequency={4|16}"},
    {5, "/v1/{perlin|cellular|terrain}/1/sample?x=0.3&y=0.4"},
    {12, "/v1/{realm|terrain|perlin}/1/chunk/{0|7|-90}/3{.f32|.glb|/-1.u8|/scatter.json}"
         "?origin=0.3,0.4&lod={0|3}"},
    {10, "/v1/{planet|terrain|perlin}/1/{6/20/24|9/300/200}.{jpg|webp|tif|mvt|mvt}"},
    {3, "/v1/{planet|terrain|perlin}/1/cesium/{2/1/1|9/300/200}.terrain?wrap=sphere"},
    {3, "/v1/{planet|terrain|perlin}/1/image.png?size=400x200{|&projection=equirectangular}"},
    /* places.json is left out, since a second try would find its answer remembered. */
    {4, "/v1/{planet|realm}/1/{walk.json?steps=200|particles.json?count=20&steps=20}&zoom=0"},
    {4, "/v1/{planet|realm}/1/downstream.json?x={0.36|0.65}&y={0.25|0.68}&zoom={2|5}"},
};

enum { TRIES = 3, TARGET_SIZE = 1024 };

static void pick_target(const char *pattern, unsigned short dice[3], char out[TARGET_SIZE]) {
    for (; *pattern; pattern++) {
        if (*pattern != '{') {
            *out++ = *pattern;
            continue;
        }
        const char *end = strchr(pattern, '}');
        long choices = 1;
        for (const char *c = pattern; c < end; c++)
            choices += *c == '|';
        for (long skipped = nrand48(dice) % choices; skipped > 0; skipped--)
            pattern = strchr(pattern + 1, '|');
        for (pattern++; *pattern != '|' && *pattern != '}'; pattern++)
            *out++ = *pattern;
        pattern = end;
    }
    *out = '\0';
}

/* The least time of a few, over the estimate; or 0 if the request is refused. */
static double time_over_estimate(const char *target, bool gzip, double *estimate_ns) {
    render_request *request = NULL;
    if (render_request_parse(&(render_input){.target = target, .accepts_gzip = gzip}, &request,
                             NULL) != NT_OK)
        return 0;
    double least = 0;
    render_job *job = NULL;
    for (int n = 0; n < TRIES && render_job_create(request, &job, NULL) == NT_OK; n++) {
        store_set_capacity(0); /* estimates take it that nothing is remembered */
        store_set_capacity(STORE_DEFAULT_BYTES);
        *estimate_ns = render_job_cost_ns(job);
        const double start = bench_cpu_seconds();
        nt_error error;
        for (bool done = false; !done;)
            if (render_job_step(job, &done, &error) != NT_OK)
                bench_fail("%s: %s", target, error.message);
        const double ratio = (bench_cpu_seconds() - start) * 1e9 / *estimate_ns;
        least = n == 0 || ratio < least ? ratio : least;
        render_job_free(job);
    }
    render_request_free(request);
    return least;
}

/* Choices that do not go together are picked again. Each row has its own dice, so that a new row
 * leaves the requests of the others as they were. */
static int count_within(size_t row) {
    unsigned short dice[3] = {(unsigned short)strlen(spread[row].pattern), 2, 3};
    int within = 0;
    for (int served = 0, tried = 0; served < spread[row].count; tried++) {
        if (tried > 20 * spread[row].count)
            bench_fail("nearly all of %s is refused", spread[row].pattern);
        char target[TARGET_SIZE];
        pick_target(spread[row].pattern, dice, target);
        double estimate_ns = 0;
        const bool gzip = served % 2;
        const double ratio = time_over_estimate(target, gzip, &estimate_ns);
        served += ratio > 0;
        if (ratio >= 0.5 && ratio <= 2)
            within++;
        else if (ratio > 0)
            fprintf(stderr, "bench: %.2f times the estimate of %.0f µs for %s%s\n", ratio,
                    estimate_ns / 1e3, target, gzip ? ", accepting gzip" : "");
    }
    return within;
}

/* The estimates describe a core with AVX2. */
void bench_estimates(void) {
    static const char work[] = "requests that take from half to twice their estimate";
    bench_table("Estimates of work");
    if (!bench_wanted(work))
        return;
    const simd_level best = simd_active();
    simd_cap(best > SIMD_AVX2 ? SIMD_AVX2 : best);
    bench_row row = {work, "all requests", BENCH_COUNT, .must = 0.9};
    for (size_t i = 0; i < COUNT_OF(spread); i++) {
        if (strlen(spread[i].pattern) >= TARGET_SIZE)
            bench_fail("%s is too long", spread[i].pattern);
        row.ours += count_within(i);
        row.theirs += spread[i].count;
    }
    simd_cap(best);
    bench_print(&row);
}
