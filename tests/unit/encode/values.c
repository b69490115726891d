/* The formats that hold values: json, f32, npy, r16 and glb. */
#include <cjson/cJSON.h>
#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

#include "base/number_print.h"
#include "support/image.h"

static guarded random_values(uint64_t *state, size_t count) {
    guarded memory = guarded_create(count * sizeof(float), false);
    for (size_t i = 0; i < count; i++)
        ((float *)memory.data)[i] = image_random_value(state);
    return memory;
}

static double member(const cJSON *object, const char *name) {
    return cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(object, name));
}

Test(json_tile, reads_back_to_the_bit_with_its_extremes) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        uint64_t state = seed;
        const encoder_options options = {&format_json,
                                         1 + image_random_below(&state, 40),
                                         1 + image_random_below(&state, 20),
                                         1 + image_random_below(&state, 3),
                                         .depth = image_random_below(&state, 3),
                                         .precision = NUMBERS_EXACT};
        const size_t row = (size_t)options.width * (size_t)options.channels;
        const size_t count = row * (size_t)(options.height * (options.depth ? options.depth : 1));
        guarded input = random_values(&state, count);
        const float *values = input.data;
        buffer text = image_encode(&options, values, row * sizeof(float), 1 + (int)seed % 7);
        cJSON *tile = cJSON_ParseWithOpts(text.data, NULL, true);
        size_t i = 0;
        float low = 1;
        float high = -1;
        const cJSON *item = NULL;
        cJSON_ArrayForEach(item, cJSON_GetObjectItem(tile, "values")) {
            if (i == count || (float)item->valuedouble != values[i])
                break;
            low = fminf(low, values[i]);
            high = fmaxf(high, values[i++]);
        }
        cr_assert(i == count && !item, "case %lu", seed);
        cr_assert((float)member(tile, "min") == low && (float)member(tile, "max") == high);
        cr_assert(options.depth ? member(tile, "depth") == options.depth
                                : isnan(member(tile, "depth")));
        cJSON_Delete(tile);
        buffer_free(&text);
        guarded_free(&input);
    }
}

Test(json_tile, has_its_members_in_order) {
    const encoder_options options = {&format_json, 2, 1, 1, .members = "\"z\":0", .precision = 2};
    buffer text = image_encode(&options, (const float[]){0.5F, -0.127F}, 8, 1);
    cr_assert_str_eq(text.data, "{\"z\":0,\"width\":2,\"height\":1,\"channels\":1,\"min\":-0.13,"
                                "\"max\":0.50,\"values\":[0.50,-0.13]}\n");
    buffer_free(&text);
}

Test(json_tile, the_longest_numbers_fit_the_bound) {
    static float values[30 * 30];
    for (int i = 0; i < 30 * 30; i++)
        values[i] = -8.765432e15F;
    buffer text = image_encode(&(encoder_options){&format_json, 30, 30, 1, .precision = 9}, values,
                               30 * sizeof(float), 7);
    cr_assert_gt(text.length, 30 * 30 * NUMBERS_FLOAT_BYTES);
    buffer_free(&text);
}

Test(raw, f32_is_the_floats_and_npy_adds_their_shape) {
    static const struct {
        int width, height, channels, depth;
        const char *shape;
    } cases[] = {{5, 3, 1, 0, "(3, 5), }"},
                 {5, 3, 2, 0, "(3, 5, 2), }"},
                 {5, 3, 1, 1, "(1, 3, 5), }"},
                 {50, 30, 3, 4, "(4, 30, 50, 3), }"}};
    for (uint64_t i = 0; i < 4; i++) {
        encoder_options options = {&format_f32, cases[i].width, cases[i].height, cases[i].channels,
                                   .depth = cases[i].depth};
        const size_t bytes = encoder_bound(&options);
        const size_t row_bytes = (size_t)(options.width * options.channels) * sizeof(float);
        guarded input = random_values(&(uint64_t){i}, bytes / sizeof(float));
        buffer bare = image_encode(&options, input.data, row_bytes, 2);
        cr_assert(bare.length == bytes && !memcmp(bare.data, input.data, bytes));
        options.format = &format_npy;
        buffer npy = image_encode(&options, input.data, row_bytes, 2);
        cr_assert(npy.length == 128 + bytes && !memcmp(npy.data + 128, input.data, bytes));
        cr_assert(!memcmp(npy.data, "\x93NUMPY\1\0\x76\0{'descr': '<f4'", 25) &&
                  npy.data[127] == '\n');
        cr_assert(memmem(npy.data, 128, cases[i].shape, strlen(cases[i].shape)));
        buffer_free(&bare);
        buffer_free(&npy);
        guarded_free(&input);
    }
}

Test(raw, r16_is_little_endian_and_flips_each_slice) {
    static const char pixels[] = "AaBbCcDdEeFfGgHhIiJjKkLl";
    encoder_options options = {&format_r16, 2, 3, 1, .depth = 2};
    buffer plain = image_encode(&options, pixels, 4, 4);
    cr_assert_str_eq(plain.data, "aAbBcCdDeEfFgGhHiIjJkKlL");
    options.flip = true;
    buffer flipped = image_encode(&options, pixels, 4, 4);
    cr_assert_str_eq(flipped.data, "eEfFcCdDaAbBkKlLiIjJgGhH");
    buffer_free(&plain);
    buffer_free(&flipped);
}

typedef struct {
    buffer file;
    cJSON *json;
    const float (*vertices)[6];
    const void *indices;
} mesh;

