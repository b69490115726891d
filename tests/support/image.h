/* Made-up input for the styles and the encoders, and memory that shows when they overstep. */
#ifndef SUPPORT_IMAGE_H
#define SUPPORT_IMAGE_H

#include "base/simd.h"
#include "encode/format.h"

/* Seeded random numbers: any state is a good start. */
uint64_t image_random(uint64_t *state);
int image_random_below(uint64_t *state, int limit);
float image_random_value(uint64_t *state); /* -1 to 1 */

/* Fills bytes with one of several textures, chosen at random: flat, sparse, smooth, skewed, noisy,
 * or patches of them all. */
void image_fill_bytes(uint64_t *state, uint8_t *bytes, size_t length);

/* Zeroed memory with a page after it, or before it, that cannot be touched. */
typedef struct {
    void *data;
    void *mapping;
    size_t mapping_bytes;
} guarded;

guarded guarded_create(size_t bytes, bool guard_before);
void guarded_free(guarded *memory);

/* Runs the statement that follows once on each instruction set that this CPU has. */
#define FOR_EACH_LEVEL(level)                                                                      \
    for (simd_level level = image_use_level(SIMD_PORTABLE); (level) < SIMD_LEVEL_COUNT;            \
         (level) = image_use_level((level) + 1))

simd_level image_use_level(simd_level from);

/* A whole file, from rows of row_bytes given in bands of band_rows. It is written into guarded
 * memory of just encoder_bound bytes. The caller frees the result. */
buffer image_encode(const encoder_options *options, const void *rows, size_t row_bytes,
                    int band_rows);

#endif
