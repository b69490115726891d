/* The public functions and their errors, and what makes two specs the same. */
#include "field/field.h"
#include "unit/field/probe.h"

Test(library, a_refusal_names_the_parameter_and_what_is_allowed) {
    static const struct {
        const char *noise, *params;
        nt_status status;
        const char *words;
    } cases[] = {
        {"perlim", "", NT_NOT_FOUND, "did you mean perlin?"},
        {"terain", "", NT_NOT_FOUND, "did you mean terrain?"},
        {"perlin", "freq=2", NT_UNKNOWN_NAME, "did you mean frequency?"},
        {"perlin", "size=2", NT_UNKNOWN_NAME, "nt_field_tile"},
        {"perlin", "octaves=39", NT_BAD_VALUE,
         "octaves: '39' is not allowed; it must be a whole number from 1 to 32, or auto"},
        {"perlin", "lacunarity=1e30", NT_BAD_VALUE, "lacunarity"},
        {"perlin", "gain=nan", NT_BAD_VALUE, "gain"},
        {"perlin", "frequency=0", NT_BAD_VALUE, "frequency"},
        {"perlin", "frequency", NT_BAD_VALUE, "frequency"},
        {"perlin", "t=1e20", NT_BAD_VALUE, "t: "},
        {"perlin", "gain=1&gain=0.5", NT_BAD_VALUE, "twice"},
        {"perlin", "gain=%zz", NT_BAD_VALUE, "gain: '%zz'"},
        {"perlin", "metric=hybrid", NT_BAD_VALUE, "it is for cellular"},
        {"perlin", "wrap=x&frequency=2.5", NT_BAD_VALUE, "frequency must be a whole number"},
        {"perlin", "wrap=xy&warp=1&warp_frequency=0.5", NT_BAD_VALUE, "warp_frequency must be"},
        {"sine", "wrap=x&angle=30", NT_BAD_VALUE, "cosine of angle"},
        {"perlin", "wrap=sphere&w=1", NT_BAD_VALUE, "w cannot be given"},
        {"classic", "wrap=sphere&t=1", NT_BAD_VALUE, "t cannot be given"},
        {"perlin", "wrap=sphere&dims=1", NT_BAD_VALUE, "dims=1"},
        {"perlin", "field=curl&dims=1", NT_BAD_VALUE, "dims=1"},
        {"perlin", "spin=5&t=0", NT_BAD_VALUE, "spin is for 2D"},
        {"perlin", "gradients=6&loop=1", NT_BAD_VALUE, "2D"},
        {"perlin", "octaves=32&lacunarity=16", NT_OVER_LIMIT, "frequency, lacunarity and octaves"},
        {"terrain", "octaves=3", NT_BAD_VALUE, "sea_level"},
    };
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        probe_refused(probe_of(cases[n].noise, 0, "%s", cases[n].params), cases[n].status,
                      cases[n].words);
        cr_assert_null(nt_field_create(cases[n].noise, cases[n].params, 0, NULL));
    }
    cr_assert_null(nt_field_create(NULL, NULL, 0, NULL));
    cr_assert_null(nt_field_create_world(NULL, 5, NULL, 0, NULL));
    nt_field_destroy(NULL);
}

Test(library, extreme_settings_give_finite_values_in_range) {
    static const char *const settings[] = {
        "octaves=32&gain=2",
        "octaves=32&fractal=eroded&wrap=sphere&lacunarity=1.5",
        "octaves=32&gain=0&weighted=1",
        "octaves=auto&lacunarity=16",
        "octaves=20&lacunarity=0.25&fractal=eroded",
        "frequency=1099511627776&octaves=12&fractal=eroded",
        "frequency=0.00000095367431640625&warp=1024&warp_frequency=1e9&warp_octaves=9",
        "t=-562949953421312&loop=0.000001",
        "t=562949953421312&loop=1048576"};
    for (int type = 0; type < TYPE_COUNT; type++) {
        for (size_t n = 0; n < COUNT_OF(settings); n++) {
            const probe p = probe_of(noise_types[type].name, UINT64_MAX, "%s", settings[n]);
            const summary all = readings_summary(probe_tile(p, 30, -(1LL << 48), 1 << 29, 2));
            cr_assert(all.least >= -1 && all.greatest <= 1);
            const summary slopes =
                readings_summary(probe_tile(probe_with(p, "field=gradient"), 0, 3, 0, 2));
            cr_assert_gt(slopes.greatest, -0x1p60, PROBE_FORMAT,
                         PROBE_WORDS(p)); /* as NaN would be */
        }
    }
}

