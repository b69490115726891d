/* Reading the values of request headers. */
#include "server/headers.h"

#include <criterion/criterion.h>

#include "base/text.h"

Test(headers, if_none_match_compares_whole_tags_weakly) {
    static const char *const matching[] = {
        "\"ab\"", "W/\"ab\"", " * ", "\"x\",\"ab\"", "W/\"x,y\" ,\t, W/\"ab\"", "junk, \"ab\""};
    static const char *const others[] = {NULL,     "",      "ab",   "\"a\"", "\"abc\"",
                                         "\"AB\"", "\"*\"", "\"ab", "*x",    "\"x,\"ab\""};
    for (size_t i = 0; i < COUNT_OF(matching); i++)
        cr_expect(header_matches_etag(matching[i], "\"ab\"", MATCH_WEAK), "%s", matching[i]);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        cr_expect_not(header_matches_etag(others[i], "\"ab\"", MATCH_WEAK), "case %zu", i);
}

Test(headers, if_match_takes_no_weak_tag_on_either_side) {
    cr_expect(header_matches_etag("W/\"ab\", \"ab\"", "\"ab\"", MATCH_STRONG));
    cr_expect(header_matches_etag("*", "W/\"ab\"", MATCH_STRONG));
    cr_expect(header_matches_etag("\"ab\"", "W/\"ab\"", MATCH_WEAK));
    cr_expect_not(header_matches_etag("W/\"ab\"", "\"ab\"", MATCH_STRONG));
    cr_expect_not(header_matches_etag("\"ab\"", "W/\"ab\"", MATCH_STRONG));
    cr_expect_not(header_matches_etag("\"\"", "", MATCH_WEAK));
}

Test(headers, a_length_is_one_number_however_often_it_is_given) {
    uint64_t bytes = 0;
    cr_expect(header_read_length("12, 012,12", &bytes) && bytes == 12);
    cr_expect(header_read_length("18446744073709551621", &bytes) && bytes == INT64_MAX);
    static const char *const others[] = {NULL, "", ",", "1,2", "+1", "-1", "0x1", "1 2", "1.0"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        cr_expect_not(header_read_length(others[i], &bytes), "case %zu", i);
}

Test(headers, an_authority_is_a_name_or_an_address_and_a_port) {
    static const char *const valid[] = {"",
                                        "a",
                                        "a:",
                                        "A_b.c-d:80",
                                        "10.0.0.1:1",
                                        "[::1]",
                                        "[::ffff:10.0.0.1]:80",
                                        "[fe80::1%25eth0]:80",
                                        "%C3%A9.example",
                                        "a'b"};
    static const char *const others[] = {NULL,   "a b", "a/b", "u@a",    "a:b", "a:1:2", "::1",
                                         "[::1", "[a]", "[]",  "[::1]x", "a%2", "é",     "<b>"};
    for (size_t i = 0; i < COUNT_OF(valid); i++)
        cr_expect(header_is_authority(valid[i]), "%s", valid[i]);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        cr_expect_not(header_is_authority(others[i]), "case %zu", i);
}

Test(headers, accept_encoding_follows_names_weights_and_the_wildcard) {
    static const char *const accepting[] = {"gzip",        "deflate, GZip;q=0.5",  "*", "x-gzip",
                                            "*;q=0, gzip", "br;q=0,gzip ; q=0.001"};
    static const char *const others[] = {NULL,
                                         "",
                                         "identity",
                                         "gzipped",
                                         ";,;",
                                         "*;q=0",
                                         "gzip;q=0",
                                         "*, gzip; Q=0.000",
                                         "gzip;q=",
                                         "gzip,gzip;q=0",
                                         "gzip;q=0.1, identity"};
    for (size_t i = 0; i < COUNT_OF(accepting); i++)
        cr_expect(header_accepts_gzip(accepting[i]), "%s", accepting[i]);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        cr_expect_not(header_accepts_gzip(others[i]), "case %zu", i);
}

Test(headers, a_host_has_nothing_that_could_change_a_url) {
    cr_expect(header_is_host("Tiles.example-1.com:8080") && header_is_host("[::1]:80"));
    static const char *const others[] = {NULL, "", "a/b", "a@b", "a b", "a\"", "a?b", "é"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        cr_expect_not(header_is_host(others[i]), "case %zu", i);
}
