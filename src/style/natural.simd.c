/* The look of style=natural.
 *
 * Soil lies under grass, rock breaks through where it is steep, trees grow where it is wet and warm
 * enough, and snow falls on all of them. Every edge is a blend of climate, the lie of the land and
 * texture, and is as soft as the detail that the pixels are too large to show. The climate's limits
 * are those of the built-in worlds' biomes. */
#include "style/lanes.h"
#include "style/natural_kernels.h"

#define EACH(count) for (int i = 0; i < (count); i += LANES)

typedef struct {
    vf r, g, b;
} tint;

INLINE tint rgb(uint32_t code) {
    return (tint){vf_splat((float)(code >> 16)), vf_splat((float)(code >> 8 & 255)),
                  vf_splat((float)(code & 255))};
}

INLINE tint blend(tint from, tint to, vf share) {
    return (tint){mixed(from.r, to.r, share), mixed(from.g, to.g, share),
                  mixed(from.b, to.b, share)};
}

INLINE tint dimmed(tint c, vf factor) {
    return (tint){c.r * factor, c.g * factor, c.b * factor};
}

INLINE tint tint_load(const float planes[3][NATURAL_RUN], int i) {
    return (tint){vf_load(planes[0] + i), vf_load(planes[1] + i), vf_load(planes[2] + i)};
}

INLINE tint ground_at(const natural_run *run, int i) {
    return tint_load(run->ground, i);
}

INLINE tint canopy_at(const natural_run *run, int i) {
    return tint_load(run->canopy, i);
}

INLINE void tint_store(float planes[3][NATURAL_RUN], int i, tint c) {
    vf_store(planes[0] + i, c.r);
    vf_store(planes[1] + i, c.g);
    vf_store(planes[2] + i, c.b);
}

/* 0 at from and 1 at to. */
INLINE vf rising(vf value, float from, float to) {
    return unit((value - from) * (1 / (to - from)));
}

INLINE vf eased(vf share) {
    return share * share * (3 - 2 * share);
}

/* From 0 towards 1, and half way at half. */
INLINE vf saturating(vf value, float half) {
    return value / (value + half);
}

INLINE bool any_above(vf value, float limit) {
    return vm_bits(vm_less(vf_splat(limit), value)) != 0;
}

static void split(const float *restrict values, int count, int stride, float *restrict planes) {
    for (ptrdiff_t i = 0; i < count; i++)
        UNROLLED (ptrdiff_t n = 0; n < SCENERY_COUNT; n++)
            planes[n * stride + i] = values[i * SCENERY_COUNT + n];
}

static void measure(const natural_view *view, natural_run *run, int count) {
    const natural_view v = *view;
    EACH(count) {
        const float *at = run->scenery[SCENERY_GROUND] + i;
        const vf here = vf_load(at);
        const vf west = vf_load(at - 1) - here;
        const vf east = vf_load(at + 1) - here;
        const vf north = vf_load(run->north + i) - here;
        const vf south = vf_load(run->south + i) - here;
        const vf fall_east = (west - east) * v.east_slope;
        const vf fall_south = (north - south) * v.south_slope;
        const vf slope = vf_sqrt(fall_east * fall_east + fall_south * fall_south);
        const vf bend = ((west + east) * v.east_slope + (north + south) * v.south_slope);
        const vf steep = (slope + vf_abs(bend) * 0.12F) * v.ruggedness;
        const vf shown = bend * v.ruggedness;
        vf_store(run->fall_east + i, fall_east);
        vf_store(run->fall_south + i, fall_south);
        vf_store(run->steep + i, steep);
        vf_store(run->hollow + i, shown / (vf_abs(shown) + 0.05F + steep * 0.3F));
        vf_store(run->inland + i, here * v.height_scale / (slope + 1e-6F));
    }
}

/* What the cover of a vector of pixels depends on. */
typedef struct {
    vf metres, warmth, wet, plain, steep, hollow, patches, soil, grain, leaves;
} site;

INLINE site site_at(const natural_view *view, const natural_run *run, int i) {
    site s = {.metres = vf_load(run->scenery[SCENERY_GROUND] + i) * view->height_scale,
              .plain = vf_load(run->scenery[SCENERY_PLAIN] + i),
              .steep = vf_load(run->steep + i),
              .hollow = vf_load(run->hollow + i),
              .patches = vf_load(run->texture[TEXTURE_PATCHES] + i),
              .soil = vf_load(run->texture[TEXTURE_SOIL] + i),
              .grain = vf_load(run->texture[TEXTURE_GRAIN] + i),
              .leaves = vf_load(run->texture[TEXTURE_LEAVES] + i)};
    s.warmth = vf_load(run->scenery[SCENERY_TEMPERATURE] + i) + s.patches * 0.035F;
    const vf wet = vf_load(run->scenery[SCENERY_MOISTURE] + i);
    const vf watered = vf_load(run->rivers[RIVER_LUSHNESS] + i) * unit(0.25F - wet);
    s.wet = wet + s.patches * 0.07F + s.hollow * 0.07F + watered * 0.33F;
    return s;
}

