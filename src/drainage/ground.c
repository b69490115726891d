/* From a window's sheets and channels to ground and water.
 *
 * The sheet of heights is the surface that water runs over. Beds are cut down from it by a depth
 * that grows with the distance from the shore, and filled nearly to the brim. */
#include "drainage/ground.h"

#include <math.h>

#include "base/assert.h"
#include "base/text.h"
#include "drainage/waters.h"

/* A river shows once it has the rain of this many cells. */
#define LEAST_CELLS 500.0F
/* A stream starts from nothing where it would be this wide, and soon has its full width. */
#define SPRING_M 0.6F
/* Water lies this far below its banks, whose slope starts this far out from it. */
#define BANK_M 0.2F
#define BANK_RUN_M 0.5F
/* A cell that is further than this outside an edge has no part in it. */
#define NEAR_EDGE_CELLS (0.1F - SHEET_FAR_CELLS)
/* In a close view, a stream shapes the ground within this many cells. */
#define STREAM_REACH 0.98F

const char *const ground_output_names[GROUND_COUNT + 1] = {"height", "water", "flow",  "rain",
                                                           "slope",  "plain", "shore", "warmth"};

/* A place, as its cell and its weights. */
typedef struct {
    ground_axis column, row;
    int index, stride;
    float cell_m;
    bool smooth;
    ground_weights across, down;
} place;

static inline place place_at(const cell_grid *cells, bool smooth, ground_axis column,
                             ground_axis row) {
    return (place){column,
                   row,
                   row.cell * cells->stride + column.cell,
                   cells->stride,
                   cells->cell_m ? cells->cell_m[row.cell] : 0,
                   smooth,
                   ground_weigh(column.part, smooth),
                   ground_weigh(row.part, smooth)};
}

static inline float blended(const place *at, const float *plane) {
    float rows[3];
    for (int n = 0; n < 3; n++) {
        const float *row = plane + at->index + (ptrdiff_t)(n - 1) * at->stride;
        rows[n] = GROUND_ALONG(row[-1], row[0], row[1], at->across);
    }
    return GROUND_ALONG(rows[0], rows[1], rows[2], at->down);
}

/* A distance inward from an edge, or NO_FLOOR if the cell is far outside it. */
static inline float inside_of(const place *at, const float *sheet) {
    return sheet && sheet[at->index] > NEAR_EDGE_CELLS * at->cell_m ? blended(at, sheet) : NO_FLOOR;
}

static inline bool shows_river(float wet_area, float cell_m) {
    return wet_area >= LEAST_CELLS * cell_m * cell_m;
}

static inline float spring_area(const terrain_spec *land) {
    return SPRING_M * SPRING_M / (land->width_factor * land->width_factor);
}

float ground_river_width_m(const terrain_spec *land, float wet_area, float cell_m) {
    if (!shows_river(wet_area, cell_m))
        return 0;
    const float width = terrain_width_m(land, wet_area);
    return held((width - SPRING_M) * 3, 0, width);
}

typedef struct {
    float surface;
    float inside_m; /* from the edge of a river; below 0 on its banks */
    float area;
} stream;

