/* Chunks join, are in true metres, and agree with samples; for any seed and any tuning of a world.
 */
#include <math.h>
#include <string.h>

#include "unit/render/fetch.h"

static const float *floats_of(const char *target) {
    return (const float *)(const void *)fetch(target).data;
}

static const float *chunk_of(const char *field, long long x, long long y, const char *query) {
    return floats_of(spell("/v1/%s/chunk/%lld/%lld.f32?%s", field, x, y, query));
}

static const char *const layouts[][2] = {
    {"realm/1", "span=64"},
    {"realm/2", "span=0.7&lod=3&origin=0.3,-7.1"},
    {"planet/3", "span=333.33&wrap=sphere&lon=10&lat=60"},
    {"terrain/4", "span=100&origin=0.3,0.4"},
    {"simplex/5", "span=3.3&frequency=9000000&octaves=auto"},
};

enum { SIZE = 12, LAST = SIZE - 1 };

Test(render_chunks, neighbours_share_their_edges_and_borders_at_any_distance) {
    for (size_t n = 0; n < 2 * COUNT_OF(layouts); n++) {
        const char *field = layouts[n / 2][0];
        const char *query = spell("size=%d&%s", SIZE, layouts[n / 2][1]);
        const long long x = n % 2 ? 1000000000 : -1;
        const long long y = n % 2 && !strstr(query, "sphere") ? -1000000000 : -1;
        const float *here = chunk_of(field, x, y, query);
        const float *east = chunk_of(field, x + 1, y, query);
        const float *south = chunk_of(field, x, y + 1, query);
        const float *padded = chunk_of(field, x, y, spell("%s&border=1", query));
        int faults = 0;
        for (int i = 0; i < SIZE; i++) {
            faults += here[i * SIZE + LAST] != east[(ptrdiff_t)i * SIZE];
            faults += here[LAST * SIZE + i] != south[i];
            faults += padded[(i + 1) * (SIZE + 2) + SIZE + 1] != east[i * SIZE + 1];
            faults += padded[(SIZE + 1) * (SIZE + 2) + i + 1] != south[SIZE + i];
        }
        cr_expect_eq(faults, 0, "%s %lld %s", field, x, query);
        cr_expect_neq(here[0], here[SIZE * SIZE - 1], "%s %lld is flat", field, x);
    }
}

Test(render_chunks, a_sample_has_the_bits_of_a_vertex_by_get_and_by_post) {
    static const double widths[] = {64, 0.7 * 8, 333.33, 100, 3.3};
    for (size_t n = 0; n < 2 * COUNT_OF(layouts); n++) {
        const char *field = layouts[n / 2][0];
        const char *query = spell("size=%d&%s", SIZE, layouts[n / 2][1]);
        const long long x = n % 2 ? 1000000000 : -3;
        const float *chunk = chunk_of(field, x, 2, query);
        const char *body = "";
        double at[2] = {0};
        for (int i = 0; i < SIZE; i++) {
            at[0] = ((double)x + (double)i / LAST) * widths[n / 2];
            at[1] = (2 + (double)(i * 5 % SIZE) / LAST) * widths[n / 2];
            body = spell("%s%s[%.17g,%.17g]", body, i ? "," : "", at[0], at[1]);
        }
        const char *target = spell("/v1/%s/chunk/sample?%s", field, query);
        const number_list many =
            numbers_in(parse_json(fetch_input(post_input(target, spell("[%s]", body)))));
        cr_assert_eq(many.count, SIZE);
        for (int i = 0; i < SIZE; i++)
            cr_expect_eq((float)many.at[i], chunk[i * 5 % SIZE * SIZE + i], "%s %d", target, i);
        const number_list one =
            fetch_numbers(spell("%s&x=%.17g&y=%.17g", target, at[0], at[1]), "value");
        cr_expect_eq(one.at[0], many.at[LAST]);
    }
}

Test(render_chunks, a_chunk_is_the_tile_of_its_place_in_metres) {
    const buffer tile = fetch("/v1/realm/7/9/132/255.f32?size=65&align=edge&units=m");
    cr_expect(same_bytes(tile, fetch("/v1/realm/7/chunk/4/-1.f32?origin=0.25,0.5&lod=1")));
    cr_expect(same_bytes(tile, fetch("/v1/realm/7/chunk/132/255.f32?origin=0,0&span=128")));
    cr_expect(same_bytes(fetch("/v1/realm/7/9/132/255.f32?size=65&align=edge&layer=biome"),
                         fetch("/v1/realm/7/chunk/132/255.f32?origin=0,0&span=128&layer=biome")));
    cr_expect(same_bytes(fetch("/v1/realm/7/9/132/255.f32?size=65&align=edge"),
                         fetch("/v1/realm/7/chunk/132/255.f32?origin=0,0&span=128&units=value")));
}

