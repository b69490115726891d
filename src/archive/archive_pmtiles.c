/* PMTiles v3. The file is laid out as header and root directory, tiles, metadata, leaf directories,
 * so tiles stream straight to their place and only the compressed index stays in memory. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "archive/archive_writer.h"
#include "base/error.h"
#include "encode/gzip.h"

enum {
    HEADER_BYTES = 127,
    TILES_OFFSET = 16384, /* readers fetch this much and expect the root directory in it */
    ROOT_ROOM_BYTES = TILES_OFFSET - HEADER_BYTES,
    MIN_LEAF_ENTRIES = 4096,
    MAX_LEAVES = 2048, /* which leaves the root nearly 8 compressed bytes for each */
    COMPRESSION_NONE = 1,
    COMPRESSION_GZIP = 2,
};

/* Entries lie end to end in their section, so a directory needs only the offset of its first. */
typedef struct {
    uint64_t id;
    uint32_t length;
    uint32_t run; /* how many tiles from id on have these bytes; 0 for a leaf directory */
} entry;

typedef struct {
    entry *entries;
    size_t count;
    uint64_t offset;
} directory;

typedef struct {
    directory root, leaf; /* leaf is the one being filled */
    size_t leaf_capacity;
    buffer leaves;    /* the full ones, compressed */
    buffer last_tile; /* to notice a run */
    uint64_t tile_count, entry_count, tile_bytes;
} pmtiles;

static void append_varint(buffer *out, uint64_t value) {
    do {
        const unsigned char byte = (value & 127) | (value > 127 ? 128 : 0);
        buffer_append(out, &byte, 1);
        value >>= 7;
    } while (value);
}

static void append_little_endian(buffer *out, uint64_t value, int bytes) {
    for (int i = 0; i < bytes; i++)
        buffer_append(out, &(unsigned char){(unsigned char)(value >> 8 * i)}, 1);
}

static nt_status append_directory(buffer *out, const directory *source, nt_error *error) {
    const entry *entries = source->entries;
    buffer plain = {0};
    append_varint(&plain, source->count);
    for (size_t i = 0; i < source->count; i++)
        append_varint(&plain, entries[i].id - (i ? entries[i - 1].id : 0));
    for (size_t i = 0; i < source->count; i++)
        append_varint(&plain, entries[i].run);
    for (size_t i = 0; i < source->count; i++)
        append_varint(&plain, entries[i].length);
    for (size_t i = 0; i < source->count; i++)
        append_varint(&plain, i ? 0 : source->offset + 1); /* 0: right after the one before */
    const bool failed = plain.failed || gzip_append(out, plain.data, plain.length) != NT_OK;
    buffer_free(&plain);
    return failed ? error_no_memory(error) : NT_OK;
}

static nt_status close_leaf(pmtiles *state, nt_error *error) {
    if (state->root.count == MAX_LEAVES)
        return error_set(error, NT_OVER_LIMIT, "there are more tiles than the area holds");
    const size_t start = state->leaves.length;
    const nt_status status = append_directory(&state->leaves, &state->leaf, error);
    state->root.entries[state->root.count++] = (entry){
        .id = state->leaf.entries[0].id, .length = (uint32_t)(state->leaves.length - start)};
    state->leaf.count = 0;
    state->leaf.offset = state->tile_bytes;
    return status;
}

static nt_status start(archive *output, nt_error *error) {
    pmtiles *state = output->state = calloc(1, sizeof *state);
    if (!state)
        return error_no_memory(error);
    const size_t needed = archive_tile_count(&output->info.area) / MAX_LEAVES + 1;
    state->leaf_capacity = needed > MIN_LEAF_ENTRIES ? needed : MIN_LEAF_ENTRIES;
    state->root.entries = calloc(MAX_LEAVES, sizeof(entry));
    state->leaf.entries = calloc(state->leaf_capacity, sizeof(entry));
    return state->root.entries && state->leaf.entries ? NT_OK : error_no_memory(error);
}

static bool extend_run(pmtiles *state, uint64_t id, const buffer *body) {
    if (state->leaf.count == 0)
        return false;
    entry *last = &state->leaf.entries[state->leaf.count - 1];
    if (last->id + last->run != id || last->run == UINT32_MAX || last->length != body->length ||
        memcmp(state->last_tile.data, body->data, body->length) != 0)
        return false;
    last->run++;
    return true;
}

