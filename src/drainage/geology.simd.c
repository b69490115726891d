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
        const vf share = size * (1 / 8.3F);
        const vf patchy = 2.8F * vf_sqrt(vf_min(share, vf_max(1 / share, vf_splat(0.145F))));
        const vf change = 1 + vf_load(noise[0] + i) * patchy * 0.68F;
        vf_store(traits[TRAIT_RELIEF] + i,
                 vf_min(vf_load(traits[TRAIT_RELIEF] + i) * change * change, vf_splat(1e4F)));
        const vf softer = 1 + vf_load(noise[3] + i) * patchy * 0.155F;
        vf_store(traits[TRAIT_ROUNDING] + i,
                 vf_clamp(vf_load(traits[TRAIT_ROUNDING] + i) * softer * softer, 0.01F, 1e6F));
        const vf turning = 1.5F * vf_sqrt(unit(size * (1 / 100.0F)));
        vf_add_to(traits[TRAIT_STRIKE_X] + i, vf_load(noise[1] + i) * turning);
        vf_add_to(traits[TRAIT_STRIKE_Y] + i, vf_load(noise[2] + i) * turning);
        vf_add_to(traits[TRAIT_BASIN] + i, vf_load(noise[3] + i) * ragged);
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

/* What the rock allows, for the children of a vector of cells. */
typedef struct {
    vf relief;
    vf rugged;   /* from 0 for plains toward 1 for high mountains */
    vf steepest; /* the fall over one cell at which a hillside gives way */
    vf step;     /* the fall that water leaves, which is less */
    vf young;    /* as SHAPE_YOUNG */
} rock;

INLINE rock rock_at(const parent_planes *in, int i, float cell_m, float coarseness) {
    const vf rounding = vf_load(in->traits[TRAIT_ROUNDING] + i);
    const vf buried =
        unit(0.5F + vf_load(in->traits[TRAIT_BASIN] + i) * (0.7F / (coarseness + 0.002F)));
    const vf banded = 1 + vf_load(in->traits[TRAIT_GRAIN] + i) *
                              fold_wave(in->traits[TRAIT_FOLDS] + i, in->cells.stride) * 0.9F;
    const vf relief =
        vf_load(in->traits[TRAIT_RELIEF] + i) * banded * (1 - buried * 0.955F) + 1e-3F;
    const vf stream = relief * (1 / (1 + coarseness * 57));
    const vf rugged = relief / (relief + rounding * 20.5F);
    const vf size = cell_m / rounding;
    const vf steepest = (0.06F + 1.18F * rugged) * cell_m * rough_power(1 + size * 0.39F, -0.48F);
    return (rock){relief, rugged, steepest,
                  stream * steepest / vf_sqrt(stream * stream + steepest * steepest),
                  unit(1.1F - 1 / (1 + size * size))};
}

/* The height of a cell, and of the four beside it. hollow is how far it lies below their mean. */
typedef struct {
    vf here, lowest, highest, hollow;
} lie;

INLINE lie lie_at(const float *height, int stride) {
    const vf here = vf_load(height);
    const vf west = vf_load(height - 1);
    const vf east = vf_load(height + 1);
    const vf north = vf_load(height - stride);
    const vf south = vf_load(height + stride);
    return (lie){here, vf_min(vf_min(west, east), vf_min(north, south)),
                 vf_max(vf_max(west, east), vf_max(north, south)),
                 (west + east + north + south) * 0.25F - here};
}

/* A plateau rises no higher than its source. Its rim is filled out toward the top on each level,
 * which keeps it sharp. */
INLINE vf capped(const parent_planes *in, int i, const lie *ground, vf lift) {
    const vf headroom = vf_max(vf_load(in->traits[TRAIT_SOURCE] + i) - ground->here,
                               (ground->highest - ground->here) * 0.6F);
    return mixed(lift, vf_min(vf_max(headroom, vf_splat(0)), lift),
                 vf_load(in->traits[TRAIT_PLATEAU] + i) * 0.94F);
}

/* Doubling blurs, so valleys are deepened and rugged crests raised beforehand. Where a channel has
 * no valley of its own, the soil creeps instead. */
INLINE vf sharpening(const parent_planes *in, int i, const rock *made_of, vf hollow) {
    const vf rounding = vf_load(in->traits[TRAIT_ROUNDING] + i);
    const vf firm =
        firmness_of(vu_load(in->channels.flow + i), 1 / (rounding * rounding * VALLEY_ROUNDINGS));
    const vf old = 1 - made_of->young;
    const vf valley = vf_max(hollow, vf_splat(0)) * firm * (0.55F - made_of->young * 0.3F) -
                      hollow * (1 - firm) * old * 0.32F;
    return valley + vf_min(hollow, vf_splat(0)) * old * made_of->rugged * 0.3F;
}

/* Rivers cut deeper into plateaus and under ice, but only ice takes them below the sea. */
INLINE vf debt_of(const parent_planes *in, int i, vf here, vf lift, vf flat) {
    const float shelf_m = in->land->shelf_m;
    const vf ice = vf_load(in->traits[TRAIT_ICE] + i);
    const vf carved = (0.3F * (float)terrain_levels_to_settle(in->land, in->cells.level)) *
                      (1 + 1.5F * vf_load(in->traits[TRAIT_PLATEAU] + i) + 2 * ice);
    const vf room = mixed(vf_max(here, vf_splat(0)) * 0.9F, here + shelf_m * 0.9F, ice);
    return vf_max(vf_min(lift * carved * (1 - flat) - shelf_m * 0.2F, room), vf_splat(0));
}

