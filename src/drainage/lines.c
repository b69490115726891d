/* The rectangle is cut into the pages that a grid over it has, and each gives the segments that
 * start in it. */
#include "drainage/lines.h"

#include <stdlib.h>

#include "drainage/ground.h"
#include "drainage/paging.h"
#include "drainage/pyramid.h"
#include "drainage/waters.h"

_Static_assert((int)LINES_REACH <= GROUND_REACH, "lines need no more than a grid does");

typedef struct {
    const terrain_spec *land;
    patch reach; /* both ends of a segment lie in it */
    float least_cells;
    int capacity;
    river_lines *lines;
} listing;

static patch cells_of(int level, reader_span x, reader_span y, const position turns[2]) {
    const position column = (x.first - turns[0]) >> (64 - level);
    const position row = (y.first - turns[1]) >> (64 - level);
    return (patch){column, row, (int)(((x.last - turns[0]) >> (64 - level)) - column) + 1,
                   (int)(((y.last - turns[1]) >> (64 - level)) - row) + 1};
}

static bool add_segment(listing *list, const window *in, int x, int y) {
    const int i = y * in->cells.stride + x;
    const channel is = channel_of(in->channels.course[i], in->channels.flow[i]);
    const int column = (int)(in->cells.at.x - list->reach.x) + x;
    const int row = (int)(in->cells.at.y - list->reach.y) + y;
    if (is.way == WAY_NONE || (unsigned)(column + way_x(is.way)) >= (unsigned)list->reach.width ||
        (unsigned)(row + way_y(is.way)) >= (unsigned)list->reach.height)
        return true;
    river_lines *lines = list->lines;
    if (lines->count == list->capacity) {
        list->capacity = 2 * list->capacity + 256;
        river_segment *grown = realloc(lines->segments, (size_t)list->capacity * sizeof *grown);
        if (!grown)
            return false;
        lines->segments = grown;
    }
    const stroke line = channel_stroke(&in->cells, &in->channels, x, y);
    const double east = column - LINES_REACH + 0.5 + line.x;
    const double south = row - LINES_REACH + 0.5 + line.y;
    lines->segments[lines->count++] =
        (river_segment){east,
                        south,
                        east + line.dx,
                        south + line.dy,
                        is.area,
                        is.wet_area,
                        terrain_width_m(list->land, is.wet_area),
                        in->cells.cell_m[y],
                        in->sheets[SHEET_HEIGHT][i],
                        in->lake_count && in->sheets[SHEET_LAKE][i] > 0,
                        -1,
                        -1};
    return true;
}

static bool add_page(listing *list, const window *in, patch part) {
    const int first_x = (int)(part.x - in->cells.at.x);
    const int first_y = (int)(part.y - in->cells.at.y);
    for (int y = first_y; y < first_y + part.height; y++) {
        const float least_area = list->least_cells * in->cells.cell_m[y] * in->cells.cell_m[y];
        const uint32_t *flow = in->channels.flow + (ptrdiff_t)y * in->cells.stride;
        for (int x = first_x; x < first_x + part.width; x++)
            if (float_of_bits(flow[x] << 16) > least_area && !add_segment(list, in, x, y))
                return false;
    }
    return true;
}

/* A page, and what lies beyond the edges of the whole beside it. */
static patch share_of(patch page, const patch *all) {
    const int west = page.x == all->x ? LINES_REACH : 0;
    const int north = page.y == all->y ? LINES_REACH : 0;
    const int east = page.x + page.width == all->x + all->width ? LINES_REACH : 0;
    const int south = page.y + page.height == all->y + all->height ? LINES_REACH : 0;
    return (patch){page.x - west, page.y - north, page.width + west + east,
                   page.height + north + south};
}

static bool add_pages(listing *list, pyramid *of, patch all) {
    const int width = page_size(all.width, GRID_PAGE);
    const int height = page_size(all.height, page_most_rows(all.width));
    bool done = true;
    for (int y = 0; y < all.height; y += height) {
        for (int x = 0; done && x < all.width; x += width) {
            const patch page = patch_overlap((patch){all.x + x, all.y + y, width, height}, all);
            const patch share = share_of(page, &all);
            if (!patch_meets(&share, &list->reach))
                continue;
            const patch cells = patch_grown(page, GROUND_REACH);
            const window *in = pyramid_window(of, list->lines->level, cells, cells);
            done = in && add_page(list, in, patch_overlap(share, list->reach));
            window_release(in);
        }
    }
    return done;
}

static int compare_cells(const void *first, const void *second) {
    const river_segment *a = first;
    const river_segment *b = second;
    const int rows = (int)(a->y + LINES_REACH) - (int)(b->y + LINES_REACH);
    return rows ? rows : (int)(a->x + LINES_REACH) - (int)(b->x + LINES_REACH);
}

void lines_link(river_lines *lines) {
    river_segment *all = lines->segments;
    if (!all)
        return;
    qsort(all, (size_t)lines->count, sizeof *all, compare_cells);
    for (int n = 0; n < lines->count; n++) {
        const river_segment end = {.x = all[n].to_x, .y = all[n].to_y};
        river_segment *next = bsearch(&end, all, (size_t)lines->count, sizeof *all, compare_cells);
        if (!next)
            continue;
        all[n].next = (int)(next - all);
        if (next->main < 0 || all[next->main].wet_area < all[n].wet_area)
            next->main = n;
    }
}

bool lines_read_rows(const drainage_reader *reader, reader_span x, reader_span all_y, reader_span y,
                     float least_cells, river_lines *out) {
    const terrain_spec *land = pyramid_terrain(reader_pyramid(reader));
    const int level = reader_level(reader);
    const position turns[2] = {turns_of(land->wraps_x, x), turns_of(land->wraps_y, all_y)};
    const position whole_cells = -(POSITION_ONE >> level);
    *out = (river_lines){.x = x.first & whole_cells, .y = y.first & whole_cells, .level = level};
    const patch all = cells_of(level, x, all_y, turns);
    listing list = {land, patch_grown(cells_of(level, x, y, turns), LINES_REACH), least_cells, 0,
                    out};
    const bool done = add_pages(&list, reader_pyramid(reader), all);
    if (!done) {
        free(out->segments);
        *out = (river_lines){0};
    }
    return done;
}

bool lines_read(const drainage_reader *reader, reader_span x, reader_span y, float least_cells,
                river_lines *out) {
    return lines_read_rows(reader, x, y, y, least_cells, out);
}
