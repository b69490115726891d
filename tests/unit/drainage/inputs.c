/* Any use of the drainage node is either honoured or refused with its path. */
#include "base/buffer.h"
#include "drainage/trace.h"
#include "support/daemon_load.h"
#include "unit/drainage/land.h"

#define LAND "'hills': {'type': 'perlin'}, 'land': {'type': 'drainage', 'source': 'hills'}, "

static void expect_refusal(const char *nodes, const char *words) {
    probe_refused(probe_of(nodes, 1, "%s", ""), NT_BAD_VALUE, words);
}

Test(drainage_inputs, what_cannot_be_honoured_is_refused_with_its_path) {
    expect_refusal(LAND "'big': {'type': 'scale', 'source': 'land', 'x': 2}, 'height': {'type': "
                        "'abs', 'source': 'big'}",
                   "height -> big -> land");
    expect_refusal(LAND "'height': {'type': 'offset', 'source': 'land', 'x': 0.25}",
                   "height -> land");
    expect_refusal(LAND "'height': {'type': 'warp', 'source': 'land'}", "moved, scaled or warped");
    expect_refusal(LAND "'height': {'type': 'drainage', 'source': 'land'}",
                   "other drainage: height -> land");
    expect_refusal(LAND "'height': {'type': 'quantile', 'source': 'land'}", "read by a quantile");
    expect_refusal(LAND
                   "'height': {'type': 'drainage-output', 'source': 'hills', 'output': 'flow'}",
                   "must be a drainage node");
    expect_refusal(LAND "'height': {'type': 'drainage', 'source': 'hills', 'finest': 'hills'}",
                   "finest");
    expect_refusal(LAND "'height': {'type': 'drainage', 'source': 'hills', 'rain': 5}",
                   "nodes.height.rain");
}

static const struct {
    const char *name;
    double low, high;
    bool uniform;
} inputs[] = {
    {"relief", 0, 5000, false}, {"rounding", 0.1, 1e5, false},    {"basin", -100, 100, false},
    {"plateau", 0, 1, false},   {"folds", -1e4, 1e4, false},      {"grain", 0, 1, false},
    {"ice", 0, 1, false},       {"lakes", 0, 1, false},           {"rain", 0, 4, false},
    {"wind", -1, 1, false},     {"frequency", 16, 65536, true},   {"finest", 0.1, 1e5, true},
    {"shelf", 0.1, 1000, true}, {"river_width", 0.01, 100, true}, {"warmth", -1000, 1000, false},
};

static void write_wild_world(uint64_t *dice, buffer *out) {
    static const char *const sources[] = {"'hills'", "'hills'", "'static'", "'huge'",
                                          "'steps'", "0",       "1",        "-1"};
    static const double units[] = {1, 1000, 65536, 4e7, 1e9};
    static const double scales[] = {1e-6, 1, 4000, 4000, 1e9};
    buffer_printf(out, "{'version': 1, 'unit': %g, ", DICE_PICK(dice, units));
    buffer_printf(out, "'height_scale': %g, 'layers': {", DICE_PICK(dice, scales));
    for (int n = 1; n < GROUND_COUNT; n++)
        buffer_printf(out, "'%s': 'small_%s', ", ground_output_names[n], ground_output_names[n]);
    buffer_puts(out, "}, 'nodes': {'hills': {'type': 'perlin', 'octaves': 4}, 'static': {'type': "
                     "'white', 'frequency': 1e6}, "
                     "'huge': {'type': 'multiply', 'a': 'static', 'b': 1e15}, 'steps': {'type': "
                     "'cellular', 'cell': 'value', 'frequency': 40}, ");
    for (int n = 1; n < GROUND_COUNT; n++)
        buffer_printf(
            out, "'small_%s': {'type': 'drainage-output', 'source': 'height', 'output': '%s'}, ",
            ground_output_names[n], ground_output_names[n]);
    buffer_printf(out, "'height': {'type': 'drainage', 'source': %s", DICE_PICK(dice, sources));
    for (size_t n = 0; n < COUNT_OF(inputs); n++) {
        const uint64_t choice = dice_roll(dice) % 6;
        if (choice < 3)
            buffer_printf(out, ", '%s': %.17g", inputs[n].name,
                          choice == 0   ? inputs[n].low
                          : choice == 1 ? inputs[n].high
                                        : dice_between(dice, inputs[n].low, inputs[n].high));
        else if (choice == 3 && !inputs[n].uniform)
            buffer_printf(out, ", '%s': %s", inputs[n].name, sources[dice_roll(dice) % 5]);
    }
    buffer_puts(out, "}}}");
}

/* The reader's own outputs, since a layer is clamped. */
static void check_wild_world(const char *text, uint64_t *dice) {
    static const char *const wraps[] = {"none", "xy", "sphere"};
    const world *source = NULL;
    nt_error error;
    cr_assert_eq(world_parse("wild", text, strlen(text), &source, &error), NT_OK, "%s",
                 error.message);
    field_spec spec;
    field_spec_init_world(&spec, source, dice_roll(dice));
    char zoom[8];
    snprintf(zoom, sizeof zoom, "%d", (int)(dice_roll(dice) % 31));
    cr_assert(field_spec_set(&spec, "wrap", DICE_PICK(dice, wraps), NULL) == NT_OK &&
              field_spec_set(&spec, "zoom", zoom, NULL) == NT_OK &&
              field_spec_finish(&spec, FIELD_SCOPE_POINTS, NULL) == NT_OK);
    field_plan *plan = NULL;
    cr_assert_eq(field_plan_points(&spec, 2, &plan, &error), NT_OK, "%s", error.message);
    const drainage_reader *reader = field_plan_drainage(plan);
    enum { COUNT = 64 };
    position at[2][COUNT];
    float values[GROUND_COUNT][COUNT];
    ground_planes out;
    for (int axis = 0; axis < 2; axis++) {
        const position start = position_from_double(dice_between(dice, -0.2, 1.2));
        for (int i = 0; i < COUNT; i++)
            at[axis][i] = start + position_from_double(
                                      ldexp(dice_between(dice, 0, 30), -reader_level(reader)));
    }
    for (int n = 0; n < GROUND_COUNT; n++)
        out.outputs[n] = values[n];
    cr_assert(reader_points(reader, at[0], at[1], COUNT, &out));
    for (int i = 0; i < GROUND_COUNT * COUNT; i++)
        REQUIRE(isfinite(values[i / COUNT][i % COUNT]), "%s at zoom %s of %s",
                ground_output_names[i / COUNT], zoom, text);
    trace drop;
    trace_start(&drop, reader, at[0][0], at[1][0]);
    for (int step = 0; step < 100 && drop.state == TRACE_RUNS; step++)
        trace_step(&drop);
    trace_end(&drop);
    cr_expect(isfinite(drop.metres) && isfinite(drop.length_m), "%s", text);
    field_plan_free(plan);
    store_forget(source);
    world_release(source);
}

Test(drainage_inputs, random_and_extreme_ones_give_finite_values) {
    const char *asked = getenv("NOISETILE_TEST_WORLDS");
    const long count = asked ? strtol(asked, NULL, 10) : SANITIZED ? 12 : 80;
    for (long n = 0; n < count; n++) {
        uint64_t dice = (uint64_t)n;
        buffer text = {0};
        write_wild_world(&dice, &text);
        for (char *quote = text.data; (quote = strchr(quote, '\''));)
            *quote = '"';
        check_wild_world(text.data, &dice);
        buffer_free(&text);
    }
    cr_expect_eq(store_read_figures().bytes, 0);
}
