/* Which chunks an export has, and what its metadata says of them. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "cli/export.h"
#include "encode/json_writer.h"
#include "render/job.h"
#include "request/chunks.h"

static bool are_whole(const double *numbers, int count, double least, double most) {
    for (int i = 0; i < count; i++)
        if (numbers[i] != floor(numbers[i]) || numbers[i] < least || numbers[i] > most)
            return false;
    return count > 0;
}

static nt_status parse_lods(const char *text, export_chunks *out, nt_error *error) {
    const double most = option_table[OPTION_LOD].row.max;
    double lods[2] = {0};
    const int count = export_scan_list(text, '-', lods, 2);
    if (!are_whole(lods, count, 0, most) || lods[0] > lods[count - 1])
        return error_set(error, NT_BAD_VALUE,
                         "--lod: '%.40s' is not allowed; it must be a level from 0 to %d, or the "
                         "lowest and the highest, such as 0-3",
                         text, (int)most);
    out->min_lod = (int)lods[0];
    out->max_lod = (int)lods[count - 1];
    out->adds_lod = true;
    return NT_OK;
}

nt_status export_chunks_parse(const char *rectangle, const char *lods, export_chunks *out,
                              nt_error *error) {
    double corners[4] = {0};
    if (export_scan_list(rectangle, ',', corners, 4) != 4 ||
        !are_whole(corners, 4, -TILE_INDEX_LIMIT, TILE_INDEX_LIMIT))
        return error_set(
            error, NT_BAD_VALUE,
            "--chunks: '%.100s' is not allowed; it must be the x and y of two corners, "
            "as whole numbers within ±2^48, such as -4,-4,3,3",
            rectangle);
    *out = (export_chunks){0};
    double count = 1;
    for (int axis = 0; axis < 2; axis++) {
        out->first[axis] = (int64_t)fmin(corners[axis], corners[axis + 2]);
        out->last[axis] = (int64_t)fmax(corners[axis], corners[axis + 2]);
        count *= (double)(out->last[axis] - out->first[axis] + 1);
    }
    if (count > (double)EXPORT_MAX_TILES)
        return error_set(error, NT_OVER_LIMIT,
                         "--chunks: that is %.0f chunks, and the limit is %" PRIu64, count,
                         EXPORT_MAX_TILES);
    return lods ? parse_lods(lods, out, error) : NT_OK;
}

static export_chunk corner_of(const export_chunks *chunks, const int64_t at[2], int lod) {
    return (export_chunk){lod,
                          {at[0] >> (lod - chunks->min_lod), at[1] >> (lod - chunks->min_lod)}};
}

static uint64_t extent_of(const export_chunks *chunks, int lod, int axis) {
    return (uint64_t)(corner_of(chunks, chunks->last, lod).at[axis] -
                      corner_of(chunks, chunks->first, lod).at[axis] + 1);
}

uint64_t export_chunks_count(const export_chunks *chunks) {
    uint64_t count = 0;
    for (int lod = chunks->min_lod; lod <= chunks->max_lod; lod++)
        count += extent_of(chunks, lod, 0) * extent_of(chunks, lod, 1);
    return count;
}

bool export_chunk_at(const export_chunks *chunks, uint64_t index, export_chunk *out) {
    for (int lod = chunks->min_lod; lod <= chunks->max_lod; lod++) {
        const uint64_t rows = extent_of(chunks, lod, 1);
        const uint64_t count = extent_of(chunks, lod, 0) * rows;
        if (index < count) {
            *out = corner_of(chunks, chunks->first, lod);
            out->at[0] += (int64_t)(index / rows);
            out->at[1] += (int64_t)(index % rows);
            return true;
        }
        index -= count;
    }
    return false;
}

nt_status export_chunk_request(const export_chunks *chunks, const export_pattern *pattern,
                               render_worlds *worlds, export_chunk chunk, render_request **out,
                               nt_error *error) {
    buffer target = {0};
    buffer_printf(&target, "%schunk/%" PRId64 "/%" PRId64 "%s", pattern->head.data, chunk.at[0],
                  chunk.at[1], pattern->tail.data);
    if (chunks->adds_lod)
        buffer_printf(&target, "%clod=%d", strchr(pattern->tail.data, '?') ? '&' : '?', chunk.lod);
    const render_input input = {.target = target.data, .worlds = worlds, .offline = true};
    const nt_status status =
        target.failed ? error_no_memory(error) : render_request_parse(&input, out, error);
    buffer_free(&target);
    return status;
}

static nt_status check_chunk(const export_chunks *chunks, const export_pattern *pattern,
                             render_worlds *worlds, export_chunk chunk, nt_error *error) {
    render_request *request = NULL;
    render_job *job = NULL;
    nt_status status = export_chunk_request(chunks, pattern, worlds, chunk, &request, error);
    if (status == NT_OK)
        status = render_job_create(request, &job, error);
    render_job_free(job);
    render_request_free(request);
    return status;
}

static void write_level(const export_chunks *chunks, double span, int lod, buffer *out) {
    const export_chunk first = corner_of(chunks, chunks->first, lod);
    const export_chunk last = corner_of(chunks, chunks->last, lod);
    writer_open(out, NULL, '{');
    writer_number(out, "lod", lod);
    writer_number(out, "metres", ldexp(span, lod));
    buffer_printf(out, ",\"chunks\":[%" PRId64 ",%" PRId64 ",%" PRId64 ",%" PRId64 "]}",
                  first.at[0], first.at[1], last.at[0], last.at[1]);
}

static void write_metadata(const export_chunks *chunks, const export_pattern *pattern,
                           const render_request *placed, buffer *out) {
    const chunk_layout layout = request_chunk_layout(placed);
    buffer text = {0};
    writer_open(out, NULL, '{');
    request_append_title(placed, &text);
    writer_take(out, "name", &text);
    writer_text(out, "format", render_request_format(placed));
    writer_text(out, "generator", "noisetile " NT_VERSION);
    export_pattern_describe(pattern, placed, &text);
    writer_take(out, "source", &text);
    writer_number(out, "span", layout.span);
    writer_number(out, "size", layout.size);
    writer_open(out, "origin", '[');
    for (int axis = 0; axis < 2; axis++)
        writer_number(out, NULL, position_to_double(placed->frame.origin[axis]));
    buffer_puts(out, "]");
    if (*placed->identity.range)
        buffer_printf(out, ",\"range\":[%s]", placed->identity.range);
    writer_open(out, "levels", '[');
    for (int lod = chunks->min_lod; lod <= chunks->max_lod; lod++)
        write_level(chunks, layout.span, lod, out);
    buffer_puts(out, "]}\n");
}

nt_status export_chunks_survey(export_chunks *chunks, const export_pattern *pattern,
                               render_worlds *worlds, render_request **first, buffer *metadata,
                               nt_error *error) {
    nt_status status = export_chunk_request(
        chunks, pattern, worlds, corner_of(chunks, chunks->first, chunks->min_lod), first, error);
    if (status == NT_OK && !chunks->adds_lod)
        chunks->min_lod = chunks->max_lod = request_chunk_layout(*first).lod;
    for (int n = 2 * chunks->min_lod; status == NT_OK && n <= 2 * chunks->max_lod + 1; n++)
        status = check_chunk(chunks, pattern, worlds,
                             corner_of(chunks, n % 2 ? chunks->last : chunks->first, n / 2), error);
    render_request *placed = NULL;
    if (status == NT_OK)
        status = request_place_chunks(*first, &placed, error);
    if (status == NT_OK)
        write_metadata(chunks, pattern, placed, metadata);
    free(placed);
    return metadata->failed ? error_no_memory(error) : status;
}
