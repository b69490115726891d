/* The number writer, against the C library. */
#include <criterion/criterion.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/number_print.h"
#include "base/text.h"
#include "support/image.h"

static int significant_digits(const char *text) {
    int count = 0;
    int zeros = 0;
    for (; *text && *text != 'e'; text++) {
        if (*text == '0' && count > 0) {
            zeros++;
        } else if (*text >= '1' && *text <= '9') {
            count += zeros + 1;
            zeros = 0;
        }
    }
    return count;
}

static bool reads_as(const char *text, double value, bool is_float) {
    const double wide = strtod(text, NULL);
    return signbit(wide) == signbit(value) &&
           (is_float ? strtof(text, NULL) == value && (float)wide == value : wide == value);
}

static void check_exact(buffer *text, double value, bool is_float) {
    text->length = 0;
    if (is_float)
        numbers_append_floats(text, &(float){(float)value}, 1, NUMBERS_EXACT);
    else
        numbers_append_doubles(text, &value, 1, NUMBERS_EXACT);
    if (!reads_as(text->data, value, is_float) ||
        text->length >= (is_float ? NUMBERS_FLOAT_BYTES : NUMBERS_DOUBLE_BYTES))
        cr_assert_fail("%a printed as %s", value, text->data);
    /* Large whole numbers are printed in full, and the tiniest need not be short. */
    const int digits = significant_digits(text->data);
    if (digits < 2 || fabs(value) < (is_float ? FLT_MIN : DBL_MIN) ||
        (is_float && fabs(value) > 0x1p24 && fabs(value) < 0x1p53))
        return;
    char shorter[40];
    snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    if (reads_as(shorter, value, is_float))
        cr_assert_fail("%s could be %s", text->data, shorter);
}

Test(numbers, floats_read_back_from_the_fewest_digits) {
    buffer text = {0};
    uint64_t state = 1;
    for (int i = 0; i < 150000; i++) {
        const uint32_t bits = (uint32_t)image_random(&state);
        float any = 0;
        memcpy(&any, &bits, sizeof any);
        check_exact(&text, isfinite(any) ? any : FLT_MAX, true);
        check_exact(&text, ldexpf(image_random_value(&state), -(i % 18)), true);
    }
    for (int power = -149; power < 128; power++) {
        const float edge = ldexpf(1, power);
        check_exact(&text, edge, true);
        check_exact(&text, nextafterf(edge, 0), true);
        check_exact(&text, -nextafterf(edge, INFINITY), true);
    }
    check_exact(&text, 7.038531e-26F, true); /* as these digits, it is wrong by way of a double */
    buffer_free(&text);
}

Test(numbers, doubles_read_back_from_the_fewest_digits) {
    buffer text = {0};
    uint64_t state = 2;
    for (int i = 0; i < 100000; i++) {
        const double unit = (double)(int64_t)image_random(&state) * 0x1p-63;
        check_exact(&text, ldexp(unit, i % 20 ? i % 110 - 45 : i / 20 % 2090 - 1070), false);
    }
    for (int power = -1074; power < 1024; power++)
        check_exact(&text, ldexp(1, power), false);
    buffer_free(&text);
}

Test(numbers, are_spelled_as_json_wants) {
    const float values[] = {0,     -0.0F,   1,       -1,  0.5F,     0.1F,  0.01F,   -0.00025F,
                            1e-5F, 1.5e-7F, 1234.5F, 100, 16777216, 1e20F, FLT_MAX, 0.99999994F};
    buffer text = {0};
    numbers_append_floats(&text, values, COUNT_OF(values), NUMBERS_EXACT);
    cr_assert_str_eq(text.data, "0,-0,1,-1,0.5,0.1,0.01,-0.00025,0.00001,1.5e-7,1234.5,100,"
                                "16777216,1e20,3.4028235e38,0.99999994");
    buffer_free(&text);
}

Test(numbers, precision_rounds_as_printf_does_but_drops_the_sign_of_zero) {
    buffer text = {0};
    uint64_t state = 3;
    for (int i = 0; i < 100000; i++) {
        const int precision = i % (NUMBERS_MAX_PRECISION + 1);
        const float value = i % 7 ? ldexpf(image_random_value(&state), i % 23 - 8)
                                  : (float)image_random_below(&state, 1024) / 256;
        char expected[40];
        snprintf(expected, sizeof expected, "%.*f", precision, value);
        text.length = 0;
        numbers_append_floats(&text, &value, 1, precision);
        if (strcmp(text.data, expected + (*expected == '-' && strtod(expected, NULL) == 0)) != 0)
            cr_assert_fail("%s is not %s", text.data, expected);
    }
    text.length = 0;
    numbers_append_doubles(&text, (const double[]){-1e300, 281474976710656.5}, 2, 3);
    cr_assert_str_eq(text.data, "-1e300,281474976710656.5");
    buffer_free(&text);
}

Test(numbers, rows_are_json_arrays_or_csv_lines) {
    buffer text = {0};
    numbers_append_float_rows(&text, (const float[]){1, 2, 0.25F, -4}, 2, 2, NUMBERS_JSON, 1);
    cr_assert_str_eq(text.data, "[1.0,2.0],[0.2,-4.0]");
    text.length = 0;
    numbers_append_double_rows(&text, (const double[]){0.1, 2, 3, 4}, 2, 2, NUMBERS_CSV,
                               NUMBERS_EXACT);
    numbers_append_floats(&text, (const float[]){0}, 0, NUMBERS_EXACT);
    cr_assert_str_eq(text.data, "0.1,2\n3,4\n");
    buffer_free(&text);
}
