/* Tiles agree with each other across formats, sizes, styles and bands. */
#include <math.h>
#include <string.h>

#include "unit/render/fetch.h"

static const float *floats_of(const char *target) {
    return (const float *)(const void *)fetch(target).data;
}

Test(render_tiles, json_describes_the_tile) {
    const cJSON *tile = fetch_json("/v1/Perlin/-1/3/-281474976710656/5@2x.json?size=3&border=1");
    cr_expect_str_eq(member(tile, "noise")->valuestring, "perlin");
    cr_expect_str_eq(member(tile, "seed")->valuestring, "18446744073709551615");
    static const char *const names[] = {"z", "x", "y", "width", "height", "channels"};
    static const double expected[] = {3, -0x1p48, 5, 8, 8, 1};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        cr_expect_eq(member(tile, names[i])->valuedouble, expected[i], "%s", names[i]);
    cr_expect_eq(cJSON_GetArraySize(member(tile, "values")), 64);
}

Test(render_tiles, the_library_and_every_format_give_one_value_at_a_position) {
    enum { SIZE = 128, COUNT = SIZE * SIZE };
    static const char *const fields[][2] = {
        {"perlin", "octaves=5"}, {"simplex", "warp=0.5&t=2.5"}, {"terrain", "wrap=x"}};
    for (size_t f = 0; f < COUNT_OF(fields); f++) {
        const char *tile = spell("/v1/%s/9/2/-3/1", fields[f][0]);
        const char *query = spell("size=%d&%s", SIZE, fields[f][1]);
        static float library[COUNT];
        nt_field *field = nt_field_create(fields[f][0], fields[f][1], 9, NULL);
        cr_assert_eq(nt_field_tile(field, 2, -3, 1, SIZE, library), NT_OK);
        const double scale = nt_field_height_scale(field);
        nt_field_destroy(field);
        const buffer npy = fetch(spell("%s.npy?%s", tile, query));
        cr_expect_arr_eq(floats_of(spell("%s.f32?%s", tile, query)), library, sizeof library);
        cr_expect_arr_eq(npy.data + npy.length - sizeof library, library, sizeof library);
        const number_list json = fetch_numbers(spell("%s.json?%s", tile, query), "values");
        const uint16_t *r16 = (const void *)fetch(spell("%s.r16?%s", tile, query)).data;
        const uint16_t *flipped = (const void *)fetch(spell("%s.r16?%s&flip=y", tile, query)).data;
        const uint8_t *gray = fetch_image(spell("%s.png?%s&style=gray", tile, query)).pixels;
        const uint8_t *wide = fetch_image(spell("%s.png?%s&style=gray16", tile, query)).pixels;
        const uint8_t *mapbox =
            fetch_image(spell("%s.png?%s&style=terrain-rgb", tile, query)).pixels;
        const uint8_t *rarium = fetch_image(spell("%s.png?%s&style=terrarium", tile, query)).pixels;
        int faults = 0;
        for (size_t i = 0; i < COUNT; i++, mapbox += 3, rarium += 3) {
            const double u = (library[i] + 1.0) / 2;
            const double metres = library[i] * scale;
            faults += (float)json.at[i] != library[i] || fabs(r16[i] - u * 65535) > 0.5001 ||
                      flipped[(SIZE - 1 - i / SIZE) * SIZE + i % SIZE] != r16[i] ||
                      wide[2 * i] * 256 + wide[2 * i + 1] != r16[i] ||
                      fabs(gray[i] - u * 255) > 0.5001;
            faults += fabs(0.1 * (65536 * mapbox[0] + 256 * mapbox[1] + mapbox[2]) - 10000 -
                           metres) > 0.051;
            faults +=
                fabs(256 * rarium[0] + rarium[1] + rarium[2] / 256.0 - 32768 - metres) > 0.003;
        }
        cr_expect_eq(faults, 0, "%s", tile);
    }
}

