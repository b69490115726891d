/* Text stays text in JSON and XML. */
#include <cjson/cJSON.h>
#include <criterion/criterion.h>
#include <string.h>

#include "base/escape.h"

Test(escape, any_ascii_comes_back_from_json) {
    char text[128] = "";
    for (int i = 1; i < 128; i++)
        text[i - 1] = (char)i;
    buffer out = {0};
    escape_json(&out, text);
    cJSON *parsed = cJSON_ParseWithOpts(out.data, NULL, true);
    cr_assert_str_eq(cJSON_GetStringValue(parsed), text);
    cr_assert(!strpbrk(out.data, "\n\t\x01"));
    cJSON_Delete(parsed);
    buffer_free(&out);
}

Test(escape, keeps_utf8_and_replaces_what_is_not) {
    buffer out = {0};
    escape_json(&out, "é\xff雪\xe9\x9b");
    cr_assert_str_eq(out.data, "\"é\uFFFD雪\uFFFD\uFFFD\"");
    out.length = 0;
    escape_xml(&out, "<a b='&'>\"\n\x01é\xef\xbf\xbf\xc0");
    cr_assert_str_eq(out.data, "&lt;a b=&#39;&amp;&#39;&gt;&quot;&#10;\uFFFDé\uFFFD\uFFFD");
    buffer_free(&out);
}

Test(escape, the_minimal_form_differs_only_in_delete) {
    buffer out = {0};
    escape_json(&out, "\"\\\n\x7f");
    escape_json_minimal(&out, "\"\\\n\x7f");
    cr_assert_str_eq(out.data, "\"\\\"\\\\\\u000a\\u007f\"\"\\\"\\\\\\u000a\x7f\"");
    buffer_free(&out);
}
