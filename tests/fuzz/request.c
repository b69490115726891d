/* Fuzzes paths, queries and the bodies of POSTs: the input is a target, then perhaps a newline and
 * a body. */
#include "fuzz/run_request.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buffer text = {0};
    buffer_append(&text, data, size);
    char *newline = strchr(text.data, '\n');
    render_input input = {.target = text.data, .accepts_gzip = size % 16 == 0};
    if (newline) {
        *newline = '\0';
        input.body = newline + 1;
        input.body_length = size - (size_t)(input.body - text.data);
        input.post = input.body_length > 0;
    }
    buffer body = fuzz_run_request(&input);
    const int index = path_find_route(render_routes(), input.target);
    const bool numbers = body.length > 0 && body.data[0] == '{' && index >= 0 &&
                         !render_routes()->routes[index]->write_document;
    if (numbers && (strstr(body.data, "nan") || strstr(body.data, "inf")))
        abort();
    buffer_free(&body);
    buffer_free(&text);
    return 0;
}
