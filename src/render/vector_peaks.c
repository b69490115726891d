/* Peaks: the highest sample of a block, if no block around it has a higher one. */
#include <math.h>
#include <stdlib.h>

#include "render/vector.h"

enum { BLOCK = 16, BLOCKS = VECTOR_STEPS / BLOCK };

typedef struct {
    float height;
    int x, y;
} summit;

static summit highest_in(const vector_ground *ground, int column, int row) {
    summit best = {-INFINITY, 0, 0};
    for (int y = row * BLOCK; y < (row + 1) * BLOCK; y++)
        for (int x = column * BLOCK; x < (column + 1) * BLOCK; x++)
            if (*vector_sample(ground, x, y) > best.height)
                best = (summit){*vector_sample(ground, x, y), x, y};
    return best;
}

static bool tops_blocks(const summit *tops, int column, int row) {
    for (int y = row - (row > 0); y <= row + 1 && y < BLOCKS; y++)
        for (int x = column - (column > 0); x <= column + 1 && x < BLOCKS; x++)
            if (tops[y * BLOCKS + x].height > tops[row * BLOCKS + column].height)
                return false;
    return true;
}

/* This rules out level ground, and slopes that go on up in the next tile. */
static bool tops_samples(const vector_ground *ground, summit top) {
    for (int y = -VECTOR_BORDER; y <= VECTOR_BORDER; y++)
        for (int x = -VECTOR_BORDER; x <= VECTOR_BORDER; x++)
            if ((x || y) && *vector_sample(ground, top.x + x, top.y + y) >= top.height)
                return false;
    return true;
}

static int compare_summits(const void *first, const void *second) {
    const summit *a = first;
    const summit *b = second;
    if (a->height != b->height)
        return a->height < b->height ? 1 : -1;
    return (a->y - b->y) * VECTOR_STEPS + a->x - b->x;
}

bool vector_peaks(const vector_ground *ground, mvt_layer *layer) {
    summit tops[BLOCKS * BLOCKS];
    summit peaks[BLOCKS * BLOCKS];
    int count = 0;
    for (int n = 0; n < BLOCKS * BLOCKS; n++)
        tops[n] = highest_in(ground, n % BLOCKS, n / BLOCKS);
    for (int n = 0; n < BLOCKS * BLOCKS; n++)
        if (tops[n].height > 0 && tops_blocks(tops, n % BLOCKS, n / BLOCKS) &&
            tops_samples(ground, tops[n]))
            peaks[count++] = tops[n];
    qsort(peaks, (size_t)count, sizeof *peaks, compare_summits);
    for (int n = 0; n < count; n++) {
        const double metres = peaks[n].height * ground->height_scale;
        const mvt_point at = {peaks[n].x * VECTOR_CELL, peaks[n].y * VECTOR_CELL};
        mvt_add_part(layer, MVT_POINT, &at, 1);
        mvt_add_feature(layer, MVT_POINT,
                        (double[]){metres < 100 ? vector_round(metres) : round(metres), n + 1});
    }
    return true;
}
