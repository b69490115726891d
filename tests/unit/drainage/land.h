/* The pyramids of worlds, for tests that look inside them. */
#ifndef TESTS_DRAINAGE_LAND_H
#define TESTS_DRAINAGE_LAND_H

#include "drainage/pyramid.h"
#include "drainage/reader.h"
#include "field/field.h"
#include "unit/field/probe.h"

/* As cr_assert, which is too slow to call for every cell. */
#define REQUIRE(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition))                                                                          \
            cr_assert_fail(__VA_ARGS__);                                                           \
    } while (0)

typedef struct {
    field_plan *plan;
    const drainage_reader *reader;
    const terrain_spec *land;
} test_land;

/* Of a built-in world. The probe's zoom picks the reader's level. */
test_land land_open(probe p);
void land_close(test_land *land);

/* A random place that is dry on the coarsest level, within some units of x, y and short of the
 * poles. */
void land_find(const test_land *land, uint64_t *dice, position *x, position *y);

/* A window that is made from nothing, with no help from the store. The caller frees its memory. */
window land_window(const terrain_spec *land, int level, patch good);

#endif
