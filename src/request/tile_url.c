/* Spelling a checked request as a query again. It is written from values and never from the text
 * that was sent, so that requests with one key advertise one URL. */
#include <inttypes.h>

#include "base/base64.h"
#include "request/contents.h"

/* A position that no double names has more than 17 digits, which position_scan takes exactly. */
static void append_position(buffer *out, position value) {
    const double nearest = position_to_double(value);
    char text[NUMBER_TEXT_SIZE];
    if (position_from_double(nearest) == value) {
        buffer_puts(out, number_format(nearest, text));
        return;
    }
    const uint128 size = (uint128)(value < 0 ? -value : value);
    buffer_printf(out, "%s%" PRIu64 ".", value < 0 ? "-" : "", (uint64_t)(size >> 64));
    for (uint128 fraction = (uint64_t)size; fraction; fraction = (uint64_t)fraction) {
        fraction *= 10;
        buffer_printf(out, "%d", (int)(fraction >> 64));
    }
}

static void append_value(buffer *out, const param *row, const param_value *value) {
    char text[NUMBER_TEXT_SIZE];
    buffer_printf(out, "&%s=", row->name);
    if (value->keyword >= 0) {
        buffer_puts(out, row->keywords[value->keyword]);
    } else if (row->type != PARAM_POINT) {
        buffer_puts(out, number_format(value->number, text));
    } else {
        for (int i = 0; i < value->count; i++) {
            buffer_puts(out, i > 0 ? "," : "");
            append_position(out, value->coordinates[i]);
        }
    }
}

static void append_ramp(buffer *out, const render_request *request) {
    ramp colors;
    option_ramp(request, &colors);
    buffer_puts(out, "&ramp=");
    for (int i = 0; i < ramp_count; i++) {
        ramp named;
        if (ramp_parse(ramp_table[i].name, &named, NULL) == NT_OK &&
            option_same_ramp(&named, &colors)) {
            buffer_puts(out, ramp_table[i].name);
            return;
        }
    }
    ramp_append_stops(&colors, out);
}

static void append_field(buffer *out, const field_spec *spec, bool ground, bool layer) {
    for (int id = 0; id < FIELD_PARAM_COUNT; id++)
        if (id != FIELD_LAYER && spec->values[id].given &&
            !(ground && (id == FIELD_FIELD || id == FIELD_ALIGN)))
            append_value(out, &field_params[id], &spec->values[id]);
    if (!spec->world)
        return;
    if (layer && spec->layer > 0)
        buffer_printf(out, "&layer=%s", spec->world->layers[spec->layer].name);
    for (int i = 0; i < spec->world->knob_count; i++) {
        const param_value knob = {.keyword = -1, .number = spec->knobs[i]};
        if (knob.number != spec->world->knobs[i].fallback)
            append_value(out, &spec->world->knobs[i], &knob);
    }
    if (render_world_is_custom(spec->world)) {
        buffer_puts(out, "&graph=");
        base64_append(out, spec->world->text);
    }
}

/* Every parameter since start was written with '&' before it. */
static void end_query(const render_request *request, size_t start, buffer *out) {
    buffer_puts(out, request->passed_keys.data ? request->passed_keys.data : "");
    if (!out->failed && out->length > start)
        out->data[start] = '?';
}

void request_append_ground_query(const render_request *request, const char *own, bool same_layer,
                                 buffer *out) {
    const size_t start = out->length;
    buffer_puts(out, own);
    if (option_changed(request, OPTION_HEIGHT_SCALE))
        append_value(out, &option_table[OPTION_HEIGHT_SCALE].row,
                     &request->options[OPTION_HEIGHT_SCALE]);
    append_field(out, &request->spec, true, same_layer);
    end_query(request, start, out);
}

void request_append_tile_query(const render_request *request, buffer *out) {
    const size_t start = out->length;
    if (request_is_styled(request))
        buffer_printf(out, "&style=%s", style_names[request->style]);
    if (request->grid.size != (int)option_table[OPTION_SIZE].row.fallback)
        buffer_printf(out, "&size=%d", request->grid.size);
    for (int id = 0; id < OPTION_COUNT; id++) {
        if (!option_changed(request, id) || id == OPTION_MAXZOOM)
            continue;
        if (id == OPTION_RAMP)
            append_ramp(out, request);
        else
            append_value(out, &option_table[id].row, &request->options[id]);
    }
    append_field(out, &request->spec, false, true);
    end_query(request, start, out);
}
