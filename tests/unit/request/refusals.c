/* Bad requests get the right status and a message that names the fault and the way out. */
#include <string.h>

#include "unit/render/fetch.h"

#define TILE "/v1/perlin/42/0/0/0"

typedef struct {
    const char *target, *words;
} refusal;

static void expect_all(const refusal *cases, size_t count, int status) {
    for (size_t i = 0; i < count; i++)
        expect_refused(cases[i].target, status, cases[i].words);
}

Test(request_refusals, unknown_routes_noises_and_formats_are_404) {
    static const refusal cases[] = {
        {"", "no such route"},
        {"/", "/v1/{noise}/{seed}/{z}/{x}/{y}.{format}"},
        {"v1/catalog.json", "no such route"},
        {"/v2/perlin/42/0/0/0.png", "no such route"},
        {"/v1/perlin/42/0/0.png", "no such route"},
        {TILE "/0/0/0/0.png", "no such route"},
        {"/v1/perlin/42/samples", "no such route"},
        {"/v1/perlni/42/0/0/0.png", "did you mean 'perlin'"},
        {"/v1/worlds/terain.json", "did you mean 'terrain'"},
        {"/v1/worlds/perlin.json", "world: there is none"},
        {TILE ".gif", ".png, .jpg, .webp, .json, .f32, .npy, .r16, .tif, .glb, .mvt"},
        {"/v1/perlin/42/line.png", ".json, .csv, .svg"},
        {"/v1/perlin/42/1/0/2.png?wrap=sphere", ""},
    };
    expect_all(cases, COUNT_OF(cases), 404);
}

Test(request_refusals, bad_values_say_what_is_allowed) {
    static const refusal cases[] = {
        {"/v1/perlin/42/31/0/0.png",
         "z: '31' is not allowed; it must be a whole number from 0 to 30"},
        {"/v1/perlin/42/0/281474976710657/0.png", "x: "},
        {"/v1/perlin/42/0/0/0.5.png", "y: "},
        {"/v1/perlin/42/{z}/{x}/{y}.png", "z: '{z}'"},
        {TILE "@x.png", "'@x' is not allowed"},
        {"/v1/perlin/a%00b/0/0/0.png", "path: '%00'"},
        {TILE ".png?size=%4", "size: '%4'"},
        {TILE ".png?size", "size: ''"},
        {TILE ".png?size=4098", "from 1 to 4097"},
        {TILE "@2x.png?size=2049", "@2x doubles it to 4098; the limit is 4097"},
        {TILE ".png?size=8&size=9", "size is given twice"},
        {TILE ".png?ramp=fire&ramp=viridis", "ramp is given twice"},
        {TILE ".png?octaves=39", "octaves"},
        {TILE ".json?gain=nan", "gain"},
        {TILE ".png?style=grey", "one of gray, gray16"},
        {TILE ".png?range=1,1", "range: its two ends are equal"},
        {TILE ".png?range=1", "range: "},
        {TILE ".png?ramp=0:red", "ramp"},
        {TILE ".png?octavs=2", "unknown parameter 'octavs'; did you mean 'octaves'?"},
        {TILE ".png?stile=gray", "did you mean 'style'?"},
        {TILE ".png?a%0D%0Ab=1", "'a??b'"},
        {"/v1/catalog.json?size=2", "the catalog route takes none"},
        {"/v1/perlin/1/sample?y=1", "x is missing"},
        {"/v1/perlin/1/sample?x=1e300", "x: "},
        {"/v1/perlin/1/line.json?count=1000001", "from 1 to 1000000"},
        {"/v1/perlin/1/line.svg?count=100001", "count: the limit for .svg is 100000"},
        {"/v1/perlin/1/line.json?from=0,0,0&to=1,1", "from and to"},
        {"/v1/perlin/1/walk.json?area=0,1", "area: "},
        {"/v1/perlin/1/particles.json?steps=10001", "from 1 to 10000"},
        {"/v1/custom/1/0/0/0.png", "graph is missing"},
        {"/v1/custom/1/0/0/0.png?graph={}", "graph: '{' at byte 1 is not base64url"},
        {"/v1/custom/1/0/0/0.png?graph=e30", "graph: "},
    };
    expect_all(cases, COUNT_OF(cases), 400);
}

Test(request_refusals, combinations_that_cannot_be_honoured_say_what_can) {
    static const refusal cases[] = {
        {TILE ".png?azimuth=9", "azimuth does not apply to style=gray; it applies to "
                                "style=hillshade, relief"},
        {TILE ".json?style=relief", "style does not apply to .json; it applies to .png"},
        {TILE ".png?flip=y", "it applies to .r16"},
        {TILE ".png?count=3", "the route tile; it applies to the routes line, particles"},
        {TILE ".png?graph=e30", "graph does not apply to perlin"},
        {TILE ".png?depth=2", "depth: "},
        {TILE ".glb?depth=2", "depth: "},
        {TILE ".glb?size=1", "size"},
        {TILE ".png?style=flow", "add field=curl"},
        {TILE ".png?style=gray&field=curl", "use style=flow"},
        {TILE ".r16?field=curl", "one channel"},
        {"/v1/terrain/1/0/0/0.png?style=lattice", "style=lattice: "},
        {"/v1/cellular/1/lattice/0/0/0.json", "lattice"},
        {"/v1/perlin/1/lattice/0/0/0.json?frequency=200", "16384"},
        {TILE ".png?style=lattice&size=2048&frequency=300", "the limit is 256"},
        {"/v1/perlin/1/tilejson.json?border=1", "border: "},
        {"/v1/perlin/1/walk.json?field=curl", "field: "},
        {"/v1/perlin/1/walk.json?speed=3", "mode=direction"},
        {"/v1/perlin/1/particles.json?field=value", "field=curl"},
        {"/v1/perlin/1/particles.png?style=trails&ramp=viridis", "style=density"},
    };
    expect_all(cases, COUNT_OF(cases), 400);
}

