/* Printing numbers: the one place that turns a float or a double into digits.
 *
 * The aim is the fewest digits that read back as the same bits, at the speed of a tile. A binary
 * number is m * 2^e, and its neighbours are a step of 2^e away, so every decimal within half a step
 * of it reads back as it. Multiply all by the power of ten that makes a step between 1 and 10 long.
 * The interval then holds at least one whole number, and at most one multiple of ten. If that
 * multiple is there it is the shortest, since its last digit is a zero that can be dropped;
 * otherwise the nearest whole number is. (The idea is from Raffaello Giulietti's Schubfach.)
 *
 * For the sizes that noise has, the scaling is one exact integer multiplication. Other sizes, which
 * are rare, ask printf for more and more digits until they read back. So does number_format, which
 * keeps printf's spelling (1e-06 for 1e-6) because URLs and world files already hold it. */
#include "base/number_print.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

/* Digits are stored eight or more at a time, so a number may spoil this many bytes after it. */
enum { SLACK_BYTES = 64, MAX_FIVES = 27, MAX_FLOAT_FIVES = 42 };

#define FOUR_POWERS(first) (first), (first)*5, (first)*25, (first)*125
static const uint64_t fives[MAX_FIVES + 1] = {
    FOUR_POWERS(1ULL),
    FOUR_POWERS(625ULL),
    FOUR_POWERS(390625ULL),
    FOUR_POWERS(244140625ULL),
    FOUR_POWERS(152587890625ULL),
    FOUR_POWERS(95367431640625ULL),
    FOUR_POWERS(59604644775390625ULL),
};

#define ASCII_ZEROS 0x3030303030303030ULL

/* The eight digits of value, one in each byte, with the first in the lowest. It is cut into two
 * halves, then four pairs, then eight digits; each cut divides all the parts of the word at once,
 * by a multiplication and a shift. */
static inline uint64_t spread_digits(uint64_t value) {
    const uint64_t fours = value / 10000 | value % 10000 << 32;
    const uint64_t hundreds = fours * 10486 >> 20 & 0x7f0000007fULL;
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = twos * 103 >> 10 & 0xf000f000f000fULL;
    return tens | (twos - 10 * tens) << 8;
}

static inline void store_word(char *out, uint64_t word) {
    memcpy(out, &word, sizeof word);
}

/* The digits of a number, after as many zeros as fill the text, with slack behind them. */
enum { DIGITS_END = 32 };
typedef struct {
    char text[DIGITS_END + 32];
    int count;
} digit_string;

static inline void spell(uint64_t value, digit_string *digits) {
    memset(digits->text, '0', sizeof digits->text);
    int end = DIGITS_END;
    for (; value >= 100000000; value /= 100000000, end -= 8)
        store_word(digits->text + end - 8, spread_digits(value % 100000000) + ASCII_ZEROS);
    const uint64_t first = spread_digits(value);
    store_word(digits->text + end - 8, first + ASCII_ZEROS);
    digits->count = DIGITS_END - end + 8 - __builtin_ctzll(first | 1ULL << 56) / 8;
}

/* Prints value / 10^decimals with that many decimals, of which there are at most 24. */
static inline char *put_fixed(char *out, uint64_t value, int decimals) {
    digit_string digits;
    spell(value, &digits);
    const int whole = digits.count > decimals ? digits.count - decimals : 1;
    memcpy(out, digits.text + DIGITS_END - decimals - whole, 24);
    out += whole;
    *out = '.';
    memcpy(out + 1, digits.text + DIGITS_END - decimals, 24);
    return out + decimals + (decimals > 0);
}

/* Prints value * 10^exponent, which is not 0, in plain form from 0.00001 up to 1e16. */
static char *put_decimal(char *out, uint64_t value, int exponent) {
    for (; value % 10 == 0; value /= 10)
        exponent++;
    int count = 1;
    while (count < 19 && value >= fives[count] << count)
        count++;
    const int magnitude = count + exponent - 1;
    if (magnitude >= -5 && magnitude < 16)
        return exponent > 0 ? put_fixed(out, value * (fives[exponent] << exponent), 0)
                            : put_fixed(out, value, -exponent);
    out = put_fixed(out, value, count - 1);
    *out++ = 'e';
    *out = '-';
    return put_fixed(out + (magnitude < 0), (uint64_t)abs(magnitude), 0);
}

/* Programs often read a float by way of a double, so the digits must survive both roundings. */
static bool reads_back(const char *text, double value, bool is_float) {
    const double wide = strtod(text, NULL);
    return is_float ? (float)wide == value && strtof(text, NULL) == value : wide == value;
}

/* How many significant digits, from fewest up, printf needs for value to read back. The text is
 * written and read in one locale, so it does not matter which. */
static int search_digit_count(double value, bool is_float, int fewest) {
    int count = fewest;
    for (; count < (is_float ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG); count++) {
        char text[NUMBER_TEXT_SIZE];
        snprintf(text, sizeof text, "%.*e", count - 1, value);
        if (reads_back(text, value, is_float))
            break;
    }
    return count;
}

