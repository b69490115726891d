/* From the traits of the land to the figures that shape one level of it. */
#include "drainage/lanes.h"

/* The width of a cell, as a share of the coarsest. */
INLINE float share_of_coarsest(const terrain_spec *land, int level) {
    return 1 / (float)((uint64_t)1 << (level - land->coarsest));
}

static void vary(const cell_grid *cells, const terrain_spec *land, float *const *noise,
                 float *const *traits) {
    const vf ragged = rough_power(vf_splat(share_of_coarsest(land, cells->level)), 0.8F);
    EACH_VECTOR (cells, 1) {
        const vf size = vf_splat(cells->cell_m[y]) / vf_load(traits[TRAIT_ROUNDING] + i);
        const vf share = size * (1 / 12.0F);
        const vf patchy = 2.8F * vf_sqrt(vf_min(share, vf_max(1 / share, vf_splat(0.08F))));
        const vf change = 1 + vf_load(noise[0] + i) * patchy * 0.5F;
        vf_store(traits[TRAIT_RELIEF] + i,
                 vf_min(vf_load(traits[TRAIT_RELIEF] + i) * change * change, vf_splat(1e4F)));
        const vf softer = 1 + vf_load(noise[3] + i) * patchy * 0.2F;
        vf_store(traits[TRAIT_ROUNDING] + i,
                 vf_clamp(vf_load(traits[TRAIT_ROUNDING] + i) * softer * softer, 0.01F, 1e6F));
        const vf turning = 1.2F * vf_sqrt(unit(size * (1 / 100.0F)));
        vf_add_to(traits[TRAIT_STRIKE_X] + i, vf_load(noise[1] + i) * turning);
        vf_add_to(traits[TRAIT_STRIKE_Y] + i, vf_load(noise[2] + i) * turning);
        vf_add_to(traits[TRAIT_BASIN] + i, vf_load(noise[3] + i) * ragged * 1.0F);
        vf_store(traits[TRAIT_RAIN] + i,
                 vf_load(traits[TRAIT_RAIN] + i) *
                     (1 + (vf_load(noise[2] + i) - vf_load(noise[3] + i)) * 0.2F));
        vf_add_to(traits[TRAIT_FOLDS] + i, vf_load(noise[1] + i) * unit(ragged * 3.0F));
    }
}

static void strike(const cell_grid *cells, float *const *noise, float *const *traits) {
    EACH_VECTOR (cells, 1) {
        const float *folds = traits[TRAIT_FOLDS] + i;
        const vf dx = vf_load(folds + 1) - vf_load(folds - 1);
        const vf dy = vf_load(folds + stride) - vf_load(folds - stride);
        const vf size = vf_load(traits[TRAIT_GRAIN] + i) * 4.0F / (dx * dx + dy * dy + 1e-12F);
        vf_store(traits[TRAIT_STRIKE_X] + i,
                 (dy * dy - dx * dx) * size + vf_load(noise[0] + i) * 1.2F);
        vf_store(traits[TRAIT_STRIKE_Y] + i, dx * dy * -2 * size + vf_load(noise[1] + i) * 1.2F);
    }
}

/* 1 on a band of hard rock and -1 between bands, fading to 0 where the cells cannot show them. */
INLINE vf fold_wave(const float *folds, int stride) {
    const vf phase = vf_load(folds);
    const vf dx = vf_load(folds + 1) - vf_load(folds - 1);
    const vf dy = vf_load(folds + stride) - vf_load(folds - stride);
    const vf ramp = vf_abs(phase - vf_floor(phase) - 0.5F) * 4 - 1;
    return vf_clamp(ramp * 2.5F, -1, 1) * unit(2 - vf_sqrt(dx * dx + dy * dy) * 2.5F);
}

