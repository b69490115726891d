/* The sample and line routes give the bits of the tiles. */
#include <stdlib.h>
#include <string.h>

#include "unit/render/fetch.h"

#define SAMPLE "/v1/perlin/7/sample?octaves=3"

static float sample_at(const char *query) {
    return (float)fetch_numbers(spell(SAMPLE "&%s", query), "value").at[0];
}

static number_list post(const char *target, const char *body) {
    return numbers_in(member(parse_json(fetch_input(post_input(target, body))), "values"));
}

Test(render_points, a_sample_has_the_bits_of_the_tile_near_and_far) {
    const number_list near = fetch_numbers("/v1/perlin/7/1/-1/2.json?octaves=3&size=4", "values");
    cr_expect_eq(sample_at("x=-0.3125&y=1.3125"), (float)near.at[9]);
    const number_list far =
        fetch_numbers("/v1/perlin/7/0/281474976710655/0.json?octaves=3&size=64", "values");
    cr_expect_eq(sample_at("x=281474976710655.0234375&y=0.0078125"), (float)far.at[1]);
    cr_expect_eq((float)post(SAMPLE, "{\"points\":[[281474976710655.0234375,0.0078125]]}").at[0],
                 (float)far.at[1]);
}

Test(render_points, a_list_may_mix_numbers_of_coordinates_across_batches) {
    static const char *const points[] = {"[0.3]", "[0.3,1.5]", "[0.3,1.5,2]", "[0.3,1.5,2,-4]",
                                         "[9,8,7]"};
    const float expected[] = {sample_at("x=0.3"), sample_at("x=0.3&y=1.5"),
                              sample_at("x=0.3&y=1.5&t=2"), sample_at("x=0.3&y=1.5&t=2&w=-4"),
                              sample_at("x=9&y=8&t=7")};
    for (size_t count = 2047; count <= 2049; count++) {
        buffer body = {0};
        for (size_t i = 0; i < count; i++)
            buffer_printf(&body, "%s%s", i ? "," : "{\"points\":[", points[i % 5]);
        buffer_puts(&body, "]}");
        const number_list values = post(SAMPLE, body.data);
        buffer_free(&body);
        cr_assert_eq(values.count, count);
        for (size_t i = 0; i < count; i++)
            cr_assert_eq((float)values.at[i], expected[i % 5], "point %zu", i);
    }
    cr_expect_eq((float)post(SAMPLE "&t=2", "{\"points\":[[0.3,1.5]]}").at[0], expected[2]);
}

Test(render_points, vectors_come_as_lists) {
    const char *one = fetch(SAMPLE "&field=curl&x=1&y=2").data + strlen("{\"value\":");
    const char *vector = spell("%.*s", (int)strcspn(one, "}"), one);
    cr_expect_eq(vector[0], '[');
    cr_expect_str_eq(
        fetch_input(post_input(SAMPLE "&field=curl", "{\"points\":[[1,2],[1,2]]}")).data,
        spell("{\"values\":[%s,%s]}\n", vector, vector));
}

Test(render_points, a_body_as_people_save_it_reads_like_a_clean_one) {
    cr_expect(same_bytes(
        fetch_input(post_input(SAMPLE, "{\"points\":[[1,2],[0.5,-3]]}")),
        fetch_input(post_input(SAMPLE, "\xef\xbb\xbf {\r\n\t\"Points\" : [ [ 1.0 , \"2\", ],\r\n"
                                       "[5E-1,-3] , ] , }\r\n"))));
    cr_expect_str_eq(fetch_input(post_input(SAMPLE, "{\"points\":[]}")).data, "{\"values\":[]}\n");
}

/* The text in UTF-16 or UTF-32. low is the byte of a character that holds ASCII. */
static render_input wide_input(const char *text, size_t width, size_t low, bool marked) {
    const size_t length = (strlen(text) + marked) * width;
    char *body = (char *)spell("%*s", (int)length, "");
    memset(body, 0, length);
    if (marked) {
        body[low] = '\xff';
        body[low ^ 1] = '\xfe';
    }
    for (size_t i = 0; text[i]; i++)
        body[(i + marked) * width + low] = text[i];
    return (render_input){.target = SAMPLE, .post = true, .body = body, .body_length = length};
}

Test(render_points, a_body_may_be_a_bare_list_of_objects_in_any_unicode) {
    const char *plain = "{\"points\":[[0.3,0.5],[1],[1,2,3],[1,2,3,4]]}";
    const char *named = "[{\"y\": 0.5, \"X\": \"0.3\",}, {\"x\": 1}, {\"t\":3,\"x\":1,\"y\":2},\r\n"
                        "{\"w\":4,\"t\":3,\"x\":1,\"y\":2}]";
    const buffer values = fetch_input(post_input(SAMPLE, plain));
    cr_expect(
        same_bytes(values, fetch_input(post_input(SAMPLE, "[[0.3,0.5],[1],[1,2,3],[1,2,3,4]]"))));
    cr_expect(same_bytes(values, fetch_input(post_input(SAMPLE, spell("{\"points\":%s}", named)))));
    for (int form = 0; form < 8; form++) {
        const size_t width = form & 1 ? 4 : 2;
        cr_expect(same_bytes(values, fetch_input(wide_input(named, width, form & 2 ? width - 1 : 0,
                                                            form & 4))),
                  "form %d", form);
    }
    cr_expect(same_bytes(values, fetch_input(wide_input(spell("%600000s", plain), 2, 0, true))));
    render_input cut = wide_input(plain, 2, 0, true);
    cut.body_length--;
    expect_input_refused(cut, 400, "ends inside a character");
    static const char *const bad[][2] = {{"[{\"x\":1,\"z\":2}]", "and found '\"z"},
                                         {"[{\"x\":1,\"x\":2}]", "at most once"},
                                         {"[{\"y\":1}]", "x and y, or lon and lat"},
                                         {"[{\"x\":1,\"lat\":1}]", "x and y, or lon and lat"},
                                         {"[{\"x\":1,\"w\":1}]", "needs t"},
                                         {"[[1]]}", "nothing more"},
                                         {"[0.3,0.5]", "of a point"}};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        expect_input_refused(post_input(SAMPLE, bad[i][0]), 400, bad[i][1]);
}