char *number_format_rounded(double value, int digits, char out[NUMBER_TEXT_SIZE]) {
    snprintf(out, NUMBER_TEXT_SIZE, "%.*g", digits, value);
    /* The locale's decimal point, of any length, is all that lies between two runs of digits. */
    char *point = out + strspn(out, "-0123456789");
    if (isfinite(value) && *point && *point != 'e') {
        const char *fraction = point + strcspn(point, "0123456789");
        *point = '.';
        memmove(point + 1, fraction, strlen(fraction) + 1);
    }
    return out;
}

char *number_format(double value, char out[NUMBER_TEXT_SIZE]) {
    return number_format_rounded(value, search_digit_count(value, false, DBL_DIG), out);
}

static char *put_by_search(char *out, double value, bool is_float) {
    char text[NUMBER_TEXT_SIZE];
    const int count = search_digit_count(value, is_float, is_float ? FLT_DIG : DBL_DIG - 1);
    snprintf(text, sizeof text, "%.*e", count - 1, value);
    uint64_t digits = 0;
    const char *at = text;
    for (; *at != 'e'; at++)
        if (*at >= '0' && *at <= '9')
            digits = digits * 10 + (uint64_t)(*at - '0');
    return put_decimal(out, digits, (int)strtol(at + 1, NULL, 10) - count + 1);
}

/* The least k for which 10^k * 2^-bits is at least 1. 1233 / 4096 is log10(2) closely enough. */
static inline int decimals_for(int bits) {
    return (bits * 1233 + 4095) >> 12;
}

/* Prints a value above 0 whose type has mantissa_bits bits after the point. */
static char *put_shortest(char *out, double value, int mantissa_bits) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const bool is_float = mantissa_bits == 23;
    const uint64_t fraction = bits << 12 >> (64 - mantissa_bits);
    const int point = 1023 + mantissa_bits - (int)(bits >> 52); /* value is m / 2^point */
    /* Below a power of two the step is half as long, which one more decimal may have to make up. */
    const int decimals = decimals_for(point + (fraction == 0));
    /* A whole number is printed in full: fewer digits would only be padded with zeros. */
    if (point < 0 && value < 0x1p53)
        return put_fixed(out, (uint64_t)value, 0);
    if (point < 0 || decimals > (is_float ? MAX_FLOAT_FIVES : MAX_FIVES))
        return put_by_search(out, value, is_float);

    const int first = decimals < MAX_FIVES ? decimals : MAX_FIVES;
    const uint128 step = (uint128)fives[first] * fives[decimals - first] * 4;
    const uint128 scaled = step * (fraction | 1ULL << mantissa_bits);
    const int shift = point - decimals + 2;
    /* A float keeps clear of the ends of its interval, to survive being read as a double. */
    const uint128 above = step / 2 - (is_float ? step >> 29 : 0);
    const uint128 below = fraction ? above : above / 2;
    const uint64_t tens = (uint64_t)((scaled + above) >> shift) / 10 * 10;
    const uint64_t nearest = (uint64_t)((scaled >> (shift - 1)) + 1) / 2;
    return put_decimal(out, ((uint128)tens << shift) > scaled - below ? tens : nearest, -decimals);
}

static char *put_exact(char *out, double value, int mantissa_bits) {
    *out = '-';
    out += signbit(value) != 0;
    if (value != 0)
        return put_shortest(out, fabs(value), mantissa_bits);
    *out = '0';
    return out + 1;
}

/* The digits of a float from 2^-16 to below 1, which has 8 to 12 decimals, or 0 for any other. */
static inline uint32_t fraction_digits(float value, uint8_t *decimals) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const uint32_t point = 150 - (bits >> 23 & 0xff);
    const uint64_t fraction = bits & 0x7fffff;
    *decimals = (uint8_t)decimals_for((int)point);
    if (__builtin_expect(point - 24 > 15 || fraction == 0, 0))
        return 0;
    /* In fixed point with 32 fraction bits. */
    const uint64_t step = fives[*decimals] << (32 + *decimals - point);
    const uint64_t scaled = step * (fraction | 1 << 23);
    const uint64_t tens = (uint32_t)((scaled + step / 2) >> 32) / 10 * 10;
    const uint64_t nearest = (scaled + (1U << 31)) >> 32;
    const uint64_t use_tens = -(uint64_t)(tens << 32 > scaled - step / 2);
    return (uint32_t)(nearest ^ ((nearest ^ tens) & use_tens));
}

/* put_exact, with a comma after each, and with no branch that noise can mispredict. Three short
 * loops let the CPU work on more numbers at once than one long one would. */