/* The ground is drawn to the level of the lines that pass close by. */
static stream follow_lines(const terrain_spec *land, const window *in, ground_axis column,
                           ground_axis row, stream found) {
    const int stride = in->cells.stride;
    const float cell_m = in->cells.cell_m[row.cell];
    const float least_wet = spring_area(land);
    float total = 0;
    float change = 0;
    float strongest = 0;
    for (int y = -2; y <= 2; y++) {
        for (int x = -2; x <= 2; x++) {
            const int i = (row.cell + y) * stride + column.cell + x;
            const channel from = channel_of(0, in->channels.flow[i]);
            if (from.wet_area < least_wet)
                continue;
            const stroke line =
                channel_stroke(&in->cells, &in->channels, column.cell + x, row.cell + y);
            const float px = column.part - 0.5F - (float)x - line.x;
            const float py = row.part - 0.5F - (float)y - line.y;
            const float dx = line.dx;
            const float dy = line.dy;
            const float t = held((px * dx + py * dy) / (dx * dx + dy * dy + 1e-6F), 0, 1);
            const float squared = (px - t * dx) * (px - t * dx) + (py - t * dy) * (py - t * dy);
            const float width =
                squared < STREAM_REACH * STREAM_REACH
                    ? ground_river_width_m(land, from.wet_area, in->cells.cell_m[row.cell + y])
                    : 0;
            if (width == 0)
                continue;
            const float away = sqrtf(squared);
            const float level = in->sheets[SHEET_HEIGHT][i];
            const float next =
                in->sheets[SHEET_HEIGHT][i + way_step((int)in->channels.course[i], stride)];
            const float half_width = least(width / 2 / cell_m, 0.75F);
            const float near =
                least((STREAM_REACH - away) / (STREAM_REACH - least(half_width + 0.1F, 0.5F)), 1);
            const float weight = near * near / (squared + 0.003F);
            total += weight;
            change += weight * (level + (next - level) * t - found.surface);
            strongest = most(strongest, near);
            found.inside_m = most(found.inside_m, (half_width - away) * cell_m);
            found.area = away < half_width ? most(found.area, from.area) : found.area;
        }
    }
    if (total > 0)
        found.surface += change / total * strongest * strongest * (3 - 2 * strongest);
    return found;
}

/* The largest channel near a cell, whose water a wide river's is. */
static float area_near(const window *in, int index) {
    uint32_t flow = in->channels.flow[index];
    for (int k = 0; k < WAY_COUNT; k++) {
        const uint32_t beside = in->channels.flow[index + way_step(ways[k], in->cells.stride)];
        flow = beside > flow ? beside : flow;
    }
    return channel_of(0, flow).area;
}

static inline stream stream_at(const terrain_spec *land, const window *in, const place *at) {
    const float wide = inside_of(at, in->sheets[SHEET_RIVER]);
    stream found = {blended(at, in->sheets[SHEET_HEIGHT]),
                    wide > -0.7F * at->cell_m ? wide : NO_FLOOR, at->cell_m * at->cell_m};
    if (wide > 0) {
        const float root = 2 * wide / land->width_factor;
        found.area = most(area_near(in, at->index), root * root);
    }
    if (at->smooth)
        return in->wettest[at->index] >= spring_area(land)
                   ? follow_lines(land, in, at->column, at->row, found)
                   : found;
    const channel is = channel_of(0, in->channels.flow[at->index]);
    const float width = ground_river_width_m(land, is.wet_area, at->cell_m);
    found.area = most(found.area, is.area);
    return width > 0 ? (stream){in->sheets[SHEET_HEIGHT][at->index],
                                most(found.inside_m, width / 2), found.area}
                     : found;
}

/* The depth below its banks of a bed, this far in from the water's edge. */
static float river_bed_m(float inside_m) {
    const float run = inside_m + BANK_RUN_M;
    return run > 0 ? 0.45F * run / sqrtf(run + 0.75F) : 0;
}

static float lake_bed_m(float inside_m) {
    return river_bed_m(least(inside_m, 0)) +
           most(inside_m, 0) * 0.7F / sqrtf(most(inside_m, 0) + 30);
}

/* To about 0.002, from the bits of the float and a parabola. */
static float rough_log10(float value) {
    const union {
        float value;
        uint32_t bits;
    } number = {value};
    const float part = (float)(number.bits & 0x7fffff) * 0x1p-23F;
    return ((float)((int)(number.bits >> 23) - 127) + part + 0.3466F * part * (1 - part)) *
           0.30103F;
}

