/* Cellular (Worley) noise: the distance to the nearest of some scattered points.
 *
 * Each lattice cell holds one point, moved off the cell's middle by its hash. A sample measures the
 * distance to the point of each cell in a box around it, span cells on a side, and keeps the
 * nearest or the nearest two. On a grid, the rows that share a row of cells share those points, and
 * only the distance along y is worked out for each.
 *
 * A box can miss a nearer point outside it, but none of those is nearer than span / 2 -
 * CELL_MAX_SHIFT cells. Distances are held to a limit that is never more than that, so they are
 * those of a search without bounds, and continuous. */
#include "noise/corner.h"

/* What a search keeps track of, beyond the least distance. */
typedef enum { KEEP_NEAREST, KEEP_SECOND, KEEP_KEYS, KEEP_ALL } keep;

/* The two nearest points so far. A slot has three bits for each axis: the place in the box. */
typedef struct {
    vf distance[2];
    vu keys[2];
    vu slot[2];
} ranking;

INLINE vf measure(cell_metric metric, vf d) {
    if (metric == METRIC_EUCLIDEAN2)
        return d * d;
    return metric == METRIC_HYBRID ? d * d + vf_abs(d) : vf_abs(d);
}

INLINE vf combine(cell_metric metric, vf a, vf b) {
    return metric == METRIC_CHEBYSHEV ? vf_max(a, b) : a + b;
}

/* jitter includes the factor that turns a hash into ±CELL_MAX_SHIFT. */
INLINE vf displacement(vu keys, int a, vf jitter) {
    return vf_from_int(corner_rehash(keys, a)) * jitter;
}

/* The middle of a cell of the box, from the near corner of the sample's own. */
INLINE float middle(int span, int index) {
    return (float)index - (float)(span - 2) * 0.5F;
}

INLINE void rank(ranking *best, keep kept, vf distance, vu keys, uint32_t slot) {
    const vm first = vm_less(distance, best->distance[0]);
    if (kept == KEEP_ALL) {
        const vm second = vm_less(distance, best->distance[1]);
        best->keys[1] = vu_select(first, best->keys[0], vu_select(second, keys, best->keys[1]));
        best->slot[1] =
            vu_select(first, best->slot[0], vu_select(second, vu_splat(slot), best->slot[1]));
        best->slot[0] = vu_select(first, vu_splat(slot), best->slot[0]);
    }
    if (kept == KEEP_ALL || kept == KEEP_KEYS)
        best->keys[0] = vu_select(first, keys, best->keys[0]);
    if (kept == KEEP_ALL || kept == KEEP_SECOND)
        best->distance[1] = vf_min(best->distance[1], vf_max(distance, best->distance[0]));
    best->distance[0] = vf_min(best->distance[0], distance);
}

/* Ranks three or more cells along x, for each of rows samples that differ in y alone. y holds
 * their fractions, or is NULL for one sample at at[1]. */
INLINE void search_line(int axes, int span, cell_metric metric, keep kept, const place *at,
                        const int *index, vf jitter, const float *y, int rows, ranking *best) {
    vu line_keys = at[1].key[index[1]];
    uint32_t line_slot = (uint32_t)index[1] << 3;
    for (int a = 2; a < axes; a++) {
        line_keys ^= at[a].key[index[a]];
        line_slot |= (uint32_t)index[a] << (3 * a);
    }
    vu keys[CELLS_MAX_SPAN];
    vf rest[CELLS_MAX_SPAN];
    vf point_y[CELLS_MAX_SPAN];
    UNROLLED (int i = 0; i < span; i++) {
        keys[i] = line_keys ^ at[0].key[i];
        rest[i] =
            measure(metric, displacement(keys[i], 0, jitter) + (middle(span, i) - at[0].fraction));
        point_y[i] = displacement(keys[i], 1, jitter) + middle(span, index[1]);
    }
    for (int a = 2; a < axes; a++) {
        const vf to_middle = middle(span, index[a]) - at[a].fraction;
        UNROLLED (int i = 0; i < span; i++)
            rest[i] = combine(metric, rest[i],
                              measure(metric, displacement(keys[i], a, jitter) + to_middle));
    }
    for (int row = 0; row < rows; row++) {
        const vf fraction = y ? vf_splat(y[row]) : at[1].fraction;
        UNROLLED (int i = 0; i < span; i++)
            rank(&best[row], kept, combine(metric, rest[i], measure(metric, point_y[i] - fraction)),
                 keys[i], line_slot | (uint32_t)i);
    }
}

