/* Spans hold what a block really gives, and pruning by them changes no bit. */
#include "plan/prune.h"

#include <limits.h>
#include <math.h>

#include "plan/run.h"
#include "recipe/recipe.h"
#include "unit/field/probe.h"

enum { SIDE = 32, SAMPLES = SIDE * SIDE, RESULTS = 40 };

static double between(uint64_t *dice, double low, double high) {
    return low + (high - low) * (double)(dice_roll(dice) % 1001) / 1000;
}

static ref random_noise(program *p, uint64_t *dice, domain in, ref warp) {
    in.seed = dice_roll(dice);
    if (dice_roll(dice) % 3 == 0)
        domain_move(p, &in, (int)(dice_roll(dice) % 2), warp, number(p, between(dice, -1, 1)));
    if (dice_roll(dice) % 4 == 0)
        in.at[0] = coordinate_shift(p, in.at[0], position_from_double(between(dice, -9, 9)));
    const recipe noise = {.type = dice_roll(dice) % 3 ? TYPE_PERLIN : TYPE_VALUE,
                          .fade = (fade_curve)(dice_roll(dice) % 3),
                          .fractal = {.frequency = between(dice, 1, 9),
                                      .lacunarity = 2,
                                      .gain = number(p, 0.5),
                                      .octaves = 1 + (int)(dice_roll(dice) % 3)}};
    return recipe_build(p, &noise, &in);
}

static ref random_result(program *p, uint64_t *dice, const domain *in, const ref *before,
                         int count) {
    ref some[MATH_MAX_OPERANDS];
    for (int n = 0; n < MATH_MAX_OPERANDS; n++)
        some[n] = n > 0 && dice_roll(dice) % 3 == 0
                      ? number(p, between(dice, -0.4, 0.4))
                      : before[count - 1 - dice_roll(dice) % (count < 8 ? count : 8)];
    static const math_kind binaries[] = {MATH_ADD, MATH_SUBTRACT, MATH_MULTIPLY, MATH_MIN,
                                         MATH_MAX};
    const double from = between(dice, -0.5, 0.5);
    const segment curve = {from,
                           from + (dice_roll(dice) % 2 ? 0.3 : -0.3),
                           {0, between(dice, -2, 2), between(dice, -3, 3), between(dice, -2, 2)}};
    switch (dice_roll(dice) % 12) {
    case 0:
    case 1:
        return random_noise(p, dice, *in, some[0]);
    case 2:
        return add_segment(p, some[1], some[0], curve);
    case 3:
        return select_less(p, some[0], some[1], some[2], some[3]);
    case 4:
        return math(p, MATH_CLAMP, some[0], some[1], some[2], REF_NONE);
    case 5:
        return multiply_add(p, binary(p, MATH_MAX, some[0], REF_ZERO), some[1], some[2]);
    case 6:
        return unary(p, dice_roll(dice) % 2 ? MATH_ABS : MATH_SQRT, some[0]);
    case 7:
        return affine(p, domain_slope(p, in, add_segment(p, REF_ZERO, before[0], curve), 0), 0.1,
                      0);
    case 8:
        return coordinate_float(p, in->at[dice_roll(dice) % 2]);
    default:
        return binary(p, DICE_PICK(dice, binaries), some[0], some[1]);
    }
}

static void build_random_plan(sample_plan *plan, uint64_t *dice, int zoom) {
    plan_init(plan, &(sampling){.axes = 2 + (int)(dice_roll(dice) % 3),
                                .t = POSITION_ONE / 3,
                                .w = -POSITION_ONE / 5,
                                .on_grid = true,
                                .spacing = ldexp(1.0 / SIDE, -zoom)});
    const domain in = domain_of_plan(plan, 0);
    ref results[RESULTS] = {random_noise(&plan->program, dice, in, REF_ZERO)};
    for (int n = 1; n < RESULTS; n++)
        results[n] = random_result(&plan->program, dice, &in, results, n);
    plan->channels = 2;
    memcpy(plan->outputs, results + RESULTS - 2, 2 * sizeof *results);
    cr_assert_eq(plan_finish(plan, NULL), NT_OK);
}

