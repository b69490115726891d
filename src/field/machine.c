/* Running a plan on one block of samples at a time. */
#include "field/machine.h"

#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };

/* The padding keeps planes from sharing cache sets. */
static size_t stride_for(int samples) {
    return (size_t)samples + NOISE_LANES;
}

static size_t bytes_for(const field_plan *plan, int samples) {
    const size_t floats =
        (size_t)plan->thin_planes * GRID_MAX_SIDE + (size_t)plan->full_planes * stride_for(samples);
    return ALIGNMENT + sizeof(source_scratch) + floats * sizeof(float);
}

size_t field_plan_scratch_bytes(const field_plan *plan) {
    return bytes_for(plan, plan->block_rows * GRID_MAX_SIDE);
}

bool machine_open(machine *m, const field_plan *plan, int samples) {
    char *memory = malloc(bytes_for(plan, samples));
    if (!memory)
        return false;
    m->plan = plan;
    m->allocation = memory;
    m->scratch = (source_scratch *)(memory + ALIGNMENT - (uintptr_t)memory % ALIGNMENT);
    m->thin = (float *)(m->scratch + 1);
    m->full = m->thin + (size_t)plan->thin_planes * GRID_MAX_SIDE;
    m->full_stride = stride_for(samples);
    return true;
}

void machine_close(machine *m) {
    free(m->allocation);
}

static const op *op_at(const machine *m, ref r) {
    return &m->plan->code.program.ops[r / REF_PARTS];
}

static float *plane_of(const machine *m, ref r) {
    const op *o = op_at(m, r);
    const size_t plane = (size_t)m->plan->placements[r / REF_PARTS].plane[r % REF_PARTS];
    if (o->shape == SHAPE_FULL)
        return m->full + plane * m->full_stride;
    return o->kind == OP_CONSTANT ? m->plan->constants[plane] : m->thin + plane * GRID_MAX_SIDE;
}

static uint32_t *words_of(const machine *m, ref r) {
    return (uint32_t *)plane_of(m, r);
}

static wide wide_of(const machine *m, ref r) {
    return (wide){{words_of(m, r), words_of(m, r + 1), words_of(m, r + 2), words_of(m, r + 3)}};
}

static operand operand_of(const machine *m, ref r) {
    if (r == REF_NONE)
        return (operand){NULL, 0};
    return (operand){plane_of(m, r), op_at(m, r)->shape == SHAPE_FULL ? SIZE_MAX : 0};
}

wide machine_input(const machine *m, int axis) {
    return wide_of(m, m->plan->code.inputs[axis]);
}

static void run_noise(const machine *m, const op *o, ref result, int width, int height) {
    wide at[NOISE_MAX_AXES];
    for (int a = 0; a < o->noise->basis.axes; a++)
        at[a] = wide_of(m, o->in[a]);
    if (op_at(m, o->in[0])->shape == SHAPE_COLUMNS) {
        source_grid(o->noise, at, width, height, plane_of(m, result), m->scratch);
        return;
    }
    const float *in[NOISE_MAX_INPUTS];
    for (int n = 0; n < NOISE_MAX_INPUTS; n++)
        in[n] = operand_of(m, o->in[NOISE_MAX_AXES + n]).data;
    float *out[NOISE_MAX_OUTPUTS];
    for (int n = 0; n < op_outputs(o); n++)
        out[n] = plane_of(m, result + n);
    source_points(o->noise, at, in, width * height, o->slopes, out, m->scratch);
}

static void run_spread(const machine *m, const op *o, ref result, int width, int height) {
    const wide_kernels *kernels = SIMD_PICK(wide_table);
    const shape from = op_at(m, o->in[0])->shape;
    for (int part = 0; part < op_outputs(o); part++) {
        const uint32_t *in = words_of(m, o->in[0] + part);
        uint32_t *out = words_of(m, result + part);
        if (from == SHAPE_ROWS)
            kernels->spread_rows(in, width, height, out);
        else if (from == SHAPE_COLUMNS)
            kernels->spread_columns(in, width, height, out);
        else
            kernels->spread_rows(in, width * height, 1, out);
    }
}

static void run_coordinate(const machine *m, const op *o, ref result, int count) {
    const wide_kernels *kernels = SIMD_PICK(wide_table);
    const wide in = wide_of(m, o->in[0]);
    if (o->kind == OP_FLOAT) {
        kernels->to_float(&in, count, plane_of(m, result));
        return;
    }
    const wide out = wide_of(m, result);
    if (o->kind == OP_SHIFT) {
        kernels->shift(&in, o->amount, count, &out);
    } else if (o->kind == OP_SCALE) {
        kernels->scale(&in, wide_factor_of(o->number), count, &out);
    } else if (o->kind == OP_DISPLACE) {
        kernels->displace(&in, plane_of(m, o->in[1]), (float)o->number, count, &out);
    } else if (o->kind == OP_SUM || o->kind == OP_DIFFERENCE) {
        const wide other = wide_of(m, o->in[1]);
        kernels->add(&in, &other, o->kind == OP_DIFFERENCE, count, &out);
    } else {
        for (int k = 0; k < WIDE_LIMBS; k++) {
            if ((k >= WIDE_LIMBS / 2) == (o->kind == OP_WHOLE))
                memcpy(out.limb[k], in.limb[k], (size_t)count * sizeof(uint32_t));
            else
                memset(out.limb[k], 0, (size_t)count * sizeof(uint32_t));
        }
    }
}

void machine_run(const machine *m, int width, int height) {
    const arithmetic_kernels *arithmetic = SIMD_PICK(arithmetic_table);
    const program *p = &m->plan->code.program;
    const int counts[] = {[SHAPE_UNIFORM] = NOISE_LANES,
                          [SHAPE_COLUMNS] = width,
                          [SHAPE_ROWS] = noise_round_up(height),
                          [SHAPE_FULL] = width * height};
    for (int i = 0; i < p->count; i++) {
        const op *o = &p->ops[i];
        const ref result = i * REF_PARTS;
        if (!m->plan->placements[i].live || o->kind == OP_CONSTANT || o->kind == OP_INPUT)
            continue;
        if (o->kind == OP_MATH) {
            operand in[MATH_MAX_OPERANDS];
            for (int n = 0; n < MATH_MAX_OPERANDS; n++)
                in[n] = operand_of(m, o->in[n]);
            arithmetic->math[o->math](in, (size_t)counts[o->shape], plane_of(m, result));
        } else if (o->kind == OP_NOISE) {
            run_noise(m, o, result, width, height);
        } else if (o->kind == OP_ORIGIN) {
            for (int k = 0; k < WIDE_LIMBS; k++)
                memset(words_of(m, result + k), 0, NOISE_LANES * sizeof(uint32_t));
        } else if (o->kind == OP_SPREAD) {
            run_spread(m, o, result, width, height);
        } else {
            run_coordinate(m, o, result, counts[o->shape]);
        }
    }
}

void machine_emit(const machine *m, int width, int height, int columns, float *out,
                  size_t out_stride) {
    const compiled_field *code = &m->plan->code;
    for (int c = 0; c < code->channels; c++)
        SIMD_PICK(arithmetic_table)
            ->emit(operand_of(m, code->outputs[c]), (size_t)width, columns, height,
                   code->unit_range ? 1 : ARITHMETIC_LIMIT, out + c, out_stride, code->channels);
}