INLINE void search(int axes, int span, cell_metric metric, keep kept, const place *at, vf jitter,
                   const float *y, int rows, ranking *best) {
    const int ranks = kept == KEEP_ALL || kept == KEEP_SECOND ? 2 : 1;
    for (int row = 0; row < rows; row++) {
        UNROLLED (int n = 0; n < ranks; n++) {
            best[row].distance[n] = vf_splat(1000);
            if (kept == KEEP_KEYS || kept == KEEP_ALL)
                best[row].keys[n] = best[row].slot[n] = (vu){0};
        }
    }
    int index[NOISE_MAX_AXES] = {0};
    for (index[3] = 0; index[3] < (axes > 3 ? span : 1); index[3]++)
        for (index[2] = 0; index[2] < (axes > 2 ? span : 1); index[2]++)
            for (index[1] = 0; index[1] < span; index[1]++)
                search_line(axes, span, metric, kept, at, index, jitter, y, rows, best);
}

INLINE vf distance_of(const basis *noise, vf measured) {
    return noise->metric == METRIC_EUCLIDEAN ? vf_sqrt(measured) : measured;
}

INLINE vf read_value(const basis *noise, cell_query query, const ranking *best) {
    if (query == QUERY_VALUE)
        return vf_from_int(corner_rehash(best->keys[0], NOISE_MAX_AXES)) * HASH_TO_UNIT;
    return vf_min(distance_of(noise, best->distance[query == QUERY_SECOND]),
                  vf_splat(noise->limit));
}

static void add_distance_slopes(const basis *noise, const batch *work, int i, const place *at,
                                vf jitter, const ranking *best) {
    const int n = noise->query == QUERY_SECOND;
    const vf distance = distance_of(noise, best->distance[n]);
    const vf zero = {0};
    for (int a = 0; a < noise->axes; a++) {
        const vf centre = vf_from_int(best->slot[n] >> (3 * a) & 7) + middle(noise->span[0], 0);
        const vf shift = displacement(best->keys[n], a, jitter);
        /* As the search computes it, so that the largest can be told by comparison. */
        const vf d = a == 1 ? (shift + centre) - at[a].fraction : shift + (centre - at[a].fraction);
        const vf sign = vf_flip(vf_splat(1), (vu)d);
        vf slope = sign;
        if (noise->metric == METRIC_EUCLIDEAN)
            slope = d / vf_max(distance, vf_splat(0x1p-30F));
        else if (noise->metric == METRIC_CHEBYSHEV)
            slope = vf_select(vm_less(vf_abs(d), distance), zero, sign);
        else if (noise->metric != METRIC_MANHATTAN)
            slope = d + d + (noise->metric == METRIC_HYBRID ? sign : zero);
        slope = vf_select(vm_less(distance, vf_splat(noise->limit)), slope, zero);
        vf_add_to(work->out[1 + a] + i, slope * (-work->amplitude * work->frequency[a]));
    }
}

/* Adding 384 and taking it off rounds the displacement to 15 fraction bits. Its sum with the place
 * in the box is then exact, so every sample of a cell names the very same point. */
static void add_point(const basis *noise, const batch *work, int i, vf jitter,
                      const ranking *best) {
    for (int a = 0; a < noise->axes; a++)
        vf_add_to(work->out[a] + i, displacement(best->keys[0], a, jitter) + 384.0F - 384.0F +
                                        vf_from_int(best->slot[0] >> (3 * a) & 7));
}

INLINE void points_of(const basis *noise, const batch *work, int span, cell_metric metric,
                      keep kept) {
    for (int i = 0; i < work->width; i += LANES) {
        place at[NOISE_MAX_AXES];
        for (int a = 0; a < NOISE_MAX_AXES; a++)
            at[a] = place_load(&work->axis[a < noise->axes ? a : 0], i, span);
        const vf jitter =
            (work->in[0] ? vf_clamp(vf_load(work->in[0] + i), 0, 1) : vf_splat(noise->jitter)) *
            (HASH_TO_UNIT * CELL_MAX_SHIFT);
        ranking best = {0};
        search(noise->axes, span, metric, kept, at, jitter, NULL, 1, &best);
        if (noise->query == QUERY_POINT) {
            add_point(noise, work, i, jitter, &best);
            continue;
        }
        vf_add_to(work->out[0] + i, read_value(noise, noise->query, &best) * work->amplitude);
        if (work->slopes && noise->query != QUERY_VALUE)
            add_distance_slopes(noise, work, i, at, jitter, &best);
    }
}

