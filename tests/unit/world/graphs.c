/* World files: sharing, knobs and layers, faults and limits, and graphs made at random. */
#include "field/field.h"
#include "unit/field/probe.h"
#include "world/nodes.h"

/* "n0" is first, and each later node is link with every # standing for the one before. */
static buffer chain(const char *first, const char *link, int links) {
    buffer nodes = {0};
    buffer_printf(&nodes, "'n0': {'type': %s}", first);
    for (int n = 1; n <= links; n++) {
        buffer_printf(&nodes, n < links ? ",\n'n%d': {'type': " : ",\n'height': {'type': ", n);
        for (const char *c = link; *c; c++) {
            if (*c == '#')
                buffer_printf(&nodes, "'n%d'", n - 1);
            else
                buffer_append(&nodes, c, 1);
        }
        buffer_puts(&nodes, "}");
    }
    return nodes;
}

Test(graphs, a_node_used_twice_is_computed_once) {
    buffer nodes = chain("'perlin'", "'max', 'a': #, 'b': #", 60); /* 2^60 reads otherwise */
    cr_assert(readings_same(probe_tile(probe_of(nodes.data, 1, "dims=2"), 0, 0, 0, 9),
                            probe_tile(probe_of("perlin", 1, "dims=2"), 0, 0, 0, 9)));
    buffer_free(&nodes);
}

Test(graphs, one_node_is_read_afresh_in_each_domain) {
    const probe p = probe_of("'n': {'type': 'perlin', 'amplitude': 0.5}, 'moved': {'type': "
                             "'offset', 'source': 'n', 'x': 1},"
                             "'height': {'type': 'subtract', 'a': 'moved', 'b': 'n'}",
                             1, "dims=2");
    const probe alone = probe_of("perlin", 1, "dims=2");
    cr_assert_eq(probe_at(p, 0.25, 0.5),
                 (probe_at(alone, 1.25, 0.5) - probe_at(alone, 0.25, 0.5)) / 2);
}

Test(graphs, knobs_and_layers_are_set_by_name) {
    const char *const json = "{'version': 1, 'height_scale': 50, 'knobs': {'level': {'default': "
                             "0.25, 'min': 0, 'max': 3}, 'Cells': 2},"
                             "'layers': {'height': 'flat', 'Bumps': {'node': 'noise'}}, 'nodes': {"
                             "'flat': {'type': 'constant', 'value': 'level'}, 'noise': {'type': "
                             "'value', 'frequency': 'cells'}}}";
    cr_assert_eq(probe_at(probe_of(json, 1, "dims=2"), 0, 0), 0.25F);
    cr_assert_eq(probe_at(probe_of(json, 1, "LEVEL=0.5"), 0, 0), 0.5F);
    cr_assert_eq(probe_at(probe_of(json, 1, "level=3"), 0, 0), 1, "a layer is held to ±1");
    cr_assert_eq(probe_at(probe_of(json, 1, "layer=bumps&cells=9"), 1, 2),
                 probe_at(probe_of("value", 1, "frequency=9"), 1, 2));
    probe_refused(probe_of(json, 1, "level=4"), NT_BAD_VALUE,
                  "level: '4' is not allowed; it must be a number from 0 to 3");
    probe_refused(probe_of(json, 1, "level=1&level=2"), NT_BAD_VALUE, "twice");
    probe_refused(probe_of(json, 1, "levle=1"), NT_UNKNOWN_NAME, "did you mean level?");
    probe_refused(probe_of(json, 1, "layer=wet"), NT_BAD_VALUE, "one of height, Bumps");
    probe_refused(probe_of(json, 1, "gain=1"), NT_BAD_VALUE, "its knobs are level, Cells");
    nt_field *field = probe_open(probe_of(json, 1, "dims=2"));
    cr_assert_eq(nt_field_height_scale(field), 50);
    nt_field_destroy(field);
}

