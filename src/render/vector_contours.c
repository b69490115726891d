/* Contours. Their interval follows the zoom alone, so neighbours draw the same levels. A tile too
 * rugged for that keeps only some of the levels, and then some of the samples. */
#include <math.h>
#include <stdlib.h>

#include "render/vector.h"

enum {
    MOST_BYTES = 72 * 1024,
    INDEX_EVERY = 5,
    LEAST_RING_POINTS = 7, /* a ring with fewer goes round one or two samples */
    MOST_BAND = 1 << 19,
};

typedef struct {
    int every;  /* of the levels */
    int stride; /* of the samples */
} thinning;

static isoline_sheet height_sheet(const vector_ground *ground, thinning thin) {
    const int border = VECTOR_BORDER / thin.stride;
    const int side = VECTOR_STEPS / thin.stride + 1 + 2 * border;
    const isoline_sheet sheet = {side,
                                 -border * thin.stride * VECTOR_CELL,
                                 thin.stride * VECTOR_CELL,
                                 ground->bands,
                                 ground->heights,
                                 NULL};
    const float scale = (float)(ground->height_scale / (ground->interval * thin.every));
    const int step = thin.stride * ground->channels;
    for (int y = 0; y < side; y++) {
        const float *row = vector_sample(ground, -border * thin.stride, (y - border) * thin.stride);
        for (int x = 0; x < side; x++)
            sheet.heights[y * side + x] = row[x * step] * scale;
    }
    for (int i = 0; i < side * side; i++) {
        const float above = sheet.heights[i] > -MOST_BAND ? sheet.heights[i] : -MOST_BAND;
        const float height = above < MOST_BAND ? above : MOST_BAND;
        sheet.heights[i] = height;
        sheet.bands[i] = (int32_t)height - ((float)(int32_t)height > height);
    }
    return sheet;
}

static int compare_levels(const void *first, const void *second) {
    const isoline *a = first;
    const isoline *b = second;
    return a->level != b->level ? a->level - b->level : a->first - b->first;
}

static void add_line(const isoline *line, const isolines *traced, mvt_point *room,
                     mvt_layer *layer) {
    if (line->closed && line->count < LEAST_RING_POINTS)
        return;
    for (int i = 0; i < line->count; i++)
        room[i] = traced->points[line->first + i];
    room[line->count] = room[0];
    const int count = polyline_simplify(room, line->count + line->closed, VECTOR_TOLERANCE);
    if (count > 1)
        mvt_add_part(layer, MVT_LINE, room, count);
}

/* One feature for each level. */
static bool add_levels(const vector_ground *ground, const isoline_sheet *sheet, int point_count,
                       int every, mvt_layer *layer) {
    isolines traced;
    mvt_point *room = malloc(((size_t)point_count + 1) * sizeof *room);
    const bool ready = isolines_trace(sheet, point_count, &traced) && room;
    if (ready)
        qsort(traced.lines, (size_t)traced.count, sizeof *traced.lines, compare_levels);
    for (int n = 0; ready && n < traced.count; n++) {
        const isoline *line = &traced.lines[n];
        add_line(line, &traced, room, layer);
        if (n + 1 < traced.count && line[1].level == line->level)
            continue;
        const double level = (double)line->level * every;
        /* Dividing keeps 3 times 0.1 from being 0.30000000000000004. */
        const double metres =
            ground->interval < 1 ? level / round(1 / ground->interval) : level * ground->interval;
        mvt_add_feature(layer, MVT_LINE, (double[]){metres, fmod(level, INDEX_EVERY) == 0});
    }
    free(room);
    isolines_free(&traced);
    return ready;
}

bool vector_contours(const vector_ground *ground, mvt_layer *layer) {
    static const thinning tries[] = {{1, 1}, {2, 1}, {5, 1}, {10, 2}, {50, 4}, {1000, 4}};
    for (size_t i = 0; i < COUNT_OF(tries); i++) {
        const isoline_sheet sheet = height_sheet(ground, tries[i]);
        const int64_t count = isolines_count(&sheet);
        if (count > VECTOR_MOST_POINTS)
            continue;
        if (!add_levels(ground, &sheet, (int)count, tries[i].every, layer))
            return false;
        if (mvt_layer_bytes(layer) <= MOST_BYTES)
            break;
        mvt_clear(layer);
    }
    return true;
}
