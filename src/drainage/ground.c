/* From a window's sheets and channels to ground and water.
 *
 * The sheet of heights is the surface that water runs over. Beds are cut down from it by a depth
 * that grows with the distance from the shore, and filled nearly to the brim. */
#include "drainage/ground.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "drainage/waters.h"

enum { MAX_SECTIONS = 2 * GROUND_MAX_PLACES };

/* A river shows once it has the rain of this many cells. */
#define LEAST_CELLS 500.0F
/* A stream starts from nothing where it would be this wide, and soon has its full width. */
#define SPRING_M 0.6F
/* Water lies this far below its banks, whose slope starts this far out from it. */
#define BANK_M 0.2F
#define BANK_RUN_M 0.5F
/* In a close view, a stream shapes the ground within this many cells. */
#define STREAM_REACH 0.98F

const char *const ground_output_names[GROUND_COUNT + 1] = {"height", "water", "flow", "rain",
                                                           "slope",  "plain", "shore"};

/* The weights of the three cells along one axis that a place is blended from. */
typedef struct {
    float before, after;
} weights;

static inline weights weigh(float part, bool smooth) {
    return smooth ? (weights){(1 - part) * (1 - part) / 2, part * part / 2}
                  : (weights){most(0.5F - part, 0), most(part - 0.5F, 0)};
}

/* A place, as its cell and its weights. */
typedef struct {
    ground_axis column, row;
    int index, stride;
    float cell_m;
    bool smooth;
    weights across, down;
} place;

static inline place place_at(const cell_grid *cells, bool smooth, ground_axis column,
                             ground_axis row) {
    return (place){column,
                   row,
                   row.cell * cells->stride + column.cell,
                   cells->stride,
                   cells->cell_m ? cells->cell_m[row.cell] : 0,
                   smooth,
                   weigh(column.part, smooth),
                   weigh(row.part, smooth)};
}

/* Written as changes from the middle, so that what is level stays so to the bit. */
static inline float along(float before, float middle, float after, weights by) {
    return middle + ((before - middle) * by.before + (after - middle) * by.after);
}

static inline float blended_down(const place *at, const float *plane, int step) {
    const float *middle = plane + at->index + step;
    return along(middle[-at->stride], *middle, middle[at->stride], at->down);
}

static inline float blended(const place *at, const float *plane) {
    return along(blended_down(at, plane, -1), blended_down(at, plane, 0),
                 blended_down(at, plane, 1), at->across);
}

