/* The plane is cut into cells one gap wide, with at most one point in each. Cells take their turns
 * in four phases, as the squares of a 2 by 2 pattern, so two of one phase are a whole gap apart and
 * cannot clash. Each throws a few darts, and keeps the first that is clear of its neighbours of
 * earlier phases. A point thus depends only on cells within three of its own, and on no chunk. */
#include "field/scatter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/exact.h"
#include "recipe/domain.h"

enum {
    PHASES = 4,
    MARGIN = PHASES - 1,
    DARTS = 3,
    TICK_BITS = 10,
    TICKS = 1 << TICK_BITS, /* across a cell */
    BIOMES = 12,
    BATCH = 128,
    AROUND = 4,
};

#define SALT_SCATTER (5ULL << 60)
#define CELL_NS 400.0

nt_status scatter_check(const field_spec *spec, const chunk_layout *layout,
                        const scatter_options *options, nt_error *error) {
    char text[2][NUMBER_TEXT_SIZE];
    const double metres = chunk_layout_metres(layout);
    if (metres > SCATTER_MAX_GAPS * options->gap)
        return error_set(error, NT_OVER_LIMIT,
                         "gap: a chunk may be at most %d gaps wide, so one of %s m needs a gap of "
                         "at least %s",
                         SCATTER_MAX_GAPS, number_format(metres, text[0]),
                         number_format(metres / SCATTER_MAX_GAPS, text[1]));
    if (spec->layer_count)
        return error_set(error, NT_BAD_VALUE,
                         "layers does not apply to scatter; layer= names the one that thins it");
    if (options->range.given && options->range.coordinates[0] == options->range.coordinates[1])
        return error_set(error, NT_BAD_VALUE,
                         "range: its two ends are equal; give two that differ, as in 0,0.5");
    return NT_OK;
}

size_t scatter_bound(double metres, double gap) {
    const size_t side = (size_t)(metres / gap) + 3;
    return side * side;
}

static int add_channel(field_spec *spec, int layer) {
    if (layer <= 0)
        return layer;
    field_spec_add_layer(spec, layer);
    return spec->layer_count - 1;
}

nt_status scatter_plan_init(scatter_plan *plan, const field_spec *spec, const chunk_frame *frame,
                            const scatter_options *options, nt_error *error) {
    const position gap = position_from_double(options->gap);
    *plan = (scatter_plan){
        .frame = *frame,
        .ground = chunk_ground_of(spec, frame),
        .gap = options->gap,
        .seed = seed_derive(seed_derive(spec->seed, SALT_SCATTER), (uint64_t)(gap >> 32)),
        .range = {spec->layer ? -1 : 1, 1}};
    const double unit = field_spec_layer_is_height(spec, spec->layer) ? frame->height_scale : 1;
    for (int i = 0; options->range.given && i < 2; i++)
        plan->range[i] = position_to_double(options->range.coordinates[i]) / unit;
    field_spec read = chunk_ground_spec(spec);
    plan->thinning = add_channel(&read, spec->layer);
    plan->biome = add_channel(&read, field_spec_find_layer(spec, "biome"));
    plan->channels = field_spec_channels(&read);
    const nt_status status = chunk_plan_points(&read, frame, &plan->layers, error);
    read.layer = read.layer_count = 0;
    return status == NT_OK ? chunk_plan_points(&read, frame, &plan->heights, error) : status;
}

void scatter_plan_free(scatter_plan *plan) {
    field_plan_free(plan->layers);
    field_plan_free(plan->heights);
    plan->layers = plan->heights = NULL;
}

static double chunk_metres(const scatter_plan *plan) {
    return position_to_double(plan->frame.metres);
}

/* Rows of points cross the chunk, and drainage keeps the pages of a few at a time. */
double scatter_plan_cost_ns(const scatter_plan *plan) {
    const double count = (double)scatter_bound(chunk_metres(plan), plan->gap);
    const double crossings = fmin(sqrt(count), 1 + plan->frame.size / 32.0);
    return count * (CELL_NS + field_plan_cost_ns(plan->layers) +
                    AROUND * field_plan_cost_ns(plan->heights)) +
           field_plan_path_ns(plan->layers, count,
                              crossings * position_to_double(plan->frame.width));
}