static nt_status add(archive *output, archive_tile tile, const buffer *body, nt_error *error) {
    pmtiles *state = output->state;
    state->tile_count++;
    if (extend_run(state, tile.id, body))
        return NT_OK;
    const nt_status status =
        state->leaf.count == state->leaf_capacity ? close_leaf(state, error) : NT_OK;
    if (status != NT_OK)
        return status;
    if (!archive_write_at(output->fd, TILES_OFFSET + state->tile_bytes, body->data, body->length))
        return archive_io_error(output, error);
    state->leaf.entries[state->leaf.count++] = (entry){tile.id, (uint32_t)body->length, 1};
    state->entry_count++;
    state->tile_bytes += body->length;
    state->last_tile.length = 0;
    buffer_append(&state->last_tile, body->data, body->length);
    return state->last_tile.failed ? error_no_memory(error) : NT_OK;
}

/* A small archive's only leaf is its root. */
static nt_status build_root(pmtiles *state, buffer *root, nt_error *error) {
    nt_status status = NT_OK;
    if (state->root.count == 0) {
        status = append_directory(root, &state->leaf, error);
        if (status != NT_OK || root->length <= ROOT_ROOM_BYTES)
            return status;
        root->length = 0;
    }
    status = close_leaf(state, error);
    if (status == NT_OK)
        status = append_directory(root, &state->root, error);
    if (status == NT_OK && root->length > ROOT_ROOM_BYTES)
        return error_set(error, NT_OVER_LIMIT, "the index is too large for PMTiles");
    return status;
}

static void append_degrees(buffer *out, const double *degrees, int count) {
    for (int i = 0; i < count; i++)
        append_little_endian(out, (uint64_t)(int64_t)round(degrees[i] * 1e7), 4);
}

static void append_header(buffer *out, const archive *output, size_t root_bytes,
                          size_t metadata_bytes) {
    const pmtiles *state = output->state;
    const archive_area *area = &output->info.area;
    const uint64_t metadata_offset = TILES_OFFSET + state->tile_bytes;
    const uint64_t sections[4][2] = {{HEADER_BYTES, root_bytes},
                                     {metadata_offset, metadata_bytes},
                                     {metadata_offset + metadata_bytes, state->leaves.length},
                                     {TILES_OFFSET, state->tile_bytes}};
    double bounds[4];
    double center[2];
    archive_bounds(area, bounds, center);

    buffer_puts(out, "PMTiles\3");
    for (int i = 0; i < 4; i++) {
        append_little_endian(out, sections[i][0], 8);
        append_little_endian(out, sections[i][1], 8);
    }
    append_little_endian(out, state->tile_count, 8);
    append_little_endian(out, state->entry_count, 8);
    append_little_endian(out, state->entry_count, 8); /* no two entries share their bytes */
    append_little_endian(out, true, 1);               /* clustered: tiles lie in the order of ids */
    append_little_endian(out, COMPRESSION_GZIP, 1);   /* of directories and metadata */
    append_little_endian(out, output->format->gzipped ? COMPRESSION_GZIP : COMPRESSION_NONE, 1);
    append_little_endian(out, output->format->pmtiles_type, 1);
    append_little_endian(out, area->min_zoom, 1);
    append_little_endian(out, area->max_zoom, 1);
    append_degrees(out, bounds, 4);
    append_little_endian(out, area->min_zoom, 1); /* the zoom to open at */
    append_degrees(out, center, 2);
}

static nt_status finish(archive *output, nt_error *error) {
    pmtiles *state = output->state;
    buffer root = {0};
    buffer head = {0};
    buffer metadata = {0};
    char *json = cJSON_PrintUnformatted(output->metadata);
    nt_status status = json && gzip_append(&metadata, json, strlen(json)) == NT_OK
                           ? build_root(state, &root, error)
                           : error_no_memory(error);
    if (status == NT_OK) {
        const uint64_t end = TILES_OFFSET + state->tile_bytes;
        append_header(&head, output, root.length, metadata.length);
        buffer_append(&head, root.data, root.length);
        if (head.failed)
            status = error_no_memory(error);
        else if (!archive_write_at(output->fd, end, metadata.data, metadata.length) ||
                 !archive_write_at(output->fd, end + metadata.length, state->leaves.data,
                                   state->leaves.length) ||
                 !archive_write_at(output->fd, 0, head.data, head.length))
            status = archive_io_error(output, error);
    }
    cJSON_free(json);
    buffer_free(&metadata);
    buffer_free(&head);
    buffer_free(&root);
    return status;
}

static void release(archive *output) {
    pmtiles *state = output->state;
    free(state->root.entries);
    free(state->leaf.entries);
    buffer_free(&state->leaves);
    buffer_free(&state->last_tile);
    free(state);
}

const archive_writer archive_pmtiles = {start, add, finish, release};
