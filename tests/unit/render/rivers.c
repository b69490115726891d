/* The routes places and downstream, and what points cost in worlds with drainage. */
#include <math.h>
#include <string.h>

#include "field/globe.h"
#include "unit/drainage/land.h"
#include "unit/render/fetch.h"

static const cJSON *place_named(const char *target, const char *name) {
    for (const cJSON *place = member(fetch_json(target), "places")->child; place;
         place = place->next)
        if (strcmp(member(place, "name")->valuestring, name) == 0)
            return place;
    cr_assert_fail("%s has no %s", target, name);
    return NULL;
}

static double number(const cJSON *object, const char *name) {
    return numbers_in(member(object, name)).at[0];
}

Test(render_rivers, places_are_where_sample_finds_their_heights) {
    const cJSON *flat = place_named("/v1/realm/3/places.json", "spawn");
    cr_expect_null(json_member(flat, "lon"));
    const char *target =
        spell("/v1/realm/3/sample?units=m&x=%.17g&y=%.17g", number(flat, "x"), number(flat, "y"));
    cr_expect_eq(fetch_numbers(target, "value").at[0], number(flat, "metres"));
    const cJSON *round = place_named("/v1/perlin/3/places.json?wrap=sphere", "summit");
    target = spell("/v1/perlin/3/sample?units=m&wrap=sphere&lon=%.17g&lat=%.17g",
                   number(round, "lon"), number(round, "lat"));
    cr_expect_float_eq(fetch_numbers(target, "value").at[0], number(round, "metres"), 0.01);
}

typedef struct {
    number_list points; /* three numbers each */
    const double *end;
    const char *ends;
    double length_km;
} river;

static river follow(const char *target) {
    const cJSON *feature = fetch_json(target);
    const cJSON *properties = member(feature, "properties");
    river found = {numbers_in(member(member(feature, "geometry"), "coordinates")),
                   .ends = member(properties, "ends")->valuestring,
                   number(properties, "length_km")};
    cr_assert(found.points.count >= 6 && found.points.count % 3 == 0, "%s", target);
    found.end = found.points.at + found.points.count - 3;
    for (const double *at = found.points.at; at < found.end; at += 3)
        REQUIRE(at[5] <= at[2], "%s runs uphill", target);
    cr_expect(strcmp(found.ends, "lake") == 0 ||
                  (strcmp(found.ends, "sea") == 0 && found.end[2] == 0),
              "%s", target);
    return found;
}

Test(render_rivers, rain_runs_from_its_start_to_water_and_its_length_is_the_lines) {
    const cJSON *top = place_named("/v1/realm/3/places.json", "summit");
    const river path = follow(
        spell("/v1/realm/3/downstream.json?x=%.17g&y=%.17g", number(top, "x"), number(top, "y")));
    cr_expect(path.points.at[0] == number(top, "x") && path.points.at[1] == number(top, "y"));
    cr_expect_float_eq(path.points.at[2], number(top, "metres"), 10);
    double units = 0;
    for (const double *at = path.points.at; at < path.end; at += 3)
        units += hypot(at[3] - at[0], at[4] - at[1]);
    cr_expect(units > 0 && fabs(units * 65.536 - path.length_km) < 0.002);
    cr_expect_gt(fetch_numbers(spell("/v1/realm/3/sample?layer=water&x=%.17g&y=%.17g", path.end[0],
                                     path.end[1]),
                               "value")
                     .at[0],
                 0);
}

Test(render_rivers, a_line_goes_on_past_the_antimeridian_and_one_in_the_sea_has_two_points) {
    int crossings = 0;
    int at_sea = 0;
    for (int n = 0; n < 400 && (crossings == 0 || at_sea == 0); n++) {
        const double lon = n % 2 ? 179.9 : -179.9;
        const river path =
            follow(spell("/v1/planet/%d/downstream.json?wrap=sphere&zoom=1&lon=%g&lat=%d", n / 40,
                         lon, n % 40 * 3 - 60));
        cr_assert(path.points.at[0] == lon && path.points.at[1] == n % 40 * 3 - 60);
        for (const double *at = path.points.at; at < path.end; at += 3)
            REQUIRE(fabs(at[3] - at[0]) < 3, "it jumps from %g to %g", at[0], at[3]);
        crossings += fabs(path.end[0]) > 180;
        at_sea += path.length_km == 0 && path.points.count == 6;
    }
    cr_expect(crossings > 0 && at_sea > 0);
}

