/* The public functions for chunks give what the routes do. */
#include <math.h>
#include <string.h>

#include "unit/render/fetch.h"

enum { SIZE = 9, MOST = 11 * 11 * 11 * 3 };

/* The field is gone before the chunks are read. */
static nt_chunks *chunks_of(const char *noise, const char *of_field, const char *params) {
    nt_error error;
    nt_field *field = nt_field_create(noise, of_field, 5, &error);
    cr_assert(field, "%s", error.message);
    nt_chunks *chunks = nt_chunks_create(field, params, &error);
    nt_field_destroy(field);
    cr_assert(chunks, "%s", error.message);
    return chunks;
}

static void expect_body(const char *target, const void *bytes, size_t length) {
    cr_expect(same_bytes(fetch(target), (buffer){.data = (char *)bytes, .length = length}), "%s",
              target);
}

Test(library_chunks, chunks_points_and_cubes_are_the_daemons) {
    static const char *const cases[][3] = {
        {"realm", "", "lod=2"},
        {"realm", "rain=1.5&layers=biome,water,height", "span=0.7&origin=summit"},
        {"planet", "wrap=sphere", "border=1&origin=0.3,0.3&layers=height,moisture"},
        {"simplex", "frequency=200000&octaves=auto", "height_scale=30&span=100"},
    };
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        const char *params = spell("size=%d&%s", SIZE, cases[n][2]);
        nt_chunks *chunks = chunks_of(cases[n][0], cases[n][1], params);
        const char *chunk = spell("/v1/%s/5/chunk/-1000000000/2", cases[n][0]);
        const char *query = spell("%s&%s", cases[n][1], params);
        const size_t side = (size_t)nt_chunks_side(chunks);
        const size_t channels = (size_t)nt_chunks_channels(chunks);
        static float values[MOST];
        cr_assert_eq(nt_chunks_read(chunks, -1000000000, 2, values, NULL), NT_OK);
        expect_body(spell("%s.f32?%s", chunk, query), values,
                    side * side * channels * sizeof(float));
        const double middle[2] = {-999999999.5 * nt_chunks_metres(chunks),
                                  2.5 * nt_chunks_metres(chunks)};
        float value[3];
        cr_assert_eq(nt_chunks_sample(chunks, middle, 1, value, NULL), NT_OK);
        cr_expect_arr_eq(value, values + side * side / 2 * channels, channels * sizeof(float));
        static uint8_t materials[MOST];
        cr_assert_eq(nt_chunks_voxels(chunks, -1000000000, 2, -1, values, materials, NULL), NT_OK);
        expect_body(spell("%s/-1.f32?%s", chunk, query), values,
                    side * side * side * channels * sizeof(float));
        if (channels == 1)
            expect_body(spell("%s/-1.u8?%s", chunk, query), materials, side * side * side);
        nt_chunks_destroy(chunks);
    }
}

Test(library_chunks, scattered_points_are_the_daemons) {
    const char *params = "gap=5&layer=moisture&range=-2,2";
    nt_chunks *chunks = chunks_of("realm", NULL, params);
    nt_scatter_point points[256];
    size_t count = 0;
    cr_assert_leq(nt_chunks_scatter_length(chunks), COUNT_OF(points));
    cr_assert_eq(nt_chunks_scatter(chunks, 0, 0, points, &count, NULL), NT_OK);
    const number_list served =
        fetch_numbers(spell("/v1/realm/5/chunk/0/0/scatter.json?%s", params), "points");
    cr_assert(count > 0 && served.count == 6 * count);
    for (size_t i = 0; i < count; i++) {
        const double *at = served.at + 6 * i;
        const nt_scatter_point *p = &points[i];
        cr_expect(p->x == at[0] && p->y == at[1] && p->height == (float)at[2] &&
                  p->slope == (float)at[3] && p->biome == at[4] && (double)p->id == at[5]);
    }
    nt_chunks_destroy(chunks);
}

Test(library_chunks, layers_are_the_channels_of_a_field) {
    nt_field *field =
        nt_field_create("terrain", "layers=biome,height,moisture,temperature", 5, NULL);
    float values[4 * 4 * 4];
    cr_assert(nt_field_channels(field) == 4 && nt_field_tile_length(field, 4) == COUNT_OF(values));
    cr_assert_eq(nt_field_tile(field, 2, 1, 1, 4, values), NT_OK);
    expect_body("/v1/terrain/5/2/1/1.f32?size=4&layers=biome,height,moisture,temperature", values,
                sizeof values);
    nt_field_destroy(field);
}

static void expect_error(const nt_error *error, nt_status status, const char *words) {
    cr_expect(error->status == status && strstr(error->message, words), "%s", error->message);
}

Test(library_chunks, faults_are_named) {
    nt_error error;
    cr_expect_null(nt_field_create("realm", "span=32", 1, &error));
    expect_error(&error, NT_UNKNOWN_NAME, "of nt_chunks_create");
    nt_field *field = nt_field_create("perlin", NULL, 1, NULL);
    cr_expect_null(nt_chunks_create(field, "lod=21", &error));
    expect_error(&error, NT_BAD_VALUE, "from 0 to 20");
    cr_expect_null(nt_chunks_create(field, "octaves=2", &error));
    expect_error(&error, NT_UNKNOWN_NAME, "they take span");
    cr_expect_null(nt_chunks_create(field, "origin=lake", &error));
    expect_error(&error, NT_BAD_VALUE, "origin: ");
    cr_expect_null(nt_chunks_create(NULL, NULL, &error));
    expect_error(&error, NT_BAD_VALUE, "field is NULL");
    nt_field_destroy(field);
    nt_chunks *chunks = chunks_of("perlin", NULL, "lod=6&size=300");
    float value = 0;
    nt_chunks_read(chunks, INT64_MIN, 0, &value, &error);
    expect_error(&error, NT_BAD_VALUE, "too far");
    nt_chunks_sample(chunks, (double[]){0, NAN}, 1, &value, &error);
    expect_error(&error, NT_BAD_VALUE, "point 0");
    nt_chunks_voxels(chunks, 0, 0, 0, NULL, NULL, &error);
    expect_error(&error, NT_OVER_LIMIT, "the limit is 288");
    cr_expect_eq(nt_chunks_scatter_length(chunks), 0);
    nt_chunks_scatter(chunks, 0, 0, NULL, NULL, &error);
    expect_error(&error, NT_OVER_LIMIT, "at least 16");
    nt_chunks_destroy(chunks);
    nt_chunks_destroy(NULL);
}
