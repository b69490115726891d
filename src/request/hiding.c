/* Which names an operator's world may not take, and which it hides. */
#include "request/hiding.h"

#include "field/synonyms.h"
#include "request/ignored.h"
#include "request/options.h"

static bool is_among(const char *const *names, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++)
        if (text_same(names[i], name))
            return true;
    return false;
}

bool hiding_refuses_world(const char *name) {
    static const char *const names[] = {
        "perlin", "simplex", "supersimplex", "value",   "value-cubic", "cellular",
        "white",  "sine",    "classic",      "noisejs", "terrain",     "islands",
        "clouds", "marble",  "wood",         "fire",    "caves",       "custom"};
    return is_among(names, COUNT_OF(names), name);
}

/* world_parse refuses the parameters that define a world's field. */
bool hiding_refuses_knob(const char *name) {
    static const char *const names[] = {"size",
                                        "style",
                                        "range",
                                        "ramp",
                                        "steps",
                                        "height_scale",
                                        "exaggeration",
                                        "azimuth",
                                        "altitude",
                                        "compression",
                                        "precision",
                                        "flip",
                                        "maxzoom",
                                        "x",
                                        "y",
                                        "from",
                                        "to",
                                        "count",
                                        "amplitude",
                                        "mode",
                                        "rate",
                                        "speed",
                                        "area",
                                        "graph",
                                        "_",
                                        "v",
                                        "key",
                                        "access_token",
                                        "service",
                                        "request",
                                        "version"};
    return is_among(names, COUNT_OF(names), name);
}

const char *hiding_by_world(const char *name) {
    if (noise_type_find(name) >= 0)
        return "the noise type";
    for (int i = 0; i < world_built_in_count(); i++)
        if (text_same(world_built_in_name(i), name))
            return "the built-in world";
    return synonym_of(SYNONYM_NOISE, name) ? "the synonym of a noise type" : NULL;
}

/* The parameters of noise do not apply to worlds, so a knob takes nothing from them. */
static const char *hiding_by_knob(const char *name) {
    const int of_field = param_find(field_params, FIELD_PARAM_COUNT, name);
    if (option_is_name(name) || (of_field >= 0 && !field_param_is_of_noise(of_field)))
        return "the parameter";
    const char *meant = synonym_of(SYNONYM_PARAMETER, name);
    if (meant && option_is_name(meant))
        return "the synonym of a parameter";
    return ignored_kind_of(name, "1") != IGNORED_NOT ? "the ignored parameter" : NULL;
}

void hiding_describe(const world *source, const char *indent, buffer *out) {
    const char *hidden = hiding_refuses_world(source->name) ? NULL : hiding_by_world(source->name);
    if (hidden)
        buffer_printf(out, "%sthe world %s hides %s of that name\n", indent, source->name, hidden);
    for (int i = 0; i < source->knob_count; i++)
        if ((hidden = hiding_by_knob(source->knobs[i].name)))
            buffer_printf(out, "%sthe knob %s hides %s of that name, for this world\n", indent,
                          source->knobs[i].name, hidden);
}
