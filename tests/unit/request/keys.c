/* Requests share a key just when they mean the same. */
#include <string.h>

#include "unit/render/fetch.h"

#define TILE "/v1/perlin/42/1/2/3"
#define CHUNK "/v1/perlin/1/chunk/0/0"
#define CUSTOM "/v1/custom/1/0/0/0.f32?size=8"

Test(request_keys, spellings_of_one_request_share_a_key_and_a_body) {
    static const char *const pairs[][2] = {
        {TILE ".png?octaves=3&gain=0.6", TILE ".png?gain=.60&octaves=3.0"},
        {TILE ".png?fractal=ridged", "/V1/Perlin/42/1/2/3.PNG?FRACTAL=Ridged"},
        {TILE ".png", TILE ".png?frequency=4&octaves=1&size=256&style=gray&range=-1,1&border=0"},
        {TILE ".png", TILE ".png?compression=fast&height_scale=4000&azimuth=315&field=value"},
        {TILE ".png", TILE ".png?_=1&v=2&key=k&access_token=t&SERVICE=WMTS&request=a&version=1"},
        {TILE ".png", TILE ".png?&&"},
        {TILE ".png?size=64", TILE ".png?size=64&size=64.0"},
        {TILE ".png?size=64", TILE "%402X.png?size=32"},
        {TILE ".png?frequency=1e+2", TILE ".png?frequency=1e%2B2"},
        {TILE ".png?ramp=fire", TILE ".png?style=color&ramp=FIRE&ramp=fire"},
        {TILE ".png?style=color", TILE ".png?ramp=viridis"},
        {TILE ".png?ramp=0:FF0000,1:0000ff", TILE ".png?ramp=0.0%3Aff0000%2C1.0%3A0000FF"},
        {TILE ".png?field=curl", TILE ".png?field=curl&style=flow"},
        {TILE ".glb?size=4", TILE ".glb?size=4&align=edge"},
        {TILE ".json?size=4", TILE ".json?size=4&precision=exact"},
        {"/v1/perlin/-1/0/0/0.png", "/v1/perlin/18446744073709551615/0/-0/0.png"},
        {"/v1/perlin/a%20b/0/0/0.png", "/v1/perlin/%61%20b/0/0/0.png"},
        {"/v1/terrain/1/0/0/0.png?size=8",
         "/v1/TERRAIN/1/0/0/0.png?size=8&layer=height&style=relief"},
        {"/v1/perlin/1/sample?x=1", "/v1/perlin/1/sample?y=0&x=1.0"},
        {"/v1/perlin/1/line.csv", "/v1/perlin/1/line.csv?from=0&to=1,0&count=256&amplitude=1"},
        {"/v1/perlin/1/line.csv?from=2,3", "/v1/perlin/1/line.csv?from=2,3&to=3,3"},
        {"/v1/perlin/1/walk.svg", "/v1/perlin/1/walk.svg?mode=location&area=640,360&rate=0.01"},
        {"/v1/perlin/1/particles.json?count=2", "/v1/perlin/1/particles.json?count=2&field=curl"},
        {"/v1/perlin/1/tilejson.json?warp=1",
         "/v1/perlin/1/tilejson.json?frequency=4&warp_frequency=4&warp=1&maxzoom=22&cb=1"},
        {"/v1/white/1/tilejson.json", "/v1/white/1/tilejson.json?frequency=256&dims=2"},
        {"/v1/catalog.json", "/v1/catalog.json?_=17"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        cr_expect(same_key(identity_of(pairs[i][0]), identity_of(pairs[i][1])), "%s", pairs[i][1]);
        cr_expect(same_bytes(fetch(pairs[i][0]), fetch(pairs[i][1])), "%s", pairs[i][1]);
    }
}

/* A small request, and a parameter that changes it. */
static const char *const changes[][2] = {
    {TILE ".f32?size=8", "frequency=5"},
    {TILE ".f32?size=8", "octaves=2"},
    {TILE ".f32?size=8&octaves=2", "lacunarity=3"},
    {TILE ".f32?size=8&octaves=2", "gain=0.7"},
    {TILE ".f32?size=8&octaves=2", "weighted=0.5"},
    {TILE ".f32?size=8", "fractal=billow"},
    {TILE ".f32?size=8", "fade=cubic"},
    {TILE ".f32?size=8", "gradients=8"},
    {TILE ".f32?size=8", "spin=30"},
    {"/v1/cellular/1/0/0/0.f32?size=8", "metric=manhattan"},
    {"/v1/cellular/1/0/0/0.f32?size=8", "cell=f2"},
    {"/v1/cellular/1/0/0/0.f32?size=8", "jitter=0.5"},
    {"/v1/sine/1/0/0/0.f32?size=8", "angle=30"},
    {TILE ".f32?size=8", "warp=1"},
    {TILE ".f32?size=8&warp=1", "warp_frequency=2"},
    {TILE ".f32?size=8&warp=1", "warp_octaves=2"},
    {TILE ".f32?size=8", "t=0"},
    {TILE ".f32?size=8&t=0", "w=0"},
    {TILE ".f32?size=8", "dims=1"},
    {TILE ".f32?size=8", "wrap=x"},
    {TILE ".f32?size=8&t=3", "loop=2"},
    {TILE ".f32?size=8", "field=curl"},
    {CUSTOM, "layer=wet"},
    {TILE ".f32?size=8", "align=edge"},
    {TILE ".f32?size=8", "border=1"},
    {TILE ".f32?size=8", "depth=2"},
    {"/v1/perlin/1/sample?x=0.3&octaves=auto", "zoom=0"},
    {TILE ".f32?", "size=8"},
    {TILE ".png?size=8", "style=gray16"},
    {TILE ".r16?size=8", "range=0,1"},
    {TILE ".png?size=8&field=curl", "range=-1,1"},
    {TILE ".png?size=8", "ramp=viridis"},
    {TILE ".png?size=8&style=color", "ramp=fire"},
    {TILE ".png?size=8&style=color", "steps=3"},
    {TILE ".png?size=8&style=terrarium", "height_scale=100"},
    {TILE ".png?size=8&style=normal", "exaggeration=1"},
    {TILE ".png?size=8&style=hillshade", "azimuth=90"},
    {TILE ".png?size=8&style=hillshade", "altitude=20"},
    {TILE ".png?size=64", "compression=small"},
    {TILE ".jpg?size=8", "quality=9"},
    {"/v1/perlin/1/image.f32?size=8x4", "bbox=0,0,9,9"},
    {"/v1/perlin/1/image.f32?size=8x4", "projection=equirectangular"},
    {"/v1/perlin/1/tilejson.json?", "format=mvt"},
    {TILE ".json?size=8", "precision=0"},
    {TILE ".r16?size=8", "flip=y"},
    {TILE ".png?size=8&style=normal", "flip=green"},
    {TILE ".f32?size=8", "units=m"},
    {"/v1/perlin/1/1/0/0.f32?size=8", "scheme=tms"},
    {"/v1/perlin/1/sample?x=1&y=2", "coordinates=lonlat"},
    {"/v1/perlin/1/tilejson.json?", "maxzoom=5"},
    {"/v1/perlin/1/tilejson.json?", "size=512"},
    {"/v1/perlin/1/sample?x=1", "y=0.5"},
    {"/v1/perlin/1/line.json?to=1", "from=0.5"},
    {"/v1/perlin/1/line.json?", "to=2"},
    {"/v1/perlin/1/line.json?", "count=9"},
    {"/v1/perlin/1/line.json?", "amplitude=2"},
    {"/v1/perlin/1/walk.csv?steps=9", "mode=step"},
    {"/v1/perlin/1/walk.csv?", "steps=9"},
    {"/v1/perlin/1/walk.csv?steps=9", "rate=0.1"},
    {"/v1/perlin/1/walk.csv?steps=9&mode=step", "speed=1"},
    {"/v1/perlin/1/walk.csv?steps=9", "area=1,1"},
    {"/v1/perlin/1/particles.json?steps=2", "count=3"},
    {"/v1/perlin/1/particles.json?count=2", "steps=3"},
    {"/v1/perlin/1/particles.json?count=2", "speed=0.1"},
    {"/v1/perlin/1/particles.png?count=9&size=16", "style=trails"},
    {"/v1/perlin/1/particles.png?count=9", "size=16"},
    {CUSTOM, "layers=height,wet"},
    {CHUNK ".f32?size=3", "span=32"},
    {CHUNK ".f32?size=3", "lod=1"},
    {CHUNK ".f32?", "size=3"},
    {CHUNK ".f32?size=3", "origin=1,1"},
    {CHUNK ".f32?size=3", "lon=1&lat=1"},
    {CHUNK ".f32?size=3", "units=value"},
    {CHUNK ".f32?size=3", "height_scale=9"},
    {CHUNK "/-9.f32?size=9", "solid=ground"},
    {CHUNK "/-9.f32?size=9&solid=ground", "caves=1"},
    {CHUNK "/scatter.json?", "gap=9"},
    {CHUNK "/scatter.json?", "range=4000m,-4000m"},
    {"/v1/perlin/1/chunk/sample?x=1", "y=50"},
};

Test(request_keys, each_parameter_changes_the_key_and_the_body) {
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        const char *plain = changes[i][0];
        if (strcmp(plain, CUSTOM) == 0)
            plain = spell(CUSTOM "&%s", graph_query(small_world));
        const char *changed = spell("%s&%s", plain, changes[i][1]);
        cr_expect(!same_key(identity_of(plain), identity_of(changed)), "%s", changed);
        cr_expect(!same_bytes(fetch(plain), fetch(changed)), "%s", changed);
    }
}

