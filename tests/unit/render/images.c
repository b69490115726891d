/* The image route: where its samples lie, how it is shaded, and what it refuses. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "unit/render/fetch.h"

#define BASE "/v1/perlin/42/"

Test(render_images, the_whole_square_is_tile_0_and_a_quarter_is_a_tile_of_zoom_1) {
    static const char *const cases[][3] = {
        {"perlin", "f32", "octaves=auto&wrap=sphere"},
        {"perlin", "png", "field=curl"},
        {"terrain", "png", "wrap=sphere"},
        {"perlin", "tif", "octaves=2"},
        {"planet", "png", "wrap=sphere"},
        {"planet", "npy", "layers=height,water"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *base = spell("/v1/%s/42", cases[i][0]);
        const char *rest = spell("%s?size=128&%s", cases[i][1], cases[i][2]);
        cr_expect(same_bytes(fetch(spell("%s/image.%s", base, rest)),
                             fetch(spell("%s/0/0/0.%s", base, rest))),
                  "%s %s", base, rest);
        cr_expect(same_bytes(fetch(spell("%s/image.%s&bbox=0,-90,180,0", base, rest)),
                             fetch(spell("%s/1/1/1.%s", base, rest))),
                  "%s %s", base, rest);
    }
}

Test(render_images, equirectangular_pixels_are_samples_at_even_degrees) {
    const char *query = "octaves=3&wrap=sphere";
    const number_list image = fetch_numbers(
        spell(BASE "image.json?size=4x80&projection=equirectangular&bbox=160,-70,-160,90&%s",
              query),
        "values");
    cr_assert_eq(image.count, 4 * 80);
    for (int i = 0; i < 4 * 80; i += 11) {
        const char *target =
            spell(BASE "sample?lon=%d&lat=%d&%s", 165 + i % 4 * 10, 89 - i / 4 * 2, query);
        cr_expect_float_eq(image.at[i], fetch_numbers(target, "value").at[0], 1e-6, "%s", target);
    }
}

Test(render_images, a_side_or_a_box_that_is_left_out_gives_square_pixels) {
    const cJSON *wide = fetch_json(BASE "image.json?size=64&projection=equirectangular");
    const cJSON *tall = fetch_json(BASE "image.json?size=64&bbox=0,-90,90,90");
    cr_expect(member(wide, "width")->valueint == 64 && member(wide, "height")->valueint == 32);
    cr_expect(member(tall, "width")->valueint == 16 && member(tall, "height")->valueint == 64);
    const buffer band = fetch(BASE "image.f32?size=64x32");
    const char *middle = fetch(BASE "0/0/0.f32?size=64").data + sizeof(float) * 64 * 16;
    cr_expect(band.length == sizeof(float) * 64 * 32 &&
              memcmp(band.data, middle, band.length) == 0);
}

/* Row r of the first lies on row 3r + 1 of the second. */
Test(render_images, shading_does_not_depend_on_the_shape_of_pixels) {
    const char *rest = "style=normal&exaggeration=1500&frequency=2&wrap=sphere&bbox=-40,20,40,70";
    for (int flat = 0; flat < 2; flat++) {
        const char *projection = flat ? "equirectangular" : "mercator";
        const decoded_png few =
            fetch_image(spell(BASE "image.png?size=64x50&projection=%s&%s", projection, rest));
        const decoded_png many =
            fetch_image(spell(BASE "image.png?size=64x150&projection=%s&%s", projection, rest));
        int steepest = 0;
        for (int i = 0; i < 64 * 50 * 3; i++) {
            const int other = many.pixels[(i / 192 * 3 + 1) * 192 + i % 192];
            cr_assert_leq(abs(few.pixels[i] - other), 2, "%s, at %d", projection, i);
            steepest = i % 3 == 1 && abs(other - 128) > steepest ? abs(other - 128) : steepest;
        }
        cr_expect_gt(steepest, 15);
    }
}

Test(render_images, any_shape_of_a_planet_can_be_painted) {
    static const char *const queries[] = {
        "size=1x1",
        "size=300x1",
        "size=1x300",
        "size=40x70&bbox=10,80,30,90",
        "size=70x3&bbox=170,-90,-170,-60",
        "size=33&bbox=5,5,5.00001,5.00001",
    };
    for (size_t i = 0; i < COUNT_OF(queries); i++)
        for (int kind = 0; kind < 4; kind++)
            cr_expect_gt(fetch(spell("/v1/planet/1/image.jpg?%s&projection=%s&%s", queries[i],
                                     kind % 2 ? "mercator" : "equirectangular",
                                     kind / 2 ? "wrap=sphere" : "style=relief"))
                             .length,
                         0);
}

Test(render_images, spellings_share_a_key_and_shapes_do_not) {
    static const char *const rows[][2] = {
        {"", "size=1024x1024&projection=mercator&bbox=-180,-90,180,90"},
        {"size=64x32", "size=64%C3%9732"},
        {"size=64x33", "size=64+X+33"},
        {"size=64x32&projection=equirectangular", "size=64&projection=equirectangular"},
        {"size=9x9&bbox=170,0,-170,9", "size=9,9&bbox=170,0,190,9"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        for (size_t k = 0; k < COUNT_OF(rows); k++)
            cr_expect_eq(same_key(identity_of(spell(BASE "image.png?%s", rows[i][0])),
                                  identity_of(spell(BASE "image.png?%s", rows[k][1]))),
                         i == k, "%s and %s", rows[i][0], rows[k][1]);
}

Test(render_images, a_refusal_says_what_is_allowed) {
    static const char *const cases[][2] = {
        {"size=0x5", "from 1 to 4097"},
        {"size=4098x5", "from 1 to 4097"},
        {"size=5x", "as in 2048x1024"},
        {"size=5x5x5", "as in 2048x1024"},
        {"size=big", "as in 2048x1024"},
        {"bbox=1,2,3", "4"},
        {"bbox=0,50,10,40", "south must be less than north"},
        {"bbox=0,0,10,91", "from -90 to 90"},
        {"bbox=0,0,500000,10", "from -360 to 360"},
        {"bbox=7,0,7,10", "must differ"},
        {"bbox=0,86,10,89", "projection=equirectangular"},
        {"bbox=0,0,1e-12,1e-12", "at least 1e-7"},
        {"bbox=0,0,1e-5,80&size=99x99", "widen it"},
        {"projection=polar", "equirectangular"},
        {"border=1", "they apply to tiles"},
        {"style=lattice", "is for tiles"},
        {"size=4097x4097&octaves=32&warp=1&warp_octaves=8&wrap=sphere&t=1&fractal=eroded",
         "the work limit"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refused(spell(BASE "image.png?%s", cases[i][0]), 400, cases[i][1]);
    expect_refused(BASE "0/0/0.png?bbox=0,0,1,1", 400, "the routes image");
    expect_refused(BASE "image.glb", 404, ".png, .jpg");
}
