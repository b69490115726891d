/* The styles and encoders, from a tile's values to its file, beside libpng's defaults, fpnge, the
 * packaged deflate coders and cJSON. Our times include turning values into pixels; the peers are
 * given the pixels. */
#include <cjson/cJSON.h>
#include <isa-l/igzip_lib.h>
#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/number_print.h"
#include "base/text.h"
#include "bench/bench.h"
#include "bench/peer_png.h"
#include "encode/deflate.h"
#include "encode/format.h"
#include "encode/gzip.h"
#include "encode/kernels.h"
#include "style/style.h"
#include "world/world.h"

enum { SIZE = 256, BAND_ROWS = 64, MOST_BYTES = (SIZE * 3 + 1) * SIZE, LABEL_BYTES = 96 };

typedef struct {
    const char *label;
    style_id style;
    const char *noise, *params;
    int zoom;
    int64_t x, y;
    double size_must, size_aim;
    double speed_must, speed_aim; /* beside fpnge */
} subject;

#define PERLIN "perlin", "frequency=1&octaves=6"

static const subject subjects[] = {
    {"`gray`", STYLE_GRAY, PERLIN, 0, 0, 0, 1.15, 1.05, 0, 0},
    {"`gray`, `frequency=4`", STYLE_GRAY, "perlin", "octaves=6", 0, 0, 0, 1.15, 1.05, 0, 0},
    {"`gray16`", STYLE_GRAY16, PERLIN, 0, 0, 0, 1.15, 1.05, 0, 0},
    {"`terrain-rgb`", STYLE_TERRAIN_RGB, PERLIN, 0, 0, 0, 1.15, 1.05, 0, 0},
    {"`color`", STYLE_COLOR, PERLIN, 0, 0, 0, 1.15, 1.05, 0.8, 1},
    {"`relief` of `terrain` at zoom 2", STYLE_RELIEF, "terrain", "", 2, 1, 1, 0, 0, 0.6, 1},
    {"`gray` at zoom 5, very smooth", STYLE_GRAY, PERLIN, 5, 9, 9, 0, 0, 0, 0},
    {"`terrain-rgb` at zoom 5, very smooth", STYLE_TERRAIN_RGB, PERLIN, 5, 9, 9, 1.5, 1.15, 0, 0},
};

typedef struct {
    ramp colors;
    style_options look;
    encoder_options format;
    buffer file;
    float values[(SIZE + 2) * (SIZE + 2)];
    uint8_t pixels[MOST_BYTES];
    uint8_t band[MOST_BYTES / SIZE * BAND_ROWS];
    uint8_t filtered[MOST_BYTES];
    size_t filtered_bytes;
    uint8_t packed[2 * MOST_BYTES];
    uint64_t scratch[ISAL_DEF_LVL1_DEFAULT / sizeof(uint64_t)];
    struct libdeflate_compressor *libdeflate;
} tile;

static void read_values(const subject *what, tile *work) {
    char params[LABEL_BYTES];
    snprintf(params, sizeof params, "border=%d&%s", style_table[what->style].border, what->params);
    nt_error error;
    nt_field *field = nt_field_create(what->noise, params, 42, &error);
    if (!field || nt_field_tile(field, what->zoom, what->x, what->y, SIZE, work->values) != NT_OK)
        bench_fail("cannot render %s: %s", what->label, field ? "" : error.message);
    work->look.height_scale = nt_field_height_scale(field);
    nt_field_destroy(field);
}

static tile *make_tile(const subject *what) {
    const style_info *style = &style_table[what->style];
    tile *work = bench_allocate(sizeof *work);
    ramp_parse(style->default_ramp ? style->default_ramp : "gray", &work->colors, NULL);
    work->look = (style_options){what->style,
                                 SIZE,
                                 1,
                                 -1,
                                 1,
                                 &work->colors,
                                 .azimuth = STYLE_DEFAULT_AZIMUTH,
                                 .altitude = STYLE_DEFAULT_ALTITUDE,
                                 .unit_m = EQUATOR_METRES,
                                 .samples_per_unit = SIZE << what->zoom};
    read_values(what, work);
    work->look.exaggeration = style_default_exaggeration(
        NULL, work->look.height_scale, EQUATOR_METRES, work->look.samples_per_unit);
    work->format = (encoder_options){&format_png, SIZE, SIZE, style->channels, .bits = style->bits};
    style_painter *painter = style_painter_create(&work->look);
    if (!painter)
        bench_fail("out of memory");
    style_paint(painter, work->values, 0, SIZE, work->pixels);
    style_painter_free(painter);
    return work;
}

static void free_tile(tile *work) {
    libdeflate_free_compressor(work->libdeflate);
    buffer_free(&work->file);
    free(work);
}

/* As a request does it: a new painter, encoder and body, in bands. */
static void run_ours(void *context) {
    tile *work = context;
    const int stride = SIZE + 2 * style_table[work->look.style].border;
    const bool painted = work->format.format == &format_png;
    style_painter *painter = style_painter_create(&work->look);
    encoder *file = NULL;
    buffer_free(&work->file);
    if (!painter || encoder_create(&work->format, &work->file, &file, NULL) != NT_OK)
        bench_fail("out of memory");
    for (int row = 0; row < SIZE; row += BAND_ROWS) {
        const float *values = work->values + (ptrdiff_t)row * stride;
        if (painted)
            style_paint(painter, values, row, BAND_ROWS, work->band);
        encoder_write(file, painted ? (const void *)work->band : values, BAND_ROWS);
    }
    if (encoder_finish(file) != NT_OK)
        bench_fail("out of memory");
    encoder_free(file);
    style_painter_free(painter);
}