INLINE void grid_of(const basis *restrict noise, const batch *work, int span, cell_metric metric,
                    keep kept) {
    enum { MAX_ROWS = 32 };
    const cell_query query = kept == KEEP_KEYS     ? QUERY_VALUE
                             : kept == KEEP_SECOND ? QUERY_SECOND
                                                   : QUERY_NEAREST;
    const vf jitter = vf_splat(noise->jitter) * (HASH_TO_UNIT * CELL_MAX_SHIFT);
    const int width = work->width;
    const float amplitude = work->amplitude;
    place at[NOISE_MAX_AXES];
    for (int a = 2; a < NOISE_MAX_AXES; a++)
        at[a] = place_splat(&work->axis[a < noise->axes ? a : 0], 0, span);
    uint64_t ends = rows_that_end_cells(work, span);
    if (work->height > MAX_ROWS)
        ends |= 1ULL << (MAX_ROWS - 1);
    for (int first = 0; ends;) {
        const int rows = rows_take(&ends) - first;
        at[1] = place_splat(&work->axis[1], first, span);
        for (int column = 0; column < width; column += LANES) {
            ranking best[MAX_ROWS];
            at[0] = place_load(work->axis, column, span);
            search(noise->axes, span, metric, kept, at, jitter, work->axis[1].fraction + first,
                   rows, best);
            float *out = work->out[0] + first * width + column;
            for (int row = 0; row < rows; row++, out += width)
                vf_add_to(out, read_value(noise, query, &best[row]) * amplitude);
        }
        first += rows;
    }
}

INLINE void run_with(const basis *noise, const batch *work, bool on_grid, int span,
                     cell_metric metric, keep kept) {
    if (on_grid)
        grid_of(noise, work, span, metric, kept);
    else
        points_of(noise, work, span, metric, kept);
}

/* The usual Euclidean cases get code of their own, with the metric as a constant. The rest share
 * code that tests the metric in its inner loop. */
INLINE void run_span(const basis *noise, const batch *work, bool on_grid, int span) {
    const cell_metric squared = METRIC_EUCLIDEAN2;
    const cell_metric metric = noise->metric == METRIC_EUCLIDEAN ? squared : noise->metric;
    const cell_query query = noise->query;
    if (!on_grid && (work->slopes || query == QUERY_POINT))
        points_of(noise, work, span, metric, KEEP_ALL);
    else if (span == 3 && metric == squared && query == QUERY_NEAREST)
        run_with(noise, work, on_grid, span, squared, KEEP_NEAREST);
    else if (span == 4 && metric == squared && query == QUERY_SECOND)
        run_with(noise, work, on_grid, span, squared, KEEP_SECOND);
    else if (span == 3 && metric == squared && query == QUERY_VALUE)
        run_with(noise, work, on_grid, span, squared, KEEP_KEYS);
    else if (query == QUERY_NEAREST)
        run_with(noise, work, on_grid, span, metric, KEEP_NEAREST);
    else if (query == QUERY_SECOND)
        run_with(noise, work, on_grid, span, metric, KEEP_SECOND);
    else
        run_with(noise, work, on_grid, span, metric, KEEP_KEYS);
}

INLINE void run(const basis *noise, const batch *work, bool on_grid) {
    if (noise->span[0] == 3)
        run_span(noise, work, on_grid, 3);
    else if (noise->span[0] == 4)
        run_span(noise, work, on_grid, 4);
    else
        run_span(noise, work, on_grid, CELLS_MAX_SPAN);
}

static void points(const basis *noise, const batch *work) {
    clear_fresh_outputs(work);
    run(noise, work, false);
}

static void grid(const basis *noise, const batch *work) {
    clear_fresh_outputs(work);
    run(noise, work, true);
}

const basis_kernels SIMD_NAME(cellular_table) = {.points = points, .grid = grid};
