/* The lattice route: the points behind the first octave of a tile, as JSON. */
#include <stdlib.h>

#include "base/number_print.h"
#include "encode/json_writer.h"
#include "field/lattice.h"
#include "render/renderer.h"

enum { POINT_BYTES = 32 + 2 * NUMBERS_DOUBLE_BYTES + 2 * NUMBERS_FLOAT_BYTES };

#define POINT_NS 400.0

typedef struct {
    field_lattice lattice;
    int row;
} lattice_state;

/* Reading the points is quick, and tells how many there are. */
static nt_status prepare(rendering *work, nt_error *error) {
    field_lattice *lattice = &((lattice_state *)work->state)->lattice;
    const nt_status status = field_lattice_read(&work->request->spec, &work->request->grid,
                                                RENDER_MAX_LATTICE_POINTS, lattice, error);
    if (status == NT_OK) {
        const size_t count = (size_t)lattice->columns * (size_t)lattice->rows;
        work->cost_ns = (double)count * POINT_NS;
        work->body_bytes = RENDER_FRAME_BYTES + count * POINT_BYTES;
        work->scratch_bytes = count * sizeof(lattice_point);
    }
    return status;
}

static bool start(rendering *work) {
    const field_lattice *lattice = &((lattice_state *)work->state)->lattice;
    buffer *out = &work->body;
    buffer_reserve(out, work->body_bytes);
    writer_open(out, NULL, '{');
    renderer_append_subject(work->request, out);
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

static nt_status step(rendering *work, nt_error *error) {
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

static const renderer lattice_renderer = {
    .state_bytes = sizeof(lattice_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};

static nt_status finish(render_request *request, nt_error *error) {
    const nt_status status = request_finish_tile(request, error);
    return status == NT_OK ? field_lattice_check(&request->spec, error) : status;
}

const route route_lattice = {
    .name = "lattice",
    .path = "/v1/{noise}/{seed}/lattice/{z}/{x}/{y}.json",
    .help = "The points and gradients of the first octave's lattice in a tile.",
    .source = READS_GRID,
    .formats = FORMATS(&format_json),
    .path_params = tile_params,
    .path_param_count = TILE_PARAM_COUNT,
    .options = OPTIONS(OPTION_SIZE, OPTION_SCHEME),
    .unused_field_params = {[FIELD_DEPTH] = true},
    .finish = finish,
    .renderer = &lattice_renderer,
    .json_schema = SCHEMA_OBJECT("points", SCHEMA_LIST("{\"type\":\"object\"}")),
};
