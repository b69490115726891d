/* Text, buffers and error messages. */
#include <criterion/criterion.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/text.h"

Test(text, names_ignore_ascii_case_and_nothing_else) {
    cr_assert(text_same("Value-Cubic", "vALUE-cUBIC") && text_same("", ""));
    cr_assert(!text_same("value", "value-cubic") && !text_same("value-cubic", "value"));
    cr_assert(!text_same("[", "{") && !text_same("É", "é"));
}

Test(text, only_well_formed_utf8_has_a_length) {
    static const char *const good[] = {"a", "é", "日", "\xf4\x8f\xbf\xbf"};
    static const char *const bad[] = {
        "\x80",     "\xc0\x80", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf4\x90\x80\x80",
        "\xe6\x97", "\xc3(",    "\xff"};
    for (size_t n = 0; n < COUNT_OF(good); n++)
        cr_expect_eq(text_utf8_length(good[n], strlen(good[n])), n + 1);
    for (size_t n = 0; n < COUNT_OF(bad); n++)
        cr_expect_eq(text_utf8_length(bad[n], strlen(bad[n])), 0, "case %zu", n);
}

Test(text, the_nearest_name_is_suggested) {
    static const char *const names[] = {"fade", "frequency", "octaves",
                                        "warp", "wrap",      "warp_octaves"};
    static const char *const cases[][2] = {
        {"freq", "frequency"},
        {"OCTAVE", "octaves"},
        {"fad", "fade"},
        {"warpoctaves", "warp_octaves"},
        {"frequency-with-a-tail-that-is-longer-than-any-that-is-compared", "frequency"}};
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        text_suggestion suggestion = {.typed = cases[n][0]};
        for (size_t i = 0; i < COUNT_OF(names); i++)
            text_suggest(&suggestion, names[i]);
        cr_expect_str_eq(suggestion.nearest, cases[n][1]);
    }
}

Test(text, a_query_is_cut_into_unescaped_pairs) {
    char query[] = "&a=1+2&&b%3d=%26%2B=&c&=d&";
    static const char *const pairs[][2] = {{"a", "1 2"}, {"b=", "&+="}, {"c", ""}, {"", "d"}};
    char *cursor = query;
    char *name = NULL;
    char *value = NULL;
    for (size_t n = 0; n < COUNT_OF(pairs); n++) {
        cr_assert_eq(text_next_pair(&cursor, &name, &value, NULL), NT_OK);
        cr_assert_str_eq(name, pairs[n][0]);
        cr_assert_str_eq(value, pairs[n][1]);
    }
    cr_assert(text_next_pair(&cursor, &name, &value, NULL) == NT_OK && !name);
}

Test(text, a_broken_escape_is_refused) {
    char texts[][6] = {"%", "a%4", "%00", "%g1", "%1g"};
    for (size_t n = 0; n < COUNT_OF(texts); n++)
        cr_expect_eq(text_unescape(texts[n], true, NULL), NT_BAD_VALUE, "case %zu", n);
    char path[] = "a+%2541";
    cr_assert_eq(text_unescape(path, false, NULL), NT_OK);
    cr_assert_str_eq(path, "a+%41");
}

Test(buffer, grows_and_always_ends_with_nul) {
    buffer out = {0};
    buffer_append(&out, NULL, 0);
    cr_assert_str_eq(out.data, "");
    for (size_t n = 0; n < 1000; n++) {
        buffer_printf(&out, "%03zu", n);
        buffer_puts(&out, ",");
        cr_assert(out.length == 4 * (n + 1) && strlen(out.data) == out.length);
    }
    cr_assert_arr_eq(out.data + 4 * 63, "063,064,", 8);
    buffer_free(&out);
    cr_assert(!out.data && out.length == 0);
}

Test(buffer, remembers_a_failure_and_keeps_what_it_had) {
    buffer out = {0};
    buffer_puts(&out, "kept");
    cr_assert_null(buffer_reserve(&out, SIZE_MAX - 2));
    buffer_puts(&out, "lost");
    buffer_printf(&out, "%d", 1);
    cr_assert(out.failed);
    cr_assert_str_eq(out.data, "kept");
    buffer_free(&out);
}

Test(error, a_message_is_one_line_of_utf8_however_long) {
    nt_error error;
    cr_assert_eq(error_set(&error, NT_NOT_FOUND, "a\r\n%s", "\x7f\xff é"), NT_NOT_FOUND);
    error_prefix(&error, "line %d: ", 3);
    cr_assert_eq(error.status, NT_NOT_FOUND);
    cr_assert_str_eq(error.message, "line 3: a???? é");
    error_set(&error, NT_BAD_VALUE, "%*s日", (int)sizeof error.message - 3, "");
    cr_assert_str_eq(error.message + sizeof error.message - 4, " ??");
    cr_assert_eq(error_no_memory(NULL), NT_NO_MEMORY);
    error_prefix(NULL, "ignored");
}
