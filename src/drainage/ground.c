/* From a window's sheets and channels to ground and water.
 *
 * The sheet of heights is the surface that water runs over. Beds are cut down from it by a depth
 * that grows with the distance from the shore, and filled nearly to the brim. */
#include "drainage/ground.h"

#include <math.h>

#include "base/assert.h"
#include "drainage/waters.h"

/* A river shows once it has the rain of this many cells. */
#define LEAST_CELLS 500.0F
/* A stream starts from nothing where it would be this wide, and soon has its full width. */
#define SPRING_M 0.6F
/* Water lies this far below its banks, whose slope starts this far out from it. */
#define BANK_M 0.2F
#define BANK_RUN_M 0.5F
/* In a close view, a stream shapes the ground within this many cells. */
#define STREAM_REACH 0.98F

const char *const ground_output_names[GROUND_COUNT + 1] = {"height", "water", "flow",
                                                           "rain",   "slope", "plain"};

/* The cell at the corner of the two or three on each side that a place is blended from. */
typedef struct {
    int index, stride;
    bool smooth, whole; /* three a side; or that cell alone */
    float across[3], down[3];
} blend;

static int weigh(ground_axis at, bool smooth, float weights[3]) {
    if (smooth) {
        weights[0] = (1 - at.part) * (1 - at.part) / 2;
        weights[2] = at.part * at.part / 2;
        weights[1] = 1 - weights[0] - weights[2];
        return at.cell - 1;
    }
    const bool before = at.part < 0.5F;
    weights[1] = before ? at.part + 0.5F : at.part - 0.5F;
    return at.cell - before;
}

static inline blend blend_at(const cell_grid *cells, bool smooth, ground_axis column,
                             ground_axis row) {
    blend made = {.stride = cells->stride, .smooth = smooth};
    made.whole = !smooth && column.part == 0.5F && row.part == 0.5F;
    made.index = weigh(row, smooth, made.down) * cells->stride + weigh(column, smooth, made.across);
    return made;
}

/* Written as changes from one cell, so that what is level stays so to the bit. */
static inline float along(const float *at, ptrdiff_t step, const float weights[3], bool smooth) {
    return smooth ? at[step] +
                        ((at[0] - at[step]) * weights[0] + (at[2 * step] - at[step]) * weights[2])
                  : at[0] + (at[step] - at[0]) * weights[1];
}

static inline float blended(const blend *b, const float *plane) {
    const float *at = plane + b->index;
    if (b->whole)
        return *at;
    const float rows[3] = {along(at, 1, b->across, b->smooth),
                           along(at + b->stride, 1, b->across, b->smooth),
                           b->smooth ? along(at + 2 * b->stride, 1, b->across, true) : 0};
    return along(rows, 1, b->down, b->smooth);
}