INLINE tint open_ground(const natural_view *view, const site *s) {
    const vf hot = rising(s->warmth, 0.15F, 0.7F);
    const vf red = eased(rising(s->soil, -0.8F, 1.4F));
    const tint sand = blend(rgb(0xdfcba0), rgb(0xc8a06e), red);
    tint soil = blend(blend(rgb(0xaa9e83), rgb(0x9a8464), red), sand, hot);
    /* Sand and silt gather on the flats, and leave the hills dark. */
    const vf stony = saturating(s->steep, 0.2F) * unit(0.85F - s->hollow * 0.5F + s->grain * 0.3F);
    soil = blend(soil, blend(rgb(0x82766a), rgb(0x896648), red), stony);
    const vf lush = s->wet - s->soil * 0.09F - s->grain * 0.06F + s->patches * 0.08F;
    tint grass = blend(rgb(0x968c5e), rgb(0x5e7640), rising(lush, -0.3F, 0.3F));
    const tint tundra =
        blend(rgb(0x5a6846), rgb(0x80755a), rising(s->soil * 0.5F - s->patches, -0.9F, 0.9F));
    grass = blend(tundra, grass, rising(s->warmth, -0.2F, 0.15F));
    /* From near by, thin grass is seen to be tufts. */
    const vf grown = eased(rising(s->wet + s->grain * 0.05F, -0.65F, -0.1F));
    const vf tufts = unit((grown - 0.5F) * 5 + s->leaves * 2.4F - 0.2F) * unit(grown * 12);
    return blend(soil, grass, mixed(grown, tufts, vf_splat(view->tufts)));
}

INLINE vf bareness(const natural_view *view, const site *s) {
    const vf cold = rising(s->warmth, 0, -0.3F);
    const vf clinging = rising(s->warmth, -0.05F, 0.4F) * rising(s->wet, -0.2F, 0.3F) * 0.45F;
    const vf exposure = s->steep - clinging + cold * (0.1F + saturating(s->steep, 0.15F) * 0.55F) -
                        s->hollow * 0.1F - s->patches * 0.2F + s->grain * 0.12F;
    return eased(unit(0.5F + (exposure - 1) * (0.5F / (0.07F + view->unseen * 0.4F))));
}

INLINE tint rock(const site *s) {
    const tint arid = blend(rgb(0x857868), rgb(0x8f6e50), rising(s->soil, -0.7F, 1.1F));
    const vf grey = vf_max(rising(s->wet, -0.5F, 0), rising(s->warmth, 0.2F, -0.1F));
    return dimmed(blend(arid, rgb(0x77766c), grey), 1 + s->grain * 0.14F + s->leaves * 0.08F);
}

INLINE vf woodland(const natural_view *view, const site *s) {
    const vf hot = rising(s->warmth, 0.5F, 0.75F);
    const vf rainy =
        vf_min((s->wet - 0.03F - hot * 0.16F) * 3, 0.25F + hot * 0.55F + s->wet * 0.2F);
    /* Woods keep to the slopes, and leave meadows by the rivers. */
    const vf favour = rainy + s->patches * 0.8F - s->plain * 0.45F + s->hollow * 0.2F +
                      saturating(s->steep, 0.15F) * 0.7F - 0.2F;
    const vf mild = (s->warmth + 0.07F + s->hollow * 0.035F) * 12;
    const vf least_favour = vf_min(favour, mild);
    const vf closed = eased(unit(0.5F + least_favour * (0.5F / (0.14F + view->unseen * 1.1F))));
    return vf_max(closed, rising(least_favour, -1.8F, 0) * 0.12F);
}

INLINE tint foliage(const site *s) {
    const vf broad = rising(s->warmth + s->soil * 0.2F - s->patches * 0.12F, -0.05F, 0.5F);
    tint leaves = blend(rgb(0x29402f), rgb(0x3e5731), broad);
    leaves = blend(leaves, rgb(0x2d4b2b), rising(s->warmth, 0.55F, 0.85F) * 0.85F);
    leaves = blend(rgb(0x505a33), leaves, rising(s->wet, -0.2F, 0.3F));
    return dimmed(leaves, 1 + s->grain * 0.17F - s->patches * 0.06F);
}

