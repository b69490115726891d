/* Fuzzes world files: any that loads gives values in [-1, 1], and the same as custom again from the
 * text that it keeps. */
#include "base/base64.h"
#include "base/text.h"
#include "fuzz/run_request.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static buffer render_tile(const world *source, render_worlds *set, const char *query,
                          size_t layer) {
    buffer target = {0};
    /* Drainage shows its finer levels only to a deep tile. */
    const char *tile = strstr(source->text, "drainage") ? "13/-3000/3500" : "1/-3/1";
    buffer_printf(&target, "/v1/%s/1/%s.f32?size=3&%s&layer=%s", set ? "w" : "custom", tile, query,
                  source->layers[layer].name);
    if (!set) {
        buffer_puts(&target, "&graph=");
        base64_append(&target, source->text);
    }
    const buffer body = fuzz_run_request(&(render_input){.target = target.data, .worlds = set});
    buffer_free(&target);
    return body;
}

static void check(const world *source, render_worlds *set, size_t choice) {
    static const char *const queries[] = {"", "wrap=xy", "wrap=sphere", "t=0.5", "t=1&loop=2"};
    const char *query = queries[choice % COUNT_OF(queries)];
    const size_t layer = choice / COUNT_OF(queries) % (size_t)source->layer_count;
    buffer named = render_tile(source, set, query, layer);
    buffer custom = render_tile(source, NULL, query, layer);
    for (size_t at = 0; at < named.length; at += sizeof(float)) {
        float value = 0;
        memcpy(&value, named.data + at, sizeof value);
        if (!(value >= -1 && value <= 1))
            abort();
    }
    if (named.length != custom.length ||
        (named.length > 0 && memcmp(named.data, custom.data, named.length) != 0))
        abort();
    buffer_free(&named);
    buffer_free(&custom);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const world *source = NULL;
    nt_error error = {0};
    if (world_parse("w", (const char *)data, size, &source, &error) != NT_OK) {
        if (!error.message[0])
            abort();
        return 0;
    }
    render_worlds *set = render_worlds_create();
    if (strlen(source->text) < RENDER_MAX_TARGET_BYTES / 2 &&
        render_worlds_add(set, source, NULL) == NT_OK)
        check(source, set, size);
    render_worlds_release(set);
    world_release(source);
    nt_set_drainage_bytes(size % 2 << 22, NULL);
    return 0;
}
