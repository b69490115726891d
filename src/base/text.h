/* Names as users type them: letter case, near misses, and the query syntax. Locale plays no part.
 */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "noisetile.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

static inline char text_lower(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

/* Equal but for ASCII letter case. */
static inline bool text_same(const char *a, const char *b) {
    for (; text_lower(*a) == text_lower(*b); a++, b++)
        if (!*a)
            return true;
    return false;
}

/* 0 to 15, or -1 for any other character. */
static inline int text_hex_digit(char c) {
    c = text_lower(c);
    if (c >= '0' && c <= '9')
        return c - '0';
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

/* The length of the well-formed UTF-8 character at text, or 0. available is at least 1. */
size_t text_utf8_length(const char *text, size_t available);

/* Finds the name nearest to a mistyped one: start from {.typed = name}, offer every candidate, and
 * read nearest, which is NULL only if none was offered. */
typedef struct {
    const char *typed;
    const char *nearest;
    size_t distance;
    char guess[96];
} text_suggestion;

enum { TEXT_ONE_EDIT = 3 }; /* as a distance */

void text_suggest(text_suggestion *suggestion, const char *candidate);

/* The end of a message: "; did you mean NAME?" with quote on both sides of the name, or "" when no
 * name is near. It lasts as long as the suggestion. */
const char *text_guess(text_suggestion *suggestion, const char *quote);

/* Undoes %XX escapes in place, and turns '+' into a space if asked. Refuses %00 and a '%' that two
 * hex digits do not follow. */
nt_status text_unescape(char *text, bool plus_is_space, nt_error *error);

/* Cuts the next name=value pair off the query at *cursor, in place, and unescapes both halves. The
 * value of a bare name is "". *name is NULL when the query has ended. */
nt_status text_next_pair(char **cursor, char **name, char **value, nt_error *error);

#endif