Test(request_keys, the_list_of_changes_has_every_parameter) {
    const cJSON *row = NULL;
    cJSON_ArrayForEach(row, member(fetch_json("/v1/catalog.json"), "parameters")) {
        const char *name = member(row, "name")->valuestring;
        /* These cannot be added alone; the next test varies them. */
        bool listed = strcmp(name, "x") == 0 || strcmp(name, "graph") == 0 ||
                      strcmp(name, "lon") == 0 || strcmp(name, "lat") == 0;
        for (size_t i = 0; i < COUNT_OF(changes); i++)
            listed |= strncmp(changes[i][1], spell("%s=", name), strlen(name) + 1) == 0;
        cr_expect(listed, "%s", name);
    }
}

Test(request_keys, every_part_of_the_path_and_the_graph_is_in_the_key) {
    const char *graph = graph_query(small_world);
    char *edited = (char *)spell("%s", small_world);
    *strstr(edited, "125") = '2';
    const char *const targets[] = {
        "/v1/perlin/1/sample?lon=1&lat=1",
        "/v1/perlin/1/sample?lon=2&lat=1",
        "/v1/perlin/1/sample?lon=1&lat=2",
        "/v1/perlin/42/1/2/3.png",
        "/v1/perlin/42/1/2/3.json",
        "/v1/perlin/42/1/2/3.f32",
        "/v1/perlin/42/1/2/3.npy",
        "/v1/perlin/42/1/2/3@2x.png",
        "/v1/value/42/1/2/3.png",
        "/v1/terrain/42/1/2/3.png?style=gray",
        "/v1/islands/42/1/2/3.png?style=gray",
        "/v1/perlin/4294967338/1/2/3.png",
        "/v1/perlin/42/2/2/3.png",
        "/v1/perlin/42/1/3/2.png",
        "/v1/perlin/42/1/4294967298/3.png",
        "/v1/perlin/42/1/2/4294967299.png",
        "/v1/perlin/42/lattice/1/2/3.json",
        "/v1/perlin/Text/1/2/3.png",
        "/v1/perlin/text/1/2/3.png",
        "/v1/perlin/42/sample?x=1",
        "/v1/perlin/42/sample?x=1.0000000000000000001",
        "/v1/perlin/42/line.json",
        "/v1/perlin/42/walk.json",
        "/v1/worlds/terrain.json",
        "/v1/worlds/islands.json",
        spell("/v1/custom/42/1/2/3.png?%s", graph),
        spell("/v1/custom/42/1/2/3.png?%s&lift=0.5", graph),
        spell("/v1/custom/42/1/2/3.png?%s", graph_query(edited)),
    };
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        for (size_t j = 0; j < i; j++)
            cr_expect(!same_key(identity_of(targets[i]), identity_of(targets[j])), "%s and %s",
                      targets[i], targets[j]);
}

