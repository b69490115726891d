/* Finding where the body of a request ends. */
#include "server/framing.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

Test(framing, a_body_ends_at_the_same_byte_wherever_a_read_cuts_it) {
    static const struct {
        bool chunked;
        const char *body;
    } cases[] = {{false, ""},
                 {false, "0\r\n\r\n0"},
                 {true, "0\r\n\r\n"},
                 {true, "5\r\n0\r\n\r\n\r\n00A\r\n0123456789\r\n000\r\n\r\n"},
                 {true, "1;f=\"ff\"\r\na\r\n0;1\r\nA: b\r\nC: d\r\n\r\n"},
                 {true, "1\na\n0\n\n"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[128];
        const size_t length = strlen(cases[i].body);
        const size_t all =
            (size_t)snprintf(text, sizeof text, "%s\r\nGET /\r\n\r\n", cases[i].body);
        for (size_t cut = 0; cut <= all; cut++) {
            framing body = framing_start(cases[i].chunked, cases[i].chunked ? 0 : length);
            const size_t first = framing_take(&body, text, cut);
            cr_assert_eq(body.state == FRAMING_ENDED, cut >= length, "case %zu at %zu", i, cut);
            cr_assert_eq(first + framing_take(&body, text + cut, all - cut), length);
        }
    }
}

Test(framing, a_size_past_64_bits_does_not_wrap_round_to_the_last_chunk) {
    static const char text[] = "10000000000000000\r\n\r\n";
    framing body = framing_start(true, 0);
    framing_take(&body, text, strlen(text));
    cr_expect_eq(body.state, FRAMING_DATA);
}
