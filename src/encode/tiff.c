/* .tif: a GeoTIFF of float32, as one header and then the rows as they are. */
#include <string.h>

#include "base/assert.h"
#include "base/text.h"
#include "encode/format.h"

enum { HEADER_BYTES = 512, MOST_CHANNELS = 16, MOST_TAGS = 14 };

typedef enum { TYPE_SHORT = 3, TYPE_LONG = 4, TYPE_DOUBLE = 12 } tag_type;

enum {
    TAG_WIDTH = 256,
    TAG_HEIGHT = 257,
    TAG_BITS = 258,
    TAG_COMPRESSION = 259,
    TAG_PHOTOMETRIC = 262,
    TAG_STRIP_OFFSETS = 273,
    TAG_CHANNELS = 277,
    TAG_STRIP_ROWS = 278,
    TAG_STRIP_BYTES = 279,
    TAG_EXTRA_CHANNELS = 338,
    TAG_NUMBER_FORMAT = 339,
    TAG_PIXEL_SCALE = 33550,
    TAG_TIE_POINT = 33922,
    TAG_GEO_KEYS = 34735,
};

typedef struct {
    uint16_t id, type;
    uint32_t count;
    uint32_t value; /* or, if they need more room, where the values are */
} tag;

typedef struct {
    uint8_t bytes[HEADER_BYTES];
    uint16_t tag_count;
    uint32_t free_from; /* past the directory and the values so far */
} header;

/* The directory follows the first 8 bytes and its own count. Tags come in the order of their ids.
 */
static void add_tag(header *head, uint16_t id, tag_type type, int count, const void *values) {
    const size_t length = (size_t)count * (type == TYPE_SHORT ? 2 : type == TYPE_LONG ? 4 : 8);
    tag entry = {id, type, (uint32_t)count, 0};
    ASSERT(head->tag_count < MOST_TAGS && head->free_from + length <= HEADER_BYTES);
    if (length <= sizeof entry.value) {
        memcpy(&entry.value, values, length);
    } else {
        entry.value = head->free_from;
        memcpy(head->bytes + head->free_from, values, length);
        head->free_from += (uint32_t)length;
    }
    memcpy(head->bytes + 10 + head->tag_count++ * sizeof entry, &entry, sizeof entry);
}

static void add_long(header *head, uint16_t id, size_t value) {
    add_tag(head, id, TYPE_LONG, 1, &(uint32_t){(uint32_t)value});
}

static void add_shorts(header *head, uint16_t id, int count, int value) {
    uint16_t values[MOST_CHANNELS];
    for (int i = 0; i < count; i++)
        values[i] = (uint16_t)value;
    if (count > 0)
        add_tag(head, id, TYPE_SHORT, count, values);
}

static void add_place(header *head, const encoder_place *place) {
    const uint16_t keys[][4] = {
        {1, 1, 0, 3},                            /* the version, and the number of keys */
        {1024, 0, 1, place->in_degrees ? 2 : 1}, /* geographic or projected */
        {1025, 0, 1, 1},                         /* a pixel is an area */
        {place->in_degrees ? 2048 : 3072, 0, 1, place->in_degrees ? 4326 : 3857},
    };
    add_tag(head, TAG_PIXEL_SCALE, TYPE_DOUBLE, 3,
            (double[]){place->pixel_width, place->pixel_height, 0});
    add_tag(head, TAG_TIE_POINT, TYPE_DOUBLE, 6, (double[]){0, 0, 0, place->west, place->north, 0});
    add_tag(head, TAG_GEO_KEYS, TYPE_SHORT, 4 * COUNT_OF(keys), keys);
}

static format_needs tiff_needs(const encoder_options *options) {
    return format_plain_needs(options, HEADER_BYTES, sizeof(float));
}

static void tiff_begin(encoder *file) {
    const encoder_options *options = &file->options;
    const int channels = options->channels;
    ASSERT(channels <= MOST_CHANNELS);
    header head = {.bytes = {'I', 'I', 42, 0, 8}, .free_from = 16 + MOST_TAGS * sizeof(tag)};
    add_long(&head, TAG_WIDTH, (size_t)options->width);
    add_long(&head, TAG_HEIGHT, (size_t)options->height);
    add_shorts(&head, TAG_BITS, channels, 32);
    add_shorts(&head, TAG_COMPRESSION, 1, 1); /* none */
    add_shorts(&head, TAG_PHOTOMETRIC, 1, 1); /* 0 is black */
    add_long(&head, TAG_STRIP_OFFSETS, HEADER_BYTES);
    add_shorts(&head, TAG_CHANNELS, 1, channels);
    add_long(&head, TAG_STRIP_ROWS, (size_t)options->height);
    add_long(&head, TAG_STRIP_BYTES, tiff_needs(options).bound - HEADER_BYTES);
    add_shorts(&head, TAG_EXTRA_CHANNELS, channels - 1, 0); /* none is alpha */
    add_shorts(&head, TAG_NUMBER_FORMAT, channels, 3);      /* floats */
    add_place(&head, &options->place);
    memcpy(head.bytes + 8, &head.tag_count, sizeof head.tag_count);
    buffer_append(file->out, head.bytes, HEADER_BYTES);
}

static void tiff_write(encoder *file, const void *rows, size_t row_count) {
    format_f32.write(file, rows, row_count);
}

const file_format format_tif = {
    .name = "tif",
    .alias = "tiff",
    .content_type = "image/tiff",
    .traits = FORMAT_CHANNELS | FORMAT_PLACED,
    .input = INPUT_FLOATS,
    .needs = tiff_needs,
    .begin = tiff_begin,
    .write = tiff_write,
    .max_bytes = UINT32_MAX,
};
