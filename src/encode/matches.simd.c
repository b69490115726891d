/* Finding and writing the matches of very smooth heights.
 *
 * At each place the next 16 bytes are hashed, and a table gives the last place that had that hash.
 * If enough agrees there, that is a match, and otherwise a byte or a pixel is literals. Each place
 * depends on the token before it, through a long chain of loads. So the input is cut into a few
 * stretches, which take a step each in turn. */
#include "encode/matches.h"

#include "encode/equal_bits.h"

/* A shorter match would cost more than its literals. */
enum { SHORTEST_MATCH = 12 };

INLINE size_t hash_at(const uint8_t *bytes) {
    uint64_t words[2];
    memcpy(words, bytes, sizeof words);
    return (size_t)((words[0] * 0x9e3779b97f4a7c15U + words[1] * 0xbf58476d1ce4e5b9U) >>
                    (64 - MATCH_HASH_BITS));
}

/* For a match that is known to fill its first chunk. */
static size_t long_match(const uint8_t *here, size_t distance, size_t left) {
    size_t length = CHUNK_BYTES;
    while (length < MAX_MATCH && length + CHUNK_BYTES <= left) {
        const uint64_t differ = ~equal_bits(here + length, here + length - distance);
        length += differ ? (size_t)__builtin_ctzll(differ) : CHUNK_BYTES;
        if (differ)
            break;
    }
    return length < MAX_MATCH ? length : MAX_MATCH;
}

/* Returns the next place. This one is not the first, and a chunk is left before end. No CPU can
 * foresee which kind of token comes next, so all are worked out, and one is kept. */
INLINE size_t step(const uint8_t *bytes, size_t at, const size_t *end, size_t pixel_bytes,
                   uint16_t *places, token *out) {
    const uint8_t *here = bytes + at;
    uint16_t *place = &places[hash_at(here)];
    const size_t distance = (at - *place - 1) % MAX_DISTANCE + 1;
    *place = (uint16_t)at;
    const uint64_t differ = ~equal_bits(here, here - distance);
    const size_t length = __builtin_expect(differ != 0, 1) ? (size_t)__builtin_ctzll(differ)
                                                           : long_match(here, distance, *end - at);
    const size_t whole = (here[1] | here[pixel_bytes - 1]) == 0;
    size_t taken = 1 + whole * (pixel_bytes - 1);
    size_t word = whole * TOKEN_PIXEL + here[0];
    const size_t is_match = 0 - (size_t)(length >= SHORTEST_MATCH);
    word ^= (word ^ (TOKEN_MATCH + length + (distance << 16))) & is_match;
    taken ^= (taken ^ length) & is_match;
    memcpy(out, &word, sizeof *out);
    return at + taken;
}

INLINE bool can_step(const stretch *part, size_t at) {
    return at + CHUNK_BYTES <= part->end;
}

INLINE void find_with(const uint8_t *bytes, size_t length, size_t pixel_bytes,
                      match_search *search) {
    const size_t most = length / STRETCHES / BYTES_PER_TOKEN;
    stretch *parts = search->parts;
    size_t at[STRETCHES];
    memset(search->places, 0, sizeof search->places);
    for (size_t n = 0; n < STRETCHES; n++) {
        at[n] = n ? parts[n - 1].end : 1;
        parts[n] =
            (stretch){0, 1 + (length - 1) * (n + 1) / STRETCHES, search->tokens + n * most, 0};
    }
    size_t count = 0;
    _Static_assert(STRETCHES == 3, "each is named here");
    for (; count < most && can_step(&parts[0], at[0]) && can_step(&parts[1], at[1]) &&
           can_step(&parts[2], at[2]);
         count++) {
#pragma GCC unroll 4
        for (size_t n = 0; n < STRETCHES; n++)
            at[n] = step(bytes, at[n], &parts[n].end, pixel_bytes, search->places[n],
                         &parts[n].tokens[count]);
    }
    for (size_t n = 0; n < STRETCHES; n++) {
        stretch *part = &parts[n];
        for (part->count = count; part->count < most && can_step(part, at[n]); part->count++)
            at[n] = step(bytes, at[n], &part->end, pixel_bytes, search->places[n],
                         &part->tokens[part->count]);
        part->stop = at[n];
    }
}

static void find_matches(const uint8_t *bytes, size_t length, size_t pixel_bytes,
                         match_search *search) {
    if (pixel_bytes == 2)
        find_with(bytes, length, 2, search);
    else
        find_with(bytes, length, 3, search);
}

static void put_tokens(bit_writer *out, const token_codes *codes, const stretch *part) {
    enum { BATCH = 256 };
    bit_writer writer = *out;
    for (size_t first = 0; first < part->count; first += BATCH) {
        const token *tokens = part->tokens + first;
        const size_t count = part->count - first < BATCH ? part->count - first : BATCH;
        uint32_t symbols[BATCH];
        for (size_t i = 0; i < count; i++) /* for the compiler to vectorise */
            symbols[i] = distance_symbol(tokens[i]);
        for (size_t i = 0; i < count; i++) {
            const token next = tokens[i];
            const uint64_t end = (uint32_t)(next.distance * codes->ends[symbols[i]].factor +
                                            codes->ends[symbols[i]].term);
            bits_put(&writer, codes->bits[next.kind] | end << codes->counts[next.kind],
                     codes->counts[next.kind] + codes->ends[symbols[i]].count);
        }
    }
    *out = writer;
}

const match_kernel_table SIMD_NAME(match_kernels) = {find_matches, put_tokens};
