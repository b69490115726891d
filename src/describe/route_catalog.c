/* /v1/catalog.json: the tables of noises, worlds, parameters, routes, styles, ramps and nodes. */
#include "describe/parameters.h"
#include "encode/json_writer.h"
#include "request/ignored.h"
#include "world/nodes.h"

static void open_named(buffer *out, const char *name, const char *help) {
    writer_open(out, NULL, '{');
    writer_text(out, "name", name);
    writer_text(out, "help", help ? help : "");
}

static void open_param(buffer *out, const param *row) {
    static const char *const types[] = {[PARAM_KEYWORD] = "keyword",
                                        [PARAM_INTEGER] = "integer",
                                        [PARAM_NUMBER] = "number",
                                        [PARAM_POINT] = "point",
                                        [PARAM_TEXT] = "text"};
    open_named(out, row->name, row->help);
    writer_text(out, "type", types[row->type]);
    if (row->type != PARAM_KEYWORD) {
        writer_number(out, "min", row->min);
        writer_number(out, "max", row->max);
    }
    if (row->keywords)
        writer_texts(out, "keywords", row->keywords);
    if (!parameter_write_default(row, out)) {
        writer_text(out, "default", NULL);
        writer_text(out, "default_note", row->fallback_note ? row->fallback_note : "none");
    }
}

static void write_noises(buffer *out, const render_worlds *worlds) {
    writer_open(out, "noises", '[');
    for (int type = 0; type < TYPE_COUNT; type++) {
        if (render_worlds_hide(worlds, noise_types[type].name))
            continue;
        open_named(out, noise_types[type].name, noise_types[type].help);
        writer_number(out, "frequency", noise_types[type].frequency);
        writer_number(out, "max_dims", noise_types[type].max_axes);
        buffer_puts(out, "}");
    }
    buffer_puts(out, "]");
}

static void write_world(buffer *out, const world *source) {
    writer_open(out, NULL, '{');
    writer_text(out, "name", source->name);
    writer_text(out, "description", source->description ? source->description : "");
    writer_bool(out, "built_in", source->built_in);
    writer_number(out, "height_scale", source->height_scale);
    writer_number(out, "unit", source->unit_m);
    writer_open(out, "layers", '[');
    for (int i = 0; i < source->layer_count; i++) {
        const world_layer *layer = &source->layers[i];
        const style_id style = option_default_style(layer);
        open_named(out, layer->name, layer->help);
        writer_text(out, "style", style_names[style]);
        writer_text(out, "ramp", option_default_ramp(layer, style));
        buffer_puts(out, "}");
    }
    buffer_puts(out, "]");
    writer_open(out, "knobs", '[');
    for (int i = 0; i < source->knob_count; i++) {
        open_param(out, &source->knobs[i]);
        buffer_puts(out, "}");
    }
    buffer_puts(out, "]}");
}

static void write_worlds(buffer *out, const render_worlds *worlds) {
    writer_open(out, "worlds", '[');
    for (int i = 0; i < render_worlds_count(worlds); i++) {
        const world *source = render_worlds_at(worlds, i);
        if (source)
            write_world(out, source);
        else
            out->failed = true;
    }
    buffer_puts(out, "]");
}

/* Whether a route in this format takes a parameter, or with taken false, whether one refuses it
 * though its other formats do not. Routes that advertise tiles take what the tiles do, so their own
 * formats do not count. */
static bool format_decides(const route_table *table, const parameter *entry,
                           const file_format *format, bool taken) {
    for (int i = 0; i < table->count; i++) {
        const route *way = table->routes[i];
        if (!way->tile_format && route_has_format(way, format) &&
            parameter_applies(entry, &(request_kind){way, format, false, NULL}) == taken &&
            parameter_applies_to_route(entry, way, false))
            return true;
    }
    return false;
}

static void write_places(buffer *out, const route_table *table, const parameter *entry) {
    writer_open(out, "routes", '[');
    for (int i = 0; i < table->count; i++)
        if (parameter_applies_to_route(entry, table->routes[i], false))
            writer_text(out, NULL, table->routes[i]->name);
    buffer_puts(out, "]");
    bool any_refuses = false;
    for (int i = 0; !any_refuses && i < format_count; i++)
        any_refuses = format_decides(table, entry, formats[i], false);
    if (!any_refuses)
        return;
    writer_open(out, "formats", '[');
    for (int i = 0; i < format_count; i++)
        if (format_decides(table, entry, formats[i], true))
            writer_text(out, NULL, formats[i]->name);
    buffer_puts(out, "]");
}

static void write_subjects(buffer *out, unsigned scope) {
    writer_open(out, "noises", '[');
    for (int type = 0; type < TYPE_COUNT; type++)
        if (scope >> type & 1)
            writer_text(out, NULL, noise_types[type].name);
    buffer_puts(out, "]");
    writer_bool(out, "worlds", scope & FIELD_SCOPE_WORLDS);
}