static void shape(const parent_planes *parent) {
    const parent_planes in = *parent;
    const terrain_spec land = *in.land;
    const float coarseness = share_of_coarsest(&land, in.cells.level + 1);
    const float settling = (float)terrain_levels_to_settle(&land, in.cells.level);
    EACH_VECTOR (&in.cells, 1) {
        const float cell_m = in.cells.cell_m[y] * 0.5F;
        const float *height = in.sheets[SHEET_HEIGHT] + i;
        const vf here = vf_load(height);
        const vf rounding = vf_load(in.traits[TRAIT_ROUNDING] + i);
        const vf grain = vf_load(in.traits[TRAIT_GRAIN] + i);
        const vf ice = vf_load(in.traits[TRAIT_ICE] + i);
        const vf plateau = vf_load(in.traits[TRAIT_PLATEAU] + i);
        const vf buried =
            unit(0.5F + vf_load(in.traits[TRAIT_BASIN] + i) * (0.7F / (coarseness + 0.002F)));
        const vf banded = 1 + grain * fold_wave(in.traits[TRAIT_FOLDS] + i, stride) * 0.8F;
        const vf relief =
            vf_load(in.traits[TRAIT_RELIEF] + i) * banded * (1 - buried * 0.955F) + 1e-3F;
        const vf stream = relief * (1 / (1 + coarseness * 38.0F));
        const vf rugged = relief / (relief + rounding * 18.0F);
        const vf size = cell_m / rounding;
        const vf steepest =
            (0.06F + 1.35F * rugged) * cell_m * rough_power(1 + size * 0.5F, -0.48F);
        const vf step = stream * steepest / vf_sqrt(stream * stream + steepest * steepest);
        const vf young = unit(1.2F - 1.25F / (1 + size * size));
        const vf drowned = unit(here * (1 / land.shelf_m) + 1);
        const vf ashore =
            unit(here / (step * 1.0F + 1e-3F) + ice + relief * (0.08F / land.shelf_m) + 0.03F);
        const vf full_lift = step * young * ashore * drowned * (0.82F + 1.35F * rugged);
        const vf lift = mixed(
            full_lift,
            vf_min(vf_max(vf_load(in.traits[TRAIT_SOURCE] + i) - here, vf_splat(0)), full_lift),
            plateau * 0.94F);
        const vf lowest = vf_min(vf_min(vf_load(height - 1), vf_load(height + 1)),
                                 vf_min(vf_load(height - stride), vf_load(height + stride)));
        const vf shore = vf_min(here, 0.01F - ice * (land.shelf_m * 0.8F));
        const vf floor = vf_max(vf_min(lowest, here), shore);
        const vf sx = vf_load(in.traits[TRAIT_STRIKE_X] + i);
        const vf sy = vf_load(in.traits[TRAIT_STRIKE_Y] + i);
        const vf ease = young * (0.46F + 0.2F * grain) / (vf_sqrt(sx * sx + sy * sy) + 0.3F);
        const vf flat = unit(vf_load(in.sheets[SHEET_PLAIN] + i) * (0.5F / cell_m) + 0.3F);
        const vf hollow = (vf_load(height - 1) + vf_load(height + 1) + vf_load(height - stride) +
                           vf_load(height + stride)) *
                              0.25F -
                          here;
        const vf valley = vf_select(is_zero(vu_load(in.channels.flow + i)), vf_splat(0),
                                    vf_max(hollow, vf_splat(0))) *
                          (0.55F - young * 0.3F);
        const vf crest = vf_min(hollow, vf_splat(0)) * (1 - young) * rugged * 0.35F;
        vf_store(in.shape[SHAPE_FLOOR] + i, floor);
        const vf rise = vf_abs(vf_load(height + 1) - vf_load(height - 1)) +
                        vf_abs(vf_load(height + stride) - vf_load(height - stride));
        const vf even = unit(rise / steepest * 0.3F) * unit((1 - young) * 0.35F);
        vf_store(in.shape[SHAPE_LIFT] + i, lift * (1 - even));
        vf_store(in.shape[SHAPE_SMOOTH] + i,
                 mixed(here - (valley + crest) * drowned, floor, flat * young));
        vf_store(in.shape[SHAPE_FALL] + i,
                 mixed(step * 1.0F, steepest * 3.0F, (1 - young) * (1 - young)));
        vf_store(in.shape[SHAPE_YOUNG] + i, young);
        vf_store(in.shape[SHAPE_AXES] + i, sx * ease);
        vf_store(in.shape[SHAPE_DIAGONALS] + i, sy * ease);
        if (!in.debt)
            continue;
        const vf carved = (0.3F * settling) * (1 + 1.5F * plateau + 2.0F * ice);
        const vf room = mixed(vf_max(here, vf_splat(0)) * 0.9F, here + land.shelf_m * 0.9F, ice);
        vf_store(in.debt + i,
                 vf_max(vf_min(full_lift * carved * (1 - flat) - land.shelf_m * 0.2F, room),
                        vf_splat(0)));
    }
}

