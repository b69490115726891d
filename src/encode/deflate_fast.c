/* A deflate coder for filtered rows and digits.
 *
 * Deflate saves bytes in two ways: a "match" copies bytes that came earlier, and a Huffman code
 * gives short bit strings to the commonest of what is left, the "literals". Most of a usual coder's
 * time goes on searching for matches, and noise has almost none. So this one finds only long runs
 * of one byte, which are matches at a distance of 1, and spends its time on writing literals.
 *
 * A piece is one block, made in three passes: find the runs; count a sample of the literals and
 * build codes from the counts; write the codes. If that comes out longer than the input, the piece
 * is stored as it is. */
#include "encode/deflate.h"

#include "base/assert.h"
#include "encode/kernels.h"

enum {
    MIN_RUN = 8,
    MAX_STORED_BYTES = 65535,
    STORED_HEADER_BYTES = 5,
    /* About this many literals are counted to choose the codes. */
    SAMPLE_COUNT = 2048,
};

typedef struct {
    const encode_kernel_table *kernels;
    const uint8_t *bytes;
    size_t length;
    wide_chunks wide;
    byte_run *runs; /* and after them an empty one at the end of the input */
    size_t run_count;
} piece;

static size_t word_count_of(size_t length) {
    return (length + CHUNK_BYTES - 1) / CHUNK_BYTES;
}

size_t deflate_fast_scratch_bytes(size_t length) {
    return (word_count_of(length) + 1) * sizeof(uint64_t) +
           (length / MIN_RUN + SPARE_RUNS) * sizeof(byte_run);
}

/* A run costs about ten bits, and the time of a hundred literals. Short ones pay only where most
 * bytes repeat. */
static unsigned shortest_run(size_t repeat_count, size_t length) {
    if (repeat_count * 10 > length * 9)
        return MIN_RUN;
    return repeat_count * 8 > length * 5 ? 16 : 32;
}

static void find_runs(piece *input, void *scratch) {
    const size_t word_count = word_count_of(input->length);
    uint64_t *repeats = scratch;
    input->runs = (byte_run *)(repeats + word_count + 1);
    const size_t repeat_count =
        input->kernels->survey(input->bytes, input->length, repeats, &input->wide);
    input->run_count = input->kernels->find_runs(
        repeats, word_count, shortest_run(repeat_count, input->length), input->runs);
    input->runs[input->run_count] = (byte_run){(uint32_t)input->length, (uint32_t)input->length};
}

/* Returns the number of bytes that the runs leave as literals. */
static size_t weigh_matches(const piece *input, uint32_t *weights) {
    size_t literal_count = input->length;
    for (size_t i = 0; i < input->run_count; i++) {
        unsigned run = input->runs[i].end - input->runs[i].start;
        literal_count -= run;
        while (run > 0) {
            const match_code next = first_match(run);
            weights[next.symbol]++;
            run -= next.length;
        }
    }
    return literal_count;
}

/* A sample misses rare bytes, which must still have a code. */
static void weigh_unseen(const piece *input, uint32_t *weights) {
    const bool any = input->wide.count > MAX_WIDE_CHUNKS;
    const int reach = any ? 128 : NARROW_REACH;
    for (int byte = -reach; byte < reach; byte++)
        weights[(uint8_t)byte] |= 1;
    for (size_t i = 0; !any && i < input->wide.count; i++) {
        const size_t start = (size_t)input->wide.chunks[i] * CHUNK_BYTES;
        for (size_t at = start; at < start + CHUNK_BYTES && at < input->length; at++)
            if ((uint8_t)(input->bytes[at] + NARROW_REACH) >= 2 * NARROW_REACH)
                weights[input->bytes[at]] |= 1;
    }
}

static void weigh_literals(const piece *input, size_t literal_count, uint32_t *weights) {
    /* The stride shares no factor with a pixel's bytes, so that it visits every channel. */
    const size_t stride =
        literal_count < 3 * SAMPLE_COUNT ? 1 : literal_count / SAMPLE_COUNT / 6 * 6 + 5;
    /* Four tables in turn, so that one count need not wait for the last. */
    uint16_t counts[4][256] = {{0}};
    size_t at = 0;
    size_t turn = 0;
    for (const byte_run *run = input->runs; run <= input->runs + input->run_count; run++) {
        for (; at < run->start; at += stride)
            counts[turn++ % 4][input->bytes[at]]++;
        at += run->end - run->start;
    }
    for (int i = 0; i < 256; i++)
        weights[i] = (uint32_t)stride * (counts[0][i] + counts[1][i] + counts[2][i] + counts[3][i]);
    if (stride > 1)
        weigh_unseen(input, weights);
}

