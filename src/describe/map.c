/* The URLs that map documents advertise. */
#include "describe/map.h"

#include <inttypes.h>

void map_append_root(const render_request *request, buffer *out) {
    buffer_printf(out, "%s/v1/%s/%" PRIu64 "/", request->base_url, field_spec_name(&request->spec),
                  request->spec.seed);
}

buffer map_tile_url(const render_request *request, const char *index) {
    buffer url = {0};
    map_append_root(request, &url);
    buffer_printf(&url, "%s.%s", index, request->kind.tiles->name);
    request_append_tile_query(request, &url);
    return url;
}

buffer map_ground_url(const render_request *request, const char *path, const char *own,
                      bool same_layer) {
    buffer url = {0};
    map_append_root(request, &url);
    buffer_puts(&url, path);
    request_append_ground_query(request, own, same_layer, &url);
    return url;
}
