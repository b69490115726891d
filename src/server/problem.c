/* Writing application/problem+json. */
#include "server/problem.h"

#include <microhttpd.h>

#include "base/escape.h"

void problem_append_json(const problem *fault, buffer *out) {
    buffer_printf(out, "{\"type\":\"about:blank\",\"title\":\"%s\",\"status\":%d,\"detail\":",
                  MHD_get_reason_phrase_for((unsigned)fault->status), fault->status);
    escape_json(out, fault->cause.message);
    buffer_puts(out, "}\n");
}
