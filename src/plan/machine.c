/* Running a plan on one block of samples at a time.
 *
 * A block is up to 64 by 64 samples. First come the operations on its columns and rows, and the
 * noise that has a grid kernel, which is cheapest over many rows. Then all the others run on one
 * chunk of a few rows at a time, so that their results stay in the first-level cache, and each
 * chunk is copied out as it is done. Every step is one call of a vector kernel on whole planes, so
 * the cost of interpreting is spread over hundreds of samples. */
#include "plan/machine.h"

#include <stdlib.h>
#include <string.h>

#include "base/assert.h"
#include "plan/prune.h"

enum { ALIGNMENT = 64, NARROW = CHUNK_SAMPLES / GRID_MAX_SIDE };

/* The padding keeps planes from sharing cache sets. */
static size_t stride_for(int samples) {
    return (size_t)samples + NOISE_LANES;
}

static size_t floats_for(const sample_plan *plan, int samples, size_t stride[STORE_COUNT]) {
    stride[STORE_CONSTANT] = NOISE_LANES;
    stride[STORE_LINE] = GRID_MAX_SIDE;
    stride[STORE_BLOCK] = stride_for(samples);
    stride[STORE_CHUNK] = stride_for(samples < CHUNK_SAMPLES ? samples : CHUNK_SAMPLES);
    size_t floats = 0;
    for (int store = 0; store < STORE_COUNT; store++)
        if (store != STORE_CONSTANT)
            floats += (size_t)plan->plane_counts[store] * stride[store];
    return floats;
}

size_t machine_bytes(const sample_plan *plan) {
    const program *p = &plan->program;
    const size_t per_op = sizeof(placement) + sizeof(plan_step) + sizeof *plan->constants;
    const size_t own = sizeof *plan + (size_t)p->capacity * sizeof(op) + (size_t)p->count * per_op +
                       p->source_bytes;
    size_t stride[STORE_COUNT];
    return own + ALIGNMENT + sizeof(source_scratch) + prune_bytes(plan) +
           floats_for(plan, plan->block_rows * GRID_MAX_SIDE, stride) * sizeof(float);
}

bool machine_open(machine *m, const sample_plan *plan, int samples) {
    ASSERT(plan->steps && samples % NOISE_LANES == 0);
    char *memory = malloc(ALIGNMENT + sizeof(source_scratch) + prune_bytes(plan) +
                          floats_for(plan, samples, m->stride) * sizeof(float));
    if (!memory)
        return false;
    m->plan = plan;
    m->planes = NULL;
    m->arithmetic = SIMD_PICK(arithmetic_table);
    m->wide = SIMD_PICK(wide_table);
    m->allocation = memory;
    m->packed_columns = m->packed_rows = 0;
    m->scratch = (source_scratch *)(memory + ALIGNMENT - (uintptr_t)memory % ALIGNMENT);
    m->base[STORE_CONSTANT] = plan->constants[0];
    float *next = (float *)(m->scratch + 1);
    for (int store = 0; store < STORE_COUNT; store++) {
        if (store == STORE_CONSTANT)
            continue;
        m->base[store] = next;
        next += (size_t)plan->plane_counts[store] * m->stride[store];
    }
    m->pruning = next;
    if (samples >= plan->prune_samples)
        prune_start(plan, m->pruning);
    return true;
}

void machine_close(machine *m) {
    free(m->allocation);
}

static float *floats_at(const machine *m, plane where) {
    return m->base[where.store] + where.index * m->stride[where.store];
}

static operand operand_at(const machine *m, plane where) {
    const bool varies = where.store == STORE_BLOCK || where.store == STORE_CHUNK;
    return (operand){floats_at(m, where), varies ? SIZE_MAX : 0};
}

static plane place_of(const machine *m, ref r) {
    ASSERT_HOT(m->plan->placements[r / REF_PARTS].live);
    return m->plan->placements[r / REF_PARTS].planes[r % REF_PARTS];
}

