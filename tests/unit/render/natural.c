/* style=natural: what its pictures show, and that they are the same however they are asked for. */
#include "style/natural.h"

#include <stdlib.h>
#include <zlib.h>

#include "field/places.h"
#include "support/image.h"
#include "unit/field/probe.h"
#include "unit/render/fetch.h"

typedef struct {
    const char *noise, *query, *place;
    int zoom;
} view;

static const view views[] = {
    {"planet", "wrap=sphere", "coast", 1},   {"planet", "wrap=sphere", "summit", 6},
    {"planet", "wrap=sphere", "summit", 12}, {"planet", "wrap=sphere", "valley", 14},
    {"planet", "wrap=sphere", "spawn", 17},  {"planet", "wrap=none", "coast", 15},
    {"realm", "wrap=none", "valley", 4},     {"realm", "wrap=none", "spawn", 9},
    {"terrain", "wrap=sphere", "coast", 4},  {"perlin", "octaves=6", "summit", 2},
};

/* The path of the tile that holds a view's place, moved by some tiles, up to its ending. */
static const char *tile_of(const view *of, int east, int south) {
    field_spec spec;
    field_place place;
    probe_spec(probe_of(of->noise, 42, "%s", of->query), &spec);
    cr_assert_eq(field_place_find(&spec, of->place, &place, NULL), NT_OK);
    return spell("/v1/%s/42/%d/%lld/%lld", of->noise, of->zoom,
                 (long long)(place.at[0] >> (64 - of->zoom)) + east,
                 (long long)(place.at[1] >> (64 - of->zoom)) + south);
}

static decoded_png picture_of(const view *of, int east, int south, const char *more) {
    return fetch_image(
        spell("%s.png?style=natural&%s&%s", tile_of(of, east, south), of->query, more));
}

static const uint8_t *pixel_at(const decoded_png *image, int x, int y) {
    return image->pixels + (size_t)y * image->row_bytes + (size_t)x * 3;
}

/* Expects the columns of part from the first on to be the whole's from left, top on. */
static void expect_within(const decoded_png *whole, int left, int top, const decoded_png *part,
                          const char *what) {
    const int columns = whole->width - left < part->width ? whole->width - left : part->width;
    int differing = 0;
    for (int y = 0; y < part->height && top + y < whole->height; y++)
        differing +=
            memcmp(pixel_at(whole, left, top + y), pixel_at(part, 0, y), (size_t)columns * 3) != 0;
    cr_expect_eq(differing, 0, "%d rows of %s differ", differing, what);
}

/* The pixels of a /v1/ URL never change. scripts/pin-natural.sh writes the list. */
Test(natural, pixels_are_pinned_on_every_level) {
    static const uint32_t pinned[COUNT_OF(views)] = {
#include "unit/render/natural_pins.inc"
    };
    for (size_t n = 0; n < COUNT_OF(views); n++) {
        uLong crc = 0;
        FOR_EACH_LEVEL(level) {
            const decoded_png image = picture_of(&views[n], 0, 0, n % 3 ? "size=256" : "size=150");
            crc = crc32(0, image.pixels, (uInt)(image.row_bytes * (size_t)image.height));
            cr_expect_eq(crc, pinned[n], "view %zu on %s", n, simd_names[level]);
        }
        if (getenv("NOISETILE_PRINT_PINS"))
            printf("0x%08lx, /* %s */\n", crc, tile_of(&views[n], 0, 0));
    }
}

Test(natural, neighbours_have_no_seam) {
    static const char *const cuts[] = {"size=256", "size=101&align=edge"};
    for (size_t n = 1; n < COUNT_OF(views); n++) {
        const char *cut = cuts[n % 2];
        const int steps = n % 2 ? 100 : 256;
        const decoded_png whole = picture_of(&views[n], 0, 0, spell("%s&border=40", cut));
        for (int side = 0; side < 3; side++) {
            const decoded_png part = picture_of(&views[n], side == 1, side == 2, cut);
            expect_within(&whole, 40 + steps * (side == 1), 40 + steps * (side == 2), &part,
                          tile_of(&views[n], side == 1, side == 2));
        }
    }
}

Test(natural, repeats_where_the_world_does_and_works_far_away) {
    const decoded_png first = fetch_image("/v1/realm/42/2/0/0.png?wrap=xy&size=128&border=8");
    const decoded_png again = fetch_image("/v1/realm/42/2/4/-4.png?wrap=xy&size=128&border=8");
    expect_within(&first, 0, 0, &again, "the next turn");
    const decoded_png whole = fetch_image("/v1/realm/42/1/-281474976710656/9.png?border=30");
    const decoded_png part = fetch_image("/v1/realm/42/1/-281474976710655/9.png");
    expect_within(&whole, 286, 30, &part, "a far tile");
}

static double block_mean(const decoded_png *image, int x, int y, int side, int channel) {
    int sum = 0;
    for (int i = 0; i < side * side; i++)
        sum += pixel_at(image, x * side + i % side, y * side + i / side)[channel];
    return (double)sum / (side * side);
}

