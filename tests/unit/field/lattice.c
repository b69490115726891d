/* The lattice that is drawn is the one that the noise is made from. */
#include "field/lattice.h"
#include "unit/field/probe.h"

enum { SIZE = 11 };

static double quintic(double t) {
    return t * t * t * (10 - 15 * t + 6 * t * t);
}

/* The noise at a place in the tile, from the reported points alone. */
static double rebuild(const field_lattice *lattice, double radius2, double x, double y) {
    const double cell_height =
        lattice->triangular ? lattice->row_height * 2 * 37 / 64 : lattice->row_height;
    double sum = 0;
    for (int i = 0; i < lattice->columns * lattice->rows; i++) {
        const lattice_point *point = &lattice->points[i];
        const double dx = (x - point->x) / lattice->cell_width;
        const double dy = (y - point->y) / cell_height;
        const double weight = lattice->triangular
                                  ? pow(fmax(0, radius2 - dx * dx - dy * dy), 4)
                                  : quintic(fmax(0, 1 - fabs(dx))) * quintic(fmax(0, 1 - fabs(dy)));
        sum += weight * (point->value + point->gradient[0] * dx + point->gradient[1] * dy);
    }
    return sum * lattice->scale;
}

static field_lattice lattice_of(probe p, int zoom, int64_t x, int64_t y) {
    field_spec spec;
    probe_spec(p, &spec);
    const field_grid grid = field_grid_of(&spec, zoom, x, y, SIZE);
    field_lattice lattice;
    cr_assert_eq(field_lattice_read(&spec, &grid, 10000, &lattice, NULL), NT_OK);
    return lattice;
}

Test(lattice, its_points_give_back_the_tile) {
    static const char *const types[][2] = {{"perlin", "spin=40"}, {"perlin", "gradients=6"},
                                           {"simplex", ""},       {"supersimplex", "spin=9"},
                                           {"value", ""},         {"classic", ""},
                                           {"noisejs", ""}};
    static const struct {
        const char *params;
        int zoom;
        int64_t x, y;
    } views[] = {{"", 0, 0, 0},
                 {"frequency=5.3", 1, -3, 7},
                 {"frequency=2.7", 0, 1LL << 48, -(1LL << 48)},
                 {"wrap=xy&frequency=3", 0, -1, 2},
                 {"wrap=x&frequency=1", 2, -5, 3},
                 {"frequency=0.01", 3, -999, 1},
                 {"frequency=4294967296", 30, (1 << 30) - 1, 0}};
    for (size_t n = 0; n < COUNT_OF(types) * COUNT_OF(views); n++) {
        const char *const *type = types[n / COUNT_OF(views)];
        const size_t v = n % COUNT_OF(views);
        const probe p = probe_of(type[0], n, "%s&%s", type[1], views[v].params);
        const field_lattice lattice = lattice_of(p, views[v].zoom, views[v].x, views[v].y);
        const readings tile = probe_tile(p, views[v].zoom, views[v].x, views[v].y, SIZE);
        for (int row = 0; row < SIZE; row++)
            for (int column = 0; column < SIZE; column++)
                cr_assert_float_eq(rebuild(&lattice, text_same(type[0], "simplex") ? 0.7475 : 1,
                                           (column + 0.5) / SIZE, (row + 0.5) / SIZE),
                                   tile.at[row * SIZE + column], 1e-5, PROBE_FORMAT,
                                   PROBE_WORDS(p));
        free(tile.at);
        free(lattice.points);
    }
}

Test(lattice, a_cubic_spline_passes_through_its_values) {
    const probe p = probe_of("value-cubic", 1, "wrap=x");
    const field_lattice lattice = lattice_of(p, 0, 0, 0);
    for (int i = 0; i < lattice.columns * lattice.rows; i++) {
        const double v = lattice.points[i].value * lattice.scale;
        cr_assert_float_eq(probe_at(p, lattice.points[i].x, lattice.points[i].y),
                           1.5 * v - 0.5 * v * v * v, 1e-5);
    }
    free(lattice.points);
}

Test(lattice, what_has_none_or_too_fine_a_one_is_refused) {
    static const char *const cases[][2] = {{"cellular", ""},          {"terrain", ""},
                                           {"perlin", "t=1"},         {"perlin", "warp=1"},
                                           {"perlin", "wrap=sphere"}, {"perlin", "frequency=1e12"}};
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        field_spec spec;
        probe_spec(probe_of(cases[n][0], 1, "%s", cases[n][1]), &spec);
        const field_grid grid = field_grid_of(&spec, 0, 0, 0, SIZE);
        field_lattice lattice;
        cr_assert_eq(field_lattice_read(&spec, &grid, 10000, &lattice, NULL),
                     n + 1 < COUNT_OF(cases) ? NT_BAD_VALUE : NT_OVER_LIMIT);
        cr_assert_null(lattice.points);
    }
}