static void compare_png(const subject *what, bool small) {
    char label[LABEL_BYTES];
    char size_label[LABEL_BYTES + 8];
    snprintf(label, sizeof label, "%s%s", what->label, small ? ", `compression=small`" : "");
    snprintf(size_label, sizeof size_label, "%s: size", label);
    if (!bench_wanted(size_label))
        return;
    tile *work = make_tile(what);
    work->format.small = small;
    peer_png peer = {work->pixels, SIZE, SIZE, work->format.channels, work->format.bits / 8, {0}};
    const bench_side sides[] = {{run_ours, work},
                                {!small && peer_png_has_fpnge() ? peer_png_fpnge : NULL, &peer},
                                {peer_png_libpng, &peer}};
    double seconds[3];
    bench_time(sides, 3, seconds);
    peer_png_libpng(&peer);
    if (!small)
        bench_print(&(bench_row){label, "fpnge level 2", .ours = seconds[0], .theirs = seconds[1],
                                 .must = what->speed_must, .aim = what->speed_aim});
    bench_print(&(bench_row){label, "libpng defaults", .ours = seconds[0], .theirs = seconds[2]});
    bench_print(&(bench_row){size_label, "libpng defaults", BENCH_BYTES, (double)work->file.length,
                             (double)peer.png.length, true, small ? 0 : what->size_must,
                             small ? 0 : what->size_aim});
    buffer_free(&peer.png);
    free_tile(work);
}

static void run_deflate(void *context) {
    tile *work = context;
    work->file.length = 0;
    deflate_fast(&work->file, work->filtered, work->filtered_bytes, true, work->scratch);
}

static void run_libdeflate(void *context) {
    tile *work = context;
    if (!libdeflate_deflate_compress(work->libdeflate, work->filtered, work->filtered_bytes,
                                     work->packed, sizeof work->packed))
        bench_fail("libdeflate failed");
}

static void run_isal(void *context) {
    tile *work = context;
    struct isal_zstream stream;
    isal_deflate_stateless_init(&stream);
    stream.level = 1;
    stream.level_buf = (uint8_t *)work->scratch;
    stream.level_buf_size = sizeof work->scratch;
    stream.next_in = work->filtered;
    stream.avail_in = (uint32_t)work->filtered_bytes;
    stream.next_out = work->packed;
    stream.avail_out = sizeof work->packed;
    stream.end_of_stream = 1;
    if (isal_deflate_stateless(&stream) != COMP_OK)
        bench_fail("ISA-L failed");
}

/* Our coder is there only for as long as it is twice as fast as both of these. */
static void compare_deflate(const subject *what) {
    if (!bench_wanted(what->label))
        return;
    tile *work = make_tile(what);
    const size_t row_bytes = style_row_bytes(what->style, SIZE);
    for (size_t row = 0; row < SIZE; row++) {
        uint8_t *out = work->filtered + row * (row_bytes + 1);
        const uint8_t *pixels = work->pixels + row * row_bytes;
        *out = FILTER_PAETH;
        SIMD_PICK(encode_kernels)
            ->filter(FILTER_PAETH, pixels, row ? pixels - row_bytes : work->band, row_bytes,
                     row_bytes / SIZE, out + 1);
    }
    work->filtered_bytes = SIZE * (row_bytes + 1);
    work->libdeflate = libdeflate_alloc_compressor(1);
    if (!work->libdeflate || deflate_fast_scratch_bytes(MOST_BYTES) > sizeof work->scratch)
        bench_fail("out of memory");
    double seconds[3];
    bench_time((const bench_side[]){{run_deflate, work}, {run_isal, work}, {run_libdeflate, work}},
               3, seconds);
    for (int peer = 1; peer <= 2; peer++)
        bench_print(&(bench_row){what->label, peer == 1 ? "ISA-L level 1" : "libdeflate level 1",
                                 .ours = seconds[0], .theirs = seconds[peer], .must = 2});
    free_tile(work);
}

static void run_cjson(void *array) {
    char *text = cJSON_PrintUnformatted(array);
    if (!text)
        bench_fail("cJSON failed");
    free(text);
}

static void run_gzip(void *context) {
    tile *work = context;
    buffer packed = {0};
    run_ours(work);
    if (gzip_append(&packed, work->file.data, work->file.length) != NT_OK)
        bench_fail("out of memory");
    buffer_free(&packed);
}

/* cJSON is timed printing only, and not building its array. */
static void compare_json(bench_row row, int precision, void (*run)(void *context)) {
    if (!bench_wanted(row.work))
        return;
    tile *work = make_tile(&subjects[0]);
    work->format = (encoder_options){&format_json, SIZE, SIZE, 1, .precision = precision};
    cJSON *array = row.beside ? cJSON_CreateFloatArray(work->values, SIZE * SIZE) : NULL;
    bench_compare(row, (bench_side){run, work}, (bench_side){array ? run_cjson : NULL, array});
    cJSON_Delete(array);
    free_tile(work);
}

void bench_encoders(void) {
    bench_table("PNG encoding, ours from values and theirs from pixels");
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        compare_png(&subjects[i], false);
    compare_png(&subjects[0], true);

    bench_table("Deflate of filtered rows");
    compare_deflate(&subjects[0]);
    compare_deflate(&subjects[3]);

    bench_table("JSON encoding");
    compare_json((bench_row){"exact digits", "cJSON", .must = 20, .aim = 50}, NUMBERS_EXACT,
                 run_ours);
    compare_json((bench_row){.work = "`precision=3`"}, 3, run_ours);
    compare_json((bench_row){.work = "exact digits, then gzip"}, NUMBERS_EXACT, run_gzip);
}
