/* The places route: where to start, and what is worth flying to. */
#include "base/error.h"
#include "base/number_print.h"
#include "encode/json_writer.h"
#include "field/globe.h"
#include "field/places.h"
#include "render/renderer.h"

enum { PLACE_BYTES = 64 + 5 * NUMBERS_DOUBLE_BYTES };

typedef struct {
    place_search *search;
    int next;
} places_state;

static nt_status prepare(rendering *work, nt_error *error) {
    work->body_bytes = RENDER_FRAME_BYTES + FIELD_PLACE_COUNT * PLACE_BYTES;
    for (int n = 0; n < FIELD_PLACE_COUNT; n++) {
        double ns = 0;
        size_t bytes = 0;
        const nt_status status =
            field_place_cost(&work->request->spec, field_place_names[n], &ns, &bytes, error);
        if (status != NT_OK)
            return status;
        work->cost_ns += ns;
        work->scratch_bytes = bytes > work->scratch_bytes ? bytes : work->scratch_bytes;
    }
    return NT_OK;
}

static bool start(rendering *work) {
    buffer_puts(&work->body, "{");
    renderer_append_subject(work->request, &work->body);
    writer_open(&work->body, "places", '[');
    return true;
}

static void write_place(rendering *work, const field_place *place) {
    buffer *out = &work->body;
    writer_open(out, NULL, '{');
    writer_text(out, "name", place->name);
    writer_number(out, "x", position_to_double(place->at[0]));
    writer_number(out, "y", position_to_double(place->at[1]));
    if (request_wrap(work->request) == WRAP_SPHERE) {
        double degrees[2];
        globe_degrees(place->at, degrees);
        writer_number(out, "lon", degrees[0]);
        writer_number(out, "lat", degrees[1]);
    }
    writer_key(out, "metres");
    numbers_append_floats(out, &place->metres, 1, NUMBERS_EXACT);
    buffer_puts(out, "}");
}

static nt_status step(rendering *work, nt_error *error) {
    places_state *places = work->state;
    const field_place *found = NULL;
    nt_status status = places->search
                           ? NT_OK
                           : place_search_new(&work->request->spec, field_place_names[places->next],
                                              &places->search, error);
    if (status == NT_OK)
        status = place_search_step(places->search, &found, &work->spent_ns, error);
    if (!found)
        return status;
    if (found->name)
        write_place(work, found);
    place_search_free(places->search);
    places->search = NULL;
    work->done = ++places->next == FIELD_PLACE_COUNT;
    if (work->done)
        buffer_puts(&work->body, "]}\n");
    return NT_OK;
}

static void release(void *state) {
    place_search_free(((places_state *)state)->search);
}

static const renderer places_renderer = {
    .state_bytes = sizeof(places_state),
    .prepare = prepare,
    .start = start,
    .step = step,
    .release = release,
};

#define PLACE_SCHEMA                                                                               \
    "{\"type\":\"object\",\"required\":[\"name\",\"x\",\"y\",\"metres\"],\"properties\":{"         \
    "\"name\":{\"type\":\"string\"},\"x\":" SCHEMA_DOUBLE ",\"y\":" SCHEMA_DOUBLE                  \
    ",\"lon\":" SCHEMA_DOUBLE ",\"lat\":" SCHEMA_DOUBLE ",\"metres\":{\"type\":\"number\"}}}"

const route route_places = {
    .name = "places",
    .path = "/v1/{noise}/{seed}/places.json",
    .help = "Where to start, and places worth a visit: a summit, a coast, a valley and more.",
    .source = READS_POINTS,
    .formats = FORMATS(&format_json),
    .options = OPTIONS(OPTION_GRAPH),
    .unused_field_params = {[FIELD_FIELD] = true, [FIELD_LAYER] = true, [FIELD_ZOOM] = true},
    .renderer = &places_renderer,
    .cheaper = "lower octaves, or simplify the world",
    .json_schema = SCHEMA_OBJECT("places", SCHEMA_LIST(PLACE_SCHEMA)),
};
