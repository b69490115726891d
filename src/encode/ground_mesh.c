/* The scene has one node at the chunk's corner, with the meshes "ground" and, if any of it is wet,
 * "water". The first size * size vertices of the ground are the samples, and its first triangles
 * their squares; the skirt follows. */
#include "encode/ground_mesh.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "base/exact.h"
#include "base/number.h"
#include "encode/glb.h"

enum { JSON_BYTES = 3072, DATA_AT = GLB_JSON_AT + JSON_BYTES + 8, SIDES = 4 };

/* A skirt hangs this many spacings, and as many of the largest steps along the edges. */
#define SKIRT_SPACINGS 8.0F

typedef struct {
    float position[3], normal[3], uv[2];
    uint16_t color[4]; /* linear, with alpha */
} vertex;

/* One mesh as it is written: its vertices, and then its indices. */
typedef struct {
    char *at;
    size_t vertex_count, index_count;
    size_t index_size;
    char *indices;
    float low[3], high[3];
} part;

typedef struct {
    const ground_mesh *mesh;
    uint16_t linear[256];
} writer;

static size_t part_bound(size_t size) {
    return (size * size + SIDES * size) * (sizeof(vertex) + 6 * sizeof(uint32_t));
}

size_t ground_mesh_bound(int size) {
    return DATA_AT + 2 * part_bound((size_t)size);
}

size_t ground_mesh_scratch_bytes(int size) {
    return (size_t)size * (size_t)size * sizeof(uint32_t);
}

static part part_at(char *at) {
    return (part){at, .low = {INFINITY, INFINITY, INFINITY},
                  .high = {-INFINITY, -INFINITY, -INFINITY}};
}

static void add_vertex(part *to, const vertex *corner) {
    for (int axis = 0; axis < 3; axis++) {
        const float value = corner->position[axis];
        to->low[axis] = value < to->low[axis] ? value : to->low[axis];
        to->high[axis] = value > to->high[axis] ? value : to->high[axis];
    }
    memcpy(to->at + to->vertex_count++ * sizeof *corner, corner, sizeof *corner);
}

static void end_vertices(part *of) {
    of->index_size = glb_index_size(of->vertex_count);
    of->indices = of->at + of->vertex_count * sizeof(vertex);
}

static void add_square(part *to, uint32_t north_west, uint32_t north_east, uint32_t south_west,
                       uint32_t south_east) {
    glb_put_square((const uint32_t[]){north_west, north_east, south_west, south_east},
                   to->index_size, to->indices + to->index_count * to->index_size);
    to->index_count += 6;
}

static size_t part_bytes(const part *of) {
    return of->vertex_count * sizeof(vertex) + of->index_count * of->index_size;
}

static size_t sample_at(const ground_mesh *mesh, int column, int row) {
    return (size_t)(row + 1) * (size_t)(mesh->size + 2) + (size_t)(column + 1);
}

/* Level and white. */
static vertex vertex_at(const ground_mesh *mesh, int column, int row, float height) {
    const double u = (double)column / (mesh->size - 1);
    const double v = (double)row / (mesh->size - 1);
    return (vertex){{(float)(u * mesh->width), height, (float)(v * mesh->width)},
                    {0, 1, 0},
                    {(float)u, (float)v},
                    {UINT16_MAX, UINT16_MAX, UINT16_MAX, UINT16_MAX}};
}

static vertex ground_vertex(const writer *with, int column, int row) {
    const ground_mesh *mesh = with->mesh;
    const float *height = mesh->heights + sample_at(mesh, column, row);
    vertex corner = vertex_at(mesh, column, row, *height);
    glb_normal(height, mesh->size + 2, (mesh->size - 1) / (2 * mesh->width), corner.normal);
    const uint32_t color = mesh->colors[row * mesh->size + column];
    for (int c = 0; c < 3; c++)
        corner.color[c] = with->linear[color >> (16 - 8 * c) & 255];
    return corner;
}

/* The samples of the edges, clockwise from above, starting at the north-west corner. */
static void edge_sample(int size, int index, int *column, int *row) {
    const int last = size - 1;
    const int side = index / last % SIDES;
    const int along = index % last;
    *column = side == 0 ? along : side == 1 ? last : side == 2 ? last - along : 0;
    *row = side == 0 ? 0 : side == 1 ? along : side == 2 ? last : last - along;
}

static float skirt_depth(const ground_mesh *mesh) {
    float largest = 0;
    float before = mesh->heights[sample_at(mesh, 0, 0)];
    for (int index = 1, column = 0, row = 0; index <= SIDES * (mesh->size - 1); index++) {
        edge_sample(mesh->size, index, &column, &row);
        const float height = mesh->heights[sample_at(mesh, column, row)];
        largest = fmaxf(largest, fabsf(height - before));
        before = height;
    }
    return SKIRT_SPACINGS * ((float)(mesh->width / (mesh->size - 1)) + largest);
}

