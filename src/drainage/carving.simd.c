/* Raising the ground between the channels, cutting it, and filling its hollows. */
#include "drainage/lanes.h"

/* The least height of a cell for the channels beside it: above their brims, and above the lower end
 * of any step that cuts across its corner, since its water cannot get past that. */
INLINE vf least_beside(const level_planes *level, const uint32_t *course, int i, int stride) {
    vf highest = vf_splat(NO_FLOOR);
    UNROLLED (int k = 0; k < WAY_COUNT; k += 2) {
        const int side = i + way_step(ways[k], stride);
        const vm is_end =
            has_way(course + i + way_step(ways[(k + 2) & 7], stride), ways[(k + 7) & 7]) |
            has_way(course + i + way_step(ways[(k + 6) & 7], stride), ways[(k + 1) & 7]);
        highest = vf_max(
            highest, vf_select(is_end, vf_load(level->fixed + side), vf_load(level->brim + side)));
    }
    return highest;
}

/* One of the parent's figures, for the cells of a vector. */
INLINE vf shape_above(const level_planes *level, int plane, int x, int y) {
    return vf_load_twice(level->parent->shape[plane] + level->first_above +
                         y / 2 * level->parent->cells.stride + x / 2);
}

/* A channel that has reached the deep sea lies on its floor, whether that rises or falls. Held to
 * its level, it would end in a funnel that grew steeper with each zoom. */
INLINE vf settled(vf level, vf ground, float shelf_m) {
    return vf_select(vm_less(level, vf_splat(-shelf_m)), vf_min(ground, vf_splat(shelf_m * -1.01F)),
                     level);
}

static void lift(const level_planes *planes, int skip, float *flood) {
    level_planes level = *planes;
    const parent_planes parent = *planes->parent;
    level.parent = &parent;
    const cell_grid cells = level.made->cells;
    const float shelf_m = parent.land->shelf_m;
    const uint32_t *course = level.made->channels.course;
    const float *plain = level.made->sheets[SHEET_PLAIN];
    EACH_VECTOR (&cells, skip) {
        const float cell_m = cells.cell_m[y];
        const vu bits = random_bits(&cells, x, y, 1);
        const vf smooth = vf_load(level.smooth + i);
        const vm is_fixed = vm_less(vf_splat(NO_FLOOR), vf_load(level.fixed + i));
        const vf fixed = settled(vf_load(level.fixed + i), smooth, shelf_m);
        const vf beside = least_beside(&level, course, i, stride);
        const vf young = shape_above(&level, SHAPE_YOUNG, x, y);
        const vm is_deep = vm_less(smooth, vf_splat(-shelf_m));
        const vf sloping = vf_clamp(0.5F - vf_load(plain + i) * (1 / cell_m), 0.04F, 1);
        const vf raised = smooth + shape_above(&level, SHAPE_LIFT, x, y) * sloping *
                                       (1 + random_within(bits, 3, 0.25F));
        const vf bank =
            vf_select(is_fixed, fixed,
                      vf_select(is_deep,
                                smooth + (smooth + shelf_m) *
                                             random_within(bits, 3, level.sea_floor_roughness),
                                just_above(beside, cell_m)));
        const vf top = vf_select(is_fixed | is_deep, bank, vf_max(raised, bank));
        const vf hardness = 1 + (sloping * (1 + random_within(bits, 0, 0.55F)) - 1) * young;
        vf_store(level.bank + i, bank);
        vf_store(level.top + i, top);
        vf_store(flood + i, vf_select(is_fixed | is_deep, top, vf_splat(NO_CEILING)));
        vf_store(level.floor + i, vf_max(vf_load(level.floor + i), bank));
        vf_store(level.fall + i, vf_select(is_fixed, vf_splat(0),
                                           shape_above(&level, SHAPE_FALL, x, y) * hardness));
        vf_store(level.axes + i,
                 shape_above(&level, SHAPE_AXES, x, y) + random_within(bits, 1, 0.46F) * young);
        vf_store(level.diagonals + i, shape_above(&level, SHAPE_DIAGONALS, x, y) +
                                          random_within(bits, 2, 0.46F) * young);
    }
}