/* A distance inward from an edge, or NO_FLOOR if the cell is far outside it. */
static inline float inside_of(const place *at, const float *sheet) {
    return sheet && sheet[at->index] > (0.1F - SHEET_FAR_CELLS) * at->cell_m ? blended(at, sheet)
                                                                             : NO_FLOOR;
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

/* The same place on the grid of the traits, along one axis. */
static inline ground_axis among_traits(ground_axis at, int offset, bool halved) {
    const int cell = at.cell + offset;
    return halved ? (ground_axis){cell >> 1, ((float)(cell & 1) + at.part) / 2} : at;
}

static void read_rain(const window *in, const ground_axis *columns, int count, ground_axis row,
                      float *out) {
    const cell_grid *traits = &in->trait_cells;
    const bool halved = traits->level < in->cells.level;
    const int left = halved ? (int)(in->cells.at.x - 2 * traits->at.x) : 0;
    row = among_traits(row, halved ? (int)(in->cells.at.y - 2 * traits->at.y) : 0, halved);
    for (int n = 0; n < count; n++) {
        const place at = place_at(traits, false, among_traits(columns[n], left, halved), row);
        out[n] = blended(&at, in->traits[TRAIT_RAIN]);
    }
}

/* A column of cells at the height of a row of places: its height, and its rise toward the south. */
typedef struct {
    float height, rise;
} section;

static inline section section_at(const float *height, int stride, weights down, float part) {
    return (section){along(height[-stride], *height, height[stride], down),
                     (*height - height[-stride]) * (1 - part) + (height[stride] - *height) * part};
}

/* That of the smooth surface, from the three sections around a place. It is 0 at the sea. */
static inline float slope_between(const section *at, weights across, float part, float surface,
                                  float cell_m) {
    const float east =
        (at[1].height - at[0].height) * (1 - part) + (at[2].height - at[1].height) * part;
    const float south = along(at[0].rise, at[1].rise, at[2].rise, across);
    return sqrtf(east * east + south * south) / cell_m * held(surface, 0, 1);
}

static float slope_at(const window *in, const place *at, float surface) {
    section around[3];
    for (int n = 0; n < 3; n++)
        around[n] = section_at(in->sheets[SHEET_HEIGHT] + at->index + n - 1, at->stride, at->down,
                               at->row.part);
    return slope_between(around, at->across, at->column.part, surface, at->cell_m);
}

static void read_place(const terrain_spec *land, const window *in, const place *at,
                       float *const *out, int n) {
    stream water = stream_at(land, in, at);
    float bed = river_bed_m(water.inside_m);
    const float shore = 0.3F * at->cell_m;
    const float in_lake = inside_of(at, in->sheets[SHEET_LAKE]);
    const lake *still = in_lake > -shore ? lake_over(in, at->index) : NULL;
    if (out[GROUND_SHORE])
        out[GROUND_SHORE][n] =
            most(most(inside_of(at, in->sheets[SHEET_RIVER]), in_lake),
                 most(at->smooth ? water.inside_m : NO_FLOOR, -SHEET_FAR_CELLS * at->cell_m));
    if (still) {
        water.surface =
            still->level + (water.surface - still->level) * held(-in_lake / shore, 0, 1);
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
    if (out[GROUND_PLAIN])
        out[GROUND_PLAIN][n] = held(0.5F + blended(at, in->sheets[SHEET_PLAIN]) / at->cell_m, 0, 1);
}

/* A row of places, in order, and where its outputs go. */
typedef struct {
    const window *in;
    const ground_axis *columns;
    int count;
    ground_axis row;
    bool close;
    float *out[GROUND_COUNT];
} place_row;

/* The next three give what read_place does where no river or lake is near, but sooner. */
static void read_dry_between(const place_row *r) {
    const cell_grid *cells = &r->in->cells;
    const int first = r->columns[0].cell;
    const float *height = r->in->sheets[SHEET_HEIGHT] + r->row.cell * cells->stride + first - 1;
    const weights down = weigh(r->row.part, r->close);
    section sections[MAX_SECTIONS] = {{0}};
    for (int n = 0, end = r->columns[r->count - 1].cell - first + 3; n < end; n++)
        sections[n] = section_at(height + n, cells->stride, down, r->row.part);
    const float cell_m = cells->cell_m[r->row.cell];
    for (int n = 0; n < r->count; n++) {
        const section *at = sections + r->columns[n].cell - first;
        const weights across = weigh(r->columns[n].part, r->close);
        const float surface = along(at[0].height, at[1].height, at[2].height, across);
        r->out[GROUND_HEIGHT][n] = surface;
        if (r->out[GROUND_SLOPE])
            r->out[GROUND_SLOPE][n] =
                slope_between(at, across, r->columns[n].part, surface, cell_m);
    }
}

static void read_dry_centres(const place_row *r) {
    const int index = r->row.cell * r->in->cells.stride + r->columns[0].cell;
    memcpy(r->out[GROUND_HEIGHT], r->in->sheets[SHEET_HEIGHT] + index,
           (size_t)r->count * sizeof(float));
}

static void read_dry_others(const place_row *r, bool are_centres) {
    const window *in = r->in;
    const int start = r->row.cell * in->cells.stride;
    const float cell_m = in->cells.cell_m[r->row.cell];
    for (int n = 0; r->out[GROUND_WATER] && n < r->count; n++)
        r->out[GROUND_WATER][n] = most(-r->out[GROUND_HEIGHT][n], 0);
    for (int n = 0; r->out[GROUND_FLOW] && n < r->count; n++)
        r->out[GROUND_FLOW][n] = rough_log10(
            most(cell_m * cell_m,
                 r->close ? 0 : channel_of(0, in->channels.flow[start + r->columns[n].cell]).area));
    for (int n = 0; r->out[GROUND_SHORE] && n < r->count; n++)
        r->out[GROUND_SHORE][n] = -SHEET_FAR_CELLS * cell_m;
    for (int n = 0; r->out[GROUND_PLAIN] && n < r->count; n++) {
        const place at = place_at(&in->cells, r->close, r->columns[n], r->row);
        const float inside =
            are_centres ? in->sheets[SHEET_PLAIN][at.index] : blended(&at, in->sheets[SHEET_PLAIN]);
        r->out[GROUND_PLAIN][n] = held(0.5F + inside / cell_m, 0, 1);
    }
}

static void read_dry(const place_row *r) {
    const ground_axis *columns = r->columns;
    const int last = r->count - 1;
    const bool are_centres = !r->close && r->row.part == 0.5F && columns[0].part == 0.5F &&
                             columns[1].part == 0.5F && columns[last].part == 0.5F &&
                             columns[last].cell - columns[0].cell == last;
    if (are_centres && !r->out[GROUND_SLOPE])
        read_dry_centres(r);
    else
        read_dry_between(r);
    read_dry_others(r, are_centres);
}

/* The places that are near water, or else all of them. */
static void read_wet(const terrain_spec *land, const place_row *r, bool all) {
    const window *in = r->in;
    const int start = r->row.cell * in->cells.stride;
    const float cell_m = in->cells.cell_m[r->row.cell];
    const float *lakes = in->sheets[in->lake_count ? SHEET_LAKE : SHEET_RIVER] + start;
    const float *rivers = in->sheets[SHEET_RIVER] + start;
    const float far = (0.1F - SHEET_FAR_CELLS) * cell_m;
    const float least_wet = r->close ? spring_area(land) : LEAST_CELLS * cell_m * cell_m;
    for (int n = 0; n < r->count; n++) {
        const int cell = r->columns[n].cell;
        const float wet = r->close ? in->wettest[start + cell]
                                   : channel_of(0, in->channels.flow[start + cell]).wet_area;
        if (all || wet >= least_wet || most(lakes[cell], rivers[cell]) > far) {
            const place at = place_at(&in->cells, r->close, r->columns[n], r->row);
            read_place(land, in, &at, r->out, n);
        }
    }
}

void ground_read(const terrain_spec *land, const window *in, bool close, const ground_axis *columns,
                 int count, ground_axis row, const ground_planes *out, int first) {
    ASSERT(count <= GROUND_MAX_PLACES);
    float unwanted[GROUND_MAX_PLACES];
    place_row r = {in, columns, count, row, close, {unwanted}};
    for (int n = 0; n < GROUND_COUNT; n++)
        r.out[n] = out->outputs[n] ? out->outputs[n] + first : r.out[n];
    const bool is_dense =
        count > 1 && columns[count - 1].cell - columns[0].cell + 3 <= MAX_SECTIONS;
    if (is_dense)
        read_dry(&r);
    read_wet(land, &r, !is_dense);
    if (r.out[GROUND_RAIN])
        read_rain(in, columns, count, row, r.out[GROUND_RAIN]);
}
