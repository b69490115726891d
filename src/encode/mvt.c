/* .mvt. Its protocol buffers need only varints, doubles and runs of bytes. */
#include "encode/mvt.h"

#include <math.h>
#include <string.h>

#include "encode/format.h"

/* A field's number, times 8, plus its wire type. */
enum {
    TILE_LAYER = 3 << 3 | 2,
    LAYER_NAME = 1 << 3 | 2,
    LAYER_FEATURE = 2 << 3 | 2,
    LAYER_KEY = 3 << 3 | 2,
    LAYER_VALUE = 4 << 3 | 2,
    LAYER_EXTENT = 5 << 3,
    LAYER_VERSION = 15 << 3,
    FEATURE_TAGS = 2 << 3 | 2,
    FEATURE_TYPE = 3 << 3,
    FEATURE_GEOMETRY = 4 << 3 | 2,
    VALUE_DOUBLE = 3 << 3 | 1,
    VALUE_SIGNED = 6 << 3,
};

enum { MOVE_TO = 1, LINE_TO = 2, CLOSE_PATH = 7, VARINT_BYTES = 10, HEAD_BYTES = 128 };

const char mvt_layers_json[] =
    "[{\"id\":\"water\",\"description\":\"Sea, lakes and broad rivers\",\"fields\":{}},"
    "{\"id\":\"contours\",\"description\":\"Lines of equal height, in metres\","
    "\"fields\":{\"ele\":\"Number\",\"index\":\"Number\"}},"
    "{\"id\":\"rivers\",\"description\":\"Lines that point downstream\","
    "\"fields\":{\"area_km2\":\"Number\",\"width_m\":\"Number\",\"lake\":\"Number\"}},"
    "{\"id\":\"peaks\",\"description\":\"Summits, in metres\","
    "\"fields\":{\"ele\":\"Number\",\"rank\":\"Number\"}}]";

static char *put_varint(char *at, uint64_t value) {
    for (; value > 127; value >>= 7)
        *at++ = (char)(value | 128);
    *at++ = (char)value;
    return at;
}

static uint64_t zigzag(int64_t value) {
    return value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1;
}

static void append_number(buffer *out, int field, uint64_t value) {
    char bytes[1 + VARINT_BYTES] = {(char)field};
    buffer_append(out, bytes, (size_t)(put_varint(bytes + 1, value) - bytes));
}

static void append_bytes(buffer *out, int field, const void *bytes, size_t length) {
    append_number(out, field, length);
    buffer_append(out, bytes, length);
}

void mvt_add_part(mvt_layer *layer, mvt_type type, const mvt_point *points, int count) {
    char *start = buffer_reserve(&layer->geometry, ((size_t)count + 1) * VARINT_BYTES);
    if (!start)
        return;
    char *at = put_varint(start, 1 << 3 | MOVE_TO);
    for (int i = 0; i < count; i++) {
        if (i == 1)
            at = put_varint(at, (uint64_t)(count - 1) << 3 | LINE_TO);
        at = put_varint(at, zigzag(points[i].x - layer->cursor.x));
        at = put_varint(at, zigzag(points[i].y - layer->cursor.y));
        layer->cursor = points[i];
    }
    if (type == MVT_POLYGON)
        at = put_varint(at, 1 << 3 | CLOSE_PATH);
    layer->geometry.length += (size_t)(at - start);
}

static void append_value(buffer *out, double value) {
    char bytes[1 + VARINT_BYTES] = {VALUE_DOUBLE};
    size_t length = 1 + sizeof value;
    memcpy(bytes + 1, &value, sizeof value);
    if (value == floor(value) && fabs(value) < 0x1p53) {
        bytes[0] = VALUE_SIGNED;
        length = (size_t)(put_varint(bytes + 1, zigzag((int64_t)value)) - bytes);
    }
    append_bytes(out, LAYER_VALUE, bytes, length);
}

/* Features share their values. Once the table is half full, new ones are not remembered. */
static int value_index(mvt_layer *layer, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    size_t slot = ((bits ^ bits >> 32) * 0x9e3779b97f4a7c15U >> 40) % MVT_VALUE_SLOTS;
    for (; layer->known[slot].number; slot = (slot + 1) % MVT_VALUE_SLOTS)
        if (layer->known[slot].value == value)
            return layer->known[slot].number - 1;
    append_value(&layer->values, value);
    if (++layer->value_count <= MVT_VALUE_SLOTS / 2) {
        layer->known[slot].value = value;
        layer->known[slot].number = layer->value_count;
    }
    return layer->value_count - 1;
}

void mvt_add_feature(mvt_layer *layer, mvt_type type, const double *values) {
    buffer *geometry = &layer->geometry;
    if (geometry->length == 0)
        return;
    char head[HEAD_BYTES] = {FEATURE_TAGS};
    char *at = head + 2;
    for (int key = 0; layer->keys[key]; key++)
        at = put_varint(put_varint(at, (uint64_t)key), (uint64_t)value_index(layer, values[key]));
    head[1] = (char)(at - head - 2);
    at = layer->keys[0] ? at : head;
    at = put_varint(put_varint(at, FEATURE_TYPE), type);
    at = put_varint(put_varint(at, FEATURE_GEOMETRY), geometry->length);
    append_number(&layer->features, LAYER_FEATURE, (size_t)(at - head) + geometry->length);
    buffer_append(&layer->features, head, (size_t)(at - head));
    buffer_append(&layer->features, geometry->data, geometry->length);
    geometry->length = 0;
    layer->cursor = (mvt_point){0, 0};
}

void mvt_clear(mvt_layer *layer) {
    const char *name = layer->name;
    const char *const *keys = layer->keys;
    buffer_free(&layer->features);
    buffer_free(&layer->values);
    buffer_free(&layer->geometry);
    *layer = (mvt_layer){.name = name, .keys = keys};
}

void mvt_append_layer(mvt_layer *layer, buffer *tile) {
    buffer *rest = &layer->values;
    append_bytes(rest, LAYER_NAME, layer->name, strlen(layer->name));
    for (const char *const *key = layer->keys; *key; key++)
        append_bytes(rest, LAYER_KEY, *key, strlen(*key));
    append_number(rest, LAYER_EXTENT, MVT_EXTENT);
    buffer_puts(&layer->features, "");
    tile->failed |= layer->features.failed || rest->failed || layer->geometry.failed;
    if (!tile->failed) {
        /* Readers look for the version first. */
        append_number(tile, TILE_LAYER, 2 + layer->features.length + rest->length);
        append_number(tile, LAYER_VERSION, 2);
        buffer_append(tile, rest->data, rest->length);
        buffer_append(tile, layer->features.data, layer->features.length);
    }
    mvt_clear(layer);
}

const file_format format_mvt = {
    .name = "mvt",
    .alias = "pbf",
    .content_type = "application/vnd.mapbox-vector-tile",
    .traits = FORMAT_SHAPES | FORMAT_HEIGHTS,
};
