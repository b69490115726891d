/* The formats that a body can have. Each is one descriptor, in a file of its own, and one name in
 * FORMAT_LIST. Paths, parameters, error messages, the catalog and OpenAPI follow from it. */
#ifndef ENCODE_FORMAT_H
#define ENCODE_FORMAT_H

#include "encode/encoder.h"

/* What a format's encoder is given when it writes a grid, such as a tile. */
typedef enum {
    INPUT_NONE,    /* it has no encoder: the routes that offer it write it themselves */
    INPUT_PICTURE, /* any style: 1, 3 or 4 channels of 8 bits, or 1 of 16, high byte first */
    INPUT_GRAY16,  /* pixels as style=gray16 paints them */
    INPUT_FLOATS,  /* the field's values, all finite */
    INPUT_MESH,    /* heights with shared edges, at least 2 by 2, and a border: see encoder_write */
} format_input;

/* What a format can do. A parameter names the trait that it needs, and is refused without it. */
typedef enum {
    FORMAT_TEXT = 1 << 0,     /* and so worth gzip */
    FORMAT_CHANNELS = 1 << 1, /* it can hold or draw a field of several channels */
    FORMAT_VOLUMES = 1 << 2,  /* it can hold several slices */
    FORMAT_STYLED = 1 << 3,   /* it is a picture, with a style and colours */
    FORMAT_RANGED = 1 << 4,   /* it maps a range of values to whole numbers */
    FORMAT_HEIGHTS = 1 << 5,  /* it can treat values as heights and slopes */
    FORMAT_COMPRESSED = 1 << 6,
    FORMAT_DECIMAL = 1 << 7, /* it prints numbers, to a precision */
    FORMAT_FLIPS = 1 << 8,
    FORMAT_LOSSY = 1 << 16,  /* it has a quality, and a library picks its bytes */
    FORMAT_PLACED = 1 << 17, /* it says where it lies, and holds metres by default */
    FORMAT_SHAPES =
        1 << 18, /* it holds lines or triangles, and picks its own samples; worth gzip */
    FORMAT_PICTURE = FORMAT_CHANNELS | FORMAT_STYLED | FORMAT_RANGED | FORMAT_HEIGHTS,
} format_trait;

/* A file that is being written, as its format sees it. */
struct encoder {
    encoder_options options;
    buffer *out;
    size_t start;     /* of the file in out */
    size_t rows_done; /* over all slices, before the current write */
    void *state;      /* the format's own: state_bytes, not cleared */
};

typedef struct {
    size_t bound;       /* as encoder_bound */
    size_t state_bytes; /* allocated with the encoder */
    size_t other_bytes; /* allocated by libraries on its behalf */
    double cost_ns;
} format_needs;

struct file_format {
    const char *name;  /* the extension of a path, in lower case */
    const char *alias; /* another, or NULL */
    const char *content_type;
    unsigned traits; /* of format_trait */
    format_input input;

    /* The encoder, unless input is INPUT_NONE. begin, write and finish mark out when an allocation
     * fails, and are not called after that. */
    format_needs (*needs)(const encoder_options *options);
    void (*begin)(encoder *file); /* or NULL */
    void (*write)(encoder *file, const void *rows, size_t row_count);
    void (*finish)(encoder *file);  /* or NULL */
    void (*release)(encoder *file); /* frees what begin has made, or NULL */
    uint64_t max_bytes;             /* or 0 */
    int max_side;                   /* or 0 */
};

/* Lists and messages show the formats in this order. */
// clang-format off
#define FORMAT_LIST(X) \
    X(format_png) \
    X(format_jpg) \
    X(format_webp) \
    X(format_json) \
    X(format_f32) \
    X(format_npy) \
    X(format_r16) \
    X(format_tif) \
    X(format_glb) \
    X(format_mvt) \
    X(format_terrain) \
    X(format_u8) \
    X(format_csv) \
    X(format_svg) \
    X(format_xml)
// clang-format on

#define FORMAT_DECLARE(name) extern const file_format name;
FORMAT_LIST(FORMAT_DECLARE)

extern const file_format *const formats[];
extern const int format_count;

/* By its name or alias in any letter case, or NULL. */
const file_format *format_find(const char *name);

/* Whether it has every one of these traits. */
static inline bool format_has(const file_format *format, unsigned traits) {
    return (format->traits & traits) == traits;
}

static inline size_t format_row_count(const encoder_options *options) {
    return (size_t)options->height * (size_t)(options->depth ? options->depth : 1);
}

static inline size_t format_row_numbers(const encoder_options *options) {
    return (size_t)options->width * (size_t)options->channels;
}

/* For a format that stores a header and then each number as it is. */
static inline format_needs format_plain_needs(const encoder_options *options, size_t header_bytes,
                                              size_t number_bytes) {
    const size_t bytes = format_row_count(options) * format_row_numbers(options) * number_bytes;
    return (format_needs){.bound = header_bytes + bytes, .cost_ns = 0.15 * (double)bytes};
}

#endif
