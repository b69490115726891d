/* Feeding a plan with the exact coordinates of a window's samples, or of scattered points.
 *
 * A sample's position is a fraction with a whole numerator and denominator. It is stepped through
 * as in Bresenham's lines, with a quotient and a remainder, so no rounding builds up along a row.
 * On a plane, a block needs only one position for each column and one for each row. On a sphere,
 * each row is a circle of latitude and each column an angle around it, and their products give the
 * point in space. */
#include "plan/run.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "base/exact.h"
#include "noise/sphere.h"
#include "plan/machine.h"
#include "plan/single.h"
#include "plan/taps.h"

/* Steps through start + floor((first + n * step) * unit / denominator) with no rounding error, so
 * that a position has the same bits whichever tile and size name it. */
typedef struct {
    position at, stride;
    uint64_t rest, rest_stride, denominator;
} stepper;

static stepper stepper_at(position start, int64_t first, int step, position unit,
                          uint64_t denominator) {
    const position numerator = (position)first * unit;
    position quotient = numerator / denominator;
    position rest = numerator - quotient * denominator;
    if (rest < 0) {
        rest += denominator;
        quotient--;
    }
    const uint128 stride = (uint128)(step * unit) / denominator;
    return (stepper){start + quotient, (position)stride, (uint64_t)rest,
                     (uint64_t)((uint128)(step * unit) - stride * denominator), denominator};
}

static position stepper_next(stepper *s) {
    const position at = s->at;
    s->rest += s->rest_stride;
    const bool carries = s->rest >= s->denominator;
    s->rest -= carries ? s->denominator : 0;
    s->at += s->stride + carries;
    return at;
}

static position unit_of(const sample_window *window) {
    return window->frame.width ? window->frame.width : POSITION_ONE;
}

/* From the sample that is index spacings past start, or half a spacing more. */
static stepper grid_stepper(const sample_window *window, position start, int index, bool centred) {
    return stepper_at(start, 2 * (int64_t)index + centred, 2, unit_of(window),
                      2 * (uint64_t)window->steps << window->zoom);
}

static stepper tile_stepper(const sample_window *window, int axis, int index) {
    const position corner = (axis ? window->y : window->x) * (unit_of(window) >> window->zoom);
    return grid_stepper(window, window->frame.origin[axis] + corner, index, window->centred);
}

/* The y of count rows, from index. */
static void list_rows(const sample_window *window, int index, int count, position *out) {
    const sample_frame *frame = &window->frame;
    stepper down = tile_stepper(window, 1, index);
    for (int n = 0; n < count; n++)
        out[n] = frame->row_at ? frame->row_at(frame->context, index + n) : stepper_next(&down);
}

static void fill(stepper *from, int count, const wide *out) {
    stepper s = *from;
    const wide limbs = *out;
    for (int i = 0; i < count; i++)
        wide_set(&limbs, i, stepper_next(&s));
    *from = s;
}

/* t as the share of the loop that has passed, if there is a loop. */
static position along_loop(const sample_plan *plan, position t) {
    if (!plan->loop)
        return t;
    const position rest = t % plan->loop;
    const uint128 passed = (uint128)(rest < 0 ? rest + plan->loop : rest);
    /* Long division in two steps; a loop has at most 85 bits. */
    const uint128 high = (passed << 32) / (uint128)plan->loop;
    return (position)(high << 32 |
                      (((passed << 32) % (uint128)plan->loop) << 32) / (uint128)plan->loop);
}

/* Sets the axes from first (of x, y, t, w) to one value for all samples. */
static void set_uniform_axes(const machine *m, int first, position t) {
    const sample_plan *plan = m->plan;
    for (int a = first; a < plan->how.axes; a++) {
        const wide input = machine_input(m, a + plan->sphere);
        const position value = a == 2 ? along_loop(plan, t) : plan->how.w;
        for (int lane = 0; lane < NOISE_LANES; lane++)
            wide_set(&input, lane, value);
    }
}

static double longitude_turns(position x) {
    return (double)((uint64_t)x >> 11) * 0x1p-53;
}

static wide wide_from(const wide *in, int first) {
    return (wide){
        {in->limb[0] + first, in->limb[1] + first, in->limb[2] + first, in->limb[3] + first}};
}

/* The rows of one band of blocks. On a sphere, fills in their radii. */
static void set_rows(const machine *m, const position *rows, int height, double *radii) {
    const sample_plan *plan = m->plan;
    const wide input = machine_input(m, 1);
    if (!plan->sphere) {
        for (int row = 0; row < noise_round_up(height); row++)
            wide_set(&input, row, rows[row]);
        return;
    }
    double souths[GRID_MAX_SIDE] = {0};
    for (int row = 0; row < height; row++) {
        const parallel circle = parallel_at(rows[row]);
        radii[row] = circle.radius;
        souths[row] = circle.south;
    }
    SIMD_PICK(wide_table)->from_products(souths, 1, noise_round_up(height), &input);
}

