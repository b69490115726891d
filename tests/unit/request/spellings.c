/* Requests as people and clients write them. */
#include <string.h>

#include "unit/render/fetch.h"

#define T "/v1/terrain/42/3/4/3"
#define P "/v1/perlin/42/0/0/0"
#define C "/v1/cellular/42/0/0/0"

static void expect_same(const char *const cases[][2], size_t count) {
    for (size_t i = 0; i < count; i++)
        cr_expect(same_key(identity_of(cases[i][0]), identity_of(cases[i][1])), "%s", cases[i][0]);
}

Test(request_spellings, keys_and_cache_busters_change_nothing) {
    static const char *const queries[] = {"api_key=abc",
                                          "cb=1",
                                          "1699999999",
                                          "0.83721",
                                          "apiKey=a&Token=b",
                                          "9f86d081",
                                          "_dc=1",
                                          "cacheBuster=2",
                                          "utm_source=x&fbclid=y",
                                          "X-Amz-Signature=0a&X-Amz-Date=1",
                                          "sku=1&secure",
                                          "123e4567-e89b-12d3-a456-426614174000"};
    static const char *const targets[] = {T ".png?", "/v1/perlin/1/sample?x=1&",
                                          "/v1/catalog.json?"};
    for (size_t t = 0; t < COUNT_OF(targets); t++)
        for (size_t i = 0; i < COUNT_OF(queries); i++)
            cr_expect(same_key(identity_of(targets[t]),
                               identity_of(spell("%s%s", targets[t], queries[i]))),
                      "%s", queries[i]);
}

Test(request_spellings, a_slip_in_a_name_of_ours_is_never_ignored) {
    const cJSON *row = NULL;
    int tried = 0;
    const cJSON *rows = member(fetch_json("/v1/catalog.json"), "parameters");
    cJSON_ArrayForEach(row, rows) {
        const char *name = member(row, "name")->valuestring;
        for (int cut = 0; strlen(name) > 4 && name[cut]; cut++) {
            const char *slip = spell("%.*s%s", cut, name, name + cut + 1);
            bool ours = false;
            for (const cJSON *other = rows->child; other; other = other->next)
                ours |= strcmp(member(other, "name")->valuestring, slip) == 0;
            if (!ours)
                expect_refused(spell(P ".png?%s=1", slip), 400, "unknown parameter");
            tried += !ours;
        }
    }
    cr_expect_gt(tried, 200);
    expect_refused(P ".png?face", 400, "unknown parameter");
    expect_refused(P ".png?256=1", 400, "unknown parameter");
}

static const char *tile_url(const char *target) {
    return member(fetch_json(target), "tiles")->child->valuestring;
}

Test(request_spellings, documents_pass_on_a_key_as_text_and_only_to_its_sender) {
    const char *map = "/v1/perlin/42/tilejson.json";
    cr_expect_str_eq(strchr(tile_url(spell("%s?key=abc&_=1&octaves=2&apiKey=a%%2Bb+c", map)), '?'),
                     "?style=gray&octaves=2&key=abc&apiKey=a%2Bb+c");
    cr_expect_str_eq(strchr(tile_url(spell("%s?token=\"<{z}> \xc3\xa9#%%26", map)), '?'),
                     "?style=gray&token=%22%3C%7Bz%7D%3E%20%C3%A9%23%26");
    const char *xml = fetch("/v1/perlin/42/WMTSCapabilities.xml?SERVICE=WMTS&key=<a>").data;
    cr_expect(strstr(xml, ".png?style=gray&amp;key=%3Ca%3E\"") &&
              strstr(xml, ".xml?style=gray&amp;key=%3Ca%3E&amp;maxzoom"));
    const render_identity *mine = identity_of(spell("%s?key=abc", map));
    cr_expect(same_key(mine, identity_of(spell("%s?cb=1&key=abc", map))));
    cr_expect(!same_key(mine, identity_of(map)));
    cr_expect(!same_key(mine, identity_of(spell("%s?key=abd", map))));
}

