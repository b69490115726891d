/* Made-up input for the styles and the encoders, and memory that shows when they overstep. */
#include "support/image.h"

#include <criterion/criterion.h>
#include <sys/mman.h>
#include <unistd.h>

/* SplitMix64. */
uint64_t image_random(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

int image_random_below(uint64_t *state, int limit) {
    return (int)(image_random(state) % (uint64_t)limit);
}

float image_random_value(uint64_t *state) {
    return (float)((double)(int64_t)image_random(state) * 0x1p-63);
}

enum { FLAT, SPARSE, NARROW, NARROW_WITH_SPIKES, SKEWED, SMOOTH, NOISY, PATCHES };

static uint8_t next_byte(uint64_t *state, int texture, uint8_t last) {
    const uint64_t dice = image_random(state);
    const uint8_t any = (uint8_t)(dice >> 56);
    const uint8_t small = (uint8_t)(__builtin_popcountll(dice >> 40) - 12);
    switch (texture) {
    case FLAT:
        return last;
    case SPARSE:
        return dice % 150 == 0 ? any : last;
    case NARROW:
        return (uint8_t)(dice % 3 - 1);
    case NARROW_WITH_SPIKES:
        return dice % 5000 == 0 ? any : small;
    case SKEWED: /* each byte is half as likely as the one before, which makes codes too long */
        return (uint8_t)(37 * __builtin_ctzll(dice | 1ULL << 40));
    case SMOOTH:
        return (uint8_t)(last + dice % 3 - 1);
    default:
        return any;
    }
}

void image_fill_bytes(uint64_t *state, uint8_t *bytes, size_t length) {
    const int kind = image_random_below(state, PATCHES + 2);
    int texture = kind;
    uint8_t last = (uint8_t)image_random(state);
    for (size_t i = 0, patch_end = 0; i < length; i++) {
        if (kind >= PATCHES && i == patch_end) {
            texture = image_random_below(state, PATCHES);
            patch_end += 1 + (size_t)image_random_below(state, kind == PATCHES ? 40 : 900);
        }
        bytes[i] = last = next_byte(state, texture, last);
    }
}

guarded guarded_create(size_t bytes, bool guard_before) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t inner = (bytes + page - 1) / page * page;
    guarded memory = {.mapping_bytes = inner + 2 * page};
    memory.mapping =
        mmap(NULL, memory.mapping_bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    cr_assert_neq(memory.mapping, MAP_FAILED);
    char *first = (char *)memory.mapping + page;
    cr_assert_eq(mprotect(first, inner, PROT_READ | PROT_WRITE), 0);
    memory.data = guard_before ? first : first + inner - bytes;
    return memory;
}

void guarded_free(guarded *memory) {
    munmap(memory->mapping, memory->mapping_bytes);
}

simd_level image_use_level(simd_level from) {
    while (from < SIMD_LEVEL_COUNT && !simd_supported(from))
        from++;
    simd_cap(from < SIMD_LEVEL_COUNT ? from : SIMD_LEVEL_COUNT - 1);
    return from;
}

buffer image_encode(const encoder_options *options, const void *rows, size_t row_bytes,
                    int band_rows) {
    /* If the bound is too low, realloc is given this memory, and aborts. */
    const size_t capacity = encoder_bound(options) + 1;
    guarded room = guarded_create(capacity, false);
    buffer out = {.data = room.data, .capacity = capacity};
    encoder *file = NULL;
    cr_assert_eq(encoder_create(options, &out, &file, NULL), NT_OK);
    const int total = options->height * (options->depth ? options->depth : 1);
    nt_status status = NT_OK;
    for (int row = 0; row < total && status == NT_OK; row += band_rows)
        status = encoder_write(file, (const char *)rows + (size_t)row * row_bytes,
                               total - row < band_rows ? total - row : band_rows);
    cr_assert(status == NT_OK && encoder_finish(file) == NT_OK);
    encoder_free(file);
    buffer copy = {0};
    buffer_append(&copy, out.data, out.length);
    guarded_free(&room);
    return copy;
}