static const render_identity *identity_with(const char *target, bool gzip, const char *base_url) {
    return render_request_identity(
        parse_input((render_input){.target = target, .accepts_gzip = gzip, .base_url = base_url}));
}

Test(request_keys, gzip_and_the_base_url_count_only_where_they_change_the_body) {
    const char *map = "/v1/perlin/1/tilejson.json";
    cr_expect(same_key(identity_of(TILE ".png"), identity_with(TILE ".png", true, "http://a")));
    cr_expect(!same_key(identity_of(TILE ".json"), identity_with(TILE ".json", true, NULL)));
    cr_expect(identity_of(TILE ".json")->varies && !identity_of(TILE ".png")->varies);
    cr_expect(
        !same_key(identity_with(map, false, "http://a"), identity_with(map, false, "http://b")));
    cr_expect(
        same_key(identity_with(map, false, "http://a"), identity_with(map, false, "http://a/")));
}

Test(request_keys, only_what_cannot_change_is_immutable) {
    cr_expect_eq(identity_of(TILE ".png")->lifetime, RENDER_IMMUTABLE);
    cr_expect_eq(identity_of("/v1/terrain/1/sample?x=0")->lifetime, RENDER_IMMUTABLE);
    cr_expect_eq(
        identity_of(spell("/v1/custom/1/0/0/0.png?%s", graph_query(small_world)))->lifetime,
        RENDER_IMMUTABLE);
    cr_expect_eq(identity_of("/v1/catalog.json")->lifetime, RENDER_SHORT_LIVED);
    cr_expect_eq(identity_of("/v1/perlin/1/tilejson.json")->lifetime, RENDER_SHORT_LIVED);
    const render_request *post = parse_input(post_input("/v1/perlin/1/sample", ""));
    cr_expect_eq(render_request_identity(post)->lifetime, RENDER_UNCACHED);
}
