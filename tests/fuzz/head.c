/* Fuzzes the reading of a request's head and of its headers, and the search for its body's end. */
#include <stdlib.h>
#include <string.h>

#include "server/framing.h"
#include "server/head.h"
#include "server/headers.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The end of a body must not depend on how it is cut into reads. */
static void check_body(const request_head *head, const char *bytes, size_t length) {
    framing whole = framing_start(head->chunked, head->body_bytes);
    framing trickled = whole;
    size_t taken = 0;
    for (size_t i = 0; i < length; i++)
        taken += framing_take(&trickled, bytes + i, 1);
    if (framing_take(&whole, bytes, length) != taken || whole.state != trickled.state)
        abort();
}

static void check_head(const request_head *head) {
    header_accepts_gzip(head_value(head, HEADER_ACCEPT_ENCODING));
    header_matches_etag(head_value(head, HEADER_IF_MATCH), "\"a\"", MATCH_STRONG);
    header_matches_etag(head_value(head, HEADER_IF_NONE_MATCH), "", MATCH_WEAK);
    const char *host = head_value(head, HEADER_HOST);
    if ((host && !header_is_authority(host)) || (head->chunked && head->body_bytes > 0) ||
        head->target.length == 0 || strcspn(head->target.data, "\r\n") != head->target.length)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buffer text = {0};
    buffer_append(&text, data, size);
    request_head head = {0};
    problem fault = {0};
    bool over = false;
    size_t used = 0;
    for (char *end; !over && (end = memchr(text.data + used, '\n', size - used));) {
        const size_t length = (size_t)(end - text.data) - used;
        over = head_read_line(&head, text.data + used, length, &fault);
        used += length + 1;
    }
    if (over && fault.status == 0) {
        check_head(&head);
        check_body(&head, text.data + used, size - used);
    }
    head_free(&head);
    buffer_free(&text);
    return 0;
}