Test(graphs, a_file_as_people_type_it_is_a_clean_one) {
    const char *const typed = "{ // mine\r\n'Version': '1', 'NODES': {'Height': {'TYPE': 'Perlin', "
                              "'Octaves': '3', 'gain': ' 0.40 ', 'fractal': 'RIDGED',},},}\r\n";
    cr_assert(readings_same(
        probe_tile(probe_of(typed, 1, "dims=2"), 0, 0, 0, 9),
        probe_tile(probe_of("perlin", 1, "octaves=3&gain=0.4&fractal=ridged"), 0, 0, 0, 9)));
}

#define ABS_OF(source) "{'type': 'abs', 'source': " source "}"
#define HEADED(members) "{'version': 1,\n" members ",\n'nodes': {'height': {'type': 'perlin'}}}"

Test(graphs, a_fault_is_named_with_its_line_and_path) {
    static const char *const cases[][2] = {
        {"'height': " ABS_OF("'a'") ",\n'a': " ABS_OF("'b'") ",\n'b': " ABS_OF("'a'"),
         "line 3: nodes.b.source: the nodes form a cycle: a -> b -> a"},
        {"'height': " ABS_OF("'height'"), "cycle: height -> height"},
        {"'hills': {'type': 'perlin'},\n'height': " ABS_OF("\n'hils'"),
         "line 2: nodes.height.source: there is no node 'hils'; did you mean hills?"},
        {"\n\n'height': {'type': 'perlim'}",
         "line 3: nodes.height: there is no type of node 'perlim'; did you mean perlin?"},
        {"'height': {'type': 'perlin',\n'octave': 2}",
         "line 2: nodes.height.octave: perlin has no such input; did you mean octaves?"},
        {"'height': {'type': 'perlin', 'octaves': 33}",
         "nodes.height.octaves: '33' is not allowed; it must be a whole number from 1 to 32"},
        {"'height': {'type': 'perlin', 'fade': true}", "nodes.height.fade: it must be a keyword"},
        {"'height': {'type': 'add', 'a': 1}", "nodes.height.b: add needs this input"},
        {"'height': 5", "nodes.height: a node is an object"},
        {"'n': {'type': 'value'},\n'height': {'type': 'perlin', 'frequency': 'n'}",
         "line 2: nodes.height.frequency: it must be the same everywhere"},
        {"'height': {'type': 'curve', 'source': 0, 'points': [[1, 0], [1, 1]]}",
         "nodes.height.points: the x of point 2"},
        {"'height': {'type': 'curve', 'source': 0, 'points': [[1, 0], [2]]}",
         "point 2 must be a pair"},
        {"'ground': {'type': 'perlin'}", "layers.height: name a node \"height\""},
        {"'9 lives': {'type': 'perlin'}", "'9 lives' cannot be a name"},
        {"{'version': 2, 'nodes': {}}", "version: it must be 1"},
        {"{'version': 1}", "nodes: it must be an object of 1 to 512"},
        {HEADED("'hieght_scale': 1"),
         "line 2: hieght_scale: there is no such key; did you mean height_scale?"},
        {HEADED("'height_scale': 0"), "line 2: height_scale: it must be from"},
        {HEADED("'knobs': {'wrap': 1}"), "knobs.wrap: a parameter of every world has this name"},
        {HEADED("'knobs': {'k': {'default': 2, 'max': 1}}"), "knobs.k: a knob needs a number"},
        {HEADED("'knobs': {'height': 1}"), "nodes.height: a knob has the same name"},
        {HEADED("'layers': {'wet': 'rain'}"), "line 2: layers.wet: there is no node 'rain'"},
    };
    for (size_t n = 0; n < COUNT_OF(cases); n++)
        probe_refused(probe_of(cases[n][0], 0, "dims=2"), NT_BAD_VALUE, cases[n][1]);
}

Test(graphs, what_cannot_wrap_or_loop_says_so) {
    const char *const turned =
        "'n': {'type': 'perlin'}, 'height': {'type': 'rotate', 'source': 'n', 'angle': 30}";
    probe_refused(probe_of(turned, 0, "wrap=x"), NT_BAD_VALUE,
                  "nodes.height: angle turns an axis that repeats");
    probe_refused(probe_of("'height': {'type': 'gradient', 't': 1}", 0, "loop=1"), NT_BAD_VALUE,
                  "leave out loop");
    probe_refused(probe_of("'height': {'type': 'classic'}", 0, "w=1"), NT_BAD_VALUE,
                  "classic has at most 3 axes");
}