/* It slides off what is steep, and the wind scours it from crests. */
INLINE vf snow_cover(const natural_view *view, const site *s) {
    const vf chill = vf_min(-0.25F - s->warmth, vf_splat(0.25F)) + s->grain * 0.01F +
                     s->hollow * saturating(s->steep, 0.2F) * 0.045F -
                     rising(s->steep - s->grain * 0.1F, 0.6F, 1.45F) * 0.36F;
    return eased(unit(0.5F + chill * (0.5F / (0.018F + view->unseen * 0.13F))));
}

/* Sand lines a gentle coast, and runs on under the sea. */
INLINE vf beach_at(const natural_view *view, const site *s, vf inland) {
    const vf reach = vf_max(18 + s->patches * 16, vf_splat(5)) + view->pixel_m * 0.12F;
    const vf beach = unit((reach - inland) * (1 / (view->pixel_m + 3)) + 0.5F) *
                     unit((2.2F + s->soil - s->metres) + view->pixel_m * 0.02F) *
                     rising(s->steep, 0.9F, 0.4F);
    return vf_max(beach, unit(-s->metres * 4));
}

/* Gravel does the same for fresh water. */
INLINE vf bank_at(const natural_view *view, const site *s, vf shore) {
    return unit((shore + 0.6F + s->patches * 0.6F) * (1 / (view->pixel_m + 0.7F)) + 0.5F) *
           (8 / (8 + view->pixel_m));
}

static void cover(const natural_view *view, natural_run *run, int count) {
    const natural_view v = *view;
    EACH(count) {
        const site s = site_at(&v, run, i);
        const vf bare = bareness(&v, &s);
        const vf sandy = beach_at(&v, &s, vf_load(run->inland + i));
        const vf bank = bank_at(&v, &s, vf_load(run->scenery[SCENERY_SHORE] + i));
        const vf snow = snow_cover(&v, &s);
        tint ground = dimmed(open_ground(&v, &s), 1 + s.grain * 0.09F + s.leaves * 0.05F);
        if (any_above(bare, 0))
            ground = blend(ground, rock(&s), bare);
        if (any_above(bank, 0))
            ground = blend(ground, dimmed(rgb(0x75735c), 1 + s.leaves * 0.1F), bank);
        if (any_above(sandy, 0)) {
            const vf golden = rising(s.warmth, -0.1F, 0.6F);
            const tint sand = blend(rgb(0x918a76), rgb(0xe0d2a8), golden);
            ground = blend(ground, dimmed(sand, 1 + s.grain * 0.03F), sandy);
        }
        if (any_above(snow, 0))
            ground = blend(ground, dimmed(rgb(0xdfe4ea), 1 + s.grain * 0.012F), snow);
        tint_store(run->ground, i, ground);
        tint_store(run->canopy, i, foliage(&s));
        vf_store(run->wooded + i,
                 woodland(&v, &s) * (1 - vf_max(vf_max(bare, sandy), vf_max(bank, snow))));
    }
}

/* The highest crown over a pixel, and the shade that any casts on it. Lengths are in cells. */
typedef struct {
    vf within, shaded; /* a square of a radius, less that of the distance */
    vf east, south, tone;
} crown;

/* Each cell has a tree, which grows once the woodland is denser than its lot. */
INLINE crown crown_over(const natural_view *view, const natural_run *run, int i, vf ragged) {
    const vf room = vf_load(run->wooded + i) * 11;
    const vu columns = vu_load(run->tree_columns + i);
    const vf part = vf_load(run->tree_parts + i);
    crown top = {vf_splat(-1), vf_splat(-1), {0}, {0}, {0}};
    for (int y = -1; y <= 1; y++) {
        UNROLLED (int x = -1; x <= 1; x++) {
            const vu bits =
                cell_bits(view->tree_dice, columns + (uint32_t)x, view->tree_row + (uint32_t)y);
            const vf east = part - (float)x + random_signed(bits, 0) * 0.4F;
            const vf south = view->tree_part - (float)y + random_signed(bits, 1) * 0.4F;
            const vf lot = random_signed(bits, 2);
            const vf size = random_signed(bits >> 4, 0);
            const vf grown = vf_clamp(room - 5.3F - lot * 5, -1, 1);
            const vf square = grown * (0.27F - lot * 0.1F + size * 0.09F) * ragged;
            const vf within = square - (east * east + south * south);
            const vf shade_east = east + view->light[0] * 0.42F;
            const vf shade_south = south + view->light[1] * 0.42F;
            const vm higher = vm_less(top.within, within);
            top = (crown){
                vf_max(within, top.within),
                vf_max(square - (shade_east * shade_east + shade_south * shade_south), top.shaded),
                vf_select(higher, east, top.east), vf_select(higher, south, top.south),
                vf_select(higher, random_signed(bits, 3), top.tone)};
        }
    }
    return top;
}

