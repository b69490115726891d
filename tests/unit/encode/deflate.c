/* Our deflate coder and gzip files, against zlib. */
#include <criterion/criterion.h>
#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

#include "base/number_print.h"
#include "encode/deflate.h"
#include "encode/gzip.h"
#include "encode/huffman.h"
#include "support/image.h"

enum { RAW = -MAX_WBITS, GZIP = 16 + MAX_WBITS };

static bool inflates_to(const buffer *packed, int window, const void *bytes, size_t length) {
    uint8_t *plain = malloc(length + 1);
    z_stream stream = {.next_in = (const Bytef *)packed->data,
                       .avail_in = (uInt)packed->length,
                       .next_out = plain,
                       .avail_out = (uInt)length + 1};
    const bool same = plain && inflateInit2(&stream, window) == Z_OK &&
                      inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.avail_in == 0 &&
                      stream.total_out == length && memcmp(plain, bytes, length) == 0;
    inflateEnd(&stream);
    free(plain);
    return same;
}

/* With guard pages after the output and the scratch memory. pixel_bytes is for deflate_smooth, or 0
 * for deflate_fast. */
static buffer pack(const uint8_t *bytes, size_t length, size_t pixel_bytes) {
    guarded scratch = guarded_create(pixel_bytes ? deflate_smooth_scratch_bytes(length)
                                                 : deflate_fast_scratch_bytes(length),
                                     false);
    guarded room = guarded_create(deflate_room(length) + 1, false);
    buffer out = {.data = room.data, .capacity = deflate_room(length) + 1};
    if (pixel_bytes)
        deflate_smooth(&out, bytes, length, pixel_bytes, true, scratch.data);
    else
        deflate_fast(&out, bytes, length, true, scratch.data);
    buffer copy = {0};
    buffer_append(&copy, out.data, out.length);
    guarded_free(&scratch);
    guarded_free(&room);
    return copy;
}

static void check_coder(const uint8_t *bytes, size_t length, size_t pixel_bytes, uint64_t seed) {
    buffer first = {0};
    FOR_EACH_LEVEL(level) {
        buffer packed = pack(bytes, length, pixel_bytes);
        if (first.data) {
            cr_assert(packed.length == first.length &&
                          !memcmp(packed.data, first.data, first.length),
                      "case %lu differs on %s", seed, simd_names[level]);
            buffer_free(&packed);
        } else {
            first = packed;
        }
    }
    cr_assert(inflates_to(&first, RAW, bytes, length), "case %lu", seed);
    cr_assert_leq(first.length, deflate_bound(length), "case %lu", seed);
    buffer_free(&first);
}

static void check_on_every_level(const uint8_t *bytes, size_t length, uint64_t seed) {
    check_coder(bytes, length, 0, seed);
    check_coder(bytes, length, 2 + seed % 2, seed);
}

Test(deflate, repeats_at_every_distance_come_back) {
    enum { LENGTH = 250000 };
    uint8_t *bytes = malloc(LENGTH);
    uint64_t state = 1;
    for (size_t period = 1; period < 70000; period += 1 + period / 4) {
        for (size_t i = 0; i < LENGTH; i++) {
            const bool fresh = i < period ? i % 40 == 0 : i % 1001 == 0;
            bytes[i] = fresh        ? (uint8_t)image_random_below(&state, 256)
                       : i < period ? 0
                                    : bytes[i - period];
        }
        check_coder(bytes, LENGTH, 3, period);
    }
    free(bytes);
}

Test(deflate, any_bytes_come_back_and_every_level_agrees) {
    for (uint64_t seed = 0; seed < 500; seed++) {
        uint64_t state = seed;
        const size_t length = 1 + (size_t)image_random_below(&state, seed % 10 == 0 ? 200000
                                                                     : seed % 2     ? 20000
                                                                                    : 200);
        guarded input = guarded_create(length, seed % 3 == 0);
        image_fill_bytes(&state, input.data, length);
        check_on_every_level(input.data, length, seed);
        guarded_free(&input);
    }
}

Test(deflate, runs_of_every_length_come_back) {
    buffer bytes = {0};
    for (int run = 1; run < 800; run++)
        for (int i = 0; i < run; i++)
            buffer_append(&bytes, &(uint8_t){(uint8_t)run}, 1);
    check_on_every_level((const uint8_t *)bytes.data, bytes.length, 0);
    buffer packed = pack((const uint8_t *)bytes.data, bytes.length, 0);
    cr_assert_lt(packed.length, bytes.length / 100);
    buffer_free(&packed);
    buffer_free(&bytes);
}

