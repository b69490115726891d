/* Reading numbers and positions from text, the same way in every locale. */
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIGITS = 96, DOUBLE_DIGITS = 17, MAX_EXPONENT = 100000 };

/* The number digits * 10^exponent, with no leading or trailing zeros in digits. */
typedef struct {
    bool negative;
    int count;
    int exponent;
    char digits[MAX_DIGITS + 16]; /* room for an exponent, for strtod */
} decimal;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static const char *scan_exponent(const char *text, int *exponent) {
    if (*text != 'e' && *text != 'E')
        return text;
    const char *at = text + 1;
    const bool negative = *at == '-';
    if (*at == '-' || *at == '+' || *at == ' ')
        at++;
    if (!is_digit(*at))
        return text;
    int value = 0;
    for (; is_digit(*at); at++)
        if (value < MAX_EXPONENT)
            value = value * 10 + (*at - '0');
    *exponent += negative ? -value : value;
    return at;
}

static const char *scan_decimal(const char *text, decimal *out) {
    out->negative = *text == '-';
    out->count = out->exponent = 0;
    if (*text == '-' || *text == '+')
        text++;
    bool any = false;
    bool after_point = false;
    for (; is_digit(*text) || (*text == '.' && !after_point); text++) {
        if (*text == '.') {
            after_point = true;
            continue;
        }
        any = true;
        if (out->count == MAX_DIGITS)
            out->exponent++;
        else if (out->count > 0 || *text != '0')
            out->digits[out->count++] = *text;
        out->exponent -= after_point;
        if (abs(out->exponent) > MAX_EXPONENT)
            return NULL;
    }
    for (; out->count > 0 && out->digits[out->count - 1] == '0'; out->count--)
        out->exponent++;
    return any ? scan_exponent(text, &out->exponent) : NULL;
}

static double decimal_to_double(decimal *number) {
    /* Exact in a double, so that one multiplication or division rounds correctly. */
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (number->count == 0)
        return 0;
    double value = 0;
    if (number->count <= 15 && abs(number->exponent) <= 22) {
        int64_t whole = 0;
        for (int i = 0; i < number->count; i++)
            whole = whole * 10 + (number->digits[i] - '0');
        value = number->exponent < 0 ? (double)whole / powers[-number->exponent]
                                     : (double)whole * powers[number->exponent];
    } else {
        /* Without a decimal point, strtod has no use for the locale. */
        snprintf(number->digits + number->count, 16, "e%d", number->exponent);
        value = strtod(number->digits, NULL);
    }
    return number->negative ? 0 - value : value;
}

const char *number_scan(const char *text, double *out) {
    decimal number;
    text = scan_decimal(text, &number);
    if (!text)
        return NULL;
    *out = decimal_to_double(&number);
    return isfinite(*out) ? text : NULL;
}

/* number is within the range of a position. Rounds down, as tiles do. */
static position decimal_to_position(const decimal *number) {
    const int point = number->count + number->exponent;
    uint128 fraction = 0;
    bool inexact = false;
    for (int i = number->count - 1; i >= point && i >= -MAX_DIGITS; i--) {
        fraction += (uint128)(i < 0 ? 0 : number->digits[i] - '0') << 64;
        inexact |= fraction % 10 != 0;
        fraction /= 10;
    }
    position whole = 0;
    for (int i = 0; i < point; i++)
        whole = whole * 10 + (i < number->count ? number->digits[i] - '0' : 0);
    const position size = whole * POSITION_ONE + (position)fraction;
    return number->negative ? -size - inexact : size;
}

const char *position_scan(const char *text, position *out) {
    decimal number;
    text = scan_decimal(text, &number);
    if (!text)
        return NULL;
    const double nearest = decimal_to_double(&number);
    if (fabs(nearest) > POSITION_LIMIT)
        return NULL;
    *out = number.count <= DOUBLE_DIGITS ? position_from_double(nearest)
                                         : decimal_to_position(&number);
    return text;
}

bool number_parse(const char *text, double *out) {
    text = number_scan(text + strspn(text, " \t"), out);
    return text && text[strspn(text, " \t")] == '\0';
}

position position_from_double(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const int shift = (int)(bits >> 52 & 0x7ff) - 1075 + 64;
    position mantissa = (position)((bits & ((1ULL << 52) - 1)) | 1ULL << 52);
    if (value == 0)
        return 0;
    if (value < 0)
        mantissa = -mantissa;
    return shift >= 0 ? (position)((uint128)mantissa << shift)
                      : mantissa >> (shift < -64 ? 64 : -shift);
}

double position_to_double(position value) {
    return (double)value * 0x1p-64;
}