/* The skirt has the normals of the ground above it, so that it is lit as if it were ground. */
static void write_ground(const writer *with, part *to) {
    const int size = with->mesh->size;
    const int around = SIDES * (size - 1);
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            const vertex corner = ground_vertex(with, column, row);
            add_vertex(to, &corner);
        }
    }
    const float depth = skirt_depth(with->mesh);
    for (int index = 0, column = 0, row = 0; index < around; index++) {
        edge_sample(size, index, &column, &row);
        vertex corner = ground_vertex(with, column, row);
        corner.position[1] -= depth;
        add_vertex(to, &corner);
    }
    end_vertices(to);
    const uint32_t width = (uint32_t)size;
    for (uint32_t row = 0; row + 1 < width; row++)
        for (uint32_t at = row * width; at + 1 < (row + 1) * width; at++)
            add_square(to, at, at + 1, at + width, at + width + 1);
    for (int index = 0, column = 0, row = 0, top = 0; index < around; index++) {
        edge_sample(size, index + 1, &column, &row);
        add_square(to, (uint32_t)(size * size + index),
                   (uint32_t)(size * size + (index + 1) % around), (uint32_t)top,
                   (uint32_t)(row * size + column));
        top = row * size + column;
    }
}

/* A dry sample beside water takes the level of that, or its own height if lower, so that the
 * surface runs level into the bank. False if there is no water near. */
static bool water_level(const ground_mesh *mesh, int column, int row, float *level) {
    const size_t at = sample_at(mesh, column, row);
    *level = mesh->heights[at] + mesh->depths[at];
    if (mesh->depths[at] > 0)
        return true;
    float sum = 0;
    int wet = 0;
    for (int down = -1; down <= 1; down++) {
        for (int across = -1; across <= 1; across++) {
            const size_t near = sample_at(mesh, column + across, row + down);
            if (mesh->depths[near] > 0) {
                sum += mesh->heights[near] + mesh->depths[near];
                wet++;
            }
        }
    }
    if (wet)
        *level = fminf(*level, sum / (float)wet);
    return wet > 0;
}

/* Clear and green in the shallows, and blue where it is deep. */
static void tint_water(float depth, uint16_t color[4]) {
    static const float shallow[4] = {0.10F, 0.33F, 0.36F, 0.5F};
    static const float deep[4] = {0.01F, 0.08F, 0.22F, 0.97F};
    const float share = depth / (depth + 3);
    for (int c = 0; c < 4; c++)
        color[c] = (uint16_t)(UINT16_MAX * (shallow[c] + (deep[c] - shallow[c]) * share));
}

static bool square_is_wet(const ground_mesh *mesh, int column, int row) {
    const float *north = mesh->depths + sample_at(mesh, column, row);
    const float *south = north + mesh->size + 2;
    return north[0] > 0 || north[1] > 0 || south[0] > 0 || south[1] > 0;
}

/* numbers has room for the index of each sample's vertex. */
static void write_water(const ground_mesh *mesh, uint32_t *numbers, part *to) {
    const int size = mesh->size;
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            float level = 0;
            numbers[row * size + column] = (uint32_t)to->vertex_count;
            if (!water_level(mesh, column, row, &level))
                continue;
            vertex corner = vertex_at(mesh, column, row, level);
            tint_water(mesh->depths[sample_at(mesh, column, row)], corner.color);
            add_vertex(to, &corner);
        }
    }
    end_vertices(to);
    for (int row = 0; row + 1 < size; row++) {
        for (int column = 0; column + 1 < size; column++) {
            const uint32_t *at = numbers + (ptrdiff_t)row * size + column;
            if (square_is_wet(mesh, column, row))
                add_square(to, at[0], at[1], at[size], at[size + 1]);
        }
    }
}

static void put_triple(buffer *json, const char *key, double x, double y, double z) {
    char text[3][NUMBER_TEXT_SIZE];
    buffer_printf(json, ",\"%s\":[%s,%s,%s]", key, number_format(x, text[0]),
                  number_format(y, text[1]), number_format(z, text[2]));
}

static void put_accessors(buffer *json, const part *of, int number) {
    static const struct {
        size_t offset;
        int type, count;
    } attributes[] = {{offsetof(vertex, position), GLB_FLOAT, 3},
                      {offsetof(vertex, normal), GLB_FLOAT, 3},
                      {offsetof(vertex, uv), GLB_FLOAT, 2},
                      {offsetof(vertex, color), GLB_UNSIGNED_SHORT, 4}};
    for (size_t i = 0; i < sizeof attributes / sizeof *attributes; i++) {
        buffer_printf(json,
                      "{\"bufferView\":%d,\"byteOffset\":%zu,\"componentType\":%d,\"count\":%zu,"
                      "\"type\":\"VEC%d\"",
                      2 * number, attributes[i].offset, attributes[i].type, of->vertex_count,
                      attributes[i].count);
        if (i == 0) {
            put_triple(json, "min", of->low[0], of->low[1], of->low[2]);
            put_triple(json, "max", of->high[0], of->high[1], of->high[2]);
        }
        buffer_puts(json, attributes[i].type == GLB_FLOAT ? "}," : ",\"normalized\":true},");
    }
    buffer_printf(json,
                  "{\"bufferView\":%d,\"componentType\":%d,\"count\":%zu,\"type\":\"SCALAR\"}",
                  2 * number + 1, of->index_size == 2 ? GLB_UNSIGNED_SHORT : GLB_UNSIGNED_INT,
                  of->index_count);
}