Test(library, tiles_out_of_range_are_refused_and_nothing_is_written) {
    nt_field *field = probe_open(probe_of("perlin", 1, "wrap=sphere"));
    const int64_t far = (1LL << 48) + 1;
    float out[4] = {7};
    cr_assert_eq(nt_field_tile(field, -1, 0, 0, 2, out), NT_BAD_VALUE);
    cr_assert_eq(nt_field_tile(field, 31, 0, 0, 2, out), NT_BAD_VALUE);
    cr_assert_eq(nt_field_tile(field, 0, far, 0, 2, out), NT_BAD_VALUE);
    cr_assert_eq(nt_field_tile(field, 0, 0, -far, 2, out), NT_BAD_VALUE);
    cr_assert_eq(nt_field_tile(field, 0, 0, 0, 0, out), NT_BAD_VALUE);
    cr_assert_eq(nt_field_tile(field, 0, 0, 0, 16386, out), NT_BAD_VALUE);
    cr_assert_eq(nt_field_tile(field, 1, 0, 2, 2, out), NT_NOT_FOUND);
    cr_assert_eq(nt_field_tile(field, 1, 0, -1, 2, out), NT_NOT_FOUND);
    cr_assert_eq(nt_field_tile(field, 0, 0, 0, 2, NULL), NT_BAD_VALUE);
    cr_assert_eq(nt_field_tile(NULL, 0, 0, 0, 2, out), NT_BAD_VALUE);
    cr_assert_eq(out[0], 7);
    nt_field_destroy(field);
}

/* A field keeps plans for the first zooms and sizes, and compiles the others each time. */
Test(library, a_tile_is_the_same_whatever_the_field_read_before) {
    enum { LARGEST = 5, KINDS = 40 };
    nt_field *used = nt_field_create("perlin", "octaves=auto&align=edge", 7, NULL);
    for (int n = 0; n < 3 * KINDS; n++) {
        const int size = 1 + n % LARGEST;
        const int zoom = n % KINDS / LARGEST;
        float got[LARGEST * LARGEST] = {0};
        float wanted[LARGEST * LARGEST] = {0};
        nt_field *unused = nt_field_create("perlin", "octaves=auto&align=edge", 7, NULL);
        cr_assert_eq(nt_field_tile(used, zoom, n, -n, size, got), NT_OK);
        cr_assert_eq(nt_field_tile(unused, zoom, n, -n, size, wanted), NT_OK);
        cr_assert_arr_eq(got, wanted, sizeof got, "zoom %d, size %d", zoom, size);
        nt_field_destroy(unused);
    }
    nt_field_destroy(used);
}

