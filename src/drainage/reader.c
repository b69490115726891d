/* A grid is cut into pages of about a tile each, and each page is one window. Points are read from
 * smaller pages, which lie at fixed places so that calls can share them. */
#include "drainage/reader.h"

#include <math.h>
#include <stdlib.h>

#include "base/assert.h"
#include "base/lock.h"
#include "drainage/ground.h"
#include "drainage/paging.h"
#include "drainage/pyramid.h"

enum {
    READER_MAX_PAGES = 64,
    /* Small grids and points are expected to be followed by their neighbours within these. */
    CHUNK_PAGE = 128,
    MOST_OVERLAP = 48,
    PAGE_SLACK = GROUND_REACH + 2,
    POINT_PAGE_BITS = 6,
    POINT_PAGE = 1 << POINT_PAGE_BITS,
    /* A call keeps this many pages of points along each axis. */
    KEPT_SIDE = 4,
    KEPT_PAGES = KEPT_SIDE * KEPT_SIDE,
};

struct drainage_reader {
    pyramid *of;
    const terrain_spec *land;
    int level;
    bool close;  /* the samples are nearer together than the finest cells */
    bool binary; /* their spacing is a power of two */
    /* The latest window in each column of a grid's pages, which the store might drop too soon. */
    lock guard;
    const window *pins[READER_MAX_PAGES];
};

drainage_reader *reader_new(pyramid *of, double spacing) {
    drainage_reader *reader = malloc(sizeof *reader);
    if (!reader) {
        pyramid_release(of);
        return NULL;
    }
    const terrain_spec *land = pyramid_terrain(of);
    int level = land->coarsest;
    while (level <= land->finest && ldexp(spacing, level) < 0.7)
        level++;
    const bool close = level > land->finest;
    const bool binary = frexp(spacing, &(int){0}) == 0.5;
    *reader = (drainage_reader){of, land, level - close, close, binary, LOCK_INIT, {0}};
    return reader;
}

void reader_unpin(drainage_reader *reader) {
    lock_take(&reader->guard);
    for (int n = 0; n < READER_MAX_PAGES; n++) {
        window_release(reader->pins[n]);
        reader->pins[n] = NULL;
    }
    lock_release(&reader->guard);
}

void reader_free(drainage_reader *reader) {
    reader_unpin(reader);
    pyramid_release(reader->of);
    free(reader);
}

pyramid *reader_pyramid(const drainage_reader *reader) {
    return reader->of;
}

int reader_level(const drainage_reader *reader) {
    return reader->level;
}

bool reader_is_close(const drainage_reader *reader) {
    return reader->close;
}

static position cell_of(const drainage_reader *reader, position at) {
    return at >> (64 - reader->level);
}

static ground_axis axis_in(const drainage_reader *reader, position at, position first_cell) {
    return (ground_axis){(int)(cell_of(reader, at) - first_cell),
                         (float)((uint64_t)at << reader->level >> 40) * 0x1p-24F};
}

/* How one axis of a grid is cut into pages. */
typedef struct {
    position turns, first, end; /* the last two in cells */
    int page;
} paging;

static paging paging_of(const drainage_reader *reader, reader_span all, bool wraps, int largest) {
    const position turns = turns_of(wraps, all);
    const position first = cell_of(reader, all.first - turns);
    const position end = cell_of(reader, all.last - turns) + 1;
    return (paging){turns, first, end, page_size((double)(int64_t)(end - first), largest)};
}

/* The samples from start that lie in one page. */
typedef struct {
    int start, end, page_index;
    position first_cell;
    int cells;
} run;

static run run_from(const drainage_reader *reader, const paging *pages, const position *at,
                    int start, int count) {
    const int64_t offset = (int64_t)(cell_of(reader, at[start] - pages->turns) - pages->first);
    ASSERT(offset >= 0 && pages->first + offset < pages->end);
    const position first = pages->first + offset / pages->page * pages->page;
    const position end = first + pages->page < pages->end ? first + pages->page : pages->end;
    run found = {start, start + 1, (int)(offset / pages->page % READER_MAX_PAGES), first,
                 (int)(end - first)};
    while (found.end < count && cell_of(reader, at[found.end] - pages->turns) < end)
        found.end++;
    return found;
}