enum { BATCH = 64 };
static char *put_exact_floats(char *out, const float *values, size_t count) {
    enum { EIGHT_DIGITS = 100000000 };
    uint32_t digits[BATCH];
    uint8_t decimals[BATCH];
    uint64_t last_eight[BATCH];
    for (size_t i = 0; i < count; i++)
        digits[i] = fraction_digits(values[i], &decimals[i]);
    for (size_t i = 0; i < count; i++)
        last_eight[i] = spread_digits(digits[i] - (digits[i] >= EIGHT_DIGITS) * EIGHT_DIGITS);
    for (size_t i = 0; i < count; i++) {
        const size_t end = 2 + (size_t)decimals[i];
        if (__builtin_expect(last_eight[i] == 0, 0)) {
            out = put_exact(out, values[i], 23);
        } else {
            *out = '-';
            out += signbit(values[i]) != 0;
            store_word(out, ASCII_ZEROS);
            out[end - 9] = (char)('0' + (digits[i] >= EIGHT_DIGITS));
            out[1] = '.';
            store_word(out + end - 8, last_eight[i] + ASCII_ZEROS);
            out += end - (unsigned)__builtin_clzll(last_eight[i]) / 8;
        }
        *out++ = ',';
    }
    return out;
}

/* A float times a power of ten is exact in a double, so floats round as printf rounds them. */
static inline char *put_rounded(char *out, double value, int decimals, int mantissa_bits) {
    const double scaled = fabs(value) * (double)(int64_t)(fives[decimals] << decimals);
    if (scaled >= 1e14)
        return put_exact(out, value, mantissa_bits);
    const uint64_t digits = (uint64_t)(int64_t)(scaled + 0x1p52 - 0x1p52);
    *out = '-';
    out += (value < 0) & (digits != 0);
    if (decimals == 0 || decimals > 7 || digits >= 10 * (fives[decimals] << decimals))
        return put_fixed(out, digits, decimals);
    const uint64_t text = (spread_digits(digits) + ASCII_ZEROS) >> 8 * (7 - decimals);
    store_word(out + 1, text);
    out[0] = (char)text;
    out[1] = '.';
    return out + 2 + decimals;
}

/* Each of these puts a comma after every number. */
static char *put_floats(char *out, const void *values, size_t first, size_t count, int precision) {
    const float *next = (const float *)values + first;
    for (size_t done = 0; precision < 0 && done < count; done += BATCH)
        out = put_exact_floats(out, next + done, count - done < BATCH ? count - done : BATCH);
    for (const float *end = next + count; precision >= 0 && next < end; next++) {
        out = put_rounded(out, *next, precision, 23);
        *out++ = ',';
    }
    return out;
}

static char *put_doubles(char *out, const void *values, size_t first, size_t count, int precision) {
    const double *next = (const double *)values + first;
    for (const double *end = next + count; next < end; next++) {
        out = precision < 0 ? put_exact(out, *next, 52) : put_rounded(out, *next, precision, 52);
        *out++ = ',';
    }
    return out;
}

typedef struct {
    char *(*put)(char *out, const void *values, size_t first, size_t count, int precision);
    size_t most_bytes;
} number_type;

static const number_type floats = {put_floats, NUMBERS_FLOAT_BYTES};
static const number_type doubles = {put_doubles, NUMBERS_DOUBLE_BYTES};

static void end_at(buffer *out, char *end) {
    *end = '\0';
    out->length = (size_t)(end - out->data);
}

static void append_list(buffer *out, const number_type *type, const void *values, size_t count,
                        int precision) {
    char *next = buffer_reserve(out, count * type->most_bytes + SLACK_BYTES);
    if (next)
        end_at(out, type->put(next, values, 0, count, precision) - (count > 0));
}

static void append_rows(buffer *out, const number_type *type, const void *values, size_t row_count,
                        size_t column_count, numbers_layout layout, int precision) {
    char *next =
        buffer_reserve(out, row_count * (column_count * type->most_bytes + 2) + SLACK_BYTES);
    if (!next)
        return;
    const bool json = layout == NUMBERS_JSON;
    for (size_t row = 0; row < row_count; row++) {
        if (json && row > 0)
            *next++ = ',';
        if (json)
            *next++ = '[';
        next = type->put(next, values, row * column_count, column_count, precision);
        next[-1] = json ? ']' : '\n';
    }
    end_at(out, next);
}

void numbers_append_floats(buffer *out, const float *values, size_t count, int precision) {
    append_list(out, &floats, values, count, precision);
}

void numbers_append_doubles(buffer *out, const double *values, size_t count, int precision) {
    append_list(out, &doubles, values, count, precision);
}

void numbers_append_float_rows(buffer *out, const float *values, size_t row_count,
                               size_t column_count, numbers_layout layout, int precision) {
    append_rows(out, &floats, values, row_count, column_count, layout, precision);
}

void numbers_append_double_rows(buffer *out, const double *values, size_t row_count,
                                size_t column_count, numbers_layout layout, int precision) {
    append_rows(out, &doubles, values, row_count, column_count, layout, precision);
}