INLINE tint with_trees(const natural_view *view, const natural_run *run, int i) {
    const vf leaves = vf_clamp(vf_load(run->texture[TEXTURE_LEAVES] + i), -1.2F, 1.2F);
    const crown top = crown_over(view, run, i, 1 + leaves * 0.3F);
    const float sharpness = least(view->pixels_per_tree, 14);
    const vf wooded = vf_load(run->wooded + i);
    const vf shade = unit(top.shaded * (sharpness * 0.6F) + 0.4F);
    const tint canopy = canopy_at(run, i);
    tint floor = blend(ground_at(run, i), dimmed(canopy, vf_splat(0.9F)), wooded * wooded * 0.85F);
    floor = blend(floor, rgb(0x101e1a), shade * 0.55F);
    const vf sunny = top.east * view->light[0] + top.south * view->light[1];
    const vf bright = 0.96F + sunny * 0.75F + top.within * 0.8F + leaves * 0.2F;
    const tint lit = {canopy.r * bright * (1.04F + top.tone * 0.2F),
                      canopy.g * bright * (1 + top.tone * 0.13F), canopy.b * bright};
    return blend(floor, lit, unit(top.within * sharpness + 0.5F) * unit(wooded * 50));
}

static void plant(const natural_view *view, natural_run *run, int count) {
    const natural_view v = *view;
    EACH(count) {
        const vf wooded = vf_load(run->wooded + i);
        tint ground = blend(ground_at(run, i), canopy_at(run, i), wooded);
        if (v.crowns > 0 && any_above(wooded, 0))
            ground = blend(ground, with_trees(&v, run, i), unit(wooded * 50) * v.crowns);
        tint_store(run->ground, i, ground);
    }
}

/* The sun is warm and the sky is blue. Level ground keeps its colour. */
static void light(const natural_view *view, natural_run *run, int count) {
    const natural_view v = *view;
    const float sun_factor = 1 / (v.light[2] + 0.15F);
    EACH(count) {
        vf east = vf_load(run->fall_east + i) * v.exaggeration;
        vf south = vf_load(run->fall_south + i) * v.exaggeration;
        const vf slope = vf_sqrt(east * east + south * south);
        /* Plains are brought out, so that one picture has both them and cliffs. */
        const vf emphasis = 0.9F + 0.22F / (0.1F + slope);
        const vf up = 1 / vf_sqrt(1 + slope * slope * emphasis * emphasis);
        const vf facing = ((east * v.light[0] + south * v.light[1]) * emphasis + v.light[2]) * up;
        const vf sun = vf_max(facing + 0.15F, vf_splat(0)) * sun_factor;
        const vf sky = 0.7F + up * 0.3F - vf_load(run->hollow + i) * (1 - up) * 0.5F;
        const tint ground = ground_at(run, i);
        tint lit = {ground.r * (sky * 0.34F + sun * 0.66F), ground.g * (sky * 0.39F + sun * 0.61F),
                    ground.b * (sky * 0.5F + sun * 0.5F)};
        /* Highlights roll off, and haze lifts the shadows. */
        const vf glare = vf_max(lit.g - 205, vf_splat(0));
        const vf excess = glare * saturating(glare, 75);
        const vf haze = vf_max(1 - sun, vf_splat(0));
        lit = (tint){lit.r - excess + haze * 3, lit.g - excess + haze * 6,
                     lit.b - excess * 0.8F + haze * 13};
        tint_store(run->ground, i, lit);
    }
}

INLINE vf frozen(const natural_view *view, const natural_run *run, int i, float below) {
    const vf chill = below - vf_load(run->scenery[SCENERY_TEMPERATURE] + i) +
                     vf_load(run->texture[TEXTURE_PATCHES] + i) * 0.03F +
                     vf_load(run->texture[TEXTURE_SOIL] + i) * 0.06F;
    return unit(0.5F + chill * (0.5F / (0.002F + view->unseen * 0.06F)));
}