Test(deflate, input_that_fools_the_sample_stays_in_bounds) {
    enum { LENGTH = 100000 };
    static uint8_t bytes[LENGTH];
    uint64_t state = 1;
    for (int stride = 47; stride < 60; stride++) {
        for (int i = 0; i < LENGTH; i++)
            bytes[i] = i % stride ? (uint8_t)image_random(&state) : (uint8_t)(i / stride % 2);
        check_on_every_level(bytes, LENGTH, (uint64_t)stride);
    }
}

Test(deflate, pieces_from_any_coder_join) {
    enum { PIECES = 5, MOST = 9000 };
    static uint8_t bytes[PIECES * MOST];
    void *scratch = malloc(deflate_fast_scratch_bytes(MOST));
    for (uint64_t seed = 0; seed < 30; seed++) {
        uint64_t state = seed;
        buffer packed = {0};
        size_t total = 0;
        for (int i = 1; i <= PIECES; i++) {
            const size_t length = 1 + (size_t)image_random_below(&state, MOST);
            image_fill_bytes(&state, bytes + total, length);
            if (image_random_below(&state, 3))
                deflate_fast(&packed, bytes + total, length, i == PIECES, scratch);
            else
                deflate_search(&packed, bytes + total, length, i == PIECES, seed % 2);
            total += length;
        }
        cr_assert(inflates_to(&packed, RAW, bytes, total), "case %lu", seed);
        buffer_free(&packed);
    }
    free(scratch);
}

Test(huffman, codes_are_complete_limited_and_shorter_for_heavier_symbols) {
    for (uint64_t seed = 0; seed < 2000; seed++) {
        uint64_t state = seed;
        const int limit = seed % 2 ? HUFFMAN_MAX_LENGTH : 7;
        const int count = 2 + image_random_below(&state, seed % 2 ? HUFFMAN_SYMBOLS - 1 : 18);
        uint32_t weights[HUFFMAN_SYMBOLS];
        for (int i = 0; i < count; i++)
            weights[i] =
                (uint32_t)(image_random(&state) >> (43 + image_random_below(&state, 21))) + (i < 2);
        huffman_code codes[HUFFMAN_SYMBOLS];
        huffman_build(weights, count, limit, codes);
        unsigned space = 0;
        bool sound = true;
        for (int i = 0; i < count; i++) {
            const unsigned length = huffman_length(codes[i]);
            sound &= (length == 0) == (weights[i] == 0) && length <= (unsigned)limit;
            sound &= weights[i] <= weights[0] || length <= huffman_length(codes[0]);
            space += length ? 1U << (16 - length) : 0;
        }
        cr_assert(sound && space == 1U << 16, "case %lu", seed);
    }
}

static size_t check_gzip(const void *bytes, size_t length, size_t part) {
    guarded room = guarded_create(gzip_bound(length) + 1, false);
    buffer out = {.data = room.data, .capacity = gzip_bound(length) + 1};
    gzip_stream *stream = gzip_create(&out);
    cr_assert(stream);
    size_t done = 0;
    for (; length - done > part; done += part)
        cr_assert_eq(gzip_write(stream, (const char *)bytes + done, part, false), NT_OK);
    cr_assert_eq(gzip_write(stream, (const char *)bytes + done, length - done, true), NT_OK);
    gzip_free(stream);
    cr_assert(inflates_to(&out, GZIP, bytes, length), "%zu bytes", length);
    guarded_free(&room);
    return out.length;
}

Test(gzip, any_bytes_come_back_within_the_bound) {
    static uint8_t bytes[600000];
    check_gzip(bytes, 0, 1);
    for (uint64_t seed = 0; seed < 24; seed++) {
        uint64_t state = seed;
        const size_t length = (size_t)image_random_below(&state, seed % 2 ? sizeof bytes : 3000);
        image_fill_bytes(&state, bytes, length);
        check_gzip(bytes, length, seed % 3 ? 65536 : SIZE_MAX);
    }
}

Test(gzip, halves_digits_and_all_but_removes_repeats) {
    enum { COUNT = 40000 };
    static float noisy[COUNT];
    static float flat[COUNT];
    uint64_t state = 1;
    for (int i = 0; i < COUNT; i++) {
        noisy[i] = image_random_value(&state);
        flat[i] = -11.0F / 12;
    }
    buffer text = {0};
    numbers_append_floats(&text, noisy, COUNT, NUMBERS_EXACT);
    cr_assert_lt(check_gzip(text.data, text.length, SIZE_MAX), text.length / 2);
    text.length = 0;
    numbers_append_floats(&text, flat, COUNT, NUMBERS_EXACT);
    cr_assert_lt(check_gzip(text.data, text.length, SIZE_MAX), text.length / 50);
    buffer_free(&text);
}