/* That of the smooth surface. It is 0 at the sea. */
static float slope_at(const window *in, const place *at, float surface) {
    float values[3];
    float rises[3];
    for (int n = 0; n < 3; n++) {
        const float *row = in->sheets[SHEET_HEIGHT] + at->index + (ptrdiff_t)(n - 1) * at->stride;
        values[n] = GROUND_ALONG(row[-1], row[0], row[1], at->across);
        rises[n] = GROUND_RISE(row[-1], row[0], row[1], at->column.part);
    }
    const float east = GROUND_ALONG(rises[0], rises[1], rises[2], at->down);
    const float south = GROUND_RISE(values[0], values[1], values[2], at->row.part);
    return sqrtf(east * east + south * south) / at->cell_m * held(surface, 0, 1);
}

/* The outputs that rivers and lakes have a part in. */
static void read_waters(const terrain_spec *land, const window *in, const place *at,
                        float *const *out, int n) {
    stream water = stream_at(land, in, at);
    float bed = river_bed_m(water.inside_m);
    const float shore = 0.3F * at->cell_m;
    const float in_lake = inside_of(at, in->sheets[SHEET_LAKE]);
    const float still = in_lake > -shore ? in->lake_levels[at->index] : NO_FLOOR;
    if (out[GROUND_SHORE])
        out[GROUND_SHORE][n] =
            most(most(inside_of(at, in->sheets[SHEET_RIVER]), in_lake),
                 most(at->smooth ? water.inside_m : NO_FLOOR, -SHEET_FAR_CELLS * at->cell_m));
    if (still > NO_FLOOR) {
        water.surface = still + (water.surface - still) * held(-in_lake / shore, 0, 1);
        water.inside_m = most(water.inside_m, in_lake);
        bed = most(bed, lake_bed_m(in_lake));
    }
    /* Beds fade out as the sea deepens. */
    const float height = water.surface - (water.surface < 0 ? most(bed + water.surface, 0) : bed);
    if (out[GROUND_HEIGHT])
        out[GROUND_HEIGHT][n] = height;
    if (out[GROUND_WATER])
        out[GROUND_WATER][n] = most(most(water.surface - BANK_M, 0) - height, 0);
    if (out[GROUND_FLOW])
        out[GROUND_FLOW][n] = rough_log10(water.area);
    if (out[GROUND_SLOPE])
        out[GROUND_SLOPE][n] =
            slope_at(in, at, water.surface) * held(-(water.inside_m + BANK_RUN_M) / shore, 0, 1);
}

static float plain_of(float inside_m, float cell_m) {
    return held(0.5F + inside_m / cell_m, 0, 1);
}

/* The outputs that are traits. */
static const struct {
    ground_output output;
    int trait;
} climate[] = {{GROUND_RAIN, TRAIT_RAIN}, {GROUND_WARMTH, TRAIT_WARMTH}};

/* The same place on the grid of the traits, along one axis. */
static ground_axis among_traits(const window *in, ground_axis at, bool is_row) {
    const patch *own = &in->cells.at;
    const patch *above = &in->trait_cells.at;
    if (in->trait_cells.level == in->cells.level)
        return at;
    const int cell = at.cell + (int)(is_row ? own->y - 2 * above->y : own->x - 2 * above->x);
    return (ground_axis){cell >> 1, ((float)(cell & 1) + at.part) / 2};
}

void ground_read(const terrain_spec *land, const window *in, bool close, ground_axis column,
                 ground_axis row, const ground_planes *out, int n) {
    const place at = place_at(&in->cells, close, column, row);
    read_waters(land, in, &at, out->outputs, n);
    if (out->outputs[GROUND_PLAIN])
        out->outputs[GROUND_PLAIN][n] = plain_of(blended(&at, in->sheets[SHEET_PLAIN]), at.cell_m);
    for (size_t c = 0; c < COUNT_OF(climate); c++) {
        if (!out->outputs[climate[c].output])
            continue;
        const place above = place_at(&in->trait_cells, false, among_traits(in, column, false),
                                     among_traits(in, row, true));
        out->outputs[climate[c].output][n] = blended(&above, in->traits[climate[c].trait]);
    }
}

