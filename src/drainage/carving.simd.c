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

static void lift(const level_planes *planes, float *flood) {
    const level_planes level = *planes;
    const cell_grid cells = level.made->cells;
    float *const *shape = level.shape;
    const uint32_t *course = level.made->channels.course;
    const float *plain = level.made->sheets[SHEET_PLAIN];
    const float hard = 0.25F, jit = 0.25F, rough = 0.2F;
    EACH_VECTOR(&cells, 1) {
        const float cell_m = cells.cell_m[y];
        const vu bits = random_bits(&cells, x, y, 1);
        const vf fixed = vf_load(level.fixed + i);
        const vm is_fixed = vm_less(vf_splat(NO_FLOOR), fixed);
        const vf beside = least_beside(&level, course, i, stride);
        const vf young = vf_load(shape[SHAPE_YOUNG] + i);
        const vf smooth = vf_load(shape[SHAPE_SMOOTH] + i);
        const vm is_deep = vm_less(smooth, vf_splat(-level.shelf_m));
        const vf sloping = vf_clamp(0.5F - vf_load(plain + i) * (1 / cell_m), 0.01F, 1);
        const vf raised = smooth + vf_load(shape[SHAPE_LIFT] + i) * sloping *
                                       (1 + random_signed(bits, 3) * rough);
        const vf bank =
            vf_select(is_fixed, fixed,
                      vf_select(is_deep,
                                smooth + (smooth + level.shelf_m) * random_signed(bits, 3) *
                                             level.sea_floor_roughness,
                                just_above(beside, cell_m)));
        const vf top = vf_select(is_fixed | is_deep, bank, vf_max(raised, bank));
        const vf hardness = 1 + (sloping * (1 + random_signed(bits, 0) * hard) - 1) * young;
        vf_store(level.bank + i, bank);
        vf_store(level.top + i, top);
        vf_store(flood + i, vf_select(is_fixed | is_deep, top, vf_splat(NO_CEILING)));
        vf_store(shape[SHAPE_FLOOR] + i, vf_max(vf_load(shape[SHAPE_FLOOR] + i), bank));
        vf_store(shape[SHAPE_STREAM] + i, vf_load(shape[SHAPE_STREAM] + i) * hardness);
        vf_store(shape[SHAPE_STEEPEST] + i, vf_load(shape[SHAPE_STEEPEST] + i) * hardness);
        vf_add_to(shape[SHAPE_AXES] + i, random_signed(bits, 1) * jit * young);
        vf_add_to(shape[SHAPE_DIAGONALS] + i, random_signed(bits, 2) * jit * young);
    }
}

INLINE void sweep_as(const level_planes *planes, const sweep_planes *in, int skip,
                     const sweep_planes *out, bool gathers, bool routes) {
    const level_planes level = *planes;
    const sweep_planes from = *in;
    const sweep_planes to = *out;
    const float theta = -0.45F, theta2 = -0.2F;
    EACH_VECTOR(&level.made->cells, skip) {
        const vf area = gathers ? 1 + inflow(from.way + i, from.area + i, stride) : vf_splat(1);
        const vf fall =
            vf_min(vf_load(level.shape[SHAPE_STREAM] + i) * rough_power(area, theta),
                   vf_load(level.shape[SHAPE_STEEPEST] + i) * rough_power(area, theta2));
        const vf here = vf_load(from.height + i);
        const vf axes = vf_load(level.shape[SHAPE_AXES] + i);
        const vf diagonals = vf_load(level.shape[SHAPE_DIAGONALS] + i);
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
        vf_store(to.height + i,
                 vf_min(here, vf_max(lowest, vf_load(level.shape[SHAPE_FLOOR] + i))));
        if (!routes)
            continue;
        vf_store(to.area + i, area);
        vu_store(to.way + i, vu_select(vm_less(vf_splat(NO_FLOOR), vf_load(level.fixed + i)),
                                       vu_splat(WAY_NONE), way));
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

INLINE vf lowest_across(const float *at) {
    return vf_min(vf_min(vf_load(at - 1), vf_load(at + 1)), vf_load(at));
}

static void flood(const level_planes *level, const float *height, const float *target, bool is_last,
                  int skip, float *out) {
    const cell_grid cells = level->made->cells;
    const float *bank = level->bank;
    EACH_VECTOR(&cells, skip) {
        const float *at = height + i;
        const vf lowest = vf_min(vf_min(lowest_across(at - stride), lowest_across(at + stride)),
                                 vf_min(vf_load(at - 1), vf_load(at + 1)));
        const vf wanted = vf_max(vf_load(target + i), vf_load(bank + i));
        const vf flooded = vf_min(vf_load(at), vf_max(wanted, just_above(lowest, cells.cell_m[y])));
        vf_store(out + i, is_last
                              ? vf_select(vm_less(flooded, vf_splat(NO_CEILING)), flooded, wanted)
                              : flooded);
    }
}

static void fill(const cell_grid *cells, const float *height, const float *target,
                 const float *fall, int skip, float *out) {
    EACH_VECTOR(cells, skip) {
        const float *at = height + i;
        vf lowest[2] = {vf_splat(NO_CEILING), vf_splat(NO_CEILING)};
        UNROLLED (int k = 0; k < WAY_COUNT; k++)
            lowest[k & 1] = vf_min(lowest[k & 1], vf_load(at + way_step(ways[k], stride)));
        const vf spilt =
            vf_min(lowest[0] + vf_load(fall + i), lowest[1] + vf_load(fall + i) * ROOT2);
        vf_store(out + i, vf_min(vf_load(at), vf_max(vf_load(target + i), just_above(spilt, 1))));
    }
}

const carving_kernels SIMD_NAME(carving_table) = {lift, sweep, flood, fill};
