/* The messages of the library's functions that read. */
#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

#include "noisetile.h"

static nt_error error;
static nt_field *globe;
static float out[600];

static void create(void) {
    globe = nt_field_create("perlin", "wrap=sphere", 1, NULL);
}

static void destroy(void) {
    nt_field_destroy(globe);
}

TestSuite(library_errors, .init = create, .fini = destroy);

static void expect(nt_status status, nt_status wanted, const char *message) {
    cr_assert(status == wanted && error.status == wanted, "%s", error.message);
    cr_assert(strstr(error.message, message), "%s", error.message);
}

Test(library_errors, a_refused_tile_names_its_argument) {
    expect(nt_field_read_tile(globe, 31, 0, 0, 2, out, &error), NT_BAD_VALUE, "z: 31");
    expect(nt_field_read_tile(globe, 0, 0, 0, 0, out, &error), NT_BAD_VALUE, "size: 0");
    expect(nt_field_read_tile(globe, 1, 0, 2, 2, out, &error), NT_NOT_FOUND, "off the globe");
    expect(nt_field_read_tile(globe, 0, 0, 0, 2, NULL, &error), NT_BAD_VALUE, "out is NULL");
    expect(nt_field_read_tile(NULL, 0, 0, 0, 2, out, &error), NT_BAD_VALUE, "field is NULL");
}

Test(library_errors, a_refused_point_is_named_with_its_axis) {
    static double points[600][2];
    static nt_coordinate exact[600][2];
    points[590][1] = NAN;
    exact[300][0].whole = INT64_MAX;
    expect(nt_field_read_points(globe, points[0], 2, 600, out, &error), NT_BAD_VALUE,
           "y of point 590");
    expect(nt_field_read_exact(globe, exact[0], 2, 600, out, &error), NT_BAD_VALUE,
           "x of point 300");
    expect(nt_field_read_points(globe, points[0], 5, 1, out, &error), NT_BAD_VALUE, "not 5");
    expect(nt_field_read_points(globe, points[0], 4, 1, out, &error), NT_BAD_VALUE, "sphere");
    expect(nt_field_read_exact(globe, NULL, 2, 1, out, &error), NT_BAD_VALUE, "points is NULL");
}
