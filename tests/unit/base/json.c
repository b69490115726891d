/* Reading JSON as people save it. */
#include "base/json.h"

#include <criterion/criterion.h>
#include <iconv.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

#define CLEAN "{\"a\":[1,-0.5,true,null],\"b\":\"é// 🌍 /*,]\"}"

static void expect_clean(const char *bytes, size_t length, const char *label) {
    json_document *document = NULL;
    nt_error error = {0};
    cr_assert_eq(json_parse(bytes, length, &document, &error), NT_OK, "%s: %s", label,
                 error.message);
    char *printed = cJSON_PrintUnformatted(json_root(document));
    cr_expect_str_eq(printed, CLEAN, "%s gave %s", label, printed);
    free(printed);
    json_free(document);
}

static void expect_fault(const char *bytes, size_t length, const char *message) {
    json_document *document = NULL;
    nt_error error = {0};
    cr_expect_eq(json_parse(bytes, length, &document, &error), NT_BAD_VALUE, "%s", message);
    cr_expect_null(document);
    cr_expect(strncmp(error.message, message, strlen(message)) == 0, "%s", error.message);
}

Test(json, every_unicode_encoding_reads_the_same_with_or_without_a_bom) {
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    for (size_t i = 0; i < 2 * COUNT_OF(encodings); i++) {
        char text[] = "\xef\xbb\xbf" CLEAN "\r\n";
        char encoded[4 * sizeof text];
        char *in = text + (i % 2 ? 3 : 0);
        char *out = encoded;
        iconv_t converter = iconv_open(encodings[i / 2], "UTF-8");
        cr_assert_eq(iconv(converter, &in, &(size_t){strlen(in)}, &out, &(size_t){sizeof encoded}),
                     0);
        iconv_close(converter);
        expect_clean(encoded, (size_t)(out - encoded), encodings[i / 2]);
    }
}

Test(json, comments_trailing_commas_and_pasted_spaces_change_nothing) {
    static const char *const texts[] = {
        "// one\r/* two\n*/{\"a\"/**/:[1,-0.5,true,null,/*\"*/],# it's\n\"b\":\"é// 🌍 /*,]\",}//",
        "{\xc2\xa0\"a\":\t[+1.0\xc2\xa0,-.5,true,null],\"b\":\"\\u00e9\\// \\ud83c\\udf0d "
        "/*,]\"}\x1a",
        "{\"a\":[1.00000000000000000000000000000000000000000000000000000000000000000000000000,"
        "-5E-1,true,null],\"b\":\"é// 🌍 /*,]\"}",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        expect_clean(texts[i], strlen(texts[i]), texts[i]);
}

Test(json, a_fault_names_its_line_and_cause) {
    static const char *const faults[][2] = {
        {"", "line 1: expected a value"},
        {"{\"a\": 1\r\n\"b\": 2}", "line 2: expected ',' or '}', but found '\"b\"'"},
        {"{\r\ra: 1}", "line 3: expected a key in double quotes"},
        {"{“a”: 1}", "line 1: JSON text goes in straight double quotes"},
        {"[1,,2]", "line 1: expected a value"},
        {"[1e999]", "line 1: expected a finite number"},
        {"[NaN]", "line 1: expected a value"},
        {"{\"a\": 8MB}", "line 1: expected a value (text goes in double quotes), but found '8MB'"},
        {"{\"a\": 1,5}", "line 1: expected a key"},
        {"{}\n{}", "line 2: expected nothing after the value"},
        {"[\n\"a\n\"]", "line 2: this text has no closing quote"},
        {"[\"C:\\worlds\"]", "line 1: this text has a bad escape"},
        {"[\"a\\u0000b\"]", "line 1: this text has a bad escape"},
        {"[\"\\ud83c\"]", "line 1: this text has a bad escape"},
        {"[1]\n/* \n", "line 2: this comment has no closing */"},
        {"[\n\"caf\xe9\"]", "line 2: this is not valid UTF-8"},
        {"[{\"a\": 1,\n\"b\": 2,\n\"A\": 1}]",
         "line 3: the key 'A' is given twice, first on line 1"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        expect_fault(faults[i][0], strlen(faults[i][0]), faults[i][1]);
    expect_fault("[1]\0[2]", 7, "line 1: this is not valid UTF-8");
    expect_fault("[\0]\0\n", 5, "line 1: this is not valid UTF-16");
    static char deep[100000];
    expect_fault(memset(deep, '[', sizeof deep), sizeof deep, "line 1: nested more than 200 deep");
}

Test(json, items_know_their_lines_and_numbers_may_be_quoted) {
    static const char text[] = "\n{/*\r\n*/\"a\":\n[1,\n\" 2.5 \"],\r\"b\": \"2x\"}";
    json_document *document = NULL;
    cr_assert_eq(json_parse(text, strlen(text), &document, NULL), NT_OK);
    const cJSON *a = json_root(document)->child;
    cr_expect_eq(json_line(document, json_root(document)), 2);
    cr_expect_eq(json_line(document, a), 3);
    cr_expect_eq(json_line(document, a->child->next), 5);
    cr_expect_eq(json_line(document, a->next), 6);
    double value = 0;
    cr_expect(json_number(a->child->next, &value) && value == 2.5);
    cr_expect_not(json_number(a->next, &value) || json_number(a, &value) ||
                  json_number(NULL, &value));
    json_free(document);
}

static void *parse_often(void *argument) {
    int *good = argument;
    for (int i = 0; i < 500; i++) {
        json_document *document = NULL;
        *good += json_parse(CLEAN, strlen(CLEAN) - i % 2, &document, NULL) == NT_OK;
        json_free(document);
    }
    return NULL;
}

Test(json, threads_do_not_disturb_each_other) {
    int good[2] = {0};
    pthread_t other;
    cr_assert_eq(pthread_create(&other, NULL, parse_often, &good[0]), 0);
    parse_often(&good[1]);
    pthread_join(other, NULL);
    cr_expect(good[0] == 250 && good[1] == 250);
}
