/* The world key unit. */
#include "unit/render/fetch.h"

static bool same_body(const char *a, const char *b) {
    return same_bytes(fetch(a), fetch(b));
}

Test(render_unit, a_world_that_states_it_has_true_meshes) {
    cr_expect(
        same_body("/v1/planet/1/3/2/3.glb?size=9", "/v1/planet/1/3/2/3.glb?size=9&exaggeration=1"));
    cr_expect(
        same_body("/v1/realm/1/0/0/0.glb?size=9", "/v1/realm/1/0/0/0.glb?size=9&exaggeration=1"));
    cr_expect(!same_body("/v1/terrain/1/3/2/3.glb?size=9",
                         "/v1/terrain/1/3/2/3.glb?size=9&exaggeration=1"));
}

static const char *hills(const char *tile, const char *keys) {
    return spell("/v1/custom/1/%s&size=16&%s", tile,
                 graph_query(spell(
                     "{\"version\":1,%s,\"nodes\":{\"height\":{\"type\":\"perlin\"}}}", keys)));
}

Test(render_unit, slopes_are_heights_over_it) {
    const char *tiles[] = {"0/0/0.png?style=normal&exaggeration=1",
                           "0/0/0.png?style=hillshade&exaggeration=1", "0/0/0.glb?border=0"};
    for (size_t i = 0; i < COUNT_OF(tiles); i++) {
        const char *small = hills(tiles[i], "\"unit\":1024,\"height_scale\":64");
        cr_expect(same_body(small, hills(tiles[i], "\"unit\":4096,\"height_scale\":256")), "%s",
                  tiles[i]);
        cr_expect(!same_body(small, hills(tiles[i], "\"unit\":4096,\"height_scale\":64")), "%s",
                  tiles[i]);
    }
    expect_refused(hills(tiles[0], "\"unit\":0"), 400, "unit: it must be from 1 to 1e9");
}