Test(library, points_out_of_range_are_refused) {
    static const double bad[] = {NAN, -NAN, INFINITY, -INFINITY, 0x1.0000000000001p49, -1e300};
    float out[40];
    for (int sphere = 0; sphere < 2; sphere++) {
        nt_field *field = probe_open(probe_of("perlin", 1, "wrap=%s", sphere ? "sphere" : "none"));
        for (size_t n = 0; n < COUNT_OF(bad) * 3; n++) {
            double points[40 * 3] = {0x1p49, -0x1p49};
            const int axes = 1 + (int)(n % 3);
            cr_assert_eq(nt_field_sample(field, points, axes, 40, out), NT_OK);
            points[n * 7 % 40] = bad[n / 3];
            cr_assert_eq(nt_field_sample(field, points, axes, 40, out), NT_BAD_VALUE);
        }
        const double origin[5] = {0};
        cr_assert_eq(nt_field_sample(field, origin, 0, 1, out), NT_BAD_VALUE);
        cr_assert_eq(nt_field_sample(field, origin, 5, 1, out), NT_BAD_VALUE);
        cr_assert_eq(nt_field_sample(field, origin, 4, 1, out), sphere ? NT_BAD_VALUE : NT_OK);
        cr_assert_eq(nt_field_sample(field, NULL, 2, 1, out), NT_BAD_VALUE);
        cr_assert_eq(nt_field_sample(field, NULL, 2, 0, NULL), NT_OK);
        cr_assert_eq(nt_field_sample_exact(field, &(nt_coordinate){INT64_MIN, 0}, 1, 1, out),
                     NT_BAD_VALUE);
        nt_field_destroy(field);
    }
}

Test(library, a_missing_coordinate_is_zero_or_the_fields_own) {
    const double point[4] = {0.3, 0, 0.5, -2};
    const probe p = probe_of("simplex", 1, "t=0.5&w=-2");
    for (int axes = 1; axes <= 4; axes++)
        cr_assert(readings_same(probe_points(p, point, axes, 1),
                                probe_points(probe_of("simplex", 1, "dims=2"), point, 4, 1)));
}

Test(library, a_field_tells_its_shape) {
    nt_error error = {NT_IO_ERROR, "stale"};
    nt_field *field = nt_field_create("Perlin", "?Field=CURL&&dims=3&border=2&depth=5&", 1, &error);
    cr_assert(field && error.status == NT_OK && !*error.message);
    cr_assert_eq(nt_field_channels(field), 3);
    cr_assert_eq(nt_field_tile_length(field, 10), 14 * 14 * 5 * 3);
    cr_assert_eq(nt_field_tile_length(field, 0), 0);
    cr_assert_eq(nt_field_tile_length(field, 16386), 0);
    cr_assert_eq(nt_field_height_scale(field), 4000);
    nt_field_destroy(field);
    cr_assert_str_eq(nt_version(), NT_VERSION);
    cr_assert_str_eq(nt_status_name(NT_OVER_LIMIT), "NT_OVER_LIMIT");
    cr_assert_str_eq(nt_status_name((nt_status)99), "unknown status");
}

static uint64_t seed_of(const char *text) {
    uint64_t seed = 0;
    cr_assert_eq(nt_seed_parse(text, &seed, NULL), NT_OK);
    return seed;
}

Test(library, seeds_are_whole_numbers_or_hashed_text) {
    cr_assert_eq(seed_of("0042"), 42);
    cr_assert_eq(seed_of("-1"), UINT64_MAX);
    cr_assert_eq(seed_of("18446744073709551615"), UINT64_MAX);
    cr_assert_eq(seed_of("-9223372036854775808"), 1ULL << 63);
    static const char *const texts[] = {
        "18446744073709551616", "-9223372036854775809", "-", "4.0", "ab", "ba", "Ab", "é"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        cr_assert(seed_of(texts[i]) >> 32 && seed_of(texts[i]) != (1ULL << 63) - 1);
        for (size_t j = 0; j < i; j++)
            cr_assert_neq(seed_of(texts[i]), seed_of(texts[j]));
    }
    char text[130] = {0};
    uint64_t seed = 0;
    cr_assert_eq(nt_seed_parse(text, &seed, NULL), NT_BAD_VALUE);
    cr_assert_eq(nt_seed_parse(memset(text, 'a', 128), &seed, NULL), NT_OK);
    cr_assert_eq(nt_seed_parse(memset(text, 'a', 129), &seed, NULL), NT_BAD_VALUE);
}