static float *plane_of(const machine *m, ref r) {
    return floats_at(m, place_of(m, r));
}

static uint32_t *words_of(const machine *m, ref r) {
    return (uint32_t *)plane_of(m, r);
}

static wide wide_of(const machine *m, ref r) {
    const plane *planes = m->plan->placements[r / REF_PARTS].planes;
    wide limbs;
    for (int k = 0; k < WIDE_LIMBS; k++)
        limbs.limb[k] = (uint32_t *)floats_at(m, planes[k]);
    return limbs;
}

wide machine_input(const machine *m, int axis) {
    return wide_of(m, m->plan->inputs[axis]);
}

float *machine_plane(const machine *m, ref r) {
    return plane_of(m, r);
}

/* How many equal values in a row a result of a chunk is known to have, or 0. */
static int equal_in_row(const machine *m, ref r, int width, int height) {
    const op *ops = m->plan->program.ops;
    const op *o = &ops[r / REF_PARTS];
    const shape from = o->kind == OP_SPREAD ? ops[o->in[0] / REF_PARTS].shape : SHAPE_FULL;
    if (from == SHAPE_UNIFORM)
        return width * height;
    return from == SHAPE_ROWS && !m->packed_columns ? width : 0;
}

static void run_noise(const machine *m, const op *o, ref result, int width, int height) {
    wide at[NOISE_MAX_AXES];
    for (int a = 0; a < o->noise->basis.axes; a++)
        at[a] = wide_of(m, o->in[a]);
    if (place_of(m, result).store == STORE_BLOCK) {
        source_grid(o->noise, at, width, height, plane_of(m, result), m->scratch);
        return;
    }
    const float *in[NOISE_MAX_INPUTS];
    for (int n = 0; n < NOISE_MAX_INPUTS; n++)
        in[n] =
            o->in[NOISE_MAX_AXES + n] == REF_NONE ? NULL : plane_of(m, o->in[NOISE_MAX_AXES + n]);
    float *out[NOISE_MAX_OUTPUTS];
    for (int n = op_outputs(o); n-- > 0;)
        out[n] = plane_of(m, result + n);
    int equal[NOISE_MAX_AXES];
    for (int a = 0; a < o->noise->basis.axes; a++)
        equal[a] = equal_in_row(m, o->in[a], width, height);
    source_points(o->noise, at, equal, in, width * height, o->slopes, out, m->scratch);
}

static void spread_packed(const machine *m, const uint32_t *in, shape from, int count,
                          uint32_t *out) {
    for (int i = 0, row = 0; i < count; row += row + 1 < m->packed_rows)
        for (int column = 0; column < m->packed_columns && i < count; column++, i++)
            memcpy(out + i, in + (from == SHAPE_ROWS ? row : column), sizeof *out);
}

static void run_spread(const machine *m, const op *o, ref result, int width, int first_row,
                       int height) {
    const wide_kernels *kernels = m->wide;
    const shape from = m->plan->program.ops[o->in[0] / REF_PARTS].shape;
    for (int part = op_outputs(o); part-- > 0;) {
        const uint32_t *in = words_of(m, o->in[0] + part);
        uint32_t *out = words_of(m, result + part);
        if (m->packed_columns && from != SHAPE_UNIFORM)
            spread_packed(m, in, from, width, out);
        else if (from == SHAPE_ROWS)
            kernels->spread_rows(in + first_row, width, height, out);
        else if (from == SHAPE_COLUMNS)
            kernels->spread_columns(in, width, height, out);
        else
            kernels->spread_rows(in, width * height, 1, out);
    }
}

/* Keeps the limbs of a coordinate from first up to end, and clears the others. */
static void keep_limbs(const machine *m, const op *o, ref result, int first, int end, int count) {
    const size_t bytes = (size_t)count * sizeof(uint32_t);
    for (int k = 0; k < WIDE_LIMBS; k++) {
        if (k >= first && k < end)
            memcpy(words_of(m, result + k), words_of(m, o->in[0] + k), bytes);
        else
            memset(words_of(m, result + k), 0, bytes);
    }
}

