/* Reading ramps, and blending them. */
#include <criterion/criterion.h>

#include "base/text.h"
#include "style/ramp.h"

static const ramp_palette *palette_of(const char *text, int steps) {
    static ramp_palette palette;
    ramp colors;
    nt_error error;
    cr_assert_eq(ramp_parse(text, &colors, &error), NT_OK, "%s", error.message);
    ramp_fill_palette(&colors, steps, &palette);
    return &palette;
}

static bool same_key(const char *a, const char *b) {
    buffer keys[2] = {{0}};
    for (int i = 0; i < 2; i++) {
        ramp colors;
        cr_assert_eq(ramp_parse(i ? b : a, &colors, NULL), NT_OK, "%s", i ? b : a);
        ramp_append_key(&colors, &keys[i]);
    }
    const bool same =
        keys[0].length == keys[1].length && !memcmp(keys[0].data, keys[1].data, keys[0].length);
    buffer_free(&keys[0]);
    buffer_free(&keys[1]);
    return same;
}

Test(ramp, spellings_of_one_ramp_share_a_key_and_others_do_not) {
    cr_assert(same_key("Terrain", "terrain"));
    cr_assert(same_key("0:ff8800,0.5:000000", " -0.0 : #F80 , .5e0:#000000, "));
    cr_assert(!same_key("0:ff8800,0.5:000000", "0:ff8801,0.5:000000"));
    cr_assert(!same_key("0:ff8800,0.5:000000", "0:ff8800,0.50000001:000000"));
    cr_assert(!same_key("blue", "fire"));
}

Test(ramp, a_fault_is_named) {
    static const char *const cases[][2] = {
        {"", "unknown"},
        {"terain", "terrain, blue"},
        {"0:000000", "at least 2"},
        {"0:000000,1:fffff", "stop 2, \"1:fffff\", must be pos:rrggbb"},
        {"0:000000,1:fffffff", "stop 2"},
        {"000000,ffffff", "stop 1"},
        {"0:000,,1:fff", "stop 2"},
        {"nan:000,1:fff", "stop 1"},
        {"0:000,1.5:fff", "from 0 to 1"},
        {"0.6:000,0.5:fff", "out of order"},
    };
    ramp colors;
    nt_error error;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_eq(ramp_parse(cases[i][0], &colors, &error), NT_BAD_VALUE, "%s", cases[i][0]);
        cr_assert(!strncmp(error.message, "ramp", 4) && strstr(error.message, cases[i][1]), "%s",
                  error.message);
    }
    buffer text = {0};
    for (int i = 1; i <= RAMP_MAX_STOPS + 1; i++) {
        buffer_puts(&text, "1:fff,");
        cr_assert_eq(ramp_parse(text.data, &colors, &error) == NT_OK, i > 1 && i <= RAMP_MAX_STOPS);
    }
    cr_assert(strstr(error.message, "more than 64 stops"));
    buffer_free(&text);
}

Test(ramp, blends_between_stops_and_holds_beyond_them) {
    const ramp_palette *palette = palette_of("0.25:ff0000,0.75:0000c8", 0);
    cr_assert(palette->rgb[0] == 0xff0000 && palette->rgb[RAMP_SHADES / 4] == 0xff0000);
    cr_assert_eq(palette->rgb[RAMP_SHADES / 2], 0x7f0064);
    cr_assert_eq(palette->rgb[RAMP_SHADES - 1], 0x0000c8);
}

Test(ramp, two_stops_at_one_position_make_a_sharp_edge) {
    const ramp_palette *palette = palette_of("0:00f,0.5:00f,0.5:0f0,1:0f0", 0);
    cr_assert_eq(palette->rgb[RAMP_SHADES / 2 - 1], 0x0000ff);
    cr_assert_eq(palette->rgb[RAMP_SHADES / 2], 0x00ff00);
}

Test(ramp, steps_run_from_end_to_end) {
    const ramp_palette *palette = palette_of("gray", 4);
    cr_assert_eq(palette->count, 4);
    cr_assert_arr_eq(palette->rgb, ((const uint32_t[]){0, 0x555555, 0xaaaaaa, 0xffffff}), 16);
    cr_assert_eq(palette_of("gray", 1)->rgb[0], 0x808080);
}

Test(ramp, biome_has_twelve_flat_classes) {
    const ramp_palette *palette = palette_of("biome", 0);
    for (int k = 0; k < 12; k++) {
        const uint32_t *middle = &palette->rgb[(2 * k + 1) * RAMP_SHADES / 24];
        cr_assert(middle[-160] == *middle && middle[160] == *middle);
        cr_assert(k == 0 || middle[-RAMP_SHADES / 12] != *middle);
    }
}

Test(ramp, every_built_in_one_parses) {
    for (int i = 0; i < ramp_count; i++) {
        const ramp_palette *palette = palette_of(ramp_table[i].name, 0);
        cr_assert_neq(palette->rgb[0], palette->rgb[RAMP_SHADES - 1], "%s", ramp_table[i].name);
    }
}