static void shape(const parent_planes *parent, int skip) {
    const terrain_spec land = *parent->land;
    parent_planes in = *parent;
    in.land = &land;
    const float coarseness = share_of_coarsest(&land, in.cells.level + 1);
    EACH_VECTOR (&in.cells, skip) {
        const float cell_m = in.cells.cell_m[y] * 0.5F;
        const rock made_of = rock_at(&in, i, cell_m, coarseness);
        const lie ground = lie_at(in.sheets[SHEET_HEIGHT] + i, stride);
        const vf here = ground.here;
        const vf young = made_of.young;
        const vf ice = vf_load(in.traits[TRAIT_ICE] + i);
        const vf shallow = unit(here * (1 / land.shelf_m) + 1);
        const vf ashore = unit(here / (made_of.step + 1e-3F) + ice +
                               made_of.relief * (0.08F / land.shelf_m) + 0.03F);
        const vf lift = made_of.step * young * ashore * shallow * (0.65F + 1.25F * made_of.rugged);
        const vf shore = vf_min(here, 0.01F - ice * (land.shelf_m * 0.8F));
        const vf floor = vf_max(vf_min(ground.lowest, here), shore);
        const vf flat = unit(vf_load(in.sheets[SHEET_PLAIN] + i) * (0.5F / cell_m) + 0.3F);
        const vf sharp = here - sharpening(&in, i, &made_of, ground.hollow) * shallow;
        const vf sx = vf_load(in.traits[TRAIT_STRIKE_X] + i);
        const vf sy = vf_load(in.traits[TRAIT_STRIKE_Y] + i);
        const vf ease = young * (0.48F + 0.2F * vf_load(in.traits[TRAIT_GRAIN] + i)) /
                        (vf_sqrt(sx * sx + sy * sy) + 0.3F);
        vf_store(in.shape[SHAPE_LIFT] + i, capped(&in, i, &ground, lift));
        vf_store(in.shape[SHAPE_FLOOR] + i, floor);
        vf_store(in.shape[SHAPE_SMOOTH] + i, mixed(sharp, floor, flat * young));
        vf_store(in.shape[SHAPE_FALL] + i,
                 mixed(made_of.step, made_of.steepest * 2.9F, (1 - young) * (1 - young)));
        vf_store(in.shape[SHAPE_YOUNG] + i, young);
        vf_store(in.shape[SHAPE_AXES] + i, sx * ease);
        vf_store(in.shape[SHAPE_DIAGONALS] + i, sy * ease);
        if (in.debt)
            vf_store(in.debt + i, debt_of(&in, i, here, lift, flat));
    }
}

/* Plains are wide where ice has passed, and narrow where the river is steep. */
static uint64_t plains(const level_planes *level, int first, int count, int y, float *widths) {
    const window *in = level->made;
    const parent_planes *parent = level->parent;
    const int stride = in->cells.stride;
    const float cell_m = in->cells.cell_m[y];
    const int above = level->first_above + y / 2 * parent->cells.stride;
    const vf least_width = vf_splat(0.7F * cell_m);
    uint64_t found = 0;
    for (int x = first; x < first + count; x += LANES) {
        const int i = y * stride + x;
        const vu flow = vu_load(in->channels.flow + i);
        const vm is_large = vm_less(vf_splat(150 * cell_m * cell_m), (vf)flow);
        if (!vm_bits(is_large))
            continue;
        const vf spread = 0.1F + vf_load_twice(parent->traits[TRAIT_ICE] + above + x / 2) * 0.3F;
        const vf widest = rough_power((vf)flow, 0.4F) * spread;
        const vf banks = vf_sqrt((vf)(flow << 16)) * (parent->land->width_factor * 0.75F);
        if (!vm_bits(is_large & vm_less(least_width, vf_max(widest, banks))))
            continue;
        const heading down = heading_of(vu_load(in->channels.course + i), stride);
        const vf fall = vf_load(level->fixed + i) - ahead_in(&down, level->fixed + i);
        const vf plain = vf_max(widest / (1 + vf_abs(fall) * (5 / cell_m)), banks);
        vf_store(widths + x - first, plain);
        found |= (uint64_t)vm_bits(is_large & vm_less(least_width, plain)) << (x - first);
    }
    return found;
}

/* Air fills up over the sea, dries over land, quickly where little rain returns to it, and
 * holds less the higher it is lifted. */
static void blow(const cell_grid *cells, float *const *traits, float drying_m, const float *damp,
                 int skip, float *out) {
    EACH_VECTOR (cells, skip) {
        const vf height = vf_load(traits[TRAIT_SOURCE] + i);
        const vf from_west = 0.5F + vf_load(traits[TRAIT_WIND] + i) * 0.5F;
        const vf upwind = mixed(vf_load(damp + i + 1), vf_load(damp + i - 1), from_west);
        const vf aside = (vf_load(damp + i - stride) + vf_load(damp + i + stride)) * 0.5F;
        const vf arid = unit(1.2F - vf_load(traits[TRAIT_RAIN] + i));
        const vf kept = mixed(upwind, aside, vf_splat(0.3F)) * (0.98F - arid * 0.3F);
        const vf most_held = 1 / (1 + vf_max(height, vf_splat(0)) * (1 / drying_m));
        vf_store(out + i,
                 vf_select(vm_less(height, vf_splat(0)), mixed(kept, vf_splat(1), vf_splat(0.4F)),
                           vf_min(kept, most_held)));
    }
}

const geology_kernels SIMD_NAME(geology_table) = {vary, strike, shape, plains, blow};
