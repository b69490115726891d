/* Lossy pictures, GeoTIFF, shapes and the documents that advertise them: refusals, keys and URLs.
 */
#include <string.h>

#include "unit/render/fetch.h"

#define BASE "/v1/perlin/42/"
#define TILE BASE "0/0/0"

Test(request_formats, a_refusal_says_what_is_allowed) {
    static const char *const cases[][2] = {
        {TILE ".jpg?quality=0", "from 1 to 100"},
        {TILE ".webp?quality=0.8", "from 1 to 100"},
        {TILE ".png?quality=50", "it applies to .jpg, .webp"},
        {TILE ".jpg?style=terrarium", "use .png or .webp"},
        {TILE ".jpg?style=terrain-rgb", "use .png or .webp"},
        {TILE ".jpg?style=normal", "use .png or .webp"},
        {TILE ".webp?style=gray16", "use .png, or style=gray"},
        {TILE ".webp?style=terrarium&quality=50", "always lossless"},
        {TILE ".jpg?ramp=0:0000,1:ffff", "has no alpha"},
        {TILE ".jpg?compression=small", "it applies to .png"},
        {TILE ".tif?style=color", "it applies to .png, .jpg, .webp"},
        {TILE ".tif?depth=2", "one slice"},
        {TILE ".mvt?size=512", "size does not apply to .mvt"},
        {TILE ".mvt?border=1", "picks its own samples"},
        {TILE ".mvt?field=curl", "holds one channel"},
        {TILE ".png?format=jpg", "the routes tilejson, style"},
        {BASE "tilejson.json?format=gif", "webp"},
        {BASE "tilejson.json?quality=50", "it applies to format=jpg, webp"},
        {BASE "tilejson.json?format=jpg&style=terrarium", "use .png or .webp"},
        {BASE "tilejson.json?format=mvt&style=color", "does not apply to format=mvt"},
        {BASE "style.json?format=mvt", "png, jpg or webp"},
        {BASE "cesium/layer.json?zoom=3", "zoom does not apply"},
        {BASE "cesium/0/0/0.terrain?zoom=3", "zoom does not apply"},
        {BASE "cesium/0/0/0.terrain?field=curl", "holds one channel"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refused(cases[i][0], 400, cases[i][1]);
    expect_refused(BASE "cesium/1/4/0.terrain", 404, "x must be from 0 to 3 and y from 0 to 1");
    expect_refused(BASE "cesium/1/0/2.terrain", 404, "off the globe");
}

Test(request_formats, spellings_share_a_key_and_meanings_do_not) {
    static const char *const rows[][2] = {
        {TILE ".jpg", TILE ".JPEG?quality=80"},
        {TILE ".jpg?quality=81", TILE ".jpg?quality=81.0"},
        {TILE ".webp?style=terrarium", TILE ".webp?style=terrarium&quality=100"},
        {TILE ".tif", TILE ".tiff?units=m"},
        {TILE ".tif?units=value", TILE ".tif?units=VALUE"},
        {TILE ".mvt", TILE "@2x.pbf"},
        {BASE "tilejson.json", BASE "tilejson.json?format=png"},
        {BASE "tilejson.json?format=jpg", BASE "tilejson.json?format=jpeg"},
        {BASE "tilejson.json?format=mvt", BASE "tilejson.json?format=pbf"},
        {BASE "style.json", BASE "style.json?format=jpg"},
        {BASE "style.json?format=png", BASE "style?format=PNG"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        for (size_t k = 0; k < COUNT_OF(rows); k++)
            cr_expect_eq(same_key(identity_of(rows[i][0]), identity_of(rows[k][1])), i == k,
                         "%s and %s", rows[i][0], rows[k][1]);
}

Test(request_formats, a_library_s_bytes_have_a_weak_tag_and_shapes_come_in_gzip) {
    cr_expect(identity_of(TILE ".jpg")->weak && identity_of(TILE ".webp")->weak);
    cr_expect(!identity_of(TILE ".tif")->weak);
    cr_expect(identity_of(TILE ".mvt")->varies && identity_of(BASE "cesium/0/0/0.terrain")->varies);
}

/* What follows the seed. */
static const char *tiles_of(const cJSON *source) {
    return strstr(member(source, "tiles")->child->valuestring, "/42/") + strlen("/42/");
}

Test(request_formats, documents_pass_on_what_their_tiles_take) {
    cr_expect_str_eq(tiles_of(fetch_json(BASE "tilejson.json?format=mvt")), "{z}/{x}/{y}.mvt");
    cr_expect_str_eq(tiles_of(fetch_json(BASE "tilejson.json?format=mvt&key=a&height_scale=9")),
                     "{z}/{x}/{y}.mvt?height_scale=9&key=a");
    cr_expect_str_eq(tiles_of(fetch_json(BASE "tilejson.json?quality=50&format=webp")),
                     "{z}/{x}/{y}.webp?style=gray&quality=50");
    cr_expect_str_eq(tiles_of(fetch_json("/v1/planet/42/cesium/layer.json?rain=2&layer=water")),
                     "cesium/{z}/{x}/{y}.terrain?layer=water&rain=2");
    const cJSON *sources =
        member(fetch_json("/v1/planet/42/style.json?layer=biome&rain=2&size=512&key=a"), "sources");
    cr_expect_str_eq(tiles_of(member(sources, "picture")),
                     "{z}/{x}/{y}.jpg?style=color&size=512&layer=biome&rain=2&key=a");
    cr_expect_str_eq(tiles_of(member(sources, "heights")),
                     "{z}/{x}/{y}.png?style=terrarium&rain=2&key=a");
    cr_expect_str_eq(tiles_of(member(sources, "shapes")), "{z}/{x}/{y}.mvt?rain=2&key=a");
}

Test(request_formats, shapes_come_of_any_field_at_any_scale) {
    static const char *const targets[] = {
        "/v1/planet/1/30/281474976710656/-281474976710656.mvt",
        "/v1/planet/1/0/0/0.mvt?wrap=xy&height_scale=1e9",
        "/v1/planet/1/3/2/2.mvt?layer=biome",
        "/v1/realm/1/0/-1/0.mvt",
        "/v1/realm/1/14/9/9.mvt",
        "/v1/white/1/0/0/0.mvt?frequency=1000&height_scale=1e-6",
        "/v1/sine/1/0/0/0.mvt?frequency=64&dims=1",
        "/v1/planet/1/cesium/0/1/0.terrain?wrap=sphere",
        "/v1/planet/1/cesium/30/2147483647/1073741823.terrain?wrap=sphere",
        "/v1/white/1/cesium/3/0/0.terrain?height_scale=1e9",
    };
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        const buffer body = fetch(targets[i]);
        cr_expect(body.length > 0 && body.length < 105000, "%s: %zu", targets[i], body.length);
    }
}
