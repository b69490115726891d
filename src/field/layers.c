/* Lists of layers, and which of them are in metres. */
#include <float.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "field/spec.h"

static nt_status add_named(field_spec *spec, const char *text, size_t length, nt_error *error) {
    char name[WORLD_MAX_NAME + 2];
    for (; length > 0 && *text == ' '; length--)
        text++;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    const char *names[WORLD_MAX_LAYERS + 1] = {"height"};
    for (int i = 0; spec->world && i < spec->world->layer_count; i++)
        names[i] = spec->world->layers[i].name;
    param_value value = {.given = false};
    if (param_parse(&(param){"layers", PARAM_KEYWORD, .keywords = names}, name, &value, error) !=
        NT_OK)
        return NT_BAD_VALUE;
    if (spec->layer_count == WORLD_MAX_LAYERS)
        return error_set(error, NT_OVER_LIMIT, "layers: the limit is %d", WORLD_MAX_LAYERS);
    field_spec_add_layer(spec, value.keyword);
    return NT_OK;
}

nt_status field_spec_set_layers(field_spec *spec, const char *text, nt_error *error) {
    if (spec->layer > 0)
        return error_set(error, NT_BAD_VALUE, "give layer or layers, but not both");
    if (spec->values[FIELD_FIELD].keyword != OUTPUT_VALUE)
        return error_set(error, NT_BAD_VALUE,
                         "layers needs field=value; for the vectors of one layer, use layer=");
    for (;; text++) {
        const size_t length = strcspn(text, ",");
        const nt_status status = add_named(spec, text, length, error);
        text += length;
        if (status != NT_OK || !*text)
            return status;
    }
}

bool field_spec_layer_is_height(const field_spec *spec, int layer) {
    return layer == 0 || text_same(spec->world->layers[layer].name, "water");
}

static void scale_run(float *values, size_t count, size_t stride, double factor) {
    for (size_t i = 0; i < count * stride; i += stride) {
        const double scaled = values[i] * factor;
        values[i] = (float)(scaled > FLT_MAX ? FLT_MAX : scaled < -FLT_MAX ? -FLT_MAX : scaled);
    }
}

void field_spec_scale(const field_spec *spec, double factor, float *values, size_t count) {
    const size_t channels = (size_t)field_spec_channels(spec);
    if (factor == 1)
        return;
    if (!spec->layer_count)
        scale_run(values, count * channels, 1, factor);
    for (size_t c = 0; spec->layer_count && c < channels; c++)
        if (field_spec_layer_is_height(spec, spec->layers[c]))
            scale_run(values + c, count, channels, factor);
}