static void set_columns(const machine *m, stepper *columns, int width, int height,
                        const double *radii) {
    if (!m->plan->sphere) {
        const wide input = machine_input(m, 0);
        fill(columns, width, &input);
        return;
    }
    double around[2][GRID_MAX_SIDE];
    for (int i = 0; i < width; i++) {
        const double turns = longitude_turns(stepper_next(columns));
        around[0][i] = exact_cos_turns(turns);
        around[1][i] = exact_sin_turns(turns);
    }
    for (int n = 0; n < 2; n++) {
        const wide input = machine_input(m, 2 * n);
        for (int row = 0; row < height; row++) {
            const wide part = wide_from(&input, row * width);
            SIMD_PICK(wide_table)->from_products(around[n], radii[row], width, &part);
        }
    }
}

static int smaller(int a, int b) {
    return a < b ? a : b;
}

static reader_span span_of(const sample_window *window, int axis, int first, int count) {
    const sample_frame *frame = &window->frame;
    if (axis == 1 && frame->row_at)
        return (reader_span){frame->row_at(frame->context, first),
                             frame->row_at(frame->context, first + count - 1)};
    return (reader_span){tile_stepper(window, axis, first).at,
                         tile_stepper(window, axis, first + count - 1).at};
}

static bool read_taps(const machine *m, const sample_window *window, int column, int columns,
                      const position *y, int rows) {
    static const position zeros[GRID_MAX_SIDE];
    position x[GRID_MAX_SIDE] = {0};
    stepper across = tile_stepper(window, 0, window->first_column + column);
    for (int n = 0; n < columns; n++)
        x[n] = stepper_next(&across);
    const bool has_y = !m->plan->how.ignores_y;
    const reader_span all_y = window->grid_rows
                                  ? span_of(window, 1, window->first_grid_row, window->grid_rows)
                                  : span_of(window, 1, window->first_row, window->rows);
    return taps_read_block(
        m, &(reader_block){span_of(window, 0, window->first_column, window->columns),
                           has_y ? all_y : (reader_span){0, 0}, x, has_y ? y : zeros, columns, rows,
                           noise_round_up(columns)});
}

static nt_status run_window(const sample_plan *plan, const sample_window *window, float *out,
                            size_t stride, float *const *planes) {
    ASSERT(plan->how.on_grid && window->columns >= 1 && window->rows >= 0);
    /* The stepper's denominator must leave a bit to spare. */
    ASSERT(window->zoom >= 0 && window->zoom < 62 && window->steps >= 1 &&
           window->steps <= (int64_t)1 << (61 - window->zoom));
    const int side = window->columns;
    const int row_count = window->rows;
    const size_t channels = planes ? 1 : (size_t)plan->channels;
    machine m;
    if (!machine_open(&m, plan,
                      smaller(noise_round_up(side), GRID_MAX_SIDE) *
                          smaller(row_count, plan->block_rows)))
        return NT_NO_MEMORY;
    m.planes = planes;
    const position t = plan->how.t + window->frame.origin[2];
    set_uniform_axes(&m, 2, grid_stepper(window, t, window->slice, false).at);
    const stepper first_column = tile_stepper(window, 0, window->first_column);
    for (int row = 0; row < row_count; row += plan->block_rows) {
        const int height = smaller(row_count - row, plan->block_rows);
        double radii[GRID_MAX_SIDE] = {0};
        position y[GRID_MAX_SIDE] = {0};
        list_rows(window, window->first_row + row, noise_round_up(height), y);
        if (plan->reads_inputs)
            set_rows(&m, y, height, radii);
        stepper columns = first_column;
        for (int column = 0, used = 0; column < side; column += used) {
            used = machine_next_columns(&m, side - column);
            const int width = noise_round_up(used);
            if (plan->reads_inputs)
                set_columns(&m, &columns, width, height, radii);
            if (plan->program.tap_count && !read_taps(&m, window, column, used, y, height)) {
                machine_close(&m);
                return NT_NO_MEMORY;
            }
            machine_run(&m, width, height, used,
                        out + (size_t)row * stride + (size_t)column * channels, stride);
        }
    }
    if (window->first_row + row_count >= window->first_grid_row + window->grid_rows ||
        !window->grid_rows)
        for (int n = 0; n < plan->program.reader_count; n++)
            reader_unpin(plan->program.readers[n]);
    machine_close(&m);
    return NT_OK;
}

nt_status plan_run_window(const sample_plan *plan, const sample_window *window, float *out) {
    return run_window(plan, window, out, (size_t)window->columns * (size_t)plan->channels, NULL);
}

nt_status plan_run_planes(const sample_plan *plan, const sample_window *window,
                          float *const *planes, size_t stride) {
    return run_window(plan, window, planes[0], stride, planes);
}

