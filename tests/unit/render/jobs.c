/* Jobs keep their promises: a bound on memory, and the same body under gzip. Their estimates of
 * work are tested in tests/e2e/estimates.c. */
#include <stdlib.h>
#include <zlib.h>

#include "support/daemon_load.h"
#include "unit/render/fetch.h"
#include "unit/render/heap.h"

static const char *const targets[] = {
    "/v1/white/1/0/0/0.png?style=terrarium&size=300",
    "/v1/terrain/1/3/1/1.png?size=96&compression=small",
    "/v1/terrain/1/9/1/1.r16?size=160&wrap=sphere",
    "/v1/perlin/1/0/0/0.png?style=lattice&frequency=20&size=96",
    "/v1/perlin/1/0/0/0.json?field=gradient&frequency=1e-5&size=200",
    "/v1/perlin/1/0/0/0.npy?size=32&depth=32",
    "/v1/perlin/1/0/0/0.glb?size=65",
    "/v1/white/1/0/0/0.jpg?ramp=0:f00,0.3:0f0,0.6:00f,1:fff&quality=100&size=300",
    "/v1/white/1/0/0/0.webp?style=terrarium&size=300",
    "/v1/white/1/0/0/0.webp?ramp=0:f000,0.3:0f0f,0.6:00f8,1:fff0&quality=99&size=300",
    "/v1/white/1/0/0/0.mvt",
    "/v1/planet/1/image.png?size=300x70&projection=equirectangular&wrap=sphere",
    "/v1/perlin/1/image.png?size=20x300&style=relief",
    "/v1/planet/1/1/0/0.mvt",
    "/v1/terrain/1/cesium/2/1/1.terrain",
    "/v1/perlin/1/line.csv?count=9000&from=-0.1,-0.2,-0.3,-0.4&amplitude=1e-9",
    "/v1/perlin/1/line.svg?count=9000&field=curl",
    "/v1/perlin/1/walk.json?steps=9000&mode=step",
    "/v1/perlin/1/particles.json?count=3&steps=900",
    "/v1/perlin/1/particles.png?count=100&size=99&style=trails",
    "/v1/simplex/1/lattice/0/0/0.json?frequency=40",
    "/v1/perlin/1/WMTSCapabilities.xml",
    "/v1/terrain/1/sample?x=0.3",
    "/v1/realm/1/chunk/0/0.glb?origin=0,0&size=129&lod=9&sea_level=200",
    "/v1/realm/1/chunk/0/0.json?origin=0,0&layers=height,water,biome",
    "/v1/realm/1/chunk/0/0/-1.u8?origin=0,0",
    "/v1/perlin/1/chunk/1000000000/0/-1.json?origin=0,0&size=33",
    "/v1/perlin/1/chunk/-1000000000/-1000000000/scatter.json?origin=0,0&gap=0.7",
    "/v1/planet/1/9/100/200.png?size=300&wrap=sphere",
    "/v1/realm/1/12/100/200.f32?size=65&align=edge",
    "/v1/realm/1/line.json?from=0.3,0.4&to=0.31,0.41&count=200",
    "/v1/realm/1/downstream.json?x=0.3&y=0.4&sea_level=-100",
    "/v1/perlin/1/places.json",
    "/openapi.json",
};

static render_job *job_for(render_input input) {
    render_job *job = NULL;
    nt_error error;
    cr_assert_eq(render_job_create(parse_input(input), &job, &error), NT_OK, "%s", error.message);
    return job;
}

static int run_steps(render_job *job, int limit) {
    int steps = 0;
    for (bool done = false; !done && steps < limit; steps++)
        cr_assert_eq(render_job_step(job, &done, NULL), NT_OK);
    return steps;
}

/* The budget is charged from the first step on, for all that the job holds by then too. */
static void expect_within_bound(render_input input) {
    const render_request *request = parse_input(input);
    render_job *job = NULL;
    heap_start_counting();
    cr_assert_eq(render_job_create(request, &job, NULL), NT_OK);
    const size_t bound = render_job_memory_bytes(job);
    run_steps(job, INT32_MAX);
    buffer body = render_job_take_body(job);
    const size_t peak = heap_peak_bytes();
    cr_expect(body.length > 0 && body.capacity == body.length + 1, "%s", input.target);
    cr_expect(body.length < peak && peak <= bound, "%s held %zu bytes, and promised %zu",
              input.target, peak, bound);
    buffer_free(&body);
    render_job_free(job);
}

Test(render_jobs, a_job_allocates_no_more_than_its_bound, .disabled = SANITIZED) {
    nt_set_drainage_bytes(0, NULL); /* the store has a bound of its own */
    expect_within_bound((render_input){.target = "/v1/realm/1/places.json"});
    expect_within_bound((render_input){.target = "/v1/planet/1/2/1/1.f32?size=1300"});
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        expect_within_bound((render_input){.target = targets[i]});
        expect_within_bound((render_input){.target = targets[i], .accepts_gzip = true});
    }
    expect_within_bound(post_input("/v1/terrain/1/sample", "{\"points\":[[1],[1,2,3]]}"));
    expect_within_bound(post_input("/v1/simplex/1/sample?octaves=8&field=gradient",
                                   "{\"points\":[[1],[1,2,3],[1,2,3,4]]}"));
}

Test(render_jobs, a_plain_tile_is_one_step_and_a_large_one_many_in_little_more_memory) {
    render_job *job = job_for((render_input){.target = "/v1/perlin/1/0/0/0.png?octaves=6"});
    cr_expect_eq(run_steps(job, 2), 1);
    render_job_free(job);
    job = job_for((render_input){.target = "/v1/perlin/1/0/0/0.f32?octaves=6&size=4097"});
    cr_expect_eq(run_steps(job, 4), 4);
    cr_expect_lt(render_job_memory_bytes(job), 4097 * 4097 * sizeof(float) + (4 << 20));
    render_job_free(job);
}

/* The leak checker of the sanitized build is the other half of this test. */
Test(render_jobs, a_job_can_be_dropped_at_any_step_and_disturbs_no_other) {
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        const render_input input = {.target = targets[i], .accepts_gzip = true};
        const buffer before = fetch_input(input);
        for (int steps = 0; steps < 3; steps++) {
            render_job *job = job_for(input);
            run_steps(job, steps);
            render_job_free(job);
        }
        cr_expect(same_bytes(fetch_input(input), before), "%s", targets[i]);
    }
}

Test(render_jobs, gzip_unpacks_to_the_plain_body) {
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        if (!identity_of(targets[i])->varies)
            continue;
        const buffer plain = fetch(targets[i]);
        const buffer packed =
            fetch_input((render_input){.target = targets[i], .accepts_gzip = true});
        buffer unpacked = {0};
        z_stream stream = {.next_in = (Bytef *)packed.data,
                           .avail_in = (uInt)packed.length,
                           .next_out = (Bytef *)buffer_reserve(&unpacked, plain.length),
                           .avail_out = (uInt)plain.length + 1};
        cr_assert_eq(inflateInit2(&stream, 16 + MAX_WBITS), Z_OK);
        cr_expect_eq(inflate(&stream, Z_FINISH), Z_STREAM_END, "%s", targets[i]);
        unpacked.length = stream.total_out;
        cr_expect(stream.avail_in == 0 && same_bytes(unpacked, plain), "%s", targets[i]);
        inflateEnd(&stream);
        buffer_free(&unpacked);
    }
}