static void check_chain(const char *first, const char *link, int links, nt_status status,
                        const char *words) {
    buffer nodes = chain(first, link, links);
    if (status == NT_OK)
        readings_summary(probe_tile(probe_of(nodes.data, 1, "field=gradient"), 0, 0, 0, 3));
    else
        probe_refused(probe_of(nodes.data, 1, "dims=2"), status, words);
    buffer_free(&nodes);
}

Test(graphs, one_too_deep_or_too_costly_is_refused) {
    check_chain("'perlin'", "'abs', 'source': #", WORLD_MAX_DEPTH - 1, NT_OK, NULL);
    check_chain("'perlin'", "'abs', 'source': #", WORLD_MAX_DEPTH, NT_BAD_VALUE,
                "line 65: nodes.height.source: the graph is more than 64 nodes deep");
    check_chain("'perlin'", "'constant', 'value': 1", WORLD_MAX_NODES - 1, NT_OK, NULL);
    check_chain("'perlin'", "'constant', 'value': 1", WORLD_MAX_NODES, NT_OVER_LIMIT, "1 to 512");
    check_chain("'constant', 'value': 1", "'fractal', 'source': #, 'octaves': 32, 'lacunarity': 1",
                8, NT_OVER_LIMIT, "too costly");
    check_chain("'perlin'", "'slope', 'source': #", 40, NT_OVER_LIMIT, "too costly");
    check_chain("'perlin'", "'erosion', 'source': #, 'octaves': 8", 40, NT_OVER_LIMIT,
                "too costly");
    check_chain("'perlin'", "'scale', 'source': #, 'factor': 1e12", 3, NT_OVER_LIMIT,
                "nodes.n2: the scales");
    check_chain("'perlin'", "'quantile', 'source': #, 'size': 128", 60, NT_OVER_LIMIT, "quantiles");
    check_chain("'white'",
                "'fractal', 'source': #, 'octaves': 16, 'fractal': 'eroded', 'lacunarity': 1", 3,
                NT_OVER_LIMIT, "too many slopes");
    char *large = calloc(WORLD_MAX_BYTES + 1, 1);
    nt_error error;
    cr_assert_null(nt_field_create_world(large, WORLD_MAX_BYTES + 1, NULL, 0, &error));
    cr_assert_eq(error.status, NT_OVER_LIMIT);
    free(large);
}

Test(graphs, arithmetic_that_would_overflow_stays_finite) {
    check_chain("'gradient', 'x': 1e15", "'multiply', 'a': #, 'b': #", 30, NT_OK, NULL);
    check_chain("'perlin'", "'power', 'source': #, 'exponent': -1e15", 5, NT_OK, NULL);
    check_chain("'perlin', 'amplitude': 1e-30", "'divide', 'a': 1e15, 'b': #", 5, NT_OK, NULL);
}

static void write_random_input(buffer *out, uint64_t *dice, const param *row, int earlier) {
    static const double numbers[] = {0, 1, -1, 0.5, 2, 3, -0.3, 1e-30, 1e-9, 77, 1e15, -1e15};
    const bool may_vary = row->type != PARAM_KEYWORD && !(row->scope & NODE_INPUT_UNIFORM);
    if (row->scope & NODE_INPUT_CURVE) {
        buffer_printf(out, "[[-1, %g], [0, 1], [1e-8, %g]]", DICE_PICK(dice, numbers),
                      DICE_PICK(dice, numbers));
    } else if (may_vary && earlier > 0 &&
               dice_roll(dice) % 4 >= (row->scope & NODE_INPUT_REQUIRED ? 1 : 2)) {
        buffer_printf(out, "'n%d'", earlier - 1 - (int)(dice_roll(dice) % 3) % earlier);
    } else if (row->type == PARAM_KEYWORD) {
        size_t count = 1;
        while (row->keywords[count])
            count++;
        buffer_printf(out, "'%s'", row->keywords[dice_roll(dice) % count]);
    } else {
        const double most = strstr(row->name, "octaves") ? 3 : row->max;
        const double value = DICE_PICK(dice, numbers);
        buffer_printf(
            out, "%.17g",
            fmax(row->min, fmin(row->type == PARAM_INTEGER ? floor(value) : value, most)));
    }
}

