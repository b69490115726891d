/* Paths find their routes by the descriptors alone. */
#include <string.h>

#include "request/contents.h"
#include "unit/render/fetch.h"

static void write_nothing(const render_request *request, buffer *out) {
    (void)request, (void)out;
}

static const param corner_params[] = {{"row", PARAM_INTEGER, .max = 9},
                                      {"column", PARAM_INTEGER, .max = 9}};

/* Its path has as many segments as a tile's. */
static const route route_corner = {
    .name = "corner",
    .path = "/v1/{noise}/{seed}/corner/{column}/{row}.{format}",
    .source = READS_POINTS,
    .formats = FORMATS(&format_json, &format_svg),
    .path_params = corner_params,
    .path_param_count = COUNT_OF(corner_params),
    .options = OPTIONS(OPTION_PRECISION),
    .write_document = write_nothing,
};

static const route_table *with_corner(void) {
    static const route *const routes[] = {&route_tile, &route_corner};
    static route_table table;
    if (!table.count)
        route_table_init(&table, routes, COUNT_OF(routes));
    return &table;
}

static uint64_t hash_of(const char *target) {
    render_request *request = NULL;
    nt_error error;
    cr_assert_eq(request_parse(with_corner(), &(render_input){.target = target}, &request, &error),
                 NT_OK, "%s", error.message);
    const uint64_t hash = request->identity.hash[0];
    render_request_free(request);
    return hash;
}

Test(request_paths, the_path_with_more_fixed_text_wins_whatever_the_order) {
    cr_expect_eq(path_find_route(with_corner(), "/v1/perlin/1/Corner/2/3.json"), 1);
    cr_expect_eq(path_find_route(with_corner(), "/v1/perlin/1/4/2/3.json"), 0);
}

Test(request_paths, a_descriptor_gives_a_route_its_keys) {
    const uint64_t plain = hash_of("/v1/perlin/1/corner/2/3.json");
    cr_expect_eq(plain, hash_of("/v1/perlin/1/corner/2.0/3.JSON?precision=exact"));
    cr_expect_neq(plain, hash_of("/v1/perlin/1/corner/3/2.json"));
    cr_expect_neq(plain, hash_of("/v1/perlin/1/corner/2/3.svg"));
    cr_expect_neq(plain, hash_of("/v1/perlin/1/corner/2/3.json?precision=2"));
}

Test(request_paths, a_descriptor_gives_a_route_its_errors) {
    static const char *const cases[][2] = {
        {"2/10.json", "row: '10' is not allowed"},
        {"2/3.png", "not one of the corner route; end the path in .json, .svg"},
        {"2/3.svg?precision=2", "precision does not apply to .svg; it applies to .json"},
        {"2/3.json?size=2", "does not apply to the route corner; it applies to the routes tile"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const render_input input = {.target = spell("/v1/perlin/1/corner/%s", cases[i][0])};
        render_request *request = NULL;
        nt_error error = {0};
        cr_expect_neq(request_parse(with_corner(), &input, &request, &error), NT_OK);
        cr_expect(strstr(error.message, cases[i][1]), "%s", error.message);
    }
}

Test(request_paths, no_route_hides_another) {
    const route_table *table = render_routes();
    for (int i = 0; i < table->count; i++)
        cr_expect_eq(path_find_route(table, table->routes[i]->path), i, "%s",
                     table->routes[i]->name);
}
