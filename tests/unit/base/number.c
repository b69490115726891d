/* Numbers and positions from text, and the elementary functions. */
#include "base/exact.h"
#include "unit/field/probe.h"

Test(number, reads_what_people_and_programs_write) {
    static const char *const texts[] = {"4",      "+4.0",    " 4\t",    "4.",  ".4e1",
                                        "400E-2", "0.04e 2", "0.04e+2", "0004"};
    for (size_t n = 0; n < COUNT_OF(texts); n++) {
        double value = 0;
        cr_expect(number_parse(texts[n], &value) && value == 4, "%s", texts[n]);
    }
    double zero = 1;
    cr_assert(number_parse("-0", &zero) && zero == 0 && !signbit(zero));
    cr_assert(number_parse("-1e-999999999999", &zero) && zero == 0 && !signbit(zero));
}

Test(number, refuses_the_rest) {
    static const char *const texts[] = {
        "",    " ",    "-",   ".",     "e5",  "1e",  "1e+",   "nan",
        "inf", "0x10", "1,5", "1.2.3", "1 2", "--1", "1e999", "1e99999999999"};
    for (size_t n = 0; n < COUNT_OF(texts); n++)
        cr_expect(!number_parse(texts[n], &(double){0}), "%s", texts[n]);
}

Test(number, agrees_with_strtod_and_reads_back_what_it_writes) {
    uint64_t dice = 1;
    for (int n = 0; n < 20000; n++) {
        const double value =
            ldexp(dice_between(&dice, -1, 1), n % 4 ? n % 80 - 40 : n % 2090 - 1070);
        char text[64];
        snprintf(text, sizeof text, "%.*g", 1 + n % 23, value);
        double read = 0;
        cr_assert(number_parse(text, &read) && read == strtod(text, NULL), "%s", text);
        cr_assert_eq(strtod(number_format(value, text), NULL), value, "%s", text);
    }
    cr_assert_str_eq(number_format(0.1, (char[NUMBER_TEXT_SIZE]){0}), "0.1");
}

static position position_of(const char *text) {
    position at = 0;
    const char *end = position_scan(text, &at);
    cr_assert(end && !*end, "%s", text);
    return at;
}

Test(position, up_to_17_digits_name_a_double_and_more_are_exact) {
    cr_assert(position_of("0.1") == (position)ldexp(0.1, 64));
    cr_assert(position_of("0.10000000000000001") == position_of("0.1"));
    cr_assert(position_of("0.100000000000000000000000000001") == POSITION_ONE / 10);
    cr_assert(position_of("-0.100000000000000000000000000001") == -POSITION_ONE / 10 - 1);
    const position far = (TILE_INDEX_LIMIT - 1) * POSITION_ONE + POSITION_ONE / 512;
    cr_assert(position_of("281474976710655.001953125") == far);
    cr_assert(position_of("-2.81474976710655001953125e14") == -far);
    cr_assert(position_of("1e-300") == 0 && position_of("-1e-300") == -1);
    cr_assert(position_of("-1.00000000000000000001e-300") == -1);
}

Test(position, its_range_ends_at_two_to_the_49) {
    cr_assert(position_of("-562949953421312") == -2 * TILE_INDEX_LIMIT * POSITION_ONE);
    static const char *const texts[] = {"562949953421313", "-1e15", "1e999", "x", ""};
    for (size_t n = 0; n < COUNT_OF(texts); n++)
        cr_expect_null(position_scan(texts[n], &(position){0}), "%s", texts[n]);
}

Test(position, a_double_is_rounded_down) {
    uint64_t dice = 2;
    for (int n = 0; n < 5000; n++) {
        const double value = ldexp(dice_between(&dice, -1, 1), n % 200 - 138);
        cr_assert(position_from_double(value) == (position)floor(ldexp(value, 64)), "%a", value);
        cr_assert_float_eq(position_to_double(position_from_double(value)), value, 0x1p-64);
    }
}

Test(exact, functions_agree_with_the_c_library_to_the_last_places) {
    uint64_t dice = 3;
    for (int n = 0; n < 20000; n++) {
        const double x = ldexp(dice_between(&dice, -1, 1), n % 30 - 20);
        const double y = dice_between(&dice, -2, 2);
        cr_assert_float_eq(exact_sin_turns(x), sin(2 * M_PI * remainder(x, 1)), 1e-15);
        cr_assert_float_eq(exact_cos_turns(x), cos(2 * M_PI * remainder(x, 1)), 1e-15);
        cr_assert_float_eq(exact_atan2_turns(y, x), atan2(y, x) / (2 * M_PI), 4e-16);
        cr_assert_float_eq(exact_exp(x) / exp(x), 1, 1e-15);
        cr_assert_float_eq(exact_log(exp(x)), log(exp(x)), 1e-15 * fabs(x) + 1e-18);
    }
}

Test(exact, quarter_turns_and_limits_are_exact) {
    for (int quarter = -8; quarter <= 8; quarter++) {
        cr_assert_eq(exact_sin_turns(quarter / 4.0), round(sin(quarter * M_PI / 2)));
        cr_assert_eq(exact_cos_turns(quarter / 4.0), round(cos(quarter * M_PI / 2)));
    }
    cr_assert(exact_sin_turns(1e300) == 0 && exact_atan2_turns(0, 0) == 0);
    cr_assert(exact_exp(0) == 1 && exact_log(1) == 0 && exact_exp(1e9) == exact_exp(700));
}
