/* Parsing, comparing and describing parameters by their rows. */
#include <criterion/criterion.h>

#include "base/param.h"
#include "base/text.h"

enum { MODE, COUNT, SCALE, PLACE, LABEL };

static const param rows[] = {
    [MODE] = {"mode", PARAM_KEYWORD, .keywords = PARAM_KEYWORDS("plain", "fancy")},
    [COUNT] = {"count", PARAM_INTEGER, 0, 1, 9, PARAM_KEYWORDS("auto"), .fallback = 3},
    [SCALE] = {"scale", PARAM_NUMBER, 0, -0.5, 2, .fallback = 1},
    [PLACE] = {"place", PARAM_POINT, 0, 2, 3, .fallback_note = "none"},
    [LABEL] = {"label", PARAM_TEXT, .min = 1, .max = 4},
};

static param_value parsed(int row, const char *text) {
    param_value value = param_default(&rows[row]);
    cr_assert_eq(param_parse(&rows[row], text, &value, NULL), NT_OK, "%s", text);
    return value;
}

Test(param, each_type_is_read) {
    cr_assert(param_find(rows, COUNT_OF(rows), "SCALE") == SCALE &&
              param_find(rows, 2, "scale") < 0);
    cr_assert(parsed(MODE, "Fancy").keyword == 1 && parsed(COUNT, "AUTO").keyword == 0);
    cr_assert(parsed(COUNT, "9.0").number == 9 && parsed(SCALE, "-.5").number == -0.5);
    const param_value place = parsed(PLACE, " 1 , -0.5");
    cr_assert(place.count == 2 && place.coordinates[1] == -POSITION_ONE / 2);
    cr_assert_str_eq(parsed(LABEL, "Ab").text, "Ab");
}

Test(param, a_refusal_says_what_is_allowed_and_changes_nothing) {
    static const char *const cases[][5] = {
        [MODE] = {"one of plain, fancy", "", "0", "fanc", "plain,fancy"},
        [COUNT] = {"a whole number from 1 to 9, or auto", "0", "10", "2.5", "nan"},
        [SCALE] = {"a number from -0.5 to 2", "-0.51", "2.0000001", "1x", ""},
        [PLACE] = {"2 to 3 numbers within ±2^49", "1", "1,2,3,4", "1,2,", "1,1e15"},
        [LABEL] = {"text of 1 to 4 bytes", "", "abcde", "日本", "     "},
    };
    for (size_t n = 0; n < COUNT_OF(rows) * 4; n++) {
        const param *row = &rows[n / 4];
        param_value value = param_default(row);
        nt_error error;
        cr_assert_eq(param_parse(row, cases[n / 4][1 + n % 4], &value, &error), NT_BAD_VALUE);
        cr_expect(strstr(error.message, row->name) == error.message &&
                      strstr(error.message, cases[n / 4][0]),
                  "%s", error.message);
        cr_assert(!value.given && value.number == row->fallback);
    }
}

Test(param, values_are_equal_just_when_their_keys_are_and_only_then_may_repeat) {
    /* The first two of each row mean the same. */
    static const char *const texts[][4] = {[MODE] = {"fancy", "FANCY", "plain", "Plain"},
                                           [COUNT] = {"2", "2e0", "auto", "3"},
                                           [SCALE] = {"0", "-0.0", "1e-300", "1"},
                                           [PLACE] = {"1,2", "1.0, 2", "1,2,0", "2,1"},
                                           [LABEL] = {"ab", "ab", "Ab", "a"}};
    for (int n = 0; n < (int)COUNT_OF(rows) * 3; n++) {
        const int row = n / 3;
        const char *other = texts[row][1 + n % 3];
        param_value values[2] = {parsed(row, texts[row][0]), parsed(row, other)};
        buffer keys[2] = {{0}};
        for (int i = 0; i < 2; i++)
            param_append_key(&rows[row], &values[i], &keys[i]);
        const bool same = n % 3 == 0;
        cr_expect_eq(param_equal(&rows[row], &values[0], &values[1]), same, "%s", other);
        cr_expect_eq(strcmp(keys[0].data, keys[1].data) == 0, same, "%s", other);
        cr_expect_eq(param_parse(&rows[row], other, &values[0], NULL) == NT_OK, same, "%s", other);
        buffer_free(&keys[0]);
        buffer_free(&keys[1]);
    }
}

Test(param, a_default_spelled_out_is_the_default) {
    const param_value values[] = {parsed(MODE, "plain"), parsed(COUNT, "3"), parsed(SCALE, "1.5"),
                                  parsed(PLACE, "0,0")};
    for (int row = MODE; row <= PLACE; row++)
        cr_expect_eq(param_is_default(&rows[row], &values[row]), row <= COUNT);
}