INLINE tint fresh_water(const natural_view *view, const natural_run *run, int i, vf shore) {
    const vf in = vf_max(shore, vf_splat(0));
    const vf warm = rising(vf_load(run->scenery[SCENERY_TEMPERATURE] + i), 0.2F, 0.9F);
    /* A thin line would be lost among dark trees, so there it catches the sky. */
    const vf thin = (1 - saturating(in, view->pixel_m)) * vf_load(run->wooded + i);
    tint water = blend(blend(rgb(0x2a5874), rgb(0x2b5c6c), warm), rgb(0x4f87a3), thin * 0.8F);
    water = blend(water, rgb(0x12334c), saturating(in, 70 + view->pixel_m * 0.6F));
    water = dimmed(water, 1 + vf_load(run->texture[TEXTURE_GRAIN] + i) * 0.035F);
    /* Shoals show through from near by. */
    const float nearness = 5.6F / (6 + view->pixel_m) - 0.15F;
    if (nearness > 0) {
        const vf patches = vf_load(run->texture[TEXTURE_PATCHES] + i);
        const vf shoal = 1.2F + eased(rising(patches, 0.5F, -0.9F)) * 7;
        const vf clear = shoal / (shoal + in) * nearness * unit(in * 0.3F + 0.4F);
        water = blend(water, blend(ground_at(run, i), rgb(0x4a7a70), vf_splat(0.6F)), clear);
    }
    return blend(water, rgb(0xcfdde8), frozen(view, run, i, -0.27F));
}

INLINE tint sea_water(const natural_view *view, const natural_run *run, int i) {
    const vf grain = vf_load(run->texture[TEXTURE_GRAIN] + i);
    const vf depth =
        vf_max(vf_load(run->scenery[SCENERY_GROUND] + i) * -view->height_scale, vf_splat(0));
    const vf murk =
        depth * vf_max(1 + vf_load(run->texture[TEXTURE_SOIL] + i) * 0.4F, vf_splat(0.3F)) +
        least(view->pixel_m * 0.004F, 12);
    const vf warm = rising(vf_load(run->scenery[SCENERY_TEMPERATURE] + i), 0.1F, 0.85F);
    tint water = blend(rgb(0x3d7d88), rgb(0x3fb0b2), warm);
    water = blend(blend(ground_at(run, i), water, vf_splat(0.35F)), water, saturating(murk, 0.7F));
    water = blend(water, rgb(0x174a72), saturating(murk, 14));
    water = blend(water, rgb(0x0b2148), saturating(depth, 420));
    /* The floor shows through a little, as on a chart. */
    const vf tilt = (vf_load(run->fall_east + i) * view->light[0] +
                     vf_load(run->fall_south + i) * view->light[1]) *
                    view->exaggeration;
    water = dimmed(water, 1 + tilt / (vf_abs(tilt) + 0.4F) * 0.14F + grain * 0.018F +
                              vf_load(run->texture[TEXTURE_LEAVES] + i) * 0.03F);
    const vf offshore = vf_abs(vf_load(run->inland + i) + 2);
    const vf surf = unit(1 - offshore * 0.3F + grain * 0.25F) * unit(2 - depth * 2);
    water = blend(water, rgb(0xf2f6f4), surf * (1.6F / (3 + view->pixel_m)));
    const vf ice = frozen(view, run, i, -0.45F);
    return any_above(ice, 0) ? blend(water, dimmed(rgb(0xd3dfea), 1 + grain * 0.04F), ice) : water;
}

static void flood(const natural_view *view, natural_run *run, int count) {
    const natural_view v = *view;
    const float per_metre = 1 / v.pixel_m;
    EACH(count) {
        const vf shore = vf_load(run->scenery[SCENERY_SHORE] + i);
        const vf fresh =
            vf_max(unit(shore * per_metre + 0.5F), vf_load(run->rivers[RIVER_COVER] + i));
        const vf sea = unit(0.5F - vf_load(run->inland + i) * per_metre);
        tint color = ground_at(run, i);
        if (any_above(fresh, 0))
            color = blend(color, fresh_water(&v, run, i, shore), fresh);
        if (any_above(sea, 0))
            color = blend(color, sea_water(&v, run, i), sea);
        tint_store(run->ground, i, color);
    }
}

INLINE vu byte_of(vf level) {
    return vu_from_float(vf_clamp(level, 0, 255) + 0.5F);
}

static void pack(const natural_run *run, int count, uint32_t *colors) {
    EACH(count) {
        const tint c = ground_at(run, i);
        vu_store(colors + i, byte_of(c.r) << 16 | byte_of(c.g) << 8 | byte_of(c.b));
    }
}

const natural_kernel_table SIMD_NAME(natural_kernels) = {split, measure, cover, plant,
                                                         light, flood,   pack};