static buffer random_graph(uint64_t *dice) {
    buffer out = {0};
    const int count = 2 + (int)(dice_roll(dice) % 6);
    for (int n = 0; n < count; n++) {
        int kind = 0;
        do /* drainage follows the spacing, so a tile and a point differ */
            kind = (int)(dice_roll(dice) % (unsigned)(n ? node_kind_count() : TYPE_COUNT + 5));
        while (strstr(node_kind_name(kind), "drainage"));
        buffer_printf(&out, n + 1 < count ? "'n%d'" : "'height'", n);
        buffer_printf(&out, ": {'type': '%s'", node_kind_name(kind));
        param rows[NODE_MAX_INPUTS];
        for (int i = node_kind_inputs(kind, rows) - 1; i >= 0; i--) {
            if (rows[i].scope & NODE_INPUT_REQUIRED || dice_roll(dice) % 3 == 0) {
                buffer_printf(&out, ", '%s': ", rows[i].name);
                write_random_input(&out, dice, &rows[i], n);
            }
        }
        buffer_puts(&out, "},");
    }
    return out;
}

static bool check_random_graph(probe p, int64_t tile) {
    nt_error error;
    nt_field *field = probe_try(p, &error);
    if (!field) {
        cr_assert(error.status == NT_BAD_VALUE || error.status == NT_OVER_LIMIT, "%s",
                  error.message);
        return false;
    }
    nt_field_destroy(field);
    const position points[2] = {tile * POSITION_ONE + POSITION_ONE / 4, POSITION_ONE / 4};
    const readings values = probe_tile(p, 0, tile, 0, 2);
    const readings point = probe_positions(p, points, 2, 1);
    cr_assert_arr_eq(values.at, point.at, point.count * sizeof(float), PROBE_FORMAT,
                     PROBE_WORDS(p));
    free(point.at);
    readings_summary(values);
    return true;
}

/* n - n / 1 is 0 for any number, and NaN for NaN or infinity, which would then come out as -1. */
static bool check_finite_inside(const char *nodes, const char *params, int64_t tile) {
    buffer json = {0};
    buffer_printf(&json,
                  "{'version': 1, 'layers': {'height': 'zero'}, 'nodes': {%s 'same': {'type': "
                  "'divide', 'a': 'height', 'b': 1},"
                  "'zero': {'type': 'subtract', 'a': 'height', 'b': 'same'}}}",
                  nodes);
    nt_field *field = probe_try(probe_of(json.data, 1, "%s", params), NULL);
    float values[3 * 3] = {0};
    const bool read = field && nt_field_tile(field, 0, tile, 0, 3, values) == NT_OK;
    for (size_t i = 0; i < COUNT_OF(values); i++)
        cr_assert_eq(values[i], 0, "%s?%s", json.data, params);
    nt_field_destroy(field);
    buffer_free(&json);
    return read;
}

Test(graphs, random_ones_are_finite_and_the_same_in_tiles_and_at_points) {
    enum { GRAPHS = 1500 };
    static const char *const spaces[] = {"dims=2",  "dims=2",      "t=0.3",           "w=-5",
                                         "wrap=xy", "wrap=sphere", "loop=0.3&wrap=x", "dims=1"};
    static const int64_t tiles[] = {0, 0, -1, 1LL << 48};
    uint64_t dice = 1;
    int accepted = 0;
    for (int n = 0; n < GRAPHS; n++) {
        buffer nodes = random_graph(&dice);
        const char *space = DICE_PICK(&dice, spaces);
        const int64_t tile = DICE_PICK(&dice, tiles);
        accepted += check_finite_inside(nodes.data, space, tile);
        accepted += check_random_graph(
            probe_of(nodes.data, dice, "%s&field=%s", space, n % 2 ? "gradient" : "value"), tile);
        buffer_free(&nodes);
    }
    cr_assert_gt(accepted, GRAPHS * 2 * 0.85, "only %d were accepted", accepted);
}