Test(request_spellings, paths_may_be_spelled_as_clients_do) {
    static const char *const cases[][2] = {
        {T "@1x.png", T ".png"},
        {T "@3x.png", T ".png?size=768"},
        {T "%401.5X", T ".png?size=384"},
        {T "@2.625x.f32?size=100", T ".f32?size=263"},
        {T, T ".png"},
        {T "/", T ".png"},
        {T ".npy//?size=2", T ".npy?size=2"},
        {"//v1//terrain/42///3/4//3.png", T ".png"},
        {"/v1/terrain//42/3/4/3.png", T ".png"},
        {"/v1/perlin//1/lattice/0/0/0/", "/v1/perlin/1/lattice/0/0/0.json"},
        {"/v1/perlin/1.5/sample/?x=1", "/v1/perlin/1.5/sample?x=1"},
        {"/v1/perlin/1/line", "/v1/perlin/1/line.json"},
        {"/v1/perlin/1//tilejson", "/v1/perlin/1/tilejson.json"},
        {"/v1/worlds/terrain//", "/v1/worlds/terrain.json"},
        {"/v1/catalog.json//", "/v1/catalog.json"},
    };
    expect_same(cases, COUNT_OF(cases));
    expect_refused("/v1/perlin//0/0/0.png", 400, "seed");
    expect_refused("/v1/perlin//lattice/0/0/0.json", 400, "seed");
    expect_refused(T "@9x.png", 400, "from @1x to @8x");
    expect_refused(T "@3x.png?size=2000", 400, "6000; the limit is 4097");
    expect_refused("///", 404, "no such route");
}

Test(request_spellings, true_synonyms_are_taken) {
    static const char *const cases[][2] = {
        {P ".png?persistence=0.6&OctaveCount=3", P ".png?gain=0.6&octaves=3"},
        {P ".png?fractal_type=PING_PONG&fractal_weighted_strength=1",
         P ".png?fractal=pingpong&weighted=1"},
        {"/v1/worley/42/0/0/0.png", C ".png"},
        {"/v1/Voronoi/42/tilejson.json", "/v1/cellular/42/tilejson.json"},
        {"/v1/OpenSimplex2S/1/sample?x=1", "/v1/supersimplex/1/sample?x=1"},
        {"/v1/value_cubic/1/sample?lng=1&latitude=2&units=meters",
         "/v1/value-cubic/1/sample?lon=1&lat=2&units=m"},
        {C ".png?cellular_return_type=Distance2Sub&distanceFunction=EuclideanSq",
         C ".png?cell=difference&metric=euclidean2"},
    };
    expect_same(cases, COUNT_OF(cases));
    expect_refused(P ".png?gain=0.4&persistence=0.6", 400, "gain is given twice");
    nt_field *field = nt_field_create("worley", "persistence=0.6&return_type=cell_value", 1, NULL);
    cr_expect_not_null(field);
    nt_field_destroy(field);
}

Test(request_spellings, other_words_get_the_right_one_or_no_guess) {
    expect_refused(P ".png?width=64", 400, "use size");
    expect_refused(P ".png?seed=1", 400, "it follows the noise");
    expect_refused(P ".png?seamless=true", 400, "wrap=xy");
    expect_refused(P ".png?size=8&amp;octaves=2", 400, "write & for &amp;");
    expect_refused(P ".png?warpp=1", 400, "did you mean 'warp'?");
    expect_refused(P ".png?szie=1", 400, "did you mean 'size'?");
    expect_refused(P ".png?banana=1", 400, "'banana'; /v1/catalog.json lists");
    expect_refused("/v1/RidgedMulti/1/0/0/0.png", 404, "fractal=ridged");
    buffer body;
    nt_error error;
    cr_expect_eq(render_whole(&(render_input){.target = "/v1/gabor/1/0/0/0.png"}, &body, &error),
                 NT_NOT_FOUND);
    cr_expect_null(strstr(error.message, "did you mean"), "%s", error.message);
}

Test(request_spellings, tms_counts_rows_from_the_south) {
    static const char *const cases[][2] = {
        {"/v1/terrain/42/3/4/4.png?scheme=tms", T ".png"},
        {"/v1/perlin/1/2/0/-1.json?scheme=TMS", "/v1/perlin/1/2/0/4.json?scheme=xyz"},
        {"/v1/perlin/1/lattice/30/0/0.json?scheme=tms",
         "/v1/perlin/1/lattice/30/0/1073741823.json"},
    };
    expect_same(cases, COUNT_OF(cases));
    const char *map = "/v1/perlin/42/tilejson.json?scheme=tms";
    cr_expect_str_eq(member(fetch_json(map), "scheme")->valuestring, "tms");
    cr_expect(strstr(tile_url(map), "&scheme=tms"));
    expect_refused("/v1/perlin/42/WMTSCapabilities.xml?scheme=tms", 400, "scheme does not apply");
    expect_refused("/v1/perlin/42/1/0/2.png?scheme=tms&wrap=sphere", 404, "");
}
