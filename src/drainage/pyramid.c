/* A window needs a patch of the level above, which needs one of the level above that, and so on up
 * to a window that the store has, or to the coarsest level. The patches shrink by half and grow by
 * a margin each time, so they soon settle at a small size. Then they are made from the top down. */
#include "drainage/pyramid.h"

#include "base/assert.h"
#include "noise/wide.h"

enum {
    /* Where requests come close together, a small parent is made this much larger all round. */
    PARENT_SLACK = 16,
    SMALL_PARENT = 128,
    /* The coarsest level has wide margins, so there it is made in large pages. */
    COARSE_PAGE = 128,
    COARSE_SLACK = 24,
};

/* Nanoseconds for a cell with its margins, and for a window. */
#define REFINE_NS 25.0
#define SOLVE_NS 70.0
#define WINDOW_NS 2e4

enum { KEPT_BYTES = 48, MAKING_BYTES = 192 }; /* for a cell */

static const window *make(pyramid *of, const window *parent, patch good) {
    const terrain_spec *land = pyramid_terrain(of);
    window made;
    if (parent ? window_refine(land, parent, good, &made) : window_solve(land, good, &made))
        return store_add_window(of, &made);
    hoard_free(&made.memory);
    return NULL;
}

const window *pyramid_window(pyramid *of, int level, patch cells, patch page) {
    const terrain_spec *land = pyramid_terrain(of);
    ASSERT(level >= land->coarsest && level <= land->finest && patch_holds(&page, &cells));
    const patch wished = level == land->coarsest
                             ? patch_union(page, patch_page(cells, COARSE_PAGE, COARSE_SLACK))
                             : page;
    bool busy = false;
    const window *known = store_find_window(of, level, &cells, &wished, &busy);
    if (known)
        return known;
    if (level == land->coarsest)
        return make(of, NULL, busy ? wished : cells);
    const patch above = window_parent_patch(cells);
    const bool is_small = above.width <= SMALL_PARENT && above.height <= SMALL_PARENT;
    const window *parent = pyramid_window(of, level - 1, above,
                                          patch_grown(above, busy && is_small ? PARENT_SLACK : 0));
    if (!parent)
        return NULL;
    const window *made =
        make(of, parent, busy ? patch_overlap(wished, window_child_patch(parent->good)) : cells);
    window_release(parent);
    return made;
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
