/* Degrees, metres, alpha and the flipped green of normal maps. */
#include <math.h>
#include <string.h>

#include "field/globe.h"
#include "unit/render/fetch.h"

#define LAND "/v1/terrain/42/8/191/171"
#define SAMPLE "/v1/terrain/42/sample?wrap=sphere"
#define LINE "/v1/terrain/42/line"

static bool alike(const char *a, const char *b) {
    return same_key(identity_of(a), identity_of(b));
}

Test(render_measures, degrees_are_web_mercator_both_ways) {
    for (int step = -890; step <= 890; step += 7) {
        const double lat = step / 10.0;
        position point[2];
        double back[2];
        cr_assert(globe_position(4 * lat, lat, point));
        cr_assert_float_eq(position_to_double(point[0]), 0.5 + lat / 90, 1e-15);
        cr_assert_float_eq(position_to_double(point[1]),
                           0.5 - asinh(tan(lat * M_PI / 180)) / (2 * M_PI), 1e-14);
        globe_degrees(point, back);
        cr_assert(fabs(back[0] - 4 * lat) < 1e-12 && fabs(back[1] - lat) < 1e-12, "%g", lat);
    }
    position point[2];
    cr_expect(!globe_position(0, 90.1, point) && !globe_position(NAN, 0, point));
    cr_assert(globe_position(7.6, 45.9, point));
    cr_expect((uint64_t)point[0] == 0x856789abcdf01222 && (uint64_t)point[1] == 0x5b2d62ef13a85400);
}

Test(render_measures, a_place_in_degrees_is_that_place_on_every_route) {
    cr_expect(alike(SAMPLE "&lon=45&lat=0", SAMPLE "&x=0.625&y=0.5"));
    cr_expect(alike(SAMPLE "&lon=0&lat=-90", SAMPLE "&x=0.5&y=8.5"));
    cr_expect(alike(SAMPLE "&lon=1e-5&lat=45.9", SAMPLE "&x=1e-5&y=45.9&coordinates=lonlat"));
    cr_expect(
        alike(LINE ".json?from=-90,0&to=270,0&coordinates=lonlat", LINE ".json?from=0.25,0.5"));
    const double value = fetch_numbers(SAMPLE "&lon=7.6&lat=45.9", "value").at[0];
    const render_input posts[] = {post_input(SAMPLE "&coordinates=lonlat", "[[7.6,45.9]]"),
                                  post_input(SAMPLE, "[{\"lat\":45.9,\"lng\":7.6}]")};
    for (size_t i = 0; i < COUNT_OF(posts); i++)
        cr_expect_eq(numbers_in(parse_json(fetch_input(posts[i]))).at[0], value);
    const char *query = "wrap=sphere&from=7.6,45.9&to=-70,-33.4&count=2&coordinates=lonlat";
    cr_expect_eq(fetch_numbers(spell(LINE ".json?%s", query), "values").at[0], value);
    const char *table = fetch(spell(LINE ".csv?%s", query)).data;
    cr_expect(strstr(table, "lon,lat,value\n7.6,45.9,") == table && strstr(table, "\n-70,-33.4,"),
              "%s", table);
}

Test(render_measures, bad_degrees_are_refused) {
    expect_refused(SAMPLE "&lon=1", 400, "lat is missing");
    expect_refused(SAMPLE "&x=1&lat=1", 400, "not both");
    expect_refused(SAMPLE "&lon=45&lat=120", 400, "from -90 to 90");
    expect_refused(LINE ".json?from=0,0&coordinates=lonlat", 400, "to: with coordinates=lonlat");
    expect_refused(LINE ".json?from=0,91&to=1,1&coordinates=lonlat", 400, "from: with");
    expect_refused(LAND ".png?lon=1&lat=1", 400, "it applies to the routes sample");
    expect_input_refused(post_input(SAMPLE "&lon=1&lat=1", "[]"), 400, "in the body");
    expect_input_refused(post_input(SAMPLE, "[{\"lon\":1,\"lat\":91}]"), 400,
                         "points[0]: body: a longitude");
}

Test(render_measures, units_m_multiplies_by_the_height_scale) {
    const buffer values = fetch(LAND ".f32?size=70");
    const buffer metres = fetch(LAND ".f32?size=70&units=m");
    for (size_t i = 0; i < values.length / sizeof(float); i++)
        cr_assert_eq(((float *)metres.data)[i], (float)(((float *)values.data)[i] * 10000.0));
    const float value = (float)fetch_numbers("/v1/perlin/1/sample?x=0.3", "value").at[0];
    cr_expect_eq((float)fetch_numbers("/v1/perlin/1/sample?x=0.3&units=m", "value").at[0],
                 value * 4000);
    const char *scaled = "units=m&height_scale=8";
    cr_expect_eq((float)fetch_numbers(
                     spell("/v1/perlin/1/line.json?from=0.3&amplitude=2&%s", scaled), "values")
                     .at[0],
                 value * 16);
    const buffer many = fetch_input(post_input(spell("/v1/perlin/1/sample?%s", scaled), "[[0.3]]"));
    cr_expect_eq((float)numbers_in(parse_json(many)).at[0], value * 8);
    cr_expect(!alike(LAND ".npy?units=m", LAND ".npy") &&
              !alike(LAND ".npy?units=m", LAND ".npy?units=m&height_scale=2"));
    expect_refused(LAND ".r16?units=m", 400, "it applies to .json, .f32, .npy");
    expect_refused(LAND ".f32?height_scale=2", 400, "with metres");
    expect_refused("/v1/perlin/1/walk.json?units=m", 400, "units does not apply");
}