/* Where nearly all literals are narrow, those that are at all common get a short code. That costs a
 * few hundredths of a bit for each, and keeps the writer on its fastest path. */
static bool favor_narrow(size_t literal_count, uint32_t *weights) {
    size_t narrow = 0;
    for (int byte = -NARROW_REACH; byte < NARROW_REACH; byte++)
        narrow += weights[(uint8_t)byte];
    if (narrow * 100 < literal_count * 99)
        return false;
    const uint32_t enough = (uint32_t)(literal_count / 160);
    for (int byte = -NARROW_REACH; byte < NARROW_REACH; byte++) {
        uint32_t *weight = &weights[(uint8_t)byte];
        *weight = *weight > 1 && *weight < enough ? enough : *weight;
    }
    return true;
}

static void fill_steps(literal_codes *table) {
    huffman_code codes[256];
    memcpy(codes, table->codes + 256 - STEPS_REACH, STEPS_REACH * sizeof *codes);
    memcpy(codes + STEPS_REACH, table->codes, (256 - STEPS_REACH) * sizeof *codes);
    for (int row = 0; row < 16; row++) {
        for (int i = 0; i < 16; i++) {
            const unsigned step = codes[16 * row + i] ^ (row % 8 ? codes[16 * row - 16 + i] : 0);
            table->steps[row][0][i] = (uint8_t)step;
            table->steps[row][1][i] = (uint8_t)(step >> 8);
        }
    }
}

static void choose_codes(const piece *input, literal_codes *table) {
    uint32_t weights[HUFFMAN_SYMBOLS] = {[HUFFMAN_END_OF_BLOCK] = 1};
    const size_t literal_count = weigh_matches(input, weights);
    weigh_literals(input, literal_count, weights);
    table->mostly_short = favor_narrow(literal_count, weights);
    huffman_build(weights, HUFFMAN_SYMBOLS, HUFFMAN_MAX_LENGTH, table->codes);
    fill_steps(table);
    for (int i = 0; i < 2 * NARROW_REACH; i++) {
        const huffman_code code = table->codes[(uint8_t)(i - NARROW_REACH)];
        const bool is_short = huffman_length(code) <= SHORT_CODE_BITS;
        table->short_bits[i] = is_short ? (uint8_t)huffman_bits(code) : 0;
        table->short_lengths[i] = is_short ? (uint8_t)~huffman_length(code) : 0;
    }
}

static void put_stored(bit_writer *out, const uint8_t *bytes, size_t length, bool last) {
    do {
        const size_t count = length < MAX_STORED_BYTES ? length : MAX_STORED_BYTES;
        bits_put(out, last && count == length, 3);
        bits_align(out);
        bits_put(out, count | (count ^ 0xffff) << 16, 32);
        memcpy(out->next, bytes, count);
        out->next += count;
        bytes += count;
        length -= count;
    } while (length > 0);
}

void deflate_fast(buffer *out, const uint8_t *bytes, size_t length, bool last, void *scratch) {
    ASSERT(length > 0 && length <= DEFLATE_MAX_PIECE_BYTES);
    uint8_t *start = (uint8_t *)buffer_reserve(out, deflate_room(length));
    if (!start)
        return;
    piece input = {.kernels = SIMD_PICK(encode_kernels), .bytes = bytes, .length = length};
    find_runs(&input, scratch);
    literal_codes table;
    choose_codes(&input, &table);

    /* Two distance codes, since some decoders want a complete code. A 0 bit means a distance of 1.
     */
    static const huffman_code distances[2] = {1 << HUFFMAN_MAX_LENGTH, 1 << HUFFMAN_MAX_LENGTH | 1};
    bit_writer writer = {.next = start};
    huffman_begin_block(&writer, last, table.codes, distances, 2);
    SIMD_PICK(literal_kernels)->put(&writer, &table, bytes, input.runs, input.run_count);
    huffman_end_block(&writer, last, table.codes);

    ASSERT((size_t)(writer.next - start) <= deflate_room(length));
    if ((size_t)(writer.next - start) > length + STORED_HEADER_BYTES) {
        writer = (bit_writer){.next = start};
        put_stored(&writer, bytes, length, last);
    }
    out->length += (size_t)(writer.next - start);
}
