/* TileJSON, WMTS and the catalog tell the truth about the other routes. */
#include <string.h>

#include "unit/render/fetch.h"

#define BASE "https://maps.example/a&b/noise"

static const char *advertised(const char *root, const char *query) {
    const render_input input = {.target = spell("%s/tilejson.json?%s", root, query),
                                .base_url = BASE "/"};
    const char *url = member(parse_json(fetch_input(input)), "tiles")->child->valuestring;
    const char *index = strstr(url, "{z}/{x}/{y}");
    cr_assert(strstr(url, BASE "/v1/") == url && index, "%s", url);
    url += strlen(BASE);
    return spell("%.*s2/1/3%s", (int)(index - url), url, index + strlen("{z}/{x}/{y}"));
}

Test(documents, the_advertised_url_is_the_tile_with_the_same_query) {
    const char *const cases[][2] = {
        {"/v1/perlin/42", ""},
        {"/v1/perlin/a%2Fb%20%22c", "octaves=auto&wrap=sphere&style=terrarium&height_scale=900"},
        {"/v1/perlin/-5", "warp=0.3&warp_frequency=2&gain=0.123456789012345&size=512&spin=1e-7"},
        {"/v1/perlin/1", "t=0&w=-0.1&loop=3&range=-1e-5,0.7&gradients=diagonal&compression=small"},
        {"/v1/perlin/1", "t=-281474976710655.0000152587890625&style=relief&exaggeration=1e9"},
        {"/v1/simplex/1", "t=0.1234567890123456789012&dims=3&field=curl"},
        {"/v1/white/1", "frequency=4&ramp=0:ff0000,0.333333333333:00ff00,1:0000ff&steps=5"},
        {"/v1/terrain/1", "ramp=fire&wrap=x"},
        {"/v1/terrain/1", "range=-100m,3000m&scheme=tms&key=abc"},
        {"/v1/perlin/1", "ramp=-1e-3m:00f8,0:fff,1e9m:000&height_scale=3"},
        {"/v1/perlin/1", "style=normal&flip=green"},
        {"/v1/custom/1", spell("lift=0.25&layer=wet&%s", graph_query(small_world))},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *target = advertised(cases[i][0], cases[i][1]);
        cr_expect(same_key(identity_of(target),
                           identity_of(spell("%s/2/1/3.png?%s", cases[i][0], cases[i][1]))),
                  "%s", target);
    }
}

Test(documents, tilejson_states_what_maplibre_reads) {
    const cJSON *dem = fetch_json("/v1/terrain/42/tilejson.json?style=terrarium&size=512");
    cr_expect_str_eq(member(dem, "tilejson")->valuestring, "3.0.0");
    cr_expect_str_eq(member(dem, "encoding")->valuestring, "terrarium");
    cr_expect_eq(member(dem, "tileSize")->valueint, 512);
    cr_expect(member(dem, "minzoom")->valueint == 0 && member(dem, "maxzoom")->valueint == 16);
    cr_expect(cJSON_IsArray(member(dem, "vector_layers")));
    dem = fetch_json("/v1/perlin/42/tilejson.json?style=terrain-rgb&maxzoom=9");
    cr_expect_str_eq(member(dem, "encoding")->valuestring, "mapbox");
    cr_expect(member(dem, "tileSize")->valueint == 256 && member(dem, "maxzoom")->valueint == 9);
    cr_expect(!cJSON_HasObjectItem(fetch_json("/v1/terrain/42/tilejson.json"), "encoding"));
}

Test(documents, text_stays_text_in_wmts) {
    const render_input input = {
        .target = spell("/v1/custom/1/WMTSCapabilities.xml?%s", graph_query(small_world)),
        .base_url = BASE};
    const char *xml = fetch_input(input).data;
    cr_expect(strstr(xml, "&lt;b&gt;") && !strstr(xml, "<b>"));
    cr_expect(strstr(xml, "a&amp;b/noise/v1/custom/1/{TileMatrix}/{TileCol}/{TileRow}.png?"));
}

static bool lists(const cJSON *object, const char *list, const char *name) {
    const cJSON *names = cJSON_GetObjectItem(object, list);
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, names) {
        if (strcmp(item->valuestring, name) == 0)
            return true;
    }
    return !names;
}

Test(documents, the_catalog_says_which_formats_and_styles_take_a_parameter) {
    static const char *const settings[][2] = {
        {"range", "0,2"},   {"height_scale", "7"}, {"exaggeration", "7"},
        {"azimuth", "7"},   {"altitude", "7"},     {"compression", "small"},
        {"precision", "2"}, {"units", "m"},        {"ramp", "0:123456,1:654321"},
        {"steps", "7"},     {"depth", "2"},        {"size", "7"}};
    const cJSON *catalog = fetch_json("/v1/catalog.json");
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const cJSON *row = member(catalog, "parameters")->child;
        while (strcmp(member(row, "name")->valuestring, settings[i][0]) != 0)
            row = row->next;
        const cJSON *format = NULL;
        const cJSON *style = NULL;
        cJSON_ArrayForEach(format, member(member(catalog, "routes")->child, "formats")) {
            const bool png = strcmp(format->valuestring, "png") == 0;
            const bool picture = format_has(format_find(format->valuestring), FORMAT_STYLED);
            cJSON_ArrayForEach(style, member(catalog, "styles")) {
                const char *name = member(style, "name")->valuestring;
                const render_input input = {
                    .target =
                        spell("/v1/perlin/1/0/0/0.%s?%s=%s&style=%s&field=%s", format->valuestring,
                              settings[i][0], settings[i][1], png ? name : "gray",
                              png && strcmp(name, "flow") == 0 ? "curl" : "value")};
                render_request *request = NULL;
                cr_expect_eq(render_request_parse(&input, &request, NULL) == NT_OK,
                             lists(row, "formats", format->valuestring) &&
                                 (!picture || lists(row, "styles", png ? name : "gray")),
                             "%s", input.target);
                render_request_free(request);
            }
        }
    }
}

Test(documents, everything_that_the_catalog_names_can_be_drawn) {
    const cJSON *catalog = fetch_json("/v1/catalog.json");
    const cJSON *item = NULL;
    int drawn = 0;
    cJSON_ArrayForEach(item, member(catalog, "noises")) drawn +=
        fetch_image(spell("/v1/%s/1/0/0/0.png?size=1", member(item, "name")->valuestring)).width;
    cJSON_ArrayForEach(item, member(catalog, "ramps")) drawn +=
        fetch_image(spell("/v1/sine/1/0/0/0.png?size=1&ramp=%s", member(item, "name")->valuestring))
            .width;
    cJSON_ArrayForEach(item, member(catalog, "worlds")) {
        const cJSON *layer = NULL;
        cJSON_ArrayForEach(layer, member(item, "layers")) {
            const char *tile =
                spell("/v1/%s/1/0/0/0.png?size=1&layer=%s", member(item, "name")->valuestring,
                      member(layer, "name")->valuestring);
            drawn += fetch_image(tile).width;
            cr_expect(
                same_key(identity_of(tile), identity_of(spell("%s&style=%s&ramp=%s", tile,
                                                              member(layer, "style")->valuestring,
                                                              member(layer, "ramp")->valuestring))),
                "%s", tile);
        }
    }
    cr_expect_geq(drawn, 24);
    cr_expect_geq(cJSON_GetArraySize(member(catalog, "nodes")), 30);
}
