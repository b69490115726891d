/* A tile as a binary glTF 2.0 mesh. */
#include "encode/glb.h"

#include <stdio.h>

#include "base/number.h"
#include "encode/extremes.h"
#include "encode/format.h"

enum {
    /* The JSON holds the extremes, so it is written last, into a space of this size. */
    JSON_BYTES = 1024,
    VERTICES_AT = GLB_JSON_AT + JSON_BYTES + 8,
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
    mesh.index_size = glb_index_size(mesh.vertex_count);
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
        vertex corner = {
            .position = {offset_of(options, column), (float)(*values * options->mesh_height), z}};
        glb_normal(values, stride, slope, corner.normal);
        seen = extremes_add(seen, corner.position[1]);
        memcpy(out + column * sizeof corner, &corner, sizeof corner);
    }
    *(extremes *)file->state = seen;
}

/* Two triangles for each square between a row and the next, counter-clockwise from above. */
static void put_triangles(uint32_t width, uint32_t row, size_t index_size, char *out) {
    for (uint32_t at = row * width; at + 1 < (row + 1) * width; at++, out += 6 * index_size)
        glb_put_square((const uint32_t[]){at, at + 1, at + width, at + width + 1}, index_size, out);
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

static size_t put_json(const encoder *file, const mesh_layout *mesh, char *out) {
    const encoder_options *options = &file->options;
    const extremes *heights = file->state;
    char text[4][NUMBER_TEXT_SIZE];
    return (size_t)snprintf(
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
        mesh->index_size == 2 ? GLB_UNSIGNED_SHORT : GLB_UNSIGNED_INT, mesh->index_count,
        mesh->vertex_bytes, mesh->vertex_bytes, mesh->index_bytes,
        mesh->vertex_bytes + mesh->index_bytes);
}

size_t glb_frame(char *file, size_t json_length, uint32_t json_room, size_t data_bytes) {
    enum { MAGIC = 0x46546c67, JSON_CHUNK = 0x4e4f534a, BINARY_CHUNK = 0x004e4942 };
    const uint32_t data_header[] = {(uint32_t)data_bytes, BINARY_CHUNK};
    const size_t length = GLB_JSON_AT + json_room + sizeof data_header + data_bytes;
    const uint32_t header[] = {MAGIC, 2, (uint32_t)length, json_room, JSON_CHUNK};
    memcpy(file, header, sizeof header);
    memset(file + GLB_JSON_AT + json_length, ' ', json_room - json_length);
    memcpy(file + GLB_JSON_AT + json_room, data_header, sizeof data_header);
    return length;
}

static void glb_finish(encoder *file) {
    const mesh_layout mesh = layout_of(&file->options);
    char *out = file->out->data + file->start;
    file->out->length += glb_frame(out, put_json(file, &mesh, out + GLB_JSON_AT), JSON_BYTES,
                                   mesh.vertex_bytes + mesh.index_bytes);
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
