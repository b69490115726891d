/* A tile as a binary glTF 2.0 mesh: a header, a JSON chunk, and a chunk of vertices and indices. */
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "encode/extremes.h"
#include "encode/format.h"

enum {
    /* The JSON holds the extremes, so it is written last, into a space of this size. */
    JSON_BYTES = 1024,
    JSON_AT = 12 + 8,
    VERTICES_AT = JSON_AT + JSON_BYTES + 8,
    UNSIGNED_SHORT = 5123,
    UNSIGNED_INT = 5125,
};

typedef struct {
    float position[3], normal[3];
} vertex;

typedef struct {
    size_t vertex_count, index_count, index_size;
    size_t vertex_bytes, index_bytes;
} mesh_layout;

static mesh_layout layout_of(const encoder_options *options) {
    const size_t width = (size_t)options->width;
    const size_t height = (size_t)options->height;
    mesh_layout mesh = {.vertex_count = width * height,
                        .index_count = 6 * (width - 1) * (height - 1)};
    mesh.index_size = mesh.vertex_count <= UINT16_MAX ? 2 : 4; /* 65535 itself is no valid index */
    mesh.vertex_bytes = mesh.vertex_count * sizeof(vertex);
    mesh.index_bytes = mesh.index_count * mesh.index_size;
    return mesh;
}

static format_needs glb_needs(const encoder_options *options) {
    const mesh_layout mesh = layout_of(options);
    return (format_needs){.bound = VERTICES_AT + mesh.vertex_bytes + mesh.index_bytes,
                          .state_bytes = sizeof(extremes),
                          .cost_ns = 25 * (double)mesh.vertex_count};
}

static void glb_begin(encoder *file) {
    *(extremes *)file->state = EXTREMES_NONE;
}

/* Of a column or a row. The last column is at mesh_width exactly, where the next tile starts. */
static float offset_of(const encoder_options *options, size_t index) {
    return (float)((double)index / (options->width - 1) * options->mesh_width);
}

static void put_vertices(encoder *file, const float *values, size_t row, char *out) {
    const encoder_options *options = &file->options;
    const ptrdiff_t stride = options->width + 2;
    const double slope = options->mesh_height * (options->width - 1) / (2 * options->mesh_width);
    const float z = offset_of(options, row);
    extremes seen = *(extremes *)file->state;
    for (size_t column = 0; column < (size_t)options->width; column++, values++) {
        const double east = ((double)values[-1] - values[1]) * slope;
        const double south = ((double)values[-stride] - values[stride]) * slope;
        const double up = 1 / sqrt(1 + east * east + south * south);
        const vertex corner = {
            {offset_of(options, column), (float)(*values * options->mesh_height), z},
            {(float)(east * up), (float)up, (float)(south * up)}};
        seen = extremes_add(seen, corner.position[1]);
        memcpy(out + column * sizeof corner, &corner, sizeof corner);
    }
    *(extremes *)file->state = seen;
}

/* Two triangles for each square between a row and the next, counter-clockwise from above. */
static void put_triangles(uint32_t width, uint32_t row, size_t index_size, char *out) {
    for (uint32_t at = row * width; at + 1 < (row + 1) * width; at++, out += 6 * index_size) {
        const uint32_t wide[6] = {at, at + width, at + 1, at + 1, at + width, at + width + 1};
        uint16_t narrow[6];
        for (int i = 0; i < 6; i++)
            narrow[i] = (uint16_t)wide[i];
        if (index_size == 4)
            memcpy(out, wide, sizeof wide);
        else
            memcpy(out, narrow, sizeof narrow);
    }
}

static void glb_write(encoder *file, const void *rows, size_t row_count) {
    const mesh_layout mesh = layout_of(&file->options);
    const size_t width = (size_t)file->options.width;
    char *vertices = file->out->data + file->start + VERTICES_AT;
    for (size_t i = 0; i < row_count; i++) {
        const size_t row = file->rows_done + i;
        put_vertices(file, (const float *)rows + (i + 1) * (width + 2) + 1, row,
                     vertices + row * width * sizeof(vertex));
        if (row + 1 < (size_t)file->options.height)
            put_triangles((uint32_t)width, (uint32_t)row, mesh.index_size,
                          vertices + mesh.vertex_bytes + row * (width - 1) * 6 * mesh.index_size);
    }
}

static void put_json(const encoder *file, const mesh_layout *mesh, char *out) {
    const encoder_options *options = &file->options;
    const extremes *heights = file->state;
    char text[4][NUMBER_TEXT_SIZE];
    const int length = snprintf(
        out, JSON_BYTES,
        "{\"asset\":{\"version\":\"2.0\",\"generator\":\"noisetile\"},"
        "\"scene\":0,\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"name\":\"tile\",\"mesh\":0}],"
        "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0,\"NORMAL\":1},"
        "\"indices\":2,\"material\":0}]}],"
        "\"materials\":[{\"pbrMetallicRoughness\":"
        "{\"baseColorFactor\":[0.6,0.6,0.6,1],\"metallicFactor\":0}}],"
        "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"count\":%zu,\"type\":\"VEC3\","
        "\"min\":[0,%s,0],\"max\":[%s,%s,%s]},"
        "{\"bufferView\":0,\"byteOffset\":12,\"componentType\":5126,\"count\":%zu,"
        "\"type\":\"VEC3\"},"
        "{\"bufferView\":1,\"componentType\":%d,\"count\":%zu,\"type\":\"SCALAR\"}],"
        "\"bufferViews\":[{\"buffer\":0,\"byteLength\":%zu,\"byteStride\":24,\"target\":34962},"
        "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu,\"target\":34963}],"
        "\"buffers\":[{\"byteLength\":%zu}]}",
        mesh->vertex_count, number_format(heights->low, text[0]),
        number_format(offset_of(options, (size_t)options->width - 1), text[1]),
        number_format(heights->high, text[2]),
        number_format(offset_of(options, (size_t)options->height - 1), text[3]), mesh->vertex_count,
        mesh->index_size == 2 ? UNSIGNED_SHORT : UNSIGNED_INT, mesh->index_count,
        mesh->vertex_bytes, mesh->vertex_bytes, mesh->index_bytes,
        mesh->vertex_bytes + mesh->index_bytes);
    memset(out + length, ' ', (size_t)(JSON_BYTES - length));
}

static void glb_finish(encoder *file) {
    enum { MAGIC = 0x46546c67, JSON_CHUNK = 0x4e4f534a, BINARY_CHUNK = 0x004e4942 };
    const mesh_layout mesh = layout_of(&file->options);
    const uint32_t binary_bytes = (uint32_t)(mesh.vertex_bytes + mesh.index_bytes);
    const uint32_t header[] = {MAGIC, 2, VERTICES_AT + binary_bytes, JSON_BYTES, JSON_CHUNK};
    const uint32_t binary_header[] = {binary_bytes, BINARY_CHUNK};
    char *out = file->out->data + file->start;
    memcpy(out, header, sizeof header);
    put_json(file, &mesh, out + JSON_AT);
    memcpy(out + JSON_AT + JSON_BYTES, binary_header, sizeof binary_header);
    file->out->length += VERTICES_AT + (size_t)binary_bytes;
}

const file_format format_glb = {
    .name = "glb",
    .content_type = "model/gltf-binary",
    .traits = FORMAT_HEIGHTS,
    .input = INPUT_MESH,
    .needs = glb_needs,
    .begin = glb_begin,
    .write = glb_write,
    .finish = glb_finish,
    .max_bytes = UINT32_MAX,
};
