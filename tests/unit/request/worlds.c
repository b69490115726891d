/* Operators' worlds and custom graphs. */
#include <string.h>

#include "request/hiding.h"
#include "request/ignored.h"
#include "request/options.h"
#include "unit/render/fetch.h"

static const char *edited(const char *from, const char *to) {
    buffer text = {0};
    const char *rest = small_world;
    for (const char *at = NULL; (at = strstr(rest, from)); rest = at + strlen(from))
        buffer_printf(&text, "%.*s%s", (int)(at - rest), rest, to);
    cr_assert_not_null(text.data);
    const char *result = spell("%s%s", text.data, rest);
    buffer_free(&text);
    return result;
}

static nt_status add(render_worlds *set, const char *name, const char *json, nt_error *error) {
    const world *parsed = NULL;
    nt_status status = world_parse(name, json, strlen(json), &parsed, error);
    if (status == NT_OK)
        status = render_worlds_add(set, parsed, error);
    world_release(parsed);
    return status;
}

static const render_identity *identity_in(const char *json, const char *target) {
    render_worlds *set = render_worlds_create();
    cr_assert_eq(add(set, "mine", json, NULL), NT_OK);
    const render_request *request = parse_input((render_input){.target = target, .worlds = set});
    render_worlds_release(set);
    return render_request_identity(request);
}

Test(request_worlds, an_edit_changes_the_etags_of_that_world_and_of_the_lists) {
    static const char *const following[] = {"/v1/mine/1/0/0/0.png?layer=wet", "/v1/catalog.json",
                                            "/v1/worlds/mine.json"};
    const char *other = edited("fire", "viridis");
    for (size_t i = 0; i < COUNT_OF(following); i++) {
        const render_identity *first = identity_in(small_world, following[i]);
        cr_expect_eq(first->lifetime, RENDER_SHORT_LIVED);
        cr_expect(same_key(first, identity_in(small_world, following[i])));
        cr_expect(!same_key(first, identity_in(other, following[i])), "%s", following[i]);
    }
    const char *tile = "/v1/terrain/1/0/0/0.png";
    cr_expect(same_key(identity_in(other, tile), identity_of(tile)));
}

Test(request_worlds, the_order_of_adding_does_not_show) {
    render_worlds *sets[] = {render_worlds_create(), render_worlds_create()};
    buffer catalogs[2];
    for (int i = 0; i < 2; i++) {
        cr_assert_eq(add(sets[i], i ? "a" : "b", small_world, NULL), NT_OK);
        cr_assert_eq(add(sets[i], i ? "b" : "a", small_world, NULL), NT_OK);
        catalogs[i] = fetch_input((render_input){.target = "/v1/catalog.json", .worlds = sets[i]});
    }
    cr_expect(same_bytes(catalogs[0], catalogs[1]));
    cr_expect_eq(render_worlds_digest(sets[0]), render_worlds_digest(sets[1]));
    render_worlds_release(sets[0]);
    render_worlds_release(sets[1]);
}

Test(request_worlds, names_and_looks_that_would_not_work_are_refused) {
    const char *const cases[][3] = {
        {"Perlin", small_world, "is taken"},
        {"terrain", small_world, "is taken"},
        {"custom", small_world, "is taken"},
        {"MINE", small_world, "is taken"},
        {"my world", small_world, "letters, digits"},
        {"a", edited("lift", "size"), "size"},
        {"a", edited("lift", "key"), "knobs.key"},
        {"a", edited("fire", "flames"), "line 1: layer wet: ramp"},
        {"a", edited("hillshade", "shade"), "layer height: style"},
        {"a", edited("hillshade", "flow"), "cannot draw a layer"},
    };
    render_worlds *set = render_worlds_create();
    cr_assert_eq(add(set, "mine", small_world, NULL), NT_OK);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        nt_error error = {0};
        cr_expect_neq(add(set, cases[i][0], cases[i][1], &error), NT_OK);
        cr_expect(strstr(error.message, cases[i][2]), "%s", error.message);
    }
    cr_expect_eq(render_worlds_count(set), world_built_in_count() + 1);
    render_worlds_release(set);
}