float ground_river_width_m(const terrain_spec *land, float wet_area, float cell_m) {
    if (wet_area < LEAST_CELLS * cell_m * cell_m)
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
    float weights = 0;
    float change = 0;
    float strongest = 0;
    for (int y = -2; y <= 2; y++) {
        for (int x = -2; x <= 2; x++) {
            const int i = (row.cell + y) * stride + column.cell + x;
            const channel from = channel_of(0, in->channels.flow[i]);
            const float width =
                ground_river_width_m(land, from.wet_area, in->cells.cell_m[row.cell + y]);
            if (width == 0)
                continue;
            const stroke line =
                channel_stroke(&in->cells, &in->channels, column.cell + x, row.cell + y);
            const float level = in->sheets[SHEET_HEIGHT][i];
            const float next =
                in->sheets[SHEET_HEIGHT][i + way_step((int)in->channels.course[i], stride)];
            const float px = column.part - 0.5F - (float)x - line.x;
            const float py = row.part - 0.5F - (float)y - line.y;
            const float dx = line.dx;
            const float dy = line.dy;
            const float t = held((px * dx + py * dy) / (dx * dx + dy * dy + 1e-6F), 0, 1);
            const float away = sqrtf((px - t * dx) * (px - t * dx) + (py - t * dy) * (py - t * dy));
            if (away >= STREAM_REACH)
                continue;
            const float half_width = least(width / 2 / cell_m, 0.75F);
            const float near =
                least((STREAM_REACH - away) / (STREAM_REACH - least(half_width + 0.1F, 0.5F)), 1);
            const float weight = near * near / (away * away + 0.003F);
            weights += weight;
            change += weight * (level + (next - level) * t - found.surface);
            strongest = most(strongest, near);
            found.inside_m = most(found.inside_m, (half_width - away) * cell_m);
            found.area = away < half_width ? most(found.area, from.area) : found.area;
        }
    }
    if (weights > 0)
        found.surface += change / weights * strongest * strongest * (3 - 2 * strongest);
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

static inline stream stream_at(const terrain_spec *land, const window *in, const blend *b,
                               ground_axis column, ground_axis row) {
    const int index = row.cell * in->cells.stride + column.cell;
    const float cell_m = in->cells.cell_m[row.cell];
    const channel is = channel_of(0, in->channels.flow[index]);
    const float wide = blended(b, in->sheets[SHEET_RIVER]);
    stream found = {blended(b, in->sheets[SHEET_HEIGHT]), wide > -0.7F * cell_m ? wide : NO_FLOOR,
                    cell_m * cell_m};
    if (wide > 0) {
        const float root = 2 * wide / land->width_factor;
        found.area = most(area_near(in, index), root * root);
    }
    if (b->smooth)
        return follow_lines(land, in, column, row, found);
    found.area = most(found.area, is.area);
    const float width = ground_river_width_m(land, is.wet_area, cell_m);
    if (width > 0)
        found =
            (stream){in->sheets[SHEET_HEIGHT][index], most(found.inside_m, width / 2), found.area};
    return found;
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

static float rain_at(const window *in, ground_axis column, ground_axis row) {
    const cell_grid *traits = &in->trait_cells;
    if (traits->level < in->cells.level) {
        column.cell += (int)(in->cells.at.x - 2 * traits->at.x);
        row.cell += (int)(in->cells.at.y - 2 * traits->at.y);
        column = (ground_axis){column.cell >> 1, ((float)(column.cell & 1) + column.part) / 2};
        row = (ground_axis){row.cell >> 1, ((float)(row.cell & 1) + row.part) / 2};
    }
    const blend b = blend_at(traits, false, column, row);
    return blended(&b, in->traits[TRAIT_RAIN]);
}

static float slope_at(const window *in, const blend *b, float cell_m) {
    const float *height = in->sheets[SHEET_HEIGHT];
    const float east = blended(b, height + 1) - blended(b, height - 1);
    const float south = blended(b, height + b->stride) - blended(b, height - b->stride);
    return sqrtf(east * east + south * south) / (2 * cell_m);
}

static inline __attribute__((always_inline)) void read_place(const terrain_spec *land,
                                                             const window *in, const blend *b,
                                                             ground_axis column, ground_axis row,
                                                             float *const *out, int n) {
    const float cell_m = in->cells.cell_m[row.cell];
    stream at = stream_at(land, in, b, column, row);
    float bed = river_bed_m(at.inside_m);
    const float in_lake = in->lake_count ? blended(b, in->sheets[SHEET_LAKE]) : NO_FLOOR;
    const lake *still =
        in_lake > -0.3F * cell_m ? lake_over(in, row.cell * in->cells.stride + column.cell) : NULL;
    if (still) {
        at.surface =
            still->level + (at.surface - still->level) * held(-in_lake / (0.3F * cell_m), 0, 1);
        at.inside_m = most(at.inside_m, in_lake);
        bed = most(bed, lake_bed_m(in_lake));
    }
    /* Beds fade out as the sea deepens. */
    const float height = at.surface - (at.surface < 0 ? most(bed + at.surface, 0) : bed);
    if (out[GROUND_HEIGHT])
        out[GROUND_HEIGHT][n] = height;
    if (out[GROUND_WATER])
        out[GROUND_WATER][n] = most(most(at.surface - BANK_M, 0) - height, 0);
    if (out[GROUND_FLOW])
        out[GROUND_FLOW][n] = rough_log10(at.area);
    if (out[GROUND_RAIN])
        out[GROUND_RAIN][n] = rain_at(in, column, row);
    if (out[GROUND_SLOPE])
        out[GROUND_SLOPE][n] = slope_at(in, b, cell_m) *
                               held(-(at.inside_m + BANK_RUN_M) / (0.2F * cell_m), 0, 1) *
                               held(at.surface, 0, 1);
    if (out[GROUND_PLAIN])
        out[GROUND_PLAIN][n] = held(0.5F + blended(b, in->sheets[SHEET_PLAIN]) / cell_m, 0, 1);
}

void ground_read(const terrain_spec *land, const window *in, bool close, const ground_axis *columns,
                 int count, ground_axis row, const ground_planes *out, int first) {
    const ground_planes planes = *out;
    for (int n = 0; n < count; n++) {
        const blend b = blend_at(&in->cells, close, columns[n], row);
        /* The same call three times, so that each is compiled for its own kind of blend. */
        if (b.whole)
            read_place(land, in, &(blend){b.index, b.stride, .whole = true}, columns[n], row,
                       planes.outputs, first + n);
        else
            read_place(land, in, &b, columns[n], row, planes.outputs, first + n);
    }
}
