/* The lattice route: the points behind the first octave of a tile, as JSON. */
#include "field/lattice.h"

#include <stdlib.h>

#include "describe/writer.h"
#include "encode/numbers.h"
#include "render/task.h"

enum { POINT_BYTES = 32 + 2 * NUMBERS_DOUBLE_BYTES + 2 * NUMBERS_FLOAT_BYTES };

#define POINT_NS 400.0

typedef struct {
    field_lattice lattice;
    int row;
} lattice_state;

/* Reading the points is quick, and tells how many there are. */
static nt_status prepare(task *work, nt_error *error) {
    field_lattice *lattice = &((lattice_state *)work->state)->lattice;
    const nt_status status = field_lattice_read(&work->request->spec, &work->request->grid,
                                                RENDER_MAX_LATTICE_POINTS, lattice, error);
    if (status == NT_OK) {
        const size_t count = (size_t)lattice->columns * (size_t)lattice->rows;
        work->cost_ns = (double)count * POINT_NS;
        work->body_bytes = TASK_FRAME_BYTES + count * POINT_BYTES;
        work->scratch_bytes = count * sizeof(lattice_point);
    }
    return status;
}

static bool start(task *work) {
    const field_lattice *lattice = &((lattice_state *)work->state)->lattice;
    buffer *out = &work->body;
    buffer_reserve(out, work->body_bytes);
    writer_open(out, NULL, '{');
    task_append_subject(work->request, out);
    writer_bool(out, "triangular", lattice->triangular);
    writer_bool(out, "has_gradients", lattice->has_gradients);
    writer_number(out, "cell_width", lattice->cell_width);
    writer_number(out, "row_height", lattice->row_height);
    writer_number(out, "scale", lattice->scale);
    writer_number(out, "columns", lattice->columns);
    writer_number(out, "rows", lattice->rows);
    writer_open(out, "points", '[');
    return true;
}

static nt_status step(task *work, nt_error *error) {
    (void)error;
    lattice_state *state = work->state;
    const field_lattice *lattice = &state->lattice;
    buffer *out = &work->body;
    for (int column = 0; column < lattice->columns; column++) {
        const lattice_point *point = &lattice->points[state->row * lattice->columns + column];
        writer_open(out, NULL, '{');
        writer_number(out, "x", point->x);
        writer_number(out, "y", point->y);
        if (lattice->has_gradients) {
            writer_key(out, "gradient");
            numbers_append_float_rows(out, point->gradient, 1, 2, NUMBERS_JSON, NUMBERS_EXACT);
        } else {
            writer_key(out, "value");
            numbers_append_floats(out, &point->value, 1, NUMBERS_EXACT);
        }
        buffer_puts(out, "}");
    }
    work->spent_ns += lattice->columns * POINT_NS;
    work->done = ++state->row == lattice->rows;
    if (work->done)
        buffer_puts(out, "]}\n");
    return NT_OK;
}

static void release(void *state) {
    free(((lattice_state *)state)->lattice.points);
}

const task_kind task_lattice = {sizeof(lattice_state), prepare, start, step, release};