Test(render_tiles, four_children_have_the_pixels_of_their_parent_in_every_style) {
    enum { SIZE = 70 }; /* more than a band */
    static const char *const looks[][2] = {
        {"perlin", "style=gray&octaves=auto"},     {"perlin", "style=hillshade&octaves=4"},
        {"perlin", "style=normal&octaves=auto"},   {"simplex", "style=relief&octaves=3"},
        {"perlin", "style=hillshade&wrap=sphere"}, {"perlin", "field=curl&octaves=2"},
        {"perlin", "style=lattice&frequency=8"},   {"simplex", "style=lattice&frequency=8"},
        {"value", "style=lattice&frequency=8"},    {"terrain", "wrap=sphere"},
    };
    for (size_t i = 0; i < COUNT_OF(looks); i++) {
        const decoded_png parent =
            fetch_image(spell("/v1/%s/5/1/1/0@2x.png?size=%d&%s", looks[i][0], SIZE, looks[i][1]));
        const size_t row_bytes = (size_t)SIZE * (size_t)parent.channels;
        int faults = 0;
        for (int child = 0; child < 4; child++) {
            const decoded_png part =
                fetch_image(spell("/v1/%s/5/2/%d/%d.png?size=%d&%s", looks[i][0], 2 + child % 2,
                                  child / 2, SIZE, looks[i][1]));
            for (size_t row = 0; row < SIZE; row++)
                faults +=
                    memcmp(part.pixels + row * row_bytes,
                           parent.pixels + ((child / 2 * SIZE + row) * 2 + child % 2) * row_bytes,
                           row_bytes) != 0;
        }
        cr_expect_eq(faults, 0, "%s?%s: %d rows differ", looks[i][0], looks[i][1], faults);
    }
}

Test(render_tiles, a_border_holds_the_pixels_of_the_neighbour) {
    static const char *const looks[] = {"style=hillshade&wrap=sphere", "style=lattice",
                                        "style=normal&align=edge", "style=lattice&align=edge"};
    for (size_t i = 0; i < COUNT_OF(looks); i++) {
        const decoded_png wide =
            fetch_image(spell("/v1/perlin/5/2/1/1.png?size=32&border=3&%s", looks[i]));
        const decoded_png east = fetch_image(spell("/v1/perlin/5/2/2/1.png?size=32&%s", looks[i]));
        const int first = strstr(looks[i], "edge") ? 34 : 35;
        cr_assert_eq(wide.width, 38);
        for (int row = 0; row < 32; row++)
            cr_assert_arr_eq(wide.pixels + ((row + 3) * 38 + first) * wide.channels,
                             east.pixels + row * 32 * east.channels, 3 * (size_t)east.channels,
                             "%s, row %d", looks[i], row);
    }
}

Test(render_tiles, a_slice_of_a_volume_is_the_tile_at_its_time) {
    enum { SLICE = 16 * 16 * 3 };
    const char *query = "size=16&octaves=2&dims=3&field=curl";
    const float *volume = floats_of(spell("/v1/perlin/5/1/0/1.f32?%s&t=2&depth=5", query));
    for (int k = 0; k < 5; k++)
        cr_expect_arr_eq(volume + k * SLICE,
                         floats_of(spell("/v1/perlin/5/1/0/1.f32?%s&t=%.17g", query, 2 + k / 32.0)),
                         SLICE * sizeof(float), "slice %d", k);
}

Test(render_tiles, the_lattice_route_gives_the_gradients_that_make_the_noise) {
    const cJSON *lattice = fetch_json("/v1/perlin/3/lattice/1/-1/2.json?frequency=6");
    const double scale = member(lattice, "scale")->valuedouble;
    cr_expect_float_eq(member(lattice, "cell_width")->valuedouble, 1.0 / 3, 1e-12);
    cr_assert_geq(cJSON_GetArraySize(member(lattice, "points")), 25);
    const cJSON *point = NULL;
    cJSON_ArrayForEach(point, member(lattice, "points")) {
        const number_list row = numbers_in(point);
        const number_list slope =
            fetch_numbers(spell("/v1/perlin/3/sample?frequency=6&field=gradient&x=%.17g&y=%.17g",
                                (row.at[0] - 1) / 2, (row.at[1] + 2) / 2),
                          "value");
        for (int axis = 0; axis < 2; axis++)
            cr_expect_float_eq(slope.at[axis], row.at[2 + axis] * scale * 6, 1e-3);
    }
}

Test(render_tiles, a_lattice_too_fine_to_draw_leaves_the_plain_colours) {
    const char *tile = "/v1/perlin/3/0/0/0.png?size=16&frequency=1e9&ramp=fire";
    cr_expect(same_bytes(fetch(spell("%s&style=lattice", tile)), fetch(tile)));
}