static void write_styles_of(buffer *out, option_id id) {
    writer_open(out, "styles", '[');
    for (int style = 0; style < STYLE_COUNT; style++)
        if (option_fits_style(id, style))
            writer_text(out, NULL, style_names[style]);
    buffer_puts(out, "]");
}

static void write_parameters(buffer *out, const route_table *table) {
    writer_open(out, "parameters", '[');
    for (int i = 0; i < PARAMETER_COUNT; i++) {
        const parameter entry = parameter_at(i);
        open_param(out, entry.row);
        write_subjects(out, !entry.option ? entry.row->scope : entry.id == OPTION_GRAPH ? 0 : ~0U);
        write_places(out, table, &entry);
        if (entry.option && entry.option->style_uses)
            write_styles_of(out, entry.id);
        if (entry.option && entry.option->with_metres)
            writer_bool(out, "with_metres", true);
        buffer_puts(out, "}");
    }
    buffer_puts(out, "]");
}

static void write_ignored(buffer *out) {
    writer_open(out, "ignored_parameters", '[');
    for (const char *const *name = ignored_keys; *name; name++)
        writer_text(out, NULL, *name);
    for (const char *const *name = ignored_others; *name; name++)
        writer_text(out, NULL, *name);
    buffer_puts(out, "]");
}

static void write_routes(buffer *out, const route_table *table) {
    writer_open(out, "routes", '[');
    for (int i = 0; i < table->count; i++) {
        const route *way = table->routes[i];
        open_named(out, way->name, way->help);
        writer_text(out, "path", way->path);
        writer_open(out, "formats", '[');
        for (int format = 0; format < format_count; format++)
            if (route_has_format(way, formats[format]))
                writer_text(out, NULL, formats[format]->name);
        buffer_puts(out, "]}");
    }
    buffer_puts(out, "]");
}

static void write_styles(buffer *out) {
    writer_open(out, "styles", '[');
    for (int style = 0; style < STYLE_COUNT; style++) {
        open_named(out, style_names[style], style_table[style].help);
        buffer_puts(out, "}");
    }
    buffer_puts(out, "]");
}

static void write_ramps(buffer *out) {
    writer_open(out, "ramps", '[');
    for (int i = 0; i < ramp_count; i++) {
        ramp colors;
        ramp_parse(ramp_table[i].name, &colors, NULL);
        open_named(out, ramp_table[i].name, ramp_table[i].help);
        writer_open(out, "stops", '[');
        for (int stop = 0; stop < colors.count; stop++) {
            writer_open(out, NULL, '{');
            writer_number(out, "position", colors.stops[stop].at);
            buffer_printf(out, ",\"color\":\"#%06x\"}", colors.stops[stop].rgb);
        }
        buffer_puts(out, "]}");
    }
    buffer_puts(out, "]");
}

static void write_nodes(buffer *out) {
    writer_open(out, "nodes", '[');
    for (int kind = 0; kind < node_kind_count(); kind++) {
        param inputs[NODE_MAX_INPUTS];
        const int count = node_kind_inputs(kind, inputs);
        open_named(out, node_kind_name(kind), node_kind_help(kind));
        writer_open(out, "inputs", '[');
        for (int i = 0; i < count; i++) {
            open_param(out, &inputs[i]);
            writer_bool(out, "required", inputs[i].scope & NODE_INPUT_REQUIRED);
            writer_bool(out, "uniform", inputs[i].scope & NODE_INPUT_UNIFORM);
            writer_bool(out, "curve", inputs[i].scope & NODE_INPUT_CURVE);
            buffer_puts(out, "}");
        }
        buffer_puts(out, "]}");
    }
    buffer_puts(out, "]");
}

static void write_catalog(const render_request *request, buffer *out) {
    writer_open(out, NULL, '{');
    writer_text(out, "version", NT_VERSION);
    write_noises(out, request->worlds);
    write_worlds(out, request->worlds);
    write_parameters(out, request->routes);
    write_ignored(out);
    write_routes(out, request->routes);
    write_styles(out);
    write_ramps(out);
    write_nodes(out);
    writer_open(out, "limits", '{');
    writer_number(out, "url_bytes", RENDER_MAX_TARGET_BYTES);
    writer_number(out, "points", RENDER_MAX_POINTS);
    writer_number(out, "svg_points", RENDER_MAX_SVG_POINTS);
    writer_number(out, "lattice_points", RENDER_MAX_LATTICE_POINTS);
    writer_number(out, "size", RENDER_MAX_SIZE);
    writer_number(out, "work_ms", RENDER_MAX_WORK_MS);
    writer_number(out, "zoom", FIELD_MAX_ZOOM);
    writer_number(out, "world_nodes", WORLD_MAX_NODES);
    writer_number(out, "world_depth", WORLD_MAX_DEPTH);
    buffer_puts(out, "}}");
}

const route route_catalog = {
    .name = "catalog",
    .path = "/v1/catalog.json",
    .help = "Every noise, world, node, parameter, style and ramp.",
    .source = READS_WORLDS,
    .formats = FORMATS(&format_json),
    .write_document = write_catalog,
};