static bool same_key(probe a, probe b) {
    buffer keys[2] = {{0}};
    for (int n = 0; n < 2; n++) {
        field_spec spec;
        probe_spec(n ? b : a, &spec);
        field_spec_key(&spec, &keys[n]);
    }
    const bool same = strcmp(keys[0].data, keys[1].data) == 0;
    buffer_free(&keys[0]);
    buffer_free(&keys[1]);
    return same;
}

Test(library, specs_that_mean_the_same_share_a_key) {
    static const char *const pairs[][3] = {
        {"perlin", "", "frequency=4.0&octaves=1&gain=.5&loop=off&wrap=NONE&dims=2&warp=-0"},
        {"perlin", "gain=1&octaves=2", "Octaves=2e0&gain=1&gain=1.00"},
        {"perlin", "frequency=3&warp=1", "warp=1&warp_frequency=3&frequency=3"},
        {"perlin", "dims=3", "dims=3&t=0"},
        {"white", "", "frequency=256"},
        {"terrain", "", "layer=Height&sea_level=0&octaves=auto"},
    };
    for (size_t n = 0; n < COUNT_OF(pairs); n++)
        cr_expect(same_key(probe_of(pairs[n][0], 1, "%s", pairs[n][1]),
                           probe_of(pairs[n][0], 1, "%s", pairs[n][2])),
                  "%s", pairs[n][2]);
}

Test(library, every_parameter_changes_the_key_and_the_values) {
    static const char *const changes[FIELD_PARAM_COUNT][3] = {
        {"white", "", "frequency=4"},
        {"perlin", "", "octaves=auto"},
        {"perlin", "octaves=2", "lacunarity=3"},
        {"perlin", "octaves=2", "gain=0"},
        {"perlin", "octaves=2", "weighted=1"},
        {"perlin", "", "fractal=billow"},
        {"classic", "", "fade=cubic"},
        {"perlin", "", "gradients=8"},
        {"simplex", "", "spin=1"},
        {"cellular", "", "metric=hybrid"},
        {"cellular", "", "cell=f2"},
        {"cellular", "", "jitter=0"},
        {"sine", "", "angle=1"},
        {"perlin", "", "warp=1"},
        {"perlin", "warp=1", "warp_frequency=1"},
        {"perlin", "warp=1", "warp_octaves=2"},
        {"perlin", "", "t=0"},
        {"perlin", "t=0", "w=0"},
        {"perlin", "", "dims=1"},
        {"perlin", "", "wrap=x"},
        {"perlin", "t=0.9", "loop=1"},
        {"perlin", "", "field=vector"},
        {"terrain", "", "layer=moisture"},
        {"perlin", "", "align=edge"},
        {"perlin", "", "border=1"},
        {"perlin", "", "depth=1"},
        {"perlin", "octaves=auto", "zoom=0"},
    };
    for (int n = 0; n < FIELD_PARAM_COUNT; n++) {
        const char *name = field_params[n].name;
        cr_assert(changes[n][2] && strncmp(changes[n][2], name, strlen(name)) == 0, "%s", name);
        const probe before = probe_of(changes[n][0], 1, "%s", changes[n][1]);
        const probe after = probe_with(before, "%s", changes[n][2]);
        cr_expect(!same_key(before, after), "%s", name);
        cr_expect(n == FIELD_ZOOM ? probe_at(before, 0.1, 0.2) != probe_at(after, 0.1, 0.2)
                                  : !readings_same(probe_tile(before, 0, 1, 0, 20),
                                                   probe_tile(after, 0, 1, 0, 20)),
                  "%s", name);
    }
    cr_expect(!same_key(probe_of("terrain", 1, "dims=2"), probe_of("terrain", 1, "mountains=2")));
    cr_expect(
        !same_key(probe_of("perlin", 1, "dims=2"), probe_of("perlin", 1 + (1ULL << 63), "dims=2")));
}
