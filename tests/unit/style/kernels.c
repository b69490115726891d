/* The short cuts of the style kernels, against the plain definition of a level. */
#include "style/kernels.h"

#include <criterion/criterion.h>
#include <math.h>

#include "support/image.h"

enum { SHADES = 4096, NEAR = 3, EXTREMES = 10, COUNT = (SHADES + 1) * NEAR + EXTREMES };

static void check_levels(quantizer scale, const float *values) {
    static uint32_t palette[SHADES], levels[COUNT], colors[COUNT];
    for (uint32_t i = 0; i < SHADES; i++)
        palette[i] = 7 * i;
    FOR_EACH_LEVEL(level) {
        SIMD_PICK(style_kernels)->look_up(&scale, palette, values, COUNT, levels, colors);
        for (int i = 0; i < COUNT; i++) {
            const double exact = floor((values[i] - scale.origin) * scale.scale + scale.offset);
            const uint32_t wanted = (uint32_t)fmin(fmax(exact, 0), scale.top);
            if (levels[i] != wanted || colors[i] != palette[wanted])
                cr_assert_fail("%a has level %u on %s", values[i], levels[i], simd_names[level]);
        }
    }
}

Test(style_kernels, values_next_to_a_step_fall_on_the_right_side) {
    static float values[COUNT] = {
        -0x1p-55F, -0x1p-54F, -0x1.000002p-54F, -0x1p-30F, 0x1p-60F, -0.0F,
        3,         -3,        0x1p60F,          -0x1p60F};
    for (int step = 0; step <= SHADES; step++) {
        float *near = values + EXTREMES + NEAR * step;
        near[0] = (float)step * 2 / SHADES - 1;
        near[1] = nextafterf(near[0], -2);
        near[2] = nextafterf(near[0], 2);
    }
    check_levels((quantizer){-1, SHADES / 2.0, 0, SHADES - 1}, values);
    check_levels((quantizer){-0.5, SHADES / 1.25, 0.5, SHADES - 1}, values);
}
