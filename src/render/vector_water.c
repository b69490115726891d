/* Water as polygons: where a world's layer `water` is above 0, or else where the field is below 0.
 * The rings lose only points that lie in line, so they stay simple and apart. */
#include <stdlib.h>

#include "render/vector.h"

enum {
    MOST_SHORE_POINTS = 12000, /* beyond this, every second sample is left out */
    LEAST_AREA = 2 * VECTOR_CELL * VECTOR_CELL,
};

/* A dry frame closes every ring. */
static isoline_sheet wet_sheet(const vector_ground *ground, int stride) {
    const int border = VECTOR_BORDER / stride + 1;
    const int side = VECTOR_STEPS / stride + 1 + 2 * border;
    const isoline_sheet sheet = {side,
                                 -border * stride * VECTOR_CELL,
                                 stride * VECTOR_CELL,
                                 ground->bands,
                                 ground->heights,
                                 ground->depths};
    for (int n = 0; n < side; n++) {
        const int frame[] = {n, n * side, n * side + side - 1, (side - 1) * side + n};
        for (size_t i = 0; i < COUNT_OF(frame); i++) {
            sheet.bands[frame[i]] = 0;
            sheet.heights[frame[i]] = -0x1p100F; /* so the shore is half way */
        }
    }
    const int step = stride * ground->channels;
    for (int y = 1; y < side - 1; y++) {
        const float *sample = vector_sample(ground, (1 - border) * stride, (y - border) * stride);
        for (int i = y * side + 1; i < (y + 1) * side - 1; i++, sample += step) {
            sheet.heights[i] = sample[0];
            sheet.depths[i] = ground->channels > 1 ? sample[1] : -sample[0];
            sheet.bands[i] = sheet.depths[i] > 0;
        }
    }
    return sheet;
}

/* Twice the area: above 0 around water, and below 0 around an island. */
static int64_t double_area(const mvt_point *points, int count) {
    int64_t sum = 0;
    for (int i = 0, last = count - 1; i < count; last = i++)
        sum += (int64_t)points[last].x * points[i].y - (int64_t)points[i].x * points[last].y;
    return sum;
}

typedef struct {
    int64_t double_area;
    int outer;       /* the ring around its body of water */
    int next_island; /* in that body, or 0 */
} ring_links;

/* The water west of an island's first row is the body that it lies in. */
static void link_rings(const isolines *rings, ring_links *links) {
    for (int n = 0; n < rings->count; n++) {
        const isoline *ring = &rings->lines[n];
        links[n] = (ring_links){double_area(rings->points + ring->first, ring->count), n, 0};
        if (links[n].double_area > 0)
            continue;
        links[n].outer = links[ring->before].outer;
        links[n].next_island = links[links[n].outer].next_island;
        links[links[n].outer].next_island = n;
    }
}

/* Specks are left out, unless a neighbour has a part of them. What lies within one is one too. */
static bool is_speck(const mvt_point *points, int count, const ring_links *link) {
    bool speck = llabs(link->double_area) < 2 * LEAST_AREA;
    for (int i = 0; speck && i < count; i++)
        speck = mvt_is_inside(points[i]);
    return speck;
}

static void add_body(const isolines *rings, const ring_links *links, int n, mvt_layer *layer) {
    do {
        mvt_point *points = rings->points + rings->lines[n].first;
        if (!is_speck(points, rings->lines[n].count, &links[n]))
            mvt_add_part(layer, MVT_POLYGON, points,
                         polyline_simplify(points, rings->lines[n].count, 0));
        n = links[n].next_island;
    } while (n > 0);
    mvt_add_feature(layer, MVT_POLYGON, NULL);
}

bool vector_water(const vector_ground *ground, mvt_layer *layer) {
    isoline_sheet sheet;
    int64_t count = INT64_MAX;
    for (int stride = 1; count > MOST_SHORE_POINTS; stride *= 2) {
        sheet = wet_sheet(ground, stride);
        count = isolines_count(&sheet);
    }
    isolines rings;
    ring_links *links = isolines_trace(&sheet, (int)count, &rings)
                            ? calloc((size_t)rings.count + 1, sizeof *links)
                            : NULL;
    if (links)
        link_rings(&rings, links);
    for (int n = 0; links && n < rings.count; n++)
        if (links[n].outer == n)
            add_body(&rings, links, n, layer);
    const bool done = links != NULL;
    free(links);
    isolines_free(&rings);
    return done;
}