Test(render_measures, a_range_in_metres_is_that_range_of_values) {
    cr_expect(alike(LAND ".r16?range=0m,6000m", LAND ".r16?range=0,0.6"));
    cr_expect(alike(LAND ".png?range=0,+6e3+M", LAND ".png?range=0,0.6"));
    cr_expect(alike(LAND ".r16?range=50m,-25m&height_scale=100", LAND ".r16?range=0.5,-0.25"));
    cr_expect(
        alike(LAND ".png?range=0m,50m&height_scale=100", LAND ".png?range=0,0.5&height_scale=100"));
    cr_expect(alike(LAND ".r16?range=-10000m,10000m", LAND ".r16"));
    expect_refused(LAND ".r16?range=-0.5,6000m", 400, "0m,6000m");
    expect_refused(LAND ".r16?range=5m,5m", 400, "equal");
    expect_refused(LAND ".r16?range=0,6000&range=0m,6000m", 400, "given twice");
    expect_refused(LAND ".r16?range=0,1e14m&height_scale=1e-6", 400, "within");
}

Test(render_measures, a_ramp_in_metres_colours_by_height) {
    const float *metres = (float *)fetch(LAND ".f32?size=64&units=m").data;
    const decoded_png flood =
        fetch_image(LAND ".png?size=64&style=color&ramp=3500m:0000ff80,3500m:0000");
    cr_assert_eq(flood.channels, 4);
    int wet = 0;
    for (int i = 0; i < 64 * 64; i++) {
        cr_assert_eq(png_sample(&flood, i % 64, i / 64, 3), metres[i] < 3500 ? 0x80U : 0U);
        wet += metres[i] < 3500;
    }
    cr_expect(wet > 100 && wet < 4000, "%d", wet);
    cr_expect(same_bytes(fetch(LAND ".png?size=64&ramp=0:000,1250m:f00,5000m:fff"),
                         fetch(LAND ".png?size=64&ramp=0:000,0.25:f00,1:fff&range=0,0.5")));
    cr_expect(
        same_bytes(fetch(LAND ".png?size=64&style=color&ramp=0m:000,50m:fff&height_scale=100"),
                   fetch(LAND ".png?size=64&style=color&ramp=0m:000,5000m:fff")));
    cr_expect(!alike(LAND ".png?ramp=0m:000,1m:fff", LAND ".png?ramp=0:000,1:fff"));
    expect_refused(LAND ".png?ramp=0m:000,0.5:fff", 400, "must be in metres");
    expect_refused(LAND ".png?ramp=0:000,500:fff", 400, "500m:ff8800");
    expect_refused(LAND ".png?ramp=0m:000,9m:fff&range=0,1", 400, "range does not apply");
    expect_refused("/v1/perlin/1/particles.png?ramp=0m:000,9m:fff", 400, "no heights");
}

Test(render_measures, alpha_adds_a_channel_and_leaves_the_colours) {
    static const char *const targets[] = {LAND ".png?style=color&size=1100",
                                          LAND ".png?size=70&compression=small",
                                          "/v1/perlin/1/particles.png?size=70"};
    for (size_t t = 0; t < COUNT_OF(targets); t++) {
        const decoded_png opaque = fetch_image(spell("%s&ramp=0:f00,1:00f", targets[t]));
        const decoded_png clear = fetch_image(spell("%s&ramp=0:f000,1:0000ffff", targets[t]));
        cr_assert(opaque.channels == 3 && clear.channels == 4);
        for (int i = 0; i < opaque.width * opaque.height; i += 7) {
            const uint8_t *pixel = clear.pixels + 4 * i;
            cr_assert(memcmp(pixel, opaque.pixels + 3 * i, 3) == 0);
            cr_assert(t == 1 ? pixel[3] > 100 && pixel[3] < 255 : pixel[3] == pixel[2]);
        }
    }
    cr_expect(alike(LAND ".png?ramp=0:000f,1:ffffffff", LAND ".png?ramp=0:000,1:fff"));
    cr_expect(!alike(LAND ".png?ramp=0:000e,1:fff", LAND ".png?ramp=0:000,1:fff"));
    expect_refused("/v1/perlin/1/0/0/0.png?style=lattice&ramp=0:0000,1:fff", 400, "opaque");
}

Test(render_measures, flip_green_inverts_that_channel_alone) {
    const decoded_png plain = fetch_image(LAND ".png?size=32&style=normal");
    const decoded_png flipped = fetch_image(LAND ".png?size=32&style=normal&flip=green");
    for (int i = 0; i < 32 * 32 * 3; i++)
        cr_assert_eq(flipped.pixels[i], i % 3 == 1 ? 255 - plain.pixels[i] : plain.pixels[i]);
    expect_refused(LAND ".png?flip=green", 400, "style=normal");
    expect_refused(LAND ".r16?flip=green", 400, "style=normal");
    expect_refused(LAND ".png?style=normal&flip=y", 400, ".r16");
}
