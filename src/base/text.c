/* Names as users type them: letter case and near misses. */
#include "base/text.h"

#include <stdio.h>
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

/* The edits between two names, in thirds. Swapping two letters is one edit, and dropping the end of
 * the candidate is cheap, so that "freq" finds "frequency" and not "fade". */
static size_t distance_between(const char *typed, const char *candidate) {
    const size_t rows = strnlen(typed, LONGEST_COMPARED);
    const size_t columns = strnlen(candidate, LONGEST_COMPARED);
    size_t recent[3][LONGEST_COMPARED + 1] = {{0}};
    for (size_t j = 0; j <= columns; j++)
        recent[0][j] = TEXT_ONE_EDIT * j;
    for (size_t i = 1; i <= rows; i++) {
        size_t *row = recent[i % 3];
        const size_t *above = recent[(i + 2) % 3];
        const char letter = text_lower(typed[i - 1]);
        row[0] = TEXT_ONE_EDIT * i;
        for (size_t j = 1; j <= columns; j++) {
            const char wanted = text_lower(candidate[j - 1]);
            row[j] = smaller(
                above[j - 1] + (letter == wanted ? 0 : TEXT_ONE_EDIT),
                smaller(above[j] + TEXT_ONE_EDIT, row[j - 1] + (i == rows ? 1 : TEXT_ONE_EDIT)));
            if (i > 1 && j > 1 && letter == text_lower(candidate[j - 2]) &&
                wanted == text_lower(typed[i - 2]))
                row[j] = smaller(row[j], recent[(i + 1) % 3][j - 2] + TEXT_ONE_EDIT);
        }
    }
    return recent[rows % 3][columns];
}

void text_suggest(text_suggestion *suggestion, const char *candidate) {
    const size_t distance = distance_between(suggestion->typed, candidate);
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = candidate;
        suggestion->distance = distance;
    }
}

/* Near is one edit for three letters, or one name starting with the other. */
static bool is_near(const text_suggestion *suggestion) {
    const char *typed = suggestion->typed;
    const char *nearest = suggestion->nearest;
    size_t shared = 0;
    while (typed[shared] && text_lower(typed[shared]) == text_lower(nearest[shared]))
        shared++;
    return suggestion->distance <= strnlen(typed, LONGEST_COMPARED) ||
           (shared >= 3 && (!typed[shared] || !nearest[shared]));
}

const char *text_guess(text_suggestion *suggestion, const char *quote) {
    if (!suggestion->nearest || !is_near(suggestion))
        return "";
    snprintf(suggestion->guess, sizeof suggestion->guess, "; did you mean %s%s%s?", quote,
             suggestion->nearest, quote);
    return suggestion->guess;
}
