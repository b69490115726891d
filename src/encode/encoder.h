/* Turning the rows of a tile into the bytes of a file, a band at a time. Working memory does not
 * grow with the number of rows, and the bytes depend on neither the bands nor the CPU. */
#ifndef ENCODE_ENCODER_H
#define ENCODE_ENCODER_H

#include <stdint.h>

#include "base/buffer.h"
#include "noisetile.h"

typedef struct file_format file_format;

/* For webp, this is lossless. */
enum { ENCODER_BEST_QUALITY = 100 };

/* The width of the Web Mercator square. */
#define MERCATOR_METRES 40075016.68557849

/* Where a grid lies: in the metres of EPSG:3857, or in degrees. */
typedef struct {
    bool in_degrees;
    double west, north; /* the outer edges of the first pixel */
    double pixel_width, pixel_height;
} encoder_place;

typedef struct {
    const file_format *format; /* its input says what the rows hold */
    int width, height, channels;
    int depth; /* slices of a volume, or 0 for a flat tile; not for png or glb */

    int bits;   /* png */
    bool small; /* png: spend time on size */
    bool flip;  /* r16: south first, in each slice */

    int quality;         /* jpg and webp: from 1 */
    encoder_place place; /* tif */

    /* json: the members that come before "width", such as "\"noise\":\"perlin\",\"z\":0", or NULL.
     * Read only by encoder_create and the estimates. */
    const char *members;
    int precision; /* json: decimals, or NUMBERS_EXACT (not 0) */

    /* glb: X runs east from 0 to mesh_width, Z south in equal steps, and Y is the value times
     * mesh_height. */
    double mesh_width, mesh_height;
} encoder_options;

typedef struct encoder encoder;

/* The most bytes that an encoder adds to out, or asks it to make room for. */
size_t encoder_bound(const encoder_options *options);

/* The memory that an encoder holds besides. */
size_t encoder_scratch_bytes(const encoder_options *options);

/* For the whole file, as field_plan_cost_ns counts. */
double encoder_cost_ns(const encoder_options *options);

/* Starts a file at the end of out, which is the encoder's alone until it is finished or freed.
 * Fails with NT_NO_MEMORY, or NT_OVER_LIMIT for more than the format can hold. */
nt_status encoder_create(const encoder_options *options, buffer *out, encoder **created,
                         nt_error *error);

/* Takes the next row_count rows, north to south and slice after slice. For glb, rows holds
 * row_count + 2 rows of width + 2 samples, as a shaded style reads them. Fails only with
 * NT_NO_MEMORY. */
nt_status encoder_write(encoder *file, const void *rows, int row_count);

/* After the last row. out may be left with much spare capacity. Fails only with NT_NO_MEMORY. */
nt_status encoder_finish(encoder *file);

/* Finished or not. file may be NULL. */
void encoder_free(encoder *file);

#endif