/* Returns how many steps are left out for the window, which is one tile. */
static int check_spans(const sample_plan *plan, const sample_window *tile, const float *values) {
    const double width = ldexp(1, -tile->zoom);
    const span inputs[] = {{(double)tile->x * width, (double)(tile->x + 1) * width},
                           {(double)tile->y * width, (double)(tile->y + 1) * width},
                           {0.3333333, 0.3333334},
                           {-0.2000001, -0.1999999}};
    span *spans = malloc(prune_bytes(plan));
    prune_start(plan, spans);
    const step_list kept = prune_steps(plan, inputs, spans);
    for (int i = 0; i < 2 * SAMPLES; i++) {
        const span wanted = span_at(spans, plan->outputs[i % 2]);
        if (!(values[i] >= wanted.least && values[i] <= wanted.most))
            cr_assert_fail("%.9g is not from %.9g to %.9g", values[i], wanted.least, wanted.most);
    }
    const int left_out = plan->step_count - (int)(kept.end - kept.first);
    free(spans);
    return left_out;
}

Test(prune, random_programs_keep_to_their_spans_and_their_bits) {
    uint64_t dice = 1;
    int steps = 0;
    int left_out = 0;
    for (int n = 0; n < 1500; n++) {
        const int zoom = 3 + n % 22;
        const sample_window tile = {zoom,
                                    (int64_t)(dice_roll(&dice) % (2U << zoom)) - (1 << zoom),
                                    (int64_t)(dice_roll(&dice) % (1U << zoom)),
                                    .steps = SIDE,
                                    .centred = true,
                                    .columns = SIDE,
                                    .rows = SIDE};
        sample_plan plan;
        build_random_plan(&plan, &dice, zoom);
        static float values[2][2 * SAMPLES];
        for (int pruned = 0; pruned < 2; pruned++) {
            plan.prune_samples = pruned ? 1 : INT_MAX;
            cr_assert_eq(plan_run_window(&plan, &tile, values[pruned]), NT_OK);
        }
        cr_assert_arr_eq(values[0], values[1], sizeof *values, "program %d", n);
        steps += plan.step_count;
        left_out += check_spans(&plan, &tile, values[0]);
        plan_free(&plan);
    }
    cr_assert_gt(left_out, steps / 5);
}

/* Points are never pruned. */
Test(prune, close_tiles_of_terrain_agree_with_their_points) {
    static const char *const queries[] = {"wrap=none", "wrap=sphere", "layer=biome",
                                          "layer=moisture&wrap=sphere"};
    enum { SIZE = 64, ZOOM = 15 };
    uint64_t dice = 2;
    static position points[SIZE * SIZE * 2];
    for (int n = 0; n < 24; n++) {
        const probe p = probe_of("terrain", 42, "%s", queries[n % COUNT_OF(queries)]);
        const int64_t corner[2] = {(int64_t)(dice_roll(&dice) % (1 << ZOOM)),
                                   (int64_t)(dice_roll(&dice) % (1 << ZOOM))};
        for (int i = 0; i < 2 * SIZE * SIZE; i++)
            points[i] = (2 * (corner[i % 2] * SIZE + (i % 2 ? i / 2 / SIZE : i / 2 % SIZE)) + 1) *
                        (POSITION_ONE / (2 * SIZE << ZOOM));
        const readings tile = probe_tile(p, ZOOM, corner[0], corner[1], SIZE);
        const readings wanted =
            probe_positions(probe_with(p, "zoom=%d", ZOOM - 2), points, 2, (size_t)SIZE * SIZE);
        cr_assert_arr_eq(tile.at, wanted.at, wanted.count * sizeof(float), PROBE_FORMAT,
                         PROBE_WORDS(p));
        free(tile.at);
        free(wanted.at);
    }
}
