/* Following water up and down the slopes of a level. */
#include "drainage/promote.h"

bool follow_water(const parent_planes *parent, int skip, int passes, hoard *scratch,
                  followed_water *out) {
    const runoff_kernels *kernels = SIMD_PICK(runoff_table);
    const cell_grid *cells = &parent->cells;
    runoff turns[2];
    for (int n = 0; n < 2; n++)
        turns[n] = (runoff){hoard_plane(scratch, cells), hoard_plane(scratch, cells),
                            hoard_plane(scratch, cells)};
    *out = (followed_water){hoard_plane(scratch, cells), turns[passes & 1],
                            turns[(passes + 1) & 1].count};
    if (scratch->failed)
        return false;
    kernels->route(parent, skip, out->way, &turns[0]);
    for (int n = 0; n < passes; n++)
        kernels->follow(parent, out->way, &turns[n & 1], skip + 1 + n, &turns[(n + 1) & 1]);
    return true;
}