/* The page that a small grid shares with its neighbours. If they lie a power of two apart, it can
 * follow their edges. */
static patch chunk_page(const drainage_reader *reader, patch cells) {
    const int side = cells.width > cells.height ? cells.width : cells.height;
    const int pitch = reader->binary ? power_of_two_in(side - 2 * GROUND_REACH) : 1;
    return pitch < CHUNK_PAGE && side - pitch <= MOST_OVERLAP
               ? patch_with_neighbours(cells, pitch, CHUNK_PAGE)
               : cells;
}

static const window *pinned_window(drainage_reader *reader, const run *columns, const run *rows) {
    const patch cells = patch_grown(
        (patch){columns->first_cell, rows->first_cell, columns->cells, rows->cells}, GROUND_REACH);
    const window **pin = &reader->pins[columns->page_index];
    lock_take(&reader->guard);
    const window *found = *pin && patch_holds(&(*pin)->good, &cells) ? window_retain(*pin) : NULL;
    lock_release(&reader->guard);
    if (found)
        return found;
    found = pyramid_window(reader->of, reader->level, cells, chunk_page(reader, cells));
    lock_take(&reader->guard);
    const window *old = *pin;
    *pin = window_retain(found);
    lock_release(&reader->guard);
    window_release(old);
    return found;
}

static void list_axes(const drainage_reader *reader, const position *at, const run *part,
                      position turns, position first_cell, ground_axes *out) {
    out->count = part->end - part->start;
    for (int n = 0; n < out->count; n++)
        out->at[n] = axis_in(reader, at[part->start + n] - turns, first_cell);
}

bool reader_grid(drainage_reader *reader, const reader_block *block, const ground_planes *out) {
    const paging across = paging_of(reader, block->all_x, reader->land->wraps_x, GRID_PAGE);
    const paging down = paging_of(reader, block->all_y, reader->land->wraps_y,
                                  page_most_rows((double)(int64_t)(across.end - across.first)));
    for (run rows = {0}; rows.end < block->rows;) {
        rows = run_from(reader, &down, block->y, rows.end, block->rows);
        for (run columns = {0}; columns.end < block->columns;) {
            columns = run_from(reader, &across, block->x, columns.end, block->columns);
            const window *in = pinned_window(reader, &columns, &rows);
            if (!in)
                return false;
            ground_block part = {.close = reader->close, .stride = block->stride};
            list_axes(reader, block->x, &columns, across.turns, in->cells.at.x, &part.columns);
            list_axes(reader, block->y, &rows, down.turns, in->cells.at.y, &part.rows);
            ground_read_block(reader->land, in, &part, out,
                              rows.start * block->stride + columns.start);
            window_release(in);
        }
    }
    return true;
}

static int kept_slot(position page_x, position page_y) {
    return (int)(page_x & (KEPT_SIDE - 1)) * KEPT_SIDE + (int)(page_y & (KEPT_SIDE - 1));
}

/* Whether the next points lie about in the page of the first, so that all of it will be needed. */
static bool is_spread(const drainage_reader *reader, const position *x, const position *y,
                      int count) {
    position differences = 0;
    for (int n = 1; n < count && n <= 4; n++)
        differences |= cell_of(reader, (x[n] ^ x[0]) | (y[n] ^ y[0]));
    return differences >= 4 && differences < POINT_PAGE;
}

