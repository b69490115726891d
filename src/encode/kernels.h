/* The inner loops of PNG and deflate, compiled for each instruction set. All give the same bytes.
 */
#ifndef ENCODE_KERNELS_H
#define ENCODE_KERNELS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/simd.h"
#include "encode/huffman.h"

#define INLINE static inline __attribute__((always_inline))

/* As PNG numbers them. */
typedef enum { FILTER_NONE, FILTER_SUB, FILTER_UP, FILTER_AVERAGE, FILTER_PAETH } row_filter;

enum {
    CHUNK_BYTES = 64, /* one bit for each in a uint64_t */
    NARROW_REACH = 8, /* a byte from -8 to 7 is narrow, as nearly all of a smooth picture's are */
    MAX_WIDE_CHUNKS = 32,
    SPARE_RUNS = 2,
};

/* The chunks that hold a byte which is not narrow. Past MAX_WIDE_CHUNKS they are only counted. */
typedef struct {
    size_t count;
    uint32_t chunks[MAX_WIDE_CHUNKS + 1];
} wide_chunks;

/* Bytes start..end of the input each repeat the byte before. */
typedef struct {
    uint32_t start, end;
} byte_run;

typedef struct {
    /* Writes length bytes, which is at least pixel_bytes. */
    void (*filter)(row_filter filter, const uint8_t *row, const uint8_t *above, size_t length,
                   size_t pixel_bytes, uint8_t *out);
    /* Sets bit i of repeats if byte i equals byte i - 1, and clears the rest of the last word.
     * Returns the number of bits set. */
    size_t (*survey)(const uint8_t *bytes, size_t length, uint64_t *repeats, wide_chunks *wide);
    /* Lists the runs of at least min_length (a power of two up to 64) set bits, and returns their
     * number. It spoils repeats, which has room for word_count + 1 words. runs has room for
     * SPARE_RUNS more than there can be. */
    size_t (*find_runs)(uint64_t *repeats, size_t word_count, unsigned min_length, byte_run *runs);
} encode_kernel_table;

SIMD_DECLARE(encode_kernel_table, encode_kernels);

enum { SHORT_CODE_BITS = 8, STEPS_REACH = 64 };

typedef struct {
    huffman_code codes[HUFFMAN_SYMBOLS];
    /* For the narrow bytes from -8 up: the bits and the complement of the length of each code that
     * is short, and otherwise 0. */
    uint8_t short_bits[2 * NARROW_REACH], short_lengths[2 * NARROW_REACH];
    bool mostly_short;
    /* For all bytes from -STEPS_REACH up, in rows of 16: the low and the high byte of each code,
     * exclusive-ored with that in the row before, except in rows 0 and 8. */
    uint8_t steps[16][2][16];
} literal_codes;

typedef struct {
    /* Writes the runs, and the code of each byte outside them. After them is an empty run at the
     * end of the bytes. */
    void (*put)(bit_writer *out, const literal_codes *table, const uint8_t *bytes,
                const byte_run *runs, size_t run_count);
} literal_kernel_table;

SIMD_DECLARE(literal_kernel_table, literal_kernels);

#endif