/* A mesh of the values from column left of a field that is size * 2 + 2 wide. */
static mesh make_mesh(const float *field, int size, int left) {
    const size_t side = (size_t)size + 2;
    guarded input = guarded_create(side * side * sizeof(float), false);
    for (size_t y = 0; y < side; y++)
        memcpy((float *)input.data + y * side, field + y * (side + (size_t)size) + left,
               side * sizeof(float));
    const encoder_options options = {&format_glb,        size, size, 1, .mesh_width = 1,
                                     .mesh_height = 0.25};
    mesh made = {.file = image_encode(&options, input.data, side * sizeof(float), 5)};
    const uint32_t *header = (const void *)made.file.data;
    cr_assert(!memcmp(header, "glTF\2\0\0\0", 8) && header[2] == made.file.length);
    made.json = cJSON_ParseWithLength(made.file.data + 20, header[3]);
    cr_assert(made.json);
    made.vertices = (const void *)(made.file.data + 28 + header[3]);
    made.indices = made.vertices + (ptrdiff_t)size * size;
    guarded_free(&input);
    return made;
}

static void free_mesh(mesh *made) {
    cJSON_Delete(made->json);
    buffer_free(&made->file);
}

/* The area of the triangles as seen from above, where a clockwise one counts against it. */
static double area_from_above(const mesh *made, size_t count, bool wide) {
    double area = 0;
    for (size_t i = 0; i < count; i += 3) {
        const float *p[3];
        for (size_t k = 0; k < 3; k++)
            p[k] = made->vertices[wide ? ((const uint32_t *)made->indices)[i + k]
                                       : ((const uint16_t *)made->indices)[i + k]];
        area += ((p[1][2] - p[0][2]) * (p[2][0] - p[0][0]) -
                 (p[1][0] - p[0][0]) * (p[2][2] - p[0][2])) /
                2;
    }
    return area;
}

Test(glb, neighbours_share_heights_and_normals_and_triangles_face_up) {
    static const int sizes[] = {2, 17, 255, 256};
    for (uint64_t i = 0; i < 4; i++) {
        const int size = sizes[i];
        guarded field = random_values(&(uint64_t){i}, ((size_t)size + 2) * (2 * (size_t)size + 2));
        mesh west = make_mesh(field.data, size, 0);
        mesh east = make_mesh(field.data, size, size - 1);
        for (ptrdiff_t y = 0; y < size; y++) {
            const float *edge = west.vertices[y * size + size - 1];
            cr_assert(edge[0] == 1 && east.vertices[y * size][0] == 0);
            cr_assert(!memcmp(edge + 1, east.vertices[y * size] + 1, 5 * sizeof(float)));
        }
        const cJSON *accessors = cJSON_GetObjectItem(west.json, "accessors");
        const cJSON *indices = cJSON_GetArrayItem(accessors, 2);
        const bool wide = member(indices, "componentType") == 5125;
        cr_assert_eq(wide, size == 256);
        cr_assert_float_eq(area_from_above(&west, (size_t)member(indices, "count"), wide), 1, 1e-4);
        float highest = -1;
        for (int k = 0; k < size * size; k++)
            highest = fmaxf(highest, west.vertices[k][1]);
        cr_assert_eq(
            cJSON_GetArrayItem(cJSON_GetObjectItem(accessors->child, "max"), 1)->valuedouble,
            highest);
        free_mesh(&west);
        free_mesh(&east);
        guarded_free(&field);
    }
}

Test(glb, normals_lean_downhill) {
    float field[5][8];
    for (int y = 0; y < 5; y++)
        for (int x = 0; x < 8; x++)
            field[y][x] = (float)(4 * x - 4 * y); /* a slope of 2 each way */
    mesh made = make_mesh(&field[0][0], 3, 0);
    cr_assert_float_eq(made.vertices[4][3], -2.0 / 3, 1e-6);
    cr_assert_float_eq(made.vertices[4][4], 1.0 / 3, 1e-6);
    cr_assert_float_eq(made.vertices[4][5], 2.0 / 3, 1e-6);
    free_mesh(&made);
}

Test(glb, a_mesh_beyond_four_gigabytes_is_refused) {
    buffer out = {0};
    encoder *file = NULL;
    nt_error error;
    const encoder_options options = {&format_glb, 16385, 16385, 1, .mesh_width = 1};
    cr_assert_eq(encoder_create(&options, &out, &file, &error), NT_OVER_LIMIT);
    cr_assert(strstr(error.message, "size 16385") && !out.data);
}

Test(encoder, a_failed_buffer_fails_every_format_at_any_step) {
    static const float rows[4 * 4];
    for (int i = 0; i < format_count; i++) {
        if (formats[i]->input == INPUT_NONE)
            continue;
        const encoder_options options = {formats[i], 2, 2, 1, .bits = 16, .mesh_width = 1};
        buffer out = {.failed = true};
        encoder *file = NULL;
        cr_assert_eq(encoder_create(&options, &out, &file, NULL), NT_NO_MEMORY);
        out.failed = false;
        cr_assert_eq(encoder_create(&options, &out, &file, NULL), NT_OK);
        out.failed = true;
        cr_assert_eq(encoder_write(file, rows, 2), NT_NO_MEMORY);
        cr_assert_eq(encoder_finish(file), NT_NO_MEMORY);
        encoder_free(file);
        buffer_free(&out);
    }
}
