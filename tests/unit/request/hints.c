/* Requests that are valid but almost surely mistakes, and their near neighbours that are not. */
#include <string.h>

#include "unit/render/fetch.h"

#define T "/v1/terrain/42/3/4/3"
#define P "/v1/perlin/42/0/0/0"
#define SEEDED(seed) "/v1/perlin/" seed "/0/0/0.png"
#define GLOBE "/v1/terrain/42/sample?wrap=sphere"

Test(request_hints, mistakes_are_told_what_was_probably_meant) {
    static const char *const cases[][2] = {
        {T ".png?t=1699999999000", "use v="},
        {"/v1/terrain/42/tilejson.json?t=1699999999", "use v="},
        {SEEDED("42.0"), "write it as 42."},
        {SEEDED("+42"), "write it as 42."},
        {SEEDED("0x2A"), "write it as 42."},
        {SEEDED("42%20"), "write it as 42."},
        {SEEDED("42%0D%0A"), "write it as 42."},
        {SEEDED("%22-42%22"), "write it as -42."},
        {SEEDED("1e+06"), "write it as 1000000."},
        {SEEDED("9007199254740993n"), "write it as 9007199254740993."},
        {SEEDED("18446744073709551616"), "does not fit in 64 bits"},
        {SEEDED("-9223372036854775809"), "does not fit in 64 bits"},
        {SEEDED("undefined"), "unset variable"},
        {"/v1/terrain/42/8/191/171.r16?range=0,6000", "range=0m,6000m."},
        {"/v1/terrain/42/WMTSCapabilities.xml?range=-500,20", "range=-500m,20m."},
        {GLOBE "&x=7.6&y=45.9", "use lon= and lat="},
        {GLOBE "&x=103.8&y=1.3", "use lon= and lat="},
        {"/v1/terrain/42/line.json?wrap=sphere&from=7,45&to=8,46", "add coordinates=lonlat."},
        {"/v1/terrain/42/10/765/686.glb?size=65", "exaggeration=1."},
        {"/v1/perlin/42/0/0/0.glb?size=65&octaves=12&gain=0.7", "give them all exaggeration="},
        {P ".png?frequency=0.01&octaves=5", "frequency=2.56."},
        {P ".png?persistence=0.6", "gain does nothing with one octave"},
        {SEEDED("1.0") "?t=1699999999", "write it as 1. t is the third axis"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *hint = identity_of(cases[i][0])->hint;
        cr_expect(hint && strstr(hint, cases[i][1]), "%s: %s", cases[i][0], hint ? hint : "none");
    }
    cr_expect(same_bytes(fetch(P ".f32?gain=0.9&lacunarity=3&weighted=1&warp=1&fractal=ridged"),
                         fetch(P ".f32?warp=1&fractal=ridged")));
}

Test(request_hints, what_may_well_be_meant_gets_none) {
    static const char *const targets[] = {
        T ".png?t=0.5",
        T ".png?t=1699999999.25",
        T ".png?v=1699999999",
        SEEDED("-42"),
        SEEDED("042"),
        SEEDED("18446744073709551615"),
        SEEDED("-9223372036854775808"),
        SEEDED("00000000000000000000"),
        SEEDED("hello"),
        SEEDED("world2"),
        SEEDED("0.8372"),
        SEEDED("2024-01-01"),
        T ".r16?range=0m,6000m",
        T ".r16?range=-2,2",
        P ".png?field=gradient&range=0,50",
        GLOBE "&x=1.5&y=0.3",
        GLOBE "&lon=7.6&lat=90",
        "/v1/terrain/42/sample?x=7.6&y=45.9",
        "/v1/terrain/42/line.json?wrap=sphere&from=7,45&to=8,90&coordinates=lonlat",
        "/v1/terrain/42/10/765/686.glb?size=65&exaggeration=1",
        "/v1/terrain/42/16/0/0.glb",
        "/v1/perlin/42/2/0/0.glb?size=65&octaves=6",
        P ".png?frequency=0.01&octaves=auto",
        "/v1/perlin/1/sample?x=300&frequency=0.01",
        P ".png?gain=0.6&octaves=2"};
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        const char *hint = identity_of(targets[i])->hint;
        cr_expect_null(hint, "%s: %s", targets[i], hint);
    }
}

Test(request_hints, a_hint_is_no_part_of_the_key) {
    const render_identity *hinted = identity_of(T ".r16?range=0,6000");
    const render_identity *plain = identity_of(T ".r16?range=0m,60000000m");
    cr_expect(same_key(hinted, plain) && hinted->hint && !plain->hint);
}

static const char *hint_of_post(const char *query, const char *body) {
    return render_request_identity(parse_input(post_input(spell(GLOBE "%s", query), body)))->hint;
}

Test(request_hints, a_list_of_degrees_gets_one) {
    cr_expect_not_null(hint_of_post("", "[[7.6, 45.9], [0, 0]]"));
    cr_expect_null(hint_of_post("&coordinates=lonlat", "[[7.6, 45.9]]"));
    cr_expect_null(hint_of_post("", "[{\"lon\": 7.6, \"lat\": 90}]"));
    cr_expect_null(hint_of_post("", "[[0.3, 0.4]]"));
    cr_expect_null(hint_of_post("", ""));
}