Test(natural, a_zoom_keeps_the_colours_of_the_zoom_before) {
    for (size_t n = 0; n < COUNT_OF(views); n++) {
        const decoded_png far = picture_of(&views[n], 0, 0, "size=128&exaggeration=0");
        const decoded_png near = picture_of(&views[n], 0, 0, "size=256&exaggeration=0");
        double change = 0;
        for (int i = 0; i < 8 * 8 * 3; i++)
            change += fabs(block_mean(&far, i % 8, i / 8 % 8, 16, i / 64) -
                           block_mean(&near, i % 8, i / 8 % 8, 32, i / 64));
        cr_expect_lt(change / (8 * 8 * 3), 20, "view %zu", n);
    }
}

Test(natural, rivers_show_where_the_catchment_is_largest) {
    int rivers = 0;
    for (int zoom = 5; zoom <= 13; zoom += 2) {
        const view valley = {"planet", "wrap=sphere", "valley", zoom};
        const decoded_png image = picture_of(&valley, 0, 0, "size=256");
        const number_list flow = fetch_numbers(
            spell("%s.json?wrap=sphere&layer=flow", tile_of(&valley, 0, 0)), "values");
        double largest = -1;
        for (size_t i = 0; i < flow.count; i++)
            largest = fmax(largest, flow.at[i]);
        int count = 0;
        int blue = 0;
        for (size_t i = 0; i < flow.count; i++) {
            count += flow.at[i] > largest - 0.03;
            blue += flow.at[i] > largest - 0.03 && image.pixels[3 * i + 2] > image.pixels[3 * i];
        }
        cr_expect_gt(blue, 0.8 * count, "zoom %d: %d of %d", zoom, blue, count);
        rivers += count;
    }
    cr_expect_gt(rivers, 50);
}

Test(natural, survives_any_size_scale_and_light) {
    static const char *const queries[] = {"size=1",
                                          "size=3&align=edge",
                                          "size=129&altitude=0",
                                          "size=17&height_scale=1e-6",
                                          "size=17&height_scale=1e9&exaggeration=1e9",
                                          "size=17&dims=1"};
    static const char *const tiles[] = {"planet/1/0/0/0", "realm/1/30/-5/7", "white/1/12/3/3"};
    for (size_t i = 0; i < COUNT_OF(queries) * COUNT_OF(tiles); i++) {
        const char *target = spell("/v1/%s.png?style=natural&%s", tiles[i % COUNT_OF(tiles)],
                                   queries[i / COUNT_OF(tiles)]);
        const decoded_png image = fetch_image(target);
        FOR_EACH_LEVEL(level) {
            const decoded_png again = fetch_image(target);
            expect_within(&image, 0, 0, &again, target);
        }
    }
}

Test(natural, is_the_default_of_planet_and_realm_unless_a_ramp_is_given) {
    static const char *const same[][2] = {
        {"/v1/planet/1/0/0/0.png", "/v1/planet/1/0/0/0.png?style=natural"},
        {"/v1/realm/1/0/0/0.png", "/v1/realm/1/0/0/0.png?style=natural"},
        {"/v1/realm/1/0/0/0.png?steps=8", "/v1/realm/1/0/0/0.png?steps=8&style=relief"}};
    for (size_t n = 0; n < COUNT_OF(same); n++)
        cr_expect(same_key(identity_of(same[n][0]), identity_of(same[n][1])), "%s", same[n][0]);
    expect_refused("/v1/planet/1/0/0/0.png?style=natural&ramp=blue", 400, "style=natural");
    expect_refused("/v1/planet/1/0/0/0.png?style=natural&field=curl", 400, "one channel");
}

Test(natural, the_ground_has_the_colour_of_its_climate) {
    enum { FOREST, DESERT, SNOW, CLIFF, KINDS, COUNT = 300 };
    static const float climates[KINDS][2] = {{0.4F, 0.6F}, {0.9F, -0.9F}, {-0.7F, 0}, {0.4F, 0.6F}};
    float scenery[COUNT][SCENERY_COUNT];
    float slopes[COUNT];
    for (int i = 0; i < COUNT; i++) {
        const float *climate = climates[i % KINDS];
        memcpy(scenery[i], (float[]){0.05F, climate[0], climate[1], -100, 0}, sizeof scenery[i]);
        slopes[i] = i % KINDS == CLIFF ? 3 : 0.1F;
    }
    uint32_t colors[COUNT];
    natural_ground_colors(scenery[0], slopes, COUNT, 10000, colors);
    int r[KINDS];
    int g[KINDS];
    int b[KINDS];
    for (int i = 0; i < COUNT; i++) {
        cr_assert_eq(colors[i], colors[i % KINDS]);
        r[i % KINDS] = (int)(colors[i] >> 16);
        g[i % KINDS] = (int)(colors[i] >> 8 & 255);
        b[i % KINDS] = (int)(colors[i] & 255);
    }
    cr_expect(g[FOREST] > r[FOREST] + 15 && g[FOREST] > b[FOREST] + 15);
    cr_expect(r[DESERT] > 160 && r[DESERT] > b[DESERT] + 40);
    cr_expect(r[SNOW] > 200 && b[SNOW] >= r[SNOW]);
    cr_expect(abs(r[CLIFF] - g[CLIFF]) < 12 && abs(g[CLIFF] - b[CLIFF]) < 16);
}