static void set_point(const sample_plan *plan, const wide *inputs, int i, const position *point) {
    const int given = plan->how.given_axes;
    const position y = given > 1 ? point[1] : 0;
    if (plan->sphere) {
        const parallel circle = parallel_at(y);
        const double turns = longitude_turns(point[0]);
        const double around[3] = {exact_cos_turns(turns), circle.south, exact_sin_turns(turns)};
        for (int a = 0; a < 3; a++) {
            const wide part = wide_from(&inputs[a], i);
            SIMD_PICK(wide_table)->from_products(&around[a], a == 1 ? 1 : circle.radius, 1, &part);
        }
    } else {
        wide_set(&inputs[0], i, point[0]);
        wide_set(&inputs[1], i, y);
    }
    for (int a = 2; a < given; a++)
        wide_set(&inputs[a + plan->sphere], i, a == 2 ? along_loop(plan, point[a]) : point[a]);
}

/* Both kinds of reader fill in count points from first, and return false if one is not allowed. */
typedef bool point_reader(const sample_plan *plan, const void *points, size_t first, int count,
                          const wide *inputs);

static bool read_positions(const sample_plan *plan, const void *points, size_t first, int count,
                           const wide *inputs) {
    const size_t axes = (size_t)plan->how.given_axes;
    for (int i = 0; i < count; i++)
        set_point(plan, inputs, i, (const position *)points + (first + (size_t)i) * axes);
    return true;
}

static bool convert_point(const double *from, int axes, position *point) {
    for (int a = 0; a < axes; a++) {
        if (!(fabs(from[a]) <= POSITION_LIMIT))
            return false;
        point[a] = position_from_double(from[a]);
    }
    return true;
}

static bool read_doubles(const sample_plan *plan, const void *points, size_t first, int count,
                         const wide *inputs) {
    const int axes = plan->how.given_axes;
    const double *from = (const double *)points + first * (size_t)axes;
    bool allowed = true;
    if (axes > 1 && !plan->sphere && !plan->loop) {
        for (int a = 0; a < axes; a++)
            allowed &= SIMD_PICK(wide_table)->from_doubles(from + a, axes, count, &inputs[a]);
        return allowed;
    }
    for (int i = 0; i < count; i++, from += axes) {
        position point[NOISE_MAX_AXES] = {0};
        if (!convert_point(from, axes, point))
            return false;
        set_point(plan, inputs, i, point);
    }
    return true;
}

/* One coordinate of a point, of either kind. */
static position coordinate_of(point_reader *read, const void *points, size_t index) {
    return read == read_doubles ? position_from_double(((const double *)points)[index])
                                : ((const position *)points)[index];
}

static bool read_point_taps(const machine *m, point_reader *read, const void *points, size_t first,
                            int count) {
    const size_t axes = (size_t)m->plan->how.given_axes;
    position at[2][CHUNK_SAMPLES];
    for (int i = 0; i < count; i++) {
        const size_t index = (first + (size_t)i) * axes;
        at[0][i] = coordinate_of(read, points, index);
        at[1][i] = axes > 1 && !m->plan->how.ignores_y ? coordinate_of(read, points, index + 1) : 0;
    }
    return taps_read_points(m, at[0], at[1], count);
}

static nt_status sample(const sample_plan *plan, point_reader *read, const void *points,
                        size_t count, float *out) {
    ASSERT(!plan->how.on_grid);
    machine m;
    if (!machine_open(&m, plan, count < CHUNK_SAMPLES ? noise_round_up((int)count) : CHUNK_SAMPLES))
        return NT_NO_MEMORY;
    const int varying = plan->how.given_axes > 2 ? plan->how.given_axes : 2;
    set_uniform_axes(&m, varying, plan->how.t);
    wide inputs[NOISE_MAX_AXES] = {0};
    for (int a = 0; a < varying + plan->sphere; a++)
        inputs[a] = machine_input(&m, a);
    nt_status status = NT_OK;
    for (size_t first = 0; first < count; first += CHUNK_SAMPLES) {
        const int used = count - first < CHUNK_SAMPLES ? (int)(count - first) : CHUNK_SAMPLES;
        const int width = noise_round_up(used);
        if (!read(plan, points, first, used, inputs)) {
            status = NT_BAD_VALUE;
            break;
        }
        if (plan->program.tap_count && !read_point_taps(&m, read, points, first, used)) {
            status = NT_NO_MEMORY;
            break;
        }
        for (int a = 0; a < varying + plan->sphere; a++)
            for (int i = used; i < width; i++)
                wide_set(&inputs[a], i, 0);
        machine_run(&m, width, 1, used, out + first * (size_t)plan->channels, 0);
    }
    machine_close(&m);
    return status;
}

nt_status plan_run_points(const sample_plan *plan, const position *points, size_t count,
                          float *out) {
    if (count == 1 && plan_run_single(plan, points, out))
        return NT_OK;
    return sample(plan, read_positions, points, count, out);
}

nt_status plan_run_doubles(const sample_plan *plan, const double *points, size_t count,
                           float *out) {
    position point[NOISE_MAX_AXES] = {0};
    if (count == 1 && plan->single && convert_point(points, plan->how.given_axes, point) &&
        plan_run_single(plan, point, out))
        return NT_OK;
    return sample(plan, read_doubles, points, count, out);
}