/* Each is the largest of its kind that the first release served. */
Test(request_refusals, work_that_was_once_within_the_limit_still_is) {
    static const char *const targets[] = {
        "/v1/terrain/1/particles.json?wrap=sphere&count=1482",
        "/v1/perlin/1/0/0/0.json?octaves=30&frequency=5&field=gradient&size=2637",
        "/v1/terrain/1/particles.png?t=1&count=715",
        "/v1/clouds/1/4/0/0.png?t=1&field=curl&size=2389",
        "/v1/clouds/1/0/0/0.png?t=1&field=gradient&compression=small&size=1526",
        "/v1/terrain/1/4/0/0.png?field=vector&compression=small&size=1508",
        "/v1/cellular/1/particles.json?octaves=30&frequency=5&wrap=sphere&field=curl&count=3405",
        "/v1/islands/1/12/0/0.json?size=3388",
        "/v1/islands/1/particles.png?wrap=sphere&field=gradient&count=1698",
        "/v1/white/1/4/0/0.f32?octaves=30&frequency=4096&warp=1&wrap=sphere&size=1024&depth=12",
        "/v1/wood/1/particles.json?field=gradient&count=20668",
        "/v1/white/1/12/0/0.glb?octaves=30&frequency=1&fractal=eroded&wrap=sphere&size=3985",
        "/v1/noisejs/1/particles.png?octaves=4&frequency=1&warp=1&t=1&field=curl&count=4712",
        "/v1/terrain/1/4/0/0.f32?t=1&size=1024&depth=5",
        "/v1/terrain/1/12/0/0.json?size=2415",
        "/v1/terrain/1/walk.csv?t=1&steps=846093",
    };
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        render_job *job = NULL;
        nt_error error;
        cr_expect_eq(
            render_job_create(parse_input((render_input){.target = targets[i]}), &job, &error),
            NT_OK, "%s: %s", targets[i], error.message);
        render_job_free(job);
    }
}

Test(request_refusals, work_past_the_limit_is_refused_before_it_starts_but_not_offline) {
    static const char *const targets[] = {
        "/v1/simplex/1/0/0/0.f32?size=4097&octaves=32&warp=1&t=0&w=0",
        "/v1/simplex/1/0/0/0.json?size=1024&depth=256",
        "/v1/cellular/1/line.json?count=1000000&octaves=32&from=0,0,0,0&warp=1&field=gradient",
        "/v1/perlin/1/particles.png?count=1000000&steps=10000",
        "/v1/perlin/1/particles.json?count=1000000&steps=10000",
    };
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        render_job *job = NULL;
        nt_error error;
        cr_assert_eq(
            render_job_create(parse_input((render_input){.target = targets[i]}), &job, &error),
            NT_OVER_LIMIT, "%s", targets[i]);
        cr_expect(strstr(error.message, "the work limit is 2000 ms"));
        const render_request *offline =
            parse_input((render_input){.target = targets[i], .offline = true});
        cr_assert_eq(render_job_create(offline, &job, &error), NT_OK, "%s", error.message);
        render_job_free(job);
    }
    parse_input((render_input){.target = TILE ".r16?size=16385", .offline = true});
    expect_input_refused((render_input){.target = TILE ".r16?size=16386", .offline = true}, 400,
                         "16385");
}

Test(request_refusals, long_targets_are_refused) {
    expect_refused(spell(TILE ".png?_=%0*d", RENDER_MAX_TARGET_BYTES, 0), 400, "limit is 65536");
    expect_refused(spell("/v1/perlin/x%0128d/0/0/0.png", 0), 400, "seed");
    const char *query = "";
    for (int i = 0; i < 129; i++)
        query = spell("%s&_", query);
    expect_refused(spell(TILE ".png?%s", query), 400, "too many parameters");
}

static const route *route_of(const char *target) {
    const int index = path_find_route(render_routes(), target);
    return index < 0 ? NULL : render_routes()->routes[index];
}

Test(request_refusals, routes_are_recognised_whatever_their_values) {
    cr_expect_eq(route_of("/v1/nothing/1/Sample?x=/"), &route_sample);
    cr_expect_eq(route_of("/v1/a/b%2Fc/d/e/f.gif"), &route_tile);
    cr_expect_eq(route_of("/health"), NULL);
    cr_expect_eq(route_of(spell("/%05000d", 0)), NULL);
    expect_input_refused(post_input(TILE ".png", "{}"), 400,
                         "only the sample and chunk_sample routes take POST");
}