/* Plains are wide where the land is gentle or ice has passed, and narrow where the river is steep.
 */
static uint64_t plains(const level_planes *level, int first, int y, float *widths) {
    const window *in = level->made;
    const parent_planes *parent = level->parent;
    const int stride = in->cells.stride;
    const float cell_m = in->cells.cell_m[y];
    uint64_t found = 0;
    for (int x = first, i = y * stride + x; x < first + PLAIN_RUN && x < stride;
         x += LANES, i += LANES) {
        const vu flow = vu_load(in->channels.flow + i);
        const vm is_large = vm_less(vf_splat(70.0F * cell_m * cell_m), (vf)flow);
        if (!vm_bits(is_large))
            continue;
        const int above = level->first_above + y / 2 * parent->cells.stride + x / 2;
        const heading down = heading_of(vu_load(in->channels.course + i), stride);
        const vf fall = vf_load(level->fixed + i) - ahead_in(&down, level->fixed + i);
        const vf rounding = vf_load_twice(parent->traits[TRAIT_ROUNDING] + above);
        const vf gentle = rough_power(
            rounding / (vf_load_twice(parent->traits[TRAIT_RELIEF] + above) + rounding * 0.1F),
            0.01F);
        const vf spread = gentle * 0.1F + vf_load_twice(parent->traits[TRAIT_ICE] + above) * 0.3F;
        const vf plain = vf_max(rough_power((vf)flow, 0.4F) * spread / (1 + fall * (5.0F / cell_m)),
                                vf_sqrt((vf)(flow << 16)) * (parent->land->width_factor * 0.75F));
        vf_store(widths + x - first, plain);
        found |= (uint64_t)vm_bits(is_large & vm_less(vf_splat(0.25F * cell_m), plain))
                 << (x - first);
    }
    return found;
}

/* Air fills up over the sea, dries slowly over land, and holds less the higher it is lifted. */
static void blow(const cell_grid *cells, float *const *traits, float drying_m, const float *damp,
                 int skip, float *out) {
    EACH_VECTOR (cells, skip) {
        const vf height = vf_load(traits[TRAIT_SOURCE] + i);
        const vf from_west = 0.5F + vf_load(traits[TRAIT_WIND] + i) * 0.5F;
        const vf upwind = mixed(vf_load(damp + i + 1), vf_load(damp + i - 1), from_west);
        const vf aside = (vf_load(damp + i - stride) + vf_load(damp + i + stride)) * 0.5F;
        const vf kept = mixed(upwind, aside, vf_splat(0.3F)) * 0.965F;
        const vf most_held = 1 / (1 + vf_max(height, vf_splat(0)) * (1 / drying_m));
        vf_store(out + i,
                 vf_select(vm_less(height, vf_splat(0)), mixed(kept, vf_splat(1), vf_splat(0.4F)),
                           vf_min(kept, most_held)));
    }
}

const geology_kernels SIMD_NAME(geology_table) = {vary, strike, shape, plains, blow};
