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
        cr_expect(header_matches_etag(matching[i], "\"ab\""), "%s", matching[i]);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        cr_expect_not(header_matches_etag(others[i], "\"ab\""), "case %zu", i);
}

Test(headers, accept_encoding_follows_names_weights_and_the_wildcard) {
    static const char *const accepting[] = {"gzip",        "deflate, GZip;q=0.5",  "*", "x-gzip",
                                            "*;q=0, gzip", "br;q=0,gzip ; q=0.001"};
    static const char *const others[] = {NULL,    "",         "identity",         "gzipped", ";,;",
                                         "*;q=0", "gzip;q=0", "*, gzip; Q=0.000", "gzip;q="};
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
