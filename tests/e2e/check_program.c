/* check: the operations of a world, the cost of each node, and the names that it hides. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "field/field.h"
#include "support/daemon.h"

static const char *world_file(void) {
    return scratch_text(
        "hills.json",
        "{\"version\": 1, \"layers\": {\"tilt\": \"tilt\"}, \"nodes\": {"
        "\"broad\": {\"type\": \"perlin\"},"
        "\"fine\": {\"type\": \"cellular\", \"frequency\": 4096, \"octaves\": \"auto\"},"
        "\"tilt\": {\"type\": \"gradient\", \"x\": 0.25},"
        "\"height\": {\"type\": \"add\", \"a\": \"broad\", \"b\": \"fine\"}}}");
}

static process_result run_well(const char *const *arguments) {
    process_result result = noisetile_run(arguments);
    cr_assert_eq(result.status, 0, "%s", result.err.data);
    return result;
}

/* The first row of the table of shares. */
static const char *first_share(const process_result *result) {
    const char *header = strstr(result->out.data, "operations  type\n");
    cr_assert(header, "%s", result->out.data);
    return strchr(header, '\n') + 1;
}

Test(check_program, it_lists_only_what_the_layer_needs_at_the_zoom) {
    process_result far = run_well(ARGUMENTS("check", world_file(), "--program"));
    cr_expect(strstr(far.out.data, "program: layer height, zoom 0, wrap none\n"));
    cr_expect(strstr(far.out.data, " broad   noise r2 r3 (gradient, 1 lattice, grid)\n"), "%s",
              far.out.data);
    cr_expect_not(strstr(far.out.data, "fine"));
    process_result near = run_well(ARGUMENTS("check", world_file(), "--zoom", "8"));
    const char *costliest = first_share(&near);
    cr_expect(strstr(costliest, " fine ") && strstr(costliest, " fine ") < strchr(costliest, '\n'));
    cr_expect(strstr(near.out.data, " height  add r"));
    process_result other = run_well(ARGUMENTS("check", world_file(), "--layer=TILT"));
    cr_expect(strstr(other.out.data, " tilt    multiply r"), "%s", other.out.data);
    cr_expect_not(strstr(other.out.data, "noise r"));
    process_result globe = run_well(ARGUMENTS("check", world_file(), "--wrap", "sphere"));
    cr_expect(strstr(globe.out.data, "(gradient, 1 lattice, points)\n"));
    process_result plain = run_well(ARGUMENTS("check", world_file()));
    cr_expect_not(strstr(plain.out.data, "program"));
    process_result *all[] = {&far, &near, &other, &globe, &plain};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        process_result_free(all[i]);
}

Test(check_program, the_shares_fall_and_add_up_to_the_cost_that_requests_are_weighed_by) {
    field_spec spec;
    field_plan *plan = NULL;
    cr_assert_eq(field_spec_init(&spec, "terrain", 0, NULL), NT_OK);
    cr_assert_eq(field_spec_finish(&spec, FIELD_SCOPE_TILES, NULL), NT_OK);
    const field_grid grid = field_grid_of(&spec, 12, 0, 0, 256);
    cr_assert_eq(field_plan_grid(&spec, &grid, &plan, NULL), NT_OK);
    process_result result = run_well(ARGUMENTS("check", "config/worlds/terrain.json", "--zoom=12"));
    double percent = 0;
    double total_ns = 0;
    double last_ns = INFINITY;
    int rows = 0;
    for (const char *row = first_share(&result); *row != '\n'; row = strchr(row, '\n') + 1) {
        char *rest = NULL;
        percent += strtod(row, &rest);
        const double ns = strtod(rest + 1, NULL);
        cr_expect_leq(ns, last_ns);
        total_ns += last_ns = ns;
        rows++;
    }
    cr_expect_gt(rows, 10);
    cr_expect_float_eq(percent, 100, 0.05 * rows);
    cr_expect_float_eq(total_ns, field_plan_cost_ns(plan), 0.005 * rows);
    process_result_free(&result);
    field_plan_free(plan);
}

static void expect_refusal(const char *const *arguments, const char *phrase) {
    process_result result = noisetile_run(arguments);
    cr_expect_eq(result.status, 1);
    cr_expect(strstr(result.err.data, phrase), "no '%s' in: %s", phrase, result.err.data);
    process_result_free(&result);
}

Test(check_program, what_cannot_be_printed_says_why) {
    expect_refusal(ARGUMENTS("check", world_file(), "--layer", "depth"), "one of height, tilt");
    expect_refusal(ARGUMENTS("check", world_file(), "--zoom", "31"), "from 0 to 30");
    expect_refusal(ARGUMENTS("check", world_file(), "--wrap", "globe"), "none, x, xy, sphere");
    expect_refusal(ARGUMENTS("check", world_file(), "--wrap=x", "--layer=tilt"),
                   "hills.json: line 1: nodes.tilt: a gradient along x cannot repeat");
    expect_refusal(ARGUMENTS("check", "config/worlds", "--program"), "needs a world file");
    expect_refusal(ARGUMENTS("check", "config/noisetile.json", "--program"), "needs a world file");
}

Test(check_program, it_says_what_a_world_and_its_knobs_hide) {
    const char *path =
        scratch_text("worley.json", "{\"version\": 1, \"knobs\": {\"lat\": 1, \"lift\": 1},"
                                    "\"nodes\": {\"height\": {\"type\": \"perlin\"}}}");
    for (int folder = 0; folder < 2; folder++) {
        process_result result = run_well(ARGUMENTS("check", folder ? scratch_path("") : path));
        const char *said = result.out.data;
        cr_expect(strstr(said, "the world worley hides") && strstr(said, "the knob lat hides") &&
                      !strstr(said, "lift hides") && !strstr(said, "rename"),
                  "%s", said);
        process_result_free(&result);
    }
}
