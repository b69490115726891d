/* Finding the new channels of a level, from its own slopes.
 *
 * A coarse cell's height stands for the mean of the land in it, and its river really runs lower.
 * So a new channel is given a bed below its level, and sinks toward it by a share on each finer
 * level, as the ridges beside it rise. Levels and beds both fall downstream, so any mixture of the
 * two does. */
#include "drainage/lanes.h"

/* A cell becomes a channel when this many drain through it. */
#define CHANNEL_CELLS 3.0F
#define NO_LIMIT 0x7f007f00U

static void sink(const parent_planes *parent, float share) {
    float *height = parent->sheets[SHEET_HEIGHT];
    const channel_planes channels = parent->channels;
    const vf deep = vf_splat(-parent->land->shelf_m);
    EACH_VECTOR (&parent->cells, 0) {
        const vf here = vf_load(height + i);
        const vf sunk =
            vf_min(here, vf_max(vf_load(channels.bed + i),
                                here * (1 - share) + vf_load(channels.bed + i) * share));
        const vm stays = is_zero(vu_load(channels.flow + i)) | vm_less(here, deep);
        vf_store(height + i, vf_select(stays, here, sunk));
    }
}

/* A diagonal is taken only to a cell lower than the two that it passes between, and never over
 * a channel, so no two ways cross. The lengths are a little random, or every stream on an even
 * slope would take the same way. Diagonals count for more than 1/√2, most of all on steep ground:
 * by measure, that is what leaves slopes with no liking for the axes or the diagonals. */
INLINE vu steepest_way(const float *height, const uint32_t *course, int stride, vu bits,
                       float cell_m) {
    const vf here = vf_load(height);
    const vf rise = vf_abs(vf_load(height + 1) - vf_load(height - 1)) +
                    vf_abs(vf_load(height + stride) - vf_load(height - stride));
    const vf diagonal = 0.735F + 0.08F * unit(rise * (0.8F / cell_m));
    vf best = {0};
    vu way = vu_splat(WAY_NONE);
    UNROLLED (int k = 0; k < WAY_COUNT; k++) {
        const vf there = vf_load(height + way_step(ways[k], stride));
        const vf chance = 1 + random_within(bits, k & 3, 0.35F);
        const vf slope = (here - there) * (k & 1 ? chance * diagonal : chance);
        vm better = vm_less(best, slope);
        if (k & 1) {
            const int left = way_x(ways[k]);
            const int right = way_y(ways[k]) * stride;
            const vm is_barred = has_way(course + left, WAY(-way_x(ways[k]), way_y(ways[k]))) |
                                 has_way(course + right, WAY(way_x(ways[k]), -way_y(ways[k])));
            better &= vm_less(vf_select(is_barred, vf_splat(NO_CEILING), there),
                              vf_min(vf_load(height + left), vf_load(height + right)));
        }
        best = vf_select(better, slope, best);
        way = vu_select(better, vu_splat((uint32_t)ways[k]), way);
    }
    return way;
}

static void route(const parent_planes *parent, int skip, uint32_t *way, const runoff *out) {
    const parent_planes in = *parent;
    const runoff first = *out;
    EACH_VECTOR (&in.cells, skip) {
        const float *height = in.sheets[SHEET_HEIGHT] + i;
        const vu flow = vu_load(in.channels.flow + i);
        const vm is_free = is_zero(flow);
        const vu down = steepest_way(height, in.channels.course + i, stride,
                                     random_bits(&in.cells, x, y, 2), in.cells.cell_m[y]);
        vu_store(way + i, vu_select(is_free & vm_less(vf_splat(-in.land->shelf_m), vf_load(height)),
                                    down, vu_splat(WAY_NONE)));
        vf_store(first.count + i, vf_splat(MOST_CELLS));
        if (in.debt)
            vf_store(first.bed + i,
                     vf_select(is_free, vf_load(height), vf_load(in.channels.bed + i)));
        vu_store(first.limit + i,
                 vu_select(has_way(in.channels.course + i, WAY_NONE), vu_splat(NO_LIMIT), flow));
    }
}

/* Counting down from the limit, and not up from one, makes the counts grow downstream however long
 * a stream is. Beds only ever fall from pass to pass, so each stays above the next. */
