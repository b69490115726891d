/* Pictures of particle paths. */
#include <criterion/criterion.h>
#include <math.h>

#include "style/trails.h"
#include "support/image.h"

enum { SIZE = 32 };

static uint8_t pixels[SIZE][SIZE][3];

static trails *start(trails_mode mode) {
    ramp colors;
    cr_assert_eq(ramp_parse("gray", &colors, NULL), NT_OK);
    trails *canvas = trails_create(mode, SIZE, &colors);
    cr_assert(canvas);
    return canvas;
}

static void finish(trails *canvas) {
    trails_paint(canvas, 0, 5, **pixels);
    trails_paint(canvas, 5, SIZE - 5, *pixels[5]);
    trails_free(canvas);
}

Test(trails, a_line_between_two_rows_is_shared_by_both) {
    trails *canvas = start(TRAILS_DENSITY);
    trails_add(canvas, -1e9, 4.5, 1e9, 4.5);
    trails_add(canvas, -5, 10, 50, 10);
    finish(canvas);
    for (int x = 0; x < SIZE; x++) {
        cr_assert(pixels[4][x][0] > 128 && pixels[3][x][0] == 0 && pixels[5][x][0] == 0);
        cr_assert(pixels[9][x][0] == pixels[10][x][0] && pixels[9][x][0] > 64);
        cr_assert_lt(pixels[9][x][0], pixels[4][x][0]);
    }
}

Test(trails, more_path_is_brighter_and_joints_leave_no_mark) {
    trails *canvas = start(TRAILS_DENSITY);
    for (int step = 0; step < 10; step++)
        trails_add(canvas, step * 3.3, 4.5, (step + 1) * 3.3, 4.5);
    for (int i = 0; i < 3; i++)
        trails_add(canvas, 0, 20.5, SIZE, 20.5);
    finish(canvas);
    for (int x = 1; x < SIZE - 1; x++) {
        cr_assert_float_eq(pixels[4][x][0], pixels[4][1][0], 12);
        cr_assert_gt(pixels[20][x][0], pixels[4][x][0] + 30);
    }
}

Test(trails, heading_is_hue) {
    trails *canvas = start(TRAILS_HEADING);
    trails_add(canvas, 0, 4.5, SIZE, 4.5);
    trails_add(canvas, SIZE, 20.5, 0, 20.5);
    finish(canvas);
    cr_assert_gt(pixels[4][9][0], 2 * pixels[4][9][1]);
    cr_assert_gt(pixels[20][9][1], 2 * pixels[20][9][0]);
}

Test(trails, lines_anywhere_stay_on_the_canvas) {
    static const double scales[] = {0, 1, 40, 1e6, 1e18, 1e300, INFINITY};
    trails *canvas = start(TRAILS_HEADING);
    uint64_t state = 1;
    for (int i = 0; i < 20000; i++) {
        double ends[4];
        for (int k = 0; k < 4; k++)
            ends[k] = scales[image_random_below(&state, 7)] * image_random_value(&state);
        trails_add(canvas, ends[0], ends[1], ends[2], ends[3]);
    }
    finish(canvas);
    cr_assert_gt(pixels[0][0][0], 50);
}
