/* Building deflate's Huffman codes, and describing them to a decoder.
 *
 * Huffman's method joins the two lightest symbols or subtrees until one tree is left; the depth of
 * a symbol is then the length of its code, so common symbols get short ones. With the symbols
 * sorted by weight no heap is needed, because subtrees are made in order of weight too: the
 * lightest of all is at the front of one of two queues. Codes that are too long are then cut to the
 * limit, and others lengthened to make room.
 *
 * Only the lengths are sent. Both sides hand out the codes themselves in one agreed way, in order
 * of length and then of symbol. The list of lengths is shortened by run lengths, and by a small
 * Huffman code of its own. */
#include "encode/huffman.h"

#include "base/assert.h"

enum { SYMBOL_BITS = 9, SYMBOL_MASK = (1 << SYMBOL_BITS) - 1, RADIX_BITS = 6 };

/* Sorts keys of weight << SYMBOL_BITS | symbol, which are in order of symbol. Returns whichever of
 * the two arrays holds the result. */
static uint32_t *sort_by_weight(uint32_t *keys, uint32_t *spare, int count) {
    uint32_t all = 0;
    for (int i = 0; i < count; i++)
        all |= keys[i];
    for (int shift = SYMBOL_BITS; shift < 32 && all >> shift; shift += RADIX_BITS) {
        enum { MASK = (1 << RADIX_BITS) - 1 };
        uint16_t places[MASK + 2] = {0};
        for (int i = 0; i < count; i++)
            places[(keys[i] >> shift & MASK) + 1]++;
        for (int digit = 1; digit <= MASK; digit++)
            places[digit] += places[digit - 1];
        for (int i = 0; i < count; i++)
            spare[places[keys[i] >> shift & MASK]++] = keys[i];
        uint32_t *sorted = spare;
        spare = keys;
        keys = sorted;
    }
    return keys;
}

/* Builds the tree from two sorted queues, of leaves and of inner nodes, and counts the leaves at
 * each depth. Those that are too deep are counted at max_length. */
static void count_depths(const uint32_t *keys, int count, int max_length, int *at_length) {
    uint32_t weights[HUFFMAN_SYMBOLS];
    uint16_t parents[HUFFMAN_SYMBOLS + 1] = {0};
    uint8_t leaves[HUFFMAN_SYMBOLS];
    int leaf = 0;
    int inner = 0;
    for (int node = 0; node < count - 1; node++) {
        const int first_leaf = leaf;
        uint32_t sum = 0;
        weights[node] = UINT32_MAX;
        for (int child = 0; child < 2; child++) {
            const uint32_t leaf_weight = leaf < count ? keys[leaf] >> SYMBOL_BITS : UINT32_MAX;
            const int take_leaf = leaf_weight <= weights[inner];
            sum += take_leaf ? leaf_weight : weights[inner];
            parents[inner] = (uint16_t)node; /* overwritten later if it is not taken now */
            leaf += take_leaf;
            inner += !take_leaf;
        }
        weights[node] = sum;
        leaves[node] = (uint8_t)(leaf - first_leaf);
    }
    uint32_t *depths = weights;
    for (int node = count - 2; node >= 0; node--) {
        const int depth = node == count - 2 ? 1 : (int)depths[parents[node]] + 1;
        depths[node] = (uint32_t)depth;
        at_length[depth < max_length ? depth : max_length] += leaves[node];
    }
}

/* A code of n bits takes 2^-n of all bit strings, and the shares must add up to exactly 1. Leaves
 * that were lifted to max_length take more than they did. Each round gives back the share of one:
 * the deepest leaf above the limit moves down a level, and one at the limit becomes its sibling. */
static void repay_code_space(int *at_length, int max_length) {
    int excess = -(1 << max_length);
    for (int length = 1; length <= max_length; length++)
        excess += at_length[length] << (max_length - length);
    for (; excess > 0; excess--) {
        int length = max_length - 1;
        while (length > 1 && at_length[length] == 0)
            length--;
        at_length[length]--;
        at_length[length + 1] += 2;
        at_length[max_length]--;
    }
}

static unsigned reverse_16_bits(unsigned bits) {
    bits = (bits & 0x5555) << 1 | (bits >> 1 & 0x5555);
    bits = (bits & 0x3333) << 2 | (bits >> 2 & 0x3333);
    bits = (bits & 0x0f0f) << 4 | (bits >> 4 & 0x0f0f);
    return (bits & 0xff) << 8 | bits >> 8;
}