static void follow(const parent_planes *parent, const uint32_t *way, const runoff *in, int skip,
                   const runoff *out) {
    const parent_planes planes = *parent;
    const runoff from = *in;
    const runoff to = *out;
    const float *height = planes.sheets[SHEET_HEIGHT];
    const float *lakes = planes.sheets[SHEET_LAKE];
    const float kept = 0.2F;
    EACH_VECTOR (&planes.cells, skip) {
        const heading down = heading_of(vu_load(way + i), stride);
        vf_store(to.count + i,
                 vf_min(1 + inflow(way + i, from.count + i, stride), vf_splat(MOST_CELLS)));
        vu_store(to.limit + i, (vu)ahead_in(&down, from.limit + i));
        if (!planes.debt)
            continue;
        const vf here = vf_load(height + i);
        const vf next = ahead_in(&down, height + i);
        const vf next_bed = ahead_in(&down, from.bed + i);
        const vf fall =
            (here - next) * (kept - vf_load(planes.traits[TRAIT_ICE] + i) * (kept * 0.9F));
        vf wanted = here - vf_max(vf_load(planes.debt + i), next - next_bed);
        if (lakes) /* or they would sink trenches through the water */
            wanted = vf_select(vm_less(vf_splat(-planes.cells.cell_m[y]), vf_load(lakes + i)), here,
                               wanted);
        const vf bed = vf_min(vf_load(from.bed + i), vf_max(wanted, next_bed + fall));
        vf_store(to.bed + i, bed);
    }
}

static void gather(const parent_planes *parent, const uint32_t *way, const float *const areas[2],
                   int skip, float *const out[2]) {
    const cell_grid cells = parent->cells;
    const float *rain = parent->traits[TRAIT_RAIN];
    const float *const from[2] = {areas[0], areas[1]};
    float *const to[2] = {out[0], out[1]};
    EACH_VECTOR (&cells, skip) {
        const float own = cells.cell_m[y] * cells.cell_m[y];
        const vf area = own + inflow(way + i, from[0] + i, stride);
        const vf wet_area = own * vf_load(rain + i) + inflow(way + i, from[1] + i, stride);
        vf_store(to[0] + i, area);
        vf_store(to[1] + i, wet_area);
    }
}

/* The place of a new channel: a little at random, and toward the inside of the bend between the
 * ways by which its water comes and goes, so that it follows its slope and not the grid. */
INLINE vu place_for(const uint32_t *way, const float *count, int stride, vu bits) {
    vf total = vf_splat(1e-6F);
    vf comes[2] = {{0}, {0}};
    UNROLLED (int k = 0; k < WAY_COUNT; k++) {
        const int from = -way_step(ways[k], stride);
        const vf amount = vf_load(count + from);
        const vf sent = (vf)vu_add_if(vm_equal(vu_load(way + from), vu_splat((uint32_t)ways[k])),
                                      vu_splat(0), (vu)(amount * amount));
        total += sent;
        if (way_x(ways[k]))
            comes[0] += sent * (float)way_x(ways[k]);
        if (way_y(ways[k]))
            comes[1] += sent * (float)way_y(ways[k]);
    }
    vf place[2];
    UNROLLED (int a = 0; a < 2; a++)
        place[a] = (vf_from_int(vu_load(way) >> 2 * a & 3) - 1 - comes[a] / total) * 0.3F +
                   random_within(bits, a, 0.12F);
    return packed_place(place[0], place[1]);
}

static void promote(const parent_planes *parent, const uint32_t *way, const runoff *water,
                    const float *earlier_count, const float *const *areas, int skip) {
    const parent_planes in = *parent;
    const channel_planes out = in.channels;
    const float threshold = CHANNEL_CELLS - 0.5F;
    EACH_VECTOR (&in.cells, skip) {
        const vf here = vf_load(in.sheets[SHEET_HEIGHT] + i);
        const vf count = vf_load(water->count + i);
        const vm is_wet = vm_less(vf_splat(1), count) | vm_less(vf_splat(-in.land->shelf_m), here);
        const vm is_needed = vm_less(vf_splat(threshold), count) |
                             (vm_equal(vu_load(way + i), vu_splat(WAY_NONE)) & is_wet);
        const vm is_new = is_needed & is_zero(vu_load(out.flow + i));
        const vf area =
            areas ? vf_load(areas[0] + i) : count * (in.cells.cell_m[y] * in.cells.cell_m[y]);
        const vf wet_area =
            areas ? vf_load(areas[1] + i) : area * vf_load(in.traits[TRAIT_RAIN] + i);
        const vu limit = vu_load(water->limit + i);
        const vu flow = ((vu)vf_min(area, (vf)limit) & FLOW_AREA) |
                        (vu)vf_min(wet_area, (vf)(limit << 16)) >> 16;
        const vu place =
            place_for(way + i, earlier_count + i, stride, random_bits(&in.cells, x, y, 3));
        vu_store(out.flow + i, vu_select(is_new, flow, vu_load(out.flow + i)));
        vu_store(out.course + i,
                 vu_select(is_new, place | vu_load(way + i), vu_load(out.course + i)));
        if (in.debt)
            vf_store(out.bed + i, vf_select(is_new, vf_load(water->bed + i), vf_load(out.bed + i)));
    }
}

const runoff_kernels SIMD_NAME(runoff_table) = {sink, route, follow, gather, promote};
