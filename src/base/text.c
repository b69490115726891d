/* Names as users type them: letter case and near misses. */
#include "base/text.h"

#include <string.h>

enum { LONGEST_COMPARED = 40 };

size_t text_utf8_length(const char *text, size_t available) {
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    const size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4 || length > available)
        return 0;
    unsigned code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    static const unsigned smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < smallest[length] || code > 0x10ffff || surrogate ? 0 : length;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Levenshtein distance in which dropping the end of the candidate is cheap, so that "freq" finds
 * "frequency" and not "fade". Units are thirds of an edit. */
static size_t distance_between(const char *typed, const char *candidate) {
    const size_t rows = strnlen(typed, LONGEST_COMPARED);
    const size_t columns = strnlen(candidate, LONGEST_COMPARED);
    size_t row[LONGEST_COMPARED + 1] = {0};
    for (size_t j = 0; j <= columns; j++)
        row[j] = 3 * j;
    for (size_t i = 1; i <= rows; i++) {
        size_t diagonal = row[0];
        row[0] = 3 * i;
        for (size_t j = 1; j <= columns; j++) {
            const bool same = text_lower(typed[i - 1]) == text_lower(candidate[j - 1]);
            const size_t replaced = diagonal + (same ? 0 : 3);
            diagonal = row[j];
            row[j] = smaller(replaced, smaller(row[j] + 3, row[j - 1] + (i == rows ? 1 : 3)));
        }
    }
    return row[columns];
}

void text_suggest(text_suggestion *suggestion, const char *candidate) {
    const size_t distance = distance_between(suggestion->typed, candidate);
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = candidate;
        suggestion->distance = distance;
    }
}

int text_hex_digit(char c) {
    c = text_lower(c);
    if (c >= '0' && c <= '9')
        return c - '0';
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}
