/* Fuzzes the ramp parser, and the blending of whatever it accepts. */
#include <stdlib.h>
#include <string.h>

#include "style/ramp.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_palette(const ramp *colors, int steps) {
    static ramp_palette palette;
    memset(&palette, 0xff, sizeof palette);
    ramp_fill_palette(colors, steps, &palette);
    for (int i = 0; i < palette.count; i++)
        if (palette.rgb[i] > 0xffffff)
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    ramp colors;
    nt_error error;
    if (text && ramp_parse(text, &colors, &error) == NT_OK) {
        check_palette(&colors, 0);
        check_palette(&colors, 1 + (int)(size % RAMP_MAX_STEPS));
    } else if (text && strncmp(error.message, "ramp", 4) != 0) {
        abort();
    }
    free(text);
    return 0;
}