Test(render_chunks, metres_are_true_on_a_globe) {
    const double degree = 40075016.686 / 360;
    const char *field = "wrap=sphere&frequency=4000";
    const char *ground = spell("/v1/simplex/1/chunk/sample?%s&lon=10&lat=60&height_scale=1", field);
    const char *map = spell("/v1/simplex/1/sample?%s", field);
    cr_expect_float_eq(
        fetch_numbers(spell("%s&x=3000", ground), "value").at[0],
        fetch_numbers(spell("%s&lat=60&lon=%.17g", map, 10 + 6000 / degree), "value").at[0], 1e-3);
    cr_expect_float_eq(
        fetch_numbers(spell("%s&x=0&y=3000", ground), "value").at[0],
        fetch_numbers(spell("%s&lon=10&lat=%.17g", map, 60 - 3000 / degree), "value").at[0], 2e-3);
}

Test(render_chunks, the_origin_is_the_spawn_and_is_dry) {
    for (int seed = 0; seed < 3; seed++) {
        const cJSON *spawn =
            member(fetch_json(spell("/v1/realm/%d/places.json", seed)), "places")->child;
        const cJSON *chunk =
            fetch_json(spell("/v1/realm/%d/chunk/0/0.json?layers=water,height", seed));
        const number_list origin = numbers_in(member(chunk, "origin"));
        cr_expect_eq(origin.at[0], member(spawn, "x")->valuedouble);
        cr_expect_eq(origin.at[1], member(spawn, "y")->valuedouble);
        const number_list values = numbers_in(member(chunk, "values"));
        cr_assert_eq(values.count, (size_t)2 * 65 * 65);
        int wet = 0;
        for (size_t i = 0; i < values.count; i += 2)
            wet += values.at[i] > 0 || values.at[i + 1] <= 0;
        cr_expect_eq(wet, 0, "seed %d", seed);
    }
    cr_expect(same_key(
        identity_of("/v1/realm/1/chunk/0/0.f32"),
        identity_of(
            "/v1/realm/1/chunk/0/0.f32?origin=Spawn&span=64.0&size=65&lod=0&units=m&align=edge")));
    cr_expect(!same_key(identity_of("/v1/realm/1/chunk/0/0.f32"),
                        identity_of("/v1/realm/1/chunk/0/0.f32?origin=summit")));
}

Test(render_chunks, a_quantised_chunk_states_its_range) {
    static const char *const cases[][2] = {{"", "-2000,2000"},
                                           {"range=-200m,1000m", "-200,1000"},
                                           {"range=-200,1000", "-200,1000"},
                                           {"height_scale=300", "-300,300"}};
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        const char *query = spell("origin=0,0&%s", cases[n][0]);
        const char *target = spell("/v1/realm/1/chunk/3/4.r16?%s", query);
        cr_expect_str_eq(identity_of(target)->range, cases[n][1]);
        cr_expect_str_eq(
            identity_of(spell("/v1/realm/1/chunk/9/9.png?style=gray16&%s", query))->range,
            cases[n][1]);
        const number_list ends = numbers_in(parse_json((buffer){
            .data = (char *)spell("[%s]", cases[n][1]), .length = strlen(cases[n][1]) + 2}));
        const double step = (ends.at[1] - ends.at[0]) / 65535;
        const uint16_t *levels = (const void *)fetch(target).data;
        const float *metres = chunk_of("realm/1", 3, 4, n == 3 ? query : "origin=0,0");
        cr_expect_float_eq(ends.at[0] + levels[77] * step, metres[77], 0.51 * step);
    }
    cr_expect_str_empty(identity_of("/v1/realm/1/chunk/3/4.f32")->range);
}

