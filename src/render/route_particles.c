/* The particles route: paths through a vector field, as numbers or as a picture. */
#include "base/error.h"
#include "render/renderer.h"
#include "style/trails.h"

static void set_defaults(render_request *request) {
    param_value *output = &request->spec.values[FIELD_FIELD];
    if (!output->given)
        *output = (param_value){.given = true, .keyword = OUTPUT_CURL};
}

static nt_status check_field(const render_request *request, nt_error *error) {
    if (field_spec_channels(&request->spec) != 2)
        return error_set(error, NT_BAD_VALUE,
                         "field: particles need a flow in two dimensions; use field=curl, vector "
                         "or gradient, and leave out dims");
    return NT_OK;
}

static nt_status finish(render_request *request, nt_error *error) {
    if (option_changed(request, OPTION_RAMP) &&
        option_keyword(request, OPTION_PARTICLE_STYLE) == TRAILS_HEADING)
        return error_set(error, NT_BAD_VALUE,
                         "ramp does not apply to style=trails; it applies to style=density");
    return NT_OK;
}

static const renderer *choose_renderer(const render_request *request) {
    return request->kind.format->input == INPUT_PICTURE ? &particle_picture_renderer
                                                        : &particle_paths_renderer;
}

const route route_particles = {
    .name = "particles",
    .path = "/v1/{noise}/{seed}/particles.{format}",
    .help = "Particles carried by the flow.",
    .source = READS_POINTS,
    .formats = FORMATS(&format_png, &format_json),
    .options = OPTIONS(OPTION_PARTICLE_COUNT, OPTION_PARTICLE_STEPS, OPTION_PARTICLE_SPEED,
                       OPTION_PARTICLE_STYLE, OPTION_PARTICLE_SIZE, OPTION_RAMP, OPTION_COMPRESSION,
                       OPTION_PRECISION, OPTION_GRAPH),
    .default_ramp = TRAILS_DEFAULT_RAMP,
    .set_defaults = set_defaults,
    .check_field = check_field,
    .finish = finish,
    .choose_renderer = choose_renderer,
    .cheaper = "lower count, steps, size or octaves",
    .json_schema = SCHEMA_OBJECT("paths", SCHEMA_LIST(SCHEMA_LIST(SCHEMA_NUMBERS))),
};