bool reader_points(const drainage_reader *reader, const position *x, const position *y, int count,
                   const ground_planes *out) {
    const window *kept[KEPT_PAGES] = {0};
    int n = 0;
    for (; n < count; n++) {
        const position east = x[n] - turns_at(reader->land->wraps_x, x[n]);
        const position south = y[n] - turns_at(reader->land->wraps_y, y[n]);
        const patch cell = {cell_of(reader, east), cell_of(reader, south), 1, 1};
        const patch cells = patch_grown(cell, GROUND_REACH);
        const window **in = &kept[kept_slot(cell.x >> POINT_PAGE_BITS, cell.y >> POINT_PAGE_BITS)];
        if (!*in || !patch_holds(&(*in)->good, &cells)) {
            window_release(*in);
            const patch page = patch_page(cells, POINT_PAGE, PAGE_SLACK);
            *in = pyramid_window(reader->of, reader->level,
                                 is_spread(reader, x + n, y + n, count - n) ? page : cells, page);
        }
        if (!*in)
            break;
        ground_read(reader->land, *in, reader->close, axis_in(reader, east, (*in)->cells.at.x),
                    axis_in(reader, south, (*in)->cells.at.y), out, n);
    }
    for (int slot = 0; slot < KEPT_PAGES; slot++)
        window_release(kept[slot]);
    return n == count;
}

reader_cost reader_grid_cost(const drainage_reader *reader, double width, double height) {
    const double columns = ldexp(width, reader->level) + 2;
    const double rows = ldexp(height, reader->level) + 2;
    const int page_width = page_size(columns, GRID_PAGE);
    const int page_height = page_size(rows, page_most_rows(columns));
    const int side[2] = {page_width + 2 * GROUND_REACH, page_height + 2 * GROUND_REACH};
    const double across = ceil(columns / page_width);
    const double chain_ns = pyramid_chain_ns(reader->land, reader->level, side[0], side[1]);
    /* Pages after the first find all but their nearest few levels in the store. */
    const double page_ns =
        fmin(chain_ns, 2 * pyramid_step_ns(reader->land, reader->level, side[0], side[1]));
    return (reader_cost){chain_ns + (across * ceil(rows / page_height) - 1) * page_ns,
                         pyramid_scratch_bytes(reader->land, side[0], side[1]) +
                             (size_t)fmin(across, READER_MAX_PAGES) *
                                 pyramid_window_bytes(side[0], side[1])};
}

static reader_cost cost_of_pages(const drainage_reader *reader, const double *pages) {
    const int side = POINT_PAGE + 2 * PAGE_SLACK;
    reader_cost cost = {0, pyramid_scratch_bytes(reader->land, side, side) +
                               (size_t)fmin(2 * pages[reader->level], KEPT_PAGES) *
                                   pyramid_window_bytes(GRID_PAGE / 2, GRID_PAGE / 2)};
    for (int level = reader->land->coarsest; level <= reader->level; level++)
        cost.ns += pages[level] * pyramid_step_ns(reader->land, level, POINT_PAGE, POINT_PAGE);
    return cost;
}

reader_cost reader_path_cost(const drainage_reader *reader, double count, double length) {
    double pages[TERRAIN_MAX_LEVEL + 1];
    for (int level = 0; level <= reader->level; level++)
        pages[level] = fmin(count, 1 + ldexp(length, level + 1 - POINT_PAGE_BITS));
    return cost_of_pages(reader, pages);
}

/* Goes through the points with as short a memory of pages as reading them has. */
reader_cost reader_points_cost(const drainage_reader *reader, const position *x, const position *y,
                               size_t stride, size_t count) {
    double pages[TERRAIN_MAX_LEVEL + 1] = {0};
    uint64_t kept[TERRAIN_MAX_LEVEL + 1][KEPT_PAGES] = {{0}};
    for (size_t n = 0; n < count; n++, x += stride, y += stride) {
        position page_x =
            cell_of(reader, *x - turns_at(reader->land->wraps_x, *x)) >> POINT_PAGE_BITS;
        position page_y =
            cell_of(reader, *y - turns_at(reader->land->wraps_y, *y)) >> POINT_PAGE_BITS;
        for (int level = reader->level; level >= reader->land->coarsest;
             level--, page_x >>= 1, page_y >>= 1) {
            const uint64_t name = (uint64_t)terrain_key(reader->land, level, false, page_x) << 32 |
                                  terrain_key(reader->land, level, true, page_y);
            uint64_t *slot = &kept[level][kept_slot(page_x, page_y)];
            if (*slot == name)
                break;
            *slot = name;
            pages[level]++;
        }
    }
    return cost_of_pages(reader, pages);
}