/* Any step but arithmetic. count is how many samples the shape of its result has. */
static void run_op(const machine *m, int index, int width, int first_row, int height, int count) {
    const op *o = &m->plan->program.ops[index];
    const ref result = index * REF_PARTS;
    const wide_kernels *kernels = m->wide;
    wide in[2];
    wide out;
    if (o->coordinate) {
        out = wide_of(m, result);
        source_forget_run(m->scratch, &out);
    }
    switch (o->kind) {
    case OP_NOISE:
        run_noise(m, o, result, width, height);
        return;
    case OP_SPREAD:
        run_spread(m, o, result, width, first_row, height);
        return;
    case OP_FLOAT:
        in[0] = wide_of(m, o->in[0]);
        kernels->to_float(in, count, plane_of(m, result));
        return;
    case OP_SHIFT:
        in[0] = wide_of(m, o->in[0]);
        kernels->shift(in, o->amount, count, &out);
        return;
    case OP_SCALE:
        in[0] = wide_of(m, o->in[0]);
        kernels->scale(in, wide_factor_of(o->number), count, &out);
        return;
    case OP_DISPLACE:
        in[0] = wide_of(m, o->in[0]);
        kernels->displace(in, plane_of(m, o->in[1]), (float)o->number, count, &out);
        return;
    case OP_SUM:
    case OP_DIFFERENCE:
        in[0] = wide_of(m, o->in[0]);
        in[1] = wide_of(m, o->in[1]);
        kernels->add(&in[0], &in[1], o->kind == OP_DIFFERENCE, count, &out);
        return;
    case OP_ORIGIN:
        keep_limbs(m, o, result, 0, 0, count);
        return;
    case OP_FRACTION:
        keep_limbs(m, o, result, 0, WIDE_LIMBS / 2, count);
        return;
    case OP_WHOLE:
        keep_limbs(m, o, result, WIDE_LIMBS / 2, WIDE_LIMBS, count);
        return;
    case OP_MATH: /* run_steps has it */
    case OP_CONSTANT:
    case OP_COEFFICIENTS:
    case OP_DRAINAGE:
    case OP_INPUT: /* these four are never steps */
        break;
    }
    UNREACHABLE();
}

/* The rows from first_row of the block. */
static void run_steps(const machine *m, const plan_step *from, const plan_step *to, int width,
                      int first_row, int height) {
    const arithmetic_kernels *arithmetic = m->arithmetic;
    const int counts[] = {[SHAPE_UNIFORM] = NOISE_LANES,
                          [SHAPE_COLUMNS] = width,
                          [SHAPE_ROWS] = noise_round_up(height),
                          [SHAPE_FULL] = width * height};
    source_forget(m->scratch);
    for (const plan_step *s = from; s < to; s++) {
        if (s->math != MATH_COUNT) {
            const operand in[MATH_MAX_OPERANDS] = {operand_at(m, s->in[0]), operand_at(m, s->in[1]),
                                                   operand_at(m, s->in[2]),
                                                   operand_at(m, s->in[3])};
            const int count = counts[s->out.store == STORE_CHUNK ? SHAPE_FULL : SHAPE_UNIFORM];
            arithmetic->math[s->math](in, (size_t)count, floats_at(m, s->out));
            continue;
        }
        run_op(m, s->op, width, first_row, height, counts[m->plan->program.ops[s->op].shape]);
    }
}

static bool has_chunk_steps(const machine *m) {
    return m->plan->block_steps < m->plan->step_count;
}

int machine_next_columns(const machine *m, int left) {
    if (left >= GRID_MAX_SIDE)
        return GRID_MAX_SIDE;
    const int odd = left % NOISE_LANES;
    return has_chunk_steps(m) && odd < left && odd <= NARROW ? left - odd : left;
}