typedef struct {
    int16_t at[2]; /* in ticks; at[0] is negative for no point */
} dart;

/* The cells that a chunk touches, and a margin. */
typedef struct {
    position first[2];
    int count[2];
    dart *darts;
} board;

size_t scatter_plan_scratch_bytes(const scatter_plan *plan) {
    return sizeof(dart) * scatter_bound(chunk_metres(plan) + 2 * MARGIN * plan->gap, plan->gap) +
           field_plan_scratch_bytes(plan->layers) + field_plan_scratch_bytes(plan->heights);
}

static uint64_t cell_hash(const scatter_plan *plan, const board *cells, int column, int row) {
    return seed_derive(seed_derive(plan->seed, (uint64_t)(cells->first[0] + column)),
                       (uint64_t)(cells->first[1] + row));
}

/* One tick to spare keeps the gap when points are rounded to doubles. */
static bool is_clear(const board *cells, int column, int row, dart thrown) {
    for (int down = -1; down <= 1; down++) {
        for (int across = -1; across <= 1; across++) {
            const int x = column + across;
            const int y = row + down;
            if (x < 0 || y < 0 || x >= cells->count[0] || y >= cells->count[1])
                continue;
            const dart other = cells->darts[y * cells->count[0] + x];
            const int east = across * TICKS + other.at[0] - thrown.at[0];
            const int south = down * TICKS + other.at[1] - thrown.at[1];
            if (other.at[0] >= 0 && east * east + south * south < (TICKS + 1) * (TICKS + 1))
                return false;
        }
    }
    return true;
}

static void throw_phase(const scatter_plan *plan, const board *cells, int phase) {
    const int first_row = (int)((cells->first[1] ^ (phase == 1 || phase == 3)) & 1);
    const int first_column = (int)((cells->first[0] ^ (phase == 1 || phase == 2)) & 1);
    for (int row = first_row; row < cells->count[1]; row += 2) {
        for (int column = first_column; column < cells->count[0]; column += 2) {
            uint64_t bits = cell_hash(plan, cells, column, row);
            for (int n = 0; n < DARTS; n++, bits >>= 2 * TICK_BITS) {
                const dart thrown = {
                    {(int16_t)(bits % TICKS), (int16_t)((bits >> TICK_BITS) % TICKS)}};
                if (is_clear(cells, column, row, thrown)) {
                    cells->darts[row * cells->count[0] + column] = thrown;
                    break;
                }
            }
        }
    }
}

/* Whether the cell has a point in the chunk with this corner. */
static bool take_point(const scatter_plan *plan, const board *cells, const position corner[2],
                       const int cell[2], nt_scatter_point *out) {
    const dart found = cells->darts[cell[1] * cells->count[0] + cell[0]];
    const position gap = position_from_double(plan->gap);
    position at[2];
    for (int axis = 0; axis < 2; axis++) {
        at[axis] = (cells->first[axis] + cell[axis]) * gap + found.at[axis] * gap / TICKS;
        if (found.at[0] < 0 || at[axis] < corner[axis] ||
            at[axis] >= corner[axis] + plan->frame.metres)
            return false;
    }
    *out = (nt_scatter_point){.x = position_to_double(at[0]),
                              .y = position_to_double(at[1]),
                              .id = seed_derive(cell_hash(plan, cells, cell[0], cell[1]), 0) >> 11};
    return true;
}

