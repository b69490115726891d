/* A deflate coder for very smooth heights, whose rows have the Sub filter.
 *
 * A height that is spread over the bytes of a pixel climbs by much the same step from each pixel to
 * the next, so a filtered row is zeros and a step or two, such as 3, 3, 4, 3, 3, 4. Literals cost a
 * bit or more for each of those bytes, but the patterns come again and again, so here matches pay.
 *
 * matches.simd.c cuts the input into tokens and writes them. Here their codes are chosen. */
#include "base/assert.h"
#include "encode/deflate.h"
#include "encode/matches.h"

/* Where there are more than enough tokens, the codes are chosen from one in this many. */
enum { SAMPLE_STRIDE = 5, ENOUGH_TOKENS = 256 };

size_t deflate_smooth_scratch_bytes(size_t length) {
    return sizeof(match_search) + deflate_fast_scratch_bytes(length);
}

_Static_assert(sizeof(token) <= BYTES_PER_TOKEN, "the scratch of deflate_fast holds the tokens");

static void weigh(const stretch *parts, size_t pixel_bytes, uint32_t *literals,
                  uint32_t *distances) {
    uint32_t kinds[TOKEN_KINDS] = {0};
    for (const stretch *part = parts; part < parts + STRETCHES; part++) {
        const uint32_t stride = part->count > ENOUGH_TOKENS ? SAMPLE_STRIDE : 1;
        for (size_t i = 0; i < part->count; i += stride) {
            kinds[part->tokens[i].kind] += 2 * stride;
            distances[distance_symbol(part->tokens[i])] += 2 * stride;
        }
    }
    for (int byte = 0; byte < 256; byte++) {
        literals[byte] += kinds[TOKEN_BYTE + byte] + kinds[TOKEN_PIXEL + byte];
        literals[0] += kinds[TOKEN_PIXEL + byte] * (uint32_t)(pixel_bytes - 1);
    }
    for (unsigned length = MIN_MATCH; length <= MAX_MATCH; length++)
        literals[first_match(length).symbol] += kinds[TOKEN_MATCH + length];
    /* A sample misses rare symbols, which must still have a code. */
    for (int i = 0; i < HUFFMAN_SYMBOLS; i++)
        literals[i] |= 1;
    for (int i = 0; i < HUFFMAN_DISTANCES; i++)
        distances[i] |= 1;
}

static void set_kind(token_codes *out, unsigned kind, huffman_code code, uint64_t after,
                     unsigned after_count) {
    out->bits[kind] = huffman_bits(code) | after << huffman_length(code);
    out->counts[kind] = (uint8_t)(huffman_length(code) + after_count);
}

static void spell_out(size_t pixel_bytes, token_codes *out) {
    const huffman_code zero = out->literals[0];
    const uint64_t zeros =
        huffman_bits(zero) | (pixel_bytes > 2 ? huffman_bits(zero) << huffman_length(zero) : 0);
    for (unsigned byte = 0; byte < 256; byte++) {
        set_kind(out, TOKEN_BYTE + byte, out->literals[byte], 0, 0);
        set_kind(out, TOKEN_PIXEL + byte, out->literals[byte], zeros,
                 huffman_length(zero) * (unsigned)(pixel_bytes - 1));
    }
    for (unsigned length = MIN_MATCH; length <= MAX_MATCH; length++) {
        const match_code match = first_match(length);
        set_kind(out, TOKEN_MATCH + length, out->literals[match.symbol], match.extra,
                 match.extra_count);
    }
    memset(out->ends, 0, sizeof out->ends);
    for (unsigned symbol = 0; symbol < HUFFMAN_DISTANCES; symbol++) {
        const huffman_code code = out->distances[symbol];
        const unsigned extra_count = symbol < 2 ? 0 : symbol / 2 - 1;
        const uint32_t shortest = 1 + ((symbol - 2 * extra_count) << extra_count);
        out->ends[symbol].factor = 1U << huffman_length(code);
        out->ends[symbol].term = huffman_bits(code) - (shortest << huffman_length(code));
        out->ends[symbol].count = huffman_length(code) + extra_count;
    }
}

static void choose_codes(const stretch *parts, size_t pixel_bytes, token_codes *out) {
    uint32_t literals[HUFFMAN_SYMBOLS] = {0};
    uint32_t distances[DISTANCE_SYMBOLS] = {0};
    weigh(parts, pixel_bytes, literals, distances);
    huffman_build(literals, HUFFMAN_SYMBOLS, HUFFMAN_MAX_LENGTH, out->literals);
    huffman_build(distances, HUFFMAN_DISTANCES, HUFFMAN_MAX_LENGTH, out->distances);
    spell_out(pixel_bytes, out);
}

void deflate_smooth(buffer *out, const uint8_t *bytes, size_t length, size_t pixel_bytes, bool last,
                    void *scratch) {
    ASSERT(length > 0 && length <= DEFLATE_MAX_PIECE_BYTES &&
           (pixel_bytes == 2 || pixel_bytes == 3));
    uint8_t *start = (uint8_t *)buffer_reserve(out, deflate_room(length));
    if (!start)
        return;
    const match_kernel_table *kernels = SIMD_PICK(match_kernels);
    match_search *search = scratch;
    kernels->find(bytes, length, pixel_bytes, search);
    token_codes codes;
    choose_codes(search->parts, pixel_bytes, &codes);
    bit_writer writer = {.next = start};
    huffman_begin_block(&writer, last, codes.literals, codes.distances, HUFFMAN_DISTANCES);
    huffman_put(&writer, codes.literals[bytes[0]]);
    for (const stretch *part = search->parts; part < search->parts + STRETCHES; part++) {
        kernels->put(&writer, &codes, part);
        for (size_t at = part->stop; at < part->end; at++)
            huffman_put(&writer, codes.literals[bytes[at]]);
    }
    huffman_end_block(&writer, last, codes.literals);
    const size_t written = (size_t)(writer.next - start);
    ASSERT(written <= deflate_room(length));
    /* Then the rows were not so smooth after all. */
    if (written > length / 3)
        deflate_fast(out, bytes, length, last, scratch);
    else
        out->length += written;
}