static void put_views(buffer *json, const part *of, const char *data) {
    buffer_printf(json,
                  "{\"buffer\":0,\"byteOffset\":%td,\"byteLength\":%td,\"byteStride\":%zu,"
                  "\"target\":34962},"
                  "{\"buffer\":0,\"byteOffset\":%td,\"byteLength\":%zu,\"target\":34963}",
                  of->at - data, of->indices - of->at, sizeof(vertex), of->indices - data,
                  of->index_count * of->index_size);
}

#define MESH_JSON(name, position, normal, uv, color, indices, material)                            \
    "{\"name\":\"" name "\",\"primitives\":[{\"attributes\":{\"POSITION\":" #position              \
    ",\"NORMAL\":" #normal ",\"TEXCOORD_0\":" #uv ",\"COLOR_0\":" #color "},\"indices\":" #indices \
    ",\"material\":" #material "}]}"

static void put_json(buffer *json, const ground_mesh *mesh, const part *parts, bool wet,
                     size_t data_bytes) {
    buffer_printf(json,
                  "{\"asset\":{\"version\":\"2.0\",\"generator\":\"noisetile\"},\"scene\":0,"
                  "\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"name\":\"chunk\",\"children\":[1%s]",
                  wet ? ",2" : "");
    put_triple(json, "translation", mesh->corner[0], 0, mesh->corner[1]);
    buffer_puts(json, "},{\"name\":\"ground\",\"mesh\":0}");
    buffer_puts(json, wet ? ",{\"name\":\"water\",\"mesh\":1}" : "");
    buffer_puts(json, "],\"meshes\":[" MESH_JSON("ground", 0, 1, 2, 3, 4, 0));
    buffer_puts(json, wet ? "," MESH_JSON("water", 5, 6, 7, 8, 9, 1) : "");
    buffer_puts(json, "],\"materials\":[{\"name\":\"ground\","
                      "\"pbrMetallicRoughness\":{\"metallicFactor\":0}}");
    buffer_puts(json, wet ? ",{\"name\":\"water\",\"alphaMode\":\"BLEND\",\"doubleSided\":true,"
                            "\"pbrMetallicRoughness\":{\"metallicFactor\":0,"
                            "\"roughnessFactor\":0.2}}"
                          : "");
    for (int n = 0; n <= wet; n++) {
        buffer_puts(json, n ? "," : "],\"accessors\":[");
        put_accessors(json, &parts[n], n);
    }
    for (int n = 0; n <= wet; n++) {
        buffer_puts(json, n ? "," : "],\"bufferViews\":[");
        put_views(json, &parts[n], parts[0].at);
    }
    buffer_printf(json, "],\"buffers\":[{\"byteLength\":%zu}]}", data_bytes);
}

static uint16_t linear_of(int level) {
    const double share = level / 255.0;
    const double light =
        share <= 0.04045 ? share / 12.92 : exact_exp(2.4 * exact_log((share + 0.055) / 1.055));
    return (uint16_t)(fmin(light, 1) * UINT16_MAX + 0.5);
}

static void write_file(const ground_mesh *mesh, uint32_t *numbers, buffer *out) {
    writer with = {.mesh = mesh};
    for (int level = 0; level < 256; level++)
        with.linear[level] = linear_of(level);
    part parts[2] = {part_at(out->data + DATA_AT)};
    write_ground(&with, &parts[0]);
    parts[1] = part_at(parts[0].at + part_bytes(&parts[0]));
    write_water(mesh, numbers, &parts[1]);
    const bool wet = parts[1].index_count > 0;
    const size_t data_bytes = part_bytes(&parts[0]) + (wet ? part_bytes(&parts[1]) : 0);
    buffer json = {0};
    put_json(&json, mesh, parts, wet, data_bytes);
    out->failed = json.failed;
    if (!json.failed) {
        ASSERT(json.length <= JSON_BYTES);
        memcpy(out->data + GLB_JSON_AT, json.data, json.length);
        out->length = glb_frame(out->data, json.length, JSON_BYTES, data_bytes);
        buffer_append(out, "", 0);
    }
    buffer_free(&json);
}

void ground_mesh_write(const ground_mesh *mesh, buffer *out) {
    ASSERT(out->length == 0);
    uint32_t *numbers = malloc(ground_mesh_scratch_bytes(mesh->size));
    if (numbers && buffer_reserve(out, ground_mesh_bound(mesh->size)))
        write_file(mesh, numbers, out);
    else
        out->failed = true;
    free(numbers);
}
