/* A window needs a patch of the level above, which needs one of the level above that, and so on up
 * to a window that the store has, or to the coarsest level. The patches shrink by half and grow by
 * a margin each time, so they soon settle at a small size. Then they are made from the top down. */
#include "drainage/pyramid.h"

#include "base/assert.h"
#include "noise/wide.h"

enum {
    /* Where requests come close together, four small windows share a parent. Further up, where they
     * move less than this from one to the next, a parent is made this much larger all round. */
    LARGEST_SHARED = 64,
    PARENT_SLACK = 16,
    /* The coarse levels are costly and serve the most, so there they are made in large pages. */
    COARSE_PAGE = 128,
    COARSE_SLACK = 20,
    /* Above the coarsest, such a page costs as much as several windows, and waits for as many. */
    COARSE_DEMAND = 4,
};

/* Nanoseconds for a cell with its margins, and for a window. */
#define REFINE_NS 20.0
#define SOLVE_NS 60.0
#define WINDOW_NS 1e4

enum { KEPT_BYTES = 48, MAKING_BYTES = 192 }; /* for a cell */

static const window *make(pyramid *of, const window *parent, patch good) {
    const terrain_spec *land = pyramid_terrain(of);
    window made;
    if (parent ? window_refine(land, parent, good, &made) : window_solve(land, good, &made))
        return store_add_window(of, &made);
    hoard_free(&made.memory);
    return NULL;
}

/* pitch is how far apart the requests around this one lie, in cells, or 0 if there are none. */
static const window *find_or_make(pyramid *of, int level, patch cells, patch page, int pitch,
                                  bool is_first) {
    const terrain_spec *land = pyramid_terrain(of);
    const patch large = level < land->last_input
                            ? patch_union(page, patch_page(cells, COARSE_PAGE, COARSE_SLACK))
                            : page;
    int near = 0;
    const window *known = store_find_window(of, level, &cells, &large, &near);
    if (known)
        return known;
    const bool busy = near > 0;
    const bool is_worth_it = near >= (level == land->coarsest ? 1 : COARSE_DEMAND);
    const patch good = is_worth_it ? large : busy ? page : cells;
    if (level == land->coarsest)
        return make(of, NULL, good);
    const patch above = window_parent_patch(good);
    const int step = busy ? (pitch + 1) / 2 : 0;
    const bool is_shared = is_first && step > PARENT_SLACK && step <= LARGEST_SHARED;
    const patch wished = is_shared
                             ? patch_with_neighbours(above, step, 2 * step)
                             : patch_grown(above, step && step <= PARENT_SLACK ? PARENT_SLACK : 0);
    const window *parent =
        find_or_make(of, level - 1, above, wished, is_shared ? 2 * step : step, false);
    if (!parent)
        return NULL;
    const window *made = make(of, parent, good);
    window_release(parent);
    return made;
}

const window *pyramid_window(pyramid *of, int level, patch cells, patch page) {
    ASSERT(level >= pyramid_terrain(of)->coarsest && level <= pyramid_terrain(of)->finest &&
           patch_holds(&page, &cells));
    return find_or_make(of, level, cells, page, power_of_two_in(page.width), true);
}

static size_t cells_with_margin(int width, int height, int margin) {
    return (size_t)noise_round_up(width + 2 * margin) * (size_t)(height + 2 * margin);
}

double pyramid_step_ns(const terrain_spec *land, int level, int width, int height) {
    const bool is_first = level == land->coarsest;
    const double cell_ns =
        (is_first ? SOLVE_NS : REFINE_NS) + (level <= land->last_input ? land->input_ns : 0);
    return WINDOW_NS + cell_ns * (double)cells_with_margin(width, height,
                                                           is_first ? SOLVE_MARGIN : REFINE_MARGIN);
}

double pyramid_chain_ns(const terrain_spec *land, int level, int width, int height) {
    double total = 0;
    for (patch cells = {0, 0, width, height}; level >= land->coarsest; level--) {
        total += pyramid_step_ns(land, level, cells.width, cells.height);
        cells = window_parent_patch(cells);
    }
    return total;
}

size_t pyramid_window_bytes(int width, int height) {
    return cells_with_margin(width, height, REFINE_MARGIN) * KEPT_BYTES;
}

size_t pyramid_scratch_bytes(const terrain_spec *land, int width, int height) {
    const patch first =
        patch_union((patch){0, 0, width, height},
                    (patch){0, 0, COARSE_PAGE + 2 * COARSE_SLACK, COARSE_PAGE + 2 * COARSE_SLACK});
    return land->context_bytes +
           cells_with_margin(first.width, first.height, SOLVE_MARGIN) * MAKING_BYTES;
}