bool scatter_throw(const scatter_plan *plan, int64_t x, int64_t y, nt_scatter_point *out,
                   size_t *count) {
    const position gap = position_from_double(plan->gap);
    const position corner[2] = {x * plan->frame.metres, y * plan->frame.metres};
    board cells;
    for (int axis = 0; axis < 2; axis++) {
        cells.first[axis] = position_divide(corner[axis], gap) - MARGIN;
        const position last = position_divide(corner[axis] + plan->frame.metres - 1, gap) + MARGIN;
        cells.count[axis] = (int)(last - cells.first[axis]) + 1;
    }
    const size_t total = (size_t)cells.count[0] * (size_t)cells.count[1];
    *count = 0;
    cells.darts = malloc(total * sizeof(dart));
    if (!cells.darts)
        return false;
    memset(cells.darts, -1, total * sizeof(dart));
    for (int phase = 0; phase < PHASES; phase++)
        throw_phase(plan, &cells, phase);
    for (int row = MARGIN; row < cells.count[1] - MARGIN; row++)
        for (int column = MARGIN; column < cells.count[0] - MARGIN; column++)
            *count += take_point(plan, &cells, corner, (int[]){column, row}, out + *count);
    free(cells.darts);
    return true;
}

static bool is_kept(const scatter_plan *plan, uint64_t id, const float *sample) {
    const double *range = plan->range;
    if (chunk_ground_depth(&plan->ground, sample) > 0)
        return false;
    /* A draw of its own, so that the ids that are kept stay evenly spread. */
    const double draw = (double)(seed_derive(id, 0) >> 11) * 0x1p-53;
    return range[0] == range[1] ||
           draw < (sample[plan->thinning] - range[0]) / (range[1] - range[0]);
}

static int32_t biome_of(const scatter_plan *plan, const float *sample) {
    if (plan->biome < 0)
        return -1;
    return (int32_t)fmin(floor((sample[plan->biome] + 1.0) * BIOMES / 2), BIOMES - 1);
}

static void locate(const scatter_plan *plan, const nt_scatter_point *point, position at[2]) {
    at[0] = position_from_double(point->x);
    at[1] = position_from_double(point->y);
    chunk_locate(&plan->frame, at);
}

/* From the heights one spacing to the west, east, north and south. */
static bool find_slopes(const scatter_plan *plan, position (*at)[2], nt_scatter_point *points,
                        size_t count) {
    const position step = plan->frame.width / (plan->frame.size - 1);
    position around[BATCH * AROUND][2];
    float heights[BATCH * AROUND];
    for (size_t i = 0; i < count * AROUND; i++) {
        memcpy(around[i], at[i / AROUND], sizeof *around);
        around[i][i / 2 % 2] += i % 2 ? step : -step;
    }
    if (count && field_plan_sample(plan->heights, *around, count * AROUND, heights) != NT_OK)
        return false;
    for (size_t i = 0; i < count; i++) {
        const float *near = heights + i * AROUND;
        const double east = (double)near[1] - near[0];
        const double south = (double)near[3] - near[2];
        const double rise = sqrt(east * east + south * south) * plan->frame.height_scale;
        points[i].slope = (float)(360 * exact_atan2_turns(rise, 2 * chunk_spacing(&plan->frame)));
    }
    return true;
}

bool scatter_settle(const scatter_plan *plan, nt_scatter_point *points, size_t *count) {
    size_t kept = 0;
    for (size_t first = 0; first < *count; first += BATCH) {
        const size_t used = *count - first < BATCH ? *count - first : BATCH;
        position at[BATCH][2];
        float samples[BATCH * 4];
        for (size_t i = 0; i < used; i++)
            locate(plan, &points[first + i], at[i]);
        if (field_plan_sample(plan->layers, *at, used, samples) != NT_OK)
            return false;
        size_t found = 0;
        for (size_t i = 0; i < used; i++) {
            const float *sample = samples + i * (size_t)plan->channels;
            nt_scatter_point point = points[first + i];
            if (!is_kept(plan, point.id, sample))
                continue;
            point.height = chunk_ground_height(&plan->ground, sample);
            point.biome = biome_of(plan, sample);
            memmove(at[found], at[i], sizeof *at);
            points[kept + found++] = point;
        }
        if (!find_slopes(plan, at, points + kept, found))
            return false;
        kept += found;
    }
    *count = kept;
    return true;
}