Test(render_chunks, layers_are_the_channels_of_tiles_chunks_and_samples) {
    static const char *const names[] = {"water", "biome", "height", "moisture"};
    static const char *const targets[][2] = {{"3/1/2.json?size=9", "values"},
                                             {"chunk/1/2.json?size=9&lod=6&origin=0,0", "values"},
                                             {"sample?x=0.3&y=0.1", "value"},
                                             {"chunk/sample?x=5&y=7&origin=0,0", "value"}};
    for (size_t t = 0; t < COUNT_OF(targets); t++) {
        const char *target = spell("/v1/realm/1/%s", targets[t][0]);
        const number_list all =
            fetch_numbers(spell("%s&layers=water,Biome,+height,moisture", target), targets[t][1]);
        for (size_t c = 0; c < COUNT_OF(names); c++) {
            const number_list one =
                fetch_numbers(spell("%s&layer=%s", target, names[c]), targets[t][1]);
            cr_assert_eq(all.count, one.count * COUNT_OF(names));
            for (size_t i = 0; i < one.count; i++)
                cr_assert_eq(all.at[i * COUNT_OF(names) + c], one.at[i], "%s %s", target, names[c]);
        }
    }
    const char *point = "/v1/realm/1/sample?x=0.3&layers=height,biome";
    const number_list plain = fetch_numbers(point, "value");
    const number_list metres = fetch_numbers(spell("%s&units=m", point), "value");
    cr_expect_float_eq(metres.at[0], plain.at[0] * 2000, 1e-3);
    cr_expect_eq(metres.at[1], plain.at[1]);
    cr_expect(
        same_key(identity_of(point), identity_of("/v1/realm/1/sample?x=0.3&layers=Height,+biome")));
    cr_expect(
        !same_key(identity_of(point), identity_of("/v1/realm/1/sample?x=0.3&layers=biome,height")));
}

Test(render_chunks, refusals_name_the_limit) {
    static const char *const cases[][2] = {
        {"chunk/0/0.f32?span=0", "from 0.01 to 100000000"},
        {"chunk/0/0.f32?lod=21", "from 0 to 20"},
        {"chunk/0/0.f32?lod=-1", "from 0 to 20"},
        {"chunk/0/0.f32?size=1", "from 2 to 4097"},
        {"chunk/0/0.f32?span=1e8&lod=20", "the limit for realm is 4294967296 m"},
        {"chunk/0/0.f32?span=1e6&lod=12&origin=0,0", "work limit"},
        {"chunk/0/0.f32?origin=home", "or spawn, summit"},
        {"chunk/0/0.f32?origin=1", "2 numbers"},
        {"chunk/0/0.f32?origin=5e14,0", "within ±2^48"},
        {"chunk/0/0.f32?origin=0,2&wrap=sphere", "from 0 to 1"},
        {"chunk/0/0.f32?lon=3", "both lon and lat"},
        {"chunk/0/200000000000000.f32?span=1e6", "y: 200000000000000 is too far"},
        {"chunk/0/0.f32?field=gradient", "field does not apply to chunks"},
        {"chunk/0/0.f32?depth=2", "depth does not apply to chunks"},
        {"chunk/0/0.f32?align=center", "reach its edges"},
        {"chunk/0/0.glb?size=514", "is 513"},
        {"chunk/0/0.glb?border=1", "border does not apply"},
        {"chunk/0/0.r16?layers=height,water", "layers does not apply to .r16"},
        {"chunk/0/0/0.u8?size=287&border=1", "the limit is 288"},
        {"chunk/0/0/0.u8?solid=ground&layer=biome", "need solid=field"},
        {"chunk/0/0/0.u8?solid=field&caves=0", "only with solid=ground"},
        {"chunk/0/0/scatter.json?gap=0", "from 0.1 to 1000000"},
        {"chunk/0/0/scatter.json?lod=6", "a gap of at least 16"},
        {"chunk/0/0/scatter.json?range=1,1", "two ends are equal"},
        {"chunk/sample", "x is missing"},
        {"chunk/sample?x=1&zoom=3", "zoom does not apply to chunks"},
        {"0/0/0.f32?span=32", "span does not apply to the route tile"},
        {"0/0/0.png?layers=height,water", "layers does not apply to .png"},
        {"0/0/0.f32?layers=height,wet", "one of height, water"},
        {"0/0/0.f32?layers=height,", "one of height, water"},
        {"0/0/0.f32?layers=height&layer=water", "not both"},
        {"0/0/0.f32?layers=height&field=curl", "needs field=value"},
        {"line.json?layers=height,water", "layers does not apply to the route line"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refused(spell("/v1/realm/1/%s", cases[i][0]), 400, cases[i][1]);
    const char *many = "/v1/realm/1/chunk/sample?origin=0,0";
    expect_input_refused(post_input(many, "[[1,2,3]]"), 400, "only x and y");
    expect_input_refused(post_input(many, "[{\"lon\":1,\"lat\":2}]"), 400, "in metres");
}