Test(render_points, a_bad_body_is_refused_with_its_place) {
    static const char *const cases[][2] = {
        {"", "expected '{' or '[' at byte 1, and found the end"},
        {"x=1&y=2", "expected '{'"},
        {"{\"point\":[]}", "expected \"points\" at byte 2"},
        {"{\"points\":[1,2]}", "points[0]: body: expected the '[' or '{' of a point"},
        {"{\"points\":[[1,2],[]]}", "points[1]: body: expected a number"},
        {"{\"points\":[[1,NaN]]}", "found 'NaN"},
        {"{\"points\":[[1,1e999]]}", "within ±2^49"},
        {"{\"points\":[[1,2,3,4,5]]}", "at most 4"},
        {"{\"points\":[[1 2]]}", "',' or ']'"},
        {"{\"points\":[[1,2][3,4]]}", "',' or ']'"},
        {"{\"points\":[[1,2]", "the end"},
        {"{\"points\":[[1,2]],\"t\":1}", "'}' after the points"},
        {"{\"points\":[[1,2]]}x", "nothing more"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_input_refused(post_input(SAMPLE, cases[i][0]), 400, cases[i][1]);
    expect_input_refused(post_input(SAMPLE "&x=1", "{\"points\":[]}"), 400, "in the body");
    expect_input_refused(post_input("/v1/noisejs/1/sample", "{\"points\":[[1,2,3,4]]}"), 400,
                         "points with 4 coordinates");
}

Test(render_points, a_million_points_are_taken_but_no_more_and_not_at_any_cost) {
    buffer body = {0};
    buffer_puts(&body, "{\"points\":[");
    for (int i = 0; i < RENDER_MAX_POINTS; i++)
        buffer_puts(&body, "[1,2,3],");
    buffer_puts(&body, "]}");
    const buffer values = fetch_input(post_input("/v1/white/1/sample", body.data));
    size_t commas = 0;
    for (size_t i = 0; i < values.length; i++)
        commas += values.data[i] == ',';
    cr_expect_eq(commas, RENDER_MAX_POINTS - 1);
    expect_input_refused(
        post_input("/v1/cellular/1/sample?octaves=32&w=0&field=gradient", body.data), 400,
        "work limit");
    body.length -= 2;
    buffer_puts(&body, "[0]]}");
    expect_input_refused(post_input(SAMPLE, body.data), 400, "the limit is 1000000");
    buffer_free(&body);
}

Test(render_points, a_line_is_a_row_of_an_edge_aligned_tile_in_either_direction) {
    enum { COUNT = 1500 };
    const char *line = spell("/v1/perlin/7/line.json?octaves=3&count=%d", COUNT);
    const float *row =
        (const void *)fetch(spell("/v1/perlin/7/0/-2/3.f32?octaves=3&align=edge&size=%d", COUNT))
            .data;
    const number_list east = fetch_numbers(spell("%s&from=-2,3&to=-1,3", line), "values");
    const number_list west =
        fetch_numbers(spell("%s&from=-1,3&to=-2,3&amplitude=4", line), "values");
    cr_assert(east.count == COUNT && west.count == COUNT);
    for (size_t i = 0; i < COUNT; i++)
        cr_assert((float)east.at[i] == row[i] && (float)west.at[COUNT - 1 - i] == 4 * row[i]);
}

Test(render_points, a_line_comes_as_json_csv_and_svg) {
    const char *query = "octaves=3&count=3&from=0,1,2&to=1,3,2";
    const cJSON *line = fetch_json(spell("/v1/perlin/7/line.json?%s", query));
    const number_list values = numbers_in(member(line, "values"));
    cr_expect_eq((float)values.at[1], sample_at("x=0.5&y=2&t=2"));
    for (size_t i = 0; i < 3; i++)
        cr_expect(member(line, "min")->valuedouble <= values.at[i] &&
                  values.at[i] <= member(line, "max")->valuedouble);
    const char *csv = fetch(spell("/v1/perlin/7/line.csv?%s", query)).data;
    cr_assert_eq(strstr(csv, "x,y,t,value\n0,1,2,"), csv, "%s", csv);
    cr_expect_eq(strtod(strstr(csv, "\n0.5,2,2,") + 9, NULL), values.at[1]);
    cr_expect(strstr(fetch(spell("/v1/perlin/7/line.svg?%s", query)).data, "perlin, seed 7"));
    cr_expect_eq(
        (float)fetch_numbers("/v1/perlin/7/line.json?octaves=3&count=1&from=0.3", "values").at[0],
        sample_at("x=0.3"));
}