static void read_climate(const window *in, const ground_block *block, float *const *out) {
    ground_block above = *block;
    above.close = false;
    for (int n = 0; n < block->columns.count; n++)
        above.columns.at[n] = among_traits(in, block->columns.at[n], false);
    for (int n = 0; n < block->rows.count; n++)
        above.rows.at[n] = among_traits(in, block->rows.at[n], true);
    for (size_t c = 0; c < COUNT_OF(climate); c++)
        if (out[climate[c].output])
            SIMD_PICK(reading_table)
                ->blend(&in->trait_cells, in->traits[climate[c].trait], &above,
                        out[climate[c].output], NULL);
}

/* Finishes a row as if it had no river or lake, from its heights and distances from plains. */
static void finish_dry(const window *in, const ground_block *block, int y, const float *heights,
                       float *const *out) {
    const int count = block->columns.count;
    const int first = y * block->stride;
    const float cell_m = in->cells.cell_m[block->rows.at[y].cell];
    const uint32_t *flow = in->channels.flow + (ptrdiff_t)block->rows.at[y].cell * in->cells.stride;
    float *row[GROUND_COUNT];
    for (int n = 0; n < GROUND_COUNT; n++)
        row[n] = out[n] ? out[n] + first : NULL;
    for (int x = 0; row[GROUND_WATER] && x < count; x++)
        row[GROUND_WATER][x] = most(-heights[first + x], 0);
    for (int x = 0; row[GROUND_FLOW] && x < count; x++)
        row[GROUND_FLOW][x] = rough_log10(
            most(cell_m * cell_m,
                 block->close ? 0 : channel_of(0, flow[block->columns.at[x].cell]).area));
    for (int x = 0; row[GROUND_SHORE] && x < count; x++)
        row[GROUND_SHORE][x] = -SHEET_FAR_CELLS * cell_m;
    for (int x = 0; row[GROUND_PLAIN] && x < count; x++)
        row[GROUND_PLAIN][x] = plain_of(row[GROUND_PLAIN][x], cell_m);
}

void ground_read_block(const terrain_spec *land, const window *in, const ground_block *block,
                       const ground_planes *planes, int first) {
    ASSERT(block->stride <= GROUND_MAX_PLACES);
    const reading_kernels *kernels = SIMD_PICK(reading_table);
    float *out[GROUND_COUNT];
    for (int n = 0; n < GROUND_COUNT; n++)
        out[n] = planes->outputs[n] ? planes->outputs[n] + first : NULL;
    float unwanted[GROUND_MAX_PLACES * GROUND_MAX_PLACES];
    float *heights = out[GROUND_HEIGHT] ? out[GROUND_HEIGHT] : unwanted;
    kernels->blend(&in->cells, in->sheets[SHEET_HEIGHT], block, heights, out[GROUND_SLOPE]);
    if (out[GROUND_PLAIN])
        kernels->blend(&in->cells, in->sheets[SHEET_PLAIN], block, out[GROUND_PLAIN], NULL);
    read_climate(in, block, out);
    uint64_t wet[GROUND_MAX_PLACES];
    const wet_limits limits = {NEAR_EDGE_CELLS, block->close ? spring_area(land) : 0,
                               block->close ? 0 : LEAST_CELLS};
    kernels->find_wet(in, block, &limits, wet);
    for (int y = 0; y < block->rows.count; y++) {
        finish_dry(in, block, y, heights, out);
        for (; wet[y]; wet[y] &= wet[y] - 1) {
            const int x = __builtin_ctzll(wet[y]);
            const place at =
                place_at(&in->cells, block->close, block->columns.at[x], block->rows.at[y]);
            read_waters(land, in, &at, out, y * block->stride + x);
        }
    }
}