static void emit(const machine *m, int width, int columns, int rows, float *out,
                 size_t out_stride) {
    const sample_plan *plan = m->plan;
    for (int c = 0; c < plan->channels; c++)
        m->arithmetic->emit(operand_at(m, place_of(m, plan->outputs[c])), (size_t)width, columns,
                            rows, plan_output_limit(plan),
                            m->planes ? m->planes[c] + (out - m->planes[0]) : out + c, out_stride,
                            m->planes ? 1 : plan->channels);
}

/* Sizes such as 257, and the border that shading needs, leave a block of a column or two. Its
 * samples are moved together into one row, so that whole vectors are not spent on them. */
static void run_packed(machine *m, step_list steps, int height, int columns, float *out,
                       size_t out_stride) {
    const sample_plan *plan = m->plan;
    for (int index = 0; index < plan->plane_counts[STORE_BLOCK]; index++) {
        float *samples = floats_at(m, (plane){STORE_BLOCK, (uint16_t)index});
        for (int row = 1; row < height; row++)
            memcpy(samples + row * columns, samples + row * NOISE_LANES, NARROW * sizeof(float));
    }
    m->packed_columns = columns;
    m->packed_rows = height;
    run_steps(m, steps.middle, steps.end, noise_round_up(columns * height), 0, 1);
    m->packed_columns = 0;
    emit(m, columns, columns, height, out, out_stride);
}

/* Rows are padded with coordinates that are not theirs, so they are not left to the kernel. */
static span input_span(const machine *m, int axis, int width, int height) {
    const wide input = machine_input(m, axis);
    const shape varies = m->plan->program.ops[m->plan->inputs[axis] / REF_PARTS].shape;
    if (varies != SHAPE_ROWS)
        return SIMD_PICK(locate_table)
            ->range(&input, varies == SHAPE_FULL      ? width * height
                            : varies == SHAPE_COLUMNS ? width
                                                      : NOISE_LANES);
    uint32_t limbs[WIDE_LIMBS][GRID_MAX_SIDE];
    for (int k = 0; k < WIDE_LIMBS; k++)
        for (int row = 0; row < GRID_MAX_SIDE; row++)
            limbs[k][row] = input.limb[k][row < height ? row : 0];
    return SIMD_PICK(locate_table)
        ->range(&(wide){{limbs[0], limbs[1], limbs[2], limbs[3]}}, GRID_MAX_SIDE);
}

static step_list steps_for_block(const machine *m, int width, int height, int columns) {
    const sample_plan *plan = m->plan;
    if (columns * height < plan->prune_samples)
        return (step_list){plan->steps, plan->steps + plan->block_steps,
                           plan->steps + plan->step_count};
    span inputs[NOISE_MAX_AXES];
    for (int a = 0; a < plan->input_count; a++)
        inputs[a] = input_span(m, a, width, height);
    return prune_steps(plan, inputs, m->pruning);
}

void machine_run(machine *m, int width, int height, int columns, float *out, size_t out_stride) {
    ASSERT(width % NOISE_LANES == 0 && columns >= 1 && columns <= width && height >= 1);
    ASSERT(stride_for(width * height) <= m->stride[STORE_BLOCK]);
    const step_list steps = steps_for_block(m, width, height, columns);
    run_steps(m, steps.first, steps.middle, width, 0, height);
    if (has_chunk_steps(m) && columns <= NARROW && height > 1) {
        run_packed(m, steps, height, columns, out, out_stride);
        return;
    }
    const int chunk_rows = has_chunk_steps(m) ? CHUNK_SAMPLES / width : height;
    float *block = m->base[STORE_BLOCK];
    for (int row = 0; row < height; row += chunk_rows) {
        const int rows = height - row < chunk_rows ? height - row : chunk_rows;
        m->base[STORE_BLOCK] = block + row * width;
        run_steps(m, steps.middle, steps.end, width, row, rows);
        emit(m, width, columns, rows, out + (size_t)row * out_stride, out_stride);
    }
    m->base[STORE_BLOCK] = block;
}