Test(request_worlds, a_bad_style_ramp_or_knob_is_reported_with_its_line) {
    static const char *const cases[][2] = {
        {"\n\"style\": \"shade\"", "line 3: layer height: style"},
        {"\n\n\"RAMP\": \"0:red,1:blue\"", "line 4: layer height: ramp stop 1"},
        {"\"style\": \"color\", \"layers\": {\"wet\": {\"node\": \"height\",\n\"style\": "
         "\"flow\"}}",
         "line 3: layer wet: style"},
        {"\"knobs\": {\"a\": 1,\n\n\n\"size\": 1}", "line 5: knobs.size"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *json = spell(
            "{\"version\": 1, \"nodes\": {\"height\": {\"type\": \"perlin\"}},\n%s}", cases[i][0]);
        expect_refused(spell("/v1/custom/1/0/0/0.png?%s", graph_query(json)), 400, cases[i][1]);
    }
}

static bool describes(const render_worlds *set, const char *name, const char *words) {
    buffer lines = {0};
    hiding_describe(render_worlds_find(set, name), "", &lines);
    const bool found = lines.data && strstr(lines.data, words);
    buffer_free(&lines);
    return found;
}

static buffer fetch_in(render_worlds *set, const char *target) {
    return fetch_input((render_input){.target = target, .worlds = set});
}

/* Returns whether the name is one that a knob may have. */
static bool expect_knob_wins(const char *name) {
    if (hiding_refuses_knob(name) || strchr(name, '*'))
        return false;
    render_worlds *set = render_worlds_create();
    nt_error error;
    cr_assert_eq(add(set, "old", edited("lift", name), &error), NT_OK, "%s", error.message);
    cr_expect(
        same_bytes(fetch_in(set, spell("/v1/old/1/sample?x=0.3&%s=0.5", name)),
                   fetch(spell("/v1/custom/1/sample?x=0.3&lift=0.5&%s", graph_query(small_world)))),
        "%s", name);
    cr_expect(describes(set, "old", spell("the knob %s hides", name)), "%s", name);
    render_worlds_release(set);
    return true;
}

Test(request_worlds, a_knob_hides_every_parameter_that_the_first_release_lacked) {
    int refused = 0;
    for (int id = 0; id < OPTION_COUNT; id++)
        refused += !expect_knob_wins(option_table[id].row.name);
    for (const char *const *name = ignored_keys; *name; name++)
        refused += !expect_knob_wins(*name);
    for (const char *const *name = ignored_others; *name; name++)
        expect_knob_wins(*name);
    cr_expect_geq(refused, 32);
    cr_expect(expect_knob_wins("token") && expect_knob_wins("utm_zone"));
    cr_expect(!hiding_refuses_knob("lat") && !hiding_refuses_knob("span"));
}

static void expect_world_wins(const char *name) {
    render_worlds *set = render_worlds_create();
    cr_assert_eq(add(set, name, small_world, NULL), NT_OK, "%s", name);
    cr_expect(
        same_bytes(fetch_in(set, spell("/v1/%s/1/0/0/0.png?size=8", name)),
                   fetch(spell("/v1/custom/1/0/0/0.png?size=8&%s", graph_query(small_world)))));
    cr_expect(strstr(fetch_in(set, spell("/v1/worlds/%s.json", name)).data, "lift"));
    int listed = 0;
    for (int i = 0; i < render_worlds_count(set); i++)
        listed += text_same(render_worlds_at(set, i)->name, name);
    cr_expect(listed == 1 && render_worlds_own_count(set) == 1);
    cr_expect_eq(describes(set, name, "hides"), hiding_by_world(name) != NULL);
    render_worlds_release(set);
}

Test(request_worlds, a_world_hides_every_noise_that_the_first_release_lacked) {
    int refused = 0;
    for (int i = 0; i < TYPE_COUNT + world_built_in_count(); i++) {
        const char *name =
            i < TYPE_COUNT ? noise_types[i].name : world_built_in_name(i - TYPE_COUNT);
        if (hiding_refuses_world(name))
            refused++;
        else
            expect_world_wins(name);
    }
    cr_expect_eq(refused, 17);
    cr_expect_not_null(hiding_by_world("worley"));
    expect_world_wins("worley");
    expect_world_wins("planet");
}

Test(request_worlds, each_built_in_world_passes_the_check_and_is_the_same_as_custom) {
    render_worlds *set = render_worlds_create();
    for (int i = 0; i < world_built_in_count(); i++) {
        const char *name = world_built_in_name(i);
        nt_error error;
        cr_expect_eq(render_world_check(world_built_in(name), &error), NT_OK, "%s", error.message);
        const char *graph = graph_query(fetch(spell("/v1/worlds/%s.json", name)).data);
        cr_expect_lt(2 * strlen(graph) + 1024, RENDER_MAX_TARGET_BYTES);
        const render_input custom = {.target = spell("/v1/custom/4/2/1/1.png?size=16&%s", graph),
                                     .worlds = set};
        cr_expect(
            same_bytes(fetch_input(custom), fetch(spell("/v1/%s/4/2/1/1.png?size=16", name))));
    }
    render_worlds_release(set);
}

Test(request_worlds, remembered_graphs_are_never_mixed_up) {
    render_worlds *set = render_worlds_create();
    for (int i = 0; i < 60; i++) {
        const char *json = edited("0.125", spell("0.%d", i * i % 23));
        const char *target = spell("/v1/custom/1/sample?x=1&%s", graph_query(json));
        cr_assert(same_bytes(fetch_input((render_input){.target = target, .worlds = set}),
                             fetch(target)));
    }
    render_worlds_release(set);
}

Test(request_worlds, a_graph_may_be_plain_base64_with_padding_and_line_breaks) {
    const char *graph = graph_query(spell("/*???~~~*/%s", small_world));
    buffer plain = {0};
    for (size_t i = 0; graph[i]; i++) {
        buffer_printf(&plain, "%c", graph[i] == '-' ? '+' : graph[i] == '_' ? '/' : graph[i]);
        buffer_puts(&plain, i % 76 == 75 ? "%0A" : "");
    }
    cr_assert(strchr(plain.data, '+') && strchr(plain.data, '/'));
    cr_expect(same_key(identity_of(spell("/v1/custom/1/0/0/0.png?%s==", plain.data)),
                       identity_of(spell("/v1/custom/1/0/0/0.png?%s", graph_query(small_world)))));
    buffer_free(&plain);
}

Test(request_worlds, a_quick_parse_takes_only_a_graph_that_is_remembered) {
    render_input input = {.target = spell("/v1/custom/1/0/0/0.png?%s", graph_query(small_world)),
                          .worlds = render_worlds_create(),
                          .quick = true};
    render_request *request = NULL;
    cr_assert_eq(render_request_parse(&input, &request, NULL), NT_OK);
    cr_expect_null(request);
    input.quick = false;
    const render_identity *compiled = render_request_identity(parse_input(input));
    input.quick = true;
    cr_expect(same_key(render_request_identity(parse_input(input)), compiled));
    render_worlds_release(input.worlds);
}