Test(render_rivers, far_coordinates_keep_all_their_digits) {
    const char *text =
        fetch("/v1/realm/1/"
              "downstream.json?x=281474976710655.000030517578125&y=-281474976710000.25000000000")
            .data;
    cr_expect(
        strstr(text,
               "[[281474976710655.00003051757812500000,-281474976710000.25000000000000000000,"),
        "%.200s", text);
}

Test(render_rivers, downstream_needs_drainage_and_a_position) {
    expect_refused("/v1/terrain/1/downstream.json?x=0.5&y=0.5", 400, "terrain has no rivers");
    expect_refused("/v1/perlin/1/downstream.json?x=0.5&y=0.5", 400, "planet and realm");
    expect_refused("/v1/planet/1/downstream.json", 400, "x is missing");
}

static const char *scattered(int count, double side) {
    buffer body = {0};
    uint64_t dice = 1;
    for (int n = 0; n < count; n++) {
        const double x = dice_between(&dice, -side / 2, side / 2);
        buffer_printf(&body, "%c[%.17g,%.17g%s]", n ? ',' : '[', x,
                      dice_between(&dice, 0.4, 0.4 + side), n % 7 ? "" : ",2");
    }
    const char *text = spell("%s]", body.data);
    buffer_free(&body);
    return text;
}

Test(render_rivers, points_that_are_close_together_are_served_in_the_order_given) {
    static const char *const worlds[] = {"planet", "realm"};
    for (size_t w = 0; w < COUNT_OF(worlds); w++) {
        const double km = 1000 / world_built_in(worlds[w])->unit_m;
        const char *body = scattered(10000, km);
        const number_list values = numbers_in(
            parse_json(fetch_input(post_input(spell("/v1/%s/1/sample", worlds[w]), body))));
        cr_assert_eq(values.count, 10000);
        const cJSON *point =
            parse_json((buffer){.data = (char *)body, .length = strlen(body)})->child;
        for (size_t n = 0; point; n++, point = point->next) {
            const double *at = n % 997 ? NULL : numbers_in(point).at;
            REQUIRE(!at || (float)values.at[n] ==
                               probe_at(probe_of(worlds[w], 1, "%s", ""), at[0], at[1]),
                    "point %zu", n);
        }
        const render_input line = {
            .target = spell("/v1/%s/1/line.json?from=0.3,0.4&to=%.17g,0.4&count=1000", worlds[w],
                            0.3 + 100 * km)};
        render_job *job = NULL;
        cr_expect_eq(render_job_create(parse_input(line), &job, NULL), NT_OK);
        render_job_free(job);
    }
}

Test(render_rivers, points_that_are_far_apart_are_refused_before_any_is_read) {
    fetch("/v1/planet/1/sample?x=0");
    const uint64_t made = store_read_figures().misses;
    const char *body = scattered(10000, 1);
    expect_input_refused(post_input("/v1/planet/1/sample", body), 400, "give a low zoom=");
    expect_refused("/v1/planet/1/line.json?to=100&count=10000", 400, "work limit");
    expect_refused("/v1/planet/1/walk.json?steps=10000", 400, "work limit");
    expect_refused("/v1/planet/1/particles.json", 400, "work limit");
    expect_refused("/v1/planet/1/particles.png", 400, "work limit");
    cr_expect_eq(store_read_figures().misses, made);
    fetch_input(post_input("/v1/planet/1/sample?zoom=0", body));
    fetch("/v1/planet/1/particles.json?zoom=0&count=20&steps=20");
}
