/* Writing application/problem+json. */
#include "server/problem.h"

#include <microhttpd.h>

void problem_append_json(const problem *fault, buffer *out) {
    buffer_printf(out, "{\"type\":\"about:blank\",\"title\":\"%s\",\"status\":%d,\"detail\":\"",
                  MHD_get_reason_phrase_for((unsigned)fault->status), fault->status);
    /* A message is valid UTF-8 with no control characters, which leaves two things to escape. */
    for (const char *at = fault->cause.message; *at; at++) {
        if (*at == '"' || *at == '\\')
            buffer_puts(out, "\\");
        buffer_append(out, at, 1);
    }
    buffer_puts(out, "\"}\n");
}