INLINE void sweep_as(const level_planes *planes, const sweep_planes *in, int skip,
                     const sweep_planes *out, bool gathers, bool routes) {
    const level_planes level = *planes;
    const sweep_planes from = *in;
    const sweep_planes to = *out;
    const float theta = -0.38F;
    EACH_VECTOR (&level.made->cells, skip) {
        const vf area = gathers ? 1 + inflow(from.way + i, from.area + i, stride) : vf_splat(1);
        const vf own_fall = vf_load(level.fall + i);
        const vf fall = gathers ? own_fall * rough_power(area, theta) : own_fall;
        const vf here = vf_load(from.height + i);
        const vf axes = vf_load(level.axes + i);
        const vf diagonals = vf_load(level.diagonals + i);
        const vf lengths[4] = {1 - axes, (1 - diagonals) * ROOT2, 1 + axes,
                               (1 + diagonals) * ROOT2};
        vf lowest = here;
        vf best = {0};
        vu way = vu_splat(WAY_NONE);
        UNROLLED (int k = 0; k < 4; k++) {
            const vf ahead = vf_load(from.height + i + way_step(ways[k], stride));
            const vf behind = vf_load(from.height + i - way_step(ways[k], stride));
            const vf lower = vf_min(ahead, behind);
            const vf slope = (here - lower) * lengths[k ^ 2] * (k & 1 ? 0.5F : 1);
            lowest = vf_min(lowest, lower + fall * lengths[k]);
            way = vu_select(vm_less(best, slope),
                            vu_select(vm_less(behind, ahead), vu_splat((uint32_t)ways[k + 4]),
                                      vu_splat((uint32_t)ways[k])),
                            way);
            best = vf_max(best, slope);
        }
        vf_store(to.height + i, vf_min(here, vf_max(lowest, vf_load(level.floor + i))));
        if (!routes)
            continue;
        vf_store(to.area + i, area);
        vu_store(to.way + i, vu_select(is_zero((vu)own_fall), vu_splat(WAY_NONE), way));
    }
}

static void sweep(const level_planes *level, const sweep_planes *in, int skip,
                  const sweep_planes *out) {
    if (!in->way)
        sweep_as(level, in, skip, out, false, true);
    else if (!out->way)
        sweep_as(level, in, skip, out, true, false);
    else
        sweep_as(level, in, skip, out, true, true);
}

static void soften(const level_planes *planes, const float *height, int skip, float *out) {
    level_planes level = *planes;
    const parent_planes parent = *planes->parent;
    level.parent = &parent;
    const float amount = 0.4F;
    EACH_VECTOR (&level.made->cells, skip) {
        const vf soft = mixed(vf_load(height + i), blurred(height + i, stride),
                              shape_above(&level, SHAPE_YOUNG, x, y) * amount);
        vf_store(out + i, vf_max(soft, vf_load(level.bank + i)));
    }
}

INLINE vf lowest_across(const float *at) {
    return vf_min(vf_min(vf_load(at - 1), vf_load(at + 1)), vf_load(at));
}

static void flood(const cell_grid *grid, const float *height, const float *target, bool is_last,
                  int skip, float *out) {
    const cell_grid cells = *grid;
    EACH_VECTOR (&cells, skip) {
        const float *at = height + i;
        const vf lowest = vf_min(vf_min(lowest_across(at - stride), lowest_across(at + stride)),
                                 vf_min(vf_load(at - 1), vf_load(at + 1)));
        const vf wanted = vf_load(target + i);
        const vf flooded = vf_min(vf_load(at), vf_max(wanted, just_above(lowest, cells.cell_m[y])));
        vf_store(out + i, is_last
                              ? vf_select(vm_less(flooded, vf_splat(NO_CEILING)), flooded, wanted)
                              : flooded);
    }
}

static void fill(const cell_grid *cells, const float *height, const float *target,
                 const float *fall, int skip, float *out) {
    EACH_VECTOR (cells, skip) {
        const float *at = height + i;
        vf lowest[2] = {vf_splat(NO_CEILING), vf_splat(NO_CEILING)};
        UNROLLED (int k = 0; k < WAY_COUNT; k++)
            lowest[k & 1] = vf_min(lowest[k & 1], vf_load(at + way_step(ways[k], stride)));
        const vf spilt =
            vf_min(lowest[0] + vf_load(fall + i), lowest[1] + vf_load(fall + i) * ROOT2);
        vf_store(out + i, vf_min(vf_load(at), vf_max(vf_load(target + i), just_above(spilt, 1))));
    }
}

const carving_kernels SIMD_NAME(carving_table) = {lift, sweep, soften, flood, fill};