void huffman_build(const uint32_t *weights, int count, int max_length, huffman_code *codes) {
    uint32_t keys[HUFFMAN_SYMBOLS];
    int used = 0;
    for (int symbol = 0; symbol < count; symbol++) {
        ASSERT_HOT(weights[symbol] >> (32 - SYMBOL_BITS) == 0);
        keys[used] = weights[symbol] << SYMBOL_BITS | (uint32_t)symbol;
        used += weights[symbol] != 0;
    }
    ASSERT(used >= 2);
    uint32_t by_symbol[HUFFMAN_SYMBOLS];
    uint32_t spare[HUFFMAN_SYMBOLS];
    memcpy(by_symbol, keys, (size_t)used * sizeof *keys);
    const uint32_t *by_weight = sort_by_weight(keys, spare, used);

    int at_length[HUFFMAN_MAX_LENGTH + 1] = {0};
    count_depths(by_weight, used, max_length, at_length);
    repay_code_space(at_length, max_length);

    memset(codes, 0, (size_t)count * sizeof *codes);
    /* The next code of each length, at the top of 16 bits. */
    unsigned next[HUFFMAN_MAX_LENGTH + 2] = {0};
    for (int length = 1, rank = used; length <= max_length; length++) {
        next[length + 1] = next[length] + ((unsigned)at_length[length] << (16 - length));
        for (int i = 0; i < at_length[length] && rank > 0; i++)
            codes[by_weight[--rank] & SYMBOL_MASK] = (huffman_code)(length << HUFFMAN_MAX_LENGTH);
    }
    for (int i = 0; i < used; i++) {
        huffman_code *code = &codes[by_symbol[i] & SYMBOL_MASK];
        const unsigned length = huffman_length(*code);
        *code |= (huffman_code)reverse_16_bits(next[length]);
        next[length] += 1U << (16 - length);
    }
}

/* The alphabet in which a header lists code lengths. */
enum { REPEAT_LAST = 16, FEW_ZEROS = 17, MANY_ZEROS = 18, HEADER_SYMBOLS = 19 };

typedef struct {
    uint8_t symbol, extra;
} header_item;

static int list_lengths(const uint8_t *lengths, int count, header_item *items) {
    int listed = 0;
    for (int i = 0; i < count;) {
        const uint8_t length = lengths[i];
        const int limit = length ? 6 : 138;
        int run = 1;
        if (!length || (i > 0 && lengths[i - 1] == length))
            while (run < limit && i + run < count && lengths[i + run] == length)
                run++;
        if (run < 3)
            items[listed++] = (header_item){length, 0};
        else if (run < 11)
            items[listed++] = (header_item){length ? REPEAT_LAST : FEW_ZEROS, (uint8_t)(run - 3)};
        else
            items[listed++] = (header_item){MANY_ZEROS, (uint8_t)(run - 11)};
        i += run < 3 ? 1 : run;
    }
    return listed;
}

void huffman_begin_block(bit_writer *out, bool last, const huffman_code codes[HUFFMAN_SYMBOLS],
                         const huffman_code *distances, int distance_count) {
    static const uint8_t order[HEADER_SYMBOLS] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                  11, 4,  12, 3, 13, 2, 14, 1, 15};
    static const uint8_t extra_bits[HEADER_SYMBOLS] = {[REPEAT_LAST] = 2, 3, 7};
    enum { ORDER_COUNT = HEADER_SYMBOLS - 1 }; /* no code has 15 bits */

    uint8_t lengths[HUFFMAN_SYMBOLS + HUFFMAN_DISTANCES];
    for (int i = 0; i < HUFFMAN_SYMBOLS; i++)
        lengths[i] = (uint8_t)huffman_length(codes[i]);
    int count = HUFFMAN_SYMBOLS;
    while (count > HUFFMAN_END_OF_BLOCK + 1 && lengths[count - 1] == 0)
        count--;
    for (int i = 0; i < distance_count; i++)
        lengths[count + i] = (uint8_t)huffman_length(distances[i]);

    header_item items[HUFFMAN_SYMBOLS + HUFFMAN_DISTANCES];
    const int listed = list_lengths(lengths, count + distance_count, items);
    uint32_t weights[HEADER_SYMBOLS] = {0};
    for (int i = 0; i < listed; i++)
        weights[items[i].symbol]++;
    huffman_code header_codes[HEADER_SYMBOLS];
    huffman_build(weights, HEADER_SYMBOLS, 7, header_codes);

    enum { DYNAMIC_BLOCK = 2 << 1 };
    bit_writer writer = *out;
    bits_put(&writer, DYNAMIC_BLOCK | last, 3);
    bits_put(&writer, (unsigned)count - 257, 5);
    bits_put(&writer, (unsigned)distance_count - 1, 5);
    bits_put(&writer, ORDER_COUNT - 4, 4);
    for (int i = 0; i < ORDER_COUNT; i++)
        bits_put(&writer, huffman_length(header_codes[order[i]]), 3);
    for (int i = 0; i < listed; i++) {
        const huffman_code code = header_codes[items[i].symbol];
        bits_put(&writer, huffman_bits(code) | (unsigned)items[i].extra << huffman_length(code),
                 huffman_length(code) + extra_bits[items[i].symbol]);
    }
    *out = writer;
}

void huffman_end_block(bit_writer *out, bool last, const huffman_code codes[HUFFMAN_SYMBOLS]) {
    huffman_put(out, codes[HUFFMAN_END_OF_BLOCK]);
    bits_put(out, 0, last ? 0 : 3);
    bits_align(out);
    bits_put(out, last ? 0 : 0xffff0000U, last ? 0 : 32);
}
